//! The equations on a box, as polynomials in coordinates that run from -1 to 1, each with a bound on its error.

use rug::Integer;
use smallvec::SmallVec;

use super::rounded_domain::Block;
use crate::arith::float::{bits, scale, scaled_integer};
use crate::arith::rounding::{amplified_underflow, relative, safe};
use crate::context::Budget;
use crate::isolate::filter::support::Support;
use crate::poly::{Exponents, MPoly};
use crate::{Error, Result};

/// What the forms on all boxes share.
pub(super) struct Monomials<'a> {
    pub(super) polys: &'a [MPoly],
    /// The highest power of each variable.
    pub(super) degrees: Vec<u32>,
    pub(super) support: Support,
    /// For each polynomial, the term of each of its monomials.
    places: Vec<Vec<u32>>,
    pub(super) powers: Vec<Exponents>,
    /// The terms of degree two with their variables, and those of higher degree with their degree.
    pub(super) quadratic: Vec<(usize, usize, usize)>,
    pub(super) higher: Vec<(usize, f64)>,
    /// What one halving, or one pass over the coefficients, can lose as a fraction of their sum.
    pub(super) rounding: f64,
    /// Covers the underflows of a halving. A shift multiplies them by up to 2 to the degree.
    underflow: f64,
}

#[derive(Clone)]
pub(super) struct TaylorForm<const N: usize> {
    pub(super) block: Block<N>,
    /// All terms of one equation, then those of the next.
    pub(super) coefficients: Vec<f64>,
    /// For each equation, the sum of the absolute values of its coefficients, and a bound on the sum of their errors.
    pub(super) norms: [f64; N],
    pub(super) errors: [f64; N],
}

