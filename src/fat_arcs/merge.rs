//! Covers each chain of pieces by few long arcs that meet end to end, and proves their widths.

use super::chain::{CHUNK, Chain};
use super::circle::{Bow, Piece, Vector};
use crate::Result;
use crate::context::Budget;

/// Arcs in order, each with its width.
pub(super) struct Run<const N: usize> {
    pub(super) arcs: Vec<(Bow<N>, f64)>,
    pub(super) closed: bool,
}

/// A point along a chain.
#[derive(Clone, Copy)]
struct Node<const N: usize> {
    point: Vector<N>,
    /// The width of its piece, and the length of the chain before it.
    width: f64,
    position: f64,
}

/// Fitting looks at no more than about this many nodes of an arc.
const SAMPLES: usize = 12;

/// The fewest nodes in one task of fitting.
const STRETCH: usize = 4 * CHUNK;

/// Every piece is within its width of a point that is within an arc's width less that of the arc.
pub(super) fn merge<const N: usize>(
    pieces: &[Piece<N>],
    chains: &[Chain],
    tolerance: f64,
    slack: f64,
    budget: &Budget,
) -> Result<Vec<Run<N>>> {
    let runs = budget.map(chains.iter().collect(), |chain| {
        let merger = Merger::new(pieces, chain, tolerance, slack, budget);
        // Fitting samples the chain, so it may be too bold. Then it is repeated with less room.
        let mut outcome = merger.attempt(0.94)?;
        for room in [0.85, 0.7, 0.5] {
            if !outcome.1.is_empty() {
                outcome = merger.attempt(room)?;
            }
        }
        let alone = |&index: &usize| {
            let Piece { circle, range, width } = pieces[index];
            let (a, b) = (pieces[index].end(0), pieces[index].end(1));
            let bow =
                Bow::through(a, circle.at(0.5 * (range[0] + range[1])), b, slack).unwrap_or_else(|| Bow::segment(a, b));
            Run { arcs: vec![(bow, width + bow.reach(&circle, range) + slack)], closed: false }
        };
        Ok([outcome.0].into_iter().chain(outcome.1.iter().map(alone)).collect::<Vec<_>>())
    })?;
    Ok(runs.into_iter().flatten().collect())
}

struct Merger<'a, const N: usize> {
    pieces: &'a [Piece<N>],
    chain: &'a Chain,
    /// An odd number of them. Arcs end at those with even indices.
    nodes: Vec<Node<N>>,
    /// For each step, a node on it.
    anchors: Vec<usize>,
    tolerance: f64,
    slack: f64,
    budget: &'a Budget<'a>,
}

impl<'a, const N: usize> Merger<'a, N> {
    fn new(pieces: &'a [Piece<N>], chain: &'a Chain, tolerance: f64, slack: f64, budget: &'a Budget<'a>) -> Self {
        let (first, last) = (chain.steps[0], chain.steps[chain.steps.len() - 1]);
        let (opening, end) = if chain.closed { last } else { (first.0, 1 - first.1) };
        let mut nodes = vec![Node { point: pieces[opening].end(end), width: pieces[opening].width, position: 0.0 }];
        let mut anchors = Vec::with_capacity(chain.steps.len());
        for (done, &(index, ahead)) in chain.steps.iter().enumerate() {
            let (piece, previous) = (&pieces[index], nodes[nodes.len() - 1]);
            let (from, to) = (piece.nearest(&previous.point).0, piece.range[ahead]);
            let node = |t: f64| {
                let point = piece.circle.at(t);
                Node { point, width: piece.width, position: previous.position + (point - previous.point).norm() }
            };
            // A step much shorter than the widths has no direction of its own.
            if (to - from).abs() > 2.0 * (piece.width + previous.width).min(0.01 * tolerance) || nodes.len() == 1 {
                nodes.extend([node(0.5 * (from + to)), node(to)]);
            } else if done + 1 == chain.steps.len() {
                nodes.pop();
                nodes.push(node(to));
            }
            anchors.push(nodes.len() - 2);
        }
        Self { pieces, chain, nodes, anchors, tolerance, slack, budget }
    }

