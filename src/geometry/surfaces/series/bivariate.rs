//! A power series in two variables, cut off after a fixed total degree.
//!
//! The error bounds the sum of the absolute values of all the coefficients of what is missing, those beyond the degree
//! included. That sum is a norm under which products are bounded, so quotients, roots and inverse maps exist by
//! contraction. It bounds the error of every value on the unit square, and of every slope a little way inside it.

use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use super::product::{error_of_product, product_row};
use super::track::Product;
use super::{Powers, Range, Track, sum_of};
use crate::arith::Interval;
use crate::arith::rounding::{product_error, relative, safe, sum_error};
use crate::arith::simd::vectorized;

pub(crate) const DEGREE: usize = 8;
pub(super) const TERMS: usize = start(DEGREE + 1);

/// Where no variable exceeds this, the error of a slope is at most [`TAIL_SLOPE`] times the error of the series.
pub(crate) const INNER: f64 = 15.0 / 16.0;

/// The greatest value of k `INNER`^(k - 1), rounded up.
pub(crate) const TAIL_SLOPE: f64 = 6.1;

/// The place of the first term of a total degree. The terms of one degree follow by the power of the second variable.
pub(super) const fn start(degree: usize) -> usize {
    degree * (degree + 1) / 2
}

/// The coefficients, padded with zeros to a whole number of vectors.
pub(super) type Terms = [f64; TERMS.next_multiple_of(4)];

/// The two powers of each term.
const POWERS: [Terms; 2] = {
    let (mut powers, mut place, mut degree) = ([Series::ZERO.terms; 2], 0, 0);
    while place < TERMS {
        degree += (place == start(degree + 1)) as usize;
        (powers[0][place], powers[1][place]) = ((start(degree + 1) - 1 - place) as f64, (place - start(degree)) as f64);
        place += 1;
    }
    powers
};

/// One half for each term whose two powers are even, and zero for the others.
const HALF_IF_SQUARE: Terms = {
    let (mut halves, mut place) = (Series::ZERO.terms, 0);
    while place < TERMS {
        halves[place] = if (POWERS[0][place] as usize | POWERS[1][place] as usize) & 1 == 0 { 0.5 } else { 0.0 };
        place += 1;
    }
    halves
};

/// The sum of the absolute values of the terms of each degree.
pub(super) type Norms = [f64; DEGREE + 1];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Series {
    pub(super) terms: Terms,
    /// No term has a higher degree.
    pub(super) top: usize,
    pub(crate) error: f64,
}

impl Series {
    pub(crate) const ZERO: Self = Self { terms: [0.0; _], top: 0, error: 0.0 };

    pub(crate) fn linear(constant: f64, slopes: [f64; 2]) -> Self {
        let mut plane = Self { top: 1, ..Self::ZERO };
        plane.terms[..3].copy_from_slice(&[constant, slopes[0], slopes[1]]);
        plane
    }

    /// A function of the first variable alone.
    pub(crate) fn of_track(track: &Track) -> Self {
        let mut series = Self { error: track.error, ..Self::ZERO };
        track.terms.iter().enumerate().filter(|(_, c)| **c != 0.0).for_each(|(k, &c)| series.admit([k, 0], c));
        Self { error: safe(series.error), ..series }
    }

    /// The function of the first variable where the second is zero.
    pub(crate) fn to_track(self) -> Track {
        let mut track = Track { error: self.error, ..Track::default() };
        for k in 0..=self.top {
            track.terms[k] = self.get([k, 0]);
        }
        track
    }

    /// The coefficient of the given powers.
    #[inline]
    pub(crate) fn get(&self, [i, j]: [usize; 2]) -> f64 {
        self.terms[start(i + j) + j]
    }

    /// Sets a coefficient that was zero, or adds it to the error if its degree is too high.
    #[inline]
    pub(crate) fn admit(&mut self, [i, j]: [usize; 2], value: f64) {
        if i + j > DEGREE {
            self.error += value.abs();
        } else {
            self.terms[start(i + j) + j] = value;
            self.top = self.top.max(i + j);
        }
    }

    #[inline(always)]
    pub(super) fn row(&self, degree: usize) -> &[f64] {
        &self.terms[start(degree)..start(degree + 1)]
    }

    #[inline(always)]
    pub(crate) fn norm(&self) -> f64 {
        sum_of(&self.terms, |_, c| c.abs())
    }

    /// A bound on the norm of the function less its terms below a degree.
    #[inline(always)]
    pub(crate) fn norm_from(&self, degree: usize) -> f64 {
        safe(sum_of(&self.terms, |place, c| if place < start(degree) { 0.0 } else { c.abs() }) + self.error)
    }

