//! Exact points, tangents and normals of a spline at exact parameters.
//!
//! Each is a rational map on the span that holds the parameters. De Boor's algorithm gives its value to about 100 bits,
//! and its exact polynomials are built only if a question needs more.

use std::array::from_fn;
use std::cmp::Ordering;
use std::ops::{Add, Sub};
use std::sync::Arc;

use rug::ops::Pow;
use rug::{Integer, Rational};
use smallvec::SmallVec;

use super::{Knots, Spline};
use crate::algebraic::point::{Formulas, Jets};
use crate::arith::{DoubleDouble, Jet};
use crate::context::Budget;
use crate::geometry::net::WEIGHT;
use crate::poly::MPoly;
use crate::{Error, Point, Polynomial, Result};

/// Where a parameter lies among the knots.
#[derive(Clone, Copy, Default)]
struct Location {
    span: usize,
    /// 0 or 1 if the parameter is the start or the end of the span.
    end: Option<usize>,
}

impl Knots {
    /// On a knot this is the span that starts there, or if `incoming` the one that ends there, where there is one.
    fn locate(&self, point: &Point, axis: usize, incoming: bool, budget: &Budget) -> Result<Location> {
        let side = point.enclosure()[axis];
        let order = |index: usize| match side.compare(self.breakpoint_enclosure(index)) {
            Some(order) => Ok(order),
            None => point.compare_with(axis, &self.exact_breakpoint(index), budget),
        };
        let (mut first, mut last) = (0, self.span_count());
        let (mut at_first, mut at_last) = (order(first)?, order(last)?);
        if at_first.is_lt() || at_last.is_gt() {
            let ([start, end], t) = (self.range(), side.midpoint());
            return Err(Error::invalid(format_args!(
                "the parameter on axis {axis}, about {t}, is outside the range from {start} to {end}"
            )));
        }
        while last - first > 1 {
            let middle = first.midpoint(last);
            match order(middle)? {
                Ordering::Less => (last, at_last) = (middle, Ordering::Less),
                Ordering::Equal if incoming => (last, at_last) = (middle, Ordering::Equal),
                found => (first, at_first) = (middle, found),
            }
        }
        Ok(Location { span: first, end: [at_first, at_last].iter().position(|order| order.is_eq()) })
    }

    /// The parameter that runs from 0 to 1 on a span, as a polynomial in a variable that is the spline's own.
    pub(crate) fn local_parameter(&self, span: usize, vars: usize, var: usize) -> Polynomial {
        let [start, end] = [span, span + 1].map(|index| self.exact_breakpoint(index));
        let own = Polynomial::from_integral(MPoly::variable(vars, var));
        (own - Polynomial::constant(vars, &start)).scale(&(end - start).recip())
    }

    /// The value at `t` of the span with these control points, which are used up, and its derivative if that is wanted.
    fn de_boor(&self, span: usize, t: &Jet, points: &mut [[Jet; 4]], wanted: Wanted) -> Option<[[Jet; 4]; 2]> {
        let (degree, first, mut slope) = (self.degree(), self.first_point(span), [Jet::default(); 4]);
        let offsets: SmallVec<[Jet; 6]> = (1..=2 * degree).map(|i| *t - self.precise(first + i).into()).collect();
        for level in 1..=degree {
            for i in 0..=degree - level {
                let (lo, hi) = (i + level, i + degree + 1);
                let width = self.precise(first + hi) - self.precise(first + lo);
                let factor = Jet::from(DoubleDouble::from(1.0).divided_by(width)?);
                let shares = [-offsets[hi - 1] * factor, offsets[lo - 1] * factor];
                for lane in (0..4).filter(|&lane| wanted.lanes[lane]) {
                    let [a, b] = [points[i][lane], points[i + 1][lane]];
                    points[i][lane] = shares[0] * a + shares[1] * b;
                    if level == degree && wanted.derivatives {
                        slope[lane] = (b - a) * factor * Jet::from(degree as f64);
                    }
                }
            }
        }
        Some([points[0], slope])
    }
}

/// What de Boor's algorithm is to compute. The other lanes are constant.
#[derive(Clone, Copy)]
struct Wanted {
    lanes: [bool; 4],
    derivatives: bool,
}

