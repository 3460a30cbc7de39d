//! Arithmetic on polynomials.

use super::boundary::{call, give, zs_context};
use super::handles::{zs_domain, zs_poly, zs_rational};
use super::status::zs_status;

/// The sum a + b. Between polynomials in different numbers of variables, arithmetic gives one in the larger
/// number.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_add(
    ctx: *mut zs_context,
    a: *const zs_poly,
    b: *const zs_poly,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| (arg!(a) + arg!(b)).within(ctx.limits()))
}

/// The difference a - b.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_sub(
    ctx: *mut zs_context,
    a: *const zs_poly,
    b: *const zs_poly,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| (arg!(a) - arg!(b)).within(ctx.limits()))
}

/// The product of a and b.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_mul(
    ctx: *mut zs_context,
    a: *const zs_poly,
    b: *const zs_poly,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).multiply(arg!(b), ctx))
}

/// The polynomial times a number.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_scale(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    factor: *const zs_rational,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(poly).scale(arg!(factor))))
}

/// The polynomial to the power of `exponent`.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_pow(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    exponent: u32,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| arg!(poly).pow(exponent, ctx))
}

/// The partial derivative in one variable.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_derivative(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    variable: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |_| arg!(poly).derivative(variable))
}

/// The exact value at a point.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_evaluate(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    point: *const *const zs_rational,
    count: usize,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |ctx| arg!(poly).evaluate_with(&array!(handles point, count), ctx))
}

/// Puts a number for a variable. The result has one variable fewer: the later ones move down.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_fix(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    variable: usize,
    value: *const zs_rational,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| arg!(poly).fix_with(variable, arg!(value), ctx))
}

/// Puts `values[i]` for variable i, all at once.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_substitute(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    values: *const *const zs_poly,
    count: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| arg!(poly).substitute(&array!(handles values, count), ctx))
}

/// Puts `numerators[i] / denominator` for variable i, and multiplies by the denominator to the power of the degree.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_compose(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    numerators: *const *const zs_poly,
    count: usize,
    denominator: *const zs_poly,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| arg!(poly).compose(&array!(handles numerators, count), arg!(denominator), ctx))
}

/// The greatest common divisor, with coprime integer coefficients of which the first is positive.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_gcd(
    ctx: *mut zs_context,
    a: *const zs_poly,
    b: *const zs_poly,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| arg!(a).gcd(arg!(b), ctx))
}

/// The product of the distinct irreducible factors.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_square_free(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| arg!(poly).square_free(ctx))
}

/// The quotient, or NULL if the divisor leaves a remainder.
///
/// Statuses: ZS_INVALID, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_divide_exact(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    divisor: *const zs_poly,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| arg!(poly).divide_exact(arg!(divisor), ctx))
}

/// Whether the two have the same terms and number of variables.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_equals(
    ctx: *mut zs_context,
    a: *const zs_poly,
    b: *const zs_poly,
    out: *mut bool,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(a) == arg!(b)))
}

/// Whether one is the other times a non-zero number.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_equals_up_to_scale(
    ctx: *mut zs_context,
    a: *const zs_poly,
    b: *const zs_poly,
    out: *mut bool,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(a).equals_up_to_scale(arg!(b))))
}

/// Bounds on the values in a bounded domain.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_range(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    domain: *const zs_domain,
    lo: *mut *mut zs_rational,
    hi: *mut *mut zs_rational,
) -> zs_status {
    call(ctx, |ctx| {
        let (lo, hi, range) = (output!(lo), output!(hi), arg!(poly).range(arg!(domain), ctx)?);
        lo.put(range.0).and(hi.put(range.1))
    })
}
