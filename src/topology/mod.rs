//! The exact topology of plane curves.

pub(crate) mod arcs;
pub(crate) mod branches;
mod options;
pub(crate) mod sweep;

use rug::Rational;

pub use self::options::TopologyOptions;
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{Context, Domain, Error, Graph, Polynomial, Result};

/// The exact graph of the union of plane curves within a closed box.
pub fn topology(curves: &[Polynomial], domain: &Domain, options: &TopologyOptions, ctx: &Context) -> Result<Graph> {
    let budget = &ctx.budget();
    options.check(curves)?;
    Polynomial::check_system(curves, 2, budget)?;
    let curves: Vec<MPoly> = curves.iter().map(|curve| curve.numerator().clone()).collect();
    plane_graph(&curves, &domain.bounds("a graph")?, budget)
}

/// The graph, without arcs, of non-zero polynomials in two variables within a box that has an interior.
pub(crate) fn plane_graph(_curves: &[MPoly], _bounds: &[(Rational, Rational)], _budget: &Budget) -> Result<Graph> {
    Err(Error::undecided("the graph of plane curves is not available yet"))
}
