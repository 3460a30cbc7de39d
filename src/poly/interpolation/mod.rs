//! Polynomials in many variables over a prime field, recovered from their values.

mod grid;
mod list;
mod radial;
mod zippel;

pub(crate) use grid::{Degrees, Grid};
pub(crate) use list::PolyList;
pub(crate) use radial::Radial;

use crate::Result;
use crate::arith::{Field, Residue, Rng};
use crate::context::Budget;

/// Up to this many monomials, the dense method costs less than finding out which ones occur.
const SMALL_GRID: f64 = 2000.0;

/// Writes the values of some polynomials at a point, or returns `false` if the point is unlucky.
pub(crate) trait BlackBox: FnMut(&[Residue], &mut [Residue]) -> Result<bool> {}
impl<F: FnMut(&[Residue], &mut [Residue]) -> Result<bool>> BlackBox for F {}

/// `width` polynomials, known only by their values, and the means to ask for those.
pub(crate) struct Unknown<'a, B> {
    pub(crate) field: &'a Field,
    pub(crate) width: usize,
    pub(crate) values: B,
}

/// The monomials that may occur, in falling lexicographic order.
pub(crate) enum Support {
    /// All within the degree bounds: nothing is left to chance.
    Dense(Grid),
    /// Those that Zippel's method found.
    Sparse(Vec<super::Exponents>),
}

impl Support {
    /// The support by Zippel's method; `None` after an unlucky choice.
    pub(crate) fn sparse(
        degrees: &Degrees,
        unknown: &mut Unknown<impl BlackBox>,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        Self::search(degrees, f64::INFINITY, unknown, rng, budget)
    }

    /// Like [`sparse`](Self::sparse), but turns to the dense method as soon as that looks cheaper.
    pub(crate) fn cheapest(
        degrees: &Degrees,
        unknown: &mut Unknown<impl BlackBox>,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        match degrees.monomials() {
            count if count <= SMALL_GRID => Ok(Some(Self::Dense(Grid::new(degrees, budget)?))),
            count => Self::search(degrees, count / 4.0, unknown, rng, budget),
        }
    }

    fn search(
        degrees: &Degrees,
        allowance: f64,
        unknown: &mut Unknown<impl BlackBox>,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        Ok(match zippel::find_support(degrees, allowance, unknown, rng, budget)? {
            zippel::Search::Found(monomials) => Some(Self::Sparse(monomials)),
            zippel::Search::TooDense => Some(Self::Dense(Grid::new(degrees, budget)?)),
            zippel::Search::Unlucky => None,
        })
    }

    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Dense(grid) => grid.len(),
            Self::Sparse(monomials) => monomials.len(),
        }
    }

    pub(crate) fn monomial(&self, index: usize) -> &[u32] {
        match self {
            Self::Dense(grid) => grid.monomial(index),
            Self::Sparse(monomials) => &monomials[index],
        }
    }

    pub(crate) fn is_dense(&self) -> bool {
        matches!(self, Self::Dense(_))
    }

    /// For each monomial its coefficient in each polynomial. `None` if a point was unlucky, or if a sparse support
    /// turns out to lack a monomial.
    pub(crate) fn coefficients(
        &self,
        vars: usize,
        unknown: &mut Unknown<impl BlackBox>,
        rng: &mut Rng,
        budget: &Budget,
    ) -> Result<Option<Vec<Residue>>> {
        match self {
            Self::Dense(grid) => grid.coefficients(unknown, rng, budget),
            Self::Sparse(monomials) => zippel::coefficients(monomials, vars, unknown, rng, budget),
        }
    }
}

pub(crate) fn random_point(field: &Field, vars: usize, rng: &mut Rng) -> Vec<Residue> {
    (0..vars).map(|_| field.unsigned(rng.below(field.prime()))).collect()
}

pub(crate) fn monomial_value(field: &Field, monomial: &[u32], point: &[Residue]) -> Residue {
    let factors = monomial.iter().zip(point).filter(|(power, _)| **power > 0);
    factors.fold(field.one(), |product, (&power, &x)| field.mul(product, field.pow(x, power.into())))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::arith::Primes;
    use crate::poly::MPoly;

    #[test]
    fn both_methods_recover_planted_polynomials() {
        let (ctx, mut rng, field) = (Context::new(), Rng::new(1), &Primes::fixed().next_field());
        let budget = &ctx.budget();
        for vars in 0..5 {
            let polys = [0, 3, 9].map(|terms| MPoly::random(&mut rng, vars, 4, terms, 40));
            let list = PolyList::new(vars, &polys);
            let mut reduced = list.reduce(field);
            let values = |point: &[Residue], out: &mut [Residue]| reduced.evaluate(point, out, budget).map(|()| true);
            let unknown = &mut Unknown { field, width: 3, values };
            let degrees = Degrees::covering(vars, &polys);
            let sparse = Support::sparse(&degrees, unknown, &mut rng, budget).unwrap().unwrap();
            assert!(sparse.len() <= 12);
            for support in [sparse, Support::Dense(Grid::new(&degrees, budget).unwrap())] {
                let found = support.coefficients(vars, unknown, &mut rng, budget).unwrap().unwrap();
                for (k, poly) in polys.iter().enumerate() {
                    let term = |i| (support.monomial(i).into(), field.balanced(found[3 * i + k]).into());
                    assert_eq!(&MPoly::from_terms(vars, (0..support.len()).map(term)), poly);
                }
            }
            if vars > 0 {
                let wrong = Support::Sparse(vec![polys[2].terms().next().unwrap().0.into()]);
                assert_eq!(wrong.coefficients(vars, unknown, &mut rng, budget).unwrap(), None);
            }
        }
    }
}
