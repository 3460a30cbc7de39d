//! Upper bounds with the speed of doubles and an exponent that does not overflow.

use std::ops::{Add, Mul};

use rug::Float;
use rug::float::Round;

use super::float::{exponent, scale};

/// A non-negative number `mantissa` times 2^`exponent`, with the mantissa in [1/2, 1) or zero. Operations round up.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(crate) struct Magnitude {
    // The exponent comes first, so that the derived order is the order of the numbers.
    exponent: i64,
    mantissa: f64,
}

impl Magnitude {
    pub(crate) const ZERO: Self = Self { exponent: i64::MIN / 4, mantissa: 0.0 };

    /// `x` times 2^shift, for `x` zero or positive and normal.
    fn new(x: f64, shift: i64) -> Self {
        if x == 0.0 { Self::ZERO } else { Self { exponent: shift + exponent(x), mantissa: scale(x, -exponent(x)) } }
    }

    pub(crate) fn power_of_two(exponent: i64) -> Self {
        Self { exponent: exponent + 1, mantissa: 0.5 }
    }

    /// An upper bound on |x|, for a finite `x`.
    pub(crate) fn above(x: &Float) -> Self {
        let (mantissa, shift) = x.to_f64_exp_round(Round::AwayZero);
        Self::new(mantissa.abs(), shift.into())
    }

    /// A lower bound on |x|, for a finite `x`.
    pub(crate) fn below(x: &Float) -> Self {
        let (mantissa, shift) = x.to_f64_exp_round(Round::Zero);
        Self::new(mantissa.abs(), shift.into())
    }

    pub(crate) fn is_zero(self) -> bool {
        self.mantissa == 0.0
    }

    /// The least `e` such that the value is below 2^e; hugely negative for zero.
    pub(crate) fn bits(self) -> i64 {
        self.exponent
    }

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
