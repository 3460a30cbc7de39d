//! B-splines with knots and weights, as Bezier spans in a tree of boxes.
//!
//! One type serves curves and surfaces: a curve has a second direction of degree 0, with one span.

mod control;
mod evaluate;
mod knots;
pub(crate) mod numbers;
mod positive;
mod span;
mod tree;

use std::sync::OnceLock;

use rug::Rational;

pub use self::control::ControlPoints;
use self::control::Grid;
pub(in crate::geometry) use self::evaluate::{Quantity, check_axes, substituted, without_factor};
pub use self::knots::Knots;
pub use self::numbers::Numbers;
use self::numbers::exactly;
pub(in crate::geometry) use self::span::Span;
use self::span::{Accuracy, Definition};
pub(in crate::geometry) use self::tree::{Bounds, BoxTree};
use crate::arith::float::{exponent, scale};
use crate::context::Budget;
use crate::geometry::net::{Basis, Net, WEIGHT};
use crate::{Error, Result};

/// A continuous spline curve or surface whose weights have one sign.
#[derive(Debug)]
pub(crate) struct Spline {
    definition: Definition,
    basis: Basis,
    dimension: usize,
    /// The power of two, with a sign, that brings the weights between 0 and 1; `None` if they are all equal.
    weight_scale: Option<f64>,
    /// The value of each coordinate that is plainly constant.
    constants: [Option<f64>; 3],
    spans: Spans,
    tree: BoxTree,
}

/// The spans in doubles.
#[derive(Debug)]
enum Spans {
    /// A curve's are cheap, and their boxes are much tighter than those of the control points.
    Ready { points: Vec<[f64; 4]>, accuracy: Vec<Accuracy> },
    /// A surface's can take hundreds of times the room of its control points, and a question needs few of them.
    OnDemand(Vec<OnceLock<Box<ExtractedSpan>>>),
}

#[derive(Debug)]
struct ExtractedSpan {
    points: Vec<[f64; 4]>,
    accuracy: Accuracy,
}

impl Spline {
    /// A curve, or with knots for a second direction a surface.
    pub(crate) fn new(first: Knots, second: Option<Knots>, points: &ControlPoints, budget: &Budget) -> Result<Self> {
        let (basis, knots) = directions(first, second)?;
        let grid = points.read(&knots, budget)?;
        Self::build(Definition { knots: knots.map(Knots::written_out), grid }, basis, points.dimension(), budget)
    }

    /// From the right number of exact points (xw, yw, zw, w), in rows.
    pub(crate) fn from_homogeneous(
        (first, second): (Knots, Option<Knots>),
        dimension: usize,
        points: Vec<[Rational; 4]>,
        budget: &Budget,
    ) -> Result<Self> {
        let (basis, knots) = directions(first, second)?;
        Self::build(Definition { knots, grid: Grid::from_homogeneous(points) }, basis, dimension, budget)
    }

    /// The spline of one span that is a Bezier curve or a tensor patch.
    pub(crate) fn from_net(net: &Net, budget: &Budget) -> Result<Self> {
        let [p, q] = net.basis.degrees();
        let (first, second) = (Knots::bezier(p)?, (net.basis.parameters() == 2).then(|| Knots::bezier(q)).transpose()?);
        if !net.is_exact() {
            let points = (0..net.points.len()).map(|index| net.homogeneous(index)).collect();
            return Self::from_homogeneous((first, second), net.dimension, points, budget);
        }
        let weights: Vec<f64> = net.points.iter().map(|point| point[WEIGHT]).collect();
        let points = ControlPoints::new(net.dimension, net.points.as_flattened()).with_stride(4).with_weights(weights);
        Self::new(first, second, &points, budget)
    }

    fn build(mut definition: Definition, basis: Basis, dimension: usize, budget: &Budget) -> Result<Self> {
        if !definition.grid.has_one_sign() {
            definition = positive::with_positive_weights(&definition, basis, budget)?;
        }
        let heaviest = definition.grid.checked_heaviest()?;
        check_continuity(&definition, budget)?;
        let weight_scale =
            (!definition.grid.has_equal_weights()).then(|| scale(heaviest.signum(), -exponent(heaviest)));
        let [rows, columns] = definition.knots.each_ref().map(Knots::span_count);
        let own_points = if let Basis::Curve(degree) = basis { degree + 1 } else { 0 };
        let bytes = own_points * size_of::<[f64; 4]>() + size_of::<Accuracy>() + 2 * size_of::<Bounds>();
        budget.reserve((rows * columns) as f64 * bytes as f64, "the tree of spans")?;

        let mut boxes = Vec::with_capacity(2 * rows * columns);
        let spans = if basis.parameters() == 1 {
            let (mut points, mut accuracy) = (Vec::with_capacity(rows * own_points), Vec::with_capacity(rows));
            for span in 0..rows {
                budget.check_every(16, span)?;
                accuracy.push(definition.extract([span, 0], weight_scale, &mut points));
            }
            boxes.extend(accuracy.iter().map(|span| span.bounds));
            Spans::Ready { points, accuracy }
        } else {
            for span in 0..rows * columns {
                budget.check_every(256, span)?;
                boxes.push(definition.window_bounds([span / columns, span % columns]));
            }
            Spans::OnDemand(std::iter::repeat_with(OnceLock::new).take(rows * columns).collect())
        };
        let constants = [0, 1, 2].map(|axis| if axis < dimension { definition.grid.constant(axis) } else { Some(0.0) });
        Ok(Self { definition, basis, dimension, weight_scale, constants, spans, tree: BoxTree::new(boxes, columns) })
    }

