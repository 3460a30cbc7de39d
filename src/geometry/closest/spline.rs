//! The closest point of a spline in its own parameters and in space.
//!
//! If all the points that are still in the contest lie in one tiny box, that box is the answer's enclosure, and the
//! exact choice among them waits until a question needs it. So even a point on a knot takes no big number.

use std::sync::{Arc, OnceLock};

use super::cell::Minimum;
use super::contest::{Contest, SpanPoint};
use super::is_narrow;
use super::parametric::Parametric;
use super::target::Target;
use crate::arith::Interval;
use crate::arith::rounding::safe;
use crate::context::Budget;
use crate::geometry::near::piece::{Piece, Viewpoint};
use crate::geometry::near::vector::Vector;
use crate::geometry::net::WEIGHT;
use crate::geometry::spline::{Bounds, Span, Spline};
use crate::isolate::filter::Cell;
use crate::poly::MPoly;
use crate::{Point, Polynomial, Result};

struct Pending {
    spline: Arc<Spline>,
    contest: Contest,
    winner: OnceLock<SpanPoint>,
}

/// The parameters, and the point in space.
pub(super) fn closest(spline: &Arc<Spline>, target: Target, budget: &Budget) -> Result<[Point; 2]> {
    let contest = Contest::new(Parametric::Spline(spline.clone()), target, budget)?;
    let boxes = contest.minima.iter().map(|(span, minimum)| enclosures(spline, *span, minimum));
    let hulls = boxes.reduce(|a, b| [a[0].hull(&b[0]), a[1].hull(&b[1])]).filter(|_| contest.stalled.is_empty());
    let pending = Arc::new(Pending { spline: spline.clone(), contest, winner: OnceLock::new() });
    let point = |hull: Option<Bounds>, count: usize, build: fn(&Pending, &Budget) -> Result<Point>| {
        let Some(hull) = hull.filter(|hull| is_narrow(&hull.0[..count])) else { return build(&pending, budget) };
        let pending = pending.clone();
        Ok(Point::deferred(Cell::from_slice(&hull.0[..count]), move |budget| build(&pending, budget)))
    };
    Ok([
        point(hulls.map(|hulls| hulls[0]), spline.parameters(), Pending::parameters)?,
        point(hulls.map(|hulls| hulls[1]), spline.dimension(), Pending::in_space)?,
    ])
}

impl Pending {
    fn winner(&self, budget: &Budget) -> Result<&SpanPoint> {
        match self.winner.get() {
            Some(winner) => Ok(winner),
            None => self.contest.winner(budget).map(|winner| self.winner.get_or_init(|| winner)),
        }
    }

    fn parameters(&self, budget: &Budget) -> Result<Point> {
        let (winner, vars) = (self.winner(budget)?, self.spline.parameters());
        let position = self.spline.span_position(winner.span);
        let own = |k: usize| {
            let [start, end] = [0, 1].map(|next| self.spline.knots(k).exact_breakpoint(position[k] + next));
            Polynomial::from_integral(MPoly::variable(vars, k)).scale(&(end - &start))
                + Polynomial::constant(vars, start)
        };
        winner.image(&(0..vars).map(own).chain([Polynomial::constant(vars, 1)]).collect::<Vec<_>>(), budget)
    }

    fn in_space(&self, budget: &Budget) -> Result<Point> {
        let winner = self.winner(budget)?;
        winner.image(&[winner.net.numerators(), vec![winner.net.weight()]].concat(), budget)
    }
}

/// Boxes around a minimum in the spline's parameters and in space.
fn enclosures(spline: &Spline, span: usize, minimum: &Minimum) -> [Bounds; 2] {
    let (position, local) = (spline.span_position(span), minimum.clipped());
    let own = |k: usize| {
        let [start, end] = [0, 1].map(|next| spline.knots(k).breakpoint_enclosure(position[k] + next));
        let between = start + (end - start) * local[k];
        match local[k] {
            Interval { hi: 0.0, .. } => start,
            Interval { lo: 1.0, .. } => end,
            _ => Interval::new(between.lo.max(start.lo), between.hi.min(end.hi)),
        }
    };
    [Bounds([own(0), own(1), Interval::point(0.0)]), image(&spline.span(span), local)]
}

/// Encloses the points of a span on a tiny box of its parameters.
///
/// A step r in a direction of degree n changes the Bernstein polynomials by at most 2 n r in all. The point moves by the
/// sum of these changes times the vectors from it to the control points, each times its share of the weight.
pub(super) fn image(span: &Span, local: [Interval; 2]) -> Bounds {
    let (bounds, weights) = (span.bounds(), span.points.iter().map(|point| point[WEIGHT]));
    let origin = Vector(bounds.0.map(Interval::midpoint));
    let (point, error) = Piece::new(span, Viewpoint { origin, scale: 1.0 }).point_at(local.map(Interval::midpoint));
    let imbalance = weights.clone().fold(0.0, f64::max) / weights.fold(f64::INFINITY, f64::min);
    let change = 2.0 * imbalance * (0..2).map(|k| span.degrees[k] as f64 * local[k].radius()).sum::<f64>();
    Bounds([0, 1, 2].map(|axis| {
        Interval::point(origin.0[axis]) + Interval::around(point.0[axis], safe(error + change * bounds.0[axis].width()))
    }))
}
