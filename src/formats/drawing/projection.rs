//! From a domain to the pixels of its picture, and from arcs to SVG paths that keep to them.
//!
//! Numbers are written in full, so a reader that evaluates a path in doubles finds the arc within a thousandth of its
//! width. An arc stays an arc: seen from the side it is one of an ellipse. A reader has to find the centre of an ellipse
//! from its two ends, which fails if the ellipse is huge or thin, so those are written as cubic curves.

use nalgebra::{Matrix2, Vector2};

use crate::fat_arcs::DRAWING_SHARE;
use crate::{ArcCircle, Domain, Error, FatArc, Result};

/// The longer side of the picture of the domain, and the space around it, in pixels.
const SIZE: f64 = 600.0;
const MARGIN: f64 = 44.0;

/// Where the first three axes point in a picture of space: an orthographic view from above, at 35 degrees.
const SPACE_AXES: [[f64; 2]; 3] = [[-0.5736, 0.3462], [0.8192, 0.2424], [0.0, -0.9063]];

/// The largest radius of curvature of an ellipse that is written as one, in pixels.
const FLATTEST: f64 = 20.0 * SIZE;

/// The usual cubic for an arc of radius r and angle a, up to 150 degrees, is within this times r a^6 of it.
const CUBIC_ERROR: f64 = 1.0 / 30_000.0;

#[derive(Clone, Debug)]
pub(super) struct Projection {
    pub(super) sides: Vec<[f64; 2]>,
    /// Pixels for one unit, and along each axis that is shown.
    pub(super) scale: f64,
    pub(super) axes: Vec<Vector2<f64>>,
    /// Where the domain's lowest corner goes, and the size of the domain's picture with its margins.
    corner: Vector2<f64>,
    pub(super) size: Vector2<f64>,
}

/// A place in a path.
pub(super) fn text(at: Vector2<f64>) -> String {
    format!("{} {}", at.x, at.y)
}

impl Projection {
    pub(super) fn new(domain: &Domain) -> Result<Self> {
        let sides: Vec<[f64; 2]> =
            domain.bounds("a drawing")?.iter().map(|(lo, hi)| [lo.to_f64(), hi.to_f64()]).collect();
        let axes: Vec<Vector2<f64>> = match sides.len() {
            0 | 1 => return Err(Error::invalid("a drawing needs at least two variables")),
            2 => vec![Vector2::x(), -Vector2::y()],
            _ => SPACE_AXES.map(Vector2::from).to_vec(),
        };
        let spans = axes.iter().zip(&sides).map(|(axis, [lo, hi])| axis * (hi - lo));
        let extent = spans.clone().map(|span| span.abs()).sum::<Vector2<f64>>();
        let scale = SIZE / extent.max();
        if !scale.is_normal() {
            return Err(Error::invalid("the domain is too small or too large to draw"));
        }
        let corner = (spans.map(|span| span.inf(&Vector2::zeros())).sum::<Vector2<f64>>() * -scale).add_scalar(MARGIN);
        let (axes, size) = (axes.iter().map(|axis| axis * scale).collect(), (extent * scale).add_scalar(2.0 * MARGIN));
        Ok(Self { sides, scale, axes, corner, size })
    }

    fn direction(&self, v: &[f64]) -> Vector2<f64> {
        self.axes.iter().zip(v).map(|(axis, &x)| axis * x).sum()
    }

    pub(super) fn place(&self, point: &[f64]) -> Vector2<f64> {
        self.corner + self.direction(&point.iter().zip(&self.sides).map(|(x, side)| x - side[0]).collect::<Vec<_>>())
    }

    /// The corners of a box. Bit k of a corner's index says at which end of axis k it is.
    pub(super) fn corners(&self, sides: &[[f64; 2]]) -> Vec<Vector2<f64>> {
        let n = self.axes.len();
        let corner = |bits: usize| self.place(&(0..n).map(|axis| sides[axis][bits >> axis & 1]).collect::<Vec<_>>());
        (0..1 << n).map(corner).collect()
    }

