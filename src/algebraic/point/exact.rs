//! From any point to a parametrization that holds it, and the proof that a polynomial vanishes there.

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use rug::{Integer, Rational};

use super::evaluate::{beyond_range, range_of_form};
use super::formulas::cached;
use super::reparametrize::reparametrize;
use super::sign::HIGH_DEGREE;
use super::{Point, Source, mapped_within_limits};
use crate::arith::float::bits;
use crate::arith::{Ball, Interval};
use crate::context::Budget;
use crate::poly::{MPoly, RealRoot, UPoly};
use crate::rur::{FiniteSet, Parametrization};
use crate::{Completeness, Error, Number, Result, Rur};

/// A parametrization, and what is computed from it once for all its points.
pub(crate) struct Family {
    pub(crate) points: Arc<Parametrization>,
    /// The linear form that gives the parameter from the point, if there is one.
    pub(super) form: Option<Vec<Integer>>,
    /// For each axis, the square-free polynomial of the points' coordinates.
    projections: Vec<OnceLock<Arc<UPoly>>>,
}

/// A parametrization at one real root of its `h`.
#[derive(Clone)]
pub(crate) struct Parametrized {
    family: Arc<Family>,
    pub(crate) root: RealRoot,
}

/// A finite set whose parts can be shared by its points.
pub(crate) struct Solutions {
    form: Vec<Integer>,
    parts: Vec<(Arc<Family>, u32)>,
}

impl Family {
    pub(crate) fn new(points: Arc<Parametrization>, form: Option<Vec<Integer>>) -> Arc<Self> {
        Arc::new(Self { projections: vec![OnceLock::new(); points.numerators.len()], points, form })
    }

    pub(crate) fn at(self: &Arc<Self>, root: RealRoot) -> Parametrized {
        Parametrized { family: self.clone(), root }
    }

    /// The square-free polynomial of the values of a linear form, which is the unit vector of `axis`.
    pub(super) fn projection(&self, axis: usize, form: &[Integer], budget: &Budget) -> Result<&Arc<UPoly>> {
        cached(&self.projections[axis], || {
            Ok(Arc::new(reparametrize(&self.points, form, false, budget)?.expect("values need no separation").h))
        })
    }
}

impl Deref for Parametrized {
    type Target = Family;

    fn deref(&self) -> &Family {
        &self.family
    }
}

impl Solutions {
    pub(crate) fn new(set: FiniteSet) -> Self {
        let share = |(part, count)| (Family::new(Arc::new(part), Some(set.form.clone())), count);
        Self { parts: set.parts.into_iter().map(share).collect(), form: set.form }
    }

    /// The real points in `cell`, and perhaps others, with their multiplicities.
    pub(crate) fn near(&self, cell: &[Interval], budget: &Budget) -> Result<Vec<(Parametrized, u32)>> {
        let range = range_of_form(&self.form, cell);
        let mut found = Vec::new();
        for (family, multiplicity) in &self.parts {
            let roots = Arc::new(family.points.h.clone()).real_roots(range, budget)?;
            found.extend(roots.into_iter().map(|root| (family.at(root), *multiplicity)));
        }
        Ok(found)
    }

    /// A real point in `cell`, if there is one. None may be on its boundary.
    pub(super) fn inside(&self, cell: &[Interval], budget: &Budget) -> Result<Option<Parametrized>> {
        for (mut candidate, _) in self.near(cell, budget)? {
            if candidate.is_inside(cell, budget)? {
                return Ok(Some(candidate));
            }
        }
        Ok(None)
    }
}

impl Parametrized {
    /// The coordinates, where the parameter is plainly rational.
    pub(super) fn as_rationals(&self, budget: &Budget) -> Result<Option<Vec<Rational>>> {
        let Some(t) = self.root.as_rational() else { return Ok(None) };
        let value = |p: &UPoly| match p.degree() {
            0 => Ok(Rational::from(p.lead())),
            _ => MPoly::from_univariate(1, 0, p).evaluate(std::slice::from_ref(&t), budget),
        };
        let denominator = value(&self.points.denominator)?;
        self.points.numerators.iter().map(|p| Ok(value(p)? / &denominator)).collect::<Result<_>>().map(Some)
    }

