//! Making surfaces, reading them back, and their points and normals.

use std::ffi::c_int;
use std::sync::Arc;

use super::{PointArray, arguments, zs_knots, zs_surface};
use crate::ffi::boundary::{call, free, give, peek, zs_context};
use crate::ffi::handles::{zs_patch, zs_point, zs_poly, zs_rational};
use crate::ffi::status::zs_status;
use crate::geometry::spline::Spline;
use crate::{Context, ControlPoints, Error, Numbers, Result, Surface, SurfaceKind};

/// A B-spline or NURBS surface, which has the parameters u and v. The other kinds have none.
pub const ZS_SURFACE_SPLINE: c_int = 1;
/// A plane, from a point and a normal.
pub const ZS_SURFACE_PLANE: c_int = 2;
/// A sphere, from its centre and its radius.
pub const ZS_SURFACE_SPHERE: c_int = 3;
/// A cylinder without ends, from a point, an axis and a radius.
pub const ZS_SURFACE_CYLINDER: c_int = 4;
/// Both halves of a cone, from its apex, its axis and its slope, which is the radius divided by the height.
pub const ZS_SURFACE_CONE: c_int = 5;
/// A torus, from its centre, its axis, its major radius and its minor radius. It is the set of points whose distance
/// from the centre circle is the minor radius.
pub const ZS_SURFACE_TORUS: c_int = 6;
/// The real zeros of a polynomial in x, y and z.
pub const ZS_SURFACE_IMPLICIT: c_int = 7;

unsafe fn spline(
    [knots_u, knots_v]: [*const zs_knots; 2],
    points: ControlPoints,
    by_columns: bool,
    ctx: &Context,
) -> Result<Surface> {
    let points = if by_columns { points.by_columns() } else { points };
    Surface::spline([arg!(knots_u).clone(), arg!(knots_v).clone()], &points, ctx)
}

/// The B-spline surface with these knots and `count` control points of 3 coordinates. The points come in rows, and the
/// row index goes with u. With `by_columns`, the index that goes with u changes fastest instead. `layout`, `stride` and
/// `weights` are as in `zs_curve_spline_f64`. The surface may be closed, and a side may be collapsed to a point.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_spline_f64(
    ctx: *mut zs_context,
    knots_u: *const zs_knots,
    knots_v: *const zs_knots,
    points: *const f64,
    count: usize,
    by_columns: bool,
    layout: c_int,
    stride: usize,
    weights: *const f64,
    out: *mut *mut zs_surface,
) -> zs_status {
    give(ctx, out, |ctx| {
        let points = PointArray { count, dimension: 3, layout, stride }.of_doubles(points, weights)?;
        spline([knots_u, knots_v], points, by_columns, ctx)
    })
}

/// `zs_surface_spline_f64` with exact numbers, which have no gap between them.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_spline_rationals(
    ctx: *mut zs_context,
    knots_u: *const zs_knots,
    knots_v: *const zs_knots,
    points: *const *const zs_rational,
    count: usize,
    by_columns: bool,
    layout: c_int,
    weights: *const *const zs_rational,
    out: *mut *mut zs_surface,
) -> zs_status {
    give(ctx, out, |ctx| {
        let points = PointArray { count, dimension: 3, layout, stride: 0 }.of_rationals(points, weights)?;
        spline([knots_u, knots_v], points, by_columns, ctx)
    })
}

fn analytic<'a, T>(kind: c_int, numbers: &'a [T]) -> Result<Surface>
where
    &'a [T]: Into<Numbers<'a>>,
{
    let cut = |lengths: &[usize]| arguments(numbers, lengths);
    match kind {
        ZS_SURFACE_PLANE => cut(&[3, 3]).and_then(|n| Surface::plane(&n[0], &n[1])),
        ZS_SURFACE_SPHERE => cut(&[3, 1]).and_then(|n| Surface::sphere(&n[0], &n[1])),
        ZS_SURFACE_CYLINDER => cut(&[3, 3, 1]).and_then(|n| Surface::cylinder(&n[0], &n[1], &n[2])),
        ZS_SURFACE_CONE => cut(&[3, 3, 1]).and_then(|n| Surface::cone(&n[0], &n[1], &n[2])),
        ZS_SURFACE_TORUS => cut(&[3, 3, 1, 1]).and_then(|n| Surface::torus(&n[0], &n[1], &n[2], &n[3])),
        _ => Err(Error::invalid(format_args!("{kind} is not the ZS_SURFACE constant of an analytic surface"))),
    }
}