    #[inline(always)]
    pub(super) fn norms(&self) -> Norms {
        let mut norms = [0.0; DEGREE + 1];
        for_each_degree!(D {
            norms[D] = self.row(D).iter().map(|c| c.abs()).sum();
        });
        norms
    }

    /// How much the terms from a degree on owe to each variable. From degree 1 on, it bounds the polynomial's slopes.
    #[inline(always)]
    pub(crate) fn variation(&self, from: usize) -> [f64; 2] {
        let owed = |var: usize| {
            sum_of(&self.terms, |place, c| if place < start(from) { 0.0 } else { POWERS[var][place] * c.abs() })
        };
        [safe(owed(0)), safe(owed(1))]
    }

    /// Encloses the values where no variable exceeds `reach`, which is at most 1.
    #[inline(always)]
    pub(crate) fn range(&self, reach: f64) -> Interval {
        let (mut weights, mut power) = (Self::ZERO.terms, 1.0);
        for_each!(D in [1 2 3 4 5 6 7 8] {
            power *= reach;
            weights[start(D)..start(D + 1)].fill(power);
        });
        // A square takes only one sign, so it counts only on that side of the constant.
        let side = |sign: f64| {
            sum_of(&self.terms, |place, c| {
                (c.abs() * (1.0 - HALF_IF_SQUARE[place]) + sign * c * HALF_IF_SQUARE[place]) * weights[place]
            })
        };
        let (below, above) = (side(-1.0) + self.error, side(1.0) + self.error);
        Interval::outward(self.terms[0] - safe(below), self.terms[0] + safe(above))
    }

    /// Encloses the polynomial's derivative of some order in the second variable, over the factorial of that order.
    /// The second variable may be as large as `reach`.
    pub(crate) fn rate_across(&self, order: usize, reach: f64) -> Interval {
        let (mut columns, mut spread, mut factor) = ([0.0; DEGREE + 1], 0.0, 1.0);
        // Each column lacks its first term, which has no power of the first variable.
        for_each_degree!(D {
            for (sum, c) in columns.iter_mut().zip(&self.row(D)[..D]) {
                *sum += c.abs();
            }
        });
        for j in order..=self.top {
            spread += factor * (columns[j] + if j == order { 0.0 } else { self.get([0, j]).abs() });
            factor *= reach * (j + 1) as f64 / (j + 1 - order) as f64;
        }
        // The rounding that the polynomial carries grows like its terms.
        let growth = (order..DEGREE).fold(1.0, |growth, j| growth * reach * (j + 1) as f64 / (j + 1 - order) as f64);
        Interval::around(self.get([0, order]), safe(spread + self.error * growth))
    }

    /// The polynomial's derivative of some order in the second variable, over the factorial of that order. The error
    /// must be that of a polynomial of at most [`DEGREE`], as rounding is.
    pub(crate) fn across(&self, order: usize) -> Self {
        let (mut result, mut binomial) = (Self::ZERO, 1.0);
        for j in order..=DEGREE {
            for i in 0..(self.top + 1).saturating_sub(j) {
                result.admit([i, j - order], binomial * self.get([i, j]));
            }
            result.error = self.error * binomial;
            binomial = binomial * (j + 1) as f64 / (j + 1 - order) as f64;
        }
        Self { error: sum_error(result.error, 1, result.norm()), ..result }
    }

    /// The series with its two variables exchanged.
    pub(crate) fn transposed(&self) -> Self {
        let mut other = *self;
        for_each_degree!(D {
            other.terms[start(D)..start(D + 1)].reverse();
        });
        other
    }

    /// The function on a part of one variable's range, stretched to run from -1 to 1 again.
    pub(crate) fn part(&self, var: usize, [from, to]: Range) -> Self {
        let mut part = *self;
        let (middle, half) = (0.5 * (from + to), 0.5 * (to - from));
        match var {
            _ if self.top == 0 => {}
            0 => substitute::<0>(&mut part.terms, middle, half),
            _ => substitute::<1>(&mut part.terms, middle, half),
        }
        // The constant is rounded once for each pass, and the others as in a track.
        part.error = sum_error(self.error + relative(1) * self.terms[0].abs(), 5 * DEGREE, self.norm_from(1));
        part
    }

    /// The polynomial in the second variable at a value of the first, rounded.
    #[inline]
    pub(crate) fn slice(&self, t: f64) -> [f64; DEGREE + 1] {
        let mut slice = [0.0; DEGREE + 1];
        for_each!(D in [8 7 6 5 4 3 2 1 0] {
            for (sum, c) in slice.iter_mut().zip(self.row(D)) {
                *sum = *sum * t + c;
            }
        });
        slice
    }

    /// The polynomial's value, rounded.
    pub(crate) fn at(&self, [t, w]: [f64; 2]) -> f64 {
        self.slice(t).iter().rev().fold(0.0, |sum, c| sum * w + c)
    }

