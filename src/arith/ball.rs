//! Multiprecision balls: a midpoint and a radius that together enclose a real number.

use std::cmp::Ordering;
use std::ops::{AddAssign, MulAssign, Neg, SubAssign};

use rug::float::Round;
use rug::ops::{AddAssignRound, AssignRound, MulAssignRound, SubAssignRound};
use rug::{Float, Integer, Rational};

use super::{Interval, Magnitude};
use crate::Result;
use crate::context::Budget;

/// A real number known to lie within `radius` of `mid`.
///
/// The result of an operation encloses the exact result for all numbers in the operands. It has the precision of
/// the left operand, and stays exact while nothing is rounded.
///
/// The midpoint is always finite. Where it would pass MPFR's largest exponent, the ball becomes the whole line, and no
/// precision can make it [bounded](Self::is_bounded) again. Where it underflows, the radius covers what is lost.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub(crate) mid: Float,
    pub(crate) radius: Magnitude,
}

impl Ball {
    /// Encloses an integer, a rational, a float or a double. What is not finite gives the whole line.
    pub(crate) fn new<T>(precision: u32, value: T) -> Self
    where
        Float: AssignRound<T, Round = Round, Ordering = Ordering>,
    {
        let (mid, direction) = Float::with_val_round(precision, value, Round::Nearest);
        let mut ball = Self { mid, radius: Magnitude::ZERO };
        ball.note_rounding(direction);
        ball
    }

    /// Encloses the interval from `lo` to `hi`, both times 2^exponent.
    pub(crate) fn spanning(precision: u32, lo: &Integer, hi: &Integer, exponent: i64) -> Self {
        let mut ball = Self::new(precision, Integer::from(lo + hi));
        ball.radius = ball.radius + Magnitude::above(&Float::with_val_round(53, Integer::from(hi - lo), Round::Up).0);
        let was_zero = ball.mid.is_zero();
        ball.mid <<= (exponent - 1).clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        ball.radius = ball.radius * Magnitude::power_of_two(exponent - 1);
        let has_underflowed = !was_zero && ball.is_at_least_exponent();
        ball.note_rounding(if has_underflowed { Ordering::Less } else { Ordering::Equal });
        ball
    }

    /// Encloses an integer in place of the old number, with the same precision and memory.
    pub(crate) fn assign(&mut self, n: &Integer) {
        let direction = self.mid.assign_round(n, Round::Nearest);
        self.radius = Magnitude::ZERO;
        self.note_rounding(direction);
    }

    /// The same number with another working precision.
    pub(crate) fn with_precision(&self, precision: u32) -> Self {
        let mut ball = Self::new(precision, &self.mid);
        ball.radius = ball.radius + self.radius;
        ball
    }

    pub(crate) fn precision(&self) -> u32 {
        self.mid.prec()
    }

    /// Whether the midpoint is zero or among MPFR's smallest numbers, as it is after an underflow.
    fn is_at_least_exponent(&self) -> bool {
        self.mid.get_exp().is_none_or(|exponent| exponent <= rug::float::exp_min())
    }

    /// Adds one unit in the last place if the midpoint was rounded, and deals with both ends of MPFR's range.
    fn note_rounding(&mut self, direction: Ordering) {
        if !self.mid.is_finite() {
            *self = Self { mid: Float::new(self.precision()), radius: Magnitude::UNBOUNDED };
        } else if direction.is_ne() {
            let lost = match self.mid.get_exp() {
                Some(exponent) if !self.is_at_least_exponent() => i64::from(exponent) - i64::from(self.precision()),
                _ => rug::float::exp_min().into(),
            };
            self.radius = self.radius + Magnitude::power_of_two(lost);
        }
    }

    /// Whether the ball lies well within MPFR's range, so that its ends are finite. A loop that raises the precision
    /// must stop when this fails.
    pub(crate) fn is_bounded(&self) -> bool {
        self.magnitude().bits() < i64::from(rug::float::exp_max())
    }

    /// The sign that every number in the ball has, if there is one.
    pub(crate) fn sign(&self) -> Option<Ordering> {
        (self.radius.is_zero() || Magnitude::below(&self.mid) > self.radius).then(|| self.mid.cmp0()).flatten()
    }

    /// An upper bound on the absolute value.
    pub(crate) fn magnitude(&self) -> Magnitude {
        Magnitude::above(&self.mid) + self.radius
    }

    /// A p such that the radius is at most 2^-p times the larger of 1 and every number in the ball.
    pub(crate) fn accuracy(&self) -> i64 {
        (Magnitude::below(&self.mid).bits() - 2).max(0) - self.radius.bits()
    }

    /// The quotient, or `None` if the divisor is not clear of zero.
    pub(crate) fn divided_by(&self, divisor: &Self) -> Option<Self> {
        let reciprocal = Magnitude::power_of_two(0).over_difference(Magnitude::below(&divisor.mid), divisor.radius)?;
        // |a/b - m/n| <= (|a - m| + |m/n| |b - n|) / |b|
        let mut quotient = Self::new(self.precision(), &self.mid / &divisor.mid);
        quotient.radius = quotient.radius + (self.radius + quotient.magnitude() * divisor.radius) * reciprocal;
        Some(quotient)
    }

    /// A positive power, by repeated squaring.
    pub(crate) fn power(&self, exponent: u32, budget: &Budget) -> Result<Self> {
        let mut power = self.clone();
        for bit in (0..exponent.ilog2()).rev() {
            budget.check()?;
            power *= &power.clone();
            if exponent >> bit & 1 == 1 {
                power *= self;
            }
        }
        Ok(power)
    }

