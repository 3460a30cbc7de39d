//! Complex solutions, as rational univariate representations.
//!
//! A representation is one polynomial h in a new variable T, with a denominator and a numerator for each coordinate.
//! Each root T of h gives one solution, whose coordinates are numerator(T) / denominator(T).

use std::ffi::{c_char, c_int};

use rug::Rational;

use super::boundary::{call, free, give, peek, text, zs_context};
use super::handles::{zs_complex_point, zs_point, zs_poly, zs_rational, zs_rur};
use super::options::{Options, zs_options};
use super::status::zs_status;
use crate::{Completeness, Error, Polynomial, Rur};

/// The denominator that the route found, which costs nothing more.
pub const ZS_OVER_FOUND: c_int = 0;
/// The derivative of h.
pub const ZS_OVER_DERIVATIVE: c_int = 1;
/// 1, so that the coordinates are plain polynomials. Their coefficients are much longer.
pub const ZS_OVER_ONE: c_int = 2;

/// The complex solutions of any system. If they are infinitely many, the points include every isolated one and at least
/// one on every other component.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_solve(
    ctx: *mut zs_context,
    polys: *const *const zs_poly,
    count: usize,
    variables: usize,
    options: *const zs_options,
    out: *mut *mut zs_rur,
) -> zs_status {
    give(ctx, out, |ctx| crate::rur(&array!(handles polys, count), variables, Options::of(options).method()?, ctx))
}

/// Frees a representation.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_free(rur: *mut zs_rur) {
    free(rur);
}

/// The number of variables.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_dimension(rur: *const zs_rur) -> usize {
    peek(rur, Rur::dimension)
}

/// Whether the complex solutions are finitely many.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_is_finite(rur: *const zs_rur) -> bool {
    peek(rur, Rur::is_finite)
}

/// Whether it is proved that nothing is missing. If not, the chance that something is stays below 2^-64.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_is_proved(rur: *const zs_rur) -> bool {
    peek(rur, |rur| rur.completeness() == Completeness::Proved)
}

/// The number of distinct points: the degree of h.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_count(rur: *const zs_rur) -> usize {
    peek(rur, Rur::count)
}

/// The number of solutions with multiplicity; 0 if they are infinitely many, and for the representation of one point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_degree(rur: *const zs_rur) -> usize {
    peek(rur, |rur| rur.degree().unwrap_or(0))
}

/// The number of distinct real points.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_count_real(ctx: *mut zs_context, rur: *const zs_rur, out: *mut usize) -> zs_status {
    give(ctx, out, |ctx| arg!(rur).count_real(ctx))
}

/// The weights u, one for each variable, with T = u . x at every point.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_form(
    ctx: *mut zs_context,
    rur: *const zs_rur,
    out: *mut *mut zs_rational,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| output!(out, arg!(rur).dimension(), capacity).fill(arg!(rur).form().iter().map(Rational::from)))
}

/// The square-free polynomial in T. It is 1 if there is no solution.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_h(ctx: *mut zs_context, rur: *const zs_rur, out: *mut *mut zs_poly) -> zs_status {
    give(ctx, out, |_| Ok(arg!(rur).h()))
}

/// The denominator named by a ZS_OVER constant, and a numerator over it for each variable.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_coordinates(
    ctx: *mut zs_context,
    rur: *const zs_rur,
    over: c_int,
    denominator: *mut *mut zs_poly,
    numerators: *mut *mut zs_poly,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| {
        let rur = arg!(rur);
        let (denominator, numerators) = (output!(denominator), output!(numerators, rur.dimension(), capacity));
        let found = match over {
            ZS_OVER_FOUND => (rur.denominator(), rur.numerators()),
            ZS_OVER_DERIVATIVE => (rur.h().derivative(0)?, rur.numerators_over_derivative(ctx)?),
            ZS_OVER_ONE => (Polynomial::constant(1, 1), rur.coordinates(ctx)?),
            _ => return Err(Error::invalid(format_args!("{over} is no ZS_OVER constant"))),
        };
        denominator.put(found.0).and(numerators.fill(found.1))
    })
}

/// All `zs_rur_count` points: the real ones in lexicographic order, then the others in conjugate pairs.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_points(
    ctx: *mut zs_context,
    rur: *const zs_rur,
    out: *mut *mut zs_complex_point,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| output!(out, arg!(rur).count(), capacity).fill(arg!(rur).points(ctx)?))
}

/// The real points in lexicographic order, and their number.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_real_points(
    ctx: *mut zs_context,
    rur: *const zs_rur,
    out: *mut *mut zs_point,
    capacity: usize,
    count: *mut usize,
) -> zs_status {
    call(ctx, |ctx| {
        let (count, points) = (output!(count), arg!(rur).real_points(ctx)?);
        let out = output!(out, points.len(), capacity);
        count.put(points.len()).and(out.fill(points))
    })
}

/// The representation and its system as text, which every later release loads.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_save(ctx: *mut zs_context, rur: *const zs_rur, out: *mut *mut c_char) -> zs_status {
    give(ctx, out, |ctx| arg!(rur).save(ctx))
}

/// Reads a saved representation, and substitutes it into its system again.
///
/// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rur_load(ctx: *mut zs_context, saved: *const c_char, out: *mut *mut zs_rur) -> zs_status {
    give(ctx, out, |ctx| Rur::load(text(saved, "saved")?, ctx))
}
