//! Dixon's matrix for n + 1 polynomials in n variables.

use super::{Elimination, EliminationOptions, PolyMatrix, linear};
use crate::arith::{Primes, Residue, Rng};
use crate::context::Budget;
use crate::poly::interpolation::{Degrees, PolyList, random_point};
use crate::poly::{Exponents, MPoly};
use crate::{Error, Polynomial, Result};

/// The highest power of each eliminated variable in any of the polynomials.
pub(super) fn multidegree(polys: &[MPoly], eliminate: &[usize]) -> Vec<usize> {
    eliminate.iter().map(|&var| polys.iter().map(|p| p.degree_in(var)).max().unwrap_or(0)).collect()
}

/// The coefficients of Dixon's polynomial, with a column for each monomial in the eliminated variables x and a row
/// for each in their copies y. Every eliminated variable must occur. Column 0 belongs to the monomial 1, and the size
/// is n! times the product of the degrees. Each entry is linear in each polynomial.
pub(crate) fn matrix(polys: &[MPoly], eliminate: &[usize], budget: &Budget) -> Result<PolyMatrix> {
    let (vars, n, degrees) = (polys[0].vars(), eliminate.len(), multidegree(polys, eliminate));
    let size = degrees.iter().zip(1..).fold(1usize, |size, (&degree, i)| size.saturating_mul(degree * i));
    let mut matrix = PolyMatrix::zero(vars, size, budget)?;
    let mut cells = vec![Vec::new(); size * size];
    for (e, c) in polynomial(polys, eliminate, budget)?.terms() {
        let (mut row, mut column, mut rest) = (0, 0, Exponents::from_slice(&e[..vars]));
        for (i, (&var, &degree)) in eliminate.iter().zip(&degrees).enumerate() {
            column = column * (i + 1) * degree + std::mem::take(&mut rest[var]) as usize;
            row = row * (n - i) * degree + e[vars + i] as usize;
        }
        cells[row * size + column].push((rest, c.clone()));
    }
    for (entry, terms) in matrix.entries.iter_mut().zip(cells).filter(|(_, terms)| !terms.is_empty()) {
        budget.check()?;
        *entry = MPoly::from_terms(vars, terms);
    }
    Ok(matrix)
}

/// The determinant whose first row is the polynomials, and whose row i + 1 is their divided differences between x_i
/// and y_i, with y in place of x before that. The y are new variables after all others.
fn polynomial(polys: &[MPoly], eliminate: &[usize], budget: &Budget) -> Result<MPoly> {
    let (vars, n) = (polys[0].vars(), eliminate.len());
    // The minor of the last k rows for each set of k columns.
    let mut minors = vec![MPoly::zero(vars + n); 2 << n];
    minors[0] = MPoly::constant(vars + n, 1);
    for row in (0..=n).rev() {
        for (column, poly) in polys.iter().enumerate() {
            let entry = match row {
                0 => poly.renamed(vars + n, |i| i),
                _ => divided_difference(poly, eliminate, row - 1, budget)?,
            };
            for set in (0..2usize << n).filter(|set| set.count_ones() as usize == n - row && set >> column & 1 == 0) {
                budget.check()?;
                let (product, sum) = (entry.times(&minors[set], budget)?, &minors[set | 1 << column]);
                let even = (set & ((1 << column) - 1)).count_ones() % 2 == 0;
                minors[set | 1 << column] = if even { sum + &product } else { sum - &product };
            }
        }
    }
    Ok(minors.pop().expect("the last set has every column"))
}

fn divided_difference(poly: &MPoly, eliminate: &[usize], i: usize, budget: &Budget) -> Result<MPoly> {
    let vars = poly.vars();
    let count = poly.len() as f64 * poly.degree_in(eliminate[i]) as f64;
    budget.reserve(count * (poly.height() as f64 / 8.0 + 96.0), "Dixon's polynomial")?;
    let mut terms = Vec::new();
    for (e, c) in poly.terms() {
        budget.check()?;
        let mut moved = Exponents::from_slice(e);
        moved.resize(vars + eliminate.len(), 0);
        (0..i).for_each(|k| moved.swap(eliminate[k], vars + k));
        for power in 0..e[eliminate[i]] {
            (moved[eliminate[i]], moved[vars + i]) = (power, e[eliminate[i]] - 1 - power);
            terms.push((moved.clone(), c.clone()));
        }
    }
    Ok(MPoly::from_terms(vars + eliminate.len(), terms))
}

/// A largest non-zero minor, scaled to coprime integers, by the criterion of Kapur, Saxena and Yang.
///
/// At a common root the monomials in x are a vector in the kernel whose first entry is 1. If the first column is
/// independent of the others over the parameters, the rank therefore drops at every common root. Without that there
/// is no such guarantee, and the answer is undecided.
pub(super) fn maximal_minor(matrix: &PolyMatrix, options: &EliminationOptions, budget: &Budget) -> Result<Elimination> {
    if options.failure_bound() == 0.0 {
        return Err(Error::invalid("the rank of Dixon's matrix rests on chance, so it needs a failure bound above 0"));
    }
    let (vars, size) = (matrix.vars, matrix.size);
    let (list, mut rng) = (PolyList::new(vars, &matrix.entries), Rng::seeded_by(&matrix.entries));
    // A rank comes out too low only where some fixed non-zero minor vanishes.
    let height = matrix.entries.iter().map(|entry| entry.height() + 64).max().unwrap_or(0);
    let per_row = (height + Degrees::covering(vars, &matrix.entries).total as u64) as f64;
    let bits_per_round = (50.0 - (size as f64 * per_row).log2()).max(1.0);
    let (mut pivots, mut rank_without_first) = (Vec::new(), 0);
    for _ in 0..((2.0 - options.failure_bound().log2()) / bits_per_round).ceil() as usize {
        let field = &Primes::random(&mut rng).next_field();
        let mut values = vec![Residue::ZERO; size * size];
        list.reduce(field).evaluate(&random_point(field, vars, &mut rng), &mut values, budget)?;
        values.chunks_exact_mut(size).for_each(<[_]>::reverse);
        let found = linear::echelon(field, &mut values, size, budget)?;
        rank_without_first = rank_without_first.max(found.iter().filter(|pivot| pivot.1 + 1 < size).count());
        if found.len() > pivots.len() {
            pivots = found;
        }
    }
    if rank_without_first == pivots.len() {
        return Err(Error::undecided(
            "no minor of Dixon's matrix is sure to vanish at the common roots; there may be one for all parameters",
        ));
    }
    let entry = |row: usize, column: usize| matrix.entries[row * size + size - 1 - column].clone();
    let entries =
        pivots.iter().flat_map(|&(row, _)| pivots.iter().map(move |&(_, column)| entry(row, column))).collect();
    let found = PolyMatrix { vars, size: pivots.len(), entries }.determinant(options, budget)?;
    let polynomial = Polynomial::from_integral(found.polynomial.numerator().clone().primitive());
    Ok(Elimination { polynomial, proved: false, ..found })
}
