//! The public entry to all resultants.

use rug::Integer;
use rug::ops::Pow;

use super::macaulay::Collected;
use super::{Elimination, EliminationOptions, ResultantMethod, dixon, macaulay, sparse, sylvester};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Context, Error, Polynomial, Result};

/// Eliminates the n variables with the indices `eliminate` from n + 1 polynomials.
///
/// The result is a polynomial in the other variables that is zero wherever the polynomials have a common complex root.
/// It can also be zero because of roots at infinity; [`ResultantMethod`] says which resultant is meant.
///
/// ```
/// use zeroset::{Context, EliminationOptions, Polynomial, ResultantMethod, resultant};
///
/// let [t, x, y] = [0, 1, 2].map(|i| Polynomial::variable(3, i).unwrap());
/// let cusp = [&x - &t * &t, &y - &t * &t * &t];
/// let found = resultant(&cusp, &[0], ResultantMethod::Auto, &EliminationOptions::new(), &Context::new())?;
/// assert!(found.polynomial().equals_up_to_scale(&(&x * &x * &x - &y * &y)));
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn resultant(
    polys: &[Polynomial],
    eliminate: &[usize],
    method: ResultantMethod,
    options: &EliminationOptions,
    ctx: &Context,
) -> Result<Elimination> {
    options.validate()?;
    polys.iter().try_for_each(|p| p.check_limits(ctx.limits()))?;
    let vars = polys.iter().map(Polynomial::variables).max().unwrap_or(0);
    check_shape(polys.len(), vars, eliminate, method)?;
    let budget = &ctx.budget();
    let integral: Vec<_> = polys.iter().map(|p| p.numerator().renamed(vars, |i| i)).collect();
    let method = if method == ResultantMethod::Auto { choose(&integral, eliminate) } else { method };
    let (found, weights) = if polys.iter().any(Polynomial::is_zero) {
        (Elimination::known(Polynomial::constant(vars, 0)), Vec::new())
    } else {
        compute(&integral, eliminate, method, options, budget)?
    };
    let mut denominator = Integer::from(1);
    for (poly, weight) in polys.iter().zip(weights).filter(|(poly, _)| *poly.denominator() != 1) {
        budget
            .reserve(f64::from(poly.denominator().significant_bits()) * weight as f64, "the resultant's denominator")?;
        let weight = u32::try_from(weight).map_err(|_| Error::too_large("the resultant's degree is 2^32 or more"))?;
        denominator *= Integer::from(poly.denominator().pow(weight));
    }
    Elimination { method: Some(method), ..found }.over(denominator, budget)
}

fn check_shape(count: usize, vars: usize, eliminate: &[usize], method: ResultantMethod) -> Result<()> {
    let n = eliminate.len();
    if n == 0 {
        return Err(Error::invalid("a resultant needs a variable to eliminate"));
    }
    if count != n + 1 {
        return Err(Error::invalid(format_args!("eliminating {n} variables takes {} polynomials, not {count}", n + 1)));
    }
    for (i, &var) in eliminate.iter().enumerate() {
        if var >= vars {
            return Err(Error::invalid(format_args!("there is no variable {var} among {vars}; they count from 0")));
        } else if eliminate[..i].contains(&var) {
            return Err(Error::invalid(format_args!("variable {var} is to be eliminated twice")));
        }
    }
    if n > 1 && matches!(method, ResultantMethod::Sylvester | ResultantMethod::Bezout) {
        return Err(Error::invalid(format_args!("the {} resultant eliminates one variable, not {n}", method.name())));
    }
    Ok(())
}

fn choose(polys: &[MPoly], eliminate: &[usize]) -> ResultantMethod {
    let degrees = dixon::multidegree(polys, eliminate);
    let is_corner = |e: &[u32]| eliminate.iter().zip(&degrees).all(|(&var, &d)| d > 0 && e[var] as usize == d);
    match eliminate {
        [_] => ResultantMethod::Sylvester,
        _ if polys.iter().all(|p| p.terms().any(|(e, _)| is_corner(e))) => ResultantMethod::Dixon,
        _ => ResultantMethod::Macaulay,
    }
}

/// The resultant of non-zero integer polynomials, and its degree in each of them where its scale is defined.
fn compute(
    polys: &[MPoly],
    eliminate: &[usize],
    method: ResultantMethod,
    options: &EliminationOptions,
    budget: &Budget,
) -> Result<(Elimination, Vec<usize>)> {
    let (f, g, var) = (&polys[0], &polys[1], eliminate[0]);
    let crossed = vec![g.degree_in(var), f.degree_in(var)];
    let collected = || polys.iter().map(|p| Collected::new(p, eliminate)).collect::<Vec<_>>();
    let dixon_matrix = || match dixon::multidegree(polys, eliminate).iter().position(|&degree| degree == 0) {
        Some(i) => Err(Error::invalid(format_args!("variable {} occurs in none of the polynomials", eliminate[i]))),
        None => dixon::matrix(polys, eliminate, budget),
    };
    match method {
        ResultantMethod::Auto | ResultantMethod::Sylvester => {
            Ok((sylvester::sylvester(f, g, var, options, budget)?, crossed))
        }
        ResultantMethod::Bezout => {
            let matrix = sylvester::bezout_matrix(&f.coefficients_in(var), &g.coefficients_in(var), budget)?;
            Ok((matrix.determinant(options, budget)?, crossed))
        }
        ResultantMethod::Dixon => {
            let matrix = dixon_matrix()?;
            Ok((matrix.determinant(options, budget)?, vec![matrix.size; polys.len()]))
        }
        ResultantMethod::DixonMinor => Ok((dixon::maximal_minor(&dixon_matrix()?, options, budget)?, Vec::new())),
        ResultantMethod::Macaulay => macaulay::resultant(&collected(), options, budget),
        ResultantMethod::Sparse => sparse::resultant(&collected(), options, budget),
    }
}
