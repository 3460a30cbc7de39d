//! A function of one variable between -1 and 1, as a polynomial and a bound on the distance from it.

use std::ops::{Add, Mul, Neg, Sub};

use super::{DEGREE, Range, sum_of};
use crate::arith::Interval;
use crate::arith::rounding::{product_error, safe, sum_error};
use crate::arith::simd::vectorized;

/// The number of coefficients. A few more than a series has, so that a curve put into one loses little.
const LENGTH: usize = 12;

/// The extreme points of the Chebyshev polynomial of degree 8, at which curves are interpolated.
pub(crate) const NODES: [f64; 9] = {
    let [a, b, c] = [0.9238795325112867, std::f64::consts::FRAC_1_SQRT_2, 0.3826834323650898];
    [-1.0, -a, -b, -c, 0.0, c, b, a, 1.0]
};

/// Each power in Chebyshev's basis. The coefficients are exact and positive, and those of one power sum to 1.
const CHEBYSHEV: [[f64; LENGTH]; LENGTH] = {
    let (mut table, mut entry) = ([[0.0; LENGTH]; LENGTH], 0);
    table[0][0] = 1.0;
    while entry < (LENGTH - 1) * LENGTH {
        let (power, k) = (entry / LENGTH, entry % LENGTH);
        // t T(k) = (T(k - 1) + T(k + 1)) / 2, and T(-1) = T(1).
        if k <= power {
            table[power + 1][k.abs_diff(1)] += 0.5 * table[power][k];
            table[power + 1][k + 1] += 0.5 * table[power][k];
        }
        entry += 1;
    }
    table
};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Track {
    /// Lowest power first.
    pub(crate) terms: [f64; LENGTH],
    pub(crate) error: f64,
}

impl Track {
    pub(crate) fn line(middle: f64, slope: f64) -> Self {
        let mut line = Self::default();
        line.terms[..2].copy_from_slice(&[middle, slope]);
        line
    }

    /// The line that has these values at -1 and at 1.
    pub(crate) fn between(from: f64, to: f64) -> Self {
        Self { error: sum_error(0.0, 1, from.abs() + to.abs()), ..Self::line(0.5 * (from + to), 0.5 * (to - from)) }
    }

    /// The cosine and the sine of t times an angle of at most 1.
    pub(crate) fn cosine_and_sine(angle: f64) -> [Self; 2] {
        let (mut waves, mut term) = ([Self::default(); 2], 1.0);
        for k in 0..LENGTH {
            waves[k % 2].terms[k] = if k % 4 < 2 { term } else { -term };
            term *= angle / (k + 1) as f64;
        }
        waves.map(|wave| Self { error: sum_error(term, 2 * LENGTH, angle + angle * angle), ..wave })
    }

    /// A polynomial that has about these values at the [`NODES`].
    pub(crate) fn through(mut values: [f64; NODES.len()]) -> Self {
        for order in 1..NODES.len() {
            for k in (order..NODES.len()).rev() {
                values[k] = (values[k] - values[k - 1]) / (NODES[k] - NODES[k - order]);
            }
        }
        for first in (0..NODES.len() - 1).rev() {
            for k in first..NODES.len() - 1 {
                values[k] -= NODES[first] * values[k + 1];
            }
        }
        let mut track = Self::default();
        track.terms[..NODES.len()].copy_from_slice(&values);
        track
    }

    /// The polynomial's value, rounded.
    #[inline]
    pub(crate) fn at(&self, t: f64) -> f64 {
        self.terms.iter().rev().fold(0.0, |sum, c| sum * t + c)
    }

    /// The polynomial's value and slope, rounded.
    #[inline]
    pub(crate) fn with_slope(&self, t: f64) -> (f64, f64) {
        self.terms.iter().rev().fold((0.0, 0.0), |(value, slope), c| (value * t + c, slope * t + value))
    }

