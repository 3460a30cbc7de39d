//! The papers' numerical solvers as searches for `solve`.

use super::Method;
use crate::context::Budget;
use crate::isolate::filter::Findings;
use crate::poly::MPoly;
use crate::{Domain, Error, Result};

/// Adds to `findings` every root in the domain, or marks them stalled. There are at most as many polynomials as
/// variables, and none is zero.
pub(super) fn search(method: Method, _: &[&MPoly], _: &Domain, _: &mut Findings, _: &Budget) -> Result<()> {
    Err(Error::invalid(format_args!("the method {method} is not available")))
}
