//! A real algebraic number as a polynomial and an isolating interval.

use std::cmp::Ordering;
use std::sync::Arc;

use rug::{Integer, Rational};

use super::UPoly;
use super::isolation::{Bracket, Dyadic, Evaluator, isolate};
use crate::Result;
use crate::arith::{Ball, Interval};
use crate::context::Budget;

/// The only root of a square-free polynomial in a bracket.
#[derive(Clone, Debug)]
pub(crate) struct RealRoot {
    poly: Arc<UPoly>,
    bracket: Bracket,
}

impl UPoly {
    /// The real roots of a square-free polynomial, in rising order: all those in `range`, and perhaps others.
    pub(crate) fn real_roots(self: &Arc<Self>, range: Interval, budget: &Budget) -> Result<Vec<RealRoot>> {
        if self.degree() == 0 {
            return Ok(Vec::new());
        }
        let brackets = isolate(Evaluator::of(self, budget), range, None, &mut || Ok(true))?;
        let brackets = brackets.expect("the polynomial is square-free");
        Ok(brackets.into_iter().map(|bracket| RealRoot { poly: self.clone(), bracket }).collect())
    }
}

impl RealRoot {
    /// The only root of `poly` in a bracket that was found for a multiple of it.
    pub(crate) fn in_bracket(poly: Arc<UPoly>, mut bracket: Bracket, budget: &Budget) -> Result<Self> {
        bracket.is_rising = Evaluator::of(&poly, budget).value(&bracket.ends()[1])?.sign().is_ge();
        Ok(Self { poly, bracket })
    }

    pub(crate) fn from_rational(q: &Rational) -> Self {
        let ends = [Integer::from(q.floor_ref()), Integer::from(q.ceil_ref())].map(|end| Dyadic::new(end, 0));
        Self { poly: Arc::new(UPoly::vanishing_at(q)), bracket: Bracket::new(ends, true) }
    }

    pub(crate) fn polynomial(&self) -> &Arc<UPoly> {
        &self.poly
    }

    /// The ends of the isolating interval.
    pub(crate) fn bounds(&self) -> (Rational, Rational) {
        self.bracket.ends().each_ref().map(Dyadic::to_rational).into()
    }

    /// The value, where it is plainly rational. `None` does not mean that it is irrational.
    pub(crate) fn as_rational(&self) -> Option<Rational> {
        match self.poly.coefficients() {
            [constant, slope] => Some(-Rational::from((constant, slope))),
            _ => self.bracket.as_point().map(Dyadic::to_rational),
        }
    }

    /// Shrinks the interval to a width of at most 2^-accuracy.
    pub(crate) fn refine(&mut self, accuracy: i64, budget: &Budget) -> Result<()> {
        if self.bracket.log_width() <= -accuracy {
            return Ok(());
        }
        budget.reserve(2.0 * accuracy as f64, "refining a root")?;
        self.bracket.narrow(&mut Evaluator::of(&self.poly, budget), -accuracy, None)
    }

    /// A ball of the given precision, with a radius of about 2^-precision times the larger of 1 and the root.
    pub(crate) fn ball(&mut self, precision: u32, budget: &Budget) -> Result<Ball> {
        self.refine(precision.into(), budget)?;
        let [lo, hi] = self.bracket.ends();
        let (lo, hi, exponent) = lo.aligned(hi);
        Ok(Ball::spanning(precision, &lo, &hi, exponent))
    }

    /// How the root compares with a number, given how the ends do, unless the number is strictly between them.
    fn compare_by_ends(&self, order: impl Fn(&Dyadic) -> Ordering) -> Option<Ordering> {
        let [lo, hi] = self.bracket.ends();
        match self.bracket.as_point() {
            Some(root) => Some(order(root)),
            None if order(lo).is_ge() => Some(Ordering::Greater),
            None => order(hi).is_le().then_some(Ordering::Less),
        }
    }

    /// How the root compares with a number between the ends, at which the polynomial has `sign`.
    fn compare_by_sign(&self, sign: Ordering) -> Ordering {
        if self.bracket.is_rising { sign.reverse() } else { sign }
    }

    pub(crate) fn compare_rational(&self, q: &Rational) -> Ordering {
        self.compare_by_ends(|end| end.compare_rational(q))
            .unwrap_or_else(|| self.compare_by_sign(self.poly.sign_at(q)))
    }

    fn compare_dyadic(&self, x: &Dyadic, budget: &Budget) -> Result<Ordering> {
        match self.compare_by_ends(|end| end.cmp(x)) {
            Some(order) => Ok(order),
            None => Ok(self.compare_by_sign(Evaluator::of(&self.poly, budget).value(x)?.sign())),
        }
    }

    /// The same number as a root of a divisor of its polynomial, which must vanish at it.
    pub(crate) fn as_root_of_divisor(&self, divisor: Arc<UPoly>, budget: &Budget) -> Result<Self> {
        Self::in_bracket(divisor, self.bracket.clone(), budget)
    }

    pub(crate) fn is_root_of(&self, p: &UPoly, budget: &Budget) -> Result<bool> {
        if let Some(q) = self.as_rational() {
            return Ok(p.sign_at(&q).is_eq());
        }
        // A divisor of the root's polynomial has no other root in the interval.
        let divisor = self.poly.gcd(p, budget)?;
        let ([lo, hi], mut divisor) = (self.bracket.ends(), Evaluator::of(&divisor, budget));
        Ok(divisor.value(lo)?.sign() != divisor.value(hi)?.sign())
    }

    pub(crate) fn compare(&mut self, other: &mut Self, budget: &Budget) -> Result<Ordering> {
        let mut shares_polynomial = None;
        let mut accuracy = 32;
        loop {
            if let Some(q) = other.as_rational() {
                return Ok(self.compare_rational(&q));
            }
            let [lo, hi] = other.bracket.ends();
            if self.compare_dyadic(lo, budget)?.is_le() {
                return Ok(Ordering::Less);
            }
            if self.compare_dyadic(hi, budget)?.is_ge() {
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
    use crate::arith::Rng;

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

    #[test]
    fn finds_planted_roots_in_clusters_and_on_the_grid() {
        let (ctx, mut rng) = (Context::new(), Rng::new(9));
        for round in 0..200 {
            let mut planted = vec![Rational::from((rng.integer(4), 8))];
            for _ in 0..rng.below(12) {
                let step =
                    Rational::from((rng.integer(6), 1 + rng.below(4))) << (rng.below(3) as i32 * -150 + round % 9);
                planted.push(step + &planted[rng.below(planted.len() as u64) as usize]);
            }
            planted.sort();
            planted.dedup();
            let poly = Arc::new(planted.iter().fold(UPoly::from_i64(&[1, 1, 1]), |p, q| &p * &UPoly::vanishing_at(q)));
            let roots = poly.real_roots(Interval::ENTIRE, &ctx.budget()).unwrap();
            assert_eq!(roots.len(), planted.len());
            assert!(roots.iter().zip(&planted).all(|(root, q)| root.compare_rational(q).is_eq()));
            let near = poly.real_roots(Interval::new(-0.5, 0.25), &ctx.budget()).unwrap();
            for q in planted.iter().filter(|&q| (-0.5..=0.25).contains(q)) {
                assert_eq!(near.iter().filter(|root| root.compare_rational(q).is_eq()).count(), 1);
            }
        }
    }
}
