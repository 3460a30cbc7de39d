//! The quickest route to a finite set of solutions, by the number of variables.

use super::{Completeness, FiniteSet, Parametrization, bivariate, groebner};
use crate::Result;
use crate::context::Budget;
use crate::poly::{MPoly, UPoly};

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
