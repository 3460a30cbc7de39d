//! Where an exact point lies in a graph of plane curves.
//!
//! A point that is on no curve belongs to the face above the highest edge below it. A vertex may lie straight below the
//! point, so that vertical line is thought of as moved a little to the right, or to the left at the right of the box.

use std::cmp::Ordering;

use super::carrier::{cell_around, hull};
use super::level::{DOUBLES, Span, finer};
use super::{Plane, X, Y};
use crate::algebraic::point::rational_between;
use crate::context::Budget;
use crate::isolate::filter::meets;
use crate::{Context, Error, Graph, Point, Result};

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
        let (plane, budget) = (self.plane()?, &ctx.budget());
        let count = self.edges.len();
        if edge >= count {
            return Err(Error::invalid(format_args!("there is no edge {edge} among {count}; they count from 0")));
        }
        for point in [a, b] {
            match self.location(point, budget)? {
                Location::Edge(found) if found == edge => {}
                Location::Vertex(vertex) if self.edges[edge].ends.contains(&vertex) => {}
                _ => return Err(Error::invalid(format_args!("the point {point:?} is not on edge {edge}"))),
            }
        }
        if a.is_same(b, budget)? { Ok(Ordering::Equal) } else { plane.branch(edge).order(a, b, budget) }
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
            if point.is_same(&vertex.point, budget)? {
                return Ok(Location::Vertex(index));
            }
        }
        for edge in 0..self.edges.len() {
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

    /// The face around a point of the box that is on no edge, and is no vertex on the box's boundary.
    pub(crate) fn face_around(&self, point: &Point, budget: &Budget) -> Result<usize> {
        let plane = self.plane()?;
        let leans_right = plane.bounds[X].hi.order_to(point, X, budget)?.is_gt();
        let is_left = |other: &Point| {
            other.order(X, point, X, budget).map(|order| order.is_lt() || (order.is_eq() && leans_right))
        };
        let mut highest: Option<(usize, Span)> = None;
        for edge in 0..self.edges.len() {
            budget.check()?;
            let [start, end] = self.end_points(edge);
            let extent = hull(start, end);
            let may_be_below = extent[X].meets(point.enclosure()[X]) && extent[Y].lo <= point.enclosure()[Y].hi;
            if !may_be_below || plane.branch(edge).main_axis() == Y || !is_left(start)? || is_left(end)? {
                continue;
            }
            let Some(height) = height_below(plane, edge, point, budget)? else { continue };
            let is_highest = match &highest {
                Some((other, known)) if known.meets(&height) => self.is_above(edge, *other, budget)?,
                Some((_, known)) => known.is_below(&height),
                None => true,
            };
            if is_highest {
                highest = Some((edge, height));
            }
        }
        if let Some((edge, _)) = highest {
            return self.edges[edge].left_face().ok_or_else(|| Error::internal("an edge has no face above it"));
        }
        for &(start, face) in plane.floor.iter().rev() {
            if start.map_or(Ok(true), |vertex| is_left(&self.vertices[vertex].point))? {
                return Ok(face);
            }
        }
        Err(Error::internal("a point is above no part of the box's bottom"))
    }

    /// Whether an edge is above another, where they share an open range of the first coordinate.
    fn is_above(&self, edge: usize, other: usize, budget: &Budget) -> Result<bool> {
        let ([start, end], [other_start, other_end]) = (self.end_points(edge), self.end_points(other));
        let start = if start.order(X, other_start, X, budget)?.is_gt() { start } else { other_start };
        let end = if end.order(X, other_end, X, budget)?.is_lt() { end } else { other_end };
        let x = rational_between(start, end, X, budget)?;
        let (own, others) = (self.edge_point(edge, X, &x, budget)?, self.edge_point(other, X, &x, budget)?);
        Ok(own.order(Y, &others, Y, budget)?.is_gt())
    }
}

/// Bounds on the height of an edge that passes a point, if it passes below it.
fn height_below(plane: &Plane, edge: usize, point: &Point, budget: &Budget) -> Result<Option<Span>> {
    let ((carrier, branch), mut precision) = (plane.carrier(edge), DOUBLES);
    loop {
        let cell = cell_around(point, precision, budget)?;
        let height = carrier.heights(branch, &cell[X], precision, budget)?;
        if !height.meets(&cell[Y]) {
            return Ok(height.is_below(&cell[Y]).then_some(height));
        }
        precision = finer(precision);
    }
}
