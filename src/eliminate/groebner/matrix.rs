//! One matrix of F4: multiples of polynomials as rows, and their reduction, which is recorded in the trace.

use super::Groebner;
use super::monomials::Monomial;
use super::trace::{PolyId, Row, Step, elimination_work, make_monic};
use crate::arith::Octet;
use crate::context::Budget;
use crate::{Error, Result};

const ABSENT: u32 = u32::MAX;

/// A polynomial times a monomial.
pub(crate) type Multiple = (PolyId, Monomial);

pub(super) struct Matrix {
    /// The monomial of each column, falling.
    monomials: Vec<Monomial>,
    /// For each column, a monic row that starts there.
    pivots: Vec<Option<Row>>,
    pub(super) rows: Vec<Row>,
}

impl Groebner {
    /// The matrix of `rows`, with a pivot for every monomial that the basis can reduce. The multiples in `given` have
    /// distinct leading monomials, and are the pivots for those.
    pub(super) fn matrix(&mut self, given: &[Multiple], rows: &[Multiple], budget: &Budget) -> Result<Matrix> {
        let start = self.trace.columns.len();
        let mut found: Vec<(Monomial, Option<Row>)> = Vec::new();
        for &multiple in given {
            let row = self.lay_out(multiple, &mut found, budget)?;
            found[self.trace.columns[row.columns as usize] as usize].1 = Some(row);
        }
        let rows = rows.iter().map(|&multiple| self.lay_out(multiple, &mut found, budget)).collect::<Result<_>>()?;
        let mut next = 0;
        while let Some(&(monomial, pivot)) = found.get(next) {
            let divisors = self.pairs.basis.iter().filter(|element| self.table.divides(element.lead, monomial));
            if pivot.is_none()
                && let Some(&divisor) = divisors.min_by_key(|element| self.polys[element.poly as usize].len())
            {
                let factor = self.table.quotient(monomial, divisor.lead);
                found[next].1 = Some(self.lay_out((divisor.poly, factor), &mut found, budget)?);
            }
            next += 1;
        }
        found.sort_unstable_by(|a, b| self.table.compare(b.0, a.0));
        let mut columns = vec![0; found.len()];
        for (column, &(monomial, _)) in found.iter().enumerate() {
            columns[std::mem::replace(&mut self.places[monomial as usize], ABSENT) as usize] = column as u32;
        }
        self.trace.columns[start..].iter_mut().for_each(|place| *place = columns[*place as usize]);
        let (monomials, pivots) = found.into_iter().unzip();
        Ok(Matrix { monomials, pivots, rows })
    }

    /// Lists the places of a multiple's monomials in `found`, adding those that are new.
    fn lay_out(
        &mut self,
        (poly, factor): Multiple,
        found: &mut Vec<(Monomial, Option<Row>)>,
        budget: &Budget,
    ) -> Result<Row> {
        let length = self.supports[poly as usize].len();
        budget.spend((100 + length * (20 + self.vars / 2) + 4 * self.pairs.basis.len()) as u64)?;
        let bytes = self.trace.bytes() + self.table.bytes() + self.terms * (size_of::<Octet>() + 4) + 80 * found.len();
        budget.reserve(bytes as f64, format_args!("a Groebner basis with a matrix of {} columns", found.len()))?;
        let columns = u32::try_from(self.trace.columns.len())
            .map_err(|_| Error::too_large("the matrices of a Groebner basis have more than 2^32 entries"))?;
        for &term in &self.supports[poly as usize] {
            let monomial = self.table.product(term, factor);
            if monomial as usize >= self.places.len() {
                self.places.resize(2 * self.table.len(), ABSENT);
            }
            let place = &mut self.places[monomial as usize];
            if *place == ABSENT {
                *place = found.len() as u32;
                found.push((monomial, None));
            }
            self.trace.columns.push(*place);
        }
        Ok(Row { poly, columns })
    }

    /// Reduces the accumulator from column `first` on, noting the pivots used and the columns left in the trace.
    fn sweep(&mut self, matrix: &Matrix, first: usize, keep_first: bool) -> Vec<Octet> {
        let (mut values, mut entries) = (Vec::new(), 0);
        for column in first..matrix.monomials.len() {
            if self.row.sums[column].is_empty() {
                continue;
            }
            match matrix.pivots[column].filter(|_| !keep_first || column > first) {
                Some(pivot) => {
                    if self.row.cancel(&self.field, self.trace.entries(pivot, &self.polys)) {
                        self.trace.reducers.push(pivot);
                        entries += self.polys[pivot.poly as usize].len();
                    }
                }
                None => {
                    let value = self.field.take(&mut self.row.sums[column]);
                    if !value.is_zero() {
                        values.push(value);
                        self.trace.columns.push(column as u32);
                    }
                }
            }
        }
        self.work += elimination_work(matrix.monomials.len(), entries);
        values
    }

