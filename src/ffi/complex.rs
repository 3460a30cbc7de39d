//! Exact complex numbers and points.

use std::ffi::{c_char, c_int};

use super::boundary::{call, free, give, peek, put_box, text, zs_context};
use super::handles::{or_one, zs_complex, zs_complex_point, zs_number, zs_point, zs_poly, zs_rational};
use super::point::flattened;
use super::status::zs_status;
use crate::{ComplexNumber, ComplexPoint};

/// The number re + i im.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_from_parts(
    ctx: *mut zs_context,
    re: *const zs_number,
    im: *const zs_number,
    out: *mut *mut zs_complex,
) -> zs_status {
    give(ctx, out, |_| Ok(ComplexNumber::new(arg!(re).clone(), arg!(im).clone())))
}

/// Frees a complex number.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_free(number: *mut zs_complex) {
    free(number);
}

/// The real and the imaginary part.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_parts(
    ctx: *mut zs_context,
    number: *const zs_complex,
    re: *mut *mut zs_number,
    im: *mut *mut zs_number,
) -> zs_status {
    call(ctx, |_| {
        let (re, im, number) = (output!(re), output!(im), arg!(number));
        re.put(number.re().clone()).and(im.put(number.im().clone()))
    })
}

/// The sum a + b.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_add(
    ctx: *mut zs_context,
    a: *const zs_complex,
    b: *const zs_complex,
    out: *mut *mut zs_complex,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(a) + arg!(b)))
}

/// The difference a - b.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_sub(
    ctx: *mut zs_context,
    a: *const zs_complex,
    b: *const zs_complex,
    out: *mut *mut zs_complex,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(a) - arg!(b)))
}

/// The product of a and b.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_mul(
    ctx: *mut zs_context,
    a: *const zs_complex,
    b: *const zs_complex,
    out: *mut *mut zs_complex,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(a) * arg!(b)))
}

/// The quotient a / b. A divisor that is exactly zero is an error.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_div(
    ctx: *mut zs_context,
    a: *const zs_complex,
    b: *const zs_complex,
    out: *mut *mut zs_complex,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).divide(arg!(b), ctx))
}

/// Whether the two are exactly equal.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_equals(
    ctx: *mut zs_context,
    a: *const zs_complex,
    b: *const zs_complex,
    out: *mut bool,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).equals(arg!(b), ctx))
}

/// The number as text, which every later release loads.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_save(
    ctx: *mut zs_context,
    number: *const zs_complex,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |ctx| arg!(number).save(ctx))
}

/// Reads a saved complex number, and checks it.
///
/// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_load(
    ctx: *mut zs_context,
    saved: *const c_char,
    out: *mut *mut zs_complex,
) -> zs_status {
    give(ctx, out, |ctx| ComplexNumber::load(text(saved, "saved")?, ctx))
}

/// Frees a complex point.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_point_free(point: *mut zs_complex_point) {
    free(point);
}

/// The number of coordinates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_point_dimension(point: *const zs_complex_point) -> usize {
    peek(point, ComplexPoint::dimension)
}

/// The multiplicity; 0 on a curve or surface of solutions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_point_multiplicity(point: *const zs_complex_point) -> u32 {
    peek(point, |point| point.multiplicity().unwrap_or(0))
}

/// The point if every coordinate is real, and else NULL. This is exact.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_point_as_real(
    ctx: *mut zs_context,
    point: *const zs_complex_point,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(point).as_real().cloned()))
}

/// Four doubles for each coordinate: bounds on its real part, then on its imaginary part.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_point_enclosure(
    ctx: *mut zs_context,
    point: *const zs_complex_point,
    bounds: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| put_box(arg!(point).enclosure().as_flattened(), bounds, capacity))
}

/// Four fractions for each coordinate, in the order of `zs_complex_point_enclosure`. Each pair is at most `width`
/// apart.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_point_bounds(
    ctx: *mut zs_context,
    point: *const zs_complex_point,
    width: *const zs_rational,
    bounds: *mut *mut zs_rational,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| {
        let (bounds, [re, im]) =
            (output!(bounds, 4 * arg!(point).dimension(), capacity), arg!(point).bounds(arg!(width), ctx)?);
        bounds.fill(flattened(re.into_iter().zip(im).flat_map(<[_; 2]>::from).collect()))
    })
}

/// One coordinate, as a number.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_point_coordinate(
    ctx: *mut zs_context,
    point: *const zs_complex_point,
    axis: usize,
    out: *mut *mut zs_complex,
) -> zs_status {
    give(ctx, out, |ctx| arg!(point).coordinate(axis, ctx))
}

/// The exact signs of the real and the imaginary part of a rational function at the point. A NULL denominator is 1, and
/// one that vanishes is an error.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_complex_point_signs(
    ctx: *mut zs_context,
    point: *const zs_complex_point,
    numerator: *const zs_poly,
    denominator: *const zs_poly,
    re: *mut c_int,
    im: *mut c_int,
) -> zs_status {
    call(ctx, |ctx| {
        let (re, im, point) = (output!(re), output!(im), arg!(point));
        let signs = point.signs_of_ratio(arg!(numerator), &or_one(denominator, point.dimension()), ctx)?;
        re.put(signs[0]).and(im.put(signs[1]))
    })
}
