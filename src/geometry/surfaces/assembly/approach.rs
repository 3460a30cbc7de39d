//! Finds where the pieces of curves come close to each other.

use smallvec::{SmallVec, smallvec};

use super::super::Vector;
use super::super::fragment::{Fragment, dot};
use super::super::series::{Range, WHOLE};
use super::super::task::Task;
use super::chains::Chain;
use crate::Result;
use crate::arith::rounding::safe;
use crate::geometry::spline::{Bounds, BoxTree};

/// For each box, the others that meet it.
pub(super) fn neighbours(task: &Task, boxes: impl Iterator<Item = Bounds>) -> Result<Vec<SmallVec<[usize; 4]>>> {
    let boxes: Vec<Bounds> = boxes.collect();
    let (mut lists, mut pairs) = (vec![SmallVec::new(); boxes.len()], 0.0);
    if boxes.len() > 1 {
        BoxTree::new(boxes, 1).self_pairs(0.0, task.budget, |a, b| {
            lists[a].push(b);
            lists[b].push(a);
            pairs += 1.0;
            task.budget.reserve(32.0 * pairs, "the pieces of an intersection")
        })?;
    }
    Ok(lists)
}

/// Calls `found` with a point of each of two pieces that may come within `distance` of each other, other than where one
/// leads on into the other. Each piece is named by its chain and its place in that.
pub(crate) fn approaches(
    task: &Task,
    chains: &[Chain],
    distance: impl Fn(&Fragment, &Fragment) -> f64,
    mut found: impl FnMut([(usize, usize); 2], [Vector; 2]) -> Result<()>,
) -> Result<()> {
    let names: Vec<_> =
        chains.iter().enumerate().flat_map(|(c, own)| (0..own.pieces.len()).map(move |k| (c, k))).collect();
    let piece = |index: usize| &chains[names[index].0].pieces[names[index].1];
    let boxes = (0..names.len()).map(piece).map(|own| own.bounds().widened(distance(own, own)));
    for (a, others) in neighbours(task, boxes)?.into_iter().enumerate() {
        for b in others.into_iter().filter(|&b| b > a) {
            task.budget.check()?;
            let leads = |from: usize, to: usize| {
                names[from].0 == names[to].0 && chains[names[from].0].after(names[from].1) == Some(names[to].1)
            };
            if let Some(points) =
                approach([piece(a), piece(b)], [leads(a, b), leads(b, a)], distance(piece(a), piece(b)))
            {
                found([names[a], names[b]], points)?;
            }
        }
    }
    Ok(())
}

/// `leads[k]` says whether piece k ends where the other starts. Two parts that hold such a joint are one simple curve if
/// both run forward along one direction.
fn approach(pieces: [&Fragment; 2], leads: [bool; 2], distance: f64) -> Option<[Vector; 2]> {
    let mut waiting: SmallVec<[[Range; 2]; 16]> = smallvec![[WHOLE; 2]];
    for _ in 0..2000 {
        let ranges = waiting.pop()?;
        let parts = [0, 1].map(|k| pieces[k].part(ranges[k]));
        let is_joint = |k: usize| {
            let forward = || parts[k].direction(1.0) + parts[1 - k].direction(-1.0);
            leads[k]
                && ranges[k][1] == 1.0
                && ranges[1 - k][0] == -1.0
                && parts.iter().all(|part| part.runs_along(&forward(), f64::INFINITY))
        };
        if is_joint(0) || is_joint(1) {
            continue;
        }
        let (along, first) = parts[0].nearest(&parts[1].at(0.0));
        let (across, _) = parts[1].nearest(&parts[0].at(along));
        let (along, _) = parts[0].nearest(&parts[1].at(across));
        let points = [parts[0].at(along), parts[1].at(across)];
        let direction = (points[1] - points[0]).normalize();
        let [near, far] = parts.each_ref().map(|part| dot(part.position(), &direction).range());
        if far.lo - near.hi > safe(distance) {
            continue;
        }
        let (lengths, has_joint) = (parts.each_ref().map(Fragment::length), leads[0] || leads[1]);
        let longer = usize::from(lengths[1] > lengths[0]);
        if !has_joint && first.min((points[1] - points[0]).norm()) <= distance || lengths[longer] <= distance {
            return Some(points);
        }
        let [from, to] = ranges[longer];
        for half in [[from, 0.5 * (from + to)], [0.5 * (from + to), to]] {
            waiting.push(if longer == 0 { [half, ranges[1]] } else { [ranges[0], half] });
        }
    }
    waiting.pop().map(|ranges| [0, 1].map(|k| pieces[k].at(ranges[k][0])))
}
