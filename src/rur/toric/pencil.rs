//! Sparse elimination on rows `a + s b`, and their kernel as power series in s.
//!
//! Where a combination of rows vanishes at s = 0 it is divided by s, which leaves a row of the same shape. So the
//! limit of the row space costs one elimination, not one determinant for each sample of s.

use super::dense::Matrix;
use crate::Result;
use crate::arith::{Field, Residue};
use crate::context::Budget;

/// The non-zero entries of a row. With N columns, column N + c holds the coefficient of s in column c.
pub(super) type SparseRow = Vec<(u32, Residue)>;

/// Rows that are independent, and in echelon form, at s = 0.
pub(super) struct Echelon {
    /// For a leading column, the rest of its row, scaled so that a kernel vector's entry there is their product.
    tails: Vec<Option<SparseRow>>,
    /// The numbers of the rows that were used.
    pub(super) used: Vec<usize>,
    /// The number of divisions by s: the order to which all maximal minors vanish.
    pub(super) valuation: usize,
}

impl Echelon {
    /// Takes rows until `rank` are independent, with at most `max_valuation` divisions by s. A row that would need
    /// more is passed over.
    pub(super) fn new(
        field: &Field,
        (columns, rank): (usize, usize),
        candidates: &[usize],
        row: impl Fn(usize) -> SparseRow,
        max_valuation: usize,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let mut echelon = Self { tails: vec![None; columns], used: Vec::new(), valuation: 0 };
        // A row whose leading column is still free needs no work and stays sparse.
        let mut pending = Vec::new();
        for &number in candidates {
            budget.check()?;
            let mut entries = row(number);
            let lead = (0..entries.len()).min_by_key(|&i| entries[i].0);
            match lead.filter(|&i| echelon.tails.get(entries[i].0 as usize).is_some_and(Option::is_none)) {
                Some(lead) => {
                    let lead = entries.swap_remove(lead);
                    echelon.insert(field, number, lead, entries);
                }
                None => pending.push(number),
            }
        }
        let mut dense = vec![Residue::ZERO; 2 * columns];
        for (done, &number) in pending.iter().enumerate() {
            if echelon.used.len() == rank || echelon.used.len() + pending.len() - done < rank {
                break;
            }
            dense.fill(Residue::ZERO);
            row(number).into_iter().for_each(|(column, value)| dense[column as usize] = value);
            loop {
                budget.progress("eliminating in the resultant matrix", echelon.used.len(), rank)?;
                if let Some(lead) = echelon.reduce(field, &mut dense) {
                    let rest = (0..).zip(&dense).skip(lead + 1).filter(|(_, value)| !value.is_zero());
                    let rest = rest.map(|(column, &value)| (column, value)).collect();
                    echelon.insert(field, number, (lead as u32, dense[lead]), rest);
                    break;
                } else if echelon.valuation == max_valuation {
                    break;
                }
                dense.rotate_left(columns);
                echelon.valuation += 1;
            }
        }
        Ok((echelon.used.len() == rank).then_some(echelon))
    }

    fn insert(&mut self, field: &Field, number: usize, (column, value): (u32, Residue), mut rest: SparseRow) {
        let factor = field.neg(field.inv(value));
        rest.iter_mut().for_each(|(_, x)| *x = field.mul(*x, factor));
        self.tails[column as usize] = Some(rest);
        self.used.push(number);
    }

    /// Clears the leading columns of all rows, and returns the first column that is left non-zero at s = 0.
    fn reduce(&self, field: &Field, dense: &mut [Residue]) -> Option<usize> {
        let mut lead = None;
        for (column, tail) in self.tails.iter().enumerate() {
            let factor = dense[column];
            match tail {
                _ if factor.is_zero() => {}
                None => lead = lead.or(Some(column)),
                Some(tail) => {
                    dense[column] = Residue::ZERO;
                    for &(other, value) in tail {
                        dense[other as usize] = field.add(dense[other as usize], field.mul(factor, value));
                    }
                }
            }
        }
        lead
    }

    /// The first `terms` coefficients of a basis of the kernel that stays a basis at s = 0. Each is a matrix with a
    /// row for each monomial and a column for each basis vector.
    pub(super) fn kernel(&self, field: &Field, terms: usize, budget: &Budget) -> Result<Vec<Matrix>> {
        let columns = self.tails.len();
        let free: Vec<usize> = (0..columns).filter(|&column| self.tails[column].is_none()).collect();
        let mut series = vec![Matrix::zero(columns, free.len()); terms];
        // The coefficient being found, followed by the one before it.
        let mut window = vec![Residue::ZERO; 2 * columns];
        for (vector, &start) in free.iter().enumerate() {
            window.fill(Residue::ZERO);
            window[start] = field.one();
            for coefficient in &mut series {
                budget.check()?;
                for (column, tail) in self.tails.iter().enumerate().rev() {
                    if let Some(tail) = tail {
                        window[column] = field.dot(tail.iter().map(|(other, x)| (x, &window[*other as usize])));
                    }
                    coefficient[(column, vector)] = window[column];
                }
                window.copy_within(..columns, columns);
                window[start] = Residue::ZERO;
            }
        }
        Ok(series)
    }
}
