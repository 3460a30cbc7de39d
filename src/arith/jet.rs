//! What one certified step of Newton's method needs to know about a function: its value at one point to about 100
//! bits, and its gradient on a small box around that point in doubles.

use std::array::from_fn;
use std::ops::{Add, Mul, Neg, Sub};

use super::DoubleDouble;
use super::rounding::{amplified_underflow, product_error, safe, sum_error};

/// The number of partial derivatives that a jet carries. More variables take several passes.
pub(crate) const JET_WIDTH: usize = 4;

/// Keeps products of the error of a zero slope from being subnormal, which would slow the processor a hundredfold.
const LEAST_SLOPE_ERROR: f64 = amplified_underflow(300);

/// A function on a box, in which one point is marked. Operations act on functions of the same box and point.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Jet {
    /// The value at the marked point.
    pub(crate) value: DoubleDouble,
    /// A bound on the distance from that value to every other on the box.
    pub(crate) spread: f64,
    /// Everywhere on the box, each partial derivative is within its error of its slope.
    pub(crate) slopes: [f64; JET_WIDTH],
    pub(crate) slope_errors: [f64; JET_WIDTH],
}

impl Jet {
    /// A variable that stays within `radius` of the exact `centre`. Its derivative takes the given place, if a jet has
    /// such a place.
    #[inline]
    pub(crate) fn variable(centre: f64, radius: f64, place: usize) -> Self {
        let slopes = from_fn(|k| f64::from(u8::from(k == place)));
        Self { value: centre.into(), spread: radius, slopes, slope_errors: [0.0; JET_WIDTH] }
    }

    /// A bound on the distance from `value.hi` to every value on the box.
    #[inline(always)]
    pub(crate) fn reach(&self) -> f64 {
        safe(self.spread + self.value.radius())
    }

    /// The chain rule, for a function of `N` others. Each comes with the outer function's derivative by it and that
    /// derivative's error, which holds for all the values that they take on the box.
    #[inline(always)]
    pub(crate) fn chained<const N: usize>(value: DoubleDouble, inner: [(&Self, (f64, f64)); N]) -> Self {
        let mut result = Self { slope_errors: [LEAST_SLOPE_ERROR; JET_WIDTH], ..Self::from(value) };
        for (jet, (derivative, error)) in inner {
            result.spread = safe(result.spread + (derivative.abs() + error) * jet.spread);
            for k in 0..JET_WIDTH {
                result.slopes[k] += derivative * jet.slopes[k];
                result.slope_errors[k] +=
                    product_error((derivative.abs(), error), (jet.slopes[k].abs(), jet.slope_errors[k]), N);
            }
        }
        result
    }
}

impl From<DoubleDouble> for Jet {
    /// A constant.
    #[inline(always)]
    fn from(value: DoubleDouble) -> Self {
        Self { value, ..Self::default() }
    }
}

impl From<f64> for Jet {
    /// A constant.
    #[inline(always)]
    fn from(value: f64) -> Self {
        DoubleDouble::from(value).into()
    }
}

impl Neg for Jet {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self { value: -self.value, slopes: self.slopes.map(Neg::neg), ..self }
    }
}

impl Add for Jet {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let slopes = from_fn(|k| self.slopes[k] + other.slopes[k]);
        Self {
            value: self.value + other.value,
            spread: safe(self.spread + other.spread),
            slopes,
            slope_errors: from_fn(|k| sum_error(self.slope_errors[k] + other.slope_errors[k], 1, slopes[k].abs())),
        }
    }
}

impl Sub for Jet {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Jet {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let inner = [(&self, (other.value.hi, other.reach())), (&other, (self.value.hi, self.reach()))];
        Self::chained(self.value * other.value, inner)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;
    use crate::arith::rounding::{exact, is_within};

    #[test]
    fn sums_and_products_enclose_values_and_slopes_at_the_corners_of_the_box() {
        let mut rng = Rng::new(1);
        for round in 0..600 {
            let radius = [0.0, 1e-15, 1e-7][round % 3];
            let [x, y, c, d] = from_fn(|_| DoubleDouble::random(&mut rng, 0).hi);
            let [p, q] = [x, y].map(|centre| exact(centre) + exact(if rng.below(2) == 0 { radius } else { -radius }));
            let (u, v) = (Jet::variable(x, radius, 0), Jet::variable(y, radius, 1));
            let holds = |jet: Jet, value, slopes: [_; 2]| {
                is_within(jet.value.hi, jet.reach(), &value)
                    && (0..2).all(|k| is_within(jet.slopes[k], jet.slope_errors[k], &slopes[k]))
            };
            // Lines with exact slopes, so that one operation's own bound has to cover its rounding.
            let line = |slope: f64| Jet {
                value: DoubleDouble::from(x) * slope.into(),
                spread: safe(radius * slope.abs()),
                slopes: [slope, 0.0, 0.0, 0.0],
                ..Jet::default()
            };
            let (sum, product) = (exact(c) + exact(d), exact(c) * exact(d));
            assert!(holds(line(c) + line(d), sum.clone() * &p, [sum, exact(0.0)]));
            assert!(holds(line(c) * Jet::from(d), product.clone() * &p, [product, exact(0.0)]));
            let slopes = [p.clone() * &q * 2, p.clone().square() - 1];
            assert!(holds(u * u * v - v, (p.square() - 1) * q, slopes));
        }
    }
}
