//! Macaulay's resultant for n + 1 polynomials in n variables.

use rustc_hash::FxHashMap;

use super::expansion::{Formula, resultant_bounds};
use super::{Elimination, EliminationOptions, linear};
use crate::arith::{Field, Residue};
use crate::context::Budget;
use crate::poly::interpolation::{Degrees, Grid};
use crate::poly::{Exponents, MPoly};
use crate::{Polynomial, Result};

/// A polynomial in the eliminated variables, whose coefficients are polynomials in the others.
pub(super) struct Collected {
    pub(super) monomials: Vec<Exponents>,
    pub(super) coefficients: Vec<MPoly>,
}

impl Collected {
    pub(super) fn new(poly: &MPoly, eliminate: &[usize]) -> Self {
        let mut groups = std::collections::BTreeMap::<Exponents, MPoly>::new();
        for (e, c) in poly.terms() {
            let mut rest = Exponents::from_slice(e);
            let monomial = eliminate.iter().map(|&var| std::mem::take(&mut rest[var])).collect();
            groups.entry(monomial).or_insert_with(|| MPoly::zero(poly.vars())).push(&rest, c.clone());
        }
        let (monomials, coefficients) = groups.into_iter().unzip();
        Self { monomials, coefficients }
    }

    pub(super) fn degree(&self) -> usize {
        self.monomials.iter().map(|e| e.iter().sum::<u32>() as usize).max().unwrap_or(0)
    }
}

/// A square matrix whose entries are coefficients of the input, or zero.
pub(super) struct Pattern {
    pub(super) size: usize,
    /// The row, the column and the index of the coefficient.
    pub(super) entries: Vec<(usize, usize, usize)>,
}

impl Pattern {
    pub(super) fn fill(&self, values: &[Residue]) -> Vec<Residue> {
        let mut matrix = vec![Residue::ZERO; self.size * self.size];
        self.entries.iter().for_each(|&(row, column, index)| matrix[row * self.size + column] = values[index]);
        matrix
    }

    /// The rows marked in `keep`, and the same columns.
    pub(super) fn principal_minor(&self, keep: &[bool]) -> Self {
        let mut kept = 0..;
        let places: Vec<_> = keep.iter().map(|&keep| if keep { kept.next() } else { None }).collect();
        let entries =
            self.entries.iter().filter_map(|&(row, column, index)| Some((places[row]?, places[column]?, index)));
        Self { size: kept.start, entries: entries.collect() }
    }
}

/// The resultant of non-zero polynomials, and its degree in each. It is 1 when polynomial i is a power of variable i
/// and the last is a power of the homogenizing variable.
///
/// It is det M / det N for a principal minor N. Subtracting r times that special system subtracts r from the diagonals,
/// so where det N vanishes, the quotient of the characteristic polynomials at r = 0 still gives the resultant (Canny's
/// generalised characteristic polynomial). It also shows that the resultant is a product of eigenvalues of M, which are
/// at most 1 if each polynomial's absolute coefficients sum to at most 1: that is the bound on the height.
pub(super) fn resultant(
    polys: &[Collected],
    options: &EliminationOptions,
    budget: &Budget,
) -> Result<(Elimination, Vec<usize>)> {
    let (vars, degrees) = (polys[0].coefficients[0].vars(), polys.iter().map(Collected::degree).collect::<Vec<_>>());
    let others = |i| degrees.iter().enumerate().filter(move |&(k, _)| k != i).map(|(_, &degree)| degree);
    let weights: Vec<_> = (0..polys.len()).map(|i| others(i).fold(1, usize::saturating_mul)).collect();
    let groups: Vec<_> = polys.iter().map(|p| &p.coefficients[..]).collect();
    let (bounds, height) = resultant_bounds(vars, &groups, &weights);
    budget.reserve(height as f64 / 8.0, "a coefficient of the resultant")?;
    if let Some(i) = degrees.iter().position(|&degree| degree == 0) {
        let power = groups[i][0].pow(u32::try_from(weights[i]).unwrap_or(u32::MAX), budget)?;
        return Ok((Elimination::known(Polynomial::from_integral(power)), weights));
    }
    let (whole, extraneous) = matrices(polys, &degrees, budget)?;
    let combine = |field: &Field, values: &mut [Residue]| {
        let mut below = linear::determinant(field, &mut extraneous.fill(values), extraneous.size, budget)?;
        let above = if below.is_zero() {
            let divisor = linear::characteristic(field, &mut extraneous.fill(values), extraneous.size, budget)?;
            let order = divisor.iter().position(|c| !c.is_zero()).expect("a characteristic polynomial is monic");
            below = divisor[order];
            linear::characteristic(field, &mut whole.fill(values), whole.size, budget)?[order]
        } else {
            linear::determinant(field, &mut whole.fill(values), whole.size, budget)?
        };
        Ok(Some(field.mul(above, field.inv(below))))
    };
    let formula = Formula { inputs: &groups.concat(), combine: &combine, degrees: bounds, height, is_pencil: false };
    Ok((formula.expand(options, budget)?, weights))
}

/// M and N. Each monomial of the critical degree takes the first polynomial whose power of its own variable divides it;
/// N has the monomials for which there is a choice.
fn matrices(polys: &[Collected], degrees: &[usize], budget: &Budget) -> Result<(Pattern, Pattern)> {
    let n = polys.len() - 1;
    let critical = Degrees::simplex(n, degrees.iter().sum::<usize>() - n);
    budget.reserve(16.0 * critical.monomials().powi(2), "Macaulay's matrix")?;
    let grid = Grid::new(&critical, budget)?;
    let columns: FxHashMap<_, _> = (0..grid.len()).map(|column| (grid.monomial(column), column)).collect();
    let (mut whole, mut has_choice) = (Pattern { size: grid.len(), entries: Vec::new() }, Vec::new());
    for row in 0..grid.len() {
        budget.check()?;
        let mut shift = Exponents::from_slice(grid.monomial(row));
        shift.push(critical.total as u32 - shift.iter().sum::<u32>());
        let mut choices = (0..=n).filter(|&i| shift[i] as usize >= degrees[i]);
        let chosen = choices.next().expect("the critical degree is more than the others can hold");
        has_choice.push(choices.next().is_some());
        shift[chosen] -= degrees[chosen] as u32;
        let first: usize = polys[..chosen].iter().map(|p| p.monomials.len()).sum();
        for (k, monomial) in polys[chosen].monomials.iter().enumerate() {
            let product: Exponents = monomial.iter().zip(&shift).map(|(a, b)| a + b).collect();
            whole.entries.push((row, columns[&product[..]], first + k));
        }
    }
    let extraneous = whole.principal_minor(&has_choice);
    Ok((whole, extraneous))
}
