//! One arc of an enclosure, in the forms that drawing programs want.

use super::circle::{Bow, reading_error};

/// A circular arc of at most 150 degrees, or a segment, with a width: the points within that distance of it.
#[derive(Clone, Debug, PartialEq)]
pub struct FatArc {
    /// The start, the middle and the end.
    points: Vec<f64>,
    width: f64,
    is_segment: bool,
    /// Whether the width includes the [`circle_error`](Self::circle_error).
    allows_for_circle: bool,
}

/// An arc as the points `centre + radius (cos(a) axes[0] + sin(a) axes[1])`, for a from 0 to `angle`.
///
/// These numbers are rounded, by about 1e-16 times the radius. In an enclosure and in a graph in the plane, the arc's
/// width allows for that, and for evaluating the formula in doubles: where the radius would be too large for the
/// tolerance, the curve gets segments instead. In a graph in space the width is proved for the arc's three points.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ArcCircle {
    /// The centre of the circle.
    pub centre: Vec<f64>,
    /// Its radius.
    pub radius: f64,
    /// Orthonormal vectors in its plane: towards the start of the arc, and along the tangent there.
    pub axes: [Vec<f64>; 2],
    /// In radians.
    pub angle: f64,
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// `p a + q b`.
fn blend(p: f64, a: &[f64], q: f64, b: &[f64]) -> Vec<f64> {
    a.iter().zip(b).map(|(x, y)| p * x + q * y).collect()
}

/// An arc seen from its chord.
struct Chord {
    middle: Vec<f64>,
    /// Unit vectors along the chord and towards the arc; zero where there is no such direction.
    along: Vec<f64>,
    up: Vec<f64>,
    half: f64,
    /// Of half the arc's angle.
    sine: f64,
    cosine: f64,
}

impl FatArc {
    /// The arc through a start, a point halfway along and an end, which turns by at most 150 degrees. The caller has
    /// proved the width for these three points.
    pub(crate) fn from_points([start, mid, end]: [&[f64]; 3], width: f64) -> Self {
        let mut arc = Self { points: [start, mid, end].concat(), width, is_segment: false, allows_for_circle: false };
        // A bulge that the rounding of the middle point could have made is no bulge.
        let size = arc.points.iter().fold(0.0f64, |size, x| size.max(x.abs()));
        let bulges = (0..start.len()).map(|axis| (mid[axis] - 0.5 * (start[axis] + end[axis])).abs());
        arc.is_segment = bulges.fold(0.0, f64::max) <= f64::EPSILON * size;
        arc
    }

    /// The same arc, with a width that allows for reading it by its centre and radius.
    pub(crate) fn allowing_for_circle(self) -> Self {
        let (chord, bulge) = (0..self.start().len()).fold((0.0, 0.0), |(chord, bulge), axis| {
            let (start, end) = (self.start()[axis], self.end()[axis]);
            (chord + (end - start).powi(2), bulge + (self.mid()[axis] - 0.5 * (start + end)).powi(2))
        });
        // Twice the radius covers the rounding of a bulge that is only just no segment's.
        let error = if self.is_segment { 0.0 } else { reading_error((0.25 * chord + bulge) / f64::sqrt(bulge)) };
        Self { width: (self.width + error).next_up(), allows_for_circle: true, ..self }
    }

    pub(super) fn new<const N: usize>(bow: &Bow<N>, width: f64, dimension: usize) -> Self {
        let points = [bow.ends[0], bow.circle.origin, bow.ends[1]]
            .iter()
            .flat_map(|x| &x.as_slice()[..dimension])
            .copied()
            .collect();
        Self { points, width, is_segment: bow.circle.bend.amax() == 0.0, allows_for_circle: true }
    }

    fn point(&self, index: usize) -> &[f64] {
        let n = self.points.len() / 3;
        &self.points[index * n..][..n]
    }

    /// The first point.
    pub fn start(&self) -> &[f64] {
        self.point(0)
    }

    /// The point halfway along.
    pub fn mid(&self) -> &[f64] {
        self.point(1)
    }

    /// The last point. It is the start of the next arc of the branch.
    pub fn end(&self) -> &[f64] {
        self.point(2)
    }

