//! A part of a curve or surface in doubles, with a bound on its distance from the true one.
//!
//! The doubles define a rational Bezier curve or patch exactly, and every bound elsewhere is about that one. Rounding is
//! kept in a single distance, the *deviation*.
//!
//! All weights are positive, and every operation here forms non-negative combinations of homogeneous points. If a term
//! passes through n roundings, a new weight is therefore off by `relative(n)` of itself, and the other lanes by
//! `relative(n)` of the weight times the radius. Together these move each point by twice `relative(n)` times the radius,
//! however much the weights vary.

use smallvec::SmallVec;

use super::scaled_basis::binomials;
use super::vector::{Vector, greater, lesser};
use crate::arith::Interval;
use crate::arith::rounding::{SLACK, amplified_underflow, power_of_two, relative, safe};
use crate::geometry::net::WEIGHT;
use crate::geometry::spline::{Bounds, Span};

/// The least weight and the greatest scale that a piece may have. Within these, underflows are negligible.
const LEAST_WEIGHT: f64 = power_of_two(-60);
const GREATEST_SCALE: f64 = power_of_two(800);

/// The coordinates of pieces: a point x of the model is (x - `origin`) `scale`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Viewpoint {
    pub(crate) origin: Vector,
    pub(crate) scale: f64,
}

impl Viewpoint {
    /// A box of the model that holds a box in these coordinates.
    pub(crate) fn in_model(&self, bounds: &Bounds) -> Bounds {
        let side = |axis: usize| bounds.0[axis] / Interval::point(self.scale) + Interval::point(self.origin.0[axis]);
        Bounds([0, 1, 2].map(side))
    }
}

/// A rational Bezier patch with parameters from 0 to 1. A curve has degree 0 in its second direction.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    pub(crate) degrees: [usize; 2],
    /// The points (xw, yw, zw, w) in rows.
    pub(crate) points: Vec<[f64; 4]>,
    /// No point is farther than this from the origin.
    pub(crate) radius: f64,
    /// The true object is within this distance at every parameter.
    pub(crate) deviation: f64,
}

/// A point with its derivatives in both directions, with no bound on their errors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PointWithTangents {
    pub(crate) point: Vector,
    pub(crate) tangents: [Vector; 2],
}

impl Piece {
    /// A whole span. Its deviation is not finite if the weights or the scale are too extreme.
    pub(crate) fn new(span: &Span, Viewpoint { origin, scale }: Viewpoint) -> Self {
        let moved = |&[x, y, z, w]: &[f64; 4]| {
            let [x, y, z] = ((Vector([x, y, z]) - origin * w) * scale).0;
            [x, y, z, w]
        };
        let points: Vec<[f64; 4]> = span.points.iter().map(moved).collect();
        let radius = Vector::longest(points.iter().map(|&point| Vector::from_homogeneous(point)));
        let is_tame = scale <= GREATEST_SCALE && points.iter().all(|point| point[WEIGHT] >= LEAST_WEIGHT);
        let origin_error = relative(1) * Vector::longest([origin * scale]);
        let deviation = span.deviation * scale + origin_error + relative(2) * radius + amplified_underflow(860);
        Self { degrees: span.degrees, points, radius, deviation: if is_tame { safe(deviation) } else { f64::INFINITY } }
    }

    /// How far so many roundings in non-negative combinations of the points can move them.
    #[inline]
    pub(crate) fn drift(&self, roundings: usize) -> f64 {
        2.0 * relative(roundings) * SLACK * self.radius + amplified_underflow(860)
    }

    fn derived(&self, degrees: [usize; 2], points: Vec<[f64; 4]>, moved: f64) -> Self {
        Self { degrees, points, radius: safe(self.radius + moved), deviation: safe(self.deviation + moved) }
    }

    /// The control points. With the weights, they define a patch within [`blur`](Self::blur) of the true one.
    #[inline]
    pub(crate) fn positions(&self) -> impl ExactSizeIterator<Item = Vector> + Clone {
        self.points.iter().map(|&point| Vector::from_homogeneous(point))
    }

    #[inline]
    pub(crate) fn blur(&self) -> f64 {
        safe(self.deviation + relative(1) * self.radius)
    }

