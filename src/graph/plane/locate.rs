//! Where an exact point lies in a graph of plane curves.
//!
//! A point that is on no curve belongs to the face above the highest edge below it. It is first exchanged for a rational
//! point nearby whose vertical line misses every vertex. So no two coordinates are ever proved equal, which is costly.

use std::cmp::Ordering;

use super::carrier::{Branch, cell_around, hull};
use super::level::{DOUBLES, Level, Span, finer};
use super::{Plane, X, Y};
use crate::algebraic::point::rational_between;
use crate::context::Budget;
use crate::isolate::filter::meets;
use crate::{Context, Error, Graph, Point, Result};

/// Most vertices and edges are passed over after a glance at their doubles.
const POLL_PERIOD: usize = 1024;

/// The part of a graph that holds a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Location {
    /// The point is this vertex.
    Vertex(usize),
    /// It is on this edge, between its ends.
    Edge(usize),
    /// It is in this face, or on a side of the box beside it.
    Face(usize),
    /// It is outside the closed box.
    Outside,
}

impl Graph {
    /// The vertex, edge or face that holds an exact point of the plane.
    pub fn locate(&self, point: &Point, ctx: &Context) -> Result<Location> {
        self.location(point, &ctx.budget())
    }

    /// How two points of an edge are ordered on the way from its start to its end. Either may be an end, but a point
    /// that is off the edge is an error.
    pub fn compare_along(&self, edge: usize, a: &Point, b: &Point, ctx: &Context) -> Result<Ordering> {
        let (branch, budget) = (self.checked_branch(edge)?, &ctx.budget());
        for point in [a, b] {
            match self.location(point, budget)? {
                Location::Edge(found) if found == edge => {}
                Location::Vertex(vertex) if self.edges[edge].ends.contains(&vertex) => {}
                _ => return Err(Error::invalid(format_args!("the point {point:?} is not on edge {edge}"))),
            }
        }
        if a.is_same(b, budget)? { Ok(Ordering::Equal) } else { branch.order(a, b, budget) }
    }

    /// An exact point of an edge in the plane, between its ends. One of its coordinates is rational.
    pub fn edge_sample(&self, edge: usize, ctx: &Context) -> Result<Point> {
        let (axis, budget) = (self.checked_branch(edge)?.main_axis(), &ctx.budget());
        let [start, end] = self.end_points(edge);
        self.edge_point(edge, axis, &rational_between(start, end, axis, budget)?, budget)
    }

    fn checked_branch(&self, edge: usize) -> Result<&Branch> {
        let (plane, count) = (self.plane()?, self.edges.len());
        if edge >= count {
            return Err(Error::invalid(format_args!("there is no edge {edge} among {count}; they count from 0")));
        }
        Ok(plane.branch(edge))
    }

    pub(crate) fn location(&self, point: &Point, budget: &Budget) -> Result<Location> {
        let plane = self.plane()?;
        if point.dimension() != 2 {
            let count = point.dimension();
            return Err(Error::invalid(format_args!("a point with {count} coordinates is not in the plane")));
        }
        for (axis, side) in plane.bounds.iter().enumerate() {
            if side.lo.order_to(point, axis, budget)?.is_gt() || side.hi.order_to(point, axis, budget)?.is_lt() {
                return Ok(Location::Outside);
            }
        }
        for (index, vertex) in self.vertices.iter().enumerate() {
            budget.check_every(POLL_PERIOD, index)?;
            if point.is_same(&vertex.point, budget)? {
                return Ok(Location::Vertex(index));
            }
        }
        for edge in 0..self.edges.len() {
            budget.check_every(POLL_PERIOD, edge)?;
            if self.holds(plane, edge, point, budget)? {
                return Ok(Location::Edge(edge));
            }
        }
        self.face_around(point, budget).map(Location::Face)
    }

