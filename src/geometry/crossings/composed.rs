//! The value of a surface's equation along a Bezier curve, as Bernstein coefficients in doubles with an error bound.
//!
//! A polynomial of degree n is held by its coefficients of t^i (1 - t)^(n - i), which are its Bernstein coefficients
//! times binomials. Products are then plain convolutions. Sizes and errors are those of the Bernstein coefficients:
//! each coefficient of a product is a convex combination of products of two, so the rules for numbers apply to them.

use std::ops::{Add, Mul, Sub};

use rug::Integer;
use smallvec::{SmallVec, smallvec};

use super::search::Source;
use crate::Result;
use crate::arith::Interval;
use crate::arith::float::scaled_integer;
use crate::arith::rounding::{UNDERFLOW, product_error, relative, safe, sum_error};
use crate::context::Budget;
use crate::geometry::object::AnalyticSurface;
use crate::poly::MPoly;

/// Beyond this degree the binomials overflow.
const MAX_DEGREE: usize = 1000;

#[derive(Clone)]
pub(super) struct Composed {
    scaled: SmallVec<[f64; 13]>,
    /// No Bernstein coefficient is off by more. After an overflow, this or some coefficient is not finite.
    error: f64,
}

/// The binomials of a degree in turn, each after at most twice that many roundings.
fn binomials(degree: usize) -> impl Iterator<Item = f64> {
    (0..=degree).scan(1.0, move |next, i| Some(std::mem::replace(next, *next * (degree - i) as f64 / (i + 1) as f64)))
}

impl Composed {
    fn constant(value: f64, error: f64) -> Self {
        Self { scaled: smallvec![value], error }
    }

    fn enclosing(value: Interval) -> Self {
        Self::constant(value.midpoint(), value.radius())
    }

    /// The four homogeneous coordinates of a curve.
    fn lanes(curve: &Source) -> [Self; 4] {
        let degree = curve.degrees[0];
        std::array::from_fn(|lane| {
            let scaled = curve.points.iter().zip(binomials(degree)).map(|(point, binomial)| point[lane] * binomial);
            let mut poly = Self { scaled: scaled.collect(), error: 0.0 };
            poly.error = sum_error(curve.error[lane], 2 * degree + 1, poly.size());
            poly
        })
    }

    pub(super) fn analytic(surface: &AnalyticSurface, curve: &Source) -> Option<Self> {
        const HIGHEST: usize = 4;
        (HIGHEST * curve.degrees[0] <= MAX_DEGREE).then(|| surface.lifted(Self::enclosing).value(&Self::lanes(curve)))
    }

    /// A positive multiple of the value of a polynomial in two or three coordinates.
    pub(super) fn implicit(equation: &MPoly, curve: &Source, budget: &Budget) -> Result<Option<Self>> {
        if equation.degree().saturating_mul(curve.degrees[0]) > MAX_DEGREE {
            return Ok(None);
        }
        let (lanes, shift) = (Self::lanes(curve), -(equation.height() as i64));
        let lift = |c: &Integer, power: &Self| {
            let c = scaled_integer(c, shift);
            Self::constant(c, relative(2) * c.abs() + UNDERFLOW).times(power)
        };
        let times = |a: &Self, b: &Self| budget.check().map(|()| a.times(b));
        equation.horner(&lanes[..equation.vars()], &lanes[3], Self::constant(1.0, 0.0), lift, Add::add, times).map(Some)
    }

    fn coefficients(&self) -> impl Iterator<Item = f64> {
        self.scaled.iter().zip(binomials(self.scaled.len() - 1)).map(|(scaled, binomial)| scaled / binomial)
    }

    /// About the largest size of a Bernstein coefficient.
    fn size(&self) -> f64 {
        self.coefficients().fold(0.0, |largest, c| c.abs().max(largest))
    }

    /// Writes the Bernstein coefficients as the x of points, and gives their error unless something overflowed.
    pub(super) fn as_points(&self, points: &mut Vec<[f64; 4]>) -> Option<f64> {
        points.extend(self.coefficients().map(|c| [c, 0.0, 0.0, 1.0]));
        let error = sum_error(self.error, 2 * self.scaled.len(), self.size());
        (error.is_finite() && self.scaled.iter().all(|c| c.is_finite())).then_some(error)
    }

    fn times(&self, other: &Self) -> Self {
        let mut scaled: SmallVec<[f64; 13]> = smallvec![0.0; self.scaled.len() + other.scaled.len() - 1];
        for (i, a) in self.scaled.iter().enumerate() {
            scaled[i..].iter_mut().zip(&other.scaled).for_each(|(sum, b)| *sum += a * b);
        }
        let terms = self.scaled.len().min(other.scaled.len());
        Self { scaled, error: product_error((self.size(), self.error), (other.size(), other.error), terms) }
    }

    /// The sum with a multiple by 1 or -1 of another polynomial of the same degree.
    fn combined(mut self, other: &Self, sign: f64) -> Self {
        assert_eq!(self.scaled.len(), other.scaled.len(), "the equation is homogeneous");
        self.scaled.iter_mut().zip(&other.scaled).for_each(|(a, b)| *a += sign * b);
        self.error = safe(self.error + other.error + relative(1) * self.size());
        self
    }
}

impl Add for Composed {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.combined(&other, 1.0)
    }
}

impl Sub for Composed {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.combined(&other, -1.0)
    }
}

impl Mul for Composed {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        self.times(&other)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;
    use crate::geometry::samples::{draw, exact, holds};
    use crate::{Context, Polynomial};

    #[test]
    fn the_value_along_a_curve_is_within_its_error() {
        let (ctx, mut rng) = (Context::new(), Rng::new(1));
        let equation = Polynomial::parse("x*y - z^2", &["x", "y", "z"]).unwrap();
        for _ in 0..50 {
            let points: [[f64; 4]; 2] = [(); 2].map(|()| [(); 4].map(|()| draw(&mut rng)));
            let curve = Source { degrees: [1, 0], points: &points, error: [0.0; 4], is_rational: true };
            let (value, mut found) =
                (Composed::implicit(equation.numerator(), &curve, &ctx.budget()).unwrap().unwrap(), Vec::new());
            let (error, [a, b]) = (value.as_points(&mut found).unwrap(), points.map(|point| point.map(exact)));
            // The blossom of the equation, which is scaled by one half.
            let polar = |p: &[rug::Rational; 4], q: &[rug::Rational; 4]| {
                (p[0].clone() * &q[1] + p[1].clone() * &q[0] - p[2].clone() * &q[2] * 2) / 4
            };
            assert!(
                [polar(&a, &a), polar(&a, &b), polar(&b, &b)]
                    .iter()
                    .zip(found)
                    .all(|(truth, own)| holds(own[0], error, truth))
            );
        }
    }
}
