//! The point of a curve or patch that is closest to a given one.
//!
//! The distance is least at a corner, or where it is stationary on an edge or inside. It is constant on a connected set
//! of stationary points, so one point of each such set is enough.

use std::sync::Arc;

use rug::Rational;

use crate::arith::Interval;
use crate::context::Budget;
use crate::geometry::net::algebra::Rough;
use crate::geometry::net::check_dimensions;
use crate::geometry::net::query::{Query, ROUGH_DEGREE, squared_distance};
use crate::geometry::net::{Basis, Net};
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{BezierCurve, BezierPatch};
use crate::{Context, Point, Polynomial, Result, Solution, SolveOptions};

/// Parameters on the whole net or on one of its edges.
struct Candidate {
    net: Arc<Net>,
    parameters: Point,
    /// For an edge, the patch's parameters where it starts and where it ends.
    edge: Option<[[i32; 2]; 2]>,
}

fn closest(net: &Arc<Net>, target: Net, budget: &Budget) -> Result<Point> {
    check_dimensions(net.dimension, target.dimension)?;
    let target = Arc::new(target);
    let mut candidates = Vec::new();
    for (net, edge) in [(net.clone(), None)].into_iter().chain(edges(net)) {
        let is_low = net.basis.degrees().iter().sum::<usize>() <= ROUGH_DEGREE / 2;
        let rough = is_low.then(|| squared_distance::<Rough>(&net, &target, budget)).transpose()?;
        for parameters in stationary(&net, &target, budget)? {
            let cell = parameters.enclosure();
            let distance =
                rough.as_ref().map_or(Interval::ENTIRE, |[top, bottom]| top.evaluate(cell) / bottom.evaluate(cell));
            candidates.push((distance, Candidate { net: net.clone(), parameters, edge }));
        }
    }
    let least = candidates.iter().map(|candidate| candidate.0.hi).fold(f64::INFINITY, f64::min);
    let mut close = candidates.into_iter().filter(|candidate| candidate.0.lo <= least).map(|candidate| candidate.1);
    let (mut best, mut best_distance) = (close.next().expect("the ends of a curve are candidates"), None);
    for candidate in close {
        let known = best_distance.take().map_or_else(|| best.distance(&target, budget), Ok)?;
        let distance = candidate.distance(&target, budget)?;
        (best, best_distance) = if distance.order(0, &known, 0, budget)?.is_lt() {
            (candidate, Some(distance))
        } else {
            (best, Some(known))
        };
    }
    let Some([from, to]) = best.edge else { return Ok(best.parameters) };
    let along = |var: usize| MPoly::linear(&[(to[var] - from[var]).into()], from[var].into());
    best.parameters.mapped(vec![along(0), along(1)], MPoly::constant(1, 1), budget)
}

impl Candidate {
    fn distance(&self, target: &Net, budget: &Budget) -> Result<Point> {
        let (mut parts, _) =
            Polynomial::over_common_denominator(&squared_distance::<Polynomial>(&self.net, target, budget)?);
        let denominator = parts.pop().expect("the denominator is last");
        self.parameters.mapped(parts, denominator, budget)
    }
}

/// The parameters of a patch at the two ends of an edge.
type Ends = [[i32; 2]; 2];

/// The boundary curves of a patch.
fn edges(net: &Net) -> Vec<(Arc<Net>, Option<Ends>)> {
    let [m, n] = net.basis.degrees();
    let edge = |ends: Ends, is_on: &dyn Fn(usize, usize) -> bool| {
        let places: Vec<usize> =
            net.basis.indices().enumerate().filter(|(_, (i, j))| is_on(*i, *j)).map(|(place, _)| place).collect();
        (Arc::new(net.part(Basis::Curve(places.len() - 1), places)), Some(ends))
    };
    let mut edges = match net.basis {
        Basis::Curve(_) => return Vec::new(),
        Basis::Triangle(_) => vec![edge([[0, 1], [1, 0]], &|i, j| i + j == n)],
        Basis::Tensor(..) => vec![edge([[1, 0], [1, 1]], &|i, _| i == m), edge([[0, 1], [1, 1]], &|_, j| j == n)],
    };
    edges.extend([edge([[0, 0], [0, 1]], &|i, _| i == 0), edge([[0, 0], [1, 0]], &|_, j| j == 0)]);
    edges
}

/// The ends of a curve, and a point of each connected set of stationary points that does not reach the boundary.
fn stationary(net: &Arc<Net>, target: &Arc<Net>, budget: &Budget) -> Result<Vec<Point>> {
    let (query, domain, options) =
        (Query::Stationary(net.clone(), target.clone()), net.basis.domain(), SolveOptions::new());
    let points = |solution: &Solution| solution.roots().iter().map(|root| root.point().clone()).collect::<Vec<_>>();
    let solution = query.solve(&domain, &options, budget)?;
    let mut found = points(&solution);
    if net.basis.parameters() == 1 {
        found.insert(0, Point::from_rationals([0]));
        found.push(Point::from_rationals([1]));
    } else if !solution.is_finite() {
        let equations: Vec<MPoly> = query.exact(budget)?.iter().map(|poly| poly.numerator().clone()).collect();
        let curve = MPoly::gcd_of(2, &equations, budget)?.square_free(budget)?;
        if !curve.is_zero() {
            // A loop or an isolated point of that curve has a vertical tangent or none.
            let curve = curve.cofactor(&curve.gcd(&curve.derivative(1), budget)?, budget)?;
            let extremes = [curve.derivative(1), curve].map(Polynomial::from_integral);
            found.extend(points(&solve_within(&extremes, &domain, &options, budget)?));
        }
    }
    Ok(found)
}

macro_rules! closest_point {
    ($($type:ty),*) => {$(
        impl $type {
            /// The parameters of a closest point to `target`. Among several, the choice is always the same.
            pub fn closest_point(&self, target: &[Rational], ctx: &Context) -> Result<Point> {
                closest(&self.0, Net::from_rationals([target], |_| Basis::Curve(0))?, &ctx.budget())
            }

            /// [`closest_point`](Self::closest_point) for doubles, each taken exactly.
            pub fn closest_point_f64(&self, target: &[f64], ctx: &Context) -> Result<Point> {
                closest(&self.0, Net::from_f64([target], |_| Basis::Curve(0))?, &ctx.budget())
            }
        }
    )*};
}

closest_point!(BezierCurve, BezierPatch);
