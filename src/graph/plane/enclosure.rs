//! Numbers with a bound on their error, so that one algorithm runs in doubles first and then in balls.

use std::cmp::Ordering;

use rug::Integer;

use crate::arith::float::scaled_integer;
use crate::arith::rounding::{amplified_underflow, sum_error};
use crate::arith::{Ball, Interval};

/// Encloses a real number. The result of an operation encloses the exact result for all numbers in the operands.
pub(crate) trait Enclosure: Clone {
    /// A finite double, at the precision of this number.
    fn constant(&self, value: f64) -> Self;

    fn times(&self, other: &Self) -> Self;

    fn add_product(&mut self, a: &Self, b: &Self);

    /// Moves a fraction of the way to another number. The fraction and its complement must be doubles from 0 to 1.
    fn blend(&mut self, other: &Self, fraction: f64);

    /// The sign, if it is certain and not zero.
    fn clear_sign(&self) -> Option<Ordering>;
}

/// A double within `error` of a real number.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    pub(crate) value: f64,
    pub(crate) error: f64,
}

/// No error is smaller, so that a product of two errors is never subnormal, which would be slow.
const LEAST_ERROR: f64 = amplified_underflow(500);

impl Estimate {
    /// An integer times 2^exponent, which takes two roundings.
    pub(crate) fn from_integer(integer: &Integer, exponent: i64) -> Self {
        let value = scaled_integer(integer, exponent);
        Self { value, error: sum_error(LEAST_ERROR, 2, value.abs()) }
    }

    pub(crate) fn exact(value: f64) -> Self {
        Self { value, error: LEAST_ERROR }
    }

    /// An infinite end leaves a number whose sign is never clear.
    pub(crate) fn from_interval(interval: Interval) -> Self {
        Self { value: interval.midpoint(), error: interval.radius() + LEAST_ERROR }
    }

    /// What a product inherits from its factors.
    #[inline(always)]
    fn inherited(&self, other: &Self) -> f64 {
        self.error * (other.value.abs() + other.error) + self.value.abs() * other.error + LEAST_ERROR
    }
}

impl Enclosure for Estimate {
    #[inline(always)]
    fn constant(&self, value: f64) -> Self {
        Self::exact(value)
    }

    #[inline(always)]
    fn times(&self, other: &Self) -> Self {
        let value = self.value * other.value;
        Self { value, error: sum_error(self.inherited(other), 1, value.abs()) }
    }

    #[inline(always)]
    fn add_product(&mut self, a: &Self, b: &Self) {
        let product = a.value * b.value;
        self.value += product;
        // The product and the sum are each rounded once.
        self.error = sum_error(self.error + a.inherited(b), 1, product.abs() + self.value.abs());
    }

    #[inline(always)]
    fn blend(&mut self, other: &Self, fraction: f64) {
        let (own, others) = ((1.0 - fraction) * self.value, fraction * other.value);
        let inherited = (1.0 - fraction) * self.error + fraction * other.error;
        *self = Self { value: own + others, error: sum_error(inherited, 2, own.abs() + others.abs()) };
    }

    #[inline(always)]
    fn clear_sign(&self) -> Option<Ordering> {
        (self.value.abs() > self.error).then_some(if self.value < 0.0 { Ordering::Less } else { Ordering::Greater })
    }
}

impl Enclosure for Ball {
    fn constant(&self, value: f64) -> Self {
        Self::new(self.precision(), value)
    }

    fn times(&self, other: &Self) -> Self {
        let mut product = self.clone();
        product *= other;
        product
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += &a.times(b);
    }

    fn blend(&mut self, other: &Self, fraction: f64) {
        *self *= &self.constant(1.0 - fraction);
        *self += &self.constant(fraction).times(other);
    }

    fn clear_sign(&self) -> Option<Ordering> {
        self.sign().filter(|sign| sign.is_ne())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;
    use crate::arith::float::{dyadic, scale};
    use crate::arith::rounding::{exact, is_within};

    #[test]
    fn estimates_hold_both_ends_of_an_interval_and_a_long_integer() {
        let mut rng = Rng::new(2);
        for bits in 1..1000 {
            let ends = [(); 2].map(|()| scale(rng.word() as i64 as f64, -(rng.below(80) as i64)));
            let estimate = Estimate::from_interval(Interval::new(ends[0].min(ends[1]), ends[0].max(ends[1])));
            assert!(ends.iter().all(|&end| is_within(estimate.value, estimate.error, &exact(end))));

            // The larger shifts underflow.
            let (integer, shift) = (rng.integer(bits), -(rng.below(1500) as i64));
            let estimate = Estimate::from_integer(&integer, shift);
            assert!(is_within(estimate.value, estimate.error, &dyadic(&integer, shift)));
        }
    }

    #[test]
    fn estimates_hold_the_exact_result_of_each_operation() {
        let mut rng = Rng::new(1);
        for round in 0..3000 {
            let [(a, x), (b, y), (c, z)] = [(); 3].map(|()| {
                let size = if round % 5 == 0 { rng.below(900) as i64 - 700 } else { -63 };
                let value = scale(rng.word() as i64 as f64, size);
                let error = if round % 2 == 0 { 0.0 } else { scale(value.abs(), -(rng.below(60) as i64)) };
                (Estimate { value, error }, exact(value) + exact(error.copysign(value)))
            });
            let (product, mut sum, mut blend) = (a.times(&b), c, a);
            sum.add_product(&a, &b);
            blend.blend(&b, 0.375);
            assert!(is_within(product.value, product.error, &(x.clone() * &y)));
            assert!(is_within(sum.value, sum.error, &(x.clone() * &y + z)));
            assert!(is_within(blend.value, blend.error, &((x * 5 + y * 3) / 8)));
        }
    }
}
