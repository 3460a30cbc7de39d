//! Finds all the points at which two surfaces are near each other, one pair of spans at a time.
//!
//! Each pair is halved until it has local models ([`models`]), and each model's cell is halved until a strip around a
//! curve holds its near points ([`guide`], [`strip`]). Around a singular point no strip serves, and cells become balls
//! once the surfaces are near on all of them. Spans that coincide become shared cells ([`shared`]).
//!
//! What comes out covers every near point, with proof, and knows nothing of its neighbours.

mod cell;
mod crossing;
mod guide;
mod models;
mod piece;
mod projection;
mod shared;
mod strip;

pub(super) use self::cell::Cell;
use self::cell::WallKind;
use self::piece::greater;
pub(super) use self::projection::foot_of;
pub(super) use self::shared::{SharedCells, solve_in_plane};
use self::strip::Failure;
use super::fragment::{Ball, Crossing, Fragment, LEVEL};
use super::operand::Rectangle;
use super::task::Task;
use crate::arith::rounding::safe;
use crate::{ErrorKind, Result};

/// The pieces and cells that one pair of spans may take, with a gap. It is about a second's work.
const MOST_STEPS: usize = 60_000;

/// The same without a gap, where the exact engine takes over.
const MOST_EXACT_STEPS: usize = 12_000;

/// No rectangle is narrower than this fraction of its span, so that its sides are exact.
const NARROWEST: f64 = 1e-14;

#[derive(Default)]
pub(super) struct Findings {
    pub(super) fragments: Vec<Fragment>,
    pub(super) balls: Vec<Ball>,
    pub(super) crossings: Vec<Crossing>,
    /// Cells on which the surfaces are close wherever no wall is passed.
    pub(super) shared: Vec<Cell>,
}

impl Findings {
    fn append(&mut self, mut other: Self) {
        self.fragments.append(&mut other.fragments);
        self.balls.append(&mut other.balls);
        self.crossings.append(&mut other.crossings);
        self.shared.append(&mut other.shared);
    }
}

/// The survey of one pair of spans.
struct Survey<'a> {
    task: &'a Task<'a>,
    spans: [usize; 2],
    steps_left: usize,
    found: Findings,
}

pub(super) fn survey(task: &Task) -> Result<Findings> {
    /// Pairs that are surveyed side by side, between two looks at the memory.
    const BATCH: usize = 64;
    let (pairs, mut all) = (task.span_pairs()?, Findings::default());
    let steps_left = if task.lengths.is_exact() { MOST_EXACT_STEPS } else { MOST_STEPS };
    for (index, batch) in pairs.chunks(BATCH).enumerate() {
        task.budget.progress("intersecting spans", index * BATCH, pairs.len())?;
        let run = |spans| Survey { task, spans, steps_left, found: Findings::default() }.run(|_| false);
        task.budget.map(batch.to_vec(), run)?.into_iter().for_each(|found| all.append(found));
        let bytes =
            3 * size_of_val(&all.fragments[..]) + size_of_val(&all.balls[..]) + 2 * size_of_val(&all.shared[..]);
        task.budget.reserve(bytes as f64, "the pieces of an intersection")?;
    }
    Ok(all)
}

/// With a gap of zero, whether doubles show that two spans do not meet.
pub(super) fn is_apart(task: &Task, spans: [usize; 2]) -> Result<bool> {
    match (Survey { task, spans, steps_left: MOST_EXACT_STEPS, found: Findings::default() })
        .run(|found| !found.fragments.is_empty())
    {
        Err(error) if error.kind() == ErrorKind::Undecided => Ok(false),
        result => result.map(|found| found.fragments.is_empty()),
    }
}

