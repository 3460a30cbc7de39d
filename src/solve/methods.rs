//! The papers' numerical solvers as searches for `solve`.

use super::{Method, half_spaces};
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::{Cell, Findings, search_unbounded};
use crate::isolate::searches::certified::{self, Territory};
use crate::poly::MPoly;
use crate::{Domain, Error, Result, Search};

/// Adds to `findings` every root in the domain, or marks them stalled. There are at most as many polynomials as
/// variables, at least one, and none is zero.
pub(super) fn search(
    method: Method,
    polys: &[&MPoly],
    domain: &Domain,
    findings: &mut Findings,
    budget: &Budget,
) -> Result<()> {
    let search = match method {
        Method::FatSpheres => Search::FatSpheres,
        Method::Bisection => Search::Bisection,
        Method::Eigenvalue => Search::Eigenvalue,
        _ => return Err(Error::internal(format_args!("the method {method} is not a numerical search"))),
    };
    // Repeating equations makes the system square. It has no regular root then, but can still be shown to have none.
    let square: Vec<&MPoly> = polys.iter().copied().cycle().take(domain.dimension()).collect();
    let bounds: Cell = domain.enclosure().collect();
    if bounds.iter().all(|side| side.is_finite()) {
        let territory = Territory { bounds: &bounds, half_spaces: &half_spaces(domain), vertices: domain.vertices() };
        return certified::search(search, &square, territory, findings, budget);
    }
    let search_box = |polys: &[&MPoly], bounds: &[Interval], findings: &mut Findings| {
        certified::search(search, polys, Territory { bounds, half_spaces: &[], vertices: None }, findings, budget)
    };
    search_unbounded(&square, &bounds, search_box, findings)
}