    /// The arcs for a share of the tolerance, and the pieces that they fail to cover.
    fn attempt(&self, share: f64) -> Result<(Run<N>, Vec<usize>)> {
        let (last, room) = (self.nodes.len() - 1, share * self.tolerance);
        // Each task ends an arc, so it gets the nodes of many, judged by the first.
        let length = if last > STRETCH { STRETCH.max(32 * self.longest(0, last, 2, room).0) } else { STRETCH };
        let stretch = |first: usize| self.fit(first, last.min(first + length), room);
        let fitted = self.budget.map((0..last).step_by(length).collect(), stretch)?.concat();
        let arc_of = |step: usize| fitted.partition_point(|(end, _)| *end <= self.anchors[step]);
        let steps = self.chain.steps.iter().enumerate().map(|(place, step)| (step.0, [place; 2]));
        let members: Vec<(usize, [usize; 2])> = steps.chain(self.chain.riders.iter().copied()).collect();
        let measure = |members: &[(usize, [usize; 2])]| {
            let (mut claims, mut missed) = (Vec::with_capacity(2 * members.len()), Vec::new());
            for &(index, hosts) in members {
                let start = claims.len();
                self.claim(&self.pieces[index], &fitted, hosts.map(arc_of), &mut claims);
                if !claims[start..].iter().all(|claim| claim.1 <= self.tolerance) {
                    claims.truncate(start);
                    missed.push(index);
                }
            }
            Ok((claims, missed))
        };
        let (mut arcs, mut missed): (Vec<_>, _) =
            (fitted.iter().map(|&(_, bow)| (bow, self.slack)).collect(), Vec::new());
        for (claims, more) in self.budget.map(members.chunks(CHUNK).collect(), measure)? {
            claims.into_iter().for_each(|(arc, width)| arcs[arc].1 = width.max(arcs[arc].1));
            missed.extend(more);
        }
        Ok((Run { arcs, closed: self.chain.closed }, missed))
    }

    /// Cuts a piece where arcs meet on it, and gives each part to the nearest arc, with the width that this needs.
    fn claim(&self, piece: &Piece<N>, arcs: &[(usize, Bow<N>)], hosts: [usize; 2], claims: &mut Vec<(usize, f64)>) {
        let count = arcs.len();
        let mut near: smallvec::SmallVec<[usize; 6]> =
            hosts.iter().flat_map(|&host| [host, (host + 1) % count, (host + count - 1) % count]).collect();
        near.sort_unstable();
        near.dedup();
        let mut cuts: smallvec::SmallVec<[f64; 8]> = piece.range.into_iter().collect();
        for joint in near.iter().map(|&arc| &arcs[arc].1.ends[0]).chain([&arcs[near[near.len() - 1]].1.ends[1]]) {
            if (joint - piece.circle.origin).norm_squared()
                <= (piece.range[1].max(-piece.range[0]) + self.tolerance).powi(2)
            {
                cuts.push(piece.nearest(joint).0);
            }
        }
        cuts.sort_unstable_by(f64::total_cmp);
        for part in cuts.windows(2).filter(|part| part[0] < part[1] || piece.length() == 0.0) {
            let middle = piece.circle.at(0.5 * (part[0] + part[1]));
            let distances = near.iter().map(|&arc| (arcs[arc].1.distance_to(&middle), arc));
            let arc =
                distances.fold((f64::INFINITY, hosts[0]), |best, other| if other.0 < best.0 { other } else { best }).1;
            claims.push((arc, piece.width + arcs[arc].1.reach(&piece.circle, [part[0], part[1]]) + self.slack));
        }
    }

    /// Arcs from one node to another, each as long as seems to keep within `room`, with the node where it ends.
    fn fit(&self, mut from: usize, last: usize, room: f64) -> Result<Vec<(usize, Bow<N>)>> {
        let (mut arcs, mut guess) = (Vec::new(), 2);
        while from < last {
            self.budget.check()?;
            let (pairs, bow) = self.longest(from, last, guess, room);
            (from, guess) = (from + 2 * pairs, pairs);
            arcs.push((from, bow));
        }
        Ok(arcs)
    }

    /// About the longest arc from a node, and its length in pairs of nodes: sought outward from a guess, then by halving.
    fn longest(&self, from: usize, last: usize, mut guess: usize, room: f64) -> (usize, Bow<N>) {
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
    fn arc(&self, from: usize, to: usize, room: f64) -> Option<Bow<N>> {
        let (a, b, inner) = (&self.nodes[from], &self.nodes[to], &self.nodes[from + 1..to]);
        let at = |fraction: f64| {
            let position = a.position + fraction * (b.position - a.position);
            let after = inner.partition_point(|node| node.position < position).min(inner.len() - 1);
            let before = after.saturating_sub(1);
            &inner[if position - inner[before].position < inner[after].position - position { before } else { after }]
        };
        let fitting = |flat: f64| {
            let bow = Bow::through(a.point, at(0.5).point, b.point, flat)?;
            let fits = |node: &Node<N>| bow.distance_to(&node.point) + node.width <= room;
            let sampled = match inner.len() {
                ..=SAMPLES => inner.iter().all(fits),
                _ => (1..SAMPLES).all(|k| fits(at(k as f64 / SAMPLES as f64))),
            };
            sampled.then_some(bow)
        };
        // A bulge within the widths of the pieces may be their error alone, and the curve straight.
        let (curved, flat) = (
            fitting(self.slack)?,
            (a.width + b.width).max(self.tolerance / 32.0).min(1e-3 * (b.position - a.position)),
        );
        let sag = (curved.circle.origin - (a.point + b.point) * 0.5).norm();
        Some(if sag <= flat { fitting(flat).unwrap_or(curved) } else { curved })
    }
}
