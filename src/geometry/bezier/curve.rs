//! The public curve type.

use std::sync::Arc;

use rug::Rational;

use crate::geometry::net::{Basis, Net, modified};
use crate::{Context, Point, Polynomial, RationalMap, Result};

/// A polynomial or rational Bezier curve in the plane or in space. Its parameter runs from 0 to 1.
///
/// It is immutable, and cloning it is cheap. Control points may repeat; a single one gives a curve of zero length.
///
/// ```
/// use zeroset::{BezierCurve, Context, Polynomial};
///
/// let ctx = Context::new();
/// let quarter = BezierCurve::from_rationals([[1, 0], [1, 1], [0, 1]])?.with_weights([1, 1, 2], &ctx)?;
/// let circle = Polynomial::from_terms(2, [([2, 0], 1), ([0, 2], 1), ([0, 0], -1)])?;
/// assert_eq!(quarter.to_map().implicitize(&ctx)?, circle);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BezierCurve(pub(crate) Arc<Net>);

impl BezierCurve {
    /// The curve with these control points, each of 2 or 3 doubles that are taken exactly. The degree is at most 500.
    #[inline]
    pub fn from_f64(points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Result<Self> {
        Net::from_f64(points, |count| Basis::Curve(count - 1)).map(|net| Self(Arc::new(net)))
    }

    /// The curve with these control points, each of 2 or 3 exact numbers. The degree is at most 500.
    pub fn from_rationals(
        points: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Rational>>>,
    ) -> Result<Self> {
        Net::from_rationals(points, |count| Basis::Curve(count - 1)).map(|net| Self(Arc::new(net)))
    }

    /// The number of control points less one.
    pub fn degree(&self) -> usize {
        self.0.points.len() - 1
    }

    /// Gives each control point a weight, in place of any it had. Weights may be zero or negative, but it is an error
    /// if they make the denominator vanish in the domain.
    pub fn with_weights(self, weights: impl IntoIterator<Item = impl Into<Rational>>, ctx: &Context) -> Result<Self> {
        let weights = weights.into_iter().map(Into::into).collect();
        modified(self.0, |net| net.set_weights(weights, &ctx.budget())).map(Self)
    }

    /// [`with_weights`](Self::with_weights) for doubles, each taken exactly.
    pub fn with_weights_f64(self, weights: &[f64], ctx: &Context) -> Result<Self> {
        modified(self.0, |net| net.set_weights_f64(weights, &ctx.budget())).map(Self)
    }

    /// The number of coordinates: 2 or 3.
    pub fn dimension(&self) -> usize {
        self.0.dimension
    }

    /// Each coordinate times [`weight`](Self::weight), as a polynomial in the parameter.
    pub fn numerators(&self) -> Vec<Polynomial> {
        self.0.numerators()
    }

    /// The denominator, which is 1 without weights. It has no zero in the domain, but may be negative there.
    pub fn weight(&self) -> Polynomial {
        self.0.weight()
    }

    /// The curve in the power basis, which can be implicitized and inverted.
    pub fn to_map(&self) -> RationalMap {
        self.0.to_map()
    }

    /// The exact point of the curve whose parameter is the coordinate of `parameters` on `axis`.
    pub fn point_at(&self, parameters: &Point, axis: usize, ctx: &Context) -> Result<Point> {
        self.0.point_at(parameters, axis, ctx)
    }
}
