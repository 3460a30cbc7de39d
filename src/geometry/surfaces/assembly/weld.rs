//! Makes one curve of fragments that run side by side.
//!
//! Two spans both find a curve that follows the knot between them, and every cell across a valley finds its own line
//! along it. The best fragment is kept, and its radius grows to hold the tubes of the others.

use smallvec::{SmallVec, smallvec};

use super::super::Vector;
use super::super::fragment::{Course, Fragment, LEVEL, greatest_length};
use super::super::series::{NODES, Range, Track};
use super::super::task::Task;
use super::approach::neighbours;
use crate::Result;
use crate::arith::rounding::safe;

/// Whether a fragment is too short to have a direction that matters.
pub(super) fn is_crumb(task: &Task, fragment: &Fragment) -> bool {
    let spread = |track: &Track| track.norm() - track.terms[0].abs();
    Vector::from_fn(|axis, _| spread(&fragment.position()[axis])).norm() <= task.lengths.grain
}

/// Halves fragments until each stays within 45 degrees of its chord. It then neither meets itself nor turns back.
pub(super) fn straightened(
    task: &Task,
    mut waiting: Vec<Fragment>,
    crumbs: &mut Vec<Fragment>,
) -> Result<Vec<Fragment>> {
    let mut kept = Vec::with_capacity(waiting.len());
    waiting.reverse();
    while let Some(fragment) = waiting.pop() {
        task.budget.check_every(64, kept.len() + crumbs.len())?;
        if is_crumb(task, &fragment) {
            crumbs.push(fragment);
        } else if fragment.runs_along(&(fragment.at(1.0) - fragment.at(-1.0)).normalize(), 1.0) {
            kept.push(fragment);
        } else {
            waiting.extend([[0.0, 1.0], [-1.0, 0.0]].map(|range| fragment.part(range)));
        }
    }
    Ok(kept)
}

/// Pieces of the fragments, no two of which run side by side.
pub(super) fn weld(task: &Task, fragments: Vec<Fragment>, crumbs: &mut Vec<Fragment>) -> Result<Vec<Fragment>> {
    let grain = task.lengths.grain;
    let beside = neighbours(task, fragments.iter().map(|own| own.bounds().widened(4.0 * (own.thickness + grain))))?;
    let rank = |own: &Fragment| {
        (own.course, if own.course == Course::Bank { own.tracks[LEVEL].at(0.0).abs() } else { -own.length() })
    };
    let mut order: Vec<_> = fragments.iter().map(rank).zip(0..).collect();
    order.sort_by(|(a, _), (b, _)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut welder = Welder { task, pieces: Vec::with_capacity(fragments.len()) };
    let mut pieces_of = vec![0..0; fragments.len()];
    for (_, index) in order {
        task.budget.check()?;
        let others: SmallVec<[usize; 8]> = beside[index].iter().flat_map(|&other| pieces_of[other].clone()).collect();
        let first = welder.pieces.len();
        for range in welder.uncovered(&fragments[index], &others)? {
            let piece = fragments[index].part(range);
            if is_crumb(task, &piece) { &mut *crumbs } else { &mut welder.pieces }.push(piece);
        }
        pieces_of[index] = first..welder.pieces.len();
    }
    Ok(welder.pieces)
}

struct Welder<'a> {
    task: &'a Task<'a>,
    pieces: Vec<Fragment>,
}

