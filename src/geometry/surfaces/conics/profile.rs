//! Where the profiles of two symmetric surfaces meet, and how far from there they stay near each other.
//!
//! Along a line or a circle, the signed distance from another is monotone between its extremes. So once it has grown
//! beyond the near distance from a meeting, it stays there until the next.

use nalgebra::Vector2;
use smallvec::{SmallVec, smallvec};

use super::super::task::Task;
use super::symmetry::{Solid, Symmetry};
use crate::EdgeContact;
use crate::arith::rounding::safe;
use crate::geometry::object::Analytic;

type Point = Vector2<f64>;
type Meetings = SmallVec<[Meeting; 2]>;

#[derive(Clone, Copy)]
enum Profile {
    /// Through a point, with a unit normal.
    Line(Point, Point),
    Circle(Point, f64),
}

pub(super) struct Meeting {
    pub(super) point: Point,
    pub(super) contact: EdgeContact,
    /// As for a component.
    pub(super) radius: f64,
    pub(super) miss: f64,
}

fn turned(vector: Point) -> Point {
    Point::new(-vector.y, vector.x)
}

fn profiles(symmetry: &Symmetry, solid: &Solid) -> Option<SmallVec<[Profile; 2]>> {
    let [point, axis] = symmetry.seen(solid);
    Some(match solid.surface {
        Analytic::Plane { .. } => smallvec![Profile::Line(point, axis.normalize())],
        Analytic::Cylinder { radius, .. } if symmetry.is_turn => {
            smallvec![Profile::Line(Point::new(radius, 0.0), Point::x())]
        }
        Analytic::Cylinder { radius, .. } | Analytic::Sphere { radius, .. } => {
            smallvec![Profile::Circle(point, radius)]
        }
        Analytic::Cone { slope, .. } => {
            [slope, -slope].map(|own| Profile::Line(point, Point::new(1.0, own).normalize())).into()
        }
        Analytic::Torus { major, minor, .. } if minor < 0.999 * major => {
            smallvec![Profile::Circle(Point::new(major, point.y), minor)]
        }
        Analytic::Torus { .. } => return None,
    })
}

/// The meetings that are part of the surfaces. They are far apart, and each is on the axis of a turn or far from it.
pub(super) fn meetings(symmetry: &Symmetry, solids: &[Solid; 2], task: &Task) -> Option<Meetings> {
    let (finder, mut all) = (Finder { task, deviation: symmetry.deviation }, Meetings::new());
    for first in profiles(symmetry, &solids[0])? {
        for second in profiles(symmetry, &solids[1])? {
            all.extend(finder.meet(first, second)?);
        }
    }
    let is_clear = |meeting: &Meeting, distance: f64| distance > 64.0 * meeting.radius.max(task.lengths.grain);
    if symmetry.is_turn {
        let is_pole = |own: &Meeting| own.point.x == 0.0 && own.contact == EdgeContact::Tangent && all.len() == 1;
        all.iter().all(|own| is_pole(own) || is_clear(own, own.point.x.abs())).then_some(())?;
        all.retain(|own| own.point.x >= 0.0);
    }
    let are_apart = |a: &Meeting, b: &Meeting| std::ptr::eq(a, b) || is_clear(a, (a.point - b.point).norm());
    all.iter().all(|a| all.iter().all(|b| are_apart(a, b))).then_some(all)
}

struct Finder<'a> {
    task: &'a Task<'a>,
    deviation: f64,
}

impl Finder<'_> {
    /// Near points of the true surfaces are within this of each other on the profiles.
    fn near(&self) -> f64 {
        self.task.lengths.near() + self.deviation
    }

    fn meet(&self, first: Profile, second: Profile) -> Option<Meetings> {
        match (first, second) {
            (Profile::Line(point, normal), Profile::Line(other, across)) => {
                let sine = turned(normal).dot(&across);
                Some(smallvec![self.crossing(
                    point + turned(normal) * ((other - point).dot(&across) / sine),
                    sine.abs(),
                    0.0
                )?])
            }
            (Profile::Line(..), Profile::Circle(..)) => self.meet(second, first),
            (Profile::Circle(centre, radius), Profile::Line(point, normal)) => {
                let distance = (point - centre).dot(&normal);
                let (way, distance) = (normal * distance.signum(), distance.abs());
                self.on_circle(centre, radius, way, distance - radius, 2.0 * radius, || {
                    let half_chord = ((radius - distance) * (radius + distance)).sqrt();
                    ([distance, half_chord], half_chord / radius, 2.0 / radius)
                })
            }
            (Profile::Circle(_, radius), Profile::Circle(_, other)) if radius > other => self.meet(second, first),
            (Profile::Circle(centre, radius), Profile::Circle(other, larger)) => {
                // Concentric circles are left to the survey, as the way between their centres is lost in rounding.
                let distance = Some((other - centre).norm()).filter(|&distance| distance > 1e-3 * larger)?;
                let (way, separation) = match distance > larger {
                    true => ((other - centre) / distance, distance - larger - radius),
                    false => ((centre - other) / distance, larger - distance - radius),
                };
                self.on_circle(centre, radius, way, separation, 2.01 * larger * radius / distance, || {
                    let along = 0.5 * (distance + (radius - larger) * (radius + larger) / distance);
                    let along = if distance > larger { along } else { -along };
                    let half_chord = ((radius - along) * (radius + along)).sqrt();
                    ([along, half_chord], half_chord * distance / (radius * larger), 3.0 / radius)
                })
            }
        }
    }

    /// The meetings on a circle, whose point in the direction `way` is `separation` short of the other profile. At the
    /// chord s from that point, the separation has grown by at least s^2 / `flatness` while it is small. `crossing` gives a
    /// crossing along and across that direction, the sine of its angle, and a bound on the curvatures.
    fn on_circle(
        &self,
        centre: Point,
        radius: f64,
        way: Point,
        separation: f64,
        flatness: f64,
        crossing: impl Fn() -> ([f64; 2], f64, f64),
    ) -> Option<Meetings> {
        let (lengths, miss) = (&self.task.lengths, separation.abs() + self.deviation);
        if separation > safe(self.near()) {
            return Some(Meetings::new());
        }
        if miss <= lengths.grain / 4.0 {
            let (point, height) = (centre + way * (radius + 0.5 * separation), self.near() + miss);
            // Without a gap the tangency is proved exactly, and then only rounding moves it.
            let reach = safe(if lengths.is_exact() {
                4.0 * miss * flatness / radius
            } else {
                (height * flatness).sqrt() + height
            });
            return (reach < 0.005 * radius)
                .then(|| smallvec![Meeting { point, contact: EdgeContact::Tangent, radius: reach, miss }]);
        }
        let ([along, across], sine, curvature) = (separation < -4.0 * lengths.grain).then(crossing)?;
        [across, -across]
            .into_iter()
            .map(|own| self.crossing(centre + way * along + turned(way) * own, sine, curvature))
            .collect()
    }

    /// At the length s from a crossing, the distance is at least s sine - s^2 curvature / 2.
    fn crossing(&self, point: Point, sine: f64, curvature: f64) -> Option<Meeting> {
        let (lengths, miss) = (&self.task.lengths, safe(self.deviation / sine));
        let length = 1.1 * (self.near() + self.deviation) / sine;
        let is_clear = sine >= 1e-2 && curvature * length <= 0.1 * sine && sine * lengths.size > 64.0 * lengths.gap;
        is_clear.then_some(Meeting {
            point,
            contact: EdgeContact::Transversal,
            radius: safe(length + self.near()),
            miss,
        })
    }
}
