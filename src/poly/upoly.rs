//! Dense polynomials in one variable over the integers.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg, Sub};

use rug::integer::Order;
use rug::ops::Pow;
use rug::{Integer, Rational};

use super::modular;
use crate::arith::float::bits;
use crate::arith::{Ball, Field, Residue};

/// Integer coefficients, lowest power first, with a non-zero leading one. Zero has none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct UPoly(Vec<Integer>);

impl UPoly {
    pub(crate) fn new(mut coefficients: Vec<Integer>) -> Self {
        coefficients.truncate(coefficients.iter().rposition(|c| !c.is_zero()).map_or(0, |degree| degree + 1));
        Self(coefficients)
    }

    pub(crate) fn from_i64(coefficients: &[i64]) -> Self {
        Self::new(coefficients.iter().map(|&c| c.into()).collect())
    }

    pub(crate) fn constant(c: impl Into<Integer>) -> Self {
        Self::new(vec![c.into()])
    }

    /// The linear polynomial that vanishes at `q`.
    pub(crate) fn vanishing_at(q: &Rational) -> Self {
        Self(vec![-q.numer().clone(), q.denom().clone()])
    }

    pub(crate) fn coefficients(&self) -> &[Integer] {
        &self.0
    }

    pub(crate) fn into_coefficients(self) -> Vec<Integer> {
        self.0
    }

    pub(crate) fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The degree; 0 for every constant, zero included.
    pub(crate) fn degree(&self) -> usize {
        self.0.len().saturating_sub(1)
    }

    /// The leading coefficient; zero for zero.
    pub(crate) fn lead(&self) -> &Integer {
        static ZERO: Integer = Integer::new();
        self.0.last().unwrap_or(&ZERO)
    }

    /// The number of bits in the largest coefficient.
    pub(crate) fn height(&self) -> u64 {
        self.0.iter().map(bits).max().unwrap_or(0) as u64
    }

    /// A number of bits that the sum of the absolute values of the coefficients does not exceed.
    pub(crate) fn norm_bits(&self) -> u64 {
        self.height() + u64::from(self.0.len().next_power_of_two().ilog2())
    }

    /// An `e` such that every complex root is below 2^e in absolute value (Fujiwara's bound).
    pub(crate) fn root_bound(&self) -> i64 {
        let lower = self.0.iter().rev().zip(0i64..).skip(1).filter(|(c, _)| !c.is_zero());
        lower.map(|(c, k)| (bits(c) - bits(self.lead()) + k).div_euclid(k) + 1).max().unwrap_or(0)
    }

    pub(crate) fn derivative(&self) -> Self {
        Self(self.0.iter().zip(0u64..).skip(1).map(|(c, i)| Integer::from(c * i)).collect())
    }

    /// p(-x).
    pub(crate) fn mirrored(&self) -> Self {
        Self(self.0.iter().enumerate().map(|(i, c)| if i % 2 == 0 { c.clone() } else { -c.clone() }).collect())
    }

    pub(crate) fn scaled(&self, factor: &Integer) -> Self {
        Self::new(self.0.iter().map(|c| Integer::from(c * factor)).collect())
    }

    /// Divides by a number that divides every coefficient.
    pub(crate) fn unscaled(mut self, divisor: &Integer) -> Self {
        if *divisor != 1 {
            self.0.iter_mut().for_each(|c| c.div_exact_mut(divisor));
        }
        self
    }

    /// The non-negative gcd of the coefficients.
    pub(crate) fn content(&self) -> Integer {
        content(self.0.iter().rev())
    }

    /// The multiple with coprime coefficients and a positive leading one.
    pub(crate) fn primitive(self) -> Self {
        let content = self.content();
        if self.lead().is_negative() { self.unscaled(&-content) } else { self.unscaled(&content) }
    }

    /// The value at `numerator / denominator`, times the denominator to the power of the degree.
    pub(crate) fn evaluate_homogeneous(&self, numerator: &Integer, denominator: &Integer) -> Integer {
        let (mut sum, mut power, mut gap) = (self.lead().clone(), Integer::from(1), 0);
        for (index, c) in self.0.iter().enumerate().rev().skip(1) {
            gap += 1u32;
            if c.is_zero() && index > 0 {
                continue;
            }
            // A run of zero coefficients is crossed in one step.
            for (product, factor) in [(&mut power, denominator), (&mut sum, numerator)] {
                if gap == 1 { *product *= factor } else { *product *= Integer::from(factor.pow(gap)) }
            }
            sum += c * &power;
            gap = 0;
        }
        sum
    }

    pub(crate) fn sign_at(&self, x: &Rational) -> Ordering {
        self.evaluate_homogeneous(x.numer(), x.denom()).cmp0()
    }

    pub(crate) fn evaluate_ball(&self, x: &Ball) -> Ball {
        let mut sum = Ball::new(x.precision(), self.lead());
        for c in self.0.iter().rev().skip(1) {
            sum *= x;
            sum += c;
        }
        sum
    }

