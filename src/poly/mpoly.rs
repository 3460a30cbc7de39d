//! Sparse polynomials in many variables over the integers.

mod horner;

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use rug::ops::Pow;
use rug::{Integer, Rational};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::UPoly;
use super::upoly::content;
use crate::arith::float::bits;
use crate::context::Budget;
use crate::{Error, Result};

/// The power of each variable in a monomial.
pub(crate) type Exponents = SmallVec<[u32; 6]>;

/// Non-zero terms in falling lexicographic order, the first variable being the most significant.
/// Operands of an operation have the same number of variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct MPoly {
    vars: usize,
    /// `vars` entries for each term.
    exponents: Vec<u32>,
    coefficients: Vec<Integer>,
}

impl MPoly {
    pub(crate) fn zero(vars: usize) -> Self {
        Self { vars, exponents: Vec::new(), coefficients: Vec::new() }
    }

    pub(crate) fn constant(vars: usize, c: impl Into<Integer>) -> Self {
        let mut result = Self::zero(vars);
        result.push(&Exponents::from_elem(0, vars), c.into());
        result
    }

    pub(crate) fn variable(vars: usize, var: usize) -> Self {
        Self::from_univariate(vars, var, &UPoly::from_i64(&[0, 1]))
    }

    /// `constant` plus the sum of `slopes[i]` times variable i.
    pub(crate) fn linear(slopes: &[Integer], constant: Integer) -> Self {
        let vars = slopes.len();
        let mut result = Self::zero(vars);
        for (var, c) in slopes.iter().cloned().chain([constant]).enumerate() {
            result.push(&(0..vars).map(|i| u32::from(i == var)).collect::<Exponents>(), c);
        }
        result
    }

    pub(crate) fn from_univariate(vars: usize, var: usize, p: &UPoly) -> Self {
        let (mut result, mut exponents) = (Self::zero(vars), Exponents::from_elem(0, vars));
        for (power, c) in p.coefficients().iter().enumerate().rev() {
            exponents[var] = power as u32;
            result.push(&exponents, c.clone());
        }
        result
    }

    /// Sums terms given in any order.
    pub(crate) fn from_terms(vars: usize, terms: impl IntoIterator<Item = (Exponents, Integer)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        terms.sort_unstable_by(|a, b| b.0.cmp(&a.0));
        let mut result = Self::zero(vars);
        result.exponents.reserve(terms.len() * vars);
        result.coefficients.reserve(terms.len());
        let mut terms = terms.into_iter().peekable();
        while let Some((exponents, mut sum)) = terms.next() {
            while let Some((_, c)) = terms.next_if(|next| next.0 == exponents) {
                sum += c;
            }
            result.push(&exponents, sum);
        }
        result
    }

    /// Appends a term that is lower than all present. A zero coefficient adds nothing.
    pub(crate) fn push(&mut self, exponents: &[u32], c: Integer) {
        debug_assert!(exponents.len() == self.vars && self.terms().next_back().is_none_or(|last| last.0 > exponents));
        if !c.is_zero() {
            self.exponents.extend_from_slice(exponents);
            self.coefficients.push(c);
        }
    }

    pub(crate) fn vars(&self) -> usize {
        self.vars
    }

    /// The number of terms.
    pub(crate) fn len(&self) -> usize {
        self.coefficients.len()
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.coefficients.is_empty()
    }

    /// Whether no variable occurs; zero is constant.
    pub(crate) fn is_constant(&self) -> bool {
        self.exponents.iter().all(|&e| e == 0)
    }

    #[inline]
    pub(crate) fn terms(&self) -> impl DoubleEndedIterator<Item = (&[u32], &Integer)> + ExactSizeIterator + Clone {
        self.coefficients.iter().enumerate().map(|(i, c)| (&self.exponents[i * self.vars..][..self.vars], c))
    }

    pub(crate) fn term(&self, index: usize) -> Option<(&[u32], &Integer)> {
        self.coefficients.get(index).map(|c| (&self.exponents[index * self.vars..][..self.vars], c))
    }

    pub(crate) fn coefficients(&self) -> &[Integer] {
        &self.coefficients
    }

    pub(crate) fn coefficient(&self, exponents: &[u32]) -> Option<&Integer> {
        let (mut from, mut to) = (0, self.len());
        while from < to {
            let middle = (from + to) / 2;
            match self.exponents[middle * self.vars..][..self.vars].cmp(exponents) {
                Ordering::Equal => return Some(&self.coefficients[middle]),
                Ordering::Greater => from = middle + 1,
                Ordering::Less => to = middle,
            }
        }
        None
    }

