//! Closest points, and stretches within a gap.
//!
//! A closest point is exact. A stretch answers whether an edge lies on a face, or where two edges meet, for geometry that
//! coincides only up to the digits in its file.

use super::boundary::{call, free, give, item, peek, put_box, zs_context};
use super::handles::{zs_point, zs_rational};
use super::object::{zs_curve, zs_surface};
use super::status::zs_status;
use crate::{ClosestPoint, Stretch};

/// The point of a curve or a surface that is closest to a target.
pub struct zs_closest(ClosestPoint);
/// The ranges of a curve's parameter in which it is within a gap of another object, disjoint and in order.
pub struct zs_stretches(Vec<Stretch>);

handles! { zs_closest: ClosestPoint, zs_stretches: Vec<Stretch> }

/// The number of doubles in a stretch: its first and its last parameter, a lower and an upper bound on the least distance
/// in it, and a parameter at which the distance is at most that upper bound.
pub const ZS_STRETCH_SIZE: usize = 5;

/// The point of the curve that is closest to the target. Among several, or infinitely many, the choice is always the
/// same.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_closest_point(
    ctx: *mut zs_context,
    curve: *const zs_curve,
    target: *const *const zs_rational,
    dimension: usize,
    out: *mut *mut zs_closest,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).closest_point(array!(handles target, dimension), ctx))
}

/// `zs_curve_closest_point` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_closest_point_f64(
    ctx: *mut zs_context,
    curve: *const zs_curve,
    target: *const f64,
    dimension: usize,
    out: *mut *mut zs_closest,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).closest_point(array!(target, dimension), ctx))
}

/// The point of the surface that is closest to the target. Among several, or infinitely many, the choice is always the
/// same. An implicit surface without a real point is invalid.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_closest_point(
    ctx: *mut zs_context,
    surface: *const zs_surface,
    target: *const *const zs_rational,
    dimension: usize,
    out: *mut *mut zs_closest,
) -> zs_status {
    give(ctx, out, |ctx| arg!(surface).closest_point(array!(handles target, dimension), ctx))
}

/// `zs_surface_closest_point` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_closest_point_f64(
    ctx: *mut zs_context,
    surface: *const zs_surface,
    target: *const f64,
    dimension: usize,
    out: *mut *mut zs_closest,
) -> zs_status {
    give(ctx, out, |ctx| arg!(surface).closest_point(array!(target, dimension), ctx))
}

/// The exact point, in the plane or in space.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_closest_point(
    ctx: *mut zs_context,
    closest: *const zs_closest,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(closest).point().clone()))
}

/// Its exact parameter on a curve, or its (u, v) on a spline surface. For any other surface the output is NULL.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_closest_parameters(
    ctx: *mut zs_context,
    closest: *const zs_closest,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(closest).parameters().cloned()))
}

/// A lower and an upper bound on its distance from the target.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_closest_distance(
    ctx: *mut zs_context,
    closest: *const zs_closest,
    bounds: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| put_box(&[arg!(closest).distance()], bounds, capacity))
}

/// Frees a closest point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_closest_free(closest: *mut zs_closest) {
    free(closest);
}

/// The stretches of a curve that come within a positive gap of another curve. Every parameter within half the gap lies in
/// a stretch, and every parameter of a stretch is within the gap. A connected part within half the gap is never split. A
/// gap that is too small for doubles is undecided.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_near_curve(
    ctx: *mut zs_context,
    curve: *const zs_curve,
    other: *const zs_curve,
    gap: f64,
    out: *mut *mut zs_stretches,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).near_curve(arg!(other), gap, ctx))
}

/// The stretches of a curve in space that come within a positive gap of a surface, as for `zs_curve_near_curve`.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_near_surface(
    ctx: *mut zs_context,
    curve: *const zs_curve,
    surface: *const zs_surface,
    gap: f64,
    out: *mut *mut zs_stretches,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).near_surface(arg!(surface), gap, ctx))
}

/// The number of stretches.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_stretches_count(stretches: *const zs_stretches) -> usize {
    peek(stretches, Vec::len)
}

/// The ZS_STRETCH_SIZE numbers of one stretch. The bounds on its distance are at most a quarter of the gap apart.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_stretches_get(
    ctx: *mut zs_context,
    stretches: *const zs_stretches,
    index: usize,
    values: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| {
        let stretch = item(arg!(stretches), index, "stretch")?;
        let ([first, last], distance) = (stretch.range(), stretch.distance());
        output!(values, ZS_STRETCH_SIZE, capacity).fill([first, last, distance.lo(), distance.hi(), stretch.closest()])
    })
}

/// Frees a list of stretches.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_stretches_free(stretches: *mut zs_stretches) {
    free(stretches);
}