    /// The image in a prime field, whose degree may be lower.
    pub(crate) fn reduce(&self, field: &Field) -> Vec<Residue> {
        let mut image = self.0.iter().map(|c| field.integer(c)).collect();
        modular::trim(&mut image);
        image
    }

    /// The quotient, if the non-zero `divisor` divides this polynomial over the integers. For a primitive divisor
    /// that is the same as over the rationals.
    pub(crate) fn div_exact(&self, divisor: &Self) -> Option<Self> {
        let degree = divisor.degree();
        let mut rest = self.0.clone();
        for k in (degree..rest.len()).rev() {
            let (low, high) = rest.split_at_mut(k);
            if high[0].is_zero() {
                continue;
            }
            if !high[0].is_divisible(divisor.lead()) {
                return None;
            }
            high[0].div_exact_mut(divisor.lead());
            low[k - degree..].iter_mut().zip(&divisor.0).for_each(|(x, y)| *x -= &high[0] * y);
        }
        let vanished = rest.drain(..degree.min(rest.len())).all(|c| c.is_zero());
        vanished.then_some(Self(rest))
    }

    /// The value at 2^(64 limbs), where every coefficient fits that many limbs.
    pub(crate) fn pack(&self, limbs: usize) -> Integer {
        let mut digits = [vec![0u64; self.0.len() * limbs], vec![0u64; self.0.len() * limbs]];
        for (i, c) in self.0.iter().enumerate() {
            digits[usize::from(c.is_negative())][i * limbs..][..c.as_limbs().len()].copy_from_slice(c.as_limbs());
        }
        Integer::from_digits(&digits[0], Order::Lsf) - Integer::from_digits(&digits[1], Order::Lsf)
    }

    /// Undoes [`pack`](Self::pack), where every coefficient is below half the base.
    pub(crate) fn unpack(packed: &Integer, limbs: usize) -> Self {
        let base = Integer::from(1) << (64 * limbs);
        let mut carry = false;
        let mut coefficients = Vec::new();
        for chunk in packed.as_limbs().chunks(limbs).chain([&[][..]]) {
            let mut c = Integer::from_digits(chunk, Order::Lsf) + u32::from(carry);
            carry = bits(&c) >= 64 * limbs as i64;
            if carry {
                c -= &base;
            }
            coefficients.push(if packed.is_negative() { -c } else { c });
        }
        Self::new(coefficients)
    }

    fn combine(&self, other: &Self, apply: impl Fn(&mut Integer, &Integer)) -> Self {
        let mut result = self.0.clone();
        result.resize(self.0.len().max(other.0.len()), Integer::new());
        result.iter_mut().zip(&other.0).for_each(|(x, y)| apply(x, y));
        Self::new(result)
    }
}

/// The non-negative gcd of some integers.
pub(super) fn content<'a>(coefficients: impl Iterator<Item = &'a Integer>) -> Integer {
    let mut gcd = Integer::new();
    for c in coefficients {
        gcd.gcd_mut(c);
        if gcd == 1 {
            break;
        }
    }
    gcd
}

impl Neg for UPoly {
    type Output = Self;
    fn neg(self) -> Self {
        Self(self.0.into_iter().map(Neg::neg).collect())
    }
}

impl Add for &UPoly {
    type Output = UPoly;
    fn add(self, other: Self) -> UPoly {
        self.combine(other, |x, y| *x += y)
    }
}

impl Sub for &UPoly {
    type Output = UPoly;
    fn sub(self, other: Self) -> UPoly {
        self.combine(other, |x, y| *x -= y)
    }
}

impl Mul for &UPoly {
    type Output = UPoly;
    fn mul(self, other: Self) -> UPoly {
        let shorter = self.0.len().min(other.0.len());
        if shorter >= 16 {
            // Kronecker substitution hands the work to GMP's fast multiplication.
            let limbs = (self.height() + other.height() + u64::from(shorter.ilog2()) + 2).div_ceil(64) as usize;
            return UPoly::unpack(&(self.pack(limbs) * other.pack(limbs)), limbs);
        }
        let mut product = vec![Integer::new(); if shorter == 0 { 0 } else { self.0.len() + other.0.len() - 1 }];
        for (i, a) in self.0.iter().enumerate().filter(|(_, a)| !a.is_zero()) {
            product.iter_mut().skip(i).zip(&other.0).for_each(|(sum, b)| *sum += a * b);
        }
        UPoly(product)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;

    #[test]
    fn products_agree_with_evaluation_and_division() {
        let mut rng = Rng::new(7);
        for size in 1..40 {
            let [a, b] = [size, 45 - size].map(|length| UPoly::new((0..length).map(|_| rng.integer(61)).collect()));
            let (product, x) = (&a * &b, rng.integer(20));
            assert_eq!(
                product.evaluate_homogeneous(&x, &8.into()),
                a.evaluate_homogeneous(&x, &8.into()) * b.evaluate_homogeneous(&x, &8.into())
            );
            assert_eq!(product.div_exact(&a), Some(b.clone()));
            assert_eq!((&product + &UPoly::constant(1)).div_exact(&b), None);
        }
    }
}
