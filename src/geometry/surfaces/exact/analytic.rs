//! Exact charts of a plane, a sphere, a cylinder, a cone or a torus.
//!
//! A quarter of a circle is the rational quadratic with the weights 1, 1 and 2. A surface of revolution is made of such
//! arcs in its own axes, which a reflection takes to those of space.

use std::sync::Arc;

use rug::{Integer, Rational};

use super::super::Vector;
use super::super::operand::Patch;
use super::super::task::Task;
use super::chart::{Chart, ChartMap, exactly, poles};
use crate::arith::float::{exponent, scale};
use crate::geometry::net::{Basis, Net};
use crate::geometry::object::{Analytic, SurfaceForm};
use crate::geometry::spline::Bounds;
use crate::poly::MPoly;
use crate::{Interval, Polynomial, Result};

/// Two coordinates and a weight for each control point.
type PlaneArc = Vec<[Rational; 3]>;

/// Orthonormal axes, of which the third is along an integer vector.
struct Axes {
    origin: [Rational; 3],
    axis: [Integer; 3],
    squared_length: Integer,
}

impl Axes {
    fn new(origin: &[Rational; 3], axis: &[Rational; 3]) -> Self {
        let denominator = axis.iter().fold(Integer::from(1), |lcm, x| lcm.lcm(x.denom()));
        let axis: [Integer; 3] = axis.each_ref().map(|x| Integer::from(&denominator / x.denom()) * x.numer());
        let common: Integer = axis.iter().fold(Integer::new(), |gcd, x| gcd.gcd(x)) * if axis[2] < 0 { -1 } else { 1 };
        let axis: [Integer; 3] = axis.map(|x| x / &common);
        Self { origin: origin.clone(), squared_length: axis.iter().map(|x| x.clone().square()).sum(), axis }
    }

    fn of(surface: &Analytic<Rational>) -> Self {
        let along = |axis: [i32; 3]| axis.map(Rational::from);
        match surface {
            Analytic::Plane { .. } => Self::new(&along([0; 3]), &along([0, 0, 1])),
            Analytic::Sphere { point, .. } => Self::new(point, &along([12, 15, 16])),
            Analytic::Cylinder { point, axis, .. }
            | Analytic::Cone { point, axis, .. }
            | Analytic::Torus { point, axis, .. } => Self::new(point, axis),
        }
    }

    /// The three directions times a positive denominator, and that denominator, from the axis and its length.
    fn directions<T>(axis: [T; 3], length: T, zero: T) -> ([[T; 3]; 3], T)
    where
        T: Clone + std::ops::Add<Output = T> + std::ops::Sub<Output = T> + std::ops::Mul<Output = T>,
    {
        let mut mirror = axis.clone();
        mirror[2] = axis[2].clone() + length.clone();
        let denominator = length * mirror[2].clone();
        let across = |k: usize| {
            std::array::from_fn(
                |i| if i == k { denominator.clone() } else { zero.clone() } - axis[k].clone() * mirror[i].clone(),
            )
        };
        ([across(0), across(1), axis.clone().map(|x| x * mirror[2].clone())], denominator)
    }

    fn enclosures(&self) -> [[Interval; 3]; 3] {
        // Scaling keeps the numbers of a long axis within range.
        let shift = Rational::from((1, Integer::from(self.squared_length.sqrt_ref())));
        let axis = self.axis.each_ref().map(|x| Interval::from_rational(&(shift.clone() * x)));
        let length = Interval::from_rational(&(shift.square() * &self.squared_length)).sqrt();
        let (directions, denominator) = Self::directions(axis, length, Interval::point(0.0));
        directions.map(|direction| direction.map(|x| x / denominator))
    }

