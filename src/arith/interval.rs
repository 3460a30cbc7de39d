//! Closed intervals of doubles, rounded outward.

use std::cmp::Ordering;
use std::ops::{Add, Div, Mul, Neg, Sub};

use rug::float::Round;
use rug::{Integer, Rational};

use super::float::round_rational;

/// A closed interval of doubles that encloses a real number. An end is infinite where doubles cannot reach.
///
/// The result of each operator contains the exact result for all numbers in the operands.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Interval {
    pub(crate) lo: f64,
    pub(crate) hi: f64,
}

impl Interval {
    pub(crate) const ENTIRE: Self = Self { lo: f64::NEG_INFINITY, hi: f64::INFINITY };

    /// The lower end.
    #[inline]
    pub fn lo(self) -> f64 {
        self.lo
    }

    /// The upper end.
    #[inline]
    pub fn hi(self) -> f64 {
        self.hi
    }

    /// A double near the middle.
    #[inline]
    pub fn midpoint(self) -> f64 {
        0.5 * self.lo + 0.5 * self.hi
    }

    /// The length, rounded to nearest.
    #[inline]
    pub fn width(self) -> f64 {
        self.hi - self.lo
    }

    /// Whether `x` lies in the interval.
    #[inline]
    pub fn contains(self, x: f64) -> bool {
        self.lo <= x && x <= self.hi
    }

    #[inline]
    pub(crate) const fn new(lo: f64, hi: f64) -> Self {
        Self { lo, hi }
    }

    #[inline]
    pub(crate) const fn point(x: f64) -> Self {
        Self { lo: x, hi: x }
    }

    /// Encloses two ends that were each rounded to nearest once. A NaN gives the whole line.
    #[inline]
    pub(crate) fn outward(lo: f64, hi: f64) -> Self {
        if lo <= hi { Self { lo: lo.next_down(), hi: hi.next_up() } } else { Self::ENTIRE }
    }

    /// Encloses `centre` plus or minus `radius`.
    #[inline]
    pub(crate) fn around(centre: f64, radius: f64) -> Self {
        Self::outward(centre - radius, centre + radius)
    }

    pub(crate) fn from_integer(n: &Integer) -> Self {
        match small(n) {
            Some(x) => Self::point(x),
            None => Self::from_rational(&Rational::from(n)),
        }
    }

    /// Encloses `q` within two units in the last place, and exactly if `q` is a double.
    #[inline]
    pub(crate) fn from_rational(q: &Rational) -> Self {
        match (small(q.numer()), small(q.denom())) {
            (Some(n), Some(d)) if d.to_bits() << 12 == 0 => Self::point(n / d),
            (Some(n), Some(d)) => Self::outward(n / d, n / d),
            _ => Self { lo: round_rational(q, Round::Down), hi: round_rational(q, Round::Up) },
        }
    }

    /// The sign that every number in the interval has, if there is one.
    #[inline]
    pub(crate) fn sign(self) -> Option<Ordering> {
        self.compare(Self::point(0.0))
    }

    /// The order that holds between every number here and every number in `other`, if there is one.
    #[inline]
    pub(crate) fn compare(self, other: Self) -> Option<Ordering> {
        if self.hi < other.lo {
            Some(Ordering::Less)
        } else if self.lo > other.hi {
            Some(Ordering::Greater)
        } else {
            (self.lo == other.hi && self.hi == other.lo).then_some(Ordering::Equal)
        }
    }

    /// The largest absolute value.
    #[inline]
    pub(crate) fn magnitude(self) -> f64 {
        (-self.lo).max(self.hi)
    }

    /// An upper bound on the distance from [`midpoint`](Self::midpoint) to either end.
    #[inline]
    pub(crate) fn radius(self) -> f64 {
        let middle = self.midpoint();
        (self.hi - middle).max(middle - self.lo).next_up()
    }

    #[inline]
    pub(crate) fn encloses(self, other: Self) -> bool {
        self.lo <= other.lo && other.hi <= self.hi
    }

    #[inline]
    pub(crate) fn meets(self, other: Self) -> bool {
        self.lo <= other.hi && other.lo <= self.hi
    }

