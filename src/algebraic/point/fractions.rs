//! Coordinates that are short fractions. They are guessed from an approximation, and the guess is proved with far less
//! algebra than solving the system takes.

use rug::Rational;

use super::polish::MOST_DENSE_VARIABLES;
use super::{Point, Source, System};
use crate::Result;
use crate::algebraic::simplest::simplest_within;
use crate::arith::Interval;
use crate::arith::float::bits;
use crate::context::Budget;
use crate::poly::{MPoly, UPoly};

/// An interval of the width 2^-2k holds a fraction whose denominator has k bits by chance. These leave room to spare,
/// for doubles and for balls of [`GUESSING_PRECISION`] bits.
const BITS_FROM_DOUBLES: i64 = 22;
const BITS_FROM_BALLS: i64 = 56;
const GUESSING_PRECISION: u32 = 128;

impl Point {
    /// One coordinate, if it is a short fraction and that is cheap to prove.
    pub(super) fn short_fraction(&self, axis: usize, budget: &Budget) -> Result<Option<Rational>> {
        let is_cheap = match self.0.source {
            Source::Regular(..) => self.dimension() <= 2,
            Source::Parametrized(_) => true,
            _ => false,
        };
        if !is_cheap {
            return Ok(None);
        }
        let side = self.tight_side(axis, budget)?;
        if !side.is_finite() {
            return Ok(None);
        }
        let (lo, hi) = side.rational_ends();
        let guess = simplest_within(&lo, &hi, budget)?;
        let is_right = bits(guess.denom()) <= BITS_FROM_DOUBLES && self.compare_with(axis, &guess, budget)?.is_eq();
        Ok(is_right.then_some(guess))
    }

    /// The coordinates, if this is a regular root and all are short fractions.
    pub(crate) fn short_fractions(&self, budget: &Budget) -> Result<Option<Vec<Rational>>> {
        let Source::Regular(system, isolating) = &self.0.source else { return Ok(None) };
        // A longer guess pays where solving the system is out of reach.
        let scale = if isolating.len() > MOST_DENSE_VARIABLES { 2 } else { 1 };
        let Some(balls) = self.refined_by_newton(system, isolating, scale * GUESSING_PRECISION, budget)? else {
            return Ok(None);
        };
        let mut guess = Vec::with_capacity(balls.len());
        for (ball, side) in balls.iter().zip(isolating) {
            let (lo, hi) = ball.rational_ends();
            let x = simplest_within(&lo, &hi, budget)?;
            if bits(x.numer()).max(bits(x.denom())) > i64::from(scale) * BITS_FROM_BALLS || x < side.lo || x > side.hi {
                return Ok(None);
            }
            guess.push(x);
        }
        for equation in system.equations(budget)? {
            if !equation.numerator().evaluate(&guess, budget)?.is_zero() {
                return Ok(None);
            }
        }
        Ok(Some(guess))
    }
}

/// The variable and its value, if a polynomial is linear and has only that variable.
pub(super) fn as_level(poly: &MPoly) -> Option<(usize, Rational)> {
    let (exponents, slope) = poly.term(0).filter(|_| poly.len() <= 2 && poly.degree() == 1)?;
    let axis = exponents.iter().position(|&power| power == 1)?;
    match poly.term(1) {
        None => Some((axis, Rational::new())),
        Some((rest, constant)) => {
            rest.iter().all(|&power| power == 0).then(|| (axis, -Rational::from((constant, slope))))
        }
    }
}

impl System {
    /// Whether the root in `isolating` has `value` on `axis`. There are one or two variables.
    pub(super) fn has_root_at_level(
        &self,
        isolating: &[Interval],
        axis: usize,
        value: &Rational,
        budget: &Budget,
    ) -> Result<bool> {
        if *value < isolating[axis].lo || *value > isolating[axis].hi {
            return Ok(false);
        }
        let (along, mut common) = (isolating.len() - 1 - axis, UPoly::default());
        for equation in self.equations(budget)? {
            common = common.gcd(&equation.numerator().fix(axis, value, budget)?.to_univariate(along), budget)?;
        }
        if isolating.len() == 1 {
            return Ok(common.is_zero());
        }
        // A root of the gcd within the box is the system's only one. That is regular, so the gcd changes sign at it.
        let (lo, hi) = isolating[along].rational_ends();
        let low = common.sign_at(&lo);
        Ok(low.is_eq() || low != common.sign_at(&hi))
    }
}