impl Survey<'_> {
    /// It stops early once it has found enough.
    fn run(mut self, is_enough: impl Fn(&Findings) -> bool) -> Result<Findings> {
        let accuracy = self.task.lengths.accuracy().max(self.noise());
        if accuracy > self.task.lengths.grain / 4.0 {
            return Err(self.stalled("the rounding of doubles is too coarse for the spans", &Rectangle::SPAN));
        }
        // Without a gap each model is settled as it comes, so that a stall shows before the others are made.
        let (is_exact, mut waiting) = (self.task.lengths.is_exact(), self.first_pair([Rectangle::SPAN; 2]));
        while !waiting.is_empty() && !is_enough(&self.found) {
            let mut cells = self.next_models(&mut waiting, accuracy, if is_exact { 1 } else { usize::MAX })?;
            if !is_exact && self.coincide(&cells) {
                cells = self.share(cells)?;
            }
            cells.reverse();
            while let Some(cell) = cells.pop() {
                self.spend(&cell.rectangle)?;
                self.dissect(&cell, &mut cells)?;
            }
        }
        Ok(self.found)
    }

    /// The least error that can be asked of a model.
    fn noise(&self) -> f64 {
        let with_patches = if self.task.operands[1].field.is_none() { 0..2 } else { 0..1 };
        8.0 * with_patches.map(|which| self.task.operands[which].patch(self.spans[which]).noise()).sum::<f64>()
    }

    /// Settles a cell, or adds cells that replace it.
    fn dissect(&mut self, cell: &Cell, waiting: &mut Vec<Cell>) -> Result<()> {
        if cell.is_clear() {
            return Ok(());
        }
        let (failure, along) = match self.follow(cell) {
            Ok(found) => {
                self.found.append(found);
                return Ok(());
            }
            Err(failure) => failure,
        };
        let (lengths, blur) = (&self.task.lengths, cell.model.blur[LEVEL]);
        let (level, extents) = (cell.fields[LEVEL].range(1.0), cell.extents());
        if lengths.is_exact() {
            let (accuracy, is_drowned) = ((blur / 64.0).max(self.noise()), level.width() < 256.0 * blur);
            if failure == Failure::Blurred || is_drowned || cell.radius() < lengths.grain {
                if accuracy > 0.5 * blur || cell.radius() < lengths.grain {
                    return Err(self.stalled("the surfaces touch, or their curve touches a border,", &cell.rectangle));
                }
                let mut pair = self.first_pair([cell.rectangle, cell.model.other]);
                waiting.append(&mut self.next_models(&mut pair, accuracy, usize::MAX)?);
                return Ok(());
            }
        }
        let is_flat = level.magnitude() <= 2.0 * lengths.gap;
        if is_flat && let Some(ball) = self.ball_around(cell) {
            self.found.balls.push(ball);
            return Ok(());
        }
        let var = match along {
            _ if is_flat => greater(extents),
            Some(along) if 2.0 * extents[along] >= extents[1 - along] => along,
            Some(along) => 1 - along,
            // The terms that keep the derivatives from being steady decide. The extents weigh them, because beside a pole
            // they blame both parameters alike, and halving the angle alone would never end.
            None => greater([0, 1].map(|var| cell.fields[LEVEL].variation(2)[var] * extents[var])),
        };
        waiting.extend(cell.halves(var).into_iter().rev());
        Ok(())
    }

    /// A ball around a cell on which the level is small, if that is round and hardly beyond any wall.
    fn ball_around(&self, cell: &Cell) -> Option<Ball> {
        let (lengths, extents, radius) = (&self.task.lengths, cell.extents(), cell.radius());
        let is_round = extents[0].max(extents[1]) <= 4.0 * extents[0].min(extents[1]);
        let mut walls = cell.model.walls.iter().filter(|wall| wall.kind != WallKind::Rim);
        if radius > 2.0 * lengths.gap
            && !(is_round && walls.all(|wall| cell.margin(wall).lo * wall.length >= -4.0 * lengths.gap))
        {
            return None;
        }
        let samples = [0.0, -1.0, 1.0].into_iter().flat_map(|t| [0.0, -1.0, 1.0].map(|w| [t, w]));
        let site = samples.filter_map(|at| cell.site(self.task, at)).min_by(|a, b| a.miss.total_cmp(&b.miss));
        // A speck beyond two knots may have no point that can be output. The curves beside it then take it in.
        if site.is_none() && radius > lengths.gap / 16.0 {
            return None;
        }
        Some(Ball { centre: cell.point([0.0; 2]), radius: safe(radius + lengths.near()), site })
    }

    /// Counts one step on a rectangle, and fails if there have been too many.
    fn spend(&mut self, rectangle: &Rectangle) -> Result<()> {
        self.task.budget.check_every(16, self.steps_left)?;
        if self.steps_left == 0 || rectangle.half[0].min(rectangle.half[1]) < NARROWEST {
            return Err(
                self.stalled("the surfaces stay almost as close as the gap, or are singular along a curve,", rectangle)
            );
        }
        self.steps_left -= 1;
        Ok(())
    }

    fn stalled(&self, reason: &str, rectangle: &Rectangle) -> crate::Error {
        self.task.stalled(reason, self.task.operands[0].patch(self.spans[0]).jet(rectangle.centre)[0])
    }
}
