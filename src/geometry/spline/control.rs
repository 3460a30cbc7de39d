//! Control points and weights: the layouts in which hosts hold them, and the grid that a spline keeps.

use rug::Rational;

use super::knots::{Knots, MAX_POINTS};
use super::numbers::{Given, LARGEST, Numbers, exactly, is_double, nearest, precise};
use crate::arith::DoubleDouble;
use crate::arith::float::bits;
use crate::context::Budget;
use crate::geometry::net::WEIGHT;
use crate::{Error, Result};

/// Describes an array of control points, and their weights if they have any.
///
/// For a surface the points come in rows, and the row index goes with u. Weights may have either sign or be zero, as
/// long as the denominator that they make does not vanish in the range.
///
/// ```
/// use zeroset::ControlPoints;
///
/// let apart = ControlPoints::new(2, &[1.0, 0.0, 1.0, 1.0, 0.0, 1.0]).with_weights(&[1.0, 1.0, 2.0]);
/// let the_same = ControlPoints::new(2, &[1.0, 0.0, 1.0, 1.0, 1.0, 1.0, 0.0, 2.0, 2.0]).premultiplied();
/// ```
#[derive(Clone, Debug)]
pub struct ControlPoints<'a> {
    dimension: usize,
    coordinates: Numbers<'a>,
    stride: Option<usize>,
    weights: Weights<'a>,
    by_columns: bool,
}

#[derive(Clone, Debug)]
enum Weights<'a> {
    Absent,
    Apart(Numbers<'a>),
    Interleaved,
    Premultiplied,
}

impl<'a> ControlPoints<'a> {
    /// Points of 2 or 3 coordinates, one after another.
    pub fn new(dimension: usize, coordinates: impl Into<Numbers<'a>>) -> Self {
        Self { dimension, coordinates: coordinates.into(), stride: None, weights: Weights::Absent, by_columns: false }
    }

    /// Each point starts so many numbers after the one before. What lies between them is not read.
    #[must_use]
    pub fn with_stride(self, stride: usize) -> Self {
        Self { stride: Some(stride), ..self }
    }

    /// The weights are in an array of their own, in the order of the points.
    #[must_use]
    pub fn with_weights(self, weights: impl Into<Numbers<'a>>) -> Self {
        Self { weights: Weights::Apart(weights.into()), ..self }
    }

    /// Each point's weight follows its coordinates: x, y, z, w.
    #[must_use]
    pub fn interleaved(self) -> Self {
        Self { weights: Weights::Interleaved, ..self }
    }

    /// Each point's weight follows its coordinates, which are already multiplied by it: xw, yw, zw, w.
    #[must_use]
    pub fn premultiplied(self) -> Self {
        Self { weights: Weights::Premultiplied, ..self }
    }

    /// The points of a surface come in columns: the index that goes with u changes fastest.
    #[must_use]
    pub fn by_columns(self) -> Self {
        Self { by_columns: true, ..self }
    }

    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    /// The stride, once the arrays are known to hold `wanted` points.
    fn checked_stride(&self, wanted: usize) -> Result<usize> {
        if !(2..=3).contains(&self.dimension) {
            return Err(Error::invalid(format_args!(
                "a control point needs 2 or 3 coordinates, not {}",
                self.dimension
            )));
        }
        let width = self.dimension + usize::from(matches!(self.weights, Weights::Interleaved | Weights::Premultiplied));
        let (stride, length) = (self.stride.unwrap_or(width), self.coordinates.len());
        if stride < width {
            return Err(Error::invalid(format_args!("the stride is {stride}, but a point has {width} numbers")));
        }
        if (1..width).contains(&(length % stride)) {
            return Err(Error::invalid("the array of control points ends within a point"));
        }
        let count = length.div_ceil(stride);
        if count != wanted {
            return Err(Error::invalid(format_args!(
                "the degree and the knots call for {wanted} control points, but there are {count}"
            )));
        }
        match &self.weights {
            Weights::Apart(weights) if weights.len() != count => {
                Err(Error::invalid(format_args!("there are {} weights for {count} control points", weights.len())))
            }
            _ => Ok(stride),
        }
    }

