//! Greatest common divisors and square-free parts in many variables, by evaluation and remaindering.
//!
//! With one variable singled out, the gcd is H times the gcd of all coefficients of the inputs, over the gcd of the
//! coefficients of H, where H is any multiple of the gcd by a factor free of that variable. The two smaller gcds go on
//! a work list, so the stack does not grow with the number of variables.

use std::borrow::Cow;
use std::cell::Cell;

use super::interpolation::{Degrees, PolyList, Support, Unknown, random_point};
use super::{Exponents, MPoly, modular};
use crate::arith::float::bits;
use crate::arith::{Crt, Primes, Residue, Rng};
use crate::context::Budget;
use crate::{Error, Result};

impl MPoly {
    /// The primitive gcd with a positive leading coefficient; zero only for two zeros.
    pub(crate) fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self> {
        Self::gcd_of(self.vars(), [self, other], budget)
    }

    /// [`gcd`](Self::gcd) of any number of polynomials in `vars` variables.
    pub(crate) fn gcd_of<'a>(vars: usize, polys: impl IntoIterator<Item = &'a Self>, budget: &Budget) -> Result<Self> {
        let polys: Vec<_> = polys.into_iter().filter(|p| !p.is_zero()).map(Cow::Borrowed).collect();
        if polys.is_empty() {
            return Ok(Self::zero(vars));
        }
        let mut fraction = [Self::constant(vars, 1), Self::constant(vars, 1)];
        let mut work = vec![(polys, 0)];
        while let Some((polys, side)) = work.pop() {
            budget.check()?;
            if polys.iter().any(|p| p.is_constant()) {
                continue;
            }
            let factor = match easy_gcd(&polys, budget)? {
                Some(gcd) => gcd,
                None => {
                    let split = Split::new(&polys);
                    let multiple = split.gcd_multiple(&polys, budget)?;
                    work.push((non_zero(multiple.coefficients_in(split.var)), 1 - side));
                    work.push((non_zero(split.coefficients.into_iter().flatten()), side));
                    multiple
                }
            };
            fraction[side] = fraction[side].times(&factor, budget)?;
        }
        let [above, below] = fraction.map(Self::primitive);
        above.quotient(&below, budget)
    }

    /// The primitive product of the distinct irreducible factors; zero for zero.
    pub(crate) fn square_free(&self, budget: &Budget) -> Result<Self> {
        if self.is_zero() {
            return Ok(self.clone());
        }
        let slopes: Vec<_> = (0..self.vars()).map(|var| self.derivative(var)).collect();
        let repeated = Self::gcd_of(self.vars(), std::iter::once(self).chain(&slopes), budget)?;
        self.clone().primitive().quotient(&repeated, budget)
    }

    /// The quotient by a primitive polynomial that is known to divide this one.
    pub(crate) fn quotient(self, divisor: &Self, budget: &Budget) -> Result<Self> {
        if divisor.is_constant() {
            return Ok(self);
        }
        self.div_exact(divisor, budget)?.ok_or_else(|| Error::internal("a common divisor leaves a remainder"))
    }
}

fn non_zero<'a>(polys: impl IntoIterator<Item = MPoly>) -> Vec<Cow<'a, MPoly>> {
    polys.into_iter().filter(|p| !p.is_zero()).map(Cow::Owned).collect()
}

/// The gcd of non-constant polynomials that are all the same, include a monomial, or have one variable among them.
fn easy_gcd(polys: &[Cow<MPoly>], budget: &Budget) -> Result<Option<MPoly>> {
    let vars = polys[0].vars();
    if polys[1..].iter().all(|p| *p == polys[0]) {
        return Ok(Some(polys[0].as_ref().clone().primitive()));
    }
    if polys.iter().any(|p| p.len() == 1) {
        let least = |var| polys.iter().flat_map(|p| p.terms()).map(|(e, _)| e[var]).min().unwrap_or(0);
        return Ok(Some(MPoly::from_terms(vars, [((0..vars).map(least).collect(), 1.into())])));
    }
    let mut occurring = (0..vars).filter(|&var| polys.iter().any(|p| p.degree_in(var) > 0));
    let (Some(var), None) = (occurring.next(), occurring.next()) else { return Ok(None) };
    let mut gcd = polys[0].to_univariate(var);
    for poly in &polys[1..] {
        if gcd.degree() > 0 {
            gcd = gcd.gcd(&poly.to_univariate(var), budget)?;
        }
    }
    Ok(Some(MPoly::from_univariate(vars, var, &gcd)))
}

