//! Rational coordinates of lines and samples, which stay in machine words unless they are long.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::{Integer, Rational};

use crate::arith::Interval;
use crate::arith::float::{bits, exponent, scale};
use crate::context::Budget;
use crate::{Point, Result};

/// A level between two others is rounded to this many bits of its distance from the first, which keeps it short.
const STEP_BITS: i64 = 8;

/// A single number is first given a margin of 2 to the minus this power, in which doubles can still find room.
const FIRST_MARGIN_BITS: u32 = 30;

/// An exact rational number, with doubles around it.
#[derive(Clone, Debug)]
pub(crate) struct Level {
    near: Interval,
    exact: Exact,
}

#[derive(Clone, Debug)]
enum Exact {
    /// Both ends of the enclosure are the number.
    Double,
    Fraction(i64, i64),
    Long(Arc<Rational>),
}

impl Level {
    /// A finite double.
    pub(crate) fn from_f64(value: f64) -> Self {
        Self { near: Interval::point(value), exact: Exact::Double }
    }

    pub(crate) fn from_rational(value: &Rational) -> Self {
        let near = Interval::from_rational(value);
        let exact = match (value.numer().to_i64(), value.denom().to_i64()) {
            _ if near.lo == near.hi => Exact::Double,
            (Some(numerator), Some(denominator)) => Exact::Fraction(numerator, denominator),
            _ => Exact::Long(Arc::new(value.clone())),
        };
        Self { near, exact }
    }

    pub(crate) fn near(&self) -> Interval {
        self.near
    }

    pub(crate) fn to_rational(&self) -> Rational {
        match &self.exact {
            Exact::Double => Rational::from_f64(self.near.lo).expect("a level is finite"),
            Exact::Fraction(numerator, denominator) => Rational::from((*numerator, *denominator)),
            Exact::Long(value) => (**value).clone(),
        }
    }

    #[inline]
    pub(crate) fn order(&self, other: &Self) -> Ordering {
        self.near.compare(other.near).unwrap_or_else(|| self.close_order(other))
    }

    fn close_order(&self, other: &Self) -> Ordering {
        match (&self.exact, &other.exact) {
            (&Exact::Fraction(a, b), &Exact::Fraction(c, d)) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            (Exact::Long(a), Exact::Long(b)) => a.cmp(b),
            _ => self.to_rational().cmp(&other.to_rational()),
        }
    }

    /// How this level compares with a coordinate of a point.
    pub(crate) fn order_to(&self, point: &Point, axis: usize, budget: &Budget) -> Result<Ordering> {
        match self.near.compare(point.enclosure()[axis]) {
            Some(order) => Ok(order),
            None => point.compare_with(axis, &self.to_rational(), budget).map(Ordering::reverse),
        }
    }

    /// A short number about halfway to a different level.
    pub(crate) fn halfway_to(&self, other: &Self) -> Self {
        self.towards(other, 0.5)
    }

    /// A short number strictly between this level and a different one, at about a fraction of the way. The fraction is
    /// a normal double of at most 3/4.
    pub(crate) fn towards(&self, other: &Self, fraction: f64) -> Self {
        let (start, end) = (self.near.midpoint(), other.near.midpoint());
        let step = (end - start) * fraction;
        let unit = exponent(step) - STEP_BITS;
        let guess = scale(scale(start + step, -unit).round(), unit);
        let is_between = |lo: &Self, hi: &Self| lo.near.hi < guess && guess < hi.near.lo;
        if is_between(self, other) || is_between(other, self) {
            return Self::from_f64(guess);
        }
        let start = self.to_rational();
        let step = (other.to_rational() - &start) * Rational::from_f64(fraction).expect("the fraction is finite");
        let unit = (bits(step.numer()) - bits(step.denom()) - STEP_BITS) as isize;
        let multiple = Integer::from(((start + step) >> unit).round_ref());
        Self::from_rational(&(Rational::from(multiple) << unit))
    }
}

/// The precision that stands for the doubles which a point or a root has at hand.
pub(crate) const DOUBLES: u32 = 0;

/// The number of bits to try when a precision was not enough.
pub(crate) fn finer(precision: u32) -> u32 {
    precision.saturating_mul(2).max(96)
}

