//! Intersections and closest points of Bezier curves, patches and rays.
//!
//! A root here is a point in parameters, not in space, and it holds those of both objects, the first object's first.
//! Give the `point_at` functions axis 0 for the first object, and for the second the axis at which its parameters start.

use super::boundary::{call, give, item, peek, zs_context};
use super::handles::{
    zs_bezier, zs_enclosure, zs_number, zs_patch, zs_point, zs_poly, zs_rational, zs_ray, zs_solution,
};
use super::options::{Options, zs_options};
use super::status::zs_status;
use crate::{Result, SurfaceCurve};

unsafe fn put_curves(
    find: impl FnOnce() -> Result<SurfaceCurve>,
    space: *mut *mut zs_enclosure,
    parameters: *mut *mut zs_enclosure,
) -> Result<()> {
    let (space, parameters, found) = (output!(space), output!(parameters), find()?);
    space.put(found.space().clone()).and(parameters.put(found.parameters().clone()))
}

/// The parameters (s, t) at which a(s) = b(t). An end point is on the boundary. Where the curves coincide, the solution
/// is not finite and has overlaps.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_intersect(
    ctx: *mut zs_context,
    a: *const zs_bezier,
    b: *const zs_bezier,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).intersect(arg!(b), &Options::of(options).solve()?, ctx))
}

/// The parameters s < t at which the curve passes through the same point.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_self_intersections(
    ctx: *mut zs_context,
    curve: *const zs_bezier,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).self_intersections(&Options::of(options).solve()?, ctx))
}

/// The number of stretches along which two curves coincide; 0 for every other kind of solution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_overlap_count(solution: *const zs_solution) -> usize {
    peek(solution, |found| found.overlaps.len())
}

/// One such stretch, as four numbers: the least and the greatest s, then the same for t. `reversed` says whether t
/// falls as s rises.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_overlap(
    ctx: *mut zs_context,
    solution: *const zs_solution,
    index: usize,
    ranges: *mut *mut zs_number,
    capacity: usize,
    reversed: *mut bool,
) -> zs_status {
    call(ctx, |_| {
        let (ranges, reversed, overlap) =
            (output!(ranges, 4, capacity), output!(reversed), item(&arg!(solution).overlaps, index, "overlap")?);
        ranges.fill(overlap.first().iter().chain(overlap.second()).cloned()).and(reversed.put(overlap.is_reversed()))
    })
}

/// The parameters (t, u, v) at which a curve meets a patch.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_intersect_patch(
    ctx: *mut zs_context,
    curve: *const zs_bezier,
    patch: *const zs_patch,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).intersect_patch(arg!(patch), &Options::of(options).solve()?, ctx))
}

/// The parameters at which a curve meets an implicit surface, or in the plane an implicit curve. They are infinitely
/// many just if the curve lies on it.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_intersect_surface(
    ctx: *mut zs_context,
    curve: *const zs_bezier,
    surface: *const zs_poly,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).intersect_surface(arg!(surface), &Options::of(options).solve()?, ctx))
}

/// The parameters (t, u, v) at which a ray meets a patch.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_ray_intersect_patch(
    ctx: *mut zs_context,
    ray: *const zs_ray,
    patch: *const zs_patch,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| arg!(ray).intersect_patch(arg!(patch), &Options::of(options).solve()?, ctx))
}

/// The parameters at which a ray meets an implicit surface, or in the plane an implicit curve.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_ray_intersect_surface(
    ctx: *mut zs_context,
    ray: *const zs_ray,
    surface: *const zs_poly,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| arg!(ray).intersect_surface(arg!(surface), &Options::of(options).solve()?, ctx))
}

/// Encloses the curve in which two patches meet: in space within the tolerance, and in the four parameters.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_patch_intersect(
    ctx: *mut zs_context,
    a: *const zs_patch,
    b: *const zs_patch,
    tolerance: f64,
    options: *const zs_options,
    space: *mut *mut zs_enclosure,
    parameters: *mut *mut zs_enclosure,
) -> zs_status {
    call(ctx, |ctx| {
        put_curves(|| arg!(a).intersect(arg!(b), &Options::of(options).curve(tolerance)?, ctx), space, parameters)
    })
}

/// Encloses the curve in which a patch meets an implicit surface: in space within the tolerance, and in (u, v).
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_patch_intersect_surface(
    ctx: *mut zs_context,
    patch: *const zs_patch,
    surface: *const zs_poly,
    tolerance: f64,
    options: *const zs_options,
    space: *mut *mut zs_enclosure,
    parameters: *mut *mut zs_enclosure,
) -> zs_status {
    call(ctx, |ctx| {
        put_curves(
            || arg!(patch).intersect_surface(arg!(surface), &Options::of(options).curve(tolerance)?, ctx),
            space,
            parameters,
        )
    })
}

/// The parameter of a point of the curve that is closest to the target.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_closest_point(
    ctx: *mut zs_context,
    curve: *const zs_bezier,
    target: *const *const zs_rational,
    dimension: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).closest_point(&array!(handles target, dimension), ctx))
}

/// `zs_bezier_closest_point` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_bezier_closest_point_f64(
    ctx: *mut zs_context,
    curve: *const zs_bezier,
    target: *const f64,
    dimension: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).closest_point_f64(array!(target, dimension), ctx))
}

/// The parameters of a point of the patch that is closest to the target.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_patch_closest_point(
    ctx: *mut zs_context,
    patch: *const zs_patch,
    target: *const *const zs_rational,
    dimension: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| arg!(patch).closest_point(&array!(handles target, dimension), ctx))
}

/// `zs_patch_closest_point` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_patch_closest_point_f64(
    ctx: *mut zs_context,
    patch: *const zs_patch,
    target: *const f64,
    dimension: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| arg!(patch).closest_point_f64(array!(target, dimension), ctx))
}
