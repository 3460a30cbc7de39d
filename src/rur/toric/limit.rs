//! From the kernel of the perturbed system to commuting matrices whose joint eigenvalues are its limit points.
//!
//! For s other than 0 the kernel is spanned by the monomials' values at the roots, so shifting monomials by x_j acts
//! on it as a matrix with the roots' coordinates for eigenvalues. Dividing by a linear form g that is zero at no limit
//! keeps all eigenvalues bounded as s goes to 0. The matrices may still have poles; a change of basis removes them,
//! and then s = 0 can be put in. The determinant of u_0 T_0 + ... + u_n T_n is the toric perturbation Pert(u).

use super::dense::{Matrix, add_row};
use super::pencil::Echelon;
use super::square::Layout;
use crate::Result;
use crate::arith::{Field, Residue, Rng};
use crate::context::Budget;

/// Coefficients of a matrix of power series, lowest first.
type Series = Vec<Matrix>;

/// The limit of the perturbed system's roots.
pub(super) struct Limit {
    /// Multiplication by each variable, on a space with one dimension for each root that stays finite.
    pub(super) matrices: Vec<Matrix>,
    /// The order in s of the minors of the whole matrix: that of the toric resultant plus that of its cofactors.
    pub(super) valuation: usize,
    /// A number of terms of the series that is enough.
    pub(super) terms: usize,
}

/// Works with series of `terms` terms, and more if needed. `None` means that the valuation exceeds `max_valuation`.
pub(super) fn limit(
    field: &Field,
    layout: &Layout,
    echelon: &Echelon,
    mut terms: usize,
    max_valuation: usize,
    budget: &Budget,
) -> Result<Option<Limit>> {
    let (size, corners) = (layout.volume, layout.stars[0].len());
    let mut rng = Rng::new(field.prime());
    let random: Vec<Residue> = (0..corners).map(|_| field.unsigned(rng.word())).collect();
    let one: Vec<Residue> = (0..corners).map(|j| field.unsigned((j == 0).into())).collect();
    loop {
        let entries = terms as f64 * size as f64 * (2 * layout.columns + 4 * corners * size) as f64;
        budget.reserve(8.0 * entries, format_args!("a toric perturbation with {size} roots and {terms} terms"))?;
        let kernel = Kernel { field, layout, series: echelon.kernel(field, terms, budget)?, budget };
        // Where no root goes to infinity, g = 1 serves and saves a second division.
        if terms == 1
            && let Ok(chosen) = kernel.select(&one)?
            && let Some(quotients) = kernel.quotients(&one, &chosen, 1)?
        {
            let matrices = quotients.into_iter().flatten().collect();
            return Ok(Some(Limit { matrices, valuation: echelon.valuation, terms }));
        }
        let selection = kernel.select(&random)?;
        let valuation = echelon.valuation + selection.as_ref().map_or_else(|&least| least, |chosen| chosen.valuation);
        if valuation > max_valuation {
            return Ok(None);
        }
        if let Ok(chosen) = selection
            && let Some(mut quotients) = kernel.quotients(&random, &chosen, 0)?
            && remove_poles(field, &mut quotients, chosen.depth, budget)?
        {
            let terms = terms + 1 - quotients[0].len();
            let projective = quotients.into_iter().map(|mut series| series.swap_remove(0)).collect();
            return Ok(finite_part(field, projective, budget)?.map(|matrices| Limit { matrices, valuation, terms }));
        }
        // Only a form g that vanishes at a limit point has poles that no basis removes.
        if terms > 4 * (valuation + 1) * (valuation + 1) {
            return Ok(None);
        }
        terms = 2 * terms + 2;
    }
}

struct Kernel<'a> {
    field: &'a Field,
    layout: &'a Layout,
    series: Series,
    budget: &'a Budget<'a>,
}

