//! One rational Bezier span of a surface, with parameters from -1 to 1, and its series on any rectangle.
//!
//! The rectangle may reach beyond the span. The series then describes the span's own polynomials, continued.

use smallvec::{SmallVec, smallvec};

use super::super::Vector;
use super::super::series::Series;
use crate::arith::Interval;
use crate::arith::rounding::{relative, safe, sum_error};
use crate::arith::simd::vectorized;
use crate::geometry::net::WEIGHT;
use crate::geometry::spline::{Bounds, Spline};

type Lanes = [f64; 4];

/// The rows and columns of the commonest patch, for which the loops are unrolled.
const BICUBIC: [usize; 2] = [4, 4];

/// A rectangle of a span's parameters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rectangle {
    pub(crate) centre: [f64; 2],
    pub(crate) half: [f64; 2],
}

impl Rectangle {
    pub(crate) const SPAN: Self = Self { centre: [0.0; 2], half: [1.0; 2] };

    /// The lower or the upper half. Both are exact for the first 50 halvings of a span.
    pub(crate) fn halved(mut self, var: usize, is_upper: bool) -> Self {
        self.half[var] *= 0.5;
        self.centre[var] += if is_upper { self.half[var] } else { -self.half[var] };
        self
    }

    /// The value of a parameter on the lower side, for the sign -1, or on the upper.
    pub(crate) fn side(&self, var: usize, sign: f64) -> f64 {
        self.centre[var] + sign * self.half[var]
    }

