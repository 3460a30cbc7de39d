//! Solving systems.
//!
//! A solution lists the real roots of a system as exact points. Where a system has a whole curve or surface of
//! solutions, it says so, and gives witnesses: exact points of that curve or surface.

use std::ffi::{c_char, c_int};

use super::boundary::{call, free, give, item, peek, put_box, zs_context};
use super::handles::{zs_domain, zs_point, zs_poly, zs_rational, zs_solution};
use super::options::{Options, zs_options};
use super::status::{ZS_OK, status_of, zs_status};
use crate::{Completeness, Error, Result, Root};

/// Boxes or simplices that the floating-point search tested.
pub const ZS_WORK_BOXES: c_int = 0;
/// The most splits that led to one of them.
pub const ZS_WORK_DEPTH: c_int = 1;
/// Boxes that were shrunk rather than only split.
pub const ZS_WORK_REDUCTIONS: c_int = 2;
/// 1 if the exact engine was needed, else 0.
pub const ZS_WORK_EXACT_ENGINE: c_int = 3;

pub(super) fn work([boxes, depth, reductions, exact_engine]: [u64; 4], which: c_int) -> Result<u64> {
    match which {
        ZS_WORK_BOXES => Ok(boxes),
        ZS_WORK_DEPTH => Ok(depth),
        ZS_WORK_REDUCTIONS => Ok(reductions),
        ZS_WORK_EXACT_ENGINE => Ok(exact_engine),
        _ => Err(Error::invalid(format_args!("{which} is no ZS_WORK constant"))),
    }
}

unsafe fn root<'a>(solution: *const zs_solution, index: usize) -> Result<&'a Root> {
    item(arg!(solution).solution.roots(), index, "root")
}

/// Finds every real solution of any number of polynomials in a closed domain, exactly.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solve(
    ctx: *mut zs_context,
    polys: *const *const zs_poly,
    count: usize,
    domain: *const zs_domain,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| crate::solve(&array!(handles polys, count), arg!(domain), &Options::of(options).solve()?, ctx))
}

/// Solves many systems on the context's threads. System k has the next `counts[k]` of `polys`, and `domains[k]`.
///
/// Each has the whole time limit, and its own entry in `statuses`. Where that is not ZS_OK its solution is NULL. Unless
/// `messages` is NULL it gets the reason for each failure, and NULL for each success.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solve_many(
    ctx: *mut zs_context,
    polys: *const *const zs_poly,
    counts: *const usize,
    domains: *const *const zs_domain,
    systems: usize,
    options: *const zs_options,
    solutions: *mut *mut zs_solution,
    statuses: *mut zs_status,
    messages: *mut *mut c_char,
) -> zs_status {
    call(ctx, |ctx| {
        let (counts, domains) = (array!(counts, systems), array!(domains, systems));
        let (solutions, statuses) = (output!(solutions, systems, systems), output!(statuses, systems, systems));
        let messages = output!(messages, if messages.is_null() { 0 } else { systems }, systems);
        let polys = array!(handles polys, counts.iter().fold(0, |sum, &count| count.saturating_add(sum)));
        let mut rest = &polys[..];
        let problem = |(&count, &domain)| Ok((rest.split_off(..count).unwrap_or_default(), arg!(domain)));
        let problems = counts.iter().zip(domains).map(problem).collect::<Result<Vec<_>>>()?;
        let answers = crate::solve_many(&problems, &Options::of(options).solve()?, ctx);
        statuses.fill(answers.iter().map(|answer| answer.as_ref().map_or_else(status_of, |_| ZS_OK)))?;
        messages.fill(answers.iter().map(|answer| answer.as_ref().err().map(Error::to_string)))?;
        solutions.fill(answers.into_iter().map(Result::ok))
    })
}

/// Solves on the line along `axis` on which the other coordinates, in order, have the `fixed` values. The roots are
/// points of the whole space.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solve_on_line(
    ctx: *mut zs_context,
    polys: *const *const zs_poly,
    count: usize,
    axis: usize,
    fixed: *const *const zs_rational,
    fixed_count: usize,
    domain: *const zs_domain,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| {
        crate::solve_on_line(
            &array!(handles polys, count),
            axis,
            &array!(handles fixed, fixed_count),
            arg!(domain),
            ctx,
        )
    })
}

/// Frees a solution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_free(solution: *mut zs_solution) {
    free(solution);
}

/// Whether the real solutions in the domain are finitely many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_is_finite(solution: *const zs_solution) -> bool {
    peek(solution, |found| found.solution.is_finite())
}

/// Whether it is proved that no root is missing. If not, the chance that one is stays below 2^-64.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_is_proved(solution: *const zs_solution) -> bool {
    peek(solution, |found| found.solution.completeness() == Completeness::Proved)
}

/// The number of roots: if the solutions are infinitely many, of those that are isolated among the complex ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_root_count(solution: *const zs_solution) -> usize {
    peek(solution, |found| found.solution.roots().len())
}

/// A root, as an exact point.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_point(
    ctx: *mut zs_context,
    solution: *const zs_solution,
    index: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |_| Ok(root(solution, index)?.point().clone()))
}

/// Doubles around a root: the lower and the upper bound of each coordinate in turn.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_enclosure(
    ctx: *mut zs_context,
    solution: *const zs_solution,
    index: usize,
    bounds: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| put_box(root(solution, index)?.point().enclosure(), bounds, capacity))
}

/// A root's multiplicity: 1 for a crossing, 2 for a simple tangency; 0 on a complex curve or surface of solutions.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_multiplicity(
    ctx: *mut zs_context,
    solution: *const zs_solution,
    index: usize,
    out: *mut u32,
) -> zs_status {
    give(ctx, out, |_| Ok(root(solution, index)?.multiplicity().unwrap_or(0)))
}

/// Whether a root lies exactly on the boundary of the domain.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_is_on_boundary(
    ctx: *mut zs_context,
    solution: *const zs_solution,
    index: usize,
    out: *mut bool,
) -> zs_status {
    give(ctx, out, |_| Ok(root(solution, index)?.is_on_boundary()))
}

/// The number of witnesses, which is at least 1 if the solutions are infinitely many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_witness_count(solution: *const zs_solution) -> usize {
    peek(solution, |found| found.solution.witnesses().len())
}

/// A point of the infinite part.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_witness(
    ctx: *mut zs_context,
    solution: *const zs_solution,
    index: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |_| item(arg!(solution).solution.witnesses(), index, "witness").cloned())
}

/// One of the ZS_WORK counts.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_work(
    ctx: *mut zs_context,
    solution: *const zs_solution,
    which: c_int,
    out: *mut u64,
) -> zs_status {
    give(ctx, out, |_| {
        let stats = arg!(solution).solution.stats();
        work([stats.boxes, stats.depth.into(), stats.reductions, stats.exact_engine.into()], which)
    })
}
