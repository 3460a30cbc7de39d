//! Analytic and implicit surfaces as functions that measure the distance from them, with a sign.
//!
//! For an analytic surface that *level* is the distance itself. A cone has two levels, one for each half, and its
//! distance is the lesser of their sizes. For an implicit surface it is the polynomial over the length of its gradient.

use super::super::Vector;
use super::super::series::{Series, Track};
use super::axes::{Axes, Enclosed};
use crate::arith::Interval;
use crate::arith::float::scaled_integer;
use crate::arith::rounding::{UNDERFLOW, relative, safe};
use crate::geometry::object::Analytic;
use crate::poly::MPoly;

/// A level on a piece of another surface.
pub(crate) struct Level {
    pub(crate) values: Series,
    /// Close to the surface, the level and the distance differ by no more than this factor.
    pub(crate) distortion: f64,
}

#[derive(Debug)]
pub(crate) struct Field(Kind);

#[derive(Debug)]
#[expect(clippy::large_enum_variant, reason = "a call has two, and the large kind is the common one")]
enum Kind {
    Analytic(Analytic<Interval>, Axes),
    Implicit { value: Terms, gradient: [Terms; 3], second: Vec<Terms> },
}

/// A polynomial in x, y and z.
#[derive(Debug)]
struct Terms(Vec<([usize; 3], Interval)>);

impl Field {
    pub(crate) fn analytic(surface: Analytic<Interval>) -> Self {
        Self(Kind::Analytic(surface, Axes::of(&surface)))
    }

    pub(crate) fn implicit(equation: &MPoly) -> Self {
        let terms = |poly: &MPoly| Terms::new(poly, equation.height() as i64);
        let slopes = [0, 1, 2].map(|var| equation.derivative(var));
        let second = slopes.iter().flat_map(|slope| (0..3).map(|var| terms(&slope.derivative(var)))).collect();
        Self(Kind::Implicit { value: terms(equation), gradient: slopes.each_ref().map(terms), second })
    }

    pub(crate) fn sheets(&self) -> usize {
        1 + usize::from(matches!(self.0, Kind::Analytic(Analytic::Cone { .. }, _)))
    }

    /// Whether no point of a box is within `distance` of a sheet. False if that cannot be shown.
    pub(crate) fn misses_box(&self, sides: &Enclosed, sheet: usize, distance: f64) -> bool {
        match &self.0 {
            Kind::Analytic(surface, axes) => is_beyond(analytic_level(surface, axes.local_box(sides), sheet), distance),
            Kind::Implicit { value, .. } => !value.on_box(&widened(sides, distance)).contains(0.0),
        }
    }

    /// An upper bound on the distance from a point to an analytic surface. It is infinite for an implicit one.
    pub(crate) fn distance_from(&self, point: [f64; 3]) -> f64 {
        let Kind::Analytic(surface, axes) = &self.0 else { return f64::INFINITY };
        let local = axes.local_box(&point.map(Interval::point));
        let level = analytic_level(surface, local, usize::from(local[2].hi < 0.0)).magnitude();
        match *surface {
            // Beside the axis of a torus without a hole, the foot may be on the inner sheet. The dimple is not.
            Analytic::Torus { major, minor, .. } if minor.hi > major.lo && radial(local).lo < level => {
                let height = (minor.square() - major.square()).sqrt();
                let above = |height: Interval| (radial(local).square() + (local[2] - height).square()).sqrt().hi;
                above(height).min(above(-height))
            }
            _ => level,
        }
    }

    /// An upper bound on the distance from the surface of all the points of a curve. It is coarse beyond `reach`.
    pub(crate) fn distance_from_curve(&self, position: &[Series; 3], reach: f64) -> f64 {
        let spread = Vector::from(position.each_ref().map(|x| x.norm_from(1))).norm();
        let crude = safe(self.distance_from(position.each_ref().map(|x| x.get([0, 0]))) + spread);
        if crude <= reach && spread <= 1e-3 * reach {
            return crude;
        }
        let by_sheet = |sheet: usize| {
            let Level { values, distortion } = self.level(position, sheet, reach).ok()??;
            Some(safe(values.to_track().range().magnitude() * distortion)).filter(|&distance| distance <= reach)
        };
        (0..self.sheets()).filter_map(by_sheet).fold(crude, f64::min)
    }

