//! What the survey finds: fragments of curves with tubes around them, and balls.

use super::Vector;
use super::series::{Range, Track};
use crate::arith::rounding::safe;
use crate::geometry::spline::Bounds;
use crate::{EdgeContact, Interval};

/// The place of the distance from the other surface among the *fields*, the functions that describe a point.
pub(crate) const LEVEL: usize = 0;
/// The first of three fields.
pub(crate) const POSITION: usize = 1;
/// The first of two fields, for the carrier and for the other surface.
pub(crate) const PARAMETERS: [usize; 2] = [4, 6];
pub(crate) const FIELDS: usize = 8;

/// Where a surface or the box ends: a field, and whether it is the upper end.
pub(crate) type Border = (usize, bool);

/// A point that may be output, with its place on both surfaces.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    pub(crate) position: Vector,
    pub(crate) spans: [usize; 2],
    /// The parameters in each span.
    pub(crate) local: [[f64; 2]; 2],
    /// A bound on its distance from the box, and from each surface at those parameters.
    pub(crate) miss: f64,
}

/// A ball that the answer must cover.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ball {
    pub(crate) centre: Vector,
    pub(crate) radius: f64,
    /// A point of it, if one is known at which a vertex may stand.
    pub(crate) site: Option<Site>,
}

/// With a gap of zero, a place where the true curve passes a border at an angle.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Crossing {
    pub(crate) site: Site,
    pub(crate) radius: f64,
    pub(crate) border: Border,
    /// Whether the curve leaves there, in the direction that its fragments have.
    pub(crate) is_exit: bool,
}

/// What a fragment follows. Where two run side by side, the earlier kind is kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Course {
    /// The boundary of a shared region.
    Outline,
    /// The zero of the level, or the floor of its valley.
    Level,
    /// A border or a knot line.
    Side,
    /// The edge of a cell, on the bank of a valley.
    Bank,
}

/// A polynomial curve that may be output, and a tube around it that the answer must cover.
///
/// With a gap of zero the tube holds one arc of the true curve, and the fragment runs along the cross product of the
/// normals.
#[derive(Clone, Debug)]
pub(crate) struct Fragment {
    pub(crate) spans: [usize; 2],
    pub(crate) tracks: [Track; FIELDS],
    /// The radius of the tube. It grows as the fragment takes over what others covered.
    pub(crate) radius: f64,
    /// The radius that it had at first. Within that, curves cannot be told apart.
    pub(crate) thickness: f64,
    /// A bound on the distance of the curve from the box, and from each surface at its parameters.
    pub(crate) miss: f64,
    pub(crate) course: Course,
    pub(crate) contact: EdgeContact,
    /// Whether a border cuts it off at each end.
    pub(crate) is_cut_off: [bool; 2],
    /// Whether all of it is within about the gap of one border.
    pub(crate) hugs_border: bool,
    /// For the boundary of a shared region, one of that region's cells.
    pub(crate) shared_cell: Option<usize>,
}

impl Ball {
    pub(crate) fn bounds(&self) -> Bounds {
        around(&self.centre, self.radius)
    }

    /// The radius of a ball about another centre that holds this one.
    pub(crate) fn reach_from(&self, centre: &Vector) -> f64 {
        safe((self.centre - centre).norm() + self.radius)
    }
}

impl Fragment {
    pub(crate) fn position(&self) -> &[Track; 3] {
        self.tracks[POSITION..].first_chunk().expect("there are three")
    }

    pub(crate) fn at(&self, t: f64) -> Vector {
        Vector::from_fn(|axis, _| self.position()[axis].at(t))
    }

    /// The point and the velocity.
    pub(crate) fn jet(&self, t: f64) -> [Vector; 2] {
        let [x, y, z] = [0, 1, 2].map(|axis| self.position()[axis].with_slope(t));
        [Vector::new(x.0, y.0, z.0), Vector::new(x.1, y.1, z.1)]
    }

    /// How far [`at`](Self::at) may be from the curve.
    pub(crate) fn rounding(&self) -> f64 {
        self.position().iter().map(Track::value_error).sum()
    }

    pub(crate) fn site(&self, t: f64) -> Site {
        Site { position: self.at(t), miss: safe(self.miss + self.rounding()), ..self.parameters_at(t) }
    }

    /// The parameters of a site, for a caller who has its position and its distance.
    pub(crate) fn parameters_at(&self, t: f64) -> Site {
        let local = PARAMETERS.map(|first| [first, first + 1].map(|field| self.tracks[field].at(t)));
        Site { position: Vector::zeros(), spans: self.spans, local, miss: self.miss }
    }

