//! Systems in one variable, solved by isolating the real roots of one polynomial.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::{Root, Solution, Stats};
use crate::algebraic::point::Family;
use crate::arith::Interval;
use crate::arith::float::exponent;
use crate::context::Budget;
use crate::isolate::filter::Cell;
use crate::poly::isolation::{Bracket, Evaluator, isolate};
use crate::poly::{MPoly, RealRoot, UPoly};
use crate::rur::Parametrization;
use crate::{Completeness, Domain, Point, Polynomial, Result};

/// Up to this degree the filter is as quick, and its points answer questions without big numbers.
const FILTER_DEGREE: usize = 12;

/// A root's enclosure is never wider than this fraction of it, so that doubles settle most questions.
const WIDEST: f64 = 1e-9;

/// A polynomial without its roots at zero, and what the points at its other roots share.
struct Factor {
    poly: Polynomial,
    /// The multiplicity of zero in `poly`.
    lowest_power: usize,
    /// The square-free part, and its roots as points of the line. Only a hard question about a root needs them.
    exact: OnceLock<(Arc<UPoly>, Arc<Family>)>,
}

/// Solves non-zero polynomials in one variable, unless they are better left to the other engines.
pub(super) fn solve(
    polys: &[&Polynomial],
    domain: &Domain,
    tolerance: f64,
    budget: &Budget,
) -> Result<Option<Solution>> {
    if polys.iter().all(|poly| poly.degree() <= FILTER_DEGREE) {
        return Ok(None);
    }
    let whole = Factor::new(match polys {
        &[only] => only.clone(),
        _ => {
            let mut dense = polys.iter().map(|poly| dense(poly.numerator(), 0, budget));
            sparse(&dense.try_fold(UPoly::default(), |gcd, poly| gcd.gcd(&poly?, budget))?)
        }
    });
    let range = domain.enclosure().next().expect("there is one variable");
    let accuracy = 1 - exponent(0.98 * tolerance.min(WIDEST));

    let (mut points, mut factors) = (Vec::new(), Vec::new());
    if whole.lowest_power > 0 {
        points.push((Point::from_rationals([0]), whole.lowest_power as u32));
    }
    let mut is_square_free = || -> Result<bool> {
        factors = whole.dense(budget)?.square_free_factors(budget)?;
        Ok(matches!(factors[..], [(_, 1)]))
    };
    let simple = whole.roots(range, accuracy, &mut is_square_free, budget)?;
    let stats = Stats { exact_engine: simple.is_none() || polys.len() > 1, ..Stats::default() };
    match simple {
        Some(roots) => points.extend(roots.into_iter().map(|point| (point, 1))),
        None => {
            for (factor, multiplicity) in factors {
                let roots = Factor::new(sparse(&factor)).roots(range, accuracy, &mut || Ok(true), budget)?;
                points.extend(roots.into_iter().flatten().map(|point| (point, multiplicity)));
            }
        }
    }

    let (constraints, mut roots) = (domain.constraints(), Vec::with_capacity(points.len()));
    'points: for (point, multiplicity) in points {
        let mut on_boundary = false;
        for constraint in &constraints {
            match point.sign_of(constraint, budget)? {
                sign if sign.is_lt() => continue 'points,
                sign => on_boundary |= sign.is_eq(),
            }
        }
        roots.push(Root { point, multiplicity: Some(multiplicity), on_boundary });
    }
    Solution::new(roots, None, Completeness::Proved, stats, tolerance, budget).map(Some)
}

fn sparse(poly: &UPoly) -> Polynomial {
    Polynomial::from_integral(MPoly::from_univariate(1, 0, poly))
}

/// The quotient by x^lowest_power.
fn dense(poly: &MPoly, lowest_power: usize, budget: &Budget) -> Result<UPoly> {
    budget.reserve(64.0 * poly.degree() as f64, "a polynomial with all its coefficients")?;
    Ok(UPoly::new(poly.to_univariate(0).into_coefficients().split_off(lowest_power)))
}

impl Factor {
    fn new(poly: Polynomial) -> Arc<Self> {
        let lowest_power = poly.numerator().terms().next_back().map_or(0, |(powers, _)| powers[0] as usize);
        Arc::new(Self { poly, lowest_power, exact: OnceLock::new() })
    }

    fn dense(&self, budget: &Budget) -> Result<UPoly> {
        dense(self.poly.numerator(), self.lowest_power, budget)
    }

    /// As [`isolate`] finds them.
    fn roots(
        self: &Arc<Self>,
        range: Interval,
        accuracy: i64,
        is_square_free: &mut dyn FnMut() -> Result<bool>,
        budget: &Budget,
    ) -> Result<Option<Vec<Point>>> {
        let terms = self.poly.numerator().terms();
        let terms = terms.map(|(powers, c)| (powers[0] as usize - self.lowest_power, Cow::Borrowed(c)));
        let brackets = isolate(Evaluator::new(terms, budget), range, Some(accuracy), is_square_free)?;
        Ok(brackets.map(|brackets| brackets.into_iter().map(|bracket| self.point(bracket)).collect()))
    }

    fn point(self: &Arc<Self>, bracket: Bracket) -> Point {
        if let Some(root) = bracket.as_point() {
            return Point::from_rationals([root.to_rational()]);
        }
        let factor = self.clone();
        Point::deferred(Cell::from_elem(bracket.enclosure(), 1), move |budget| {
            let (h, family) = factor.exact(budget)?;
            Point::from_parametrized(family.at(RealRoot::in_bracket(h.clone(), bracket.clone(), budget)?), budget)
        })
    }

    /// Threads that race here each compute the same value, so that none waits beyond its own time limit.
    fn exact(&self, budget: &Budget) -> Result<&(Arc<UPoly>, Arc<Family>)> {
        if let Some(exact) = self.exact.get() {
            return Ok(exact);
        }
        let h = self.dense(budget)?.square_free(budget)?;
        let line = Parametrization {
            h: h.clone(),
            denominator: UPoly::constant(1),
            numerators: vec![UPoly::from_i64(&[0, 1])],
        };
        Ok(self.exact.get_or_init(|| (Arc::new(h), Family::new(Arc::new(line), Some(vec![1.into()])))))
    }
}
