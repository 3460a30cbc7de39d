//! Polynomials in up to three parameters, exactly or in doubles, so that each query states its equations once.

use rug::Integer;
use smallvec::{SmallVec, smallvec};

use super::{Basis, Net, WEIGHT, difference_steps};
use crate::arith::Interval;
use crate::arith::float::scaled_integer;
use crate::arith::rounding::{UNDERFLOW, product_error, relative, sum_error};
use crate::context::Budget;
use crate::isolate::filter::Approximation;
use crate::poly::{Exponents, MPoly};
use crate::{Polynomial, Result};

/// The coordinates of a curve or patch times its weight, and the weight unless that is 1.
pub(crate) struct Homogeneous<A> {
    pub(crate) coordinates: SmallVec<[A; 3]>,
    pub(crate) weight: Option<A>,
}

/// Where a net's parameters go among the variables, and the point from which its coordinates are measured.
#[derive(Clone, Copy)]
pub(crate) struct Placement {
    pub(crate) vars: usize,
    pub(crate) first: usize,
    /// An equation must not depend on this, since the exact algebra ignores it.
    pub(crate) origin: [f64; 4],
}

pub(crate) trait Algebra: Clone {
    fn lift(net: &Net, placement: Placement) -> Homogeneous<Self>;
    fn one(vars: usize) -> Self;
    /// Times `c`, or times `c` 2^-`shift`: callers use one shift for a whole equation.
    fn scaled(&self, c: &Integer, shift: i64) -> Self;
    fn variable(vars: usize, var: usize, factor: f64) -> Self;
    fn plus(&self, other: &Self) -> Self;
    fn minus(&self, other: &Self) -> Self;
    fn times(&self, other: &Self, budget: &Budget) -> Result<Self>;
    fn slope(&self, var: usize) -> Self;
    /// The quotient by t - s of a polynomial in s and t that changes sign when they are exchanged.
    fn divided_difference(&self) -> Self;

    fn weighted(&self, weight: &Option<Self>, budget: &Budget) -> Result<Self> {
        weight.as_ref().map_or_else(|| Ok(self.clone()), |weight| self.times(weight, budget))
    }
}

impl Algebra for Polynomial {
    fn lift(net: &Net, Placement { vars, first, .. }: Placement) -> Homogeneous<Self> {
        let place =
            |p: &Self| Self::from_parts(p.numerator().renamed(vars, |var| var + first), p.denominator().clone());
        Homogeneous {
            coordinates: net.numerators().iter().map(place).collect(),
            weight: net.rational.then(|| place(&net.weight())),
        }
    }

    fn one(vars: usize) -> Self {
        Self::constant(vars, 1)
    }

    fn scaled(&self, c: &Integer, _: i64) -> Self {
        self.scale(&c.into())
    }

    /// The factor is a change of unit that only the search in doubles needs.
    fn variable(vars: usize, var: usize, _: f64) -> Self {
        Self::from_integral(MPoly::variable(vars, var))
    }

    fn plus(&self, other: &Self) -> Self {
        self + other
    }

    fn minus(&self, other: &Self) -> Self {
        self - other
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        Polynomial::times(self, other, budget)
    }

    fn slope(&self, var: usize) -> Self {
        Self::from_parts(self.numerator().derivative(var), self.denominator().clone())
    }

    fn divided_difference(&self) -> Self {
        // The coefficient of s^i t^j is the sum of those of s^(i - k) t^(j + 1 + k).
        let (poly, mut terms) = (self.numerator(), Vec::new());
        for total in 1..=poly.degree() as u32 {
            let mut sum = Integer::new();
            for i in 0..total {
                sum += poly.coefficient(&[i, total - i]).unwrap_or(&Integer::ZERO);
                terms.push((Exponents::from_slice(&[i, total - 1 - i]), sum.clone()));
            }
        }
        Self::from_parts(MPoly::from_terms(2, terms), self.denominator().clone())
    }
}

/// A dense polynomial in doubles, with a bound on the sum of the errors of its coefficients. That also bounds the
/// error of its value wherever no variable exceeds 1. After an overflow the bound is not finite.
#[derive(Clone)]
pub(crate) struct Rough {
    /// One more than the degree in each variable. The last variable's power changes fastest.
    sizes: [usize; 3],
    values: SmallVec<[f64; 16]>,
    error: f64,
}

impl Rough {
    #[inline]
    fn zero(sizes: [usize; 3]) -> Self {
        Self { sizes, values: smallvec![0.0; sizes.iter().product()], error: 0.0 }
    }

    #[inline]
    fn place(&self, [i, j, k]: [usize; 3]) -> usize {
        (i * self.sizes[1] + j) * self.sizes[2] + k
    }