    /// The path along the edges of a box.
    pub(super) fn outline(&self, sides: &[[f64; 2]]) -> String {
        let (n, corners) = (self.axes.len(), self.corners(sides));
        let edges =
            (0..1 << n).flat_map(|bits| (0..n).filter(move |axis| bits >> axis & 1 == 0).map(move |axis| (bits, axis)));
        edges.map(|(bits, axis)| format!("M{}L{}", text(corners[bits]), text(corners[bits | 1 << axis]))).collect()
    }

    /// The path along one or more arcs that meet end to end.
    pub(super) fn path(&self, arcs: &[FatArc]) -> String {
        let strokes: String = arcs.iter().map(|arc| self.stroke(arc)).collect();
        format!("M{}{strokes}", text(self.place(arcs[0].start())))
    }

    /// The way from an arc's start to its end.
    fn stroke(&self, arc: &FatArc) -> String {
        let end = text(self.place(arc.end()));
        let Some(circle) = arc.circle() else { return format!("L{end}") };
        let shape = Matrix2::from_columns(&circle.axes.each_ref().map(|axis| self.direction(axis) * circle.radius));
        let (major, minor, tilt) = if self.sides.len() == 2 {
            (circle.radius * self.scale, circle.radius * self.scale, 0.0)
        } else {
            let square = shape * shape.transpose();
            let major = (0.5 * square.trace() + (0.5 * (square.m11 - square.m22)).hypot(square.m12)).sqrt();
            (major, shape.determinant().abs() / major, 0.5 * (2.0 * square.m12).atan2(square.m11 - square.m22))
        };
        if major * major < FLATTEST * minor {
            format!("A{major:?} {minor:?} {} 0 {} {end}", tilt.to_degrees(), u8::from(shape.determinant() > 0.0))
        } else {
            self.cubics(arc, &circle)
        }
    }

    fn cubics(&self, arc: &FatArc, circle: &ArcCircle) -> String {
        let allowed = DRAWING_SHARE * arc.width().max(arc.circle_error());
        let mut count = 1;
        while CUBIC_ERROR * circle.radius * (circle.angle / f64::from(count)).powi(6) > allowed {
            count += 1;
        }
        let step = circle.angle / f64::from(count);
        let [radial, tangent] = circle.axes.each_ref().map(|axis| self.direction(axis));
        let handle = |k: u32| {
            let (sine, cosine) = (f64::from(k) * step).sin_cos();
            (tangent * cosine - radial * sine) * (4.0 / 3.0 * (0.25 * step).tan() * circle.radius)
        };
        let (mut path, mut from) = (String::new(), self.place(arc.start()));
        for k in 1..=count {
            let to =
                if k < count { self.place(&arc.at(f64::from(k) / f64::from(count))) } else { self.place(arc.end()) };
            path += &format!("C{} {} {}", text(from + handle(k - 1)), text(to - handle(k)), text(to));
            from = to;
        }
        path
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::*;
    use crate::arith::rounding::exact;

    #[test]
    fn cubics_keep_within_their_share_of_an_arcs_width() {
        // The unit circle is drawn with a radius of 300 pixels about the pixel (344, 344).
        let (projection, mut worst) = (Projection::new(&Domain::from_bounds([(-1, 1); 2]).unwrap()).unwrap(), 0.0f64);
        for width in (0..40).map(|k| 8.0 / 1.5f64.powi(k)) {
            let arc = FatArc::from_points([&[0.28, -0.96], &[1.0, 0.0], &[0.28, 0.96]], width);
            let path = text(projection.place(arc.start())) + &projection.cubics(&arc, &arc.circle().unwrap());
            let numbers: Vec<Rational> =
                path.split([' ', 'C']).map(|word| exact(word.parse().unwrap()) - 344).collect();
            // The error of such a cubic is greatest about here.
            let weights =
                [15 * 15 * 15, 3 * 15 * 15 * 4, 3 * 15 * 4 * 4, 4 * 4 * 4].map(|w| Rational::from((w, 19 * 19 * 19)));
            for controls in numbers.windows(8).step_by(6) {
                let at = |axis: usize| (0..4).map(|k| weights[k].clone() * &controls[2 * k + axis]).sum::<Rational>();
                let excess: Rational = (at(0).square() + at(1).square()) / 90_000 - 1;
                worst = worst.max(0.5 * excess.to_f64().abs() / (DRAWING_SHARE * width));
            }
        }
        assert!((0.4..1.0).contains(&worst), "{worst}");
    }
}
