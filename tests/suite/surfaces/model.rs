//! Surfaces with exact numbers that the tests can change, and measure distances from without the library.

use nalgebra::Vector3;
use zeroset::{
    Context, ControlPoints, Domain, EdgeContact, Graph, Knots, Rational, Surface, SurfaceOptions, SurfacePoint,
    intersect_surfaces,
};

use crate::planted::{Dice, number};

pub type Vector = Vector3<f64>;
type Exact = [Rational; 3];

#[derive(Clone, Debug)]
pub enum Model {
    /// The kind's initial, the point, the axis and the sizes.
    Analytic(char, Exact, Exact, Vec<Rational>),
    /// The knots in each direction, and rows of points with their weights.
    Spline([Vec<Rational>; 2], Vec<Vec<(Exact, Rational)>>),
}

fn numbers(text: &str) -> Vec<Rational> {
    text.split_whitespace().map(number).collect()
}

/// From a name and its numbers, such as `torus 0 0 0  0 0 1  5 3`. A sphere has an axis too, which means nothing.
pub fn analytic(text: &str) -> Model {
    let (name, rest) = text.split_once(' ').unwrap();
    let (all, kind) = (numbers(rest), if name == "cone" { 'k' } else { name.chars().next().unwrap() });
    Model::Analytic(kind, [0, 1, 2].map(|k| all[k].clone()), [3, 4, 5].map(|k| all[k].clone()), all[6..].to_vec())
}

/// Each row has x, y, z and the weight of each of its points.
pub fn spline(knots: [&str; 2], rows: &[&str]) -> Model {
    let row =
        |text: &&str| numbers(text).chunks(4).map(|own| ([0, 1, 2].map(|k| own[k].clone()), own[3].clone())).collect();
    Model::Spline(knots.map(numbers), rows.iter().map(row).collect())
}

/// A profile in x and z, with its weights, turned about the z axis. `corner` gives the weights of a quarter circle.
pub fn revolved(knots: &str, profile: &[[&str; 3]], corner: [&str; 2]) -> Model {
    let turn = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (1, 0)];
    let row = |(index, (x, y)): (usize, (i32, i32))| {
        let own = number(["1", corner[0], corner[1], corner[0]][index % 4]);
        profile.iter().map(|[r, z, w]| ([number(r) * x, number(r) * y, number(z)], number(w) * &own)).collect()
    };
    Model::Spline([numbers("0 0 0 1 1 2 2 3 3 4 4 4"), numbers(knots)], turn.into_iter().enumerate().map(row).collect())
}

pub fn pipe(radius: &str, [bottom, top]: [&str; 2]) -> Model {
    revolved("0 0 1 1", &[[radius, bottom, "1"], [radius, top, "1"]], ["1", "2"])
}

/// The unit sphere, with a seam and two poles.
pub fn globe() -> Model {
    revolved(
        "0 0 0 1 1 2 2 2",
        &[["0", "-1", "1"], ["1", "-1", "1"], ["1", "0", "2"], ["1", "1", "1"], ["0", "1", "1"]],
        ["1", "2"],
    )
}

/// A biquadratic patch over the square from -1 to 1, with its nine heights.
pub fn sheet(heights: &str) -> Model {
    let point =
        |(index, z): (usize, Rational)| ([(index as i32 / 3 - 1).into(), (index as i32 % 3 - 1).into(), z], 1.into());
    let points: Vec<_> = numbers(heights).into_iter().enumerate().map(point).collect();
    Model::Spline([0; 2].map(|_| numbers("0 0 0 1 1 1")), points.chunks(3).map(<[_]>::to_vec).collect())
}

/// A bicubic spline of 2 by 2 spans with random heights.
pub fn wavy(dice: &mut Dice) -> Model {
    let mut point = |i: i64, j: i64| {
        (
            [16 * i, 16 * j, 0].map(|x| Rational::from((x + dice.between(-5, 5), 16))),
            Rational::from((dice.between(7, 9), 8)),
        )
    };
    Model::Spline(
        [0; 2].map(|_| numbers("0 0 0 0 1 2 2 2 2")),
        (-2..=2).map(|i| (-2..=2).map(|j| point(i, j)).collect()).collect(),
    )
}

fn rounded(exact: &Exact) -> Vector {
    Vector::from_fn(|axis, _| exact[axis].to_f64())
}

/// The B-splines at a parameter, by their recursive definition.
fn basis(knots: &[Rational], count: usize, t: f64) -> Vec<f64> {
    let knots: Vec<f64> = knots.iter().map(Rational::to_f64).collect();
    let t = t.min(knots[count].next_down());
    let mut values: Vec<f64> = knots.windows(2).map(|span| f64::from(span[0] <= t && t < span[1])).collect();
    for degree in 1..knots.len() - count {
        let rise =
            |i: usize| if knots[i + degree] > knots[i] { (t - knots[i]) / (knots[i + degree] - knots[i]) } else { 0.0 };
        values = (0..values.len() - 1).map(|i| rise(i) * values[i] + (1.0 - rise(i + 1)) * values[i + 1]).collect();
    }
    values
}