    /// The total degree; 0 for zero.
    pub(crate) fn degree(&self) -> usize {
        self.terms().map(|(e, _)| e.iter().map(|&i| i as usize).sum()).max().unwrap_or(0)
    }

    pub(crate) fn degree_in(&self, var: usize) -> usize {
        self.terms().map(|(e, _)| e[var] as usize).max().unwrap_or(0)
    }

    /// The number of bits in the largest coefficient.
    pub(crate) fn height(&self) -> u64 {
        self.coefficients.iter().map(bits).max().unwrap_or(0) as u64
    }

    /// The non-negative gcd of the coefficients.
    pub(crate) fn content(&self) -> Integer {
        content(self.coefficients.iter())
    }

    /// The multiple with coprime coefficients and a positive leading one.
    pub(crate) fn primitive(self) -> Self {
        let content = self.content();
        if self.coefficients.first().is_some_and(Integer::is_negative) {
            self.unscaled(&-content)
        } else {
            self.unscaled(&content)
        }
    }

    /// Whether one polynomial is the other times a non-zero number. They may differ in variables that do not occur.
    pub(crate) fn is_proportional_to(&self, other: &Self) -> bool {
        let same_monomial =
            |e: &[u32], f: &[u32]| (0..e.len().max(f.len())).all(|i| e.get(i).unwrap_or(&0) == f.get(i).unwrap_or(&0));
        let same_ratio = |c, d| Integer::from(c * &other.coefficients[0]) == Integer::from(d * &self.coefficients[0]);
        let mut pairs = self.terms().zip(other.terms());
        self.len() == other.len() && pairs.all(|((e, c), (f, d))| same_monomial(e, f) && same_ratio(c, d))
    }

    pub(crate) fn scaled(&self, factor: &Integer) -> Self {
        if factor.is_zero() {
            return Self::zero(self.vars);
        }
        let coefficients = self.coefficients.iter().map(|c| Integer::from(c * factor)).collect();
        Self { vars: self.vars, exponents: self.exponents.clone(), coefficients }
    }

    /// Divides by a number that divides every coefficient.
    pub(crate) fn unscaled(mut self, divisor: &Integer) -> Self {
        if *divisor != 1 {
            self.coefficients.iter_mut().for_each(|c| c.div_exact_mut(divisor));
        }
        self
    }

    pub(crate) fn derivative(&self, var: usize) -> Self {
        let mut result = Self::zero(self.vars);
        for (e, c) in self.terms().filter(|(e, _)| e[var] > 0) {
            let mut lowered = Exponents::from_slice(e);
            lowered[var] -= 1;
            result.push(&lowered, Integer::from(c * e[var]));
        }
        result
    }

    /// The coefficient of each power of `var`, lowest first, as polynomials in which `var` does not occur.
    pub(crate) fn coefficients_in(&self, var: usize) -> Vec<Self> {
        let mut parts = vec![Self::zero(self.vars); self.degree_in(var) + 1];
        for (e, c) in self.terms() {
            let mut rest = Exponents::from_slice(e);
            parts[std::mem::take(&mut rest[var]) as usize].push(&rest, c.clone());
        }
        parts
    }

    /// The same polynomial in `vars` variables, variable i becoming `place(i)`. Only variables that occur are placed.
    pub(crate) fn renamed(&self, vars: usize, place: impl Fn(usize) -> usize) -> Self {
        let rename = |(e, c): (&[u32], &Integer)| {
            let mut moved: Exponents = smallvec![0; vars];
            e.iter().enumerate().filter(|(_, power)| **power > 0).for_each(|(i, power)| moved[place(i)] += power);
            (moved, c.clone())
        };
        Self::from_terms(vars, self.terms().map(rename))
    }

    /// The dense form of a polynomial in which only `var` occurs.
    pub(crate) fn to_univariate(&self, var: usize) -> UPoly {
        let mut dense = vec![Integer::new(); self.degree_in(var) + 1];
        self.terms().for_each(|(e, c)| dense[e[var] as usize] += c);
        UPoly::new(dense)
    }

