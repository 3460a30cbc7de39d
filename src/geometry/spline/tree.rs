//! A tree of boxes over the spans of a spline.
//!
//! Spans that are neighbours in the parameters are neighbours in space, so the tree just halves the ranges of their
//! indices. Building it takes linear time, with no sorting.

use std::cmp::{Ordering, Reverse};
use std::collections::BinaryHeap;

use smallvec::{SmallVec, smallvec};

use crate::Result;
use crate::arith::Interval;
use crate::arith::rounding::{amplified_underflow, relative};
use crate::context::Budget;

/// How many boxes a traversal looks at between two polls of the budget.
const POLL_PERIOD: usize = 256;

/// A box in space. That of a plane curve is flat, at z = 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bounds(pub(crate) [Interval; 3]);

impl Bounds {
    #[inline]
    pub(crate) fn hull(&self, other: &Self) -> Self {
        Self(std::array::from_fn(|axis| {
            let (a, b) = (self.0[axis], other.0[axis]);
            Interval::new(if a.lo < b.lo { a.lo } else { b.lo }, if a.hi > b.hi { a.hi } else { b.hi })
        }))
    }

    #[inline]
    pub(crate) fn meets(&self, other: &Self) -> bool {
        self.is_within(other, 0.0)
    }

    /// False only if some axis has a gap of more than `distance`. Rounding keeps order, so it cannot make one up.
    #[inline]
    pub(crate) fn is_within(&self, other: &Self, distance: f64) -> bool {
        let is_close = |(a, b): (&Interval, &Interval)| (a.lo - b.hi <= distance) & (b.lo - a.hi <= distance);
        self.0.iter().zip(&other.0).map(is_close).fold(true, |all, is_close| all & is_close)
    }

    /// A lower bound on the distance between a point of this box and a point of the other.
    #[inline]
    pub(crate) fn distance(&self, other: &Self) -> f64 {
        let gap = |(a, b): (&Interval, &Interval)| (a.lo - b.hi).max(b.lo - a.hi).max(0.0);
        let square: f64 = self.0.iter().zip(&other.0).map(gap).map(|gap| gap * gap).sum();
        // The square has five roundings, and its root half as many and its own. Two more are made here, and an
        // underflow of the square is worth its root.
        (square.min(f64::MAX).sqrt() * (1.0 - relative(8)) - amplified_underflow(500)).max(0.0)
    }

    /// A lower bound on the distance from a point to the box.
    #[inline]
    pub(crate) fn distance_to(&self, point: [f64; 3]) -> f64 {
        self.distance(&Self(point.map(Interval::point)))
    }

    /// A box that holds every point within `margin` of this one.
    #[inline]
    pub(crate) fn widened(&self, margin: f64) -> Self {
        Self(self.0.map(|side| Interval::outward(side.lo - margin, side.hi + margin)))
    }

    /// About the length of the longest side.
    #[inline]
    pub(crate) fn extent(&self) -> f64 {
        self.0.iter().map(|side| side.width()).fold(0.0, |most, width| if width > most { width } else { most })
    }
}

/// The nodes below n leaves, of which each of the first n is the span of its index. The root comes last.
#[derive(Debug)]
pub(crate) struct BoxTree {
    boxes: Vec<Bounds>,
    /// The two children of each node that is no leaf.
    children: Vec<[u32; 2]>,
}

impl BoxTree {
    /// From the boxes of the spans, in rows of `columns`.
    pub(crate) fn new(mut boxes: Vec<Bounds>, mut columns: usize) -> Self {
        let mut children = Vec::with_capacity(boxes.len() - 1);
        let mut level: Vec<u32> = (0..boxes.len() as u32).collect();
        boxes.reserve_exact(boxes.len() - 1);
        let mut join = |first: u32, second: Option<u32>| {
            let Some(second) = second else { return first };
            boxes.push(boxes[first as usize].hull(&boxes[second as usize]));
            children.push([first, second]);
            boxes.len() as u32 - 1
        };
        // Each pass joins neighbours in pairs, along the direction that has more of them.
        while level.len() > 1 {
            let (rows, mut joined) = (level.len() / columns, 0);
            let [row_step, column_step] = if rows >= columns { [2, 1] } else { [1, 2] };
            for i in (0..rows).step_by(row_step) {
                for j in (0..columns).step_by(column_step) {
                    let (next_i, next_j) = (i + row_step - 1, j + column_step - 1);
                    let second = (next_i < rows && next_j < columns).then(|| level[next_i * columns + next_j]);
                    level[joined] = join(level[i * columns + j], second);
                    joined += 1;
                }
            }
            level.truncate(joined);
            columns = columns.div_ceil(column_step);
        }
        Self { boxes, children }
    }