impl Welder<'_> {
    /// The distance within which a fragment is the same curve as a piece.
    fn same_within(&self, fragment: &Fragment, piece: &Fragment) -> f64 {
        let lengths = &self.task.lengths;
        if lengths.is_exact() { lengths.grain } else { 1.25 * piece.radius.max(fragment.thickness) + 3.0 * lengths.gap }
    }

    /// The ranges of a fragment that none of the given pieces takes over.
    fn uncovered(&mut self, fragment: &Fragment, others: &[usize]) -> Result<SmallVec<[Range; 2]>> {
        let mut cuts: SmallVec<[f64; 8]> = smallvec![-1.0, 1.0];
        for piece in others.iter().map(|&index| &self.pieces[index]) {
            let feet = [-1.0, 1.0].map(|end| fragment.nearest(&piece.at(end)));
            cuts.extend(feet.iter().filter(|foot| foot.1 <= self.same_within(fragment, piece)).map(|foot| foot.0));
        }
        cuts.sort_by(f64::total_cmp);
        cuts.dedup();
        let mut kept: SmallVec<[Range; 2]> = SmallVec::new();
        for range in cuts.windows(2).map(|pair| [pair[0], pair[1]]) {
            let mut is_taken = false;
            for &index in others {
                is_taken = is_taken || self.take_over(index, fragment, range)?;
            }
            match kept.last_mut() {
                _ if is_taken => {}
                Some(last) if last[1] == range[0] => last[1] = range[1],
                _ => kept.push(range),
            }
        }
        Ok(kept)
    }

    /// Lets a piece take over a range of a fragment, if that runs beside it.
    fn take_over(&mut self, index: usize, fragment: &Fragment, range: Range) -> Result<bool> {
        let (piece, middle) = (&self.pieces[index], 0.5 * (range[0] + range[1]));
        let (limit, (foot, distance)) = (self.same_within(fragment, piece), piece.nearest(&fragment.at(middle)));
        // A range beyond the piece's end continues it, however short it is.
        if distance > limit || foot.abs() == 1.0 {
            return Ok(false);
        }
        let feet = range.map(|t| piece.nearest(&fragment.at(t)));
        if feet.iter().any(|foot| foot.1 > limit) {
            return Ok(false);
        }
        if self.task.lengths.is_exact() {
            let is_parallel = fragment.direction(middle).dot(&piece.direction(foot)) > 0.5;
            if !(is_parallel && self.task.are_neighbours(&fragment.site(middle), &piece.site(foot))) {
                return Err(self.task.stalled("two curves run closer than doubles can part", fragment.at(middle)));
            }
        }
        let Some(distance) = distance_from(piece, fragment, range, limit, self.task.lengths.grain) else {
            return Ok(false);
        };
        let piece = &mut self.pieces[index];
        piece.radius = piece.radius.max(safe(distance + fragment.radius));
        for (end, foot) in range.into_iter().zip(feet) {
            let is_cut_off = end.abs() == 1.0 && fragment.is_cut_off[usize::from(end > 0.0)];
            if is_cut_off && (piece.at(foot.0.signum()) - fragment.at(end)).norm() <= limit {
                piece.is_cut_off[usize::from(foot.0 > 0.0)] = true;
            }
        }
        Ok(true)
    }
}

/// A bound on the distance of every point of a range of a fragment from a piece, unless samples exceed `limit`.
///
/// It compares each point with a witness on the piece, whose parameter is a polynomial that follows the nearest one.
fn distance_from(piece: &Fragment, fragment: &Fragment, range: Range, limit: f64, grain: f64) -> Option<f64> {
    let (mut waiting, mut farthest): (SmallVec<[(Range, u32); 8]>, f64) = (smallvec![(range, 0)], 0.0);
    while let Some(([from, to], depth)) = waiting.pop() {
        let own = [0, 1, 2].map(|axis| fragment.position()[axis].part([from, to]));
        let foot = |t: f64| piece.nearest(&Vector::from_fn(|axis, _| own[axis].at(t)));
        let samples = [-1.0, 0.0, 1.0].map(foot);
        let sampled = samples.iter().fold(0.0f64, |most, sample| most.max(sample.1));
        if sampled > limit {
            return None;
        }
        let (ends, enough) = ([samples[0].0, samples[2].0], 1.25 * sampled + 0.125 * grain.max(fragment.radius));
        let other = [0, 1, 2].map(|axis| piece.position()[axis].part(ends));
        let mut distance = greatest_length([0, 1, 2].map(|axis| own[axis] - other[axis]));
        if distance > enough {
            let witness = Track::through(NODES.map(|t| (2.0 * foot(t).0 - ends[0] - ends[1]) / (ends[1] - ends[0])));
            // A monotone witness leaves the range only by what it does at its ends.
            let beyond = witness.at(1.0).abs().max(witness.at(-1.0).abs()) - 1.0 + witness.value_error();
            if witness.derivative().range().lo > 0.0 && beyond <= 1e-9 {
                let apart = greatest_length([0, 1, 2].map(|axis| own[axis] - other[axis].after(&witness)));
                distance = distance.min(safe(apart + 2.0 * beyond.max(0.0) * piece.speed()));
            }
        }
        if distance <= enough || depth == 10 && distance <= 2.0 * limit {
            farthest = farthest.max(distance);
        } else if depth == 10 {
            return None;
        } else {
            let middle = 0.5 * (from + to);
            waiting.extend([([middle, to], depth + 1), ([from, middle], depth + 1)]);
        }
    }
    Some(farthest)
}