/// Rows of series made independent at s = 0, by subtracting one from another and dividing by s.
struct Reduced {
    /// Where each row came from.
    origins: Vec<usize>,
    /// One block after another for the powers of s.
    rows: Vec<Vec<Residue>>,
    /// The number of divisions in all, and the most for one row.
    valuation: usize,
    depth: usize,
}

/// Reduced rows, or a lower bound for their valuation if the series are too short to reach it.
type Reduction = std::result::Result<Reduced, usize>;

impl Kernel<'_> {
    /// Appends to `row` one coefficient of the kernel's values on a monomial times the form g.
    fn push_form(&self, row: &mut Vec<Residue>, g: &[Residue], star: &[usize], coefficient: &Matrix) {
        let start = row.len();
        row.resize(start + self.layout.volume, Residue::ZERO);
        g.iter().zip(star).for_each(|(&w, &column)| add_row(self.field, &mut row[start..], w, coefficient.row(column)));
    }

    /// Picks the multiples of g whose determinant on the kernel has the least valuation.
    fn select(&self, g: &[Residue]) -> Result<Reduction> {
        let row = |star: &Vec<usize>| {
            let mut row = Vec::new();
            self.series.iter().for_each(|coefficient| self.push_form(&mut row, g, star, coefficient));
            row
        };
        self.reduce(self.layout.stars.iter().map(row), self.layout.volume)
    }

    /// Makes the first `volume` columns invertible at s = 0. Taking rows in order of the divisions they need gives the
    /// least valuation, as in the Smith form.
    fn reduce(&self, rows: impl Iterator<Item = Vec<Residue>>, width: usize) -> Result<Reduction> {
        let (field, size) = (self.field, self.layout.volume);
        let mut reduced = Reduced { origins: Vec::new(), rows: Vec::new(), valuation: 0, depth: 0 };
        let (mut leads, mut fresh, mut waiting) = (Vec::new(), rows.enumerate(), std::collections::VecDeque::new());
        while leads.len() < size {
            self.budget.check()?;
            let Some((origin, mut row)) = fresh.next().or_else(|| waiting.pop_front()) else {
                return Ok(Err(reduced.valuation + (size - leads.len()) * self.series.len()));
            };
            for (&lead, source) in leads.iter().zip(&reduced.rows) {
                let factor = field.neg(row[lead]);
                add_row(field, &mut row, factor, source);
            }
            if let Some(lead) = row[..size].iter().position(|x| !x.is_zero()) {
                let inverse = field.inv(row[lead]);
                row.iter_mut().for_each(|x| *x = field.mul(*x, inverse));
                reduced.depth = self.series.len() - row.len() / width;
                reduced.valuation += reduced.depth;
                leads.push(lead);
                reduced.origins.push(origin);
                reduced.rows.push(row);
            } else if row.len() > width {
                waiting.push_back((origin, row.split_off(width)));
            }
        }
        Ok(Ok(reduced))
    }

    /// For each j from `first` on, the matrix of x_j / g times s^depth, where x_0 is 1.
    fn quotients(&self, g: &[Residue], chosen: &Reduced, first: usize) -> Result<Option<Vec<Series>>> {
        let (field, size, count) = (self.field, self.layout.volume, g.len() - first);
        let width = (1 + count) * size;
        let row = |&origin: &usize| {
            let (star, mut row) = (&self.layout.stars[origin], Vec::new());
            for (power, coefficient) in self.series.iter().enumerate() {
                self.push_form(&mut row, g, star, coefficient);
                if let Some(lower) = power.checked_sub(chosen.depth) {
                    star[first..].iter().for_each(|&column| row.extend(self.series[lower].row(column)));
                }
                row.resize((power + 1) * width, Residue::ZERO);
            }
            row
        };
        let rows = chosen.origins.iter().map(row);
        let rows = if chosen.depth == 0 { Ok(rows.collect()) } else { self.reduce(rows, width)?.map(|r| r.rows) };
        let Ok::<Vec<_>, _>(rows) = rows else { return Ok(None) };
        let block = |power: usize, j: usize| Matrix::from_fn(size, size, |a, b| rows[a][power * width + j * size + b]);
        let divisor: Series = (0..self.series.len() - chosen.depth).map(|power| block(power, 0)).collect();
        let Some(inverse) = divisor[0].inverse(field, self.budget)? else { return Ok(None) };
        let mut quotients = vec![Series::new(); count];
        for (j, quotient) in quotients.iter_mut().enumerate() {
            for power in 0..divisor.len() {
                let mut rest = block(power, 1 + j);
                for (known, factor) in quotient.iter().rev().zip(&divisor[1..]) {
                    rest.add_multiple(field, field.signed(-1), &factor.times(field, known, self.budget)?);
                }
                quotient.push(inverse.times(field, &rest, self.budget)?);
            }
        }
        Ok(Some(quotients))
    }
}

