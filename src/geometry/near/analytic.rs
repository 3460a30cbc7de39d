//! The distance from a curve to a plane, sphere, cylinder, cone or torus.
//!
//! The distance depends only on the height h along the axis and the radius p from it. Both h and p^2 are ratios of
//! polynomials along the curve, so the distances to a plane, a sphere and a cylinder are enclosed directly. On a cone or a
//! torus h and p vary together. There the distance is the surface's equation, which is small all along a curve that lies
//! on it, over a factor that only has to be known roughly.

use smallvec::SmallVec;

use super::obstacle::{COVERED, Levels, Obstacle, Sample, Steps, bisected, check_rounding, descend, within};
use super::piece::{Piece, Viewpoint};
use super::ratio::{Ratio, Ratios};
use super::vector::Vector;
use crate::Result;
use crate::arith::Interval;
use crate::arith::float::{exponent, scale};
use crate::arith::rounding::{relative, safe};
use crate::context::Budget;
use crate::geometry::object::Analytic;

/// The curve that turns about the axis to make the surface.
#[derive(Clone, Copy, Debug)]
enum Profile {
    Plane,
    /// A sphere is the cylinder about an axis that is zero.
    Cylinder {
        radius: Interval,
    },
    Cone {
        sine: Interval,
        cosine: Interval,
    },
    Torus {
        major: Interval,
        minor: Interval,
    },
}

/// An analytic surface in the coordinates of pieces.
#[derive(Clone, Debug)]
pub(crate) struct AnalyticObstacle {
    centre: Vector,
    centre_error: f64,
    /// Within `axis_error` of a unit vector.
    axis: Vector,
    axis_error: f64,
    profile: Profile,
}

/// The middle of a box, and a bound on its distance from any point of the box.
fn centred(sides: [Interval; 3]) -> (Vector, f64) {
    (Vector(sides.map(Interval::midpoint)), Vector::longest([Vector(sides.map(Interval::radius))]))
}

/// Encloses the unit vector in a direction of any length.
pub(crate) fn unit_vector(axis: [Interval; 3]) -> [Interval; 3] {
    let longest = axis.iter().map(|side| side.magnitude()).fold(0.0, f64::max);
    let axis = axis.map(|side| side * Interval::point(scale(1.0, -exponent(longest))));
    let length = (axis[0].square() + axis[1].square() + axis[2].square()).sqrt();
    axis.map(|side| side / length)
}

fn absolute(x: Interval) -> Interval {
    Interval::new(x.lo.max(-x.hi).max(0.0), x.magnitude())
}

fn hypotenuse(a: Interval, b: Interval) -> Interval {
    (a.square() + b.square()).sqrt()
}

/// What two enclosures of one number have in common.
fn common(a: Interval, b: Interval) -> Interval {
    Interval::new(a.lo.max(b.lo), a.hi.min(b.hi))
}

impl AnalyticObstacle {
    pub(crate) fn new(surface: Analytic<Interval>, viewpoint: Viewpoint) -> Self {
        let length = |x: Interval| x * Interval::point(viewpoint.scale);
        let (point, axis, profile) = match surface {
            Analytic::Plane { point, axis } => (point, Some(axis), Profile::Plane),
            Analytic::Sphere { point, radius } => (point, None, Profile::Cylinder { radius: length(radius) }),
            Analytic::Cylinder { point, axis, radius } => {
                (point, Some(axis), Profile::Cylinder { radius: length(radius) })
            }
            Analytic::Cone { point, axis, slope } => {
                let cosine = Interval::point(1.0) / hypotenuse(Interval::point(1.0), slope);
                (point, Some(axis), Profile::Cone { sine: slope * cosine, cosine })
            }
            Analytic::Torus { point, axis, major, minor } => {
                (point, Some(axis), Profile::Torus { major: length(major), minor: length(minor) })
            }
        };
        let (centre, centre_error) =
            centred([0, 1, 2].map(|k| length(point[k] - Interval::point(viewpoint.origin.0[k]))));
        let (axis, axis_error) = axis.map_or((Vector::ZERO, 0.0), |axis| centred(unit_vector(axis)));
        Self { centre, centre_error, axis, axis_error, profile }
    }

