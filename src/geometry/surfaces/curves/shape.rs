//! Recognises an edge that is a line, a circle or an ellipse.

use super::super::Vector;
use super::super::fragment::{Fragment, dot, greatest_length};
use super::super::series::Track;
use super::super::task::Task;
use super::band::{BAND, LeastSquares};
use super::samples::Samples;
use crate::arith::rounding::{relative, safe};

/// A simple curve that an edge follows.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum EdgeShape {
    /// The segment between the edge's vertices.
    Line {
        /// The place of the first vertex.
        start: [f64; 3],
        /// The place of the last.
        end: [f64; 3],
    },
    /// The points `centre + cos(a) axes[0] + sin(a) axes[1]`. The angle a rises along the edge, from 0.
    Circle {
        /// The centre.
        centre: [f64; 3],
        /// Two radii at right angles.
        axes: [[f64; 3]; 2],
    },
    /// The points `centre + cos(a) axes[0] + sin(a) axes[1]`. The angle a rises along the edge.
    Ellipse {
        /// The centre.
        centre: [f64; 3],
        /// The longer half axis, and then the shorter.
        axes: [[f64; 3]; 2],
    },
}

/// The number of points to which a conic is fitted.
const POINTS: usize = 24;

/// A conic that is this many times as large as the edge is long is rather a parabola, or a line.
const LARGEST: f64 = 1e3;

/// A circle or an ellipse by its centre, its two unit axes and their lengths.
#[derive(Clone, Copy)]
struct Oval {
    centre: Vector,
    directions: [Vector; 2],
    radii: [f64; 2],
}

impl EdgeShape {
    pub(super) fn of(task: &Task, edge: &Samples) -> Option<Self> {
        let follows = |distance: &dyn Fn(&Fragment) -> f64| {
            edge.pieces.iter().all(|piece| safe(distance(piece) + piece.miss) <= task.lengths.reach())
        };
        let [start, end] = edge.ends;
        let along = (end - start).normalize();
        if (end - start).norm() > 0.9 * edge.length() && follows(&|piece| distance_from_line(piece, &start, &along)) {
            return Some(Self::Line { start: start.into(), end: end.into() });
        }
        let point = |k: usize| {
            let (index, t) = edge.locate((k as f64 + 0.5) / POINTS as f64 * edge.length());
            edge.pieces[index].at(t)
        };
        let points: Vec<Vector> = (0..POINTS).map(point).collect();
        let is_followed =
            |oval: &Oval| oval.radii[0] <= LARGEST * edge.length() && follows(&|piece| oval.distance_from(piece));
        let data = |oval: Oval| (oval.centre.into(), [0, 1].map(|k| (oval.directions[k] * oval.radii[k]).into()));
        if let Some((centre, axes)) = Oval::fitted(&points, Some(&start)).filter(is_followed).map(data) {
            return Some(Self::Circle { centre, axes });
        }
        Oval::fitted(&points, None).filter(is_followed).map(data).map(|(centre, axes)| Self::Ellipse { centre, axes })
    }
}

fn offsets(piece: &Fragment, origin: &Vector) -> [Track; 3] {
    [0, 1, 2].map(|axis| piece.position()[axis] + -origin[axis])
}

fn distance_from_line(piece: &Fragment, origin: &Vector, along: &Vector) -> f64 {
    let x = offsets(piece, origin);
    let forward = dot(&x, along);
    greatest_length([0, 1, 2].map(|axis| x[axis] - forward * along[axis])) + relative(16) * forward.norm()
}

impl Oval {
    /// An ellipse close to points that turn one way, or a circle whose first axis points at `start`.
    fn fitted(points: &[Vector], start: Option<&Vector>) -> Option<Self> {
        let middle = points.iter().sum::<Vector>() / points.len() as f64;
        let normal = points
            .windows(2)
            .map(|pair| (pair[0] - middle).cross(&(pair[1] - middle)))
            .sum::<Vector>()
            .try_normalize(0.0)?;
        let second = normal.cross(&(points[0] - middle)).try_normalize(0.0)?;
        let first = second.cross(&normal);
        // The middle is inside, so the equation can have 1 as its constant.
        let mut system = LeastSquares::new(if start.is_some() { 3 } else { 5 });
        for [x, y] in points.iter().map(|point| [first, second].map(|way| way.dot(&(point - middle)))) {
            let mut factors = [0.0; BAND];
            factors[..5].copy_from_slice(&if start.is_some() {
                [x, y, x * x + y * y, 0.0, 0.0]
            } else {
                [x, y, x * x, y * y, 2.0 * x * y]
            });
            system.add(0, factors, [1.0]);
        }
        let solution = system.solve().concat();
        let (d, e, a) = (solution[0], solution[1], solution[2]);
        let (c, b) = if start.is_some() { (a, 0.0) } else { (solution[3], solution[4]) };
        let [x, y] = [b * e - c * d, b * d - a * e].map(|own| own / (2.0 * (a * c - b * b)));
        let (centre, level) = (middle + first * x + second * y, 1.0 - 0.5 * (d * x + e * y));
        let spread = (0.25 * (a - c) * (a - c) + b * b).sqrt();
        let [least, most] = [0.5 * (a + c) - spread, 0.5 * (a + c) + spread];
        let major = match start {
            Some(start) => start - centre,
            None if a > c => first * b + second * (least - a),
            None => first * (least - c) + second * b,
        };
        let minor = normal.cross(&major).try_normalize(0.0)?;
        (least > 0.0).then(|| Self {
            centre,
            directions: [minor.cross(&normal), minor],
            radii: [least, most].map(|own| (level / own).sqrt()),
        })
    }

    /// A point at which (x / a)^2 + (y / b)^2 = 1 + q is scaled onto the ellipse by a move of at most |q| a / (2 - |q|).
    fn distance_from(&self, piece: &Fragment) -> f64 {
        let on_part = |range: [f64; 2]| {
            let x = offsets(&piece.part(range), &self.centre);
            let [along, across] = [0, 1].map(|k| dot(&x, &self.directions[k]).over(self.radii[k]));
            let excess = (along * along + across * across + -1.0).range().magnitude();
            let height = dot(&x, &self.directions[0].cross(&self.directions[1])).range().magnitude();
            let rounding = relative(64) * (self.radii[0] + self.centre.amax());
            if excess < 1.0 { excess * self.radii[0] / (2.0 - excess) + height + rounding } else { f64::INFINITY }
        };
        on_part([-1.0, 0.0]).max(on_part([0.0, 1.0]))
    }
}