    /// The same for a segment, which may be a single point.
    pub(crate) fn distance_from_segment(&self, [start, end]: [Vector; 2], reach: f64) -> f64 {
        self.distance_from_curve(
            &[0, 1, 2].map(|axis| Series::of_track(&Track::between(start[axis], end[axis]))),
            reach,
        )
    }

    /// Whether an implicit surface's polynomial is monotone within a box, along every direction close to a unit vector.
    pub(crate) fn is_monotone(&self, sides: &Enclosed, direction: &Vector) -> bool {
        let Kind::Implicit { gradient, .. } = &self.0 else { return false };
        let term = |axis: usize| gradient[axis].on_box(sides) * Interval::around(direction[axis], 1e-8);
        (term(0) + term(1) + term(2)).sign().is_some_and(|sign| sign.is_ne())
    }

    /// The level of the nearest sheet at a point, rounded.
    pub(crate) fn at(&self, point: [f64; 3]) -> f64 {
        let point = point.map(Interval::point);
        match &self.0 {
            Kind::Analytic(surface, axes) => {
                let local = axes.local_box(&point);
                analytic_level(surface, local, usize::from(local[2].hi < 0.0)).midpoint()
            }
            Kind::Implicit { value, gradient, .. } => {
                let square: f64 = gradient.iter().map(|slope| slope.on_box(&point).square().midpoint()).sum();
                value.on_box(&point).midpoint() / square.sqrt()
            }
        }
    }

    /// The level on a piece of a surface, for distances up to `reach`. `None` means that the piece is farther away than
    /// that. If the piece is too large for a series, the error says how much each of its parameters is to blame.
    pub(crate) fn level(&self, position: &[Series; 3], sheet: usize, reach: f64) -> Result<Option<Level>, [f64; 2]> {
        match &self.0 {
            Kind::Analytic(surface, axes) => {
                let local = axes.local_series(position, if matches!(surface, Analytic::Plane { .. }) { 2 } else { 0 });
                if is_beyond(analytic_level(surface, local.each_ref().map(|x| x.range(1.0)), sheet), reach) {
                    return Ok(None);
                }
                analytic_series(surface, &local, sheet, reach).map(|values| Some(Level { values, distortion: 1.0 }))
            }
            Kind::Implicit { value, gradient, second } => {
                let around = widened(&position.each_ref().map(|x| x.range(1.0)), reach);
                let length = |terms: &[Terms]| {
                    terms.iter().fold(Interval::point(0.0), |sum, terms| sum + terms.on_box(&around).square()).sqrt().hi
                };
                let mut powers = position.map(|x| vec![x]);
                let values = value.on_series(&mut powers);
                if is_beyond(values.range(1.0), safe(length(gradient) * reach)) {
                    return Ok(None);
                }
                let [x, y, z] = gradient.each_ref().map(|slope| slope.on_series(&mut powers));
                let slope = root(&(&(&(&x * &x) + &(&y * &y)) + &(&z * &z)))?;
                // Within the reach, the gradient's length changes by at most this fraction of itself.
                let change = safe(length(second) * reach / slope.range(1.0).lo);
                match values.over(&slope) {
                    Some(values) if (0.0..0.1).contains(&change) => {
                        Ok(Some(Level { values, distortion: safe(1.0 / (1.0 - change)) }))
                    }
                    _ => {
                        Err(position.iter().fold([0.0; 2], |[u, v], x| [u + x.variation(1)[0], v + x.variation(1)[1]]))
                    }
                }
            }
        }
    }
}

