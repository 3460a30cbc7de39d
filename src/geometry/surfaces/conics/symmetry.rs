//! The motion that leaves two analytic surfaces in place, up to much less than the gap.

use nalgebra::Vector2;

use super::super::Vector;
use super::super::task::Task;
use super::profile::Meeting;
use super::{Component, Locus};
use crate::Interval;
use crate::arith::rounding::{relative, safe};
use crate::geometry::object::Analytic;

/// No formula of this module puts a length through more roundings, from the surface's exact numbers on.
const ROUNDINGS: usize = 96;

/// An analytic surface in doubles.
pub(super) struct Solid {
    pub(super) surface: Analytic<f64>,
    /// Of unit length. A sphere has none.
    pub(super) axis: Option<Vector>,
    /// Its centre or apex. For a plane or a cylinder, it is the point of the plane or the axis that is nearest the region.
    pub(super) pivot: Vector,
    /// No point of the region is farther from the pivot.
    lever: f64,
    /// A bound on how far rounding moves the surface within the region.
    pub(super) noise: f64,
}

impl Solid {
    /// `None` if squares of its numbers may leave the range of doubles.
    pub(super) fn new(surface: Analytic<f64>, task: &Task) -> Option<Self> {
        let (point, axis, size) = match surface {
            Analytic::Plane { point, axis } => (point, Some(axis), 0.0),
            Analytic::Sphere { point, radius } => (point, None, radius),
            Analytic::Cylinder { point, axis, radius } => (point, Some(axis), radius),
            Analytic::Cone { point, axis, .. } => (point, Some(axis), 0.0),
            Analytic::Torus { point, axis, major, minor } => (point, Some(axis), major + minor),
        };
        let is_moderate = |x: f64| (1e-60..1e60).contains(&x);
        axis.is_none_or(|axis| is_moderate(Vector::from(axis).amax())).then_some(())?;
        let (point, axis) = (Vector::from(point), axis.map(|axis| Vector::from(axis).normalize()));
        let (centre, spread) =
            (Vector::from(task.region.0.map(Interval::midpoint)), Vector::from(task.region.0.map(Interval::radius)));
        let pivot = match (surface, axis) {
            (Analytic::Plane { .. }, Some(axis)) => centre - axis * axis.dot(&(centre - point)),
            (Analytic::Cylinder { .. }, Some(axis)) => point + axis * axis.dot(&(centre - point)),
            _ => point,
        };
        let (lever, scale) =
            ((centre - pivot).norm() + spread.norm(), point.norm() + centre.norm() + spread.norm() + size);
        is_moderate(scale).then_some(Self { surface, axis, pivot, lever, noise: relative(ROUNDINGS) * scale })
    }
}

/// Two unit vectors that make a right-handed frame with a third.
pub(super) fn across(axis: &Vector) -> [Vector; 2] {
    let first = axis.cross(&Vector::ith(axis.iamin(), 1.0)).normalize();
    [first, axis.cross(&first)]
}

/// A turn about an axis, or a slide along it. A turn's profiles have the distance from the axis and the height as their
/// coordinates, and a slide's have two across the axis.
pub(super) struct Symmetry {
    pub(super) is_turn: bool,
    origin: Vector,
    axis: Vector,
    across: [Vector; 2],
    /// Within the region, moves of this total length give both surfaces the symmetry exactly. It covers rounding too.
    pub(super) deviation: f64,
}

impl Symmetry {
    /// The first surface is the carrier, and so is a plane only if both are.
    pub(super) fn of(solids: &[Solid; 2], task: &Task) -> Option<Self> {
        let [first, second] = solids;
        let (is_turn, axis) = match (first.surface, first.axis, second.surface, second.axis) {
            (Analytic::Plane { .. }, Some(a), _, Some(b)) => (false, a.cross(&b).try_normalize(1e-3)?),
            (Analytic::Cylinder { .. }, Some(a), Analytic::Plane { .. }, Some(b)) => (a.dot(&b).abs() > 0.5, a),
            (Analytic::Cylinder { .. }, Some(a), Analytic::Cylinder { .. }, _) => (false, a),
            (_, Some(axis), ..) | (.., Some(axis)) => (true, axis),
            _ => (true, (second.pivot - first.pivot).try_normalize(1e-3 * task.lengths.size)?),
        };
        let origin = first.pivot;
        let deviation = |solid: &Solid| {
            let is_plane = matches!(solid.surface, Analytic::Plane { .. });
            let sine = solid
                .axis
                .map_or(0.0, |own| if is_plane && !is_turn { own.dot(&axis).abs() } else { own.cross(&axis).norm() });
            let offset = if is_turn && !is_plane { (solid.pivot - origin).cross(&axis).norm() } else { 0.0 };
            if sine < 1e-6 {
                1.01 * sine * (solid.lever + task.lengths.grain) + offset + solid.noise
            } else {
                f64::INFINITY
            }
        };
        let deviation = safe(deviation(first) + deviation(second));
        (deviation <= task.lengths.grain / 16.0).then(|| Self {
            is_turn,
            origin,
            axis,
            across: across(&axis),
            deviation,
        })
    }

    /// A solid's pivot and axis in the plane of the profiles.
    pub(super) fn seen(&self, solid: &Solid) -> [Vector2<f64>; 2] {
        [solid.pivot - self.origin, solid.axis.unwrap_or_default()].map(|vector| match self.is_turn {
            true => Vector2::new(0.0, vector.dot(&self.axis)),
            false => self.across.map(|way| vector.dot(&way)).into(),
        })
    }

    pub(super) fn swept(&self, &Meeting { point, contact, radius, miss }: &Meeting) -> Component {
        let (origin, locus) = match self.is_turn {
            true if point.x == 0.0 => (self.origin + self.axis * point.y, Locus::Point),
            true => (self.origin + self.axis * point.y, Locus::Oval(self.across.map(|way| way * point.x))),
            false => (self.origin + self.across[0] * point.x + self.across[1] * point.y, Locus::Line(self.axis)),
        };
        Component { origin, locus, contact, radius, miss }
    }
}
