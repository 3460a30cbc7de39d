//! Upper bounds with the speed of doubles and a far wider range.

use std::ops::{Add, Mul};

use rug::Float;

use super::float::{exponent, scale};

/// Far beyond MPFR's exponents, and small enough that sums of a few exponents cannot overflow.
const LARGEST_EXPONENT: i64 = 1 << 58;

/// A non-negative number `mantissa` times 2^`exponent`, with the mantissa in [1/2, 1) or zero. Operations round up.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Magnitude {
    // The exponent comes first, so that the derived order is the order of the numbers.
    exponent: i64,
    mantissa: f64,
}

impl Magnitude {
    pub(crate) const ZERO: Self = Self { exponent: i64::MIN / 4, mantissa: 0.0 };

    /// Stands for a finite number of which no bound is known. Only a product with zero leads away from it.
    pub(crate) const UNBOUNDED: Self = Self { exponent: 2 * LARGEST_EXPONENT, mantissa: 0.5 };

    /// An upper bound on `x` times 2^shift, for `x` zero or positive and normal.
    fn new(x: f64, shift: i64) -> Self {
        match shift + exponent(x) {
            _ if x == 0.0 => Self::ZERO,
            total if total >= LARGEST_EXPONENT => Self::UNBOUNDED,
            // Half the range keeps the product of the least magnitude with `UNBOUNDED` above the largest exponent.
            total => Self { exponent: total.max(-LARGEST_EXPONENT / 2), mantissa: scale(x, -exponent(x)) },
        }
    }

    pub(crate) fn power_of_two(exponent: i64) -> Self {
        Self { exponent: exponent + 1, mantissa: 0.5 }
    }

    /// An upper bound on |x|.
    pub(crate) fn above(x: &Float) -> Self {
        if !x.is_finite() {
            return Self::UNBOUNDED;
        }
        Self::leading_bits(x, true)
    }

    /// A lower bound on |x|.
    pub(crate) fn below(x: &Float) -> Self {
        Self::leading_bits(x, false)
    }

    /// |x| rounded to 53 bits, or zero if it is not finite. Reading the top limb is far quicker than MPFR's conversion.
    fn leading_bits(x: &Float, upwards: bool) -> Self {
        let (Some(significand), Some(shift)) = (x.get_significand(), x.get_exp()) else { return Self::ZERO };
        let (&top, rest) = significand.as_limbs().split_last().expect("a significand is not zero");
        let is_raised = upwards && (top & 0x7ff != 0 || rest.iter().any(|&limb| limb != 0));
        Self::new(((top >> 11) + u64::from(is_raised)) as f64, i64::from(shift) - 53)
    }

    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The least `e` such that the value is below 2^e; hugely negative for zero.
    pub(crate) fn bits(self) -> i64 {
        self.exponent
    }

    /// An upper bound, which is infinite beyond MPFR's range.
    pub(crate) fn to_float(self) -> Float {
        let shift = self.exponent.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        let mut x = Float::with_val(53, self.mantissa) << shift;
        if x.is_zero() && !self.is_zero() {
            x.next_up();
        }
        x
    }

    /// An upper bound on `self / (large - small)`, or `None` unless `large` clearly exceeds `small`.
    pub(crate) fn over_difference(self, large: Self, small: Self) -> Option<Self> {
        let gap = (large.mantissa - scale(small.mantissa, small.exponent - large.exponent)).next_down();
        if gap < 1e-15 || gap.is_nan() {
            return None;
        }
        Some(if self.is_zero() {
            self
        } else {
            Self::new((self.mantissa / gap).next_up(), self.exponent - large.exponent)
        })
    }
}

impl Add for Magnitude {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let (large, small) = if self >= other { (self, other) } else { (other, self) };
        if small.is_zero() {
            return large;
        }
        Self::new((large.mantissa + scale(small.mantissa, small.exponent - large.exponent)).next_up(), large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return Self::ZERO;
        }
        Self::new((self.mantissa * other.mantissa).next_up(), self.exponent + other.exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;

    #[test]
    fn every_operation_rounds_up() {
        let mut rng = Rng::new(1);
        let exact = |x: Magnitude| x.to_float().to_rational().unwrap();
        for _ in 0..1000 {
            let [x, y] = [0; 2].map(|_| Float::with_val(90, rng.integer(90).abs()) >> rng.below(70) as u32);
            let (a, b) = (Magnitude::above(&x), Magnitude::above(&y));
            assert!(exact(Magnitude::below(&x)) <= x && x <= exact(a));
            assert!(exact(a + b) >= exact(a) + exact(b) && exact(a * b) >= exact(a) * exact(b));
            if let Some(quotient) = a.over_difference(a, b) {
                assert!(exact(a) > exact(b) && exact(quotient) >= exact(a) / (exact(a) - exact(b)));
            }
        }
    }
}
