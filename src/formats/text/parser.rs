//! The grammar of polynomials. Open parentheses live on an explicit stack.

use rug::Integer;

use super::divisors::{Divisors, MOST_DIVISORS, Reciprocals};
use super::encoding::LINE_ENDS;
use super::expand::{Factor, Product, Sum, check_limit};
use super::hints::{self, DECIMAL_COMMA};
use super::names::Variables;
use super::scanner::{CONTINUATION, Decimal, Scanner, Token, index_after, is_blank, located, quoted, syntax_error};
use crate::context::Budget;
use crate::{Error, Polynomial, Result};

/// One level of parentheses.
struct Group {
    sum: Sum,
    /// The term being read.
    term: Product,
    /// Whether the next factor divides the term.
    divides: bool,
    /// The divisor that the next factor follows with no operator, as in `1/2x`.
    follows: Option<Divisor>,
    /// Whether the latest factor was a number.
    was_number: bool,
    /// The offset of the opening parenthesis.
    opened: usize,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Divisor {
    Number,
    Variable,
}

/// What becomes of a group's value.
enum Role {
    Factor,
    /// With its base, and whether a minus sign precedes the group.
    Exponent(Factor, bool),
    /// The first argument of `\frac`.
    Numerator,
    /// The second, with the value of the first.
    Denominator(Factor),
}

pub(super) struct Parser<'a> {
    scanner: Scanner<'a>,
    token: Token<'a>,
    variables: &'a Variables<'a>,
    /// The number of variables, with the spare ones for reciprocals.
    width: usize,
    /// `None` if a divisor must be constant.
    reciprocals: Option<Reciprocals>,
    budget: &'a Budget<'a>,
    group: Group,
    outer: Vec<Group>,
    /// Whether an equals sign has been passed.
    right_side: bool,
    /// Where the latest factor starts: an error in the arithmetic is reported there.
    factor_start: usize,
}

impl Group {
    fn new(vars: usize, opened: usize, role: Role, held: f64) -> Self {
        let (sum, term) = (Sum::new(vars, held), Product::one(vars));
        Self { sum, term, divides: false, follows: None, was_number: false, opened, role }
    }
}

impl<'a> Parser<'a> {
    pub(super) fn new(
        mut scanner: Scanner<'a>,
        variables: &'a Variables<'a>,
        divisors: Divisors,
        budget: &'a Budget<'a>,
    ) -> Self {
        let (token, factor_start) = (scanner.next(), scanner.start);
        let reciprocals = (divisors == Divisors::Clear).then(|| Reciprocals::new(variables.len()));
        let width = variables.len() + if reciprocals.is_some() { MOST_DIVISORS } else { 0 };
        let (group, outer) = (Group::new(width, factor_start, Role::Factor, 0.0), Vec::new());
        Self { scanner, token, variables, width, reciprocals, budget, group, outer, right_side: false, factor_start }
    }

