//! Where curves meet each other, themselves and surfaces.
//!
//! A root is an exact point in the objects' own parameters, the first object's first. A root on a knot comes out once,
//! and is on the boundary only at an end of a whole range. The two ends of a closed range are two parameters, so a hit
//! on a seam is two roots. A hit on a side that is collapsed to a pole is one root, with the least parameter along it.

use super::boundary::{give, zs_context};
use super::handles::{zs_poly, zs_ray, zs_solution};
use super::object::{zs_curve, zs_surface};
use super::options::{Options, zs_options};
use super::status::zs_status;

/// The parameters (s, t) at which a(s) = b(t). Where the curves coincide, the solution is not finite and has overlaps,
/// which `zs_solution_overlap` gives. An overlap runs on across knots, and none of its points is a root.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_intersect(
    ctx: *mut zs_context,
    a: *const zs_curve,
    b: *const zs_curve,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).intersect(arg!(b), &Options::of(options).solve()?, ctx))
}

/// The parameters s < t at which the curve passes through the same point. A cusp is no such pair, but the two ends of a
/// closed curve are.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_self_intersections(
    ctx: *mut zs_context,
    curve: *const zs_curve,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).self_intersections(&Options::of(options).solve()?, ctx))
}

/// Where a curve in space meets a surface: (t, u, v) for a spline surface, and t for any other. If part of the curve
/// lies on the surface, the solution is not finite, and no point of that part is a root.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_intersect_surface(
    ctx: *mut zs_context,
    curve: *const zs_curve,
    surface: *const zs_surface,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).intersect_surface(arg!(surface), &Options::of(options).solve()?, ctx))
}

/// The parameters at which a polynomial in the coordinates vanishes on the curve. In the plane, that is where the curve
/// meets an implicit curve.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_intersect_implicit(
    ctx: *mut zs_context,
    curve: *const zs_curve,
    equation: *const zs_poly,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).intersect_implicit(arg!(equation), &Options::of(options).solve()?, ctx))
}

/// Where a ray in space meets a surface: (t, u, v) for a spline surface, and t for any other.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_intersect_ray(
    ctx: *mut zs_context,
    surface: *const zs_surface,
    ray: *const zs_ray,
    options: *const zs_options,
    out: *mut *mut zs_solution,
) -> zs_status {
    give(ctx, out, |ctx| arg!(surface).intersect_ray(arg!(ray), &Options::of(options).solve()?, ctx))
}
