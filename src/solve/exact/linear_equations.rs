//! Solves all the linear equations of a system at once, by sparse elimination over the integers.
//!
//! Substituting them one at a time would expand the other equations again and again, in forms that can be far longer
//! than the final one.

use std::collections::BTreeMap;

use rug::Integer;

use crate::Result;
use crate::arith::float::bits;
use crate::context::Budget;
use crate::poly::{Exponents, MPoly};

/// The non-zero coefficient of each variable. The constant term stands at the number of variables.
type Row = BTreeMap<usize, Integer>;

/// The solutions of linear equations: each variable as a form in those that stay free, over a positive number.
pub(super) struct AffineSpace {
    pub(super) free: Vec<usize>,
    pub(super) numerators: Vec<MPoly>,
    pub(super) denominator: Integer,
}

/// The common zeros of polynomials of degree 1, leaving out each that contradicts the ones before it.
pub(super) fn solve(equations: &[&MPoly], vars: usize, budget: &Budget) -> Result<AffineSpace> {
    let row_of = |poly: &&MPoly| -> Row {
        poly.terms().map(|(e, c)| (e.iter().position(|&power| power > 0).unwrap_or(vars), c.clone())).collect()
    };
    let mut rows: Vec<Row> = equations.iter().map(row_of).collect();
    rows.sort_by_key(Row::len);
    let mut crowding = vec![0usize; vars + 1];
    rows.iter().flat_map(Row::keys).for_each(|&var| crowding[var] += 1);
    let mut pivots: Vec<(usize, Row)> = Vec::new();
    for (index, mut row) in rows.into_iter().enumerate() {
        budget.progress("eliminating linear equations", index, equations.len())?;
        pivots.iter().try_for_each(|(var, pivot)| eliminate(&mut row, *var, pivot, budget))?;
        let size: i64 = row.values().map(|c| bits(c) / 8 + 64).sum();
        budget.reserve(size as f64 * (index + 1) as f64 / 2.0, "eliminating linear equations")?;
        if let Some(var) = row.keys().copied().filter(|&var| var < vars).min_by_key(|&var| crowding[var]) {
            pivots.push((var, row));
        }
    }
    for index in (0..pivots.len()).rev() {
        let (row, later) = pivots[index..].split_first_mut().expect("the index is in range");
        later.iter().try_for_each(|(var, pivot)| eliminate(&mut row.1, *var, pivot, budget))?;
    }
    Ok(AffineSpace::of(pivots.into_iter().collect(), vars))
}

/// Removes a variable from a row by a multiple of `pivot`, and leaves the row's coefficients coprime.
fn eliminate(row: &mut Row, var: usize, pivot: &Row, budget: &Budget) -> Result<()> {
    let Some(entry) = row.get(&var) else { return Ok(()) };
    let common = entry.clone().gcd(&pivot[&var]);
    let (multiple, scale) = (entry.clone() / &common, pivot[&var].clone() / &common);
    let words = (bits(entry).max(bits(&pivot[&var])) / 64) as u64;
    budget.spend((row.len() + pivot.len()) as u64 * (100 + 40 * words + 2 * words * words))?;
    row.values_mut().for_each(|c| *c *= &scale);
    pivot.iter().for_each(|(&other, c)| *row.entry(other).or_default() -= c * &multiple);
    row.retain(|_, c| !c.is_zero());
    let content = row.values().fold(Integer::new(), |content, c| content.gcd(c));
    row.values_mut().for_each(|c| c.div_exact_mut(&content));
    Ok(())
}

impl AffineSpace {
    /// From the row of each variable that is not free, in which no other such variable occurs.
    fn of(pivots: BTreeMap<usize, Row>, vars: usize) -> Self {
        let free: Vec<usize> = (0..vars).filter(|var| !pivots.contains_key(var)).collect();
        let denominator = pivots.iter().fold(Integer::from(1), |lcm, (var, row)| lcm.lcm(&row[var]));
        let term =
            |var: usize, c: Integer| (free.iter().map(|&other| u32::from(other == var)).collect::<Exponents>(), c);
        let numerator = |var: usize| match pivots.get(&var) {
            None => MPoly::from_terms(free.len(), [term(var, denominator.clone())]),
            Some(row) => {
                let scale = -(denominator.clone() / &row[&var]);
                let others = row.iter().filter(|(other, _)| **other != var);
                MPoly::from_terms(free.len(), others.map(|(&other, c)| term(other, c.clone() * &scale)))
            }
        };
        let numerators = (0..vars).map(numerator).collect();
        Self { free, numerators, denominator }
    }
}
