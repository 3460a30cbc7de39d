//! The numerical searches for roots, and the tests that confirm them.

pub(crate) mod filter;
pub(crate) mod searches;

pub use searches::{
    ApproximateRoot, ApproximateRoots, Combination, EndCondition, Search, SearchOptions, approximate_roots,
};