    /// Puts `value` for `var`, and multiplies by the value's denominator to the power of the degree in `var`.
    pub(crate) fn fix(&self, var: usize, value: &Rational, budget: &Budget) -> Result<Self> {
        let degree = self.degree_in(var) as u32;
        let growth = f64::from(degree) * bits(value.numer()).max(bits(value.denom())) as f64;
        budget.reserve(self.len() as f64 * (growth + self.height() as f64) / 4.0, "putting a number for a variable")?;
        let (mut weights, mut terms) = (FxHashMap::default(), Vec::with_capacity(self.len()));
        for (e, c) in self.terms() {
            budget.check()?;
            let mut rest = Exponents::from_slice(e);
            let power = std::mem::take(&mut rest[var]);
            let weight = || Integer::from(value.numer().pow(power)) * Integer::from(value.denom().pow(degree - power));
            terms.push((rest, Integer::from(c * &*weights.entry(power).or_insert_with(weight))));
        }
        Ok(Self::from_terms(self.vars, terms))
    }

    pub(crate) fn evaluate(&self, point: &[Rational], budget: &Budget) -> Result<Rational> {
        budget.check()?;
        let (mut rest, mut denominator) = (self.clone(), Integer::from(1));
        for (var, x) in point.iter().enumerate().filter(|(var, _)| self.degree_in(*var) > 0) {
            let degree = rest.degree_in(var) as u32;
            rest = rest.fix(var, x, budget)?;
            denominator *= Integer::from(x.denom().pow(degree));
        }
        Ok(Rational::from((rest.coefficients.pop().unwrap_or_default(), denominator)))
    }

    /// The product, within the limits of time and memory. The `*` operator is for products known to be small.
    pub(crate) fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        let (terms, degree) = (self.len() as f64 * other.len() as f64, (self.degree() + other.degree()) as f64);
        if degree > f64::from(u32::MAX) {
            return Err(Error::too_large(format_args!("a product has degree {degree}")));
        }
        let size = (self.height() + other.height()) as f64 / 8.0 + 64.0;
        if terms * size > 1e6 {
            let spans = (0..self.vars).map(|var| (self.degree_in(var) + other.degree_in(var)) as f64);
            let (grid, used) =
                spans.filter(|&d| d > 0.0).fold((1.0, 0), |(grid, used), d| (grid * (d + 1.0), used + 1));
            let simplex: f64 = (1..=used).map(|k| degree / f64::from(k) + 1.0).product();
            budget.reserve(terms.min(grid).min(simplex) * size, "a product of polynomials")?;
        }
        self.product(other, || budget.check())
    }

    fn product<E>(&self, other: &Self, poll: impl Fn() -> std::result::Result<(), E>) -> std::result::Result<Self, E> {
        let (short, long) = if self.len() <= other.len() { (self, other) } else { (other, self) };
        let sum = |a: &[u32], b: &[u32]| -> Exponents {
            a.iter().zip(b).map(|(i, j)| i.checked_add(*j).expect("degrees fit 32 bits")).collect()
        };
        if let (1, Some((a, c))) = (short.len(), short.terms().next()) {
            let mut result = Self::zero(self.vars);
            long.terms().for_each(|(b, d)| result.push(&sum(a, b), Integer::from(c * d)));
            return Ok(result);
        }
        let mut terms: FxHashMap<Exponents, Integer> = FxHashMap::default();
        terms.reserve(2 * long.len());
        for (a, c) in short.terms() {
            for (i, (b, d)) in long.terms().enumerate() {
                if i % 256 == 0 {
                    poll()?;
                }
                *terms.entry(sum(a, b)).or_default() += c * d;
            }
        }
        Ok(Self::from_terms(self.vars, terms))
    }

    pub(crate) fn pow(&self, exponent: u32, budget: &Budget) -> Result<Self> {
        let mut result = Self::constant(self.vars, 1);
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            result = result.times(&result, budget)?;
            if exponent >> bit & 1 == 1 {
                result = result.times(self, budget)?;
            }
        }
        Ok(result)
    }

    /// The quotient, if the non-zero `divisor` divides this polynomial over the integers. For a primitive divisor
    /// that is the same as over the rationals.
    pub(crate) fn div_exact(&self, divisor: &Self, budget: &Budget) -> Result<Option<Self>> {
        let Some((top, lead)) = divisor.terms().next() else { return Ok(None) };
        let room: Vec<_> = (0..self.vars).map(|v| self.degree_in(v) as i64 - divisor.degree_in(v) as i64).collect();
        let mut rest: std::collections::BTreeMap<Exponents, Integer> =
            self.terms().map(|(e, c)| (e.into(), c.clone())).collect();
        let mut quotient = Self::zero(self.vars);
        while let Some((mut e, mut c)) = rest.pop_last() {
            if c.is_zero() {
                continue;
            }
            budget.check()?;
            let fits = (0..self.vars).all(|v| (0..=room[v]).contains(&(i64::from(e[v]) - i64::from(top[v]))));
            if !fits || !c.is_divisible(lead) {
                return Ok(None);
            }
            c.div_exact_mut(lead);
            e.iter_mut().zip(top).for_each(|(a, b)| *a -= b);
            for (f, d) in divisor.terms().skip(1) {
                *rest.entry(e.iter().zip(f).map(|(a, b)| a + b).collect()).or_default() -= &c * d;
            }
            quotient.push(&e, c);
        }
        Ok(Some(quotient))
    }

    /// The quotient by a polynomial that is known to divide this one.
    pub(crate) fn cofactor(&self, divisor: &Self, budget: &Budget) -> Result<Self> {
        self.div_exact(divisor, budget)?.ok_or_else(|| Error::internal("a divisor does not divide"))
    }

    fn merge(&self, other: &Self, negate: bool) -> Self {
        debug_assert_eq!(self.vars, other.vars);
        let mut result = Self::zero(self.vars);
        result.exponents.reserve(self.exponents.len() + other.exponents.len());
        result.coefficients.reserve(self.len() + other.len());
        let mut left = self.terms().peekable();
        for (e, c) in other.terms() {
            while let Some((higher, d)) = left.next_if(|term| term.0 > e) {
                result.push(higher, d.clone());
            }
            let base = left.next_if(|term| term.0 == e).map_or_else(Integer::new, |term| term.1.clone());
            result.push(e, if negate { base - c } else { base + c });
        }
        left.for_each(|(e, c)| result.push(e, c.clone()));
        result
    }
}

