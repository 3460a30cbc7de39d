//! The products of series, one degree at a time, and their error.

use super::DEGREE;
use super::bivariate::{Norms, Terms, start};
use crate::arith::rounding::{product_error, relative, safe};

/// The terms of the degree `D` of a product, from those of the first factor whose degrees are `lowest` to `highest`.
#[inline(always)]
pub(super) fn product_row<const D: usize>(a: &Terms, b: &Terms, lowest: usize, highest: usize) -> [f64; DEGREE + 1] {
    let mut sums = [0.0; DEGREE + 1];
    for_each_degree!(OWN {
        if (lowest..=highest).contains(&OWN) {
            add_product::<D, OWN>(&mut sums, a, b);
        }
    });
    sums
}

#[inline(always)]
fn add_product<const D: usize, const OWN: usize>(sums: &mut [f64; DEGREE + 1], a: &Terms, b: &Terms) {
    let Some(other) = D.checked_sub(OWN) else { return };
    for j in 0..OWN + 1 {
        for k in 0..other + 1 {
            sums[j + k] += a[start(OWN) + j] * b[start(other) + k];
        }
    }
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
