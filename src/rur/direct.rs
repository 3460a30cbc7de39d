//! The quickest route to a finite set of solutions, by the number of variables.

use super::{Completeness, FiniteSet, Parametrization, bivariate};
use crate::Result;
use crate::context::Budget;
use crate::poly::{MPoly, UPoly};
use pending as groebner;

/// All complex solutions, or `None` if they are infinitely many. There is at least one variable.
pub(crate) fn solve(polys: &[MPoly], vars: usize, budget: &Budget) -> Result<Option<FiniteSet>> {
    match vars {
        1 => univariate(polys, budget),
        2 => bivariate::solve(polys, budget),
        _ => groebner::solve(polys, vars, vars, budget),
    }
}

/// The complex solutions at which `nonzero` does not vanish, or `None` if they are infinitely many.
pub(crate) fn solve_away_from(polys: &[MPoly], nonzero: &MPoly, budget: &Budget) -> Result<Option<FiniteSet>> {
    // One more variable holds the reciprocal, which changes no multiplicity.
    let vars = nonzero.vars();
    let widen = |poly: &MPoly| poly.renamed(vars + 1, |var| var);
    let reciprocal = &(&widen(nonzero) * &MPoly::variable(vars + 1, vars)) - &MPoly::constant(vars + 1, 1);
    groebner::solve(&polys.iter().map(widen).chain([reciprocal]).collect::<Vec<_>>(), vars + 1, vars, budget)
}

fn univariate(polys: &[MPoly], budget: &Budget) -> Result<Option<FiniteSet>> {
    let gcd = polys.iter().try_fold(UPoly::default(), |gcd, poly| gcd.gcd(&poly.to_univariate(0), budget))?;
    if gcd.is_zero() {
        return Ok(None);
    }
    let identity =
        |h| Parametrization { h, denominator: UPoly::constant(1), numerators: vec![UPoly::from_i64(&[0, 1])] };
    let parts =
        gcd.square_free_factors(budget)?.into_iter().map(|(h, multiplicity)| (identity(h), multiplicity)).collect();
    Ok(Some(FiniteSet { form: vec![1.into()], parts, completeness: Completeness::Proved }))
}

/// Stands in for the routes that are not yet in the tree.
pub(crate) mod pending {
    use super::*;
    use crate::Error;

    pub(crate) fn solve(_: &[MPoly], _: usize, _: usize, _: &Budget) -> Result<Option<FiniteSet>> {
        Err(Error::undecided("the system needs the exact engine in three or more variables"))
    }

    pub(crate) fn toric(_: &[MPoly], _: usize, _: &Budget) -> Result<(FiniteSet, bool)> {
        Err(Error::undecided("the toric route is not available"))
    }

    pub(crate) fn vanishes(polys: &[MPoly], p: &Parametrization, budget: &Budget) -> Result<bool> {
        polys.iter().try_fold(true, |all, f| {
            Ok(all && f.compose_univariate(&p.numerators, &p.denominator, budget)?.div_exact(&p.h).is_some())
        })
    }
}