impl Model {
    pub fn build(&self) -> Surface {
        match self {
            Self::Analytic('p', point, axis, _) => Surface::plane(&point[..], &axis[..]),
            Self::Analytic('s', point, _, sizes) => Surface::sphere(&point[..], &sizes[..]),
            Self::Analytic('c', point, axis, sizes) => Surface::cylinder(&point[..], &axis[..], &sizes[..]),
            Self::Analytic('k', point, axis, sizes) => Surface::cone(&point[..], &axis[..], &sizes[..]),
            Self::Analytic(_, point, axis, sizes) => Surface::torus(&point[..], &axis[..], &sizes[..1], &sizes[1..]),
            Self::Spline(knots, rows) => {
                let (points, weights): (Vec<_>, Vec<_>) = rows.concat().into_iter().unzip();
                let along = |k: usize, count: usize| Knots::new(knots[k].len() - count - 1, &knots[k][..]).unwrap();
                let points = ControlPoints::new(3, points.concat()).with_weights(weights);
                Surface::spline([along(0, rows.len()), along(1, rows[0].len())], &points, &Context::new())
            }
        }
        .unwrap()
    }

    /// The point of a spline.
    pub fn at(&self, [u, v]: [f64; 2]) -> Vector {
        let Self::Spline(knots, rows) = self else { panic!("it has no parameters") };
        let (across, mut sum, mut weight) = (basis(&knots[1], rows[0].len(), v), Vector::zeros(), 0.0);
        for (row, first) in rows.iter().zip(basis(&knots[0], rows.len(), u)).filter(|(_, first)| *first != 0.0) {
            for ((point, own), second) in row.iter().zip(&across) {
                (sum, weight) =
                    (sum + rounded(point) * (first * second * own.to_f64()), weight + first * second * own.to_f64());
            }
        }
        sum / weight
    }

    /// The distance from an analytic surface, which is negative inside, or that from a spline's point at some parameters.
    pub fn distance(&self, point: Vector, parameters: Option<[f64; 2]>) -> f64 {
        let Self::Analytic(kind, origin, axis, sizes) = self else {
            return (self.at(parameters.unwrap()) - point).norm();
        };
        let (offset, axis, size) = (point - rounded(origin), rounded(axis).normalize(), |k: usize| sizes[k].to_f64());
        let (height, radial) = (offset.dot(&axis), offset.cross(&axis).norm());
        match kind {
            'p' => height,
            's' => offset.norm() - size(0),
            'c' => radial - size(0),
            'k' => (radial - size(0) * height.abs()) / size(0).hypot(1.0),
            _ => (radial - size(0)).hypot(height) - size(1),
        }
    }

    /// With its points, its directions and its other numbers changed.
    fn mapped(
        &self,
        point: impl Fn(&Exact) -> Exact,
        direction: impl Fn(&Exact) -> Exact,
        size: impl Fn(&Rational) -> Rational,
    ) -> Self {
        match self {
            Self::Analytic(kind, own, axis, sizes) => {
                Self::Analytic(*kind, point(own), direction(axis), sizes.iter().map(size).collect())
            }
            Self::Spline(knots, rows) => Self::Spline(
                knots.clone(),
                rows.iter().map(|row| row.iter().map(|(own, w)| (point(own), size(w))).collect()).collect(),
            ),
        }
    }

    /// Turned by the rotation of a quaternion, and then shifted.
    pub fn moved(&self, [a, b, c, d]: [i64; 4], shift: &str) -> Self {
        let rows = [
            [a * a + b * b - c * c - d * d, 2 * (b * c - a * d), 2 * (b * d + a * c)],
            [2 * (b * c + a * d), a * a - b * b + c * c - d * d, 2 * (c * d - a * b)],
            [2 * (b * d - a * c), 2 * (c * d + a * b), a * a - b * b - c * c + d * d],
        ];
        let (norm, shift) = (a * a + b * b + c * c + d * d, numbers(shift));
        let turn = |x: &Exact| rows.map(|row| x.iter().zip(row).map(|(x, m)| x.clone() * m).sum::<Rational>() / norm);
        self.mapped(|x| std::array::from_fn(|k| turn(x)[k].clone() + &shift[k]), turn, Rational::clone)
    }

