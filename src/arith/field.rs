//! Arithmetic modulo an odd prime below 2^62.

use rug::Integer;

/// An element of a [`Field`], held in Montgomery form: the number times 2^64, reduced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Residue(u64);

impl Residue {
    pub(crate) const ZERO: Self = Self(0);

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.0 == 0
    }
}

/// The integers modulo an odd number below 2^62. Only inversion needs it to be prime.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    prime: u64,
    /// The inverse of the prime modulo 2^64.
    inverse: u64,
    /// 2^64 and 2^128 modulo the prime.
    radix: u64,
    radix_squared: u64,
}

impl Field {
    pub(crate) fn new(prime: u64) -> Self {
        debug_assert!(prime % 2 == 1 && prime < 1 << 62);
        // Newton's iteration doubles the correct bits, and an odd number is its own inverse modulo 8.
        let inverse = (0..5).fold(prime, |x, _| x.wrapping_mul(2u64.wrapping_sub(prime.wrapping_mul(x))));
        let radix = prime.wrapping_neg() % prime;
        Self { prime, inverse, radix, radix_squared: (u128::from(radix).pow(2) % u128::from(prime)) as u64 }
    }

    #[inline]
    pub(crate) fn prime(&self) -> u64 {
        self.prime
    }

    #[inline]
    pub(crate) fn one(&self) -> Residue {
        Residue(self.radix)
    }

    /// Divides by 2^64 a number below 2^64 times the prime.
    #[inline(always)]
    fn shrink(&self, wide: u128) -> Residue {
        let multiple = u128::from((wide as u64).wrapping_mul(self.inverse)) * u128::from(self.prime);
        self.sub(Residue((wide >> 64) as u64), Residue((multiple >> 64) as u64))
    }

    #[inline]
    pub(crate) fn unsigned(&self, n: u64) -> Residue {
        self.shrink(u128::from(n) * u128::from(self.radix_squared))
    }

    #[inline]
    pub(crate) fn signed(&self, n: i64) -> Residue {
        let magnitude = self.unsigned(n.unsigned_abs());
        if n < 0 { self.neg(magnitude) } else { magnitude }
    }

    pub(crate) fn integer(&self, n: &Integer) -> Residue {
        let step = |sum: Residue, &limb: &u64| self.add(self.unsigned(sum.0), self.unsigned(limb));
        let magnitude = n.as_limbs().iter().rev().fold(Residue::ZERO, step);
        if n.is_negative() { self.neg(magnitude) } else { magnitude }
    }

    /// The representative from 0 to the prime less one.
    #[inline]
    pub(crate) fn value(&self, a: Residue) -> u64 {
        self.shrink(a.0.into()).0
    }

    /// The representative of least absolute value.
    #[inline]
    pub(crate) fn balanced(&self, a: Residue) -> i64 {
        let value = self.value(a);
        if value > self.prime / 2 { value as i64 - self.prime as i64 } else { value as i64 }
    }

    #[inline(always)]
    pub(crate) fn add(&self, a: Residue, b: Residue) -> Residue {
        let sum = a.0 + b.0;
        Residue(sum.min(sum.wrapping_sub(self.prime)))
    }

    #[inline(always)]
    pub(crate) fn sub(&self, a: Residue, b: Residue) -> Residue {
        let difference = a.0.wrapping_sub(b.0);
        Residue(difference.min(difference.wrapping_add(self.prime)))
    }

    #[inline(always)]
    pub(crate) fn neg(&self, a: Residue) -> Residue {
        self.sub(Residue::ZERO, a)
    }

    #[inline(always)]
    pub(crate) fn mul(&self, a: Residue, b: Residue) -> Residue {
        self.shrink(u128::from(a.0) * u128::from(b.0))
    }

    /// `a b + c d`, with one reduction.
    #[inline(always)]
    pub(crate) fn mul_add_mul(&self, a: Residue, b: Residue, c: Residue, d: Residue) -> Residue {
        self.shrink(u128::from(a.0) * u128::from(b.0) + u128::from(c.0) * u128::from(d.0))
    }

    /// The sum of the products of the pairs, reduced once: several times faster than a loop of `mul` and `add`.
    #[inline]
    pub(crate) fn dot<'a>(&self, pairs: impl IntoIterator<Item = (&'a Residue, &'a Residue)>) -> Residue {
        let (mut sum, mut carries) = (0u128, 0u64);
        for (a, b) in pairs {
            let (next, carry) = sum.overflowing_add(u128::from(a.0) * u128::from(b.0));
            (sum, carries) = (next, carries + u64::from(carry));
        }
        let radix = u128::from(self.radix);
        let high = self.shrink((sum >> 64) * radix + u128::from(sum as u64));
        if carries == 0 { high } else { self.add(high, self.unsigned(carries)) }
    }

    pub(crate) fn pow(&self, mut base: Residue, mut exponent: u64) -> Residue {
        let mut result = self.one();
        while exponent > 0 {
            if exponent & 1 == 1 {
                result = self.mul(result, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        result
    }

    /// The inverse of a non-zero element. It costs about as much as a hundred products.
    pub(crate) fn inv(&self, a: Residue) -> Residue {
        debug_assert!(!a.is_zero());
        let (mut r, mut s) = ((self.prime, self.value(a)), (0i64, 1i64));
        while let Some(q) = r.0.checked_div(r.1) {
            r = (r.1, r.0 - q * r.1);
            s = (s.1, s.0 - q as i64 * s.1);
        }
        self.signed(s.0)
    }

    /// Inverts every non-zero element, with one inversion in all.
    pub(crate) fn inv_all(&self, values: &mut [Residue]) {
        let mut product = self.one();
        let mut before = Vec::with_capacity(values.len());
        for &value in values.iter() {
            before.push(product);
            product = if value.is_zero() { product } else { self.mul(product, value) };
        }
        let mut rest = self.inv(product);
        for (value, before) in values.iter_mut().zip(before).rev().filter(|(value, _)| !value.is_zero()) {
            (*value, rest) = (self.mul(rest, before), self.mul(rest, *value));
        }
    }
}

#[cfg(test)]
mod tests {
    use rug::ops::RemRounding;

    use super::*;
    use crate::arith::{Primes, Rng};

    #[test]
    fn agrees_with_big_integers() {
        let mut rng = Rng::new(4);
        for field in Primes::fixed().take(3).chain([Field::new(3), Field::new(65537), Field::new((1 << 31) - 1)]) {
            let numbers: Vec<Integer> = (0..200).map(|_| rng.integer(300)).collect();
            let mut residues: Vec<Residue> = numbers.iter().map(|n| field.integer(n)).collect();
            let exact: Integer = numbers.iter().zip(numbers.iter().rev()).map(|(a, b)| Integer::from(a * b)).sum();
            let dot = field.dot(residues.iter().zip(residues.iter().rev()));
            assert_eq!(field.value(dot), exact.rem_euc(Integer::from(field.prime())));
            let originals = residues.clone();
            field.inv_all(&mut residues);
            assert!(originals.iter().zip(&residues).all(|(&a, &b)| a.is_zero() || field.mul(a, b) == field.one()));
        }
    }
}