    /// The polynomial's gradient, rounded.
    pub(crate) fn gradient(&self, [t, w]: [f64; 2]) -> [f64; 2] {
        let slope =
            |slice: [f64; DEGREE + 1], x: f64| (1..=DEGREE).rev().fold(0.0, |sum, k| sum * x + k as f64 * slice[k]);
        [slope(self.transposed().slice(w), t), slope(self.slice(t), w)]
    }

    /// The values along a curve. The error must be that of a polynomial of at most [`DEGREE`], as rounding is.
    pub(crate) fn along(&self, curve: &Powers) -> Track {
        vectorized(
            #[inline(always)]
            || {
                let (mut sum, mut size, mut inherited) = (Product::ZERO, 0.0, 0.0);
                for_each!(J in [8 7 6 5 4 3 2 1] {
                    if J <= self.top {
                        let column: [f64; DEGREE + 1 - J] = std::array::from_fn(|i| self.get([i, J]));
                        let norm: f64 = column.iter().map(|c| c.abs()).sum();
                        sum.add(&column, &curve.each[J]);
                        (size, inherited) = (size + norm * curve.each[J].norm(), inherited + norm * curve.each[J].error);
                    }
                });
                let mut first =
                    Track { error: (0..DEGREE).fold(self.error, |error, _| error * curve.reach), ..Track::default() };
                for i in 0..=DEGREE {
                    first.terms[i] = self.get([i, 0]);
                }
                // The constant comes last, so that it is rounded once.
                sum.cut(sum_error(inherited, TERMS, size)) + first
            },
        )
    }

    /// The values along a curve that stays in the unit square, from the powers of its two coordinates.
    pub(crate) fn at_curve(&self, [first, second]: &[Powers; 2]) -> Track {
        let column = |j: usize| {
            let terms = (usize::from(j == 0)..=self.top - j).rev();
            terms.fold(Track::default(), |sum, i| sum + first.each[i] * self.get([i, j])) * second.each[j]
        };
        let sum = (0..=self.top).rev().fold(Track::default(), |sum, j| sum + column(j)) + self.terms[0];
        Track { error: safe(sum.error + self.error), ..sum }
    }

    /// The sum of some series times numbers, plus a constant.
    pub(crate) fn combination<'a>(parts: impl IntoIterator<Item = (&'a Self, f64)>, constant: f64) -> Self {
        vectorized(
            #[inline(always)]
            || Self::combined(parts, constant),
        )
    }

    /// The same within a vector kernel.
    #[inline(always)]
    pub(crate) fn combined<'a>(parts: impl IntoIterator<Item = (&'a Self, f64)>, constant: f64) -> Self {
        let (mut sum, mut sizes, mut count) = (Self::ZERO, [constant.abs(), 0.0, 0.0, 0.0], 1);
        sum.terms[0] = constant;
        for (part, factor) in parts {
            let mut own = [0.0; 4];
            for (sums, terms) in sum.terms.as_chunks_mut::<4>().0.iter_mut().zip(part.terms.as_chunks::<4>().0) {
                for lane in 0..4 {
                    let term = terms[lane] * factor;
                    (sums[lane], own[lane]) = (sums[lane] + term, own[lane] + term.abs());
                }
            }
            (0..4).for_each(|lane| sizes[lane] += own[lane]);
            (sum.top, sum.error, count) = (sum.top.max(part.top), sum.error + part.error * factor.abs(), count + 1);
        }
        sum.error = sum_error(sum.error, count, sum_of(&sizes, |_, size| size));
        sum
    }

    /// The quotient, if the divisor's constant outweighs its other terms. Each degree is solved for in turn, which
    /// leaves only rounding and the degrees that do not fit in the residual.
    pub(crate) fn over(&self, divisor: &Self) -> Option<Self> {
        let least = divisor.clearance()?;
        let mut quotient = Self { top: if divisor.top == 0 { self.top } else { DEGREE }, ..Self::ZERO };
        let reciprocal = divisor.terms[0].recip();
        vectorized(
            #[inline(always)]
            || {
                for_each_degree!(D {
                    let known = product_row::<D>(&divisor.terms, &quotient.terms, 1, divisor.top);
                    for j in 0..D + 1 {
                        quotient.terms[start(D) + j] = (self.terms[start(D) + j] - known[j]) * reciprocal;
                    }
                });
            },
        );
        let product = error_of_product((&quotient.norms(), 0.0), (&divisor.norms(), divisor.error));
        let known = quotient.norm() * divisor.norm_from(1);
        Some(Self { error: safe(sum_error(self.error + product, 3, self.norm() + known) / least), ..quotient })
    }

    /// The positive root, if its constant outweighs its other terms. With r the residual of an approximate root s and
    /// 1 / m a bound on the norm of 1 / s, the correction solves d = (r - d^2) / 2s, which contracts for |r| < m^2.
    pub(crate) fn sqrt(&self) -> Option<Self> {
        let mut root = Self { top: if self.top == 0 { 0 } else { DEGREE }, ..Self::ZERO };
        root.terms[0] = self.terms[0].sqrt();
        vectorized(
            #[inline(always)]
            || {
                for_each!(D in [1 2 3 4 5 6 7 8] {
                    let (known, twice) = (product_row::<D>(&root.terms, &root.terms, 1, D - 1), 2.0 * root.terms[0]);
                    for j in 0..D + 1 {
                        root.terms[start(D) + j] = (self.terms[start(D) + j] - known[j]) / twice;
                    }
                });
            },
        );
        let (least, norms) = (root.clearance()?, root.norms());
        let residual = sum_error(self.error + error_of_product((&norms, 0.0), (&norms, 0.0)), 3, self.norm());
        (residual < 0.5 * least * least).then_some(Self { error: safe(residual / least), ..root })
    }

    /// A positive lower bound on the reciprocal of the norm of the reciprocal.
    fn clearance(&self) -> Option<f64> {
        let least = (self.terms[0].abs() - self.norm_from(1)).next_down();
        (least > 0.0).then_some(least)
    }
}

