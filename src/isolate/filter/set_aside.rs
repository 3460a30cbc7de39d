//! Lets a search in the plane go on past a root that it cannot certify.
//!
//! The place of a stall is put in a small box, which the search then skips. Exact algebra is needed only there. That
//! pays once the whole exact solution costs more than the rest of the search.

use super::{Cell, encloses};
use crate::arith::Interval;
use crate::arith::rounding::power_of_two;
use crate::poly::MPoly;

/// The least product of the two degrees for which boxes are set aside.
const LEAST_BEZOUT_NUMBER: usize = 36;

/// The radius of a new box and the greatest width of one, as fractions of the width of the search.
const FIRST_RADIUS: f64 = power_of_two(-20);
const GREATEST_WIDTH: f64 = power_of_two(-4);

/// A stall beside a box makes that box larger by this factor. Along a curve of solutions that soon ends the search.
const GROWTH: f64 = 8.0;

const MOST_BOXES: usize = 64;

/// Covers the part at which a search within `bounds` has stalled by one of `boxes`. False if it should give up instead.
#[cold]
pub(super) fn cover(part: &[Interval], polys: &[&MPoly], bounds: &[Interval], boxes: &mut Vec<Cell>) -> bool {
    if !matches!((polys, part), ([f, g], [_, _]) if f.degree() * g.degree() >= LEAST_BEZOUT_NUMBER) {
        return false;
    }
    // A box keeps its centre, which is the best guess at the root.
    let grown = |cell: &Cell| -> Cell {
        cell.iter().map(|side| Interval::around(side.midpoint(), GROWTH * side.radius())).collect()
    };
    if let Some(cell) = boxes.iter_mut().find(|cell| encloses(&grown(cell), part)) {
        *cell = grown(cell);
        return cell.iter().zip(bounds).all(|(side, whole)| side.width() <= GREATEST_WIDTH * whole.width());
    }
    let around = |(side, whole): (&Interval, &Interval)| {
        Interval::around(side.midpoint(), side.radius().max(FIRST_RADIUS * whole.width()))
    };
    boxes.push(part.iter().zip(bounds).map(around).collect());
    boxes.len() <= MOST_BOXES
}
