//! The search for sparse systems: many variables, with few in each equation.
//!
//! The filter's forms and matrices grow too fast with the number of variables, and it narrows a box only once that is
//! small. This search keeps each equation as a short expression, and narrows boxes of any size by one equation at a
//! time. It solves the blocks of the system's triangular form one after another, with the enclosures of the earlier
//! variables as parameters, and proves each root by Krawczyk's test.

mod blocks;
mod branching;
mod expression;
mod krawczyk;
mod linearization;
mod narrowing;
mod nesting;
mod powers;
mod refine;
mod root_bound;
mod sparse_lu;
#[cfg(test)]
mod tests;

pub(crate) use self::blocks::Propagation;
pub(crate) use self::refine::refine_root;
use crate::arith::Interval;

/// Whether a side is too short to be worth cutting: a root that is not proved by then is singular, or nearly so.
fn is_tiny(side: Interval) -> bool {
    const RELATIVE: f64 = 1e-10;
    const ABSOLUTE: f64 = 1e-14;
    side.is_finite() && side.width() <= (RELATIVE * side.magnitude()).max(ABSOLUTE)
}
