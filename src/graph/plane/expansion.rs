//! The derivatives of a plane curve's polynomial up to the second order, at a point and on a small box around it.
//!
//! The bounds come from the *sizes*: the same derivatives with every coefficient made positive, at a point r whose
//! coordinates are at least the absolute values of all those in the box. A size bounds the terms of its derivative, and so
//! their rounding. Moving each coordinate by at most t times that of r changes a term of degree d by at most d t times
//! its size.

use smallvec::SmallVec;

use super::{PlaneCurve, X, Y};
use crate::arith::float::exponent;
use crate::arith::rounding::{amplified_underflow, relative, safe};
use crate::arith::{Interval, Lanes};

/// How often a polynomial is differentiated in each variable: at most twice.
pub(crate) type Order = [usize; 2];

/// The powers of the coordinates may reach 2 to this power together, and no sum of terms overflows.
const MOST_GROWTH: i64 = 900;

/// Derivatives at one point, without bounds.
#[derive(Clone, Copy)]
pub(crate) struct Derivatives([Lanes; 3]);

/// Each power of a number, with its first two derivatives.
#[inline(always)]
fn fill_powers(table: &mut SmallVec<[Lanes; 13]>, base: f64, degree: usize) {
    let [mut value, mut slope, mut bend] = [1.0, 0.0, 0.0];
    table.push(Lanes([value, slope, bend, 0.0]));
    for _ in 0..degree {
        [value, slope, bend] = [value * base, slope * base + value, bend * base + 2.0 * slope];
        table.push(Lanes([value, slope, bend, 0.0]));
    }
}

impl Derivatives {
    pub(crate) fn at(curve: &PlaneCurve, point: [f64; 2]) -> Self {
        Self::sum(curve, point, |coefficient| coefficient)
    }

    #[inline(always)]
    fn sum(curve: &PlaneCurve, point: [f64; 2], take: impl Fn(f64) -> f64) -> Self {
        let (mut xs, mut ys) = (SmallVec::new(), SmallVec::new());
        fill_powers(&mut xs, point[X], curve.degrees()[X]);
        fill_powers(&mut ys, point[Y], curve.degrees()[Y]);
        let (xs, ys, mut sums) = (&xs[..], &ys[..], [Lanes::ZERO; 3]);
        for &([i, j], coefficient) in curve.terms() {
            let (term, x) = (ys[j] * take(coefficient.value), xs[i].0);
            sums = [sums[0] + term * x[0], sums[1] + term * x[1], sums[2] + term * x[2]];
        }
        Self(sums)
    }

    #[inline(always)]
    pub(crate) fn get(&self, [in_x, in_y]: Order) -> f64 {
        self.0[in_x].lane(in_y)
    }

    /// The gradient of one derivative.
    #[inline(always)]
    pub(crate) fn gradient(&self, [in_x, in_y]: Order) -> [f64; 2] {
        [self.get([in_x + 1, in_y]), self.get([in_x, in_y + 1])]
    }
}

/// Covers the underflows in a polynomial's coefficients and terms, where the coordinates are at most `reach`. It is
/// infinite where a term might overflow.
pub(crate) fn underflow_within(curve: &PlaneCurve, reach: [f64; 2]) -> f64 {
    let growth = |axis: usize| curve.degrees()[axis] as i64 * exponent(reach[axis]).max(0);
    match growth(X) + growth(Y) {
        bits @ ..=MOST_GROWTH => amplified_underflow(bits as u32),
        _ => f64::INFINITY,
    }
}

/// Derivatives at one point, with what bounds them nearby.
pub(crate) struct Expansion {
    pub(crate) values: Derivatives,
    sizes: Derivatives,
    reach: [f64; 2],
    rounding: f64,
    degree: f64,
    underflow: f64,
}

impl Expansion {
    /// It serves for boxes around the point whose radii are at most `room`, and best for much smaller ones.
    pub(crate) fn new(curve: &PlaneCurve, point: [f64; 2], room: [f64; 2]) -> Self {
        let reach = [X, Y].map(|axis| safe(point[axis].abs() + room[axis]));
        let degree = curve.degree();
        // Two roundings for each factor of a power, two in the coefficient, two products, and the sum.
        let rounding = relative(2 * degree + 4 + curve.terms().len());
        let (sizes, underflow) = (Derivatives::sum(curve, reach, f64::abs), underflow_within(curve, reach));
        Self { values: Derivatives::at(curve, point), sizes, reach, rounding, degree: degree as f64, underflow }
    }

    /// How far a computed derivative is at most from the true one at the point.
    #[inline]
    pub(crate) fn error(&self, order: Order) -> f64 {
        safe(self.rounding * self.sizes.get(order) + self.underflow)
    }

    /// How far it is at most from the true one anywhere within the radii, which fit the room.
    #[inline]
    pub(crate) fn error_within(&self, order: Order, radii: [f64; 2]) -> f64 {
        let share = radii[X] / self.reach[X] + radii[Y] / self.reach[Y];
        safe((self.rounding + self.degree * share) * self.sizes.get(order) + self.underflow)
    }
}

/// Bounds on dy / dx along a curve within a small box. They are infinite if it may be vertical or singular there.
pub(crate) fn slope_within(curve: &PlaneCurve, cell: &[Interval]) -> Interval {
    let (point, radii) = ([X, Y].map(|axis| cell[axis].midpoint()), [X, Y].map(|axis| cell[axis].radius()));
    let expansion = Expansion::new(curve, point, radii.map(|radius| radius * 1e6));
    let bound = |order| Interval::around(expansion.values.get(order), expansion.error_within(order, radii));
    -bound([1, 0]) / bound([0, 1])
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Polynomial;
    use crate::arith::Rng;
    use crate::arith::float::scale;
    use crate::arith::rounding::{exact, is_within};
    use crate::poly::MPoly;

    #[test]
    fn derivatives_are_within_their_bounds_at_the_point_and_at_a_corner_of_its_box() {
        let (mut rng, mut closest) = (Rng::new(1), [0.0f64; 2]);
        for round in 0..400usize {
            let poly = &MPoly::random(&mut rng, 2, 1 + round as u64 % 5, 1 + round % 3, 90) + &MPoly::variable(2, X);
            let curve = PlaneCurve::new(Polynomial::from_integral(poly.clone()));
            // The smallest coordinates make terms underflow.
            let point = [(); 2].map(|()| scale(rng.word() as i64 as f64, [-63, -55, -300][round % 7 % 3]));
            let radii = [point[X].abs() * 1e-9, 0.0];
            let expansion = Expansion::new(&curve, point, radii);
            let corner = [exact(point[X]) + exact(radii[X].copysign(point[X])), exact(point[Y])];
            for order in [[0, 0], [1, 0], [0, 1], [2, 0], [1, 1], [0, 2]] {
                let axes = std::iter::repeat_n(X, order[X]).chain(std::iter::repeat_n(Y, order[Y]));
                let derivative = axes.fold(poly.clone(), |poly, axis| poly.derivative(axis));
                let value = expansion.values.get(order);
                let places = [
                    (point.map(exact), expansion.error(order)),
                    (corner.clone(), expansion.error_within(order, radii)),
                ];
                for ((place, error), closest) in places.into_iter().zip(&mut closest) {
                    let truth = derivative.value_at(&place) >> poly.height() as u32;
                    assert!(is_within(value, error, &truth));
                    *closest = closest.max((truth - exact(value)).abs().to_f64() / error);
                }
            }
        }
        assert!(closest[0] > 0.05 && closest[1] > 0.9, "{closest:?}");
    }
}
