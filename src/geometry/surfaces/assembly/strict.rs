//! With a gap of zero, proves that the chains are the exact intersection.
//!
//! The tube of each piece holds one true arc, on which the distance between the surfaces changes sign at a steady rate.
//! Where the tubes of several spans meet, their arcs are one curve if they all run the same way, because the distance
//! then changes sign only once across them. Apart from that no two tubes may meet, and a chain may end only where its
//! curve is proved to pass a border at an angle. Whatever fails these tests is left to exact algebra.

use super::super::fragment::{Crossing, Fragment};
use super::super::layout::{Corner, Layout};
use super::super::task::Task;
use super::approach::approaches;
use super::chains::Chain;
use crate::arith::rounding::safe;
use crate::geometry::spline::BoxTree;
use crate::{Error, Result};

fn unproved(task: &Task, place: super::super::Vector) -> Error {
    task.stalled("the intersection has a feature that is too small for doubles", place)
}

pub(super) fn lay_out(
    task: &Task,
    mut chains: Vec<Chain>,
    crumbs: &[Fragment],
    crossings: &[Crossing],
) -> Result<Layout> {
    approaches(task, &chains, |_, _| task.lengths.grain, |_, [point, _]| Err(unproved(task, point)))?;
    absorb(task, &mut chains, crumbs)?;
    let (mut layout, mut is_used) = (Layout::default(), vec![false; crossings.len()]);
    for mut chain in chains {
        let first = layout.corners.len();
        for end in (0..2).take(if chain.is_closed { 0 } else { 2 }) {
            layout.corners.push(end_corner(task, &mut chain, end, crossings, &mut is_used)?);
        }
        chain.lay_out([first, first + 1], task, &mut layout, |piece| inner_corner(task, piece));
    }
    match is_used.iter().position(|is_used| !is_used) {
        Some(index) => Err(unproved(task, crossings[index].site.position)),
        None => Ok(layout),
    }
}

/// Each crumb must run the same way as every piece beside it, and the first of these takes it into its tube.
fn absorb(task: &Task, chains: &mut [Chain], crumbs: &[Fragment]) -> Result<()> {
    let mut pieces: Vec<&mut Fragment> = chains.iter_mut().flat_map(|chain| &mut chain.pieces).collect();
    let Some(first) = crumbs.first() else { return Ok(()) };
    if pieces.is_empty() {
        return Err(unproved(task, first.at(0.0)));
    }
    let tree = BoxTree::new(pieces.iter().map(|piece| piece.bounds()).collect(), 1);
    for crumb in crumbs {
        let (ball, reach, mut is_held) = (crumb.to_ball(), 4.0 * task.lengths.grain, false);
        tree.visit(
            task.budget,
            |bounds| bounds.distance_to(ball.centre.into()) <= reach,
            |index| {
                let piece = &mut *pieces[index];
                let (t, distance) = piece.nearest(&ball.centre);
                if distance > reach {
                    return Ok(());
                }
                if !(crumb.direction(0.0).dot(&piece.direction(t)) > 0.1
                    && task.are_neighbours(&crumb.site(0.0), &piece.site(t)))
                {
                    return Err(unproved(task, ball.centre));
                }
                if !std::mem::replace(&mut is_held, true) {
                    piece.radius = piece.radius.max(safe(ball.reach_from(&piece.at(t)) + piece.rounding()));
                }
                Ok(())
            },
        )?;
        if !is_held {
            return Err(unproved(task, ball.centre));
        }
    }
    Ok(())
}

/// A corner at the start of a piece, through which the curve runs on.
fn inner_corner(task: &Task, piece: &Fragment) -> Corner {
    // The coordinate changes at least half as fast as the point moves, so the true curve takes its value close by.
    let (site, radius) = (piece.site(-1.0), safe(8.0 * (piece.thickness + piece.rounding())));
    Corner { site, radius, point: task.inner_point(&site, radius, piece.direction(-1.0).iamax()) }
}

/// The curve ends at whichever of the borders beside it comes first, if it passes them all the same way.
fn end_corner(
    task: &Task,
    chain: &mut Chain,
    end: usize,
    crossings: &[Crossing],
    is_used: &mut [bool],
) -> Result<Corner> {
    let (piece, t) = chain.end(end);
    let (site, mut radius, mut own) = (piece.site(t), 0.0f64, Vec::new());
    for (crossing, is_used) in crossings.iter().zip(is_used) {
        let distance = (crossing.site.position - site.position).norm();
        if distance <= crossing.radius + 4.0 * task.lengths.grain {
            if *is_used || crossing.is_exit != (end == 1) || !task.are_neighbours(&crossing.site, &site) {
                return Err(unproved(task, site.position));
            }
            (*is_used, radius) = (true, radius.max(safe(distance + crossing.radius)));
            own.push(crossing);
        }
    }
    if own.is_empty() {
        return Err(unproved(task, site.position));
    }
    // The true curve runs on from the piece's end to the vertex.
    let place = end * (chain.pieces.len() - 1);
    chain.pieces[place].radius = chain.pieces[place].radius.max(radius);
    Ok(Corner { site, radius, point: task.end_point(&site, radius, &own) })
}
