//! Coordinates that solve a short quadratic, as circles in rational form often give. The equation is guessed from an
//! approximation, and proved with far less algebra than eliminating the other coordinates takes.

use rug::Integer;

use super::{Point, Solutions, Source, System};
use crate::algebraic::relation;
use crate::arith::Interval;
use crate::context::Budget;
use crate::poly::{MPoly, UPoly};
use crate::{Result, rur};

/// With fewer complex solutions, eliminating is about as quick as guessing. With more, the proof may be too large too.
const WORTHWHILE: std::ops::RangeInclusive<usize> = 32..=1024;

impl Point {
    /// A square-free polynomial of degree one or two that vanishes at a coordinate, if it is short and cheap to prove.
    pub(super) fn short_quadratic(&self, axis: usize, budget: &Budget) -> Result<Option<UPoly>> {
        let solutions = match &self.0.source {
            Source::Regular(system, _) if self.dimension() == 2 => system.bezout_number(budget)?,
            Source::Parametrized(exact) => exact.points.h.degree(),
            _ => 0,
        };
        if !WORTHWHILE.contains(&solutions) {
            return Ok(None);
        }
        let ball = self.balls(relation::PRECISION + 64, budget)?.swap_remove(axis);
        let is_moderate = ball.magnitude().bits().abs() <= i64::from(relation::PRECISION);
        let Some(guess) = is_moderate.then(|| relation::guess(&ball.rational_ends().0)).flatten() else {
            return Ok(None);
        };
        let is_right = match &self.0.source {
            Source::Regular(system, isolating) => system.has_root_on(isolating, axis, &guess, budget)?,
            _ => self
                .parametrized(budget)?
                .is_root_of(&MPoly::from_univariate(self.dimension(), axis, &guess), budget)?,
        };
        is_right.then(|| guess.square_free(budget)).transpose()
    }
}

impl System {
    /// Whether the plane system is shown to have a solution in `isolating` at which a polynomial in one axis vanishes.
    fn has_root_on(&self, isolating: &[Interval], axis: usize, level: &UPoly, budget: &Budget) -> Result<bool> {
        let mut polys = vec![MPoly::from_univariate(2, axis, level)];
        for equation in self.equations(budget)? {
            polys.push(remainder(equation.numerator().clone(), axis, level, budget)?);
        }
        let Some(set) = rur::bivariate::solve(&polys, budget)? else { return Ok(false) };
        for (mut candidate, _) in Solutions::new(set).near(isolating, budget)? {
            if candidate.is_inside(isolating, budget)? {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// A constant multiple of `poly`, less a multiple of `divisor`, whose degree in `axis` is below the divisor's.
fn remainder(mut poly: MPoly, axis: usize, divisor: &UPoly, budget: &Budget) -> Result<MPoly> {
    while let Some(shift) = poly.degree_in(axis).checked_sub(divisor.degree()) {
        let top = poly.coefficients_in(axis).pop().expect("the variable occurs");
        let raised = std::iter::repeat_n(Integer::new(), shift).chain(divisor.coefficients().iter().cloned());
        let raised = MPoly::from_univariate(2, axis, &UPoly::new(raised.collect()));
        poly = &poly.scaled(divisor.lead()) - &top.times(&raised, budget)?;
        budget.check()?;
    }
    Ok(poly)
}
