//! A rectangle of a span with the series of its points, and the tests that part two of them.

use std::cell::{Cell, OnceCell};
use std::rc::Rc;

use super::super::Vector;
use super::super::operand::{Patch, Rectangle};
use super::super::series::Series;
use super::cell::{INFLATION, OWN, extents};
use super::projection::Projection;
use crate::arith::Interval;
use crate::arith::rounding::safe;
use crate::arith::simd::vectorized;
use crate::geometry::spline::Bounds;

pub(super) struct Piece {
    pub(super) rectangle: Rectangle,
    /// On the inflated rectangle. Without a series, it names the parameter to halve.
    pub(super) shape: Result<Expansion, usize>,
    /// Whether a ball holds it, so that it need meet no more pieces.
    pub(super) is_covered: Cell<bool>,
    /// For a piece of the carrier, its first projection onto the other span.
    pub(super) projection: OnceCell<Box<Projection>>,
    /// A piece meets several of the other surface, which share its halves.
    halves: [OnceCell<[Rc<Piece>; 2]>; 2],
}

pub(super) struct Expansion {
    pub(super) position: [Series; 3],
    pub(super) centre: Vector,
    pub(super) extents: [f64; 2],
    /// No point is farther from the centre.
    pub(super) radius: f64,
    /// A box around the points.
    pub(super) bounds: Bounds,
    /// The normal, and the directions in the tangent plane that are at right angles to each side.
    directions: [Vector; 3],
    /// The range of the points along each of those, once it is needed.
    shadows: [OnceCell<Interval>; 3],
}

impl Piece {
    pub(super) fn new(patch: &Patch, rectangle: Rectangle) -> Rc<Self> {
        let inflated = Rectangle { half: rectangle.half.map(|half| INFLATION * half), ..rectangle };
        let shape = patch.expand(inflated).map(Expansion::new).map_err(greater);
        Rc::new(Self {
            rectangle,
            shape,
            is_covered: Cell::new(false),
            projection: OnceCell::new(),
            halves: Default::default(),
        })
    }

    pub(super) fn halves(&self, patch: &Patch, var: usize) -> [Rc<Self>; 2] {
        self.halves[var]
            .get_or_init(|| [false, true].map(|upper| Self::new(patch, self.rectangle.halved(var, upper))))
            .clone()
    }
}

/// The index of the greater number.
pub(super) fn greater([first, second]: [f64; 2]) -> usize {
    usize::from(second > first)
}

impl Expansion {
    fn new(position: [Series; 3]) -> Self {
        let term = |powers: [usize; 2]| Vector::from_fn(|axis, _| position[axis].get(powers));
        let (along, across) = (term([1, 0]), term([0, 1]));
        let unit = |vector: Vector| vector.try_normalize(0.0).unwrap_or_default();
        let normal = unit(unit(along).cross(&unit(across)));
        let directions = [normal, unit(normal.cross(&along)), unit(normal.cross(&across))];
        let (mut ranges, mut spread) = ([Interval::point(0.0); 3], Vector::zeros());
        vectorized(
            #[inline(always)]
            || {
                for (axis, x) in position.iter().enumerate() {
                    (ranges[axis], spread[axis]) = (x.range(OWN), x.norm_from(1));
                }
            },
        );
        Self {
            centre: term([0, 0]),
            extents: extents(&position),
            radius: safe(spread.norm()),
            bounds: Bounds(ranges),
            directions,
            shadows: Default::default(),
            position,
        }
    }

    /// The range of the points along a direction whose length is at most 1, up to rounding.
    fn shadow(&self, direction: &Vector) -> Interval {
        let part = |axis: usize| (&self.position[axis], direction[axis]);
        vectorized(
            #[inline(always)]
            || Series::combined([part(0), part(1), part(2)], 0.0).range(OWN),
        )
    }

    /// Whether the two pieces are more than `distance` apart, as seen along some direction.
    pub(super) fn is_apart_from(&self, other: &Self, distance: f64) -> bool {
        let parts = |a: Interval, b: Interval| (a - b).lo.max((b - a).lo) > safe(distance);
        let along_own = |own: &Self, other: &Self, k: usize| {
            let (direction, near) =
                (&own.directions[k], *own.shadows[k].get_or_init(|| own.shadow(&own.directions[k])));
            // The other's range holds its centre's, so there is no need to find it if that is too near.
            parts(near, Interval::point(other.centre.dot(direction))) && parts(near, other.shadow(direction))
        };
        let between = (self.centre - other.centre).norm();
        between > safe(self.radius + other.radius + distance)
            || (0..3).any(|k| along_own(self, other, k) || along_own(other, self, k))
    }

    /// About the angle by which the lines of each parameter turn.
    pub(super) fn bends(&self) -> [f64; 2] {
        let term = |powers: [usize; 2]| Vector::from_fn(|axis, _| self.position[axis].get(powers)).norm();
        [(term([2, 0]) + term([3, 0])) / self.extents[0], (term([0, 2]) + term([0, 3])) / self.extents[1]]
    }
}
