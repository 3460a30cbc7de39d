//! Equations that are too few for a curve, because one is zero, follows from the others, or shares a factor with them.
//!
//! Their solutions are then a surface or more, unless the domain holds none of it or only touches it. Two patches in
//! one plane are the common case.

use crate::context::Budget;
use crate::isolate::filter::{self, Cell, Equations, Findings};
use crate::poly::MPoly;
use crate::solve::{half_spaces, solve_within};
use crate::{Domain, Error, Point, Polynomial, Result, SolveOptions};

/// The largest product of degrees for which the exact solver is asked whether too few equations have solutions.
const EXACT_DEGREE: usize = 16;

/// All the solutions, if the equations are dependent and the solutions prove to be finitely many. It is an error if they
/// are plainly no curve. Other sets of more than one dimension run into the limit on boxes.
pub(super) fn settle(polys: &[MPoly], domain: &Domain, budget: &Budget) -> Result<Option<Vec<Point>>> {
    let refusal =
        |reason| Err(Error::invalid(format_args!("the solutions are a surface or more, not a curve: {reason}")));
    let independent = independent(polys, budget)?;
    if independent.len() < polys.len()
        && let Some(points) = finite_solutions(&independent, domain, budget)?
    {
        return Ok(Some(points));
    }
    if polys.iter().any(MPoly::is_zero) {
        return refusal("a polynomial is zero");
    }
    if polys.len() > 1 && share_a_surface(polys, domain, budget)? {
        return refusal("the polynomials have a common factor");
    }
    Ok(None)
}

/// The polynomials that are no linear combination of those before them.
fn independent<'a>(polys: &'a [MPoly], budget: &Budget) -> Result<Vec<&'a MPoly>> {
    let (mut kept, mut echelon) = (Vec::new(), Vec::<MPoly>::new());
    for poly in polys {
        budget.check()?;
        let mut rest = poly.clone();
        for row in &echelon {
            let (pivot, lead) = row.term(0).expect("a row is not zero");
            if let Some(own) = rest.coefficient(pivot) {
                rest = (&rest.scaled(lead) - &row.scaled(own)).primitive();
            }
        }
        if !rest.is_zero() {
            kept.push(poly);
            echelon.push(rest);
        }
    }
    Ok(kept)
}

fn finite_solutions(polys: &[&MPoly], domain: &Domain, budget: &Budget) -> Result<Option<Vec<Point>>> {
    if polys.is_empty() {
        return Ok(None);
    }
    if polys.iter().fold(1usize, |product, poly| product.saturating_mul(poly.degree())) <= EXACT_DEGREE {
        let system: Vec<Polynomial> = polys.iter().map(|&poly| Polynomial::from_integral(poly.clone())).collect();
        let solution = solve_within(&system, domain, &SolveOptions::new(), budget)?;
        return Ok(solution.is_finite().then(|| solution.roots().iter().map(|root| root.point().clone()).collect()));
    }
    // With fewer equations than variables, the search in doubles either excludes everything or stalls.
    let (bounds, mut findings): (Cell, _) = (domain.enclosure().collect(), Findings::default());
    filter::search(Equations::Exact(polys), &bounds, &half_spaces(domain), &mut findings, budget)?;
    Ok((!findings.stalled).then(Vec::new))
}

/// Whether the polynomials share a factor that has a smooth real point in the domain.
fn share_a_surface(polys: &[MPoly], domain: &Domain, budget: &Budget) -> Result<bool> {
    let n = domain.dimension();
    let shared = MPoly::gcd_of(n, polys, budget)?;
    if shared.is_constant() {
        return Ok(false);
    }
    let solution = solve_within(&[Polynomial::from_integral(shared.clone())], domain, &SolveOptions::new(), budget)?;
    for witness in solution.witnesses() {
        for var in 0..n {
            if witness.sign_of(&shared.derivative(var), budget)?.is_ne() {
                return Ok(true);
            }
        }
    }
    Ok(false)
}
