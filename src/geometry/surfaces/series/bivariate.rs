//! A power series in two variables, cut off after a fixed total degree.
//!
//! The error bounds the sum of the absolute values of all the coefficients of what is missing, those beyond the degree
//! included. That sum is a norm under which products are bounded, so quotients, roots and inverse maps exist by
//! contraction. It bounds the error of every value on the unit square, and of every slope a little way inside it.

use std::ops::{Add, Mul, Neg, Sub};

use super::track::substitute;
use super::{Powers, Range, Track};
use crate::arith::Interval;
use crate::arith::rounding::{product_error, relative, safe, sum_error};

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

/// The sum of the absolute values of the terms of each degree.
pub(super) type Norms = [f64; DEGREE + 1];

#[derive(Clone, Copy, Debug)]
pub(crate) struct Series {
    pub(super) terms: [f64; TERMS],
    /// No term has a higher degree.
    pub(super) top: usize,
    pub(crate) error: f64,
}

impl Series {
    pub(crate) const ZERO: Self = Self { terms: [0.0; TERMS], top: 0, error: 0.0 };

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
        (0..=self.top).for_each(|k| track.terms[k] = self.get([k, 0]));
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

    #[inline]
    pub(super) fn row(&self, degree: usize) -> &[f64] {
        &self.terms[start(degree)..start(degree + 1)]
    }

    #[inline]
    fn used(&self) -> &[f64] {
        &self.terms[..start(self.top + 1)]
    }

    #[inline]
    pub(crate) fn norm(&self) -> f64 {
        self.used().iter().map(|c| c.abs()).sum()
    }

    /// A bound on the norm of the function less its terms below a degree.
    #[inline]
    pub(crate) fn norm_from(&self, degree: usize) -> f64 {
        safe(self.used().iter().skip(start(degree)).map(|c| c.abs()).sum::<f64>() + self.error)
    }

    #[inline]
    pub(super) fn norms(&self) -> Norms {
        let mut norms = [0.0; DEGREE + 1];
        (0..=self.top).for_each(|degree| norms[degree] = self.row(degree).iter().map(|c| c.abs()).sum());
        norms
    }

    /// How much the terms from a degree on owe to each variable. From degree 1 on, it bounds the polynomial's slopes.
    pub(crate) fn variation(&self, from: usize) -> [f64; 2] {
        let mut sums = [0.0; 2];
        for degree in from..=self.top {
            for (j, c) in self.row(degree).iter().enumerate() {
                sums = [sums[0] + (degree - j) as f64 * c.abs(), sums[1] + j as f64 * c.abs()];
            }
        }
        sums.map(safe)
    }

    /// Encloses the values where no variable exceeds `reach`, which is at most 1.
    pub(crate) fn range(&self, reach: f64) -> Interval {
        let (mut below, mut above, mut power) = (self.error, self.error, 1.0);
        for degree in 1..=self.top {
            power *= reach;
            for (j, &c) in self.row(degree).iter().enumerate() {
                let (size, is_square) = (c.abs() * power, (degree | j) & 1 == 0);
                below += if is_square && c > 0.0 { 0.0 } else { size };
                above += if is_square && c < 0.0 { 0.0 } else { size };
            }
        }
        Interval::outward(self.terms[0] - safe(below), self.terms[0] + safe(above))
    }

    /// Encloses the polynomial's derivative of some order in the second variable, over the factorial of that order.
    /// The second variable may be as large as `reach`.
    pub(crate) fn rate_across(&self, order: usize, reach: f64) -> Interval {
        let (mut spread, mut factor) = (0.0, 1.0);
        for j in order..=self.top {
            spread += factor * (usize::from(j == order)..=self.top - j).map(|i| self.get([i, j]).abs()).sum::<f64>();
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
            (0..(self.top + 1).saturating_sub(j))
                .for_each(|i| result.admit([i, j - order], binomial * self.get([i, j])));
            result.error = self.error * binomial;
            binomial = binomial * (j + 1) as f64 / (j + 1 - order) as f64;
        }
        Self { error: sum_error(result.error, 1, result.norm()), ..result }
    }

    /// The series with its two variables exchanged.
    pub(crate) fn transposed(&self) -> Self {
        let mut other = *self;
        (1..=self.top).for_each(|degree| other.terms[start(degree)..start(degree + 1)].reverse());
        other
    }

    /// The function on a part of one variable's range, stretched to run from -1 to 1 again.
    pub(crate) fn part(&self, var: usize, [from, to]: Range) -> Self {
        let mut part = *self;
        for other in 0..self.top {
            let place = |own: usize| start(own + other) + if var == 0 { other } else { own };
            let mut line = [0.0; DEGREE + 1];
            let line = &mut line[..=self.top - other];
            line.iter_mut().enumerate().for_each(|(own, c)| *c = self.terms[place(own)]);
            substitute(line, 0.5 * (from + to), 0.5 * (to - from));
            line.iter().enumerate().for_each(|(own, &c)| part.terms[place(own)] = c);
        }
        // The constant is rounded once for each pass, and the others as in a track.
        let inherited = self.error + relative(1) * self.terms[0].abs();
        Self { error: sum_error(inherited, 5 * DEGREE, self.norm_from(1)), ..part }
    }