    /// Floats below and above every number in the ball.
    pub(crate) fn ends(&self) -> (Float, Float) {
        let (radius, precision) = (self.radius.to_float(), self.precision());
        let lo = Float::with_val_round(precision, &self.mid - &radius, Round::Down).0;
        (lo, Float::with_val_round(precision, &self.mid + &radius, Round::Up).0)
    }

    /// The ends of a ball that [is bounded](Self::is_bounded).
    pub(crate) fn rational_ends(&self) -> (Rational, Rational) {
        let (lo, hi) = self.ends();
        let exact = |x: Float| x.to_rational().expect("the ball is bounded");
        (exact(lo), exact(hi))
    }

    pub(crate) fn to_interval(&self) -> Interval {
        let (lo, hi) = self.ends();
        Interval::new(lo.to_f64_round(Round::Down), hi.to_f64_round(Round::Up))
    }
}

impl Neg for Ball {
    type Output = Self;
    fn neg(self) -> Self {
        Self { mid: -self.mid, radius: self.radius }
    }
}

impl AddAssign<&Ball> for Ball {
    fn add_assign(&mut self, other: &Ball) {
        let direction = self.mid.add_assign_round(&other.mid, Round::Nearest);
        self.radius = self.radius + other.radius;
        self.note_rounding(direction);
    }
}

impl SubAssign<&Ball> for Ball {
    #[expect(clippy::suspicious_op_assign_impl, reason = "errors add up in a difference too")]
    fn sub_assign(&mut self, other: &Ball) {
        let direction = self.mid.sub_assign_round(&other.mid, Round::Nearest);
        self.radius = self.radius + other.radius;
        self.note_rounding(direction);
    }
}

impl MulAssign<&Ball> for Ball {
    fn mul_assign(&mut self, other: &Ball) {
        self.radius = Magnitude::above(&self.mid) * other.radius + self.radius * other.magnitude();
        let direction = self.mid.mul_assign_round(&other.mid, Round::Nearest);
        self.note_rounding(direction);
    }
}

impl AddAssign<&Integer> for Ball {
    fn add_assign(&mut self, n: &Integer) {
        let direction = self.mid.add_assign_round(n, Round::Nearest);
        self.note_rounding(direction);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;

    #[test]
    fn chains_of_operations_enclose_the_exact_value() {
        let mut rng = Rng::new(3);
        for _ in 0..500 {
            let precision = 2 + rng.below(150) as u32;
            let mut exact = Rational::from(rng.integer(90));
            let mut ball = Ball::new(precision, &exact);
            for _ in 0..8 {
                let q = Rational::from((rng.integer(80), rng.integer(80).abs() + 1u32));
                let other = Ball::new(2 + rng.below(150) as u32, &q);
                match rng.below(4) {
                    0 => drop((ball += &other, exact += q)),
                    1 => drop((ball -= &other, exact -= q)),
                    2 => drop((ball *= &other, exact *= q)),
                    _ => {
                        if let Some(quotient) = ball.divided_by(&other) {
                            (ball, exact) = (quotient, exact / q);
                        }
                    }
                }
                let (lo, hi) = ball.rational_ends();
                assert!(lo <= exact && exact <= hi);
                assert!(ball.sign().is_none_or(|sign| sign == exact.cmp0()));
            }
        }
    }

    fn power_of_two(exponent: i32) -> Ball {
        Ball::new(64, Float::with_val(64, 1) << exponent)
    }

    #[test]
    fn an_overflow_gives_the_whole_line_for_good() {
        let (huge, tiny) = (power_of_two(600_000_000), power_of_two(-600_000_000));
        let mut product = huge.clone();
        product *= &huge;
        let quotient = huge.divided_by(&tiny).unwrap();
        let shifted = Ball::spanning(64, &1.into(), &2.into(), 1 << 40);
        for mut ball in [product, quotient, shifted, Ball::new(64, f64::NAN)] {
            for _ in 0..80 {
                assert!(!ball.is_bounded() && ball.sign().is_none() && ball.to_interval() == Interval::ENTIRE);
                assert!(huge.divided_by(&ball).is_none());
                ball *= &tiny;
                ball -= &ball.clone();
                ball *= &ball.clone();
            }
        }
    }

    #[test]
    fn an_underflow_is_covered_by_the_radius() {
        // Three quarters of MPFR's smallest number rounds up to it, and an eighth of it rounds down to zero.
        let exponent = rug::float::exp_min() - 1;
        for factor in [0.75, 0.125] {
            let mut ball = power_of_two(exponent);
            ball *= &Ball::new(64, factor);
            ball *= &power_of_two(-exponent / 2);
            ball *= &power_of_two(-exponent + exponent / 2);
            assert!(ball.to_interval().contains(factor));
        }
        let tiny = Ball::spanning(64, &1.into(), &1.into(), -(1 << 40));
        assert!(tiny.sign().is_none() && tiny.to_interval().hi > 0.0);
    }

    #[test]
    fn a_ball_that_spans_an_interval_holds_both_its_ends() {
        let mut rng = Rng::new(4);
        for _ in 0..200 {
            let lo = rng.integer(120);
            let hi = rng.integer(70).abs() + &lo;
            let (below, above) = Ball::spanning(130, &lo, &hi, -100).rational_ends();
            assert!(below << 100u32 <= lo && hi <= above << 100u32);
        }
    }
}
