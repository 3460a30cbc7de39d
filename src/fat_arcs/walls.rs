//! Holds a connected piece of a plane curve between two parabolas, however many other branches run beside it.
//!
//! Take a strip that holds the piece, and two parabolas across it, one above the other. If the polynomial has no zero on
//! either, a piece that starts between them stays between them. This asks nothing of the gradient, so it serves where
//! branches are too close for doubles to tell apart.

use smallvec::{SmallVec, smallvec};

use super::taylor_form::{Monomials, TaylorForm};
use crate::arith::rounding::{safe, sum_error};

/// How often a wall is halved in search of parts on which the sign is plain.
const HALVINGS: usize = 3;

/// A function on the interval from -1 to 1 that is within `error` of a polynomial, given from its constant term up.
#[derive(Clone)]
pub(super) struct WallValues {
    pub(super) coefficients: SmallVec<[f64; 32]>,
    pub(super) error: f64,
}

impl WallValues {
    /// The form on a wall: in its own coordinates, the one that is not `axis` is a quadratic in the one that is.
    pub(super) fn on_wall(monomials: &Monomials, form: &TaylorForm<2>, axis: usize, wall: [f64; 3]) -> Self {
        let [own, other] = [axis, 1 - axis].map(|var| monomials.degrees[var] as usize);
        let mut rows = vec![0.0; (own + 1) * (other + 1)];
        for (c, powers) in form.coefficients.iter().zip(&monomials.powers) {
            rows[powers[1 - axis] as usize * (own + 1) + powers[axis] as usize] = *c;
        }
        // Horner's rule, and beside it the same on absolute values. `growth` bounds the powers of the quadratic.
        let height = wall.iter().map(|c| c.abs()).sum::<f64>();
        let (mut coefficients, mut size, mut growth) = (smallvec![0.0; own + 2 * other + 1], 0.0, 1.0);
        for (done, row) in rows.chunks_exact(own + 1).rev().enumerate() {
            multiply(&mut coefficients[..=own + 2 * done], wall);
            coefficients.iter_mut().zip(row).for_each(|(sum, c): (&mut f64, _)| *sum += c);
            size = size * height + row.iter().map(|c| c.abs()).sum::<f64>();
            growth *= if done > 0 { height.max(1.0) } else { 1.0 };
        }
        // Each step takes a term through one product and three sums.
        Self { coefficients, error: sum_error(safe(form.errors[0]) * growth, 4 * (other + 1), size) }
    }

    /// Whether the function is proved to have no zero.
    pub(super) fn has_no_zero(self) -> bool {
        let mut pending = vec![(self, 0)];
        while let Some((values, depth)) = pending.pop() {
            let [even, odd] = [0, 1].map(|first| values.coefficients.iter().skip(first).step_by(2).sum::<f64>());
            let sway: f64 = values.coefficients[1..].iter().map(|c| c.abs()).sum();
            if values.coefficients[0].abs() > safe(sway + values.error) {
                continue;
            }
            let changes_sign = odd.abs() >= even.abs();
            if changes_sign || depth == HALVINGS {
                return false;
            }
            pending.extend([-1.0, 1.0].map(|side| (values.half(side), depth + 1)));
        }
        true
    }

    /// The function on the half of the interval between 0 and `side`.
    pub(super) fn half(&self, side: f64) -> Self {
        let mut coefficients: SmallVec<[f64; 32]> = smallvec![0.0; self.coefficients.len()];
        for (done, c) in self.coefficients.iter().rev().enumerate() {
            multiply(&mut coefficients[..=done], [0.5 * side, 0.5, 0.0]);
            coefficients[0] += c;
        }
        // The products are exact, and a term passes through two sums at each step.
        let size: f64 = self.coefficients.iter().map(|c| c.abs()).sum();
        Self { error: sum_error(self.error, 2 * coefficients.len(), size), coefficients }
    }
}

/// Multiplies a polynomial by a quadratic in place. There must be room for the product.
fn multiply(coefficients: &mut [f64], [constant, slope, square]: [f64; 3]) {
    for power in (0..coefficients.len()).rev() {
        let lower = |by: usize| power.checked_sub(by).map_or(0.0, |place| coefficients[place]);
        coefficients[power] = constant * lower(0) + slope * lower(1) + square * lower(2);
    }
}

#[cfg(test)]
mod tests {
    use super::super::exact::{Shares, form_at, horner, parsed, spaced, uniform};
    use super::super::rounded_domain::Block;
    use super::*;
    use crate::Context;
    use crate::arith::Rng;
    use crate::arith::rounding::exact;

    #[test]
    fn the_values_on_a_wall_are_within_their_error() {
        let (mut rng, ctx) = (Rng::new(1), Context::new());
        // First only the wall's own rounding counts. Then the form's highest power is wrong, on walls that leave the box.
        for (planted, share) in [(0.0, 0.05), (1e-6, 0.999)] {
            let mut shares = Shares::default();
            for degree in (1..5).cycle().take(40) {
                let polys = parsed(2, &[&format!("(3x + 7y + 5)^{degree}")]);
                let (monomials, wall) = (Monomials::new(&polys).unwrap(), [0; 3].map(|_| uniform(&mut rng).abs()));
                let block = Block { centre: [0.0; 2].into(), radii: [1.0; 2].into() };
                let truth = monomials.expand(block, &ctx.budget()).unwrap();
                let mut form = TaylorForm { errors: [planted; 2], ..truth.clone() };
                form.coefficients[monomials.powers.iter().position(|powers| powers[1] == degree).unwrap()] += planted;
                let values = WallValues::on_wall(&monomials, &form, 0, wall);
                for x in spaced(-1.0, 1.0, 2).map(exact) {
                    let gap =
                        horner(&values.coefficients, &x) - form_at(&monomials, &truth, &[x.clone(), horner(&wall, &x)]);
                    shares.check(gap.to_f64(), values.error);
                }
            }
            shares.reached(share);
        }
    }

    #[test]
    fn half_of_a_wall_is_within_its_error() {
        let (mut rng, mut shares) = (Rng::new(2), Shares::default());
        for length in (2..9).cycle().take(70) {
            let whole = WallValues { coefficients: (0..length).map(|_| uniform(&mut rng) / 3.0).collect(), error: 0.0 };
            for (side, x) in [(-1.0, -1.0), (-1.0, 1.0), (1.0, -1.0), (1.0, 1.0)] {
                let half = whole.half(side);
                let gap = horner(&half.coefficients, &exact(x)) - horner(&whole.coefficients, &exact(0.5 * (side + x)));
                shares.check(gap.to_f64(), half.error);
            }
        }
        shares.reached(0.05);
    }

    #[test]
    fn a_wall_that_its_error_lets_touch_zero_is_no_wall() {
        let wall = |error| WallValues { coefficients: smallvec![1.0, 0.0, -0.75], error };
        assert!(wall(0.249).has_no_zero() && !wall(0.25).has_no_zero());
    }
}