    /// The map of a net whose points are given in these axes.
    fn map(&self, net: &Net) -> ChartMap {
        let vars = if self.squared_length.is_perfect_square() { 2 } else { 3 };
        let constant = |x: Rational| Polynomial::constant(vars, x);
        let length = match vars {
            2 => constant(Integer::from(self.squared_length.sqrt_ref()).into()),
            _ => Polynomial::from_integral(MPoly::variable(3, 2)),
        };
        let (directions, denominator) =
            Self::directions(self.axis.clone().map(|x| constant(x.into())), length, constant(0.into()));
        let own = super::chart::integer_map(net);
        let local: Vec<_> = own.iter().map(|part| Polynomial::from_integral(part.renamed(vars, |var| var))).collect();
        let weight = &local[3] * &denominator;
        let coordinate = |axis: usize| {
            (0..3).fold(weight.scale(&self.origin[axis]), |sum, k| sum + &directions[k][axis] * &local[k])
        };
        let (parts, _) =
            Polynomial::over_common_denominator(&[coordinate(0), coordinate(1), coordinate(2), weight.clone()]);
        ChartMap { parts, radicand: self.squared_length.clone(), weight: own[3].clone() }
    }
}

/// Short numbers beyond the two ends of an interval.
fn beyond(side: Interval, size: f64) -> [Rational; 2] {
    let step = scale(1.0, exponent(side.width().max(1e-3 * size).max(1e-9 * side.magnitude())) - 2);
    [((side.lo / step).floor() - 1.0) * step, ((side.hi / step).ceil() + 2.0) * step].map(exactly)
}

/// The four quarters of the unit circle, from a point of it on.
fn quarters([mut x, mut y]: [Rational; 2]) -> Vec<PlaneArc> {
    let next = |_| {
        let start = [x.clone(), y.clone(), 1.into()];
        let corner = [x.clone() - &y, x.clone() + &y, 1.into()];
        (x, y) = (-y.clone(), x.clone());
        vec![start, corner, [x.clone(), y.clone(), 2.into()]]
    };
    (0..4).map(next).collect()
}

/// Quarters that start in no special direction, so that few vertices of real input lie on their ends.
fn odd_quarters() -> Vec<PlaneArc> {
    quarters([(20, 29).into(), (21, 29).into()])
}

/// The nets of a surface in its own axes, in rows, and whether the rows and the columns close up.
fn nets(
    surface: &Analytic<Rational>,
    heights: [Rational; 2],
    region: &Bounds,
    size: f64,
) -> (Vec<Vec<Net>>, [bool; 2]) {
    let segment = |from: [Rational; 2], to: [Rational; 2]| [from, to].map(|[r, h]| [r, h, 1.into()]).to_vec();
    let tube = |arcs: &[PlaneArc], major: &Rational, minor: &Rational| -> Vec<PlaneArc> {
        arcs.iter()
            .map(|arc| arc.iter().cloned().map(|[x, y, w]| [x * minor + major, y * minor, w]).collect())
            .collect()
    };
    let [bottom, top] = heights;
    let profiles = match surface {
        Analytic::Plane { point, axis } => {
            let steep = (0..3).max_by_key(|&k| axis[k].clone().abs()).expect("there are three");
            let free = [(steep + 1) % 3, (steep + 2) % 3];
            let corner = |[i, j]: [usize; 2]| {
                let mut corner: [Rational; 4] = [0, 0, 0, 1].map(Rational::from);
                corner[steep] = point[steep].clone();
                for (k, end) in free.into_iter().zip([i, j]) {
                    corner[k] = beyond(region.0[k], size)[end].clone();
                    let fall = (corner[k].clone() - &point[k]) * &axis[k] / &axis[steep];
                    corner[steep] -= fall;
                }
                corner
            };
            let corners = [[0, 0], [0, 1], [1, 0], [1, 1]].map(corner).to_vec();
            return (vec![vec![Net::from_exact(Basis::Tensor(1, 1), 3, corners)]], [false; 2]);
        }
        Analytic::Sphere { radius, .. } => tube(&quarters([0.into(), (-1).into()])[..2], &Rational::new(), radius),
        Analytic::Cylinder { radius, .. } => vec![segment([radius.clone(), bottom], [radius.clone(), top])],
        Analytic::Cone { slope, .. } => {
            let heights = if bottom < 0 && top > 0 { vec![bottom, Rational::new(), top] } else { vec![bottom, top] };
            let on_cone = |height: &Rational| [height.clone().abs() * slope, height.clone()];
            heights.windows(2).map(|pair| segment(on_cone(&pair[0]), on_cone(&pair[1]))).collect()
        }
        Analytic::Torus { major, minor, .. } => tube(&odd_quarters(), major, minor),
    };
    let revolved = |turn: &PlaneArc, profile: &PlaneArc| {
        let point = |[x, y, w]: &[Rational; 3], [r, h, v]: &[Rational; 3]| {
            [x.clone() * r, y.clone() * r, h.clone(), w.clone() * v]
        };
        let points = turn.iter().flat_map(|around| profile.iter().map(move |along| point(around, along)));
        Net::from_exact(Basis::Tensor(2, profile.len() - 1), 3, points.collect())
    };
    let rows =
        odd_quarters().iter().map(|turn| profiles.iter().map(|profile| revolved(turn, profile)).collect()).collect();
    (rows, [true, matches!(surface, Analytic::Torus { .. })])
}

