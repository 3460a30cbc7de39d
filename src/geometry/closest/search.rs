//! Branch and bound in doubles, on one span or a part of one.
//!
//! The cell with the least lower bound is examined next, and the search ends when that bound exceeds the *ceiling*, a
//! value that the squared distance is known to fall below. Every closest point then lies in one of the findings.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::cell::{CellForms, Minimum, Ranges, Verdict};
use super::form::{Accuracy, Form, Sizes, extremes, halve, least, specialized};
use crate::Result;
use crate::arith::Interval;
use crate::arith::rounding::{power_of_two, relative, safe};
use crate::context::Budget;

/// A cell of this width is not halved, so that doubles can still tell its points apart.
const LEAST_WIDTH: f64 = power_of_two(-42);

/// How many cells one span may take. Only a long and very flat valley across both parameters needs more.
pub(super) const MOST_CELLS: usize = 20_000;

#[derive(Clone, Copy, Debug)]
pub(super) enum Finding {
    Minimum(Minimum),
    /// A cell that a more accurate form may settle.
    Blurred(Ranges),
    /// Subdivision will not settle this span.
    Stalled,
}

/// What the searches of one question have found.
pub(super) struct Findings {
    /// Some point is strictly nearer than this.
    pub(super) ceiling: f64,
    /// Each has its span, and a lower bound on the squared distance.
    pub(super) list: SmallVec<[(usize, f64, Finding); 2]>,
}

/// The cell at which a search starts. Its coefficients are the only ones in the workspace.
pub(super) struct Seed {
    pub(super) span: usize,
    pub(super) ranges: Ranges,
    pub(super) sizes: Sizes,
    pub(super) is_rational: bool,
    /// Of N and of V.
    pub(super) accuracy: [Accuracy; 2],
    /// Whether no better form can be had, so that it is halved even if it is blurred.
    pub(super) is_sharpest: bool,
}

#[derive(Clone, Copy)]
struct Cell {
    ranges: Ranges,
    sizes: Sizes,
    accuracy: [Accuracy; 2],
    least: f64,
    level: f64,
}

/// Memory that is kept from one search to the next.
#[derive(Default)]
pub(super) struct Workspace {
    /// The coefficients of each slot: those of N, and right after them those of V.
    pub(super) values: Vec<f64>,
    /// Room for the control points from which a seed is made.
    pub(super) points: Vec<[f64; 4]>,
    cells: Vec<Cell>,
    free_slots: Vec<usize>,
    waiting: BinaryHeap<Reverse<(i64, usize)>>,
    room: Vec<f64>,
}

struct Search<'a> {
    workspace: &'a mut Workspace,
    findings: &'a mut Findings,
    span: usize,
    slot_length: usize,
}

impl Workspace {
    /// Adds to the findings, and returns how many cells that took.
    pub(super) fn search(&mut self, seed: &Seed, findings: &mut Findings, budget: &Budget) -> Result<usize> {
        let &Seed { span, ranges, sizes, is_rational, accuracy, is_sharpest } = seed;
        self.room.resize(self.room.len().max(3 * sizes[0] * sizes[1]), 0.0);
        self.waiting.clear();
        self.free_slots.clear();
        self.cells.clear();
        self.cells.push(Cell { ranges, sizes, accuracy, least: 0.0, level: 0.0 });
        let mut search = Search { slot_length: self.values.len(), workspace: self, findings, span };
        search.enter(0, sizes, is_rational);
        let mut count = 0;
        while let Some(Reverse((_, slot))) = search.workspace.waiting.pop() {
            let Cell { sizes, least, .. } = search.workspace.cells[slot];
            if least > search.findings.ceiling {
                break;
            }
            budget.check()?;
            if count % 16 == 15 {
                budget.reserve((16 * search.workspace.values.len()) as f64, "the search for the closest point")?;
            }
            count += 1;
            let goes_on = count <= MOST_CELLS
                && specialized(
                    sizes,
                    is_rational,
                    #[inline(always)]
                    |sizes, is_rational| search.step(slot, sizes, is_rational, is_sharpest && count == 1),
                );
            if !goes_on {
                search.findings.list.push((span, least, Finding::Stalled));
                break;
            }
        }
        Ok(count)
    }
}

