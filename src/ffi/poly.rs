//! Making polynomials, and reading their terms.
//!
//! A polynomial has exact rational coefficients and a fixed number of variables, which are numbered from 0.

use std::ffi::c_char;

use rug::Rational;

use super::boundary::{self, all_exact, call, free, give, peek, text, texts, variables, zs_context};
use super::handles::{zs_domain, zs_poly, zs_rational};
use super::rational::from_limbs;
use super::status::zs_status;
use crate::formats::text::parse_within;
use crate::{Context, Error, Polynomial, Result};

unsafe fn from_terms(
    ctx: &Context,
    vars: usize,
    powers: *const u32,
    coefficients: Vec<Rational>,
) -> Result<Polynomial> {
    let powers = array!(powers, variables(vars, ctx)?.saturating_mul(coefficients.len()));
    let terms = coefficients.into_iter().enumerate().map(|(index, c)| (&powers[index * vars..][..vars], c));
    Polynomial::from_terms(vars, terms)?.within(ctx.limits())
}

/// Reads text such as "x^2 + 2x*y - 1/3" or "y = 0.1 x", in the named variables. Decimals are exact.
///
/// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_parse(
    ctx: *mut zs_context,
    polynomial: *const c_char,
    names: *const *const c_char,
    variables: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| {
        Polynomial::parse_with(text(polynomial, "polynomial")?, &texts(names, variables, "names")?, ctx)
    })
}

/// The sum of `count` terms. Each has a coefficient, and `variables` consecutive entries of `powers`. A monomial may
/// repeat.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_from_terms(
    ctx: *mut zs_context,
    variables: usize,
    powers: *const u32,
    coefficients: *const *const zs_rational,
    count: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| from_terms(ctx, variables, powers, array!(handles coefficients, count)))
}

/// `zs_poly_from_terms` with integers.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_from_terms_i64(
    ctx: *mut zs_context,
    variables: usize,
    powers: *const u32,
    coefficients: *const i64,
    count: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| {
        from_terms(ctx, variables, powers, array!(coefficients, count).iter().map(|&c| c.into()).collect())
    })
}

/// `zs_poly_from_terms` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_from_terms_f64(
    ctx: *mut zs_context,
    variables: usize,
    powers: *const u32,
    coefficients: *const f64,
    count: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| from_terms(ctx, variables, powers, all_exact(array!(coefficients, count))?))
}

/// `zs_poly_from_terms` with numbers as `zs_rational_parse` reads them.
///
/// Statuses: ZS_INVALID, ZS_SYNTAX, ZS_DIVISION_BY_ZERO, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_from_terms_text(
    ctx: *mut zs_context,
    variables: usize,
    powers: *const u32,
    coefficients: *const *const c_char,
    count: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| {
        let budget = ctx.budget();
        let parse = |number| parse_within(number, &[], &budget)?.coefficient(&[]);
        let numbers = texts(coefficients, count, "coefficients")?.into_iter().map(parse);
        from_terms(ctx, variables, powers, numbers.collect::<Result<_>>()?)
    })
}

/// `zs_poly_from_terms` with long integers. `limbs` holds those of one coefficient after another, and `sizes` are as
/// for `zs_rational_from_limbs`.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_from_terms_limbs(
    ctx: *mut zs_context,
    variables: usize,
    powers: *const u32,
    limbs: *const u64,
    sizes: *const isize,
    count: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| {
        let sizes = array!(sizes, count);
        let mut rest = array!(limbs, sizes.iter().fold(0, |sum, size| size.unsigned_abs().saturating_add(sum)));
        let next = |&size: &isize| from_limbs(rest.split_off(..size.unsigned_abs()).unwrap_or_default(), size).into();
        from_terms(ctx, variables, powers, sizes.iter().map(next).collect())
    })
}

/// The polynomial with a dense array of `count` coefficients, given its degree in each variable. The lowest powers come
/// first and the last variable's power changes fastest, as in an array whose entry `c[i][j]` belongs to x^i y^j.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_from_dense(
    ctx: *mut zs_context,
    variables: usize,
    degrees: *const usize,
    coefficients: *const *const zs_rational,
    count: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| {
        let degrees = array!(degrees, boundary::variables(variables, ctx)?);
        Polynomial::from_dense(degrees, array!(handles coefficients, count))?.within(ctx.limits())
    })
}

