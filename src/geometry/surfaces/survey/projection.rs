//! The level of a spline: a piece of the carrier is projected onto it along a fixed direction n.
//!
//! Take coordinates X across n and h along it, such that X is nearly the spline's own parameters times two units. Then
//! X(a) = Y has one solution a for the carrier's coordinates Y, and the level is the carrier's height over h(a).
//!
//! The point at a is on the spline, so the distance is at most the level. Conversely let a point q of the spline be near
//! a point p of the carrier. If X less its diagonal changes at the rate L < 1, then q's parameters differ from a by at
//! most |p - q| / (1 - L), in the shared unit. That bounds how far a can be outside the spline's piece. It also bounds
//! the difference of the heights at q and at a, and so the level.

use super::super::Vector;
use super::super::operand::{Patch, Rectangle};
use super::super::series::{INNER, InverseMap, Series, TAIL_SLOPE};
use super::cell::{Foot, View, extents};
use super::piece::{Expansion, Piece};
use crate::Interval;
use crate::arith::rounding::safe;

/// The greatest rate L on all of the spline's piece, and on the part that the carrier's piece covers.
const CONTRACTIONS: [f64; 2] = [0.9, 0.3];

/// The greatest slope of the spline against the plane across n. The level is then at most 1.17 times the distance.
const STEEPEST: f64 = 0.6;

/// The least sine of the angle between the spline's parameter lines. Above it, the rounding of the coordinates'
/// directions changes a length by less than [`safe`] adds.
const LEAST_SINE: f64 = 1e-6;

/// Which piece is too large.
pub(super) enum Obstacle {
    Other,
    Either,
}

/// The spline on a rectangle: its points, the first two coordinates, their units, and the rate L.
type Charted = ([Series; 3], [Series; 2], [f64; 2], f64);

/// Coordinates at a point of the spline.
struct Chart {
    parameters: [f64; 2],
    point: Vector,
    /// Two unit vectors across n, each at right angles to one parameter line, and n.
    rows: [Vector; 3],
    /// How fast the first two coordinates grow with their parameters.
    rates: [f64; 2],
}

impl Chart {
    /// At the point that is seen along the normal from about the closest one.
    fn under(patch: &Patch, piece: &Rectangle, target: &Vector) -> Option<Self> {
        let (mut parameters, mut normal) = (piece.centre, Vector::zeros());
        for step in 0..9 {
            let [point, along, across] = patch.jet(parameters);
            if step < 3 {
                normal = along.cross(&across).try_normalize(0.0)?;
            }
            let rows = [across.cross(&normal).try_normalize(0.0)?, normal.cross(&along).try_normalize(0.0)?, normal];
            let rates = [rows[0].dot(&along), rows[1].dot(&across)];
            let steps = [0, 1].map(|var| rows[var].dot(&(target - point)) / rates[var]);
            if (0..2).all(|var| {
                (steps[var] * rates[var]).abs() <= 8.0 * f64::EPSILON * (point.amax() + along.amax() + across.amax())
            }) || step == 8
            {
                let is_regular = rates[0] > LEAST_SINE * along.norm() && rates[1] > 0.0;
                return is_regular.then_some(Self { parameters, point, rows, rates });
            }
            for var in 0..2 {
                parameters[var] += steps[var].clamp(-2.0 * piece.half[var], 2.0 * piece.half[var]);
            }
        }
        None
    }

    fn coordinate(&self, position: &[Series; 3], which: usize) -> Series {
        let row = &self.rows[which];
        Series::combination(position.iter().zip(row.iter().copied()), -row.dot(&self.point))
    }

    fn expand(&self, patch: &Patch, rectangle: Rectangle) -> Option<Charted> {
        let position = patch.expand(rectangle).ok()?;
        let x = [0, 1].map(|which| self.coordinate(&position, which));
        let units = [0, 1].map(|var| self.rates[var] * rectangle.half[var]);
        Some((position, x, units, InverseMap::contraction(&x, units)))
    }
}

