//! Exact changes of variable in a polynomial in two variables.

use rug::{Integer, Rational};

use super::super::series::Series;
use crate::arith::float::{bits, scaled_integer};
use crate::arith::rounding::sum_error;
use crate::poly::MPoly;

/// All the coefficients, in rows by the power of the first variable. They are known up to a positive factor.
#[derive(Clone)]
pub(super) struct DensePoly {
    lengths: [usize; 2],
    coefficients: Vec<Integer>,
}

impl DensePoly {
    pub(super) fn new(poly: &MPoly) -> Self {
        let lengths = [0, 1].map(|var| poly.degree_in(var) + 1);
        let mut coefficients = vec![Integer::new(); lengths[0] * lengths[1]];
        poly.terms()
            .for_each(|(powers, c)| coefficients[powers[0] as usize * lengths[1] + powers[1] as usize] = c.clone());
        Self { lengths, coefficients }
    }

    /// Changes the coefficients of each polynomial in one variable.
    fn change_lines(&mut self, var: usize, change: impl Fn(&mut [Integer])) {
        let (strides, mut line) = ([self.lengths[1], 1], vec![Integer::new(); self.lengths[var]]);
        for other in 0..self.lengths[1 - var] {
            let mut swap = |line: &mut [Integer]| {
                let own = self.coefficients[other * strides[1 - var]..].iter_mut().step_by(strides[var]);
                line.iter_mut().zip(own).for_each(|(a, b)| std::mem::swap(a, b));
            };
            swap(&mut line);
            change(&mut line);
            swap(&mut line);
        }
    }

    /// Puts `origin + unit x` for each variable x.
    pub(super) fn moved(mut self, origin: [&Rational; 2], unit: [&Rational; 2]) -> Self {
        for var in 0..2 {
            let powers = |base: &Integer| {
                let all = std::iter::successors(Some(Integer::from(1)), |power| Some(Integer::from(power * base)));
                all.take(self.lengths[var]).collect::<Vec<_>>()
            };
            let denominator = Integer::from(origin[var].denom().lcm_ref(unit[var].denom()));
            let [origin, unit] = [origin[var], unit[var]].map(|x| Integer::from(&denominator / x.denom()) * x.numer());
            let (before, after) = (powers(&denominator), powers(&unit));
            self.change_lines(var, |line| {
                line.iter_mut().zip(before.iter().rev()).for_each(|(c, power)| *c *= power);
                shift(line, &origin);
                line.iter_mut().zip(&after).for_each(|(c, power)| *c *= power);
            });
        }
        self
    }

    /// Whether the Bernstein coefficients show that the polynomial is positive in the open unit square.
    pub(super) fn proves_positive_inside(mut self) -> bool {
        for var in 0..2 {
            self.change_lines(var, |line| {
                line.reverse();
                shift(line, &Integer::from(1));
            });
        }
        self.coefficients.iter().all(|c| c.cmp0().is_ge()) && self.coefficients.iter().any(|c| c.cmp0().is_gt())
    }

    /// A positive multiple of the polynomial, in doubles.
    pub(super) fn to_series(&self) -> Series {
        let (top, mut series) = (self.coefficients.iter().map(bits).max().unwrap_or(0), Series::ZERO);
        for (index, c) in self.coefficients.iter().enumerate().filter(|(_, c)| !c.is_zero()) {
            series.admit([index / self.lengths[1], index % self.lengths[1]], scaled_integer(c, -top));
        }
        series.error = sum_error(series.error, 2, series.norm());
        series
    }
}

/// Puts `x + by` for x.
fn shift(line: &mut [Integer], by: &Integer) {
    for first in 1..line.len() {
        for k in (first..line.len()).rev() {
            let (lower, higher) = line.split_at_mut(k);
            lower[k - 1] += &higher[0] * by;
        }
    }
}
