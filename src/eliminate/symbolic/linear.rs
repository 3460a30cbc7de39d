//! Dense matrices over a prime field, stored by rows.

use crate::Result;
use crate::arith::{Field, Residue};
use crate::context::Budget;

/// Below this many remaining columns, scaling the rows costs less than inverting the pivot.
const CROSS_MULTIPLY: usize = 16;

fn swap_rows(matrix: &mut [Residue], width: usize, upper: usize, lower: usize) {
    if upper != lower {
        let (above, below) = matrix.split_at_mut(lower * width);
        above[upper * width..][..width].swap_with_slice(&mut below[..width]);
    }
}

#[inline]
fn subtract_multiple(field: &Field, row: &mut [Residue], factor: Residue, other: &[Residue]) {
    if !factor.is_zero() {
        row.iter_mut().zip(other).for_each(|(x, &y)| *x = field.sub(*x, field.mul(factor, y)));
    }
}

/// The determinant of a matrix with `size` rows, which is overwritten.
pub(crate) fn determinant(field: &Field, matrix: &mut [Residue], size: usize, budget: &Budget) -> Result<Residue> {
    let (mut product, mut scaling) = (field.one(), field.one());
    for k in 0..size {
        let Some(row) = (k..size).find(|row| !matrix[row * size + k].is_zero()) else { return Ok(Residue::ZERO) };
        swap_rows(matrix, size, k, row);
        let (above, below) = matrix.split_at_mut((k + 1) * size);
        let (pivot, tail) = (above[k * size + k], &above[k * size + k + 1..]);
        product = field.mul(product, if row == k { pivot } else { field.neg(pivot) });
        let rows = below.chunks_exact_mut(size).filter(|row| !row[k].is_zero());
        if tail.len() < CROSS_MULTIPLY {
            for row in rows {
                let factor = field.neg(row[k]);
                row[k + 1..].iter_mut().zip(tail).for_each(|(x, &y)| *x = field.mul_add_mul(*x, pivot, y, factor));
                scaling = field.mul(scaling, pivot);
            }
        } else {
            budget.check()?;
            let inverse = field.inv(pivot);
            for row in rows {
                let factor = field.mul(row[k], inverse);
                subtract_multiple(field, &mut row[k + 1..], factor, tail);
            }
        }
    }
    Ok(field.mul(product, field.inv(scaling)))
}

/// The coefficients of det(r I + A), lowest first, by reduction to Hessenberg form. The matrix is overwritten.
pub(crate) fn characteristic(
    field: &Field,
    matrix: &mut [Residue],
    size: usize,
    budget: &Budget,
) -> Result<Vec<Residue>> {
    let mut factors = Vec::with_capacity(size);
    for k in 1..size.saturating_sub(1) {
        budget.check()?;
        let Some(row) = (k..size).find(|row| !matrix[row * size + k - 1].is_zero()) else { continue };
        if row != k {
            swap_rows(matrix, size, k, row);
            matrix.chunks_exact_mut(size).for_each(|entries| entries.swap(k, row));
        }
        let (above, below) = matrix.split_at_mut((k + 1) * size);
        let (inverse, tail) = (field.inv(above[k * size + k - 1]), &above[k * size + k..]);
        factors.clear();
        for row in below.chunks_exact_mut(size) {
            let factor = field.mul(row[k - 1], inverse);
            subtract_multiple(field, &mut row[k..], factor, tail);
            factors.push(factor);
        }
        for row in matrix.chunks_exact_mut(size) {
            row[k] = field.add(row[k], field.dot(row[k + 1..].iter().zip(&factors)));
        }
    }
    // Entry (d, k) of the table is the coefficient of r^d for the leading block with k rows.
    let stride = size + 1;
    let mut table = vec![Residue::ZERO; stride * stride];
    table[0] = field.one();
    factors.resize(size, Residue::ZERO);
    for k in 0..size {
        budget.check()?;
        let mut chain = field.one();
        for i in (0..=k).rev() {
            factors[i] = field.mul(chain, matrix[i * size + k]);
            chain = if i == 0 { chain } else { field.neg(field.mul(chain, matrix[i * size + i - 1])) };
        }
        for d in 0..=k + 1 {
            let sum = field.dot(table[d * stride..][d..k + 1].iter().zip(&factors[d..k + 1]));
            table[d * stride + k + 1] = if d == 0 { sum } else { field.add(sum, table[(d - 1) * stride + k]) };
        }
    }
    Ok(table.into_iter().skip(size).step_by(stride).collect())
}