    /// Whether an edge holds a point of the box that is no vertex.
    fn holds(&self, plane: &Plane, edge: usize, point: &Point, budget: &Budget) -> Result<bool> {
        let ([start, end], (carrier, branch)) = (self.end_points(edge), plane.carrier(edge));
        Ok(meets(&hull(start, end), point.enclosure())
            && point.sign_of(carrier.curve.exact(), budget)?.is_eq()
            && carrier.branch_through(point, budget)? == branch
            && plane.branch(edge).order(start, point, budget)?.is_lt()
            && plane.branch(edge).order(point, end, budget)?.is_lt())
    }

    /// The face around a point of the box that is on no edge.
    pub(crate) fn face_around(&self, point: &Point, budget: &Budget) -> Result<usize> {
        let plane = self.plane()?;
        let (sample, is_passed) = self.stand_in(plane, point, budget)?;
        let is_crossed = |edge: &usize| self.edges[*edge].ends.map(|vertex| is_passed[vertex]) == [true, false];
        let face = match highest_below(plane, (0..self.edges.len()).filter(is_crossed).collect(), &sample, budget)? {
            Some(edge) => self.edges[edge].left_face(),
            None => plane.floor.iter().rfind(|(start, _)| start.is_none_or(|at| is_passed[at])).map(|floor| floor.1),
        };
        face.ok_or_else(|| Error::internal("a point of the box is in no face"))
    }

    /// A rational point in the same face as the given one, with no vertex straight above or below it; and for each
    /// vertex, whether it is further left.
    fn stand_in(&self, plane: &Plane, point: &Point, budget: &Budget) -> Result<([Level; 2], Vec<bool>)> {
        let mut precision = DOUBLES;
        loop {
            let mut cell = cell_around(point, precision, budget)?;
            cell.iter_mut().zip(&*plane.bounds).for_each(|(side, bounds)| side.open_within(bounds, precision));
            if is_clear(plane, &cell, precision, budget)? {
                // The point is about in the middle, and may well share its x with a vertex.
                let sample = cell.map(|side| side.lo.towards(&side.hi, 0.375));
                let sides = self.vertices.iter().map(|vertex| sample[X].order_to(&vertex.point, X, budget));
                let sides = sides.collect::<Result<Vec<_>>>()?;
                if !sides.contains(&Ordering::Equal) {
                    return Ok((sample, sides.into_iter().map(Ordering::is_gt).collect()));
                }
            }
            precision = finer(precision);
        }
    }
}

/// Whether a precision shows that no branch meets a box.
fn is_clear(plane: &Plane, cell: &[Span; 2], precision: u32, budget: &Budget) -> Result<bool> {
    let near = cell.each_ref().map(Span::near);
    for carrier in &plane.carriers {
        budget.check()?;
        for branch in (0..carrier.branches.len()).filter(|&branch| meets(&carrier.extent(branch), &near)) {
            if !carrier.misses(branch, cell, precision, budget)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// The highest of some edges that passes below a point. They all cross the vertical line through it, at other points.
fn highest_below(plane: &Plane, mut edges: Vec<usize>, [x, y]: &[Level; 2], budget: &Budget) -> Result<Option<usize>> {
    let (x, y, mut precision) = (Span::at(x), Span::at(y), DOUBLES);
    loop {
        let mut heights = Vec::with_capacity(edges.len());
        for &edge in &edges {
            budget.check()?;
            let (carrier, branch) = plane.carrier(edge);
            if carrier.extent(branch)[Y].lo <= y.near().hi {
                heights.push((edge, carrier.heights(branch, &x, precision, budget)?));
            }
        }
        let below = heights.iter().map(|(_, height)| height).filter(|height| height.is_below(&y));
        let best = below.max_by(|a, b| a.lo.order(&b.lo)).cloned();
        heights.retain(|(_, height)| !y.is_below(height) && best.as_ref().is_none_or(|best| !height.is_below(best)));
        edges = heights.into_iter().map(|(edge, _)| edge).collect();
        if edges.len() == usize::from(best.is_some()) {
            return Ok(edges.pop());
        }
        precision = finer(precision);
    }
}