/// Puts `middle + half x` for the variable `VAR`, by Horner's passes over all the lines at once.
fn substitute<const VAR: usize>(terms: &mut Terms, middle: f64, half: f64) {
    #[inline(always)]
    fn pass<const VAR: usize, const FIRST: usize>(terms: &mut Terms, middle: f64) {
        for_each!(D in [8 7 6 5 4 3 2 1] {
            // The terms in which the variable has at least the power `FIRST`.
            for k in 0..(D + 1).saturating_sub(FIRST) {
                let j = k + VAR * FIRST;
                terms[start(D - 1) + j - VAR] += middle * terms[start(D) + j];
            }
        });
    }
    if middle != 0.0 {
        for_each!(FIRST in [1 2 3 4 5 6 7 8] {
            pass::<VAR, FIRST>(terms, middle);
        });
    }
    let mut powers = [1.0; DEGREE + 1];
    for k in 1..DEGREE + 1 {
        powers[k] = powers[k - 1] * half;
    }
    for_each_degree!(D {
        for j in 0..D + 1 {
            terms[start(D) + j] *= powers[if VAR == 0 { D - j } else { j }];
        }
    });
}

impl Mul for &Series {
    type Output = Series;
    #[expect(clippy::suspicious_arithmetic_impl, reason = "degrees add")]
    fn mul(self, other: Self) -> Series {
        let mut product = Series { top: DEGREE.min(self.top + other.top), ..Series::ZERO };
        vectorized(
            #[inline(always)]
            || {
                for_each_degree!(D {
                    let row = product_row::<D>(&self.terms, &other.terms, D.saturating_sub(other.top), self.top);
                    product.terms[start(D)..start(D + 1)].copy_from_slice(&row[..=D]);
                });
            },
        );
        Series { error: error_of_product((&self.norms(), self.error), (&other.norms(), other.error)), ..product }
    }
}

impl Mul<Interval> for &Series {
    type Output = Series;
    fn mul(self, factor: Interval) -> Series {
        let error = product_error((self.norm(), self.error), (factor.midpoint().abs(), factor.radius()), 1);
        Series { terms: self.terms.map(|c| c * factor.midpoint()), top: self.top, error }
    }
}

/// A sum or a difference, either of which rounds each term once.
#[inline(always)]
fn termwise(a: &Series, b: &Series, join: impl Fn(f64, f64) -> f64) -> Series {
    let terms = std::array::from_fn(|k| join(a.terms[k], b.terms[k]));
    let joined = Series { terms, top: a.top.max(b.top), error: 0.0 };
    Series { error: sum_error(a.error + b.error, 1, joined.norm()), ..joined }
}

impl Add for &Series {
    type Output = Series;
    fn add(self, other: Self) -> Series {
        termwise(self, other, |a, b| a + b)
    }
}

impl Sub for &Series {
    type Output = Series;
    #[inline(always)]
    fn sub(self, other: Self) -> Series {
        termwise(self, other, |a, b| a - b)
    }
}

impl Neg for &Series {
    type Output = Series;
    fn neg(self) -> Series {
        Series { terms: self.terms.map(|c| -c), ..*self }
    }
}

impl AddAssign<Interval> for Series {
    fn add_assign(&mut self, constant: Interval) {
        self.terms[0] += constant.midpoint();
        self.error = sum_error(self.error + constant.radius(), 1, self.terms[0].abs());
    }
}

impl Add<Interval> for &Series {
    type Output = Series;
    fn add(self, constant: Interval) -> Series {
        let mut sum = *self;
        sum += constant;
        sum
    }
}
