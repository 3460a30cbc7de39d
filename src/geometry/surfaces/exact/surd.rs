//! Polynomials whose coefficients hold one square root.
//!
//! A surface of revolution has rational charts only if its axis has a rational length. Otherwise that length is the one
//! irrational number in them.

use std::cmp::Ordering;

use rug::Integer;

use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Point, Result};

/// `rational + radical sqrt(radicand)`, in two variables.
#[derive(Clone)]
pub(super) struct Surd {
    rational: MPoly,
    radical: MPoly,
    radicand: Integer,
}

impl Surd {
    /// From a polynomial in two variables, or in three of which the last is the root.
    pub(super) fn new(poly: MPoly, radicand: &Integer) -> Self {
        let mut parts = [MPoly::zero(2), MPoly::zero(2)];
        if poly.vars() == 2 {
            parts[0] = poly;
        } else {
            let mut factor = Integer::from(1);
            for (power, coefficient) in poly.coefficients_in(2).iter().enumerate() {
                parts[power % 2] = &parts[power % 2] + &coefficient.renamed(2, |var| var).scaled(&factor);
                if power % 2 == 1 {
                    factor *= radicand;
                }
            }
        }
        let [rational, radical] = parts;
        Self { rational, radical, radicand: radicand.clone() }
    }

    pub(super) fn is_zero(&self) -> bool {
        self.rational.is_zero() && self.radical.is_zero()
    }

    pub(super) fn is_rational(&self) -> bool {
        self.radical.is_zero()
    }

    /// A rational polynomial that vanishes where this one does, and otherwise only where its conjugate does.
    pub(super) fn norm(&self, budget: &Budget) -> Result<MPoly> {
        if self.is_rational() {
            return Ok(self.rational.clone());
        }
        Ok(&self.rational.pow(2, budget)? - &self.radical.pow(2, budget)?.scaled(&self.radicand))
    }

    pub(super) fn derivative(&self, var: usize) -> Self {
        Self {
            rational: self.rational.derivative(var),
            radical: self.radical.derivative(var),
            radicand: self.radicand.clone(),
        }
    }

    fn signs(&self, point: &Point, budget: &Budget) -> Result<[Ordering; 2]> {
        let sign = |part: &MPoly| if part.is_zero() { Ok(Ordering::Equal) } else { point.sign_of(part, budget) };
        Ok([sign(&self.rational)?, sign(&self.radical)?])
    }

    pub(super) fn sign(&self, point: &Point, budget: &Budget) -> Result<Ordering> {
        Ok(match self.signs(point, budget)? {
            [first, second] if first.is_ne() && second == first.reverse() => {
                let larger = point.sign_of(&self.norm(budget)?, budget)?;
                if first.is_gt() { larger } else { larger.reverse() }
            }
            [first, second] => first.then(second),
        })
    }

    /// Whether it vanishes at a point where its norm does.
    pub(super) fn vanishes_with_norm(&self, point: &Point, budget: &Budget) -> Result<bool> {
        Ok(self.is_rational() || self.signs(point, budget).map(|[first, second]| second == first.reverse())?)
    }
}
