//! Numbers of about 106 bits with a bound on their error: the rung between doubles and multiprecision balls.
//!
//! The rounding error of a sum or a product of two doubles is itself a double, and a few more operations find it
//! (Dekker, "A floating-point technique for extending the available precision"). So the leading parts of the operands
//! are combined without loss. What remains is 2^-53 times as large, and is computed in plain doubles under the rules of
//! [`rounding`](super::rounding). After an overflow some part is not finite, and then no question gets an answer.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use rug::Integer;

use super::Interval;
use super::float::scale;
use super::rounding::{power_of_two, product_error, safe, sum_error};

/// The rounded sum and its exact error.
#[inline(always)]
pub(crate) fn two_sum(a: f64, b: f64) -> (f64, f64) {
    let sum = a + b;
    let from_b = sum - a;
    (sum, (a - (sum - from_b)) + (b - from_b))
}

/// The rounded product and its error, which is exact but for a few underflows.
#[inline(always)]
pub(crate) fn two_product(a: f64, b: f64) -> (f64, f64) {
    /// Two numbers of 26 bits whose sum is `x`, so that products of them are exact.
    #[inline(always)]
    fn halves(x: f64) -> (f64, f64) {
        let stretched = x * (power_of_two(27) + 1.0);
        let high = stretched - (stretched - x);
        (high, x - high)
    }
    let (product, (a_high, a_low), (b_high, b_low)) = (a * b, halves(a), halves(b));
    (product, ((a_high * b_high - product) + a_high * b_low + a_low * b_high) + a_low * b_low)
}

/// A real number known to lie within `error` of `hi + lo`, where `hi` is that sum rounded to nearest.
///
/// The result of an operation encloses the exact result for all numbers in the operands.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct DoubleDouble {
    pub(crate) hi: f64,
    pub(crate) lo: f64,
    pub(crate) error: f64,
}

impl DoubleDouble {
    /// The numbers within `error` of the exact sum of two doubles.
    #[inline(always)]
    pub(crate) fn new(a: f64, b: f64, error: f64) -> Self {
        let (hi, lo) = two_sum(a, b);
        Self { hi, lo, error }
    }

    /// Encloses `n` times 2^exponent.
    #[inline]
    pub(crate) fn from_scaled_integer(n: &Integer, exponent: i64) -> Self {
        let (top, next, third) = match *n.as_limbs() {
            [] => return Self::default(),
            [top] => (top, 0, 0),
            [next, top] => (top, next, 0),
            [.., third, next, top] => (top, next, third),
        };
        // The leading 106 bits are cut into two doubles, and the bits after them are less than one of their units.
        let spare = top.leading_zeros();
        let leading = (u128::from(top) << 64 | u128::from(next)) << spare | u128::from(third) << spare >> 64;
        let unit = exponent + 64 * n.as_limbs().len() as i64 - i64::from(spare) - 106;
        let (high, low) = ((leading >> 75) as i64, (leading >> 22) as i64 & ((1 << 53) - 1));
        let magnitude = Self::new(scale(high as f64, unit + 53), scale(low as f64, unit), safe(scale(1.0, unit)));
        if n.is_negative() { -magnitude } else { magnitude }
    }

    /// A bound on the distance from `hi` to every number here.
    #[inline(always)]
    pub(crate) fn radius(self) -> f64 {
        safe(self.lo.abs() + self.error)
    }

    #[inline(always)]
    fn is_exact_double(self) -> bool {
        self.lo == 0.0 && self.error == 0.0
    }

    /// The sign that every number here has, if it is not zero.
    #[inline]
    pub(crate) fn clear_sign(self) -> Option<Ordering> {
        (self.hi.abs() > self.radius()).then(|| self.hi.total_cmp(&0.0))
    }

    /// The nearest doubles to a number below and to a number above all those here.
    #[inline(always)]
    fn rounded_ends(self) -> (f64, f64) {
        // The reach also covers the rounding of its own sum with `lo`.
        let reach = sum_error(self.error, 2, self.lo.abs());
        (self.hi + (self.lo - reach), self.hi + (self.lo + reach))
    }

    /// The double to which every number here rounds, if there is one.
    #[inline]
    pub(crate) fn nearest(self) -> Option<f64> {
        let (below, above) = self.rounded_ends();
        (self.is_exact_double() || below == above && below.is_finite()).then_some(self.hi + 0.0)
    }

    #[inline]
    pub(crate) fn to_interval(self) -> Interval {
        let (below, above) = self.rounded_ends();
        if self.is_exact_double() {
            Interval::point(self.hi)
        } else if below == above && self.lo.abs() > self.error {
            let neighbour = if self.lo > 0.0 { self.hi.next_up() } else { self.hi.next_down() };
            Interval::point(self.hi).hull(Interval::point(neighbour))
        } else {
            Interval::outward(below, above)
        }
    }