/// Brings a matrix with `width` columns to reduced echelon form. Returns the original row and the column of each pivot.
pub(crate) fn echelon(
    field: &Field,
    matrix: &mut [Residue],
    width: usize,
    budget: &Budget,
) -> Result<Vec<(usize, usize)>> {
    let height = matrix.len().checked_div(width).unwrap_or(0);
    let (mut origins, mut pivots) = ((0..height).collect::<Vec<_>>(), Vec::new());
    for column in 0..width {
        let k = pivots.len();
        let Some(row) = (k..height).find(|row| !matrix[row * width + column].is_zero()) else { continue };
        budget.check()?;
        swap_rows(matrix, width, k, row);
        origins.swap(k, row);
        pivots.push((origins[k], column));
        let inverse = field.inv(matrix[k * width + column]);
        let tail: Vec<_> = matrix[k * width..][column..width].iter().map(|&x| field.mul(x, inverse)).collect();
        for row in matrix.chunks_exact_mut(width) {
            let factor = row[column];
            subtract_multiple(field, &mut row[column..], factor, &tail);
        }
        matrix[k * width..][column..width].copy_from_slice(&tail);
    }
    Ok(pivots)
}

/// A determinant as a function of the variables of a matrix A + x_1 B_1 + ... + x_n B_n. Along a line from x = 0 it
/// is det A times a characteristic polynomial.
pub(crate) struct Pencil {
    size: usize,
    at_base: Residue,
    /// For each entry, its values in the n matrices A^-1 B_i.
    slopes: Vec<Residue>,
}

impl Pencil {
    /// From A and at least one B; `None` if A is singular.
    pub(crate) fn new(field: &Field, matrices: &[Vec<Residue>], size: usize, budget: &Budget) -> Result<Option<Self>> {
        let at_base = determinant(field, &mut matrices[0].clone(), size, budget)?;
        if at_base.is_zero() {
            return Ok(None);
        }
        let count = matrices.len();
        let rows = (0..size).flat_map(|row| matrices.iter().flat_map(move |matrix| &matrix[row * size..][..size]));
        let mut joined: Vec<_> = rows.copied().collect();
        echelon(field, &mut joined, count * size, budget)?;
        let places = (0..size * size).flat_map(|k| (1..count).map(move |i| (k / size * count + i) * size + k % size));
        Ok(Some(Self { size, at_base, slopes: places.map(|place| joined[place]).collect() }))
    }

    /// The coefficients of the determinant at x = r (u, 1), lowest power of r first.
    pub(crate) fn along(&self, field: &Field, u: &[Residue], budget: &Budget) -> Result<Vec<Residue>> {
        let combine = |slopes: &[Residue]| field.add(field.dot(slopes.iter().zip(u)), slopes[u.len()]);
        let mut matrix: Vec<_> = self.slopes.chunks_exact(u.len() + 1).map(combine).collect();
        let coefficients = characteristic(field, &mut matrix, self.size, budget)?;
        Ok(coefficients.into_iter().rev().map(|c| field.mul(c, self.at_base)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::arith::{Primes, Rng};
    use crate::poly::modular;

    #[test]
    fn the_characteristic_polynomial_gives_shifted_determinants() {
        let (ctx, mut rng, field) = (Context::new(), Rng::new(1), &Primes::fixed().next_field());
        for round in 0..200 {
            // Mostly zeros, so that pivots are missing.
            let size = round % 23;
            let entry =
                |_| if rng.below(1 + round as u64 % 7) == 0 { field.unsigned(rng.below(3)) } else { Residue::ZERO };
            let mut matrix: Vec<_> = (0..size * size).map(entry).collect();
            let coefficients = characteristic(field, &mut matrix.clone(), size, &ctx.budget()).unwrap();
            let shift = field.unsigned(rng.below(4));
            (0..size).for_each(|i| matrix[i * size + i] = field.add(matrix[i * size + i], shift));
            let rank = echelon(field, &mut matrix.clone(), size, &ctx.budget()).unwrap().len();
            let value = determinant(field, &mut matrix, size, &ctx.budget()).unwrap();
            assert_eq!(modular::evaluate(field, &coefficients, shift), value);
            assert_eq!(value.is_zero(), rank < size);
        }
    }
}
