//! A system with inequalities, and changes of its variables.

use rug::{Integer, Rational};
use smallvec::{SmallVec, smallvec};

use super::RealSolutions;
use super::linear_equations::{self, AffineSpace};
use crate::Result;
use crate::arith::{Interval, Rng};
use crate::context::Budget;
use crate::isolate::filter::Cell;
use crate::poly::{MPoly, UPoly};

/// The work of rewriting one term, apart from going through its powers.
const TERM_WORK: usize = 400;

/// The real points at which every equation vanishes and no constraint is negative.
#[derive(Clone)]
pub(super) struct Problem {
    pub(super) equations: Vec<MPoly>,
    pub(super) constraints: Vec<MPoly>,
    /// A box around those points, which only narrows the search.
    pub(super) bounds: Cell,
}

impl Problem {
    pub(super) fn vars(&self) -> usize {
        self.bounds.len()
    }

    pub(super) fn with_equations(&self, equations: Vec<MPoly>) -> Self {
        Self { equations, constraints: self.constraints.clone(), bounds: self.bounds.clone() }
    }

    pub(super) fn and(&self, further: impl IntoIterator<Item = MPoly>) -> Self {
        self.with_equations(self.equations.iter().cloned().chain(further).collect())
    }

    /// The part on which each of some variables has a given value.
    pub(super) fn slice(&self, values: impl IntoIterator<Item = (usize, Rational)>) -> Self {
        self.and(values.into_iter().map(|(var, x)| MPoly::from_univariate(self.vars(), var, &UPoly::vanishing_at(&x))))
    }

    /// Removes constant equations and constraints. Says whether a constraint was zero, or `None` if one of them
    /// rules out every point.
    pub(super) fn drop_constants(&mut self) -> Option<bool> {
        self.equations.retain(|poly| !poly.is_zero());
        let is_negative = |poly: &MPoly| poly.is_constant() && poly.coefficients().iter().any(Integer::is_negative);
        if self.equations.iter().any(MPoly::is_constant) || self.constraints.iter().any(is_negative) {
            return None;
        }
        let vanished = self.constraints.iter().any(MPoly::is_zero);
        self.constraints.retain(|poly| !poly.is_constant());
        Some(vanished)
    }

    /// A change to fewer variables that solves some equations: all the linear ones if they are several, or else one
    /// that gives a variable explicitly.
    pub(super) fn elimination(&self, budget: &Budget) -> Result<Option<Substitution>> {
        budget.spend(self.equations.iter().map(|poly| 4 * (poly.len() * self.vars()) as u64).sum())?;
        let linear: Vec<&MPoly> = self.equations.iter().filter(|poly| poly.degree() == 1).collect();
        if linear.len() < 2 {
            return Ok(self.explicit_variable());
        }
        let AffineSpace { free, numerators, denominator } = linear_equations::solve(&linear, self.vars(), budget)?;
        let bounds = free.iter().map(|&var| self.bounds[var]).collect();
        Ok(Some(Substitution { numerators, denominator, bounds, explicit: None }))
    }

    /// A variable that some equation gives as a polynomial in the others, if putting that for it does not raise the
    /// degree. From two variables to one it is always worth it.
    fn explicit_variable(&self) -> Option<Substitution> {
        let n = self.vars();
        let degree = self.equations.iter().map(MPoly::degree).max()? as u32;
        // For each variable, the highest degree that a polynomial put for it may have.
        let mut room: SmallVec<[u32; 4]> = smallvec![u32::MAX; n];
        for (e, _) in self.equations.iter().flat_map(MPoly::terms).filter(|_| n != 2) {
            let spare = degree - e.iter().sum::<u32>();
            let occurring = room.iter_mut().zip(e).filter(|(_, power)| **power > 0);
            occurring.for_each(|(room, power)| *room = (1 + spare / power).min(*room));
        }
        let given_by = |poly: &MPoly| {
            let lone = poly.terms().filter(|(e, _)| e.iter().sum::<u32>() == 1);
            let mut vars = lone.filter_map(|(e, _)| e.iter().position(|&power| power > 0));
            let degree = poly.degree();
            vars.find(|&var| degree <= room[var] as usize && poly.terms().filter(|(e, _)| e[var] > 0).count() == 1)
        };
        let pairs = self.equations.iter().filter_map(|poly| Some((poly, given_by(poly)?)));
        let (poly, var) = pairs.min_by_key(|(poly, _)| (poly.degree(), poly.len()))?;
        let parts = poly.coefficients_in(var);
        let slope = &parts[1].coefficients()[0];
        let value = parts[0].renamed(n - 1, |i| i - usize::from(i > var));
        let denominator = slope.clone().abs();
        let mut numerators: Vec<MPoly> = (0..n - 1).map(|i| MPoly::variable(n - 1, i).scaled(&denominator)).collect();
        numerators.insert(var, if slope.is_negative() { value } else { -value });
        let mut bounds = self.bounds.clone();
        bounds.remove(var);
        Some(Substitution { numerators, denominator, bounds, explicit: Some(var) })
    }
}

