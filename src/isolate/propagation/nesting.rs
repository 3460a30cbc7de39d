//! Rewrites an expanded polynomial so that each variable occurs less often.
//!
//! Interval arithmetic treats every occurrence of a variable as a new one, so it is sharp on `(x - y)^2` and nearly
//! useless on `x^2 - 2 x y + y^2`. Powers of sums are therefore recovered, exactly, and common variables are taken out
//! of what is left, as in Horner's rule.

use std::collections::BTreeMap;

use rug::Rational;
use smallvec::{SmallVec, smallvec};

use super::expression::{Expression, Operation};
use crate::Result;
use crate::arith::Interval;
use crate::arith::float::dyadic;
use crate::context::Budget;
use crate::poly::MPoly;

/// The variables that occur, by their rising place in the expression, each with its power.
type Monomial = SmallVec<[(usize, u32); 3]>;
type Terms = BTreeMap<Monomial, Rational>;

/// Deeper than this, terms are summed as they are. It bounds the recursion.
const DEEPEST: usize = 12;

/// A power of a sum is tried only up to this exponent, and if it can have at most this many terms.
const HIGHEST_POWER: u32 = 12;
const LONGEST_POWER: f64 = 200.0;

/// A positive multiple of `poly`, in which just the given variables occur, with coefficients of at most 1.
pub(super) fn nest(poly: &MPoly, variables: &[usize], budget: &Budget) -> Result<Expression> {
    let shift = -(poly.height() as i64);
    let sparse = |exponents: &[u32]| -> Monomial {
        variables.iter().map(|&var| exponents[var]).enumerate().filter(|&(_, power)| power > 0).collect()
    };
    let terms = poly.terms().map(|(exponents, c)| (sparse(exponents), dyadic(c, shift))).collect();
    let mut builder = Builder { expression: Expression::new(variables), budget };
    builder.sum(terms, 0)?;
    Ok(builder.expression)
}

struct Builder<'a> {
    expression: Expression,
    budget: &'a Budget<'a>,
}

impl Builder<'_> {
    /// Adds the operations that sum the terms, and gives the place of the last one.
    fn sum(&mut self, mut terms: Terms, depth: usize) -> Result<usize> {
        let mut summands: Vec<(Rational, usize)> = Vec::new();
        if depth < DEEPEST {
            let pure_powers: Vec<(usize, u32)> =
                terms.keys().rev().filter(|monomial| monomial.len() == 1).map(|monomial| monomial[0]).collect();
            for (var, power) in pure_powers.into_iter().filter(|(_, power)| (2..=HIGHEST_POWER).contains(power)) {
                self.budget.check()?;
                if let Some((weight, base)) = take_power_of_sum(&mut terms, var, power) {
                    let base = self.sum(base, depth + 1)?;
                    summands.push((weight, self.expression.push(Operation::Power(base, power))));
                }
            }
            while let Some((var, power)) = most_shared(&terms) {
                self.budget.check()?;
                let quotient = self.sum(take_multiples(&mut terms, var, power), depth + 1)?;
                let factor = self.monomial(&[(var, power)]);
                summands.push((1.into(), self.expression.push(Operation::Product(factor, quotient))));
            }
        }
        let constant = terms.remove(&Monomial::new()).unwrap_or_default();
        summands.extend(terms.into_iter().map(|(monomial, c)| (c, self.monomial(&monomial))));
        let mut sum = self.expression.push(Operation::Constant(Interval::from_rational(&constant)));
        for (weight, term) in summands {
            let weight = Interval::from_rational(&weight);
            sum = self.expression.push(Operation::Sum { sum, term, weight, inverse: Interval::point(1.0) / weight });
        }
        Ok(sum)
    }

    fn monomial(&mut self, factors: &[(usize, u32)]) -> usize {
        let mut product = None;
        for &(var, power) in factors {
            let factor = if power == 1 { var } else { self.expression.push(Operation::Power(var, power)) };
            product = Some(product.map_or(factor, |rest| self.expression.push(Operation::Product(rest, factor))));
        }
        product.expect("the monomial is not constant")
    }
}

