//! Polynomials in one variable over a prime field, as coefficient vectors with the lowest power first.
//!
//! Arguments and results have no zero leading coefficient; zero is the empty vector.

use crate::arith::{Field, Residue};

/// Drops zero leading coefficients.
pub(crate) fn trim(a: &mut Vec<Residue>) {
    a.truncate(a.iter().rposition(|c| !c.is_zero()).map_or(0, |degree| degree + 1));
}

pub(crate) fn evaluate(field: &Field, a: &[Residue], x: Residue) -> Residue {
    a.iter().rev().fold(Residue::ZERO, |sum, &c| field.add(field.mul(sum, x), c))
}

pub(crate) fn derivative(field: &Field, a: &[Residue]) -> Vec<Residue> {
    let mut result: Vec<_> = a.iter().zip(0..).skip(1).map(|(&c, i)| field.mul(c, field.unsigned(i))).collect();
    trim(&mut result);
    result
}

/// Multiplies by a non-zero factor.
pub(crate) fn scale(field: &Field, a: &mut [Residue], factor: Residue) {
    a.iter_mut().for_each(|c| *c = field.mul(*c, factor));
}

pub(crate) fn make_monic(field: &Field, a: &mut [Residue]) {
    if let Some(&lead) = a.last().filter(|&&lead| lead != field.one()) {
        scale(field, a, field.inv(lead));
    }
}

/// Adds `factor` times `b` to `a`.
pub(crate) fn add_multiple(field: &Field, a: &mut Vec<Residue>, factor: Residue, b: &[Residue]) {
    a.resize(a.len().max(b.len()), Residue::ZERO);
    a.iter_mut().zip(b).for_each(|(x, &y)| *x = field.add(*x, field.mul(factor, y)));
    trim(a);
}

/// The coefficient of the `k`th power in the product.
#[inline]
fn product_coefficient(field: &Field, a: &[Residue], b: &[Residue], k: usize) -> Residue {
    let (from, to) = ((k + 1).saturating_sub(b.len()), a.len().min(k + 1));
    if from >= to { Residue::ZERO } else { field.dot(a[from..to].iter().zip(b[k + 1 - to..=k - from].iter().rev())) }
}

pub(crate) fn mul(field: &Field, a: &[Residue], b: &[Residue]) -> Vec<Residue> {
    let length = if a.is_empty() || b.is_empty() { 0 } else { a.len() + b.len() - 1 };
    (0..length).map(|k| product_coefficient(field, a, b, k)).collect()
}

/// The quotient and the remainder by a non-zero `b`. A monic `b` saves an inversion.
pub(crate) fn div_rem(field: &Field, a: &[Residue], b: &[Residue]) -> (Vec<Residue>, Vec<Residue>) {
    let degree = b.len() - 1;
    if a.len() <= degree {
        return (Vec::new(), a.to_vec());
    }
    let inverse = if b[degree] == field.one() { field.one() } else { field.inv(b[degree]) };
    let mut quotient = vec![Residue::ZERO; a.len() - degree];
    for k in (0..quotient.len()).rev() {
        let known = product_coefficient(field, &quotient, b, k + degree);
        quotient[k] = field.mul(field.sub(a[k + degree], known), inverse);
    }
    let mut remainder = (0..degree).map(|k| field.sub(a[k], product_coefficient(field, &quotient, b, k))).collect();
    trim(&mut remainder);
    (quotient, remainder)
}

pub(crate) fn mul_mod(field: &Field, a: &[Residue], b: &[Residue], modulus: &[Residue]) -> Vec<Residue> {
    div_rem(field, &mul(field, a, b), modulus).1
}

/// The monic greatest common divisor. Cross-multiplying by leading coefficients leaves one inversion in all.
pub(crate) fn gcd(field: &Field, mut a: Vec<Residue>, mut b: Vec<Residue>) -> Vec<Residue> {
    while let [ref tail @ .., lead] = b[..] {
        if tail.is_empty() {
            return vec![field.one()];
        }
        if a.len() > b.len() + 8 {
            a = div_rem(field, &a, &b).1;
        }
        while a.len() > tail.len() {
            let factor = field.neg(a.pop().expect("a is longer than the tail"));
            let shift = a.len() - tail.len();
            scale(field, &mut a[..shift], lead);
            a[shift..].iter_mut().zip(tail).for_each(|(x, &y)| *x = field.mul_add_mul(*x, lead, y, factor));
            trim(&mut a);
        }
        std::mem::swap(&mut a, &mut b);
    }
    make_monic(field, &mut a);
    a
}

