//! Putting quotients for the variables of a polynomial, by Horner's rule in any ring.
//!
//! Each term is filled up to the total degree by a power of the common denominator, which is called the weight. Those
//! powers are kept in a table, whose size is reserved first. Every other value is one product, which reserves itself.

use rug::Integer;
use smallvec::SmallVec;

use super::MPoly;
use crate::Result;
use crate::arith::float::bits;
use crate::context::Budget;
use crate::poly::UPoly;

/// Up to this exponent a power is reached one factor at a time, which is quicker where the factor is short.
const LONGEST_CHAIN: usize = 16;

impl MPoly {
    /// Puts `numerators[i] / denominator` for variable i, and multiplies by the denominator to the power of the total
    /// degree. The result is in the variables of the denominator.
    pub(crate) fn compose(&self, numerators: &[Self], denominator: &Self, budget: &Budget) -> Result<Self> {
        self.reserve_weights(budget, |power| {
            let growth = denominator.height() as f64 + (denominator.len().max(1) as f64).log2() - 1.0;
            denominator.terms_in_power(power) * (power * growth / 8.0 + 32.0)
        })?;
        let one = Self::constant(denominator.vars, 1);
        let lift = |c: &Integer, power: &Self| power.scaled(c);
        self.horner(numerators, denominator, one, lift, |a, b| &a + &b, |a, b| a.times(b, budget))
    }

    /// [`compose`](Self::compose) with polynomials in one variable.
    pub(crate) fn compose_univariate(
        &self,
        numerators: &[UPoly],
        denominator: &UPoly,
        budget: &Budget,
    ) -> Result<UPoly> {
        let (degree, growth) = (denominator.degree() as f64, denominator.norm_bits() as f64 - 1.0);
        self.reserve_weights(budget, |power| (power * degree + 1.0) * (power * growth / 8.0 + 16.0))?;
        let times = |a: &UPoly, b: &UPoly| {
            let size = (a.degree() + b.degree() + 1) as f64 * (a.height() + b.height() + 32) as f64;
            budget.reserve(size / 2.0, "substituting a parametrization")?;
            budget.check().map(|()| a * b)
        };
        self.horner(numerators, denominator, UPoly::constant(1), |c, power| power.scaled(c), |a, b| &a + &b, times)
    }

    /// [`compose`](Self::compose) with integers.
    pub(crate) fn evaluate_homogeneous(&self, at: &[Integer], weight: &Integer, budget: &Budget) -> Result<Integer> {
        self.reserve_weights(budget, |power| power * (bits(weight) - 1) as f64 / 8.0)?;
        let times = |a: &Integer, b: &Integer| {
            budget.reserve((bits(a) + bits(b)) as f64 / 8.0, "the value of a polynomial")?;
            budget.check().map(|()| Integer::from(a * b))
        };
        self.horner(at, weight, Integer::from(1), |c, power| Integer::from(c * power), |a, b| a + b, times)
    }

    /// A bound on the number of terms in a power: they fit in a box, in a simplex, and among the choices of factors.
    fn terms_in_power(&self, power: f64) -> f64 {
        let degrees: Vec<f64> = (0..self.vars).map(|var| self.degree_in(var) as f64).filter(|&d| d > 0.0).collect();
        let in_simplex = |degree: f64, vars: usize| (1..=vars).map(|k| degree / k as f64 + 1.0).product::<f64>();
        let in_box: f64 = degrees.iter().map(|degree| power * degree + 1.0).product();
        let choices = in_simplex(power, self.len().saturating_sub(1));
        in_box.min(in_simplex(power * self.degree() as f64, degrees.len())).min(choices)
    }

    /// The distinct amounts by which terms fall short of the total degree, in rising order.
    fn deficits(&self, degree: usize) -> SmallVec<[usize; 16]> {
        if degree < LONGEST_CHAIN {
            return (0..=degree - self.terms().map(|(e, _)| total(e)).min().unwrap_or(0)).collect();
        }
        let mut deficits: SmallVec<_> = self.terms().map(|(e, _)| degree - total(e)).collect();
        deficits.sort_unstable();
        deficits.dedup();
        deficits
    }

    /// Reserves the table that [`horner`](Self::horner) keeps, given the bytes in a power of the weight.
    pub(crate) fn reserve_weights(&self, budget: &Budget, bytes: impl Fn(f64) -> f64) -> Result<()> {
        // A few small powers are each reserved as they are made.
        let degree = self.degree();
        if degree <= 4 {
            return Ok(());
        }
        let table = self.deficits(degree).into_iter().map(|power| bytes(power as f64)).sum();
        budget.reserve(table, "the powers of a denominator")
    }

    /// Nested Horner evaluation of the homogenized polynomial. `sums[v]` gathers the terms that share the powers
    /// of the variables before `v` with the current term.
    pub(crate) fn horner<T: Clone>(
        &self,
        point: &[T],
        weight: &T,
        one: T,
        lift: impl Fn(&Integer, &T) -> T,
        plus: impl Fn(T, T) -> T,
        times: impl Fn(&T, &T) -> Result<T>,
    ) -> Result<T> {
        let degree = self.degree();
        let (deficits, mut weights) = (self.deficits(degree), vec![one]);
        for pair in deficits.windows(2) {
            weights.push(times_power(&weights[weights.len() - 1], weight, pair[1] - pair[0], &times)?);
        }
        let mut sums: Vec<Option<T>> = vec![None; self.vars];
        let mut terms = self.terms().peekable();
        while let Some((e, c)) = terms.next() {
            let next = terms.peek().map(|term| term.0);
            let fork = next.and_then(|next| e.iter().zip(next).position(|(a, b)| a != b));
            let mut value = lift(c, &weights[deficits.partition_point(|&deficit| deficit < degree - total(e))]);
            for var in (fork.unwrap_or(0)..self.vars).rev() {
                if let Some(sum) = sums[var].take() {
                    value = plus(sum, value);
                }
                let floor = next.filter(|_| fork == Some(var)).map_or(0, |next| next[var]);
                if e[var] > floor {
                    value = times_power(&value, &point[var], (e[var] - floor) as usize, &times)?;
                }
            }
            match fork {
                Some(var) => sums[var] = Some(value),
                None => return Ok(value),
            }
        }
        Ok(lift(&Integer::new(), &weights[0]))
    }
}

fn total(exponents: &[u32]) -> usize {
    exponents.iter().map(|&power| power as usize).sum()
}

/// `value` times a positive power of `base`.
fn times_power<T: Clone>(value: &T, base: &T, exponent: usize, times: impl Fn(&T, &T) -> Result<T>) -> Result<T> {
    if exponent <= LONGEST_CHAIN {
        return (1..exponent).try_fold(times(value, base)?, |product, _| times(&product, base));
    }
    let mut power = base.clone();
    for bit in (0..exponent.ilog2()).rev() {
        power = times(&power, &power)?;
        if exponent >> bit & 1 == 1 {
            power = times(&power, base)?;
        }
    }
    times(value, &power)
}
