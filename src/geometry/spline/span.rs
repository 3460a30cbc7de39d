//! The Bezier form of one span, in doubles with error bounds, and exactly.
//!
//! Every Bezier point is a sum of control points (xw, yw, zw, w) times shares that are not negative and add up to 1.
//! So if no term passes through more than n roundings, and g is the relative error of n roundings, the computed point
//! is the same sum with each term changed by a factor within g of 1. Let M bound the size of a coordinate among the
//! span's control points, and W their weights. Then that lane is off by at most g M W.
//!
//! At any parameter, the numerator of the computed piece is likewise off by at most g M times the true denominator,
//! and its denominator by at most g times itself. The quotient is therefore off by at most 2 g M / (1 - g), however
//! much the weights differ.

use rug::Rational;

use super::control::Grid;
use super::knots::Knots;
use super::tree::Bounds;
use crate::Result;
use crate::arith::Interval;
use crate::arith::rounding::{amplified_underflow, relative, safe};
use crate::context::Budget;
use crate::geometry::net::WEIGHT;

/// Three for a share, one for its product with a point, and one for the sum.
const ROUNDINGS_PER_INSERTION: usize = 5;

/// Covers underflows that are then divided by a weight: one as given is at least 1e-150, which exceeds 2^-500.
const WEIGHTED_UNDERFLOW: f64 = amplified_underflow(500);

/// One span as a Bezier piece whose parameters run from 0 to 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span<'a> {
    pub(crate) degrees: [usize; 2],
    /// Each is (xw, yw, zw, w), with w positive and at most 1 apart from rounding. The second index changes fastest.
    pub(crate) points: &'a [[f64; 4]],
    /// Each lane of each point is within this of its exact value.
    pub(crate) error: [f64; 4],
    /// At every parameter, the piece that these doubles define is within this distance of the true span.
    pub(crate) deviation: f64,
    bounds: &'a Bounds,
}

impl Span<'_> {
    /// A box that holds the true span.
    #[inline]
    pub(crate) fn bounds(&self) -> Bounds {
        *self.bounds
    }
}

/// What is known of a span besides its points.
#[derive(Clone, Copy, Debug)]
pub(super) struct Accuracy {
    error: [f64; 4],
    deviation: f64,
    pub(super) bounds: Bounds,
}

impl Accuracy {
    #[inline]
    pub(super) fn with_points<'a>(&'a self, degrees: [usize; 2], points: &'a [[f64; 4]]) -> Span<'a> {
        Span { degrees, points, error: self.error, deviation: self.deviation, bounds: &self.bounds }
    }
}

/// The knots and the control points of a spline.
#[derive(Debug)]
pub(super) struct Definition {
    pub(super) knots: [Knots; 2],
    pub(super) grid: Grid,
}

impl Definition {
    #[inline]
    pub(super) fn degrees(&self) -> [usize; 2] {
        [self.knots[0].degree(), self.knots[1].degree()]
    }

    /// Calls `visit` with the place in the grid of each control point that shapes a span.
    #[inline]
    pub(super) fn window(&self, [i, j]: [usize; 2], mut visit: impl FnMut(usize)) {
        let ([along_u, along_v], [p, q]) = (&self.knots, self.degrees());
        let corner = along_u.first_point(i) * along_v.point_count() + along_v.first_point(j);
        for row in 0..=p {
            (0..=q).for_each(|column| visit(corner + row * along_v.point_count() + column));
        }
    }

    /// A box around the control points that shape a span.
    pub(super) fn window_bounds(&self, position: [usize; 2]) -> Bounds {
        let mut extremes = Extremes::NONE;
        self.window(position, |place| extremes.admit(self.grid.point(place)));
        let margin = extremes.sizes().map(|size| relative(self.grid.roundings()) * size + WEIGHTED_UNDERFLOW);
        extremes.bounds(margin)
    }

    /// Appends the Bezier points of a span to `out`. The weights are multiplied by `weight_scale`, which is a power of
    /// two with their sign. Without one they are all equal, and are taken as 1.
    #[inline]
    pub(super) fn extract(&self, position: [usize; 2], weight_scale: Option<f64>, out: &mut Vec<[f64; 4]>) -> Accuracy {
        let (start, mut given) = (out.len(), Extremes::NONE);
        self.window(position, |place| {
            let [x, y, z, w] = self.grid.point(place);
            let w = weight_scale.map_or(1.0, |scale| w * scale);
            given.admit([x, y, z, w]);
            out.push([x * w, y * w, z * w, w]);
        });
        let points = &mut out[start..];
        for (direction, knots) in self.knots.iter().enumerate() {
            let lines = Lines::new(self.degrees(), direction);
            knots.insertions(position[direction], |insertion| {
                let [a, b] = knots.shares(insertion);
                for line in 0..lines.count {
                    let [first, second] = [0, 1].map(|k| points[lines.place(line, insertion.first + k)]);
                    points[lines.place(line, insertion.target)] =
                        std::array::from_fn(|lane| a * first[lane] + b * second[lane]);
                }
            });
        }

        let depth = self.knots[0].insertion_depth(position[0]) + self.knots[1].insertion_depth(position[1]);
        let roundings = self.grid.roundings() + ROUNDINGS_PER_INSERTION * depth;
        let (sizes, mut found) = (given.sizes(), Extremes::NONE);
        let underflow = if self.grid.roundings() == 0 && weight_scale.is_none() { 0.0 } else { WEIGHTED_UNDERFLOW };
        let (error, moved): ([f64; 4], [f64; 4]);
        if weight_scale.is_some() {
            // The weight may have been rounded, and so is its product with the coordinate.
            let (roundings, heaviest) = (roundings + 2, sizes[WEIGHT]);
            let largest = [sizes[0] * heaviest, sizes[1] * heaviest, sizes[2] * heaviest, heaviest];
            error = largest.map(|size| safe(relative(roundings) * size) + underflow);
            // One more rounding allows for the division on the next line.
            moved = sizes.map(|size| safe(relative(2 * roundings + 1) * size) + underflow);
            points.iter().for_each(|point| found.admit(point.map(|x| x / point[WEIGHT])));
        } else {
            let [x, y, z, _] = sizes.map(|size| safe(relative(roundings) * size) + underflow);
            (error, moved) = ([x, y, z, 0.0], [x, y, z, 0.0]);
            for point in points {
                point[WEIGHT] = 1.0;
                found.admit(*point);
            }
        }
        Accuracy { error, deviation: safe(moved[0] + moved[1] + moved[2]), bounds: found.bounds(moved) }
    }

