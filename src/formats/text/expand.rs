//! The arithmetic behind the parser. Each step checks the size of its result before computing it.

use std::collections::BTreeMap;
use std::f64::consts::LOG10_2;
use std::fmt::Display;

use rug::ops::{NegAssign, Pow};
use rug::{Integer, Rational};

use super::hints::ROOT;
use super::scanner::Decimal;
use crate::arith::float::bits;
use crate::context::Budget;
use crate::poly::{Exponents, MPoly};
use crate::{Error, Limits, Polynomial, Result};

/// So many terms are cheap: they are computed and then counted, rather than refused on an estimate.
const FEW_TERMS: usize = 1 << 16;

pub(crate) fn check_limit(what: impl Display, size: usize, limit: usize) -> Result<()> {
    if size <= limit { Ok(()) } else { Err(Error::too_large(format_args!("the {what} is above the limit of {limit}"))) }
}

/// Checks a number that is at least 2 to the power `log2`.
fn check_digits(log2: f64, limits: &Limits) -> Result<()> {
    check_limit("number of digits", (log2 * LOG10_2 + 1.0) as usize, limits.digits)
}

fn floor_log2(n: &Integer) -> f64 {
    (bits(n) as f64 - 1.0).max(0.0)
}

fn log2(n: &Integer) -> f64 {
    let (mantissa, exponent) = n.to_f64_exp();
    (mantissa.abs().log2() + f64::from(exponent)).max(0.0)
}

fn bytes(terms: f64, vars: usize, bits: f64) -> f64 {
    terms * (64.0 + 4.0 * vars as f64 + bits / 8.0)
}

fn polynomial_bytes(p: &Polynomial) -> f64 {
    bytes(p.numerator().len() as f64, p.variables(), p.numerator().height() as f64)
}

/// The number of monomials of degree at most `degree` in `vars` variables.
fn monomials(vars: usize, degree: usize) -> f64 {
    (1..=vars.min(degree)).map(|k| vars.max(degree) as f64 / k as f64 + 1.0).product()
}

/// Checks a result with at most `terms` terms, the given degree in each variable and in total, and coefficients of
/// about `bits` bits.
fn check_expansion(terms: f64, degrees: &[usize], degree: usize, bits: f64, budget: &Budget) -> Result<()> {
    let grid: f64 = degrees.iter().map(|&d| d as f64 + 1.0).product();
    let terms = terms.min(grid).min(monomials(degrees.iter().filter(|&&d| d > 0).count(), degree));
    if terms > FEW_TERMS as f64 {
        check_limit("number of terms that this may expand to", terms as usize, budget.limits().terms)?;
    }
    check_digits(bits, budget.limits())?;
    budget.reserve(bytes(terms, degrees.len(), bits), "expanding the text")
}

/// An operand. Most are numbers and powers of variables, which need no polynomial arithmetic.
pub(super) enum Factor {
    /// A numerator, and a non-zero denominator unless that is 1.
    Number(Integer, Option<Integer>),
    /// The index of a variable, and a positive exponent.
    Power(usize, u32),
    /// Not constant.
    Polynomial(Polynomial),
}

impl Factor {
    pub(super) fn from_decimal(decimal: Decimal, limits: &Limits) -> Result<Self> {
        let (whole, fraction) = (decimal.whole.trim_start_matches('0'), decimal.fraction.trim_end_matches('0'));
        let (length, shift) = (whole.len() + fraction.len(), decimal.exponent - fraction.len() as i64);
        if length == 0 {
            return Ok(Self::Number(Integer::new(), None));
        }
        let digits = (length as i64 + shift.max(0)).max(-shift);
        check_limit("number of digits", digits.try_into().unwrap_or(usize::MAX), limits.digits.min(i32::MAX as usize))?;
        let digits = whole.bytes().chain(fraction.bytes());
        let mantissa = if length <= 19 {
            Integer::from(digits.fold(0, |value: u64, digit| value * 10 + u64::from(digit - b'0')))
        } else {
            Integer::parse(digits.collect::<Vec<u8>>()).expect("the scanner passes only digits").into()
        };
        let scale = || Integer::from(Integer::u_pow_u(10, shift.unsigned_abs() as u32));
        Ok(match shift {
            0 => Self::Number(mantissa, None),
            1.. => Self::Number(mantissa * scale(), None),
            _ => Self::Number(mantissa, Some(scale())),
        })
    }

