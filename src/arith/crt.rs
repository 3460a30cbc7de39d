//! From residues back to integers and fractions.

use rug::ops::RemRounding;
use rug::{Integer, Rational};

use super::{Field, Residue};

/// A vector of integers rebuilt one prime at a time. Each value is the one of least absolute value, so it is right
/// once the modulus exceeds twice the true value's.
#[derive(Clone, Debug)]
pub(crate) struct Crt {
    modulus: Integer,
    values: Vec<Integer>,
}

impl Crt {
    pub(crate) fn new(length: usize) -> Self {
        Self { modulus: Integer::from(1), values: vec![Integer::new(); length] }
    }

    /// Takes in the residues modulo a new prime, missing ones being zero, and says whether any value changed.
    pub(crate) fn push(&mut self, field: &Field, residues: &[Residue]) -> bool {
        debug_assert!(residues.len() <= self.values.len());
        let inverse = if self.modulus == 1 { field.one() } else { field.inv(field.integer(&self.modulus)) };
        let mut changed = false;
        for (value, &residue) in self.values.iter_mut().zip(residues.iter().chain(std::iter::repeat(&Residue::ZERO))) {
            let digit = field.balanced(field.mul(field.sub(residue, field.integer(value)), inverse));
            if digit != 0 {
                *value += &self.modulus * digit;
                changed = true;
            }
        }
        self.modulus *= field.prime();
        changed
    }

    pub(crate) fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// Whether every true value below 2^bits in absolute value has been reached.
    pub(crate) fn covers(&self, bits: u64) -> bool {
        self.modulus.significant_bits() as u64 >= bits + 2
    }

    pub(crate) fn values(&self) -> &[Integer] {
        &self.values
    }
}

/// The fraction congruent to `value` whose numerator and denominator are both below the square root of half the
/// modulus. There is at most one.
pub(crate) fn reconstruct_rational(value: &Integer, modulus: &Integer) -> Option<Rational> {
    let bound = Integer::from(modulus >> 1).sqrt();
    let mut r = (modulus.clone(), value.clone().rem_euc(modulus));
    let mut s = (Integer::new(), Integer::from(1));
    while r.1 > bound {
        let quotient = Integer::from(&r.0 / &r.1);
        r.0 -= &quotient * &r.1;
        s.0 -= &quotient * &s.1;
        (r, s) = ((r.1, r.0), (s.1, s.0));
    }
    (s.1.cmp_abs(&bound).is_le() && Integer::from(r.1.gcd_ref(&s.1)) == 1).then(|| Rational::from((r.1, s.1)))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::{Primes, Rng};

    #[test]
    fn recovers_integers_and_fractions() {
        let mut rng = Rng::new(5);
        let (integer, fraction) = (rng.integer(500), Rational::from((rng.integer(240), rng.integer(240))));
        let (mut crt, mut primes) = (Crt::new(2), Primes::random(&mut rng));
        while !crt.covers(500) {
            let field = primes.next_field();
            let quotient = field.mul(field.integer(fraction.numer()), field.inv(field.integer(fraction.denom())));
            crt.push(&field, &[field.integer(&integer), quotient]);
        }
        assert_eq!(crt.values()[0], integer);
        assert_eq!(reconstruct_rational(&crt.values()[1], crt.modulus()), Some(fraction));
    }
}