    /// A bound on the speed.
    pub(crate) fn speed(&self) -> f64 {
        speed(self.position())
    }

    /// About the length.
    pub(crate) fn length(&self) -> f64 {
        let middle = self.at(0.0);
        (self.at(-1.0) - middle).norm() + (self.at(1.0) - middle).norm()
    }

    pub(crate) fn bounds(&self) -> Bounds {
        Bounds([0, 1, 2].map(|axis| self.position()[axis].range()))
    }

    /// The unit tangent, which is NaN where the curve stands still.
    pub(crate) fn direction(&self, t: f64) -> Vector {
        self.jet(t)[1].normalize()
    }

    pub(crate) fn reversed(&self) -> Self {
        self.part([1.0, -1.0])
    }

    /// Whether the curve runs forward along a direction, at an angle whose tangent is at most `steepest`.
    pub(crate) fn runs_along(&self, direction: &Vector, steepest: f64) -> bool {
        let velocity = [0, 1, 2].map(|axis| self.position()[axis].derivative());
        let forward = dot(&velocity, direction);
        let least = forward.range().lo;
        let sideways = || Vector::from_fn(|axis, _| (velocity[axis] - forward * direction[axis]).range().magnitude());
        least > 0.0 && (steepest.is_infinite() || sideways().norm() <= steepest * least)
    }

    /// Moves each end to a point, and the rest in proportion. The tube still holds what it held.
    pub(crate) fn move_ends(&mut self, [start, end]: [Vector; 2]) {
        let (first, last) = (start - self.at(-1.0), end - self.at(1.0));
        for axis in 0..3 {
            let track = &mut self.tracks[POSITION + axis];
            *track = *track + Track::line(0.5 * (first[axis] + last[axis]), 0.5 * (last[axis] - first[axis]));
        }
        let shift = first.norm().max(last.norm());
        (self.radius, self.miss) = (safe(self.radius + shift), safe(self.miss + shift));
    }

    /// The part on a range, which may be reversed.
    pub(crate) fn part(&self, range: Range) -> Self {
        let is_cut_off = range.map(|end| end.abs() == 1.0 && self.is_cut_off[usize::from(end > 0.0)]);
        Self { tracks: self.tracks.each_ref().map(|track| track.part(range)), is_cut_off, ..*self }
    }

    /// A ball around the whole tube.
    pub(crate) fn to_ball(&self) -> Ball {
        Ball { site: Some(self.site(0.0)), ..ball_around(self.position(), self.radius) }
    }

    /// The parameter of about the closest point to a target, and the distance of that point, rounded.
    pub(crate) fn nearest(&self, target: &Vector) -> (f64, f64) {
        let (start, chord) = (self.at(-1.0), self.at(1.0) - self.at(-1.0));
        let mut t = 2.0 * (target - start).dot(&chord) / chord.norm_squared() - 1.0;
        for _ in 0..8 {
            t = if t.is_nan() { 0.0 } else { t.clamp(-1.0, 1.0) };
            let [point, velocity] = self.jet(t);
            let step = (target - point).dot(&velocity) / velocity.norm_squared();
            if step.abs() < 1e-14 || t.abs() == 1.0 && step * t > 0.0 {
                return (t, (target - point).norm());
            }
            t += step;
        }
        t = if t.is_nan() { 0.0 } else { t.clamp(-1.0, 1.0) };
        (t, (target - self.at(t)).norm())
    }
}

/// A box around a ball.
pub(super) fn around(centre: &Vector, radius: f64) -> Bounds {
    Bounds([0, 1, 2].map(|axis| Interval::around(centre[axis], radius)))
}

/// The component of a curve along a direction.
pub(super) fn dot<const N: usize>(curve: &[Track], direction: &nalgebra::SVector<f64, N>) -> Track {
    Track::combination(std::array::from_fn(|axis| curve[axis]), (*direction).into())
}

/// A bound on the length of a vector function.
pub(super) fn greatest_length<const N: usize>(components: [Track; N]) -> f64 {
    safe(nalgebra::SVector::from(components.map(|component| component.range().magnitude())).norm())
}

/// A bound on the speed of a curve's polynomials.
pub(super) fn speed(position: &[Track]) -> f64 {
    greatest_length([0, 1, 2].map(|axis| position[axis].derivative()))
}

/// A ball around the tube of some radius about a curve.
pub(super) fn ball_around(position: &[Track], radius: f64) -> Ball {
    let sides = [0, 1, 2].map(|axis| position[axis].range());
    let spread = Vector::from(sides.map(|side| side.radius())).norm();
    Ball { centre: sides.map(|side| side.midpoint()).into(), radius: safe(spread + radius), site: None }
}
