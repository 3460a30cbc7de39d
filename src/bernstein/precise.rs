//! De Casteljau's algorithm to about 100 bits, with derivatives, for all four homogeneous coordinates at once.
//!
//! Each number is a pair of doubles. Let M be the largest absolute value among one coordinate's control points and u
//! the unit roundoff. A step a + t (b - a) combines the leading parts without loss, and rounds only trailing parts:
//! twice a sum of size 4 u M in the difference, three times one of 8 u M in the product, which also drops a term of
//! 4 u^2 M, and twice one of 10 u M in the last sum. That makes 56 roundings of u M. The step is a convex combination,
//! so the errors of the levels only add up.
//!
//! Let R be the largest distance from the first control point to another. In degrees m and n, a first derivative is at
//! most 2 m R and a second at most 4 m n R, which bounds how much a derivative changes across a jet's box.

use std::array::from_fn;

use smallvec::SmallVec;

use crate::arith::rounding::{UNIT, convex_error, power_of_two, safe, sum_error};
use crate::arith::simd::vectorized;
use crate::arith::{DoubleDouble, Jet, two_product, two_sum};

/// The 56 roundings of one step, and room for weights that are not quite convex.
const STEP_ROUNDINGS: usize = 64;

/// A parameter may pass the ends of the unit interval by this much. Up to [`MOST_LEVELS`], the absolute values of the
/// weights then sum to less than 1.0002, which every bound here allows for.
const OVERHANG: f64 = power_of_two(-24);
const MOST_LEVELS: usize = 1000;

/// The weight's place among the four coordinates.
const WEIGHT: usize = 3;

type Lanes = [f64; 4];

/// Four numbers, each the sum of a leading and a trailing part.
#[derive(Clone, Copy, Default)]
struct Pairs {
    hi: Lanes,
    lo: Lanes,
}

impl Pairs {
    #[inline(always)]
    fn from_fn(lane: impl Fn(usize) -> (f64, f64)) -> Self {
        let [a, b, c, d] = [lane(0), lane(1), lane(2), lane(3)];
        Self { hi: [a.0, b.0, c.0, d.0], lo: [a.1, b.1, c.1, d.1] }
    }

    /// The point at `t` on the way to `end`.
    #[inline(always)]
    fn toward(&self, end: &Self, t: DoubleDouble) -> Self {
        Self::from_fn(
            #[inline(always)]
            |k| {
                let (difference, lost) = two_sum(end.hi[k], -self.hi[k]);
                let difference_lo = lost + (end.lo[k] - self.lo[k]);
                let (step, lost) = two_product(t.hi, difference);
                let step_lo = lost + (t.hi * difference_lo + t.lo * difference);
                let (sum, lost) = two_sum(self.hi[k], step);
                two_sum(sum, lost + (self.lo[k] + step_lo))
            },
        )
    }
}

/// The value of a Bezier curve at `t`, and its derivative there divided by its degree. The points are used up.
#[inline(always)]
fn de_casteljau(points: &mut [Pairs], t: DoubleDouble) -> (Pairs, Lanes) {
    for last in (2..points.len()).rev() {
        for i in 0..last {
            points[i] = points[i].toward(&points[i + 1], t);
        }
    }
    let [a, b, ..] = points else { return (points[0], [0.0; 4]) };
    (a.toward(b, t), from_fn(|k| (b.hi[k] - a.hi[k]) + (b.lo[k] - a.lo[k])))
}

/// The homogeneous control points of a Bezier curve or a tensor-product patch.
pub(crate) struct PreciseNet<'a> {
    points: &'a [Lanes],
    weighted: bool,
}

/// A net's value and its derivatives by `N` parameters, before the chain rule is applied.
pub(crate) struct NetValue<'a, const N: usize> {
    parameters: [&'a Jet; N],
    value: Pairs,
    error: Lanes,
    derivatives: [Lanes; N],
    derivative_errors: [Lanes; N],
}

impl<const N: usize> NetValue<'_, N> {
    /// One homogeneous coordinate: x, y or z times the weight, or the weight.
    #[inline(always)]
    pub(crate) fn lane(&self, lane: usize) -> Jet {
        let value = DoubleDouble { hi: self.value.hi[lane], lo: self.value.lo[lane], error: self.error[lane] };
        let by = |i: usize| (self.parameters[i], (self.derivatives[i][lane], self.derivative_errors[i][lane]));
        Jet::chained::<N>(value, from_fn(by))
    }
}

