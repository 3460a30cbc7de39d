//! The numerical searches for roots, and the tests that confirm them.

pub(crate) mod filter;
pub(crate) mod lines;
pub(crate) mod propagation;
pub(crate) mod searches;
pub(crate) mod structure;

pub use searches::{
    ApproximateRoot, ApproximateRoots, Combination, EndCondition, Search, SearchOptions, approximate_roots,
};

use self::filter::Findings;
use crate::Result;
use crate::context::Budget;

/// How far a search has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Advance {
    /// It has every root.
    Settled,
    /// It cannot settle some part of the domain.
    Stalled,
    /// It has done the work that it was allowed, and can go on.
    Paused,
}

/// A search that can take turns with other engines. Work is counted from sizes, in units of about a nanosecond.
pub(crate) trait Resumable: Send {
    fn work(&self) -> u64;

    /// Goes on until its work reaches `until`. It is not called again once it has settled or stalled.
    fn advance(&mut self, until: u64, budget: &Budget) -> Result<Advance>;

    fn take_findings(&mut self) -> Findings;
}
