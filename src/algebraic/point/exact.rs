//! From any point to a parametrization that holds it, and to its coordinates as roots of polynomials.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::reparametrize::reparametrize;
use super::{Image, Parametrized, Point, Source};
use crate::arith::{Ball, Interval};
use crate::context::Budget;
use crate::poly::{MPoly, RealRoot, UPoly};
use crate::rur::{FiniteSet, Parametrization};
use crate::{Error, Result};

/// A finite set whose parts can be shared by its points.
pub(crate) struct Solutions {
    form: Vec<Integer>,
    parts: Vec<(Arc<Parametrization>, u32)>,
}

impl Solutions {
    pub(crate) fn new(set: FiniteSet) -> Self {
        Self { form: set.form, parts: set.parts.into_iter().map(|(part, count)| (Arc::new(part), count)).collect() }
    }

    /// The real points in `cell`, and perhaps others, with their multiplicities.
    pub(crate) fn near(&self, cell: &[Interval], budget: &Budget) -> Result<Vec<(Parametrized, u32)>> {
        let terms = self.form.iter().zip(cell).filter(|(weight, _)| !weight.is_zero());
        let range =
            terms.fold(Interval::point(0.0), |sum, (weight, &side)| sum + Interval::from_integer(weight) * side);
        let mut found = Vec::new();
        for (points, multiplicity) in &self.parts {
            for root in Arc::new(points.h.clone()).real_roots(range, budget)? {
                found.push((
                    Parametrized { points: points.clone(), root, form: Some(self.form.clone()) },
                    *multiplicity,
                ));
            }
        }
        Ok(found)
    }
}

impl Parametrized {
    /// The coordinates, where the parameter is plainly rational.
    pub(super) fn as_rationals(&self) -> Option<Vec<Rational>> {
        let t = self.root.as_rational()?;
        let degree =
            self.points.numerators.iter().map(UPoly::degree).fold(self.points.denominator.degree(), usize::max);
        let value = |p: &UPoly| {
            let padding = Integer::from(rug::ops::Pow::pow(t.denom(), (degree - p.degree()) as u32));
            p.evaluate_homogeneous(t.numer(), t.denom()) * padding
        };
        let denominator = value(&self.points.denominator);
        Some(self.points.numerators.iter().map(|p| Rational::from((value(p), denominator.clone()))).collect())
    }

    /// Balls for the coordinates from the parameter at a working precision, unless that is too low to divide.
    pub(super) fn evaluate(&mut self, working: u32, budget: &Budget) -> Result<Option<Vec<Ball>>> {
        let t = self.root.ball(working, budget)?;
        let denominator = self.points.denominator.evaluate_ball(&t);
        Ok(self.points.numerators.iter().map(|p| p.evaluate_ball(&t).divided_by(&denominator)).collect())
    }

    fn from_rationals(coordinates: &[Rational]) -> Self {
        let common = coordinates.iter().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
        let numerators =
            coordinates.iter().map(|x| UPoly::constant(Integer::from(&common / x.denom()) * x.numer())).collect();
        let root = RealRoot::from_rational(&Rational::new());
        let points =
            Parametrization { h: (**root.polynomial()).clone(), denominator: UPoly::constant(common), numerators };
        Self { points: Arc::new(points), root, form: Some(vec![Integer::new(); coordinates.len()]) }
    }

    /// Whether the point is in `cell`. It must not be on the boundary.
    fn is_inside(&mut self, cell: &[Interval], budget: &Budget) -> Result<bool> {
        let mut working = 96;
        loop {
            if let Some(balls) = self.evaluate(working, budget)? {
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
    fn mapped(&self, image: &Image, budget: &Budget) -> Result<Self> {
        let (points, _) = self.points.mapped(&image.numerators, &image.denominator, budget)?;
        let root = self.root.as_root_of_divisor(Arc::new(points.h.clone()));
        Ok(Self { points: Arc::new(points), root, form: None })
    }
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
            Source::Image(image) => image.base.parametrized(budget)?.mapped(image, budget)?,
            Source::Regular(system, isolating) => 'search: {
                for (mut candidate, _) in system.solutions(budget)?.near(isolating, budget)? {
                    if candidate.is_inside(isolating, budget)? {
                        break 'search candidate;
                    }
                }
                return Err(Error::internal("a certified root is missing from its system's exact solutions"));
            }
        };
        self.memory().parametrized = Some(exact.clone());
        Ok(exact)
    }

    /// One coordinate, as a root of a polynomial of its own.
    pub(crate) fn coordinate_root(&self, axis: usize, budget: &Budget) -> Result<RealRoot> {
        if let Some(Some(known)) = self.memory().coordinates.get(axis) {
            return Ok(known.clone());
        }
        let exact = self.parametrized(budget)?;
        let form: Vec<Integer> = (0..self.dimension()).map(|i| u8::from(i == axis).into()).collect();
        let coordinate = match exact.as_rationals() {
            Some(coordinates) => RealRoot::from_rational(&coordinates[axis]),
            None if exact.form.as_ref() == Some(&form) => exact.root,
            None => {
                let values = reparametrize(&exact.points, &form, false, budget)?.expect("values need no separation");
                self.value_of_form(&form, values.h, budget)?
            }
        };
        let mut memory = self.memory();
        memory.coordinates.resize(self.dimension(), None);
        memory.coordinates[axis] = Some(coordinate.clone());
        Ok(coordinate)
    }

    /// A parametrization of this point by a linear form of its coordinates.
    pub(crate) fn parametrized_by_form(&self, budget: &Budget) -> Result<Parametrized> {
        let exact = self.parametrized(budget)?;
        // The forms (1, k, k^2, ...) fail to tell two given points apart for only a few k.
        let mut base = Integer::new();
        while exact.form.is_none() {
            let powers = std::iter::successors(Some(Integer::from(1)), |power| Some(Integer::from(power * &base)));
            let form: Vec<Integer> = powers.take(self.dimension()).collect();
            if let Some(points) = reparametrize(&exact.points, &form, true, budget)? {
                let root = self.value_of_form(&form, points.h.clone(), budget)?;
                return Ok(Parametrized { points: Arc::new(points), root, form: Some(form) });
            }
            base += 1;
        }
        Ok(exact)
    }

    /// The value of a linear form at this point, which is known to be a root of the square-free `poly`.
    fn value_of_form(&self, form: &[Integer], poly: UPoly, budget: &Budget) -> Result<RealRoot> {
        let linear = MPoly::linear(form, Integer::new());
        let value =
            |precision| Ok(super::evaluate::Evaluator::new(&self.balls(precision, budget)?, precision).value(&linear));
        let mut candidates = Arc::new(poly).real_roots(value(64)?.to_interval(), budget)?;
        let mut precision = 64u32;
        while candidates.len() > 1 {
            let (lo, hi) = value(precision)?.rational_ends();
            candidates.retain(|root| root.compare_rational(&lo).is_ge() && root.compare_rational(&hi).is_le());
            precision = precision.saturating_mul(2);
        }
        candidates.pop().ok_or_else(|| Error::internal("a coordinate is not a root of its own polynomial"))
    }
}
