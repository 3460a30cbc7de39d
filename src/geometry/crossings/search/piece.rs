//! One Bezier piece in doubles with error bounds: moving it, halving it, and bounding linear functions on it.
//!
//! A point is four lanes, (xw, yw, zw, w). A piece without weights has 0 in the last lane. The weights of the true
//! piece are positive, so it lies in the convex hull of its true control points.

use std::array::from_fn;

use crate::arith::Lanes;
use crate::arith::float::exponent;
use crate::arith::rounding::{SLACK, UNDERFLOW, power_of_two, relative};
use crate::geometry::net::WEIGHT;

/// Keeps the three coordinates of a point, and clears its weight.
const COORDINATES: Lanes = Lanes([1.0, 1.0, 1.0, 0.0]);

/// [`safe`](crate::arith::rounding::safe) in each lane.
#[inline(always)]
pub(super) fn safe(bound: Lanes) -> Lanes {
    bound * SLACK + UNDERFLOW
}

#[inline(always)]
pub(super) fn cross(Lanes(a): Lanes, Lanes(b): Lanes) -> Lanes {
    Lanes([a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0], 0.0])
}

#[inline(always)]
pub(super) fn square(Lanes(a): Lanes) -> f64 {
    a[0] * a[0] + a[1] * a[1] + a[2] * a[2]
}

#[inline(always)]
fn largest_coordinate(Lanes(a): Lanes) -> f64 {
    let larger = |a: f64, b: f64| if a > b { a } else { b };
    larger(larger(a[0], a[1]), a[2])
}

#[inline(always)]
pub(super) fn weight_of(point: Lanes) -> Lanes {
    Lanes::splat(point.0[WEIGHT])
}

/// The degrees of a piece, of which the second is 0 for a curve, and whether it has weights.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Layout {
    pub(super) degrees: [usize; 2],
    pub(super) is_rational: bool,
}

impl Layout {
    pub(super) const SEGMENT: Self = Self { degrees: [1, 0], is_rational: false };
    pub(super) const CUBIC: Self = Self { degrees: [3, 0], is_rational: false };
    pub(super) const BICUBIC: Self = Self { degrees: [3, 3], is_rational: false };

    #[inline(always)]
    pub(super) fn len(self) -> usize {
        (self.degrees[0] + 1) * (self.degrees[1] + 1)
    }

    /// The levels of de Casteljau's algorithm that give one value.
    #[inline(always)]
    pub(super) fn levels(self) -> usize {
        self.degrees[0] + self.degrees[1]
    }

    #[inline(always)]
    pub(super) fn is_straight(self) -> bool {
        self == Self::SEGMENT
    }

    /// The number of lines of points that run in a direction, the step between lines, and the step along one.
    #[inline(always)]
    fn lines(self, direction: usize) -> [usize; 3] {
        let [m, n] = self.degrees;
        if direction == 0 { [n + 1, 1, n + 1] } else { [m + 1, n + 1, 1] }
    }

    /// The range of the differences of neighbouring points in a direction, before rounding is allowed for.
    #[inline(always)]
    pub(super) fn differences(self, points: &[Lanes], direction: usize) -> Range {
        let ([lines, line_step, step], mut range) = (self.lines(direction), Range::EMPTY);
        if self.degrees[direction] == 0 {
            return Range { lo: Lanes::ZERO, hi: Lanes::ZERO };
        }
        for line in 0..lines {
            for i in 0..self.degrees[direction] {
                let place = line * line_step + i * step;
                range.admit(points[place + step] - points[place]);
            }
        }
        range
    }

    /// Turns `points` into the second half in a direction, and writes the first half. Gives the number of levels.
    #[inline(always)]
    pub(super) fn halve(self, direction: usize, points: &mut [Lanes], first: &mut [Lanes]) -> usize {
        let ([lines, line_step, step], degree) = (self.lines(direction), self.degrees[direction]);
        for line in 0..lines {
            let start = line * line_step;
            first[start] = points[start];
            for level in 1..degree + 1 {
                for i in 0..degree + 1 - level {
                    points[start + i * step] = (points[start + i * step] + points[start + (i + 1) * step]) * 0.5;
                }
                first[start + level * step] = points[start];
            }
        }
        degree
    }
}

