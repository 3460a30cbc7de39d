//! Four doubles that move together, such as one for each child of a box, or the coordinates and the weight of a point.

use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

/// Laid out so that the compiler keeps it in one AVX register, or in two narrower ones.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(32))]
pub(crate) struct Lanes(pub(crate) [f64; 4]);

impl Lanes {
    pub(crate) const ZERO: Self = Self::splat(0.0);

    #[inline(always)]
    pub(crate) const fn splat(x: f64) -> Self {
        Self([x; 4])
    }

    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        let (a, b) = (self.0, other.0);
        Self([f(a[0], b[0]), f(a[1], b[1]), f(a[2], b[2]), f(a[3], b[3])])
    }

    #[inline(always)]
    pub(crate) fn abs(self) -> Self {
        self.zip(self, |a, _| a.abs())
    }

    /// The larger in each lane; `other` where either is NaN.
    #[inline(always)]
    pub(crate) fn max(self, other: Self) -> Self {
        self.zip(other, |a, b| if a > b { a } else { b })
    }

    /// The smaller in each lane; `other` where either is NaN.
    #[inline(always)]
    pub(crate) fn min(self, other: Self) -> Self {
        self.zip(other, |a, b| if a < b { a } else { b })
    }

    /// `then` in the lanes where this is positive, and `otherwise` in the rest.
    #[inline(always)]
    pub(crate) fn select_positive(self, then: Self, otherwise: Self) -> Self {
        let pick = |i: usize| if self.0[i] > 0.0 { then.0[i] } else { otherwise.0[i] };
        Self([pick(0), pick(1), pick(2), pick(3)])
    }

    /// One bit for each lane that is positive.
    #[inline(always)]
    pub(crate) fn positive(self) -> u8 {
        let bit = |i: usize| u8::from(self.0[i] > 0.0) << i;
        bit(0) | bit(1) | bit(2) | bit(3)
    }

    #[inline(always)]
    pub(crate) fn lane(&self, index: usize) -> f64 {
        self.0[index & 3]
    }
}

macro_rules! lanewise {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, $operator::$method)
            }
        }

        impl $operator<f64> for Lanes {
            type Output = Self;
            #[inline(always)]
            fn $method(self, other: f64) -> Self {
                self.$method(Self::splat(other))
            }
        }
    )*};
}
lanewise!(Add add, Sub sub, Mul mul, Div div);

impl AddAssign for Lanes {
    #[inline(always)]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Neg for Lanes {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.zip(self, |a, _| -a)
    }
}
