//! Bezier curves, Bezier patches and rays.
//!
//! The control points and weights mean their exact values. The weights 1, 1, 2 on the points (1, 0), (1, 1), (0, 1)
//! give an exact quarter of a circle, which the weight sqrt(2) / 2, rounded to a double, does not.

use std::ffi::c_int;

use super::boundary::{call, free, give, peek, zs_context};
use super::handles::{zs_bezier, zs_domain, zs_patch, zs_point, zs_poly, zs_rational, zs_ray};
use super::status::zs_status;
use crate::{BezierCurve, BezierPatch, Error, PatchShape, Polynomial, Ray, Result};

/// A patch on the unit square, with (m + 1)(n + 1) control points for the degrees m in u and n in v.
pub const ZS_PATCH_TENSOR: c_int = 0;
/// A patch where u, v and 1 - u - v are not negative, with the points i + j <= m for the degree m = n.
pub const ZS_PATCH_TRIANGLE: c_int = 1;

fn shape(kind: c_int, m: usize, n: usize) -> Result<PatchShape> {
    match kind {
        ZS_PATCH_TENSOR => Ok(PatchShape::Tensor(m, n)),
        ZS_PATCH_TRIANGLE if m == n => Ok(PatchShape::Triangle(m)),
        ZS_PATCH_TRIANGLE => Err(Error::invalid(format_args!("a triangular patch has one degree, not {m} and {n}"))),
        _ => Err(Error::invalid(format_args!("{kind} is no ZS_PATCH constant"))),
    }
}

fn coordinates(count: usize, dimension: usize) -> Result<usize> {
    match dimension {
        2 | 3 => Ok(count.saturating_mul(dimension)),
        _ => Err(Error::invalid(format_args!("the dimension is {dimension}; it must be 2 or 3"))),
    }
}

unsafe fn put_map(
    parts: (Vec<Polynomial>, Polynomial),
    numerators: *mut *mut zs_poly,
    capacity: usize,
    weight: *mut *mut zs_poly,
) -> Result<()> {
    let (numerators, weight) = (output!(numerators, parts.0.len(), capacity), output!(weight));
    numerators.fill(parts.0).and(weight.put(parts.1))
}

/// A curve on the parameters from 0 to 1, from the coordinates of `count` control points in turn. `weights` is NULL or
/// has one for each point; it is an error if they make the denominator vanish.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_from_rationals(
    ctx: *mut zs_context,
    points: *const *const zs_rational,
    count: usize,
    dimension: usize,
    weights: *const *const zs_rational,
    out: *mut *mut zs_bezier,
) -> zs_status {
    give(ctx, out, |ctx| {
        let curve =
            BezierCurve::from_rationals(array!(handles points, coordinates(count, dimension)?).chunks(dimension))?;
        if weights.is_null() { Ok(curve) } else { curve.with_weights(array!(handles weights, count), ctx) }
    })
}

/// `zs_bezier_from_rationals` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_from_f64(
    ctx: *mut zs_context,
    points: *const f64,
    count: usize,
    dimension: usize,
    weights: *const f64,
    out: *mut *mut zs_bezier,
) -> zs_status {
    give(ctx, out, |ctx| {
        let curve = BezierCurve::from_f64(array!(points, coordinates(count, dimension)?).chunks(dimension))?;
        if weights.is_null() { Ok(curve) } else { curve.with_weights_f64(array!(weights, count), ctx) }
    })
}

/// Frees a curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_free(curve: *mut zs_bezier) {
    free(curve);
}

/// The number of coordinates: 2 or 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_dimension(curve: *const zs_bezier) -> usize {
    peek(curve, BezierCurve::dimension)
}

/// The curve in the power basis: a numerator for each coordinate, and their denominator.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_to_polys(
    ctx: *mut zs_context,
    curve: *const zs_bezier,
    numerators: *mut *mut zs_poly,
    capacity: usize,
    weight: *mut *mut zs_poly,
) -> zs_status {
    call(ctx, |_| put_map((arg!(curve).numerators(), arg!(curve).weight()), numerators, capacity, weight))
}