    pub(super) fn from_polynomial(p: Polynomial) -> Self {
        if !p.numerator().is_constant() {
            return Self::Polynomial(p);
        }
        Self::Number(p.numerator().coefficients().first().cloned().unwrap_or_default(), Some(p.denominator().clone()))
    }

    pub(super) fn bytes(&self) -> f64 {
        if let Self::Polynomial(p) = self { polynomial_bytes(p) } else { 0.0 }
    }

    pub(super) fn into_exponent(self, negative: bool) -> Result<Integer> {
        let whole = match self {
            Self::Number(n, None) => n,
            Self::Number(n, Some(d)) if n.is_divisible(&d) => n.div_exact(&d),
            Self::Number(..) => return Err(Error::invalid(format_args!("an exponent must be a whole number: {ROOT}"))),
            _ => return Err(Error::invalid("an exponent must be a whole number")),
        };
        Ok(if negative { -whole } else { whole })
    }

    pub(super) fn reciprocal(self) -> Result<Self> {
        match self {
            Self::Number(n, _) if n.is_zero() => Err(Error::division_by_zero("division by zero")),
            Self::Number(n, d) => Ok(Self::Number(d.unwrap_or_else(|| 1.into()), Some(n))),
            _ => Err(Error::invalid(
                "a polynomial cannot have a variable in a divisor or under a negative exponent; multiply the equation by \
                 the divisor",
            )),
        }
    }

    /// The power with the absolute value of `exponent`.
    pub(super) fn raised(self, exponent: &Integer, budget: &Budget) -> Result<Self> {
        let k = exponent.as_abs().to_u32().unwrap_or(u32::MAX);
        match self {
            _ if k == 0 => Ok(Self::Number(1.into(), None)),
            _ if k == 1 => Ok(self),
            Self::Number(n, d) => {
                let (n, d) = Rational::from((n, d.unwrap_or_else(|| 1.into()))).into_numer_denom();
                check_digits(log2(&n).max(log2(&d)) * f64::from(k), budget.limits())?;
                check_limit("exponent", k as usize, i32::MAX as usize)?;
                Ok(Self::Number(n.pow(k), Some(d.pow(k))))
            }
            Self::Power(var, power) => Ok(Self::Power(var, power.saturating_mul(k))),
            Self::Polynomial(p) => {
                let (f, degree) = (p.numerator(), p.degree().saturating_mul(k as usize));
                check_degree(degree, budget.limits())?;
                let degrees: Vec<usize> = (0..f.vars()).map(|var| f.degree_in(var) * k as usize).collect();
                let norm = f.coefficients().iter().fold(Integer::new(), |sum, c| sum + &*c.as_abs());
                let bits = log2(&norm).max(log2(p.denominator())) * f64::from(k);
                check_expansion(monomials(f.len() - 1, k as usize), &degrees, degree, bits, budget)?;
                Ok(Self::Polynomial(Polynomial::from_parts(power(f, k, budget)?, p.denominator().pow(k).into())))
            }
        }
    }
}

/// Whatever the limit, a degree must leave room in 32 bits for sums of exponents.
fn check_degree(degree: usize, limits: &Limits) -> Result<()> {
    check_limit("degree", degree, limits.degree.min(i32::MAX as usize))
}