impl Search<'_> {
    /// Examines a cell, and says whether the search can go on.
    #[inline(always)]
    fn step(&mut self, slot: usize, sizes: Sizes, is_rational: bool, must_halve: bool) -> bool {
        let Workspace { values, cells, room, .. } = &mut *self.workspace;
        let (Cell { ranges, accuracy, least: lowest, level, .. }, length) = (cells[slot], sizes[0] * sizes[1]);
        let own = &values[slot * self.slot_length..];
        let form = |k: usize| Form { sizes, values: &own[k * length..][..length], accuracy: accuracy[k] };
        let forms = CellForms { ranges, numerator: form(0), denominator: is_rational.then(|| form(1)), level };
        let finding = match forms.examine(room) {
            Verdict::Empty => None,
            Verdict::OnSide { direction, end } => {
                self.keep_side(slot, direction, end, is_rational);
                return true;
            }
            Verdict::Only(minimum, values) => {
                self.findings.ceiling = least(values.hi, self.findings.ceiling);
                Some((self.span, values.lo, Finding::Minimum(minimum)))
            }
            Verdict::Blurred(_) if !must_halve => Some((self.span, lowest, Finding::Blurred(ranges))),
            Verdict::Unclear(direction) | Verdict::Blurred(direction) => {
                if ranges[direction].width() <= LEAST_WIDTH {
                    return false;
                }
                self.split(slot, sizes, direction, is_rational);
                return true;
            }
        };
        self.findings.list.extend(finding);
        self.workspace.free_slots.push(slot);
        true
    }

    #[inline(always)]
    fn split(&mut self, upper: usize, sizes: Sizes, direction: usize, is_rational: bool) {
        let Workspace { values, cells, free_slots, .. } = &mut *self.workspace;
        let (mut cell, length) = (cells[upper], sizes[0] * sizes[1]);
        let lower = free_slots.pop().unwrap_or_else(|| {
            cells.push(cell);
            values.resize(values.len() + self.slot_length, 0.0);
            cells.len() - 1
        });
        for k in 0..1 + usize::from(is_rational) {
            let places = |slot: usize| slot * self.slot_length + k * length..slot * self.slot_length + (k + 1) * length;
            let [own, other] = values.get_disjoint_mut([places(upper), places(lower)]).expect("the slots differ");
            halve(own, other, sizes, direction);
            cell.accuracy[k] = cell.accuracy[k].halved(sizes, direction);
        }
        let middle = cell.ranges[direction].midpoint();
        (cells[lower], cells[upper]) = (cell, cell);
        (cells[lower].ranges[direction].hi, cells[upper].ranges[direction].lo) = (middle, middle);
        for slot in [lower, upper] {
            self.enter(slot, sizes, is_rational);
        }
    }

    /// Shrinks a cell to one of its sides.
    fn keep_side(&mut self, slot: usize, direction: usize, end: usize, is_rational: bool) {
        let (cell, values) = (&mut self.workspace.cells[slot], &mut self.workspace.values[slot * self.slot_length..]);
        let ([rows, columns], count) = (cell.sizes, cell.sizes[1 - direction]);
        let (first, step) =
            if direction == 0 { (end * (rows - 1) * columns, 1) } else { (end * (columns - 1), columns) };
        for k in 0..1 + usize::from(is_rational) {
            (0..count).for_each(|i| values[k * count + i] = values[k * rows * columns + first + i * step]);
        }
        (cell.sizes[direction], cell.ranges[direction]) = (1, Interval::point(end as f64));
        let sizes = cell.sizes;
        self.enter(slot, sizes, is_rational);
    }

    /// Bounds the squared distance on a new cell, lowers the ceiling to its corners, and lets it wait if it may matter.
    #[inline(always)]
    fn enter(&mut self, slot: usize, sizes: Sizes, is_rational: bool) {
        let Workspace { values, cells, free_slots, waiting, room, .. } = &mut *self.workspace;
        let (cell, length) = (&mut cells[slot], sizes[0] * sizes[1]);
        let (numerator, rest) = values[slot * self.slot_length..].split_at(length);
        let (mut range, mut error, mut quotients) = (extremes(numerator), cell.accuracy[0].error, numerator);
        cell.accuracy[0].size = range.magnitude();
        if is_rational {
            let (weights, weight_error) = (extremes(&rest[..length]), cell.accuracy[1].error);
            cell.accuracy[1].size = weights.magnitude();
            if weights.lo > 2.0 * weight_error {
                room.iter_mut().zip(numerator).zip(rest).for_each(|((out, top), bottom)| *out = top / bottom);
                quotients = &room[..length];
                range = extremes(quotients);
                let size = range.magnitude();
                error = safe((error + size * weight_error) / (weights.lo - weight_error) + relative(1) * size);
            } else {
                error = f64::INFINITY;
            }
        }
        (cell.least, cell.level) = ((range.lo - error).next_down(), range.midpoint());
        let corners = [quotients[0], quotients[sizes[1] - 1], quotients[length - sizes[1]], quotients[length - 1]];
        self.findings.ceiling = least((extremes(&corners).lo + error).next_up(), self.findings.ceiling);
        if cell.least <= self.findings.ceiling && length > 1 {
            // As integers, the bits of doubles are in order once those of the negative ones are reversed.
            let bits = cell.least.to_bits() as i64;
            return waiting.push(Reverse((if bits < 0 { bits ^ i64::MAX } else { bits }, slot)));
        }
        if cell.least <= self.findings.ceiling {
            self.findings.list.push((self.span, cell.least, Finding::Minimum(Minimum::at(cell.ranges))));
        }
        free_slots.push(slot);
    }
}
