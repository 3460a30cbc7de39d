//! A real algebraic number as a polynomial and an isolating interval.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::{Integer, Rational};

use super::UPoly;
use crate::Result;
use crate::arith::Ball;
use crate::arith::float::{bits, dyadic, scale, scaled_integer};
use crate::context::Budget;

/// The only root of a square-free polynomial between `lo` and `hi`, both times 2^-shift.
///
/// Either the ends are equal, and are the root, or the polynomial has opposite non-zero signs at them.
#[derive(Clone, Debug)]
pub(crate) struct RealRoot {
    poly: Arc<UPoly>,
    lo: Integer,
    hi: Integer,
    shift: usize,
    /// Whether the polynomial is positive at `hi`.
    rising: bool,
}

impl RealRoot {
    /// The ends are times 2^exponent, and must meet the type's invariant.
    pub(crate) fn between(poly: Arc<UPoly>, lo: Integer, hi: Integer, exponent: i64, rising: bool) -> Self {
        let up = exponent.max(0) as usize;
        Self { poly, lo: lo << up, hi: hi << up, shift: (-exponent).max(0) as usize, rising }
    }

    pub(super) fn at(poly: Arc<UPoly>, x: Integer, exponent: i64) -> Self {
        Self::between(poly, x.clone(), x, exponent, true)
    }

    pub(crate) fn from_rational(q: &Rational) -> Self {
        let floor = Integer::from(q.floor_ref());
        let hi = if q.is_integer() { floor.clone() } else { Integer::from(&floor + 1) };
        Self::between(Arc::new(UPoly::vanishing_at(q)), floor, hi, 0, true)
    }

    pub(crate) fn polynomial(&self) -> &Arc<UPoly> {
        &self.poly
    }

    /// The ends of the isolating interval.
    pub(crate) fn bounds(&self) -> (Rational, Rational) {
        (dyadic(&self.lo, -(self.shift as i64)), dyadic(&self.hi, -(self.shift as i64)))
    }

    /// The value, where it is plainly rational. `None` does not mean that it is irrational.
    pub(crate) fn as_rational(&self) -> Option<Rational> {
        match self.poly.coefficients() {
            [constant, slope] => Some(-Rational::from((constant, slope))),
            _ => (self.lo == self.hi).then(|| dyadic(&self.lo, -(self.shift as i64))),
        }
    }

    pub(super) fn sign_at_lower_end(&self, p: &UPoly) -> Ordering {
        p.evaluate_dyadic(&self.lo, self.shift).cmp0()
    }

    pub(super) fn compare_lower_ends(&self, other: &Self) -> Ordering {
        Integer::from(&self.lo << other.shift).cmp(&Integer::from(&other.lo << self.shift))
    }

    /// The interval is at most 2^-accuracy wide.
    fn accuracy(&self) -> i64 {
        if self.lo == self.hi { i64::MAX } else { self.shift as i64 - bits(&(Integer::from(&self.hi - &self.lo) - 1)) }
    }

    /// Shrinks the interval to a width of at most 2^-accuracy.
    pub(crate) fn refine(&mut self, accuracy: i64, budget: &Budget) -> Result<()> {
        if self.accuracy() >= accuracy {
            return Ok(());
        }
        budget.reserve(accuracy as f64 * self.poly.degree() as f64 / 2.0, "refining a root")?;
        let mut values = None;
        let mut gain = if self.poly.degree() == 1 { i64::MAX / 4 } else { 2 };
        if let Some((guess, radius)) = self.guess_in_doubles() {
            values = self.try_interval(guess, radius);
            gain = if values.is_some() { 32 } else { gain };
        }
        // Abbott's quadratic interval refinement: the secant names one of 2^gain parts, and each success
        // doubles the gain.
        while self.accuracy() < accuracy {
            let (degree, words) = (self.poly.degree() as u64, 1 + bits(&self.hi) as u64 / 64);
            budget.spend(500 + degree * (40 + words * (degree * words + self.poly.height() / 32)))?;
            let [low, high] = values.take().unwrap_or_else(|| [&self.lo, &self.hi].map(|x| self.value(x)));
            let step = gain.min(accuracy - self.accuracy()) as usize;
            let width = Integer::from(&self.hi - &self.lo);
            let part = (Integer::from(&low << (step + 1)) / Integer::from(&low - &high) + 1u32) >> 1u32;
            self.rescale(step);
            let mut ends = [low, high].map(|value| value << (step * self.poly.degree()));
            let probe = if step == 1 { width.clone() } else { part * &width } + &self.lo;
            let above = self.narrow(probe.clone(), &mut ends);
            self.narrow(if above { probe + &width } else { probe - &width }, &mut ends);
            gain = if Integer::from(&self.hi - &self.lo) <= width { 2 * step } else { step.div_ceil(2) } as i64;
            values = Some(ends);
        }
        Ok(())
    }