/// The exact point of the curve whose parameter is the coordinate of `parameters` on `axis`.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_point_at(
    ctx: *mut zs_context,
    curve: *const zs_bezier,
    parameters: *const zs_point,
    axis: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).point_at(arg!(parameters), axis, ctx))
}

/// A patch of a ZS_PATCH kind with degrees m and n, from the three coordinates of `count` control points in turn. Point
/// (i, j) goes with u^i v^j; they are listed by i, and for each i by j. `weights` is as for a curve.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_patch_from_rationals(
    ctx: *mut zs_context,
    kind: c_int,
    m: usize,
    n: usize,
    points: *const *const zs_rational,
    count: usize,
    weights: *const *const zs_rational,
    out: *mut *mut zs_patch,
) -> zs_status {
    give(ctx, out, |ctx| {
        let patch =
            BezierPatch::from_rationals(shape(kind, m, n)?, array!(handles points, coordinates(count, 3)?).chunks(3))?;
        if weights.is_null() { Ok(patch) } else { patch.with_weights(array!(handles weights, count), ctx) }
    })
}

/// `zs_patch_from_rationals` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_patch_from_f64(
    ctx: *mut zs_context,
    kind: c_int,
    m: usize,
    n: usize,
    points: *const f64,
    count: usize,
    weights: *const f64,
    out: *mut *mut zs_patch,
) -> zs_status {
    give(ctx, out, |ctx| {
        let patch = BezierPatch::from_f64(shape(kind, m, n)?, array!(points, coordinates(count, 3)?).chunks(3))?;
        if weights.is_null() { Ok(patch) } else { patch.with_weights_f64(array!(weights, count), ctx) }
    })
}

/// Frees a patch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_patch_free(patch: *mut zs_patch) {
    free(patch);
}

/// The patch in the power basis: three numerators, and their denominator.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_patch_to_polys(
    ctx: *mut zs_context,
    patch: *const zs_patch,
    numerators: *mut *mut zs_poly,
    capacity: usize,
    weight: *mut *mut zs_poly,
) -> zs_status {
    call(ctx, |_| put_map((arg!(patch).numerators(), arg!(patch).weight()), numerators, capacity, weight))
}

/// The unit square or the unit triangle.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_patch_domain(
    ctx: *mut zs_context,
    patch: *const zs_patch,
    out: *mut *mut zs_domain,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(patch).domain()))
}

/// The exact point of the patch whose u and v are the coordinates of `parameters` on `axis` and the next one.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_patch_point_at(
    ctx: *mut zs_context,
    patch: *const zs_patch,
    parameters: *const zs_point,
    axis: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| arg!(patch).point_at(arg!(parameters), axis, ctx))
}

/// The points origin + t direction, for t from 0 on.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_ray_from_rationals(
    ctx: *mut zs_context,
    origin: *const *const zs_rational,
    direction: *const *const zs_rational,
    dimension: usize,
    out: *mut *mut zs_ray,
) -> zs_status {
    give(ctx, out, |_| {
        Ray::from_rationals(&array!(handles origin, coordinates(1, dimension)?), &array!(handles direction, dimension))
    })
}

/// `zs_ray_from_rationals` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_ray_from_f64(
    ctx: *mut zs_context,
    origin: *const f64,
    direction: *const f64,
    dimension: usize,
    out: *mut *mut zs_ray,
) -> zs_status {
    give(ctx, out, |_| Ray::from_f64(array!(origin, coordinates(1, dimension)?), array!(direction, dimension)))
}

/// Frees a ray.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_ray_free(ray: *mut zs_ray) {
    free(ray);
}

/// The exact point of the ray whose t is the coordinate of `parameters` on `axis`.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_ray_point_at(
    ctx: *mut zs_context,
    ray: *const zs_ray,
    parameters: *const zs_point,
    axis: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| arg!(ray).point_at(arg!(parameters), axis, ctx))
}
