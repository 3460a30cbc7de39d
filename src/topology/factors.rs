//! Splits the polynomial of a curve that shares a factor with one of its derivatives.

use rug::Integer;

use crate::context::Budget;
use crate::graph::plane::{PlaneCurve, X, Y};
use crate::poly::{Exponents, MPoly, UPoly};
use crate::{Error, Result};

/// Polynomials that are each simpler than the curve's, and together vanish where it does.
pub(super) fn simpler_factors(curve: &PlaneCurve, budget: &Budget) -> Result<Vec<MPoly>> {
    if let Some(factors) = split_off_lines(curve, budget)? {
        return Ok(factors);
    }
    let reduced = curve.exact().square_free(budget)?;
    if reduced.degree() == curve.degree() {
        return Err(Error::internal("a square-free curve has infinitely many critical points"));
    }
    Ok(vec![reduced])
}

/// A factor in one variable alone, if there is one, and the rest.
pub(super) fn split_off_lines(curve: &PlaneCurve, budget: &Budget) -> Result<Option<Vec<MPoly>>> {
    for axis in [X, Y] {
        let (rows, other) = (rows_along(curve, axis), 1 - axis);
        let shortest = rows.iter().filter(|row| !row.is_zero()).min_by_key(|row| row.degree());
        let mut common = shortest.expect("the polynomial is not zero").clone().primitive();
        for row in rows.iter().filter(|row| !row.is_zero()) {
            budget.check()?;
            if common.degree() > 0 && row.div_exact(&common).is_none() {
                common = common.gcd(row, budget)?;
            }
        }
        if common.degree() > 0 {
            let terms = rows.iter().enumerate().flat_map(|(across, row)| {
                let quotient = row.div_exact(&common).expect("a gcd divides").into_coefficients();
                quotient.into_iter().enumerate().map(move |(along, coefficient)| {
                    let mut powers = Exponents::from_elem(along as u32, 2);
                    powers[other] = across as u32;
                    (powers, coefficient)
                })
            });
            return Ok(Some(vec![MPoly::from_terms(2, terms), MPoly::from_univariate(2, axis, &common)]));
        }
    }
    Ok(None)
}

/// For each power of the other variable, its coefficient as a polynomial in the given one.
fn rows_along(curve: &PlaneCurve, axis: usize) -> Vec<UPoly> {
    let mut rows: Vec<Vec<Integer>> = vec![Vec::new(); curve.degrees()[1 - axis] + 1];
    for (powers, coefficient) in curve.exact().terms() {
        let (row, place) = (&mut rows[powers[1 - axis] as usize], powers[axis] as usize);
        if row.len() <= place {
            row.resize(place + 1, Integer::new());
        }
        row[place].clone_from(coefficient);
    }
    rows.into_iter().map(UPoly::new).collect()
}
