//! The image of a point under a rational map.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use smallvec::SmallVec;

use super::evaluate::{Evaluator, precise_values};
use super::formulas::cached;
use super::polish::Polished;
use super::source::is_narrow;
use super::{Formulas, Jets, Point, Source};
use crate::arith::float::bits;
use crate::arith::{Ball, DoubleDouble, Jet};
use crate::context::Budget;
use crate::isolate::filter::Cell;
use crate::poly::{MPoly, UPoly};
use crate::rur::Parametrization;
use crate::{Error, Polynomial, Result};

/// The widest enclosure that an image gets from doubles, relative to the larger of 1 and the coordinate. It is the
/// default tolerance of a solution.
const WIDEST_ENCLOSURE: f64 = 1e-12;

/// The value of a map at `base`, which is a regular root or a parametrized point.
pub(super) struct MappedPoint {
    pub(super) base: Point,
    /// Empty only while `formulas` stand for it.
    map: OnceLock<ExactMap>,
    formulas: Option<Arc<dyn Formulas>>,
}

/// A map whose denominator is positive at the point that it is applied to.
pub(super) struct ExactMap {
    pub(super) numerators: Vec<MPoly>,
    pub(super) denominator: MPoly,
}

impl ExactMap {
    fn new(numerators: Vec<MPoly>, denominator: MPoly, at: &Point, budget: &Budget) -> Result<Self> {
        match at.sign_of(&denominator, budget)? {
            Ordering::Equal => Err(Error::division_by_zero("the map's denominator vanishes at the point")),
            Ordering::Less => {
                Ok(Self { numerators: numerators.into_iter().map(|p| -p).collect(), denominator: -denominator })
            }
            Ordering::Greater => Ok(Self { numerators, denominator }),
        }
    }

    /// From the numerators and then the denominator.
    fn from_polynomials(polys: &[Polynomial], at: &Point, budget: &Budget) -> Result<Self> {
        let mut denominators: Vec<_> = polys.iter().map(Polynomial::denominator).collect();
        denominators.sort_unstable();
        denominators.dedup();
        let common: f64 = denominators.into_iter().map(|denominator| bits(denominator) as f64).sum();
        let terms: usize = polys.iter().map(|poly| poly.numerator().len()).sum();
        budget.reserve(terms as f64 * common / 8.0, "a map over one denominator")?;
        let (mut numerators, _) = Polynomial::over_common_denominator(polys);
        let denominator = numerators.pop().expect("the denominator is last");
        Self::new(numerators, denominator, at, budget)
    }

    pub(super) fn degree(&self) -> usize {
        self.numerators.iter().map(MPoly::degree).fold(self.denominator.degree(), usize::max)
    }

    /// A polynomial that has, before the map, the sign that `poly` has after it.
    pub(super) fn pull_back(&self, poly: &MPoly, budget: &Budget) -> Result<MPoly> {
        poly.compose(&self.numerators, &self.denominator, budget)
    }

    /// This map applied to the result of `inner`.
    fn after(&self, inner: &Self, budget: &Budget) -> Result<Self> {
        let degree = self.degree();
        let compose = |p: &MPoly| {
            let padding = inner.denominator.pow((degree - p.degree()) as u32, budget)?;
            inner.pull_back(p, budget)?.times(&padding, budget)
        };
        let numerators = self.numerators.iter().map(compose).collect::<Result<_>>()?;
        Ok(Self { numerators, denominator: compose(&self.denominator)? })
    }
}

impl MappedPoint {
    pub(super) fn map(&self, budget: &Budget) -> Result<&ExactMap> {
        cached(&self.map, || {
            let formulas = self.formulas.as_ref().expect("a map that is not built has formulas");
            ExactMap::from_polynomials(&formulas.exact(budget)?, &self.base, budget)
        })
    }

    /// Balls for the coordinates at a working precision, unless that is too low to divide.
    pub(super) fn evaluate(&self, working: u32, budget: &Budget) -> Result<Option<Vec<Ball>>> {
        let map = self.map(budget)?;
        // The base may already have balls that are a little short of the working precision.
        let mut evaluator = Evaluator::new(&self.base.balls(working - 32, budget)?, working, budget);
        let denominator = evaluator.value(&map.denominator)?;
        map.numerators.iter().map(|p| Ok(evaluator.value(p)?.divided_by(&denominator))).collect()
    }

    /// The coordinates to about 100 bits, if doubles give them.
    pub(super) fn polish(&self, budget: &Budget) -> Result<Option<Polished>> {
        let Some(at) = self.base.polished(budget)? else { return Ok(None) };
        if let Some(coordinates) = self.formulas.as_deref().and_then(|map| image_by_jets(map, at.iter().copied())) {
            return Ok(Some(coordinates));
        }
        let map = self.map(budget)?;
        let parts: SmallVec<[&MPoly; 4]> = map.numerators.iter().chain([&map.denominator]).collect();
        let height = parts.iter().map(|part| part.height()).max().unwrap_or(0);
        Ok(precise_values(&parts, |_| height, at).and_then(|values| quotients(values.iter().copied())))
    }

