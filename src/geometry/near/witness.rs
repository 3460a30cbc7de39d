//! Witness maps: polynomials from a curve's parameter to those of another piece.
//!
//! For any map p into the other piece's parameters, C(t) - S(p(t)) is a rational curve whose control points enclose it.
//! Its length bounds the distance from above, whether p is good or not. If p interpolates the feet of the curve's points
//! at degree k, that bound is too large by a term of order k + 1, so that a long edge on its face takes only a few maps.

use smallvec::{SmallVec, smallvec};

use super::piece::Piece;
use super::projection::project;
use super::scaled_basis::{Coefficients, binomial_roundings, binomials, convolution, scaled};
use super::vector::Vector;
use crate::arith::rounding::safe;
use crate::geometry::net::WEIGHT;

/// The highest degree of a map. The degrees that are tried are the powers of two up to it.
const GREATEST_DEGREE: usize = 8;

/// The highest degree of an offset curve. Its binomials are far from overflow, and it costs about a millisecond.
pub(crate) const GREATEST_OFFSET_DEGREE: usize = 520;

/// The extremes of the Chebyshev polynomial of that degree. Those of half the degree are every second one.
const NODES: [f64; GREATEST_DEGREE + 1] = [0.0, 0.038, 0.1464, 0.3087, 0.5, 0.6913, 0.8536, 0.962, 1.0];

/// Where a map is tried before it is composed: between the nodes of every degree.
const PROBE: f64 = 0.4;

/// The Bernstein coefficients of both parameters. They lie between 0 and 1, and so do the map's values.
#[derive(Clone, Debug)]
pub(crate) struct WitnessMap([Coefficients; 2]);

/// At every parameter, the vector from some point of the other piece to the curve is within `error` of the convex hull
/// of `vectors`.
pub(crate) struct Offsets {
    pub(crate) vectors: SmallVec<[Vector; 12]>,
    pub(crate) error: f64,
}

impl Offsets {
    /// From one point of the other piece.
    pub(crate) fn from_foot(curve: &Piece, other: &Piece, foot: [f64; 2]) -> Self {
        let (point, error) = other.point_at(foot);
        let rounding = curve.drift(1) + other.drift(1);
        let vectors = curve.positions().map(|position| position - point).collect();
        Self { vectors, error: safe(curve.blur() + error + rounding) }
    }

    /// An upper bound on the distance from every point of the curve to the other piece.
    pub(crate) fn longest(&self) -> f64 {
        safe(Vector::longest(self.vectors.iter().copied()) + self.error)
    }
}

/// What a caller wants of the offsets, which steers the fit.
pub(crate) trait Goal {
    /// Whether the fit is still worth making, given the offset from a foot to the curve's point at `t`.
    fn allows(&mut self, t: f64, foot: [f64; 2], offset: Vector) -> bool;
    /// Whether a map that gives this offset at some parameter could pass.
    fn could_pass(&self, map: &WitnessMap, offset: Vector) -> bool;
    fn passes(&self, map: &WitnessMap, offsets: &Offsets) -> bool;
}

/// Tries maps of rising degree between the feet of the curve's ends, and says whether one passed.
pub(crate) fn fit(curve: &Piece, other: &Piece, ends: [[f64; 2]; 2], accuracy: f64, goal: &mut impl Goal) -> bool {
    let mut feet = [ends[0]; GREATEST_DEGREE + 1];
    feet[GREATEST_DEGREE] = ends[1];
    let (probe, mut stride) = (curve.evaluate([PROBE, 0.0]).point, GREATEST_DEGREE);
    loop {
        let map = WitnessMap::through(&feet, stride);
        let is_promising = goal.could_pass(&map, probe - other.evaluate(map.at(PROBE)).point);
        if is_promising && goal.passes(&map, &map.offsets(curve, other)) {
            return true;
        }
        let next_degree = 2 * GREATEST_DEGREE / stride * (other.degrees[0] + other.degrees[1]) + curve.degrees[0];
        if stride == 1 || next_degree > GREATEST_OFFSET_DEGREE {
            return false;
        }
        for node in (stride / 2..GREATEST_DEGREE).step_by(stride) {
            let t = NODES[node];
            let found = project(other, curve.evaluate([t, 0.0]).point, map.at(t), accuracy);
            if !goal.allows(t, found.parameters, found.offset) {
                return false;
            }
            feet[node] = found.parameters;
        }
        stride /= 2;
    }
}

impl WitnessMap {
    /// Interpolates the feet at every `stride`th node, and then moves the coefficients into the unit interval.
    fn through(feet: &[[f64; 2]], stride: usize) -> Self {
        let nodes: Coefficients = NODES.iter().copied().step_by(stride).collect();
        Self([0, 1].map(|direction| {
            let values: Coefficients = feet.iter().step_by(stride).map(|foot| foot[direction]).collect();
            if values.iter().all(|&value| value == values[0]) {
                return smallvec![values[0]];
            }
            interpolate(&nodes, values).iter().map(|&c| if c > 0.0 { c.min(1.0) } else { 0.0 }).collect()
        }))
    }

