//! Right-handed orthonormal axes for an analytic surface, each enclosed in intervals.

use super::super::series::Series;
use crate::arith::Interval;
use crate::arith::float::{exponent, scale};
use crate::geometry::object::Analytic;

pub(super) type Enclosed = [Interval; 3];

/// Two directions in no special position, so that the seams and poles that we choose miss the curves of real input.
const ODD_DIRECTIONS: [[f64; 3]; 2] = [[0.5377, 0.7183, -0.4414], [-0.7923, 0.2539, -0.5548]];

/// The third axis is that of the surface.
#[derive(Clone, Debug)]
pub(super) struct Axes {
    pub(super) origin: Enclosed,
    pub(super) directions: [Enclosed; 3],
}

impl Axes {
    pub(super) fn of(surface: &Analytic<Interval>) -> Self {
        let odd = ODD_DIRECTIONS.map(|direction| direction.map(Interval::point));
        let (origin, axis) = match *surface {
            Analytic::Sphere { point, .. } => (point, odd[1]),
            Analytic::Plane { point, axis }
            | Analytic::Cylinder { point, axis, .. }
            | Analytic::Cone { point, axis, .. }
            | Analytic::Torus { point, axis, .. } => (point, axis),
        };
        let third = unit(axis);
        let first = unit(cross(&third, &odd[usize::from(dot(&third, &odd[0]).magnitude() > 0.7)]));
        Self { origin, directions: [first, cross(&third, &first), third] }
    }

    /// The coordinates of a box in these axes.
    pub(super) fn local_box(&self, sides: &Enclosed) -> Enclosed {
        let offset = std::array::from_fn(|axis| sides[axis] - self.origin[axis]);
        self.directions.each_ref().map(|direction| dot(direction, &offset))
    }

    /// The coordinates of a piece of a surface in these axes, from the one numbered `first` on.
    pub(super) fn local_series(&self, position: &[Series; 3], first: usize) -> [Series; 3] {
        let offset: [Series; 3] = std::array::from_fn(|axis| &position[axis] + -self.origin[axis]);
        let sizes = offset.each_ref().map(|x| x.norm_from(0));
        std::array::from_fn(|which| {
            if which < first {
                return Series::ZERO;
            }
            let direction = &self.directions[which];
            let mut sum = Series::combination(offset.iter().zip(direction.map(Interval::midpoint)), 0.0);
            let blur: f64 = direction.iter().zip(sizes).map(|(component, size)| component.radius() * size).sum();
            sum.error = crate::arith::rounding::safe(sum.error + blur);
            sum
        })
    }
}

fn dot(a: &Enclosed, b: &Enclosed) -> Interval {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn cross(a: &Enclosed, b: &Enclosed) -> Enclosed {
    std::array::from_fn(|i| a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3])
}

fn unit(vector: Enclosed) -> Enclosed {
    // Scaling first keeps the squares of a very short or long axis within range.
    let largest = vector.iter().fold(f64::MIN_POSITIVE, |most, x| most.max(x.magnitude()));
    let vector = vector.map(|x| x * Interval::point(scale(1.0, -exponent(largest))));
    let length = (vector[0].square() + vector[1].square() + vector[2].square()).sqrt();
    vector.map(|x| x / length)
}
