//! The public patch type.

use std::sync::Arc;

use rug::Rational;

use crate::geometry::net::{Basis, Net, modified};
use crate::{Context, Domain, Error, Point, Polynomial, RationalMap, Result};

/// The degrees and the domain of a patch, in the parameters (u, v). No degree may exceed 60.
///
/// Control point (i, j) goes with the powers u^i v^j. Points are listed by i, and for each i by j.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PatchShape {
    /// Degrees m in u and n in v, on the unit square: (m + 1)(n + 1) points.
    Tensor(usize, usize),
    /// Total degree n, where u, v and 1 - u - v are not negative: the (n + 1)(n + 2) / 2 points with i + j <= n.
    Triangle(usize),
}

impl PatchShape {
    fn basis(self) -> Basis {
        match self {
            Self::Tensor(m, n) => Basis::Tensor(m, n),
            Self::Triangle(n) => Basis::Triangle(n),
        }
    }
}

/// A polynomial or rational Bezier patch in space, tensor or triangular.
///
/// It is immutable, and cloning it is cheap.
///
/// ```
/// use zeroset::{BezierPatch, Context, PatchShape, Polynomial};
///
/// let saddle = BezierPatch::from_rationals(PatchShape::Tensor(1, 1), [[0, 0, 0], [0, 1, 0], [1, 0, 0], [1, 1, 1]])?;
/// let equation = Polynomial::from_terms(3, [([1, 1, 0], 1), ([0, 0, 1], -1)])?;
/// assert_eq!(saddle.to_map().implicitize(&Context::new())?, equation);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct BezierPatch(pub(crate) Arc<Net>);

impl BezierPatch {
    /// The patch with these control points, each of 3 doubles that are taken exactly.
    pub fn from_f64(shape: PatchShape, points: impl IntoIterator<Item = impl AsRef<[f64]>>) -> Result<Self> {
        Self::in_space(Net::from_f64(points, |_| shape.basis())?)
    }

    /// The patch with these control points, each of 3 exact numbers.
    pub fn from_rationals(
        shape: PatchShape,
        points: impl IntoIterator<Item = impl IntoIterator<Item = impl Into<Rational>>>,
    ) -> Result<Self> {
        Self::in_space(Net::from_rationals(points, |_| shape.basis())?)
    }

    fn in_space(net: Net) -> Result<Self> {
        match net.dimension {
            3 => Ok(Self(Arc::new(net))),
            other => Err(Error::invalid(format_args!("a patch's control points need 3 coordinates, not {other}"))),
        }
    }

    /// The degrees, and whether the patch is tensor or triangular.
    pub fn shape(&self) -> PatchShape {
        match (self.0.basis, self.0.basis.degrees()) {
            (Basis::Triangle(n), _) => PatchShape::Triangle(n),
            (_, [m, n]) => PatchShape::Tensor(m, n),
        }
    }

    /// The unit square or the unit triangle.
    pub fn domain(&self) -> Domain {
        self.0.basis.domain()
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

    /// Each coordinate times [`weight`](Self::weight), as a polynomial in u and v.
    pub fn numerators(&self) -> Vec<Polynomial> {
        self.0.numerators()
    }

    /// The denominator, which is 1 without weights. It has no zero in the domain, but may be negative there.
    pub fn weight(&self) -> Polynomial {
        self.0.weight()
    }

    /// The patch in the power basis, which can be implicitized and inverted.
    pub fn to_map(&self) -> RationalMap {
        self.0.to_map()
    }

    /// The exact point of the patch whose (u, v) are the coordinates of `parameters` on `axis` and the next axis.
    pub fn point_at(&self, parameters: &Point, axis: usize, ctx: &Context) -> Result<Point> {
        self.0.point_at(parameters, axis, ctx)
    }
}
