//! The exact topology of plane curves.
//!
//! The stages, in order: `components` turns the polynomials into curves without common factors, each cut by `events` and
//! `connect` into monotone branches, and intersects them. `nodes` merges equal points, `segments` cuts the branches there,
//! `rings` orders the edges around each vertex, and `faces` traces the loops. Each decision is tried in doubles with
//! proved bounds, and is repeated with more precision, or exactly, only where that fails.

pub(crate) mod arcs;
mod assemble;
pub(crate) mod branches;
mod columns;
mod components;
mod connect;
mod events;
mod faces;
mod factors;
mod nodes;
mod options;
mod quarters;
mod rings;
mod segments;
pub(crate) mod sweep;
mod turns;
mod zeros;

use std::sync::Arc;

use rug::Rational;
use smallvec::SmallVec;

pub use self::branches::enclose_curve;
pub use self::options::TopologyOptions;
use crate::context::Budget;
use crate::graph::plane::{PlaneCurve, Span};
use crate::poly::MPoly;
use crate::{Context, Domain, Error, Graph, Polynomial, Result};

/// How far apart the doubles around a coordinate of a vertex are at most, relative to the larger of 1 and its size.
const VERTEX_WIDTH: f64 = 1e-9;

/// The least such width that doubles can keep to.
const LEAST_VERTEX_WIDTH: f64 = 4.0 * f64::EPSILON;

/// The exact graph of the union of plane curves within a closed box.
///
/// Each polynomial is in two variables, and is not zero. Nothing else is assumed: a curve may be singular, repeat or share
/// factors, have isolated points, or run along a side of the box. Each singular point, each strict local extreme of a
/// coordinate, and each point where a curve meets or leaves the boundary of the box is a vertex.
///
/// ```
/// use zeroset::{Context, Domain, Polynomial, TopologyOptions, topology};
///
/// let figure_eight = Polynomial::parse("x^4 - x^2 + y^2", &["x", "y"])?;
/// let domain = Domain::from_bounds([(-2, 2), (-2, 2)])?;
/// let graph = topology(&[figure_eight], &domain, &TopologyOptions::new(), &Context::new())?;
/// let node = graph.vertices().iter().find(|vertex| vertex.is_singular()).expect("the curve crosses itself");
/// assert_eq!((node.edges().len(), graph.faces().len()), (4, 3));
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn topology(curves: &[Polynomial], domain: &Domain, options: &TopologyOptions, ctx: &Context) -> Result<Graph> {
    let budget = &ctx.budget();
    options.check(curves)?;
    Polynomial::check_system(curves, 2, budget)?;
    let ([(Some(left), Some(right)), (Some(bottom), Some(top))], None) = (domain.sides(), domain.vertices()) else {
        return Err(Error::invalid("the graph of plane curves needs a box with both bounds on each of two variables"));
    };
    let width = options.tolerance().unwrap_or(VERTEX_WIDTH).clamp(LEAST_VERTEX_WIDTH, VERTEX_WIDTH);
    let arcs = options.tolerance().map(|tolerance| arcs::ArcRequest::new(domain, tolerance)).transpose()?;
    let mut graph = build(curves.iter().cloned(), [(left, right), (bottom, top)], width, budget)?;
    arcs.map_or(Ok(()), |arcs| arcs.attach(&mut graph, budget))?;
    Ok(graph)
}

/// The graph, without arcs, of non-zero polynomials in two variables within a box that has an interior.
pub(crate) fn plane_graph(curves: &[MPoly], bounds: &[(Rational, Rational)], budget: &Budget) -> Result<Graph> {
    let sides = [0, 1].map(|axis| (&bounds[axis].0, &bounds[axis].1));
    build(curves.iter().cloned().map(Polynomial::from_integral), sides, VERTEX_WIDTH, budget)
}

fn build(
    polynomials: impl Iterator<Item = Polynomial>,
    sides: [(&Rational, &Rational); 2],
    vertex_width: f64,
    budget: &Budget,
) -> Result<Graph> {
    let bounds = sides.map(|(lo, hi)| Span::from_rationals(lo, hi));
    if let Some(axis) = bounds.iter().position(|side| side.lo.order(&side.hi).is_ge()) {
        return Err(Error::invalid(format_args!("the box has no interior: the bounds of variable {axis} are equal")));
    }
    let curves: SmallVec<[_; 4]> = polynomials.map(PlaneCurve::new).collect();
    if let Some(index) = curves.iter().position(|curve| curve.exact().is_zero()) {
        return Err(Error::invalid(format_args!("polynomial {index} is zero, so it is the whole plane and no curve")));
    }
    let mut graph = assemble::assemble(&curves, Arc::new(bounds), budget)?;
    graph.vertices.iter_mut().try_for_each(|vertex| vertex.point.tighten(vertex_width, budget))?;
    Ok(graph)
}
