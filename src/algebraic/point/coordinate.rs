//! One coordinate of a point, as a root of a polynomial in one variable.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::evaluate::{Evaluator, range_of_form};
use super::{Point, Source};
use crate::arith::float::bits;
use crate::context::Budget;
use crate::poly::{MPoly, RealRoot, UPoly};
use crate::{Error, Polynomial, Result};

/// A real algebraic number written out: the only root of a square-free polynomial in a closed interval.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ExactCoordinate {
    polynomial: Polynomial,
    lo: Rational,
    hi: Rational,
}

impl ExactCoordinate {
    /// The number, if it is rational. `None` proves that it is irrational.
    pub fn as_rational(&self) -> Option<&Rational> {
        (self.lo == self.hi).then_some(&self.lo)
    }

    /// A square-free polynomial in one variable, with coprime integer coefficients, that vanishes at the number. It is
    /// linear if the number is rational. Otherwise it need not be irreducible.
    pub fn polynomial(&self) -> &Polynomial {
        &self.polynomial
    }

    /// An interval that holds the number and no other root of the polynomial. Both ends are the number if that is
    /// rational. Otherwise the polynomial has opposite signs at them.
    pub fn interval(&self) -> (&Rational, &Rational) {
        (&self.lo, &self.hi)
    }

    pub(super) fn of(point: &Point, axis: usize, budget: &Budget) -> Result<Self> {
        let mut root = point.coordinate_root(axis, budget)?;
        let (poly, (lo, hi)) = match rational_value(&mut root, budget)? {
            Some(value) => (UPoly::vanishing_at(&value), (value.clone(), value)),
            None => {
                // The root is isolated afresh, so that its interval does not depend on what was asked before.
                let fresh = root.polynomial().real_roots(point.enclosure()[axis], budget)?;
                let is_own = |(lo, hi): &(Rational, Rational)| {
                    root.compare_rational(lo).is_gt() && root.compare_rational(hi).is_lt()
                };
                let interval = fresh.iter().map(RealRoot::bounds).find(is_own).ok_or_else(lost_root)?;
                ((**root.polynomial()).clone(), interval)
            }
        };
        Ok(Self { polynomial: Polynomial::from_integral(MPoly::from_univariate(1, 0, &poly.primitive())), lo, hi })
    }
}

/// The root, if it is rational. It is then a multiple of 1 / lead, and a short enough interval holds one of those at most.
fn rational_value(root: &mut RealRoot, budget: &Budget) -> Result<Option<Rational>> {
    if let Some(value) = root.as_rational() {
        return Ok(Some(value));
    }
    let lead = root.polynomial().lead().clone().abs();
    root.refine(bits(&lead) + 1, budget)?;
    let candidate = (root.bounds().1 * &lead).floor() / lead;
    Ok(root.compare_rational(&candidate).is_eq().then_some(candidate))
}

fn lost_root() -> Error {
    Error::internal("a coordinate is not a root of its own polynomial")
}

impl Point {
    /// One coordinate, as a root of a polynomial of its own.
    pub(crate) fn coordinate_root(&self, axis: usize, budget: &Budget) -> Result<RealRoot> {
        if let Source::Deferred(_) = self.0.source {
            return self.built(budget)?.coordinate_root(axis, budget);
        }
        if let Some(Some(known)) = self.memory().coordinates.get(axis) {
            return Ok(known.clone());
        }
        if let Some(simpler) = self.simpler(&[axis], budget)? {
            return simpler.point.coordinate_root(simpler.axis(axis), budget);
        }
        let coordinate = self.find_coordinate_root(axis, budget)?;
        let mut memory = self.memory();
        memory.coordinates.resize(self.dimension(), None);
        memory.coordinates[axis] = Some(coordinate.clone());
        Ok(coordinate)
    }

    fn find_coordinate_root(&self, axis: usize, budget: &Budget) -> Result<RealRoot> {
        let form: Vec<Integer> = (0..self.dimension()).map(|i| u8::from(i == axis).into()).collect();
        if let Some(value) = self.short_fraction(axis, budget)? {
            return Ok(RealRoot::from_rational(&value));
        }
        if let Some(poly) = self.plane_quadratic(axis, budget)? {
            return self.value_of_form(&form, &Arc::new(poly), budget);
        }
        if let Source::Regular(system, _) = &self.0.source
            && let Some(poly) = system.projection(axis, budget)?
        {
            return self.value_of_form(&form, poly, budget);
        }
        let exact = self.parametrized(budget)?;
        match exact.as_rationals(budget)? {
            Some(coordinates) => Ok(RealRoot::from_rational(&coordinates[axis])),
            None if exact.form.as_ref() == Some(&form) => Ok(exact.root),
            None => match self.short_quadratic(axis, &exact, budget)? {
                Some(poly) => self.value_of_form(&form, &Arc::new(poly), budget),
                None => self.value_of_form(&form, exact.projection(axis, &form, budget)?, budget),
            },
        }
    }

    /// The value of a linear form at this point, which is known to be a root of the square-free `poly`.
    pub(super) fn value_of_form(&self, form: &[Integer], poly: &Arc<UPoly>, budget: &Budget) -> Result<RealRoot> {
        let linear = MPoly::linear(form, Integer::new());
        let value = |precision| Evaluator::new(&self.balls(precision, budget)?, precision, budget).value(&linear);
        let mut candidates = poly.real_roots(range_of_form(form, self.enclosure()), budget)?;
        let mut precision = 64u32;
        while candidates.len() > 1 {
            let (lo, hi) = value(precision)?.rational_ends();
            candidates.retain(|root| root.compare_rational(&lo).is_ge() && root.compare_rational(&hi).is_le());
            precision = precision.saturating_mul(2);
        }
        candidates.pop().ok_or_else(lost_root)
    }
}