    #[inline]
    fn root(&self) -> usize {
        self.boxes.len() - 1
    }

    /// The children of a node, unless it is a span.
    #[inline]
    fn children(&self, node: usize) -> Option<[usize; 2]> {
        let inner = node.checked_sub(self.children.len() + 1)?;
        Some(self.children[inner].map(|child| child as usize))
    }

    /// A box around all the spans.
    #[inline]
    pub(crate) fn bounds(&self) -> Bounds {
        self.boxes[self.root()]
    }

    #[inline]
    pub(crate) fn span_bounds(&self, span: usize) -> Bounds {
        self.boxes[span]
    }

    /// Calls `found` with each span whose box, and every box above it, passes `keep`. A curve's come in order.
    pub(crate) fn visit(
        &self,
        budget: &Budget,
        mut keep: impl FnMut(&Bounds) -> bool,
        mut found: impl FnMut(usize) -> Result<()>,
    ) -> Result<()> {
        let (mut waiting, mut steps): (SmallVec<[usize; 32]>, _) = (smallvec![self.root()], 0);
        while let Some(node) = waiting.pop() {
            budget.check_every(POLL_PERIOD, steps)?;
            steps += 1;
            if keep(&self.boxes[node]) {
                match self.children(node) {
                    Some([first, second]) => waiting.extend([second, first]),
                    None => found(node)?,
                }
            }
        }
        Ok(())
    }

    /// Calls `found` with each span of this tree and span of the other whose boxes are within `distance` on each axis.
    pub(crate) fn pairs(
        &self,
        other: &Self,
        distance: f64,
        budget: &Budget,
        mut found: impl FnMut(usize, usize) -> Result<()>,
    ) -> Result<()> {
        self.pairs_below([self.root(), other.root()], other, distance, budget, &mut found)
    }

    /// Like [`pairs`](Self::pairs), for two different spans of this tree. The lesser index comes first.
    pub(crate) fn self_pairs(
        &self,
        distance: f64,
        budget: &Budget,
        mut found: impl FnMut(usize, usize) -> Result<()>,
    ) -> Result<()> {
        let mut ordered = |i: usize, j: usize| found(i.min(j), i.max(j));
        self.children.iter().try_for_each(|children| {
            self.pairs_below(children.map(|child| child as usize), self, distance, budget, &mut ordered)
        })
    }

    fn pairs_below(
        &self,
        tops: [usize; 2],
        other: &Self,
        distance: f64,
        budget: &Budget,
        found: &mut impl FnMut(usize, usize) -> Result<()>,
    ) -> Result<()> {
        let (mut waiting, mut steps) = (SmallVec::<[[usize; 2]; 64]>::new(), 0);
        let consider = |waiting: &mut SmallVec<_>, [a, b]: [usize; 2]| {
            if self.boxes[a].is_within(&other.boxes[b], distance) {
                waiting.push([a, b]);
            }
        };
        consider(&mut waiting, tops);
        while let Some([a, b]) = waiting.pop() {
            budget.check_every(POLL_PERIOD, steps)?;
            steps += 1;
            let pairs = match (self.children(a), other.children(b)) {
                (Some(_), Some(below)) if other.boxes[b].extent() > self.boxes[a].extent() => below.map(|b| [a, b]),
                (Some(below), _) => below.map(|a| [a, b]),
                (None, Some(below)) => below.map(|b| [a, b]),
                (None, None) => {
                    found(a, b)?;
                    continue;
                }
            };
            consider(&mut waiting, pairs[1]);
            consider(&mut waiting, pairs[0]);
        }
        Ok(())
    }

    /// The spans with the keys of their boxes, least first. A box's key must not exceed that of a box within it.
    pub(crate) fn best_first(&self, mut key: impl FnMut(&Bounds) -> f64) -> impl Iterator<Item = (f64, usize)> {
        let mut keyed = move |node: usize| Reverse((Key(key(&self.boxes[node])), node));
        let mut waiting = BinaryHeap::from([keyed(self.root())]);
        std::iter::from_fn(move || {
            loop {
                let Reverse((Key(least), node)) = waiting.pop()?;
                let Some(children) = self.children(node) else { return Some((least, node)) };
                waiting.extend(children.map(&mut keyed));
            }
        })
    }
}

/// A double with a total order.
struct Key(f64);

impl Ord for Key {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.total_cmp(&other.0)
    }
}

impl PartialOrd for Key {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Key {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Key {}
