//! What is asked: which two objects are to meet, which pairs of their spans may, and the exact equations of a pair.

use std::sync::Arc;

use rug::{Integer, Rational};
use smallvec::SmallVec;

use crate::arith::Interval;
use crate::arith::float::{exponent, scale};
use crate::arith::rounding::relative;
use crate::context::Budget;
use crate::geometry::net::query::{self, Query, slanted_facets};
use crate::geometry::net::{Net, WEIGHT};
use crate::geometry::object::{AnalyticSurface, SurfaceForm};
use crate::geometry::spline::{Bounds, Spline};
use crate::poly::MPoly;
use crate::{Domain, Knots, Point, Polynomial, Result, Surface};

/// Something with parameters. A Bezier piece and a ray have one span.
#[derive(Clone)]
pub(crate) enum Parametric {
    Bezier(Arc<Net>),
    Spline(Arc<Spline>),
    /// A net of two points, which are the origin and the direction.
    Ray(Arc<Net>),
}

/// What a curve or a ray is to meet.
#[derive(Clone)]
pub(crate) enum Target {
    /// Never a ray.
    Parametric(Parametric),
    Itself,
    /// A surface whose form is analytic.
    Analytic(Surface),
    Implicit(Polynomial),
}

/// The variables are the parameter of the first object, and then those of the target.
#[derive(Clone)]
pub(crate) struct Question {
    pub(super) first: Parametric,
    pub(super) target: Target,
}

/// A span of the first object and one of the target, which is 0 if that has no parameters.
pub(super) type SpanPair = [usize; 2];

/// The knots along one variable, and which of their spans is meant.
pub(super) type KnotSpan<'a> = (&'a Knots, usize);

impl Parametric {
    #[inline]
    pub(crate) fn against(self, target: Target) -> Question {
        Question { first: self, target }
    }

    pub(super) fn as_spline(&self) -> Option<&Spline> {
        if let Self::Spline(spline) = self { Some(spline) } else { None }
    }

    fn parameters(&self) -> usize {
        match self {
            Self::Bezier(net) | Self::Ray(net) => net.basis.parameters(),
            Self::Spline(spline) => spline.parameters(),
        }
    }

    /// The value of a coordinate of a curve, if it is plainly constant.
    #[inline]
    fn constant(&self, axis: usize) -> Option<f64> {
        match self {
            Self::Spline(spline) => spline.constant(axis),
            Self::Bezier(net) | Self::Ray(net) if axis >= net.dimension => Some(0.0),
            Self::Bezier(net) | Self::Ray(net) => {
                let value = net.points[0][axis];
                (net.is_exact() && net.points.iter().all(|point| point[axis] == value)).then_some(value)
            }
        }
    }

    fn exact_span(&self, span: usize, budget: &Budget) -> Result<Arc<Net>> {
        match self {
            Self::Bezier(net) | Self::Ray(net) => Ok(net.clone()),
            Self::Spline(spline) => spline.exact_span(span, budget).map(Arc::new),
        }
    }
}

impl Target {
    pub(crate) fn of(surface: &Surface) -> Self {
        match surface.form() {
            SurfaceForm::Spline(spline) => Self::Parametric(Parametric::Spline(spline.clone())),
            SurfaceForm::Analytic(_) => Self::Analytic(surface.clone()),
            SurfaceForm::Implicit(equation) => Self::Implicit(equation.clone()),
        }
    }

    pub(super) fn analytic(&self) -> Option<&AnalyticSurface> {
        let Self::Analytic(surface) = self else { return None };
        if let SurfaceForm::Analytic(surface) = surface.form() { Some(surface) } else { None }
    }

    /// False if the target's equation plainly has no zero in a box.
    fn may_vanish_in(&self, Bounds([x, y, z]): &Bounds) -> bool {
        let at = [*x, *y, *z, Interval::point(1.0)];
        self.analytic().is_none_or(|surface| surface.enclosures().value(&at).contains(0.0))
    }
}

impl Question {
    /// The object whose parameters follow that of the first.
    #[inline]
    pub(super) fn second(&self) -> Option<&Parametric> {
        match &self.target {
            Target::Parametric(second) => Some(second),
            Target::Itself => Some(&self.first),
            Target::Analytic(_) | Target::Implicit(_) => None,
        }
    }

    #[inline]
    pub(super) fn variables(&self) -> usize {
        1 + self.second().map_or(0, Parametric::parameters)
    }

    #[inline]
    pub(super) fn has_knots(&self) -> bool {
        self.first.as_spline().or(self.second().and_then(Parametric::as_spline)).is_some()
    }

