//! Short rationals that part exact points, from which every sweep takes its samples.

use rug::{Integer, Rational};

use super::{Point, merge_sort};
use crate::Result;
use crate::context::Budget;

/// One rational in each open interval into which the first coordinates of the points cut the line.
pub(crate) fn samples(points: Vec<Point>, budget: &Budget) -> Result<Vec<Rational>> {
    let points = merge_sort(points, |a, b| a.order(0, b, 0, budget))?;
    let ends = |point: &Point, precision| Ok(point.balls(precision, budget)?[0].rational_ends());
    let (Some(first), Some(last)) = (points.first(), points.last()) else { return Ok(vec![Rational::new()]) };
    let mut samples = vec![ends(first, 8)?.0.floor() - 1, ends(last, 8)?.1.ceil() + 1];
    for pair in points.windows(2) {
        if pair[0].order(0, &pair[1], 0, budget)?.is_ne() {
            samples.push(rational_between(&pair[0], &pair[1], 0, budget)?);
        }
    }
    Ok(samples)
}

/// A short rational strictly between the coordinates of two points on an axis. The first must be the lower.
pub(crate) fn rational_between(a: &Point, b: &Point, axis: usize, budget: &Budget) -> Result<Rational> {
    let mut precision = 32;
    loop {
        let (lo, hi) =
            (a.balls(precision, budget)?[axis].rational_ends().1, b.balls(precision, budget)?[axis].rational_ends().0);
        if lo < hi {
            return Ok(simple_between(&lo, &hi));
        }
        precision *= 2;
    }
}

/// A number with few bits strictly between two others, or the first if they are not in order.
pub(crate) fn simple_between(lo: &Rational, hi: &Rational) -> Rational {
    if lo >= hi {
        return lo.clone();
    }
    let gap = Rational::from(hi - lo);
    let shift = gap.denom().significant_bits() as isize - gap.numer().significant_bits() as isize + 2;
    Rational::from(Integer::from(Rational::from(lo << shift).floor_ref()) + 1) >> shift
}
