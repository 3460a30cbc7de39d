//! Three published numerical solvers: fat spheres, simplex bisection and eigenvalues.
//!
//! `approximate` runs each as its paper does. `certified` runs the same searches with uniqueness tests in place of
//! their end conditions, for `solve`.

mod affine_map;
mod approximate;
mod bisection;
pub(crate) mod certified;
mod eigenvalue;
mod fat_spheres;
mod hull;
mod macaulay;
mod multipliers;
mod options;
mod shells;
mod tableau;

pub use approximate::{ApproximateRoot, ApproximateRoots, approximate_roots};
pub use options::{Combination, EndCondition, Search, SearchOptions};

/// The work of a search so far.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
struct SearchWork {
    boxes: u64,
    depth: u32,
    reductions: u64,
}

impl SearchWork {
    fn visit(&mut self, depth: u32) {
        self.boxes += 1;
        self.depth = self.depth.max(depth);
    }
}

/// What the owner of a search decides about a box or simplex that may hold a root.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Settled,
    Open,
    /// Ends the whole search.
    Stop,
}
