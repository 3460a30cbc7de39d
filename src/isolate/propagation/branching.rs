//! The depth-first search for the roots of one block, in short steps.

use super::is_tiny;
use super::krawczyk::Contraction;
use super::linearization::Linearization;
use super::narrowing::Narrowing;
use crate::Result;
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::Advance;
use crate::isolate::filter::{Cell, Findings, meets};
use crate::isolate::structure::Block;

/// A side is cut a little off its middle, where roots of real input like to lie.
const CUT: f64 = 0.4873;

/// An unbounded side is not cut beyond this. The search stalls instead.
const FARTHEST: f64 = 1e15;

/// A box is worked on again, rather than cut, if its sides have lost this share of their width on average.
const GAIN: f64 = 0.25;

/// A box that waits: its sides, and the place of the one that was cut to make it.
struct Half {
    cell: Cell,
    cut: usize,
    depth: u32,
}

#[derive(Clone, Copy, Default)]
enum Stage {
    /// The next box is to be taken from the stack.
    #[default]
    Done,
    /// The box has been narrowed by its equations, and Newton's method comes next.
    Narrowed,
    /// Newton's method has not settled it, and its variables are being shaved.
    Shaving,
}

/// The search of one block. The box that it is working on is the system's.
#[derive(Default)]
pub(super) struct Branching {
    pub(super) linearization: Linearization,
    /// The roots of the block, and the work on all blocks so far.
    pub(super) findings: Findings,
    stack: Vec<Half>,
    stage: Stage,
    depth: u32,
    /// The box as it was before the last step of Newton's method.
    before: Cell,
}

impl Branching {
    /// Starts on a block, within the system's current box.
    pub(super) fn begin(&mut self, system: &mut Narrowing, block: &Block, budget: &Budget) -> Result<()> {
        system.focus(block);
        self.depth = 0;
        self.findings.boxes += 1;
        self.stage = if system.settle(budget)? { Stage::Narrowed } else { Stage::Done };
        Ok(())
    }

    pub(super) fn step(&mut self, system: &mut Narrowing, block: &Block, budget: &Budget) -> Result<Advance> {
        self.stage = match self.stage {
            Stage::Done => match self.stack.pop() {
                Some(half) => self.take_up(half, system, block, budget)?,
                None => return Ok(Advance::Settled),
            },
            Stage::Narrowed => self.apply_newton(system, block, budget)?,
            Stage::Shaving => match system.unshaved.pop() {
                Some(var) if system.shave(var, budget)? => Stage::Shaving,
                Some(_) => Stage::Done,
                None if self.has_shrunk(system, block) => Stage::Narrowed,
                None => self.cut(system, block, budget)?,
            },
        };
        Ok(if self.findings.stalled { Advance::Stalled } else { Advance::Paused })
    }

    fn take_up(&mut self, half: Half, system: &mut Narrowing, block: &Block, budget: &Budget) -> Result<Stage> {
        system.abandon();
        system.place(block, half.cell);
        system.disturb(block.variables[half.cut]);
        system.unshaved.push(block.variables[half.cut]);
        self.depth = half.depth;
        self.findings.boxes += 1;
        self.findings.depth = self.findings.depth.max(half.depth);
        Ok(if system.settle(budget)? { Stage::Narrowed } else { Stage::Done })
    }

    fn apply_newton(&mut self, system: &mut Narrowing, block: &Block, budget: &Budget) -> Result<Stage> {
        self.before = system.sides(block);
        let Contraction::Narrowed { may_be_unique } = self.linearization.contract(system, block, budget)? else {
            return Ok(Stage::Done);
        };
        let is_point = self.before.iter().all(|&side| is_tiny(side));
        if !system.settle(budget)? || (may_be_unique || is_point) && self.harvest(system, block, budget)? {
            return Ok(Stage::Done);
        }
        let has_shrunk = self.has_shrunk(system, block);
        self.findings.reductions += u64::from(has_shrunk);
        Ok(if has_shrunk { Stage::Narrowed } else { Stage::Shaving })
    }

    /// Whether the box is proved to hold at most one root, which is then among the findings.
    fn harvest(&mut self, system: &mut Narrowing, block: &Block, budget: &Budget) -> Result<bool> {
        let Some(root) = self.linearization.certify(system, block, budget)? else { return Ok(false) };
        if meets(&root.enclosure, &system.sides(block)) {
            self.findings.add(root);
        }
        Ok(true)
    }

    fn has_shrunk(&self, system: &Narrowing, block: &Block) -> bool {
        let (mut lost, mut count) = (0.0, 0.0);
        for (old, new) in self.before.iter().zip(system.sides(block)).filter(|(old, _)| !is_tiny(**old)) {
            lost += if new.width().is_finite() { 1.0 - new.width() / old.width() } else { 0.0 };
            count += 1.0;
        }
        lost > GAIN * count
    }

    /// Puts the two halves of the box on the stack, or stalls if no side can be cut.
    fn cut(&mut self, system: &mut Narrowing, block: &Block, budget: &Budget) -> Result<Stage> {
        let cell = system.sides(block);
        let Some((cut, at)) = cut_of_unbounded(&cell).or_else(|| self.cut_of_bounded(&cell)) else {
            self.findings.stalled |= !self.harvest(system, block, budget)?;
            return Ok(Stage::Done);
        };
        budget.reserve((self.stack.len() * size_of_val(&cell[..])) as f64, "the stack of boxes")?;
        let mut halves = [Interval::new(cell[cut].lo, at), Interval::new(at, cell[cut].hi)];
        // An unbounded half goes first, so that a search that must stall does so early.
        if halves[1].is_finite() {
            halves.reverse();
        }
        for side in halves {
            let mut half = Half { cell: cell.clone(), cut, depth: self.depth + 1 };
            half.cell[cut] = side;
            self.stack.push(half);
        }
        Ok(Stage::Done)
    }

    fn cut_of_bounded(&self, cell: &[Interval]) -> Option<(usize, f64)> {
        let influences = self.linearization.influences(cell);
        let candidates = (0..cell.len()).filter(|&place| !is_tiny(cell[place]));
        let place = candidates.max_by(|&a, &b| influences[a].total_cmp(&influences[b]))?;
        let at = (1.0 - CUT) * cell[place].lo + CUT * cell[place].hi;
        cell.iter().all(|side| side.is_finite()).then_some((place, at))
    }
}

/// Cuts the unbounded side that starts nearest to the origin, a good way farther out.
fn cut_of_unbounded(cell: &[Interval]) -> Option<(usize, f64)> {
    let outward = |end: f64| 16.0 * end.max(0.0) + CUT;
    let at = |side: &Interval| if side.hi == f64::INFINITY { outward(side.lo) } else { -outward(-side.hi) };
    let cuts = cell.iter().enumerate().filter(|(_, side)| !side.is_finite()).map(|(place, side)| (place, at(side)));
    cuts.min_by(|a, b| a.1.abs().total_cmp(&b.1.abs())).filter(|cut| cut.1.abs() < FARTHEST)
}