/// A polynomial with others put for its variables.
pub(crate) fn substituted(poly: &Polynomial, values: &[Polynomial], budget: &Budget) -> Result<Polynomial> {
    let (numerators, common) = Polynomial::over_common_denominator(values);
    let composed = poly.numerator().compose(&numerators, &MPoly::constant(values[0].variables(), &common), budget)?;
    Ok(Polynomial::from_parts(composed, Integer::from((&common).pow(poly.degree() as u32)) * poly.denominator()))
}

/// The homogeneous point (xw, yw, zw, w) of a spline, and its derivatives by the two parameters.
type Derivatives<T> = [[T; 4]; 3];

impl Spline {
    /// The homogeneous point of a span at the spline's own parameters, times a constant.
    pub(crate) fn jets(&self, span: usize, at: &[Jet]) -> Option<[Jet; 4]> {
        self.precise_derivatives(self.span_position(span), at, false).map(|[point, ..]| point)
    }

    fn precise_derivatives(&self, position: [usize; 2], at: &[Jet], derivatives: bool) -> Option<Derivatives<Jet>> {
        let wanted = Wanted { lanes: [true, true, self.dimension == 3, self.is_rational()], derivatives };
        let mut points = SmallVec::<[[Jet; 4]; 4]>::new();
        self.definition.window(position, |place| points.push(self.definition.grid.precise(place).map(Jet::from)));
        let mut along_v = [Jet::default(); 4];
        if self.parameters() == 2 {
            let (mut values, mut slopes) = (SmallVec::new(), Vec::new());
            for row in points.chunks_exact_mut(self.degrees()[1] + 1) {
                let [value, slope] = self.knots(1).de_boor(position[1], &at[1], row, wanted)?;
                values.push(value);
                slopes.extend(derivatives.then_some(slope));
            }
            points = values;
            if derivatives {
                along_v = self.knots(0).de_boor(position[0], &at[0], &mut slopes, wanted)?[0];
            }
        }
        let [point, along_u] = self.knots(0).de_boor(position[0], &at[0], &mut points, wanted)?;
        Some([point, along_u, along_v])
    }

    /// The point whose parameters are the coordinates of `parameters` from `axis` on.
    pub(crate) fn point_at(self: &Arc<Self>, parameters: &Point, axis: usize, budget: &Budget) -> Result<Point> {
        self.evaluate(Quantity::Point, parameters, axis, budget)
    }

    pub(crate) fn evaluate(
        self: &Arc<Self>,
        quantity: Quantity,
        parameters: &Point,
        axis: usize,
        budget: &Budget,
    ) -> Result<Point> {
        check_axes(parameters, axis, self.parameters())?;
        let mut locations = [Location::default(); 2];
        for (k, location) in locations[..self.parameters()].iter_mut().enumerate() {
            *location = self.knots(k).locate(parameters, axis + k, quantity == Quantity::IncomingTangent, budget)?;
        }
        let map = SpanMap { spline: self.clone(), quantity, locations, vars: parameters.dimension(), axis };
        parameters.mapped_by(map, budget)
    }
}

/// Checks that a point has `count` coordinates from `axis` on.
pub(crate) fn check_axes(point: &Point, axis: usize, count: usize) -> Result<()> {
    match point.dimension() {
        vars if axis < vars && count <= vars - axis => Ok(()),
        vars => Err(Error::invalid(format_args!(
            "a point with {vars} coordinates does not have {count} from axis {axis} on"
        ))),
    }
}

/// What is evaluated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Quantity {
    Point,
    Tangent,
    IncomingTangent,
    Normal,
}

/// A quantity on one span, as a map of `vars` variables, among which the spline's parameters start at `axis`.
struct SpanMap {
    spline: Arc<Spline>,
    quantity: Quantity,
    locations: [Location; 2],
    vars: usize,
    axis: usize,
}

impl SpanMap {
    fn position(&self) -> [usize; 2] {
        self.locations.map(|location| location.span)
    }