/// The closed interval between two levels.
#[derive(Clone, Debug)]
pub(crate) struct Span {
    pub(crate) lo: Level,
    pub(crate) hi: Level,
}

impl Span {
    pub(crate) fn at(level: &Level) -> Self {
        Self { lo: level.clone(), hi: level.clone() }
    }

    /// The ends must be finite.
    pub(crate) fn from_interval(interval: Interval) -> Self {
        Self { lo: Level::from_f64(interval.lo), hi: Level::from_f64(interval.hi) }
    }

    pub(crate) fn from_rationals(lo: &Rational, hi: &Rational) -> Self {
        Self { lo: Level::from_rational(lo), hi: Level::from_rational(hi) }
    }

    /// Bounds on a coordinate of a point, which close in on it as the precision rises.
    pub(crate) fn around(point: &Point, axis: usize, precision: u32, budget: &Budget) -> Result<Self> {
        let enclosure = point.enclosure()[axis];
        if precision == DOUBLES && enclosure.is_finite() {
            return Ok(Self::from_interval(enclosure));
        }
        if let Some(coordinates) = point.as_rationals() {
            return Ok(Self::at(&Level::from_rational(&coordinates[axis])));
        }
        let (lo, hi) = point.balls(precision.max(finer(DOUBLES)), budget)?[axis].rational_ends();
        Ok(Self::from_rationals(&lo, &hi))
    }

    /// The lower end for 0, and the upper for 1.
    pub(crate) fn end(&self, end: usize) -> &Level {
        [&self.lo, &self.hi][end]
    }

    pub(crate) fn near(&self) -> Interval {
        self.lo.near.hull(self.hi.near)
    }

    /// Whether every number here is less than every number in the other.
    pub(crate) fn is_below(&self, other: &Self) -> bool {
        self.hi.order(&other.lo).is_lt()
    }

    pub(crate) fn meets(&self, other: &Self) -> bool {
        !self.is_below(other) && !other.is_below(self)
    }

    /// Gives the span an interior, which vanishes as the precision rises, and cuts it down to bounds that it meets.
    pub(crate) fn open_within(&mut self, bounds: &Self, precision: u32) {
        if self.lo.order(&self.hi).is_eq() || self.hi.order(&bounds.lo).is_eq() || self.lo.order(&bounds.hi).is_eq() {
            let margin = Rational::from(1) >> precision.max(FIRST_MARGIN_BITS);
            *self = Self::from_rationals(&(self.lo.to_rational() - &margin), &(self.hi.to_rational() + &margin));
        }
        if self.lo.order(&bounds.lo).is_lt() {
            self.lo = bounds.lo.clone();
        }
        if self.hi.order(&bounds.hi).is_gt() {
            self.hi = bounds.hi.clone();
        }
    }

    /// Grows to hold the other span too.
    pub(crate) fn include(&mut self, other: &Self) {
        if other.lo.order(&self.lo).is_lt() {
            self.lo = other.lo.clone();
        }
        if other.hi.order(&self.hi).is_gt() {
            self.hi = other.hi.clone();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;

    #[test]
    fn a_level_towards_another_is_strictly_between_them_at_every_scale() {
        let mut rng = Rng::new(1);
        for round in 0..3000 {
            let shift = |rng: &mut Rng| if round % 3 == 0 { rng.below(2400) as i32 - 1200 } else { 0 };
            let a = Rational::from((rng.integer(40), 1 + rng.below(9))) << shift(&mut rng);
            let distance = Rational::from((rng.integer(9) * 2 + 1, 3)) << (shift(&mut rng) - rng.below(70) as i32);
            let b = distance + &a;
            let (from, to) = (Level::from_rational(&a), Level::from_rational(&b));
            let between = from.towards(&to, [0.75, 0.5, 1e-30][round % 7 % 3]);
            assert_eq!([a.cmp(&between.to_rational()), between.to_rational().cmp(&b)], [a.cmp(&b); 2]);
            assert_eq!([from.order(&between), between.order(&to), from.order(&to)], [a.cmp(&b); 3]);
        }
    }
}