    /// Balls for the coordinates from the parameter at a working precision, unless that is too low to divide.
    pub(super) fn evaluate(&mut self, working: u32, budget: &Budget) -> Result<Option<Vec<Ball>>> {
        let t = self.root.ball(working, budget)?;
        let denominator = self.points.denominator.evaluate_ball(&t);
        if !denominator.is_bounded() {
            return Err(beyond_range());
        }
        self.points
            .numerators
            .iter()
            .map(|p| budget.check().map(|()| p.evaluate_ball(&t).divided_by(&denominator)))
            .collect()
    }

    fn from_rationals(coordinates: &[Rational]) -> Self {
        let common = coordinates.iter().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
        let numerators =
            coordinates.iter().map(|x| UPoly::constant(Integer::from(&common / x.denom()) * x.numer())).collect();
        let root = RealRoot::from_rational(&Rational::new());
        let points =
            Parametrization { h: (**root.polynomial()).clone(), denominator: UPoly::constant(common), numerators };
        Family::new(Arc::new(points), Some(vec![Integer::new(); coordinates.len()])).at(root)
    }

    /// Whether the point is in `cell`. It must not be on the boundary.
    fn is_inside(&mut self, cell: &[Interval], budget: &Budget) -> Result<bool> {
        let mut working = 96;
        loop {
            if let Some(balls) = self.evaluate(working, budget)? {
                if !balls.iter().all(Ball::is_bounded) {
                    return Err(beyond_range());
                }
                let sides = balls.iter().map(Ball::to_interval).zip(cell);
                if sides.clone().all(|(x, side)| side.encloses(x)) {
                    return Ok(true);
                }
                if balls.iter().map(Ball::ends).zip(cell).any(|((lo, hi), side)| hi < side.lo || lo > side.hi) {
                    return Ok(false);
                }
            }
            working = working.saturating_mul(2);
        }
    }

    /// Composes with a map, dropping the points at which its denominator vanishes.
    fn mapped(&self, numerators: &[MPoly], denominator: &MPoly, budget: &Budget) -> Result<Self> {
        let (points, _) = mapped_within_limits(&self.points, numerators, denominator, budget)?;
        let root = self.root.as_root_of_divisor(Arc::new(points.h.clone()), budget)?;
        Ok(Family::new(Arc::new(points), None).at(root))
    }

    /// Whether a polynomial vanishes at the point.
    pub(super) fn is_root_of(&self, poly: &MPoly, budget: &Budget) -> Result<bool> {
        if let Some(coordinates) = self.as_rationals(budget)? {
            return Ok(poly.evaluate(&coordinates, budget)?.is_zero());
        }
        let value = if poly.degree() > HIGH_DEGREE.max(self.points.h.degree()) {
            compose_modulo(poly, &self.points, budget)?
        } else {
            poly.compose_univariate(&self.points.numerators, &self.points.denominator, budget)?
        };
        self.root.is_root_of(&value, budget)
    }
}

