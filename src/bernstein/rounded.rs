//! Rounding exact Bernstein coefficients to doubles, and keeping account of the error.

use rug::Integer;

use crate::arith::float::{bits, scaled_integer};
use crate::arith::rounding::{UNDERFLOW, convex_error};
use crate::poly::MPoly;
use crate::{Error, Result};

/// One polynomial's least and greatest coefficient as stored, and a bound on the error of each coefficient.
#[derive(Clone, Copy, Default)]
pub(crate) struct CoefficientRange {
    pub(crate) least: f64,
    pub(crate) most: f64,
    pub(crate) error: f64,
}

impl CoefficientRange {
    pub(crate) fn magnitude(&self) -> f64 {
        self.most.max(-self.least)
    }

    /// Whether the polynomial certainly has no root.
    pub(crate) fn has_one_sign(&self) -> bool {
        self.least > self.error || self.most < -self.error
    }

    /// Whether the error inherited from larger domains matters, so that a fresh conversion would help.
    pub(crate) fn is_worn(&self) -> bool {
        self.error > 1e-5 * self.magnitude() && self.error > 1e20 * UNDERFLOW
    }

    /// Accounts for convex combinations, which pass on at most the error of their terms, with `count` roundings.
    pub(super) fn add_roundings(&mut self, count: usize) {
        self.error = convex_error(self.error, count, self.magnitude());
    }
}

/// Rounds and interleaves the `len` coefficients of each polynomial, which `exact` gives over a positive denominator.
///
/// Polynomial i is multiplied by 2^`scales[i]`. An empty `scales` is filled so that the coefficients lie between -1
/// and 1.
pub(super) fn round_exact(
    polys: &[&MPoly],
    len: usize,
    scales: &mut Vec<i64>,
    exact: impl Fn(&MPoly) -> Result<(Vec<Integer>, Integer)>,
) -> Result<(Vec<f64>, Vec<CoefficientRange>)> {
    let n = polys.len();
    let (mut coefficients, mut ranges) = (vec![0.0; n * len], vec![CoefficientRange::default(); n]);
    for (i, poly) in polys.iter().enumerate() {
        let (values, denominator) = exact(poly)?;
        let (size, height) = (bits(&denominator), values.iter().map(bits).max().unwrap_or(0));
        if scales.len() == i {
            scales.push(size - height - 1);
        }
        if height - size + scales[i] > 900 {
            return Err(Error::too_large("a polynomial's values on the domain span more than doubles can hold"));
        }
        let divisor = scaled_integer(&denominator, -size);
        for (c, value) in coefficients[i..].iter_mut().step_by(n).zip(&values) {
            *c = scaled_integer(value, scales[i] - size) / divisor;
        }
    }
    measure(&coefficients, &mut ranges);
    // Two conversions of 2 units each, and a division.
    ranges.iter_mut().for_each(|range| range.add_roundings(5));
    Ok((coefficients, ranges))
}

/// Sets the least and greatest of each polynomial's interleaved coefficients.
pub(super) fn measure(coefficients: &[f64], ranges: &mut [CoefficientRange]) {
    // Three polynomials at a time keep the extremes in registers and their comparisons independent.
    let n = ranges.len();
    for first in (0..n).step_by(3) {
        let columns = [0, 1, 2].map(|k| (first + k).min(n - 1));
        let (mut least, mut most) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for point in coefficients.chunks_exact(n) {
            for k in 0..3 {
                let c = point[columns[k]];
                least[k] = if least[k] < c { least[k] } else { c };
                most[k] = if most[k] > c { most[k] } else { c };
            }
        }
        (0..3).for_each(|k| (ranges[columns[k]].least, ranges[columns[k]].most) = (least[k], most[k]));
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::arith::Rng;
    use crate::arith::rounding::is_within;

    #[test]
    fn rounded_quotients_of_long_integers_are_within_their_bound() {
        let mut rng = Rng::new(1);
        for _ in 0..500 {
            let (value, denominator, mut scales) = (rng.integer(200), rng.integer(150).abs(), Vec::new());
            let exact = |_: &MPoly| Ok((vec![value.clone()], denominator.clone()));
            let (rounded, ranges) = round_exact(&[&MPoly::zero(1)], 1, &mut scales, exact).unwrap();
            assert!(is_within(
                rounded[0],
                ranges[0].error,
                &(Rational::from((value, denominator)) << scales[0] as isize)
            ));
        }
    }
}