    /// The point, with an enclosure from the cheapest rung that gives a narrow one.
    #[inline]
    fn into_point(self, budget: &Budget) -> Result<Point> {
        if let Some(formulas) = &self.formulas
            && self.base.is_costly_to_polish()
            && let Some(enclosure) = image_of_enclosure(&**formulas, &self.base)
        {
            return Ok(Point::new(enclosure, Source::Mapped(Arc::new(self))));
        }
        match self.polish(budget)?.filter(is_tight) {
            Some(coordinates) => Ok(Point::from_polished(coordinates, Source::Mapped(Arc::new(self)))),
            None => Point::enclose(Source::Mapped(Arc::new(self)), budget),
        }
    }
}

#[inline]
fn is_tight(coordinates: &Polished) -> bool {
    coordinates.iter().all(|x| is_narrow(x.to_interval(), WIDEST_ENCLOSURE))
}

#[inline]
fn image_by_jets(formulas: &dyn Formulas, at: impl Iterator<Item = DoubleDouble>) -> Option<Polished> {
    let at: Jets = at.map(Jet::from).collect();
    quotients(formulas.jets(&at)?.iter().map(|jet| jet.value))
}

/// A narrow enclosure of a point's image, if the point's own enclosure gives one. The denominator is then not zero.
fn image_of_enclosure(formulas: &dyn Formulas, point: &Point) -> Option<Cell> {
    let at = point.enclosure().iter().map(|side| DoubleDouble::new(side.midpoint(), 0.0, side.radius()));
    Some(image_by_jets(formulas, at).filter(is_tight)?.iter().map(|x| x.to_interval()).collect())
}

/// Each value but the last, divided by the last.
#[inline]
fn quotients(mut values: impl DoubleEndedIterator<Item = DoubleDouble>) -> Option<Polished> {
    let denominator = values.next_back()?;
    values.map(|value| value.divided_by(denominator)).collect()
}

impl Point {
    /// The image under a map. A denominator that vanishes at the point is an error.
    pub(crate) fn mapped(&self, numerators: Vec<MPoly>, denominator: MPoly, budget: &Budget) -> Result<Self> {
        self.apply(ExactMap::new(numerators, denominator, self, budget)?, budget)
    }

    /// The same for the numerators and then the denominator.
    pub(super) fn mapped_exactly(&self, polys: &[Polynomial], budget: &Budget) -> Result<Self> {
        self.apply(ExactMap::from_polynomials(polys, self, budget)?, budget)
    }

    /// The same for formulas, whose exact form is not built if their jets serve.
    #[inline]
    pub(crate) fn mapped_by(&self, formulas: impl Formulas, budget: &Budget) -> Result<Self> {
        budget.check()?;
        let formulas: Arc<dyn Formulas> = Arc::new(formulas);
        // The image of these needs a point to be built or two maps to be composed, and that can wait.
        // Only one image waits at a time, so that a long chain of them is never built or freed by recursion.
        if (matches!(self.0.source, Source::Mapped(_)) || self.is_deferred_original())
            && let Some(enclosure) = image_of_enclosure(&*formulas, self)
        {
            let point = self.clone();
            return Ok(Self::deferred_image(enclosure, move |budget| point.mapped_now(formulas.clone(), budget)));
        }
        self.mapped_now(formulas, budget)
    }

    fn mapped_now(&self, formulas: Arc<dyn Formulas>, budget: &Budget) -> Result<Self> {
        let base = self.built(budget)?;
        if matches!(base.0.source, Source::Rational(_) | Source::Mapped(_)) {
            return self.mapped_exactly(&formulas.exact(budget)?, budget);
        }
        MappedPoint { base: base.clone(), map: OnceLock::new(), formulas: Some(formulas) }.into_point(budget)
    }

    fn apply(&self, map: ExactMap, budget: &Budget) -> Result<Self> {
        let point = self.built(budget)?;
        let (base, map) = match &point.0.source {
            Source::Rational(at) => {
                let weight = map.denominator.evaluate(at, budget)?;
                let coordinates = map.numerators.iter().map(|p| Ok(p.evaluate(at, budget)? / &weight));
                return coordinates.collect::<Result<Vec<_>>>().map(Self::from_rationals);
            }
            Source::Mapped(inner) => (&inner.base, map.after(inner.map(budget)?, budget)?),
            _ => (point, map),
        };
        MappedPoint { base: base.clone(), map: map.into(), formulas: None }.into_point(budget)
    }
}

/// [`Parametrization::mapped`], after reserving the power of the points' denominator that pads a part of low degree.
pub(in crate::algebraic) fn mapped_within_limits(
    points: &Parametrization,
    numerators: &[MPoly],
    denominator: &MPoly,
    budget: &Budget,
) -> Result<(Parametrization, UPoly)> {
    let power = numerators.iter().map(MPoly::degree).fold(denominator.degree(), usize::max) as f64;
    let (degree, size) = (points.denominator.degree() as f64, points.denominator.norm_bits() as f64 - 1.0);
    budget.reserve((power * degree + 1.0) * power * size / 2.0, "mapping a parametrization")?;
    points.mapped(numerators, denominator, budget)
}
