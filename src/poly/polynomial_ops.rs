//! Divisibility of public polynomials, and their composition with rational maps.

use rug::ops::Pow;

use super::Polynomial;
use crate::{Context, Error, Result};

impl Polynomial {
    /// The greatest common divisor, with coprime integer coefficients of which the first is positive.
    /// It is zero only if both polynomials are.
    ///
    /// ```
    /// # use zeroset::{Context, Polynomial};
    /// let (x, y) = (Polynomial::variable(2, 0)?, Polynomial::variable(2, 1)?);
    /// let common = (&x * &x - &y * &y).gcd(&(&x * &y + &y * &y), &Context::new())?;
    /// assert_eq!(common, x + y);
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn gcd(&self, other: &Self, ctx: &Context) -> Result<Self> {
        self.check_limits(ctx.limits())?;
        other.check_limits(ctx.limits())?;
        let (parts, _) = Self::over_common_denominator(&[self.clone(), other.clone()]);
        parts[0].gcd(&parts[1], &ctx.budget()).map(Self::from_integral)
    }

    /// The product of the distinct irreducible factors, scaled like a [`gcd`](Self::gcd). It has the same zeros.
    /// A constant gives 1, except that zero gives zero.
    pub fn square_free(&self, ctx: &Context) -> Result<Self> {
        self.check_limits(ctx.limits())?;
        self.numerator().square_free(&ctx.budget()).map(Self::from_integral)
    }

    /// The quotient, or `None` if `divisor` leaves a remainder. A zero divisor is an error.
    pub fn divide_exact(&self, divisor: &Self, ctx: &Context) -> Result<Option<Self>> {
        self.check_limits(ctx.limits())?;
        divisor.check_limits(ctx.limits())?;
        if divisor.is_zero() {
            return Err(Error::division_by_zero("the divisor is the zero polynomial"));
        }
        let (parts, _) = Self::over_common_denominator(&[self.clone(), divisor.clone()]);
        let content = parts[1].content();
        let quotient = parts[0].div_exact(&parts[1].clone().unscaled(&content), &ctx.budget())?;
        quotient.map(|quotient| Self::from_parts(quotient, content).within(ctx.limits())).transpose()
    }

    /// Whether one polynomial is the other times a non-zero number.
    pub fn equals_up_to_scale(&self, other: &Self) -> bool {
        self.numerator().is_proportional_to(other.numerator())
    }

    /// Puts `numerators[i] / denominator` for variable i, and multiplies by the denominator to the power of the total
    /// degree. For an implicit surface and a rational patch, this is their intersection in the patch's parameters.
    ///
    /// ```
    /// # use zeroset::{Context, Polynomial};
    /// let circle = Polynomial::from_terms(2, [([2, 0], 1), ([0, 2], 1), ([0, 0], -1)])?;
    /// let (t, one) = (Polynomial::variable(1, 0)?, Polynomial::constant(1, 1));
    /// let on_curve = circle.compose(&[&one - &t * &t, &t + &t], &(&one + &t * &t), &Context::new())?;
    /// assert!(on_curve.is_zero());
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn compose(&self, numerators: &[Self], denominator: &Self, ctx: &Context) -> Result<Self> {
        self.check_count(numerators.len(), "numerators")?;
        self.check_limits(ctx.limits())?;
        if denominator.is_zero() {
            return Err(Error::division_by_zero("the denominator is the zero polynomial"));
        }
        let (parts, common) = Self::over_common_denominator(&[numerators, std::slice::from_ref(denominator)].concat());
        let budget = ctx.budget();
        budget.reserve(f64::from(common.significant_bits()) * self.degree() as f64, "a composition")?;
        let composed = self.numerator().compose(&parts[..numerators.len()], &parts[numerators.len()], &budget)?;
        Self::from_parts(composed, common.pow(self.degree() as u32) * self.denominator()).within(ctx.limits())
    }
}

#[cfg(test)]
mod tests {
    use rug::{Integer, Rational};

    use super::*;
    use crate::ErrorKind;
    use crate::arith::Rng;
    use crate::poly::MPoly;

    fn random(rng: &mut Rng, vars: usize) -> Polynomial {
        Polynomial::from_parts(MPoly::random(rng, vars, 2, 4, 20), Integer::from(1 + rng.below(99)))
    }

    #[test]
    fn division_undoes_multiplication_across_variable_counts() {
        let (ctx, mut rng) = (Context::new(), Rng::new(1));
        for _ in 0..20 {
            let (a, b, one) = (random(&mut rng, 3), random(&mut rng, 2), Polynomial::constant(3, 1));
            assert_eq!((&a * &b).divide_exact(&b, &ctx).unwrap(), Some(a.clone()));
            assert_eq!((&a * &b + &one).divide_exact(&b, &ctx).unwrap(), None);
            assert!((&a * &b).gcd(&b, &ctx).unwrap().equals_up_to_scale(&b));
            assert!(b.scale(&(-3, 7).into()).equals_up_to_scale(&b) && !(&b + &one).equals_up_to_scale(&b));
            let zero = Polynomial::constant(2, 0);
            assert!(zero.equals_up_to_scale(&zero) && !zero.equals_up_to_scale(&b));
            assert_eq!(a.divide_exact(&zero, &ctx).unwrap_err().kind(), ErrorKind::DivisionByZero);
        }
    }

    #[test]
    fn composition_commutes_with_evaluation() {
        let (ctx, mut rng) = (Context::new(), Rng::new(2));
        let (surface, map) = (random(&mut rng, 3), [0; 4].map(|_| random(&mut rng, 2)));
        let at = [Rational::from((2, 3)), Rational::from(-5)];
        let [x, y, z, w] = map.clone().map(|p| p.evaluate(&at).unwrap());
        let expected = surface.evaluate(&[x / &w, y / &w, z / &w]).unwrap() * w.pow(surface.degree() as u32);
        assert_eq!(surface.compose(&map[..3], &map[3], &ctx).unwrap().evaluate(&at).unwrap(), expected);
    }
}