impl<'a> PreciseNet<'a> {
    /// Each point is x, y, z and a weight, all exact. If `weighted` holds, the coordinates are multiplied by the weight.
    #[inline]
    pub(crate) fn new(points: &'a [Lanes], weighted: bool) -> Self {
        Self { points, weighted }
    }

    /// The curve at `t`, or `None` if that reaches beyond the unit interval.
    pub(crate) fn curve<'t>(&self, t: &'t Jet) -> Option<NetValue<'t, 1>> {
        vectorized(
            #[inline(always)]
            || {
                let mut points = SmallVec::<[Pairs; 8]>::new();
                let sizes = self.load(&mut points);
                let (value, difference) = de_casteljau(&mut points, t.value);
                sizes.bound([t], [self.points.len() - 1], value, [difference])
            },
        )
    }

    /// The patch of the given degrees, whose second index changes fastest, or `None` beyond the unit square.
    pub(crate) fn tensor<'t>(&self, degrees: [usize; 2], u: &'t Jet, v: &'t Jet) -> Option<NetValue<'t, 2>> {
        vectorized(
            #[inline(always)]
            || {
                let mut points = SmallVec::<[Pairs; 16]>::new();
                let sizes = self.load(&mut points);
                let (mut column, mut along_v) = (SmallVec::<[Pairs; 8]>::new(), SmallVec::<[Lanes; 8]>::new());
                for row in points.chunks_exact_mut(degrees[1] + 1) {
                    let (value, difference) = de_casteljau(row, v.value);
                    column.push(value);
                    along_v.push(difference);
                }
                for last in (1..along_v.len()).rev() {
                    for i in 0..last {
                        along_v[i] = from_fn(|k| (1.0 - u.value.hi) * along_v[i][k] + u.value.hi * along_v[i + 1][k]);
                    }
                }
                let (value, along_u) = de_casteljau(&mut column, u.value);
                sizes.bound([u, v], degrees, value, [along_u, along_v[0]])
            },
        )
    }

    #[inline(always)]
    fn load(&self, pairs: &mut impl Extend<Pairs>) -> Sizes {
        let homogeneous = |point: &Lanes| match self.weighted {
            true => Pairs::from_fn(|k| two_product(if k == WEIGHT { 1.0 } else { point[k] }, point[WEIGHT])),
            false => Pairs { hi: *point, lo: [0.0; 4] },
        };
        let (first, mut sizes) = (homogeneous(&self.points[0]).hi, Sizes::default());
        let larger = |a: f64, b: f64| if a > b { a } else { b };
        for point in self.points {
            let own = homogeneous(point);
            sizes.given = from_fn(|k| larger(sizes.given[k], point[k].abs()));
            sizes.largest = from_fn(|k| larger(sizes.largest[k], own.hi[k].abs()));
            sizes.extent = from_fn(|k| larger(sizes.extent[k], (own.hi[k] - first[k]).abs()));
            pairs.extend([own]);
        }
        sizes
    }
}

/// For each coordinate, its largest absolute value before weighting, and M and R as far as leading parts show them.
#[derive(Default)]
struct Sizes {
    given: Lanes,
    largest: Lanes,
    extent: Lanes,
}

impl Sizes {
    /// Adds the error bounds to a value and to its derivatives, each of which comes divided by its degree.
    #[inline(always)]
    fn bound<'t, const N: usize>(
        &self,
        parameters: [&'t Jet; N],
        degrees: [usize; N],
        value: Pairs,
        differences: [Lanes; N],
    ) -> Option<NetValue<'t, N>> {
        let levels: usize = degrees.iter().sum();
        let is_inside = |t: &&Jet| (t.value.hi - 0.5).abs() + t.reach() <= 0.5 + OVERHANG;
        if levels > MOST_LEVELS || !parameters.iter().all(is_inside) {
            return None;
        }
        // How far the parameters are from those at which the steps were taken, each times its degree.
        let (mut at_point, mut on_box) = (0.0, 0.0);
        for (t, degree) in parameters.iter().zip(degrees) {
            at_point += degree as f64 * t.value.error;
            on_box += degree as f64 * t.reach();
        }
        // One and a half times R leaves room for the overhang and for the trailing parts.
        let extent: Lanes = from_fn(|k| 1.5 * self.extent[k] + 3.0 * UNIT * self.largest[k]);
        let rounding: Lanes = from_fn(|k| convex_error(0.0, STEP_ROUNDINGS * levels, UNIT * self.largest[k]));
        // A difference has two roundings, the plain steps after it three each, and the factor of the degree one.
        let difference_error: Lanes =
            from_fn(|k| sum_error(3.0 * rounding[k] + 4.0 * extent[k] * on_box, 3 * levels + 3, 2.0 * extent[k]));
        // A coordinate that is zero throughout stays exact, so that a curve in a coordinate plane is as quick as any.
        let error = |k: usize| if self.given[k] == 0.0 { 0.0 } else { safe(rounding[k] + 2.0 * extent[k] * at_point) };
        Some(NetValue {
            parameters,
            value,
            error: from_fn(error),
            derivatives: from_fn(|i| from_fn(|k| degrees[i] as f64 * differences[i][k])),
            derivative_errors: from_fn(|i| from_fn(|k| degrees[i] as f64 * difference_error[k])),
        })
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::arith::Rng;
    use crate::arith::rounding::{exact, is_within};

