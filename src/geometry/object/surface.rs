//! The public surface type.

use std::sync::Arc;

use super::AnalyticSurface;
use crate::geometry::net::Basis;
use crate::geometry::spline::{Quantity, Spline, check_axes};
use crate::poly::MPoly;
use crate::{BezierPatch, Context, ControlPoints, Error, Knots, Numbers, Point, Polynomial, Result};

/// What a [`Surface`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SurfaceKind {
    /// A B-spline or NURBS surface, which has the parameters u and v. The other kinds have none.
    Spline,
    /// A plane.
    Plane,
    /// A sphere.
    Sphere,
    /// A circular cylinder without ends.
    Cylinder,
    /// Both halves of a circular cone.
    Cone,
    /// A torus.
    Torus,
    /// The zeros of a polynomial in x, y and z.
    Implicit,
}

crate::macros::names!(SurfaceKind, "a type of surface", Spline => "spline", Plane => "plane", Sphere => "sphere",
    Cylinder => "cylinder", Cone => "cone", Torus => "torus", Implicit => "implicit");

#[derive(Debug)]
pub(crate) enum SurfaceForm {
    Spline(Arc<Spline>),
    Analytic(AnalyticSurface),
    /// In three variables, and not constant.
    Implicit(Polynomial),
}

/// A surface in space: a B-spline or NURBS surface, a plane, a sphere, a cylinder, a cone, a torus, or the zeros of a
/// polynomial. Each means exactly what its numbers say, and an axis may have any length but zero.
///
/// It is immutable, cloning it is cheap, and many threads may use it at once.
///
/// ```
/// use zeroset::{Surface, SurfaceKind};
///
/// let pipe = Surface::cylinder([0.0, 0.0, 0.0], [1.0, 1.0, 0.0], 2.5)?;
/// assert_eq!(pipe.kind(), SurfaceKind::Cylinder);
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Surface(Arc<SurfaceForm>);

impl Surface {
    /// The B-spline with these knots in u and in v and these control points, which is a NURBS surface if the points
    /// have weights. It may be closed, and a side may be collapsed to a point.
    ///
    /// It is an error if the surface jumps at a knot, or if its denominator vanishes in its range.
    pub fn spline([along_u, along_v]: [Knots; 2], points: &ControlPoints, ctx: &Context) -> Result<Self> {
        if points.dimension() != 3 {
            let count = points.dimension();
            return Err(Error::invalid(format_args!("a surface's control points need 3 coordinates, not {count}")));
        }
        Spline::new(along_u, Some(along_v), points, &ctx.budget()).map(Self::from_spline)
    }

    /// The same surface as a tensor patch, with the same parameters. A triangular patch is refused.
    pub fn from_bezier(patch: &BezierPatch, ctx: &Context) -> Result<Self> {
        if matches!(patch.0.basis, Basis::Triangle(_)) {
            return Err(Error::invalid("a triangular patch is not a spline surface"));
        }
        Spline::from_net(&patch.0, &ctx.budget()).map(Self::from_spline)
    }