    /// The numerators, and then the denominator.
    fn parts<T: Clone + Add<Output = T> + Sub<Output = T>>(
        &self,
        [point, along_u, along_v]: &Derivatives<T>,
        times: impl Fn(&T, &T) -> Result<T>,
    ) -> Result<SmallVec<[T; 4]>> {
        let (axes, weight) = (0..self.spline.dimension, &point[WEIGHT]);
        let minor = |a: &[T; 4], b: &[T; 4], [i, j]: [usize; 2]| Ok(times(&a[i], &b[j])? - times(&a[j], &b[i])?);
        match self.quantity {
            Quantity::Point => Ok(axes.chain([WEIGHT]).map(|lane| point[lane].clone()).collect()),
            Quantity::Tangent | Quantity::IncomingTangent => {
                axes.map(|axis| minor(along_u, point, [axis, WEIGHT])).chain([times(weight, weight)]).collect()
            }
            Quantity::Normal => {
                // Of the cross product of two derivatives of quotients, one factor of the weight cancels.
                let component = |pair: [usize; 2]| {
                    Ok(times(weight, &minor(along_u, along_v, pair)?)?
                        + times(&along_u[WEIGHT], &minor(along_v, point, pair)?)?
                        + times(&along_v[WEIGHT], &minor(point, along_u, pair)?)?)
                };
                let cube = times(&times(weight, weight)?, weight);
                [[1, 2], [2, 0], [0, 1]].into_iter().map(component).chain([cube]).collect()
            }
        }
    }

    /// Whether this is a normal on a side of its span, along which the cross product may vanish.
    fn may_be_at_a_pole(&self) -> bool {
        self.quantity == Quantity::Normal && self.locations.iter().any(|location| location.end.is_some())
    }

    /// Divides a normal by the distance from each side that the parameters lie on, as often as that is possible.
    fn without_vanishing_sides(&self, normal: &[Polynomial], budget: &Budget) -> Result<Vec<Polynomial>> {
        let (mut vector, common) = Polynomial::over_common_denominator(normal);
        for (var, location) in self.locations.iter().enumerate() {
            let Some(end) = location.end else { continue };
            let local = MPoly::variable(2, var);
            vector = without_factor(vector, &if end == 0 { local } else { &MPoly::constant(2, 1) - &local }, budget)?;
        }
        Ok(vector.into_iter().map(|x| Polynomial::from_parts(x, common.clone())).collect())
    }
}

/// Divides a vector by a factor as often as that is possible. A zero vector stays as it is.
pub(crate) fn without_factor(mut vector: Vec<MPoly>, factor: &MPoly, budget: &Budget) -> Result<Vec<MPoly>> {
    while !vector.iter().all(MPoly::is_zero) {
        match vector.iter().map(|x| x.div_exact(factor, budget)).collect::<Result<Option<Vec<_>>>>()? {
            Some(quotient) => vector = quotient,
            None => break,
        }
    }
    Ok(vector)
}

impl Formulas for SpanMap {
    fn exact(&self, budget: &Budget) -> Result<Vec<Polynomial>> {
        let (spline, position, count) = (&self.spline, self.position(), self.spline.parameters());
        let net = spline.exact_span(spline.span_index(position), budget)?;
        let (numerators, zero) = (net.numerators(), || Polynomial::constant(count, 0));
        let point =
            from_fn(
                |lane| if lane == WEIGHT { net.weight() } else { numerators.get(lane).cloned().unwrap_or_else(zero) },
            );
        let derivative = |k: usize| {
            let [start, end] = [0, 1].map(|end| spline.knots(k).exact_breakpoint(position[k] + end));
            let speed: Rational = (end - start).recip();
            point.each_ref().map(|x: &Polynomial| x.derivative(k).map_or_else(|_| zero(), |slope| slope.scale(&speed)))
        };
        let (along_u, along_v) = (derivative(0), derivative(1));
        let mut parts = self.parts(&[point, along_u, along_v], |a, b| a.times(b, budget))?.into_vec();
        if self.may_be_at_a_pole() {
            let normal = self.without_vanishing_sides(&parts[..WEIGHT], budget)?;
            parts.splice(..WEIGHT, normal);
        }
        let local: Vec<_> =
            (0..count).map(|k| spline.knots(k).local_parameter(position[k], self.vars, self.axis + k)).collect();
        parts.iter().map(|part| substituted(part, &local, budget)).collect()
    }

    fn jets(&self, at: &[Jet]) -> Option<Jets> {
        if self.may_be_at_a_pole() {
            return None;
        }
        let found =
            self.spline.precise_derivatives(self.position(), &at[self.axis..], self.quantity != Quantity::Point)?;
        self.parts(&found, |a, b| Ok(*a * *b)).ok()
    }
}