/// A polynomial of lower degree than h that vanishes at the same roots of h as the composition does.
///
/// It works in the rationals modulo h, so the degree stays low however high that of `poly` is. Each element is a
/// polynomial over a power of the leading coefficient of h, and the exponent of that power is kept beside it.
fn compose_modulo(poly: &MPoly, points: &Parametrization, budget: &Budget) -> Result<UPoly> {
    type Element = (UPoly, u32);
    let (h, lead) = (&points.h, points.h.lead());
    let reduce = |product: UPoly, mut exponent: u32| -> Result<Element> {
        let mut rest = product.into_coefficients();
        while rest.len() > h.degree() {
            budget.check()?;
            let top = rest.pop().expect("it is not empty");
            let offset = rest.len() - h.degree();
            rest.iter_mut().for_each(|c| *c *= lead);
            rest[offset..].iter_mut().zip(h.coefficients()).for_each(|(c, d)| *c -= &top * d);
            exponent = exponent.checked_add(1).ok_or_else(beyond_range)?;
        }
        Ok((UPoly::new(rest), exponent))
    };
    // No element is longer than a product of as many coordinates as the degree, each with one reduction.
    let longest = points
        .numerators
        .iter()
        .chain([&points.denominator])
        .map(|p| p.norm_bits() + p.degree() as u64 * h.norm_bits());
    let growth = longest.max().unwrap_or(0) as f64 + h.degree() as f64 * (h.norm_bits() as f64 + bits(lead) as f64);
    let bytes = |power: f64| h.degree() as f64 * power * growth / 8.0;
    budget.reserve(4.0 * bytes(poly.degree() as f64), "substituting a parametrization")?;
    poly.reserve_weights(budget, bytes)?;

    let plus = |a: Element, b: Element| {
        let (low, high) = if a.1 <= b.1 { (a, b) } else { (b, a) };
        (&low.0.scaled(&Integer::from(rug::ops::Pow::pow(lead, high.1 - low.1))) + &high.0, high.1)
    };
    let times = |a: &Element, b: &Element| reduce(&a.0 * &b.0, a.1.checked_add(b.1).ok_or_else(beyond_range)?);
    let at = points.numerators.iter().map(|p| reduce(p.clone(), 0)).collect::<Result<Vec<_>>>()?;
    let (weight, one) = (reduce(points.denominator.clone(), 0)?, (UPoly::constant(1), 0));
    Ok(poly.horner(&at, &weight, one, |c, power| (power.0.scaled(c), power.1), plus, times)?.0)
}

impl Point {
    /// A parametrization and the root of its `h` that gives this point. It may hold other points too.
    pub(crate) fn parametrized(&self, budget: &Budget) -> Result<Parametrized> {
        if let Some(exact) = &self.memory().parametrized {
            return Ok(exact.clone());
        }
        let exact = match &self.0.source {
            Source::Rational(coordinates) => return Ok(Parametrized::from_rationals(coordinates)),
            Source::Parametrized(exact) => return Ok((**exact).clone()),
            Source::Deferred(_) => return self.built(budget)?.parametrized(budget),
            Source::Mapped(mapped) => {
                let map = mapped.map(budget)?;
                mapped.base.parametrized(budget)?.mapped(&map.numerators, &map.denominator, budget)?
            }
            Source::Regular(system, isolating) => 'search: {
                if self.dimension() > 2
                    && let Some(coordinates) = self.short_fractions(budget)?
                {
                    break 'search Parametrized::from_rationals(&coordinates);
                }
                let missing = || Error::internal("a certified root is missing from its system's exact solutions");
                system.solutions(budget)?.inside(isolating, budget)?.ok_or_else(missing)?
            }
        };
        self.memory().parametrized = Some(exact.clone());
        Ok(exact)
    }

    /// A parametrization of this point by a linear form of its coordinates.
    fn parametrized_by_form(&self, budget: &Budget) -> Result<Parametrized> {
        let exact = self.parametrized(budget)?;
        // The forms (1, k, k^2, ...) fail to tell two given points apart for only a few k.
        let mut base = Integer::new();
        while exact.form.is_none() {
            let powers = std::iter::successors(Some(Integer::from(1)), |power| Some(Integer::from(power * &base)));
            let form: Vec<Integer> = powers.take(self.dimension()).collect();
            if let Some(points) = reparametrize(&exact.points, &form, true, budget)? {
                let root = self.value_of_form(&form, &Arc::new(points.h.clone()), budget)?;
                return Ok(Family::new(Arc::new(points), Some(form)).at(root));
            }
            base += 1;
        }
        Ok(exact)
    }

    /// A representation that holds this point, and the value of its parameter that gives it.
    pub(super) fn representation(&self, budget: &Budget) -> Result<(Rur, Number)> {
        let exact = self.parametrized_by_form(budget)?;
        let form = exact.form.clone().expect("the parameter is a form");
        let set = FiniteSet { form, parts: vec![((*exact.points).clone(), 0)], completeness: Completeness::Proved };
        let line = Parametrization {
            h: exact.points.h.clone(),
            denominator: UPoly::constant(1),
            numerators: vec![UPoly::from_i64(&[0, 1])],
        };
        let parameter = Family::new(Arc::new(line), Some(vec![1.into()])).at(exact.root);
        Ok((Rur::new(Vec::new(), set, true, budget)?, Self::from_parametrized(parameter, budget)?.coordinate(0)?))
    }
}
