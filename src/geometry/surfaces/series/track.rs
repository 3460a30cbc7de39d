//! A function of one variable between -1 and 1, as a polynomial and a bound on the distance from it.

use std::ops::{Add, Mul, Neg, Sub};

use super::{DEGREE, Range};
use crate::arith::Interval;
use crate::arith::rounding::{product_error, safe, sum_error};

/// The number of coefficients. A few more than a series has, so that a curve put into one loses little.
const LENGTH: usize = 12;

/// The extreme points of the Chebyshev polynomial of degree 8, at which curves are interpolated.
pub(crate) const NODES: [f64; 9] = {
    let [a, b, c] = [0.9238795325112867, std::f64::consts::FRAC_1_SQRT_2, 0.3826834323650898];
    [-1.0, -a, -b, -c, 0.0, c, b, a, 1.0]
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

    #[inline]
    pub(crate) fn norm(&self) -> f64 {
        self.terms.iter().map(|c| c.abs()).sum()
    }

    /// The quotient by a number.
    pub(crate) fn over(&self, divisor: f64) -> Self {
        let quotient = Self { terms: self.terms.map(|c| c / divisor), error: 0.0 };
        Self { error: sum_error(self.error / divisor.abs(), 1, quotient.norm()), ..quotient }
    }

    /// The derivative of the polynomial, which says nothing about that of the function.
    pub(crate) fn derivative(&self) -> Self {
        let mut slope = Self::default();
        (1..LENGTH).for_each(|k| slope.terms[k - 1] = k as f64 * self.terms[k]);
        Self { error: sum_error(0.0, 1, slope.norm()), ..slope }
    }

    /// Encloses the function's values. It sums the coefficients in Chebyshev's basis, because the residual of an
    /// interpolation has coefficients in the power basis that are a thousand times its values.
    pub(crate) fn range(&self) -> Interval {
        let mut sum = [0.0; LENGTH + 1];
        for (done, &c) in self.terms.iter().rev().skip_while(|&&c| c == 0.0).enumerate() {
            // t T(k) = (T(k - 1) + T(k + 1)) / 2, and t T(0) = T(1).
            let mut below = sum[0];
            sum[0] = 0.5 * sum[1] + c;
            for k in 1..=done {
                let own = sum[k];
                sum[k] = below + 0.5 * sum[k + 1];
                below = 0.5 * own;
            }
        }
        let spread: f64 = sum[1..].iter().map(|c| c.abs()).sum();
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
        let used = LENGTH - terms.iter().rev().take_while(|&&c| c == 0.0).count();
        substitute(&mut terms[..used], 0.5 * (from + to), 0.5 * (to - from));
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

/// Puts `middle + half t` for t in a polynomial.
#[inline]
pub(super) fn substitute(terms: &mut [f64], middle: f64, half: f64) {
    if middle != 0.0 {
        for first in 1..terms.len() {
            for k in (first..terms.len()).rev() {
                terms[k - 1] += middle * terms[k];
            }
        }
    }
    let mut power = 1.0;
    for c in terms.iter_mut().skip(1) {
        power *= half;
        *c *= power;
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
    /// Zero coefficients of the left factor cost nothing. The powers that do not fit go into the error.
    fn mul(self, other: Self) -> Self {
        let mut full = [0.0; 2 * LENGTH];
        for (k, &c) in self.terms.iter().enumerate().filter(|(_, c)| **c != 0.0) {
            full[k..k + LENGTH].iter_mut().zip(&other.terms).for_each(|(sum, d)| *sum += c * d);
        }
        let dropped: f64 = full[LENGTH..].iter().map(|c| c.abs()).sum();
        let error = product_error((self.norm(), self.error), (other.norm(), other.error), LENGTH);
        Self { terms: std::array::from_fn(|k| full[k]), error: safe(error + dropped) }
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
        let mut each = [Track::line(1.0, 0.0); DEGREE + 1];
        (1..=DEGREE).for_each(|k| each[k] = *curve * each[k - 1]);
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
