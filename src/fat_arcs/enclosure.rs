//! What the enclosure of a curve consists of.

use std::ops::Range;

use super::FatArc;
use super::circle::Vector;
use super::merge::ArcRun;
use crate::Result;
use crate::arith::Interval;
use crate::context::Budget;

/// Every point of a curve lies within the width of one of these arcs, or in one of these boxes.
#[derive(Clone, Debug, PartialEq)]
pub struct CurveEnclosure {
    pub(super) dimension: usize,
    pub(super) arcs: Vec<FatArc>,
    pub(super) branches: Vec<Branch>,
    pub(super) boxes: Vec<Vec<Interval>>,
    pub(crate) has_exact_branches: bool,
}

/// Consecutive arcs, each of which starts where the one before ends.
///
/// Every branch is proved to hold a real piece of the curve within the domain. Whether it is also proved which arcs
/// form one branch, and what lies at its ends, is told by [`CurveEnclosure::has_exact_branches`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Branch {
    pub(super) arcs: Range<usize>,
    pub(super) ends: Option<[BranchEnd; 2]>,
}

/// Why a branch stops.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BranchEnd {
    /// It leaves the domain.
    Boundary,
    /// It enters the box with this index.
    Singular(usize),
}

impl Branch {
    /// Its place in [`CurveEnclosure::arcs`].
    pub fn arcs(&self) -> Range<usize> {
        self.arcs.clone()
    }

    /// Whether the last arc ends where the first starts.
    pub fn is_closed(&self) -> bool {
        self.ends.is_none()
    }

    /// What is at its start and at its end; `None` if it is closed.
    pub fn ends(&self) -> Option<[BranchEnd; 2]> {
        self.ends
    }
}

impl CurveEnclosure {
    /// An enclosure without branches as yet.
    pub(crate) fn with_boxes(dimension: usize, boxes: Vec<Vec<Interval>>) -> Self {
        Self { dimension, arcs: Vec::new(), branches: Vec::new(), boxes, has_exact_branches: false }
    }

    /// An empty enclosure for branches that are proved to be those of the curve.
    pub(crate) fn of_graph(dimension: usize) -> Self {
        Self { has_exact_branches: true, ..Self::with_boxes(dimension, Vec::new()) }
    }

    /// Adds a branch of one or more arcs that meet end to end. It has no `ends` if it is closed.
    pub(crate) fn push_branch(&mut self, arcs: impl IntoIterator<Item = FatArc>, ends: Option<[BranchEnd; 2]>) {
        let first = self.arcs.len();
        self.arcs.extend(arcs);
        self.branches.push(Branch { arcs: first..self.arcs.len(), ends });
    }

    /// Adds a box, unless one holds it already, and gives the index.
    pub(crate) fn push_box(&mut self, cell: Vec<Interval>) -> usize {
        let holds = |other: &Vec<Interval>| other.iter().zip(&cell).all(|(outer, inner)| outer.encloses(*inner));
        self.boxes.iter().position(holds).unwrap_or_else(|| {
            self.boxes.push(cell);
            self.boxes.len() - 1
        })
    }

    /// Adds runs as branches. Each end goes to what is nearest: a box, or the boundary, from which it is `depth` away.
    pub(super) fn push_runs<const N: usize>(
        &mut self,
        runs: Vec<ArcRun<N>>,
        depth: impl Fn(&Vector<N>) -> f64,
        budget: &Budget,
    ) -> Result<()> {
        for run in runs {
            budget.check()?;
            let classify = |x: &Vector<N>| {
                let gap = |cell: &[Interval]| {
                    cell.iter().zip(x).fold(0.0f64, |gap, (side, x)| gap.max(side.lo - x).max(x - side.hi))
                };
                let boxes = self.boxes.iter().enumerate().map(|(index, cell)| (gap(cell), BranchEnd::Singular(index)));
                let boundary = (depth(x), BranchEnd::Boundary);
                boxes.fold(boundary, |best, other| if other.0 < best.0 { other } else { best }).1
            };
            let ends =
                (!run.closed).then(|| [&run.arcs[0].0.ends[0], &run.arcs[run.arcs.len() - 1].0.ends[1]].map(classify));
            let dimension = self.dimension;
            self.push_branch(run.arcs.iter().map(|(bow, width)| FatArc::new(bow, *width, dimension)), ends);
        }
        Ok(())
    }

    /// The number of coordinates.
    pub fn dimension(&self) -> usize {
        self.dimension
    }

    /// The arcs, branch after branch.
    pub fn arcs(&self) -> &[FatArc] {
        &self.arcs
    }

    /// The branches, which between them have every arc once.
    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }

    /// Whether the branches and their ends were taken from the curve's exact graph. They are for a plane curve that is
    /// within the default limits of [`topology`](crate::topology()), for its image on a patch, and for two
    /// tensor patches that cross cleanly. Otherwise the arcs still hold the curve, but were joined numerically: branches that come within the tolerance may be confused.
    pub fn has_exact_branches(&self) -> bool {
        self.has_exact_branches
    }

    /// Boxes where no arc serves: at singular points, and at features smaller than the tolerance. In the plane each
    /// holds a point of the curve.
    pub fn boxes(&self) -> &[Vec<Interval>] {
        &self.boxes
    }
}
