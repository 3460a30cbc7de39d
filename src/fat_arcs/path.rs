//! Pieces whose order along a curve is known, and the long arcs that cover them.
//!
//! A piece joins a path only if one arc between its two ends holds it within the tolerance. So there is always a cover
//! that runs end to end, whatever becomes of the attempts at longer arcs.

use super::FatArc;
use super::circle::{Circle, Piece, Vector};
use super::fit::{FIRST_ROOM, FitNode, Fitter};
use super::precision::Precision;
use crate::Result;
use crate::context::Budget;

/// A curve from one point to another, in pieces.
#[derive(Clone)]
pub(crate) struct PiecePath<const N: usize> {
    /// Where the pieces start and end. There is one more of these than of the pieces.
    joints: Vec<Vector<N>>,
    pieces: Vec<Piece<N>>,
}

impl<const N: usize> PiecePath<N> {
    pub(crate) fn new(start: Vector<N>) -> Self {
        Self { joints: vec![start], pieces: Vec::new() }
    }

    fn end(&self) -> Vector<N> {
        self.joints[self.joints.len() - 1]
    }

    /// Goes on to `end` by a piece, unless that is too wide.
    pub(super) fn push(&mut self, piece: Piece<N>, end: Vector<N>, precision: &Precision) -> bool {
        let fits = piece.width <= precision.piece_width()
            && piece.own_arc([self.end(), end], precision.slack).1 <= precision.arc_width();
        if fits {
            self.joints.push(end);
            self.pieces.push(piece);
        }
        fits
    }

    /// Goes on by a curve that is within `error` of the parabola through the last point, `via` and `end` at evenly
    /// spaced parameters. It does not if the parabola is too far from a circle, or the error takes up too much room.
    pub(crate) fn push_parabola(&mut self, via: Vector<N>, end: Vector<N>, error: f64, precision: &Precision) -> bool {
        let start = self.end();
        let (slope, bulge, error) = ((end - start) * 0.5, (start + end) * 0.5 - via, error + precision.slack);
        if let Some((circle, distance)) = Circle::along_parabola(via, slope, bulge) {
            let range = [circle.parameter(&start), circle.parameter(&end)];
            if self.push(Piece { circle, range, width: distance + error }, end, precision) {
                return true;
            }
        }
        self.push(Piece::segment(start, end, bulge.norm() + error), end, precision)
    }

    /// Fails before the pieces outgrow the memory limit.
    pub(crate) fn reserve(&self, more: f64, budget: &Budget) -> Result<()> {
        let each = 2 * (size_of::<Piece<N>>() + size_of::<Vector<N>>() + size_of::<FitNode<N>>());
        budget.reserve((self.pieces.len() as f64 + more) * each as f64, "the pieces of a curve")
    }

    /// The number of pieces.
    pub(crate) fn len(&self) -> usize {
        self.pieces.len()
    }

    /// The same curve, run the other way.
    pub(crate) fn reverse(&mut self) {
        self.joints.reverse();
        self.pieces.reverse();
    }

    /// Goes on by a path that starts where this one ends.
    pub(crate) fn append(&mut self, other: &Self) {
        debug_assert!(self.end() == other.joints[0]);
        self.joints.extend(&other.joints[1..]);
        self.pieces.extend(&other.pieces);
    }

    /// Few arcs that hold the curve and run end to end, from exactly its first point to exactly its last.
    pub(crate) fn arcs(&self, dimension: usize, precision: &Precision, budget: &Budget) -> Result<Vec<FatArc>> {
        let fitter = Fitter { nodes: self.nodes(), precision: *precision };
        let (mut arcs, mut first, mut count) = (Vec::new(), 0, 2);
        while first < self.len() {
            budget.check()?;
            let (proposed, bow) = fitter.longest(2 * first, 2 * self.len(), count, FIRST_ROOM * precision.tolerance);
            let mut candidate = Some(bow);
            count = proposed;
            // The proposal rests on samples. It is shortened until its width is proved.
            let (bow, width) = loop {
                budget.check()?;
                if let Some(bow) = candidate {
                    let widths = self.pieces[first..first + count].iter().map(|p| bow.width_for(p, precision.slack));
                    let width = widths.fold(0.0, |most, width| if width <= most { most } else { width.min(f64::MAX) });
                    if width <= precision.arc_width() {
                        break (bow, width);
                    }
                }
                if count == 1 {
                    break self.pieces[first].own_arc([self.joints[first], self.joints[first + 1]], precision.slack);
                }
                count -= 1 + count / 16;
                candidate = fitter.arc(2 * first, 2 * (first + count), f64::INFINITY);
            };
            arcs.push(FatArc::new(&bow, width, dimension));
            first += count;
        }
        Ok(arcs)
    }

    /// The joints, with the middle of each piece between them.
    fn nodes(&self) -> Vec<FitNode<N>> {
        let width = self.pieces.first().map_or(0.0, |piece| piece.width);
        let mut nodes = Vec::with_capacity(2 * self.len() + 1);
        nodes.push(FitNode { point: self.joints[0], width, position: 0.0 });
        for (piece, &end) in self.pieces.iter().zip(&self.joints[1..]) {
            let middle = nodes[nodes.len() - 1].then(piece.middle(), piece.width);
            nodes.extend([middle, middle.then(end, piece.width)]);
        }
        nodes
    }

    /// The greatest distance of a joint from the start.
    pub(super) fn spread(&self) -> f64 {
        self.joints.iter().map(|joint| (joint - self.joints[0]).norm()).fold(0.0, f64::max)
    }

    /// The corners of a box that holds the curve.
    pub(super) fn hull(&self) -> [Vector<N>; 2] {
        let start = [self.joints[0]; 2];
        self.pieces.iter().map(Piece::hull).fold(start, |[lo, hi], [a, b]| [lo.inf(&a), hi.sup(&b)])
    }
}
