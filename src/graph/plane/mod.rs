//! What only a graph in the plane has: the curves that carry its edges, from which the points of an edge are computed.

mod carrier;
mod curve;
mod enclosure;
mod expansion;
mod level;
mod locate;
mod sign_rule;

use std::cmp::Ordering;
use std::sync::Arc;

use rug::Rational;

pub(crate) use self::carrier::{Branch, Carrier};
pub(crate) use self::curve::{Line, LineRoot, PlaneCurve, powers};
pub(crate) use self::enclosure::{Enclosure, Estimate};
pub(crate) use self::expansion::{Derivatives, Expansion, Order, slope_within, underflow_within};
pub(crate) use self::level::{DOUBLES, Level, Span, finer};
pub use self::locate::Location;
pub(crate) use self::sign_rule::NearRoots;
use super::Graph;
use crate::arith::Interval;
use crate::arith::rounding::power_of_two;
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Error, Point, Result};

pub(crate) const X: usize = 0;
pub(crate) const Y: usize = 1;

/// The width, relative to the box's largest coordinate, above which doubles around a point of an edge are found again
/// from exact data.
const WIDEST_ORDINATE: f64 = power_of_two(-40);

/// The geometry behind a graph of plane curves.
#[derive(Clone, Debug)]
pub(crate) struct Plane {
    pub(crate) bounds: Arc<[Span; 2]>,
    pub(crate) carriers: Vec<Carrier>,
    /// For each edge, the indices of the carrier and of the branch that it is part of.
    pub(crate) branches: Vec<[usize; 2]>,
    /// From left to right, each stretch of the bottom of the box: the vertex where it starts, and the face above it.
    pub(crate) floor: Vec<(Option<usize>, usize)>,
}

impl Plane {
    /// The carrier of an edge, and the index of its branch.
    fn carrier(&self, edge: usize) -> (&Carrier, usize) {
        let [carrier, branch] = self.branches[edge];
        (&self.carriers[carrier], branch)
    }

    fn branch(&self, edge: usize) -> &Branch {
        let (carrier, branch) = self.carrier(edge);
        &carrier.branches[branch]
    }
}

impl Graph {
    fn plane(&self) -> Result<&Plane> {
        self.plane.as_ref().ok_or_else(|| Error::invalid("the graph is not one of plane curves"))
    }

    fn end_points(&self, edge: usize) -> [&Point; 2] {
        self.edges[edge].ends.map(|vertex| &self.vertices[vertex].point)
    }

    /// A polynomial that vanishes on an edge. Between the edge's ends, its derivative in a coordinate is zero only if
    /// the other coordinate is constant.
    pub(crate) fn edge_polynomial(&self, edge: usize) -> Result<&MPoly> {
        Ok(self.plane()?.carrier(edge).0.curve.exact())
    }

    /// For each coordinate, how its value at the end of an edge compares with that at the start.
    pub(crate) fn edge_direction(&self, edge: usize) -> Result<[Ordering; 2]> {
        Ok(self.plane()?.branch(edge).direction)
    }

    /// The end of an edge that is on a line, or nearest to it, unless the line passes strictly between the ends.
    fn end_towards(&self, edge: usize, line: Line, budget: &Budget) -> Result<Option<&Point>> {
        let ([start, end], forward) = (self.end_points(edge), self.edge_direction(edge)?[line.axis]);
        Ok(if line.level.order_to(start, line.axis, budget)? != forward || forward.is_eq() {
            Some(start)
        } else {
            (line.level.order_to(end, line.axis, budget)? != forward.reverse()).then_some(end)
        })
    }

    /// The point of an edge at which a coordinate that is not constant has a value. Beyond an end, it is that end.
    pub(crate) fn edge_point(&self, edge: usize, axis: usize, value: &Rational, budget: &Budget) -> Result<Point> {
        let line = Line { axis, level: &Level::from_rational(value) };
        if let Some(end) = self.end_towards(edge, line, budget)? {
            return Ok(end.clone());
        }
        self.plane()?.carrier(edge).0.curve.point(line, self.tight_crossing(edge, line, budget)?, budget)
    }

    /// Doubles around the other coordinate of [`edge_point`](Self::edge_point), for a finite value.
    pub(crate) fn edge_ordinate(&self, edge: usize, axis: usize, value: f64, budget: &Budget) -> Result<Interval> {
        let line = Line { axis, level: &Level::from_f64(value) };
        match self.end_towards(edge, line, budget)? {
            Some(end) if self.is_tight(end.enclosure()[1 - axis], 1 - axis)? => Ok(end.enclosure()[1 - axis]),
            Some(end) => Ok(Span::around(end, 1 - axis, finer(DOUBLES), budget)?.near()),
            None => Ok(self.tight_crossing(edge, line, budget)?.span().near()),
        }
    }

    fn is_tight(&self, coordinate: Interval, axis: usize) -> Result<bool> {
        Ok(coordinate.width() <= WIDEST_ORDINATE * self.plane()?.bounds[axis].near().magnitude())
    }

    fn tight_crossing(&self, edge: usize, line: Line, budget: &Budget) -> Result<LineRoot> {
        let (carrier, branch) = self.plane()?.carrier(edge);
        match carrier.crossing(branch, line, DOUBLES, budget)? {
            LineRoot::Near(root) if !self.is_tight(root, 1 - line.axis)? => {
                carrier.crossing(branch, line, f64::MANTISSA_DIGITS, budget)
            }
            root => Ok(root),
        }
    }
}
