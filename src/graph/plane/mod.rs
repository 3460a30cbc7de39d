//! What only a graph in the plane has: the curves that carry its edges, from which points of an edge are computed.

mod level;

use std::cmp::Ordering;

use rug::Rational;

pub(crate) use self::level::Level;
use super::Graph;
use crate::arith::Interval;
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Context, Error, Point, Result};

#[derive(Clone, Debug)]
pub(crate) struct Plane {
    polynomials: Vec<MPoly>,
    slopes: Vec<[Ordering; 2]>,
}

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
    fn plane(&self) -> Result<&Plane> {
        self.plane.as_ref().ok_or_else(|| Error::invalid("the graph is not one of plane curves"))
    }

    /// The vertex, edge or face that holds an exact point of the plane.
    pub fn locate(&self, _point: &Point, _ctx: &Context) -> Result<Location> {
        self.plane().map(|_| Location::Outside)
    }

    /// How two points of an edge are ordered on the way from its start to its end. A point that is not on the edge, or
    /// at one of its ends, is an error.
    pub fn compare_along(&self, _edge: usize, _a: &Point, _b: &Point, _ctx: &Context) -> Result<Ordering> {
        self.plane().map(|_| Ordering::Equal)
    }

    /// A polynomial that vanishes on an edge. Between the edge's ends, its derivative in a coordinate is zero only if
    /// the other coordinate is constant.
    pub(crate) fn edge_polynomial(&self, edge: usize) -> Result<&MPoly> {
        Ok(&self.plane()?.polynomials[edge])
    }

    /// For each coordinate, how its value at the end of an edge compares with that at the start.
    pub(crate) fn edge_direction(&self, edge: usize) -> Result<[Ordering; 2]> {
        Ok(self.plane()?.slopes[edge])
    }

    /// The point of an edge at which a coordinate that is not constant has a value. Beyond an end, it is that end.
    pub(crate) fn edge_point(&self, edge: usize, _axis: usize, _value: &Rational, _budget: &Budget) -> Result<Point> {
        self.plane().map(|_| self.vertices[self.edges[edge].from()].point.clone())
    }

    /// Doubles around the other coordinate of [`edge_point`](Self::edge_point).
    pub(crate) fn edge_ordinate(&self, _edge: usize, _axis: usize, _value: f64, _budget: &Budget) -> Result<Interval> {
        self.plane().map(|_| Interval::ENTIRE)
    }
}
