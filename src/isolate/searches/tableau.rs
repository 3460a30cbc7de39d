//! Gauss-Jordan elimination in doubles.
//!
//! nalgebra's factorizations allocate, cannot be interrupted and do not say which columns they chose. The searches need
//! all three: for tiny systems in every box, and for Macaulay matrices. No proof relies on the accuracy of a result.

use crate::Result;
use crate::arith::simd::vectorized;
use crate::context::Budget;

/// A matrix by rows, whose memory is reused.
#[derive(Default)]
pub(super) struct Tableau {
    width: usize,
    entries: Vec<f64>,
    /// After [`reduce`](Self::reduce), the column in which each of the first rows has its 1.
    pub(super) pivots: Vec<usize>,
    /// The absolute value of the smallest pivot.
    pub(super) weakest: f64,
    /// The largest absolute value of each row in the columns that may hold a pivot.
    sizes: Vec<f64>,
    pivot_row: Vec<f64>,
}

impl Tableau {
    /// Makes this a zero matrix.
    pub(super) fn reset(&mut self, rows: usize, width: usize) {
        self.width = width;
        self.entries.clear();
        self.entries.resize(rows * width, 0.0);
    }

    pub(super) fn row(&self, i: usize) -> &[f64] {
        &self.entries[i * self.width..][..self.width]
    }

    pub(super) fn row_mut(&mut self, i: usize) -> &mut [f64] {
        &mut self.entries[i * self.width..][..self.width]
    }

    /// Takes `rank` steps with complete pivoting among the first `columns`. False if it runs out of pivots.
    pub(super) fn reduce(&mut self, rank: usize, columns: usize, budget: &Budget) -> Result<bool> {
        if self.width < 32 {
            return self.eliminate(rank, columns, || Ok(()));
        }
        vectorized(
            #[inline(always)]
            || self.eliminate(rank, columns, || budget.check()),
        )
    }

    #[inline(always)]
    fn eliminate(&mut self, rank: usize, columns: usize, poll: impl Fn() -> Result<()>) -> Result<bool> {
        let width = self.width;
        self.pivots.clear();
        self.sizes.clear();
        self.weakest = f64::INFINITY;
        for row in self.entries.chunks_exact(width) {
            poll()?;
            self.sizes.push(largest(&row[..columns]));
        }
        for step in 0..rank {
            let best = (step..self.sizes.len()).max_by(|&a, &b| self.sizes[a].total_cmp(&self.sizes[b]));
            let Some(best) = best.filter(|&best| self.sizes[best].is_normal()) else { return Ok(false) };
            let (size, row) = (self.sizes[best], &self.entries[best * width..][..width]);
            let Some(column) = row.iter().position(|x| x.abs() == size) else { return Ok(false) };
            let inverse = 1.0 / row[column];
            self.pivot_row.clear();
            self.pivot_row.extend(row.iter().map(|x| x * inverse));
            self.pivot_row[column] = 1.0;
            self.entries.copy_within(step * width..(step + 1) * width, best * width);
            self.entries[step * width..][..width].copy_from_slice(&self.pivot_row);
            self.sizes.swap(step, best);
            self.pivots.push(column);
            self.weakest = self.weakest.min(size);
            for (i, row) in self.entries.chunks_exact_mut(width).enumerate() {
                if i % 64 == 0 {
                    poll()?;
                }
                let factor = row[column];
                if i != step && factor != 0.0 {
                    row.iter_mut().zip(&self.pivot_row).for_each(|(x, p)| *x -= factor * p);
                    if i > step {
                        self.sizes[i] = largest(&row[..columns]);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Solves the square system in the first `size` columns for the other columns. False if it is singular.
    pub(super) fn solve(&mut self, size: usize, budget: &Budget) -> Result<bool> {
        if !self.reduce(size, size, budget)? {
            return Ok(false);
        }
        for i in 0..size {
            while self.pivots[i] != i {
                let home = self.pivots[i];
                (size..self.width).for_each(|k| self.entries.swap(i * self.width + k, home * self.width + k));
                self.pivots.swap(i, home);
            }
        }
        Ok((0..size).all(|i| self.solution(i).iter().all(|x| x.is_finite())))
    }

    /// After [`solve`](Self::solve), the value of unknown `i` for each right-hand side.
    pub(super) fn solution(&self, i: usize) -> &[f64] {
        &self.row(i)[self.pivots.len()..]
    }
}

/// The largest absolute value. Doubles without a sign are ordered as their bits, and a NaN comes above all.
#[inline(always)]
pub(super) fn largest(values: &[f64]) -> f64 {
    f64::from_bits(values.iter().map(|x| x.abs().to_bits() as i64).fold(0, i64::max) as u64)
}

#[inline(always)]
pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// The Euclidean length, without overflow.
pub(super) fn length(values: impl Iterator<Item = f64> + Clone) -> f64 {
    let square: f64 = values.clone().map(|x| x * x).sum();
    if square.is_normal() { square.sqrt() } else { values.fold(0.0, f64::hypot) }
}
