//! The exact sign of a polynomial at a point: doubles first, then balls, and a gcd only to prove a zero.

use std::cmp::Ordering;

use rug::Rational;

use super::evaluate::{Evaluator, clear_sign};
use super::{Point, Source};
use crate::arith::Interval;
use crate::context::Budget;
use crate::poly::{MPoly, UPoly};
use crate::{Context, Error, Polynomial, Result};

impl Point {
    /// The exact sign of `poly` here, as its order relative to zero.
    #[inline]
    pub fn sign(&self, poly: &Polynomial, ctx: &Context) -> Result<Ordering> {
        poly.check_count(self.dimension(), "coordinates")?;
        match clear_sign(poly.numerator(), self.enclosure()) {
            Some(sign) => Ok(sign),
            None => self.hard_sign(poly.numerator(), &ctx.budget()),
        }
    }

    /// The exact sign of a rational function here. A denominator that vanishes is an error.
    pub fn sign_of_ratio(&self, numerator: &Polynomial, denominator: &Polynomial, ctx: &Context) -> Result<Ordering> {
        [numerator, denominator].iter().try_for_each(|poly| poly.check_count(self.dimension(), "coordinates"))?;
        let budget = ctx.budget();
        match self.sign_of(denominator.numerator(), &budget)? {
            Ordering::Equal => Err(Error::division_by_zero("the denominator vanishes at the point")),
            Ordering::Less => self.sign_of(numerator.numerator(), &budget).map(Ordering::reverse),
            Ordering::Greater => self.sign_of(numerator.numerator(), &budget),
        }
    }

    /// How one coordinate compares with a rational.
    pub fn compare_rational(&self, axis: usize, value: &Rational, ctx: &Context) -> Result<Ordering> {
        self.check_axis(axis)?;
        self.compare_with(axis, value, &ctx.budget())
    }

    pub(crate) fn compare_with(&self, axis: usize, value: &Rational, budget: &Budget) -> Result<Ordering> {
        match self.enclosure()[axis].compare(Interval::from_rational(value)) {
            Some(order) => Ok(order),
            None => {
                self.hard_sign(&MPoly::from_univariate(self.dimension(), axis, &UPoly::vanishing_at(value)), budget)
            }
        }
    }

    pub(crate) fn sign_of(&self, poly: &MPoly, budget: &Budget) -> Result<Ordering> {
        self.clear_sign(poly).map_or_else(|| self.hard_sign(poly, budget), Ok)
    }

    /// The sign, if the enclosure alone shows that it is not zero.
    pub(crate) fn clear_sign(&self, poly: &MPoly) -> Option<Ordering> {
        clear_sign(poly, self.enclosure())
    }

    fn hard_sign(&self, poly: &MPoly, budget: &Budget) -> Result<Ordering> {
        match &self.0.source {
            _ if poly.is_zero() => return Ok(Ordering::Equal),
            Source::Rational(coordinates) => return Ok(poly.evaluate(coordinates, budget)?.cmp0()),
            Source::Regular(system, _) if system.polynomials().iter().any(|own| own.numerator() == poly) => {
                return Ok(Ordering::Equal);
            }
            _ => {}
        }
        if let Some(sign) = self.memory().signs.find(|known| known == poly) {
            return Ok(sign);
        }
        let sign = match &self.0.source {
            Source::Image(image) => {
                image.base.sign_of(&poly.compose(&image.numerators, &image.denominator, budget)?, budget)?
            }
            _ => match self.sign_within(poly, self.worthwhile_precision(), budget)? {
                Some(sign) => sign,
                None if self.is_root_of(poly, budget)? => Ordering::Equal,
                None => self.nonzero_sign(poly, budget)?,
            },
        };
        self.memory().signs.keep(poly.clone(), sign);
        Ok(sign)
    }

    /// The precision at which refining has cost about as much as the algebra that proves a zero.
    pub(super) fn worthwhile_precision(&self) -> u32 {
        let degree = match &self.0.source {
            Source::Rational(_) => 1,
            Source::Regular(system, _) => {
                system.polynomials().iter().fold(1usize, |product, p| product.saturating_mul(p.degree()))
            }
            Source::Parametrized(exact) => exact.points.h.degree(),
            Source::Image(image) => return image.base.worthwhile_precision(),
        };
        if degree <= 4 { 0 } else { 24 * degree.min(400) as u32 + 64 }
    }

    /// The sign, if balls of at most `limit` bits show it.
    fn sign_within(&self, poly: &MPoly, limit: u32, budget: &Budget) -> Result<Option<Ordering>> {
        let mut precision = 128;
        while precision <= limit {
            if let Some(sign) = Evaluator::new(&self.balls(precision, budget)?, precision + 16).value(poly).sign() {
                return Ok(Some(sign));
            }
            precision = precision.saturating_mul(2);
        }
        Ok(None)
    }

    /// The sign of a polynomial that is known not to vanish here.
    pub(crate) fn nonzero_sign(&self, poly: &MPoly, budget: &Budget) -> Result<Ordering> {
        Ok(self.sign_within(poly, u32::MAX, budget)?.expect("the precision limit comes first"))
    }

    fn is_root_of(&self, poly: &MPoly, budget: &Budget) -> Result<bool> {
        let exact = self.parametrized(budget)?;
        exact
            .root
            .is_root_of(&poly.compose_univariate(&exact.points.numerators, &exact.points.denominator, budget)?, budget)
    }
}