fn power_in(monomial: &Monomial, var: usize) -> u32 {
    monomial.iter().find(|factor| factor.0 == var).map_or(0, |factor| factor.1)
}

fn divided(monomial: &Monomial, var: usize, power: u32) -> Monomial {
    let lowered = monomial.iter().map(|&(other, have)| (other, if other == var { have - power } else { have }));
    lowered.filter(|factor| factor.1 > 0).collect()
}

fn product(a: &Terms, b: &Terms) -> Terms {
    let mut terms = Terms::new();
    for ((left, c), (right, d)) in a.iter().flat_map(|x| b.iter().map(move |y| (x, y))) {
        let mut monomial: Monomial = left.iter().map(|&(var, power)| (var, power + power_in(right, var))).collect();
        monomial.extend(right.iter().copied().filter(|&(var, _)| power_in(left, var) == 0));
        monomial.sort_unstable();
        *terms.entry(monomial).or_default() += Rational::from(c * d);
    }
    terms.retain(|_, c| !c.is_zero());
    terms
}

/// Completes `a x^d + B x^(d-1)` to `a (x + B / (d a))^d` and subtracts that, if no more terms come than go apart from
/// those two groups. Gives `a` and the sum in parentheses.
fn take_power_of_sum(terms: &mut Terms, var: usize, power: u32) -> Option<(Rational, Terms)> {
    let top: Monomial = smallvec![(var, power)];
    let weight = terms.get(&top)?.clone();
    let next = terms.iter().filter(|(monomial, _)| power_in(monomial, var) == power - 1);
    let divisor = Rational::from(&weight * power);
    let mut base: Terms = next.map(|(m, c)| (divided(m, var, power - 1), Rational::from(c / &divisor))).collect();
    let length: f64 = (1..=base.len()).map(|k| 1.0 + f64::from(power) / k as f64).product();
    if base.is_empty() || length > LONGEST_POWER || power as usize > 2 * terms.len() {
        return None;
    }
    base.insert(smallvec![(var, 1)], 1.into());
    let mut expanded = (1..power).fold(base.clone(), |expanded, _| product(&expanded, &base));
    expanded.values_mut().for_each(|c| *c *= &weight);
    let varying = || expanded.iter().filter(|(monomial, _)| !monomial.is_empty());
    let gone = varying().filter(|(monomial, c)| terms.get(*monomial) == Some(c)).count();
    let new = varying().filter(|(monomial, _)| !terms.contains_key(*monomial)).count();
    if gone < base.len() + new {
        return None;
    }
    for (monomial, c) in expanded {
        *terms.entry(monomial).or_default() -= c;
    }
    terms.retain(|_, c| !c.is_zero());
    Some((weight, base))
}

/// The variable that is in most terms, and its least power there. It must be in two, one of them with another variable:
/// a sum of powers of one variable is better as it is.
fn most_shared(terms: &Terms) -> Option<(usize, u32)> {
    let mut tallies: BTreeMap<usize, (usize, u32, bool)> = BTreeMap::new();
    for monomial in terms.keys() {
        for &(var, power) in monomial {
            let (count, least, is_mixed) = tallies.entry(var).or_insert((0, power, false));
            (*count, *least, *is_mixed) = (*count + 1, power.min(*least), *is_mixed || monomial.len() > 1);
        }
    }
    let shared = tallies.into_iter().filter(|&(_, (count, _, is_mixed))| count > 1 && is_mixed);
    shared.max_by_key(|&(_, (count, ..))| count).map(|(var, (_, least, _))| (var, least))
}

/// Removes the terms in which a variable occurs, and gives their quotient by a power of it.
fn take_multiples(terms: &mut Terms, var: usize, power: u32) -> Terms {
    let (multiples, rest): (Terms, Terms) =
        std::mem::take(terms).into_iter().partition(|(monomial, _)| power_in(monomial, var) > 0);
    *terms = rest;
    multiples.into_iter().map(|(monomial, c)| (divided(&monomial, var, power), c)).collect()
}
