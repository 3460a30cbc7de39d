//! The equations on a box, as polynomials in coordinates that run from -1 to 1, each with a bound on its error.

use rug::Integer;

use super::region::Block;
use crate::arith::float::{UNIT, bits, scale, scaled_integer};
use crate::context::Budget;
use crate::isolate::filter::support::Support;
use crate::poly::{Exponents, MPoly};
use crate::{Error, Result};

/// What the forms on all boxes share.
pub(super) struct Basis<'a> {
    polys: &'a [MPoly],
    pub(super) support: Support,
    /// For each polynomial, the term of each of its monomials.
    places: Vec<Vec<u32>>,
    pub(super) powers: Vec<Exponents>,
    /// The terms of degree two with their variables, and those of higher degree with their degree.
    pub(super) quadratic: Vec<(usize, usize, usize)>,
    pub(super) higher: Vec<(usize, f64)>,
    /// What one halving, or one pass over the coefficients, can lose as a fraction of their sum.
    pub(super) rounding: f64,
}

#[derive(Clone)]
pub(super) struct Form<const N: usize> {
    pub(super) block: Block<N>,
    /// All terms of one equation, then those of the next.
    pub(super) coefficients: Vec<f64>,
    /// For each equation, the sum of the absolute values of its coefficients, and a bound on the sum of their errors.
    pub(super) norms: [f64; N],
    pub(super) errors: [f64; N],
}

impl<'a> Basis<'a> {
    pub(super) fn new(polys: &'a [MPoly]) -> Result<Self> {
        let (n, mut support) = (polys.len() + 1, Support::default());
        let degrees: Vec<u32> = (0..n).map(|var| polys.iter().fold(0, |d, p| d.max(p.degree_in(var) as u32))).collect();
        let fits = support.reset(&degrees);
        let mut place = |poly: &MPoly| poly.terms().rev().map(|(e, _)| support.insert(e)).collect::<Option<Vec<u32>>>();
        let places = fits.then(|| polys.iter().map(&mut place).collect::<Option<Vec<_>>>()).flatten();
        let places =
            places.ok_or_else(|| Error::too_large("a curve's equations pass degree 500, or 200,000 dense terms"))?;
        support.finish();
        let (mut powers, mut quadratic, mut higher) = (vec![Exponents::from_elem(0, n)], Vec::new(), Vec::new());
        for (&(lower, var), term) in support.links.iter().zip(1..) {
            let mut own = powers[lower as usize].clone();
            own[var as usize] += 1;
            match own.iter().sum::<u32>() {
                1 => {}
                2 => quadratic.push((term, lower as usize - 1, var as usize)),
                degree => higher.push((term, degree.into())),
            }
            powers.push(own);
        }
        let rounding = 1.01 * UNIT * (2 * support.degree + support.len() + 8 * n) as f64;
        Ok(Self { polys, support, places, powers, quadratic, higher, rounding })
    }

    pub(super) fn equations(&self) -> usize {
        self.polys.len()
    }

    /// Expands exactly on a block, and then rounds.
    pub(super) fn expand<const N: usize>(&self, block: Block<N>, budget: &Budget) -> Result<Form<N>> {
        let mut form = Form { block, coefficients: Vec::new(), norms: [0.0; N], errors: [0.0; N] };
        for (poly, places) in self.polys.iter().zip(&self.places) {
            let mut values = vec![Integer::new(); self.support.len()];
            poly.coefficients().iter().rev().zip(places).for_each(|(c, &term)| values[term as usize].clone_from(c));
            for var in 0..self.support.vars {
                self.support.substitute(&mut values, var, block.centre[var], block.radii[var], budget)?;
            }
            let top = values.iter().map(bits).max().unwrap_or(0);
            form.coefficients.extend(values.iter().map(|c| scaled_integer(c, -top)));
        }
        self.measure(&mut form);
        Ok(form)
    }

    /// Sets the norms, and reserves the error of the next pass over the coefficients, and of any underflow.
    #[inline]
    fn measure<const N: usize>(&self, form: &mut Form<N>) {
        for (i, own) in form.coefficients.chunks_exact(self.support.len()).enumerate() {
            form.norms[i] = own.iter().map(|c| c.abs()).sum();
            form.errors[i] += 2.0 * self.rounding * form.norms[i] + 1e-250;
        }
    }

    /// Halves the longest side. `form` becomes the upper half and `lower` the other.
    #[inline]
    pub(super) fn split<const N: usize>(&self, form: &mut Form<N>, lower: &mut Form<N>) {
        let (var, terms) = (form.block.radii.imax(), self.support.len());
        form.block.radii[var] *= 0.5;
        for own in form.coefficients.chunks_exact_mut(terms) {
            self.support.steps[var]
                .iter()
                .for_each(|step| own[step.term as usize] *= scale(1.0, -i64::from(step.power)));
        }
        lower.coefficients.clone_from(&form.coefficients);
        (lower.block, lower.errors) = (form.block, form.errors);
        lower.block.centre[var] -= form.block.radii[var];
        form.block.centre[var] += form.block.radii[var];
        for (up, down) in form.coefficients.chunks_exact_mut(terms).zip(lower.coefficients.chunks_exact_mut(terms)) {
            self.support.translate(var, |to, from| {
                up[to] += up[from];
                down[to] -= down[from];
            });
        }
        self.measure(form);
        self.measure(lower);
    }

    /// Whether one equation plainly has no zero.
    #[inline]
    pub(super) fn excludes<const N: usize>(&self, form: &Form<N>) -> bool {
        (0..self.equations())
            .any(|i| 2.0 * form.coefficients[i * self.support.len()].abs() > form.norms[i] + form.errors[i])
    }

    /// Whether a fresh expansion would be much more accurate.
    pub(super) fn is_worn<const N: usize>(&self, form: &Form<N>) -> bool {
        (0..self.equations()).any(|i| form.errors[i] > 256.0 * self.rounding * form.norms[i])
    }
}