/// Polynomials seen as polynomials in one of their variables.
struct Split {
    var: usize,
    /// The polynomial whose leading coefficient scales the images: the gcd's divides it.
    pivot: usize,
    coefficients: Vec<Vec<MPoly>>,
}

impl Split {
    /// Chooses the simplest leading coefficient, because it becomes a factor of what is interpolated.
    fn new(polys: &[Cow<MPoly>]) -> Self {
        let choices = (0..polys[0].vars()).flat_map(|var| (0..polys.len()).map(move |pivot| (var, pivot)));
        let cost = |(var, pivot): (usize, usize)| {
            let (poly, degree) = (&polys[pivot], polys[pivot].degree_in(var) as u32);
            let lead = poly.terms().filter(|(e, _)| e[var] == degree).map(|(e, _)| e.iter().sum::<u32>() - degree);
            (degree > 0).then(|| ((lead.max(), poly.len(), std::cmp::Reverse(degree)), var, pivot))
        };
        let (_, var, pivot) = choices.filter_map(cost).min().expect("the polynomials are not constant");
        Self { var, pivot, coefficients: polys.iter().map(|p| p.coefficients_in(var)).collect() }
    }

    /// The gcd times a factor in which the chosen variable does not occur.
    ///
    /// Where the pivot's leading coefficient is not zero, the gcd of the images has at least the true degree. So a
    /// candidate of the least degree seen that passes the trial divisions is right, whatever the random choices were.
    fn gcd_multiple(&self, polys: &[Cow<MPoly>], budget: &Budget) -> Result<MPoly> {
        let vars = polys[0].vars();
        if self.coefficients.iter().any(|coefficients| coefficients.len() == 1) {
            return Ok(MPoly::constant(vars, 1));
        }
        let list = PolyList::new(vars, self.coefficients.iter().flatten());
        let lead_place = self.coefficients[..=self.pivot].iter().map(Vec::len).sum::<usize>() - 1;
        let (mut rng, mut primes) = (Rng::seeded_by(polys), Primes::fixed());
        let mut values = vec![Residue::ZERO; list.len()];
        // The fewest coefficients that the gcd of any images has had, and the remaindering for that many.
        let least = Cell::new(usize::MAX);
        let mut state: Option<(usize, Support, Crt)> = None;
        loop {
            let field = &primes.next_field();
            let mut reduced = list.reduce(field);
            let mut image_at = |point: &[Residue], out: &mut [Residue]| {
                reduced.evaluate(point, &mut values, budget)?;
                if values[lead_place].is_zero() {
                    return Ok(false);
                }
                let (mut gcd, mut rest) = (Vec::new(), &values[..]);
                for coefficients in &self.coefficients {
                    budget.check()?;
                    let mut image = rest[..coefficients.len()].to_vec();
                    rest = &rest[image.len()..];
                    modular::trim(&mut image);
                    gcd = if gcd.is_empty() { image } else { modular::gcd(field, gcd, image) };
                }
                modular::make_monic(field, &mut gcd);
                least.set(least.get().min(gcd.len()));
                out.iter_mut().zip(&gcd).for_each(|(out, &c)| *out = field.mul(c, values[lead_place]));
                Ok(gcd.len() == out.len())
            };
            if state.is_none() {
                image_at(&random_point(field, vars, &mut rng), &mut [])?;
            }
            let width = match least.get() {
                1 => return Ok(MPoly::constant(vars, 1)),
                usize::MAX => continue,
                width => width,
            };
            let unknown = &mut Unknown { field, width, values: image_at };
            if state.as_ref().is_none_or(|state| state.0 != width) {
                let degrees = Degrees::covering(vars, &self.coefficients[self.pivot]);
                state = Support::cheapest(&degrees, unknown, &mut rng, budget)?.map(|support| {
                    let crt = Crt::new(support.len() * width);
                    (width, support, crt)
                });
            }
            let Some((_, support, crt)) = &mut state else { continue };
            let Some(image) = support.coefficients(vars, unknown, &mut rng, budget)? else {
                state = state.filter(|(_, support, _)| support.is_dense());
                continue;
            };
            budget.reserve(image.len() as f64 * bits(crt.modulus()) as f64 / 8.0, "a gcd")?;
            crt.push(field, &image);
            if crt.values().iter().all(|c| bits(c) + 10 < bits(crt.modulus())) {
                let terms = crt.values().iter().enumerate().filter(|(_, c)| !c.is_zero()).map(|(i, c)| {
                    let mut monomial = Exponents::from_slice(support.monomial(i / width));
                    monomial[self.var] = (i % width) as u32;
                    (monomial, c.clone())
                });
                let candidate = MPoly::from_terms(vars, terms).primitive();
                if candidate.degree_in(self.var) + 1 == width && self.divides_all(&candidate, polys, budget)? {
                    return Ok(candidate);
                }
            }
        }
    }

