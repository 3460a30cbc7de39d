//! Coordinates that solve a short quadratic, as circles in rational form often give. The equation is guessed from an
//! approximation, and proved with far less algebra than eliminating the other coordinates takes.

use rug::Integer;

use super::exact::Parametrized;
use super::{Point, Solutions, Source, System};
use crate::algebraic::relation;
use crate::arith::Interval;
use crate::context::Budget;
use crate::poly::{MPoly, UPoly};
use crate::{ErrorKind, Result, rur};

/// With fewer complex solutions than the first, eliminating is about as quick as guessing. With more than the second, a
/// plane system is too large for the proof as well.
const MANY_SOLUTIONS: usize = 32;
const MOST_SOLUTIONS: usize = 1024;

/// Fewer solutions are slow to project too, if their number times the bits in their denominator is this much.
const LARGE_PARAMETRIZATION: f64 = 1e5;

impl Point {
    /// For a regular root in the plane, a short square-free polynomial of a coordinate, if that saves a resultant.
    pub(super) fn plane_quadratic(&self, axis: usize, budget: &Budget) -> Result<Option<UPoly>> {
        let Source::Regular(system, isolating) = &self.0.source else { return Ok(None) };
        let needs_resultant = self.dimension() == 2
            && system.equations(budget)?.iter().all(|equation| equation.numerator().degree_in(1 - axis) > 0);
        if !needs_resultant || !(MANY_SOLUTIONS..=MOST_SOLUTIONS).contains(&system.bezout_number(budget)?) {
            return Ok(None);
        }
        self.proved_guess(axis, |guess| system.has_root_on(isolating, axis, guess, budget), budget)
    }

    /// The same for any point that has this parametrization.
    pub(super) fn short_quadratic(&self, axis: usize, exact: &Parametrized, budget: &Budget) -> Result<Option<UPoly>> {
        let (count, denominator) = (exact.points.h.degree(), &exact.points.denominator);
        let size = count as f64 * denominator.degree() as f64 * denominator.height() as f64;
        if count <= 2 || count < MANY_SOLUTIONS && size < LARGE_PARAMETRIZATION {
            return Ok(None);
        }
        let proves = |guess: &UPoly| exact.is_root_of(&MPoly::from_univariate(self.dimension(), axis, guess), budget);
        self.proved_guess(axis, proves, budget)
    }

    fn proved_guess(
        &self,
        axis: usize,
        proves: impl FnOnce(&UPoly) -> Result<bool>,
        budget: &Budget,
    ) -> Result<Option<UPoly>> {
        let ball = self.balls(relation::PRECISION + 64, budget)?.swap_remove(axis);
        let is_moderate = ball.magnitude().bits().abs() <= i64::from(relation::PRECISION);
        let Some(guess) = is_moderate.then(|| relation::guess(&ball.rational_ends().0)).flatten() else {
            return Ok(None);
        };
        match proves(&guess) {
            Err(error) if error.kind() == ErrorKind::TooLarge => Ok(None),
            is_right => is_right?.then(|| guess.square_free(budget)).transpose(),
        }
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
        Ok(Solutions::new(set).inside(isolating, budget)?.is_some())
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
