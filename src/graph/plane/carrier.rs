//! A curve cut into monotone branches, and the points of each branch.
//!
//! The branches are listed so that, of two that a vertical line crosses, the lower comes first. So the roots on a
//! vertical line are matched with branches by counting. Everything else follows from that and from monotony: between two
//! vertical lines, a branch keeps between its heights on them.

use std::cmp::Ordering;
use std::sync::Arc;

use smallvec::SmallVec;

use super::curve::{Line, LineRoot, PlaneCurve};
use super::level::{DOUBLES, Level, Span, finer};
use super::{X, Y};
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::meets;
use crate::{Error, Point, Result};

/// A piece of a curve that is parallel to an axis, or else strictly monotone in both coordinates.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Branch {
    /// Indices of stops: the left end first, or else the lower.
    pub(crate) ends: [usize; 2],
    /// For each coordinate, how its value at the second end compares with that at the first.
    pub(crate) direction: [Ordering; 2],
}

impl Branch {
    /// The coordinate that rises along the branch.
    pub(crate) fn main_axis(&self) -> usize {
        if self.direction[X].is_eq() { Y } else { X }
    }

    /// How two different points of the branch are ordered along it.
    pub(crate) fn order(&self, a: &Point, b: &Point, budget: &Budget) -> Result<Ordering> {
        match a.enclosure()[Y].compare(b.enclosure()[Y]) {
            Some(order) if self.direction[Y].is_gt() => Ok(order),
            Some(order) if self.direction[Y].is_lt() => Ok(order.reverse()),
            _ => a.order(self.main_axis(), b, self.main_axis(), budget),
        }
    }
}

/// The part of one curve in a box: the union of some points, called stops, and of branches between them.
#[derive(Clone, Debug)]
pub(crate) struct Carrier {
    pub(crate) curve: Arc<PlaneCurve>,
    pub(crate) bounds: Arc<[Span; 2]>,
    pub(crate) stops: Vec<Point>,
    pub(crate) branches: Vec<Branch>,
}

/// Doubles around the box that two points span.
pub(crate) fn hull(a: &Point, b: &Point) -> [Interval; 2] {
    [X, Y].map(|axis| a.enclosure()[axis].hull(b.enclosure()[axis]))
}

impl Carrier {
    fn ends(&self, branch: usize) -> [&Point; 2] {
        self.branches[branch].ends.map(|stop| &self.stops[stop])
    }

    /// Doubles around a branch.
    pub(crate) fn extent(&self, branch: usize) -> [Interval; 2] {
        let [start, end] = self.ends(branch);
        hull(start, end)
    }

    /// Where a branch crosses a line that passes strictly between its ends.
    pub(crate) fn crossing(&self, branch: usize, line: Line, precision: u32, budget: &Budget) -> Result<LineRoot> {
        if precision == DOUBLES {
            let reach = self.extent(branch)[1 - line.axis];
            // The margin keeps a root near an end of the branch clear of the ends of the search.
            let margin = reach.width() / 64.0 + reach.magnitude() / 65536.0;
            let ends = [reach.lo - margin, reach.hi + margin].map(Interval::point);
            if let Some(&[only]) = self.curve.near_roots(line, ends, budget)?.as_deref() {
                return Ok(LineRoot::Near(only));
            }
        }
        if line.axis == X {
            self.crossing_by_rank(branch, line, precision, budget)
        } else {
            self.crossing_by_elimination(branch, line, precision, budget)
        }
    }

    /// The roots on a vertical line are its stops, and one for each branch that crosses it.
    fn crossing_by_rank(&self, branch: usize, line: Line, precision: u32, budget: &Budget) -> Result<LineRoot> {
        let mut roots = self.curve.roots(line, &self.bounds[Y], precision, budget)?;
        let sides = self.stops.iter().map(|stop| line.level.order_to(stop, X, budget)).collect::<Result<Vec<_>>>()?;
        for (stop, _) in self.stops.iter().zip(&sides).filter(|(_, side)| side.is_eq()) {
            let candidates = (0..roots.len()).collect();
            let is_apart =
                |root: usize, precision| Ok(!roots[root].span().meets(&Span::around(stop, Y, precision, budget)?));
            let at_stop = eliminate(candidates, is_apart)?;
            roots.remove(at_stop);
        }
        let crosses = |other: &&Branch| sides[other.ends[0]].is_gt() && sides[other.ends[1]].is_lt();
        let rank = self.branches[..branch].iter().filter(crosses).count();
        roots.into_iter().nth(rank).ok_or_else(|| Error::internal("a branch has no root on a line that it crosses"))
    }