    /// The polynomial in the second variable at a value of the first, rounded.
    #[inline]
    pub(crate) fn slice(&self, t: f64) -> [f64; DEGREE + 1] {
        let mut slice = [0.0; DEGREE + 1];
        for degree in (0..=self.top).rev() {
            slice.iter_mut().zip(self.row(degree)).for_each(|(sum, c)| *sum = *sum * t + c);
        }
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
        let column = |j: usize| {
            let mut column = Track::default();
            (0..=self.top - j).for_each(|i| column.terms[i] = self.get([i, j]));
            column
        };
        let first = Track { error: (0..DEGREE).fold(self.error, |error, _| error * curve.reach), ..column(0) };
        // The constant comes last, so that it is rounded once.
        let rest = (1..=self.top).rev().fold(Track::default(), |sum, j| sum + column(j) * curve.each[j]);
        rest + first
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
        let (mut sum, mut size, mut count) = (Self::ZERO, constant.abs(), 1);
        sum.terms[0] = constant;
        for (part, factor) in parts {
            sum.terms.iter_mut().zip(part.used()).for_each(|(sum, c)| *sum += c * factor);
            (sum.top, count) = (sum.top.max(part.top), count + 1);
            (sum.error, size) = (sum.error + part.error * factor.abs(), size + part.norm() * factor.abs());
        }
        Self { error: sum_error(sum.error, count, size), ..sum }
    }

    /// The quotient, if the divisor's constant outweighs its other terms. Each degree is solved for in turn, which
    /// leaves only rounding and the degrees that do not fit in the residual.
    pub(crate) fn over(&self, divisor: &Self) -> Option<Self> {
        let least = divisor.clearance()?;
        let mut quotient = Self { top: if divisor.top == 0 { self.top } else { DEGREE }, ..Self::ZERO };
        for degree in 0..=quotient.top {
            let known = product_row(divisor, &quotient, degree, 1..=degree.min(divisor.top));
            for (j, known) in known[..=degree].iter().enumerate() {
                quotient.terms[start(degree) + j] = (self.terms[start(degree) + j] - known) / divisor.terms[0];
            }
        }
        let product = error_of_product((&quotient.norms(), 0.0), (&divisor.norms(), divisor.error));
        Some(Self { error: safe(sum_error(self.error + product, 2, self.norm()) / least), ..quotient })
    }

    /// The positive root, if its constant outweighs its other terms. With r the residual of an approximate root s and
    /// 1 / m a bound on the norm of 1 / s, the correction solves d = (r - d^2) / 2s, which contracts for |r| < m^2.
    pub(crate) fn sqrt(&self) -> Option<Self> {
        let mut root = Self { top: if self.top == 0 { 0 } else { DEGREE }, ..Self::ZERO };
        root.terms[0] = self.terms[0].sqrt();
        for degree in 1..=root.top {
            let known = product_row(&root, &root, degree, 1..=degree - 1);
            for (j, known) in known[..=degree].iter().enumerate() {
                root.terms[start(degree) + j] = (self.terms[start(degree) + j] - known) / (2.0 * root.terms[0]);
            }
        }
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

/// The terms of one degree of a product, from the given degrees of the first factor.
#[inline]
pub(super) fn product_row(
    a: &Series,
    b: &Series,
    degree: usize,
    degrees_of_a: std::ops::RangeInclusive<usize>,
) -> [f64; DEGREE + 1] {
    let mut sums = [0.0; DEGREE + 1];
    for own in *degrees_of_a.start()..*degrees_of_a.end() + 1 {
        let other = b.row(degree - own);
        for (j, &c) in a.row(own).iter().enumerate() {
            sums[j..].iter_mut().zip(other).for_each(|(sum, d)| *sum += c * d);
        }
    }
    sums
}

/// The error of a product: what its factors bring, its rounding, and the degrees that do not fit.
#[inline]
pub(super) fn error_of_product((a, a_error): (&Norms, f64), (b, b_error): (&Norms, f64)) -> f64 {
    let (mut dropped, mut high, mut rounded) = (0.0, 0.0, 0.0);
    for degree in 1..=DEGREE {
        high += b[DEGREE + 1 - degree];
        dropped += a[degree] * high;
        rounded += a[degree];
    }
    // A coefficient is a sum of at most 25 products, and the constant is a single one.
    let (a_norm, b_norm) = (a[0] + rounded, b[0] + high);
    let rounding = relative(25) * (a[0] * high + rounded * b_norm);
    safe(product_error((a_norm, a_error), (b_norm, b_error), 1) + rounding + dropped)
}

impl Mul for &Series {
    type Output = Series;
    fn mul(self, other: Self) -> Series {
        let mut product = Series { top: DEGREE.min(self.top + other.top), ..Series::ZERO };
        for degree in 0..=product.top {
            let row = product_row(self, other, degree, degree.saturating_sub(other.top)..=degree.min(self.top));
            product.terms[start(degree)..start(degree + 1)].copy_from_slice(&row[..=degree]);
        }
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

impl Add for &Series {
    type Output = Series;
    fn add(self, other: Self) -> Series {
        let terms = std::array::from_fn(|k| self.terms[k] + other.terms[k]);
        let sum = Series { terms, top: self.top.max(other.top), error: 0.0 };
        Series { error: sum_error(self.error + other.error, 1, sum.norm()), ..sum }
    }
}

impl Sub for &Series {
    type Output = Series;
    fn sub(self, other: Self) -> Series {
        self + &-other
    }
}

impl Neg for &Series {
    type Output = Series;
    fn neg(self) -> Series {
        Series { terms: self.terms.map(|c| -c), ..*self }
    }
}

impl Add<Interval> for &Series {
    type Output = Series;
    fn add(self, constant: Interval) -> Series {
        let mut sum = *self;
        sum.terms[0] += constant.midpoint();
        Series { error: sum_error(self.error + constant.radius(), 1, sum.terms[0].abs()), ..sum }
    }
}