/// A piece as the caller has it. Its true weights are positive, and no number of a rational piece exceeds 1e250 or
/// has a weight below 1e-150.
#[derive(Clone, Copy)]
pub(crate) struct Source<'a> {
    pub(crate) degrees: [usize; 2],
    /// Each is (xw, yw, zw, w), where w is exactly 1 unless the piece is rational.
    pub(crate) points: &'a [[f64; 4]],
    /// Each lane of each point is within this of its exact value.
    pub(crate) error: [f64; 4],
    pub(crate) is_rational: bool,
}

impl Source<'_> {
    #[inline(always)]
    pub(super) fn layout(&self) -> Layout {
        Layout { degrees: self.degrees, is_rational: self.is_rational }
    }

    /// About the first control point.
    #[inline(always)]
    pub(super) fn first_point(&self) -> Lanes {
        let point = Lanes(self.points[0]);
        if self.is_rational { point / weight_of(point) } else { point }
    }

    /// Writes the points as seen from `origin`, whose last lane is 1, with the largest weight scaled to about 1.
    #[inline(always)]
    pub(super) fn moved(&self, layout: Layout, origin: Lanes, out: &mut [Lanes]) -> Rounding {
        let (mut size, error) = (Lanes::ZERO, Lanes(self.error));
        for (out, &point) in out[..layout.len()].iter_mut().zip(&self.points[..layout.len()]) {
            let point = Lanes(point);
            *out = if layout.is_rational { point - origin * COORDINATES * weight_of(point) } else { point - origin };
            size = size.max(out.abs());
        }
        if !layout.is_rational {
            return Rounding { error: safe(error + size * relative(1)), size };
        }
        // The origin's product with a weight is rounded too, and the weight has an error of its own.
        let shift_error = (origin * COORDINATES).abs() * (weight_of(error) + weight_of(size) * relative(1));
        let factor = Lanes::splat(power_of_two(-exponent(size.0[WEIGHT])));
        out.iter_mut().for_each(|point| *point = *point * factor);
        Rounding { error: safe(error + shift_error + size * relative(1)), size }.scaled(factor)
    }
}

/// For each lane, a bound on the error of a control point, and one on its absolute value.
#[derive(Clone, Copy)]
pub(super) struct Rounding {
    pub(super) error: Lanes,
    pub(super) size: Lanes,
}

impl Rounding {
    #[inline(always)]
    pub(super) fn scaled(self, factor: Lanes) -> Self {
        Self { error: safe(self.error * factor), size: self.size * factor }
    }

    /// After so many levels of averages, each of which rounds once and makes no point larger.
    #[inline(always)]
    pub(super) fn after(self, levels: usize) -> Self {
        Self { error: safe(self.error + self.size * relative(levels)), size: self.size }
    }
}

/// The power of two that brings the coordinates of both pieces below 1, unless rounding has left nothing of them.
///
/// From then on a weight is at most 1 and is used only if it exceeds its error, which is at least 2^-54 of the largest.
/// The entries of a projection are below 2^500. So nothing overflows, and every underflow is far below an error bound.
#[inline(always)]
pub(super) fn normalizing_factor([first, second]: &[Rounding; 2]) -> Option<Lanes> {
    const USABLE: std::ops::Range<f64> = power_of_two(-900)..power_of_two(900);
    let (size, error) = (largest_coordinate(first.size.max(second.size)), first.error + second.error);
    let is_usable = USABLE.contains(&size) && error.0[0] + error.0[1] + error.0[2] < size;
    is_usable.then(|| {
        let factor = power_of_two(-exponent(size));
        Lanes([factor, factor, factor, 1.0])
    })
}

/// An interval in each lane.
#[derive(Clone, Copy)]
pub(super) struct Range {
    pub(super) lo: Lanes,
    pub(super) hi: Lanes,
}

impl Range {
    const EMPTY: Self = Self { lo: Lanes::splat(f64::INFINITY), hi: Lanes::splat(f64::NEG_INFINITY) };

    #[inline(always)]
    fn admit(&mut self, point: Lanes) {
        (self.lo, self.hi) = (self.lo.min(point), self.hi.max(point));
    }

    #[inline(always)]
    pub(super) fn middle(&self) -> Lanes {
        (self.lo + self.hi) * 0.5
    }