    /// Where a lane of a point is to be read, unless it has its default value.
    #[inline]
    fn source(&self, index: usize, lane: usize, stride: usize) -> Option<(&Numbers<'a>, usize)> {
        match (&self.weights, lane) {
            (Weights::Absent, WEIGHT) => None,
            (Weights::Apart(weights), WEIGHT) => Some((weights, index)),
            (_, WEIGHT) => Some((&self.coordinates, index * stride + self.dimension)),
            _ => (lane < self.dimension).then_some((&self.coordinates, index * stride + lane)),
        }
    }

    #[inline]
    fn doubles(&self, index: usize, stride: usize) -> Result<[f64; 4]> {
        let mut point = [0.0, 0.0, 0.0, 1.0];
        for (lane, name) in ["the x", "the y", "the z", "the weight"].into_iter().enumerate() {
            if let Some((numbers, place)) = self.source(index, lane, stride) {
                point[lane] = numbers.double(place, format_args!("{name} of control point {index}"))?;
            }
        }
        Ok(point)
    }

    /// Reads the points that go with these knots, in rows, and repeats those of a periodic spline.
    pub(super) fn read(&self, knots: &[Knots; 2], budget: &Budget) -> Result<Grid> {
        let ([rows, columns], [all_rows, all_columns]) =
            (knots.each_ref().map(Knots::given_points), knots.each_ref().map(Knots::point_count));
        let (stride, count) = (self.checked_stride(rows * columns)?, all_rows * all_columns);
        if count > MAX_POINTS {
            return Err(Error::too_large(format_args!("there are {count} control points; the limit is {MAX_POINTS}")));
        }
        let is_exact = |numbers: &Numbers| matches!(numbers.0, Given::Exact(_));
        let any_exact = is_exact(&self.coordinates) || matches!(&self.weights, Weights::Apart(list) if is_exact(list));
        budget.reserve((count * if any_exact { EXACT_POINT_BYTES } else { 64 }) as f64, "the control net")?;
        let [row_step, column_step] = if self.by_columns { [1, rows] } else { [columns, 1] };
        let wrapped = |i: usize, count: usize| if i < count { i } else { i % count };
        let (mut doubles, mut exact) = (Vec::with_capacity(count), Vec::new());
        for i in 0..all_rows {
            for j in 0..all_columns {
                budget.check_every(1024, doubles.len())?;
                let index = wrapped(i, rows) * row_step + wrapped(j, columns) * column_step;
                let point = self.doubles(index, stride)?;
                doubles.push(point);
                if any_exact {
                    let value = |lane| self.source(index, lane, stride).map(|(numbers, place)| numbers.value(place));
                    exact.push(std::array::from_fn(|lane| value(lane).unwrap_or_else(|| exactly(point[lane]))));
                }
            }
        }
        Ok(Grid::new(doubles, exact, matches!(self.weights, Weights::Premultiplied)))
    }
}

/// About what four small rationals take.
pub(super) const EXACT_POINT_BYTES: usize = 400;

/// The control points of a spline in rows, each with its weight in the last lane.
#[derive(Debug)]
pub(super) struct Grid {
    /// The numbers as given, or the nearest doubles.
    doubles: Vec<[f64; 4]>,
    /// The numbers as given, unless the doubles are those.
    exact: Vec<[Rational; 4]>,
    premultiplied: bool,
}

impl Grid {
    fn new(doubles: Vec<[f64; 4]>, mut exact: Vec<[Rational; 4]>, premultiplied: bool) -> Self {
        if exact.iter().flatten().zip(doubles.iter().flatten()).all(|(q, &x)| is_double(q, x)) {
            exact = Vec::new();
        }
        Self { doubles, exact, premultiplied }
    }

    /// From exact points (xw, yw, zw, w). They are all scaled by a power of two if the weights are far from 1.
    pub(super) fn from_homogeneous(mut points: Vec<[Rational; 4]>) -> Self {
        const FAR: i64 = 64;
        let sizes = points.iter().map(|point| &point[WEIGHT]).filter(|w| !w.is_zero());
        let size = sizes.map(|w| bits(w.numer()) - bits(w.denom())).max().unwrap_or(0);
        if size.abs() > FAR {
            points.iter_mut().flatten().for_each(|x| *x >>= size as isize);
        }
        let premultiplied = points.iter().any(|point| point[WEIGHT].is_zero());
        if !premultiplied {
            for [coordinates @ .., weight] in &mut points {
                coordinates.iter_mut().for_each(|x| *x /= &*weight);
            }
        }
        Self::new(points.iter().map(|point| point.each_ref().map(nearest)).collect(), points, premultiplied)
    }

