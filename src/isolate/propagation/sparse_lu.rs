//! Gaussian elimination of a sparse square matrix in doubles. No proof relies on the accuracy of a result.
//!
//! Rows are eliminated one at a time, shortest first, and each chooses its pivot among its own entries. A banded matrix
//! stays banded.

use crate::Result;
use crate::context::Budget;

/// An entry of a row: its column and its value.
pub(super) type Entry = (usize, f64);

/// The inverse of a banded matrix decays away from the diagonal. Dropping what is below this keeps subnormal numbers,
/// which are slow, out of the loops.
const NEGLIGIBLE: f64 = 1e-150;

/// A row of the matrix, as multiples of earlier eliminated rows plus its own eliminated form.
#[derive(Clone, Default)]
struct Step {
    row: usize,
    /// Earlier steps, each with its multiple.
    lower: Vec<Entry>,
    pivot_column: usize,
    inverse_pivot: f64,
    /// The eliminated row without its pivot.
    upper: Vec<Entry>,
}

/// The factors of a matrix. Their memory is reused.
#[derive(Default)]
pub(super) struct SparseLu {
    steps: Vec<Step>,
    by_column: Vec<f64>,
    by_step: Vec<f64>,
    /// Multiplications so far, for those who count work.
    pub(super) operations: u64,
}

impl SparseLu {
    /// Factors the square matrix with the given rows. False if it is singular, as far as doubles can tell.
    pub(super) fn factor(&mut self, rows: &[Vec<Entry>], budget: &Budget) -> Result<bool> {
        let n = rows.len();
        let mut order: Vec<usize> = (0..n).collect();
        order.sort_by_key(|&row| rows[row].len());
        // A pivot in a crowded column fills many rows, so its size is discounted.
        let mut discounts = vec![0.0f64; n];
        rows.iter().flatten().for_each(|&(column, _)| discounts[column] += 1.0);
        discounts.iter_mut().for_each(|count| *count = 1.0 / count.sqrt());
        self.steps.resize_with(n, Step::default);
        self.by_step.resize(n, 0.0);
        self.by_column.clear();
        self.by_column.resize(n, 0.0);
        for (index, row) in order.into_iter().enumerate() {
            budget.check_every(16, index + 1)?;
            let (earlier, later) = self.steps.split_at_mut(index);
            let (step, dense) = (&mut later[0], &mut self.by_column);
            step.row = row;
            step.lower.clear();
            rows[row].iter().for_each(|&(column, value)| dense[column] = value);
            for (place, other) in earlier.iter().enumerate() {
                let value = std::mem::take(&mut dense[other.pivot_column]);
                if value.abs() > NEGLIGIBLE {
                    let multiple = value * other.inverse_pivot;
                    other.upper.iter().for_each(|&(column, entry)| dense[column] -= multiple * entry);
                    step.lower.push((place, multiple));
                    self.operations += other.upper.len() as u64;
                }
            }
            self.operations += 2 * n as u64;
            step.upper.clear();
            step.upper.extend(dense.iter_mut().map(std::mem::take).enumerate().filter(|e| e.1.abs() > NEGLIGIBLE));
            let merit = |&place: &usize| step.upper[place].1.abs() * discounts[step.upper[place].0];
            let Some(best) = (0..step.upper.len()).max_by(|a, b| merit(a).total_cmp(&merit(b))) else {
                return Ok(false);
            };
            let (column, pivot) = step.upper.swap_remove(best);
            (step.pivot_column, step.inverse_pivot) = (column, 1.0 / pivot);
        }
        Ok(true)
    }

    /// Replaces a right-hand side by the solution.
    pub(super) fn solve(&mut self, values: &mut [f64]) {
        let dot = |entries: &[Entry], values: &[f64]| entries.iter().map(|&(k, entry)| entry * values[k]).sum::<f64>();
        for (index, step) in self.steps.iter().enumerate() {
            self.by_step[index] = values[step.row] - dot(&step.lower, &self.by_step);
            self.operations += (2 + step.lower.len() + step.upper.len()) as u64;
        }
        for (step, value) in self.steps.iter().zip(&self.by_step).rev() {
            values[step.pivot_column] = (value - dot(&step.upper, values)) * step.inverse_pivot;
        }
    }

    /// Lists the entries of one row of the inverse, which are the weights of the matrix's rows that give a unit vector.
    pub(super) fn inverse_row(&mut self, column: usize, weights: &mut Vec<Entry>) {
        let subtract = |multiple: f64, entries: &[Entry], values: &mut [f64]| {
            entries.iter().for_each(|&(k, entry)| values[k] -= multiple * entry);
            entries.len() as u64
        };
        self.by_column.fill(0.0);
        self.by_column[column] = 1.0;
        for (step, weight) in self.steps.iter().zip(&mut self.by_step) {
            *weight = self.by_column[step.pivot_column] * step.inverse_pivot;
            if weight.abs() > NEGLIGIBLE {
                self.operations += subtract(*weight, &step.upper, &mut self.by_column);
            }
        }
        weights.clear();
        for (index, step) in self.steps.iter().enumerate().rev() {
            let weight = self.by_step[index];
            if weight.abs() > NEGLIGIBLE {
                self.operations += subtract(weight, &step.lower, &mut self.by_step);
                weights.push((step.row, weight));
            }
        }
        self.operations += 2 * self.steps.len() as u64;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::arith::Rng;

    #[test]
    fn solutions_and_rows_of_the_inverse_agree_with_a_planted_vector() {
        let (mut rng, mut lu, ctx) = (Rng::new(1), SparseLu::default(), Context::new());
        for n in [3, 40, 7, 200] {
            let mut draw = || rng.below(2001) as f64 / 1000.0 - 1.0;
            let rows: Vec<Vec<Entry>> =
                (0..n).map(|i| vec![((i + 1) % n, 3.0 + draw()), (i, draw()), ((i + 2) % n, draw())]).collect();
            let planted: Vec<f64> = (0..n).map(|_| draw()).collect();
            let right: Vec<f64> = rows.iter().map(|row| row.iter().map(|&(j, a)| a * planted[j]).sum()).collect();
            assert!(lu.factor(&rows, &ctx.budget()).unwrap());
            let (mut solution, mut weights) = (right.clone(), Vec::new());
            lu.solve(&mut solution);
            for (j, wanted) in planted.iter().enumerate() {
                lu.inverse_row(j, &mut weights);
                let by_inverse: f64 = weights.iter().map(|&(row, weight)| weight * right[row]).sum();
                assert!((solution[j] - wanted).abs() < 1e-12 && (by_inverse - wanted).abs() < 1e-12);
            }
        }
        assert!(!lu.factor(&[vec![(0, 1.0), (1, 2.0)], vec![(0, 2.0), (1, 4.0)]], &ctx.budget()).unwrap());
    }
}
