//! Substitution in which no product has more than two factors.
//!
//! Direct substitution into degree d works with numbers d^2 times as long as the representation. Over h', though, the
//! numerator of a monomial is hardly longer than that of a coordinate. So the needed ones are lifted from primes, each
//! is proved from the one before, and a polynomial is checked as a sum of outer monomials times sums of inner ones.

use std::collections::BTreeMap;

use rug::Integer;

use super::products::{Products, are_multiples};
use crate::Result;
use crate::arith::{LaneField, LanePrimes, Lifting, Octet, Rng};
use crate::context::Budget;
use crate::poly::{Exponents, MPoly, UPoly, lane_poly};
use crate::rur::Parametrization;

/// A monomial is `numerator / (scale denominator)` at every point.
struct Value {
    numerator: UPoly,
    scale: Integer,
}

/// For each outer monomial of a polynomial, the inner ones with their coefficients.
type Sum<'a> = BTreeMap<Exponents, Vec<(Exponents, &'a Integer)>>;

struct Plan<'a> {
    sums: Vec<Sum<'a>>,
    /// Each monomial of degree two or more that is needed, with a variable whose quotient is needed too.
    steps: BTreeMap<Exponents, usize>,
}

fn degree(monomial: &[u32]) -> u32 {
    monomial.iter().sum()
}

/// The monomial of one of `vars` variables, or 1 if `var` is past the last.
fn variable(var: usize, vars: usize) -> Exponents {
    (0..vars).map(|i| u32::from(i == var)).collect()
}

fn without(monomial: &Exponents, var: usize) -> Exponents {
    monomial.iter().enumerate().map(|(i, &power)| power - u32::from(i == var)).collect()
}

impl<'a> Plan<'a> {
    /// The inner part of a term is its power of `inner`, or without one its last factors up to half the degree.
    fn new(polys: &[&'a MPoly], inner: Option<usize>) -> Self {
        let mut plan = Self { sums: vec![BTreeMap::new(); polys.len()], steps: BTreeMap::new() };
        for (poly, sums) in polys.iter().zip(&mut plan.sums) {
            let half = poly.degree().div_ceil(2) as u32;
            for (powers, c) in poly.terms() {
                let (mut outer, mut own, mut room) =
                    (Exponents::from_slice(powers), Exponents::from_slice(powers), half);
                for var in (0..powers.len()).rev() {
                    own[var] = inner.map_or(powers[var].min(room), |inner| if var == inner { powers[var] } else { 0 });
                    (outer[var], room) = (outer[var] - own[var], room.saturating_sub(own[var]));
                }
                sums.entry(outer).or_default().push((own, c));
            }
        }
        let wanted =
            plan.sums.iter().flatten().flat_map(|(outer, terms)| terms.iter().map(|term| &term.0).chain([outer]));
        let mut wanted: Vec<Exponents> = wanted.cloned().collect();
        wanted.sort_unstable_by_key(|monomial| std::cmp::Reverse(degree(monomial)));
        while let Some(mut monomial) = wanted.pop() {
            while degree(&monomial) > 1 && !plan.steps.contains_key(&monomial) {
                let factors = (0..monomial.len()).filter(|&var| monomial[var] > 0);
                let var = factors
                    .max_by_key(|&var| plan.steps.contains_key(&without(&monomial, var)))
                    .expect("there is a factor");
                let lower = without(&monomial, var);
                plan.steps.insert(std::mem::replace(&mut monomial, lower), var);
            }
        }
        plan
    }

    /// In products of two numerators.
    fn cost(&self) -> usize {
        6 * self.steps.len() + self.sums.iter().map(BTreeMap::len).sum::<usize>()
    }
}

/// Whether every polynomial vanishes at every point.
pub(super) fn vanishes(polys: &[&MPoly], points: &Parametrization, budget: &Budget) -> Result<bool> {
    let vars = points.numerators.len();
    let mut plan = Plan::new(polys, None);
    for inner in 0..if plan.steps.is_empty() { 0 } else { vars } {
        budget.check()?;
        plan = std::cmp::min_by_key(plan, Plan::new(polys, Some(inner)), Plan::cost);
    }
    let (mut guesses, first_step) = (Guesses::new(&plan.steps, points), plan.sums.len());
    loop {
        guesses.complete(budget)?;
        let values = &guesses.values;
        let places: BTreeMap<&Exponents, usize> = values.keys().zip(0..).collect();
        let (plus, minus) = (Integer::from(1), Integer::from(-1));
        let step = |(monomial, &var): (&Exponents, &usize)| -> Sum {
            let product = (without(monomial, var), vec![(variable(var, vars), &plus)]);
            [product, (monomial.clone(), vec![(variable(vars, vars), &minus)])].into()
        };
        let steps: Vec<Sum> = plan.steps.iter().map(step).collect();
        let sums = plan
            .sums
            .iter()
            .chain(&steps)
            .map(|sum| cleared(sum, values, &places, budget))
            .collect::<Result<Vec<_>>>()?;
        let operands: Vec<&UPoly> = values.values().map(|value| &value.numerator).collect();
        let verdicts = are_multiples(&sums, &operands, &points.h, budget)?;
        if !verdicts[first_step..].contains(&false) {
            return Ok(!verdicts.contains(&false));
        }
        for (monomial, _) in plan.steps.keys().zip(&verdicts[first_step..]).filter(|(_, holds)| !**holds) {
            guesses.values.remove(monomial);
        }
    }
}

/// A multiple of a sum, in the numerators of its monomials and with integer coefficients.
fn cleared(
    sum: &Sum,
    values: &BTreeMap<Exponents, Value>,
    places: &BTreeMap<&Exponents, usize>,
    budget: &Budget,
) -> Result<Products> {
    let scale = |outer: &Exponents, inner: &Exponents| {
        budget.check().map(|()| Integer::from(&values[outer].scale * &values[inner].scale))
    };
    let mut common = Integer::from(1);
    for own in sum.iter().flat_map(|(outer, terms)| terms.iter().map(move |term| scale(outer, &term.0))) {
        let own = own?;
        if !common.is_divisible(&own) {
            common.lcm_mut(&own);
        }
    }
    let product = |(outer, terms): (&Exponents, &Vec<(Exponents, &Integer)>)| {
        let term = |(inner, c): &(Exponents, &Integer)| {
            Ok((places[inner], common.clone().div_exact(&scale(outer, inner)?) * *c))
        };
        Ok((places[outer], terms.iter().map(term).collect::<Result<_>>()?))
    };
    sum.iter().map(product).collect::<Result<_>>().map(Products)
}

/// The values of 1, of each variable and of the monomials among the steps. The last are lifted from primes, unproved.
struct Guesses<'a> {
    values: BTreeMap<Exponents, Value>,
    steps: &'a BTreeMap<Exponents, usize>,
    points: &'a Parametrization,
    primes: LanePrimes,
    liftings: Vec<Lifting>,
    /// The number of fields drawn so far.
    used: usize,
}

