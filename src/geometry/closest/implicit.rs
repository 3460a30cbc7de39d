//! The closest point of the real zeros of a polynomial f.
//!
//! There the gradients of f and of the squared distance D are parallel, or that of f is zero. Call such points of the
//! surface *critical*. Any point of the surface does no harm as a candidate, so two mixtures of the three conditions
//! will do, and usually leave finitely many.
//!
//! Otherwise the critical points hold spheres about the target, or curves: those along which D is constant, and those
//! along which the surface is singular. The curves lie on two cylinders, whose common tangent is T. Of the closest
//! points, take the one with the least x. It is an isolated critical point; or an isolated one among those where D is
//! stationary along T; or D is constant on its curve, and then T has no component along x.

use rug::{Integer, Rational};

use super::target::Target;
use crate::arith::{Interval, Rng};
use crate::context::Budget;
use crate::eliminate::symbolic::resultant;
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Domain, Error, Method, Point, Polynomial, Result, Solution, SolveOptions};

/// How many coordinate systems are tried for one in which the curves are in general position.
const MOST_SHEARS: u64 = 8;

/// The problem in coordinates whose origin is the target.
struct Centred {
    surface: MPoly,
    squared_distance: MPoly,
    /// The original coordinates, over `denominator`.
    coordinates: Vec<MPoly>,
    denominator: MPoly,
}

fn solve(equations: &[MPoly], domain: &Domain, method: Method, budget: &Budget) -> Result<Solution> {
    let equations: Vec<Polynomial> = equations.iter().cloned().map(Polynomial::from_integral).collect();
    solve_within(&equations, domain, &SolveOptions::new().with_method(method), budget)
}

fn roots(solution: &Solution) -> Vec<Point> {
    solution.roots().iter().map(|root| root.point().clone()).collect()
}

fn axes() -> [MPoly; 3] {
    [0, 1, 2].map(|var| MPoly::variable(3, var))
}

fn cross(a: &MPoly, b: &MPoly, budget: &Budget) -> Result<[MPoly; 3]> {
    let product = |i: usize, j: usize| a.derivative(i).times(&b.derivative(j), budget);
    let minor = |i: usize, j: usize| -> Result<MPoly> { Ok(&product(i, j)? - &product(j, i)?) };
    Ok([minor(1, 2)?, minor(2, 0)?, minor(0, 1)?])
}

pub(super) fn closest(equation: &Polynomial, target: &Target, budget: &Budget) -> Result<Point> {
    let (surface, target) = (equation.numerator().square_free(budget)?, target.coordinates());
    if surface.evaluate(&target, budget)?.is_zero() {
        return Ok(Point::from_rationals(target));
    }
    let problem = Centred::new(&surface, &target, axes(), budget)?;
    if let Some(candidates) = problem.finite_candidates(budget)? {
        return problem.nearest(candidates, budget);
    }
    for attempt in 1..=MOST_SHEARS {
        let problem = Centred::new(&surface, &target, shear(attempt), budget)?;
        if let Some(candidates) = problem.candidates_on_curves(budget)? {
            return problem.nearest(candidates, budget);
        }
    }
    Err(Error::undecided(
        "the curves on which the distance to the implicit surface is stationary could not be resolved",
    ))
}

/// An invertible change of coordinates with small integers.
fn shear(attempt: u64) -> [MPoly; 3] {
    let (mut rng, mut axes) = (Rng::new(attempt), axes());
    for (to, from) in [(0, 1), (0, 2), (1, 2), (2, 0), (2, 1), (1, 0)] {
        axes[to] = &axes[to] + &axes[from].scaled(&Integer::from(1 + rng.below(2 * attempt)));
    }
    axes
}

impl Centred {
    /// `offsets` are the differences of the original coordinates from the target's.
    fn new(surface: &MPoly, target: &[Rational; 3], offsets: [MPoly; 3], budget: &Budget) -> Result<Self> {
        let original =
            |k: usize| Polynomial::from_integral(offsets[k].clone()) + Polynomial::constant(3, target[k].clone());
        let (coordinates, denominator) = Polynomial::over_common_denominator(&[0, 1, 2].map(original));
        let denominator = MPoly::constant(3, denominator);
        let surface = surface.compose(&coordinates, &denominator, budget)?.primitive();
        let squared_distance = offsets.iter().fold(MPoly::zero(3), |sum, offset| &sum + &(offset * offset));
        Ok(Self { surface, squared_distance, coordinates, denominator })
    }

