//! Multiprecision balls: a midpoint and a radius that together enclose a real number.

use std::cmp::Ordering;
use std::ops::{AddAssign, MulAssign, Neg, SubAssign};

use rug::float::Round;
use rug::ops::{AddAssignRound, AssignRound, MulAssignRound, SubAssignRound};
use rug::{Float, Integer, Rational};

use super::{Interval, Magnitude};

/// A real number known to lie within `radius` of `mid`.
///
/// The result of an operation encloses the exact result for all numbers in the operands. It has the precision of
/// the left operand, and stays exact while nothing is rounded.
#[derive(Clone, Debug)]
pub(crate) struct Ball {
    pub(crate) mid: Float,
    pub(crate) radius: Magnitude,
}

impl Ball {
    /// Encloses an integer, a rational, a float or a finite double.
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
        ball.mid <<= exponent as isize - 1;
        ball.radius = ball.radius * Magnitude::power_of_two(exponent - 1);
        ball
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

    /// Adds one unit in the last place if the midpoint was rounded. A midpoint that underflowed to zero is
    /// within MPFR's smallest number of the truth.
    fn note_rounding(&mut self, direction: Ordering) {
        if direction.is_ne() {
            let last_place = |exponent| i64::from(exponent) - i64::from(self.precision());
            let exponent = self.mid.get_exp().map_or(rug::float::exp_min().into(), last_place);
            self.radius = self.radius + Magnitude::power_of_two(exponent);
        }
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

    /// Floats below and above every number in the ball.
    pub(crate) fn ends(&self) -> (Float, Float) {
        let (radius, precision) = (self.radius.to_float(), self.precision());
        let lo = Float::with_val_round(precision, &self.mid - &radius, Round::Down).0;
        (lo, Float::with_val_round(precision, &self.mid + &radius, Round::Up).0)
    }

    pub(crate) fn rational_ends(&self) -> (Rational, Rational) {
        let (lo, hi) = self.ends();
        let exact = |x: Float| x.to_rational().expect("balls are finite");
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
}
