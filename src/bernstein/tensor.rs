//! Exact conversion between the power basis and the tensor-product Bernstein basis of a box.

use rug::{Assign, Integer, Rational};

use crate::context::Budget;
use crate::poly::{Exponents, MPoly, UPoly};
use crate::{Context, Domain, Error, Polynomial, Result};

impl Polynomial {
    /// The polynomial with the given Bernstein coefficients on a box.
    ///
    /// There is a degree for each variable, and the last variable's index changes fastest among the coefficients.
    ///
    /// ```
    /// # use zeroset::{Context, Domain, Polynomial};
    /// let p = Polynomial::from_bernstein(&[2], &[0.into(), 0.into(), 4.into()], &Domain::from_bounds([(0, 2)])?, &Context::new())?;
    /// assert_eq!(p, Polynomial::parse("x^2", &["x"])?);
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn from_bernstein(
        degrees: &[usize],
        coefficients: &[Rational],
        domain: &Domain,
        ctx: &Context,
    ) -> Result<Self> {
        let (budget, n) = (&ctx.budget(), degrees.len());
        let bounds = checked_box(degrees, domain, budget)?;
        if coefficients.len() != grid_size(degrees) {
            let (wanted, given) = (grid_size(degrees), coefficients.len());
            return Err(Error::invalid(format_args!(
                "these degrees need {wanted} Bernstein coefficients, not {given}"
            )));
        }
        let mut denominator = coefficients.iter().fold(Integer::from(1), |lcm, c| lcm.lcm(c.denom()));
        let mut values: Vec<Integer> =
            coefficients.iter().map(|c| Integer::from(&denominator / c.denom()) * c.numer()).collect();
        for (var, ((lo, hi), &d)) in bounds.iter().zip(degrees).enumerate() {
            if lo == hi && d > 0 {
                return Err(Error::invalid(format_args!(
                    "the box is flat in variable {var}, so it has no Bernstein basis"
                )));
            }
            // The basis is C(d, i) (x - lo)^i (hi - x)^(d - i) over the width to the power d.
            let weight = Integer::from(lo.denom().lcm_ref(hi.denom()));
            let [lo, hi] = [lo, hi].map(|x| Integer::from(&weight / x.denom()) * x.numer());
            let (rising, falling) =
                (UPoly::new(vec![-lo.clone(), weight.clone()]), UPoly::new(vec![hi.clone(), -weight]));
            let growth = d as f64 * (rising.norm_bits() + falling.norm_bits()) as f64
                + f64::from(denominator.significant_bits());
            budget.reserve(values.len() as f64 * growth / 8.0, "a polynomial from Bernstein coefficients")?;
            let stride = grid_size(&degrees[var + 1..]);
            for start in line_starts(values.len(), stride, d) {
                let (mut sum, mut power) = (UPoly::default(), UPoly::constant(1));
                for i in 0..=d {
                    budget.check()?;
                    let c = std::mem::take(&mut values[start + i * stride])
                        * Integer::from(Integer::binomial_u(d as u32, i as u32));
                    (sum, power) = (&(&sum * &falling) + &power.scaled(&c), &power * &rising);
                }
                values[start..]
                    .iter_mut()
                    .step_by(stride)
                    .zip(sum.into_coefficients())
                    .for_each(|(value, c)| *value = c);
            }
            denominator *= rug::ops::Pow::pow(hi - lo, d as u32);
        }
        let powers = |place: usize| -> Exponents {
            (0..n).map(|var| (place / grid_size(&degrees[var + 1..]) % (degrees[var] + 1)) as u32).collect()
        };
        let terms = values.into_iter().enumerate().map(|(place, c)| (powers(place), c));
        Self::from_parts(MPoly::from_terms(n, terms), denominator).within(ctx.limits())
    }

    /// The Bernstein coefficients on a box, ordered as for [`from_bernstein`](Self::from_bernstein). Each degree is at
    /// least the polynomial's own in that variable.
    pub fn to_bernstein(&self, degrees: &[usize], domain: &Domain, ctx: &Context) -> Result<Vec<Rational>> {
        let budget = &ctx.budget();
        self.check_count(degrees.len(), "degrees")?;
        if let Some(var) = (0..degrees.len()).find(|&var| degrees[var] < self.degree_in(var)) {
            let own = self.degree_in(var);
            return Err(Error::invalid(format_args!(
                "the polynomial has degree {own} in variable {var}, above {}",
                degrees[var]
            )));
        }
        let (values, denominator) =
            coefficients(self.numerator(), degrees, &checked_box(degrees, domain, budget)?, budget)?;
        let denominator = denominator * self.denominator();
        values.into_iter().map(|value| budget.check().map(|()| Rational::from((value, &denominator)))).collect()
    }

    /// Bounds on the values in a bounded domain: the least and the greatest Bernstein coefficient on its bounding box.
    pub fn range(&self, domain: &Domain, ctx: &Context) -> Result<(Rational, Rational)> {
        self.check_count(domain.dimension(), "dimensions")?;
        self.check_limits(ctx.limits())?;
        let (lo, hi) = self.numerator().range(&domain.bounds("a range")?, &ctx.budget())?;
        Ok((lo / self.denominator(), hi / self.denominator()))
    }
}

