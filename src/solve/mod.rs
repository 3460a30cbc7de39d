//! The hybrid driver: searches in floating point and the exact engine take turns, and the first answer is kept.

mod automatic;
mod exact;
mod methods;
mod options;
mod placement;
mod points;
mod product;
mod race;
mod solution;
mod stalled;
mod tangency;
mod univariate;

use smallvec::SmallVec;

pub use self::options::{Method, SolveOptions};
pub(crate) use self::placement::place_roots;
pub use self::points::solve_on_line;
pub use self::solution::{Root, Solution, Stats};
use crate::algebraic::point::System;
use crate::context::Budget;
use crate::isolate::filter::{Findings, HalfSpace, linear_form};
use crate::isolate::structure::Incidence;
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
    let mut nonzero: SmallVec<[&Polynomial; 4]> = polys.iter().filter(|poly| !poly.is_zero()).collect();
    let (method, tolerance) = (options.method(), options.tolerance());
    if n == 1
        && method == Method::Auto
        && let Some(solution) = univariate::solve(&nonzero, domain, tolerance, budget)?
    {
        return Ok(solution);
    }
    let is_constant = |poly: &&Polynomial| poly.numerator().is_constant();
    if method == Method::Auto
        && n > automatic::FEW_VARIABLES
        && domain.slanted_facets().is_empty()
        && !nonzero.iter().any(is_constant)
        && let Some(solution) = product::solve_by_parts(&nonzero, domain, options, budget)?
    {
        return Ok(solution);
    }
    if n > automatic::FEW_VARIABLES && nonzero.len() > n {
        put_square_system_first(&mut nonzero, n);
    }
    let (square, further) = nonzero.split_at(n.min(nonzero.len()));
    let equations: SmallVec<[&MPoly; 4]> = square.iter().map(|poly| poly.numerator()).collect();
    let all = || nonzero.iter().map(|poly| poly.numerator().clone()).collect();
    let exactly = || exact::solve(all(), domain, method == Method::Toric, budget);
    // A search sees only the first n equations, and is wasted if a later one is a constant.
    let is_plain = nonzero.is_empty() || further.iter().any(is_constant);
    let (findings, solutions) = match method {
        _ if is_plain => (Findings::default(), Some(exactly()?)),
        Method::Exact | Method::Toric => (Findings::default(), Some(exactly()?)),
        Method::Auto => automatic::run(&equations, all, domain, budget)?,
        _ => {
            let mut findings = Findings::default();
            methods::search(method, &equations, domain, &mut findings, budget)?;
            let solutions = findings.stalled.then(exactly).transpose()?;
            (findings, solutions)
        }
    };
    let Some(solutions) = solutions else {
        if !findings.set_aside.is_empty() {
            return stalled::finish(findings, &nonzero, domain, tolerance, budget);
        }
        let system = || System::new(square.iter().map(|&poly| poly.clone()));
        return place_roots(findings, system, further, domain, tolerance, budget);
    };
    let stats = Stats { exact_engine: true, ..Stats::of(&findings) };
    Solution::new(solutions.roots, solutions.witness, solutions.completeness, stats, tolerance, budget)
}

/// Moves to the front n equations among which every variable has one of its own, if there are such.
fn put_square_system_first(polys: &mut [&Polynomial], n: usize) {
    let Some(chosen) = Incidence::new(polys.iter().map(|poly| poly.numerator()), n).matching() else { return };
    let mut numbered: Vec<_> = polys.iter().copied().enumerate().collect();
    numbered.sort_by_cached_key(|(index, _)| !chosen.contains(index));
    polys.iter_mut().zip(numbered).for_each(|(place, (_, poly))| *place = poly);
}

/// The facets of a simplex, which let a search skip most of the bounding box.
pub(crate) fn half_spaces(domain: &Domain) -> Vec<HalfSpace> {
    domain.slanted_facets().iter().map(linear_form).collect()
}
