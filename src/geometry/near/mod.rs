//! The stretches of a curve that come within a gap of another object, proved in doubles.
//!
//! `sweep` divides each span into what is within the gap and what is clear, by asking the questions of `obstacle`, which
//! `spline`, `analytic` and `implicit` answer. `stretches` makes the result. The other files are their arithmetic.

pub(crate) mod analytic;
pub(crate) mod chords;
mod implicit;
mod obstacle;
pub(crate) mod piece;
pub(crate) mod projection;
pub(crate) mod ratio;
pub(crate) mod scaled_basis;
mod spline;
mod stretches;
mod sweep;
#[cfg(test)]
mod tests;
pub(crate) mod vector;
pub(crate) mod witness;

use self::analytic::AnalyticObstacle;
use self::implicit::ImplicitObstacle;
use self::obstacle::{Obstacle, gap_too_small};
use self::piece::Viewpoint;
use self::spline::SplineObstacle;
use self::stretches::Survey;
use self::vector::Vector;
use crate::arith::Interval;
use crate::context::Budget;
use crate::geometry::net::check_dimensions;
use crate::geometry::object::SurfaceForm;
use crate::geometry::spline::Spline;
use crate::{Context, Curve, Error, Result, Surface};

/// The highest degree of a spline here. It keeps every offset curve and every power of a curve in the range of doubles.
const GREATEST_DEGREE: usize = 128;

/// A range of a curve's parameter in which the curve is within a gap of another object.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Stretch {
    range: [f64; 2],
    distance: Interval,
    closest: f64,
}

impl Stretch {
    /// The first and the last parameter. The curve is within the gap everywhere between them.
    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    /// Bounds on the least distance in the range, at most a quarter of the gap apart.
    pub fn distance(&self) -> Interval {
        self.distance
    }

    /// A parameter in the range at which the distance is at most the upper bound.
    pub fn closest(&self) -> f64 {
        self.closest
    }
}

impl Curve {
    /// The stretches of this curve that come within `gap` of another curve, disjoint and in order.
    ///
    /// Every parameter within half the gap lies in a stretch, and every parameter of a stretch is within the gap. A
    /// connected part within half the gap is never split, and no second stretch lies on the slope that rises from it.
    /// A gap that is too small for doubles is [`Undecided`](crate::ErrorKind::Undecided).
    ///
    /// ```
    /// use zeroset::{Context, Curve};
    ///
    /// let ctx = Context::new();
    /// let edge = Curve::segment(&[0.0, 0.0], &[4.0, 0.0])?;
    /// let other = Curve::segment(&[1.0, 1e-9], &[3.0, -1e-9])?;
    /// let stretches = edge.near_curve(&other, 1e-6, &ctx)?;
    /// assert_eq!(stretches.len(), 1);
    /// let [start, end] = stretches[0].range();
    /// assert!((start - 0.25).abs() < 1e-6 && (end - 0.75).abs() < 1e-6);
    /// # Ok::<(), zeroset::Error>(())
    /// ```
    pub fn near_curve(&self, other: &Self, gap: f64, ctx: &Context) -> Result<Vec<Stretch>> {
        near_spline(self.as_spline(), other.as_spline(), gap, &ctx.budget())
    }

    /// The stretches of this curve that come within `gap` of a surface, as for [`near_curve`](Self::near_curve).
    pub fn near_surface(&self, surface: &Surface, gap: f64, ctx: &Context) -> Result<Vec<Stretch>> {
        let (curve, budget) = (&**self.as_spline(), &ctx.budget());
        check_dimensions(curve.dimension(), 3)?;
        match surface.form() {
            SurfaceForm::Spline(other) => near_spline(curve, other, gap, budget),
            SurfaceForm::Analytic(other) => {
                survey(curve, gap, budget, |viewpoint| Ok(AnalyticObstacle::new(other.enclosures(), viewpoint)))
            }
            SurfaceForm::Implicit(other) => survey(curve, gap, budget, |viewpoint| {
                ImplicitObstacle::new(other, viewpoint, curve.degrees()[0], budget)
            }),
        }
    }
}

fn near_spline(curve: &Spline, other: &Spline, gap: f64, budget: &Budget) -> Result<Vec<Stretch>> {
    check_dimensions(curve.dimension(), other.dimension())?;
    check_degree(other)?;
    survey(curve, gap, budget, |viewpoint| Ok(SplineObstacle::new(other, viewpoint)))
}

fn check_degree(spline: &Spline) -> Result<()> {
    match spline.degrees().into_iter().max() {
        Some(degree) if degree > GREATEST_DEGREE => {
            Err(Error::too_large(format_args!("the degree is {degree}; within a gap, the limit is {GREATEST_DEGREE}")))
        }
        _ => Ok(()),
    }
}

/// Lengths are measured in gaps, from the middle of the curve.
fn survey<O: Obstacle>(
    curve: &Spline,
    gap: f64,
    budget: &Budget,
    obstacle: impl FnOnce(Viewpoint) -> Result<O>,
) -> Result<Vec<Stretch>> {
    if !(gap > 0.0 && gap.is_finite()) {
        return Err(Error::invalid(format_args!("the gap is {gap}; it must be positive and finite")));
    }
    check_degree(curve)?;
    let viewpoint = Viewpoint { origin: Vector(curve.bounds().0.map(Interval::midpoint)), scale: 1.0 / gap };
    if !viewpoint.scale.is_finite() {
        return Err(gap_too_small());
    }
    Survey { curve, obstacle: obstacle(viewpoint)?, viewpoint, budget }.stretches()
}
