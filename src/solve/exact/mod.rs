//! The exact engine: the real solutions of any system within polynomial inequalities.
//!
//! Variables that an equation gives explicitly are substituted away. A finite complex set then goes to a rational
//! univariate representation. An infinite one is split into a hypersurface and the rest, and each is swept.

mod curve;
mod linear_equations;
mod problem;
mod sweep;

use rug::Rational;

use self::problem::{Problem, Substitution};
use super::Root;
use crate::algebraic::point::Solutions;
use crate::context::Budget;
use crate::isolate::filter::Cell;
use crate::poly::MPoly;
use crate::rur::{self, FiniteSet};
use crate::{Completeness, Domain, Error, Point, Result};

/// The real solutions of a problem. With a witness, the roots are only those that are isolated among complex ones.
pub(super) struct RealSolutions {
    pub(super) roots: Vec<Root>,
    pub(super) witness: Option<Point>,
    pub(super) completeness: Completeness,
}

impl RealSolutions {
    fn new(roots: Vec<Root>, witness: Option<Point>) -> Self {
        Self { roots, witness, completeness: Completeness::Proved }
    }

    /// Takes in solutions that lie on a complex curve or surface, unless they are among the roots already.
    fn absorb(&mut self, other: Self, budget: &Budget) -> Result<()> {
        self.completeness = self.completeness.max(other.completeness);
        self.witness = self.witness.take().or(other.witness);
        if self.witness.is_some() {
            self.roots.retain(|root| root.multiplicity.is_some());
            return Ok(());
        }
        let earlier = self.roots.len();
        for root in other.roots {
            if !is_among(&root.point, &self.roots[..earlier], budget)? {
                self.roots.push(Root { multiplicity: None, ..root });
            }
        }
        Ok(())
    }

    fn on_boundary(mut self, all: bool) -> Self {
        self.roots.iter_mut().for_each(|root| root.on_boundary |= all);
        self
    }
}

/// Solves in a domain. With `toric`, a finite set comes from the toric resultant.
pub(super) fn solve(equations: Vec<MPoly>, domain: &Domain, toric: bool, budget: &Budget) -> Result<RealSolutions> {
    let problem = Problem { equations, constraints: domain.constraints(), bounds: domain.enclosure().collect() };
    if toric && let (set, true) = rur::toric::solve(&problem.equations, problem.vars(), budget)? {
        return real_points(set, &problem, budget);
    }
    classify(problem, budget)
}

/// The solutions in the domain that lie in some disjoint finite boxes. Only the factors of the representation that have a
/// root there are refined. `None` if the whole domain costs no more, or the complex solutions are infinitely many.
pub(super) fn solve_in_boxes(
    equations: Vec<MPoly>,
    domain: &Domain,
    boxes: &[Cell],
    budget: &Budget,
) -> Result<Option<RealSolutions>> {
    let mut problem = Problem { equations, constraints: domain.constraints(), bounds: domain.enclosure().collect() };
    if problem.elimination(budget)?.is_some() {
        return Ok(None);
    }
    let Some(set) = rur::direct::solve(&problem.equations, problem.vars(), budget)? else { return Ok(None) };
    let mut solutions = RealSolutions { roots: Vec::new(), witness: None, completeness: set.completeness };
    for cell in boxes {
        problem.bounds.clone_from(cell);
        'roots: for root in real_points(set.clone(), &problem, budget)?.roots {
            for (axis, side) in cell.iter().enumerate() {
                let [lo, hi] = [side.lo, side.hi].map(|end| Rational::from_f64(end).expect("the box is finite"));
                let order = |end| root.point.compare_with(axis, end, budget);
                if order(&lo)?.is_lt() || order(&hi)?.is_gt() {
                    continue 'roots;
                }
            }
            solutions.roots.push(root);
        }
    }
    Ok(Some(solutions))
}

/// Each level of the recursion through here has fewer variables, fewer constraints or a lower dimension, and only
/// problems in a few variables go deep.
fn classify(mut problem: Problem, budget: &Budget) -> Result<RealSolutions> {
    let mut substitutions: Vec<Substitution> = Vec::new();
    let mut on_boundary = false;
    let mut solutions = loop {
        budget.check()?;
        let Some(vanished) = problem.drop_constants() else { return Ok(RealSolutions::new(Vec::new(), None)) };
        on_boundary |= vanished;
        match problem.elimination(budget)? {
            Some(substitution) => {
                problem = substitution.apply(&problem, budget)?;
                substitutions.push(substitution);
            }
            None => break classify_reduced(&problem, budget)?.on_boundary(on_boundary),
        }
    };
    for substitution in substitutions.iter().rev() {
        solutions = substitution.lift(solutions, budget)?;
    }
    Ok(solutions)
}

