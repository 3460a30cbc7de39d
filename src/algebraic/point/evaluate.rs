//! Values of a polynomial on a small box, in doubles and in balls.

use std::cmp::Ordering;

use smallvec::SmallVec;

use crate::arith::float::{UNIT, scale, scaled_integer};
use crate::arith::{Ball, Interval};
use crate::poly::MPoly;

/// The sign that `poly` has on all of `cell`, if doubles show that it is not zero.
///
/// With m the midpoint, r the radii and M bounds on the coordinates, a monomial x^a differs from m^a by at most
/// M^a times the sum of a_j r_j / M_j, and rounding adds a multiple of M^a.
#[inline]
pub(super) fn clear_sign(poly: &MPoly, cell: &[Interval]) -> Option<Ordering> {
    let degree = poly.degree();
    // Products of the bounds stay within 2^800 of 1, so an underflow in a monomial is smaller than one rounding of
    // its bound, and an underflow in a coefficient is covered by the constant at the end.
    let limit = scale(1.0, 800 / degree.max(1) as i64);
    let mut axes = SmallVec::<[[f64; 3]; 4]>::new();
    for side in cell {
        let bound = side.magnitude().max(1.0 / limit);
        if bound > limit {
            return None;
        }
        axes.push([side.midpoint(), bound, side.radius() / bound]);
    }
    let (top, rounding) = (poly.height() as i64, UNIT * (degree + poly.len() + 4) as f64);
    let (mut value, mut error) = (0.0, 0.0);
    for (exponents, c) in poly.terms() {
        let (mut monomial, mut size, mut blur) = (1.0, 1.0, rounding);
        for (&power, [middle, bound, relative]) in exponents.iter().zip(&axes[..]) {
            for _ in 0..power {
                (monomial, size, blur) = (monomial * middle, size * bound, blur + relative);
            }
        }
        let c = scaled_integer(c, -top);
        (value, error) = (value + c * monomial, error + c.abs() * size * blur);
    }
    (value.abs() > 1.01 * error + 1e-72).then(|| value.total_cmp(&0.0))
}

/// Evaluates polynomials at a vector of balls, sharing the powers of the coordinates.
pub(super) struct Evaluator {
    /// For each variable, its powers from the first on.
    powers: Vec<Vec<Ball>>,
    precision: u32,
}

impl Evaluator {
    pub(super) fn new(at: &[Ball], precision: u32) -> Self {
        Self { powers: at.iter().map(|x| vec![x.with_precision(precision)]).collect(), precision }
    }

    pub(super) fn value(&mut self, poly: &MPoly) -> Ball {
        let mut sum = Ball::new(self.precision, 0);
        for (exponents, c) in poly.terms() {
            let mut term = Ball::new(self.precision, c);
            for (powers, &power) in self.powers.iter_mut().zip(exponents).filter(|(_, power)| **power > 0) {
                while powers.len() < power as usize {
                    let mut next = powers[powers.len() - 1].clone();
                    next *= &powers[0];
                    powers.push(next);
                }
                term *= &powers[power as usize - 1];
            }
            sum += &term;
        }
        sum
    }
}
