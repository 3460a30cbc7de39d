//! Making curves, reading them back, and their points and tangents.

use std::ffi::c_int;

use super::{PointArray, arguments, zs_curve, zs_knots};
use crate::ffi::boundary::{call, free, give, peek, zs_context};
use crate::ffi::handles::{zs_bezier, zs_point, zs_rational};
use crate::ffi::status::zs_status;
use crate::{Curve, Error, Numbers, Result};

/// The B-spline with these knots and `count` control points of 2 or 3 coordinates. With weights it is a NURBS curve.
/// `layout` is a ZS_POINTS constant. Each point starts `stride` doubles after the one before; 0 means that there is no
/// gap between them. `weights` is NULL, or with ZS_POINTS_PLAIN it may have one weight for each point.
///
/// It is an error if the curve jumps at a knot, or if its denominator vanishes in its range.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_spline_f64(
    ctx: *mut zs_context,
    knots: *const zs_knots,
    points: *const f64,
    count: usize,
    dimension: usize,
    layout: c_int,
    stride: usize,
    weights: *const f64,
    out: *mut *mut zs_curve,
) -> zs_status {
    give(ctx, out, |ctx| {
        let points = PointArray { count, dimension, layout, stride }.of_doubles(points, weights)?;
        Curve::spline(arg!(knots).clone(), &points, ctx)
    })
}

/// `zs_curve_spline_f64` with exact numbers, which have no gap between them.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_spline_rationals(
    ctx: *mut zs_context,
    knots: *const zs_knots,
    points: *const *const zs_rational,
    count: usize,
    dimension: usize,
    layout: c_int,
    weights: *const *const zs_rational,
    out: *mut *mut zs_curve,
) -> zs_status {
    give(ctx, out, |ctx| {
        let points = PointArray { count, dimension, layout, stride: 0 }.of_rationals(points, weights)?;
        Curve::spline(arg!(knots).clone(), &points, ctx)
    })
}

/// A start and an end. The parameter runs from 0 to 1.
pub const ZS_CONIC_SEGMENT: c_int = 0;
/// A centre and a radius. In space the circle is parallel to the xy plane. The parameter is that of an ellipse.
pub const ZS_CONIC_CIRCLE: c_int = 1;
/// A point, an axis and a start, all in space: the circle that the start describes about the line through the point
/// along the axis. The parameter runs from 0 to 4, and is 2 after half a turn.
pub const ZS_CONIC_CIRCLE_ABOUT: c_int = 2;
/// Three points, which the circular arc passes at the parameters 0, 1/2 and 1.
pub const ZS_CONIC_ARC_THROUGH: c_int = 3;
/// A centre and two vectors: the ellipse centre + first cos(a) + second sin(a). The parameter t runs from 0 to 4. The
/// angle a is k pi + 2 atan(t - 2k), where 2k is the even number nearest to t.
pub const ZS_CONIC_ELLIPSE: c_int = 4;
/// The numbers of an ellipse, and then the first and the last parameter of an arc of it. These lie between -8 and 8.
pub const ZS_CONIC_ELLIPTIC_ARC: c_int = 5;

fn conic<'a, T>(kind: c_int, dimension: usize, numbers: &'a [T]) -> Result<Curve>
where
    &'a [T]: Into<Numbers<'a>>,
{
    if !(2..=3).contains(&dimension) {
        return Err(Error::invalid(format_args!("the dimension is {dimension}; it must be 2 or 3")));
    }
    let (vectors, cut) = ([dimension; 3], |lengths: &[usize]| arguments(numbers, lengths));
    match kind {
        ZS_CONIC_SEGMENT => cut(&vectors[..2]).and_then(|n| Curve::segment(&n[0], &n[1])),
        ZS_CONIC_CIRCLE => cut(&[dimension, 1]).and_then(|n| Curve::circle(&n[0], &n[1])),
        ZS_CONIC_CIRCLE_ABOUT => cut(&vectors).and_then(|n| Curve::circle_about(&n[0], &n[1], &n[2])),
        ZS_CONIC_ARC_THROUGH => cut(&vectors).and_then(|n| Curve::arc_through(&n[0], &n[1], &n[2])),
        ZS_CONIC_ELLIPSE => cut(&vectors).and_then(|n| Curve::ellipse(&n[0], &n[1], &n[2])),
        ZS_CONIC_ELLIPTIC_ARC => {
            cut(&[dimension, dimension, dimension, 2]).and_then(|n| Curve::elliptic_arc(&n[0], &n[1], &n[2], &n[3]))
        }
        _ => Err(Error::invalid(format_args!("{kind} is no ZS_CONIC constant"))),
    }
}

