//! Covers a fragment by circular arcs that run end to end.
//!
//! Let a circle pass through the origin with the unit tangent T and the curvature vector K. Then x - T (T . x) -
//! K |x|^2 / 2 has the distance of x from the circle's plane as one component, and as the other the distance within
//! that plane, to a fraction that is as small as the distance over the radius. Along a fragment it is a polynomial. If the
//! fragment also runs forward along the chord from one end of the arc to the other, then each of its points and the
//! point of the arc beside it are at most that distance apart, over the cosine of half the arc's angle.

use super::Vector;
use super::fragment::{Fragment, Site, dot, greatest_length};
use super::series::{Range, Track, WHOLE};
use super::task::Task;
use crate::Result;
use crate::arith::rounding::{relative, safe};

/// The cosine of the largest half angle of an arc.
const LEAST_COSINE: f64 = 0.6;

/// The greatest distance from a circle, over its radius. The residual is then within 2% of the distance.
const FARTHEST: f64 = 0.009;

/// The middle and the end of an arc, which starts where the one before it ends.
pub(super) struct Arc {
    pub(super) sites: [Site; 2],
    pub(super) width: f64,
}

/// Appends the arcs of a fragment, whose ends are within rounding of those given.
pub(super) fn cover(task: &Task, fragment: &Fragment, [mut start, end]: [Site; 2], arcs: &mut Vec<Arc>) -> Result<()> {
    let lengths = &task.lengths;
    let room = 0.98 * (lengths.reach() - fragment.miss).min((lengths.tolerance - fragment.radius).max(lengths.gap));
    let (mut from, mut step) = (-1.0f64, 2.0f64);
    while from < 1.0 {
        task.budget.check_every(64, arcs.len())?;
        // Equal steps leave no stub at the end.
        let count = ((1.0 - from) / step).ceil();
        let to = if count > 1.0 { from + (1.0 - from) / count } else { 1.0 };
        let last = if to < 1.0 { fragment.site(to) } else { end };
        let (middle, distance) = fit(fragment, [from, to], [start.position, last.position], room);
        // The distance grows like the cube of the length. The root is a few steps of Newton's, the same everywhere.
        let ratio = (0.8 * room / distance).clamp(1e-3, 8.0);
        let factor = (0..3).fold(ratio.sqrt().sqrt(), |root, _| (2.0 * root + ratio / (root * root)) / 3.0);
        step = (to - from) * factor;
        if distance <= room {
            arcs.push(Arc { sites: [middle, last], width: safe(fragment.radius + distance) });
            (from, start) = (to, last);
        } else if step.is_nan() || step < 1e-9 {
            return Err(task.stalled("doubles cannot hold arcs within the tolerance", start.position));
        }
    }
    Ok(())
}

/// The middle of an arc or a segment between two points of a fragment, and a bound on its distance from that part.
fn fit(fragment: &Fragment, range: Range, ends: [Vector; 2], room: f64) -> (Site, f64) {
    let (centre, half) = (0.5 * (ends[0] + ends[1]), 0.5 * (ends[1] - ends[0]));
    let along = half.normalize();
    let mut t = 0.5 * (range[0] + range[1]);
    for _ in 0..3 {
        let [point, velocity] = fragment.jet(t);
        let next = t - (point - centre).dot(&along) / velocity.dot(&along);
        t = if (range[0]..=range[1]).contains(&next) { next } else { t };
    }
    let site = fragment.site(t);
    let curve = [0, 1, 2].map(|axis| fragment.position()[axis].part(range));
    // The three points, the tangent and the curvature are rounded, and the ends are not quite on the curve.
    let off = |end: usize| (Vector::from_fn(|axis, _| curve[axis].at(WHOLE[end])) - ends[end]).norm();
    let rounding = 2.0 * (off(0).max(off(1)) + fragment.rounding()) + relative(64) * (centre.amax() + half.amax());
    let bounded = |middle: Vector, distance: f64| {
        let distance = distance.max((middle - site.position).norm());
        (Site { position: middle, ..site }, safe(distance + rounding))
    };
    let bulge = site.position - centre;
    let bulge = bulge - along * along.dot(&bulge);
    let straight = bulge.norm() <= 0.01 * room;
    let circle = distance_from_arc(&curve, centre, half, if straight { Vector::zeros() } else { bulge });
    match circle {
        Some(distance) => bounded(if straight { centre } else { centre + bulge }, distance),
        None => {
            let from_chord = |axis: usize| curve[axis] - Track::line(centre[axis], half[axis]);
            bounded(centre, greatest_length([0, 1, 2].map(from_chord)))
        }
    }
}

/// How far a curve is from the arc whose chord runs from `centre - half` to `centre + half`, with the given bulge.
fn distance_from_arc(curve: &[Track; 3], centre: Vector, half: Vector, bulge: Vector) -> Option<f64> {
    let (along, sum) = (half.normalize(), half.norm_squared() + bulge.norm_squared());
    let (cosine, curvature) = ((half.norm_squared() - bulge.norm_squared()) / sum, bulge * (-2.0 / sum));
    let x = [0, 1, 2].map(|axis| curve[axis] + -(centre[axis] + bulge[axis]));
    let forward = dot(&x, &along);
    if !(cosine >= LEAST_COSINE && forward.derivative().range().lo > 0.0) {
        return None;
    }
    let square = x[0] * x[0] + x[1] * x[1] + x[2] * x[2];
    let residual = |axis: usize| x[axis] - forward * along[axis] - square * (0.5 * curvature[axis]);
    let distance = greatest_length([0, 1, 2].map(residual));
    (distance * curvature.norm() <= FARTHEST).then_some(1.05 * distance / cosine)
}