    fn crossing_by_elimination(&self, branch: usize, line: Line, least: u32, budget: &Budget) -> Result<LineRoot> {
        let mut roots = self.curve.roots(line, &self.bounds[X], least, budget)?;
        let mut known = least;
        let found = eliminate((0..roots.len()).collect(), |root, precision| {
            if precision > known {
                (roots, known) = (self.curve.roots(line, &self.bounds[X], precision, budget)?, precision);
            }
            self.misses(branch, &[roots[root].span(), Span::at(line.level)], precision, budget)
        })?;
        Ok(roots.swap_remove(found))
    }

    /// Bounds on the heights of a branch that is not vertical, over a range. Beyond an end, the height is that of the end.
    pub(crate) fn heights(&self, branch: usize, range: &Span, precision: u32, budget: &Budget) -> Result<Span> {
        let [start, end] = self.ends(branch);
        let height = |x: &Level| {
            if self.branches[branch].direction[Y].is_eq() || x.order_to(start, X, budget)?.is_le() {
                Span::around(start, Y, precision, budget)
            } else if x.order_to(end, X, budget)?.is_ge() {
                Span::around(end, Y, precision, budget)
            } else {
                Ok(self.crossing(branch, Line::vertical(x), precision, budget)?.span())
            }
        };
        let mut heights = height(&range.lo)?;
        heights.include(&height(&range.hi)?);
        Ok(heights)
    }

    /// Whether a precision shows that a branch and its ends keep out of a box.
    pub(crate) fn misses(&self, branch: usize, cell: &[Span; 2], precision: u32, budget: &Budget) -> Result<bool> {
        let [start, end] = self.ends(branch);
        for axis in [X, Y] {
            let mut reach = Span::around(start, axis, precision, budget)?;
            reach.include(&Span::around(end, axis, precision, budget)?);
            if !reach.meets(&cell[axis]) {
                return Ok(true);
            }
        }
        let is_slanted = self.branches[branch].direction.iter().all(|change| change.is_ne());
        Ok(is_slanted && !self.heights(branch, &cell[X], precision, budget)?.meets(&cell[Y]))
    }

    /// The branch through a point of the curve that is in the box and is no stop.
    pub(crate) fn branch_through(&self, point: &Point, budget: &Budget) -> Result<usize> {
        let near = (0..self.branches.len()).filter(|&branch| meets(&self.extent(branch), point.enclosure()));
        eliminate(near.collect(), |branch, precision| {
            self.misses(branch, &cell_around(point, precision, budget)?, precision, budget)
        })
    }
}

/// A box around a point, which closes in on it as the precision rises.
pub(crate) fn cell_around(point: &Point, precision: u32, budget: &Budget) -> Result<[Span; 2]> {
    Ok([Span::around(point, X, precision, budget)?, Span::around(point, Y, precision, budget)?])
}

/// The one candidate that is never ruled out, given that each of the others is at a high enough precision.
fn eliminate(
    mut candidates: SmallVec<[usize; 8]>,
    mut is_ruled_out: impl FnMut(usize, u32) -> Result<bool>,
) -> Result<usize> {
    let mut precision = DOUBLES;
    while candidates.len() > 1 {
        for index in (0..candidates.len()).rev() {
            if candidates.len() > 1 && is_ruled_out(candidates[index], precision)? {
                candidates.swap_remove(index);
            }
        }
        precision = finer(precision);
    }
    candidates.pop().ok_or_else(|| Error::internal("a point of a curve is on none of its branches"))
}
