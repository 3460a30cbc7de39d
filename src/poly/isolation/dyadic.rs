//! Integers times powers of two: the points at which polynomials are evaluated.

use std::cmp::Ordering;

use rug::{Assign, Integer, Rational};

use crate::arith::Interval;
use crate::arith::float::{bits, dyadic, scaled_integer};

/// `mantissa` times 2^`exponent`. The mantissa is odd, or both are zero, so equal numbers have equal fields.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Dyadic {
    mantissa: Integer,
    exponent: i64,
}

impl Dyadic {
    pub(crate) fn new(mantissa: Integer, exponent: i64) -> Self {
        let mut number = Self { mantissa, exponent };
        number.normalize();
        number
    }

    /// Becomes `base + offset` times 2^unit, in the memory that it has.
    pub(super) fn set_sum(&mut self, base: &Integer, offset: i64, unit: i64) {
        self.mantissa.assign(base + offset);
        self.exponent = unit;
        self.normalize();
    }

    /// Becomes `other`, in the memory that it has.
    pub(super) fn copy(&mut self, other: &Self) {
        self.mantissa.assign(&other.mantissa);
        self.exponent = other.exponent;
    }

    fn normalize(&mut self) {
        match self.mantissa.find_one(0) {
            None => self.exponent = 0,
            Some(0) => {}
            Some(zeros) => {
                self.mantissa >>= zeros;
                self.exponent += i64::from(zeros);
            }
        }
    }

    pub(super) fn mantissa(&self) -> &Integer {
        &self.mantissa
    }

    pub(super) fn exponent(&self) -> i64 {
        self.exponent
    }

    pub(super) fn is_zero(&self) -> bool {
        self.mantissa.is_zero()
    }

    /// The `e` with 2^(e-1) <= |x| < 2^e; hugely negative for zero.
    pub(super) fn top(&self) -> i64 {
        if self.is_zero() { i64::MIN / 4 } else { bits(&self.mantissa) + self.exponent }
    }

    /// The number in units of 2^unit, rounded down.
    pub(super) fn floor(&self, unit: i64) -> Integer {
        Integer::from(&self.mantissa << (self.exponent - unit) as isize)
    }

    /// The same, rounded up.
    pub(super) fn ceil(&self, unit: i64) -> Integer {
        self.floor(unit) + u8::from(!self.is_zero() && self.exponent < unit)
    }

    /// Both numbers as integers times a common power of two, and its exponent.
    pub(crate) fn aligned(&self, other: &Self) -> (Integer, Integer, i64) {
        let unit = [self, other].iter().filter(|x| !x.is_zero()).map(|x| x.exponent).min().unwrap_or(0);
        (self.floor(unit), other.floor(unit), unit)
    }

    /// The least `e` such that the distance to a number that is no smaller is at most 2^e; hugely negative for zero.
    pub(crate) fn log_distance(&self, above: &Self) -> i64 {
        let (lo, hi, unit) = self.aligned(above);
        if lo == hi { i64::MIN / 4 } else { bits(&(hi - lo - 1u8)) + unit }
    }

    pub(super) fn negated(&self) -> Self {
        Self { mantissa: Integer::from(-&self.mantissa), exponent: self.exponent }
    }

    /// Multiplies, keeping `precision` bits, so the relative error is below 2^(1-precision). True if nothing was lost.
    pub(super) fn multiply(&mut self, other: &Self, precision: i64) -> bool {
        self.mantissa *= &other.mantissa;
        self.cut(self.exponent + other.exponent, precision)
    }

    fn cut(&mut self, exponent: i64, precision: i64) -> bool {
        let excess = (bits(&self.mantissa) - precision).max(0);
        self.mantissa >>= excess as usize;
        self.exponent = exponent + excess;
        self.normalize();
        excess == 0
    }

    /// A power, with the relative error of `power` calls of [`multiply`](Self::multiply), and whether it is exact.
    pub(super) fn raised(&self, power: usize, precision: i64) -> (Self, bool) {
        let Some(top_bit) = power.checked_ilog2() else { return (Self::new(1.into(), 0), true) };
        let (mut result, mut is_exact) = (self.clone(), true);
        for bit in (0..top_bit).rev() {
            result.mantissa.square_mut();
            is_exact &= result.cut(2 * result.exponent, precision);
            if power >> bit & 1 == 1 {
                is_exact &= result.multiply(self, precision);
            }
        }
        (result, is_exact)
    }

    pub(crate) fn to_rational(&self) -> Rational {
        dyadic(&self.mantissa, self.exponent)
    }

    pub(super) fn enclosure(&self) -> Interval {
        if bits(&self.mantissa) <= 53 && self.exponent.abs() < 900 {
            return Interval::point(scaled_integer(&self.mantissa, self.exponent));
        }
        Interval::from_rational(&self.to_rational())
    }

    pub(crate) fn compare_rational(&self, q: &Rational) -> Ordering {
        Self::new(Integer::from(&self.mantissa * q.denom()), self.exponent).cmp(&Self::new(q.numer().clone(), 0))
    }
}

impl Ord for Dyadic {
    fn cmp(&self, other: &Self) -> Ordering {
        // Most pairs differ in sign, in size or in their leading bits, which takes no memory to see.
        let key = |x: &Self| {
            let sign = x.mantissa.cmp0() as i64;
            let leading = match *x.mantissa.as_limbs() {
                [] => 0,
                [top] => top << top.leading_zeros(),
                [.., next, top] => ((u128::from(top) << 64 | u128::from(next)) << top.leading_zeros() >> 64) as u64,
            };
            (sign, sign * x.top(), i128::from(sign) * i128::from(leading))
        };
        key(self).cmp(&key(other)).then_with(|| {
            let (a, b, _) = self.aligned(other);
            a.cmp(&b)
        })
    }
}

impl PartialOrd for Dyadic {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