    #[inline]
    fn for_each_term(&self, mut visit: impl FnMut([usize; 3], f64)) {
        let mut values = self.values.iter();
        for i in 0..self.sizes[0] {
            for j in 0..self.sizes[1] {
                for (k, &c) in values.by_ref().take(self.sizes[2]).enumerate().filter(|(_, c)| **c != 0.0) {
                    visit([i, j, k], c);
                }
            }
        }
    }

    fn norm(&self) -> f64 {
        self.values.iter().map(|c| c.abs()).sum()
    }

    /// Sets the error to what was inherited, plus so many roundings of terms whose absolute values sum to `size`.
    #[inline]
    fn with_error(self, inherited: f64, roundings: usize, size: f64) -> Self {
        Self { error: sum_error(inherited, roundings, size), ..self }
    }

    fn combine(&self, other: &Self, sign: f64) -> Self {
        let mut sum = Self::zero([0, 1, 2].map(|var| self.sizes[var].max(other.sizes[var])));
        for (part, sign) in [(self, 1.0), (other, sign)] {
            part.for_each_term(|powers, c| {
                let place = sum.place(powers);
                sum.values[place] += sign * c;
            });
        }
        let size = sum.norm();
        sum.with_error(self.error + other.error, 1, size)
    }

    /// Encloses the values on a box within the one from -1 to 1, or a hair beyond.
    pub(crate) fn evaluate(&self, cell: &[Interval]) -> Interval {
        let mut sum = Interval::around(0.0, 2.0 * self.error);
        self.for_each_term(|powers, c| {
            let factors = cell.iter().zip(powers).flat_map(|(&side, power)| std::iter::repeat_n(side, power));
            sum = sum + factors.fold(Interval::point(c), |product, side| product * side);
        });
        if cell.iter().all(|side| side.magnitude() < 1.0001) { sum } else { Interval::ENTIRE }
    }

    /// A square system for the filter, unless something overflowed.
    pub(crate) fn system(equations: &[Self]) -> Option<Approximation> {
        let n = equations.len();
        let grid =
            Self::zero([0, 1, 2].map(|var| equations.iter().fold(1, |size, equation| size.max(equation.sizes[var]))));
        let (mut rows, room): (SmallVec<[u32; 64]>, _) =
            (smallvec![0; grid.values.len()], grid.values.len().min(64) * n);
        let errors = equations.iter().map(|equation| equation.error).collect();
        let mut system =
            Approximation { exponents: Vec::with_capacity(room), coefficients: Vec::with_capacity(room), errors };
        for (index, equation) in equations.iter().enumerate() {
            equation.for_each_term(|powers, c| {
                let row = &mut rows[grid.place(powers)];
                if *row == 0 {
                    system.exponents.extend(powers[..n].iter().map(|&power| power as u32));
                    system.coefficients.resize(system.exponents.len(), 0.0);
                    *row = system.exponents.len() as u32;
                }
                system.coefficients[*row as usize - n + index] = c;
            });
        }
        system.errors.iter().all(|error| error.is_finite()).then_some(system)
    }
}

impl Algebra for Rough {
    fn lift(net: &Net, Placement { first, origin, .. }: Placement) -> Homogeneous<Self> {
        let [m, n] = net.basis.degrees();
        let mut sizes = [1; 3];
        sizes[first] = m + 1;
        sizes[(first + 1) % 3] *= n + 1;
        // Forward differences and multinomial factors multiply the largest entry by at most this in all.
        let (base, levels) = if matches!(net.basis, Basis::Triangle(_)) { (5.0, m) } else { (3.0, m + n) };
        let growth: f64 = std::iter::repeat_n(base, levels).product();
        let lane = |lane: usize| {
            let (mut poly, mut largest, mut cut) = (Self::zero(sizes), 0.0f64, 0.0f64);
            for ((i, j), point) in net.basis.indices().zip(&net.points) {
                let (x, shifted) = if lane == WEIGHT { (1.0, 1.0) } else { (point[lane], point[lane] - origin[lane]) };
                let value = shifted * point[WEIGHT];
                poly.values[i * (n + 1) + j] = value;
                largest += (value.abs() - largest).max(0.0) + 0.0 * value;
                // Cutting a number to a double counts as two roundings, or it underflows before the product is taken.
                let factors = x.abs() + origin[lane].abs() + point[WEIGHT].abs();
                cut = cut.max(relative(2) * x.abs() * point[WEIGHT].abs() + UNDERFLOW * factors);
            }
            let values = &mut poly.values[..];
            for i in difference_steps(m) {
                (0..=net.basis.row_end(i)).for_each(|j| values[i * (n + 1) + j] -= values[(i - 1) * (n + 1) + j]);
            }
            let mut outer = 1.0;
            for (i, row) in values.chunks_exact_mut(n + 1).enumerate() {
                let (end, mut factor) = (net.basis.row_end(i), outer);
                difference_steps(end).for_each(|j| row[j] -= row[j - 1]);
                for (j, c) in row[..=end].iter_mut().enumerate() {
                    *c *= factor;
                    factor = factor * (end - j) as f64 / (j + 1) as f64;
                }
                outer = outer * (m - i) as f64 / (i + 1) as f64;
            }
            let inherited = if net.is_exact() { 0.0 } else { cut } + UNDERFLOW;
            poly.with_error(inherited * growth, 3 * (m + n) + 6, largest * growth)
        };
        Homogeneous { coordinates: (0..net.dimension).map(lane).collect(), weight: net.rational.then(|| lane(WEIGHT)) }
    }

