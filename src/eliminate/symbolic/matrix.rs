//! Determinants of matrices of polynomials.

use rug::Integer;

use super::expansion::{Formula, one_norm};
use super::{Elimination, EliminationOptions, linear};
use crate::arith::float::bits;
use crate::arith::{Field, Residue};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::poly::interpolation::Degrees;
use crate::{Context, Error, Polynomial, Result};

/// The determinant of a square matrix of polynomials, given by rows.
///
/// ```
/// use zeroset::{Context, EliminationOptions, Polynomial, determinant};
///
/// let (x, y) = (Polynomial::variable(2, 0)?, Polynomial::variable(2, 1)?);
/// let rows = [[x.clone(), y.clone()], [y.clone(), x.clone()]];
/// let found = determinant(&rows, &EliminationOptions::new(), &Context::new())?;
/// assert_eq!(found.polynomial(), &(&x * &x - &y * &y));
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn determinant(
    rows: &[impl AsRef<[Polynomial]>],
    options: &EliminationOptions,
    ctx: &Context,
) -> Result<Elimination> {
    options.validate()?;
    let (size, budget) = (rows.len(), ctx.budget());
    let vars = rows.iter().flat_map(AsRef::as_ref).map(Polynomial::variables).max().unwrap_or(0);
    let (mut entries, mut denominator) = (Vec::new(), Integer::from(1));
    for (index, row) in rows.iter().map(AsRef::as_ref).enumerate() {
        budget.check()?;
        if row.len() != size {
            let length = row.len();
            return Err(Error::invalid(format_args!(
                "the matrix has {size} rows, but row {index} has {length} entries"
            )));
        }
        row.iter().try_for_each(|entry| entry.check_limits(ctx.limits()))?;
        let (numerators, common) = Polynomial::over_common_denominator(row);
        entries.extend(numerators.into_iter().map(|p| if p.vars() == vars { p } else { p.renamed(vars, |i| i) }));
        denominator *= common;
    }
    PolyMatrix { vars, size, entries }.determinant(options, &budget)?.over(denominator, &budget)
}

impl Elimination {
    /// Divides by the denominators that were cleared from the input.
    pub(super) fn over(self, denominator: Integer, budget: &Budget) -> Result<Self> {
        let polynomial = Polynomial::from_parts(self.polynomial.numerator().clone(), denominator);
        Ok(Self { polynomial: polynomial.within(budget.limits())?, ..self })
    }
}

/// A square matrix of integer polynomials, stored by rows.
pub(crate) struct PolyMatrix {
    pub(crate) vars: usize,
    pub(crate) size: usize,
    pub(crate) entries: Vec<MPoly>,
}

impl PolyMatrix {
    pub(crate) fn zero(vars: usize, size: usize, budget: &Budget) -> Result<Self> {
        budget.reserve((size as f64).powi(2) * size_of::<MPoly>() as f64, "a resultant matrix")?;
        Ok(Self { vars, size, entries: vec![MPoly::zero(vars); size * size] })
    }

    pub(crate) fn determinant(&self, options: &EliminationOptions, budget: &Budget) -> Result<Elimination> {
        let (mut degrees, by_rows) = self.bounds(self.size, 1, budget)?;
        let (other_degrees, by_columns) = self.bounds(1, self.size, budget)?;
        degrees.tighten(&other_degrees);
        let combine =
            |field: &Field, values: &mut [Residue]| linear::determinant(field, values, self.size, budget).map(Some);
        let is_pencil = self.entries.iter().all(|entry| entry.degree() <= 1);
        let height = by_rows.min(by_columns);
        Formula { inputs: &self.entries, combine: &combine, degrees, height, is_pencil }.expand(options, budget)
    }

    /// The sums of the degrees, and Hadamard's bound in bits, over the rows or the columns.
    fn bounds(&self, between: usize, within: usize, budget: &Budget) -> Result<(Degrees, u64)> {
        let (mut degrees, mut square) = (Degrees::simplex(self.vars, 0), Integer::from(1));
        for i in 0..self.size {
            budget.check()?;
            let line = (0..self.size).map(|j| &self.entries[i * between + j * within]);
            degrees.add(&Degrees::covering(self.vars, line.clone()), 1);
            square *= line.map(|entry| one_norm([entry]).square()).sum::<Integer>();
        }
        Ok((degrees, (bits(&square) as u64).div_ceil(2)))
    }
}
