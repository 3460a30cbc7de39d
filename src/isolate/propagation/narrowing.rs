//! Shrinks a box equation by equation, without losing a root.
//!
//! When one equation narrows a variable, the others of that variable are looked at again. Where that comes to rest, a
//! variable is *shaved*: its side is cut into slices, each slice is narrowed alone, and the box becomes the least one
//! around what is left of them (Trombettoni and Chabert, "Constructive interval disjunction").

use std::collections::VecDeque;

use super::expression::{Expression, Workspace};
use crate::Result;
use crate::arith::Interval;
use crate::context::Budget;
use crate::isolate::filter::Cell;
use crate::isolate::structure::{Block, Incidence};

/// A side that keeps more than this share of its width has not changed enough to tell its neighbours.
const NOTABLE: f64 = 0.9;

/// One propagation looks at each equation this many times on average, at most. Newton's method is better at the slow
/// convergence that would need more.
const MOST_ROUNDS: usize = 16;

/// The ends come first, since shaving gives up as soon as the slices so far cover the box.
const SLICES: [(f64, f64); 4] = [(0.0, 0.25), (0.75, 1.0), (0.25, 0.5), (0.5, 0.75)];

/// A queue of indices in which each is at most once.
pub(super) struct Agenda {
    order: VecDeque<usize>,
    is_listed: Vec<bool>,
}

impl Agenda {
    pub(super) fn new(size: usize) -> Self {
        Self { order: VecDeque::new(), is_listed: vec![false; size] }
    }

    pub(super) fn push(&mut self, index: usize) {
        if !std::mem::replace(&mut self.is_listed[index], true) {
            self.order.push_back(index);
        }
    }

    pub(super) fn pop(&mut self) -> Option<usize> {
        self.order.pop_front().inspect(|&index| self.is_listed[index] = false)
    }

    pub(super) fn clear(&mut self) {
        while self.pop().is_some() {}
    }
}

/// A square system, a box, and the block of it that is being narrowed. Other variables are parameters.
pub(super) struct Narrowing {
    pub(super) equations: Vec<Expression>,
    pub(super) bounds: Vec<Interval>,
    pub(super) space: Workspace,
    incidence: Incidence,
    is_movable: Vec<bool>,
    is_active: Vec<bool>,
    active_count: usize,
    /// Equations to look at again.
    stale: Agenda,
    /// Variables around which something has changed since they were last shaved.
    pub(super) unshaved: Agenda,
    /// Each change since the last [`commit`](Self::commit): the variable, and its side before.
    trail: Vec<(usize, Interval)>,
}

/// Whether a side has shrunk enough to tell its neighbours.
fn is_notable(old: Interval, new: Interval) -> bool {
    new.width() < NOTABLE * old.width() || old == Interval::ENTIRE && new != old
}

impl Narrowing {
    pub(super) fn new(equations: Vec<Expression>, incidence: Incidence, bounds: &[Interval]) -> Self {
        let n = bounds.len();
        Self {
            equations,
            bounds: bounds.to_vec(),
            space: Workspace::default(),
            incidence,
            is_movable: vec![false; n],
            is_active: vec![false; n],
            active_count: 0,
            stale: Agenda::new(n),
            unshaved: Agenda::new(n),
            trail: Vec::new(),
        }
    }

    /// Turns to a block, of which every equation and variable is then still to be looked at.
    pub(super) fn focus(&mut self, block: &Block) {
        self.abandon();
        self.is_movable.fill(false);
        self.is_active.fill(false);
        self.active_count = block.equations.len();
        for (&var, &equation) in block.variables.iter().zip(&block.equations) {
            (self.is_movable[var], self.is_active[equation]) = (true, true);
            self.unshaved.push(var);
            self.stale.push(equation);
        }
    }

    /// Forgets what was still to be done for the box.
    pub(super) fn abandon(&mut self) {
        self.stale.clear();
        self.unshaved.clear();
        self.trail.clear();
    }

    pub(super) fn incidence(&self) -> &Incidence {
        &self.incidence
    }

    pub(super) fn sides(&self, block: &Block) -> Cell {
        block.variables.iter().map(|&var| self.bounds[var]).collect()
    }

    /// Gives a block's variables any sides, without noting a change.
    pub(super) fn place(&mut self, block: &Block, sides: impl IntoIterator<Item = Interval>) {
        block.variables.iter().zip(sides).for_each(|(&var, side)| self.bounds[var] = side);
    }

