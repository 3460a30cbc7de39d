//! The common zeros of two curves, or of a curve and one of its derivatives.
//!
//! The filter gets two curves in doubles, so that no big integer is formed. If it stalls, or the search for one curve's turns
//! does, there is a singular or a nearly singular zero, and elimination finds them all with their multiplicities.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::algebraic::point::{Solutions, System};
use crate::arith::Interval;
use crate::arith::rounding::safe;
use crate::context::Budget;
use crate::graph::plane::{Enclosure, Estimate, PlaneCurve, Span, X, Y, powers};
use crate::isolate::filter::{self, Approximation, Cell, Certified, Equations, encloses, meets};
use crate::{Point, Polynomial, Result, rur};

/// From this many [`elimination_steps`] on, the filter gets a second try with exact input, from which it can expand small
/// boxes afresh.
const COSTLY_ELIMINATION: usize = 2000;

/// A common zero of two equations.
pub(super) struct Zero {
    pub(super) point: Point,
    pub(super) multiplicity: usize,
}

/// A curve's polynomial, or its derivative in one variable.
pub(super) struct Equation {
    curve: Arc<PlaneCurve>,
    derivative: Option<usize>,
}

impl Equation {
    pub(super) fn of(curve: &Arc<PlaneCurve>) -> Self {
        Self { curve: curve.clone(), derivative: None }
    }

    pub(super) fn derivative(curve: &Arc<PlaneCurve>, variable: usize) -> Self {
        Self { curve: curve.clone(), derivative: Some(variable) }
    }

    fn exact(&self) -> Polynomial {
        match self.derivative {
            Some(variable) => Polynomial::from_integral(self.curve.exact().derivative(variable)),
            None => self.curve.polynomial().clone(),
        }
    }
}

/// About what it costs to eliminate a variable from two curves: the degree of the resultant times the number of primes.
pub(super) fn elimination_steps([a, b]: [&PlaneCurve; 2]) -> usize {
    let by_axes = a.degrees()[X] * b.degrees()[Y] + a.degrees()[Y] * b.degrees()[X];
    let bits = a.degree() * b.height() as usize + b.degree() * a.height() as usize;
    by_axes.min(a.degree() * b.degree()).saturating_mul(1 + bits / 62).min(usize::MAX / 8)
}

/// Finds common zeros within one box.
pub(super) struct ZeroFinder<'a> {
    /// The largest absolute value of each coordinate in the box: the filter works in multiples of these.
    units: [f64; 2],
    system: Approximation,
    /// For each monomial, its place in `system`.
    places: Vec<Option<usize>>,
    budget: &'a Budget<'a>,
}

impl<'a> ZeroFinder<'a> {
    pub(super) fn new(bounds: &[Span; 2], budget: &'a Budget<'a>) -> Self {
        let units = bounds.each_ref().map(|side| side.near().magnitude());
        Self { units, system: Approximation::default(), places: Vec::new(), budget }
    }

    /// Distinct common zeros: all that are in both the box and `region`, and perhaps others. `None` means that the
    /// curves have a common factor.
    pub(super) fn find(&mut self, curves: [&Arc<PlaneCurve>; 2], region: [Interval; 2]) -> Result<Option<Vec<Zero>>> {
        match self.search_in_doubles(curves.map(|curve| &**curve), region)? {
            Some(cells) if cells.is_empty() => Ok(Some(Vec::new())),
            Some(cells) => Ok(Some(regular_zeros(cells, curves.map(Equation::of)))),
            None => exact_zeros(curves.map(Equation::of), region, self.budget),
        }
    }

    /// Small boxes that each have one regular zero in their interior, unless the filter stalls.
    fn search_in_doubles(&mut self, curves: [&PlaneCurve; 2], region: [Interval; 2]) -> Result<Option<Vec<Cell>>> {
        if !self.units.iter().all(|unit| unit.is_normal()) || !self.approximate(curves) {
            return Ok(None);
        }
        let units = self.units.map(Interval::point);
        let scaled = [X, Y].map(|axis| {
            let side = region[axis] / units[axis];
            Interval::new(side.lo.clamp(-1.0, 1.0), side.hi.clamp(-1.0, 1.0))
        });
        // By then the search has cost about as much as elimination will.
        let splits = 32 + 4 * elimination_steps(curves) as u64;
        let findings = filter::search_within(Equations::Approximate(&self.system), &scaled, splits, self.budget)?;
        if findings.stalled {
            return Ok(None);
        }
        // Scaling back rounds outward, which must not take in a second zero.
        let unscaled = |root: Certified| {
            let cell = [X, Y].map(|axis| root.enclosure[axis] * units[axis]);
            encloses(&root.region, &[X, Y].map(|axis| cell[axis] / units[axis])).then(|| Cell::from_slice(&cell))
        };
        Ok(findings.roots.into_iter().map(unscaled).collect())
    }

