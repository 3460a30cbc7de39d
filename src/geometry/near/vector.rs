//! Vectors in space, in doubles.

use std::ops::{Add, Mul, Neg, Sub};

use crate::arith::rounding::{SLACK, amplified_underflow};

/// A point or a direction. Each operator rounds each coordinate once.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Vector(pub(crate) [f64; 3]);

impl Vector {
    pub(crate) const ZERO: Self = Self([0.0; 3]);

    /// The point with the homogeneous coordinates (xw, yw, zw, w).
    #[inline]
    pub(crate) fn from_homogeneous([x, y, z, w]: [f64; 4]) -> Self {
        Self([x / w, y / w, z / w])
    }

    /// The inner product, with three roundings.
    #[inline]
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.0[0] * other.0[0] + self.0[1] * other.0[1] + self.0[2] * other.0[2]
    }

    #[inline]
    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// An upper bound on the length of the longest vector, also if each coordinate was rounded a few times. It is not a
    /// number if some coordinate is not.
    #[inline]
    pub(crate) fn longest(vectors: impl IntoIterator<Item = Self>) -> f64 {
        let square = vectors.into_iter().map(|vector| vector.dot(vector)).fold(0.0, greater);
        square.sqrt() * SLACK + amplified_underflow(500)
    }

    /// The vector of about unit length in this direction, or zero if there is none.
    #[inline]
    pub(crate) fn direction(self) -> Self {
        let factor = 1.0 / self.length();
        if factor.is_finite() { self * factor } else { Self::ZERO }
    }
}

/// The greater of two numbers. Unlike `f64::max`, it keeps a NaN, which then fails every test.
#[inline]
pub(crate) fn greater(a: f64, b: f64) -> f64 {
    if b > a || b.is_nan() { b } else { a }
}

/// The lesser of two numbers, or NaN if either is.
#[inline]
pub(crate) fn lesser(a: f64, b: f64) -> f64 {
    if b < a || b.is_nan() { b } else { a }
}

impl Add for Vector {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self([self.0[0] + other.0[0], self.0[1] + other.0[1], self.0[2] + other.0[2]])
    }
}

impl Sub for Vector {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Neg for Vector {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self([-self.0[0], -self.0[1], -self.0[2]])
    }
}

impl Mul<f64> for Vector {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor, self.0[2] * factor])
    }
}