    /// The exact value and derivative of a Bezier function.
    fn exactly(mut values: Vec<Rational>, t: &Rational) -> (Rational, Rational) {
        let (degree, mut derivative) = (values.len() - 1, Rational::new());
        for _ in 0..degree {
            derivative = Rational::from(&values[1] - &values[0]) * degree;
            values = values.windows(2).map(|pair| Rational::from(&pair[1] - &pair[0]) * t + &pair[0]).collect();
        }
        (values.remove(0), derivative)
    }

    /// One coordinate of a patch and its two derivatives.
    fn on_patch(values: &[Rational], columns: usize, [u, v]: &[Rational; 2]) -> [Rational; 3] {
        let (rows, slopes) = values.chunks(columns).map(|row| exactly(row.to_vec(), v)).unzip();
        let (value, by_u) = exactly(rows, u);
        [value, by_u, exactly(slopes, u).0]
    }

    #[test]
    fn values_at_the_point_and_derivatives_at_the_corners_of_the_box_are_enclosed() {
        let mut rng = Rng::new(1);
        for round in 0..240 {
            let (m, n, weighted) = (round % 5, round / 5 % 3, round % 2 == 0);
            let offset = if round % 7 == 0 { 1e9 } else { 0.0 };
            let mut draw = || DoubleDouble::random(&mut rng, 0).hi + offset;
            let points: Vec<Lanes> = (0..(m + 1) * (n + 1)).map(|_| from_fn(|_| draw())).collect();
            let [u, v] = [0, 1].map(|place| {
                let mut value = DoubleDouble::random(&mut rng, -2) + DoubleDouble::from(0.5);
                value.error = if round % 3 == 0 { 1e-25 } else { 0.0 };
                let spread = if round % 4 == 0 { 1e-10 } else { 0.0 };
                Jet { value, ..Jet::variable(value.hi, spread, place) }
            });
            let marked = [&u, &v].map(|t| t.value.centre() + exact(t.value.error));
            let corner = [&u, &v].map(|t| t.value.centre() - exact(t.value.error) - exact(t.spread));
            let net = PreciseNet::new(&points, weighted);
            for lane in 0..4 {
                let jet = if n == 0 {
                    net.curve(&u).unwrap().lane(lane)
                } else {
                    net.tensor([m, n], &u, &v).unwrap().lane(lane)
                };
                let weight = |point: &Lanes| exact(if weighted && lane != WEIGHT { point[WEIGHT] } else { 1.0 });
                let values: Vec<Rational> = points.iter().map(|point| exact(point[lane]) * weight(point)).collect();
                assert!(jet.value.holds(&on_patch(&values, n + 1, &marked)[0]));
                assert!(offset > 0.0 || jet.value.error < 1e-22);
                let [value, by_u, by_v] = on_patch(&values, n + 1, &corner);
                assert!(is_within(jet.value.hi, jet.reach(), &value));
                assert!(is_within(jet.slopes[0], jet.slope_errors[0], &by_u));
                assert!(is_within(jet.slopes[1], jet.slope_errors[1], &by_v));
            }
        }
    }

    #[test]
    fn a_parameter_beyond_the_unit_interval_gets_no_value() {
        assert!(PreciseNet::new(&[[1.0; 4]; 3], false).curve(&Jet::from(1.001)).is_none());
    }
}