    /// Reads the whole part as a polynomial or an equation.
    pub(super) fn polynomial(mut self) -> Result<Polynomial> {
        let poly = self.run().and_then(|poly| match &self.reciprocals {
            Some(reciprocals) => reciprocals.cleared(&poly, self.budget),
            None => Ok(poly),
        });
        poly.map_err(|error| located(error, self.scanner.text(), self.factor_start))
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
                    self.open(Role::Factor)?;
                    continue;
                }
                Token::Fraction => {
                    self.advance();
                    self.open_argument(Role::Numerator)?;
                    continue;
                }
                Token::Number(decimal) => self.number(decimal)?,
                Token::Name(name) => self.variable(name)?,
                _ if self.variables.is_empty() => return Err(self.unexpected("a number")),
                _ => return Err(self.unexpected("a number, a variable or `(`")),
            };
            self.advance();
            return Ok(factor);
        }
    }

    fn variable(&self, name: &str) -> Result<Factor> {
        let after = self.scanner.rest();
        let Some(var) = self.variables.position(name) else {
            let is_called = after.trim_start_matches(is_blank).starts_with(['(', '[']);
            return Err(self.scanner.error(self.variables.explain_unknown(name, is_called)));
        };
        if let Some((index, length)) = index_after(after) {
            let spellings =
                [format!("{name}{}", &after[..length]), format!("{name}{index}"), format!("{name}*{index}")];
            let [both, indexed, product] = spellings.map(|spelling| quoted(&spelling));
            let advice = format!("write {indexed} for a variable with an index, or {product} for a product");
            return Err(self.scanner.error(format_args!("{both} is ambiguous; {advice}")));
        }
        Ok(Factor::Power(var, 1))
    }

    fn number(&self, decimal: Decimal) -> Result<Factor> {
        // With a variable `e`, `2e-1` has two readings. Nobody writes a coefficient of 1, so `1e-9` has one.
        let (whole, rest) = self.scanner.spelling().split_at(decimal.whole.len());
        if rest.starts_with(['e', 'E']) && whole != "1" {
            let name = rest.split(|c: char| !c.is_ascii_alphanumeric()).next().unwrap_or(rest);
            if self.variables.position(name).is_some() {
                let [both, product, number] = ["", "*", ".0"].map(|joint| quoted(&format!("{whole}{joint}{rest}")));
                let message = format!("{both} is ambiguous, as `{name}` is a variable; write {product} or {number}");
                return Err(self.scanner.error(message));
            }
        }
        Factor::from_decimal(decimal, self.budget.limits())
    }

    fn open_argument(&mut self, role: Role) -> Result<()> {
        if self.scanner.spelling() != "{" {
            return Err(self.scanner.error("`\\frac` takes two arguments in braces, as in `\\frac{1}{2}`"));
        }
        self.open(role)
    }

    fn open(&mut self, role: Role) -> Result<()> {
        self.factor_start = self.scanner.start;
        check_limit("nesting of parentheses", self.outer.len() + 1, self.budget.limits().nesting)?;
        let waiting =
            if let Role::Exponent(factor, _) | Role::Denominator(factor) = &role { factor.bytes() } else { 0.0 };
        let held = self.group.sum.bytes() + self.group.term.bytes() + waiting;
        self.budget.reserve(held, "expanding the text")?;
        let inner = Group::new(self.width, self.scanner.start, role, held);
        self.outer.push(std::mem::replace(&mut self.group, inner));
        self.advance();
        Ok(())
    }

    /// Reads the exponents and closing parentheses after an operand. False if that opened an exponent or a
    /// denominator in brackets, so that another operand comes next.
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
                        Token::Number(_) if self.scanner.spelling() == "1" && self.scanner.rest().starts_with('/') => {
                            let message = "`^1/` is ambiguous; leave out an exponent of 1, and note that";
                            return Err(self.scanner.error(format_args!("{message} {}", hints::ROOT)));
                        }
                        Token::Number(decimal) => self.number(decimal)?.into_exponent(negative)?,
                        Token::Open => return self.open(Role::Exponent(factor, negative)).map(|()| false),
                        _ => return Err(self.unexpected("a whole number as the exponent")),
                    }
                }
                _ => {
                    self.absorb(factor)?;
                    if self.token != Token::Close {
                        return Ok(true);
                    }
                    let Some(closed) = self.close()? else { return Ok(false) };
                    (factor, raised) = closed;
                    continue;
                }
            };
            (factor, raised) = (self.power(factor, &exponent)?, true);
            self.advance();
        }
    }

    fn reciprocal(&mut self, factor: Factor) -> Result<Factor> {
        match &mut self.reciprocals {
            Some(reciprocals) => reciprocals.of(factor, self.budget),
            None => factor.reciprocal(),
        }
    }

    fn power(&mut self, base: Factor, exponent: &Integer) -> Result<Factor> {
        let base = if exponent.is_negative() { self.reciprocal(base)? } else { base };
        base.raised(exponent, self.budget)
    }

    fn absorb(&mut self, factor: Factor) -> Result<()> {
        self.group.was_number = matches!(factor, Factor::Number(..));
        // Of the two readings of `1/2x` only one is a polynomial, but both readings of `1/2(3)` are.
        if self.group.follows.is_some_and(|divisor| divisor == Divisor::Variable || self.group.was_number) {
            let message = "it is ambiguous whether this belongs to the divisor; add `*` or parentheses";
            return Err(syntax_error(self.scanner.text(), self.factor_start, message));
        }
        let factor = if self.group.divides { self.reciprocal(factor)? } else { factor };
        self.group.term.multiply(factor, self.budget)
    }

    /// The value of the group that ends here, and whether it is a power. `None` if a denominator has opened instead.
    fn close(&mut self) -> Result<Option<(Factor, bool)>> {
        let (closer, is_brace) = (self.scanner.spelling(), self.scanner.text()[self.group.opened..].starts_with('{'));
        let Some(outer) = self.outer.pop().filter(|_| is_brace == (closer == "}")) else {
            return Err(self.scanner.error(format_args!("this `{closer}` closes nothing")));
        };
        self.factor_start = self.group.opened;
        let value = Factor::from_polynomial(self.total()?);
        self.advance();
        Ok(match std::mem::replace(&mut self.group, outer).role {
            Role::Factor => Some((value, false)),
            Role::Exponent(base, negative) => Some((self.power(base, &value.into_exponent(negative)?)?, true)),
            Role::Numerator => self.open_argument(Role::Denominator(value)).map(|()| None)?,
            Role::Denominator(numerator) => Some((self.quotient(numerator, value)?, false)),
        })
    }

    fn quotient(&mut self, numerator: Factor, denominator: Factor) -> Result<Factor> {
        let (mut sum, mut term) = (Sum::new(self.width, self.group.sum.bytes()), Product::one(self.width));
        term.multiply(numerator, self.budget)?;
        term.multiply(self.reciprocal(denominator)?, self.budget)?;
        sum.add(term, self.budget)?;
        sum.total(self.budget).map(Factor::from_polynomial)
    }

    /// Refuses a product without a sign where the gap more likely separates two equations, or a mixed number's parts.
    fn check_juxtaposition(&self) -> Result<()> {
        let before = &self.scanner.text()[..self.scanner.start];
        let gap = &before[before.trim_end_matches(is_blank).len()..];
        let is_break = gap.contains(|c| c == '\t' || LINE_ENDS.contains(&c)) && !gap.contains(CONTINUATION);
        if is_break && self.outer.is_empty() {
            let advice = "separate two equations with a comma or a semicolon, and write a product with `*`";
            return Err(self.scanner.error(format_args!("a line break or a tab here is ambiguous; {advice}")));
        }
        if self.token == Token::Fraction && self.group.was_number {
            return Err(self.scanner.error("a fraction after a number is ambiguous; write `+` or `*` between them"));
        }
        Ok(())
    }

    fn end_term(&mut self) -> Result<()> {
        let term = std::mem::replace(&mut self.group.term, Product::one(self.width));
        self.group.sum.add(term, self.budget)
    }

    fn total(&mut self) -> Result<Polynomial> {
        self.end_term()?;
        self.group.sum.total(self.budget)
    }

    /// Reads what joins a factor to the next. True at the end of the text.
    fn operator(&mut self) -> Result<bool> {
        let after_divisor = std::mem::take(&mut self.group.divides);
        self.group.follows = None;
        match self.token {
            Token::Name(_) | Token::Open | Token::Fraction => {
                self.check_juxtaposition()?;
                let divisor = if self.group.was_number { Divisor::Number } else { Divisor::Variable };
                self.group.follows = after_divisor.then_some(divisor);
            }
            Token::Times | Token::Divide => {
                self.group.divides = self.token == Token::Divide;
                self.advance();
            }
            Token::Equals if self.right_side || !self.outer.is_empty() || self.variables.is_empty() => {
                return Err(self
                    .scanner
                    .error("`=` can only join the two sides of one equation; put `;` between equations"));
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
            Token::End => {
                return Err(syntax_error(self.scanner.text(), self.group.opened, "this bracket is never closed"));
            }
            Token::Number(_) => return self.check_juxtaposition().and(Err(self.unexpected("an operator"))),
            _ => return Err(self.unexpected("an operator")),
        }
        Ok(false)
    }

    fn unexpected(&self, wanted: &str) -> Error {
        let (before, after) = (&self.scanner.text()[..self.scanner.start], &self.scanner.text()[self.scanner.end..]);
        let is_digit = |c: char| c.is_ascii_digit();
        if let Token::Other(symbol) = self.token
            && let Some(hint) = hints::for_symbol(symbol)
        {
            return self.scanner.error(hint);
        }
        self.scanner.error(match self.token {
            Token::Other(',') if before.ends_with(is_digit) && after.starts_with(is_digit) => DECIMAL_COMMA.into(),
            Token::Other(',' | ';') if self.outer.is_empty() && !self.variables.is_empty() => {
                "one polynomial is expected here; give each equation by itself".into()
            }
            Token::Other(c) if !c.is_ascii() => {
                format!("expected {wanted}, found {} (U+{:04X})", quoted(self.scanner.spelling()), u32::from(c))
            }
            Token::End => format!("expected {wanted}, found nothing"),
            _ => format!("expected {wanted}, found {}", quoted(self.scanner.spelling())),
        })
    }
}