    /// A box around the true piece.
    pub(crate) fn bounds(&self) -> Bounds {
        let (mut least, mut most) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3]);
        for Vector(position) in self.positions() {
            least = [0, 1, 2].map(|axis| lesser(least[axis], position[axis]));
            most = [0, 1, 2].map(|axis| greater(most[axis], position[axis]));
        }
        Bounds([0, 1, 2].map(|axis| Interval::new(least[axis], most[axis]))).widened(self.blur())
    }

    /// An upper bound on the inner product of a point of the true piece with a direction of at most about unit length.
    pub(crate) fn support(&self, direction: Vector) -> f64 {
        let most = self.positions().map(|position| position.dot(direction)).fold(f64::NEG_INFINITY, greater);
        most + safe(self.blur() + relative(4) * self.radius)
    }

    /// The indices of each line of control points that runs in a direction: where it starts, and its step.
    #[inline]
    pub(crate) fn lines(&self, direction: usize) -> impl Iterator<Item = (usize, usize)> + Clone + use<> {
        let steps = [self.degrees[1] + 1, 1];
        (0..=self.degrees[1 - direction]).map(move |line| (line * steps[1 - direction], steps[direction]))
    }

    /// The part of a curve between two parameters. Each new point is a value of the blossom, so the ends are exact.
    pub(crate) fn part(&self, [start, end]: [f64; 2]) -> Self {
        if [start, end] == [0.0, 1.0] {
            return self.clone();
        }
        let mut toward_end = Row::from_slice(&self.points);
        let mut points = Vec::with_capacity(self.points.len());
        loop {
            points.push(casteljau(&mut Row::from_slice(&toward_end), start));
            if toward_end.len() == 1 {
                return self.derived(self.degrees, points, self.drift(3 * self.degrees[0]));
            }
            casteljau_step(&mut toward_end, end);
            toward_end.pop();
        }
    }

    /// The parts below and above the middle of a direction.
    pub(crate) fn halves(&self, direction: usize) -> [Self; 2] {
        let (mut lower, mut upper, degree) = (self.points.clone(), self.points.clone(), self.degrees[direction]);
        for (first, step) in self.lines(direction) {
            for level in 1..=degree {
                for place in (0..=degree - level).map(|i| first + i * step) {
                    upper[place] = [0, 1, 2, 3].map(|lane| 0.5 * (upper[place][lane] + upper[place + step][lane]));
                }
                lower[first + level * step] = upper[first];
            }
        }
        [lower, upper].map(|points| self.derived(self.degrees, points, self.drift(degree)))
    }

    /// The first side across a direction, as a patch of degree 0 there, if that moves no point by more than `tolerance`.
    pub(crate) fn flattened(&self, direction: usize, tolerance: f64) -> Option<Self> {
        let (mut moved, mut degrees) = (0.0, self.degrees);
        for (first, step) in self.lines(direction) {
            let [x0, y0, z0, w0] = self.points[first];
            for [x, y, z, w] in (1..=degrees[direction]).map(|i| self.points[first + i * step]) {
                let change = Vector::longest([Vector([x - x0, y - y0, z - z0])]) + self.radius * (w - w0).abs();
                moved = greater(moved, change / w);
                if moved > tolerance {
                    return None;
                }
            }
        }
        degrees[direction] = 0;
        let points = self.lines(direction).map(|(first, _)| self.points[first]).collect();
        Some(self.derived(degrees, points, safe(moved)))
    }

    /// The point at parameters between 0 and 1, and a bound on its distance from the true one.
    pub(crate) fn point_at(&self, [u, v]: [f64; 2]) -> (Vector, f64) {
        let rows = self.points.chunks_exact(self.degrees[1] + 1);
        let mut column: Row = rows.map(|row| casteljau(&mut Row::from_slice(row), v)).collect();
        let error = self.blur() + self.drift(3 * (self.degrees[0] + self.degrees[1]));
        (Vector::from_homogeneous(casteljau(&mut column, u)), safe(error))
    }

    /// A point with its derivatives, in time linear in the number of control points.
    pub(crate) fn evaluate(&self, [u, v]: [f64; 2]) -> PointWithTangents {
        let [m, n] = self.degrees;
        let [value, along_u, along_v] = if n == 0 {
            let [value, along_u] = horner(m, u, |i| self.points[i]);
            [value, along_u, [0.0; 4]]
        } else {
            let row = |i: usize| {
                let row = &self.points[i * (n + 1)..][..=n];
                let [[a, b, c, d], [e, f, g, h]] = horner(n, v, |j| row[j]);
                [a, b, c, d, e, f, g, h]
            };
            let [[a, b, c, d, e, f, g, h], [i, j, k, l, ..]] = horner(m, u, row);
            [[a, b, c, d], [i, j, k, l], [e, f, g, h]]
        };
        let reciprocal = 1.0 / value[WEIGHT];
        let point = Vector([value[0], value[1], value[2]]) * reciprocal;
        let tangent = |[x, y, z, w]: [f64; 4]| (Vector([x, y, z]) - point * w) * reciprocal;
        PointWithTangents { point, tangents: [tangent(along_u), tangent(along_v)] }
    }
}

type Row = SmallVec<[[f64; 4]; 8]>;

/// One level of de Casteljau's algorithm, after which the last point is left over.
#[inline]
fn casteljau_step(points: &mut [[f64; 4]], t: f64) {
    for i in 1..points.len() {
        points[i - 1] = [0, 1, 2, 3].map(|lane| (1.0 - t) * points[i - 1][lane] + t * points[i][lane]);
    }
}

#[inline]
fn casteljau(points: &mut [[f64; 4]], t: f64) -> [f64; 4] {
    (2..=points.len()).rev().for_each(|count| casteljau_step(&mut points[..count], t));
    points[0]
}

/// The value and the derivative of a Bernstein form, from the two points of de Casteljau's last level but one.
#[inline(always)]
fn horner<const N: usize>(degree: usize, t: f64, point: impl Fn(usize) -> [f64; N]) -> [[f64; N]; 2] {
    let mut previous = point(0);
    if degree == 0 {
        return [previous, [0.0; N]];
    }
    let (mut left, mut right, mut power) = ([0.0; N], [0.0; N], 1.0);
    for (i, binomial) in binomials(degree - 1).iter().enumerate() {
        let (next, factor) = (point(i + 1), binomial * power);
        for lane in 0..N {
            left[lane] = left[lane] * (1.0 - t) + factor * previous[lane];
            right[lane] = right[lane] * (1.0 - t) + factor * next[lane];
        }
        (previous, power) = (next, power * t);
    }
    let value = std::array::from_fn(|lane| (1.0 - t) * left[lane] + t * right[lane]);
    [value, std::array::from_fn(|lane| degree as f64 * (right[lane] - left[lane]))]
}
