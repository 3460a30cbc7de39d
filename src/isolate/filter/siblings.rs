//! The data of four sibling boxes.

use super::lanes::Lanes;
use crate::arith::Interval;
use crate::arith::rounding::{power_of_two, relative};

/// What is known about variable i and equation i on each of the four boxes.
#[derive(Clone, Copy, Default)]
pub(super) struct Row {
    pub(super) centre: Lanes,
    /// Every root in the box has its local coordinate between these, which are within -1 and 1.
    pub(super) lo: Lanes,
    pub(super) hi: Lanes,
    /// The sum of the absolute values of the equation's coefficients.
    pub(super) norm: Lanes,
    /// The part of the preconditioned equation's range that is due to rounding.
    pub(super) noise: Lanes,
    /// A bound on how fast the preconditioned equation, less its variable, changes in the maximum norm.
    pub(super) slope: Lanes,
    pub(super) radius: f64,
    /// A bound on the sum of the errors of the equation's coefficients. It also holds a reserve for the rounding of
    /// any one pass over them, so that the tests need no bounds of their own.
    pub(super) error: f64,
}

impl Row {
    /// Encloses the variable at every root in one of the boxes.
    pub(super) fn live_side(&self, lane: usize) -> Interval {
        let local = Interval::new(self.lo.lane(lane), self.hi.lane(lane));
        local * Interval::point(self.radius) + Interval::point(self.centre.lane(lane))
    }
}

/// Four boxes of equal size, and the equations on each.
#[derive(Default)]
pub(super) struct Siblings {
    pub(super) rows: Vec<Row>,
    /// Term by term, the coefficient in each equation.
    pub(super) coefficients: Vec<Lanes>,
    /// One bit for each box that is not yet settled.
    pub(super) pending: u8,
    /// Splits since the start.
    pub(super) depth: u32,
}

impl Siblings {
    /// Makes room, without clearing what an earlier search left.
    #[inline(always)]
    pub(super) fn prepare(&mut self, vars: usize, terms: usize) {
        if self.rows.len() < vars {
            self.rows.resize(vars, Row::default());
        }
        if self.coefficients.len() < vars * terms {
            self.coefficients.resize(vars * terms, Lanes::ZERO);
        }
    }
}

/// The uniqueness test covers a box that is larger by this fraction, so that a root on a face between two boxes is
/// well inside the region of either.
pub(super) const MARGIN: f64 = 1.0 / 1024.0;

/// The constants of the error analysis for one system.
#[derive(Clone, Copy, Default)]
pub(super) struct Rounding {
    /// What one restriction and one pass over the result can lose, as a fraction of the parent's norm.
    pub(super) relative: f64,
    /// A bound on (1 + MARGIN)^degree: how much any monomial grows within the margin.
    pub(super) growth: f64,
    /// The least ratio of a child's radius to its parent's. Its powers stay far from underflow.
    pub(super) least_ratio: f64,
}

impl Rounding {
    #[inline(always)]
    pub(super) fn new(vars: usize, terms: usize, degree: usize) -> Self {
        // A restriction rounds each contribution at most 6 degree + vars + 2 times: twice for each power of the
        // ratio of radii, twice for each power of the offset, and twice for each step of synthetic division.
        // Preconditioning adds 2 vars, and an evaluation or a sum adds degree + terms. The rest is slack for the
        // handful of operations that combine the sums.
        let roundings = 7 * degree + 3 * vars + terms + 24;
        Self {
            relative: relative(roundings),
            growth: 1.0 + 2.0 * MARGIN * degree as f64,
            least_ratio: power_of_two(-i64::from((768 / degree as u32).min(24))),
        }
    }
}