impl MPoly {
    /// The least and the greatest Bernstein coefficient on a box.
    pub(crate) fn range(&self, bounds: &[(Rational, Rational)], budget: &Budget) -> Result<(Rational, Rational)> {
        let degrees: Vec<usize> = (0..self.vars()).map(|var| self.degree_in(var)).collect();
        let (values, denominator) = coefficients(self, &degrees, bounds, budget)?;
        let value = |extreme: Option<&Integer>| Rational::from((extreme.expect("a grid is not empty"), &denominator));
        Ok((value(values.iter().min()), value(values.iter().max())))
    }
}

fn grid_size(degrees: &[usize]) -> usize {
    degrees.iter().fold(1, |size, d| size.saturating_mul(d.saturating_add(1)))
}

/// The first place of each line of `degree` + 1 coefficients that are `stride` apart.
fn line_starts(length: usize, stride: usize, degree: usize) -> impl Iterator<Item = usize> {
    (0..length).step_by(stride * (degree + 1)).flat_map(move |block| block..block + stride)
}

fn checked_box(degrees: &[usize], domain: &Domain, budget: &Budget) -> Result<Vec<(Rational, Rational)>> {
    if domain.vertices().is_some() || domain.dimension() != degrees.len() {
        return Err(Error::invalid(format_args!("this Bernstein basis needs a box in {} variables", degrees.len())));
    }
    if grid_size(degrees) > budget.limits().terms || degrees.iter().sum::<usize>() > budget.limits().degree {
        return Err(Error::too_large(format_args!("the degrees {degrees:?} pass the limit on terms or on the degree")));
    }
    domain.bounds("a Bernstein basis")
}

/// The exact coefficients on a box, and their common positive denominator.
pub(crate) fn coefficients(
    poly: &MPoly,
    degrees: &[usize],
    bounds: &[(Rational, Rational)],
    budget: &Budget,
) -> Result<(Vec<Integer>, Integer)> {
    let length = grid_size(degrees);
    let ends = bounds.iter().map(|(lo, hi)| [lo.numer(), lo.denom(), hi.numer(), hi.denom()]);
    let growth = ends.zip(degrees).map(|(ends, &d)| {
        d as f64 * ends.iter().map(|x| f64::from(x.significant_bits())).fold(16.0, |sum, bits| sum + bits)
    });
    let size = 32.0 + (poly.height() as f64 + growth.sum::<f64>()) / 8.0;
    budget.reserve(length as f64 * size, "the Bernstein form on a box")?;
    let mut values = vec![Integer::new(); length];
    for (powers, c) in poly.terms() {
        values[powers.iter().zip(degrees).fold(0, |place, (&e, d)| place * (d + 1) + e as usize)].assign(c);
    }
    let mut denominator = Integer::from(1);
    for (var, ((lo, hi), &d)) in bounds.iter().zip(degrees).enumerate() {
        // Put (lo + width t) / weight for the variable. Then t^j has the coefficient C(i, j) j! (d - j)! / d! at i.
        let weight = Integer::from(lo.denom().lcm_ref(hi.denom()));
        let [lo, hi] = [lo, hi].map(|x| Integer::from(&weight / x.denom()) * x.numer());
        let (stride, width) = (grid_size(&degrees[var + 1..]), Integer::from(&hi - &lo));
        let powers = |x: &Integer| {
            std::iter::successors(Some(Integer::from(1)), |p| Some(p.clone() * x)).take(d + 1).collect::<Vec<_>>()
        };
        let weights = powers(&weight);
        let mut factorials = vec![Integer::from(1)];
        (1..=d).for_each(|k| factorials.push(Integer::from(&factorials[k - 1] * k)));
        let mut scales = powers(&width);
        for (j, scale) in scales.iter_mut().enumerate() {
            budget.check()?;
            *scale *= Integer::from(&factorials[j] * &factorials[d - j]);
        }
        for start in line_starts(length, stride, d) {
            let line = &mut values[start..=start + d * stride];
            line.iter_mut().step_by(stride).zip(weights.iter().rev()).for_each(|(c, weight)| *c *= weight);
            for pass in (0..d).filter(|_| !lo.is_zero()) {
                budget.check()?;
                for j in (pass..d).rev() {
                    let (lower, upper) = line.split_at_mut((j + 1) * stride);
                    lower[j * stride] += &upper[0] * &lo;
                }
            }
            line.iter_mut().step_by(stride).zip(&scales).for_each(|(c, scale)| *c *= scale);
            for pass in 1..=d {
                budget.check()?;
                for j in (pass..=d).rev() {
                    let (lower, upper) = line.split_at_mut(j * stride);
                    upper[0] += &lower[(j - 1) * stride];
                }
            }
        }
        denominator *= Integer::from(&weights[d] * &factorials[d]);
    }
    Ok((values, denominator))
}
