//! Finds and encloses the root of a box on which the preconditioned equations are a contraction.

use super::lanes::Lanes;
use super::siblings::{MARGIN, Rounding, Siblings};
use super::support::Support;
use super::{Cell, Certified};
use crate::arith::Interval;
use crate::arith::rounding::{UNIT, relative, safe};

/// The largest contraction constant that is accepted. Enclosures widen by 1 / (1 - constant).
pub(super) const CONTRACTION: f64 = 0.9;

/// The box of one lane with most of its margin, rounded inward: the part on which uniqueness is proved.
#[inline(always)]
pub(super) fn region(boxes: &Siblings, lane: usize, n: usize) -> Cell {
    let mut cell = Cell::new();
    for row in &boxes.rows[..n] {
        // A radius is at least 2^-38 of its centre, so rounding moves these ends by far less than the margin left.
        let reach = row.radius * (1.0 + 0.5 * MARGIN);
        cell.push(Interval::new(row.centre.lane(lane) - reach, row.centre.lane(lane) + reach));
    }
    cell
}

/// Encloses the only root in the lane's [`region`], or gives `None` if Newton's method finds none there.
///
/// With g the preconditioned system, u - g(u) contracts by a factor L < 1 within the margin. So wherever the ball of
/// radius |g(u)| / (1 - L) around u stays within the margin, it holds a root.
#[inline(always)]
pub(super) fn certify<const N: usize>(
    support: &Support,
    rounding: &Rounding,
    (boxes, lane): (&Siblings, usize),
    inverse: &[Lanes],
    region: Cell,
    space: &mut Vec<f64>,
) -> Option<Certified> {
    let (n, terms) = (if N > 0 { N } else { support.vars }, support.len());
    let size = terms * (n + 1) + n * (n + 2);
    if space.len() < size {
        space.resize(size, 0.0);
    }
    let (g, rest) = space.split_at_mut(terms * n);
    let (monomials, rest) = rest.split_at_mut(terms);
    let (jacobian, rest) = rest.split_at_mut(n * n);
    let (u, residual) = rest[..2 * n].split_at_mut(n);
    let rows = &boxes.rows[..n];
    for (combined, c) in g.chunks_exact_mut(n).zip(boxes.coefficients.chunks_exact(n)) {
        for (sum, weights) in combined.iter_mut().zip(inverse.chunks_exact(n)) {
            *sum = (1..n)
                .fold(weights[0].lane(lane) * c[0].lane(lane), |s, k| s + weights[k].lane(lane) * c[k].lane(lane));
        }
    }
    u.iter_mut().zip(&*g).for_each(|(u, constant)| *u = -constant);

    let mut previous = f64::INFINITY;
    loop {
        support.monomials(u, monomials);
        let (mut largest, mut settled) = (0.0f64, true);
        for i in 0..n {
            residual[i] = g.chunks_exact(n).zip(&*monomials).rev().fold(0.0, |sum, (c, m)| sum + c[i] * m);
            settled &= residual[i].abs() <= rows[i].noise.lane(lane);
            largest += residual[i].abs();
        }
        if settled {
            break;
        }
        if largest >= 0.5 * previous || !largest.is_finite() {
            return None;
        }
        // Close to the root the last Jacobian is good enough.
        if largest > 1e-9 || previous.is_infinite() {
            for var in 0..n {
                for i in 0..n {
                    let terms = support.steps[var].iter();
                    let slopes =
                        terms.map(|s| g[s.term as usize * n + i] * (monomials[s.lower as usize] * f64::from(s.power)));
                    jacobian[i * n + var] = slopes.sum();
                }
            }
            factor(n, jacobian);
        }
        previous = largest;
        back_substitute(n, jacobian, residual);
        u.iter_mut().zip(&*residual).for_each(|(u, step)| *u -= step);
    }

    let (mut defect, mut contraction) = (0.0f64, 0.0f64);
    for (bound, row) in residual.iter_mut().zip(rows) {
        *bound = bound.abs() + row.noise.lane(lane) * rounding.growth;
        (defect, contraction) = (defect.max(*bound), contraction.max(row.slope.lane(lane)));
    }
    let distance = safe(defect / (1.0 - contraction));
    let mut enclosure = Cell::new();
    for i in 0..n {
        let row = &rows[i];
        let local = safe(residual[i] + row.slope.lane(lane) * distance) + 2.0 * UNIT;
        let x = row.centre.lane(lane) + row.radius * u[i];
        let radius = row.radius * local + relative(3) * x.abs();
        let side = Interval::new(x - radius, x + radius);
        if u[i].abs() + distance > 1.0 + 0.5 * MARGIN || !region[i].encloses(side) {
            return None;
        }
        enclosure.push(side);
    }
    Some(Certified { enclosure, region })
}

/// LU factors in place, with the reciprocals of the pivots. The matrix is diagonally dominant, so none is small.
#[inline(always)]
fn factor(n: usize, matrix: &mut [f64]) {
    for k in 0..n {
        matrix[k * n + k] = 1.0 / matrix[k * n + k];
        for i in k + 1..n {
            matrix[i * n + k] *= matrix[k * n + k];
            for j in k + 1..n {
                matrix[i * n + j] -= matrix[i * n + k] * matrix[k * n + j];
            }
        }
    }
}

#[inline(always)]
fn back_substitute(n: usize, factors: &[f64], x: &mut [f64]) {
    for i in 0..n {
        x[i] = (0..i).fold(x[i], |sum, j| sum - factors[i * n + j] * x[j]);
    }
    for i in (0..n).rev() {
        x[i] = (i + 1..n).fold(x[i], |sum, j| sum - factors[i * n + j] * x[j]) * factors[i * n + i];
    }
}