    #[inline]
    pub(crate) fn hull(self, other: Self) -> Self {
        Self { lo: self.lo.min(other.lo), hi: self.hi.max(other.hi) }
    }

    pub(crate) fn is_finite(self) -> bool {
        self.lo.is_finite() && self.hi.is_finite()
    }

    /// The exact ends of a finite interval.
    pub(crate) fn rational_ends(self) -> (Rational, Rational) {
        let exact = |end| Rational::from_f64(end).expect("the interval is finite");
        (exact(self.lo), exact(self.hi))
    }

    pub(crate) fn square(self) -> Self {
        let (least, most) = (self.lo.max(-self.hi).max(0.0), self.magnitude());
        Self { lo: (least * least).next_down().max(0.0), hi: (most * most).next_up() }
    }

    /// Encloses the square roots of the non-negative numbers in the interval.
    pub(crate) fn sqrt(self) -> Self {
        Self { lo: self.lo.max(0.0).sqrt().next_down().max(0.0), hi: self.hi.max(0.0).sqrt().next_up() }
    }

    /// Encloses the roots of the non-negative numbers in the interval.
    pub(crate) fn root(self, index: u32) -> Self {
        let end = |x: f64, round| {
            let mut root = rug::Float::with_val(53, x.max(0.0));
            root.root_round(index, round);
            root.to_f64_round(round)
        };
        if index == 2 { self.sqrt() } else { Self { lo: end(self.lo, Round::Down), hi: end(self.hi, Round::Up) } }
    }

    /// Encloses four rounded products or quotients of ends. `min` and `max` pass over a NaN, which arises only
    /// between an infinite end and a zero or infinite one, where the other three values cover the range.
    #[inline]
    fn spanning([a, b, c, d]: [f64; 4]) -> Self {
        Self::outward(a.min(b).min(c.min(d)), a.max(b).max(c.max(d)))
    }
}

/// `n` as a double, if it is below 2^53.
#[inline]
fn small(n: &Integer) -> Option<f64> {
    match *n.as_limbs() {
        [] => Some(0.0),
        [limb] if limb < 1 << 53 => Some(if n.is_negative() { -(limb as i64) } else { limb as i64 } as f64),
        _ => None,
    }
}

impl Neg for Interval {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        Self { lo: -self.hi, hi: -self.lo }
    }
}

impl Add for Interval {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        Self::outward(self.lo + other.lo, self.hi + other.hi)
    }
}

impl Sub for Interval {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        Self::outward(self.lo - other.hi, self.hi - other.lo)
    }
}

impl Mul for Interval {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::spanning([self.lo * other.lo, self.lo * other.hi, self.hi * other.lo, self.hi * other.hi])
    }
}

impl Div for Interval {
    type Output = Self;
    /// A divisor that contains zero gives the whole line.
    #[inline]
    fn div(self, other: Self) -> Self {
        if other.contains(0.0) {
            return Self::ENTIRE;
        }
        Self::spanning([self.lo / other.lo, self.lo / other.hi, self.hi / other.lo, self.hi / other.hi])
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;

    #[test]
    fn operations_enclose_exact_results_at_every_scale() {
        let mut rng = Rng::new(2);
        let holds = |x: Interval, q: Rational| x.lo <= q && q <= x.hi;
        for _ in 0..3000 {
            let mut draw = || {
                let size = 1 + rng.below(70) as u32;
                let q = Rational::from((rng.integer(size), rng.integer(size).abs() + 1u32));
                if rng.below(2) == 0 { q } else { q << (rng.below(2400) as i32 - 1200) }
            };
            let (p, q) = (draw(), draw());
            let (a, b) = (Interval::from_rational(&p), Interval::from_rational(&q));
            assert!(holds(a + b, p.clone() + &q) && holds(a - b, p.clone() - &q) && holds(a * b, p.clone() * &q));
            assert!(holds(a.square(), p.clone().square()) && holds(a.square().sqrt(), p.clone().abs()));
            assert!(q == 0 || holds(a / b, p / q));
        }
    }

    #[test]
    fn the_radius_reaches_an_end_that_rounding_would_lose() {
        let side = Interval::new(-1e-30, 1.0);
        assert!(Rational::from_f64(side.midpoint()).unwrap() - side.rational_ends().0 <= side.radius());
    }
}
