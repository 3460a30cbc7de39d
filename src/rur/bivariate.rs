//! The route for two variables: a resultant gives t = x + shear y, and subresultants give y.
//!
//! Above a root t at which the two leading coefficients do not both vanish, the first subresultant with a non-zero
//! leading coefficient is the gcd of the two polynomials. If that gcd is a power of a linear factor there is one
//! solution, and its multiplicity is that of t in the resultant. Every one of these conditions is checked exactly.

use rug::Integer;

use super::{Completeness, FiniteSet, Parametrization};
use crate::Result;
use crate::context::Budget;
use crate::eliminate::bivariate::{Bivariate, Subresultants};
use crate::poly::{MPoly, UPoly, modular};

/// All complex solutions of any number of polynomials in two variables, or `None` if they are infinitely many.
pub(crate) fn solve(polys: &[MPoly], budget: &Budget) -> Result<Option<FiniteSet>> {
    let mut sorted: Vec<&MPoly> = polys.iter().filter(|p| !p.is_zero()).collect();
    sorted.sort_by_cached_key(|p| p.degree());
    match sorted[..] {
        [first, ..] if first.is_constant() => Ok(Some(finite_set(0, Vec::new()))),
        [] | [_] => Ok(None),
        [f, g] => solve_pair(f, g, budget),
        _ => solve_many(&sorted, budget),
    }
}

fn finite_set(shear: i64, parts: Vec<(Parametrization, u32)>) -> FiniteSet {
    FiniteSet { form: vec![1.into(), shear.into()], parts, completeness: Completeness::Proved }
}

fn solve_many(polys: &[&MPoly], budget: &Budget) -> Result<Option<FiniteSet>> {
    let mut found = solve_pair(polys[0], polys[1], budget)?;
    if found.is_none() && !polys[1..].iter().try_fold(polys[0].clone(), |gcd, p| gcd.gcd(p, budget))?.is_constant() {
        return Ok(None);
    }
    // Each factor of the first polynomial divides the mixture for only finitely many weights.
    let mut weight = Integer::new();
    let mut set = loop {
        if let Some(set) = found {
            break set;
        }
        weight += 1;
        let mixture = polys[1..].iter().rev().fold(MPoly::zero(2), |sum, p| &sum.scaled(&weight) + p);
        found = if mixture.is_zero() { None } else { solve_pair(polys[0], &mixture, budget)? };
    };
    for poly in &polys[if weight == 0 { 2 } else { 1 }..] {
        for (part, _) in &mut set.parts {
            part.h = part.h.gcd(&poly.compose_univariate(&part.numerators, &part.denominator, budget)?, budget)?;
        }
        set.parts.retain(|(part, _)| part.h.degree() > 0);
    }
    if set.parts.iter().all(|&(_, multiplicity)| multiplicity == 1) {
        return Ok(Some(set));
    }
    // Further equations can lower a multiplicity, and only the quotient algebra says by how much.
    super::groebner::solve(&polys.iter().map(|&p| p.clone()).collect::<Vec<_>>(), 2, 2, budget)
}

/// Two polynomials after a shear, the one of higher degree in y first.
struct Pair {
    shear: i64,
    f: Bivariate,
    g: Bivariate,
}

/// What one prime suggests about a shear.
enum Forecast {
    /// The resultant vanishes.
    CommonFactor,
    /// Above every root of the resultant the gcd is linear.
    Separates,
    /// This many distinct values of t. A shear that separates has the most.
    Values(usize),
}

impl Pair {
    /// `None` if the shear leaves a solution at infinity in the direction of y, or one polynomial without y.
    fn new(f: &MPoly, g: &MPoly, shear: i64, budget: &Budget) -> Result<Option<Self>> {
        let (f, g) = (Bivariate::sheared(f, shear, budget)?, Bivariate::sheared(g, shear, budget)?);
        let (f, g) = if f.degree() >= g.degree() { (f, g) } else { (g, f) };
        let monic = f.lead().degree() == 0 || g.lead().degree() == 0;
        let usable = g.degree() > 0 && (monic || f.lead().gcd(g.lead(), budget)?.degree() == 0);
        Ok(usable.then_some(Self { shear, f, g }))
    }

