//! Functions whose exact polynomials are built only if a question needs them.

use std::sync::OnceLock;

use smallvec::SmallVec;

use crate::arith::Jet;
use crate::context::Budget;
use crate::{Polynomial, Result};

pub(crate) type Jets = SmallVec<[Jet; 4]>;

/// The equations of a system, or the numerators and then the denominator of a map, in a form that costs nothing to
/// keep: for example, a pair of control nets.
pub(crate) trait Formulas: Send + Sync + 'static {
    /// The polynomials, within the limits of the question that needs them.
    fn exact(&self, budget: &Budget) -> Result<Vec<Polynomial>>;

    /// The same functions of one jet for each variable, if doubles can give them. Each equation of a system may come
    /// times a constant of its own, and all parts of a map times one constant.
    fn jets(&self, _at: &[Jet]) -> Option<Jets> {
        None
    }
}

impl<F: Fn(&Budget) -> Result<Vec<Polynomial>> + Send + Sync + 'static> Formulas for F {
    fn exact(&self, budget: &Budget) -> Result<Vec<Polynomial>> {
        self(budget)
    }
}

/// The value in `cell`, computed first if there is none. Threads that race here each compute the same value, so that
/// none waits beyond its own time limit, and a failure is not remembered.
#[inline]
pub(super) fn cached<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> Result<T>) -> Result<&T> {
    match cell.get() {
        Some(value) => Ok(value),
        None => compute().map(|value| cell.get_or_init(|| value)),
    }
}