impl Neg for MPoly {
    type Output = Self;
    fn neg(self) -> Self {
        Self { coefficients: self.coefficients.into_iter().map(Neg::neg).collect(), ..self }
    }
}

impl Add for &MPoly {
    type Output = MPoly;
    fn add(self, other: Self) -> MPoly {
        self.merge(other, false)
    }
}

impl Sub for &MPoly {
    type Output = MPoly;
    fn sub(self, other: Self) -> MPoly {
        self.merge(other, true)
    }
}

impl Mul for &MPoly {
    type Output = MPoly;
    fn mul(self, other: Self) -> MPoly {
        let Ok(product) = self.product(other, || Ok::<(), std::convert::Infallible>(()));
        product
    }
}

#[cfg(test)]
impl MPoly {
    pub(crate) fn value_at(&self, point: &[Rational]) -> Rational {
        self.evaluate(point, &crate::Context::new().budget()).unwrap()
    }

    /// A multiple of this polynomial less its value at a point.
    pub(crate) fn levelled_at(&self, point: &[Rational]) -> Self {
        let (numerator, denominator) = self.value_at(point).into_numer_denom();
        &self.scaled(&denominator) - &Self::constant(self.vars, numerator)
    }

    /// Up to `terms` random terms with each power at most `degree`.
    pub(crate) fn random(rng: &mut crate::arith::Rng, vars: usize, degree: u64, terms: usize, bits: u32) -> Self {
        let term = |_| ((0..vars).map(|_| rng.below(degree + 1) as u32).collect(), rng.integer(bits));
        Self::from_terms(vars, (0..terms).map(term))
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::Pow;

    use super::*;
    use crate::Context;
    use crate::arith::Rng;

    #[test]
    fn operations_commute_with_evaluation() {
        let (ctx, mut rng) = (Context::new(), Rng::new(10));
        for round in 0..60 {
            let vars = 1 + round % 3;
            let [a, b] = [round % 7, 4].map(|terms| MPoly::random(&mut rng, vars, 3, terms, 30));
            let at: Vec<_> = (0..vars).map(|_| Rational::from((rng.integer(9), 7))).collect();
            assert_eq!((&(&a * &b) - &a).value_at(&at), a.value_at(&at) * (b.value_at(&at) - 1));
            assert_eq!((&a * &b).div_exact(&b, &ctx.budget()).unwrap(), Some(a.clone()));
            let map: Vec<_> = (0..vars).map(|_| MPoly::random(&mut rng, vars, 1, 3, 9)).collect();
            let image: Vec<_> = map.iter().map(|p| p.value_at(&at) / b.value_at(&at)).collect();
            let expected = a.value_at(&image) * b.value_at(&at).pow(a.degree() as u32);
            assert_eq!(a.compose(&map, &b, &ctx.budget()).unwrap().value_at(&at), expected);
        }
    }
}