/// Projects a small rectangle of one patch onto another patch, near a rectangle of that. It gives a bound on the distance,
/// the direction, and the parameters of the feet.
pub(crate) fn foot_of(patches: [&Patch; 2], rectangles: [Rectangle; 2]) -> Option<(f64, Vector, [Interval; 2])> {
    let piece = Piece::new(patches[0], rectangles[0]);
    let View { level, foot, .. } = project(piece.shape.as_ref().ok()?, patches[1], rectangles[1], 0.0).ok()?;
    foot.map(|foot| (safe(level.range(1.0).magnitude()), foot.direction, foot.parameters.map(|own| own.range(1.0))))
}

/// The view of a piece of a spline from a piece of the carrier. Points within `near` of each other matter.
pub(super) fn project(carrier: &Expansion, patch: &Patch, piece: Rectangle, near: f64) -> Result<View, Obstacle> {
    let chart = Chart::under(patch, &piece, &carrier.centre).ok_or(Obstacle::Either)?;
    let y = [0, 1].map(|which| chart.coordinate(&carrier.position, which));
    // A near point's parameters are within this of the solution, by the rate on all of the piece.
    let margin = safe(near / (1.0 - CONTRACTIONS[0]));
    let spread = y.each_ref().map(|y| y.norm_from(1));
    let mut wanted = [0, 1].map(|var| {
        let floor = 0.05 * spread[1 - var].min(chart.rates[var] * piece.half[var]) + 1e3 * patch.noise();
        (1.2 * spread[var] + floor + margin) / chart.rates[var]
    });
    let mut is_retry = false;
    let (rectangle, position, contraction, inverse) = loop {
        let rectangle = Rectangle { centre: chart.parameters, half: wanted };
        let (position, x, units, contraction) =
            chart.expand(patch, rectangle).filter(|local| local.3 <= CONTRACTIONS[1]).ok_or(Obstacle::Either)?;
        match InverseMap::new(&x, &y, units, contraction, margin) {
            Ok(inverse) => break (rectangle, position, contraction, inverse),
            Err(needed) if !is_retry => wanted = [0, 1].map(|var| wanted[var] * (1.2 * needed[var]).max(1.0)),
            Err(_) => return Err(Obstacle::Either),
        }
        is_retry = true;
    };
    let corners = |own: &Rectangle, sign: f64| [0, 1].map(|var| own.side(var, sign));
    let ([a, b], [c, d]) =
        ([-1.0, 1.0].map(|sign| corners(&piece, sign)), [-1.0, 1.0].map(|sign| corners(&rectangle, sign)));
    let mut hull = Rectangle::around([a[0].min(c[0]), a[1].min(c[1])], [b[0].max(d[0]), b[1].max(d[1])]);
    hull.half = hull.half.map(|half| safe(half / INNER));
    if !chart.expand(patch, hull).is_some_and(|whole| whole.3 <= CONTRACTIONS[0]) {
        let is_larger = (0..2).any(|var| piece.half[var] > rectangle.half[var]);
        return Err(if is_larger { Obstacle::Other } else { Obstacle::Either });
    }

    let height = chart.coordinate(&position, 2);
    let slope = inverse.steepness(&height) / (1.0 - contraction);
    if slope > STEEPEST || slope.is_nan() {
        return Err(Obstacle::Either);
    }
    let level = &chart.coordinate(&carrier.position, 2) - &inverse.substitute(&height);
    let parameters = [0, 1].map(|var| {
        let slopes = std::array::from_fn(|k| if k == var { rectangle.half[var] } else { 0.0 });
        inverse.substitute(&Series::linear(rectangle.centre[var], slopes))
    });
    let (extents, blur) = (extents(&position), TAIL_SLOPE * position.iter().map(|x| x.error).sum::<f64>());
    let foot = Foot {
        piece,
        direction: chart.rows[2],
        parameters,
        depths: chart.rates.map(|rate| safe(near / (1.0 - contraction) / rate)),
        lengths: [0, 1].map(|var| safe((extents[var] + blur) / rectangle.half[var])),
    };
    Ok(View { level, distortion: [safe((1.0 + slope * slope).sqrt()), safe(1.0)], foot: Some(foot) })
}
