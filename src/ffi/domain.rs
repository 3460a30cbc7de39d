//! Domains, and problems from files.
//!
//! A domain is the closed region in which roots are sought. A simplex is a triangle, a tetrahedron, or the like in more
//! dimensions.

use std::ffi::{c_char, c_void};

use rug::Rational;

use super::boundary::{all_exact, call, free, give, item, peek, slice, variables, zs_context};
use super::handles::{zs_domain, zs_poly, zs_problem, zs_rational};
use super::status::zs_status;
use crate::{Domain, Problem, Result};

fn simplex(coordinates: &[Rational], dimension: usize) -> Result<Domain> {
    Domain::simplex(coordinates.chunks(dimension.max(1)).map(<[Rational]>::to_vec).collect())
}

/// All of real space.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_domain_space(
    ctx: *mut zs_context,
    dimension: usize,
    out: *mut *mut zs_domain,
) -> zs_status {
    give(ctx, out, |ctx| variables(dimension, ctx).map(Domain::space))
}

/// A closed box. `bounds` has the lower and the upper bound of each variable in turn; NULL leaves a side open.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_domain_box(
    ctx: *mut zs_context,
    bounds: *const *const zs_rational,
    dimension: usize,
    out: *mut *mut zs_domain,
) -> zs_status {
    give(ctx, out, |ctx| {
        let end = |bound: *const zs_rational| peek(bound, |bound| Some(bound.clone()));
        Domain::from_sides(
            array!(bounds, variables(dimension, ctx)?.saturating_mul(2))
                .chunks(2)
                .map(|side| (end(side[0]), end(side[1]))),
        )
    })
}

/// `zs_domain_box` with doubles, each taken exactly. An infinite one leaves a side open.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_domain_box_f64(
    ctx: *mut zs_context,
    bounds: *const f64,
    dimension: usize,
    out: *mut *mut zs_domain,
) -> zs_status {
    give(ctx, out, |ctx| {
        Domain::from_f64_bounds(
            array!(bounds, variables(dimension, ctx)?.saturating_mul(2)).chunks(2).map(|side| (side[0], side[1])),
        )
    })
}

/// A closed simplex, from the coordinates of its `dimension` + 1 vertices in turn.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_domain_simplex(
    ctx: *mut zs_context,
    vertices: *const *const zs_rational,
    dimension: usize,
    out: *mut *mut zs_domain,
) -> zs_status {
    give(ctx, out, |ctx| {
        simplex(
            &array!(handles vertices, variables(dimension, ctx)?.saturating_mul(dimension.saturating_add(1))),
            dimension,
        )
    })
}

/// `zs_domain_simplex` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_domain_simplex_f64(
    ctx: *mut zs_context,
    vertices: *const f64,
    dimension: usize,
    out: *mut *mut zs_domain,
) -> zs_status {
    give(ctx, out, |ctx| {
        simplex(
            &all_exact(array!(vertices, variables(dimension, ctx)?.saturating_mul(dimension.saturating_add(1))))?,
            dimension,
        )
    })
}

/// Frees a domain.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_domain_free(domain: *mut zs_domain) {
    free(domain);
}

/// The number of variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_domain_dimension(domain: *const zs_domain) -> usize {
    peek(domain, Domain::dimension)
}

/// The bounds of one variable, for a simplex those of its bounding box; NULL where there is none.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_domain_side(
    ctx: *mut zs_context,
    domain: *const zs_domain,
    variable: usize,
    lo: *mut *mut zs_rational,
    hi: *mut *mut zs_rational,
) -> zs_status {
    call(ctx, |_| {
        let (lo, hi, side) = (output!(lo), output!(hi), item(arg!(domain).sides(), variable, "variable")?.clone());
        lo.put(side.0).and(hi.put(side.1))
    })
}

/// Reads the contents of a file in zeroset's format, or in that of msolve or PHCpack.
///
/// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_problem_parse(
    ctx: *mut zs_context,
    bytes: *const c_void,
    size: usize,
    out: *mut *mut zs_problem,
) -> zs_status {
    give(ctx, out, |ctx| Problem::parse(slice(bytes.cast::<u8>(), size, "bytes")?, ctx))
}

/// Frees a problem.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_problem_free(problem: *mut zs_problem) {
    free(problem);
}

/// The number of variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_problem_variables(problem: *const zs_problem) -> usize {
    peek(problem, |problem| problem.variables().len())
}

/// The name of a variable.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_problem_name(
    ctx: *mut zs_context,
    problem: *const zs_problem,
    variable: usize,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |_| item(arg!(problem).variables(), variable, "variable").cloned())
}

/// The number of equations.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_problem_poly_count(problem: *const zs_problem) -> usize {
    peek(problem, |problem| problem.polynomials().len())
}

/// One equation, as its left side less its right.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_problem_poly(
    ctx: *mut zs_context,
    problem: *const zs_problem,
    index: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |_| item(arg!(problem).polynomials(), index, "equation").cloned())
}

/// The domain, which is unbounded in each variable that has no range.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_problem_domain(
    ctx: *mut zs_context,
    problem: *const zs_problem,
    out: *mut *mut zs_domain,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(problem).domain().clone()))
}
