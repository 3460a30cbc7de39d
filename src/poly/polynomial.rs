//! The public polynomial type.

use std::borrow::Cow;
use std::ops::{Add, Mul, Neg, Sub};
use std::sync::Arc;

use rug::ops::Pow;
use rug::{Integer, Rational};

use super::{Exponents, MPoly};
use crate::context::Budget;
use crate::{Context, Error, Limits, Result};

/// A polynomial with exact rational coefficients, in a fixed number of variables that are known by their index.
///
/// It is immutable, and cloning it is cheap. Arithmetic between polynomials in different numbers of variables
/// gives one in the larger number. The operators ignore all limits; [`multiply`](Self::multiply) and
/// [`pow`](Self::pow) obey them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Polynomial(Arc<Fraction>);

/// In lowest terms, with a positive denominator.
#[derive(Debug, PartialEq, Eq, Hash)]
struct Fraction {
    numerator: MPoly,
    denominator: Integer,
}

impl Polynomial {
    /// `numerator` over a non-zero `denominator`.
    pub(crate) fn from_parts(mut numerator: MPoly, mut denominator: Integer) -> Self {
        if denominator != 1 {
            let common = numerator.content().gcd(&denominator) * denominator.cmp0() as i32;
            numerator = numerator.unscaled(&common);
            denominator.div_exact_mut(&common);
        }
        Self(Arc::new(Fraction { numerator, denominator }))
    }

    pub(crate) fn from_integral(numerator: MPoly) -> Self {
        Self::from_parts(numerator, Integer::from(1))
    }

    /// A positive multiple with integer coefficients: it has the same roots and signs.
    #[inline]
    pub(crate) fn numerator(&self) -> &MPoly {
        &self.0.numerator
    }

    pub(crate) fn denominator(&self) -> &Integer {
        &self.0.denominator
    }

    /// The constant `value`.
    pub fn constant(variables: usize, value: impl Into<Rational>) -> Self {
        let (numerator, denominator) = value.into().into_numer_denom();
        Self::from_parts(MPoly::constant(variables, numerator), denominator)
    }

    /// The variable with the given index.
    pub fn variable(variables: usize, index: usize) -> Result<Self> {
        check_index(index, variables)?;
        Ok(Self::from_integral(MPoly::variable(variables, index)))
    }

    /// The sum of terms, each the powers of the variables and a coefficient. A monomial may repeat.
    ///
    /// ```
    /// let circle = zeroset::Polynomial::from_terms(2, [([2, 0], 1), ([0, 2], 1), ([0, 0], -1)])?;
    /// assert_eq!(circle.evaluate(&[(3, 5).into(), (4, 5).into()])?, 0);
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn from_terms<E: AsRef<[u32]>, C: Into<Rational>>(
        variables: usize,
        terms: impl IntoIterator<Item = (E, C)>,
    ) -> Result<Self> {
        let terms: Vec<(Exponents, Rational)> = terms.into_iter().map(|(e, c)| (e.as_ref().into(), c.into())).collect();
        if let Some((e, _)) = terms.iter().find(|(e, _)| e.len() != variables) {
            return Err(Error::invalid(format_args!("a term has {} powers for {variables} variables", e.len())));
        }
        if terms.iter().any(|(e, _)| e.iter().map(|&i| u64::from(i)).sum::<u64>() > i32::MAX as u64) {
            return Err(Error::too_large("a term's degree is 2^31 or more"));
        }
        let denominator = terms.iter().fold(Integer::from(1), |lcm, (_, c)| lcm.lcm(c.denom()));
        let integral = terms.into_iter().map(|(e, c)| (e, (c * &denominator).into_numer_denom().0));
        Ok(Self::from_parts(MPoly::from_terms(variables, integral), denominator))
    }

    /// The polynomial with a dense array of coefficients, given its degree in each variable.
    ///
    /// The lowest powers come first and the last variable's power changes fastest, as in a C array whose entry
    /// `c[i][j]` belongs to x^i y^j.
    ///
    /// ```
    /// # use zeroset::Polynomial;
    /// let dense = Polynomial::from_dense(&[1, 2], [1, 0, 3, 0, 5, 0])?;
    /// assert_eq!(dense, Polynomial::parse("1 + 3y^2 + 5x*y", &["x", "y"])?);
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn from_dense(degrees: &[usize], coefficients: impl IntoIterator<Item = impl Into<Rational>>) -> Result<Self> {
        let coefficients: Vec<Rational> = coefficients.into_iter().map(Into::into).collect();
        let wanted = degrees.iter().try_fold(1usize, |count, degree| count.checked_mul(degree.checked_add(1)?));
        if wanted != Some(coefficients.len()) {
            let (wanted, given) = (degrees.iter().map(|&d| d as f64 + 1.0).product::<f64>(), coefficients.len());
            return Err(Error::invalid(format_args!(
                "the degrees {degrees:?} need {wanted} coefficients, not {given}"
            )));
        }
        let powers_at = |mut place: usize| {
            let mut powers = Exponents::from_elem(0, degrees.len());
            for (power, degree) in powers.iter_mut().zip(degrees).rev() {
                (*power, place) = ((place % (degree + 1)) as u32, place / (degree + 1));
            }
            powers
        };
        let terms = coefficients.into_iter().enumerate().filter(|(_, c)| !c.is_zero());
        Self::from_terms(degrees.len(), terms.map(|(place, c)| (powers_at(place), c)))
    }

