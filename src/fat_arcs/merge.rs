//! Covers each chain of pieces by few long arcs that meet end to end, and proves their widths.

use smallvec::SmallVec;

use super::chain::{CHUNK, Chain};
use super::circle::{Bow, Piece};
use super::fit::{FIRST_ROOM, FitNode, Fitter};
use super::precision::Precision;
use crate::Result;
use crate::context::Budget;

/// Arcs in order, each with its width, and the pieces that they hold.
pub(super) struct ArcRun<const N: usize> {
    pub(super) arcs: Vec<(Bow<N>, f64)>,
    pub(super) closed: bool,
    pub(super) pieces: Vec<usize>,
}

/// The fewest nodes in one task of fitting.
const STRETCH: usize = 4 * CHUNK;

/// Every piece is within its width of a point that is within an arc's width less that of the arc.
pub(super) fn merge<const N: usize>(
    pieces: &[Piece<N>],
    chains: &[Chain],
    precision: Precision,
    budget: &Budget,
) -> Result<Vec<ArcRun<N>>> {
    let runs = budget.map(chains.iter().collect(), |chain| {
        let merger = Merger::new(pieces, chain, precision, budget);
        // Fitting samples the chain, so it may be too bold. Then it is repeated with less room.
        let (mut run, mut missed) = merger.attempt(FIRST_ROOM)?;
        for room in [0.85, 0.7, 0.5] {
            if !missed.is_empty() {
                (run, missed) = merger.attempt(room)?;
            }
        }
        let alone = |index: usize| {
            let piece = &pieces[index];
            let arc = piece.own_arc([piece.end(0), piece.end(1)], precision.slack);
            ArcRun { arcs: vec![arc], closed: false, pieces: vec![index] }
        };
        Ok([run].into_iter().chain(missed.into_iter().map(alone)).collect::<Vec<_>>())
    })?;
    Ok(runs.into_iter().flatten().collect())
}

struct Merger<'a, const N: usize> {
    pieces: &'a [Piece<N>],
    chain: &'a Chain,
    fitter: Fitter<N>,
    /// For each step, a node on it.
    anchors: Vec<usize>,
    budget: &'a Budget<'a>,
}

impl<'a, const N: usize> Merger<'a, N> {
    fn new(pieces: &'a [Piece<N>], chain: &'a Chain, precision: Precision, budget: &'a Budget<'a>) -> Self {
        let (first, last) = (chain.steps[0], chain.steps[chain.steps.len() - 1]);
        let (opening, end) = if chain.closed { last } else { (first.0, 1 - first.1) };
        let mut nodes = vec![FitNode { point: pieces[opening].end(end), width: pieces[opening].width, position: 0.0 }];
        let mut anchors = Vec::with_capacity(chain.steps.len());
        for (done, &(index, ahead)) in chain.steps.iter().enumerate() {
            let (piece, previous) = (&pieces[index], nodes[nodes.len() - 1]);
            let (from, to) = (piece.nearest(&previous.point).0, piece.range[ahead]);
            let node = |t: f64| previous.then(piece.circle.at(t), piece.width);
            // A step much shorter than the widths has no direction of its own.
            let shortest = 2.0 * (piece.width + previous.width).min(0.01 * precision.tolerance);
            if (to - from).abs() > shortest || nodes.len() == 1 {
                nodes.extend([node(0.5 * (from + to)), node(to)]);
            } else if done + 1 == chain.steps.len() {
                nodes.pop();
                nodes.push(node(to));
            }
            anchors.push(nodes.len() - 2);
        }
        Self { pieces, chain, fitter: Fitter { nodes, precision }, anchors, budget }
    }

    /// The arcs for a share of the tolerance, and the pieces that they fail to cover.
    fn attempt(&self, share: f64) -> Result<(ArcRun<N>, Vec<usize>)> {
        let precision = self.fitter.precision;
        let (last, room) = (self.fitter.nodes.len() - 1, share * precision.tolerance);
        // Each task ends an arc, so it gets the nodes of many, judged by the first.
        let length = if last > STRETCH { STRETCH.max(32 * self.fitter.longest(0, last, 2, room).0) } else { STRETCH };
        let stretch = |first: usize| self.fit(first, last.min(first + length), room);
        let fitted = self.budget.map((0..last).step_by(length).collect(), stretch)?.concat();
        let arc_of = |step: usize| fitted.partition_point(|(end, _)| *end <= self.anchors[step]);
        let steps = self.chain.steps.iter().enumerate().map(|(place, step)| (step.0, [place; 2]));
        let members: Vec<(usize, [usize; 2])> = steps.chain(self.chain.riders.iter().copied()).collect();
        let measure = |members: &[(usize, [usize; 2])]| {
            let (mut claims, mut held, mut missed) = (Vec::with_capacity(2 * members.len()), Vec::new(), Vec::new());
            for &(index, hosts) in members {
                let start = claims.len();
                self.claim(&self.pieces[index], &fitted, hosts.map(arc_of), &mut claims);
                if claims[start..].iter().all(|claim| claim.1 <= precision.arc_width()) {
                    held.push(index);
                } else {
                    claims.truncate(start);
                    missed.push(index);
                }
            }
            Ok((claims, held, missed))
        };
        let arcs = fitted.iter().map(|&(_, bow)| (bow, precision.slack)).collect();
        let (mut run, mut all_missed) = (ArcRun { arcs, closed: self.chain.closed, pieces: Vec::new() }, Vec::new());
        for (claims, held, missed) in self.budget.map(members.chunks(CHUNK).collect(), measure)? {
            claims.into_iter().for_each(|(arc, width)| run.arcs[arc].1 = width.max(run.arcs[arc].1));
            run.pieces.extend(held);
            all_missed.extend(missed);
        }
        Ok((run, all_missed))
    }

    /// Cuts a piece where arcs meet on it, and gives each part to the nearest arc, with the width that this needs.
    fn claim(&self, piece: &Piece<N>, arcs: &[(usize, Bow<N>)], hosts: [usize; 2], claims: &mut Vec<(usize, f64)>) {
        let (count, Precision { tolerance, slack }) = (arcs.len(), self.fitter.precision);
        let mut near: SmallVec<[usize; 6]> =
            hosts.iter().flat_map(|&host| [host, (host + 1) % count, (host + count - 1) % count]).collect();
        near.sort_unstable();
        near.dedup();
        let mut cuts: SmallVec<[f64; 8]> = piece.range.into_iter().collect();
        for joint in near.iter().map(|&arc| &arcs[arc].1.ends[0]).chain([&arcs[near[near.len() - 1]].1.ends[1]]) {
            if (joint - piece.circle.origin).norm_squared() <= (piece.range[1].max(-piece.range[0]) + tolerance).powi(2)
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
            claims.push((arc, arcs[arc].1.width_for(&Piece { range: [part[0], part[1]], ..*piece }, slack)));
        }
    }

    /// Arcs from one node to another, each as long as seems to keep within `room`, with the node where it ends.
    fn fit(&self, mut from: usize, last: usize, room: f64) -> Result<Vec<(usize, Bow<N>)>> {
        let (mut arcs, mut guess) = (Vec::new(), 2);
        while from < last {
            self.budget.check()?;
            let (pairs, bow) = self.fitter.longest(from, last, guess, room);
            (from, guess) = (from + 2 * pairs, pairs);
            arcs.push((from, bow));
        }
        Ok(arcs)
    }
}
