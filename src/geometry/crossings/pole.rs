//! Where a curve passes through a pole: a side of a spline surface that is collapsed to one point P.
//!
//! There the equations have a whole line of solutions, which hides whether there are others. With the side at u = 0,
//! write the curve's offset from P as g(t) D(t), where D has no zero, and the surface's as u^k T(u, v). At any solution
//! off the side, D and T are parallel. On the side that happens for only a few v, unless the surface ends in a needle
//! along the curve. So the equations D x T = 0 remove the line, and change nothing elsewhere.

use rug::Rational;

use super::question::{Parametric, Question, SpanPair};
use crate::context::Budget;
use crate::geometry::net::Net;
use crate::geometry::net::algebra::Homogeneous;
use crate::geometry::net::query::Query;
use crate::geometry::spline::{Spline, without_factor};
use crate::poly::{MPoly, UPoly};
use crate::solve::solve_within;
use crate::{Domain, Point, Polynomial, Result, SolveOptions};

/// The variables of a curve and a surface.
const VARIABLES: usize = 3;

/// A collapsed side of a span, which the curve passes through.
pub(super) struct Pole {
    /// The variable that is constant on the side, and its local value there: 0 or 1.
    pub(super) across: usize,
    pub(super) end: usize,
    /// The local parameters of each passage, at the start of the side.
    pub(super) hits: Vec<Point>,
    /// Whether the surface ends in a needle along the curve, so that a line of solutions remains.
    pub(super) is_needle: bool,
}

impl Pole {
    /// The variable that runs along the side.
    pub(super) fn along(&self) -> usize {
        VARIABLES - self.across
    }
}

/// The one point of a side of a patch, if it is collapsed.
pub(super) fn collapsed_side(net: &Net, direction: usize, end: usize) -> Option<[Rational; 3]> {
    let degree = net.basis.degrees()[direction];
    let is_on_side = |&(_, (i, j)): &(usize, (usize, usize))| [i, j][direction] == end * degree;
    let side = net.basis.indices().enumerate().filter(is_on_side);
    let mut points = side.map(|(place, _)| [0, 1, 2].map(|axis| net.value(place, axis)));
    let first = points.next()?;
    points.all(|point| point == first).then_some(first)
}

/// Whether every span along a side of the surface is collapsed there. As it is continuous, that is to one point.
fn is_wholly_collapsed(surface: &Spline, mut position: [usize; 2], side: [usize; 2], budget: &Budget) -> Result<bool> {
    let [direction, end] = side;
    for span in 0..surface.knots(1 - direction).span_count() {
        position[1 - direction] = span;
        if collapsed_side(&surface.exact_span(surface.span_index(position), budget)?, direction, end).is_none() {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A multiple of the vector from a point to a curve or a patch.
fn offset(object: &Homogeneous<Polynomial>, point: &[Rational; 3]) -> Vec<MPoly> {
    let weight = object.weight.clone().unwrap_or_else(|| Polynomial::constant(VARIABLES, 1));
    let lanes: Vec<Polynomial> = object.coordinates.iter().zip(point).map(|(x, p)| x - weight.scale(p)).collect();
    Polynomial::over_common_denominator(&lanes).0
}

pub(super) fn cross(a: &[MPoly], b: &[MPoly], budget: &Budget) -> Result<Vec<MPoly>> {
    let minor = |(i, j): (usize, usize)| Ok(&a[i].times(&b[j], budget)? - &a[j].times(&b[i], budget)?);
    [(1, 2), (2, 0), (0, 1)].into_iter().map(minor).collect()
}

/// The poles of a pair of spans that the curve passes through, and the equations that remove their lines.
pub(super) fn poles_hit(
    question: &Question,
    pair: SpanPair,
    query: &Query,
    domain: &Domain,
    budget: &Budget,
) -> Result<(Vec<Pole>, Vec<Polynomial>)> {
    let (mut poles, mut equations) = (Vec::new(), Vec::new());
    let surface = question.second().and_then(Parametric::as_spline).filter(|spline| spline.parameters() == 2);
    let (Some(surface), Query::Meet(curve, patch)) = (surface, query) else { return Ok((poles, equations)) };
    let position = surface.span_position(pair[1]);
    for [direction, end] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
        let is_outer = position[direction] == end * (surface.knots(direction).span_count() - 1);
        let Some(point) = is_outer.then(|| collapsed_side(patch, direction, end)).flatten() else { continue };
        let [to_curve, to_patch] = Query::operands(curve, patch, budget)?.map(|object| offset(&object, &point));
        let passages = MPoly::gcd_of(VARIABLES, &to_curve, budget)?;
        if passages.is_constant() || to_patch.iter().all(MPoly::is_zero) {
            continue;
        }
        let hits = hits(&passages, domain, [direction + 1, end], budget)?;
        if hits.is_empty() || !is_wholly_collapsed(surface, position, [direction, end], budget)? {
            continue;
        }
        let side = MPoly::from_univariate(VARIABLES, direction + 1, &UPoly::vanishing_at(&end.into()));
        let heading = to_curve.iter().map(|x| x.cofactor(&passages, budget)).collect::<Result<Vec<_>>>()?;
        let fan = without_factor(to_patch, &side, budget)?;
        let mut pole = Pole { across: direction + 1, end, hits, is_needle: false };
        let cross = without_factor(cross(&heading, &fan, budget)?, &side, budget)?;
        let parts: Vec<MPoly> = cross.iter().flat_map(|equation| equation.coefficients_in(pole.along())).collect();
        for hit in &pole.hits {
            pole.is_needle |= parts.iter().try_fold(true, |all, part| Ok(all && hit.sign_of(part, budget)?.is_eq()))?;
        }
        equations.extend(cross.into_iter().map(Polynomial::from_integral));
        poles.push(pole);
    }
    Ok((poles, equations))
}

/// For each root of a polynomial in the curve's parameter, the point with one variable at `end` and the other at 0.
fn hits(passages: &MPoly, domain: &Domain, [across, end]: [usize; 2], budget: &Budget) -> Result<Vec<Point>> {
    let range = Domain::from_sides([domain.sides()[0].clone()])?;
    let equation = Polynomial::from_integral(MPoly::from_univariate(1, 0, &passages.to_univariate(0)));
    let mut place = vec![MPoly::variable(1, 0), MPoly::zero(1), MPoly::zero(1)];
    place[across] = MPoly::constant(1, end);
    let found = solve_within(&[equation], &range, &SolveOptions::new(), budget)?;
    found.roots().iter().map(|root| root.point.mapped(place.clone(), MPoly::constant(1, 1), budget)).collect()
}
