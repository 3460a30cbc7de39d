//! Dense interpolation from whole lines through one point.

use super::{BlackBox, Degrees, Grid, Unknown};
use crate::Result;
use crate::arith::{Field, Residue, Rng};
use crate::context::Budget;

/// Recovers a polynomial p of known total degree from its restrictions p(base + r (u, 1)), as polynomials in r.
///
/// The coefficient of r^k is a polynomial in u of degree k, so this takes one variable fewer than interpolating from
/// points. It pays where a whole line costs little more than a point.
pub(crate) struct Radial {
    degree: usize,
    monomials: Grid,
    directions: Grid,
}

impl Radial {
    /// For at least one variable.
    pub(crate) fn new(vars: usize, degree: usize, budget: &Budget) -> Result<Self> {
        let monomials = Grid::new(&Degrees::simplex(vars, degree), budget)?;
        Ok(Self { degree, monomials, directions: Grid::new(&Degrees::simplex(vars - 1, degree), budget)? })
    }

    pub(crate) fn degree(&self) -> usize {
        self.degree
    }

    pub(crate) fn monomials(&self) -> &Grid {
        &self.monomials
    }

    /// The coefficient of each monomial. `line` takes u and writes the coefficients of r, lowest first.
    pub(crate) fn coefficients(
        &self,
        field: &Field,
        base: &[Residue],
        line: impl BlackBox,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<Vec<Residue>>> {
        let width = self.degree + 1;
        let Some(parts) = self.directions.coefficients(&mut Unknown { field, width, values: line }, rng, budget)?
        else {
            return Ok(None);
        };
        let mut coefficients = Vec::with_capacity(self.monomials.len());
        for (index, part) in parts.chunks_exact(width).enumerate() {
            let least = self.directions.monomial(index).iter().sum::<u32>() as usize;
            coefficients.extend(part[least..].iter().rev());
        }
        self.monomials.translate(field, base, &mut coefficients, budget)?;
        Ok(Some(coefficients))
    }
}
