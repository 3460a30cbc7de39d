//! Where curves, rays, patches and implicit surfaces meet in points.

use std::sync::Arc;

use rug::Rational;

use super::{BezierCurve, BezierPatch, Overlap};
use crate::geometry::crossings::{Parametric, Question, Target};
use crate::geometry::net::{Basis, Net, check_dimensions};
use crate::{Context, Error, Polynomial, Result, Solution, SolveOptions};

/// The parameters (s, t) at which two curves have the same point.
#[derive(Clone, Debug)]
pub struct CurveIntersection {
    solution: Solution,
    overlaps: Vec<Overlap>,
}

impl CurveIntersection {
    #[inline]
    pub(crate) fn new(solution: Solution, overlaps: Vec<Overlap>) -> Self {
        Self { solution, overlaps }
    }

    #[inline]
    pub(crate) fn into_parts(self) -> (Solution, Vec<Overlap>) {
        (self.solution, self.overlaps)
    }

    /// The intersections that are in no overlap. A tangency has a multiplicity above 1, and an end point is on the boundary.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }

    /// The stretches along which the curves coincide. There are some just if the solution is not finite.
    pub fn overlaps(&self) -> &[Overlap] {
        &self.overlaps
    }
}

/// The points `origin + t direction` for t from 0 on, in the plane or in space.
#[derive(Clone, Debug)]
pub struct Ray(pub(crate) Arc<Net>);

impl Ray {
    /// From doubles, each taken exactly. The direction must not be zero.
    pub fn from_f64(origin: &[f64], direction: &[f64]) -> Result<Self> {
        Self::new(Net::from_f64([origin, direction], |_| Basis::Curve(1))?)
    }

    /// From exact numbers. The direction must not be zero.
    pub fn from_rationals(origin: &[Rational], direction: &[Rational]) -> Result<Self> {
        Self::new(Net::from_rationals([origin, direction], |_| Basis::Curve(1))?)
    }

    fn new(net: Net) -> Result<Self> {
        if (0..net.dimension).all(|axis| net.points[1][axis] == 0.0 && net.value(1, axis) == 0) {
            return Err(Error::invalid("a ray's direction is zero"));
        }
        Ok(Self(Arc::new(net)))
    }

    /// The number of coordinates: 2 or 3.
    pub fn dimension(&self) -> usize {
        self.0.dimension
    }

    /// The exact point of the ray whose t is the coordinate of `parameters` on `axis`.
    pub fn point_at(&self, parameters: &crate::Point, axis: usize, ctx: &Context) -> Result<crate::Point> {
        let end = |t: i32| (0..self.dimension()).map(move |lane| self.0.value(0, lane) + self.0.value(1, lane) * t);
        BezierCurve::from_rationals([end(0), end(1)])?.point_at(parameters, axis, ctx)
    }

    /// The parameters (t, u, v) at which the ray meets a patch.
    pub fn intersect_patch(&self, patch: &BezierPatch, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
        check_dimensions(self.dimension(), 3)?;
        Parametric::Ray(self.0.clone()).against(piece(&patch.0)).roots(options, &ctx.budget())
    }

    /// The parameters t at which the ray meets an implicit surface, or in the plane an implicit curve.
    pub fn intersect_surface(&self, surface: &Polynomial, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
        let budget = &ctx.budget();
        Polynomial::check_system(std::slice::from_ref(surface), self.dimension(), budget)?;
        Parametric::Ray(self.0.clone()).against(Target::Implicit(surface.clone())).roots(options, budget)
    }
}

#[inline]
fn piece(net: &Arc<Net>) -> Target {
    Target::Parametric(Parametric::Bezier(net.clone()))
}

impl BezierCurve {
    /// The parameters (s, t), of this curve and of the other, at which they meet.
    ///
    /// ```
    /// use zeroset::{BezierCurve, Context, SolveOptions};
    ///
    /// let arch = BezierCurve::from_f64([[0.0, 0.0], [1.0, 2.0], [2.0, 0.0]])?;
    /// let lintel = BezierCurve::from_f64([[0.0, 1.0], [2.0, 1.0]])?;
    /// let found = arch.intersect(&lintel, &SolveOptions::new(), &Context::new())?;
    /// assert_eq!(found.solution().roots()[0].multiplicity(), Some(2));
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn intersect(&self, other: &Self, options: &SolveOptions, ctx: &Context) -> Result<CurveIntersection> {
        check_dimensions(self.dimension(), other.dimension())?;
        self.against(piece(&other.0)).answer(options, &ctx.budget())
    }

    /// The parameters s < t at which the curve passes through the same point. A cusp is no such pair.
    pub fn self_intersections(&self, options: &SolveOptions, ctx: &Context) -> Result<CurveIntersection> {
        self.against(Target::Itself).answer(options, &ctx.budget())
    }

    /// The parameters (t, u, v) at which the curve meets a patch.
    pub fn intersect_patch(&self, patch: &BezierPatch, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
        check_dimensions(self.dimension(), 3)?;
        self.against(piece(&patch.0)).roots(options, &ctx.budget())
    }

    /// The parameters at which the curve meets an implicit surface, or in the plane an implicit curve. They are
    /// infinitely many just if the curve lies on it.
    pub fn intersect_surface(&self, surface: &Polynomial, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
        let budget = &ctx.budget();
        Polynomial::check_system(std::slice::from_ref(surface), self.dimension(), budget)?;
        self.against(Target::Implicit(surface.clone())).roots(options, budget)
    }

    #[inline]
    fn against(&self, target: Target) -> Question {
        Parametric::Bezier(self.0.clone()).against(target)
    }
}