impl<'a> Monomials<'a> {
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
        let rounding = relative(2 * support.degree + support.len() + 8 * n);
        let underflow = amplified_underflow(degrees.iter().copied().max().unwrap_or(0));
        Ok(Self { polys, degrees, support, places, powers, quadratic, higher, rounding, underflow })
    }

    pub(super) fn equations(&self) -> usize {
        self.polys.len()
    }

    /// Expands exactly on a block, and then rounds.
    pub(super) fn expand<const N: usize>(&self, block: Block<N>, budget: &Budget) -> Result<TaylorForm<N>> {
        let mut form = TaylorForm { block, coefficients: Vec::new(), norms: [0.0; N], errors: [0.0; N] };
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
    fn measure<const N: usize>(&self, form: &mut TaylorForm<N>) {
        for (i, own) in form.coefficients.chunks_exact(self.support.len()).enumerate() {
            form.norms[i] = own.iter().map(|c| c.abs()).sum();
            form.errors[i] = safe(form.errors[i] + 2.0 * self.rounding * form.norms[i] + self.underflow);
        }
    }

    /// Halves the longest side. `form` becomes the upper half and `lower` the other.
    #[inline]
    pub(super) fn split<const N: usize>(&self, form: &mut TaylorForm<N>, lower: &mut TaylorForm<N>) {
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

    /// The form on any other box, in doubles. It is accurate if that lies within the form's own.
    ///
    /// Each coordinate u becomes s + k u. That multiplies the sum of the coefficients, and so of their errors, by at
    /// most |s| + k for each degree. For each degree, a term takes two roundings from s and two from k with its power,
    /// and a product and a sum in the shift.
    pub(super) fn restrict<const N: usize>(&self, outer: &TaylorForm<N>, block: Block<N>) -> TaylorForm<N> {
        let (mut form, mut widening) = (TaylorForm { block, ..outer.clone() }, 1.0f64);
        for var in 0..self.support.vars {
            let shift = (block.centre[var] - outer.block.centre[var]) / outer.block.radii[var];
            let ratio = block.radii[var] / outer.block.radii[var];
            let powers = std::iter::successors(Some(1.0), |power| Some(power * ratio));
            let powers: SmallVec<[f64; 16]> = powers.take(self.degrees[var] as usize + 1).collect();
            for own in form.coefficients.chunks_exact_mut(self.support.len()) {
                self.support.translate(var, |to, from| own[to] += shift * own[from]);
                self.support.steps[var].iter().for_each(|step| own[step.term as usize] *= powers[step.power as usize]);
            }
            widening = widening.max((shift.abs() + ratio) * (1.0 + relative(4)));
        }
        let growth = (0..self.support.degree).fold(1.0, |growth, _| growth * widening);
        let rounding = relative(6 * self.support.degree + 2 * self.support.vars);
        for i in 0..self.equations() {
            form.errors[i] = growth * (outer.errors[i] + (rounding + self.underflow) * outer.norms[i] + self.underflow);
        }
        self.measure(&mut form);
        form
    }

    /// Whether one equation plainly has no zero.
    #[inline]
    pub(super) fn excludes<const N: usize>(&self, form: &TaylorForm<N>) -> bool {
        (0..self.equations())
            .any(|i| 2.0 * form.coefficients[i * self.support.len()].abs() > form.norms[i] + form.errors[i])
    }

    /// Whether a fresh expansion would be much more accurate.
    pub(super) fn is_worn<const N: usize>(&self, form: &TaylorForm<N>) -> bool {
        (0..self.equations())
            .any(|i| !form.errors[i].is_finite() || form.errors[i] > 256.0 * self.rounding * form.norms[i])
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::super::exact::{Shares, exact_point, form_at, parsed, uniform};
    use super::*;
    use crate::Context;
    use crate::arith::Rng;
    use crate::arith::rounding::exact;

    const SQUARE: Block<2> =
        Block { centre: nalgebra::Vector2::new(0.0, 0.0), radii: nalgebra::Vector2::new(1.0, 1.0) };

    /// Compares a form with its polynomial at the corners of its box, where errors add up most.
    fn compare(monomials: &Monomials, form: &TaylorForm<2>, shares: &mut Shares) {
        let (poly, ctx) = (&monomials.polys[0], Context::new());
        for corner in [[-1.0, -1.0], [-1.0, 1.0], [1.0, -1.0], [1.0, 1.0]] {
            let at = [0, 1].map(|var| exact(form.block.centre[var]) + exact(corner[var] * form.block.radii[var]));
            let truth: Rational = poly.evaluate(&at, &ctx.budget()).unwrap() >> poly.height() as u32;
            shares.check((form_at(monomials, form, &exact_point(&corner)) - truth).to_f64(), form.errors[0]);
        }
    }

    #[test]
    fn a_form_stays_within_its_error_as_it_is_halved() {
        let (mut rng, mut shares, ctx) = (Rng::new(1), Shares::default(), Context::new());
        for degree in (1..6).cycle().take(25) {
            let [a, b, c] = [0; 3].map(|_| rng.word());
            let polys = parsed(2, &[&format!("({a}*x - {b}*y + {c})^{degree} - x")]);
            let monomials = Monomials::new(&polys).unwrap();
            let mut form = monomials.expand(SQUARE, &ctx.budget()).unwrap();
            let mut lower = form.clone();
            for _ in 0..12 {
                compare(&monomials, &form, &mut shares);
                monomials.split(&mut form, &mut lower);
                if rng.below(2) == 0 {
                    std::mem::swap(&mut form, &mut lower);
                }
            }
        }
        shares.reached(0.01);
    }

    #[test]
    fn a_form_on_a_small_box_keeps_the_rounding_of_the_terms_that_cancelled() {
        let (mut rng, mut shares, ctx) = (Rng::new(2), Shares::default(), Context::new());
        for degree in (2..6).cycle().take(60) {
            let polys = parsed(2, &[&format!("(7x - 5)^{degree} - (7y - 6)^{degree}")]);
            let monomials = Monomials::new(&polys).unwrap();
            // These coefficients are exact.
            let outer = TaylorForm { errors: [0.0; 2], ..monomials.expand(SQUARE, &ctx.budget()).unwrap() };
            let centre = [5.0, 6.0].map(|root| root / 7.0 + 1e-4 * uniform(&mut rng)).into();
            compare(&monomials, &monomials.restrict(&outer, Block { centre, radii: [1e-4; 2].into() }), &mut shares);
        }
        shares.reached(0.01);
    }

    #[test]
    fn an_error_grows_with_the_degree_outside_the_box() {
        let (polys, mut shares, ctx) = (parsed(2, &["x^4 - y"]), Shares::default(), Context::new());
        let monomials = Monomials::new(&polys).unwrap();
        let mut outer = monomials.expand(SQUARE, &ctx.budget()).unwrap();
        outer.coefficients[monomials.powers.iter().position(|powers| powers[0] == 4).unwrap()] += 1e-6;
        outer.errors[0] += 1e-6;
        let block = Block { centre: [0.9, 0.0].into(), radii: [0.6, 0.5].into() };
        compare(&monomials, &monomials.restrict(&outer, block), &mut shares);
        shares.reached(0.999);
    }
}
