//! Double-doubles with an exponent of their own, since the powers of a number soon leave the range of doubles.

use rug::Integer;

use super::Dyadic;
use crate::arith::float::bits;
use crate::arith::{DoubleDouble, two_product, two_sum};

/// `hi + lo` times 2^`exponent`. Unless it is zero, |hi| is between 1/2 and 1, and |lo| is at most u |hi|, where u is
/// the unit roundoff.
#[derive(Clone, Copy)]
pub(super) struct Wide {
    pub(super) hi: f64,
    pub(super) lo: f64,
    pub(super) exponent: i64,
}

impl Wide {
    pub(super) const ONE: Self = Self { hi: 1.0, lo: 0.0, exponent: 0 };

    /// With a relative error of at most 2 u^2. The exponent is the number of bits in `n`.
    #[inline]
    pub(super) fn from_integer(n: &Integer) -> Self {
        let DoubleDouble { hi, lo, .. } = DoubleDouble::from_scaled_integer(n, -bits(n));
        Self { hi, lo, exponent: bits(n) }
    }

    /// With the same error.
    #[inline]
    pub(super) fn from_dyadic(x: &Dyadic) -> Self {
        let mantissa = Self::from_integer(x.mantissa());
        Self { exponent: mantissa.exponent + x.exponent(), ..mantissa }
    }

    /// The product, with a relative error of at most 8 u^2: one each for the two cross products and for the product of
    /// the low parts, which is left out, and two and three for the sums.
    #[inline]
    pub(super) fn times(self, other: Self) -> Self {
        let (product, lost) = two_product(self.hi, other.hi);
        let (hi, lo) = two_sum(product, lost + (self.hi * other.lo + self.lo * other.hi));
        let exponent = self.exponent + other.exponent;
        if hi.abs() < 0.5 {
            Self { hi: 2.0 * hi, lo: 2.0 * lo, exponent: exponent - 1 }
        } else {
            Self { hi, lo, exponent }
        }
    }

    /// A power. With the error of the conversion, its relative error is at most 10 u^2 times `power`.
    #[inline]
    pub(super) fn raised(self, power: usize) -> Self {
        let Some(top_bit) = power.checked_ilog2() else { return Self::ONE };
        let mut result = self;
        for bit in (0..top_bit).rev() {
            result = result.times(result);
            if power >> bit & 1 == 1 {
                result = result.times(self);
            }
        }
        result
    }
}
