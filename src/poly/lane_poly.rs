//! Polynomials in one variable over a [`LaneField`], lowest power first, whose leading coefficient is not all zero.
//!
//! Where the lanes would need different degrees, some prime is unlucky, and the result is `None`.

use super::UPoly;
use crate::Result;
use crate::arith::{LaneField, Octet, digit_weights};
use crate::context::Budget;

pub(crate) fn trim(a: &mut Vec<Octet>) {
    a.truncate(a.iter().rposition(|c| !c.is_zero()).map_or(0, |degree| degree + 1));
}

pub(crate) fn reduce(field: &LaneField, p: &UPoly) -> Vec<Octet> {
    let weights = digit_weights(field, p.height());
    let mut image = p.coefficients().iter().map(|c| field.long_integer(c, &weights)).collect();
    trim(&mut image);
    image
}

pub(crate) fn derivative(field: &LaneField, a: &[Octet]) -> Vec<Octet> {
    a.iter().zip(0..).skip(1).map(|(&c, i)| field.mul(c, field.small(i))).collect()
}

pub(crate) fn monic(field: &LaneField, mut a: Vec<Octet>) -> Option<Vec<Octet>> {
    let inverse = field.inv(*a.last()?)?;
    field.scale(&mut a, inverse);
    Some(a)
}

pub(crate) fn mul(field: &LaneField, a: &[Octet], b: &[Octet], budget: &Budget) -> Result<Vec<Octet>> {
    let reversed: Vec<Octet> = b.iter().rev().copied().collect();
    let length = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    let at = |k: usize| field.dot(&a[(k + 1).saturating_sub(b.len())..], &reversed[b.len().saturating_sub(k + 1)..]);
    let mut product = Vec::with_capacity(length);
    for k in 0..length {
        budget.check_every(64, k + 1)?;
        product.push(at(k));
    }
    Ok(product)
}

/// Divides by a monic polynomial. The remainder is left below that degree, and the quotient from there on.
pub(crate) fn divide(field: &LaneField, a: &mut [Octet], modulus: &[Octet], budget: &Budget) -> Result<()> {
    let degree = modulus.len() - 1;
    let reversed: Vec<Octet> = modulus[..degree].iter().rev().copied().collect();
    for k in (0..a.len()).rev().filter(|_| degree > 0) {
        budget.check_every(64, k + 1)?;
        let from = (k + 1).max(degree).min(a.len());
        a[k] = field.sub(a[k], field.dot(&a[from..], &reversed[from - k - 1..]));
    }
    Ok(())
}

/// The remainder by a monic polynomial.
pub(crate) fn rem(field: &LaneField, mut a: Vec<Octet>, modulus: &[Octet], budget: &Budget) -> Result<Vec<Octet>> {
    divide(field, &mut a, modulus, budget)?;
    a.truncate(modulus.len() - 1);
    trim(&mut a);
    Ok(a)
}

pub(crate) fn mul_mod(
    field: &LaneField,
    a: &[Octet],
    b: &[Octet],
    modulus: &[Octet],
    budget: &Budget,
) -> Result<Vec<Octet>> {
    rem(field, mul(field, a, b, budget)?, modulus, budget)
}

/// Interpolation at the nodes `first`, `first + 1`, and so on, as [`super::modular::Interpolator`] does for one prime.
pub(crate) struct Interpolator<'a> {
    field: &'a LaneField,
    pub(crate) nodes: Vec<Octet>,
    inverse_factorials: Vec<Octet>,
}

impl<'a> Interpolator<'a> {
    /// Prepares for up to `count` nodes, unless that is more than some prime.
    pub(crate) fn new(field: &'a LaneField, first: Octet, count: usize) -> Option<Self> {
        let nodes: Vec<Octet> =
            std::iter::successors(Some(first), |&x| Some(field.add(x, field.one()))).take(count).collect();
        let whole = |k: usize| field.sub(nodes[k], first);
        let factorial = (1..count).fold(field.one(), |product, k| field.mul(product, whole(k)));
        let mut inverse_factorials = vec![field.inv(factorial)?; count];
        for k in (1..count).rev() {
            inverse_factorials[k - 1] = field.mul(inverse_factorials[k], whole(k));
        }
        Some(Self { field, nodes, inverse_factorials })
    }

    /// Replaces the values at the first nodes by the coefficients of the polynomial through them, untrimmed.
    pub(crate) fn interpolate(&self, values: &mut [Octet], budget: &Budget) -> Result<()> {
        for level in 1..values.len() {
            budget.check_every(256, level)?;
            self.field.differences(&mut values[level - 1..]);
        }
        self.field.multiply_each(values, &self.inverse_factorials, Octet::ZERO);
        for level in (1..values.len()).rev() {
            budget.check_every(256, level)?;
            self.field.subtract_next(&mut values[level - 1..], self.nodes[level - 1]);
        }
        Ok(())
    }
}

/// The state of Euclid's algorithm: two remainders, and the multiple of the second input in each.
pub(crate) struct Euclid {
    pub(crate) remainders: [Vec<Octet>; 2],
    pub(crate) cofactors: [Vec<Octet>; 2],
    /// Whether the number of divisions was odd.
    pub(crate) odd: bool,
}

impl Euclid {
    /// Divides until the second remainder has at most `length` coefficients.
    pub(crate) fn run(
        field: &LaneField,
        a: Vec<Octet>,
        mut b: Vec<Octet>,
        length: usize,
        budget: &Budget,
    ) -> Result<Option<Self>> {
        trim(&mut b);
        let mut state = Self { remainders: [a, b], cofactors: [Vec::new(), vec![field.one()]], odd: false };
        let mut steps = 0;
        while state.remainders[1].len() > length {
            let ([a, b], [s, t]) = (&mut state.remainders, &mut state.cofactors);
            let Some(inverse) = field.inv(b[b.len() - 1]) else { return Ok(None) };
            while a.len() >= b.len() {
                steps += 1;
                budget.check_every(64, steps)?;
                let (shift, quotient) = (a.len() - b.len(), field.mul(a[a.len() - 1], inverse));
                a.pop();
                field.subtract_multiple(&mut a[shift..], quotient, b);
                s.resize(s.len().max(shift + t.len()), Octet::ZERO);
                field.subtract_multiple(&mut s[shift..], quotient, t);
                trim(a);
            }
            state.remainders.swap(0, 1);
            state.cofactors.swap(0, 1);
            state.odd ^= true;
        }
        Ok(Some(state))
    }
}

/// The monic gcd of a non-zero `a` and a `b` of lower degree.
pub(crate) fn gcd(field: &LaneField, a: &[Octet], b: Vec<Octet>, budget: &Budget) -> Result<Option<Vec<Octet>>> {
    let end = Euclid::run(field, a.to_vec(), b, 0, budget)?;
    Ok(end.and_then(|Euclid { remainders: [gcd, _], .. }| monic(field, gcd)))
}

/// The inverse of `a` modulo a monic polynomial that is not constant.
pub(crate) fn inverse_mod(
    field: &LaneField,
    a: Vec<Octet>,
    modulus: &[Octet],
    budget: &Budget,
) -> Result<Option<Vec<Octet>>> {
    let end = Euclid::run(field, modulus.to_vec(), rem(field, a, modulus, budget)?, 1, budget)?;
    Ok(end.and_then(|Euclid { remainders: [_, last], cofactors: [_, mut inverse], .. }| {
        field.scale(&mut inverse, field.inv(*last.first()?)?);
        Some(inverse)
    }))
}
