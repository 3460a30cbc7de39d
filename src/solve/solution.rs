//! What `solve` returns.

use std::cmp::Ordering;

use crate::context::Budget;
use crate::isolate::filter::Findings;
use crate::{Completeness, Context, Point, Rational, Result};

/// An isolated real solution.
#[derive(Clone, Debug)]
pub struct Root {
    pub(crate) point: Point,
    pub(crate) multiplicity: Option<u32>,
    pub(crate) on_boundary: bool,
}

impl Root {
    /// The solution, as an exact point.
    pub fn point(&self) -> &Point {
        &self.point
    }

    /// The dimension of the local ring: 1 for a transversal crossing, 2 for a simple tangency. `None` where the root
    /// lies on a complex curve or surface of solutions.
    pub fn multiplicity(&self) -> Option<u32> {
        self.multiplicity
    }

    /// Whether the root lies exactly on the boundary of the domain.
    pub fn is_on_boundary(&self) -> bool {
        self.on_boundary
    }
}

/// The work that went into a solution.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Boxes or simplices that the floating-point search tested.
    pub boxes: u64,
    /// The most splits that led to one of them.
    pub depth: u32,
    /// Boxes that were shrunk rather than only split.
    pub reductions: u64,
    /// Whether the exact engine was needed.
    pub exact_engine: bool,
}

impl Stats {
    pub(super) fn of(findings: &Findings) -> Self {
        Self { boxes: findings.boxes, depth: findings.depth, reductions: findings.reductions, exact_engine: false }
    }
}

/// The real solutions of a system in a domain.
#[derive(Clone, Debug)]
pub struct Solution {
    roots: Vec<Root>,
    witnesses: Vec<Point>,
    completeness: Completeness,
    stats: Stats,
}

impl Solution {
    #[inline]
    pub(crate) fn new(
        mut roots: Vec<Root>,
        witness: Option<Point>,
        completeness: Completeness,
        stats: Stats,
        tolerance: f64,
        budget: &Budget,
    ) -> Result<Self> {
        for root in &mut roots {
            root.point.tighten(tolerance, budget)?;
        }
        let mut witnesses = Vec::from_iter(witness);
        witnesses.iter_mut().try_for_each(|point| point.tighten(tolerance, budget))?;
        // Treating overlapping sides as ties is not transitive, which an insertion sort does not mind.
        let precedes = |a: &Root, b: &Root| {
            let mut orders = a.point.enclosure().iter().zip(b.point.enclosure()).filter_map(|(a, b)| a.compare(*b));
            orders.find(|order| order.is_ne()) == Some(Ordering::Less)
        };
        for end in 1..roots.len() {
            budget.check_every(256, end)?;
            let place = roots[..end].partition_point(|earlier| !precedes(&roots[end], earlier));
            roots[place..=end].rotate_right(1);
        }
        Ok(Self { roots, witnesses, completeness, stats })
    }

    /// The same with only the roots for which `keep` holds.
    pub(crate) fn filtered(mut self, mut keep: impl FnMut(&Root) -> Result<bool>) -> Result<Self> {
        for root in std::mem::take(&mut self.roots) {
            if keep(&root)? {
                self.roots.push(root);
            }
        }
        Ok(self)
    }

    /// Whether the real solutions in the domain are finitely many.
    pub fn is_finite(&self) -> bool {
        self.witnesses.is_empty()
    }

    /// If the solutions are finitely many, each of them once. If not, those that are isolated among the complex
    /// solutions.
    ///
    /// They are in lexicographic order as far as their enclosures show it; [`Point::sort`] is exact.
    pub fn roots(&self) -> &[Root] {
        &self.roots
    }

    /// If the solutions are infinitely many, at least one point of the infinite part.
    pub fn witnesses(&self) -> &[Point] {
        &self.witnesses
    }

    /// For each root in turn, a closed interval around its coordinate on one axis. Two of the intervals are identical
    /// if the coordinates are equal, and disjoint otherwise.
    pub fn axis_intervals(&self, axis: usize, ctx: &Context) -> Result<Vec<(Rational, Rational)>> {
        let points: Vec<Point> = self.roots.iter().map(|root| root.point.clone()).collect();
        Point::axis_intervals(&points, axis, ctx)
    }

    /// How sure it is that no root is missing.
    pub fn completeness(&self) -> Completeness {
        self.completeness
    }

    /// The work that it took.
    pub fn stats(&self) -> Stats {
        self.stats
    }
}
