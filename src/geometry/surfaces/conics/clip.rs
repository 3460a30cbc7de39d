//! Cuts a line, a circle or an ellipse at the faces of the box, and lays out what is inside.

use nalgebra::Vector2;

use super::super::Vector;
use super::super::fragment::{Course, Crossing, FIELDS, Fragment, POSITION, Site};
use super::super::layout::{Corner, Layout, Path};
use super::super::series::Track;
use super::super::task::Task;
use super::super::vertex::site_point;
use super::{Component, Locus};
use crate::arith::rounding::{relative, safe};

/// A point of an oval by the cosine and the sine of its angle, or one of a line by its first number.
type Place = Vector2<f64>;

/// A face of the box: its axis, whether it is the upper one, and its coordinate.
type Face = (usize, bool, f64);

/// Where the curve passes a face.
struct Stop {
    place: Place,
    face: Face,
    /// Farther from here, the tube is clear of the face.
    radius: f64,
}

/// How far a point is inside a face.
fn margin((axis, is_upper, bound): Face, point: &Vector) -> f64 {
    if is_upper { bound - point[axis] } else { point[axis] - bound }
}

impl Component {
    /// `None` if it grazes a face, or passes close to an edge of the box.
    pub(super) fn clip(&self, task: &Task, layout: &mut Layout) -> Option<()> {
        let sides = (0..3).flat_map(|axis| [(axis, false), (axis, true)]);
        let faces: Vec<Face> =
            sides.filter_map(|(axis, up)| Some((axis, up, task.faces[axis][usize::from(up)]?.midpoint()))).collect();
        // The miss covers the rounding of every length within the region.
        let (width, mut stops) = (safe(self.radius + 2.0 * self.miss), Vec::new());
        for &face in &faces {
            for (place, sine) in self.passages(face, width, task)? {
                let (radius, point) = (safe(1.1 * width / sine + width), self.at(place));
                let others = faces.iter().filter(|&&other| other != face).map(|&other| margin(other, &point));
                match others.fold(f64::INFINITY, f64::min) {
                    least if least < -2.0 * radius => {}
                    least if least > 2.0 * radius && sine >= 0.07 => stops.push(Stop { place, face, radius }),
                    _ => return None,
                }
            }
        }
        let is_inside = |place: Place| faces.iter().all(|&face| margin(face, &self.at(place)) > 0.0);
        match self.locus {
            Locus::Line(_) => stops.sort_by(|a, b| a.place.x.total_cmp(&b.place.x)),
            _ => stops.sort_by(|a, b| bearing(a.place).total_cmp(&bearing(b.place))),
        }
        match (self.locus, stops.len()) {
            (Locus::Point, _) if is_inside(Place::zeros()) => _ = self.add_corner(task, layout, Place::zeros(), None),
            (Locus::Oval(_), 0) if is_inside(Place::x()) => {
                let (corner, mut pieces) = (self.add_corner(task, layout, Place::x(), None), Vec::new());
                [[1.0, -1.0], [-1.0, 1.0]]
                    .into_iter()
                    .for_each(|half| self.add_pieces(half.map(|x| Place::x() * x), &mut pieces));
                layout.paths.push(Path { ends: [corner; 2], contact: self.contact, pieces });
            }
            (_, count) if count % 2 == 1 => return None,
            (_, count) => {
                let pairs = (0..count).map(|index| [&stops[index], &stops[(index + 1) % count]]);
                let is_line = matches!(self.locus, Locus::Line(_));
                for ends in pairs
                    .take(if is_line { 1 } else { count })
                    .filter(|ends| is_inside(self.between(ends.map(|end| end.place))))
                {
                    let mut pieces = Vec::new();
                    self.add_pieces(ends.map(|end| end.place), &mut pieces);
                    let ends = ends.map(|end| self.add_corner(task, layout, end.place, Some(end)));
                    layout.paths.push(Path { ends, contact: self.contact, pieces });
                }
            }
        }
        let is_narrow = |corner: &Corner| !task.lengths.is_exact() || corner.radius <= 0.5 * task.lengths.tolerance;
        layout.corners.iter().all(is_narrow).then_some(())
    }

    fn at(&self, place: Place) -> Vector {
        match self.locus {
            Locus::Point => self.origin,
            Locus::Line(way) => self.origin + way * place.x,
            Locus::Oval(axes) => self.origin + axes[0] * place.x + axes[1] * place.y,
        }
    }