    fn subresultants(&self, count: usize) -> Subresultants<'_> {
        Subresultants::new(&self.f, &self.g, count.min(self.g.degree()))
    }

    fn forecast(&self, budget: &Budget) -> Result<Forecast> {
        let chain = self.subresultants(2);
        chain.check_size(budget)?;
        let Some((ref field, [resultant, mut lead])) = chain.leading_images(budget)? else {
            return Ok(Forecast::Values(0));
        };
        if resultant.is_empty() {
            return Ok(Forecast::CommonFactor);
        }
        if self.g.degree() == 1 {
            lead = self.g.lead().reduce(field);
        }
        if modular::gcd(field, resultant.clone(), lead).len() == 1 {
            return Ok(Forecast::Separates);
        }
        let slope = modular::derivative(field, &resultant);
        Ok(Forecast::Values(resultant.len() - modular::gcd(field, resultant, slope).len()))
    }

    /// The solutions by multiplicity, or `None` if the shear does not separate them. The resultant is not zero.
    fn solutions(&self, budget: &Budget) -> Result<Option<Vec<(Parametrization, u32)>>> {
        let mut chain = self.subresultants(2).exact(budget)?;
        let mut parts = Vec::new();
        for (mut rest, multiplicity) in chain[0][0].square_free_factors(budget)? {
            for k in 1.. {
                if k > self.g.degree() {
                    return Ok(None);
                }
                if k == chain.len() && k < self.g.degree() {
                    chain = self.subresultants(2 * k + 1).exact(budget)?;
                }
                let gcd = if k < self.g.degree() { &chain[k] } else { &self.g.0 };
                // A gcd of degree k makes t a root of the resultant at least k times.
                let simple = multiplicity == 1 && k < self.g.degree();
                let later = if simple { UPoly::constant(1) } else { rest.gcd(&gcd[k], budget)? };
                let h = rest.div_exact(&later).expect("a gcd divides");
                if h.degree() > 0 {
                    if !is_power_of_linear(gcd, &h, budget)? {
                        return Ok(None);
                    }
                    parts.push((self.parametrize(h, &gcd[k - 1], gcd[k].scaled(&k.into())), multiplicity));
                }
                if later.degree() == 0 {
                    break;
                }
                rest = later;
            }
        }
        Ok(Some(parts))
    }

    /// The points with y = -`offset` / `denominator`.
    fn parametrize(&self, h: UPoly, offset: &UPoly, denominator: UPoly) -> Parametrization {
        let x = &(&UPoly::from_i64(&[0, 1]) * &denominator) + &offset.scaled(&self.shear.into());
        Parametrization { h, denominator, numerators: vec![x, -offset.clone()] }
    }
}

/// Whether a polynomial in y has only one root, above each root of `h`. Its leading coefficient is not zero there.
fn is_power_of_linear(p: &[UPoly], h: &UPoly, budget: &Budget) -> Result<bool> {
    let k = p.len() - 1;
    for i in 0..k - 1 {
        budget.check()?;
        let defect = &(&p[i] * &p[k]).scaled(&(k * (k - i)).into()) - &(&p[i + 1] * &p[k - 1]).scaled(&(i + 1).into());
        if defect.div_exact(h).is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

fn solve_pair(f: &MPoly, g: &MPoly, budget: &Budget) -> Result<Option<FiniteSet>> {
    if f.is_constant() || g.is_constant() {
        return Ok(Some(finite_set(0, Vec::new())));
    }
    // Small shears keep the numbers short. Grids and symmetric figures defeat the smallest, so the list spreads out;
    // it never repeats, and only finitely many shears fail.
    let shears = (0i64..).map(|i| if i % 2 == 0 { -1 } else { 1 } * i * (i + 3) / 2);
    let (mut coprime, mut doubtful) = (false, Vec::new());
    for shear in shears {
        let Some(pair) = Pair::new(f, g, shear, budget)? else { continue };
        let chosen = match pair.forecast(budget)? {
            Forecast::Separates => pair,
            Forecast::Values(count) if count > 0 => {
                doubtful.push((count, pair));
                if doubtful.len() < 3 {
                    continue;
                }
                doubtful.drain(..).rev().max_by_key(|(count, _)| *count).expect("there are three").1
            }
            // The prime may be unlucky, so only an exact gcd is believed.
            _ => {
                if !coprime && !f.gcd(g, budget)?.is_constant() {
                    return Ok(None);
                }
                coprime = true;
                pair
            }
        };
        if let Some(parts) = chosen.solutions(budget)? {
            return Ok(Some(finite_set(chosen.shear, parts)));
        }
    }
    unreachable!("the list of shears is endless")
}