/// The old variables as polynomials in new ones, over a positive number. It is an isomorphism onto the solutions,
/// so multiplicities stay as they are.
pub(super) struct Substitution {
    numerators: Vec<MPoly>,
    denominator: Integer,
    bounds: Cell,
    /// The only variable that is not simply kept, if there is just one.
    explicit: Option<usize>,
}

impl Substitution {
    /// Adds to each variable multiples of the later ones: none at attempt 0, and then random ones from a growing range.
    /// That never changes the last variable, so later attempts add multiples of the earlier ones too.
    pub(super) fn shear(problem: &Problem, attempt: u64) -> Self {
        let (n, mut rng) = (problem.vars(), Rng::seeded_by(&(&problem.equations, attempt)));
        let mut bounds = problem.bounds.clone();
        let mut rows: Vec<Vec<Integer>> = (0..n).map(|i| (0..n).map(|j| u8::from(i == j).into()).collect()).collect();
        let upper = (0..n).rev().flat_map(|var| (var + 1..n).map(move |other| (var, other, attempt)));
        let lower = (0..n).flat_map(|var| (0..var).map(move |other| (var, other, attempt / 4)));
        for (var, other, range) in upper.chain(lower) {
            let slope = rng.below(2 * range + 1) as i64 - range as i64;
            if slope != 0 {
                bounds[var] = bounds[var] - Interval::point(slope as f64) * bounds[other];
                for row in &mut rows {
                    let step = Integer::from(&row[var] * slope);
                    row[other] += step;
                }
            }
        }
        let numerators = rows.iter().map(|row| MPoly::linear(row, Integer::new())).collect();
        Self { numerators, denominator: 1.into(), bounds, explicit: None }
    }

    /// A positive multiple of `poly` in the new variables.
    pub(super) fn rewrite(&self, poly: &MPoly, budget: &Budget) -> Result<MPoly> {
        let n = self.bounds.len();
        let image = match self.explicit {
            None => poly.compose(&self.numerators, &MPoly::constant(n, self.denominator.clone()), budget)?,
            Some(var) => {
                let (mut sum, mut power) = (MPoly::zero(n), Integer::from(1));
                for part in poly.coefficients_in(var).iter().rev() {
                    sum = &sum.times(&self.numerators[var], budget)?
                        + &part.renamed(n, |i| i - usize::from(i > var)).scaled(&power);
                    power *= &self.denominator;
                }
                sum
            }
        };
        let content = image.content();
        Ok(if image.is_zero() { image } else { image.unscaled(&content) })
    }

    pub(super) fn apply(&self, problem: &Problem, budget: &Budget) -> Result<Problem> {
        let rewrite = |poly: &MPoly| {
            budget.spend((poly.len() * (TERM_WORK + 8 * poly.vars())) as u64)?;
            self.rewrite(poly, budget)
        };
        let all = |polys: &[MPoly]| polys.iter().map(rewrite).collect::<Result<_>>();
        Ok(Problem {
            equations: all(&problem.equations)?,
            constraints: all(&problem.constraints)?,
            bounds: self.bounds.clone(),
        })
    }

    /// Carries solutions back to the old variables.
    pub(super) fn lift(&self, mut solutions: RealSolutions, budget: &Budget) -> Result<RealSolutions> {
        let denominator = MPoly::constant(self.bounds.len(), self.denominator.clone());
        for point in solutions.roots.iter_mut().map(|root| &mut root.point).chain(&mut solutions.witness) {
            *point = point.mapped(self.numerators.clone(), denominator.clone(), budget)?;
        }
        Ok(solutions)
    }
}

/// Whether the highest power of `var` is positive and has a constant coefficient, so that every root in it stays
/// bounded while the other variables do.
pub(super) fn is_monic(poly: &MPoly, var: usize) -> bool {
    let top = poly.degree_in(var) as u32;
    top > 0 && poly.terms().all(|(e, _)| e[var] < top || e.iter().sum::<u32>() == top)
}