/// `g = f^k` for non-zero `f`, at the cost of one product of `f` and `g`, by J. C. P. Miller's recurrence.
///
/// Let D multiply each monomial by its weight. Then `f D(g) = k g D(f)`, which gives each term of `g` from the higher
/// ones. The weights order the monomials of `f` strictly, so only the first term of `g` has the top weight.
fn power(f: &MPoly, k: u32, budget: &Budget) -> Result<MPoly> {
    let radices: Vec<usize> = (0..f.vars()).map(|var| f.degree_in(var) + 1).collect();
    let weight = |e: &[u32]| e.iter().zip(&radices).fold(Integer::new(), |sum, (&power, &radix)| sum * radix + power);
    let terms: Vec<_> = f.terms().map(|(e, c)| (e, c, weight(e) * k)).collect();
    let (top, lead, top_weight) = &terms[0];
    let (mut g, mut pending) = (MPoly::zero(f.vars()), BTreeMap::<Exponents, Integer>::new());
    let mut next = Some((top.iter().map(|power| power * k).collect::<Exponents>(), Integer::from(lead.pow(k))));
    while let Some((e, c)) = next {
        let own_weight = weight(&e);
        for (step, d, step_weight) in &terms[1..] {
            budget.check()?;
            // Contributions to negative exponents cancel, since g is a polynomial.
            let target = e.iter().zip(*step).zip(*top).map(|((a, b), t)| (a + b).checked_sub(*t)).collect();
            if let Some(target) = target {
                *pending.entry(target).or_default() += &(Integer::from(step_weight - &own_weight) * *d) * &c;
            }
        }
        g.push(&e, c);
        next = std::iter::from_fn(|| pending.pop_last()).find(|(_, sum)| !sum.is_zero()).map(|(e, sum)| {
            let divisor = (weight(&e) - top_weight) * *lead;
            (e, sum.div_exact(&divisor))
        });
    }
    Ok(g)
}

/// A term in the making: a monomial with a fraction for its coefficient, times the factors that were sums.
pub(super) struct Product {
    negative: bool,
    /// `None` stands for 1 in these three.
    numerator: Option<Integer>,
    denominator: Option<Integer>,
    sums: Option<Polynomial>,
    powers: Exponents,
    degree: usize,
}

impl Product {
    pub(super) fn one(vars: usize) -> Self {
        let powers = Exponents::from_elem(0, vars);
        Self { negative: false, numerator: None, denominator: None, sums: None, powers, degree: 0 }
    }

    pub(super) fn negate(&mut self) {
        self.negative ^= true;
    }

    pub(super) fn bytes(&self) -> f64 {
        self.sums.as_ref().map_or(0.0, polynomial_bytes)
    }

    pub(super) fn multiply(&mut self, factor: Factor, budget: &Budget) -> Result<()> {
        match factor {
            Factor::Number(n, d) => {
                for (part, by) in [(&mut self.numerator, Some(n)), (&mut self.denominator, d)] {
                    match (part.as_mut(), by.filter(|by| *by != 1)) {
                        (Some(part), Some(by)) => {
                            check_digits(floor_log2(part) + floor_log2(&by), budget.limits())?;
                            *part *= by;
                        }
                        (None, by) => *part = by,
                        (Some(_), None) => {}
                    }
                }
            }
            Factor::Power(var, power) => {
                self.degree = self.degree.saturating_add(power as usize);
                check_degree(self.degree, budget.limits())?;
                self.powers[var] += power;
            }
            Factor::Polynomial(q) => {
                self.degree += q.degree();
                check_degree(self.degree, budget.limits())?;
                self.sums = Some(match self.sums.take() {
                    Some(p) => product(&p, &q, budget)?,
                    None => q,
                });
            }
        }
        Ok(())
    }
}

fn product(p: &Polynomial, q: &Polynomial, budget: &Budget) -> Result<Polynomial> {
    let (f, g) = (p.numerator(), q.numerator());
    let degrees: Vec<usize> = (0..f.vars()).map(|var| f.degree_in(var) + g.degree_in(var)).collect();
    let bits = ((f.height() + g.height() - 2) as f64).max(floor_log2(p.denominator()) + floor_log2(q.denominator()));
    check_expansion(f.len() as f64 * g.len() as f64, &degrees, f.degree() + g.degree(), bits, budget)?;
    p.times(q, budget)
}

