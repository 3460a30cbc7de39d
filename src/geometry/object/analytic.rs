//! Planes, spheres, cylinders, cones and tori: their numbers, and their exact equations.
//!
//! With d the vector from the surface's point, h = d . axis and A = axis . axis, the squared distance from the axis is
//! d . d - h^2 / A. So every equation is a polynomial, whatever the length of the axis.

use rug::Rational;

use super::SurfaceKind;
use crate::arith::Interval;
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
        self.view(|index| self.numbers.enclosure(index))
    }

    pub(crate) fn exact(&self) -> Analytic<Rational> {
        self.view(|index| self.numbers.value(index))
    }

    /// Whether every number is a double.
    pub(crate) fn is_exact(&self) -> bool {
        self.numbers.is_exact()
    }

    /// A polynomial in x, y and z that vanishes on the surface, and elsewhere only where the
    /// [`side_condition`](Self::side_condition) is negative. It is negative inside, or behind a plane.
    pub(crate) fn equation(&self) -> MPoly {
        let equation = match self.exact() {
            Analytic::Plane { point, axis } => height(&point, &axis),
            Analytic::Sphere { point, radius } => squared_distance(&point) - constant(radius.square()),
            Analytic::Cylinder { point, axis, radius } => {
                squared_distance(&point) - squared_height(&point, &axis) - constant(radius.square())
            }
            Analytic::Cone { point, axis, slope } => {
                squared_distance(&point) - squared_height(&point, &axis).scale(&(slope.square() + 1u32))
            }
            Analytic::Torus { point, axis, major, minor } => {
                let (side, radial) =
                    (torus_side(&point, &major, minor), squared_distance(&point) - squared_height(&point, &axis));
                &side * &side - radial.scale(&(major.square() * 4u32))
            }
        };
        equation.numerator().clone()
    }

    /// The equation of a torus whose minor radius exceeds its major one also vanishes on an inner sheet, whose points
    /// are closer than the minor radius to the centre circle. The torus is the part where this is not negative.
    pub(crate) fn side_condition(&self) -> Option<MPoly> {
        if self.kind != SurfaceKind::Torus || self.numbers.order(7, 6).is_le() {
            return None;
        }
        let Analytic::Torus { point, major, minor, .. } = self.exact() else { return None };
        Some(torus_side(&point, &major, minor).numerator().clone())
    }
}

fn constant(value: Rational) -> Polynomial {
    Polynomial::constant(3, value)
}

fn offset(point: &[Rational; 3], axis: usize) -> Polynomial {
    Polynomial::from_integral(MPoly::variable(3, axis)) - constant(point[axis].clone())
}

fn sum(term: impl Fn(usize) -> Polynomial) -> Polynomial {
    term(0) + term(1) + term(2)
}

fn squared_distance(point: &[Rational; 3]) -> Polynomial {
    sum(|i| offset(point, i) * offset(point, i))
}

/// The height above the point, times the length of the axis.
fn height(point: &[Rational; 3], axis: &[Rational; 3]) -> Polynomial {
    sum(|i| offset(point, i).scale(&axis[i]))
}

fn squared_height(point: &[Rational; 3], axis: &[Rational; 3]) -> Polynomial {
    let (height, length): (_, Rational) = (height(point, axis), axis.iter().map(|x| x.clone().square()).sum());
    (&height * &height).scale(&length.recip())
}

/// On a torus, this is twice the major radius times the distance from the axis.
fn torus_side(point: &[Rational; 3], major: &Rational, minor: Rational) -> Polynomial {
    squared_distance(point) + constant(major.clone().square() - minor.square())
}
