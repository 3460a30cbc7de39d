//! The grammar of polynomials. Open parentheses live on an explicit stack.

use std::ops::Range;

use rug::Integer;

use super::expand::{Factor, Product, Sum, check_limit};
use super::names;
use super::scanner::{Decimal, Scanner, Token, located, quoted, syntax_error};
use crate::context::Budget;
use crate::{Error, Polynomial, Result};

/// One level of parentheses.
struct Group {
    sum: Sum,
    /// The term being read.
    term: Product,
    /// Whether the next factor divides the term.
    divides: bool,
    /// Whether the next factor follows a divisor with no operator, as in `1/2x`.
    follows_divisor: bool,
    /// The offset of the opening parenthesis.
    opened: usize,
    /// If the group is an exponent, its base and whether a minus sign precedes the group.
    base: Option<(Factor, bool)>,
}

pub(super) struct Parser<'a> {
    scanner: Scanner<'a>,
    token: Token<'a>,
    names: &'a [&'a str],
    budget: &'a Budget<'a>,
    group: Group,
    outer: Vec<Group>,
    /// Whether an equals sign has been passed.
    right_side: bool,
    /// Where the latest factor starts: an error in the arithmetic is reported there.
    factor_start: usize,
}

impl Group {
    fn new(vars: usize, opened: usize, base: Option<(Factor, bool)>, held: f64) -> Self {
        let (sum, term) = (Sum::new(vars, held), Product::one(vars));
        Self { sum, term, divides: false, follows_divisor: false, opened, base }
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(text: &'a str, part: Range<usize>, names: &'a [&'a str], budget: &'a Budget<'a>) -> Self {
        let mut scanner = Scanner::new(text, part);
        let (token, start) = (scanner.next(), scanner.start);
        let group = Group::new(names.len(), start, None, 0.0);
        Self { scanner, token, names, budget, group, outer: Vec::new(), right_side: false, factor_start: start }
    }

    /// Reads the whole part as a polynomial or an equation.
    pub(super) fn polynomial(mut self) -> Result<Polynomial> {
        self.run().map_err(|error| located(error, self.scanner.text(), self.factor_start))
    }

    fn run(&mut self) -> Result<Polynomial> {
        loop {
            let factor = self.operand()?;
            if self.suffixes(factor)? && self.operator()? {
                return self.total();
            }
        }
    }

    fn advance(&mut self) {
        self.token = self.scanner.next();
    }

    /// Passes any signs, and says whether they negate.
    fn signs(&mut self) -> bool {
        let mut negative = false;
        while matches!(self.token, Token::Plus | Token::Minus) {
            negative ^= self.token == Token::Minus;
            self.advance();
        }
        negative
    }

    /// Reads signs and opening parentheses, up to and including a number or a variable.
    fn operand(&mut self) -> Result<Factor> {
        self.budget.progress("reading", self.scanner.start, self.scanner.text().len())?;
        loop {
            if self.signs() {
                self.group.term.negate();
            }
            self.factor_start = self.scanner.start;
            let factor = match self.token {
                Token::Open => {
                    self.open(None)?;
                    continue;
                }
                Token::Number(decimal) => self.number(decimal)?,
                Token::Name(name) => match self.names.iter().position(|known| *known == name) {
                    Some(index) => Factor::Power(index, 1),
                    None => {
                        let is_called = self.scanner.clone().next() == Token::Open;
                        return Err(self.scanner.error(names::explain_unknown(name, is_called, self.names)));
                    }
                },
                _ if self.names.is_empty() => return Err(self.unexpected("a number")),
                _ => return Err(self.unexpected("a number, a variable or `(`")),
            };
            self.advance();
            return Ok(factor);
        }
    }

    fn number(&self, decimal: Decimal) -> Result<Factor> {
        // With a variable `e`, `2e-1` has two readings. Nobody writes a coefficient of 1, so `1e-9` has one.
        let (whole, rest) = self.scanner.spelling().split_at(decimal.whole.len());
        if rest.starts_with(['e', 'E']) && whole != "1" {
            let name = rest.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or(rest);
            if self.names.contains(&name) {
                let [both, product, number] = ["", "*", ".0"].map(|joint| quoted(&format!("{whole}{joint}{rest}")));
                let message = format!("{both} is ambiguous, as `{name}` is a variable; write {product} or {number}");
                return Err(self.scanner.error(message));
            }
        }
        Factor::from_decimal(decimal, self.budget.limits())
    }

    fn open(&mut self, base: Option<(Factor, bool)>) -> Result<()> {
        self.factor_start = self.scanner.start;
        check_limit("nesting of parentheses", self.outer.len() + 1, self.budget.limits().nesting)?;
        let held = self.group.sum.bytes() + self.group.term.bytes() + base.as_ref().map_or(0.0, |base| base.0.bytes());
        self.budget.reserve(held, "expanding the text")?;
        let inner = Group::new(self.names.len(), self.scanner.start, base, held);
        self.outer.push(std::mem::replace(&mut self.group, inner));
        self.advance();
        Ok(())
    }

    /// Reads the exponents and closing parentheses after an operand. False if that opened an exponent in
    /// parentheses, so that another operand comes next.
    fn suffixes(&mut self, mut factor: Factor) -> Result<bool> {
        let mut raised = false;
        loop {
            let exponent = match self.token {
                Token::Power | Token::Superscript(_) if raised => {
                    return Err(self.scanner.error("a power of a power is ambiguous; add parentheses"));
                }
                Token::Superscript(exponent) => Integer::from(exponent),
                Token::Power => {
                    self.advance();
                    let negative = self.signs();
                    match self.token {
                        Token::Number(decimal) => self.number(decimal)?.into_exponent(negative)?,
                        Token::Open => return self.open(Some((factor, negative))).map(|()| false),
                        _ => return Err(self.unexpected("a whole number as the exponent")),
                    }
                }
                _ => {
                    self.absorb(factor)?;
                    if self.token != Token::Close {
                        return Ok(true);
                    }
                    (factor, raised) = self.close()?;
                    continue;
                }
            };
            (factor, raised) = (factor.raised(&exponent, self.budget)?, true);
            self.advance();
        }
    }

    fn absorb(&mut self, factor: Factor) -> Result<()> {
        // Of the two readings of `1/2x` only one is a polynomial, but both readings of `1/2(3)` are.
        if self.group.follows_divisor && matches!(factor, Factor::Number(..)) {
            let message = "it is ambiguous whether this belongs to the divisor; add `*` or parentheses";
            return Err(syntax_error(self.scanner.text(), self.factor_start, message));
        }
        let factor = if self.group.divides { factor.reciprocal()? } else { factor };
        self.group.term.multiply(factor, self.budget)
    }

    /// The value of the group that ends here, and whether it is a power.
    fn close(&mut self) -> Result<(Factor, bool)> {
        let Some(outer) = self.outer.pop() else { return Err(self.scanner.error("this `)` closes nothing")) };
        self.factor_start = self.group.opened;
        let value = Factor::from_polynomial(self.total()?);
        self.advance();
        match std::mem::replace(&mut self.group, outer).base {
            Some((base, negative)) => Ok((base.raised(&value.into_exponent(negative)?, self.budget)?, true)),
            None => Ok((value, false)),
        }
    }

    fn end_term(&mut self) -> Result<()> {
        let term = std::mem::replace(&mut self.group.term, Product::one(self.names.len()));
        self.group.sum.add(term, self.budget)
    }

    fn total(&mut self) -> Result<Polynomial> {
        self.end_term()?;
        self.group.sum.total(self.budget)
    }

    /// Reads what joins a factor to the next. True at the end of the text.
    fn operator(&mut self) -> Result<bool> {
        let after_divisor = std::mem::take(&mut self.group.divides);
        self.group.follows_divisor = false;
        match self.token {
            Token::Name(_) | Token::Open => self.group.follows_divisor = after_divisor,
            Token::Times | Token::Divide => {
                self.group.divides = self.token == Token::Divide;
                self.advance();
            }
            Token::Equals if self.right_side || !self.outer.is_empty() || self.names.is_empty() => {
                return Err(self.scanner.error("`=` can only join the two sides of one equation"));
            }
            Token::Plus | Token::Minus | Token::Equals => {
                self.end_term()?;
                if self.token == Token::Equals {
                    self.right_side = true;
                    self.advance();
                }
                if self.right_side && self.outer.is_empty() {
                    self.group.term.negate();
                }
            }
            Token::End if self.outer.is_empty() => return Ok(true),
            Token::End => return Err(syntax_error(self.scanner.text(), self.group.opened, "this `(` is never closed")),
            _ => return Err(self.unexpected("an operator")),
        }
        Ok(false)
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let (before, after) = (&self.scanner.text()[..self.scanner.start], &self.scanner.text()[self.scanner.end..]);
        let is_digit = |c: char| c.is_ascii_digit();
        self.scanner.error(match self.token {
            Token::Other(',') if before.ends_with(is_digit) && after.starts_with(is_digit) => DECIMAL_COMMA.into(),
            Token::Other('<' | '>' | '≤' | '≥' | '≠') => "only equations can be solved, not inequalities".into(),
            Token::Other(c) if !c.is_ascii() => {
                format!("expected {wanted}, found {} (U+{:04X})", quoted(self.scanner.spelling()), u32::from(c))
            }
            Token::End => format!("expected {wanted}, found nothing"),
            _ => format!("expected {wanted}, found {}", quoted(self.scanner.spelling())),
        })
    }
}

pub(super) const DECIMAL_COMMA: &str =
    "a comma between digits is ambiguous; write a decimal comma as a point, and leave out thousands separators";
