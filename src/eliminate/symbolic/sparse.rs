//! The sparse resultant, as a quotient of two Canny-Emiris determinants.

use rustc_hash::FxHashMap;

use super::expansion::{Formula, resultant_bounds};
use super::linear::{self, Pencil};
use super::macaulay::{Collected, Pattern};
use super::{Elimination, EliminationOptions};
use crate::arith::{Field, Primes, Residue, Rng};
use crate::context::Budget;
use crate::eliminate::toric::{CannyEmiris, Padding, newton_polytope};
use crate::poly::interpolation::random_point;
use crate::poly::{Exponents, modular};
use crate::{Error, Result};

/// The resultant of non-zero polynomials, and its degree in each: the mixed volume of the others.
///
/// For an incremental subdivision, the extraneous factor of the determinant is the principal minor of the rows that are
/// not mixed (D'Andrea, Jeronimo and Sombra). The height is bounded as for Macaulay's resultant (Sombra).
pub(super) fn resultant(
    polys: &[Collected],
    options: &EliminationOptions,
    budget: &Budget,
) -> Result<(Elimination, Vec<usize>)> {
    let (quotient, weights) = Quotient::new(polys, budget)?;
    let groups: Vec<_> = polys.iter().map(|p| &p.coefficients[..]).collect();
    let inputs = groups.concat();
    let rng = Rng::seeded_by(&inputs);
    quotient.check_divisible(inputs.len(), rng.clone(), budget)?;
    let (degrees, height) = resultant_bounds(inputs[0].vars(), &groups, &weights);
    let combine = |field: &Field, values: &mut [Residue]| quotient.value(field, values, rng.clone(), budget);
    let formula = Formula { inputs: &inputs, combine: &combine, degrees, height, is_pencil: false };
    Ok((formula.expand(options, budget)?, weights))
}

struct Quotient {
    whole: Pattern,
    extraneous: Pattern,
}

impl Quotient {
    fn new(polys: &[Collected], budget: &Budget) -> Result<(Self, Vec<usize>)> {
        let n = polys.len() - 1;
        let polytope = |p: &Collected| newton_polytope(p.monomials.iter().map(|e| &e[..]), n, Padding::None, budget);
        let polytopes = polys.iter().map(polytope).collect::<Result<Vec<_>>>()?;
        let Some(matrix) = CannyEmiris::new(&polytopes, 48, budget)?.filter(|matrix| matrix.mixed.contains(&true))
        else {
            return Err(Error::invalid(
                "these monomials have no sparse resultant: every n of the polytopes have mixed volume 0",
            ));
        };
        let columns: FxHashMap<_, _> = matrix.columns.iter().zip(0..).collect();
        let (mut whole, mut weights) = (Pattern { size: columns.len(), entries: Vec::new() }, vec![0; n + 1]);
        for (row, multiple) in matrix.rows.iter().enumerate() {
            budget.check()?;
            weights[multiple.poly] += usize::from(matrix.mixed[row]);
            let first: usize = polys[..multiple.poly].iter().map(|p| p.monomials.len()).sum();
            for (k, monomial) in polys[multiple.poly].monomials.iter().enumerate() {
                let product: Exponents = monomial.iter().zip(&multiple.shift).map(|(a, b)| a + b).collect();
                whole.entries.push((row, columns[&product], first + k));
            }
        }
        let extraneous = whole.principal_minor(&matrix.mixed.iter().map(|mixed| !mixed).collect::<Vec<_>>());
        Ok((Self { whole, extraneous }, weights))
    }

    /// Both determinants for the coefficients g + r `values`, as polynomials in r, where g is random.
    fn perturbed(
        &self,
        field: &Field,
        values: &[Residue],
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<[Vec<Residue>; 2]>> {
        let generic = random_point(field, values.len(), rng);
        let along = |pattern: &Pattern| {
            let pencil = Pencil::new(field, &[pattern.fill(&generic), pattern.fill(values)], pattern.size, budget)?;
            pencil.map(|pencil| pencil.along(field, &[], budget)).transpose()
        };
        Ok(along(&self.whole)?.zip(along(&self.extraneous)?).map(|(above, mut below)| {
            modular::trim(&mut below);
            [above, below]
        }))
    }

    /// Guards against a subdivision for which the formula fails. Wherever the minor divides the determinant, the
    /// quotient is a multiple of the resultant with the same degrees.
    fn check_divisible(&self, count: usize, mut rng: Rng, budget: &Budget) -> Result<()> {
        for field in &mut Primes::fixed().take(2) {
            if let Some([above, below]) =
                self.perturbed(&field, &random_point(&field, count, &mut rng), &mut rng, budget)?
                && modular::div_rem(&field, &above, &below).1.is_empty()
            {
                return Ok(());
            }
        }
        Err(Error::internal("the minor of the Canny-Emiris matrix does not divide its determinant"))
    }

    /// Where the minor vanishes, the resultant is the highest coefficient in the quotient of the perturbed determinants.
    fn value(&self, field: &Field, values: &[Residue], mut rng: Rng, budget: &Budget) -> Result<Option<Residue>> {
        let determinant =
            |pattern: &Pattern| linear::determinant(field, &mut pattern.fill(values), pattern.size, budget);
        let below = determinant(&self.extraneous)?;
        if !below.is_zero() {
            return Ok(Some(field.mul(determinant(&self.whole)?, field.inv(below))));
        }
        Ok(self.perturbed(field, values, &mut rng, budget)?.map(|[above, below]| {
            let top = below.len() - 1;
            field.mul(above[top + self.whole.size - self.extraneous.size], field.inv(below[top]))
        }))
    }
}
