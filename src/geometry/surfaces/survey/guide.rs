//! Guesses at a curve w = c(t) along which the near points of a cell lie. A strip around it then proves the guess.
//!
//! Let k be the order of a derivative of the level in w that has no zero. For k = 1 the surfaces cross, and the guess
//! is the zero of the level. For a larger k they touch, and it is the zero of the derivative of order k - 1, which is
//! the floor of the valley and hardly moves when the surfaces are rounded. Failing those, the guess is a wall.

use super::super::fragment::{Course, LEVEL};
use super::super::series::{NODES, Powers, Range, Ranges, Series, Track, WHOLE};
use super::cell::{Cell, Wall, WallKind};
use super::strip::{Failure, Strip};
use super::{Findings, Survey};
use crate::arith::Interval;

/// The highest order of contact that is followed.
const HIGHEST_ORDER: usize = 6;

/// A derivative counts as steady if its greatest size is at most this times its least. Widths are wider than they need
/// be by no more than that.
const STEADY: f64 = 3.0;

/// A guess may leave the cell by this much, as the polynomials continue.
const FARTHEST: f64 = 2.0;

/// The least size of the numbers in an interval, with their sign, if they are steady.
pub(super) fn steady(rate: Interval) -> Option<f64> {
    let (least, most) = if rate.lo > 0.0 { (rate.lo, rate.hi) } else { (rate.hi, rate.lo) };
    (rate.sign().is_some_and(|sign| sign.is_ne()) && most / least <= STEADY).then_some(least)
}

impl Survey<'_> {
    /// Settles a cell by a strip. If none serves, the error has the variable along which the last guess ran.
    pub(super) fn follow(&self, cell: &Cell) -> Result<Findings, (Failure, Option<usize>)> {
        let (is_exact, extents) = (self.task.lengths.is_exact(), cell.extents());
        let steepness =
            [cell.fields[LEVEL].get([1, 0]).abs() / extents[0], cell.fields[LEVEL].get([0, 1]).abs() / extents[1]];
        let curvature =
            [cell.fields[LEVEL].get([2, 0]).abs() / extents[0], cell.fields[LEVEL].get([0, 2]).abs() / extents[1]];
        let vars = if steepness[0] + curvature[0] > steepness[1] + curvature[1] { [0, 1] } else { [1, 0] };
        let views = vars.map(|var| std::cell::LazyCell::new(move || cell.with_across(var)));
        let mut failure = (Failure::Misfit, None);
        let mut note = |result: Result<Findings, Failure>, var: usize| {
            result
                .inspect_err(|&error| {
                    if failure.1.is_none() {
                        failure = (error, Some(1 - var))
                    }
                })
                .ok()
        };
        for order in 1..=if is_exact { 1 } else { HIGHEST_ORDER } {
            for (view, var) in views.iter().zip(vars) {
                if let Some(rate) = steady(view.fields[LEVEL].rate_across(order, 1.0))
                    && let Some(found) = note(self.follow_level(view, order, rate), var)
                {
                    return Ok(found);
                }
            }
        }
        let is_touched = |wall: &&Wall| !is_exact && wall.kind != WallKind::Rim && cell.margin(wall).lo <= wall.slack;
        for wall in cell.model.walls.iter().filter(is_touched) {
            let [along, across] = cell.fields[wall.field].variation(1);
            let var = usize::from(across * extents[0] > along * extents[1]);
            if let Ok(found) = self.follow_wall(&views[usize::from(var != vars[0])], wall) {
                return Ok(found);
            }
        }
        Err(failure)
    }

    fn follow_level(&self, cell: &Cell, order: usize, rate: f64) -> Result<Findings, Failure> {
        let Some(range) = entered(&cell.fields[LEVEL], order, rate, cell.model.threshold) else {
            return Ok(Findings::default());
        };
        let centre = zero_of(&cell.fields[LEVEL].part(0, range).across(order - 1), 0.0).ok_or(Failure::Misfit)?;
        Strip::new(self.task, &cell.part(0, range), &centre, Some(order), Course::Level).settle()
    }

    fn follow_wall(&self, cell: &Cell, wall: &Wall) -> Result<Findings, Failure> {
        let centre = zero_of(&cell.fields[wall.field], wall.bound).ok_or(Failure::Misfit)?;
        let order =
            (1..=HIGHEST_ORDER).find(|&order| steady(cell.fields[LEVEL].rate_across(order, centre.reach)).is_some());
        let course = if wall.kind == WallKind::Cut { Course::Bank } else { Course::Side };
        Strip::new(self.task, cell, &centre, order, course).settle()
    }
}

/// A range of t outside which a function is larger than `threshold` for every w of the cell, or `None` if it is so
/// everywhere. Its derivative of the given order has the sign of `rate`.
///
/// Taylor's formula shows that, at a t where the function is that large on one side of the cell and all its lower
/// derivatives take it farther from zero on the way in.
pub(super) fn entered(function: &Series, order: usize, rate: f64, threshold: f64) -> Option<Range> {
    let mut open = Ranges::of(WHOLE);
    for side in [-1.0, 1.0] {
        let (line, mut clear) = (Powers::constant(side), open.clone());
        for lower in 0..order {
            // The way in has the direction opposite to the side.
            let sign = rate.signum() * if side > 0.0 && (order + lower) % 2 == 1 { -1.0 } else { 1.0 };
            let values = function.across(lower).along(&line) * sign;
            clear = clear.surely_above(&values, if lower == 0 { threshold } else { 0.0 });
        }
        open = open.without(&clear);
    }
    // A little more keeps the range from being a point.
    open.hull().map(|[from, to]| [(from - 1e-3).max(-1.0), (to + 1e-3).min(1.0)])
}

/// A curve w = c(t) on which a polynomial is close to a value.
pub(super) fn zero_of(function: &Series, value: f64) -> Option<Powers> {
    let (mut values, mut w) = ([0.0; NODES.len()], 0.0);
    let is_level = function.variation(1)[0] == 0.0;
    for (found, t) in values.iter_mut().zip(NODES) {
        let slice = function.slice(t);
        let mut step = f64::INFINITY;
        for _ in 0..12 {
            let (own, slope) = slice.iter().rev().fold((0.0, 0.0), |(own, slope), c| (own * w + c, slope * w + own));
            step = (own - value) / slope;
            w = (w - step).clamp(-2.0 * FARTHEST, 2.0 * FARTHEST);
            if step.abs() < 1e-9 {
                break;
            }
        }
        if !(step.abs() < 1e-6 && w.abs() <= FARTHEST) {
            return None;
        }
        if is_level {
            return Some(Powers::constant(w));
        }
        *found = w;
    }
    Some(Powers::new(&Track::through(values))).filter(|curve| curve.reach <= 1.5 * FARTHEST)
}
