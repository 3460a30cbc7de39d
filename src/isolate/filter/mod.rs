//! The certified floating-point filter: it finds every root of a square system in a box, or says that it stalled.
//!
//! On a box with centre c and radii r, each equation is held as a polynomial in u = (x - c) / r with double
//! coefficients and one bound on the sum of their errors. That sum also bounds the error of every value for
//! |u| <= 1, and restricting to a smaller box does not increase it. A box is split in four, one child in each vector
//! lane, and each child is excluded, contracted, or proved to hold one regular root.

mod assess;
mod charts;
mod load;
mod newton;
mod resumable;
mod set_aside;
mod siblings;
mod subdivide;
pub(crate) mod support;

use smallvec::SmallVec;

pub(crate) use self::charts::search_unbounded;
pub(crate) use self::load::Approximation;
pub(crate) use self::resumable::FilterSearch;
pub(crate) use self::subdivide::Subdivision;
use self::subdivide::Task;
use crate::Result;
use crate::arith::{Interval, lanes};
use crate::context::Budget;
use crate::poly::MPoly;

/// A box, as one interval for each variable.
pub(crate) type Cell = SmallVec<[Interval; 3]>;

/// A root at which the Jacobian is regular.
#[derive(Clone, Debug)]
pub(crate) struct Certified {
    /// A small box that has the root in its interior.
    pub(crate) enclosure: Cell,
    /// A box around the enclosure that holds no other root.
    pub(crate) region: Cell,
}

pub(crate) fn encloses(outer: &[Interval], inner: &[Interval]) -> bool {
    outer.iter().zip(inner).all(|(a, b)| a.encloses(*b))
}

pub(crate) fn meets(a: &[Interval], b: &[Interval]) -> bool {
    a.iter().zip(b).all(|(a, b)| a.meets(*b))
}

/// What a search found, and the work it took.
#[derive(Clone, Debug, Default)]
pub(crate) struct Findings {
    /// Distinct roots. Some may lie outside the domain.
    pub(crate) roots: Vec<Certified>,
    /// Whether part of the domain is unsettled, so that roots may be missing.
    pub(crate) stalled: bool,
    /// Small boxes that a [`FilterSearch`] has skipped. They may hold roots that are missing, or some that are not.
    pub(crate) set_aside: Vec<Cell>,
    pub(crate) boxes: u64,
    pub(crate) depth: u32,
    /// Boxes that were contracted rather than only split.
    pub(crate) reductions: u64,
}

impl Findings {
    /// Counts the work of another search as part of this one.
    pub(crate) fn add_work_of(&mut self, other: &Self) {
        self.boxes += other.boxes;
        self.depth = self.depth.max(other.depth);
        self.reductions += other.reductions;
    }

    /// Adds a root unless it is already here. Stalls if that cannot be told.
    pub(crate) fn add(&mut self, new: Certified) {
        let same = |old: &Certified| encloses(&old.region, &new.enclosure) || encloses(&new.region, &old.enclosure);
        let mut touching = self.roots.iter().filter(|old| meets(&old.enclosure, &new.enclosure)).peekable();
        if touching.peek().is_none() {
            self.roots.push(new);
        } else if !touching.any(same) {
            self.stalled = true;
        }
    }
}

/// The equations of a search: at most as many as there are variables. With fewer, it can only exclude.
#[derive(Clone, Copy)]
pub(crate) enum Equations<'a> {
    Exact(&'a [&'a MPoly]),
    /// Valid within the box from -1 to 1, which must hold the bounds of the search.
    Approximate(&'a Approximation),
}

/// A linear form, constant term last, that is not negative anywhere in the domain.
pub(crate) type HalfSpace = SmallVec<[Interval; 4]>;

/// Encloses the coefficients of a linear polynomial, constant term last.
#[inline]
pub(crate) fn linear_form(poly: &MPoly) -> HalfSpace {
    let mut form = HalfSpace::from_elem(Interval::point(0.0), poly.vars() + 1);
    for (e, c) in poly.terms() {
        form[e.iter().position(|&power| power > 0).unwrap_or(e.len())] = Interval::from_integer(c);
    }
    form
}

/// Adds to `findings` every root within `bounds` and the half-spaces, or marks them stalled.
pub(crate) fn search(
    equations: Equations,
    bounds: &[Interval],
    half_spaces: &[HalfSpace],
    findings: &mut Findings,
    budget: &Budget,
) -> Result<()> {
    run_to_the_end(
        &Task { equations, bounds, half_spaces, most_splits: u64::MAX, may_set_aside: false },
        findings,
        budget,
    )
}

/// Like [`search`], but stalls once it has split so many boxes.
pub(crate) fn search_within(
    equations: Equations,
    bounds: &[Interval],
    most_splits: u64,
    budget: &Budget,
) -> Result<Findings> {
    let task = Task { equations, bounds, half_spaces: &[], most_splits, may_set_aside: false };
    let mut findings = Findings::default();
    run_to_the_end(&task, &mut findings, budget)?;
    Ok(findings)
}

/// Like [`search`], but gives up after a few boxes: the test that confirms another method's guess.
///
/// If the result is not stalled, it lists every root within `bounds`. Its roots are certified either way.
pub(crate) fn confirm(polys: &[&MPoly], bounds: &[Interval], budget: &Budget) -> Result<Findings> {
    search_within(Equations::Exact(polys), bounds, 4, budget)
}

#[inline]
fn run_to_the_end(task: &Task, findings: &mut Findings, budget: &Budget) -> Result<()> {
    budget.with_scratch(|subdivision: &mut Subdivision| {
        subdivision.reset();
        subdivision.run(task, u64::MAX, findings, budget).map(drop)
    })
}