    /// The number of variables, whether or not each occurs.
    #[inline]
    pub fn variables(&self) -> usize {
        self.numerator().vars()
    }

    /// Whether this is the zero polynomial.
    pub fn is_zero(&self) -> bool {
        self.numerator().is_zero()
    }

    /// The total degree; 0 for every constant.
    pub fn degree(&self) -> usize {
        self.numerator().degree()
    }

    /// The highest power of a variable; 0 for one that the polynomial does not have.
    pub fn degree_in(&self, variable: usize) -> usize {
        if variable < self.variables() { self.numerator().degree_in(variable) } else { 0 }
    }

    /// The non-zero terms, in falling lexicographic order of their powers.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (&[u32], Rational)> + DoubleEndedIterator {
        self.numerator().terms().map(|(e, c)| (e, Rational::from((c, self.denominator()))))
    }

    /// The term with the given place among [`terms`](Self::terms).
    pub fn term(&self, index: usize) -> Option<(&[u32], Rational)> {
        self.numerator().term(index).map(|(e, c)| (e, Rational::from((c, self.denominator()))))
    }

    /// The coefficient of the monomial with the given powers.
    pub fn coefficient(&self, powers: &[u32]) -> Result<Rational> {
        self.check_count(powers.len(), "powers")?;
        Ok(self.numerator().coefficient(powers).map_or_else(Rational::new, |c| (c, self.denominator()).into()))
    }

    /// The exact value at a point, within the default [`Limits`].
    pub fn evaluate(&self, point: &[Rational]) -> Result<Rational> {
        self.evaluate_with(point, &Context::new())
    }

    /// [`evaluate`](Self::evaluate) within the limits of a context.
    pub fn evaluate_with(&self, point: &[Rational], ctx: &Context) -> Result<Rational> {
        self.check_count(point.len(), "coordinates")?;
        Ok(self.numerator().evaluate(point, &ctx.budget())? / self.denominator())
    }

    /// The partial derivative.
    pub fn derivative(&self, variable: usize) -> Result<Self> {
        check_index(variable, self.variables())?;
        Ok(Self::from_parts(self.numerator().derivative(variable), self.denominator().clone()))
    }

    /// Puts `value` for a variable. The result has one variable fewer: the later ones move down.
    pub fn fix(&self, variable: usize, value: &Rational) -> Result<Self> {
        self.fix_with(variable, value, &Context::new())
    }

    /// [`fix`](Self::fix) within the limits of a context, instead of the default ones.
    pub fn fix_with(&self, variable: usize, value: &Rational, ctx: &Context) -> Result<Self> {
        check_index(variable, self.variables())?;
        let fixed = self
            .numerator()
            .fix(variable, value, &ctx.budget())?
            .renamed(self.variables() - 1, |i| i - usize::from(i > variable));
        Ok(Self::from_parts(
            fixed,
            Integer::from(value.denom().pow(self.degree_in(variable) as u32)) * self.denominator(),
        ))
    }

    /// Puts `values[i]` for variable i, all at once. The result is in the variables of the values.
    pub fn substitute(&self, values: &[Self], ctx: &Context) -> Result<Self> {
        self.check_count(values.len(), "values")?;
        let (numerators, denominator) = Self::over_common_denominator(values);
        let weight = MPoly::constant(numerators.first().map_or(0, MPoly::vars), denominator.clone());
        let budget = ctx.budget();
        budget.reserve(f64::from(denominator.significant_bits()) * self.degree() as f64 / 2.0, "a substitution")?;
        let composed = self.numerator().compose(&numerators, &weight, &budget)?;
        Self::from_parts(composed, denominator.pow(self.degree() as u32) * self.denominator()).within(ctx.limits())
    }

    /// The polynomial times a number.
    pub fn scale(&self, factor: &Rational) -> Self {
        Self::from_parts(self.numerator().scaled(factor.numer()), Integer::from(self.denominator() * factor.denom()))
    }

    /// The product, within the context's limits.
    pub fn multiply(&self, other: &Self, ctx: &Context) -> Result<Self> {
        self.times(other, &ctx.budget())
    }

    pub(crate) fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        check_size("degree", self.degree() + other.degree(), budget.limits().degree)?;
        let vars = self.variables().max(other.variables());
        let product = self.widened(vars).times(&other.widened(vars), budget)?;
        Self::from_parts(product, Integer::from(self.denominator() * other.denominator())).within(budget.limits())
    }

    /// A power, within the context's limits.
    pub fn pow(&self, exponent: u32, ctx: &Context) -> Result<Self> {
        let budget = ctx.budget();
        check_size("degree", self.degree().saturating_mul(exponent as usize), ctx.limits().degree)?;
        let bits = (self.numerator().height() + u64::from(self.denominator().significant_bits())).saturating_sub(2);
        budget.reserve(bits as f64 * f64::from(exponent), "a power of a polynomial")?;
        let power = self.numerator().pow(exponent, &budget)?;
        Self::from_parts(power, Integer::from(self.denominator().pow(exponent))).within(ctx.limits())
    }

    /// Integer polynomials, all in the same variables, that give `polys` when divided by the returned number.
    pub(crate) fn over_common_denominator(polys: &[Self]) -> (Vec<MPoly>, Integer) {
        let vars = polys.iter().map(Self::variables).max().unwrap_or(0);
        let common = polys.iter().fold(Integer::from(1), |lcm, p| lcm.lcm(p.denominator()));
        (polys.iter().map(|p| p.widened(vars).scaled(&Integer::from(&common / p.denominator()))).collect(), common)
    }

    fn widened(&self, vars: usize) -> Cow<'_, MPoly> {
        if vars == self.variables() {
            Cow::Borrowed(self.numerator())
        } else {
            Cow::Owned(self.numerator().renamed(vars, |i| i))
        }
    }

    pub(crate) fn within(self, limits: &Limits) -> Result<Self> {
        self.check_limits(limits).map(|()| self)
    }

    #[inline]
    pub(crate) fn check_limits(&self, limits: &Limits) -> Result<()> {
        check_size("number of variables", self.variables(), limits.variables)?;
        check_size("number of terms", self.numerator().len(), limits.terms)?;
        check_size("degree", self.degree(), limits.degree)
    }

    /// Fails unless each polynomial has the given number of variables, and all is within the limits.
    #[inline]
    pub(crate) fn check_system(polys: &[Self], variables: usize, budget: &Budget) -> Result<()> {
        if variables == 0 {
            return Err(Error::invalid("a system needs at least one variable"));
        }
        check_size("number of variables", variables, budget.limits().variables)?;
        for poly in polys {
            poly.check_count(variables, "dimensions")?;
            poly.check_limits(budget.limits())?;
        }
        budget.check()
    }

    /// Fails unless there is one of `what` for each variable.
    #[inline]
    pub(crate) fn check_count(&self, count: usize, what: &str) -> Result<()> {
        match self.variables() {
            vars if vars == count => Ok(()),
            vars => Err(Error::invalid(format_args!("a polynomial in {vars} variables was given {count} {what}"))),
        }
    }

    fn combine(&self, other: &Self, apply: impl Fn(&MPoly, &MPoly) -> MPoly) -> Self {
        let (parts, denominator) = Self::over_common_denominator(&[self.clone(), other.clone()]);
        Self::from_parts(apply(&parts[0], &parts[1]), denominator)
    }
}