    /// The quotient, or `None` unless the divisor is well clear of zero.
    #[inline]
    pub(crate) fn divided_by(self, divisor: Self) -> Option<Self> {
        let least = 0.5 * divisor.hi.abs();
        let is_clear = least > divisor.radius();
        if !is_clear {
            return None;
        }
        if self.is_exact_double() && self.hi == 0.0 || divisor.is_exact_double() && divisor.hi == 1.0 {
            return Some(self);
        }
        // The quotient is first + r / d, for the remainder r. And r / d - q = (r - q d) / d, for any q.
        let first = self.hi / divisor.hi;
        let remainder = self - divisor * Self::from(first);
        let second = remainder.hi / divisor.hi;
        let inherited = (remainder.radius() + second.abs() * divisor.radius()) / least;
        Some(Self::new(first, second, sum_error(inherited, 2, second.abs())))
    }
}

impl From<f64> for DoubleDouble {
    #[inline(always)]
    fn from(hi: f64) -> Self {
        Self { hi, lo: 0.0, error: 0.0 }
    }
}

impl Neg for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { hi: -self.hi, lo: -self.lo, error: self.error }
    }
}

impl Add for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (sum, lost) = two_sum(self.hi, other.hi);
        let size = lost.abs() + self.lo.abs() + other.lo.abs();
        Self::new(sum, lost + (self.lo + other.lo), sum_error(self.error + other.error, 2, size))
    }
}

impl Sub for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for DoubleDouble {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let (product, lost) = two_product(self.hi, other.hi);
        let (left, right, least) = (self.hi * other.lo, self.lo * other.hi, self.lo * other.lo);
        let size = (lost.abs() + least.abs()) + (left.abs() + right.abs());
        let inherited = product_error((self.hi.abs(), self.error), (other.hi.abs(), other.error), 0);
        Self::new(product, (lost + least) + (left + right), sum_error(inherited, 3, size))
    }
}

#[cfg(test)]
impl DoubleDouble {
    pub(crate) fn centre(self) -> rug::Rational {
        super::rounding::exact(self.hi) + super::rounding::exact(self.lo)
    }

    pub(crate) fn holds(self, truth: &rug::Rational) -> bool {
        (self.centre() - truth).abs() <= self.error
    }

    /// A number of either sign between 2^exponent and twice that, with all its bits in use and no error.
    pub(crate) fn random(rng: &mut super::Rng, exponent: i64) -> Self {
        let mut draw = |exponent| scale(f64::from_bits(1f64.to_bits() | rng.word() & !(0x7ff << 52)), exponent);
        Self::new(draw(exponent), draw(exponent - 54), 0.0)
    }
}

#[cfg(test)]
mod tests {
    use rug::float::Round;

    use super::*;
    use crate::arith::Rng;
    use crate::arith::float::{bits, dyadic, round_rational};
    use crate::arith::rounding::exact;

    #[test]
    fn operations_enclose_the_exact_result_at_the_ends_of_their_operands() {
        let mut rng = Rng::new(1);
        for round in 0..3000 {
            let exponent = [0, 0, 400, -510][round % 4];
            let mut draw = || {
                let mut x = DoubleDouble::random(&mut rng, exponent);
                x.error = if rng.below(2) == 0 { 0.0 } else { scale(x.hi.abs(), -3 - rng.below(110) as i64) };
                (x, x.centre() + exact(if rng.below(2) == 0 { x.error } else { -x.error }))
            };
            let ((a, p), (b, q)) = (draw(), draw());
            assert!((a + b).holds(&(p.clone() + &q)) && (a - b).holds(&(p.clone() - &q)));
            assert!((a * b).holds(&(p.clone() * &q)) && a.divided_by(b).unwrap().holds(&(p / q)));
        }
    }

    #[test]
    fn integers_of_every_length_are_enclosed_to_100_bits() {
        let mut rng = Rng::new(2);
        for size in 1..600 {
            let n = rng.integer(size);
            let converted = DoubleDouble::from_scaled_integer(&n, -bits(&n));
            assert!(converted.holds(&dyadic(&n, -bits(&n))) && converted.error < power_of_two(-100));
        }
    }

    #[test]
    fn a_number_near_a_tie_is_rounded_rightly_or_not_at_all() {
        let (mut rng, mut decided) = (Rng::new(3), 0);
        for _ in 0..3000 {
            let hi = DoubleDouble::random(&mut rng, 0).hi;
            let short_of_tie = power_of_two(-53) - power_of_two(-54 - rng.below(52) as i64);
            let x = DoubleDouble::new(hi, short_of_tie, power_of_two(-54 - rng.below(60) as i64));
            for end in [x.centre() - exact(x.error), x.centre() + exact(x.error)] {
                assert!(x.nearest().is_none_or(|nearest| nearest == round_rational(&end, Round::Nearest)));
                assert!(x.to_interval().lo <= end && end <= x.to_interval().hi);
            }
            decided += usize::from(x.nearest().is_some());
        }
        assert!((1000..2000).contains(&decided));
    }

    #[test]
    fn an_overflow_answers_no_question() {
        let huge = DoubleDouble::from(f64::MAX);
        for x in [huge + huge, huge * huge, huge * DoubleDouble::from(0.5)] {
            assert!(x.nearest().is_none() && x.clear_sign().is_none() && x.to_interval() == Interval::ENTIRE);
        }
    }
}