    /// The places in the plane of a face, each with a lower bound on the sine of the angle at which the tube passes it.
    fn passages(&self, face: Face, width: f64, task: &Task) -> Option<Vec<(Place, f64)>> {
        let offset = face.2 - self.origin[face.0];
        match self.locus {
            Locus::Point => (offset.abs() > width).then(Vec::new),
            Locus::Line(way) => {
                let reach = (0..3)
                    .map(|axis| (task.region.0[axis] - crate::Interval::point(self.origin[axis])).magnitude())
                    .sum::<f64>();
                let is_far = offset.abs() > width + way[face.0].abs() * reach;
                let passage = (Place::x() * (offset / way[face.0]), way[face.0].abs());
                if is_far { Some(Vec::new()) } else { (passage.1 > 1e-9).then(|| vec![passage]) }
            }
            Locus::Oval(axes) => {
                let slope = Place::from(axes.map(|axis| axis[face.0]));
                let (amplitude, speed) = (slope.norm(), (axes[0].norm_squared() + axes[1].norm_squared()).sqrt());
                if offset.abs() > amplitude + width {
                    return Some(Vec::new());
                }
                let (cosine, steepest) = (offset / amplitude, (offset.abs() + width) / amplitude);
                let (way, sine) = (slope / amplitude, (1.0 - steepest * steepest).sqrt() * amplitude / speed);
                let across = Place::new(-way.y, way.x) * (1.0 - cosine * cosine).sqrt();
                (steepest < 0.999).then(|| vec![(way * cosine + across, sine), (way * cosine - across, sine)])
            }
        }
    }

    /// The place halfway from one to another, anticlockwise on an oval.
    fn between(&self, [from, to]: [Place; 2]) -> Place {
        match self.locus {
            Locus::Oval(_) if from.dot(&to) > 0.0 && from.perp(&to) >= 0.0 => (from + to).normalize(),
            Locus::Oval(_) => Place::new(to.y - from.y, from.x - to.x).normalize(),
            _ => 0.5 * (from + to),
        }
    }

    fn add_corner(&self, task: &Task, layout: &mut Layout, place: Place, stop: Option<&Stop>) -> usize {
        let site = Site { position: self.at(place), spans: [0; 2], local: [[0.0; 2]; 2], miss: 2.0 * self.miss };
        let width = safe(self.radius + self.miss);
        let (radius, point) = match (task.lengths.is_exact(), stop, self.locus) {
            (false, None, Locus::Oval(_)) => (0.0, site_point(&site)),
            (false, ..) => (stop.map_or(width, |stop| stop.radius), site_point(&site)),
            (true, Some(&Stop { face, radius, .. }), _) => {
                let crossing = Crossing { site, radius, border: (POSITION + face.0, face.1), is_exit: false };
                (radius, task.end_point(&site, radius, &[&crossing]))
            }
            (true, None, Locus::Oval(axes)) => (8.0 * width, task.inner_point(&site, 8.0 * width, axes[1].iamax())),
            (true, None, _) => (width, task.lone_point(&site, width)),
        };
        layout.corners.push(Corner { site, radius, point });
        layout.corners.len() - 1
    }

    /// Appends fragments from one place to another. An oval is halved down to eighths, on which its series is short.
    fn add_pieces(&self, ends: [Place; 2], pieces: &mut Vec<Fragment>) {
        let (middle, mut tracks) = (self.between(ends), [Track::default(); FIELDS]);
        let position = &mut tracks[POSITION..POSITION + 3];
        match self.locus {
            Locus::Oval(_) if middle.dot(&ends[0]) < 0.92 => {
                return [[ends[0], middle], [middle, ends[1]]]
                    .into_iter()
                    .for_each(|half| self.add_pieces(half, pieces));
            }
            Locus::Oval(axes) => {
                let waves = Track::cosine_and_sine(small_angle(0.5 * (ends[1] - ends[0]).norm()));
                let ways = [axes[0] * middle.x + axes[1] * middle.y, axes[1] * middle.x - axes[0] * middle.y];
                (0..3).for_each(|axis| {
                    position[axis] = Track::combination(waves, ways.map(|way| way[axis])) + self.origin[axis]
                });
            }
            _ => {
                (0..3).for_each(|axis| position[axis] = Track::between(self.at(ends[0])[axis], self.at(ends[1])[axis]))
            }
        }
        let (radius, miss) = (safe(self.radius + self.miss), 2.0 * self.miss);
        let (course, contact, is_cut_off) = (Course::Level, self.contact, [false; 2]);
        pieces.push(Fragment {
            spans: [0; 2],
            tracks,
            radius,
            thickness: radius,
            miss,
            course,
            contact,
            is_cut_off,
            hugs_border: false,
            shared_cell: None,
        });
    }
}

/// A number that rises with the angle of a place.
fn bearing(place: Place) -> f64 {
    let share = place.x / (place.x.abs() + place.y.abs());
    if place.y < 0.0 { share - 1.0 } else { 1.0 - share }
}

/// The angle with a sine of at most 0.4. The system's own function would not give the same bits everywhere.
fn small_angle(sine: f64) -> f64 {
    let (mut angle, mut power, mut order) = (sine, sine, 1.0);
    while power > relative(1) * sine {
        power *= sine * sine * order / (order + 1.0);
        order += 2.0;
        angle += power / order;
    }
    angle
}
