//! Covers a polynomial curve by circular arcs that run end to end.
//!
//! Let a circle pass through the origin with the unit tangent T and the curvature vector K. Then x - T (T . x) -
//! K |x|^2 / 2 has the distance of x from the circle's plane as one component, and as the other the distance within
//! that plane, to a fraction that is as small as the distance over the radius. Along the curve it is a polynomial. If the
//! curve also runs forward along the chord from one end of the arc to the other, then each of its points and the
//! point of the arc beside it are at most that distance apart, over the cosine of half the arc's angle.

use super::Vector;
use super::fragment::{dot, greatest_length};
use super::series::{Range, Track, WHOLE};
use super::task::Task;
use crate::Result;
use crate::arith::rounding::{relative, safe};

/// The cosine of the largest half angle of an arc.
const LEAST_COSINE: f64 = 0.6;

/// The greatest distance from a circle, over its radius. The residual is then within 2% of the distance.
const FARTHEST: f64 = 0.009;

type Point<const N: usize> = nalgebra::SVector<f64, N>;

/// The middle and the end of an arc, which starts where the one before it ends.
pub(super) struct Arc<const N: usize> {
    /// The parameters of the curve beside the two points.
    pub(super) at: [f64; 2],
    pub(super) points: [Point<N>; 2],
    /// A bound on the distance between the arc and its part of the curve.
    pub(super) distance: f64,
}

pub(super) fn point_at<const N: usize>(curve: &[Track; N], t: f64) -> Point<N> {
    Point::from_fn(|axis, _| curve[axis].at(t))
}

/// Calls `found` with arcs within `room` of a curve, whose ends are within rounding of those given.
pub(super) fn cover<const N: usize>(
    task: &Task,
    curve: &[Track; N],
    [mut start, end]: [Point<N>; 2],
    room: f64,
    mut found: impl FnMut(Arc<N>),
) -> Result<()> {
    let (mut from, mut step, error) = (-1.0f64, 2.0f64, curve.iter().map(Track::value_error).sum());
    for attempt in 0.. {
        task.budget.check_every(64, attempt)?;
        // Equal steps leave no stub at the end.
        let count = ((1.0 - from) / step).ceil();
        let to = if count > 1.0 { from + (1.0 - from) / count } else { 1.0 };
        let arc = fit(curve, error, [from, to], [start, if to < 1.0 { point_at(curve, to) } else { end }], room);
        // The distance grows like the cube of the length. The root is a few steps of Newton's, the same everywhere.
        let ratio = (0.8 * room / arc.distance).clamp(1e-6, 8.0);
        let factor = (0..3).fold(ratio.sqrt().sqrt(), |root, _| (2.0 * root + ratio / (root * root)) / 3.0);
        step = (to - from) * factor;
        if arc.distance <= room {
            (from, start) = (to, arc.points[1]);
            found(arc);
            if to == 1.0 {
                break;
            }
        }
        if step.is_nan() || step < 1e-9 {
            return Err(
                task.stalled("doubles cannot hold arcs within the tolerance", Vector::from_fn(|axis, _| start[axis]))
            );
        }
    }
    Ok(())
}

/// An arc or a segment between two points of a curve, whose computed points are off by at most `error`.
fn fit<const N: usize>(whole: &[Track; N], error: f64, range: Range, ends: [Point<N>; 2], room: f64) -> Arc<N> {
    let (centre, half) = (0.5 * (ends[0] + ends[1]), 0.5 * (ends[1] - ends[0]));
    let (along, curve) = (half.normalize(), whole.each_ref().map(|track| track.part(range)));
    let (forward, mut t) = (dot(&curve, &along) + -along.dot(&centre), 0.0f64);
    for _ in 0..3 {
        let (value, slope) = forward.with_slope(t);
        t = Some(t - value / slope).filter(|next| next.abs() <= 1.0).unwrap_or(t);
    }
    let at = [0.5 * (range[0] + range[1]) + 0.5 * (range[1] - range[0]) * t, range[1]];
    let on_curve = point_at(whole, at[0]);
    // The three points, the tangent and the curvature are rounded, and the ends are not quite on the curve.
    let off = |end: usize| (point_at(&curve, WHOLE[end]) - ends[end]).norm();
    let rounding = 2.0 * (off(0).max(off(1)) + error) + relative(64) * (centre.amax() + half.amax());
    let bulge = on_curve - centre;
    let bulge =
        Some(bulge - along * along.dot(&bulge)).filter(|bulge| bulge.norm() > 0.01 * room).unwrap_or_else(Point::zeros);
    let (middle, distance) = match distance_from_arc(&curve, centre, half, bulge) {
        Some(distance) => (centre + bulge, distance),
        None => (
            centre,
            greatest_length::<N>(std::array::from_fn(|axis| curve[axis] - Track::line(centre[axis], half[axis]))),
        ),
    };
    Arc { at, points: [middle, ends[1]], distance: safe(distance.max((middle - on_curve).norm()) + rounding) }
}

/// How far a curve is from the arc whose chord runs from `centre - half` to `centre + half`, with the given bulge.
fn distance_from_arc<const N: usize>(
    curve: &[Track; N],
    centre: Point<N>,
    half: Point<N>,
    bulge: Point<N>,
) -> Option<f64> {
    let (along, sum) = (half.normalize(), half.norm_squared() + bulge.norm_squared());
    let (cosine, curvature) = ((half.norm_squared() - bulge.norm_squared()) / sum, bulge * (-2.0 / sum));
    let x: [Track; N] = std::array::from_fn(|axis| curve[axis] + -(centre[axis] + bulge[axis]));
    let forward = dot(&x, &along);
    if !(cosine >= LEAST_COSINE && forward.derivative().range().lo > 0.0) {
        return None;
    }
    let square = x[1..].iter().fold(x[0] * x[0], |sum, &own| sum + own * own);
    let residual =
        |axis: usize| Track::combination([x[axis], forward, square], [1.0, -along[axis], -0.5 * curvature[axis]]);
    let distance = greatest_length::<N>(std::array::from_fn(residual));
    (distance * curvature.norm() <= FARTHEST).then_some(1.05 * distance / cosine)
}