/// Which of two surfaces that are no splines gives the simpler charts, and those of them that may meet the other.
pub(super) fn charts(task: &Task) -> Result<(usize, Vec<Chart>)> {
    let candidate = |which: usize| {
        let SurfaceForm::Analytic(own) = task.operands[which].surface.form() else { return None };
        let (surface, has_hole) = (own.exact(), own.side_condition().is_none());
        let rank = match &surface {
            Analytic::Plane { .. } => 0,
            Analytic::Cylinder { .. } => 1,
            Analytic::Cone { .. } => 2,
            Analytic::Sphere { .. } => 3,
            Analytic::Torus { major, minor, .. } => Some(4).filter(|_| has_hole && major != minor)?,
        };
        let axes = Axes::of(&surface);
        Some(((!axes.squared_length.is_perfect_square(), rank), which, surface, axes))
    };
    let Some((_, which, surface, axes)) = (0..2).filter_map(candidate).min_by_key(|own| own.0) else {
        let centre = Vector::from(task.region.0.map(Interval::midpoint));
        return Err(task.beyond_algebra("neither surface has a regular rational form", centre));
    };
    let (origin, directions) = (axes.origin.each_ref().map(Interval::from_rational), axes.enclosures());
    let height = (0..3).fold(Interval::point(0.0), |sum, k| sum + (task.region.0[k] - origin[k]) * directions[2][k]);
    let (rows, is_closed) = nets(&surface, beyond(height, task.lengths.size), &task.region, task.lengths.size);
    let (counts, other) =
        ([rows.len(), rows[0].len()], task.operands[1 - which].field.as_ref().expect("it is no spline"));
    let mut charts = Vec::new();
    for (index, net) in rows.iter().flatten().enumerate() {
        let points = (0..net.points.len()).map(|k| net.homogeneous(k).each_ref().map(Interval::from_rational));
        let patch = Patch::in_axes(origin, directions, net.basis.degrees(), points);
        let bounds = patch.bounds();
        if !bounds.meets(&task.region) || (0..other.sheets()).all(|sheet| other.misses_box(&bounds.0, sheet, 0.0)) {
            continue;
        }
        let neighbour = |var: usize, side: usize| {
            let mut position = [index / counts[1], index % counts[1]];
            let next = position[var] + counts[var] + 2 * side - 1;
            position[var] = next % counts[var];
            (is_closed[var] || next / counts[var] == 1).then_some(position[0] * counts[1] + position[1])
        };
        let neighbours = [0, 1].map(|var| [0, 1].map(|side| neighbour(var, side)));
        charts.push(Chart { index, map: Arc::new(axes.map(net)), patch, neighbours, poles: poles(net) });
    }
    Ok((which, charts))
}
