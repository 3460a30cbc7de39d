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
use super::super::series::{INNER, InverseMap, Series, TAIL_SLOPE, steepness};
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

    /// Whether the rate L is small enough on all of a rectangle that holds two others.
    fn holds(&self, patch: &Patch, a: &Rectangle, b: &Rectangle) -> bool {
        let low = [0, 1].map(|var| a.side(var, -1.0).min(b.side(var, -1.0)));
        let mut hull = Rectangle::around(low, [0, 1].map(|var| a.side(var, 1.0).max(b.side(var, 1.0))));
        hull.half = hull.half.map(|half| safe(half / INNER));
        matches!(&self.expand(patch, hull), Some(whole) if whole.3 <= CONTRACTIONS[0])
    }

    #[inline]
    fn expand(&self, patch: &Patch, rectangle: Rectangle) -> Option<Charted> {
        let position = patch.expand(rectangle).ok()?;
        let x = [self.coordinate(&position, 0), self.coordinate(&position, 1)];
        let units = [0, 1].map(|var| self.rates[var] * rectangle.half[var]);
        Some((position, x, units, InverseMap::contraction(&x, units)))
    }
}

/// Projects a small rectangle of one patch onto another patch, near a rectangle of that. It gives a bound on the distance,
/// the direction, and the parameters of the feet.
pub(crate) fn foot_of(patches: [&Patch; 2], rectangles: [Rectangle; 2]) -> Option<(f64, Vector, [Interval; 2])> {
    let piece = Piece::new(patches[0], rectangles[0]);
    let found = Projection::new(piece.shape.as_ref().ok()?, patches[1], rectangles[1], 0.0).ok()?;
    Some((
        safe(found.level.range(1.0).magnitude()),
        found.chart.rows[2],
        found.parameters.each_ref().map(|own| own.range(1.0)),
    ))
}

/// A piece of the carrier, projected onto a span. It serves for every piece of the span that is within its chart.
pub(super) struct Projection {
    chart: Chart,
    /// Holds the feet.
    rectangle: Rectangle,
    level: Series,
    parameters: [Series; 2],
    slope: f64,
    depths: [f64; 2],
    lengths: [f64; 2],
}

impl Projection {
    /// Projects onto a piece of a span. Points within `near` of each other matter.
    pub(super) fn new(carrier: &Expansion, patch: &Patch, piece: Rectangle, near: f64) -> Result<Box<Self>, Obstacle> {
        let chart = Chart::under(patch, &piece, &carrier.centre).ok_or(Obstacle::Either)?;
        let y = [chart.coordinate(&carrier.position, 0), chart.coordinate(&carrier.position, 1)];
        // A near point's parameters are within this of the solution, by the rate on all of the piece.
        let margin = safe(near / (1.0 - CONTRACTIONS[0]));
        let spread = y.each_ref().map(|y| y.norm_from(1));
        let mut half = [0, 1].map(|var| {
            let floor = 0.05 * spread[1 - var].min(chart.rates[var] * piece.half[var]) + 1e3 * patch.noise();
            (1.2 * spread[var] + floor + margin) / chart.rates[var]
        });
        for _ in 0..2 {
            let rectangle = Rectangle { centre: chart.parameters, half };
            let Some((position, x, units, contraction)) = &chart.expand(patch, rectangle) else { break };
            let height = chart.coordinate(position, 2);
            let slope = steepness(&height, *units) / (1.0 - contraction);
            if !(*contraction <= CONTRACTIONS[1] && slope <= STEEPEST) {
                break;
            }
            if !chart.holds(patch, &rectangle, &piece) {
                let is_larger = (0..2).any(|var| piece.half[var] > half[var]);
                return Err(if is_larger { Obstacle::Other } else { Obstacle::Either });
            }
            let inverse = match InverseMap::new(x, &y, *units, *contraction, margin) {
                Ok(inverse) => inverse,
                Err(needed) => {
                    half = [0, 1].map(|var| half[var] * (1.2 * needed[var]).max(1.0));
                    continue;
                }
            };
            let parameter = |var: usize, slopes| inverse.substitute(&Series::linear(rectangle.centre[var], slopes));
            let (extents, blur) = (extents(position), TAIL_SLOPE * position.iter().map(|x| x.error).sum::<f64>());
            return Ok(Box::new(Self {
                level: &chart.coordinate(&carrier.position, 2) - &inverse.substitute(&height),
                parameters: [parameter(0, [half[0], 0.0]), parameter(1, [0.0, half[1]])],
                depths: chart.rates.map(|rate| safe(near / (1.0 - contraction) / rate)),
                lengths: [0, 1].map(|var| safe((extents[var] + blur) / half[var])),
                slope,
                rectangle,
                chart,
            }));
        }
        Err(Obstacle::Either)
    }

    pub(super) fn serves(&self, patch: &Patch, piece: &Rectangle) -> bool {
        self.chart.holds(patch, &self.rectangle, piece)
    }

    /// The view of a piece that it serves.
    pub(super) fn view(&self, piece: Rectangle) -> View {
        let Self { level, parameters, slope, depths, lengths, .. } = *self;
        let foot = Foot { piece, parameters, depths, lengths };
        View { level, distortion: [safe((1.0 + slope * slope).sqrt()), safe(1.0)], foot: Some(foot) }
    }
}
