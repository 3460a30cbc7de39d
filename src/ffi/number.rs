//! Exact real numbers.
//!
//! A number is made from fractions and coordinates of points by sums, products, quotients and roots.

use std::ffi::{c_char, c_int};

use super::boundary::{call, free, give, text, zs_context};
use super::handles::{zs_number, zs_rational};
use super::status::zs_status;
use crate::Number;

/// A fraction as a number.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_from_rational(
    ctx: *mut zs_context,
    value: *const zs_rational,
    out: *mut *mut zs_number,
) -> zs_status {
    give(ctx, out, |_| Ok(Number::from_rational(arg!(value))))
}

/// The exact value of a finite double.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_from_f64(ctx: *mut zs_context, value: f64, out: *mut *mut zs_number) -> zs_status {
    give(ctx, out, |_| Number::from_f64(value))
}

/// Frees a number. Numbers that were computed from it stay valid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_free(number: *mut zs_number) {
    free(number);
}

/// The sum a + b.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_add(
    ctx: *mut zs_context,
    a: *const zs_number,
    b: *const zs_number,
    out: *mut *mut zs_number,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(a) + arg!(b)))
}

/// The difference a - b.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_sub(
    ctx: *mut zs_context,
    a: *const zs_number,
    b: *const zs_number,
    out: *mut *mut zs_number,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(a) - arg!(b)))
}

/// The product of a and b.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_mul(
    ctx: *mut zs_context,
    a: *const zs_number,
    b: *const zs_number,
    out: *mut *mut zs_number,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(a) * arg!(b)))
}

/// The quotient a / b. A divisor that is exactly zero is an error.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_div(
    ctx: *mut zs_context,
    a: *const zs_number,
    b: *const zs_number,
    out: *mut *mut zs_number,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).divide(arg!(b), ctx))
}

/// Minus the number.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_neg(
    ctx: *mut zs_context,
    number: *const zs_number,
    out: *mut *mut zs_number,
) -> zs_status {
    give(ctx, out, |_| Ok(-arg!(number)))
}

/// The real root of the given index. An even root of a negative number is an error.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_root(
    ctx: *mut zs_context,
    number: *const zs_number,
    index: u32,
    out: *mut *mut zs_number,
) -> zs_status {
    give(ctx, out, |ctx| arg!(number).root(index, ctx))
}

/// The exact sign: -1, 0 or 1.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_sign(ctx: *mut zs_context, number: *const zs_number, out: *mut c_int) -> zs_status {
    give(ctx, out, |ctx| arg!(number).sign(ctx))
}

/// The sign of a - b.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_compare(
    ctx: *mut zs_context,
    a: *const zs_number,
    b: *const zs_number,
    out: *mut c_int,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).compare(arg!(b), ctx))
}

/// Doubles around the number. They cost nothing, but after many operations may be far apart.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_enclosure(
    ctx: *mut zs_context,
    number: *const zs_number,
    lo: *mut f64,
    hi: *mut f64,
) -> zs_status {
    call(ctx, |_| {
        let (lo, hi, enclosure) = (output!(lo), output!(hi), arg!(number).enclosure());
        lo.put(enclosure.lo()).and(hi.put(enclosure.hi()))
    })
}

/// The nearest double, ties to even.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_nearest(ctx: *mut zs_context, number: *const zs_number, out: *mut f64) -> zs_status {
    give(ctx, out, |ctx| arg!(number).nearest(ctx))
}

/// Bounds that are at most `width` apart.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_bounds(
    ctx: *mut zs_context,
    number: *const zs_number,
    width: *const zs_rational,
    lo: *mut *mut zs_rational,
    hi: *mut *mut zs_rational,
) -> zs_status {
    call(ctx, |ctx| {
        let (lo, hi, bounds) = (output!(lo), output!(hi), arg!(number).bounds(arg!(width), ctx)?);
        lo.put(bounds.0).and(hi.put(bounds.1))
    })
}

/// The number rounded correctly to so many places after the point, ties to even.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_to_decimal(
    ctx: *mut zs_context,
    number: *const zs_number,
    places: usize,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |ctx| arg!(number).to_decimal(places, ctx))
}

/// The number as text, which every later release loads.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_save(
    ctx: *mut zs_context,
    number: *const zs_number,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |ctx| arg!(number).save(ctx))
}

/// Reads a saved number, and checks it.
///
/// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_number_load(
    ctx: *mut zs_context,
    saved: *const c_char,
    out: *mut *mut zs_number,
) -> zs_status {
    give(ctx, out, |ctx| Number::load(text(saved, "saved")?, ctx))
}
