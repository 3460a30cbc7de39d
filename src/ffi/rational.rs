//! Exact fractions.

use std::ffi::{c_char, c_int};

use rug::integer::Order;
use rug::{Integer, Rational};

use super::boundary::{call, exact, free, give, item, text, zs_context};
use super::handles::zs_rational;
use super::status::zs_status;
use crate::arith::float::round_rational;
use crate::{Error, Result, parse_number_with};

/// The integer with the given limbs, lowest first, and the sign of `size`.
pub(super) fn from_limbs(limbs: &[u64], size: isize) -> Integer {
    Integer::from_digits(limbs, Order::Lsf) * size.signum() as i32
}

fn fraction(numerator: Integer, denominator: Integer) -> Result<Rational> {
    if denominator.is_zero() {
        Err(Error::division_by_zero("the denominator is zero"))
    } else {
        Ok((numerator, denominator).into())
    }
}

/// A quotient of integers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_from_i64(
    ctx: *mut zs_context,
    numerator: i64,
    denominator: i64,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |_| fraction(numerator.into(), denominator.into()))
}

/// The exact value of a finite double.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_from_f64(
    ctx: *mut zs_context,
    value: f64,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |_| exact(value))
}

/// Reads "3", "-2/7", "0.1", "1e-200" or any constant expression, exactly.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_parse(
    ctx: *mut zs_context,
    number: *const c_char,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |ctx| parse_number_with(text(number, "number")?, ctx))
}

/// A quotient of integers given by 64-bit limbs, lowest first. As in GMP, a size is the number of limbs with the sign
/// of the integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_from_limbs(
    ctx: *mut zs_context,
    numerator: *const u64,
    numerator_size: isize,
    denominator: *const u64,
    denominator_size: isize,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |_| {
        let top = from_limbs(array!(numerator, numerator_size.unsigned_abs()), numerator_size);
        fraction(top, from_limbs(array!(denominator, denominator_size.unsigned_abs()), denominator_size))
    })
}

/// Frees a fraction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_free(rational: *mut zs_rational) {
    free(rational);
}

/// The limbs and the signed size of the numerator (`part` 0) or the denominator (`part` 1), in lowest terms. The limbs
/// last as long as the fraction.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_limbs(
    ctx: *mut zs_context,
    rational: *const zs_rational,
    part: usize,
    limbs: *mut *const u64,
    size: *mut isize,
) -> zs_status {
    call(ctx, |_| {
        let (rational, limbs, size) = (arg!(rational), output!(limbs), output!(size));
        let integer = *item(&[rational.numer(), rational.denom()], part, "part")?;
        limbs
            .put(integer.as_limbs().as_ptr())
            .and(size.put(integer.as_limbs().len() as isize * integer.cmp0() as isize))
    })
}

/// The nearest double, ties to even.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_nearest(
    ctx: *mut zs_context,
    rational: *const zs_rational,
    out: *mut f64,
) -> zs_status {
    give(ctx, out, |_| Ok(round_rational(arg!(rational), rug::float::Round::Nearest)))
}

/// Text such as "-2/7".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_to_text(
    ctx: *mut zs_context,
    rational: *const zs_rational,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(rational).to_string()))
}

/// The sign of a - b.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_compare(
    ctx: *mut zs_context,
    a: *const zs_rational,
    b: *const zs_rational,
    out: *mut c_int,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(a).cmp(arg!(b))))
}
