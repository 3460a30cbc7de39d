//! The public curve type.

use std::sync::Arc;

use super::conic;
use crate::geometry::spline::{Quantity, Spline};
use crate::{BezierCurve, Context, ControlPoints, Knots, Numbers, Point, Result};

/// A continuous curve in the plane or in space: a B-spline or NURBS curve, a segment, or a circle or an ellipse or an
/// arc of one. Each of them is held as a spline, exactly.
///
/// It is immutable, cloning it is cheap, and many threads may use it at once.
///
/// ```
/// use zeroset::{Context, ControlPoints, Curve, Knots};
///
/// let knots = Knots::new(2, &[0.0, 0.0, 0.0, 1.0, 3.0, 3.0, 3.0])?;
/// let points = ControlPoints::new(2, &[0.0, 0.0, 1.0, 2.0, 2.0, -2.0, 3.0, 0.0]);
/// let wave = Curve::spline(knots, &points, &Context::new())?;
/// assert_eq!(wave.range(), [0.0, 3.0]);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Curve(Arc<Spline>);

impl Curve {
    /// The B-spline with these knots and control points, which is a NURBS curve if the points have weights.
    ///
    /// It is an error if the curve jumps at a knot, or if its denominator vanishes in its range.
    pub fn spline(knots: Knots, points: &ControlPoints, ctx: &Context) -> Result<Self> {
        Spline::new(knots, None, points, &ctx.budget()).map(Self::new)
    }

    /// The same curve as a Bezier curve, with the same parameter.
    pub fn from_bezier(curve: &BezierCurve, ctx: &Context) -> Result<Self> {
        Spline::from_net(&curve.0, &ctx.budget()).map(Self::new)
    }

    /// The straight segment `start + t (end - start)`, for t from 0 to 1.
    pub fn segment<'a>(start: impl Into<Numbers<'a>>, end: impl Into<Numbers<'a>>) -> Result<Self> {
        conic::segment(&start.into(), &end.into()).map(Self::new)
    }

    /// The circle about a centre in the plane, or in space the one that is parallel to the xy plane. It is the
    /// [`ellipse`](Self::ellipse) whose two vectors point along x and along y.
    pub fn circle<'a>(centre: impl Into<Numbers<'a>>, radius: impl Into<Numbers<'a>>) -> Result<Self> {
        conic::circle(&centre.into(), &radius.into()).map(Self::new)
    }

    /// The circle in space that `start` describes when it turns about the line through `point` along `axis`. It turns
    /// anticlockwise when seen from the tip of the axis, which has any length but zero.
    ///
    /// The parameter runs from 0 to 4. It is 2 after half a turn, and 1 and 3 after about one and three quarters.
    pub fn circle_about<'a>(
        point: impl Into<Numbers<'a>>,
        axis: impl Into<Numbers<'a>>,
        start: impl Into<Numbers<'a>>,
    ) -> Result<Self> {
        conic::circle_about(&point.into(), &axis.into(), &start.into()).map(Self::new)
    }

    /// The circular arc that is at `start`, `mid` and `end` at the parameters 0, 1/2 and 1. It is straight if `mid`
    /// lies on the segment between the other two.
    pub fn arc_through<'a>(
        start: impl Into<Numbers<'a>>,
        mid: impl Into<Numbers<'a>>,
        end: impl Into<Numbers<'a>>,
    ) -> Result<Self> {
        conic::arc_through([&start.into(), &mid.into(), &end.into()]).map(Self::new)
    }

    /// The ellipse `centre + first cos(a) + second sin(a)`. The two vectors are usually its semi-axes, but need only
    /// not be parallel.
    ///
    /// The parameter t runs from 0 to 4, and counts quarter turns at whole numbers. In between, the angle a is
    /// `k pi + 2 atan(t - 2k)`, where 2k is the even number nearest to t.
    pub fn ellipse<'a>(
        centre: impl Into<Numbers<'a>>,
        first: impl Into<Numbers<'a>>,
        second: impl Into<Numbers<'a>>,
    ) -> Result<Self> {
        Self::elliptic_arc(centre, first, second, [0.0, 4.0])
    }

    /// The part of an [`ellipse`](Self::ellipse) between the two parameters in `range`, which it keeps. They lie
    /// between -8 and 8, and the second exceeds the first by at most 4.
    pub fn elliptic_arc<'a>(
        centre: impl Into<Numbers<'a>>,
        first: impl Into<Numbers<'a>>,
        second: impl Into<Numbers<'a>>,
        range: impl Into<Numbers<'a>>,
    ) -> Result<Self> {
        conic::elliptic_arc(&centre.into(), [&first.into(), &second.into()], &range.into()).map(Self::new)
    }

    pub(crate) fn new(spline: Spline) -> Self {
        Self(Arc::new(spline))
    }

    #[inline]
    pub(crate) fn as_spline(&self) -> &Arc<Spline> {
        &self.0
    }

    /// The number of coordinates: 2 or 3.
    pub fn dimension(&self) -> usize {
        self.0.dimension()
    }

    /// The degree of the pieces.
    pub fn degree(&self) -> usize {
        self.0.degrees()[0]
    }

    /// The first and the last parameter, each as its nearest double.
    pub fn range(&self) -> [f64; 2] {
        self.0.knots(0).range()
    }

    /// The complete list of knots, each as its nearest double.
    ///
    /// This, the control points and the weights are those that were given, with two exceptions. A periodic spline is
    /// written out as an unclamped one, and one whose weights had mixed signs has more knots and positive weights.
    pub fn knots(&self) -> &[f64] {
        self.0.knots(0).as_doubles()
    }

    /// The control points, rounded to doubles and not multiplied by their weights. In the plane, z is 0.
    pub fn control_points(&self) -> Vec<[f64; 3]> {
        self.0.control_points()
    }

    /// The weights, rounded to doubles. They are positive.
    pub fn weights(&self) -> Vec<f64> {
        self.0.weights()
    }

    /// Whether the weights differ from each other.
    pub fn is_rational(&self) -> bool {
        self.0.is_rational()
    }

    /// The exact point of the curve whose parameter is the coordinate of `parameters` on `axis`.
    ///
    /// A root holds the parameters of both objects, so for the second of two curves the axis is 1. A parameter outside
    /// the curve's range is an error.
    pub fn point_at(&self, parameters: &Point, axis: usize, ctx: &Context) -> Result<Point> {
        self.0.point_at(parameters, axis, &ctx.budget())
    }

    /// The exact derivative at such a parameter. On a knot it is that of the span that starts there, and at the end of
    /// the range that of the last span.
    pub fn tangent_at(&self, parameters: &Point, axis: usize, ctx: &Context) -> Result<Point> {
        self.0.evaluate(Quantity::Tangent, parameters, axis, &ctx.budget())
    }

    /// Like [`tangent_at`](Self::tangent_at), but on a knot it is the derivative of the span that ends there. The two
    /// differ at a corner.
    pub fn incoming_tangent_at(&self, parameters: &Point, axis: usize, ctx: &Context) -> Result<Point> {
        self.0.evaluate(Quantity::IncomingTangent, parameters, axis, &ctx.budget())
    }
}