    /// Each parameter that is constant.
    pub(crate) fn constants(&self) -> [Option<f64>; 2] {
        self.0.each_ref().map(|values| (values.len() == 1).then(|| values[0]))
    }

    fn at(&self, t: f64) -> [f64; 2] {
        self.0.each_ref().map(|values| {
            let mut values = values.clone();
            for count in (1..values.len()).rev() {
                (0..count).for_each(|i| values[i] += t * (values[i + 1] - values[i]));
            }
            values[0].clamp(0.0, 1.0)
        })
    }

    /// The control points of C(t) - S(p(t)).
    ///
    /// The Bernstein polynomials of p have non-negative coefficients, so S(p(t)) is a non-negative combination of the
    /// other piece's points, and the two products over the common denominator are such combinations too.
    pub(crate) fn offsets(&self, curve: &Piece, other: &Piece) -> Offsets {
        let [(outer, outer_roundings), (inner, inner_roundings)] =
            [0, 1].map(|direction| composed_basis(&self.0[direction], other.degrees[direction]));
        let (outer_length, inner_length) = (outer[0].len(), inner[0].len());
        let mut image: Lanes = smallvec![[0.0; 4]; outer_length + inner_length - 1];
        for (row, factor) in other.points.chunks_exact(inner.len()).zip(&outer) {
            let mut sum: Lanes = smallvec![[0.0; 4]; inner_length];
            row.iter().zip(&inner).for_each(|(point, factor)| add_product(&mut sum, factor, &[*point]));
            add_product(&mut image, factor, &sum);
        }
        let image_roundings =
            outer_roundings + inner_roundings + inner.len() + outer_length.min(inner_length) + outer.len();

        let degree = curve.degrees[0];
        let mut difference: Lanes = smallvec![[0.0; 4]; image.len() + degree];
        for (i, (point, binomial)) in curve.points.iter().zip(binomials(degree).iter()).enumerate() {
            let [x, y, z, w] = point.map(|lane| lane * binomial);
            for (sum, [a, b, c, d]) in difference[i..].iter_mut().zip(&image) {
                *sum =
                    [sum[0] + (x * d - a * w), sum[1] + (y * d - b * w), sum[2] + (z * d - c * w), sum[WEIGHT] + w * d];
            }
        }
        let roundings = binomial_roundings(degree) + degree + 4;
        let rounding = curve.drift(roundings) + other.drift(image_roundings + roundings);
        let vectors = difference.into_iter().map(Vector::from_homogeneous).collect();
        Offsets { vectors, error: safe(curve.deviation + other.deviation + rounding) }
    }
}

type Lanes = SmallVec<[[f64; 4]; 12]>;

/// Adds the convolution to `sum`. Each term has a rounding for each term of its coefficient, and the sum has one more.
#[inline]
fn add_product(sum: &mut [[f64; 4]], factor: &[f64], points: &[[f64; 4]]) {
    for (k, total) in sum.iter_mut().enumerate() {
        let first = (k + 1).saturating_sub(points.len());
        let mut terms = [0.0; 4];
        for (c, point) in factor[first..].iter().zip(points[..=k - first].iter().rev()) {
            terms = [0, 1, 2, 3].map(|lane| terms[lane] + c * point[lane]);
        }
        *total = [0, 1, 2, 3].map(|lane| total[lane] + terms[lane]);
    }
}

/// The Bernstein polynomials of a degree at p(t), in the scaled basis, with the roundings of each coefficient.
fn composed_basis(map: &[f64], degree: usize) -> (Vec<Coefficients>, usize) {
    let (rising, falling) = (scaled(map.iter().copied()), scaled(map.iter().map(|value| 1.0 - value)));
    let mut basis: Vec<Coefficients> = Vec::with_capacity(degree + 1);
    basis.push(smallvec![1.0]);
    for level in 1..=degree {
        basis.push(convolution(&rising, &basis[level - 1]));
        for i in (0..level).rev() {
            basis[i] = convolution(&falling, &basis[i]);
            if i > 0 {
                let carried = convolution(&rising, &basis[i - 1]);
                basis[i].iter_mut().zip(&carried).for_each(|(sum, term)| *sum += term);
            }
        }
    }
    // Each level has two roundings in its factor, those of the convolution, and one in the sum.
    (basis, degree * (map.len() + 3))
}

/// The Bernstein coefficients of the polynomial with these values, by way of Newton's form.
fn interpolate(nodes: &[f64], mut values: Coefficients) -> Coefficients {
    let degree = nodes.len() - 1;
    for order in 1..=degree {
        (order..=degree).rev().for_each(|i| values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]));
    }
    let mut sum: Coefficients = smallvec![values[degree]];
    for i in (0..degree).rev() {
        sum = convolution(&[-nodes[i], 1.0 - nodes[i]], &sum);
        sum.iter_mut().zip(binomials(degree - i).iter()).for_each(|(c, binomial)| *c += values[i] * binomial);
    }
    sum.iter().zip(binomials(degree).iter()).map(|(c, binomial)| c / binomial).collect()
}