    /// The plane through a point with a normal.
    pub fn plane<'a>(point: impl Into<Numbers<'a>>, normal: impl Into<Numbers<'a>>) -> Result<Self> {
        Self::analytic(SurfaceKind::Plane, &point.into(), Some(&normal.into()), &[])
    }

    /// The sphere about a centre.
    pub fn sphere<'a>(centre: impl Into<Numbers<'a>>, radius: impl Into<Numbers<'a>>) -> Result<Self> {
        Self::analytic(SurfaceKind::Sphere, &centre.into(), None, &[("the radius", radius.into())])
    }

    /// The points at the distance `radius` from the line through `point` along `axis`.
    pub fn cylinder<'a>(
        point: impl Into<Numbers<'a>>,
        axis: impl Into<Numbers<'a>>,
        radius: impl Into<Numbers<'a>>,
    ) -> Result<Self> {
        Self::analytic(SurfaceKind::Cylinder, &point.into(), Some(&axis.into()), &[("the radius", radius.into())])
    }

    /// Both halves of the cone whose radius is `slope` times the height above or below its apex.
    pub fn cone<'a>(
        apex: impl Into<Numbers<'a>>,
        axis: impl Into<Numbers<'a>>,
        slope: impl Into<Numbers<'a>>,
    ) -> Result<Self> {
        Self::analytic(SurfaceKind::Cone, &apex.into(), Some(&axis.into()), &[("the slope", slope.into())])
    }

    /// The points at the distance `minor` from the circle of radius `major` about `centre` and `axis`. If `minor` is
    /// the larger, that is the outer sheet alone, which is shaped like an apple.
    pub fn torus<'a>(
        centre: impl Into<Numbers<'a>>,
        axis: impl Into<Numbers<'a>>,
        major: impl Into<Numbers<'a>>,
        minor: impl Into<Numbers<'a>>,
    ) -> Result<Self> {
        let radii = [("the major radius", major.into()), ("the minor radius", minor.into())];
        Self::analytic(SurfaceKind::Torus, &centre.into(), Some(&axis.into()), &radii)
    }

    /// The real zeros of a polynomial in x, y and z, which must not be constant.
    pub fn implicit(equation: &Polynomial, ctx: &Context) -> Result<Self> {
        Polynomial::check_system(std::slice::from_ref(equation), 3, &ctx.budget())?;
        if equation.degree() == 0 {
            return Err(Error::invalid("the polynomial of an implicit surface is constant"));
        }
        Ok(Self(Arc::new(SurfaceForm::Implicit(equation.clone()))))
    }

    pub(crate) fn from_spline(spline: Spline) -> Self {
        Self(Arc::new(SurfaceForm::Spline(Arc::new(spline))))
    }

    fn analytic(kind: SurfaceKind, point: &Numbers, axis: Option<&Numbers>, sizes: &[(&str, Numbers)]) -> Result<Self> {
        Ok(Self(Arc::new(SurfaceForm::Analytic(AnalyticSurface::new(kind, point, axis, sizes)?))))
    }

    #[inline]
    pub(crate) fn form(&self) -> &SurfaceForm {
        &self.0
    }

    #[inline]
    pub(crate) fn as_spline(&self) -> Option<&Arc<Spline>> {
        if let SurfaceForm::Spline(spline) = self.form() { Some(spline) } else { None }
    }

    /// What the surface is.
    pub fn kind(&self) -> SurfaceKind {
        match self.form() {
            SurfaceForm::Spline(_) => SurfaceKind::Spline,
            SurfaceForm::Analytic(surface) => surface.kind(),
            SurfaceForm::Implicit(_) => SurfaceKind::Implicit,
        }
    }

    /// The degrees and the knots of a spline surface, in u and in v. See [`Curve::knots`](crate::Curve::knots) for
    /// how they may differ from those that were given.
    pub fn knots(&self) -> Option<[&Knots; 2]> {
        self.as_spline().map(|spline| [spline.knots(0), spline.knots(1)])
    }

    /// The control points of a spline surface in rows, rounded to doubles and not multiplied by their weights.
    pub fn control_points(&self) -> Option<Vec<[f64; 3]>> {
        self.as_spline().map(|spline| spline.control_points())
    }

    /// The weights of a spline surface in rows, rounded to doubles. They are positive.
    pub fn weights(&self) -> Option<Vec<f64>> {
        self.as_spline().map(|spline| spline.weights())
    }

    /// The exact point of a spline surface whose u and v are the coordinates of `parameters` on `axis` and the next
    /// axis. Where a curve or a ray meets the surface, a root is (t, u, v), so the axis is 1.
    ///
    /// Parameters outside the surface's ranges are an error, and so is any other kind of surface.
    pub fn point_at(&self, parameters: &Point, axis: usize, ctx: &Context) -> Result<Point> {
        let lacking = || Error::invalid(format_args!("a surface of the type {} has no parameters", self.kind()));
        self.as_spline().ok_or_else(lacking)?.point_at(parameters, axis, &ctx.budget())
    }

    /// An exact normal, which is not of unit length.
    ///
    /// For a spline surface, `at` and `axis` give u and v as for [`point_at`](Self::point_at). The normal is the cross
    /// product of the derivatives by u and by v, on the spans that start there. Where that vanishes all along a side
    /// of the span, as at a pole, it is a vector in the direction that the normals beside that side tend to.
    ///
    /// For any other surface, the three coordinates of `at` from `axis` on are a point of the surface, and the normal
    /// is a positive multiple of the gradient of its equation. It points outward, or along the normal that a plane
    /// was given, and is zero at a singular point such as the apex of a cone.
    pub fn normal_at(&self, at: &Point, axis: usize, ctx: &Context) -> Result<Point> {
        let budget = &ctx.budget();
        let equation = match self.form() {
            SurfaceForm::Spline(spline) => return spline.evaluate(Quantity::Normal, at, axis, budget),
            SurfaceForm::Analytic(surface) => surface.equation(),
            SurfaceForm::Implicit(equation) => equation.numerator().clone(),
        };
        check_axes(at, axis, 3)?;
        let gradient = (0..3).map(|k| equation.derivative(k).renamed(at.dimension(), |var| var + axis));
        // The equation has whole coefficients, which may be far beyond the range of doubles.
        let size = MPoly::constant(at.dimension(), rug::Integer::from(1) << equation.height() as usize);
        at.mapped(gradient.collect(), size, budget)
    }
}