    /// Points among which is a closest one, unless that takes curves. The coordinates are not sheared.
    fn finite_candidates(&self, budget: &Budget) -> Result<Option<Vec<Point>>> {
        let all = solve(std::slice::from_ref(&self.surface), &Domain::space(3), Method::Auto, budget)?;
        let Some(witness) = all.witnesses().first() else { return Ok(Some(roots(&all))) };
        let square = witness.enclosure().iter().fold(Interval::point(0.0), |sum, side| sum + side.square());
        let reach = 1.125 * square.sqrt().hi;
        let [a, b, c] = cross(&self.surface, &self.squared_distance, budget)?;
        let mixed = |own: &MPoly, share: i32| &own.scaled(&97.into()) + &c.scaled(&share.into());
        let equations = [self.surface.clone(), mixed(&a, 37), mixed(&b, -59)];
        let found = solve(&equations, &Domain::from_f64_bounds([(-reach, reach); 3])?, Method::Auto, budget)?;
        Ok(found.is_finite().then(|| roots(&found)))
    }

    /// Points among which is a closest one, unless these coordinates are in a special position.
    fn candidates_on_curves(&self, budget: &Budget) -> Result<Option<Vec<Point>>> {
        // With the highest powers of y and z, the surface holds no line along either, so curves project to curves.
        if [1, 2].iter().any(|&var| self.surface.degree_in(var) < self.surface.degree()) {
            return Ok(None);
        }
        let solve = |equations: &[MPoly]| solve(equations, &Domain::space(3), Method::Exact, budget);
        let conditions = cross(&self.surface, &self.squared_distance, budget)?;
        let spheres = MPoly::gcd_of(3, conditions.iter().chain([&self.surface]), budget)?;
        let (rest, [_, y, z]) = (self.surface.cofactor(&spheres, budget)?, axes());
        let mut candidates = roots(&solve(&[spheres, y, z])?);
        if rest.is_constant() {
            return Ok(Some(candidates));
        }

        let conditions = cross(&rest, &self.squared_distance, budget)?;
        let critical: Vec<MPoly> = [rest.clone()].into_iter().chain(conditions).collect();
        let found = solve(&critical)?;
        candidates.extend(roots(&found));
        if found.is_finite() {
            return Ok(Some(candidates));
        }
        let cylinder = |var: usize| {
            let shadows = critical[1..].iter().map(|condition| resultant(&rest, condition, var, budget));
            MPoly::gcd_of(3, &shadows.collect::<Result<Vec<_>>>()?, budget)?.square_free(budget)
        };
        let tangent = cross(&cylinder(2)?, &cylinder(1)?, budget)?;
        let extremes = solve(&[&critical[..], &tangent[..1]].concat())?;
        if !extremes.is_finite() {
            return Ok(None);
        }
        let mut slope = MPoly::zero(3);
        for (var, component) in tangent.iter().enumerate() {
            slope = &slope + &self.squared_distance.derivative(var).times(component, budget)?;
        }
        candidates.extend(roots(&extremes));
        candidates.extend(roots(&solve(&[critical, vec![slope]].concat())?));
        Ok(Some(candidates))
    }

    /// The first of the nearest candidates, in the original coordinates.
    fn nearest(self, candidates: Vec<Point>, budget: &Budget) -> Result<Point> {
        let mut best: Option<(Point, Point)> = None;
        for candidate in candidates {
            let distance = candidate.mapped(vec![self.squared_distance.clone()], MPoly::constant(3, 1), budget)?;
            match &best {
                Some((_, known)) if distance.order(0, known, 0, budget)?.is_ge() => {}
                _ => best = Some((candidate, distance)),
            }
        }
        let (point, _) = best.ok_or_else(|| Error::invalid("the implicit surface has no real point"))?;
        point.mapped(self.coordinates, self.denominator, budget)
    }
}