    #[inline(always)]
    pub(super) fn magnitude(&self) -> Lanes {
        self.hi.max(-self.lo)
    }

    /// A bound on the distance from the [`middle`](Self::middle) to either end.
    #[inline(always)]
    pub(super) fn radius(&self) -> Lanes {
        (self.hi - self.lo) * 0.5 + self.magnitude() * relative(2)
    }
}

/// Computed control points that lie in a range, each within `error` of the true one.
#[derive(Clone, Copy)]
pub(super) struct Hull {
    pub(super) range: Range,
    pub(super) error: Lanes,
}

impl Hull {
    /// Whether some coordinate keeps the true points of the two hulls apart.
    #[inline(always)]
    pub(super) fn is_apart_from(&self, other: &Self) -> bool {
        let gap = (self.range.lo - other.range.hi).max(other.range.lo - self.range.hi);
        (gap - safe(self.error + other.error)).positive() & 0b111 != 0
    }
}

/// Three linear functions of a point, one in each of the first lanes. Any will do, so they need not be accurate.
pub(super) struct Projection([Lanes; 3]);

impl Projection {
    /// The inverse of the matrix with these columns. Where that is singular, its rows without the division.
    #[inline(always)]
    pub(super) fn inverting([a, b, c]: [Lanes; 3]) -> Self {
        const SINGULAR: f64 = power_of_two(-280);
        let rows = [cross(b, c).0, cross(c, a).0, cross(a, b).0];
        let determinant = rows[0][0] * a.0[0] + rows[0][1] * a.0[1] + rows[0][2] * a.0[2];
        let factor = if determinant.abs() > SINGULAR { 1.0 / determinant } else { 1.0 };
        let column = |k: usize| Lanes([rows[0][k], rows[1][k], rows[2][k], 0.0]) * factor;
        Self([column(0), column(1), column(2)])
    }

    /// The component along one direction, in the first lane.
    #[inline(always)]
    pub(super) fn onto(Lanes(direction): Lanes) -> Self {
        Self(from_fn(|k| Lanes([direction[k], 0.0, 0.0, 0.0])))
    }

    #[inline(always)]
    fn of(&self, Lanes(point): Lanes) -> Lanes {
        self.0[0] * point[0] + self.0[1] * point[1] + self.0[2] * point[2]
    }

    #[inline(always)]
    fn of_bound(&self, Lanes(bound): Lanes) -> Lanes {
        self.0[0].abs() * bound[0] + self.0[1].abs() * bound[1] + self.0[2].abs() * bound[2]
    }
}

/// The part of a piece that lies over one box.
pub(super) struct Piece<'a> {
    pub(super) layout: Layout,
    points: &'a [Lanes],
    rounding: Rounding,
    /// The control points divided by their weights.
    in_space: &'a [Lanes],
    hull: Hull,
}

impl<'a> Piece<'a> {
    /// `None` if rounding has swallowed a weight.
    #[inline(always)]
    pub(super) fn new(layout: Layout, points: &'a [Lanes], rounding: Rounding, room: &'a mut [Lanes]) -> Option<Self> {
        let (points, mut range) = (&points[..layout.len()], Range::EMPTY);
        if !layout.is_rational {
            points.iter().for_each(|&point| range.admit(point));
            return Some(Self {
                layout,
                points,
                rounding,
                in_space: points,
                hull: Hull { range, error: rounding.error },
            });
        }
        let mut lightest = Lanes::splat(f64::INFINITY);
        for (quotient, &point) in room.iter_mut().zip(points) {
            *quotient = point / weight_of(point) * COORDINATES;
            range.admit(*quotient);
            lightest = lightest.min(weight_of(point));
        }
        let (weight_error, size) = (weight_of(rounding.error), range.magnitude());
        let error = safe((rounding.error + size * weight_error) / (lightest - weight_error) + size * relative(1));
        let is_sound = lightest.0[0] > 2.0 * weight_error.0[0];
        is_sound.then_some(Self { layout, points, rounding, in_space: room, hull: Hull { range, error } })
    }

    #[inline(always)]
    pub(super) fn hull(&self) -> Hull {
        self.hull
    }

    #[inline(always)]
    pub(super) fn start(&self) -> Lanes {
        self.in_space[0]
    }

