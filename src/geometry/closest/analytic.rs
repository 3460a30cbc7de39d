//! The closest point of a plane, sphere, cylinder, cone or torus, in closed form.
//!
//! It lies in the half plane through the axis and the target. Intervals give its enclosure, and the exact point, whose
//! coordinates hold up to two square roots, is built when a question needs it. A target on the axis or at a centre has
//! many closest points. Intervals then give nothing, and the exact form picks a rational direction.

use rug::Rational;

use super::is_narrow;
use super::target::Target;
use crate::arith::Interval;
use crate::context::Budget;
use crate::geometry::object::{Analytic, AnalyticSurface};
use crate::isolate::filter::Cell;
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Domain, Error, Point, Polynomial, Result, SolveOptions};

pub(super) fn closest(surface: &AnalyticSurface, target: Target, budget: &Budget) -> Result<Point> {
    budget.check()?;
    let Some(enclosure) = enclosure(surface.enclosures(), target.bounds().0).filter(|found| is_narrow(found)) else {
        return exactly(surface.exact(), target.coordinates(), budget);
    };
    let surface = surface.clone();
    Ok(Point::deferred(Cell::from_slice(&enclosure), move |budget| {
        exactly(surface.exact(), target.coordinates(), budget)
    }))
}

/// `None` if it is not clear which formula holds.
fn enclosure(surface: Analytic<Interval>, target: [Interval; 3]) -> Option<[Interval; 3]> {
    type Vector = [Interval; 3];
    let step = |from: Vector, along: Vector, factor: Interval| [0, 1, 2].map(|k| from[k] + along[k] * factor);
    let from = |point: Vector| [0, 1, 2].map(|k| target[k] - point[k]);
    let square = |vector: Vector| vector[0].square() + vector[1].square() + vector[2].square();
    // The multiple of the axis in a vector, and the rest of it.
    let resolve = |vector: Vector, axis: Vector| {
        let height = (vector[0] * axis[0] + vector[1] * axis[1] + vector[2] * axis[2]) / square(axis);
        (height, step(vector, axis, -height))
    };
    let side = |height: Interval| height.sign().map(|sign| Interval::point(if sign.is_lt() { -1.0 } else { 1.0 }));
    Some(match surface {
        Analytic::Plane { point, axis } => step(target, axis, -resolve(from(point), axis).0),
        Analytic::Sphere { point, radius } => step(point, from(point), radius / square(from(point)).sqrt()),
        Analytic::Cylinder { point, axis, radius } => {
            let (height, radial) = resolve(from(point), axis);
            step(step(point, axis, height), radial, radius / square(radial).sqrt())
        }
        Analytic::Cone { point, axis, slope } => {
            let (height, radial) = resolve(from(point), axis);
            let (side, ratio) = (side(height)?, square(radial).sqrt() / square(axis).sqrt());
            let rise = (side * height + slope * ratio) / (Interval::point(1.0) + slope.square());
            step(step(point, axis, side * rise), radial, rise * slope / ratio)
        }
        Analytic::Torus { point, axis, major, minor } => {
            let (height, radial) = resolve(from(point), axis);
            let outward = major / square(radial).sqrt();
            let centre = step(point, radial, outward);
            let share = minor / square(from(centre)).sqrt();
            if minor.hi <= major.lo || (outward + share * (Interval::point(1.0) - outward)).sign()?.is_gt() {
                step(centre, from(centre), share)
            } else {
                step(point, axis, side(height)? * ((minor.square() - major.square()) / square(axis)).sqrt())
            }
        }
    })
}

type Vector = [Rational; 3];

fn dot(a: &Vector, b: &Vector) -> Rational {
    a.iter().zip(b).map(|(x, y)| Rational::from(x * y)).sum()
}

/// The target as seen from a point on an axis: `height` times the axis, plus `across` times `radial`.
struct Meridian {
    point: Vector,
    axis: Vector,
    height: Rational,
    /// It is perpendicular to the axis, and not zero.
    radial: Vector,
    /// 1, or 0 for a target on the axis.
    across: Rational,
}

impl Meridian {
    /// The axis of a sphere is zero.
    fn new(point: Vector, axis: Vector, target: &Vector) -> Self {
        let square = dot(&axis, &axis);
        let resolve = |vector: Vector| {
            let height = if square.is_zero() { Rational::new() } else { dot(&vector, &axis) / &square };
            ([0, 1, 2].map(|k| &vector[k] - Rational::from(&axis[k] * &height)), height)
        };
        let (mut radial, height) = resolve([0, 1, 2].map(|k| Rational::from(&target[k] - &point[k])));
        let is_on_axis = radial.iter().all(Rational::is_zero);
        if is_on_axis {
            let least = (0..3).min_by(|&i, &j| axis[i].cmp_abs(&axis[j])).unwrap_or(0);
            radial = resolve([0, 1, 2].map(|k| Rational::from(u8::from(k == least)))).0;
        }
        Self { point, axis, height, radial, across: u8::from(!is_on_axis).into() }
    }