    fn one(_: usize) -> Self {
        Self { sizes: [1; 3], values: smallvec![1.0], error: 0.0 }
    }

    fn scaled(&self, c: &Integer, shift: i64) -> Self {
        let (factor, size) = (scaled_integer(c, -shift), self.norm() + self.error);
        let scaled = Self { values: self.values.iter().map(|x| x * factor).collect(), ..*self };
        scaled.with_error(self.error * factor.abs() + size * UNDERFLOW, 3, size * factor.abs())
    }

    fn variable(_: usize, var: usize, factor: f64) -> Self {
        Self { sizes: std::array::from_fn(|i| 1 + usize::from(i == var)), values: smallvec![0.0, factor], error: 0.0 }
    }

    fn plus(&self, other: &Self) -> Self {
        self.combine(other, 1.0)
    }

    fn minus(&self, other: &Self) -> Self {
        self.combine(other, -1.0)
    }

    fn times(&self, other: &Self, budget: &Budget) -> Result<Self> {
        budget.check()?;
        let mut product = Self::zero([0, 1, 2].map(|var| self.sizes[var] + other.sizes[var] - 1));
        self.for_each_term(|a, c| {
            other.for_each_term(|b, d| {
                let place = product.place([a[0] + b[0], a[1] + b[1], a[2] + b[2]]);
                product.values[place] += c * d;
            });
        });
        let terms = self.values.len().min(other.values.len());
        Ok(Self { error: product_error((self.norm(), self.error), (other.norm(), other.error), terms), ..product })
    }

    fn slope(&self, var: usize) -> Self {
        let mut slope = Self::zero(self.sizes);
        self.for_each_term(|mut powers, c| {
            if powers[var] > 0 {
                powers[var] -= 1;
                slope.values[self.place(powers)] = c * (powers[var] + 1) as f64;
            }
        });
        let size = slope.norm();
        slope.with_error(self.error * self.sizes[var] as f64, 1, size)
    }

    fn divided_difference(&self) -> Self {
        // Each pair s^i t^j - s^j t^i, with i < j, gives the monomials of degree i + j - 1 between the two.
        let size = self.sizes[0].max(self.sizes[1]);
        let mut quotient = Self::zero([size, size, 1]);
        self.for_each_term(|[i, j, _], c| (i..j).for_each(|k| quotient.values[k * size + i + j - 1 - k] += c));
        quotient.with_error(self.error * size as f64, size, self.norm() * size as f64)
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::Context;
    use crate::arith::Rng;
    use crate::geometry::samples::{exact, net};

    /// Each step of an equation, in either algebra.
    fn steps<A: Algebra>(net: &Net, budget: &Budget) -> Vec<A> {
        let lift = |first: usize| A::lift(net, Placement { vars: 2, first, origin: [0.0; 4] }).coordinates;
        let (own, mut all) = (lift(0), Vec::new());
        all.extend([own[0].clone(), own[0].minus(&own[1]), own[0].slope(0), own[0].scaled(&Integer::from(1000003), 0)]);
        all.push(own[0].times(&own[2], budget).unwrap());
        all.extend(matches!(net.basis, Basis::Curve(_)).then(|| own[0].minus(&lift(1)[0]).divided_difference()));
        all
    }

    #[test]
    fn the_errors_of_the_coefficients_sum_to_at_most_the_bound() {
        let (ctx, mut rng) = (Context::new(), Rng::new(1));
        for round in 0..60 {
            let basis = [Basis::Curve(1), Basis::Curve(5), Basis::Tensor(2, 1), Basis::Triangle(2)][round % 4];
            let (net, budget) = (net(&mut rng, basis, [1, 1, 3][round % 3], round % 5 > 1), &ctx.budget());
            for (rough, truth) in steps::<Rough>(&net, budget).iter().zip(steps::<Polynomial>(&net, budget)) {
                let mut terms = Vec::new();
                rough.for_each_term(|[i, j, _], c| terms.push((vec![i as u32, j as u32], exact(c))));
                let off = truth - Polynomial::from_terms(2, terms).unwrap();
                let sum: Integer = off.numerator().coefficients().iter().map(|c| c.clone().abs()).sum();
                assert!(Rational::from((sum, off.denominator())) <= rough.error, "{round}");
            }
        }
    }
}
