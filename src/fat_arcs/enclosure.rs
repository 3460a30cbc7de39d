//! What the enclosure of a curve consists of.

use std::ops::Range;

use super::FatArc;
use super::circle::Vector;
use super::merge::Run;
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
}

/// Consecutive arcs, each of which starts where the one before ends.
///
/// The enclosure is proved, but its division into branches is numerical.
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
        Self { dimension, arcs: Vec::new(), branches: Vec::new(), boxes }
    }

    /// Adds a branch of one or more arcs that meet end to end. It has no `ends` if it is closed.
    pub(crate) fn push_branch(&mut self, arcs: impl IntoIterator<Item = FatArc>, ends: Option<[BranchEnd; 2]>) {
        let first = self.arcs.len();
        self.arcs.extend(arcs);
        self.branches.push(Branch { arcs: first..self.arcs.len(), ends });
    }

    /// `depth` says how far inside the domain a point is.
    pub(super) fn assemble<const N: usize>(
        dimension: usize,
        runs: Vec<Run<N>>,
        boxes: Vec<Vec<Interval>>,
        depth: impl Fn(&Vector<N>) -> f64,
        budget: &Budget,
    ) -> Result<Self> {
        let classify = |x: &Vector<N>| {
            let gap = |cell: &[Interval]| {
                cell.iter().zip(x).fold(0.0f64, |gap, (side, x)| gap.max(side.lo - x).max(x - side.hi))
            };
            let others = boxes.iter().enumerate().map(|(index, cell)| (gap(cell), BranchEnd::Singular(index)));
            others.fold((depth(x), BranchEnd::Boundary), |best, other| if other.0 < best.0 { other } else { best }).1
        };
        let mut curve = Self::with_boxes(dimension, boxes.clone());
        for run in runs {
            budget.check()?;
            let ends =
                (!run.closed).then(|| [&run.arcs[0].0.ends[0], &run.arcs[run.arcs.len() - 1].0.ends[1]].map(classify));
            curve.push_branch(run.arcs.iter().map(|(bow, width)| FatArc::new(bow, *width, dimension)), ends);
        }
        Ok(curve)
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

    /// Boxes where no arc serves: at singular points, and at features smaller than the tolerance. In the plane each
    /// holds a point of the curve.
    pub fn boxes(&self) -> &[Vec<Interval>] {
        &self.boxes
    }
}
