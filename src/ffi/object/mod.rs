//! Curves and surfaces as CAD programs hold them.
//!
//! These are B-splines and NURBS, segments, circles and ellipses, planes, spheres, cylinders, cones, tori and implicit
//! surfaces. Each means exactly what its numbers say. No number may be larger than 1e150.

mod curve;
mod surface;

use std::ffi::c_int;

use rug::Rational;

use super::boundary::{call, free, give, peek, zs_context};
use super::handles::zs_rational;
use super::status::zs_status;
use crate::{ControlPoints, Curve, Error, Knots, Numbers, Result, Surface};

/// The degree and the knots of a spline curve, or of one direction of a spline surface.
pub struct zs_knots(Knots);
/// A spline curve, a segment, or a circle or an ellipse or an arc of one, in the plane or in space.
pub struct zs_curve(Curve);
/// A spline surface, a plane, a sphere, a cylinder, a cone, a torus or an implicit surface.
pub struct zs_surface(Surface);

handles! { zs_knots: Knots, zs_curve: Curve, zs_surface: Surface }

/// A control point is its coordinates alone. Its weight, if it has one, is in the array `weights`.
pub const ZS_POINTS_PLAIN: c_int = 0;
/// A control point is its coordinates and then its weight: x, y, z, w.
pub const ZS_POINTS_INTERLEAVED: c_int = 1;
/// A control point is its coordinates times its weight, and then its weight: xw, yw, zw, w.
pub const ZS_POINTS_PREMULTIPLIED: c_int = 2;

/// How an array of control points is laid out.
struct PointArray {
    count: usize,
    dimension: usize,
    layout: c_int,
    /// 0 if the points follow each other without a gap.
    stride: usize,
}

impl PointArray {
    /// How many numbers there are from the start of the first point to the end of the last.
    fn length(&self) -> Result<usize> {
        let Self { count, dimension, layout, stride } = *self;
        if !(2..=3).contains(&dimension) {
            return Err(Error::invalid(format_args!("the dimension is {dimension}; it must be 2 or 3")));
        }
        let width = match layout {
            ZS_POINTS_PLAIN => dimension,
            ZS_POINTS_INTERLEAVED | ZS_POINTS_PREMULTIPLIED => dimension + 1,
            _ => return Err(Error::invalid(format_args!("{layout} is no ZS_POINTS constant"))),
        };
        if (1..width).contains(&stride) {
            return Err(Error::invalid(format_args!("the stride is {stride}, but a point has {width} numbers")));
        }
        Ok(count.checked_sub(1).map_or(0, |steps| steps.saturating_mul(stride.max(width)).saturating_add(width)))
    }

    fn described<'a>(&self, points: Numbers<'a>, weights: Option<Numbers<'a>>) -> Result<ControlPoints<'a>> {
        let points = ControlPoints::new(self.dimension, points);
        let points = if self.stride == 0 { points } else { points.with_stride(self.stride) };
        match (self.layout, weights) {
            (ZS_POINTS_PLAIN, Some(weights)) => Ok(points.with_weights(weights)),
            (_, Some(_)) => Err(Error::invalid("`weights` must be NULL where the points hold their weights")),
            (ZS_POINTS_INTERLEAVED, None) => Ok(points.interleaved()),
            (ZS_POINTS_PREMULTIPLIED, None) => Ok(points.premultiplied()),
            _ => Ok(points),
        }
    }

    unsafe fn of_doubles<'a>(&self, points: *const f64, weights: *const f64) -> Result<ControlPoints<'a>> {
        let weights = if weights.is_null() { None } else { Some(array!(weights, self.count).into()) };
        self.described(array!(points, self.length()?).into(), weights)
    }

    unsafe fn of_rationals(
        &self,
        points: *const *const zs_rational,
        weights: *const *const zs_rational,
    ) -> Result<ControlPoints<'static>> {
        let weights = if weights.is_null() { None } else { Some(array!(handles weights, self.count).into()) };
        self.described(array!(handles points, self.length()?).into(), weights)
    }
}

/// Cuts a list of numbers into the arguments of a constructor, which have the given lengths.
fn arguments<'a, T>(mut numbers: &'a [T], lengths: &[usize]) -> Result<Vec<Numbers<'a>>>
where
    &'a [T]: Into<Numbers<'a>>,
{
    let (given, wanted) = (numbers.len(), lengths.iter().sum::<usize>());
    if given != wanted {
        return Err(Error::invalid(format_args!("this kind takes {wanted} numbers, not {given}")));
    }
    Ok(lengths.iter().filter_map(|&length| numbers.split_off(..length)).map(Into::into).collect())
}

unsafe fn knots(degree: usize, values: Numbers, multiplicities: *const usize, periodic: bool) -> Result<Knots> {
    let count = values.len();
    match (multiplicities.is_null(), periodic) {
        (true, false) => Knots::new(degree, values),
        (false, false) => Knots::with_multiplicities(degree, values, array!(multiplicities, count)),
        (_, true) => Knots::periodic(degree, values, array!(multiplicities, count)),
    }
}

/// A degree with its knots. If `multiplicities` is NULL, `values` is the complete list, which has degree + 1 more
/// entries than there are control points. Otherwise each of the `count` values is repeated as often as it says. The
/// parameter runs from entry `degree` of the complete list to the entry that is as far from its end.
///
/// With `periodic`, the values and multiplicities are those of one period of a closed spline, as Open CASCADE holds
/// them. The parameter then runs from the first value to the last, and the control points are not repeated.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_knots_from_f64(
    ctx: *mut zs_context,
    degree: usize,
    values: *const f64,
    count: usize,
    multiplicities: *const usize,
    periodic: bool,
    out: *mut *mut zs_knots,
) -> zs_status {
    give(ctx, out, |_| knots(degree, array!(values, count).into(), multiplicities, periodic))
}

/// `zs_knots_from_f64` with exact numbers.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_knots_from_rationals(
    ctx: *mut zs_context,
    degree: usize,
    values: *const *const zs_rational,
    count: usize,
    multiplicities: *const usize,
    periodic: bool,
    out: *mut *mut zs_knots,
) -> zs_status {
    give(ctx, out, |_| {
        let values: Vec<Rational> = array!(handles values, count);
        knots(degree, values.into(), multiplicities, periodic)
    })
}

/// Frees knots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_knots_free(knots: *mut zs_knots) {
    free(knots);
}

/// The degree of the pieces.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_knots_degree(knots: *const zs_knots) -> usize {
    peek(knots, Knots::degree)
}

/// The number of entries in the complete list.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_knots_count(knots: *const zs_knots) -> usize {
    peek(knots, |knots| knots.as_doubles().len())
}

/// The complete list, each knot as its nearest double.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_knots_values(
    ctx: *mut zs_context,
    knots: *const zs_knots,
    values: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| {
        let list = arg!(knots).as_doubles();
        output!(values, list.len(), capacity).fill(list.iter().copied())
    })
}
