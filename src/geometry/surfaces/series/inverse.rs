//! Solves X(a) = Y for a pair of series a, where X is close to a diagonal linear map.
//!
//! The solution has no constant term, so its monomials of degree k start at degree k. The terms of one degree of a
//! therefore follow from those of lower degrees, and finding a costs no more than putting it into X once.

use super::bivariate::{Norms, TERMS, start};
use super::product::{error_of_product, product_row};
use super::{DEGREE, INNER, Series, TAIL_SLOPE};
use crate::arith::rounding::{safe, sum_error};
use crate::arith::simd::vectorized;

/// The monomials of an approximate solution, and how far the true one is from it.
pub(crate) struct InverseMap {
    /// In the order of a series' terms.
    monomials: Vec<Series>,
    /// The diagonal of X, which turns each unknown into the unit that X and Y share.
    units: [f64; 2],
    /// In that unit, a bound on the norm of the true solution less the approximate one.
    distance: f64,
}

impl InverseMap {
    /// A bound on how fast X less its diagonal changes, in the shared unit and the maximum norm, within [`INNER`].
    pub(crate) fn contraction(x: &[Series; 2], units: [f64; 2]) -> f64 {
        let row = |i: usize| {
            let diagonal =
                Series::linear(x[i].get([0, 0]), std::array::from_fn(|j| if i == j { units[i] } else { 0.0 }));
            vectorized(
                #[inline(always)]
                || steepness(&(&x[i] - &diagonal), units),
            )
        };
        let [first, second] = [row(0), row(1)];
        if first > second || first.is_nan() { first } else { second }
    }

    /// `contraction` is that of `x`, and below 1. The error gives the norms that the solution would need, if these do
    /// not stay within [`INNER`] by `margin`, which is in the shared unit.
    pub(crate) fn new(
        x: &[Series; 2],
        y: &[Series; 2],
        units: [f64; 2],
        contraction: f64,
        margin: f64,
    ) -> Result<Self, [f64; 2]> {
        let mut map = Self { monomials: vec![Series { top: DEGREE, ..Series::ZERO }; TERMS], units, distance: 0.0 };
        map.monomials[0] = Series::linear(1.0, [0.0; 2]);
        vectorized(
            #[inline(always)]
            || {
                for_each!(D in [1 2 3 4 5 6 7 8] {
                    map.solve_degree::<D>(x, y);
                });
            },
        );
        let mut norms: [Norms; TERMS] = [[0.0; DEGREE + 1]; TERMS];
        for place in 0..start(2) {
            norms[place] = map.monomials[place].norms();
        }
        for (place, lower, factor) in (2..=DEGREE).flat_map(|degree| (0..=degree).map(move |j| factors(degree, j))) {
            let error = error_of_product((&norms[factor], 0.0), (&norms[lower], map.monomials[lower].error));
            map.monomials[place].error = error;
            norms[place] = map.monomials[place].norms();
        }
        // The map a -> a + (Y - X(a)) / units contracts, so it has a fixed point within this distance.
        let residuals = [0, 1].map(|i| (&map.at_approximation(&x[i]) - &y[i]).norm_from(0));
        map.distance = safe((residuals[0] + residuals[1]) / (1.0 - contraction));
        let reach = [0, 1].map(|i| safe(map.monomials[1 + i].norm() + (map.distance + margin) / units[i]));
        if reach.iter().all(|&norm| norm <= INNER) { Ok(map) } else { Err(reach) }
    }

    #[inline(always)]
    fn solve_degree<const D: usize>(&mut self, x: &[Series; 2], y: &[Series; 2]) {
        let mut rests = [[0.0; DEGREE + 1]; 2];
        for i in 0..2 {
            rests[i][..=D].copy_from_slice(y[i].row(D));
        }
        for own in 2..D + 1 {
            for j in 0..own + 1 {
                let (place, lower, factor) = factors(own, j);
                let terms =
                    product_row::<D>(&self.monomials[factor].terms, &self.monomials[lower].terms, 1, D + 1 - own);
                self.monomials[place].terms[start(D)..start(D + 1)].copy_from_slice(&terms[..=D]);
                for (rest, x) in rests.iter_mut().zip(x) {
                    for k in 0..D + 1 {
                        rest[k] -= x.terms[place] * terms[k];
                    }
                }
            }
        }
        for (i, rest) in rests.iter().enumerate() {
            for k in 0..D + 1 {
                self.monomials[1 + i].terms[start(D) + k] = rest[k] / self.units[i];
            }
        }
    }

    fn at_approximation(&self, function: &Series) -> Series {
        // The small terms come first, and the constant is added once.
        let parts = self.monomials.iter().zip(function.terms).take(start(function.top + 1)).skip(1);
        let mut value = Series::combination(parts.filter(|part| part.1 != 0.0), 0.0);
        value.terms[0] = function.terms[0];
        Series { error: sum_error(value.error + function.error, 0, 0.0), ..value }
    }

    /// A function of the unknowns, at the true solution.
    pub(crate) fn substitute(&self, function: &Series) -> Series {
        let value = self.at_approximation(function);
        Series { error: safe(value.error + steepness(function, self.units) * self.distance), ..value }
    }
}

/// A bound on how fast a function of the unknowns changes, in the shared unit and the maximum norm.
#[inline(always)]
pub(crate) fn steepness(function: &Series, units: [f64; 2]) -> f64 {
    let slopes = function.variation(1);
    safe((0..2).map(|j| (slopes[j] + TAIL_SLOPE * function.error) / units[j]).sum())
}

/// The place of the j-th monomial of a degree, and those of a monomial and a variable whose product it is.
#[inline(always)]
fn factors(degree: usize, j: usize) -> (usize, usize, usize) {
    let (own, lower) = (start(degree), start(degree - 1));
    if j < degree { (own + j, lower + j, 1) } else { (own + j, lower + j - 1, 2) }
}
