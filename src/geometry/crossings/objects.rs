//! The public questions about where curves, rays and surfaces meet.

use super::question::{Parametric, Question, Target};
use crate::geometry::net::check_dimensions;
use crate::{Context, Curve, CurveIntersection, Polynomial, Ray, Result, Solution, SolveOptions, Surface};

impl Curve {
    fn against(&self, target: Target) -> Question {
        Parametric::Spline(self.as_spline().clone()).against(target)
    }

    /// The parameters (s, t), of this curve and of the other, at which they meet, and the stretches that they share.
    ///
    /// A root on a knot comes out once, and is on the boundary only at an end of a curve's whole range. It has a
    /// multiplicity only if that many derivatives are continuous there. The two ends of a closed curve are two
    /// parameters, so a hit on its seam is two roots. An overlap runs on across knots.
    ///
    /// ```
    /// use zeroset::{Context, Curve, SolveOptions};
    ///
    /// let ctx = Context::new();
    /// let (circle, lintel) = (Curve::circle([0.0, 0.0], 2.0)?, Curve::segment([-1.0, 2.0], [3.0, 2.0])?);
    /// let found = circle.intersect(&lintel, &SolveOptions::new(), &ctx)?;
    /// let [root] = found.solution().roots() else { panic!("they touch once") };
    /// assert_eq!(root.point().nearest(&ctx)?, [1.0, 0.25]);
    /// assert_eq!(lintel.point_at(root.point(), 1, &ctx)?.nearest(&ctx)?, [0.0, 2.0]);
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn intersect(&self, other: &Self, options: &SolveOptions, ctx: &Context) -> Result<CurveIntersection> {
        check_dimensions(self.dimension(), other.dimension())?;
        self.against(Target::Parametric(Parametric::Spline(other.as_spline().clone()))).answer(options, &ctx.budget())
    }

    /// The parameters s < t at which the curve passes through the same point. A cusp is no such pair, but the two ends
    /// of a closed curve are.
    pub fn self_intersections(&self, options: &SolveOptions, ctx: &Context) -> Result<CurveIntersection> {
        self.against(Target::Itself).answer(options, &ctx.budget())
    }

    /// Where a curve in space meets a surface: (t, u, v) for a spline surface, and t for any other.
    ///
    /// Knots and seams count as in [`intersect`](Self::intersect). A hit on a side that is collapsed to a pole is one
    /// root, with the least parameter along that side. If part of the curve lies on the surface, the solution is not
    /// finite, and no point of that part is a root.
    pub fn intersect_surface(&self, surface: &Surface, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
        check_dimensions(self.dimension(), 3)?;
        self.against(Target::of(surface)).roots(options, &ctx.budget())
    }

    /// The parameters at which a polynomial in the coordinates vanishes on the curve. In the plane, that is where the
    /// curve meets an implicit curve.
    pub fn intersect_implicit(&self, equation: &Polynomial, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
        let budget = &ctx.budget();
        Polynomial::check_system(std::slice::from_ref(equation), self.dimension(), budget)?;
        self.against(Target::Implicit(equation.clone())).roots(options, budget)
    }
}

impl Surface {
    /// Where a ray in space meets the surface: (t, u, v) for a spline surface, and t for any other. The roots are in
    /// the order of t, and are counted as by [`Curve::intersect_surface`].
    pub fn intersect_ray(&self, ray: &Ray, options: &SolveOptions, ctx: &Context) -> Result<Solution> {
        check_dimensions(ray.dimension(), 3)?;
        Parametric::Ray(ray.0.clone()).against(Target::of(self)).roots(options, &ctx.budget())
    }
}