/// Terms in the order of the text. Like terms are merged whenever the list has doubled, so a long sum costs a few
/// sorts and a repetitive one little memory.
pub(super) struct Sum {
    vars: usize,
    terms: Vec<(Exponents, Integer)>,
    /// Runs of terms with one denominator: where each ends, and the denominator unless that is 1.
    runs: Vec<(usize, Option<Integer>)>,
    /// The memory of the enclosing sums.
    held: f64,
    own: f64,
    merge_at: f64,
}

impl Sum {
    pub(super) fn new(vars: usize, held: f64) -> Self {
        Self { vars, terms: Vec::new(), runs: Vec::new(), held, own: 0.0, merge_at: bytes(FEW_TERMS as f64, vars, 0.0) }
    }

    /// The memory of this sum and the enclosing ones.
    pub(super) fn bytes(&self) -> f64 {
        self.held + self.own
    }

    pub(super) fn add(&mut self, term: Product, budget: &Budget) -> Result<()> {
        let Product { negative, numerator, mut denominator, sums, powers, .. } = term;
        let mut coefficient = numerator.unwrap_or_else(|| 1.into());
        if negative {
            coefficient.neg_assign();
        }
        let size = bits(&coefficient) as f64;
        self.own += match &sums {
            Some(p) => bytes(p.numerator().len() as f64, self.vars, size + p.numerator().height() as f64),
            None => bytes(1.0, self.vars, size),
        };
        self.own += denominator.as_ref().map_or(0.0, floor_log2) / 8.0;
        budget.reserve(self.bytes(), "expanding the text")?;
        if let Some(p) = sums {
            let shifted = |e: &[u32]| e.iter().zip(&powers).map(|(a, b)| a + b).collect();
            self.terms.extend(p.numerator().terms().map(|(e, c)| (shifted(e), Integer::from(c * &coefficient))));
            if *p.denominator() != 1 {
                denominator = Some(denominator.unwrap_or_else(|| 1.into()) * p.denominator());
            }
        } else {
            self.terms.push((powers, coefficient));
        }
        match self.runs.last_mut() {
            Some((end, last)) if *last == denominator => *end = self.terms.len(),
            _ => self.runs.push((self.terms.len(), denominator)),
        }
        if self.own > self.merge_at {
            let merged = self.total(budget)?;
            self.terms.extend(merged.numerator().terms().map(|(e, c)| (e.into(), c.clone())));
            self.runs.push((self.terms.len(), Some(merged.denominator().clone())));
            self.own = merged.numerator().coefficients().iter().map(|c| bytes(1.0, self.vars, floor_log2(c))).sum();
            self.merge_at = self.merge_at.max(2.0 * self.own);
        }
        Ok(())
    }

    /// Empties the sum into a polynomial.
    pub(super) fn total(&mut self, budget: &Budget) -> Result<Polynomial> {
        let mut common = Integer::from(1);
        for denominator in self.runs.iter().filter_map(|run| run.1.as_ref()) {
            if !common.is_divisible(denominator) {
                common.lcm_mut(denominator);
                check_digits(floor_log2(&common) - 4.0, budget.limits())?;
            }
            budget.check()?;
        }
        let growth = self.terms.len() as f64 * floor_log2(&common) / 8.0;
        budget.reserve(self.bytes() + growth, "bringing the terms to a common denominator")?;
        let mut start = 0;
        for (end, denominator) in self.runs.drain(..) {
            let quotient = denominator.map(|d| Integer::from(common.div_exact_ref(&d)));
            let scale = quotient.as_ref().unwrap_or(&common);
            if *scale != 1 {
                for (_, c) in &mut self.terms[start..end] {
                    budget.check()?;
                    *c *= scale;
                }
            }
            start = end;
        }
        let total = Polynomial::from_parts(MPoly::from_terms(self.vars, std::mem::take(&mut self.terms)), common);
        check_limit("number of terms", total.numerator().len(), budget.limits().terms)?;
        check_digits(total.numerator().height() as f64 - 1.0, budget.limits())?;
        Ok(total)
    }
}