    /// The distance within which this arc's part of the curve lies.
    pub fn width(&self) -> f64 {
        self.width
    }

    /// Whether the arc is straight.
    pub fn is_segment(&self) -> bool {
        self.is_segment
    }

    fn chord(&self) -> Chord {
        let unit = |v: Vec<f64>| {
            let length = dot(&v, &v).sqrt();
            (v.iter().map(|x| if length > 0.0 { x / length } else { 0.0 }).collect::<Vec<_>>(), length)
        };
        let (middle, (along, length)) =
            (blend(0.5, self.start(), 0.5, self.end()), unit(blend(1.0, self.end(), -1.0, self.start())));
        // One projection leaves a nearly straight arc's normal far from a right angle.
        let across = |v: Vec<f64>| blend(1.0, &v, -dot(&v, &along), &along);
        let (up, height) = unit(across(across(blend(1.0, self.mid(), -1.0, self.start()))));
        let ratio = if self.is_segment || length == 0.0 { 0.0 } else { 2.0 * height / length };
        let (sine, cosine) = (2.0 * ratio / (1.0 + ratio * ratio), (1.0 - ratio * ratio) / (1.0 + ratio * ratio));
        Chord { middle, along, up, half: 0.5 * length, sine, cosine }
    }

    /// The centre, radius and plane; `None` for a segment.
    pub fn circle(&self) -> Option<ArcCircle> {
        let Chord { middle, along, up, half, sine, cosine } = Some(self.chord()).filter(|chord| chord.sine > 0.0)?;
        let radius = half / sine;
        let axes = [blend(-sine, &along, cosine, &up), blend(cosine, &along, sine, &up)];
        Some(ArcCircle {
            centre: blend(1.0, &middle, -radius * cosine, &up),
            radius,
            axes,
            angle: 2.0 * sine.atan2(cosine),
        })
    }

    /// What a width must allow for, if it is to hold for one who evaluates [`circle`](Self::circle) in doubles.
    pub(crate) fn circle_error(&self) -> f64 {
        self.circle().map_or(0.0, |circle| reading_error(circle.radius))
    }

    /// The part of that error which the width leaves out.
    pub(crate) fn uncovered_circle_error(&self) -> f64 {
        if self.allows_for_circle { 0.0 } else { self.circle_error() }
    }

    /// The arc as a rational quadratic Bezier curve: its middle control point and that point's weight. The others are
    /// the start and the end, with weight 1.
    pub fn bezier(&self) -> (Vec<f64>, f64) {
        let Chord { middle, up, half, sine, cosine, .. } = self.chord();
        (blend(1.0, &middle, half * sine / cosine, &up), cosine)
    }

    /// The point at a fraction of the arc's length.
    pub fn at(&self, fraction: f64) -> Vec<f64> {
        let Chord { along, up, half, sine, cosine, .. } = self.chord();
        let (side, angle) = (2.0 * fraction - 1.0, sine.atan2(cosine));
        let (x, drop) = if sine == 0.0 {
            (side, 0.0)
        } else {
            ((side * angle).sin() / sine, 2.0 * (0.5 * side * angle).sin().powi(2) / sine)
        };
        blend(1.0, self.mid(), half, &blend(x, &along, -drop, &up))
    }

    /// The distance from a point with as many coordinates, rounded.
    pub fn distance(&self, point: &[f64]) -> f64 {
        let Chord { middle, along, up, half, sine, cosine } = self.chord();
        let v = blend(1.0, point, -1.0, &middle);
        let (x, y) = (dot(&v, &along), if sine > 0.0 { dot(&v, &up) } else { 0.0 });
        let off = blend(1.0, &v, -1.0, &blend(x, &along, y, &up));
        if (x.abs() - half) * cosine >= y * sine {
            return ((x.abs() - half).powi(2) + y * y + dot(&off, &off)).sqrt();
        }
        let level = sine * (x * x + y * y - half * half) / half + 2.0 * y * cosine;
        (level / (1.0 + (1.0 + level * sine / half).max(0.0).sqrt())).hypot(dot(&off, &off).sqrt())
    }
}
