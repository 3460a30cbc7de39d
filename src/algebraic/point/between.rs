//! Short rationals that part exact points, from which every sweep takes its samples.

use rug::{Integer, Rational};

use super::{Coordinate, Point, merge_sort};
use crate::Result;
use crate::algebraic::real::Real;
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

/// Closed intervals around the points' coordinates on an axis, which are identical or disjoint.
pub(super) fn axis_intervals(points: &[Point], axis: usize, budget: &Budget) -> Result<Vec<(Rational, Rational)>> {
    let order = |&a: &usize, &b: &usize| budget.check().and_then(|()| points[a].order(axis, &points[b], axis, budget));
    // The distinct coordinates in rising order, each by one of its points, and each point's place among them.
    let (mut distinct, mut places) = (Vec::<usize>::new(), vec![0; points.len()]);
    for index in merge_sort((0..points.len()).collect(), order)? {
        match distinct.last_mut() {
            Some(last) if order(last, &index)?.is_eq() => {
                if points[index].as_rationals().is_some() {
                    *last = index;
                }
            }
            _ => distinct.push(index),
        }
        places[index] = distinct.len() - 1;
    }
    let first_interval = |&index: &usize| {
        let (point, side) = (&points[index], points[index].enclosure()[axis]);
        match (point.as_rationals(), Rational::from_f64(side.lo).zip(Rational::from_f64(side.hi))) {
            (Some(values), _) => Ok((values[axis].clone(), values[axis].clone())),
            (None, Some(ends)) => Ok(ends),
            (None, None) => Coordinate(point, axis).between_multiples(Rational::ONE, budget),
        }
    };
    let mut intervals = distinct.iter().map(first_interval).collect::<Result<Vec<_>>>()?;
    // An interval only shrinks, so neighbours that have been parted stay apart.
    for upper in 1..intervals.len() {
        let mut step = Rational::from((1, 1u64 << 40));
        while intervals[upper - 1].1 >= intervals[upper].0 {
            step.square_mut();
            for place in [upper - 1, upper] {
                let (lo, hi) = Coordinate(&points[distinct[place]], axis).between_multiples(&step, budget)?;
                let old = std::mem::take(&mut intervals[place]);
                intervals[place] = (old.0.max(lo), old.1.min(hi));
            }
        }
    }
    Ok(places.into_iter().map(|place| intervals[place].clone()).collect())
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