/// A segment, a circle, an ellipse or an arc, from the `count` numbers that its ZS_CONIC constant lists. Each point and
/// vector among them has `dimension` coordinates.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_conic_f64(
    ctx: *mut zs_context,
    kind: c_int,
    dimension: usize,
    numbers: *const f64,
    count: usize,
    out: *mut *mut zs_curve,
) -> zs_status {
    give(ctx, out, |_| conic::<f64>(kind, dimension, array!(numbers, count)))
}

/// `zs_curve_conic_f64` with exact numbers.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_conic_rationals(
    ctx: *mut zs_context,
    kind: c_int,
    dimension: usize,
    numbers: *const *const zs_rational,
    count: usize,
    out: *mut *mut zs_curve,
) -> zs_status {
    give(ctx, out, |_| conic::<rug::Rational>(kind, dimension, &array!(handles numbers, count)))
}

/// The same curve as a Bezier curve, with the same parameter.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_from_bezier(
    ctx: *mut zs_context,
    bezier: *const zs_bezier,
    out: *mut *mut zs_curve,
) -> zs_status {
    give(ctx, out, |ctx| Curve::from_bezier(arg!(bezier), ctx))
}

/// Frees a curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_free(curve: *mut zs_curve) {
    free(curve);
}

/// The number of coordinates: 2 or 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_dimension(curve: *const zs_curve) -> usize {
    peek(curve, Curve::dimension)
}

/// The degree and the knots of the spline that the curve is. They, the control points and the weights are those that
/// were given, with two exceptions. A periodic spline is written out as an unclamped one, and a spline whose weights
/// had mixed signs has more knots and positive weights.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_knots(
    ctx: *mut zs_context,
    curve: *const zs_curve,
    out: *mut *mut zs_knots,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(curve).as_spline().knots(0).clone()))
}

/// The number of control points.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_point_count(curve: *const zs_curve) -> usize {
    peek(curve, |curve| curve.as_spline().knots(0).point_count())
}

/// Four doubles for each control point: x, y and z, which are not multiplied by the weight, and the weight, which is
/// positive. They are rounded if they were not given as doubles. In the plane, z is 0.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_control_points(
    ctx: *mut zs_context,
    curve: *const zs_curve,
    points: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| {
        let own = arg!(curve).as_spline().weighted_points();
        output!(points, 4 * own.len(), capacity).fill(own.flatten())
    })
}

/// The exact point of the curve whose parameter is the coordinate of `parameters` on `axis`. A root holds the
/// parameters of both objects, so for the second of two curves the axis is 1. A parameter outside the curve's range is
/// an error.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_point_at(
    ctx: *mut zs_context,
    curve: *const zs_curve,
    parameters: *const zs_point,
    axis: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| arg!(curve).point_at(arg!(parameters), axis, ctx))
}

/// The exact derivative there, as a point. On a knot it is that of the span that starts there, or with `incoming` that
/// of the span that ends there. At an end of the range only one of these exists, and it is given.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_curve_tangent_at(
    ctx: *mut zs_context,
    curve: *const zs_curve,
    parameters: *const zs_point,
    axis: usize,
    incoming: bool,
    out: *mut *mut zs_point,
) -> zs_status {
    let tangent = if incoming { Curve::incoming_tangent_at } else { Curve::tangent_at };
    give(ctx, out, |ctx| tangent(arg!(curve), arg!(parameters), axis, ctx))
}