    /// How far [`at`](Self::at) may be from the function.
    pub(crate) fn value_error(&self) -> f64 {
        sum_error(self.error, 2 * LENGTH, self.norm())
    }

    #[inline(always)]
    pub(crate) fn norm(&self) -> f64 {
        sum_of(&self.terms, |_, c| c.abs())
    }

    /// The sum of some tracks times numbers.
    #[inline(always)]
    pub(crate) fn combination<const N: usize>(parts: [Self; N], factors: [f64; N]) -> Self {
        let (mut sum, mut size) = (Self::default(), 0.0);
        for (part, factor) in parts.iter().zip(factors) {
            for (sum, c) in sum.terms.iter_mut().zip(&part.terms) {
                *sum += c * factor;
            }
            (sum.error, size) = (sum.error + part.error * factor.abs(), size + part.norm() * factor.abs());
        }
        Self { error: sum_error(sum.error, N, size), ..sum }
    }

    /// The quotient by a number.
    pub(crate) fn over(&self, divisor: f64) -> Self {
        let quotient = Self { terms: self.terms.map(|c| c / divisor), error: 0.0 };
        Self { error: sum_error(self.error / divisor.abs(), 1, quotient.norm()), ..quotient }
    }

    /// The derivative of the polynomial, which says nothing about that of the function.
    pub(crate) fn derivative(&self) -> Self {
        let mut slope = Self::default();
        for k in 1..LENGTH {
            slope.terms[k - 1] = k as f64 * self.terms[k];
        }
        Self { error: sum_error(0.0, 1, slope.norm()), ..slope }
    }

    /// Encloses the function's values. It sums the coefficients in Chebyshev's basis, because the residual of an
    /// interpolation has coefficients in the power basis that are a thousand times its values.
    pub(crate) fn range(&self) -> Interval {
        let mut sum = [0.0; LENGTH];
        for_each!(K in [11 10 9 8 7 6 5 4 3 2 1 0] {
            for k in (K % 2..K + 1).step_by(2) {
                sum[k] += CHEBYSHEV[K][k] * self.terms[K];
            }
        });
        let spread = sum_of(&sum, |k, c| if k == 0 { 0.0 } else { c.abs() });
        Interval::around(sum[0], spread + sum_error(self.error, 3 * LENGTH, self.norm()))
    }

    /// Like [`range`](Self::range), but close to the true one even at the ends of a long, bent track.
    pub(crate) fn close_range(&self) -> Interval {
        self.range_by_halving(6)
    }

    fn range_by_halving(&self, depth: u32) -> Interval {
        let (whole, error) = (self.range(), self.value_error());
        if depth == 0 || whole.width() <= 64.0 * error {
            whole
        } else if self.derivative().range().sign().is_some() {
            Interval::around(self.at(-1.0), error).hull(Interval::around(self.at(1.0), error))
        } else {
            let [lower, upper] = [[-1.0, 0.0], [0.0, 1.0]].map(|half| self.part(half).range_by_halving(depth - 1));
            lower.hull(upper)
        }
    }

    /// The function on a part of its range, stretched to run from -1 to 1 again. The part may be reversed.
    pub(crate) fn part(&self, [from, to]: Range) -> Self {
        if [from, to] == super::WHOLE {
            return *self;
        }
        let mut terms = self.terms;
        let (middle, half, mut power) = (0.5 * (from + to), 0.5 * (to - from), 1.0);
        for_each!(FIRST in [1 2 3 4 5 6 7 8 9 10 11] {
            for k in (FIRST..LENGTH).rev() {
                terms[k - 1] += middle * terms[k];
            }
        });
        for c in &mut terms[1..] {
            power *= half;
            *c *= power;
        }
        // Each power has two roundings from the shift, two from the scaling, and one from the ends.
        Self { terms, error: sum_error(self.error, 5 * LENGTH, self.norm()) }
    }

