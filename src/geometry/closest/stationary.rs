//! The last resort: all the points of a span at which the distance can be least, by solving equations.
//!
//! The distance is least at a corner, or where it is stationary on an edge or inside. It is constant on a connected set
//! of stationary points, so one point of each such set is enough.

use std::sync::Arc;

use crate::arith::Interval;
use crate::context::Budget;
use crate::geometry::net::algebra::Rough;
use crate::geometry::net::query::{Query, ROUGH_DEGREE, squared_distance};
use crate::geometry::net::{Basis, Net};
use crate::poly::MPoly;
use crate::solve::solve_within;
use crate::{Point, Polynomial, Result, Solution, SolveOptions};

/// The parameters of a few points of a net, among which is a closest one.
pub(super) fn candidates(net: &Arc<Net>, target: &Arc<Net>, budget: &Budget) -> Result<Vec<Point>> {
    let mut found = Vec::new();
    for (net, edge) in [(net.clone(), None)].into_iter().chain(edges(net)) {
        let is_low = net.basis.degrees().iter().sum::<usize>() <= ROUGH_DEGREE / 2;
        let rough = is_low.then(|| squared_distance::<Rough>(&net, target, budget)).transpose()?;
        for parameters in stationary(&net, target, budget)? {
            let cell = parameters.enclosure();
            let distance =
                rough.as_ref().map_or(Interval::ENTIRE, |[top, bottom]| top.evaluate(cell) / bottom.evaluate(cell));
            found.push((distance, parameters, edge));
        }
    }
    let ceiling = found.iter().map(|(distance, ..)| distance.hi).fold(f64::INFINITY, f64::min);
    let on_net = |(_, parameters, edge): (Interval, Point, Option<Ends>)| {
        let Some([from, to]) = edge else { return Ok(parameters) };
        let along = |var: usize| MPoly::linear(&[(to[var] - from[var]).into()], from[var].into());
        parameters.mapped(vec![along(0), along(1)], MPoly::constant(1, 1), budget)
    };
    found.into_iter().filter(|(distance, ..)| distance.lo <= ceiling).map(on_net).collect()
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
