//! Exact points.
//!
//! A point knows the equations that define it, so every sign and comparison below is exact. Doubles answer most
//! questions, and exact algebra is used only for those that they cannot settle.

use std::ffi::{c_char, c_int};

use super::boundary::{all_exact, call, free, give, peek, put_box, text, variables, zs_context};
use super::handles::{or_one, zs_domain, zs_number, zs_point, zs_poly, zs_rational, zs_rur};
use super::status::zs_status;
use crate::algebraic::point::merge_sort;
use crate::{Bounds, Point};

/// The lower and the upper bound of each coordinate in turn.
pub(super) fn flattened(bounds: Bounds) -> impl Iterator<Item = rug::Rational> {
    bounds.into_iter().flat_map(|(lo, hi)| [lo, hi])
}

/// The point with the given coordinates.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_from_rationals(
    ctx: *mut zs_context,
    coordinates: *const *const zs_rational,
    dimension: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| Ok(Point::from_rationals(array!(handles coordinates, variables(dimension, ctx)?))))
}

/// `zs_point_from_rationals` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_from_f64(
    ctx: *mut zs_context,
    coordinates: *const f64,
    dimension: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| all_exact(array!(coordinates, variables(dimension, ctx)?)).map(Point::from_rationals))
}

/// The only real solution of a system in a domain. Any other number of solutions is an error.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_from_system(
    ctx: *mut zs_context,
    polys: *const *const zs_poly,
    count: usize,
    isolating: *const zs_domain,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| Point::from_system(&array!(handles polys, count), arg!(isolating), ctx))
}

/// The image under the map with coordinates `numerators[i] / denominator`. A NULL denominator is 1.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_image(
    ctx: *mut zs_context,
    point: *const zs_point,
    numerators: *const *const zs_poly,
    count: usize,
    denominator: *const zs_poly,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| {
        arg!(point).image(&array!(handles numerators, count), &or_one(denominator, arg!(point).dimension()), ctx)
    })
}

/// Frees a point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_free(point: *mut zs_point) {
    free(point);
}

/// The number of coordinates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_dimension(point: *const zs_point) -> usize {
    peek(point, Point::dimension)
}

/// Doubles around the point: the lower and the upper bound of each coordinate in turn. They never change.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_enclosure(
    ctx: *mut zs_context,
    point: *const zs_point,
    bounds: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| put_box(arg!(point).enclosure(), bounds, capacity))
}

/// Each coordinate rounded to the nearest double, ties to even.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_nearest(
    ctx: *mut zs_context,
    point: *const zs_point,
    out: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| output!(out, arg!(point).dimension(), capacity).fill(arg!(point).nearest(ctx)?))
}

/// A lower and an upper bound on each coordinate in turn, at most `width` apart.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_bounds(
    ctx: *mut zs_context,
    point: *const zs_point,
    width: *const zs_rational,
    bounds: *mut *mut zs_rational,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| {
        output!(bounds, 2 * arg!(point).dimension(), capacity).fill(flattened(arg!(point).bounds(arg!(width), ctx)?))
    })
}

/// Whether two points are distinct, and if so disjoint boxes around them: the bounds on `a`, then those on `b`.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_separate(
    ctx: *mut zs_context,
    a: *const zs_point,
    b: *const zs_point,
    distinct: *mut bool,
    bounds: *mut *mut zs_rational,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| {
        let (distinct, bounds) = (output!(distinct), output!(bounds, 4 * arg!(a).dimension(), capacity));
        let boxes = arg!(a).separate(arg!(b), ctx)?;
        distinct
            .put(boxes.is_some())
            .and(bounds.fill(boxes.into_iter().flat_map(|(a, b)| flattened(a).chain(flattened(b)))))
    })
}

/// One coordinate, as a number.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_coordinate(
    ctx: *mut zs_context,
    point: *const zs_point,
    axis: usize,
    out: *mut *mut zs_number,
) -> zs_status {
    give(ctx, out, |_| arg!(point).coordinate(axis))
}

/// The exact sign of a polynomial at the point: -1, 0 or 1.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_sign(
    ctx: *mut zs_context,
    point: *const zs_point,
    poly: *const zs_poly,
    out: *mut c_int,
) -> zs_status {
    give(ctx, out, |ctx| arg!(point).sign(arg!(poly), ctx))
}

/// The exact sign of a rational function at the point. A denominator that vanishes is an error.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_sign_of_ratio(
    ctx: *mut zs_context,
    point: *const zs_point,
    numerator: *const zs_poly,
    denominator: *const zs_poly,
    out: *mut c_int,
) -> zs_status {
    give(ctx, out, |ctx| arg!(point).sign_of_ratio(arg!(numerator), arg!(denominator), ctx))
}

/// Whether the two are exactly the same point.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_equals(
    ctx: *mut zs_context,
    a: *const zs_point,
    b: *const zs_point,
    out: *mut bool,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).equals(arg!(b), ctx))
}

/// The sign of one coordinate of `a` less one of `b`.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_compare(
    ctx: *mut zs_context,
    a: *const zs_point,
    a_axis: usize,
    b: *const zs_point,
    b_axis: usize,
    out: *mut c_int,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).compare(a_axis, arg!(b), b_axis, ctx))
}

/// The sign of one coordinate less a fraction.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_compare_rational(
    ctx: *mut zs_context,
    point: *const zs_point,
    axis: usize,
    value: *const zs_rational,
    out: *mut c_int,
) -> zs_status {
    give(ctx, out, |ctx| arg!(point).compare_rational(axis, arg!(value), ctx))
}

/// The sign of the first coordinate of a - b that is not zero.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_compare_lexicographic(
    ctx: *mut zs_context,
    a: *const zs_point,
    b: *const zs_point,
    out: *mut c_int,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).compare_lexicographic(arg!(b), ctx))
}

/// The `count` indices of the points in lexicographic order. Equal points keep their order.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_sort(
    ctx: *mut zs_context,
    points: *const *const zs_point,
    count: usize,
    order: *mut usize,
) -> zs_status {
    call(ctx, |ctx| {
        let (points, order, budget) = (array!(handles points, count), output!(order, count, count), &ctx.budget());
        let compare =
            |&a: &usize, &b: &usize| budget.check().and_then(|()| points[a].lexicographic_order(&points[b], budget));
        order.fill(merge_sort((0..count).collect(), compare)?)
    })
}

/// A representation that holds the point, with its conjugates and perhaps others, and the value of T that gives it.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_rur(
    ctx: *mut zs_context,
    point: *const zs_point,
    rur: *mut *mut zs_rur,
    parameter: *mut *mut zs_number,
) -> zs_status {
    call(ctx, |ctx| {
        let (rur, parameter, found) = (output!(rur), output!(parameter), arg!(point).rur(ctx)?);
        rur.put(found.0).and(parameter.put(found.1))
    })
}

/// The point as text, which every later release loads.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_save(
    ctx: *mut zs_context,
    point: *const zs_point,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |ctx| arg!(point).save(ctx))
}

/// Reads a saved point, and checks it.
///
/// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_load(
    ctx: *mut zs_context,
    saved: *const c_char,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| Point::load(text(saved, "saved")?, ctx))
}
