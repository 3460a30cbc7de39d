//! Dense matrices over a prime field.

use crate::Result;
use crate::arith::{Field, Residue};
use crate::context::Budget;

/// Adds `factor` times `source` to `target`, as far as both reach.
#[inline]
pub(super) fn add_row(field: &Field, target: &mut [Residue], factor: Residue, source: &[Residue]) {
    if !factor.is_zero() {
        target.iter_mut().zip(source).for_each(|(x, &y)| *x = field.add(*x, field.mul(factor, y)));
    }
}

/// A matrix stored by rows.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Matrix {
    height: usize,
    width: usize,
    entries: Vec<Residue>,
}

impl Matrix {
    pub(super) fn zero(height: usize, width: usize) -> Self {
        Self { height, width, entries: vec![Residue::ZERO; height * width] }
    }

    pub(super) fn identity(field: &Field, size: usize) -> Self {
        Self::from_fn(size, size, |i, j| if i == j { field.one() } else { Residue::ZERO })
    }

    pub(super) fn from_fn(height: usize, width: usize, entry: impl Fn(usize, usize) -> Residue) -> Self {
        let mut entries = Vec::with_capacity(height * width);
        (0..height).for_each(|i| entries.extend((0..width).map(|j| entry(i, j))));
        Self { height, width, entries }
    }

    /// The sum of `weights[i]` times `matrices[i]`, of which there is at least one.
    pub(super) fn combination(field: &Field, weights: &[Residue], matrices: &[Self]) -> Self {
        let mut sum = Self::zero(matrices[0].height, matrices[0].width);
        weights.iter().zip(matrices).for_each(|(&weight, matrix)| sum.add_multiple(field, weight, matrix));
        sum
    }

    pub(super) fn height(&self) -> usize {
        self.height
    }

    pub(super) fn entries(&self) -> &[Residue] {
        &self.entries
    }

    pub(super) fn row(&self, i: usize) -> &[Residue] {
        &self.entries[i * self.width..][..self.width]
    }

    pub(super) fn row_mut(&mut self, i: usize) -> &mut [Residue] {
        &mut self.entries[i * self.width..][..self.width]
    }

    pub(super) fn transposed(&self) -> Self {
        Self::from_fn(self.width, self.height, |i, j| self[(j, i)])
    }

    pub(super) fn add_multiple(&mut self, field: &Field, factor: Residue, other: &Self) {
        add_row(field, &mut self.entries, factor, &other.entries);
    }

    pub(super) fn apply(&self, field: &Field, vector: &[Residue]) -> Vec<Residue> {
        (0..self.height).map(|i| field.dot(self.row(i).iter().zip(vector))).collect()
    }

    pub(super) fn times(&self, field: &Field, other: &Self, budget: &Budget) -> Result<Self> {
        let (columns, mut entries) = (other.transposed(), Vec::with_capacity(self.height * other.width));
        for i in 0..self.height {
            budget.check()?;
            entries.extend((0..other.width).map(|j| field.dot(self.row(i).iter().zip(columns.row(j)))));
        }
        Ok(Self { height: self.height, width: other.width, entries })
    }

    /// Brings the matrix to reduced row echelon form, drops its zero rows and returns the pivot columns.
    pub(super) fn reduce(&mut self, field: &Field, budget: &Budget) -> Result<Vec<usize>> {
        let (mut pivots, width) = (Vec::new(), self.width);
        for column in 0..width {
            budget.check()?;
            let rank = pivots.len();
            let Some(found) = (rank..self.height).find(|&i| !self[(i, column)].is_zero()) else { continue };
            let inverse = field.inv(self[(found, column)]);
            let source: Vec<Residue> = self.row(found)[column..].iter().map(|&x| field.mul(x, inverse)).collect();
            self.entries.copy_within(rank * width..(rank + 1) * width, found * width);
            self.row_mut(rank)[column..].copy_from_slice(&source);
            for i in (0..self.height).filter(|&i| i != rank) {
                let target = &mut self.row_mut(i)[column..];
                add_row(field, target, field.neg(target[0]), &source);
            }
            pivots.push(column);
        }
        self.height = pivots.len();
        self.entries.truncate(self.height * width);
        Ok(pivots)
    }

    /// The matrix X for which this square matrix times X is `right`, unless this one is singular.
    pub(super) fn solve(&self, field: &Field, right: &Self, budget: &Budget) -> Result<Option<Self>> {
        let size = self.height;
        let entry = |i, j| if j < size { self[(i, j)] } else { right[(i, j - size)] };
        let mut joined = Self::from_fn(size, size + right.width, entry);
        let is_regular = joined.reduce(field, budget)?.into_iter().eq(0..size);
        Ok(is_regular.then(|| Self::from_fn(size, right.width, |i, j| joined[(i, size + j)])))
    }

    pub(super) fn inverse(&self, field: &Field, budget: &Budget) -> Result<Option<Self>> {
        self.solve(field, &Self::identity(field, self.height), budget)
    }
}

impl std::ops::Index<(usize, usize)> for Matrix {
    type Output = Residue;

    #[inline]
    fn index(&self, (i, j): (usize, usize)) -> &Residue {
        &self.entries[i * self.width + j]
    }
}

impl std::ops::IndexMut<(usize, usize)> for Matrix {
    #[inline]
    fn index_mut(&mut self, (i, j): (usize, usize)) -> &mut Residue {
        &mut self.entries[i * self.width + j]
    }
}