    /// A point's height, and its vector from the axis.
    #[inline]
    fn resolve(&self, point: Vector) -> (f64, Vector) {
        let offset = point - self.centre;
        let height = offset.dot(self.axis);
        (height, offset - self.axis * height)
    }

    /// How far the points that the heights and the vectors from the axis describe may be from the true piece.
    fn blur(&self, piece: &Piece) -> f64 {
        // The height has four roundings and the axis's error once. The vector inherits that, and adds as much again.
        let reach = piece.radius + Vector::longest([self.centre]);
        safe(piece.blur() + self.centre_error + (3.0 * self.axis_error + relative(12)) * reach)
    }

    /// Encloses the distances from all points of the piece to the surface.
    pub(crate) fn distances(&self, piece: &Piece) -> Interval {
        let (heights, radials): (SmallVec<[f64; 8]>, SmallVec<[Vector; 8]>) =
            piece.positions().map(|position| self.resolve(position)).unzip();
        let blur = self.blur(piece);
        // Up to this size no fourth power overflows, and so no NaN arises.
        if !heights.iter().chain([&blur, &Vector::longest(radials.iter().copied())]).all(|x| x.abs() < 1e60) {
            return Interval::new(0.0, f64::INFINITY);
        }
        let height_range = heights.iter().map(|&h| Interval::point(h)).reduce(Interval::hull).unwrap_or_default();
        let distances = match self.profile {
            Profile::Plane => absolute(height_range),
            Profile::Cylinder { radius } => {
                let ratios = Ratios::new(piece, 2);
                absolute(ratios.range(&ratios.squared_length(&radials)).sqrt() - radius)
            }
            Profile::Cone { sine, cosine } => {
                Meridian::new(Ratios::new(piece, 2), &heights, height_range, &radials).cone(sine, cosine)
            }
            Profile::Torus { major, minor } => {
                Meridian::new(Ratios::new(piece, 4), &heights, height_range, &radials).torus(major, minor)
            }
        };
        Interval::outward(distances.lo - blur, distances.hi + blur)
    }
}

/// The height and the radius along a piece.
struct Meridian<'a> {
    ratios: Ratios<'a>,
    squared_height: Ratio,
    squared_radius: Ratio,
    /// The ranges of the absolute height and of the radius.
    height: Interval,
    radius: Interval,
}

impl<'a> Meridian<'a> {
    fn new(ratios: Ratios<'a>, heights: &[f64], height_range: Interval, radials: &[Vector]) -> Self {
        let height = ratios.linear(heights.iter().copied(), 0.0);
        let (squared_height, squared_radius) = (ratios.product(&height, &height), ratios.squared_length(radials));
        let radius = ratios.range(&squared_radius).sqrt();
        Self { ratios, squared_height, squared_radius, height: absolute(height_range), radius }
    }

    /// The distances to the near and the far line of the meridian multiply to (p cos)^2 - (h sin)^2.
    fn cone(&self, sine: Interval, cosine: Interval) -> Interval {
        let (ratios, across, along) = (&self.ratios, self.radius * cosine, self.height * sine);
        let terms =
            [ratios.times(&self.squared_radius, cosine.square()), ratios.times(&self.squared_height, -sine.square())];
        let equation = absolute(ratios.range(&ratios.sum(&terms[0], &terms[1])));
        // The far line is no nearer than the near one, which gives a bound that holds at the apex too.
        let bounded = Interval::new((equation.lo / (across + along).hi).next_down(), equation.sqrt().hi);
        common(common(absolute(across - along), absolute(equation / (across + along))), bounded)
    }