/// The inverse of `a` modulo a non-constant polynomial, if they are coprime.
pub(crate) fn inverse_mod(field: &Field, a: &[Residue], modulus: &[Residue]) -> Option<Vec<Residue>> {
    let mut r = (modulus.to_vec(), div_rem(field, a, modulus).1);
    let mut s = (Vec::new(), vec![field.one()]);
    while r.1.len() > 1 {
        let (quotient, remainder) = div_rem(field, &r.0, &r.1);
        add_multiple(field, &mut s.0, field.signed(-1), &mul(field, &quotient, &s.1));
        (r, s) = ((r.1, remainder), (s.1, s.0));
    }
    scale(field, &mut s.1, field.inv(*r.1.first()?));
    Some(s.1)
}

/// Interpolation at the nodes `first`, `first + 1`, and so on, which needs only subtractions to find Newton's form.
pub(crate) struct Interpolator {
    field: Field,
    nodes: Vec<Residue>,
    inverse_factorials: Vec<Residue>,
}

impl Interpolator {
    /// Prepares for up to `count` nodes, fewer than the prime.
    pub(crate) fn new(field: &Field, first: Residue, count: usize) -> Self {
        let nodes = std::iter::successors(Some(first), |&x| Some(field.add(x, field.one()))).take(count).collect();
        let factorial = (1..count as u64).fold(field.one(), |product, k| field.mul(product, field.unsigned(k)));
        let mut inverse_factorials = vec![field.inv(factorial); count];
        for k in (1..count).rev() {
            inverse_factorials[k - 1] = field.mul(inverse_factorials[k], field.unsigned(k as u64));
        }
        Self { field: *field, nodes, inverse_factorials }
    }

    pub(crate) fn nodes(&self) -> &[Residue] {
        &self.nodes
    }

    /// Replaces the values at the first nodes by the coefficients of the polynomial through them, untrimmed.
    pub(crate) fn interpolate(&self, values: &mut [Residue]) {
        let (field, count) = (&self.field, values.len());
        for level in 1..count {
            let mut previous = values[level - 1];
            for value in &mut values[level..] {
                (*value, previous) = (field.sub(*value, previous), *value);
            }
        }
        values.iter_mut().zip(&self.inverse_factorials).for_each(|(value, &f)| *value = field.mul(*value, f));
        for level in (0..count.saturating_sub(1)).rev() {
            let node = self.nodes[level];
            for i in level..count - 1 {
                values[i] = field.sub(values[i], field.mul(values[i + 1], node));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Primes, Rng};

    #[test]
    fn division_gcd_inverse_and_interpolation_invert_multiplication() {
        let (field, mut rng) = (&Primes::fixed().next_field(), Rng::new(6));
        for size in 2..25 {
            let [a, b, mut c] = [size, 27 - size, 1 + size / 2]
                .map(|length| (0..length).map(|_| field.unsigned(rng.word())).collect::<Vec<_>>());
            make_monic(field, &mut c);
            let (ac, bc) = (mul(field, &a, &c), mul(field, &b, &c));
            assert_eq!(div_rem(field, &ac, &a), (c.clone(), vec![]));
            assert_eq!(gcd(field, ac.clone(), bc.clone()), c);
            assert_eq!(mul_mod(field, &inverse_mod(field, &a, &b).unwrap(), &a, &b), [field.one()]);
            assert_eq!(inverse_mod(field, &ac, &bc), None);
            let interpolator = Interpolator::new(field, field.signed(-3), size);
            let mut values: Vec<_> = interpolator.nodes().iter().map(|&x| evaluate(field, &a, x)).collect();
            interpolator.interpolate(&mut values);
            assert_eq!(values, a);
        }
    }
}