impl<'a> Guesses<'a> {
    fn new(steps: &'a BTreeMap<Exponents, usize>, points: &'a Parametrization) -> Self {
        let values = given(points).map(|(monomial, p)| (monomial, Value { numerator: p.clone(), scale: 1.into() }));
        let (primes, liftings) = (LanePrimes::new(Rng::seeded_by(&points.h)), steps.keys().map(|_| Lifting::new()));
        Self { values: values.collect(), steps, points, primes, liftings: liftings.collect(), used: 0 }
    }

    /// Draws more primes until each step has a value.
    fn complete(&mut self, budget: &Budget) -> Result<()> {
        let (count, all) = (self.points.h.degree(), self.steps.len() + self.points.numerators.len() + 1);
        while self.values.len() < all {
            let wanted = (self.used + 1 + self.used / 3).max(self.points.denominator.height() as usize / 216 + 2);
            budget.progress("verifying the representation", self.values.len(), all)?;
            let bytes = (wanted * self.steps.len() * count) as f64 * 3.0 * size_of::<Octet>() as f64;
            budget.reserve(bytes, "verifying a representation")?;
            let fields = (self.used..wanted).map(|_| self.primes.next_field()).collect::<Result<_>>()?;
            self.used = wanted;
            let images = budget.map(fields, |field| Ok(self.images(&field, budget)?.map(|images| (field, images))))?;
            for (field, mut images) in images.into_iter().flatten() {
                for (monomial, lifting) in self.steps.keys().zip(&mut self.liftings) {
                    let mut values = images.remove(monomial).expect("each step has an image");
                    values.resize(count, Octet::ZERO);
                    lifting.push(field, values);
                }
            }
            let open = self.steps.keys().zip(&mut self.liftings);
            let open = open.filter(|(monomial, lifting)| !self.values.contains_key(*monomial) && lifting.len() > 0);
            let lifted = budget.map(open.collect(), |(monomial, lifting)| Ok((monomial, lifting.attempt(budget)?)))?;
            for (monomial, (coefficients, scale)) in lifted.into_iter().filter_map(|(key, found)| Some((key, found?))) {
                self.values.insert(monomial.clone(), Value { numerator: UPoly::new(coefficients), scale });
            }
        }
        Ok(())
    }

    /// Every numerator modulo a field, unless one of its primes is unlucky.
    fn images(&self, field: &LaneField, budget: &Budget) -> Result<Option<BTreeMap<Exponents, Vec<Octet>>>> {
        let (h, vars) = (&self.points.h, self.points.numerators.len());
        let modulus = lane_poly::monic(field, lane_poly::reduce(field, h));
        let Some(modulus) = modulus.filter(|image| image.len() > h.degree()) else { return Ok(None) };
        let mut images: BTreeMap<_, _> =
            given(self.points).map(|(monomial, p)| (monomial, lane_poly::reduce(field, p))).collect();
        let denominator = images[&variable(vars, vars)].clone();
        let Some(inverse) = lane_poly::inverse_mod(field, denominator, &modulus, budget)? else { return Ok(None) };
        let times = |a: &[Octet], b: &[Octet]| lane_poly::mul_mod(field, a, b, &modulus, budget);
        let mut plain = vec![None; vars];
        // The map's order puts each monomial after its divisors.
        for (monomial, &var) in self.steps {
            budget.check()?;
            let factor = match &mut plain[var] {
                Some(factor) => factor,
                empty => empty.insert(times(&images[&variable(var, vars)], &inverse)?),
            };
            images.insert(monomial.clone(), times(&images[&without(monomial, var)], factor)?);
        }
        Ok(Some(images))
    }
}

/// The numerators of the variables and of 1.
fn given(points: &Parametrization) -> impl Iterator<Item = (Exponents, &UPoly)> {
    let all = points.numerators.iter().chain([&points.denominator]);
    all.enumerate().map(|(var, p)| (variable(var, points.numerators.len()), p))
}
