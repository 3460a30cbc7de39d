//! The exact sign of a polynomial at a point: approximations first, and algebra only to prove a zero.

use std::cmp::Ordering;

use rug::Rational;

use super::evaluate::{Evaluator, beyond_range, clear_sign, precise_values};
use super::fractions::as_level;
use super::{Point, Source};
use crate::algebraic::real::MOST_BITS;
use crate::arith::Interval;
use crate::context::Budget;
use crate::poly::{MPoly, UPoly};
use crate::{ErrorKind, Polynomial, Result};

/// Above this degree, putting a parametrization or a map into a polynomial costs more than a few passes in balls.
pub(super) const HIGH_DEGREE: usize = 24;

/// The precision that is tried before such a substitution.
const PRECISION_BEFORE_HIGH_DEGREE: u32 = 512;

/// The precision that is still tried after the algebra has been refused as too large.
const LAST_PRECISION: u32 = 1 << 14;

impl Point {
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
    #[inline]
    pub(crate) fn clear_sign(&self, poly: &MPoly) -> Option<Ordering> {
        clear_sign(poly, self.enclosure())
    }

    /// Whether every polynomial vanishes here.
    pub(crate) fn is_zero_of(&self, polys: &[Polynomial], budget: &Budget) -> Result<bool> {
        let is_near = polys.iter().all(|poly| self.clear_sign(poly.numerator()).is_none());
        polys.iter().try_fold(is_near, |all, poly| Ok(all && self.hard_sign(poly.numerator(), budget)?.is_eq()))
    }

    /// The sign of a polynomial on which the enclosure has been tried.
    pub(super) fn hard_sign(&self, poly: &MPoly, budget: &Budget) -> Result<Ordering> {
        if poly.is_zero() {
            return Ok(Ordering::Equal);
        }
        if let Source::Deferred(_) = self.0.source {
            return self.built(budget)?.sign_of(poly, budget);
        }
        if let Source::Rational(coordinates) = &self.0.source {
            let exactly = || Ok(poly.evaluate(coordinates, budget)?.cmp0());
            return self.by_balls_or(exactly, poly, 0, poly.degree(), budget);
        }
        if let Some(sign) = self.memory().signs.find(|known| known == poly) {
            return Ok(sign);
        }
        if let Some(sign) = self.polished_sign(poly, budget)? {
            return Ok(sign);
        }
        if let Some(sign) = self.sign_at_simpler(poly, budget)? {
            return Ok(sign);
        }
        let sign = match &self.0.source {
            Source::Regular(system, _) if system.has_multiple_of(poly, budget)? => return Ok(Ordering::Equal),
            Source::Mapped(mapped) => {
                let map = mapped.map(budget)?;
                let at_base = || mapped.base.sign_of(&map.pull_back(poly, budget)?, budget);
                self.by_balls_or(at_base, poly, 0, poly.degree().saturating_mul(map.degree()), budget)?
            }
            source => {
                let level = as_level(poly);
                let is_zero = || match (source, &level) {
                    (Source::Regular(system, isolating), Some((axis, value))) if self.dimension() <= 2 => {
                        system.has_root_at_level(isolating, *axis, value, budget)
                    }
                    _ => self.parametrized(budget)?.is_root_of(poly, budget),
                };
                let by_algebra = || if is_zero()? { Ok(Ordering::Equal) } else { self.nonzero_sign(poly, budget) };
                let is_cheap = level.is_some() && (self.dimension() <= 2 || matches!(source, Source::Parametrized(_)));
                let limit = if is_cheap { 0 } else { self.worthwhile_precision(budget)? };
                self.by_balls_or(by_algebra, poly, limit, poly.degree(), budget)?
            }
        };
        self.memory().signs.keep(poly.clone(), sign);
        Ok(sign)
    }

    /// The sign, if the coordinates' first 100 bits or so show that it is not zero.
    fn polished_sign(&self, poly: &MPoly, budget: &Budget) -> Result<Option<Ordering>> {
        let values = self.polished(budget)?.and_then(|at| precise_values(&[poly], MPoly::height, at));
        Ok(values.and_then(|values| values[0].clear_sign()))
    }

    /// The sign from balls of at most `limit` bits, or else from algebra with polynomials of the given degree.
    fn by_balls_or(
        &self,
        algebra: impl FnOnce() -> Result<Ordering>,
        poly: &MPoly,
        limit: u32,
        degree: usize,
        budget: &Budget,
    ) -> Result<Ordering> {
        let limit = if degree > HIGH_DEGREE { limit.max(PRECISION_BEFORE_HIGH_DEGREE) } else { limit };
        let by_balls = |limit| match self.sign_within(poly, limit, budget) {
            Err(error) if error.kind() == ErrorKind::TooLarge => Ok(None),
            other => other,
        };
        if let Some(sign) = by_balls(limit)? {
            return Ok(sign);
        }
        match algebra() {
            Err(error) if error.kind() == ErrorKind::TooLarge => by_balls(LAST_PRECISION)?.ok_or(error),
            other => other,
        }
    }

    /// The precision at which refining has cost about as much as the algebra that proves a zero.
    pub(super) fn worthwhile_precision(&self, budget: &Budget) -> Result<u32> {
        let degree = match &self.0.source {
            Source::Rational(_) => 1,
            Source::Deferred(_) => return self.built(budget)?.worthwhile_precision(budget),
            Source::Regular(system, _) => system.bezout_number(budget)?,
            Source::Parametrized(exact) => exact.points.h.degree(),
            Source::Mapped(mapped) => return mapped.base.worthwhile_precision(budget),
        };
        Ok(if degree <= 4 { 0 } else { 24 * degree.min(400) as u32 + 64 })
    }

    /// The sign, if balls of at most `limit` bits show it.
    fn sign_within(&self, poly: &MPoly, limit: u32, budget: &Budget) -> Result<Option<Ordering>> {
        // Double-doubles have mostly failed before this, and balls of 256 bits cost hardly more than shorter ones.
        let mut precision = if limit >= 256 { 256 } else { 128 };
        while precision <= limit {
            let value = Evaluator::new(&self.balls(precision, budget)?, precision + 16, budget).value(poly)?;
            if let Some(sign) = value.sign() {
                return Ok(Some(sign));
            }
            if value.magnitude().bits() < -i64::from(MOST_BITS) {
                return Err(beyond_range());
            }
            precision = precision.saturating_mul(2);
        }
        Ok(None)
    }

    /// The sign of a polynomial that is known not to vanish here.
    pub(crate) fn nonzero_sign(&self, poly: &MPoly, budget: &Budget) -> Result<Ordering> {
        match self.polished_sign(poly, budget)? {
            Some(sign) => Ok(sign),
            None => Ok(self.sign_within(poly, u32::MAX, budget)?.expect("the precision limit comes first")),
        }
    }
}
