//! A point's coordinates to any precision.

use std::cmp::Ordering;

use rug::Rational;

use super::evaluate::Evaluator;
use super::{Image, Point, Source, krawczyk};
use crate::algebraic::rounding::{Real, step_within, until_precise};
use crate::arith::Ball;
use crate::context::Budget;
use crate::{Context, Error, Result};

/// Bounds on each coordinate of a point: the lower and the upper.
pub type Bounds = Vec<(Rational, Rational)>;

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

        let reached =
            balls.iter().map(Ball::accuracy).min().unwrap_or(0).clamp(precision.into(), i64::from(precision) + 64);
        let mut memory = self.memory();
        if memory.balls.as_ref().is_none_or(|(have, _)| *have < precision) {
            memory.balls = Some((reached as u32, balls.clone()));
        }
        Ok(balls)
    }

    /// Each coordinate rounded to the nearest double, ties to even; infinite beyond the range of doubles.
    pub fn nearest(&self, ctx: &Context) -> Result<Vec<f64>> {
        let budget = ctx.budget();
        (0..self.dimension()).map(|axis| Coordinate(self, axis).nearest(&budget)).collect()
    }

    /// Rational bounds on each coordinate, at most `width` apart.
    ///
    /// They are neighbouring multiples of the largest power of two that is at most `width`, or are both the
    /// coordinate if that is such a multiple. So they do not depend on what was asked before.
    pub fn bounds(&self, width: &Rational, ctx: &Context) -> Result<Bounds> {
        self.grid_cell(&step_within(width)?, &ctx.budget())
    }

    /// The cell or face that holds the point, in the grid of multiples of `step`.
    fn grid_cell(&self, step: &Rational, budget: &Budget) -> Result<Bounds> {
        (0..self.dimension()).map(|axis| Coordinate(self, axis).between_multiples(step, budget)).collect()
    }

    /// Disjoint closed boxes around this point and `other`, or `None` if they are the same point.
    pub fn separate(&self, other: &Self, ctx: &Context) -> Result<Option<(Bounds, Bounds)>> {
        let budget = ctx.budget();
        if self.is_same(other, &budget)? {
            return Ok(None);
        }
        let mut step = Rational::from((1, 1 << 30));
        loop {
            let (a, b) = (self.grid_cell(&step, &budget)?, other.grid_cell(&step, &budget)?);
            if a.iter().zip(&b).any(|(a, b)| a.1 < b.0 || b.1 < a.0) {
                return Ok(Some((a, b)));
            }
            step.square_mut();
        }
    }
}

struct Coordinate<'a>(&'a Point, usize);

impl Real for Coordinate<'_> {
    fn ball(&self, precision: u32, budget: &Budget) -> Result<Ball> {
        Ok(self.0.balls(precision, budget)?.swap_remove(self.1))
    }

    fn compare_to(&self, value: &Rational, budget: &Budget) -> Result<Ordering> {
        self.0.compare_with(self.1, value, budget)
    }
}