    /// The exact Bezier points (xw, yw, zw, w) of a span, with the weights as they were given.
    pub(super) fn extract_exactly(&self, position: [usize; 2], budget: &Budget) -> Result<Vec<[Rational; 4]>> {
        let mut points = Vec::new();
        self.window(position, |place| points.push(self.grid.homogeneous(place)));
        for (direction, knots) in self.knots.iter().enumerate() {
            let (lines, mut insertions) = (Lines::new(self.degrees(), direction), Vec::new());
            knots.insertions(position[direction], |insertion| insertions.push(insertion));
            for insertion in insertions {
                budget.check()?;
                let [_, share] = knots.exact_shares(insertion);
                for line in 0..lines.count {
                    let [first, second] = [0, 1].map(|k| &points[lines.place(line, insertion.first + k)]);
                    points[lines.place(line, insertion.target)] = between(first, second, &share);
                }
            }
        }
        Ok(points)
    }
}

/// The point that lies `share` of the way from `first` to `second`.
pub(super) fn between(first: &[Rational; 4], second: &[Rational; 4], share: &Rational) -> [Rational; 4] {
    std::array::from_fn(|lane| Rational::from(&second[lane] - &first[lane]) * share + &first[lane])
}

/// The lines of a span's points that run in one direction.
#[derive(Clone, Copy)]
pub(super) struct Lines {
    pub(super) count: usize,
    line_step: usize,
    point_step: usize,
}

impl Lines {
    #[inline]
    pub(super) fn new([p, q]: [usize; 2], direction: usize) -> Self {
        match direction {
            0 => Self { count: q + 1, line_step: 1, point_step: q + 1 },
            _ => Self { count: p + 1, line_step: q + 1, point_step: 1 },
        }
    }

    #[inline]
    pub(super) fn place(self, line: usize, index: usize) -> usize {
        line * self.line_step + index * self.point_step
    }
}

/// The least and the greatest value of each lane, among finite points.
struct Extremes {
    least: [f64; 4],
    greatest: [f64; 4],
}

impl Extremes {
    const NONE: Self = Self { least: [f64::INFINITY; 4], greatest: [f64::NEG_INFINITY; 4] };

    #[inline]
    fn admit(&mut self, point: [f64; 4]) {
        self.least = std::array::from_fn(|i| if point[i] < self.least[i] { point[i] } else { self.least[i] });
        self.greatest = std::array::from_fn(|i| if point[i] > self.greatest[i] { point[i] } else { self.greatest[i] });
    }

    #[inline]
    fn sizes(&self) -> [f64; 4] {
        std::array::from_fn(|i| if -self.least[i] > self.greatest[i] { -self.least[i] } else { self.greatest[i] })
    }

    /// The box of the points with a margin. Two more roundings of each end pay for adding the margin to it.
    #[inline]
    fn bounds(&self, margin: [f64; 4]) -> Bounds {
        let room = |end: f64, axis: usize| safe(margin[axis] + relative(2) * end.abs());
        Bounds(std::array::from_fn(|axis| {
            let (least, greatest) = (self.least[axis], self.greatest[axis]);
            Interval::new(least - room(least, axis), greatest + room(greatest, axis))
        }))
    }
}

#[cfg(test)]
mod tests {
    use crate::arith::Rng;
    use crate::geometry::samples::{draw, exact, holds};
    use crate::geometry::spline::Spline;
    use crate::{Context, ControlPoints, Knots};

    #[test]
    fn the_points_of_a_span_are_within_their_error_and_its_ends_within_its_box() {
        let (ctx, mut rng) = (Context::new(), Rng::new(1));
        for round in 0..40 {
            let (degree, budget) = (1 + round % 4, &ctx.budget());
            let knots: Vec<f64> = (0..2 * degree + 3).map(|k| k as f64 + draw(&mut rng)).collect();
            let mut numbers = |count: usize| {
                (0..count * (degree + 2)).map(|_| exact(draw(&mut rng)) / [1, 3][round / 20]).collect::<Vec<_>>()
            };
            let (points, weights) = (ControlPoints::new(3, numbers(3)), numbers(1));
            let points = if round % 3 == 0 { points } else { points.with_weights(weights) };
            let spline = Spline::new(Knots::new(degree, knots).unwrap(), None, &points, budget).unwrap();
            let (span, truth) = (spline.span(1), spline.exact_span(1, budget).unwrap());
            // The weights of the doubles are scaled by a power of two.
            let scale = exact((span.points[0][3] / truth.homogeneous(0)[3].to_f64()).log2().round().exp2());
            for (index, point) in span.points.iter().enumerate() {
                assert!((0..4).all(|lane| holds(
                    point[lane],
                    span.error[lane],
                    &(truth.homogeneous(index)[lane].clone() * &scale)
                )));
                assert!(
                    span.bounds().0[0].lo <= truth.value(index, 0) && truth.value(index, 0) <= span.bounds().0[0].hi
                );
            }
        }
    }
}