/// A plane, a sphere, a cylinder, a cone or a torus, from the `count` numbers that its ZS_SURFACE constant lists. An
/// axis or a normal may have any length but zero. A radius or a slope must be positive.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_analytic_f64(
    ctx: *mut zs_context,
    kind: c_int,
    numbers: *const f64,
    count: usize,
    out: *mut *mut zs_surface,
) -> zs_status {
    give(ctx, out, |_| analytic::<f64>(kind, array!(numbers, count)))
}

/// `zs_surface_analytic_f64` with exact numbers.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_analytic_rationals(
    ctx: *mut zs_context,
    kind: c_int,
    numbers: *const *const zs_rational,
    count: usize,
    out: *mut *mut zs_surface,
) -> zs_status {
    give(ctx, out, |_| analytic::<rug::Rational>(kind, &array!(handles numbers, count)))
}

/// The real zeros of a polynomial in x, y and z, which must not be constant.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_implicit(
    ctx: *mut zs_context,
    equation: *const zs_poly,
    out: *mut *mut zs_surface,
) -> zs_status {
    give(ctx, out, |ctx| Surface::implicit(arg!(equation), ctx))
}

/// The same surface as a tensor patch, with the same parameters. A triangular patch is refused.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_from_patch(
    ctx: *mut zs_context,
    patch: *const zs_patch,
    out: *mut *mut zs_surface,
) -> zs_status {
    give(ctx, out, |ctx| Surface::from_bezier(arg!(patch), ctx))
}

/// Frees a surface.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_free(surface: *mut zs_surface) {
    free(surface);
}

/// What the surface is, as a ZS_SURFACE constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_kind(surface: *const zs_surface) -> c_int {
    peek(surface, |surface| match surface.kind() {
        SurfaceKind::Spline => ZS_SURFACE_SPLINE,
        SurfaceKind::Plane => ZS_SURFACE_PLANE,
        SurfaceKind::Sphere => ZS_SURFACE_SPHERE,
        SurfaceKind::Cylinder => ZS_SURFACE_CYLINDER,
        SurfaceKind::Cone => ZS_SURFACE_CONE,
        SurfaceKind::Torus => ZS_SURFACE_TORUS,
        SurfaceKind::Implicit => ZS_SURFACE_IMPLICIT,
    })
}

fn spline_of(surface: &Surface) -> Result<&Arc<Spline>> {
    surface
        .as_spline()
        .ok_or_else(|| Error::invalid(format_args!("the surface is no spline; it is {}", surface.kind())))
}

/// The degree and the knots of a spline surface in u (`direction` 0) or in v (1). `zs_curve_knots` says how they may
/// differ from those that were given.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_knots(
    ctx: *mut zs_context,
    surface: *const zs_surface,
    direction: usize,
    out: *mut *mut zs_knots,
) -> zs_status {
    give(ctx, out, |_| match direction {
        0 | 1 => Ok(spline_of(arg!(surface))?.knots(direction).clone()),
        _ => Err(Error::invalid(format_args!("the direction is {direction}; it must be 0 or 1"))),
    })
}

/// The number of control points of a spline surface; 0 for any other kind.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_point_count(surface: *const zs_surface) -> usize {
    peek(surface, |surface| surface.as_spline().map_or(0, |spline| spline.weighted_points().len()))
}

/// The control points of a spline surface in rows, each as four doubles, as `zs_curve_control_points` gives them.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_control_points(
    ctx: *mut zs_context,
    surface: *const zs_surface,
    points: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| {
        let own = spline_of(arg!(surface))?.weighted_points();
        output!(points, 4 * own.len(), capacity).fill(own.flatten())
    })
}

/// The exact point of a spline surface whose u and v are the coordinates of `parameters` on `axis` and the next one.
/// Where a curve or a ray meets the surface, a root is (t, u, v), so the axis is 1.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_point_at(
    ctx: *mut zs_context,
    surface: *const zs_surface,
    parameters: *const zs_point,
    axis: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| arg!(surface).point_at(arg!(parameters), axis, ctx))
}

/// An exact normal, as a point. It is not of unit length.
///
/// For a spline surface, `at` and `axis` give u and v. The normal is the cross product of the derivatives by u and by
/// v, on the spans that start there. At a pole it is a vector in the direction that the normals beside it tend to.
///
/// For any other surface, the three coordinates of `at` from `axis` on are a point of the surface. The normal is the
/// gradient of the surface's equation. It points outward, or along the normal that a plane was given.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_normal_at(
    ctx: *mut zs_context,
    surface: *const zs_surface,
    at: *const zs_point,
    axis: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| arg!(surface).normal_at(arg!(at), axis, ctx))
}