    /// About the derivative in a direction: the mean of the chords of the two sides that run in it.
    #[inline(always)]
    pub(super) fn chord(&self, direction: usize) -> Lanes {
        let (points, [m, n]) = (self.in_space, self.layout.degrees);
        let [start, end_of_u, end_of_v, end] = [points[0], points[m * (n + 1)], points[n], points[m * (n + 1) + n]];
        match direction {
            0 if n == 0 => end - start,
            0 => ((end_of_u - start) + (end - end_of_v)) * 0.5,
            _ => ((end_of_v - start) + (end - end_of_u)) * 0.5,
        }
    }

    /// About the length in a direction.
    #[inline(always)]
    pub(super) fn length(&self, direction: usize) -> f64 {
        let steps = self.layout.differences(self.in_space, direction).magnitude();
        largest_coordinate(steps) * self.layout.degrees[direction] as f64
    }

    /// Writes the projections of the control points, each of which is a sum of three products.
    #[inline(always)]
    pub(super) fn project(&self, projection: &Projection, out: &mut [Lanes]) -> Hull {
        let mut range = Range::EMPTY;
        for (out, &point) in out[..self.layout.len()].iter_mut().zip(self.in_space) {
            *out = projection.of(point);
            range.admit(*out);
        }
        Hull { range, error: safe(projection.of_bound(self.hull.error + self.hull.range.magnitude() * relative(3))) }
    }

    /// The piece whose control points were projected into `points`. With weights, they are measured from the middle of
    /// their hull and multiplied by the weights again.
    #[inline(always)]
    pub(super) fn image<'b>(&self, hull: Hull, points: &'b mut [Lanes]) -> Image<'b> {
        let (layout, mut range) = (self.layout, Range::EMPTY);
        if !layout.is_rational {
            return Image { layout, points, offset: Lanes::ZERO, hull };
        }
        let (offset, reach, last_lane) = (hull.range.middle(), hull.range.radius(), Lanes([0.0, 0.0, 0.0, 1.0]));
        for (point, &original) in points.iter_mut().zip(self.points) {
            *point = (*point - offset + last_lane) * weight_of(original);
            range.admit(*point);
        }
        let (heaviest, weight_error) = (weight_of(range.hi), weight_of(self.rounding.error));
        let error = (hull.error + reach * relative(2)) * (heaviest + weight_error) + (reach + last_lane) * weight_error;
        Image { layout, points, offset, hull: Hull { range, error: safe(error) } }
    }
}

/// Three linear functions on a piece: `offset` plus the Bezier function with these homogeneous points.
pub(super) struct Image<'a> {
    pub(super) layout: Layout,
    pub(super) points: &'a [Lanes],
    pub(super) offset: Lanes,
    pub(super) hull: Hull,
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rng;
    use crate::geometry::samples::{draw, exact, holds};

    #[test]
    fn a_moved_and_halved_piece_is_within_its_error() {
        let mut rng = Rng::new(1);
        for round in 0..100 {
            let is_rational = round % 2 == 1;
            let points = [(); 3].map(|()| from_fn(|lane| if lane < 3 || is_rational { draw(&mut rng) } else { 1.0 }));
            let (source, origin) =
                (Source { degrees: [2, 0], points: &points, error: [0.0; 4], is_rational }, -draw(&mut rng));
            let (mut moved, mut first) = ([Lanes::ZERO; 3], [Lanes::ZERO; 3]);
            let rounding = source.moved(source.layout(), Lanes([origin, 0.0, 0.0, 1.0]), &mut moved);
            let scale = exact(if is_rational { moved[0].0[WEIGHT] / points[0][WEIGHT] } else { 1.0 });
            let truths = points.map(|point| (exact(point[0]) - exact(origin) * exact(point[WEIGHT])) * &scale);
            assert!((0..3).all(|k| holds(moved[k].0[0], rounding.error.0[0], &truths[k])));
            let given = moved.map(|point| exact(point.0[0]));
            let levels = source.layout().halve(0, &mut moved, &mut first);
            let error = Rounding { error: Lanes::ZERO, ..rounding }.after(levels).error.0[0];
            assert!(holds(first[2].0[0], error, &((given[1].clone() * 2 + &given[0] + &given[2]) / 4)));
        }
    }
}
