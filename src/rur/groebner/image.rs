//! The representation modulo eight primes, from the values of a linear functional on the powers of the form.
//!
//! For a functional L, the series of L(g T^k) / T^(k+1) is a fraction whose denominator is the minimal polynomial h of
//! T. If L is a weighted sum of values at the solutions, the numerator for g over that for 1 is g at each solution.

use super::quotient::Vector;
use crate::Result;
use crate::arith::{LaneField, Octet};
use crate::context::Budget;
use crate::poly::lane_poly::{self, Euclid};

/// For each multiplicity that occurs, rising, the number of solutions that have it.
pub(super) type Shape = Vec<(u32, usize)>;

/// For each multiplicity, the polynomial of the solutions that have it.
type Factors = Vec<(u32, Vec<Octet>)>;

/// The values of a functional on T^k, and on each coordinate times T^k.
pub(super) struct Sequences {
    powers: Vec<Octet>,
    coordinates: Vec<Vec<Octet>>,
}

/// The minimal polynomial of the sequence of powers, and the inverse modulo it of that sequence's numerator.
pub(super) struct Recurrence {
    pub(super) h: Vec<Octet>,
    inverse: Vec<Octet>,
}

impl Sequences {
    /// Enough terms for a recurrence of at most the given order. `matrix` holds T times each basis monomial.
    pub(super) fn new(
        field: &LaneField,
        matrix: &[Vector],
        coordinates: &[Vector],
        mut functional: Vec<Octet>,
        order: usize,
        budget: &Budget,
    ) -> Result<Self> {
        let mut found =
            Self { powers: Vec::with_capacity(2 * order), coordinates: vec![Vec::new(); coordinates.len()] };
        let mut next = Vec::with_capacity(functional.len());
        for k in 0..2 * order {
            budget.spend((50 + matrix.len() * (10 + matrix.len())) as u64)?;
            found.powers.push(functional[0]);
            for (values, x) in found.coordinates.iter_mut().zip(coordinates).filter(|_| k < order) {
                values.push(x.apply(field, &functional));
            }
            next.clear();
            next.extend(matrix.iter().map(|product| product.apply(field, &functional)));
            std::mem::swap(&mut functional, &mut next);
        }
        Ok(found)
    }

    /// Euclid's algorithm gives h as a convergent of the series, and the convergent before it gives the inverse.
    pub(super) fn recurrence(&self, field: &LaneField, budget: &Budget) -> Result<Option<Recurrence>> {
        let length = self.powers.len();
        let mut power = vec![Octet::ZERO; length + 1];
        power[length] = field.one();
        let series = self.powers.iter().rev().copied().collect();
        let end = Euclid::run(field, power, series, length / 2, budget)?;
        Ok(end.and_then(|Euclid { cofactors: [mut inverse, h], odd, .. }| {
            let lead = *h.last()?;
            field.scale(&mut inverse, if odd { field.neg(lead) } else { lead });
            Some(Recurrence { h: lane_poly::monic(field, h)?, inverse })
        }))
    }
}

impl Recurrence {
    pub(super) fn order(&self) -> usize {
        self.h.len() - 1
    }

    pub(super) fn is_square_free(&self, field: &LaneField, budget: &Budget) -> Result<bool> {
        let gcd = lane_poly::gcd(field, &self.h, lane_poly::derivative(field, &self.h), budget)?;
        Ok(gcd.is_some_and(|gcd| gcd.len() == 1))
    }

    fn numerator(&self, field: &LaneField, sequence: &[Octet], budget: &Budget) -> Result<Vec<Octet>> {
        let mut numerator = Vec::with_capacity(self.order());
        for k in 1..self.h.len() {
            budget.check_every(64, k)?;
            numerator.push(field.dot(&self.h[k..], sequence));
        }
        lane_poly::trim(&mut numerator);
        Ok(numerator)
    }

    /// The factors of h by multiplicity, where the functional was the trace: its weights are the multiplicities.
    pub(super) fn split(
        &self,
        field: &LaneField,
        sequences: &Sequences,
        multiplicities: impl Iterator<Item = u32>,
        budget: &Budget,
    ) -> Result<Option<Factors>> {
        let (slope, mut weights) =
            (lane_poly::derivative(field, &self.h), self.numerator(field, &sequences.powers, budget)?);
        weights.resize(slope.len(), Octet::ZERO);
        let (mut factors, mut missing) = (Vec::new(), self.order());
        for multiplicity in multiplicities {
            budget.check()?;
            let mut difference = weights.clone();
            field.subtract_multiple(&mut difference, field.small(multiplicity), &slope);
            let Some(factor) = lane_poly::gcd(field, &self.h, difference, budget)? else { break };
            if factor.len() > 1 {
                missing -= factor.len() - 1;
                factors.push((multiplicity, factor));
            }
            if missing == 0 {
                return Ok(Some(factors));
            }
        }
        Ok(None)
    }

    /// For a monic factor of h: its coefficients below the first, then those of each coordinate times its derivative.
    /// Each list falls, since the high coefficients have the smallest denominators.
    pub(super) fn coefficients(
        &self,
        field: &LaneField,
        sequences: &Sequences,
        factor: &[Octet],
        budget: &Budget,
    ) -> Result<Vec<Octet>> {
        let count = factor.len() - 1;
        let weight = lane_poly::mul_mod(field, &self.inverse, &lane_poly::derivative(field, factor), factor, budget)?;
        let mut values: Vec<Octet> = factor[..count].iter().rev().copied().collect();
        for sequence in &sequences.coordinates {
            budget.spend((200 + 4 * self.order().pow(2)) as u64)?;
            let mut numerator =
                lane_poly::mul_mod(field, &self.numerator(field, sequence, budget)?, &weight, factor, budget)?;
            numerator.resize(count, Octet::ZERO);
            values.extend(numerator.iter().rev());
        }
        Ok(values)
    }
}
