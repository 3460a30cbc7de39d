//! Values of a polynomial on a small box, in doubles, in double-doubles and in balls.

use std::cmp::Ordering;
use std::ops::{Add, Mul};

use rug::Integer;
use smallvec::SmallVec;

use crate::algebraic::real::MOST_BITS;
use crate::arith::float::{bits, scale, scaled_integer};
use crate::arith::rounding::{amplified_underflow, relative, safe};
use crate::arith::{Ball, DoubleDouble, Interval};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Error, Result};

/// In doubles, products of coordinates are kept within this many binary orders of 1.
const PRODUCT_RANGE: u32 = 800;

/// Evaluation in doubles polls no budget, so it takes on at most this many products, which last a few milliseconds.
const MOST_PRODUCTS: usize = 1 << 22;

/// A product of double-doubles costs about as much as this many of doubles.
const PRECISE_COST: usize = 16;

/// The sign that `poly` has on all of `cell`, if doubles show that it is not zero.
///
/// With m the midpoint, r the radii and M bounds on the coordinates, a monomial x^a differs from m^a by at most
/// M^a times the sum of a_j r_j / M_j, and rounding adds a multiple of M^a.
#[inline]
pub(super) fn clear_sign(poly: &MPoly, cell: &[Interval]) -> Option<Ordering> {
    let degree = poly.degree();
    if degree.saturating_mul(poly.len()) > MOST_PRODUCTS && degree > 32 {
        return None;
    }
    // Products of the bounds stay in range, so an underflow in a monomial is smaller than one rounding of its bound,
    // and an underflow in a coefficient is covered by the constant at the end, for up to 2^30 terms.
    let limit = scale(1.0, i64::from(PRODUCT_RANGE) / degree.max(1) as i64);
    let mut axes = SmallVec::<[[f64; 3]; 4]>::new();
    for side in cell {
        let bound = side.magnitude().max(1.0 / limit);
        if bound > limit {
            return None;
        }
        axes.push([side.midpoint(), bound, side.radius() / bound]);
    }
    let (top, rounding) = (poly.height() as i64, relative(degree + poly.len() + 4));
    let (mut value, mut error) = (0.0, 0.0);
    for (exponents, c) in poly.terms() {
        let (mut monomial, mut size, mut blur) = (1.0, 1.0, rounding);
        for (&power, [middle, bound, share]) in exponents.iter().zip(&axes[..]) {
            for _ in 0..power {
                (monomial, size, blur) = (monomial * middle, size * bound, blur + share);
            }
        }
        let c = scaled_integer(c, -top);
        (value, error) = (value + c * monomial, error + c.abs() * size * blur);
    }
    (value.abs() > safe(error) + amplified_underflow(PRODUCT_RANGE - 40)).then(|| value.total_cmp(&0.0))
}

/// Encloses the values of a linear form on a box.
pub(super) fn range_of_form(form: &[Integer], cell: &[Interval]) -> Interval {
    let terms = form.iter().zip(cell).filter(|(weight, _)| !weight.is_zero());
    terms.fold(Interval::point(0.0), |sum, (weight, &side)| sum + Interval::from_integer(weight) * side)
}

/// The values of polynomials at double-doubles or at jets, each divided by 2 to the power of its `shift`. `None` if
/// they are too large for work that polls no budget.
pub(super) fn precise_values<T>(polys: &[&MPoly], shift: impl Fn(&MPoly) -> u64, at: &[T]) -> Option<SmallVec<[T; 4]>>
where
    T: Copy + From<DoubleDouble> + Add<Output = T> + Mul<Output = T>,
{
    let work: usize = polys.iter().map(|poly| (poly.len() + poly.degree()).saturating_mul(at.len())).sum();
    if work > MOST_PRODUCTS / PRECISE_COST {
        return None;
    }
    // The powers of each variable from the first on, and where they start.
    let (mut powers, mut starts) = (SmallVec::<[T; 16]>::new(), SmallVec::<[usize; 8]>::new());
    for (var, &x) in at.iter().enumerate() {
        starts.push(powers.len());
        powers.push(x);
        for _ in 1..polys.iter().map(|poly| poly.degree_in(var)).max().unwrap_or(0) {
            powers.push(powers[powers.len() - 1] * x);
        }
    }
    let value = |poly: &&MPoly| {
        let shift = shift(poly) as i64;
        let term = |(exponents, c): (&[u32], _)| {
            let factors = exponents.iter().zip(&starts).filter(|(power, _)| **power > 0);
            let coefficient = T::from(DoubleDouble::from_scaled_integer(c, -shift));
            factors.fold(coefficient, |product, (&power, start)| product * powers[start + power as usize - 1])
        };
        poly.terms().map(term).reduce(T::add).unwrap_or(DoubleDouble::default().into())
    };
    Some(polys.iter().map(value).collect())
}

