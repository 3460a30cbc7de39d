//! Polynomials, numbers and whole problems as people write them.
//!
//! A text passes `encoding`, `markup` and `respell`, which leave every character in its line and column. A file is then
//! cut into statements, and the `parser` expands each equation. No step guesses: where a text has two likely readings,
//! it is refused with its place and the spelling of each.

mod divisors;
mod encoding;
mod expand;
mod foreign;
mod hints;
mod labels;
mod markup;
mod names;
mod native;
mod parser;
mod problem;
mod ranges;
mod respell;
mod scanner;
mod source;
mod statements;
mod undeclared;

use std::fmt::Write;

use rug::Rational;

use self::divisors::Divisors;
pub(super) use self::expand::check_limit;
use self::names::Variables;
pub use self::problem::Problem;
pub(super) use self::scanner::{quoted, syntax_error};
use self::source::Part;
use crate::context::Budget;
use crate::{Context, Polynomial, Result};

impl Polynomial {
    /// Reads a polynomial in the named variables, within the default [`Limits`](crate::Limits).
    ///
    /// The operators are `+ - * / ^ **`, with parentheses, and a divisor must be constant. Decimals are exact.
    /// `2x`, `2(x + 1)` and `x²` mean what they do on paper, and `a = b` is `a - b`. What has two likely readings,
    /// such as `f(x) = x^2` or `x - y = 1 (2)`, is refused.
    ///
    /// ```
    /// let p = zeroset::Polynomial::parse("(x - 0.1)^2 + y/2", &["x", "y"])?;
    /// assert_eq!(p.to_text(&["x", "y"])?, "x^2 - 1/5*x + 1/2*y + 1/100");
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn parse(text: &str, variables: &[impl AsRef<str>]) -> Result<Self> {
        Self::parse_with(text, variables, &Context::new())
    }

    /// [`parse`](Self::parse) within the limits of a context.
    pub fn parse_with(text: &str, variables: &[impl AsRef<str>], ctx: &Context) -> Result<Self> {
        let names: Vec<&str> = variables.iter().map(AsRef::as_ref).collect();
        parse_within(text, &names, &ctx.budget())
    }

    /// The terms as text that [`parse`](Self::parse) reads back, given a name for each variable.
    pub fn to_text(&self, variables: &[impl AsRef<str>]) -> Result<String> {
        let names: Vec<&str> = variables.iter().map(AsRef::as_ref).collect();
        self.check_count(names.len(), "names")?;
        Variables::new(&names)?;
        let mut text = String::new();
        for (powers, coefficient) in self.terms() {
            text += match (text.is_empty(), coefficient.is_negative()) {
                (true, false) => "",
                (true, true) => "-",
                (false, false) => " + ",
                (false, true) => " - ",
            };
            let (magnitude, mut joint) = (coefficient.abs(), "");
            if magnitude != 1 || powers.iter().all(|&power| power == 0) {
                text += &magnitude.to_string();
                joint = "*";
            }
            for (name, &power) in names.iter().zip(powers).filter(|(_, power)| **power > 0) {
                text.extend([std::mem::replace(&mut joint, "*"), name]);
                if power > 1 {
                    write!(text, "^{power}").expect("a string accepts any text");
                }
            }
        }
        Ok(if text.is_empty() { "0".into() } else { text })
    }
}

/// Reads a number exactly: `3`, `-2/7`, `0.1`, `1e-200`, or any constant expression such as `1 + 2^-60`.
///
/// ```
/// assert_eq!(zeroset::parse_number("-1.25e-1")?, zeroset::Rational::from((-1, 8)));
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn parse_number(text: &str) -> Result<Rational> {
    parse_number_with(text, &Context::new())
}

/// [`parse_number`] within the limits of a context.
pub fn parse_number_with(text: &str, ctx: &Context) -> Result<Rational> {
    parse_within(text, &[], &ctx.budget())?.coefficient(&[])
}

pub(crate) fn parse_within(text: &str, names: &[&str], budget: &Budget) -> Result<Polynomial> {
    expand::check_limit("size of the text in bytes", text.len(), budget.limits().file_size)?;
    expand::check_limit("number of variables", names.len(), budget.limits().variables)?;
    let variables = Variables::new(names)?;
    let text = markup::plain(text);
    let text = respell::respelled(&text, names, budget)?;
    let mut equation = [Part::new(&text).skip(0).bare()];
    if !names.is_empty() {
        // Alone, `(2)` is a constant, and `(2) x` is a product unless it starts an equation.
        equation =
            [Some(labels::without_trailing(equation[0])?).filter(|rest| !rest.is_empty()).unwrap_or(equation[0])];
        if text.contains('=') {
            labels::remove_leading(&mut equation)?;
            equation[0].check_not_definition()?;
        }
    }
    equation[0].polynomial(&variables, Divisors::Refuse, budget)
}
