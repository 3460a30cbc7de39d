//! A point's coordinates to any precision.

use std::cmp::Ordering;

use rug::Rational;

use super::{Point, Source, System, krawczyk};
use crate::algebraic::real::{MOST_BITS, Real, until_precise};
use crate::arith::{Ball, DoubleDouble, Interval};
use crate::context::Budget;
use crate::{Error, Result};

/// Bounds on each coordinate of a point: the lower and the upper.
pub type Bounds = Vec<(Rational, Rational)>;

impl Point {
    /// Balls around the coordinates, each of radius at most 2^-precision times the larger of 1 and the coordinate.
    pub(crate) fn balls(&self, precision: u32, budget: &Budget) -> Result<Vec<Ball>> {
        budget.check()?;
        if precision > MOST_BITS {
            return Err(Error::too_large(format_args!("a point is wanted to {precision} bits")));
        }
        budget.reserve(f64::from(precision) * (self.dimension() + 8) as f64 / 4.0, "a point to that precision")?;
        if let Source::Deferred(_) = self.0.source {
            return self.built(budget)?.balls(precision, budget);
        }
        if let Source::Rational(coordinates) = &self.0.source {
            let round = |working| Ok(Some(coordinates.iter().map(|x| Ball::new(working, x)).collect()));
            return until_precise(precision, round);
        }
        if let Some(balls) = self.remembered_balls(precision) {
            return Ok(balls);
        }
        if let Source::Regular(system, isolating) = &self.0.source
            && self.memory().parametrized.is_none()
            && let Some(balls) = self.refined_by_newton(system, isolating, precision, budget)?
        {
            return Ok(balls);
        }
        let balls = if let Source::Mapped(mapped) = &self.0.source {
            until_precise(precision, |working| mapped.evaluate(working, budget))?
        } else {
            let mut exact = self.parametrized(budget)?;
            let balls = until_precise(precision, |working| exact.evaluate(working, budget))?;
            self.memory().parametrized = Some(exact);
            balls
        };
        self.remember_balls(precision, &balls);
        Ok(balls)
    }

    /// The same for the root of `system` in `isolating`, unless it is too ill-conditioned for Newton's method.
    pub(super) fn refined_by_newton(
        &self,
        system: &System,
        isolating: &[Interval],
        precision: u32,
        budget: &Budget,
    ) -> Result<Option<Vec<Ball>>> {
        if let Some(balls) = self.remembered_balls(precision) {
            return Ok(Some(balls));
        }
        let remembered = self.memory().balls.clone();
        let known = remembered.or_else(|| {
            let as_ball = |x: &DoubleDouble| {
                let mut ball = Ball::new(128, x.hi);
                ball += &Ball::new(53, x.lo);
                ball
            };
            let polished = self.0.polished.get()?.as_ref()?;
            let is_good = |(x, side): (&DoubleDouble, &Interval)| x.error < side.width() && side.contains(x.hi);
            polished.iter().zip(isolating).all(is_good).then(|| (112, polished.iter().map(as_ball).collect()))
        });
        let found = krawczyk::refine(system, isolating, known, precision.max(64), budget)?;
        Ok(found.inspect(|balls| self.remember_balls(precision, balls)))
    }

    fn remembered_balls(&self, precision: u32) -> Option<Vec<Ball>> {
        self.memory().balls.as_ref().filter(|(have, _)| *have >= precision).map(|(_, balls)| balls.clone())
    }

    fn remember_balls(&self, precision: u32, balls: &[Ball]) {
        let reached =
            balls.iter().map(Ball::accuracy).min().unwrap_or(0).clamp(precision.into(), i64::from(precision) + 64);
        let mut memory = self.memory();
        if memory.balls.as_ref().is_none_or(|(have, _)| *have < precision) {
            memory.balls = Some((reached as u32, balls.to_vec()));
        }
    }

    /// The narrowest doubles around a coordinate that are known without big numbers.
    pub(super) fn tight_side(&self, axis: usize, budget: &Budget) -> Result<Interval> {
        let polished = self.polished(budget)?.map(|coordinates| coordinates[axis].to_interval());
        Ok(polished.filter(|side| side.width() < self.enclosure()[axis].width()).unwrap_or(self.enclosure()[axis]))
    }

    /// The nearest double to a coordinate.
    #[inline]
    pub(crate) fn rounded(&self, axis: usize, budget: &Budget) -> Result<f64> {
        budget.check()?;
        let as_double =
            |point: &Self| Some(point.enclosure()[axis]).filter(|side| side.lo == side.hi).map(|side| side.lo + 0.0);
        if let Some(double) = as_double(self) {
            return Ok(double);
        }
        let point = self.built(budget)?;
        match point.polished(budget)?.and_then(|coordinates| coordinates[axis].nearest()).or_else(|| as_double(point)) {
            Some(nearest) => Ok(nearest),
            // Balls would need more than a thousand bits to round a zero.
            None if point.enclosure()[axis].contains(0.0)
                && point.short_fraction(axis, budget)?.is_some_and(|value| value.is_zero()) =>
            {
                Ok(0.0)
            }
            None => Coordinate(point, axis).nearest(budget),
        }
    }

    /// The cell or face that holds the point, in the grid of multiples of `step`.
    pub(super) fn grid_cell(&self, step: &Rational, budget: &Budget) -> Result<Bounds> {
        (0..self.dimension()).map(|axis| Coordinate(self, axis).between_multiples(step, budget)).collect()
    }

    /// Disjoint closed boxes around this point and `other`, or `None` if they are the same point.
    pub(super) fn disjoint_cells(&self, other: &Self, budget: &Budget) -> Result<Option<(Bounds, Bounds)>> {
        if self.is_same(other, budget)? {
            return Ok(None);
        }
        let mut step = Rational::from((1, 1 << 30));
        loop {
            let (a, b) = (self.grid_cell(&step, budget)?, other.grid_cell(&step, budget)?);
            if a.iter().zip(&b).any(|(a, b)| a.1 < b.0 || b.1 < a.0) {
                return Ok(Some((a, b)));
            }
            step.square_mut();
        }
    }
}

/// A point and one of its axes.
pub(super) struct Coordinate<'a>(pub(super) &'a Point, pub(super) usize);

impl Real for Coordinate<'_> {
    fn ball(&self, precision: u32, budget: &Budget) -> Result<Ball> {
        Ok(self.0.balls(precision, budget)?.swap_remove(self.1))
    }

    fn compare_to(&self, value: &Rational, budget: &Budget) -> Result<Ordering> {
        self.0.compare_with(self.1, value, budget)
    }
}
