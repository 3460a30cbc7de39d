//! Equations with variables in their divisors, such as `x = (1 - t^2)/(1 + t^2)`.
//!
//! The parser knows only polynomials. It is given spare variables, and takes one for the reciprocal of each distinct
//! divisor. Afterwards they are removed, the latest first: a polynomial of degree d in the reciprocal of q is multiplied
//! by q^d. A divisor can hold only earlier reciprocals, so none comes back.

use super::check_limit;
use super::expand::Factor;
use super::scanner::{FILLER, Scanner, Token, arguments_after, is_blank};
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Error, Polynomial, Result};

/// The most distinct divisors in one equation.
pub(super) const MOST_DIVISORS: usize = 32;

/// What to do with a divisor that has a variable in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Divisors {
    Refuse,
    Clear,
}

/// The divisors of one equation. The reciprocal of the k-th is the variable `named + k`.
pub(super) struct Reciprocals {
    named: usize,
    divisors: Vec<Polynomial>,
}

impl Reciprocals {
    pub(super) fn new(named: usize) -> Self {
        Self { named, divisors: Vec::new() }
    }

    /// The spare variable that stands for one over `divisor`, which is not a number.
    pub(super) fn of(&mut self, divisor: Factor, budget: &Budget) -> Result<Factor> {
        let (base, power) = match divisor {
            Factor::Power(var, power) => (Polynomial::variable(self.named + MOST_DIVISORS, var)?, power),
            Factor::Polynomial(poly) => (poly, 1),
            number => return number.reciprocal(),
        };
        let index = self.divisors.iter().position(|known| *known == base).unwrap_or(self.divisors.len());
        if index == self.divisors.len() {
            check_limit("number of different divisors", index + 1, MOST_DIVISORS)?;
            if self.cleared(&base, budget)?.is_zero() {
                return Err(Error::division_by_zero("division by zero"));
            }
            self.divisors.push(base);
        }
        Ok(Factor::Power(self.named + index, power))
    }

    /// `poly` times powers of its divisors, in the named variables alone.
    pub(super) fn cleared(&self, poly: &Polynomial, budget: &Budget) -> Result<Polynomial> {
        let mut poly = poly.clone();
        for (index, divisor) in self.divisors.iter().enumerate().rev() {
            // Horner's rule on the reversed coefficients gives the sum of c_i q^(d - i).
            let mut sum = Polynomial::from_integral(MPoly::zero(poly.variables()));
            for coefficient in poly.numerator().coefficients_in(self.named + index) {
                sum = sum.times(divisor, budget)? + Polynomial::from_parts(coefficient, poly.denominator().clone());
            }
            poly = sum;
        }
        Ok(Polynomial::from_parts(poly.numerator().renamed(self.named, |var| var), poly.denominator().clone()))
    }
}

/// Blanks the parameters in `x(t) = ...` at the start of a statement, where it is the usual way to give a coordinate.
pub(super) fn without_parameter_lists(text: &str) -> String {
    let (mut result, mut scanner) = (String::with_capacity(text.len()), Scanner::new(text, 0..text.len()));
    let mut copied = 0;
    loop {
        match scanner.next() {
            Token::End => return result + &text[copied..],
            Token::Name("x" | "y" | "z" | "w") => {
                let Some(length) = arguments_after(scanner.rest()) else { continue };
                let before = text[..scanner.start].trim_end_matches(|c| is_blank(c) && c != '\n');
                let starts_statement = before.is_empty() || before.ends_with(['\n', ';', ',', '[', '{']);
                if starts_statement && scanner.rest()[length..].trim_start_matches(is_blank).starts_with('=') {
                    result += &text[copied..scanner.end];
                    result.extend(scanner.rest()[..length].chars().map(|_| FILLER));
                    copied = scanner.end + length;
                }
            }
            _ => {}
        }
    }
}