    /// A rectangle that holds both points.
    pub(crate) fn around(a: [f64; 2], b: [f64; 2]) -> Self {
        let sides = [0, 1].map(|var| Interval::point(a[var]).hull(Interval::point(b[var])));
        Self { centre: sides.map(Interval::midpoint), half: sides.map(Interval::radius) }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Patch {
    degrees: [usize; 2],
    origin: Vector,
    /// Homogeneous control points, measured from the origin.
    points: Vec<Lanes>,
    /// For each lane, a bound on the error of each point that also covers the rounding of one expansion.
    errors: Lanes,
    is_rational: bool,
}

impl Patch {
    pub(crate) fn of_span(spline: &Spline, index: usize) -> Self {
        let span = spline.span(index);
        let first = span.points[0];
        let origin = Vector::from_fn(|axis, _| first[axis] / first[WEIGHT]);
        let moved = |point: &Lanes| {
            let lanes: [Interval; 4] = std::array::from_fn(|lane| Interval::around(point[lane], span.error[lane]));
            let weight = if spline.is_rational() { lanes[WEIGHT] } else { Interval::point(1.0) };
            let coordinate = |axis: usize| lanes[axis] - weight * Interval::point(origin[axis]);
            [coordinate(0), coordinate(1), coordinate(2), weight]
        };
        Self::new(span.degrees, origin, span.points.iter().map(moved), spline.is_rational())
    }

    /// From enclosures of homogeneous control points in rows, whose coordinates are along three directions from an origin.
    pub(crate) fn in_axes(
        origin: [Interval; 3],
        directions: [[Interval; 3]; 3],
        degrees: [usize; 2],
        points: impl Iterator<Item = [Interval; 4]>,
    ) -> Self {
        let rounded = Vector::from(origin.map(Interval::midpoint));
        let in_space = |point: [Interval; 4]| {
            let coordinate = |axis: usize| {
                let offset = (origin[axis] - Interval::point(rounded[axis])) * point[WEIGHT];
                (0..3).fold(offset, |sum, which| sum + directions[which][axis] * point[which])
            };
            [coordinate(0), coordinate(1), coordinate(2), point[WEIGHT]]
        };
        // Of the analytic surfaces, only a plane has no weights.
        Self::new(degrees, rounded, points.map(in_space), degrees != [1, 1])
    }

    /// From enclosures of homogeneous control points in rows, measured from `origin`.
    fn new(
        degrees: [usize; 2],
        origin: Vector,
        enclosures: impl Iterator<Item = [Interval; 4]>,
        is_rational: bool,
    ) -> Self {
        let (mut points, mut errors) = (Vec::new(), [0.0f64; 4]);
        // A basis coefficient has five roundings for each degree, and a sum over the points has one more.
        let rounding = relative(6 * (degrees[0] + degrees[1]) + 2);
        for point in enclosures {
            points.push(point.map(Interval::midpoint));
            for (error, lane) in errors.iter_mut().zip(point) {
                *error = error.max(safe(lane.radius() + rounding * lane.magnitude()));
            }
        }
        Self { degrees, origin, points, errors, is_rational }
    }

    /// The coordinates on a rectangle. If the weight varies too much there, the error says how much with each parameter.
    pub(crate) fn expand(&self, rectangle: Rectangle) -> Result<[Series; 3], [f64; 2]> {
        let (Rectangle { centre, half }, mut lanes) = (rectangle, [Series::ZERO; 4]);
        // The norms of the basis polynomials of one parameter sum to this.
        let growth = (0..2).fold(1.0, |growth, var| {
            (0..self.degrees[var]).fold(growth, |growth, _| growth * (centre[var].abs().max(1.0) + half[var]))
        });
        vectorized(
            #[inline(always)]
            || match self.degrees.map(|degree| degree + 1) {
                BICUBIC => self.homogeneous(BICUBIC, rectangle, &mut [0.0; 32], &mut [[0.0; 4]; 4], &mut lanes),
                [rows, columns] => {
                    let mut bases: SmallVec<[f64; 72]> = smallvec![0.0; rows * rows + columns * columns];
                    let mut line: SmallVec<[Lanes; 12]> = smallvec![[0.0; 4]; columns];
                    self.homogeneous([rows, columns], rectangle, &mut bases, &mut line, &mut lanes);
                }
            },
        );
        lanes.iter_mut().zip(self.errors).for_each(|(lane, error)| lane.error = safe(lane.error + error * growth));
        let [position @ .., weight] = &mut lanes;
        for (own, origin) in position.iter_mut().zip(&self.origin) {
            if self.is_rational {
                *own = own.over(weight).ok_or_else(|| weight.variation(1))?;
            }
            *own += Interval::point(*origin);
        }
        Ok(*position)
    }

    /// Writes the series of the four lanes over zeros. `bases` holds zeros too.
    #[inline(always)]
    fn homogeneous(
        &self,
        [rows, columns]: [usize; 2],
        Rectangle { centre, half }: Rectangle,
        bases: &mut [f64],
        line: &mut [Lanes],
        lanes: &mut [Series; 4],
    ) {
        let (points, (first, second)) = (&self.points[..rows * columns], bases.split_at_mut(rows * rows));
        basis(first, rows, centre[0], half[0]);
        basis(second, columns, centre[1], half[1]);
        for i in 0..rows {
            for (column, sum) in line.iter_mut().enumerate() {
                *sum = [0.0; 4];
                (0..rows).for_each(|row| add_multiple(sum, first[row * rows + i], &points[row * columns + column]));
            }
            for j in 0..columns {
                let mut sum = [0.0; 4];
                (0..columns).for_each(|column| add_multiple(&mut sum, second[column * columns + j], &line[column]));
                lanes.iter_mut().zip(sum).for_each(|(lane, value)| lane.admit([i, j], value));
            }
        }
    }

    /// The point and its two derivatives, rounded.
    pub(crate) fn jet(&self, at: [f64; 2]) -> [Vector; 3] {
        vectorized(
            #[inline(always)]
            || match self.degrees.map(|degree| degree + 1) {
                BICUBIC => self.jet_with(&mut [[0.0; 2]; 4], &mut [[0.0; 2]; 4], at),
                [rows, columns] => {
                    let mut tables: SmallVec<[[f64; 2]; 16]> = smallvec![[0.0; 2]; rows + columns];
                    let (first, second) = tables.split_at_mut(rows);
                    self.jet_with(first, second, at)
                }
            },
        )
    }

    /// The two tables hold zeros, one for each row and one for each column.
    #[inline(always)]
    fn jet_with(&self, first: &mut [[f64; 2]], second: &mut [[f64; 2]], at: [f64; 2]) -> [Vector; 3] {
        basis_with_slopes(first, at[0]);
        basis_with_slopes(second, at[1]);
        let mut sums = [[0.0; 4]; 3];
        for (row, &[value, slope]) in self.points[..first.len() * second.len()].chunks_exact(second.len()).zip(&*first)
        {
            let (mut own, mut across) = ([0.0; 4], [0.0; 4]);
            for (point, [value, slope]) in row.iter().zip(&*second) {
                add_multiple(&mut own, *value, point);
                add_multiple(&mut across, *slope, point);
            }
            add_multiple(&mut sums[0], value, &own);
            add_multiple(&mut sums[1], slope, &own);
            add_multiple(&mut sums[2], value, &across);
        }
        let [point, along, across] = sums.map(|sum| Vector::new(sum[0], sum[1], sum[2]) / sums[0][WEIGHT]);
        let derivative = |own: Vector, sum: Lanes| own - point * (sum[WEIGHT] / sums[0][WEIGHT]);
        [point + self.origin, derivative(along, sums[1]), derivative(across, sums[2])]
    }

    /// A box around the span.
    pub(crate) fn bounds(&self) -> Bounds {
        let point = |point: &Lanes| {
            let lane = |lane: usize| Interval::around(point[lane], self.errors[lane]);
            Bounds([0, 1, 2].map(|axis| lane(axis) / lane(WEIGHT) + Interval::point(self.origin[axis])))
        };
        self.points.iter().map(point).reduce(|a, b| a.hull(&b)).expect("a patch has points")
    }

    /// About the least error that a series of this patch can have.
    pub(crate) fn noise(&self) -> f64 {
        let (weight, size) = self.points.iter().fold((f64::INFINITY, 0.0f64), |(weight, size), point| {
            (weight.min(point[WEIGHT]), size.max(point[..WEIGHT].iter().map(|x| x.abs()).sum::<f64>() / point[WEIGHT]))
        });
        sum_error(
            (self.errors[..WEIGHT].iter().sum::<f64>() + self.errors[WEIGHT] * size) / weight,
            8,
            self.origin.amax() + size,
        )
    }

    /// Whether a side is shorter than a millionth of the patch.
    pub(crate) fn has_pole(&self) -> bool {
        let grid = [-1.0, 0.0, 1.0].map(|u| [-1.0, 0.0, 1.0].map(|v| self.jet([u, v])[0]));
        let length = |[a, b, c]: [Vector; 3]| (b - a).norm() + (c - b).norm();
        let sides = [grid[0], grid[2], grid.map(|row| row[0]), grid.map(|row| row[2])].map(length);
        sides.iter().any(|&side| side < 1e-6 * sides.iter().sum::<f64>())
    }
}

#[inline(always)]
fn add_multiple(sum: &mut Lanes, factor: f64, point: &Lanes) {
    sum.iter_mut().zip(point).for_each(|(sum, x)| *sum += factor * x);
}

/// Writes over zeros the coefficients of each of `size` Bernstein polynomials, at the parameter `centre + half x`.
#[inline(always)]
fn basis(entries: &mut [f64], size: usize, centre: f64, half: f64) {
    let (falling, rising, slope) = (0.5 * (1.0 - centre), 0.5 * (1.0 + centre), 0.5 * half);
    entries[0] = 1.0;
    for level in 1..size {
        for k in (0..level + 1).rev() {
            for power in (0..level + 1).rev() {
                let entry = |k: usize, power: usize| entries[k * size + power];
                let [before, before_lower] =
                    if k > 0 { [entry(k - 1, power), entry(k - 1, power.max(1) - 1)] } else { [0.0; 2] };
                let shifted = if power > 0 { slope * (before_lower - entry(k, power - 1)) } else { 0.0 };
                entries[k * size + power] = falling * entry(k, power) + rising * before + shifted;
            }
        }
    }
}

/// Writes over zeros the value and the slope of each Bernstein polynomial of a degree.
#[inline(always)]
fn basis_with_slopes(table: &mut [[f64; 2]], at: f64) {
    let (falling, rising) = (0.5 * (1.0 - at), 0.5 * (1.0 + at));
    table[0][0] = 1.0;
    for level in 1..table.len() {
        let mut before = [0.0; 2];
        for entry in &mut table[..level + 1] {
            let own = *entry;
            let slope = falling * own[1] + rising * before[1] + 0.5 * (before[0] - own[0]);
            (*entry, before) = ([falling * own[0] + rising * before[0], slope], own);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::arith::Rng;
    use crate::geometry::net::Basis;
    use crate::geometry::samples::{draw, exact, holds, net};

    #[test]
    fn a_series_and_a_point_are_within_their_errors() {
        let (ctx, mut rng) = (Context::new(), Rng::new(1));
        for round in 0..40 {
            let net = net(&mut rng, Basis::Tensor(1 + round % 5, 3), 1, round % 2 == 1);
            let patch = Patch::of_span(&Spline::from_net(&net, &ctx.budget()).unwrap(), 0);
            let rectangle =
                Rectangle { centre: [(); 2].map(|()| draw(&mut rng) - 1.5), half: [[1e-3, 0.125][round / 20]; 2] };
            let series = patch.expand(rectangle).unwrap()[0];
            let truth = |side: f64| {
                let at = [0, 1].map(|var| (exact(rectangle.centre[var]) + exact(side * rectangle.half[var]) + 1) / 2);
                net.numerators()[0].evaluate(&at).unwrap() / net.weight().evaluate(&at).unwrap()
            };
            let terms = (0..9).flat_map(|i| (0..9 - i).map(move |j| exact(series.get([i, j]))));
            assert!((terms.sum::<rug::Rational>() - truth(1.0)).abs() <= series.error, "{round}");
            assert!(holds(patch.jet(rectangle.centre)[0].x, patch.noise(), &truth(0.0)), "{round}");
        }
    }
}