    /// For two curves, a coordinate that is plainly one constant on both. That is z in the plane.
    #[inline]
    pub(super) fn flat_axis(&self) -> Option<usize> {
        let second = self.second().filter(|second| second.parameters() == 1)?;
        (0..3).rev().find(|&axis| self.first.constant(axis).is_some_and(|value| second.constant(axis) == Some(value)))
    }

    /// The span of a variable, if that is a parameter of a spline.
    #[inline]
    pub(super) fn knot_span(&self, pair: SpanPair, variable: usize) -> Option<KnotSpan<'_>> {
        if variable == 0 {
            return Some((self.first.as_spline()?.knots(0), pair[0]));
        }
        let spline = self.second()?.as_spline()?;
        Some((spline.knots(variable - 1), spline.span_position(pair[1])[variable - 1]))
    }

    /// The pair with another span along one variable, which is a parameter of a spline.
    pub(super) fn with_span(&self, [first, second]: SpanPair, variable: usize, span: usize) -> SpanPair {
        let Some(spline) = self.second().and_then(Parametric::as_spline).filter(|_| variable > 0) else {
            return [span, second];
        };
        let mut position = spline.span_position(second);
        position[variable - 1] = span;
        [first, spline.span_index(position)]
    }

    /// Calls `found` with every pair of spans that may meet.
    #[inline]
    pub(super) fn for_each_pair(&self, budget: &Budget, mut found: impl FnMut(SpanPair) -> Result<()>) -> Result<()> {
        let found: &mut dyn FnMut(SpanPair) -> Result<()> = &mut found;
        match (&self.first, &self.target) {
            (Parametric::Spline(first), Target::Parametric(Parametric::Spline(second))) => {
                first.tree().pairs(second.tree(), 0.0, budget, |i, j| found([i, j]))
            }
            (Parametric::Spline(curve), Target::Itself) => {
                (0..curve.span_count()).try_for_each(|i| budget.check_every(64, i).and_then(|()| found([i, i])))?;
                curve.tree().self_pairs(0.0, budget, |i, j| found([i, j]))
            }
            (Parametric::Spline(curve), target) => {
                curve.tree().visit(budget, |bounds| target.may_vanish_in(bounds), |i| found([i, 0]))
            }
            (Parametric::Ray(ray), Target::Parametric(Parametric::Spline(surface))) => {
                surface.tree().visit(budget, |bounds| may_hit(ray, bounds), |j| found([0, j]))
            }
            _ if self.is_plainly_empty() => Ok(()),
            _ => found([0, 0]),
        }
    }

    /// Whether it is about two Bezier pieces whose boxes are apart.
    #[inline]
    pub(super) fn is_plainly_empty(&self) -> bool {
        matches!((&self.first, &self.target),
            (Parametric::Bezier(first), Target::Parametric(Parametric::Bezier(second))) if are_apart(first, second))
    }

    /// The first object on one span, with its parameter from 0 to 1 or that of a ray.
    pub(super) fn first_operand(&self, pair: SpanPair, budget: &Budget) -> Result<query::Operand> {
        let net = self.first.exact_span(pair[0], budget)?;
        Ok(match (&self.first, self.second()) {
            (Parametric::Ray(ray), Some(Parametric::Bezier(patch))) => query::Operand::Ray(net, reach(ray, patch)),
            (Parametric::Ray(_), _) => query::Operand::Ray(net, f64::INFINITY),
            _ => query::Operand::Net(net),
        })
    }

    /// The exact question on a pair of spans, in their local parameters.
    pub(super) fn query(&self, pair: SpanPair, budget: &Budget) -> Result<Query> {
        if matches!(self.target, Target::Itself) && pair[0] == pair[1] {
            return self.first.exact_span(pair[0], budget).map(Query::SelfMeet);
        }
        let first = self.first_operand(pair, budget)?;
        Ok(match (self.second(), self.target.analytic(), &self.target) {
            (Some(second), ..) => Query::Meet(first, second.exact_span(pair[1], budget)?),
            (_, Some(surface), _) => Query::OnSurface(first, Polynomial::from_integral(surface.equation())),
            (.., Target::Implicit(equation)) => Query::OnSurface(first, equation.clone()),
            _ => unreachable!("a target has parameters or an equation"),
        })
    }

    /// Where the local parameters of a pair of spans lie.
    pub(super) fn domain(&self, pair: SpanPair) -> Result<Domain> {
        let end =
            |variable| if variable == 0 && matches!(self.first, Parametric::Ray(_)) { f64::INFINITY } else { 1.0 };
        let domain = Domain::from_f64_bounds((0..self.variables()).map(|variable| (0.0, end(variable))))?;
        Ok(match (&self.first, &self.target) {
            (_, Target::Itself) if pair[0] == pair[1] => {
                domain.cut_by(vec![MPoly::linear(&[(-1).into(), 1.into()], 0.into())])
            }
            (Parametric::Bezier(first) | Parametric::Ray(first), Target::Parametric(Parametric::Bezier(second))) => {
                domain.cut_by(slanted_facets(&[first, second]))
            }
            _ => domain,
        })
    }

    /// For each variable, the object's own parameters at the local parameters 0 and 1.
    pub(super) fn ranges(&self, pair: SpanPair) -> SmallVec<[[Rational; 2]; 3]> {
        let ends = |(knots, span): KnotSpan| [span, span + 1].map(|end| knots.exact_breakpoint(end));
        let range = |variable| self.knot_span(pair, variable).map_or_else(|| [0, 1].map(Rational::from), ends);
        (0..self.variables()).map(range).collect()
    }

    /// A point of a pair of spans, from their local parameters to the objects' own.
    pub(super) fn to_own_parameters(&self, pair: SpanPair, point: &Point, budget: &Budget) -> Result<Point> {
        let ranges = self.ranges(pair);
        if ranges.iter().all(|[start, end]| *start == 0 && *end == 1) {
            return Ok(point.clone());
        }
        let own = |(variable, [start, end]): (usize, &[Rational; 2])| {
            let local = Polynomial::from_integral(MPoly::variable(ranges.len(), variable));
            local.scale(&Rational::from(end - start)) + Polynomial::constant(ranges.len(), start)
        };
        let maps: Vec<Polynomial> = ranges.iter().enumerate().map(own).collect();
        let (numerators, denominator): (_, Integer) = Polynomial::over_common_denominator(&maps);
        point.mapped(numerators, MPoly::constant(ranges.len(), denominator), budget)
    }
}

