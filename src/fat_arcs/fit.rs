//! Proposes long arcs through points along a curve. It looks only at samples, so its callers prove the widths.

use super::circle::{Bow, Vector};
use super::precision::Precision;

/// Fitting looks at no more than about this many nodes of an arc.
const SAMPLES: usize = 12;

/// The share of the tolerance that a first attempt allows the samples, which leaves a little for the points between.
pub(super) const FIRST_ROOM: f64 = 0.94;

/// A point along a curve.
#[derive(Clone, Copy)]
pub(super) struct FitNode<const N: usize> {
    pub(super) point: Vector<N>,
    /// The width of its piece, and the length of the curve before it.
    pub(super) width: f64,
    pub(super) position: f64,
}

impl<const N: usize> FitNode<N> {
    /// A node further along.
    pub(super) fn then(&self, point: Vector<N>, width: f64) -> Self {
        Self { point, width, position: self.position + (point - self.point).norm() }
    }
}

pub(super) struct Fitter<const N: usize> {
    /// An odd number of them. Arcs end at those with even indices.
    pub(super) nodes: Vec<FitNode<N>>,
    pub(super) precision: Precision,
}

impl<const N: usize> Fitter<N> {
    /// About the longest arc from a node, and its length in pairs of nodes: sought outward from a guess, then by halving.
    pub(super) fn longest(&self, from: usize, last: usize, mut guess: usize, room: f64) -> (usize, Bow<N>) {
        let shortest = self.arc(from, from + 2, f64::INFINITY);
        let mut best =
            (1, shortest.unwrap_or_else(|| Bow::segment(self.nodes[from].point, self.nodes[from + 2].point)));
        let (mut too_long, mut stride) = ((last - from) / 2 + 1, 1 + guess / 16);
        while too_long - best.0 > 1 + best.0 / 32 || too_long > (last - from) / 2 && best.0 < too_long - 1 {
            let pairs = if best.0 < guess && guess < too_long {
                guess
            } else {
                (best.0 + too_long).div_ceil(2).min(too_long - 1)
            };
            match self.arc(from, from + 2 * pairs, room) {
                Some(bow) => (best, guess) = ((pairs, bow), pairs + stride),
                None => (too_long, guess) = (pairs, pairs.saturating_sub(stride)),
            }
            stride *= 2;
        }
        best
    }

    /// The arc through two nodes and one halfway, if sample nodes with their widths are within `room` of it.
    pub(super) fn arc(&self, from: usize, to: usize, room: f64) -> Option<Bow<N>> {
        let Precision { tolerance, slack } = self.precision;
        let (a, b, inner) = (&self.nodes[from], &self.nodes[to], &self.nodes[from + 1..to]);
        let at = |fraction: f64| {
            let position = a.position + fraction * (b.position - a.position);
            let after = inner.partition_point(|node| node.position < position).min(inner.len() - 1);
            let before = after.saturating_sub(1);
            &inner[if position - inner[before].position < inner[after].position - position { before } else { after }]
        };
        let fits = |bow: &Bow<N>| {
            let room = room - bow.circle.reading_error();
            let is_near = |node: &FitNode<N>| bow.distance_to(&node.point) + node.width <= room;
            match inner.len() {
                ..=SAMPLES => inner.iter().all(is_near),
                _ => (1..SAMPLES).all(|k| is_near(at(k as f64 / SAMPLES as f64))),
            }
        };
        let curved = Bow::through(a.point, at(0.5).point, b.point, slack)?;
        let straight = || Some(Bow::segment(a.point, b.point)).filter(fits);
        if curved.circle.reading_error() > 0.5 * tolerance {
            return straight();
        }
        // A bulge within the widths of the pieces may be their error alone, and the curve straight.
        let flat = (a.width + b.width).max(tolerance / 32.0).min(1e-3 * (b.position - a.position));
        let sag = (curved.circle.origin - (a.point + b.point) * 0.5).norm();
        let preferred = if sag <= flat { straight() } else { None };
        preferred.or_else(|| Some(curved).filter(fits))
    }
}