    /// Places a block's variables at a point, and encloses the values of its equations there.
    pub(super) fn values_at(&mut self, block: &Block, point: &[f64]) -> Vec<Interval> {
        self.place(block, point.iter().map(|&x| Interval::point(x)));
        block.equations.iter().map(|&index| self.equations[index].range(&self.bounds, &mut self.space)).collect()
    }

    /// Replaces a side by a part of it.
    pub(super) fn set(&mut self, var: usize, side: Interval) {
        let old = std::mem::replace(&mut self.bounds[var], side);
        if side != old {
            self.trail.push((var, old));
        }
        if is_notable(old, side) {
            self.disturb(var);
        }
    }

    /// Has the equations of a variable looked at again.
    pub(super) fn disturb(&mut self, var: usize) {
        let active = self.incidence.equations_of(var).iter().filter(|&&equation| self.is_active[equation]);
        active.for_each(|&equation| self.stale.push(equation));
    }

    /// Narrows until little changes, and notes what is worth shaving. False if the box holds no root.
    pub(super) fn settle(&mut self, budget: &Budget) -> Result<bool> {
        let survives = self.propagate(budget)?;
        self.commit();
        Ok(survives)
    }

    fn propagate(&mut self, budget: &Budget) -> Result<bool> {
        for step in 1..=MOST_ROUNDS * self.active_count {
            budget.check_every(256, step)?;
            let Some(index) = self.stale.pop() else { break };
            let equation = &self.equations[index];
            let Some(sides) = equation.narrow(&self.bounds, &mut self.space) else {
                self.stale.clear();
                return Ok(false);
            };
            for (&var, &side) in equation.variables.iter().zip(sides) {
                let old = self.bounds[var];
                if side == old || !self.is_movable[var] {
                    continue;
                }
                self.bounds[var] = side;
                self.trail.push((var, old));
                if is_notable(old, side) {
                    let others = self.incidence.equations_of(var).iter().filter(|&&e| e != index && self.is_active[e]);
                    others.for_each(|&other| self.stale.push(other));
                }
            }
        }
        self.stale.clear();
        Ok(true)
    }

    /// Makes the changes final, and lists the variables that share an equation with one that has shrunk notably.
    fn commit(&mut self) {
        for (var, old) in std::mem::take(&mut self.trail) {
            if is_notable(old, self.bounds[var]) {
                self.disturb(var);
            }
        }
        while let Some(equation) = self.stale.pop() {
            let movable = self.incidence.variables_of(equation).iter().filter(|&&var| self.is_movable[var]);
            movable.for_each(|&var| self.unshaved.push(var));
        }
    }

    /// Shaves a variable of a box that is settled. False if the box holds no root.
    pub(super) fn shave(&mut self, var: usize, budget: &Budget) -> Result<bool> {
        let side = self.bounds[var];
        if !side.width().is_finite() || super::is_tiny(side) {
            return Ok(true);
        }
        // Neighbouring slices get the same end from this, so together they cover the side.
        let cut = |share: f64| if share == 1.0 { side.hi } else { side.lo + share * side.width() };
        let mut gains: Option<Vec<(usize, Interval)>> = None;
        for (from, to) in SLICES {
            self.set(var, Interval::new(cut(from), cut(to)));
            if self.propagate(budget)? {
                let gains = gains.get_or_insert_with(|| self.changed_sides());
                gains.iter_mut().for_each(|(other, hull)| *hull = hull.hull(self.bounds[*other]));
            }
            while let Some((other, old)) = self.trail.pop() {
                self.bounds[other] = old;
            }
            if let Some(gains) = &mut gains {
                gains.retain(|&(other, hull)| is_notable(self.bounds[other], hull));
                if gains.is_empty() {
                    return Ok(true);
                }
            }
        }
        let Some(gains) = gains else { return Ok(false) };
        gains.into_iter().for_each(|(other, hull)| self.set(other, hull));
        self.settle(budget)
    }

    fn changed_sides(&self) -> Vec<(usize, Interval)> {
        let mut changed: Vec<_> = self.trail.iter().map(|&(var, _)| (var, self.bounds[var])).collect();
        changed.sort_unstable_by_key(|&(var, _)| var);
        changed.dedup_by_key(|&mut (var, _)| var);
        changed
    }
}
