//! Greatest common divisors and square-free parts in one variable, by remaindering.

use rug::Integer;

use super::{UPoly, modular};
use crate::Result;
use crate::arith::float::bits;
use crate::arith::{Crt, Primes};
use crate::context::Budget;

impl UPoly {
    /// The primitive gcd with a positive leading coefficient; zero only for two zeros.
    pub(crate) fn gcd(&self, other: &Self, budget: &Budget) -> Result<Self> {
        if self.is_zero() || other.is_zero() {
            return Ok(if self.is_zero() { other } else { self }.clone().primitive());
        }
        Ok(self.split_common(other, budget)?.map_or_else(|| Self::constant(1), |[gcd, ..]| gcd))
    }

    /// The gcd of two non-zero polynomials and their quotients by it, or `None` if they are coprime.
    ///
    /// Modulo a prime that spares a leading coefficient, the gcd's degree can only rise. So a common divisor of
    /// the least degree seen is the gcd, whatever the primes were.
    fn split_common(&self, other: &Self, budget: &Budget) -> Result<Option<[Self; 3]>> {
        let (mut crt, mut lead, mut primes) = (Crt::new(0), None, Primes::fixed());
        loop {
            budget.check()?;
            let field = &primes.next_field();
            let (a, b) = (self.reduce(field), other.reduce(field));
            if a.len() <= self.degree() && b.len() <= other.degree() {
                continue;
            }
            let mut image = modular::gcd(field, a, b);
            if image.len() == 1 {
                return Ok(None);
            }
            if crt.values().is_empty() || image.len() < crt.values().len() {
                crt = Crt::new(image.len());
            } else if image.len() > crt.values().len() {
                continue;
            }
            // The true gcd's leading coefficient divides this one, so the scaled images come from one integer polynomial.
            let lead = lead.get_or_insert_with(|| Integer::from(self.lead().gcd_ref(other.lead())));
            modular::scale(field, &mut image, field.integer(lead));
            crt.push(field, &image);
            if crt.values().iter().all(|c| bits(c) + 10 < bits(crt.modulus())) {
                let gcd = Self::new(crt.values().to_vec()).primitive();
                if let Some((b, a)) = other.div_exact(&gcd).and_then(|b| Some((b, self.div_exact(&gcd)?))) {
                    return Ok(Some([gcd, a, b]));
                }
            }
        }
    }

    /// The primitive polynomial with the same roots, each once.
    pub(crate) fn square_free(&self, budget: &Budget) -> Result<Self> {
        let split = if self.degree() < 2 { None } else { self.split_common(&self.derivative(), budget)? };
        Ok(split.map_or_else(|| self.clone(), |[_, part, _]| part).primitive())
    }

    /// For each multiplicity that occurs, in rising order, the primitive polynomial of the roots that have it
    /// (Yun's algorithm).
    pub(crate) fn square_free_factors(&self, budget: &Budget) -> Result<Vec<(Self, u32)>> {
        if self.degree() == 0 {
            return Ok(Vec::new());
        }
        let Some([_, mut rest, mut slope]) = self.split_common(&self.derivative(), budget)? else {
            return Ok(vec![(self.clone().primitive(), 1)]);
        };
        let mut factors = Vec::new();
        for multiplicity in 1.. {
            slope = &slope - &rest.derivative();
            if slope.is_zero() {
                factors.push((rest.primitive(), multiplicity));
                break;
            }
            if let Some([factor, a, b]) = rest.split_common(&slope, budget)? {
                factors.push((factor, multiplicity));
                (rest, slope) = (a, b);
            }
        }
        Ok(factors)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::arith::Rng;

    #[test]
    fn finds_planted_multiplicities() {
        let (ctx, mut rng) = (Context::new(), Rng::new(8));
        for size in 2..8 {
            let [a, b] =
                [size, 3].map(|length| UPoly::new((0..length).map(|_| rng.integer(100)).collect()).primitive());
            let product = [&a, &b, &b, &b, &a].into_iter().fold(UPoly::constant(-6), |p, factor| &p * factor);
            assert_eq!(product.square_free(&ctx.budget()).unwrap(), &a * &b);
            assert_eq!(product.square_free_factors(&ctx.budget()).unwrap(), [(a, 2), (b, 3)]);
        }
    }

    #[test]
    fn survives_unlucky_primes() {
        let unlucky: Integer = Primes::fixed().take(3).map(|field| Integer::from(field.prime())).product();
        let common = UPoly::new(vec![7.into(), Primes::fixed().nth(4).unwrap().prime().into()]);
        let a = &common * &UPoly::from_i64(&[0, 1]);
        let b = &common * &UPoly::new(vec![unlucky, 1.into()]);
        assert_eq!(a.gcd(&b, &Context::new().budget()).unwrap(), common);
    }
}