    fn value(&self, x: &Integer) -> Integer {
        self.poly.evaluate_dyadic(x, self.shift)
    }

    fn rescale(&mut self, extra: usize) {
        self.lo <<= extra;
        self.hi <<= extra;
        self.shift += extra;
    }

    /// Moves an end to `x` if it is inside, keeping `values` at the ends, and says whether the root is above `x`.
    fn narrow(&mut self, x: Integer, values: &mut [Integer; 2]) -> bool {
        if x <= self.lo || x >= self.hi {
            return x <= self.lo;
        }
        let value = self.value(&x);
        if value.is_zero() {
            (self.lo, self.hi) = (x.clone(), x);
            return false;
        }
        let above = value.is_negative() == self.rising;
        *if above { &mut self.lo } else { &mut self.hi } = x;
        values[usize::from(!above)] = value;
        above
    }

    /// An unproved estimate of the root and of its error, by Newton's method with bisection as a guard.
    fn guess_in_doubles(&self) -> Option<(f64, f64)> {
        let [mut lo, mut hi] = [&self.lo, &self.hi].map(|x| scaled_integer(x, -(self.shift as i64)));
        if self.poly.degree() == 1 || hi - lo < 1e-9 * hi.abs() {
            return None;
        }
        let top = self.poly.height() as i64;
        let coefficients: Vec<f64> = self.poly.coefficients().iter().map(|c| scaled_integer(c, -top)).collect();
        let mut x = 0.5 * (lo + hi);
        for _ in 0..60 {
            let horner = |(v, d, a): (f64, f64, f64), c: &f64| (v * x + c, d * x + v, a * x.abs() + c.abs());
            let (value, slope, size) = coefficients.iter().rev().fold((0.0, 0.0, 0.0), horner);
            let noise = 2e-15 * size;
            if value.abs() <= noise {
                let radius = 2.0 * noise / slope.abs();
                return (radius.is_normal() && radius < 1e-3 * x.abs()).then_some((x, radius));
            }
            *if (value < 0.0) == self.rising { &mut lo } else { &mut hi } = x;
            x = Some(x - value / slope).filter(|&next| lo < next && next < hi).unwrap_or(0.5 * (lo + hi));
        }
        None
    }

    /// Adopts an interval around `guess` if exact signs confirm it, and returns the values at its ends.
    fn try_interval(&mut self, guess: f64, radius: f64) -> Option<[Integer; 2]> {
        let shift = (-crate::arith::float::exponent(radius)).max(self.shift as i64);
        let ends = [scale(guess - radius, shift).floor(), scale(guess + radius, shift).ceil()];
        let (lo, hi) = (Integer::from_f64(ends[0])?, Integer::from_f64(ends[1])?);
        self.rescale(shift as usize - self.shift);
        if lo < self.lo || hi > self.hi {
            return None;
        }
        let values = [self.value(&lo), self.value(&hi)];
        let confirmed = !values[0].is_zero() && values[0].cmp0() == values[1].cmp0().reverse();
        confirmed.then(|| {
            (self.lo, self.hi) = (lo, hi);
            values
        })
    }

    /// A ball of the given precision, with a radius of about 2^-precision times the larger of 1 and the root.
    pub(crate) fn ball(&mut self, precision: u32, budget: &Budget) -> Result<Ball> {
        self.refine(precision.into(), budget)?;
        Ok(Ball::spanning(precision, &self.lo, &self.hi, -(self.shift as i64)))
    }

