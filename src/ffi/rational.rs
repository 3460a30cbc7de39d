//! Exact fractions.
//!
//! They carry exact input and exact bounds, with numerators and denominators of any length.

use std::ffi::{c_char, c_int};

use rug::integer::Order;
use rug::{Integer, Rational};

use super::boundary::{call, exact, free, give, item, peek, text, zs_context};
use super::handles::zs_rational;
use super::status::zs_status;
use crate::arith::float::round_rational;
use crate::{Context, Error, Result, parse_number_with};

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

/// The arguments of a sum, a product or a quotient, once it is known that the result fits in the memory limit.
unsafe fn operands<'a>(
    a: *const zs_rational,
    b: *const zs_rational,
    ctx: &Context,
) -> Result<(&'a Rational, &'a Rational)> {
    let (a, b) = (arg!(a), arg!(b));
    let bytes = |x: &Rational| size_of_val(x.numer().as_limbs()) + size_of_val(x.denom().as_limbs());
    // Each of the result's two parts is at most as long as both arguments together.
    ctx.budget().reserve(2.0 * (bytes(a) + bytes(b)) as f64, "the fraction")?;
    Ok((a, b))
}

/// A quotient of integers.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO.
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
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_from_f64(
    ctx: *mut zs_context,
    value: f64,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |_| exact(value))
}

/// Reads "3", "-2/7", "0.1", "1e-200" or any constant expression, exactly.
///
/// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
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
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO.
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

/// The limbs and the signed size of the numerator (`part` 0) or the denominator (`part` 1), in lowest terms.
///
/// Ownership: the limbs belong to the fraction, and last as long as it does.
///
/// Statuses: ZS_INVALID.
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
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_nearest(
    ctx: *mut zs_context,
    rational: *const zs_rational,
    out: *mut f64,
) -> zs_status {
    give(ctx, out, |_| Ok(round_rational(arg!(rational), rug::float::Round::Nearest)))
}

/// Text such as "-2/7".
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_to_text(
    ctx: *mut zs_context,
    rational: *const zs_rational,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(rational).to_string()))
}

/// The sign of a - b.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_compare(
    ctx: *mut zs_context,
    a: *const zs_rational,
    b: *const zs_rational,
    out: *mut c_int,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(a).cmp(arg!(b))))
}

/// The sign: -1, 0 or 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_sign(rational: *const zs_rational) -> c_int {
    peek(rational, |rational| rational.cmp0() as c_int)
}

/// Minus the fraction.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_neg(
    ctx: *mut zs_context,
    rational: *const zs_rational,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |_| Ok(Rational::from(-arg!(rational))))
}

/// The sum a + b.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_add(
    ctx: *mut zs_context,
    a: *const zs_rational,
    b: *const zs_rational,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |ctx| operands(a, b, ctx).map(|(a, b)| Rational::from(a + b)))
}

/// The difference a - b.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_sub(
    ctx: *mut zs_context,
    a: *const zs_rational,
    b: *const zs_rational,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |ctx| operands(a, b, ctx).map(|(a, b)| Rational::from(a - b)))
}

/// The product of a and b.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_mul(
    ctx: *mut zs_context,
    a: *const zs_rational,
    b: *const zs_rational,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |ctx| operands(a, b, ctx).map(|(a, b)| Rational::from(a * b)))
}

/// The quotient a / b.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_rational_div(
    ctx: *mut zs_context,
    a: *const zs_rational,
    b: *const zs_rational,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |ctx| match operands(a, b, ctx)? {
        (_, b) if b.is_zero() => Err(Error::division_by_zero("the divisor is zero")),
        (a, b) => Ok(Rational::from(a / b)),
    })
}
