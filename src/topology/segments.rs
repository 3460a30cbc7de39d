//! Cuts branches at the nodes on them, and the walls of the box too, into the segments that bound faces.

use std::cmp::Ordering;
use std::ops::Range;

use smallvec::SmallVec;

use super::components::{Component, Wall};
use super::nodes::Node;
use crate::algebraic::point::merge_sort;
use crate::context::Budget;
use crate::graph::plane::{X, Y};
use crate::{Point, Result};

/// An edge, or a stretch of a wall along which no curve runs. It leads to the right, or else up.
pub(super) struct Segment {
    /// Indices of nodes. A corner that is no node has an index after theirs.
    pub(super) ends: [usize; 2],
    pub(super) direction: [Ordering; 2],
    pub(super) wall: Option<Wall>,
}

/// The segments: first the edges, by component and branch, and then the other stretches of the walls.
pub(super) struct Segments {
    pub(super) all: Vec<Segment>,
    /// For each edge, its component and its branch there.
    pub(super) branches: Vec<[usize; 2]>,
    /// For each component and each of its branches, the edges along that.
    pub(super) chains: Vec<Vec<Range<usize>>>,
    /// For each axis and end, the segments along that wall.
    pub(super) walls: [[Range<usize>; 2]; 2],
    /// For each corner that is no node, which end of the range of x it is at.
    pub(super) corners: SmallVec<[usize; 4]>,
}

/// Sorts nodes, mostly by the doubles around them, since these are rarely too close to tell.
fn sort_nodes(
    list: &mut [usize],
    nodes: &[Node],
    axis: usize,
    order: impl Fn(&Point, &Point) -> Result<Ordering>,
) -> Result<()> {
    let near = |node: &usize| nodes[*node].point.enclosure()[axis];
    list.sort_unstable_by(|a, b| near(a).lo.total_cmp(&near(b).lo));
    if list.windows(2).any(|pair| near(&pair[0]).meets(near(&pair[1]))) {
        list.copy_from_slice(&merge_sort(list.to_vec(), |a, b| order(&nodes[*a].point, &nodes[*b].point))?);
    }
    Ok(())
}

impl Segments {
    pub(super) fn cut(components: &[Component], nodes: &[Node], budget: &Budget) -> Result<Self> {
        // Each passage of a component through a node, with the stop that it has there, or else the branch.
        let mut passages = Vec::with_capacity(nodes.iter().map(|node| node.components.len()).sum());
        for (index, node) in nodes.iter().enumerate() {
            budget.check()?;
            for &(component, stop) in &node.components {
                let place = match stop {
                    Some(stop) => Place::Stop(stop),
                    None => Place::Branch(components[component].carrier.branch_through(&node.point, budget)?),
                };
                passages.push((component, place, index));
            }
        }
        passages.sort_unstable();

        let mut segments = Self {
            all: Vec::with_capacity(passages.len() + 8),
            branches: Vec::with_capacity(passages.len()),
            chains: Vec::with_capacity(components.len()),
            walls: Default::default(),
            corners: SmallVec::new(),
        };
        for (component, own) in components.iter().zip(passages.chunk_by(|a, b| a.0 == b.0)) {
            segments.cut_component(component, own, nodes, budget)?;
        }
        segments.cut_walls(nodes, budget)?;
        Ok(segments)
    }

    fn cut_component(
        &mut self,
        component: &Component,
        passages: &[(usize, Place, usize)],
        nodes: &[Node],
        budget: &Budget,
    ) -> Result<()> {
        let (stops, mut crossings) = passages.split_at(component.stops.len());
        let mut chains = Vec::with_capacity(component.carrier.branches.len());
        for (index, branch) in component.carrier.branches.iter().enumerate() {
            let on_branch;
            (on_branch, crossings) =
                crossings.split_at(crossings.partition_point(|passage| passage.1 == Place::Branch(index)));
            let mut inner: SmallVec<[usize; 8]> = on_branch.iter().map(|passage| passage.2).collect();
            sort_nodes(&mut inner, nodes, branch.main_axis(), |a, b| branch.order(a, b, budget))?;
            let chain = self.chain(branch.ends.map(|stop| stops[stop].2), &inner, branch.direction, component.wall);
            self.branches.resize(chain.end, [self.chains.len(), index]);
            chains.push(chain);
        }
        self.chains.push(chains);
        Ok(())
    }

    /// Adds the stretches of the walls that are no components.
    fn cut_walls(&mut self, nodes: &[Node], budget: &Budget) -> Result<()> {
        let corners = [0, 1].map(|x_end| {
            [0, 1].map(|y_end| {
                nodes.iter().position(|node| node.walls == [Some(x_end), Some(y_end)]).unwrap_or_else(|| {
                    self.corners.push(x_end);
                    nodes.len() + self.corners.len() - 1
                })
            })
        });
        for (axis, end) in [(X, 0), (X, 1), (Y, 0), (Y, 1)] {
            if !self.walls[axis][end].is_empty() {
                continue;
            }
            let along = 1 - axis;
            let is_inner = |node: &usize| nodes[*node].walls[axis] == Some(end) && nodes[*node].walls[along].is_none();
            let mut inner: SmallVec<[usize; 8]> = (0..nodes.len()).filter(is_inner).collect();
            sort_nodes(&mut inner, nodes, along, |a, b| a.order(along, b, along, budget))?;
            let ends = if axis == X { corners[end] } else { corners.map(|side| side[end]) };
            let direction = [X, Y].map(|other| if other == axis { Ordering::Equal } else { Ordering::Greater });
            self.chain(ends, &inner, direction, Some((axis, end)));
        }
        Ok(())
    }

    /// Adds the segments between two ends and the nodes on the way.
    fn chain(
        &mut self,
        ends: [usize; 2],
        inner: &[usize],
        direction: [Ordering; 2],
        wall: Option<Wall>,
    ) -> Range<usize> {
        let (first, mut from) = (self.all.len(), ends[0]);
        for &to in inner.iter().chain(&ends[1..]) {
            self.all.push(Segment { ends: [from, to], direction, wall });
            from = to;
        }
        if let Some((axis, end)) = wall {
            self.walls[axis][end] = first..self.all.len();
        }
        first..self.all.len()
    }

    /// Whether a segment is an edge, and not just a stretch of a wall.
    pub(super) fn is_edge(&self, segment: usize) -> bool {
        segment < self.branches.len()
    }
}

/// Where a node is on a component.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Stop(usize),
    Branch(usize),
}