/// False if a ray plainly misses a box: the ranges of t within the three slabs have nothing in common.
fn may_hit(ray: &Net, bounds: &Bounds) -> bool {
    let enclosure = |x: f64| if ray.is_exact() { Interval::point(x) } else { Interval::outward(x, x) };
    let (mut first, mut last) = (0.0f64, f64::INFINITY);
    for axis in 0..WEIGHT {
        let (offset, direction) = (bounds.0[axis] - enclosure(ray.points[0][axis]), enclosure(ray.points[1][axis]));
        let is_parallel = ray.points[1][axis] == 0.0 && (ray.is_exact() || ray.value(1, axis) == 0);
        if is_parallel && !offset.contains(0.0) {
            return false;
        }
        let within = offset / direction;
        (first, last) = (first.max(within.lo), last.min(within.hi));
    }
    first <= last
}

/// Whether the boxes around two convex hulls are apart. Rounding toward zero keeps order, so a strict gap is real.
#[inline]
fn are_apart(a: &Net, b: &Net) -> bool {
    let extent = |net: &Net| {
        let widen = |[lo, hi]: [[f64; 4]; 2], p: &[f64; 4]| {
            [
                std::array::from_fn(|i| if p[i] < lo[i] { p[i] } else { lo[i] }),
                std::array::from_fn(|i| if p[i] > hi[i] { p[i] } else { hi[i] }),
            ]
        };
        net.points.iter().fold([net.points[0]; 2], widen)
    };
    let ([a_lo, a_hi], [b_lo, b_hi]) = (extent(a), extent(b));
    a.convex && b.convex && (0..3).any(|axis| a_hi[axis] < b_lo[axis] || b_hi[axis] < a_lo[axis])
}

/// A power of two beyond which a ray's t cannot hit a patch, or infinity.
fn reach(ray: &Net, patch: &Net) -> f64 {
    let [origin, direction] = [ray.points[0], ray.points[1]];
    let axis = (0..3).fold(0, |best, axis| if direction[axis].abs() > direction[best].abs() { axis } else { best });
    // The second term covers numbers that were cut to doubles, and the factor 2 the rounding here.
    let gap =
        |point: &[f64; 4]| (point[axis] - origin[axis]).abs() + relative(2) * (point[axis].abs() + origin[axis].abs());
    let widest = patch.points.iter().map(gap).fold(1e-100, |most, gap| if gap <= most { most } else { gap });
    let reach = 2.0 * widest / direction[axis].abs();
    let is_bounded = patch.convex && (1e-200..1e200).contains(&reach) && direction[axis].is_normal();
    if is_bounded { scale(1.0, exponent(reach)) } else { f64::INFINITY }
}