    /// With d and e the distances to the near and the far point of the centre circle, the equation is
    /// (d^2 - r^2) (e^2 - r^2) = A^2 + B (2 p^2 + 2 R^2 + B), where A = p^2 - R^2 and B = h^2 - r^2 are small.
    fn torus(&self, major: Interval, minor: Interval) -> Interval {
        let ratios = &self.ratios;
        let a = ratios.remeasured(ratios.plus(&self.squared_radius, -major.square()));
        let b = ratios.plus(&self.squared_height, -minor.square());
        let twice = ratios.times(&ratios.plus(&self.squared_radius, major.square()), Interval::point(2.0));
        let equation = ratios.sum(&ratios.product(&a, &a), &ratios.product(&b, &ratios.sum(&twice, &b)));
        let to_circle = hypotenuse(self.radius - major, self.height);
        let factor = (to_circle + minor) * ((self.radius + major).square() + self.height.square() - minor.square());
        let to_tube = common(absolute(to_circle - minor), absolute(ratios.range(&equation) / factor));
        if minor.hi <= major.lo {
            return to_tube;
        }
        // The tube crosses the axis, and its part beyond is no part of the torus. From where the tube's nearest point
        // lies there, the nearest point of the torus is the tip at which it meets the axis.
        let to_tip = hypotenuse(self.radius, self.height - (minor.square() - major.square()).sqrt());
        let beyond = minor * (major - self.radius) - major * to_circle;
        match (beyond.lo > 0.0, beyond.hi <= 0.0) {
            (true, _) => to_tip,
            (_, true) => to_tube,
            // If it is in doubt whether there is a tip, the inner rim of the hole takes its place.
            _ => Interval::new(to_tube.lo, (to_tip + absolute(common(major - minor, Interval::new(0.0, f64::MAX)))).hi),
        }
    }
}

impl Obstacle for AnalyticObstacle {
    type Foot = ();

    fn project(&mut self, point: Vector, (): ()) -> ((), Vector) {
        let (height, radial) = self.resolve(point);
        let radius = radial.length();
        // The offset from the nearest point of the profile, away from the axis and along it.
        let [outward, upward] = match self.profile {
            Profile::Plane => return ((), self.axis * height),
            Profile::Cylinder { radius: own } => [radius - own.midpoint(), 0.0],
            Profile::Cone { sine, cosine } => {
                let (sine, cosine) = (sine.midpoint().copysign(height), cosine.midpoint());
                let distance = radius * cosine - height * sine;
                [distance * cosine, -distance * sine]
            }
            Profile::Torus { major, minor } => from_torus(radius, height, major.midpoint(), minor.midpoint()),
        };
        let away = if radius > 0.0 { radial * (1.0 / radius) } else { perpendicular(self.axis) };
        ((), away * outward + self.axis * upward)
    }

    fn search(&mut self, span: &Piece, range: [f64; 2], levels: Levels, budget: &Budget) -> Result<Option<Sample<()>>> {
        let (mut waiting, mut steps) = (SmallVec::<[[f64; 2]; 16]>::from_elem(range, 1), Steps::default());
        while let Some(range) = waiting.pop() {
            steps.take(budget)?;
            let nearest = descend(self, span, range, within(range, 0.5), ());
            if nearest.distance <= levels.seed {
                return Ok(Some(nearest));
            }
            let piece = span.part(range);
            let is_clear = self.distances(&piece).lo > levels.clear;
            if !is_clear {
                check_rounding(self.blur(&piece))?;
                waiting.extend(bisected(range)?.into_iter().rev());
            }
        }
        Ok(None)
    }

    fn covers(&mut self, piece: &Piece, _: [(); 2]) -> Result<bool> {
        if self.distances(piece).hi <= COVERED {
            return Ok(true);
        }
        check_rounding(self.blur(piece)).map(|()| false)
    }

    fn farthest(&mut self, piece: &Piece, (): ()) -> f64 {
        self.distances(piece).hi
    }
}

fn from_torus(radius: f64, height: f64, major: f64, minor: f64) -> [f64; 2] {
    let to_circle = Vector([radius - major, height, 0.0]).length();
    if minor * (major - radius) > major * to_circle {
        return [radius, height - (minor * minor - major * major).max(0.0).sqrt().copysign(height)];
    }
    if to_circle == 0.0 {
        return [-minor, 0.0];
    }
    [radius - major, height].map(|x| x * (1.0 - minor / to_circle))
}

/// Some unit vector across an axis that has unit length or is zero.
fn perpendicular(axis: Vector) -> Vector {
    let other = Vector(if axis.0[0].abs() < 0.5 { [1.0, 0.0, 0.0] } else { [0.0, 1.0, 0.0] });
    (other - axis * other.dot(axis)).direction()
}
