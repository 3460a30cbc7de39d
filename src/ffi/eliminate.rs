//! Determinants, resultants, implicit equations and inversion.
//!
//! A resultant is a polynomial in the remaining variables that vanishes wherever the given polynomials have a common
//! root in the eliminated ones.

use rug::Rational;

use super::boundary::{call, give, zs_context};
use super::handles::{or_one, zs_domain, zs_point, zs_poly, zs_rational, zs_solution};
use super::options::{Options, zs_options};
use super::status::zs_status;
use crate::{Elimination, RationalMap, Result};

unsafe fn put(find: impl FnOnce() -> Result<Elimination>, out: *mut *mut zs_poly, proved: *mut bool) -> Result<()> {
    let (out, proved, found) = (output!(out), output!(proved, usize::from(!proved.is_null()), 1), find()?);
    out.put(found.polynomial().clone()).and(proved.put(found.is_proved()))
}

unsafe fn map(numerators: *const *const zs_poly, count: usize, denominator: *const zs_poly) -> Result<RationalMap> {
    RationalMap::new(&array!(handles numerators, count), &or_one(denominator, 0))
}

/// The determinant of `size` rows of `size` polynomials. Unless `proved` is NULL, it says whether the answer is proved;
/// if not, the chance that it is wrong is below the failure bound. Of the options it reads only that bound and the
/// interpolation: there is one way to take a determinant, so the method is ignored.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_determinant(
    ctx: *mut zs_context,
    entries: *const *const zs_poly,
    size: usize,
    options: *const zs_options,
    out: *mut *mut zs_poly,
    proved: *mut bool,
) -> zs_status {
    call(ctx, |ctx| {
        let entries = array!(handles entries, size.saturating_mul(size));
        put(
            || {
                crate::determinant(
                    &entries.chunks(size.max(1)).collect::<Vec<_>>(),
                    &Options::of(options).elimination(),
                    ctx,
                )
            },
            out,
            proved,
        )
    })
}

/// Eliminates `count` - 1 variables, given by their indices, from `count` polynomials. They keep their places in the
/// result, but do not occur. `proved` is as for `zs_determinant`.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_resultant(
    ctx: *mut zs_context,
    polys: *const *const zs_poly,
    count: usize,
    eliminate: *const usize,
    options: *const zs_options,
    out: *mut *mut zs_poly,
    proved: *mut bool,
) -> zs_status {
    call(ctx, |ctx| {
        let (polys, eliminate, options) =
            (array!(handles polys, count), array!(eliminate, count.saturating_sub(1)), Options::of(options));
        put(|| crate::resultant(&polys, eliminate, options.method()?, &options.elimination(), ctx), out, proved)
    })
}

/// The mixed volume of the Newton polytopes of as many polynomials as variables. It is a whole number, and bounds the
/// number of isolated complex roots that have no zero coordinate.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_mixed_volume(
    ctx: *mut zs_context,
    polys: *const *const zs_poly,
    count: usize,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |ctx| crate::mixed_volume(&array!(handles polys, count), ctx).map(Rational::from))
}

/// The irreducible equation of the plane curve or the patch with coordinates `numerators[i] / denominator`. A NULL
/// denominator is 1. An image of too low a dimension is an error.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_implicitize(
    ctx: *mut zs_context,
    numerators: *const *const zs_poly,
    count: usize,
    denominator: *const zs_poly,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| map(numerators, count, denominator)?.implicitize(ctx))
}

/// The parameters in a domain at which such a map takes the given point.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_invert(
    ctx: *mut zs_context,
    numerators: *const *const zs_poly,
    count: usize,
    denominator: *const zs_poly,
    point: *const zs_point,
    domain: *const zs_domain,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| map(numerators, count, denominator)?.invert(arg!(point), arg!(domain), ctx))
}