    /// Polls the budget, and tells it of the sweeps since the last time.
    pub(super) fn report(&mut self, budget: &Budget) -> Result<()> {
        budget.spend(200 + std::mem::take(&mut self.work))
    }

    /// The remainder of a row as a row, which may be zero. With `keep_first` its first term is left alone.
    pub(super) fn reduce(&mut self, matrix: &Matrix, source: Row, keep_first: bool, monic: bool) -> Option<Row> {
        let (reducers, columns, width) = (self.trace.reducers.len(), self.trace.columns.len(), matrix.monomials.len());
        self.row.reset(width);
        self.row.add(&self.field, self.field.one(), self.trace.entries(source, &self.polys));
        let mut values = self.sweep(matrix, self.trace.columns[source.columns as usize] as usize, keep_first);
        if values.is_empty() {
            self.trace.reducers.truncate(reducers);
            return None;
        }
        self.unlucky |= monic && make_monic(&self.field, &mut values).is_none();
        let (reducers, support) = (reducers..self.trace.reducers.len(), columns..self.trace.columns.len());
        let monomials = self.trace.columns[columns..].iter().map(|&column| matrix.monomials[column as usize]).collect();
        let poly = self.push(Step::Reduce { source, reducers, support, width, monic }, monomials, values);
        Some(Row { poly, columns: columns as u32 })
    }

    /// Whether a random combination of the rows reduces to zero. If one of them does not, the chance of that is 2^-216.
    fn all_vanish(&mut self, matrix: &Matrix, rows: &[Row]) -> bool {
        let (reducers, columns) = (self.trace.reducers.len(), self.trace.columns.len());
        self.row.reset(matrix.monomials.len());
        for &row in rows {
            self.row.add(&self.field, self.field.random(&mut self.rng), self.trace.entries(row, &self.polys));
        }
        let vanish = self.sweep(matrix, 0, false).is_empty();
        self.trace.reducers.truncate(reducers);
        self.trace.columns.truncate(columns);
        vanish
    }

    /// Whether a pivot could reduce a term of the row after its first.
    pub(super) fn has_reducible_tail(&self, matrix: &Matrix, row: Row) -> bool {
        self.trace.entries(row, &self.polys).0[1..].iter().any(|&column| matrix.pivots[column as usize].is_some())
    }

    /// Reduces the tails of monic rows with distinct first columns, which become pivots. They end in falling order.
    pub(super) fn interreduce(&mut self, matrix: &mut Matrix, rows: &mut [Row], budget: &Budget) -> Result<()> {
        rows.sort_by_key(|row| self.trace.columns[row.columns as usize]);
        for row in rows.iter_mut().rev() {
            self.report(budget)?;
            if self.has_reducible_tail(matrix, *row) {
                *row = self.reduce(matrix, *row, true, false).expect("the first term stays");
            }
            matrix.pivots[self.trace.columns[row.columns as usize] as usize] = Some(*row);
        }
        Ok(())
    }

    /// Brings the rows to reduced echelon form, and gives the new pivots in falling order.
    pub(super) fn echelon(&mut self, mut matrix: Matrix, budget: &Budget) -> Result<Vec<Row>> {
        let mut rows = std::mem::take(&mut matrix.rows);
        rows.sort_by_key(|row| {
            (std::cmp::Reverse(self.trace.columns[row.columns as usize]), self.polys[row.poly as usize].len())
        });
        // Most rows vanish, in long runs. After one that does, ever longer blocks are tested at the cost of one row.
        let (mut new, mut rest, mut block) = (Vec::new(), &rows[..], 1);
        while !rest.is_empty() && !self.unlucky {
            self.report(budget)?;
            let (head, tail) = rest.split_at(block.min(rest.len()));
            if let [row] = *head {
                let pivot = self.reduce(&matrix, row, false, true);
                if let Some(pivot) = pivot {
                    matrix.pivots[self.trace.columns[pivot.columns as usize] as usize] = Some(pivot);
                    new.push(pivot);
                }
                (rest, block) = (tail, if pivot.is_some() { 1 } else { 4 });
            } else if self.all_vanish(&matrix, head) {
                (rest, block) = (tail, 4 * block);
            } else {
                block = head.len().div_ceil(4);
            }
        }
        self.interreduce(&mut matrix, &mut new, budget)?;
        Ok(new)
    }
}
