//! Analytic surfaces as rational patches.
//!
//! The control points are irrational, so they are enclosed in intervals. The patches then stand for the surface itself,
//! and not for one near it.

use super::Patch;
use super::axes::{Axes, Enclosed};
use crate::arith::Interval;
use crate::geometry::object::Analytic;

/// Homogeneous control points in a plane: the two coordinates times the weight, and the weight.
type Profile = Vec<Enclosed>;

const ONE: Interval = Interval::point(1.0);
const ZERO: Interval = Interval::point(0.0);

/// Patches that together hold all of the surface that is in a box, well away from any side that they end at.
pub(super) fn patches(surface: &Analytic<Interval>, region: &Enclosed) -> Vec<Patch> {
    let axes = Axes::of(surface);
    let [across, along, [bottom, top]] = axes.local_box(region).map(|side| {
        let margin = 0.0137 * side.width() + 1e-12 * side.magnitude();
        [side.lo - margin, side.hi + 2.0 * margin].map(Interval::point)
    });
    let segment =
        |from: [Interval; 2], to: [Interval; 2]| [from, to].map(|[radius, height]| [radius, height, ONE]).to_vec();
    let tube = |major: Interval, minor: Interval, quarter_cosine: Interval| {
        let moved = |[x, y, w]: Enclosed| [major * w + minor * x, minor * y, w];
        arcs(quarter_cosine).map(|arc| arc.map(moved).to_vec()).to_vec()
    };
    let profiles: Vec<Profile> = match *surface {
        Analytic::Plane { .. } => {
            let corners = across.into_iter().flat_map(|x| along.map(|y| [x, y, ZERO, ONE]));
            return vec![Patch::in_axes(axes.origin, axes.directions, [1, 1], corners)];
        }
        Analytic::Cylinder { radius, .. } => vec![segment([radius, bottom], [radius, top])],
        Analytic::Cone { slope, .. } => {
            let lower = (bottom.lo < 0.0).then_some([bottom, if top.lo < 0.0 { top } else { ZERO }]);
            let upper = (top.lo > 0.0).then_some([if bottom.lo > 0.0 { bottom } else { ZERO }, top]);
            let on_cone = |height: Interval| [slope * Interval::point(height.lo.abs()), height];
            lower.into_iter().chain(upper).map(|[from, to]| segment(on_cone(from), on_cone(to))).collect()
        }
        Analytic::Sphere { radius, .. } => tube(ZERO, radius, halved(ZERO)[0]),
        // A torus without a hole ends where its tube reaches the axis.
        Analytic::Torus { major, minor, .. } if minor.lo > major.hi => tube(major, minor, halved(-(major / minor))[0]),
        Analytic::Torus { major, minor, .. } => tube(major, minor, ZERO),
    };
    let revolved = |profile: &Profile, turn: [Enclosed; 3]| {
        let points =
            turn.into_iter().flat_map(|[x, y, w]| profile.iter().map(move |&[r, h, v]| [x * r, y * r, w * h, w * v]));
        Patch::in_axes(axes.origin, axes.directions, [2, profile.len() - 1], points)
    };
    arcs(ZERO).into_iter().flat_map(|turn| profiles.iter().map(move |profile| revolved(profile, turn))).collect()
}

/// The cosine and the sine of half an angle of at most 180 degrees, from its cosine.
fn halved(cosine: Interval) -> [Interval; 2] {
    [ONE + cosine, ONE - cosine].map(|twice| (twice * Interval::point(0.5)).sqrt())
}

/// Four equal arcs of the unit circle, end to end and symmetric about the first axis, from the cosine of each one's angle.
fn arcs(cosine: Interval) -> [[Enclosed; 3]; 4] {
    let [weight, sine] = halved(cosine);
    let mut directions = [[ONE, ZERO]; 5];
    for k in 1..5 {
        let [x, y] = directions[k - 1];
        directions[k] = [x * weight - y * sine, x * sine + y * weight];
    }
    let point = |step: i32| {
        let [x, y] = directions[step.unsigned_abs() as usize];
        [x, if step < 0 { -y } else { y }, if step % 2 == 0 { ONE } else { weight }]
    };
    [-4, -2, 0, 2].map(|first| [first, first + 1, first + 2].map(point))
}