    /// The number of coordinates: 2 or 3.
    #[inline]
    pub(crate) fn dimension(&self) -> usize {
        self.dimension
    }

    /// 1 for a curve and 2 for a surface.
    #[inline]
    pub(crate) fn parameters(&self) -> usize {
        self.basis.parameters()
    }

    #[inline]
    pub(crate) fn degrees(&self) -> [usize; 2] {
        self.definition.degrees()
    }

    /// Whether the weights differ.
    #[inline]
    pub(crate) fn is_rational(&self) -> bool {
        self.weight_scale.is_some()
    }

    #[inline]
    pub(crate) fn knots(&self, direction: usize) -> &Knots {
        &self.definition.knots[direction]
    }

    /// The value of a coordinate, if it is plainly one double all over.
    #[inline]
    pub(crate) fn constant(&self, axis: usize) -> Option<f64> {
        self.constants[axis]
    }

    /// The control points in rows, rounded: each is x, y, z and a positive weight.
    pub(crate) fn weighted_points(&self) -> impl ExactSizeIterator<Item = [f64; 4]> {
        let grid = &self.definition.grid;
        (0..grid.len()).map(|index| grid.point(index)).map(|[x, y, z, weight]| [x, y, z, weight.abs()])
    }

    pub(crate) fn control_points(&self) -> Vec<[f64; 3]> {
        self.weighted_points().map(|[x, y, z, _]| [x, y, z]).collect()
    }

    pub(crate) fn weights(&self) -> Vec<f64> {
        self.weighted_points().map(|point| point[WEIGHT]).collect()
    }

    #[inline]
    pub(crate) fn tree(&self) -> &BoxTree {
        &self.tree
    }

    #[inline]
    pub(crate) fn bounds(&self) -> Bounds {
        self.tree.bounds()
    }

    #[inline]
    pub(crate) fn span_count(&self) -> usize {
        self.knots(0).span_count() * self.knots(1).span_count()
    }

    /// The index of the span that is the ith in the first direction and the jth in the second.
    #[inline]
    pub(crate) fn span_index(&self, [i, j]: [usize; 2]) -> usize {
        i * self.knots(1).span_count() + j
    }

    #[inline]
    pub(crate) fn span_position(&self, index: usize) -> [usize; 2] {
        match self.knots(1).span_count() {
            1 => [index, 0],
            columns => [index / columns, index % columns],
        }
    }

    /// A span in doubles.
    #[inline]
    pub(crate) fn span(&self, index: usize) -> Span<'_> {
        let degrees = self.degrees();
        let size = (degrees[0] + 1) * (degrees[1] + 1);
        match &self.spans {
            Spans::Ready { points, accuracy } => accuracy[index].with_points(degrees, &points[index * size..][..size]),
            Spans::OnDemand(spans) => {
                let span = spans[index].get_or_init(|| {
                    let mut points = Vec::with_capacity(size);
                    let accuracy = self.definition.extract(self.span_position(index), self.weight_scale, &mut points);
                    Box::new(ExtractedSpan { points, accuracy })
                });
                span.accuracy.with_points(degrees, &span.points)
            }
        }
    }

    /// A span exactly, with parameters from 0 to 1. Its weights are those that [`span`](Self::span) approximates.
    pub(crate) fn exact_span(&self, index: usize, budget: &Budget) -> Result<Net> {
        let mut points = self.definition.extract_exactly(self.span_position(index), budget)?;
        for [coordinates @ .., weight] in &mut points {
            if *weight != 1 {
                coordinates.iter_mut().for_each(|x| *x /= &*weight);
            }
            *weight = self.weight_scale.map_or_else(|| 1.into(), |scale| exactly(scale) * &*weight);
        }
        Ok(Net::from_exact(self.basis, self.dimension, points))
    }
}

/// The basis of the spans, and the knots of both directions.
fn directions(first: Knots, second: Option<Knots>) -> Result<(Basis, [Knots; 2])> {
    let basis = match &second {
        Some(second) => Basis::Tensor(first.degree(), second.degree()),
        None => Basis::Curve(first.degree()),
    };
    basis.check_degree()?;
    Ok((basis, [first, second.map_or_else(|| Knots::bezier(0), Ok)?]))
}

/// Where a knot is repeated more often than the degree, the spans on its two sides share no control point. Their
/// ends must then be the same up to a common factor of the weights.
fn check_continuity(Definition { knots, grid }: &Definition, budget: &Budget) -> Result<()> {
    for (direction, own) in knots.iter().enumerate() {
        let lines = span::Lines::new(knots.each_ref().map(|knots| knots.point_count() - 1), direction);
        for breakpoint in (1..own.span_count()).filter(|&i| own.multiplicity(i) > own.degree()) {
            budget.check()?;
            let ends = [own.first_point(breakpoint - 1) + own.degree(), own.first_point(breakpoint)];
            let pairs = || (0..lines.count).map(|line| ends.map(|end| lines.place(line, end)));
            if pairs().all(|[i, j]| grid.are_identical(i, j)) {
                continue;
            }
            let [before, after] = ends.map(|end| grid.homogeneous(lines.place(0, end))[WEIGHT].clone());
            let scaled = |index: usize, factor: &Rational| grid.homogeneous(index).map(|x| x * factor);
            if !pairs().all(|[i, j]| scaled(i, &after) == scaled(j, &before)) {
                return Err(Error::invalid(format_args!(
                    "the spline jumps at the knot {}, which is repeated more often than the degree",
                    own.breakpoints()[breakpoint]
                )));
            }
        }
    }
    Ok(())
}
