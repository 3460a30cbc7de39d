//! The point of a curve or surface that is closest to a given one.
//!
//! Bezier curves, patches and splines share one engine. `parametric` hands the spans that come close to `search`, which
//! subdivides the `form` of the squared distance in doubles until each `cell` is settled. Where rounding blurs a cell,
//! `sharpen` makes a new form exactly, and where subdivision cannot end, `stationary` solves equations. `contest`
//! chooses exactly among what is left, and `equations` and `spline` make exact points of it. The surfaces that have no
//! parameters are in `analytic` and `implicit`.

mod analytic;
mod cell;
mod contest;
mod equations;
mod form;
mod implicit;
mod parametric;
mod search;
mod sharpen;
mod spline;
mod stationary;
mod target;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use rug::Rational;

use self::contest::Contest;
use self::parametric::Parametric;
use self::target::Target;
use crate::arith::Interval;
use crate::context::Budget;
use crate::geometry::net::{DOUBLES_TOLERANCE, Net, is_within};
use crate::geometry::object::SurfaceForm;
use crate::geometry::spline::Spline;
use crate::{BezierCurve, BezierPatch, Context, Curve, Numbers, Point, Result, Surface};

/// The widest side of an answer's enclosure, relative to the larger of 1 and the coordinate.
const TOLERANCE: f64 = 1e-9;

#[inline]
fn is_narrow(enclosure: &[Interval]) -> bool {
    is_within(enclosure, TOLERANCE)
}

/// The point of a curve or surface that is closest to a target.
///
/// Each side of its points' enclosures is at most 1e-9 times the larger of 1 and the coordinate.
#[derive(Clone, Debug)]
pub struct ClosestPoint {
    point: Point,
    parameters: Option<Point>,
    distance: Interval,
}

impl ClosestPoint {
    fn new(point: Point, parameters: Option<Point>, target: &Target) -> Self {
        let squares = point.enclosure().iter().zip(target.bounds().0).map(|(&own, target)| (own - target).square());
        let distance = squares.fold(Interval::point(0.0), |sum, square| sum + square).sqrt();
        Self { point, parameters, distance }
    }

    fn of_spline(spline: &Arc<Spline>, target: Target, budget: &Budget) -> Result<Self> {
        let [parameters, point] = spline::closest(spline, target.clone(), budget)?;
        Ok(Self::new(point, Some(parameters), &target))
    }

    /// The exact point, in the plane or in space.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// Its exact parameter on a curve, or its (u, v) on a spline surface. Other surfaces have no parameters.
    pub fn parameters(&self) -> Option<&Point> {
        self.parameters.as_ref()
    }

    /// Bounds on its distance from the target.
    pub fn distance(&self) -> Interval {
        self.distance
    }
}

impl Curve {
    /// The point that is closest to `target`. Among several, or infinitely many, the choice is always the same.
    ///
    /// ```
    /// use zeroset::{Context, Curve};
    ///
    /// let ctx = Context::new();
    /// let closest = Curve::circle([0.0, 0.0], 5.0)?.closest_point([6.0, 8.0], &ctx)?;
    /// assert_eq!(closest.point().nearest(&ctx)?, [3.0, 4.0]);
    /// assert!(closest.distance().contains(5.0));
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn closest_point<'a>(&self, target: impl Into<Numbers<'a>>, ctx: &Context) -> Result<ClosestPoint> {
        ClosestPoint::of_spline(self.as_spline(), Target::new(&target.into(), self.dimension())?, &ctx.budget())
    }
}

impl Surface {
    /// The point that is closest to `target`. Among several, or infinitely many, the choice is always the same. An
    /// implicit surface without a real point is an error.
    pub fn closest_point<'a>(&self, target: impl Into<Numbers<'a>>, ctx: &Context) -> Result<ClosestPoint> {
        closest_on_surface(self, Target::new(&target.into(), 3)?, &ctx.budget())
    }
}

fn closest_on_surface(surface: &Surface, target: Target, budget: &Budget) -> Result<ClosestPoint> {
    let point = match surface.form() {
        SurfaceForm::Spline(spline) => return ClosestPoint::of_spline(spline, target, budget),
        SurfaceForm::Analytic(surface) => analytic::closest(surface, target.clone(), budget)?,
        SurfaceForm::Implicit(equation) => implicit::closest(equation, &target, budget)?,
    };
    Ok(ClosestPoint::new(point, None, &target))
}

fn closest_on_net(net: &Arc<Net>, target: &Numbers, budget: &Budget) -> Result<Point> {
    let contest = Contest::new(Parametric::Bezier(net.clone()), Target::new(target, net.dimension)?, budget)?;
    let mut parameters = match contest.uncontested() {
        Some(minimum) => minimum.to_point(net, &contest.target),
        None => contest.winner(budget)?.parameters,
    };
    parameters.tighten(TOLERANCE, budget)?;
    Ok(parameters)
}

/// Appends the parameters of the same point, each within [`DOUBLES_TOLERANCE`].
#[inline]
pub(super) fn closest_in_doubles(net: &Arc<Net>, target: &[f64], out: &mut Vec<f64>, budget: &Budget) -> Result<()> {
    let target = Target::new(&target.into(), net.dimension)?;
    let contest = Contest::new(Parametric::Bezier(net.clone()), target, budget)?;
    match contest.uncontested().map(|minimum| minimum.clipped()).filter(|sides| is_within(sides, DOUBLES_TOLERANCE)) {
        Some(sides) => out.extend(sides[..net.basis.parameters()].iter().map(|side| side.midpoint())),
        None => out.extend(contest.winner(budget)?.parameters.all_rounded(budget)?),
    }
    Ok(())
}

macro_rules! closest_point {
    ($($type:ty),*) => {$(
        impl $type {
            /// The parameters of a closest point to `target`. Among several, the choice is always the same.
            pub fn closest_point(&self, target: &[Rational], ctx: &Context) -> Result<Point> {
                closest_on_net(&self.0, &target.into(), &ctx.budget())
            }

            /// [`closest_point`](Self::closest_point) for doubles, each taken exactly.
            pub fn closest_point_f64(&self, target: &[f64], ctx: &Context) -> Result<Point> {
                closest_on_net(&self.0, &target.into(), &ctx.budget())
            }
        }
    )*};
}

closest_point!(BezierCurve, BezierPatch);
