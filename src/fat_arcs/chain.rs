//! Puts the pieces in order along the curve. Neighbours overlap a little, so a walk steps from the end of one piece
//! into whichever other holds that end and goes furthest.

use smallvec::SmallVec;

use super::circle::{Piece, Vector};
use crate::Result;
use crate::context::Budget;

/// Items in one task of a pass over all pieces.
pub(super) const CHUNK: usize = 1024;

/// The pieces along one branch.
pub(super) struct Chain {
    /// Each piece of the walk, and which of its ends is ahead.
    pub(super) steps: Vec<(usize, usize)>,
    /// Pieces that the walk passed by, each with the steps that hold its two ends.
    pub(super) riders: Vec<(usize, [usize; 2])>,
    /// Whether the last step leads into the first.
    pub(super) closed: bool,
}

/// Boxes around the pieces, then around each four neighbours in their list, and so on. The subdivision lists pieces in
/// an order that keeps these small.
struct HullTree<const N: usize>(Vec<Vec<[Vector<N>; 2]>>);

impl<const N: usize> HullTree<N> {
    fn new(pieces: &[Piece<N>]) -> Self {
        let mut levels = vec![pieces.iter().map(Piece::hull).collect::<Vec<_>>()];
        while let Some(top) = levels.last().filter(|top| top.len() > 1) {
            let hull =
                |group: &[[Vector<N>; 2]]| group.iter().fold(group[0], |[lo, hi], [a, b]| [lo.inf(a), hi.sup(b)]);
            levels.push(top.chunks(4).map(hull).collect());
        }
        Self(levels)
    }

    /// Visits every piece whose box meets the given one.
    fn visit(&self, [lo, hi]: [Vector<N>; 2], pending: &mut Vec<(usize, usize)>, mut visit: impl FnMut(usize)) {
        pending.push((self.0.len() - 1, 0));
        while let Some((level, first)) = pending.pop() {
            for ([a, b], index) in self.0[level][first..].iter().take(4).zip(first..) {
                if (0..N).fold(true, |meets, var| meets & (a[var] <= hi[var]) & (lo[var] <= b[var])) {
                    if level == 0 { visit(index) } else { pending.push((level - 1, 4 * index)) }
                }
            }
        }
    }
}

/// For each end of a piece, the other pieces that hold it.
type Holders = [SmallVec<[u32; 4]>; 2];

/// In chunks, as the threads made them: joining those would be work for one thread alone.
fn holders<const N: usize>(pieces: &[Piece<N>], budget: &Budget) -> Result<Vec<Vec<Holders>>> {
    let tree = HullTree::new(pieces);
    let of_chunk = |first: usize| {
        let (mut pending, mut near, mut all) = (Vec::new(), Vec::new(), Vec::with_capacity(CHUNK));
        // A few neighbours in the list share one search.
        for (group, start) in pieces[first..pieces.len().min(first + CHUNK)].chunks(4).zip((first..).step_by(4)) {
            let ([lo, hi], margin) = (tree.0.get(1).map_or(tree.0[0][0], |level| level[start / 4]), group[0].width);
            near.clear();
            tree.visit([lo.add_scalar(-margin), hi.add_scalar(margin)], &mut pending, |index| near.push(index));
            for (piece, own) in group.iter().zip(start..) {
                all.push([0, 1].map(|which| {
                    let (x, direction) = (piece.end(which), piece.circle.direction(piece.range[which]));
                    let holds = |&&index: &&usize| {
                        let (other, [lo, hi]) = (&pieces[index], &tree.0[0][index]);
                        let gap = 2.0 * piece.width;
                        index != own && (0..N).all(|var| lo[var] <= x[var] + gap && x[var] - gap <= hi[var]) && {
                            let (t, square) = other.nearest(&x);
                            square <= (gap + 2.0 * other.width).powi(2)
                                && other.circle.direction(t).dot(&direction).abs() > 0.7
                        }
                    };
                    near.iter().filter(holds).map(|&index| index as u32).collect()
                }));
            }
        }
        Ok(all)
    };
    budget.map((0..pieces.len()).step_by(CHUNK).collect(), of_chunk)
}

/// Every piece is a step or a rider of exactly one chain.
pub(super) fn chain<const N: usize>(pieces: &[Piece<N>], budget: &Budget) -> Result<Vec<Chain>> {
    let mut walker = Walker { pieces, holders: holders(pieces, budget)?, places: vec![None; pieces.len()], budget };
    let mut chains: Vec<Chain> = Vec::new();
    // A sliver gives no clear direction, so walks start from slender pieces where there are any.
    let is_slender = |&index: &usize| pieces[index].length() > 16.0 * pieces[index].width;
    for seed in (0..pieces.len()).filter(is_slender).chain((0..pieces.len()).filter(|index| !is_slender(index))) {
        if walker.places[seed].is_some() {
            continue;
        }
        let host = |end: &SmallVec<[u32; 4]>| end.iter().find_map(|&other| walker.places[other as usize]);
        match walker.holders[seed / CHUNK][seed % CHUNK].each_ref().map(host) {
            [Some(a), Some(b)] if a.0 == b.0 => chains[a.0].riders.push((seed, [a.1, b.1])),
            _ => chains.push(walker.branch(seed, chains.len())?),
        }
    }
    Ok(chains)
}

struct Walker<'a, const N: usize> {
    pieces: &'a [Piece<N>],
    holders: Vec<Vec<Holders>>,
    /// For each piece that is a step, its chain and its place there.
    places: Vec<Option<(usize, usize)>>,
    budget: &'a Budget<'a>,
}

impl<const N: usize> Walker<'_, N> {
    fn branch(&mut self, seed: usize, number: usize) -> Result<Chain> {
        let (mut steps, closed) = self.walk((seed, 1), number)?;
        if !closed {
            let behind = self.walk((seed, 0), number)?.0;
            steps.splice(..1, behind.into_iter().rev().map(|(piece, ahead)| (piece, 1 - ahead)));
        }
        steps.iter().enumerate().for_each(|(place, step)| self.places[step.0] = Some((number, place)));
        Ok(Chain { steps, riders: Vec::new(), closed })
    }

    /// The steps from `first` on, and whether they come back to it.
    fn walk(&mut self, first: (usize, usize), number: usize) -> Result<(Vec<(usize, usize)>, bool)> {
        let (mut steps, mut current, mut length) = (Vec::new(), first, 0.0);
        loop {
            self.budget.check()?;
            steps.push(current);
            self.places[current.0] = Some((number, 0));
            let (piece, ahead) = (&self.pieces[current.0], current.1);
            let (x, heading) =
                (piece.end(ahead), piece.circle.direction(piece.range[ahead]) * (2.0 * ahead as f64 - 1.0));
            let mut best = (0.0, None);
            for &index in &self.holders[current.0 / CHUNK][current.0 % CHUNK][ahead] {
                let (index, other) = (index as usize, &self.pieces[index as usize]);
                let t = other.nearest(&x).0;
                let end = usize::from(other.circle.direction(t).dot(&heading) > 0.0);
                let gain = (other.range[end] - t).abs();
                if (index, end) == first && length > self.pieces[first.0].length() {
                    return Ok((steps, true));
                }
                if self.places[index].is_none() && gain > best.0 {
                    best = (gain, Some((index, end)));
                }
            }
            let (gain, Some(next)) = best else { return Ok((steps, false)) };
            (current, length) = (next, length + gain);
        }
    }
}