/// Evaluates polynomials at a vector of balls, sharing the powers of the coordinates.
pub(super) struct Evaluator<'a> {
    /// For each variable, its powers from the first on.
    powers: Vec<Vec<Ball>>,
    /// For each variable, about the bits of its integer part.
    sizes: SmallVec<[f64; 4]>,
    /// The number of powers beyond the first.
    stored: usize,
    precision: u32,
    budget: &'a Budget<'a>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn new(at: &[Ball], precision: u32, budget: &'a Budget<'a>) -> Self {
        let powers: Vec<Vec<Ball>> = at.iter().map(|x| vec![x.with_precision(precision)]).collect();
        let sizes = powers.iter().map(|own| (own[0].magnitude().bits() - 1).max(0) as f64).collect();
        Self { powers, sizes, stored: 0, precision, budget }
    }

    /// Refuses a term whose large factors multiply to more than 2^[`MOST_BITS`]. So nothing overflows, and what an
    /// underflow loses stays below the least error that any precision could ask for.
    pub(super) fn value(&mut self, poly: &MPoly) -> Result<Ball> {
        let (mut sum, mut term) = (Ball::new(self.precision, 0), Ball::new(self.precision, 0));
        for (exponents, c) in poly.terms() {
            self.budget.check()?;
            term.assign(c);
            let mut size = bits(c) as f64;
            for (var, &power) in exponents.iter().enumerate().filter(|(_, power)| **power > 0) {
                size += f64::from(power) * self.sizes[var];
                if size > f64::from(MOST_BITS) {
                    return Err(beyond_range());
                }
                // A table pays only if the polynomial has about as many terms as the table has entries.
                if power as usize <= 2 * poly.len() + 16 {
                    term *= self.tabled_power(var, power as usize)?;
                } else {
                    term *= &self.powers[var][0].power(power, self.budget)?;
                }
            }
            sum += &term;
        }
        if sum.is_bounded() { Ok(sum) } else { Err(beyond_range()) }
    }

    fn tabled_power(&mut self, var: usize, power: usize) -> Result<&Ball> {
        let powers = &mut self.powers[var];
        if powers.len() < power {
            self.stored += power - powers.len();
            self.budget.reserve(self.stored as f64 * f64::from(self.precision) / 8.0, "the powers of a point")?;
        }
        while powers.len() < power {
            self.budget.check()?;
            let mut next = powers[powers.len() - 1].clone();
            next *= &powers[0];
            powers.push(next);
        }
        Ok(&powers[power - 1])
    }
}

pub(super) fn beyond_range() -> Error {
    Error::too_large(format_args!("a value at a point is beyond 2^{MOST_BITS}, or nearer to zero than its reciprocal"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;
    use crate::arith::rounding::{exact, power_of_two};
    use crate::poly::Exponents;

    #[test]
    fn a_polynomial_that_vanishes_at_a_corner_gets_no_sign_from_doubles() {
        let mut rng = Rng::new(1);
        for round in 0..300 {
            let (vars, width) = (1 + round % 3, [0.0, 1e-15, 1e-9][round / 3 % 3]);
            let corner: Vec<f64> = (0..vars).map(|_| DoubleDouble::random(&mut rng, 0).hi).collect();
            let cell: Vec<Interval> = corner.iter().map(|&x| Interval::new(x, x + width)).collect();
            let at: Vec<_> = corner.iter().map(|&x| exact(x)).collect();
            let poly = MPoly::random(&mut rng, vars, 4, 6, 80);
            assert_eq!(clear_sign(&poly.levelled_at(&at), &cell), None);
            assert_eq!(clear_sign(&poly, &cell), Some(poly.value_at(&at).cmp0()));
        }
    }

    #[test]
    fn a_coefficient_that_underflows_beside_a_large_monomial_is_not_forgotten() {
        let terms = [([2, 0], Integer::from(1) << 1100u32), ([0, 2], Integer::from(-1))];
        let poly = MPoly::from_terms(2, terms.map(|(powers, c)| (Exponents::from_slice(&powers), c)));
        let at = [power_of_two(-399), power_of_two(399)];
        assert!(poly.value_at(&at.map(exact)) < 0);
        assert_ne!(clear_sign(&poly, &at.map(Interval::point)), Some(Ordering::Greater));
    }
}