    pub fn to_twelve_digits(&self) -> Self {
        let cut = |x: &Rational| number(&format!("{:.11e}", x.to_f64()));
        self.mapped(|x| x.each_ref().map(cut), |x| x.each_ref().map(cut), cut)
    }

    /// With u and v exchanged.
    pub fn transposed(&self) -> Self {
        let Self::Spline([u, v], rows) = self else { return self.clone() };
        Self::Spline(
            [v.clone(), u.clone()],
            (0..rows[0].len()).map(|j| rows.iter().map(|row| row[j].clone()).collect()).collect(),
        )
    }

    /// With a further knot in u, by Boehm's rule.
    pub fn with_knot(&self, text: &str) -> Self {
        let Self::Spline([u, v], rows) = self else { return self.clone() };
        let (t, degree) = (number(text), u.len() - rows.len() - 1);
        let after = u.partition_point(|knot| *knot <= t);
        let row = |i: usize| {
            if i + degree < after || i >= after {
                return rows[i - usize::from(i >= after)].clone();
            }
            let share = (t.clone() - &u[i]) / (u[i + degree].clone() - &u[i]);
            let blend = |((p, w), (q, x)): (&(Exact, Rational), &(Exact, Rational))| {
                let (w, x): (Rational, Rational) = (share.clone() * w, (1 - share.clone()) * x);
                (std::array::from_fn(|k| (p[k].clone() * &w + q[k].clone() * &x) / (w.clone() + &x)), w + x)
            };
            rows[i].iter().zip(&rows[i - 1]).map(blend).collect()
        };
        Self::Spline(
            [[&u[..after], std::slice::from_ref(&t), &u[after..]].concat(), v.clone()],
            (0..=rows.len()).map(row).collect(),
        )
    }
}

pub const TOLERANCE: f64 = 1e-6;

/// The graph within a cube about the origin. Every place of it is checked against both models.
pub fn meet([a, b]: [&Model; 2], radius: i32, gap: f64) -> Graph {
    let options =
        SurfaceOptions::new(TOLERANCE).with_gap(gap).with_box(Domain::from_bounds([(-radius, radius); 3]).unwrap());
    let graph = intersect_surfaces(&a.build(), &b.build(), &options, &Context::new())
        .unwrap_or_else(|error| panic!("{error}: {a:?} {b:?}"));
    let check = |place: &SurfacePoint| {
        let distances =
            [(a, place.on_first()), (b, place.on_second())].map(|(own, at)| own.distance(place.position().into(), at));
        assert!(distances.iter().all(|own| own.abs() <= TOLERANCE + gap), "{distances:?}: {a:?} {b:?}");
    };
    graph.edges().iter().flat_map(|edge| edge.places()).for_each(check);
    graph
        .vertices()
        .iter()
        .map(|vertex| vertex.place().unwrap())
        .chain(graph.overlaps().iter().map(|own| own.sample()))
        .for_each(check);
    assert!(gap > 0.0 || graph.edges().iter().flat_map(|edge| edge.arcs()).all(|arc| arc.width() <= TOLERANCE));
    graph
}

/// The components, the cycles, the degrees other than 2, the contacts by their initials, and the overlaps. An `x` stands for
/// a transversal contact.
pub fn shape(graph: &Graph) -> String {
    let mut labels: Vec<usize> = (0..graph.vertices().len()).collect();
    for edge in graph.edges() {
        let (old, new) = (labels[edge.from()], labels[edge.to()]);
        labels.iter_mut().filter(|label| **label == old).for_each(|label| *label = new);
    }
    let parts = labels.iter().enumerate().filter(|(index, label)| index == *label).count();
    let mut degrees: Vec<usize> =
        graph.vertices().iter().map(|vertex| vertex.edges().len()).filter(|&own| own != 2).collect();
    degrees.sort_unstable();
    let initials =
        [(EdgeContact::Transversal, 'x'), (EdgeContact::Tangent, 't'), (EdgeContact::Overlap, 'o')].into_iter();
    let contacts: String = initials
        .filter(|own| graph.edges().iter().any(|edge| edge.contact() == Some(own.0)))
        .map(|own| own.1)
        .collect();
    format!("{parts} {} {degrees:?} {contacts} {}", graph.edges().len() + parts - labels.len(), graph.overlaps().len())
}

/// Whether the tubes and balls of a graph hold a point.
pub fn covers(graph: &Graph, point: Vector) -> bool {
    let in_ball = |vertex: &zeroset::Vertex| {
        (Vector::from(vertex.place().unwrap().position()) - point).norm() <= vertex.radius() + 1e-14
    };
    let mut arcs = graph.edges().iter().flat_map(|edge| edge.arcs());
    graph.vertices().iter().any(in_ball) || arcs.any(|arc| arc.distance(point.as_slice()) <= arc.width() + 1e-14)
}
