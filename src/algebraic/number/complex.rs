//! Complex algebraic numbers, as pairs of real ones.

use std::ops::{Add, Mul, Neg, Sub};

use super::Number;
use crate::{Context, Result};

/// An exact complex algebraic number under `+ - * /`.
#[derive(Clone, Debug)]
pub struct ComplexNumber {
    re: Number,
    im: Number,
}

impl ComplexNumber {
    /// The number `re + i im`.
    pub fn new(re: Number, im: Number) -> Self {
        Self { re, im }
    }

    /// The real part.
    pub fn re(&self) -> &Number {
        &self.re
    }

    /// The imaginary part.
    pub fn im(&self) -> &Number {
        &self.im
    }

    /// The complex conjugate.
    pub fn conjugate(&self) -> Self {
        Self::new(self.re.clone(), -&self.im)
    }

    /// The square of the absolute value.
    pub fn norm(&self) -> Number {
        &self.re * &self.re + &self.im * &self.im
    }

    /// The quotient. A divisor that is exactly zero is an error.
    pub fn divide(&self, divisor: &Self, ctx: &Context) -> Result<Self> {
        let (top, norm, budget) = (self * divisor.conjugate(), divisor.norm(), &ctx.budget());
        Ok(Self::new(top.re.over(&norm, budget)?, top.im.over(&norm, budget)?))
    }

    /// Whether the two are exactly equal.
    pub fn equals(&self, other: &Self, ctx: &Context) -> Result<bool> {
        let budget = &ctx.budget();
        Ok(self.re.order(&other.re, budget)?.is_eq() && self.im.order(&other.im, budget)?.is_eq())
    }
}

impl From<Number> for ComplexNumber {
    fn from(re: Number) -> Self {
        Self::new(re, Number::from_rational(0))
    }
}

impl Neg for &ComplexNumber {
    type Output = ComplexNumber;

    fn neg(self) -> ComplexNumber {
        ComplexNumber::new(-&self.re, -&self.im)
    }
}

impl Add for &ComplexNumber {
    type Output = ComplexNumber;

    fn add(self, other: Self) -> ComplexNumber {
        ComplexNumber::new(&self.re + &other.re, &self.im + &other.im)
    }
}

impl Sub for &ComplexNumber {
    type Output = ComplexNumber;

    fn sub(self, other: Self) -> ComplexNumber {
        ComplexNumber::new(&self.re - &other.re, &self.im - &other.im)
    }
}

impl Mul for &ComplexNumber {
    type Output = ComplexNumber;

    fn mul(self, other: Self) -> ComplexNumber {
        ComplexNumber::new(&self.re * &other.re - &self.im * &other.im, &self.re * &other.im + &self.im * &other.re)
    }
}

crate::macros::owned_operands!(ComplexNumber);
