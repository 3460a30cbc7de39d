//! Cuts two cubics in the xy plane into quarters, and tests all sixteen pairs of those at once.
//!
//! The lanes here are the four quarters of a curve. Most pairs are plainly apart, and dropping them without a branch
//! costs less than the search spends on one box.

use std::array::from_fn;

use super::piece::{Rounding, safe};
use crate::arith::Lanes;
use crate::arith::rounding::relative;

/// A control point of a quarter is a convex sum of four products, which is rounded as by so many levels of averages.
pub(super) const LEVELS: usize = 4;

/// The weight of point k of the curve in point j of each quarter, at `[j][k]`. All are multiples of 1/64, and exact.
const WEIGHTS: [[Lanes; 4]; 4] = {
    let (mut weights, mut entry) = ([[Lanes::ZERO; 4]; 4], 0);
    while entry < 4 * 4 * 8 {
        // Point j is the polar form at the quarter's end j times, and at its start otherwise. Each of the form's eight
        // terms takes t or 1 - t for each argument.
        let (j, quarter, term): (usize, usize, usize) = (entry / 32, entry / 8 % 4, entry % 8);
        let (mut product, mut argument) = (1.0, 0);
        while argument < 3 {
            let t = (quarter + (argument < j) as usize) as f64 / 4.0;
            product *= if term >> argument & 1 == 1 { t } else { 1.0 - t };
            argument += 1;
        }
        weights[j][term.count_ones() as usize].0[quarter] += product;
        entry += 1;
    }
    weights
};

/// The coordinates of the four control points of each quarter.
pub(super) struct Quarters {
    x: [Lanes; 4],
    y: [Lanes; 4],
}

impl Quarters {
    #[inline(always)]
    pub(super) fn new(points: &[Lanes]) -> Self {
        let mut own = Self { x: [Lanes::ZERO; 4], y: [Lanes::ZERO; 4] };
        for (j, [a, b, c, d]) in WEIGHTS.into_iter().enumerate() {
            for (axis, coordinates) in [&mut own.x, &mut own.y].into_iter().enumerate() {
                coordinates[j] =
                    (a * points[0].0[axis] + b * points[1].0[axis]) + (c * points[2].0[axis] + d * points[3].0[axis]);
            }
        }
        own
    }

    /// Writes the points of one quarter as the search holds them. The third coordinate plays no part.
    #[inline(always)]
    pub(super) fn write(&self, quarter: usize, out: &mut [Lanes]) {
        for (j, point) in out[..4].iter_mut().enumerate() {
            *point = Lanes([self.x[j].lane(quarter), self.y[j].lane(quarter), 0.0, 0.0]);
        }
    }

    /// For each quarter of `other`, a bit for each quarter of this that is apart from it, across its own chord or along
    /// that. `slack` bounds, for each coordinate, the errors that a point of each curve brings to its product.
    #[inline(always)]
    fn apart(&self, other: &Self, slack: Lanes) -> [u8; 4] {
        let (dx, dy) = (self.x[3] - self.x[0], self.y[3] - self.y[0]);
        let mut gaps = [Lanes::ZERO; 4];
        for [a, b] in [[-dy, dx], [dx, dy]] {
            let (lo, hi) = extremes(from_fn(
                #[inline(always)]
                |j| a * self.x[j] + b * self.y[j],
            ));
            let error = safe(a.abs() * slack.0[0] + b.abs() * slack.0[1]);
            for (quarter, gap) in gaps.iter_mut().enumerate() {
                let (least, most) = extremes(from_fn(
                    #[inline(always)]
                    |j| a * other.x[j].0[quarter] + b * other.y[j].0[quarter],
                ));
                *gap = ((least - hi).max(lo - most) - error).max(*gap);
            }
        }
        [gaps[0].positive(), gaps[1].positive(), gaps[2].positive(), gaps[3].positive()]
    }
}

#[inline(always)]
fn extremes([a, b, c, d]: [Lanes; 4]) -> (Lanes, Lanes) {
    (a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
}

/// Bit 4 j + i is set unless quarter i of the first curve is proved apart from quarter j of the second.
#[inline(always)]
pub(super) fn may_meet([first, second]: &[Quarters; 2], [a, b]: [Rounding; 2]) -> u32 {
    // The value of a linear function at a point is a sum of two products.
    let slack = a.error + b.error + (a.size + b.size) * relative(2);
    let (by_first, by_second, mut apart) = (first.apart(second, slack), second.apart(first, slack), 0);
    for k in 0..4 {
        let spread = (0..4).fold(0, |bits, j| bits | (u32::from(by_second[k]) >> j & 1) << (4 * j));
        apart |= u32::from(by_first[k]) << (4 * k) | spread << k;
    }
    !apart & 0xffff
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::arith::Rng;
    use crate::geometry::samples::{draw, exact, holds};

    fn cubic(rng: &mut Rng) -> ([Lanes; 4], Rounding) {
        let points = [(); 4].map(|()| Lanes([draw(rng) - 1.5, draw(rng) - 1.5, 0.0, 0.0]));
        (points, Rounding { error: Lanes::ZERO, size: Lanes::splat(0.5) }.after(LEVELS))
    }

    fn polar_form(points: &[Lanes; 4], axis: usize, arguments: [usize; 3]) -> Rational {
        let mut values: Vec<Rational> = points.iter().map(|point| exact(point.0[axis])).collect();
        for t in arguments.map(|quarters| Rational::from((quarters, 4))) {
            values = values.windows(2).map(|pair| (pair[1].clone() - &pair[0]) * &t + &pair[0]).collect();
        }
        values.remove(0)
    }

    #[test]
    fn the_quarters_are_within_their_error() {
        let mut rng = Rng::new(1);
        for _ in 0..20 {
            let (points, rounding) = cubic(&mut rng);
            let quarters = Quarters::new(&points);
            for (quarter, j) in (0..16).map(|k| (k / 4, k % 4)) {
                let truth = polar_form(&points, 1, from_fn(|k| quarter + usize::from(k < j)));
                assert!(holds(quarters.y[j].0[quarter], rounding.error.0[1], &truth));
            }
        }
    }

    #[test]
    fn quarters_that_touch_at_their_ends_are_kept_and_most_others_dropped() {
        let (mut rng, mut kept) = (Rng::new(2), 0);
        for round in 0..500 {
            // The second curve starts within its error of the point at which quarter i of the first does.
            let ((first, rounding), (mut second, _), i) = (cubic(&mut rng), cubic(&mut rng), round % 4);
            second[0] = Lanes(from_fn(|axis| polar_form(&first, axis, [i; 3]).to_f64()));
            let pairs = may_meet(&[Quarters::new(&first), Quarters::new(&second)], [rounding, rounding.after(2)]);
            assert!(pairs >> i & 1 == 1 && pairs >> i.saturating_sub(1) & 1 == 1, "{round}");
            kept += pairs.count_ones();
        }
        assert!(kept < 500 * 4, "{kept}");
    }
}
