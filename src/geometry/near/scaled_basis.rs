//! Polynomials in the scaled Bernstein basis t^i (1 - t)^(n - i).
//!
//! A coefficient there is the Bernstein coefficient times a binomial, and a product is a plain convolution (Farouki and
//! Rajan, "Algorithms for polynomials in Bernstein form"). The binomials cancel in the quotient of two coefficients, so
//! the control points of a rational function are read off without scaling back.

use std::borrow::Cow;

use smallvec::{SmallVec, smallvec};

/// The coefficients of one polynomial.
pub(crate) type Coefficients = SmallVec<[f64; 16]>;

/// The last row of Pascal's triangle whose entries are all below 2^53.
const LAST_EXACT_ROW: usize = 56;

static PASCAL: [f64; row_start(LAST_EXACT_ROW + 1)] = {
    let mut table = [1.0; row_start(LAST_EXACT_ROW + 1)];
    let mut n = 2;
    while n <= LAST_EXACT_ROW {
        let mut k = 1;
        while k < n {
            table[row_start(n) + k] = table[row_start(n - 1) + k - 1] + table[row_start(n - 1) + k];
            k += 1;
        }
        n += 1;
    }
    table
};

const fn row_start(n: usize) -> usize {
    n * (n + 1) / 2
}

/// Row `n` of Pascal's triangle, for `n` up to 1000. Each entry has at most [`binomial_roundings`].
#[inline]
pub(crate) fn binomials(n: usize) -> Cow<'static, [f64]> {
    if n <= LAST_EXACT_ROW { Cow::Borrowed(&PASCAL[row_start(n)..][..=n]) } else { Cow::Owned(long_row(n)) }
}

#[cold]
fn long_row(n: usize) -> Vec<f64> {
    let mut row = vec![1.0; n + 1];
    for k in 1..=n / 2 {
        row[k] = row[k - 1] * (n + 1 - k) as f64 / k as f64;
        row[n - k] = row[k];
    }
    row
}

#[inline]
pub(crate) const fn binomial_roundings(n: usize) -> usize {
    if n <= LAST_EXACT_ROW { 0 } else { n }
}

/// The scaled coefficients for these Bernstein coefficients. Each has one rounding more than its binomial.
#[inline]
pub(crate) fn scaled(values: impl ExactSizeIterator<Item = f64>) -> Coefficients {
    let factors = binomials(values.len() - 1);
    values.zip(factors.iter()).map(|(value, factor)| value * factor).collect()
}

/// The product. Each term has as many roundings as the shorter factor has coefficients.
#[inline]
pub(crate) fn convolution(a: &[f64], b: &[f64]) -> Coefficients {
    let mut product: Coefficients = smallvec![0.0; a.len() + b.len() - 1];
    for (i, x) in a.iter().enumerate() {
        product[i..].iter_mut().zip(b).for_each(|(sum, y)| *sum += x * y);
    }
    product
}

#[cfg(test)]
mod tests {
    use rug::{Integer, Rational};

    use super::*;
    use crate::arith::rounding::{is_within, relative};

    #[test]
    fn binomials_have_no_more_roundings_than_they_say() {
        for n in (0..70).chain([333, 1000]) {
            for (k, &value) in binomials(n).iter().enumerate() {
                let truth = Rational::from(Integer::from(Integer::binomial_u(n as u32, k as u32)));
                assert!(is_within(value, relative(binomial_roundings(n)) * value, &truth), "{n} {k}");
            }
        }
    }
}