    /// Whether `candidate` divides each polynomial times the pivot's leading coefficient.
    fn divides_all(&self, candidate: &MPoly, polys: &[Cow<MPoly>], budget: &Budget) -> Result<bool> {
        let lead = self.coefficients[self.pivot].last().expect("the pivot is not zero");
        for poly in polys {
            let scaled =
                if lead.is_constant() { Cow::Borrowed(&**poly) } else { Cow::Owned(poly.times(lead, budget)?) };
            if scaled.div_exact(candidate, budget)?.is_none() {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

#[cfg(test)]
mod tests {
    use rug::Integer;

    use super::*;
    use crate::Context;

    #[test]
    fn finds_planted_factors() {
        let (ctx, mut rng) = (Context::new(), Rng::new(2));
        let budget = &ctx.budget();
        for round in 0..150 {
            let vars = 1 + round % 5;
            let [common, a, c] = [1 + round % 4, 3, 2].map(|terms| MPoly::random(&mut rng, vars, 2, terms, 70));
            // A factor in fewer variables is a content, and a and a c + 1 are coprime.
            let content = MPoly::random(&mut rng, vars, 1, 3, 9).fix(round % vars, &3.into(), budget).unwrap();
            let common = if content.is_zero() { common } else { &common * &content };
            let b = &(&a * &c) + &MPoly::constant(vars, 1);
            assert_eq!(a.gcd(&b, budget).unwrap(), MPoly::constant(vars, 1));
            assert_eq!((&a * &common).gcd(&(&b * &common), budget).unwrap(), common.primitive(), "round {round}");
        }
    }

    #[test]
    fn stays_sparse_in_many_variables() {
        let (ctx, mut rng) = (Context::new(), Rng::new(3));
        let [common, a] = [6, 4].map(|terms| MPoly::random(&mut rng, 14, 3, terms, 90));
        let b = &a + &MPoly::constant(14, 1);
        assert_eq!((&a * &common).gcd(&(&b * &common), &ctx.budget()).unwrap(), common.primitive());
    }

    #[test]
    fn survives_unlucky_primes() {
        let unlucky: Integer = Primes::fixed().take(3).map(|field| Integer::from(field.prime())).product();
        let line = |a: &Integer, c: &Integer| MPoly::linear(&[a.clone(), a.clone() * 2], c.clone());
        let (one, ctx) = (Integer::from(1), Context::new());
        for common in [line(&unlucky, &one), line(&one, &7.into())] {
            let (a, b) = (&common * &line(&one, &Integer::ZERO), &common * &line(&one, &unlucky));
            assert_eq!(a.gcd(&b, &ctx.budget()).unwrap(), common);
        }
    }

    #[test]
    fn removes_repeated_factors() {
        let (ctx, mut rng) = (Context::new(), Rng::new(4));
        for vars in 1..4 {
            let [a, b] = [0, 1].map(|_| &MPoly::random(&mut rng, vars, 2, 5, 30) + &MPoly::constant(vars, 1));
            let x = MPoly::variable(vars, vars - 1);
            let product = [&a, &b, &b, &x, &x, &x].into_iter().fold(MPoly::constant(vars, -6), |p, f| &p * f);
            assert_eq!(product.square_free(&ctx.budget()).unwrap(), (&(&a * &b) * &x).primitive());
        }
    }
}