fn classify_reduced(problem: &Problem, budget: &Budget) -> Result<RealSolutions> {
    let (n, count) = (problem.vars(), problem.equations.len());
    if n == 0 {
        let point = Point::from_rationals([0; 0]);
        return Ok(RealSolutions::new(vec![Root { point, multiplicity: Some(1), on_boundary: false }], None));
    }
    // With fewer equations than variables no complex solution is isolated, so a witness is the whole answer.
    if count < n
        && let Some(witness) = sweep::probe(problem, count, budget)?
    {
        return Ok(RealSolutions::new(Vec::new(), Some(witness)));
    }
    if count == 0 {
        return sweep::sweep(problem, n, &[], RealSolutions::new(Vec::new(), None), budget);
    }
    if (count > 1 || n == 1)
        && let Some(set) = rur::direct::solve(&problem.equations, n, budget)?
    {
        return real_points(set, problem, budget);
    }
    let common = problem.equations.iter().try_fold(MPoly::zero(n), |gcd, poly| gcd.gcd(poly, budget))?;
    if !common.is_constant() {
        return split_off_hypersurface(problem, &common, budget);
    }
    if n == 3 {
        return curve::classify_curve(problem, budget);
    }
    classify_by_slices(problem, budget)?.ok_or_else(|| {
        Error::undecided(format_args!(
            "the complex solutions in {n} variables are infinitely many, and their real part could not be classified"
        ))
    })
}

/// Looks for a real curve through a hyperplane. A regular solution on the hyperplane has a Jacobian of rank at least
/// n - 1, so unless it is isolated it is a smooth point of a complex curve, which is then real around it.
fn classify_by_slices(problem: &Problem, budget: &Budget) -> Result<Option<RealSolutions>> {
    let Some(witness) = sweep::probe(problem, problem.vars() - 1, budget)? else { return Ok(None) };
    let (mut set, _) = rur::toric::solve(&problem.equations, problem.vars(), budget)?;
    set.parts.retain(|&(_, multiplicity)| multiplicity > 0);
    let isolated = real_points(set, problem, budget)?;
    let is_new = !is_among(&witness, &isolated.roots, budget)?;
    Ok(is_new.then_some(RealSolutions { witness: Some(witness), ..isolated }))
}

fn is_among(point: &Point, roots: &[Root], budget: &Budget) -> Result<bool> {
    roots.iter().try_fold(false, |seen, root| Ok(seen || root.point.is_same(point, budget)?))
}

/// Off the common factor, the quotients by it have the same solutions with the same multiplicities.
fn split_off_hypersurface(problem: &Problem, common: &MPoly, budget: &Budget) -> Result<RealSolutions> {
    let quotients = problem.equations.iter().map(|poly| poly.cofactor(common, budget)).collect::<Result<_>>()?;
    let mut solutions = classify(problem.with_equations(quotients), budget)?;
    let surface = common.square_free(budget)?;
    for root in std::mem::take(&mut solutions.roots) {
        if root.point.sign_of(&surface, budget)?.is_ne() {
            solutions.roots.push(root);
        }
    }
    if solutions.witness.is_none() {
        solutions.absorb(sweep::hypersurface(&problem.with_equations(vec![surface]), budget)?, budget)?;
    }
    Ok(solutions)
}

/// The real points of a finite set that meet the constraints.
fn real_points(set: FiniteSet, problem: &Problem, budget: &Budget) -> Result<RealSolutions> {
    let mut solutions = RealSolutions { roots: Vec::new(), witness: None, completeness: set.completeness };
    'points: for (exact, multiplicity) in Solutions::new(set).near(&problem.bounds, budget)? {
        let point = Point::from_parametrized(exact, budget)?;
        if problem.constraints.iter().any(|constraint| point.clear_sign(constraint).is_some_and(|sign| sign.is_lt())) {
            continue;
        }
        let mut on_boundary = false;
        for constraint in &problem.constraints {
            match point.sign_of(constraint, budget)? {
                sign if sign.is_lt() => continue 'points,
                sign => on_boundary |= sign.is_eq(),
            }
        }
        solutions.roots.push(Root { point, multiplicity: Some(multiplicity), on_boundary });
    }
    Ok(solutions)
}