    pub(crate) fn compare_rational(&self, q: &Rational) -> Ordering {
        let scaled = Rational::from(q << self.shift);
        if self.lo == self.hi {
            return scaled.partial_cmp(&self.lo).expect("rationals are ordered").reverse();
        }
        match (scaled <= self.lo, scaled >= self.hi) {
            (true, _) => Ordering::Greater,
            (_, true) => Ordering::Less,
            _ if self.rising => self.poly.sign_at(q).reverse(),
            _ => self.poly.sign_at(q),
        }
    }

    /// Whether this is a root of `divisor`, which divides its polynomial and so has no other root in the interval.
    fn is_root_of_divisor(&self, divisor: &UPoly) -> bool {
        let low = self.sign_at_lower_end(divisor);
        low.is_eq() || low != divisor.evaluate_dyadic(&self.hi, self.shift).cmp0()
    }

    /// The same number as a root of a divisor of its polynomial, which must vanish at it.
    pub(crate) fn as_root_of_divisor(&self, divisor: Arc<UPoly>) -> Self {
        Self { rising: self.sign_at_lower_end(&divisor).is_le(), poly: divisor, ..self.clone() }
    }

    pub(crate) fn is_root_of(&self, p: &UPoly, budget: &Budget) -> Result<bool> {
        Ok(match self.as_rational() {
            Some(q) => p.sign_at(&q).is_eq(),
            None => self.is_root_of_divisor(&self.poly.gcd(p, budget)?),
        })
    }

    pub(crate) fn compare(&mut self, other: &mut Self, budget: &Budget) -> Result<Ordering> {
        let mut shares_polynomial = None;
        let mut accuracy = 32;
        loop {
            if let Some(q) = other.as_rational() {
                return Ok(self.compare_rational(&q));
            }
            let (lo, hi) = other.bounds();
            if self.compare_rational(&lo).is_le() {
                return Ok(Ordering::Less);
            }
            if self.compare_rational(&hi).is_ge() {
                return Ok(Ordering::Greater);
            }
            // This root lies inside the other's interval, where the other's polynomial has one root.
            if shares_polynomial.is_none() {
                shares_polynomial = Some(self.poly == other.poly || self.is_root_of(&other.poly, budget)?);
            }
            if shares_polynomial == Some(true) {
                return Ok(Ordering::Equal);
            }
            other.refine(accuracy, budget)?;
            accuracy *= 2;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::arith::Interval;

    fn largest_root(poly: UPoly) -> RealRoot {
        Arc::new(poly).real_roots(Interval::ENTIRE, &Context::new().budget()).unwrap().pop().unwrap()
    }

    #[test]
    fn refines_square_roots_to_any_width() {
        for n in [2, 3, 4, 1_000_003, 1 << 61] {
            let mut root = largest_root(UPoly::from_i64(&[-n, 0, 1]));
            root.refine(3000, &Context::new().budget()).unwrap();
            let (lo, hi) = root.bounds();
            assert!(Rational::from(&hi - &lo) << 3000u32 <= 1);
            assert!(lo.square() <= n && hi.square() >= n);
        }
    }

    #[test]
    fn tells_equal_roots_from_very_close_ones() {
        let ctx = Context::new();
        let two = UPoly::from_i64(&[-2, 0, 1]);
        let nearly = &two.scaled(&(Integer::from(1) << 500u32)) - &UPoly::constant(1);
        let mut root = largest_root(two.clone());
        let mut same = largest_root(&two * &UPoly::from_i64(&[1, 3, 0, 7]));
        assert_eq!(root.compare(&mut same, &ctx.budget()), Ok(Ordering::Equal));
        assert_eq!(root.compare(&mut largest_root(nearly.clone()), &ctx.budget()), Ok(Ordering::Less));
        assert_eq!([nearly, two].map(|p| same.is_root_of(&p, &ctx.budget()).unwrap()), [false, true]);
    }
}
