//! Planes, spheres, cylinders, cones and tori: their numbers, and their exact equations.
//!
//! With d the vector from the surface's point, h = d . axis and A = axis . axis, the squared distance from the axis is
//! d . d - h^2 / A. So every equation is a polynomial, whatever the length of the axis.

use std::ops::{Add, Mul, Sub};

use rug::Rational;

use super::SurfaceKind;
use crate::arith::{Interval, Jet};
use crate::geometry::spline::numbers::NumberList;
use crate::poly::MPoly;
use crate::{Error, Numbers, Polynomial, Result};

/// The numbers of an analytic surface. An axis is not zero, and the other numbers are positive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Analytic<T> {
    Plane { point: [T; 3], axis: [T; 3] },
    Sphere { point: [T; 3], radius: T },
    Cylinder { point: [T; 3], axis: [T; 3], radius: T },
    Cone { point: [T; 3], axis: [T; 3], slope: T },
    Torus { point: [T; 3], axis: [T; 3], major: T, minor: T },
}

#[derive(Clone, Debug)]
pub(crate) struct AnalyticSurface {
    kind: SurfaceKind,
    /// The point, the axis if there is one, and then the sizes.
    numbers: NumberList,
}

impl AnalyticSurface {
    /// `sizes` are the numbers that must be positive, with their names.
    pub(super) fn new(
        kind: SurfaceKind,
        point: &Numbers,
        axis: Option<&Numbers>,
        sizes: &[(&str, Numbers)],
    ) -> Result<Self> {
        let mut numbers = NumberList::with_capacity(8);
        numbers.extend(point, 3, "the point")?;
        if let Some(axis) = axis {
            numbers.extend(axis, 3, "the axis")?;
            if (3..6).all(|index| numbers.sign(index).is_eq()) {
                return Err(Error::invalid("the axis is zero"));
            }
        }
        for (name, size) in sizes {
            numbers.extend(size, 1, name)?;
            if numbers.sign(numbers.doubles().len() - 1).is_le() {
                return Err(Error::invalid(format_args!("{name} must be positive")));
            }
        }
        Ok(Self { kind, numbers })
    }

    pub(super) fn kind(&self) -> SurfaceKind {
        self.kind
    }

    fn view<T>(&self, number: impl Fn(usize) -> T) -> Analytic<T> {
        let (point, axis) = ([0, 1, 2].map(&number), || [3, 4, 5].map(&number));
        match self.kind {
            SurfaceKind::Plane => Analytic::Plane { point, axis: axis() },
            SurfaceKind::Sphere => Analytic::Sphere { point, radius: number(3) },
            SurfaceKind::Cylinder => Analytic::Cylinder { point, axis: axis(), radius: number(6) },
            SurfaceKind::Cone => Analytic::Cone { point, axis: axis(), slope: number(6) },
            SurfaceKind::Torus => Analytic::Torus { point, axis: axis(), major: number(6), minor: number(7) },
            SurfaceKind::Spline | SurfaceKind::Implicit => unreachable!("these kinds have forms of their own"),
        }
    }

    /// Each number as its nearest double.
    pub(crate) fn doubles(&self) -> Analytic<f64> {
        self.view(|index| self.numbers.doubles()[index])
    }

    /// Each number in an interval, which is a point if the number is a double.
    pub(crate) fn enclosures(&self) -> Analytic<Interval> {
        self.lifted(|enclosure| enclosure)
    }

    /// Each number to about 100 bits.
    pub(crate) fn precise(&self) -> Analytic<Jet> {
        self.view(|index| self.numbers.precise(index).into())
    }

    pub(crate) fn exact(&self) -> Analytic<Rational> {
        self.view(|index| self.numbers.value(index))
    }

    /// A polynomial in x, y and z that vanishes on the surface, and elsewhere only where the
    /// [`side_condition`](Self::side_condition) is negative. It is negative inside, or behind a plane.
    pub(crate) fn equation(&self) -> MPoly {
        self.in_polynomials().value(&generic_point()).numerator().clone()
    }

