//! Tests for degenerate positions.
//!
//! A curve or a surface is given here implicitly, by the polynomials that vanish on it.

use std::ffi::c_int;

use super::boundary::{give, zs_context};
use super::handles::{zs_domain, zs_point, zs_poly, zs_solution};
use super::status::zs_status;
use crate::Contact;

/// The point is not on both.
pub const ZS_CONTACT_APART: c_int = 0;
/// Their tangent spaces are in general position.
pub const ZS_CONTACT_TRANSVERSAL: c_int = 1;
/// They share more tangent directions than they must.
pub const ZS_CONTACT_TANGENT: c_int = 2;
/// The gradients of one of them are dependent there.
pub const ZS_CONTACT_SINGULAR: c_int = 3;

/// Whether the point is on the curve or surface where all the polynomials vanish.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_lies_on(
    ctx: *mut zs_context,
    point: *const zs_point,
    polys: *const *const zs_poly,
    count: usize,
    out: *mut bool,
) -> zs_status {
    give(ctx, out, |ctx| arg!(point).lies_on(&array!(handles polys, count), ctx))
}

/// How two sets meet at the point, as a ZS_CONTACT constant. Each is given by its equations: one for a plane curve or a
/// surface, two for a space curve.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_contact(
    ctx: *mut zs_context,
    point: *const zs_point,
    a: *const *const zs_poly,
    a_count: usize,
    b: *const *const zs_poly,
    b_count: usize,
    out: *mut c_int,
) -> zs_status {
    give(ctx, out, |ctx| {
        Ok(match arg!(point).contact(&array!(handles a, a_count), &array!(handles b, b_count), ctx)? {
            Contact::Apart => ZS_CONTACT_APART,
            Contact::Transversal => ZS_CONTACT_TRANSVERSAL,
            Contact::Tangent => ZS_CONTACT_TANGENT,
            Contact::Singular => ZS_CONTACT_SINGULAR,
        })
    })
}

/// The square-free factor along which two curves or surfaces overlap in the domain, or NULL if they do not.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_overlap(
    ctx: *mut zs_context,
    a: *const zs_poly,
    b: *const zs_poly,
    domain: *const zs_domain,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| crate::overlap(arg!(a), arg!(b), arg!(domain), ctx))
}

/// A point of a piece of the curve that lies on the surface within the domain, or NULL if there is no such piece.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_on_surface(
    ctx: *mut zs_context,
    curve: *const *const zs_poly,
    count: usize,
    surface: *const zs_poly,
    domain: *const zs_domain,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| crate::curve_on_surface(&array!(handles curve, count), arg!(surface), arg!(domain), ctx))
}

/// The crossings, cusps and isolated points of a plane curve or a surface.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_singular_points(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    domain: *const zs_domain,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| crate::singular_points(arg!(poly), arg!(domain), ctx))
}

/// The smooth points of a plane curve at which the coordinate `axis` is stationary.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_turning_points(
    ctx: *mut zs_context,
    curve: *const zs_poly,
    axis: usize,
    domain: *const zs_domain,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| crate::turning_points(arg!(curve), axis, arg!(domain), ctx))
}