    /// The point with these multiples of the axis and of `radial`, which are polynomials in the coordinates of `at`.
    fn place(&self, height: &Polynomial, across: &Polynomial, at: &Point, budget: &Budget) -> Result<Point> {
        let coordinate =
            |k: usize| constant(self.point[k].clone()) + height.scale(&self.axis[k]) + across.scale(&self.radial[k]);
        let (numerators, denominator) = Polynomial::over_common_denominator(&[0, 1, 2].map(coordinate));
        at.mapped(numerators, MPoly::constant(2, denominator), budget)
    }

    /// The half of a cone or the tip of a torus that is nearer: 1 or -1.
    fn side(&self) -> Rational {
        Rational::from(if self.height.is_negative() { -1 } else { 1 })
    }
}

fn constant(value: Rational) -> Polynomial {
    Polynomial::constant(2, value)
}

/// The positive s and t for which s^2 is `first` and t^2 `factor` is `second`.
fn square_roots(first: Rational, factor: &Polynomial, second: Rational, budget: &Budget) -> Result<Point> {
    let [s, t] = unknowns();
    let equations = [&s * &s - constant(first), &(&t * &t) * factor - constant(second)];
    let quadrant = Domain::from_sides([(Some(Rational::new()), None), (Some(Rational::new()), None)])?;
    let solution = solve_within(&equations, &quadrant, &SolveOptions::new(), budget)?;
    solution.roots().first().map(|root| root.point().clone()).ok_or_else(|| Error::internal("a square root is missing"))
}

fn square_root(square: Rational, budget: &Budget) -> Result<Point> {
    square_roots(square, &constant(1.into()), 1.into(), budget)
}

fn unknowns() -> [Polynomial; 2] {
    [0, 1].map(|var| Polynomial::from_integral(MPoly::variable(2, var)))
}

fn exactly(surface: Analytic<Rational>, target: Vector, budget: &Budget) -> Result<Point> {
    let [s, t] = unknowns();
    let at_radius = |view: Meridian, radius: Rational| {
        let root = square_root(radius.square() / dot(&view.radial, &view.radial), budget)?;
        view.place(&constant(view.height.clone()), &s, &root, budget)
    };
    match surface {
        Analytic::Plane { point, axis } => {
            let view = Meridian::new(point, axis, &target);
            Ok(Point::from_rationals(target.into_iter().zip(view.axis).map(|(x, along)| x - along * &view.height)))
        }
        Analytic::Sphere { point, radius } => at_radius(Meridian::new(point, Vector::default(), &target), radius),
        Analytic::Cylinder { point, axis, radius } => at_radius(Meridian::new(point, axis, &target), radius),
        Analytic::Cone { point, axis, slope } => {
            // The line of the cone has the direction side axis + s radial, and the target is projected onto it.
            let (view, square) = (Meridian::new(point, axis, &target), slope.square());
            let ratio = dot(&view.radial, &view.radial) / dot(&view.axis, &view.axis);
            let rise = constant(view.height.clone().abs()) + s.scale(&(ratio.clone() * &view.across));
            let rise = rise.scale(&(square.clone() + 1u32).recip());
            view.place(&rise.scale(&view.side()), &(&rise * &s), &square_root(square / ratio, budget)?, budget)
        }
        Analytic::Torus { point, axis, major, minor } => {
            // The centre circle is nearest at s radial, and the torus t of the way from there to the target.
            let (view, major, minor) = (Meridian::new(point, axis, &target), major.square(), minor.square());
            let (along, across) = (dot(&view.axis, &view.axis), dot(&view.radial, &view.radial));
            let is_on_circle = view.height.is_zero() && across.clone() * &view.across == major;
            let outward = if is_on_circle { constant(1.into()) } else { constant(view.across.clone()) - s.clone() };
            let to_target = (&outward * &outward).scale(&across) + constant(view.height.clone().square() * &along);
            let roots = square_roots(major.clone() / across, &to_target, minor.clone(), budget)?;
            let radius = &t * &outward + s.clone();
            if minor <= major || roots.sign_of(radius.numerator(), budget)?.is_ge() {
                return view.place(&t.scale(&view.height), &radius, &roots, budget);
            }
            // That point of the tube is beyond the axis, so the nearest of the torus is a tip on the axis.
            let tip = square_root((minor - major) / along, budget)?;
            view.place(&s.scale(&view.side()), &constant(Rational::new()), &tip, budget)
        }
    }
}
