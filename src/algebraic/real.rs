//! Correct rounding of a real number that can be approximated to any precision and compared with any rational.

use std::cmp::Ordering;

use rug::float::Round;
use rug::ops::Pow;
use rug::{Integer, Rational};

use crate::arith::Ball;
use crate::arith::float::{bits, dyadic, round_rational};
use crate::context::Budget;
use crate::{Error, Result};

/// The highest precision, and the largest binary exponent of a point's coordinate. It is half of MPFR's range.
pub(super) const MOST_BITS: u32 = 1 << 29;

pub(super) trait Real {
    /// A ball of radius at most 2^-precision times the larger of 1 and the number.
    fn ball(&self, precision: u32, budget: &Budget) -> Result<Ball>;

    fn compare_to(&self, value: &Rational, budget: &Budget) -> Result<Ordering>;

    /// The nearest double, ties to even; infinite beyond the range of doubles.
    fn nearest(&self, budget: &Budget) -> Result<f64> {
        let round = |q: &Rational| round_rational(q, Round::Nearest) + 0.0;
        let mut precision = 80;
        loop {
            let (lo, hi) = self.ball(precision, budget)?.ends();
            let (below, above) = (lo.to_f64() + 0.0, hi.to_f64() + 0.0);
            if below == above {
                return Ok(below);
            }
            // Only a tie between two neighbours could keep the ends apart for ever.
            if below.next_up() == above {
                let exact =
                    |x: f64| Rational::from_f64(x).unwrap_or_else(|| dyadic(&Integer::from(x.signum() as i8), 1024));
                let tie = (exact(below) + exact(above)) / 2;
                return Ok(match self.compare_to(&tie, budget)? {
                    Ordering::Less => below,
                    Ordering::Equal => round(&tie),
                    Ordering::Greater => above,
                });
            }
            precision *= 2;
        }
    }

    /// The largest integer k with k `step` at most the number, and whether they are equal.
    fn floor_in_steps(&self, step: &Rational, budget: &Budget) -> Result<(Integer, bool)> {
        let precision = bits(step.denom()) - bits(step.numer()) + self.ball(8, budget)?.magnitude().bits().max(0) + 16;
        let (lo, hi) = self.ball(precision.clamp(8, u32::MAX.into()) as u32, budget)?.rational_ends();
        let index = Integer::from((hi / step).floor_ref());
        let line = Rational::from(&index * step);
        Ok(match if line < lo { Ordering::Greater } else { self.compare_to(&line, budget)? } {
            Ordering::Less => (index - 1, false),
            order => (index, order.is_eq()),
        })
    }

    /// Neighbouring multiples of `step` around the number, or the number twice if it is such a multiple.
    fn between_multiples(&self, step: &Rational, budget: &Budget) -> Result<(Rational, Rational)> {
        let (index, exact) = self.floor_in_steps(step, budget)?;
        Ok((Rational::from(&index * step), (index + u32::from(!exact)) * step.clone()))
    }

    /// The number rounded to so many places after the point, ties to even.
    fn decimal(&self, places: usize, budget: &Budget) -> Result<String> {
        if places > 100_000_000 {
            return Err(Error::too_large(format_args!("{places} decimal places are wanted; the limit is 10^8")));
        }
        budget.reserve(16.0 * places as f64, "a decimal expansion")?;
        let half_unit = Rational::from((1, Integer::from(10).pow(places as u32) * 2));
        let (halves, exact) = self.floor_in_steps(&half_unit, budget)?;
        let tie_goes_down = exact && halves.mod_u(4) == 1;
        let units: Integer = (halves + u32::from(!tie_goes_down)) >> 1;
        let mut digits = units.as_abs().to_string();
        digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
        if places > 0 {
            digits.insert(digits.len() - places, '.');
        }
        Ok(if units.is_negative() { format!("-{digits}") } else { digits })
    }
}

/// The largest power of two that is at most `width`.
pub(super) fn step_within(width: &Rational) -> Result<Rational> {
    if width.cmp0().is_le() {
        return Err(Error::invalid(format_args!("the width must be positive, not {width}")));
    }
    let step = dyadic(Integer::ONE, bits(width.numer()) - bits(width.denom()));
    Ok(if step <= *width { step } else { step >> 1 })
}

/// Calls `attempt` at rising working precision until its balls have a radius of at most 2^-precision times the larger
/// of 1 and their number.
pub(super) fn until_precise(
    precision: u32,
    mut attempt: impl FnMut(u32) -> Result<Option<Vec<Ball>>>,
) -> Result<Vec<Ball>> {
    let mut guard = 40u32;
    loop {
        let working = precision.saturating_add(guard);
        if working > MOST_BITS {
            return Err(Error::too_large(format_args!("an answer needs numbers of {working} bits")));
        }
        let balls = attempt(working)?;
        if balls.iter().flatten().any(|ball| !ball.is_bounded() || ball.mid.get_exp() > Some(MOST_BITS as i32)) {
            return Err(Error::too_large(format_args!("a number in the answer is beyond 2^{MOST_BITS}")));
        }
        let lack = |ball: &Ball| i64::from(precision) - ball.accuracy();
        match (balls.as_ref().map(|balls| balls.iter().map(lack).max().unwrap_or(0)), balls) {
            (Some(..=0), Some(balls)) => return Ok(balls),
            (missing, _) => {
                guard += missing.map_or(guard + 64, |bits| bits.min(4 * i64::from(working)) as u32 + guard / 2)
            }
        }
    }
}