/// Conjugates the matrices `series / s^order` until they have no pole, and leaves their series. It fails if the terms
/// run out.
///
/// Commuting matrices with bounded eigenvalues keep some lattice in place. Dividing the image of their leading
/// coefficients by s enlarges the present lattice within that one, so the loop ends.
fn remove_poles(field: &Field, matrices: &mut [Series], mut order: usize, budget: &Budget) -> Result<bool> {
    let size = matrices[0][0].height();
    while order > 0 {
        if matrices[0].len() <= order {
            return Ok(false);
        }
        let mut image = Matrix::from_fn(matrices.len() * size, size, |i, j| matrices[i / size][0][(j, i % size)]);
        let pivots = image.reduce(field, budget)?;
        if pivots.is_empty() {
            matrices.iter_mut().for_each(|series| drop(series.remove(0)));
            order -= 1;
            continue;
        }
        let others: Vec<usize> = (0..size).filter(|i| !pivots.contains(i)).collect();
        for series in matrices.iter_mut() {
            // Basis vector `pivots[k]` becomes row k of the image, and then that divided by s.
            for matrix in series.iter_mut() {
                budget.check()?;
                for i in 0..size {
                    let moved = image.apply(field, matrix.row(i));
                    pivots.iter().zip(moved).for_each(|(&j, value)| matrix[(i, j)] = value);
                }
                for (k, &pivot) in pivots.iter().enumerate() {
                    let source = matrix.row(pivot).to_vec();
                    others.iter().for_each(|&i| add_row(field, matrix.row_mut(i), field.neg(image[(k, i)]), &source));
                }
            }
            for (&i, &j) in pivots.iter().flat_map(|i| others.iter().map(move |j| (i, j))) {
                (1..series.len()).rev().for_each(|power| series[power][(i, j)] = series[power - 1][(i, j)]);
                series[0][(i, j)] = Residue::ZERO;
                (1..series.len()).for_each(|power| series[power - 1][(j, i)] = series[power][(j, i)]);
            }
            series.pop();
        }
    }
    Ok(true)
}

/// Given the matrices of 1 / g and each x_j / g, those of the x_j where the first is invertible (Fitting's lemma).
fn finite_part(field: &Field, mut matrices: Vec<Matrix>, budget: &Budget) -> Result<Option<Vec<Matrix>>> {
    let (mut power, mut rank) = (matrices[0].clone(), matrices[0].height());
    let (basis, pivots) = loop {
        let mut image = power.transposed();
        let pivots = image.reduce(field, budget)?;
        if pivots.len() == rank {
            break (image.transposed(), pivots);
        }
        (power, rank) = (power.times(field, &power, budget)?, pivots.len());
    };
    for matrix in &mut matrices {
        *matrix = Matrix::from_fn(rank, basis.height(), |i, j| matrix[(pivots[i], j)]).times(field, &basis, budget)?;
    }
    let Some(inverse) = matrices[0].inverse(field, budget)? else { return Ok(None) };
    matrices[1..].iter().map(|matrix| inverse.times(field, matrix, budget)).collect::<Result<_>>().map(Some)
}