/// `zs_poly_from_dense` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_from_dense_f64(
    ctx: *mut zs_context,
    variables: usize,
    degrees: *const usize,
    coefficients: *const f64,
    count: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| {
        let degrees = array!(degrees, boundary::variables(variables, ctx)?);
        Polynomial::from_dense(degrees, all_exact(array!(coefficients, count))?)?.within(ctx.limits())
    })
}

/// The polynomial with `count` tensor-product Bernstein coefficients on a box. There is a degree for each variable,
/// and the last variable's index changes fastest.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_from_bernstein(
    ctx: *mut zs_context,
    degrees: *const usize,
    coefficients: *const *const zs_rational,
    count: usize,
    domain: *const zs_domain,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| {
        Polynomial::from_bernstein(
            array!(degrees, arg!(domain).dimension()),
            &array!(handles coefficients, count),
            arg!(domain),
            ctx,
        )
    })
}

/// `zs_poly_from_bernstein` with doubles, each taken exactly.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_from_bernstein_f64(
    ctx: *mut zs_context,
    degrees: *const usize,
    coefficients: *const f64,
    count: usize,
    domain: *const zs_domain,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| {
        Polynomial::from_bernstein(
            array!(degrees, arg!(domain).dimension()),
            &all_exact(array!(coefficients, count))?,
            arg!(domain),
            ctx,
        )
    })
}

/// A constant polynomial in so many variables.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_constant(
    ctx: *mut zs_context,
    variables: usize,
    value: *const zs_rational,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| Ok(Polynomial::constant(boundary::variables(variables, ctx)?, arg!(value))))
}

/// The variable with the given index.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_variable(
    ctx: *mut zs_context,
    variables: usize,
    index: usize,
    out: *mut *mut zs_poly,
) -> zs_status {
    give(ctx, out, |ctx| Polynomial::variable(boundary::variables(variables, ctx)?, index))
}

/// Frees a polynomial.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_free(poly: *mut zs_poly) {
    free(poly);
}

/// The number of variables, whether or not each occurs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_variables(poly: *const zs_poly) -> usize {
    peek(poly, Polynomial::variables)
}

/// The total degree; 0 for every constant.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_degree(poly: *const zs_poly) -> usize {
    peek(poly, Polynomial::degree)
}

/// The highest power of a variable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_degree_in(poly: *const zs_poly, variable: usize) -> usize {
    peek(poly, |poly| poly.degree_in(variable))
}

/// The number of non-zero terms.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_term_count(poly: *const zs_poly) -> usize {
    peek(poly, |poly| poly.terms().len())
}

/// One term: a power for each variable, and the coefficient. Terms are in falling lexicographic order.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_term(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    index: usize,
    powers: *mut u32,
    capacity: usize,
    coefficient: *mut *mut zs_rational,
) -> zs_status {
    call(ctx, |_| {
        let poly = arg!(poly);
        let (powers, coefficient) = (output!(powers, poly.variables(), capacity), output!(coefficient));
        let missing = || Error::invalid(format_args!("there is no term {index} among {}", poly.terms().len()));
        let (own, c) = poly.term(index).ok_or_else(missing)?;
        powers.fill(own.iter().copied()).and(coefficient.put(c))
    })
}

/// The coefficient of the monomial with the given powers.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_coefficient(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    powers: *const u32,
    count: usize,
    out: *mut *mut zs_rational,
) -> zs_status {
    give(ctx, out, |_| arg!(poly).coefficient(array!(powers, count)))
}

/// The Bernstein coefficients, laid out as for `zs_poly_from_bernstein`: as many as the product of the degrees plus 1.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_to_bernstein(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    degrees: *const usize,
    domain: *const zs_domain,
    out: *mut *mut zs_rational,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| {
        let coefficients = arg!(poly).to_bernstein(array!(degrees, arg!(domain).dimension()), arg!(domain), ctx)?;
        output!(out, coefficients.len(), capacity).fill(coefficients)
    })
}

/// Text that `zs_poly_parse` reads back.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_poly_to_text(
    ctx: *mut zs_context,
    poly: *const zs_poly,
    names: *const *const c_char,
    variables: usize,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |_| arg!(poly).to_text(&texts(names, variables, "names")?))
}