    pub(super) fn len(&self) -> usize {
        self.doubles.len()
    }

    fn value(&self, index: usize, lane: usize) -> Rational {
        self.exact.get(index).map_or_else(|| exactly(self.doubles[index][lane]), |point| point[lane].clone())
    }

    /// The exact (xw, yw, zw, w) of a point.
    pub(super) fn homogeneous(&self, index: usize) -> [Rational; 4] {
        let [x, y, z, weight] = std::array::from_fn(|lane| self.value(index, lane));
        if self.premultiplied || weight == 1 {
            return [x, y, z, weight];
        }
        [x * &weight, y * &weight, z * &weight, weight]
    }

    /// The (xw, yw, zw, w) of a point, to about 100 bits.
    pub(super) fn precise(&self, index: usize) -> [DoubleDouble; 4] {
        let (doubles, exact) = (self.doubles[index], self.exact.get(index));
        let lane = |lane: usize| exact.map_or(doubles[lane].into(), |point| precise(&point[lane], doubles[lane]));
        let [x, y, z, weight] = std::array::from_fn(lane);
        if self.premultiplied { [x, y, z, weight] } else { [x * weight, y * weight, z * weight, weight] }
    }

    /// The (x, y, z, w) of a point whose weight is not zero, each after at most [`roundings`](Self::roundings).
    #[inline]
    pub(super) fn point(&self, index: usize) -> [f64; 4] {
        let [x, y, z, weight] = self.doubles[index];
        if self.premultiplied { [x / weight, y / weight, z / weight, weight] } else { [x, y, z, weight] }
    }

    #[inline]
    pub(super) fn roundings(&self) -> usize {
        match (self.exact.is_empty(), self.premultiplied) {
            (true, false) => 0,
            (false, true) => 3,
            _ => 1,
        }
    }

    /// Whether two points were given by the same numbers.
    pub(super) fn are_identical(&self, i: usize, j: usize) -> bool {
        self.doubles[i] == self.doubles[j] && self.exact.get(i) == self.exact.get(j)
    }

    /// The value of a coordinate, if it is plainly one double at every point.
    pub(super) fn constant(&self, axis: usize) -> Option<f64> {
        let value = self.doubles[0][axis];
        let is_constant = (!self.premultiplied || value == 0.0)
            && self.doubles.iter().all(|point| point[axis] == value)
            && self.exact.iter().all(|point| is_double(&point[axis], value));
        is_constant.then_some(value)
    }

    pub(super) fn has_equal_weights(&self) -> bool {
        self.doubles.iter().all(|point| point[WEIGHT] == self.doubles[0][WEIGHT])
            && self.exact.iter().all(|point| point[WEIGHT] == self.exact[0][WEIGHT])
    }

    /// Whether the weights are all positive or all negative.
    pub(super) fn has_one_sign(&self) -> bool {
        let all = |sign| match self.exact.is_empty() {
            true => self.doubles.iter().all(|point| point[WEIGHT].partial_cmp(&0.0) == Some(sign)),
            false => self.exact.iter().all(|point| point[WEIGHT].cmp0() == sign),
        };
        all(std::cmp::Ordering::Greater) || all(std::cmp::Ordering::Less)
    }

    /// The weight of the largest size, once all the numbers are known to be within the limits.
    pub(super) fn checked_heaviest(&self) -> Result<f64> {
        const WIDEST_RATIO: f64 = 1e100;
        let weights = self.doubles.iter().map(|point| point[WEIGHT]);
        let heaviest = weights.fold(0.0f64, |heaviest, w| if w.abs() > heaviest.abs() { w } else { heaviest });
        for index in 0..self.len() {
            let [x, y, z, weight] = self.point(index);
            if weight.abs() * WIDEST_RATIO < heaviest.abs() || weight.abs() * LARGEST < 1.0 {
                return Err(Error::too_large(format_args!(
                    "the weight of control point {index} is too small: below 1e-100 of the largest, or below 1e-150"
                )));
            }
            if !(x.abs() <= LARGEST && y.abs() <= LARGEST && z.abs() <= LARGEST) {
                return Err(Error::too_large(format_args!("control point {index} lies beyond {LARGEST:e}")));
            }
        }
        Ok(heaviest)
    }
}
