//! Substitution in which no product has more than two factors.
//!
//! Direct substitution into degree d works with numbers d^2 times as long as the representation. Over h', though, the
//! numerator of a monomial is hardly longer than that of a coordinate. So the needed ones are lifted from primes, each
//! is proved from the one before, and a polynomial is checked as a sum of outer monomials times sums of inner ones.

use std::collections::BTreeMap;

use rug::Integer;

use super::is_multiple;
use crate::Result;
use crate::arith::{LanePrimes, Lifting, Octet, Rng};
use crate::context::Budget;
use crate::poly::{Exponents, MPoly, UPoly, lane_poly};
use crate::rur::Parametrization;

/// A monomial is `numerator / (scale denominator)` at every point.
struct Value {
    numerator: UPoly,
    scale: Integer,
}

struct Plan<'a> {
    /// For each polynomial and outer monomial, the inner ones with their coefficients.
    sums: Vec<BTreeMap<Exponents, Vec<(Exponents, &'a Integer)>>>,
    /// Each monomial of degree two or more that is needed, with a variable whose quotient is needed too.
    steps: BTreeMap<Exponents, usize>,
}

fn degree(monomial: &[u32]) -> u32 {
    monomial.iter().sum()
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
    let plans = (0..vars).map(Some).chain([None]).map(|inner| budget.check().map(|()| Plan::new(polys, inner)));
    let plan = plans.collect::<Result<Vec<_>>>()?.into_iter().min_by_key(Plan::cost).expect("there is a plan");
    let values = &values(&plan.steps, points, budget)?;
    let check = |sums: &BTreeMap<Exponents, Vec<(Exponents, &Integer)>>| {
        let mut products = Vec::new();
        for (outer, terms) in sums {
            budget.check()?;
            let scale = terms.iter().fold(Integer::from(1), |lcm, (inner, _)| lcm.lcm(&values[inner].scale));
            let term = |(inner, c): &(Exponents, &Integer)| {
                values[inner].numerator.scaled(&(Integer::from(&scale / &values[inner].scale) * *c))
            };
            let sum = terms.iter().fold(UPoly::default(), |sum, next| &sum + &term(next));
            products.push((&values[outer].numerator, sum, scale * &values[outer].scale));
        }
        let common = products.iter().fold(Integer::from(1), |lcm, product| lcm.lcm(&product.2));
        let products: Vec<_> =
            products.into_iter().map(|(outer, sum, scale)| (outer, sum.scaled(&(&common / scale)))).collect();
        sum_is_multiple(&products, &points.h, budget)
    };
    Ok(budget.map(plan.sums.iter().collect(), check)?.into_iter().all(|zero| zero))
}

/// Whether h divides the sum of the products of the pairs.
fn sum_is_multiple(pairs: &[(&UPoly, UPoly)], h: &UPoly, budget: &Budget) -> Result<bool> {
    let height =
        pairs.iter().map(|(a, b)| a.norm_bits() + b.height()).max().unwrap_or(0) + u64::from(pairs.len().ilog2()) + 1;
    let length = pairs.iter().map(|(a, b)| a.degree() + b.degree() + 1).max().unwrap_or(0);
    let value = |limbs| {
        pairs
            .iter()
            .try_fold(Integer::new(), |sum, (a, b)| budget.check().map(|()| sum + a.pack(limbs) * b.pack(limbs)))
    };
    is_multiple(h, height, length, value, budget)
}