fn check_index(index: usize, variables: usize) -> Result<()> {
    if index < variables {
        return Ok(());
    }
    Err(Error::invalid(format_args!("there is no variable {index} among {variables}; they count from 0")))
}

#[inline]
pub(crate) fn check_size(what: &str, size: usize, limit: usize) -> Result<()> {
    if size <= limit {
        Ok(())
    } else {
        Err(Error::too_large(format_args!("the {what} is {size}; the limit is {limit}")))
    }
}

impl Neg for &Polynomial {
    type Output = Polynomial;
    fn neg(self) -> Polynomial {
        Polynomial::from_parts(-self.numerator().clone(), self.denominator().clone())
    }
}

impl Add for &Polynomial {
    type Output = Polynomial;
    fn add(self, other: Self) -> Polynomial {
        self.combine(other, |a, b| a + b)
    }
}

impl Sub for &Polynomial {
    type Output = Polynomial;
    fn sub(self, other: Self) -> Polynomial {
        self.combine(other, |a, b| a - b)
    }
}

impl Mul for &Polynomial {
    type Output = Polynomial;
    fn mul(self, other: Self) -> Polynomial {
        let vars = self.variables().max(other.variables());
        let denominator = Integer::from(self.denominator() * other.denominator());
        Polynomial::from_parts(&*self.widened(vars) * &*other.widened(vars), denominator)
    }
}

crate::macros::owned_operands!(Polynomial);