    fn in_polynomials(&self) -> Analytic<Polynomial> {
        self.view(|index| Polynomial::constant(3, self.numbers.value(index)))
    }

    pub(crate) fn has_side_condition(&self) -> bool {
        self.kind == SurfaceKind::Torus && self.numbers.order(7, 6).is_gt()
    }

    /// The equation of a torus whose minor radius exceeds its major one also vanishes on an inner sheet, whose points
    /// are closer than the minor radius to the centre circle. The torus is the part where this is not negative.
    pub(crate) fn side_condition(&self) -> Option<MPoly> {
        let Analytic::Torus { point, major, minor, .. } = self.has_side_condition().then(|| self.in_polynomials())?
        else {
            return None;
        };
        let at = generic_point();
        Some(torus_side(&offset(&at, &point), &at[3], [&major, &minor]).numerator().clone())
    }

    /// Each number as an element of some other arithmetic, made from an interval around it.
    pub(crate) fn lifted<T>(&self, lift: impl Fn(Interval) -> T) -> Analytic<T> {
        self.view(|index| lift(self.numbers.enclosure(index)))
    }
}

/// The point (x, y, z, 1).
fn generic_point() -> [Polynomial; 4] {
    let variable = |axis| Polynomial::from_integral(MPoly::variable(3, axis));
    [variable(0), variable(1), variable(2), Polynomial::constant(3, 1)]
}

/// What the equations need of their numbers.
pub(crate) trait Ring: Clone + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self> {}

impl<T: Clone + Add<Output = T> + Sub<Output = T> + Mul<Output = T>> Ring for T {}

impl<T: Ring> Analytic<T> {
    /// The equation at the point (xw, yw, zw, w). Every term has the same degree in these four.
    pub(crate) fn value(&self, at: &[T; 4]) -> T {
        let weight = &at[3];
        match self {
            Self::Plane { point, axis } => dot(&offset(at, point), axis),
            Self::Sphere { point, radius } => norm(&offset(at, point)) - square(times(radius, weight)),
            Self::Cylinder { point, axis, radius } => {
                radial(&offset(at, point), axis) - norm(axis) * square(times(radius, weight))
            }
            Self::Cone { point, axis, slope } => {
                let offset = offset(at, point);
                radial(&offset, axis) - square(slope.clone() * dot(&offset, axis))
            }
            Self::Torus { point, axis, major, minor } => {
                let (offset, diameter) = (offset(at, point), major.clone() + major.clone());
                norm(axis) * square(torus_side(&offset, weight, [major, minor]))
                    - square(times(&diameter, weight)) * radial(&offset, axis)
            }
        }
    }
}

fn times<T: Ring>(a: &T, b: &T) -> T {
    a.clone() * b.clone()
}

fn square<T: Ring>(a: T) -> T {
    a.clone() * a
}

fn dot<T: Ring>(a: &[T; 3], b: &[T; 3]) -> T {
    times(&a[0], &b[0]) + times(&a[1], &b[1]) + times(&a[2], &b[2])
}

/// The squared length.
fn norm<T: Ring>(a: &[T; 3]) -> T {
    dot(a, a)
}

/// The vector from `point` to a homogeneous point, times that one's weight.
fn offset<T: Ring>(at: &[T; 4], point: &[T; 3]) -> [T; 3] {
    std::array::from_fn(|i| at[i].clone() - times(&point[i], &at[3]))
}

/// The squared distance from the axis, times the squared length of the axis.
fn radial<T: Ring>(offset: &[T; 3], axis: &[T; 3]) -> T {
    norm(axis) * norm(offset) - square(dot(offset, axis))
}

/// On a torus, this is twice the major radius times the distance from the axis.
fn torus_side<T: Ring>(offset: &[T; 3], weight: &T, [major, minor]: [&T; 2]) -> T {
    norm(offset) + (times(major, major) - times(minor, minor)) * times(weight, weight)
}
