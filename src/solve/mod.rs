//! The hybrid driver: a floating-point search first, and the exact engine for what that cannot settle.

mod exact;
mod methods;
mod options;
mod placement;
mod points;
mod solution;
mod univariate;

use smallvec::SmallVec;

pub use self::options::{Method, SolveOptions};
pub(crate) use self::placement::place_roots;
pub use self::points::solve_on_line;
pub use self::solution::{Root, Solution, Stats};
use crate::algebraic::point::System;
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::{self, Cell, Equations, Findings, HalfSpace};
use crate::poly::MPoly;
use crate::{Context, Domain, Polynomial, Result};

/// Finds the real solutions of `polys = 0` in a closed domain, exactly.
///
/// There may be any number of polynomials, each in as many variables as the domain has dimensions.
///
/// ```
/// use zeroset::{Context, Domain, Polynomial, SolveOptions, solve};
///
/// let poly = |text| Polynomial::parse(text, &["x", "y"]);
/// let touching = [poly("x^2 + y^2 - 1")?, poly("y - 1")?];
/// let solution = solve(&touching, &Domain::space(2), &SolveOptions::new(), &Context::new())?;
/// assert_eq!(solution.roots().len(), 1);
/// assert_eq!(solution.roots()[0].multiplicity(), Some(2));
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn solve(polys: &[Polynomial], domain: &Domain, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
    solve_within(polys, domain, options, &ctx.budget())
}

/// Solves many systems on the context's threads. The answers are in the order of the problems, and are those that
/// [`solve`] gives. Each problem has the whole time limit to itself, and one that fails does not affect the others.
pub fn solve_many(
    problems: &[(&[Polynomial], &Domain)],
    options: &SolveOptions,
    ctx: &Context,
) -> Vec<Result<Solution>> {
    ctx.map_calls(problems, |(polys, domain), budget| solve_within(polys, domain, options, budget))
}

pub(crate) fn solve_within(
    polys: &[Polynomial],
    domain: &Domain,
    options: &SolveOptions,
    budget: &Budget,
) -> Result<Solution> {
    let n = domain.dimension();
    options.check()?;
    Polynomial::check_system(polys, n, budget)?;
    let nonzero: SmallVec<[&Polynomial; 4]> = polys.iter().filter(|poly| !poly.is_zero()).collect();
    if n == 1
        && options.method() == Method::Auto
        && let Some(solution) = univariate::solve(&nonzero, domain, options.tolerance(), budget)?
    {
        return Ok(solution);
    }
    let mut findings = Findings::default();
    let (square, further) = nonzero.split_at(n.min(nonzero.len()));
    // A search sees only the first n equations, and is wasted if a later one is a constant.
    let is_plain = nonzero.is_empty() || further.iter().any(|poly| poly.numerator().is_constant());
    if !matches!(options.method(), Method::Exact | Method::Toric) && !is_plain {
        let equations: SmallVec<[&MPoly; 4]> = square.iter().map(|poly| poly.numerator()).collect();
        match options.method() {
            Method::Auto => search_by_filter(&equations, domain, &mut findings, budget)?,
            method => methods::search(method, &equations, domain, &mut findings, budget)?,
        }
        if !findings.stalled {
            let system = || System::new(square.iter().map(|&poly| poly.clone()));
            return place_roots(findings, system, further, domain, options.tolerance(), budget);
        }
    }
    let equations = nonzero.iter().map(|poly| poly.numerator().clone()).collect();
    let solutions = exact::solve(equations, domain, options.method() == Method::Toric, budget)?;
    let stats = Stats { exact_engine: true, ..Stats::of(&findings) };
    Solution::new(solutions.roots, solutions.witness, solutions.completeness, stats, options.tolerance(), budget)
}

fn search_by_filter(equations: &[&MPoly], domain: &Domain, findings: &mut Findings, budget: &Budget) -> Result<()> {
    let bounds: Cell = domain.enclosure().collect();
    if !bounds.iter().all(|side| side.is_finite()) {
        return filter::search_unbounded(equations, &bounds, None, findings, budget);
    }
    filter::search(Equations::Exact(equations), &bounds, &half_spaces(domain), findings, budget)
}

/// The facets of a simplex, which let a search skip most of the bounding box.
pub(crate) fn half_spaces(domain: &Domain) -> Vec<HalfSpace> {
    let in_doubles = |facet: &MPoly| {
        let mut form = HalfSpace::from_elem(Interval::point(0.0), facet.vars() + 1);
        for (e, c) in facet.terms() {
            form[e.iter().position(|&power| power > 0).unwrap_or(e.len())] = Interval::from_integer(c);
        }
        form
    };
    domain.slanted_facets().iter().map(in_doubles).collect()
}
