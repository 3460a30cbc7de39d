//! The distinct points among the stops and the meetings of all components.
//!
//! Only points whose boxes of doubles overlap are compared. A new point is then recognised in a known one by asking
//! whether that solves its equations, which is cheaper than comparing the coordinates.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::components::{Component, Meeting};
use super::events::Walls;
use super::zeros::{is_inside, is_zero_at};
use crate::arith::Interval;
use crate::context::Budget;
use crate::graph::plane::{Carrier, Span, X, Y};
use crate::isolate::filter::meets;
use crate::poly::MPoly;
use crate::{Point, Result};

/// A vertex, while the graph is being built.
pub(super) struct Node {
    pub(super) point: Point,
    pub(super) walls: Walls,
    /// Whether one of its components is singular there.
    pub(super) is_singular: bool,
    /// The components through it, each with its stop there if it has one.
    pub(super) components: SmallVec<[(usize, Option<usize>); 2]>,
}

impl Node {
    fn has(&self, component: usize) -> bool {
        self.components.iter().any(|&(other, _)| other == component)
    }
}

/// Where a point was found. Stops sort first, since only they know of walls.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Stop { component: usize, stop: usize },
    Crossing { meeting: usize, zero: usize },
}

struct Merger<'a> {
    components: &'a [Component],
    meetings: &'a [Meeting],
    bounds: &'a [Span; 2],
    budget: &'a Budget<'a>,
    nodes: Vec<Node>,
}

pub(super) fn merge(
    components: &[Component],
    meetings: &[Meeting],
    bounds: &[Span; 2],
    budget: &Budget,
) -> Result<Vec<Node>> {
    let stops = components
        .iter()
        .enumerate()
        .flat_map(|(component, own)| (0..own.stops.len()).map(move |stop| Source::Stop { component, stop }));
    let crossings = meetings
        .iter()
        .enumerate()
        .flat_map(|(meeting, own)| (0..own.zeros.len()).map(move |zero| Source::Crossing { meeting, zero }));
    let count = stops.clone().count() + crossings.clone().count();
    let mut merger = Merger { components, meetings, bounds, budget, nodes: Vec::with_capacity(count) };
    if components.len() == 1 {
        stops.into_iter().try_for_each(|source| merger.add(source, merger.nodes.len()))?;
        return Ok(merger.nodes);
    }

    let located = |source| (source, [X, Y].map(|axis| merger.point(source).enclosure()[axis]));
    let mut sources: Vec<Located> = stops.chain(crossings).map(located).collect();
    for_each_cluster(&mut sources, X, |column| {
        for_each_cluster(column, Y, |cluster| {
            budget.progress("merging vertices", merger.nodes.len(), count)?;
            cluster.sort_unstable_by_key(|located| located.0);
            let first = merger.nodes.len();
            cluster.iter().try_for_each(|located| merger.add(located.0, first))
        })
    })?;

    // A point on a wall is a stop of each other component through it, and is found for the wall here.
    for (index, component) in components.iter().enumerate() {
        let Some((axis, end)) = component.wall else { continue };
        for node in merger.nodes.iter_mut().filter(|node| node.walls[axis] == Some(end) && !node.has(index)) {
            node.components.push((index, None));
        }
    }
    Ok(merger.nodes)
}

/// Whether a node is a given stop of a curve. The two are on the same walls.
fn is_stop(node: &Node, carrier: &Carrier, stop: usize, budget: &Budget) -> Result<bool> {
    let (point, curve, own) = (&node.point, carrier.curve.exact(), &carrier.stops[stop]);
    let is_near = |other: &&Point| meets(other.enclosure(), point.enclosure());
    if carrier.stops.iter().filter(is_near).count() > 1 || own.as_rationals().is_some() {
        return point.is_same(own, budget);
    }
    // A point of the curve is a stop if it is on a wall, or if a derivative vanishes there.
    let solves = |poly: &MPoly| point.sign_of(poly, budget).map(Ordering::is_eq);
    Ok(solves(curve)? && (node.walls != [None; 2] || solves(&curve.derivative(Y))? || solves(&curve.derivative(X))?))
}

/// A source, with doubles around its point.
type Located = (Source, [Interval; 2]);

/// Visits the groups into which gaps in one coordinate divide some points.
fn for_each_cluster(
    mut points: &mut [Located],
    axis: usize,
    mut visit: impl FnMut(&mut [Located]) -> Result<()>,
) -> Result<()> {
    points.sort_unstable_by(|a, b| a.1[axis].lo.total_cmp(&b.1[axis].lo));
    while let Some(first) = points.first() {
        let (mut reach, mut length) = (first.1[axis], 1);
        while let Some(next) = points.get(length).filter(|next| reach.meets(next.1[axis])) {
            (reach, length) = (reach.hull(next.1[axis]), length + 1);
        }
        let cluster;
        (cluster, points) = points.split_at_mut(length);
        visit(cluster)?;
    }
    Ok(())
}

impl<'a> Merger<'a> {
    fn point(&self, source: Source) -> &'a Point {
        match source {
            Source::Stop { component, stop } => &self.components[component].carrier.stops[stop],
            Source::Crossing { meeting, zero } => &self.meetings[meeting].zeros[zero].point,
        }
    }

    /// Adds a point to the node that it is, which is a new one unless it is among those from `first` on.
    fn add(&mut self, source: Source, first: usize) -> Result<()> {
        self.budget.check()?;
        let point = self.point(source);
        let mut found = None;
        for node in first..self.nodes.len() {
            if meets(self.nodes[node].point.enclosure(), point.enclosure()) && self.is_same(source, node)? {
                found = Some(node);
                break;
            }
        }
        if found.is_none() {
            let walls = match source {
                Source::Stop { component, stop } => self.components[component].stops[stop].0,
                Source::Crossing { .. } if is_inside(point, self.bounds, self.budget)? => [None; 2],
                Source::Crossing { .. } => return Ok(()),
            };
            self.nodes.push(Node { point: point.clone(), walls, is_singular: false, components: SmallVec::new() });
        }
        let last = self.nodes.len() - 1;
        let node = &mut self.nodes[found.unwrap_or(last)];
        match source {
            Source::Stop { component, stop } => {
                node.components.push((component, Some(stop)));
                node.is_singular |= self.components[component].stops[stop].1;
                // Questions about a point with rational coordinates are the cheapest.
                if point.as_rationals().is_some() && found.is_some() {
                    node.point = point.clone();
                }
            }
            Source::Crossing { meeting, .. } => {
                for component in self.meetings[meeting].components {
                    if !node.has(component) {
                        node.components.push((component, None));
                    }
                }
            }
        }
        Ok(())
    }

    fn is_same(&self, source: Source, node: usize) -> Result<bool> {
        let (node, budget) = (&self.nodes[node], self.budget);
        match source {
            Source::Stop { component, stop } => Ok(!node.has(component)
                && node.walls == self.components[component].stops[stop].0
                && is_stop(node, &self.components[component].carrier, stop, budget)?),
            Source::Crossing { meeting, zero } => {
                let Meeting { components, zeros } = &self.meetings[meeting];
                for &component in components.iter().filter(|&&component| !node.has(component)) {
                    if node.point.sign_of(self.components[component].carrier.curve.exact(), budget)?.is_ne() {
                        return Ok(false);
                    }
                }
                is_zero_at(zeros, zero, &node.point, budget)
            }
        }
    }
}