/// The proved value of 1, of each variable, and of each monomial among the steps.
fn values(
    steps: &BTreeMap<Exponents, usize>,
    points: &Parametrization,
    budget: &Budget,
) -> Result<BTreeMap<Exponents, Value>> {
    let Parametrization { h, denominator, numerators } = points;
    let (vars, count) = (numerators.len(), h.degree());
    let variable = |var: usize| -> Exponents { (0..vars).map(|i| u32::from(i == var)).collect() };
    let given = || numerators.iter().chain([denominator]).enumerate().map(|(var, p)| (variable(var), p));
    let mut known: BTreeMap<_, _> =
        given().map(|(monomial, p)| (monomial, Value { numerator: p.clone(), scale: 1.into() })).collect();
    let (mut primes, mut liftings) =
        (LanePrimes::new(Rng::seeded_by(h)), steps.keys().map(|_| Lifting::new()).collect::<Vec<_>>());
    // The map's order puts each monomial after its divisors.
    let image = |field| {
        let Some(modulus) = lane_poly::monic(&field, lane_poly::reduce(&field, h)).filter(|image| image.len() > count)
        else {
            return Ok(None);
        };
        let mut images: BTreeMap<_, _> =
            given().map(|(monomial, p)| (monomial, lane_poly::reduce(&field, p))).collect();
        let Some(inverse) = lane_poly::inverse_mod(&field, images[&variable(vars)].clone(), &modulus, budget)? else {
            return Ok(None);
        };
        let mut plain = vec![None; vars];
        for (monomial, &var) in steps {
            budget.check()?;
            let factor = match &mut plain[var] {
                Some(factor) => factor,
                empty => empty.insert(lane_poly::mul_mod(&field, &images[&variable(var)], &inverse, &modulus, budget)?),
            };
            images.insert(
                monomial.clone(),
                lane_poly::mul_mod(&field, &images[&without(monomial, var)], factor, &modulus, budget)?,
            );
        }
        Ok(Some((field, images)))
    };
    let (mut used, mut wanted) = (0, denominator.height() as usize / 216 + 2);
    while known.len() <= steps.len() + vars {
        budget.progress("verifying the representation", known.len(), steps.len() + vars + 1)?;
        budget.reserve(
            (wanted * steps.len() * count) as f64 * 3.0 * size_of::<Octet>() as f64,
            "verifying a representation",
        )?;
        let fields = (used..wanted).map(|_| primes.next_field()).collect::<Result<_>>()?;
        (used, wanted) = (wanted, wanted + 1 + wanted / 3);
        for (field, mut images) in budget.map(fields, image)?.into_iter().flatten() {
            for (monomial, lifting) in steps.keys().zip(&mut liftings) {
                let mut values = images.remove(monomial).expect("each step has an image");
                values.resize(count, Octet::ZERO);
                lifting.push(field, values);
            }
        }
        let open = steps
            .keys()
            .zip(&mut liftings)
            .filter(|(monomial, lifting)| !known.contains_key(*monomial) && lifting.len() > 0);
        let lifted = budget
            .map(open.collect(), |(monomial, lifting)| Ok(lifting.attempt(budget)?.map(|found| (monomial, found))))?;
        let guesses: BTreeMap<_, _> = lifted
            .into_iter()
            .flatten()
            .map(|(monomial, (coefficients, scale))| (monomial, Value { numerator: UPoly::new(coefficients), scale }))
            .collect();
        let follows = |(&monomial, value): (&&Exponents, &Value)| {
            let (var, lower) = (steps[monomial], without(monomial, steps[monomial]));
            let Some(lower) = known.get(&lower).or(guesses.get(&lower)) else { return Ok(false) };
            let common = Integer::from(lower.scale.gcd_ref(&value.scale));
            let [up, down] = [&value.scale, &lower.scale].map(|scale| Integer::from(scale / &common));
            sum_is_multiple(
                &[(&lower.numerator, numerators[var].scaled(&up)), (&value.numerator, denominator.scaled(&-down))],
                h,
                budget,
            )
        };
        let verdicts = budget.map(guesses.iter().collect(), follows)?;
        for ((monomial, value), follows) in guesses.into_iter().zip(verdicts) {
            if follows && known.contains_key(&without(monomial, steps[monomial])) {
                known.insert(monomial.clone(), value);
            }
        }
    }
    Ok(known)
}
