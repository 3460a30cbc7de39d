//! Takes the blocks of a triangular form in turn, and each root of a block with all the roots of the later ones.
//!
//! A block's root exists and is alone in its region for every value of the earlier variables in their enclosures, and
//! so for their true values. The regions together therefore hold just one root of the whole system.

use super::branching::Branching;
use super::expression::intersection;
use super::narrowing::Narrowing;
use super::nesting::nest;
use super::root_bound::root_bound;
use crate::Result;
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::{Cell, Certified, Findings};
use crate::isolate::structure::{Block, Incidence};
use crate::isolate::{Advance, Resumable};
use crate::poly::MPoly;

/// The work of an operation on intervals, of a multiplication of doubles, of a step of the search, and of nesting a term.
const INTERVAL_WORK: u64 = 10;
const DOUBLE_WORK: u64 = 1;
const STEP_WORK: u64 = 200;
const TERM_WORK: u64 = 1500;

/// Enclosures widen from block to block far faster than the roots' own sensitivity does. At this relative width, all
/// the blocks so far are contracted as one.
const BLURRED: f64 = 1e-11;

/// A search by propagation. It costs nothing until it first advances.
pub(crate) struct Propagation<'a> {
    polys: &'a [&'a MPoly],
    bounds: &'a [Interval],
    descent: Option<Box<Descent>>,
}

impl<'a> Propagation<'a> {
    pub(crate) fn new(polys: &'a [&'a MPoly], bounds: &'a [Interval]) -> Self {
        Self { polys, bounds, descent: None }
    }

    /// About the work up to the first pause, which goes into rewriting the equations.
    pub(crate) fn first_step(polys: &[&MPoly], n: usize) -> u64 {
        polys.iter().map(|poly| poly.len() as u64 * (TERM_WORK + n as u64)).sum()
    }
}

impl Resumable for Propagation<'_> {
    fn work(&self) -> u64 {
        self.descent.as_ref().map_or(0, |descent| descent.work())
    }

    fn advance(&mut self, until: u64, budget: &Budget) -> Result<Advance> {
        if self.descent.is_none() {
            self.descent = Descent::new(self.polys, self.bounds, budget)?.map(Box::new);
        }
        self.descent.as_mut().map_or(Ok(Advance::Stalled), |descent| descent.advance(until, budget))
    }

    fn take_findings(&mut self) -> Findings {
        let findings = |descent: Box<Descent>| Findings { roots: descent.roots, ..descent.branching.findings };
        self.descent.take().map(findings).unwrap_or_default()
    }
}

/// The way through the blocks of a square system.
struct Descent {
    system: Narrowing,
    blocks: Vec<Block>,
    /// Bounds on all roots in the domain.
    bounds: Vec<Interval>,
    /// For each block that has been searched, its roots that are still to be followed.
    levels: Vec<Vec<Certified>>,
    /// The regions of the roots that are being followed. Their enclosures are in the system's box.
    regions: Cell,
    branching: Branching,
    roots: Vec<Certified>,
    other_work: u64,
}

impl Descent {
    /// `None` if the system is not square, or its structure rules out a regular root.
    fn new(polys: &[&MPoly], bounds: &[Interval], budget: &Budget) -> Result<Option<Self>> {
        let n = bounds.len();
        let incidence = Incidence::new(polys.iter().copied(), n);
        let Some(blocks) = incidence.triangular_blocks().filter(|_| polys.len() == n) else { return Ok(None) };
        let equations = (0..n).map(|i| nest(polys[i], incidence.variables_of(i), budget)).collect::<Result<_>>()?;
        let mut search = Self {
            system: Narrowing::new(equations, incidence, bounds),
            blocks,
            bounds: Vec::new(),
            levels: Vec::new(),
            regions: Cell::from_slice(bounds),
            branching: Branching::default(),
            roots: Vec::new(),
            other_work: Propagation::first_step(polys, n),
        };
        if search.narrow_whole(polys, budget)? {
            search.bounds.clone_from(&search.system.bounds);
            search.branching.begin(&mut search.system, &search.blocks[0], budget)?;
        }
        Ok(Some(search))
    }

    /// Narrows the first box by all equations, so that later blocks bound earlier ones. False if it holds no root.
    fn narrow_whole(&mut self, polys: &[&MPoly], budget: &Budget) -> Result<bool> {
        let all: Vec<usize> = (0..polys.len()).collect();
        self.system.focus(&Block { variables: all.clone(), equations: all });
        if !self.system.settle(budget)? {
            return Ok(false);
        }
        let open: Vec<usize> = (0..polys.len()).filter(|&var| !self.system.bounds[var].is_finite()).collect();
        if !open.is_empty() {
            let reach = root_bound(polys, self.system.incidence(), &self.system.bounds);
            for var in open {
                let Some(side) = intersection(self.system.bounds[var], Interval::new(-reach, reach)) else {
                    return Ok(false);
                };
                self.system.set(var, side);
            }
        }
        self.system.settle(budget)
    }

    /// Follows the next root that is waiting, and starts on the block after it. False if none is left.
    fn descend(&mut self, budget: &Budget) -> Result<bool> {
        while let Some(waiting) = self.levels.last_mut() {
            let Some(root) = waiting.pop() else {
                self.levels.pop();
                continue;
            };
            let block = &self.blocks[self.levels.len() - 1];
            let is_blurred = root.enclosure.iter().any(|side| side.width() > BLURRED * side.magnitude().max(1.0));
            self.system.place(block, root.enclosure);
            block.variables.iter().zip(root.region).for_each(|(&var, side)| self.regions[var] = side);
            if is_blurred && self.levels.len() > 1 {
                let solved = Block::union(&self.blocks[..self.levels.len()]);
                self.branching.linearization.contract(&mut self.system, &solved, budget)?;
            }
            if let Some(next) = self.blocks.get(self.levels.len()) {
                self.system.place(next, next.variables.iter().map(|&var| self.bounds[var]));
                self.branching.begin(&mut self.system, next, budget)?;
                return Ok(true);
            }
            let (count, size) = (self.roots.len() + 1, 2 * size_of_val(&self.regions[..]));
            budget.reserve(count as f64 * size as f64, format_args!("a list of at least {count} roots"))?;
            self.roots
                .push(Certified { enclosure: Cell::from_slice(&self.system.bounds), region: self.regions.clone() });
        }
        Ok(false)
    }

    fn work(&self) -> u64 {
        let arithmetic = INTERVAL_WORK * self.system.space.operations;
        arithmetic + DOUBLE_WORK * self.branching.linearization.operations() + self.other_work
    }

    fn advance(&mut self, until: u64, budget: &Budget) -> Result<Advance> {
        while self.work() < until {
            budget.progress("searching", self.branching.findings.boxes as usize, 0)?;
            self.other_work += STEP_WORK;
            match self.branching.step(&mut self.system, &self.blocks[self.levels.len()], budget)? {
                Advance::Paused => {}
                Advance::Stalled => return Ok(Advance::Stalled),
                Advance::Settled => {
                    self.levels.push(std::mem::take(&mut self.branching.findings.roots));
                    if !self.descend(budget)? {
                        return Ok(Advance::Settled);
                    }
                }
            }
        }
        Ok(Advance::Paused)
    }
}