fn is_beyond(level: Interval, distance: f64) -> bool {
    level.lo > distance || level.hi < -distance
}

fn widened(sides: &Enclosed, margin: f64) -> Enclosed {
    sides.map(|side| side + Interval::new(-margin, margin))
}

fn radial([x, y, _]: Enclosed) -> Interval {
    (x.square() + y.square()).sqrt()
}

/// The factors of the distance from the axis and of the height, in the level of one half of a cone.
fn cone_factors(slope: Interval, sheet: usize) -> [Interval; 2] {
    let length = (Interval::point(1.0) + slope.square()).sqrt();
    [Interval::point(1.0) / length, if sheet == 0 { -slope } else { slope } / length]
}

fn analytic_level(surface: &Analytic<Interval>, local: Enclosed, sheet: usize) -> Interval {
    let height = local[2];
    match *surface {
        Analytic::Plane { .. } => height,
        Analytic::Sphere { radius, .. } => (local[0].square() + local[1].square() + height.square()).sqrt() - radius,
        Analytic::Cylinder { radius, .. } => radial(local) - radius,
        Analytic::Cone { slope, .. } => {
            let [outward, upward] = cone_factors(slope, sheet);
            radial(local) * outward + height * upward
        }
        Analytic::Torus { major, minor, .. } => ((radial(local) - major).square() + height.square()).sqrt() - minor,
    }
}

fn root(square: &Series) -> Result<Series, [f64; 2]> {
    square.sqrt().ok_or_else(|| square.variation(1))
}

fn analytic_series(
    surface: &Analytic<Interval>,
    [x, y, height]: &[Series; 3],
    sheet: usize,
    reach: f64,
) -> Result<Series, [f64; 2]> {
    let from_axis = || &(x * x) + &(y * y);
    Ok(match *surface {
        Analytic::Plane { .. } => *height,
        Analytic::Sphere { radius, .. } => &root(&(&from_axis() + &(height * height)))? + -radius,
        Analytic::Cylinder { radius, .. } => &root(&from_axis())? + -radius,
        Analytic::Cone { slope, .. } => {
            let [outward, upward] = cone_factors(slope, sheet);
            &(&root(&from_axis())? * outward) + &(height * upward)
        }
        Analytic::Torus { major, minor, .. } => {
            let radial = root(&from_axis())?;
            if minor.hi > major.lo && radial.range(1.0).lo <= reach {
                return Err(radial.variation(1));
            }
            let from_circle = &radial + -major;
            &root(&(&(&from_circle * &from_circle) + &(height * height)))? + -minor
        }
    })
}

impl Terms {
    /// The polynomial times 2^-`shift`.
    fn new(poly: &MPoly, shift: i64) -> Self {
        let term = |(powers, c): (&[u32], _)| {
            let c = scaled_integer(c, -shift);
            ([0, 1, 2].map(|var| powers[var] as usize), Interval::around(c, relative(2) * c.abs() + UNDERFLOW))
        };
        Self(poly.terms().map(term).collect())
    }

    fn on_box(&self, sides: &Enclosed) -> Interval {
        self.0.iter().fold(Interval::point(0.0), |sum, (powers, c)| {
            let factors = sides.iter().zip(powers).flat_map(|(&side, &power)| std::iter::repeat_n(side, power));
            sum + factors.fold(*c, |product, side| product * side)
        })
    }

    /// `powers` holds each coordinate's powers from the first on, and grows as needed.
    fn on_series(&self, powers: &mut [Vec<Series>; 3]) -> Series {
        self.0.iter().fold(Series::ZERO, |sum, (exponents, c)| {
            let mut term = &Series::ZERO + *c;
            for (known, &exponent) in powers.iter_mut().zip(exponents).filter(|(_, exponent)| **exponent > 0) {
                while known.len() < exponent {
                    known.push(&known[known.len() - 1] * &known[0]);
                }
                term = &term * &known[exponent - 1];
            }
            &sum + &term
        })
    }
}
