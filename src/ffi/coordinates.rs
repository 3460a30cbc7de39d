//! One coordinate at a time.
//!
//! A boundary evaluator sorts its roots along an axis, asks which edge of a patch a root lies on, and picks short
//! fractions between roots to cut at. Each of these is one call here.

use std::ffi::c_int;

use super::boundary::{call, give, zs_context};
use super::handles::{zs_domain, zs_number, zs_point, zs_poly, zs_rational, zs_solution};
use super::point::flattened;
use super::status::zs_status;
use crate::{DomainFace, Point};

/// The face of a box on which a variable has its lower bound.
pub const ZS_DOMAIN_FACE_LOWER: c_int = 0;
/// The face of a box on which a variable has its upper bound.
pub const ZS_DOMAIN_FACE_UPPER: c_int = 1;
/// The face of a simplex that is opposite a vertex.
pub const ZS_DOMAIN_FACE_OPPOSITE_VERTEX: c_int = 2;

/// One coordinate rounded to the nearest double, ties to even.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_nearest_coordinate(
    ctx: *mut zs_context,
    point: *const zs_point,
    axis: usize,
    out: *mut f64,
) -> zs_status {
    give(ctx, out, |ctx| arg!(point).nearest_coordinate(axis, ctx))
}

/// A lower and an upper bound on one coordinate, at most `width` apart.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_coordinate_bounds(
    ctx: *mut zs_context,
    point: *const zs_point,
    axis: usize,
    width: *const zs_rational,
    lo: *mut *mut zs_rational,
    hi: *mut *mut zs_rational,
) -> zs_status {
    call(ctx, |ctx| {
        let (lo, hi, ends) = (output!(lo), output!(hi), arg!(point).coordinate_bounds(axis, arg!(width), ctx)?);
        lo.put(ends.0).and(hi.put(ends.1))
    })
}

/// One coordinate written out: it is the only root of the square-free `poly`, in one variable, from `lo` to `hi`.
///
/// If the coordinate is rational, `lo` and `hi` are both that fraction, and `poly` is linear. If they differ, the
/// coordinate is irrational, and `poly` has opposite signs at them. It need not be irreducible.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_exact_coordinate(
    ctx: *mut zs_context,
    point: *const zs_point,
    axis: usize,
    poly: *mut *mut zs_poly,
    lo: *mut *mut zs_rational,
    hi: *mut *mut zs_rational,
) -> zs_status {
    call(ctx, |ctx| {
        let (poly, lo, hi) = (output!(poly), output!(lo), output!(hi));
        let exact = arg!(point).exact_coordinate(axis, ctx)?;
        let ends = exact.interval();
        poly.put(exact.polynomial().clone()).and(lo.put(ends.0.clone())).and(hi.put(ends.1.clone()))
    })
}

/// For each of `count` points in turn, the two ends of a closed interval around its coordinate on one axis. Two of the
/// intervals are identical if the coordinates are equal, and disjoint otherwise.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_axis_intervals(
    ctx: *mut zs_context,
    points: *const *const zs_point,
    count: usize,
    axis: usize,
    bounds: *mut *mut zs_rational,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| {
        let points = array!(handles points, count);
        output!(bounds, 2 * count, capacity).fill(flattened(Point::axis_intervals(&points, axis, ctx)?))
    })
}

/// `zs_point_axis_intervals` for the roots of a solution.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_solution_axis_intervals(
    ctx: *mut zs_context,
    solution: *const zs_solution,
    axis: usize,
    bounds: *mut *mut zs_rational,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| {
        let solution = &arg!(solution).solution;
        output!(bounds, 2 * solution.roots().len(), capacity).fill(flattened(solution.axis_intervals(axis, ctx)?))
    })
}

/// The `count` faces of a domain on which a point lies; none if it is in the interior. A point outside is an error.
///
/// Each face is a ZS_DOMAIN_FACE constant in `kinds`, and the index of its variable or vertex in `indices`. Both arrays
/// have room for `capacity` items, which must be at least twice the dimension.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_point_faces(
    ctx: *mut zs_context,
    point: *const zs_point,
    domain: *const zs_domain,
    kinds: *mut c_int,
    indices: *mut usize,
    capacity: usize,
    count: *mut usize,
) -> zs_status {
    call(ctx, |ctx| {
        let most = 2 * arg!(point).dimension();
        let (kinds, indices, count) =
            (output!(kinds, most, capacity), output!(indices, most, capacity), output!(count));
        let faces = arg!(point).faces(arg!(domain), ctx)?.into_iter().map(|face| match face {
            DomainFace::Lower(axis) => (ZS_DOMAIN_FACE_LOWER, axis),
            DomainFace::Upper(axis) => (ZS_DOMAIN_FACE_UPPER, axis),
            DomainFace::OppositeVertex(vertex) => (ZS_DOMAIN_FACE_OPPOSITE_VERTEX, vertex),
        });
        count
            .put(faces.len())
            .and(kinds.fill(faces.clone().map(|face| face.0)))
            .and(indices.fill(faces.map(|face| face.1)))
    })
}

/// The fraction with the least denominator in the closed interval between two others, which may come in either order.
/// Where that is an integer, it is the one nearest to zero.
///
/// Statuses: ZS_INVALID, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_simplest_between(
    ctx: *mut zs_context,
    a: *const zs_rational,
    b: *const zs_rational,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |ctx| crate::simplest_between(arg!(a), arg!(b), ctx))
}

/// The same for the open interval between two numbers, such as two points' coordinates. Equal numbers are an error.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_simplest_strictly_between(
    ctx: *mut zs_context,
    a: *const zs_number,
    b: *const zs_number,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).simplest_strictly_between(arg!(b), ctx))
}
