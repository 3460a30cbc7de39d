//! The default method: which searches enter the race against the exact engine, and on what terms.
//!
//! All work is in units of about a nanosecond. The constants were fitted to systems from geometry and from the
//! literature, and `benches/cliffs.py` shows how well they hold. They decide the time only, never the roots.

use super::exact::{self, RealSolutions};
use super::half_spaces;
use super::race::{Entrant, Winner, race};
use crate::context::Budget;
use crate::isolate::filter::{Cell, FilterSearch, Findings, Subdivision};
use crate::isolate::propagation::Propagation;
use crate::isolate::{Advance, Resumable, lines};
use crate::poly::MPoly;
use crate::{Domain, Result};

/// Up to this many variables, a system's structure is not worth looking at.
pub(super) const FEW_VARIABLES: usize = 4;

/// The filter is the favoured search up to the first number of variables, and does not enter beyond the second.
const FILTER_FAVOURED: usize = 8;
const FILTER_HOPELESS: usize = 16;

/// Equations with at most this many terms on average suit propagation.
const FEW_TERMS: usize = 8;

/// The filter does this much before anything is weighed. It settles most systems of geometry.
const FIRST_TURN: u64 = 10_000;

/// Searches with `square` and solves `all` exactly, in turns. Gives the work of the searches, with their roots unless
/// the exact engine finished first.
#[inline]
pub(super) fn run(
    square: &[&MPoly],
    all: impl FnOnce() -> Vec<MPoly>,
    domain: &Domain,
    budget: &Budget,
) -> Result<(Findings, Option<RealSolutions>)> {
    if let Some(findings) = lines::crossing(square) {
        return Ok((findings, None));
    }
    let (bounds, half_spaces): (Cell, _) = (domain.enclosure().collect(), half_spaces(domain));
    let (n, exact) = (bounds.len(), |budget: &Budget| exact::solve(all(), domain, false, budget));
    if n > FILTER_HOPELESS {
        return contest(None, square, &bounds, exact, budget);
    }
    budget.with_scratch(|subdivision: &mut Subdivision| {
        let mut filter = FilterSearch::new(square, &bounds, &half_spaces, subdivision);
        let first = if n <= FEW_VARIABLES { filter.advance(FIRST_TURN, budget)? } else { Advance::Paused };
        if first == Advance::Settled {
            return Ok((filter.take_findings(), None));
        }
        let (mut findings, solutions) = contest(Some((&mut filter, first)), square, &bounds, exact, budget)?;
        findings.add_work_of(&filter.take_findings());
        Ok((findings, solutions))
    })
}

/// The race after the filter's first turn, if it had one. The findings hold the filter's work only if it won.
fn contest(
    filter: Option<(&mut FilterSearch, Advance)>,
    square: &[&MPoly],
    bounds: &Cell,
    exact: impl FnOnce(&Budget) -> Result<RealSolutions>,
    budget: &Budget,
) -> Result<(Findings, Option<RealSolutions>)> {
    let (n, terms) = (bounds.len(), square.iter().map(|poly| poly.len()).sum::<usize>());
    let (is_sparse, head_start) = (terms <= FEW_TERMS * n, least_exact_work(square, n));
    let is_beyond_filter = matches!(&filter, Some((search, Advance::Stalled)) if search.work() == 0);
    let mut entrants = Vec::with_capacity(2);
    if let Some((search, Advance::Paused)) = filter {
        let first_step = if n <= FEW_VARIABLES { 0 } else { FilterSearch::first_step(square, n) };
        entrants.push(Entrant { search, handicap: if n <= FILTER_FAVOURED { 1 } else { 8 }, first_step });
    }
    // In a few variables propagation gains only on short equations of high degree, or where doubles overflow.
    let handicap = match n {
        _ if n > FILTER_FAVOURED => Some(1),
        _ if is_sparse && (n > FEW_VARIABLES || bezout_number(square) >= 256.0) => Some(3),
        _ if n > FEW_VARIABLES || is_beyond_filter => Some(8),
        _ => None,
    };
    let mut propagation = Propagation::new(square, bounds);
    if let Some(handicap) = handicap {
        // A long dense system is the filter's, which is left alone for as long as it has the head start.
        let wait = if is_sparse || n > FILTER_FAVOURED || is_beyond_filter { 0 } else { head_start / handicap };
        let first_step = Propagation::first_step(square, n).max(wait);
        entrants.push(Entrant { search: &mut propagation, handicap, first_step });
    }
    let (mut findings, solutions) = match race(&mut entrants, head_start, exact, budget)? {
        Winner::Entrant(place) => (entrants[place].search.take_findings(), None),
        Winner::Exact(found) => (Findings::default(), Some(found)),
    };
    findings.add_work_of(&propagation.take_findings());
    Ok((findings, solutions))
}

fn bezout_number(polys: &[&MPoly]) -> f64 {
    polys.iter().map(|poly| poly.degree() as f64).product()
}

/// About the least work with which the exact engine solves a system of this size.
fn least_exact_work(polys: &[&MPoly], n: usize) -> u64 {
    let (cube, terms) = (|x: f64| x * x * x, polys.iter().map(|poly| poly.len() as f64).sum::<f64>());
    let algebra = match polys {
        _ if polys.len() < n => 0.0,
        [poly] => 10.0 * (poly.degree() as f64) * (poly.degree() as f64),
        // The time of a resultant follows its degree, however short the equations are.
        [f, g] => {
            let mixed = f.degree_in(0) as f64 * g.degree_in(1) as f64 + f.degree_in(1) as f64 * g.degree_in(0) as f64;
            cube(bezout_number(polys).min(mixed))
        }
        // Short equations can have a Groebner basis far smaller than their degrees suggest.
        _ if n <= FILTER_FAVOURED => {
            let nonlinear = polys.iter().filter(|poly| poly.degree() > 1).map(|poly| poly.len() as f64).sum();
            (0.5 * cube(nonlinear)).min(50.0 * cube(bezout_number(polys)))
        }
        _ => 20.0 * n as f64 * terms,
    };
    FIRST_TURN.saturating_add((200.0 * terms + algebra) as u64)
}
