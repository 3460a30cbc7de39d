//! A point's coordinates to any precision.

use std::cmp::Ordering;

use rug::float::Round;
use rug::{Integer, Rational};

use super::evaluate::Evaluator;
use super::{Image, Point, Source, krawczyk};
use crate::arith::float::{bits, dyadic, round_rational};
use crate::arith::{Ball, Magnitude};
use crate::context::Budget;
use crate::{Context, Error, Result};

/// Bounds on each coordinate of a point: the lower and the upper.
pub type Bounds = Vec<(Rational, Rational)>;

/// Calls `attempt` at rising working precision until its balls have `precision`.
fn until_precise(precision: u32, mut attempt: impl FnMut(u32) -> Result<Option<Vec<Ball>>>) -> Result<Vec<Ball>> {
    let mut guard = 40u32;
    loop {
        // Bits by which a ball is too wide.
        let lack =
            |ball: &Ball| ball.radius.bits() + i64::from(precision) - (Magnitude::below(&ball.mid).bits() - 2).max(0);
        let balls = attempt(precision.saturating_add(guard))?;
        let missing = balls.as_ref().map(|balls| balls.iter().map(lack).max().unwrap_or(0));
        match (balls, missing) {
            (Some(balls), Some(..=0)) => return Ok(balls),
            (_, missing) => {
                guard = guard.saturating_add(missing.map_or(guard + 64, |bits| bits.min(1 << 24) as u32 + guard / 2))
            }
        }
    }
}

impl Image {
    fn evaluate(&self, working: u32, budget: &Budget) -> Result<Option<Vec<Ball>>> {
        // The base may already have balls that are a little short of the working precision.
        let mut evaluator = Evaluator::new(&self.base.balls(working - 32, budget)?, working);
        let denominator = evaluator.value(&self.denominator);
        Ok(self.numerators.iter().map(|p| evaluator.value(p).divided_by(&denominator)).collect())
    }
}

impl Point {
    /// Balls around the coordinates, each of radius at most 2^-precision times the larger of 1 and the coordinate.
    pub(crate) fn balls(&self, precision: u32, budget: &Budget) -> Result<Vec<Ball>> {
        budget.check()?;
        if precision > 1 << 29 {
            return Err(Error::too_large(format_args!("a point is wanted to {precision} bits")));
        }
        if let Source::Rational(coordinates) = &self.0.source {
            return Ok(coordinates.iter().map(|x| Ball::new(precision + 8, x)).collect());
        }
        let known = self.memory().balls.clone();
        let known = match known {
            Some((have, balls)) if have >= precision => return Ok(balls),
            fewer => fewer,
        };
        let found = match &self.0.source {
            Source::Regular(system, isolating) if self.memory().parametrized.is_none() => {
                krawczyk::refine(system, isolating, known, precision.max(64), budget)?
            }
            Source::Image(image) => Some(until_precise(precision, |working| image.evaluate(working, budget))?),
            _ => None,
        };
        let balls = match found {
            Some(balls) => balls,
            None => {
                let mut exact = self.parametrized(budget)?;
                let balls = until_precise(precision, |working| exact.evaluate(working, budget))?;
                self.memory().parametrized = Some(exact);
                balls
            }
        };
        let spare = |ball: &Ball| (Magnitude::below(&ball.mid).bits() - 2).max(0) - ball.radius.bits();
        let reached = balls.iter().map(spare).min().unwrap_or(0).clamp(precision.into(), i64::from(precision) + 64);
        let mut memory = self.memory();
        if memory.balls.as_ref().is_none_or(|(have, _)| *have < precision) {
            memory.balls = Some((reached as u32, balls.clone()));
        }
        Ok(balls)
    }

    /// Each coordinate rounded to the nearest double, ties to even; infinite beyond the range of doubles.
    pub fn nearest(&self, ctx: &Context) -> Result<Vec<f64>> {
        let budget = ctx.budget();
        (0..self.dimension()).map(|axis| self.nearest_on(axis, &budget)).collect()
    }

    fn nearest_on(&self, axis: usize, budget: &Budget) -> Result<f64> {
        let round = |q: &Rational| round_rational(q, Round::Nearest) + 0.0;
        let mut precision = 80;
        loop {
            let (lo, hi) = self.balls(precision, budget)?[axis].rational_ends();
            let (below, above) = (round(&lo), round(&hi));
            if below == above {
                return Ok(below);
            }
            // Only zero and the tie between two neighbours could keep the ends apart for ever.
            if below.next_up() == above {
                let exact =
                    |x: f64| Rational::from_f64(x).unwrap_or_else(|| dyadic(&Integer::from(x.signum() as i8), 1024));
                let tie = (exact(below) + exact(above)) / 2;
                return Ok(match self.compare_with(axis, &tie, budget)? {
                    Ordering::Less => below,
                    Ordering::Equal => round(&tie),
                    Ordering::Greater => above,
                });
            }
            if below <= 0.0 && above >= 0.0 && self.compare_with(axis, &Rational::new(), budget)?.is_eq() {
                return Ok(0.0);
            }
            precision *= 2;
        }
    }

    /// Rational bounds on each coordinate, at most `width` apart.
    ///
    /// They are neighbouring multiples of the largest power of two that is at most `width`, or are both the
    /// coordinate if that is such a multiple. So they do not depend on what was asked before.
    pub fn bounds(&self, width: &Rational, ctx: &Context) -> Result<Bounds> {
        if width.cmp0().is_le() {
            return Err(Error::invalid(format_args!("the width must be positive, not {width}")));
        }
        let estimate = bits(width.numer()) - bits(width.denom());
        self.grid_cell(if dyadic(Integer::ONE, estimate) <= *width { -estimate } else { 1 - estimate }, &ctx.budget())
    }

    /// The cell or face that holds the point, in the grid of multiples of 2^-accuracy.
    fn grid_cell(&self, accuracy: i64, budget: &Budget) -> Result<Bounds> {
        let size = |ball: &Ball| ball.magnitude().bits().max(0);
        let size = self.balls(8, budget)?.iter().map(size).max().unwrap_or(0);
        let balls = self.balls((accuracy + size + 16).clamp(8, u32::MAX.into()) as u32, budget)?;
        let side = |(axis, ball): (usize, &Ball)| {
            let (lo, hi) = ball.rational_ends();
            let index = Integer::from((hi << accuracy as isize).floor_ref());
            let line = |offset: i32| dyadic(&Integer::from(&index + offset), -accuracy);
            Ok(match if line(0) < lo { Ordering::Greater } else { self.compare_with(axis, &line(0), budget)? } {
                Ordering::Less => (line(-1), line(0)),
                Ordering::Equal => (line(0), line(0)),
                Ordering::Greater => (line(0), line(1)),
            })
        };
        balls.iter().enumerate().map(side).collect()
    }

    /// Disjoint closed boxes around this point and `other`, or `None` if they are the same point.
    pub fn separate(&self, other: &Self, ctx: &Context) -> Result<Option<(Bounds, Bounds)>> {
        let budget = ctx.budget();
        if self.is_same(other, &budget)? {
            return Ok(None);
        }
        let mut accuracy = 30;
        loop {
            let (a, b) = (self.grid_cell(accuracy, &budget)?, other.grid_cell(accuracy, &budget)?);
            if a.iter().zip(&b).any(|(a, b)| a.1 < b.0 || b.1 < a.0) {
                return Ok(Some((a, b)));
            }
            accuracy *= 2;
        }
    }
}
