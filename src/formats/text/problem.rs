//! A whole problem from a file, in whichever format its content shows.

use super::divisors::{self, Divisors};
use super::names::Variables;
use super::source::Part;
use super::{encoding, expand, foreign, markup, native, respell};
use crate::context::Budget;
use crate::{Context, Domain, Error, Polynomial, Result};

/// A system with the names of its variables and its domain.
///
/// ```
/// use zeroset::{Context, Problem};
///
/// let problem = Problem::parse("x in [0, 1]\nx^2 + y^2 = 1\ny - x^2\n", &Context::new())?;
/// assert_eq!((problem.variables(), problem.polynomials().len()), (&["x".into(), "y".into()][..], 2));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    variables: Vec<String>,
    polynomials: Vec<Polynomial>,
    domain: Domain,
}

impl Problem {
    /// Reads the bytes of a file in zeroset's own format, or in that of msolve or PHCpack.
    pub fn parse(file: impl AsRef<[u8]>, ctx: &Context) -> Result<Self> {
        Self::read(file.as_ref(), Divisors::Refuse, &ctx.budget())
    }

    /// Reads a file that gives the coordinates `x`, `y`, `z` and `w` as rational functions of parameters.
    ///
    /// It differs from [`parse`](Self::parse) in two ways. A divisor may hold variables, and each equation is
    /// multiplied by powers of its divisors, so it may gain solutions where they vanish. And `x(t) =` means `x =`.
    ///
    /// ```
    /// use zeroset::{Context, Problem};
    ///
    /// let problem = Problem::parse_parametric("x(t) = 1/(1 + t^2)", &Context::new())?;
    /// assert_eq!(problem.polynomials()[0].to_text(problem.variables())?, "t^2*x + x - 1");
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn parse_parametric(file: impl AsRef<[u8]>, ctx: &Context) -> Result<Self> {
        Self::read(file.as_ref(), Divisors::Clear, &ctx.budget())
    }

    fn read(file: &[u8], divisors: Divisors, budget: &Budget) -> Result<Self> {
        expand::check_limit("size of the file in bytes", file.len(), budget.limits().file_size)?;
        let mut text = markup::without_comments(&encoding::decode(file)?);
        if divisors == Divisors::Clear {
            text = divisors::without_parameter_lists(&markup::plain(&text));
        }
        let text = markup::plain(&text);
        let text = respell::respelled(&text, &[], budget)?;
        let whole = Part::new(&text).skip(0);
        let problem = match foreign::read(whole, budget)? {
            Some(problem) => problem,
            None => native::read(whole, divisors, budget)?,
        };
        if problem.polynomials.is_empty() || problem.variables.is_empty() {
            let lacking = if problem.polynomials.is_empty() { "equation" } else { "variable" };
            return Err(Error::invalid(format_args!("the file has no {lacking}")));
        }
        Ok(problem)
    }

    /// Reads each equation. The limit on terms holds for all of them together.
    pub(super) fn new(
        names: &[&str],
        equations: &[Part],
        domain: Domain,
        divisors: Divisors,
        budget: &Budget,
    ) -> Result<Self> {
        let variables = Variables::new(names)?;
        let (mut polynomials, mut terms, mut bytes) = (Vec::new(), 0, 0.0);
        for equation in equations {
            let poly = equation.polynomial(&variables, divisors, budget)?;
            terms += poly.numerator().len().max(1);
            bytes +=
                poly.numerator().len() as f64 * (poly.numerator().height() as f64 / 8.0 + 4.0 * names.len() as f64);
            let check = expand::check_limit("number of terms in the file", terms, budget.limits().terms);
            check.and_then(|()| budget.reserve(bytes, "the expanded file")).map_err(|error| equation.blame(error))?;
            polynomials.push(poly);
        }
        Ok(Self { variables: names.iter().map(ToString::to_string).collect(), polynomials, domain })
    }

    /// The name of each variable.
    pub fn variables(&self) -> &[String] {
        &self.variables
    }

    /// Each equation, as its left side less its right.
    pub fn polynomials(&self) -> &[Polynomial] {
        &self.polynomials
    }

    /// Unbounded in each variable that the file gives no range for.
    pub fn domain(&self) -> &Domain {
        &self.domain
    }
}