    /// The polynomial at another function, with the error that it has between -1 and 1. Where `inner` leaves that
    /// range, the result is only the polynomial's continuation.
    pub(crate) fn after(&self, inner: &Self) -> Self {
        let value = self.terms.iter().rev().fold(Self::default(), |sum, &c| sum * *inner + c);
        Self { error: safe(value.error + self.error), ..value }
    }
}

/// A sum of products of tracks, with all its powers.
pub(super) struct Product([f64; 2 * LENGTH]);

impl Product {
    pub(super) const ZERO: Self = Self([0.0; 2 * LENGTH]);

    /// Adds a polynomial times that of a track. Every store is at a multiple of four, where the next load finds it.
    #[inline(always)]
    pub(super) fn add<const N: usize>(&mut self, factor: &[f64; N], track: &Track) {
        let mut padded = [0.0; LENGTH + 8];
        padded[4..LENGTH + 4].copy_from_slice(&track.terms);
        for_each!(K in [0 1 2 3 4 5 6 7 8 9 10 11] {
            if let Some(c) = factor.get(K) {
                let (first, count) = (K - K % 4, (LENGTH + K % 4).next_multiple_of(4));
                for k in 0..count {
                    self.0[first + k] += c * padded[4 - K % 4 + k];
                }
            }
        });
    }

    /// The powers that do not fit go into the error.
    #[inline(always)]
    pub(super) fn cut(&self, error: f64) -> Track {
        let dropped = sum_of(&self.0, |k, c| if k < LENGTH { 0.0 } else { c.abs() });
        Track { terms: std::array::from_fn(|k| self.0[k]), error: safe(error + dropped) }
    }
}

impl Neg for Track {
    type Output = Self;
    fn neg(self) -> Self {
        Self { terms: self.terms.map(|c| -c), ..self }
    }
}

impl Add for Track {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        let sum = Self { terms: std::array::from_fn(|k| self.terms[k] + other.terms[k]), error: 0.0 };
        Self { error: sum_error(self.error + other.error, 1, sum.norm()), ..sum }
    }
}

impl Sub for Track {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Add<f64> for Track {
    type Output = Self;
    #[inline]
    fn add(mut self, constant: f64) -> Self {
        self.terms[0] += constant;
        Self { error: sum_error(self.error, 1, self.terms[0].abs()), ..self }
    }
}

impl Mul<f64> for Track {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f64) -> Self {
        let error = product_error((self.norm(), self.error), (factor.abs(), 0.0), 1);
        Self { terms: self.terms.map(|c| c * factor), error }
    }
}

impl Mul for Track {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        vectorized(
            #[inline(always)]
            || {
                let mut product = Product::ZERO;
                product.add(&self.terms, &other);
                product.cut(product_error((self.norm(), self.error), (other.norm(), other.error), LENGTH))
            },
        )
    }
}

/// The powers of a curve w = c(t), which all the series that are followed along it share.
pub(crate) struct Powers {
    pub(super) each: [Track; DEGREE + 1],
    /// At least 1 and at least every |c(t)|.
    pub(crate) reach: f64,
}

impl Powers {
    pub(crate) fn new(curve: &Track) -> Self {
        let mut each = [*curve; DEGREE + 1];
        each[0] = Track::line(1.0, 0.0);
        for k in 2..=DEGREE {
            each[k] = each[k / 2] * each[k - k / 2];
        }
        Self { each, reach: curve.range().magnitude().max(1.0) }
    }

    pub(crate) fn constant(w: f64) -> Self {
        let mut each = [Track::line(1.0, 0.0); DEGREE + 1];
        for k in 1..=DEGREE {
            each[k].terms[0] = each[k - 1].terms[0] * w;
            each[k].error = sum_error(0.0, k - 1, each[k].terms[0].abs());
        }
        Self { each, reach: w.abs().max(1.0) }
    }

    pub(crate) fn curve(&self) -> &Track {
        &self.each[1]
    }
}