    /// Writes the equations, in the scaled variables, in the form that the filter reads. False if doubles overflow.
    fn approximate(&mut self, curves: [&PlaneCurve; 2]) -> bool {
        let degrees = [X, Y].map(|axis| curves[0].degrees()[axis].max(curves[1].degrees()[axis]));
        let scales = [X, Y].map(|axis| powers(&Estimate::exact(self.units[axis]), degrees[axis]));
        let Approximation { exponents, coefficients, errors } = &mut self.system;
        self.places.clear();
        self.places.resize((degrees[X] + 1) * (degrees[Y] + 1), None);
        exponents.clear();
        coefficients.clear();
        *errors = SmallVec::new();
        for (row, curve) in curves.iter().enumerate() {
            let mut error = 0.0;
            for &([i, j], coefficient) in curve.terms() {
                let place = *self.places[i * (degrees[Y] + 1) + j].get_or_insert_with(|| {
                    exponents.extend([i as u32, j as u32]);
                    coefficients.extend([0.0; 2]);
                    coefficients.len() - 2
                });
                let scaled = coefficient.times(&scales[X][i].times(&scales[Y][j]));
                coefficients[place + row] = scaled.value;
                error += scaled.error;
            }
            errors.push(safe(error));
        }
        errors.iter().all(|error| error.is_finite())
    }
}

/// The zeros in small boxes that each have one, and a regular one, in their interior.
pub(super) fn regular_zeros(cells: impl IntoIterator<Item = Cell>, equations: [Equation; 2]) -> Vec<Zero> {
    let system = System::deferred(move |_| Ok(equations.iter().map(Equation::exact).collect()));
    cells.into_iter().map(|cell| Zero { point: Point::from_regular(system.clone(), cell), multiplicity: 1 }).collect()
}

/// The same as [`ZeroFinder::find`], for equations on which doubles have failed.
pub(super) fn exact_zeros(
    equations: [Equation; 2],
    region: [Interval; 2],
    budget: &Budget,
) -> Result<Option<Vec<Zero>>> {
    let steps = elimination_steps(equations.each_ref().map(|equation| &*equation.curve));
    if steps >= COSTLY_ELIMINATION {
        let polynomials = equations.each_ref().map(Equation::exact);
        let pair = polynomials.each_ref().map(Polynomial::numerator);
        let findings = filter::search_within(Equations::Exact(&pair), &region, steps as u64, budget)?;
        if !findings.stalled {
            return Ok(Some(regular_zeros(findings.roots.into_iter().map(|root| root.enclosure), equations)));
        }
    }
    eliminate(&equations, region, budget)
}

/// The same by elimination alone.
pub(super) fn eliminate(
    equations: &[Equation; 2],
    region: [Interval; 2],
    budget: &Budget,
) -> Result<Option<Vec<Zero>>> {
    let pair = equations.each_ref().map(|equation| equation.exact().numerator().clone());
    let Some(set) = rur::bivariate::solve(&pair, budget)? else { return Ok(None) };
    let mut zeros = Vec::new();
    for (exact, multiplicity) in Solutions::new(set).near(&region, budget)? {
        let point = Point::from_parametrized(exact, budget)?;
        if meets(point.enclosure(), &region) {
            zeros.push(Zero { point, multiplicity: multiplicity as usize });
        }
    }
    Ok(Some(zeros))
}

/// Whether `point`, which is known to be one of the zeros, is the one at `index`. Mostly no other is near it.
pub(super) fn is_zero_at(zeros: &[Zero], index: usize, point: &Point, budget: &Budget) -> Result<bool> {
    let is_near = |zero: &&Zero| meets(zero.point.enclosure(), point.enclosure());
    Ok(is_near(&&zeros[index])
        && (zeros.iter().filter(is_near).count() == 1 || point.is_same(&zeros[index].point, budget)?))
}

/// Whether a point that is not on the boundary of the box is inside it.
pub(super) fn is_inside(point: &Point, bounds: &[Span; 2], budget: &Budget) -> Result<bool> {
    for (axis, side) in bounds.iter().enumerate() {
        if side.lo.order_to(point, axis, budget)?.is_gt() || side.hi.order_to(point, axis, budget)?.is_lt() {
            return Ok(false);
        }
    }
    Ok(true)
}

#[cfg(test)]
mod tests {
    use rug::Rational;
    use rug::ops::Pow;

    use super::*;
    use crate::Context;
    use crate::arith::Rng;
    use crate::arith::rounding::exact;
    use crate::poly::MPoly;

    #[test]
    fn the_equations_in_doubles_are_within_their_bound_of_the_exact_ones() {
        let (ctx, mut rng, mut closest) = (Context::new(), Rng::new(1), 0.0f64);
        let budget = &ctx.budget();
        for round in 0..600usize {
            let curves = [X, Y].map(|axis| {
                let poly = MPoly::random(&mut rng, 2, 1 + round as u64 % 4, 1 + round % 3, 90);
                PlaneCurve::new(Polynomial::from_integral(&poly + &MPoly::variable(2, axis)))
            });
            let bounds = [(); 2].map(|()| Span::from_interval(Interval::new(0.0, (1 + rng.below(99)) as f64 / 7.0)));
            let mut finder = ZeroFinder::new(&bounds, budget);
            assert!(finder.approximate([&curves[0], &curves[1]]));
            let Approximation { exponents, coefficients, errors } = &finder.system;
            for (row, curve) in curves.iter().enumerate() {
                let mut error = Rational::new();
                for (powers, values) in exponents.chunks(2).zip(coefficients.chunks(2)) {
                    let unit = exact(finder.units[X]).pow(powers[X]) * exact(finder.units[Y]).pow(powers[Y]);
                    let truth = (curve.polynomial().coefficient(powers).unwrap() * unit) >> curve.height() as u32;
                    error += (truth - exact(values[row])).abs();
                }
                assert!(error <= errors[row]);
                closest = closest.max(error.to_f64() / errors[row]);
            }
        }
        assert!(closest > 0.1, "{closest}");
    }
}
