//! The depth-first search over boxes.

use super::assess::assess;
use super::lanes::Lanes;
use super::load::Layout;
use super::newton::{CONTRACTION, certify, region};
use super::siblings::Siblings;
use super::{Cell, Equations, Findings, HalfSpace, encloses, set_aside};
use crate::Result;
use crate::arith::Interval;
use crate::arith::float::scale;
use crate::arith::rounding::{UNIT, power_of_two};
use crate::arith::simd::vectorized;
use crate::context::Budget;
use crate::isolate::Advance;

/// A radius is never below this fraction of its centre, so that rounding a child's place moves it by a tiny part of
/// the margin.
const RESOLUTION: f64 = power_of_two(-37);

/// A contraction stops this far above the rounding noise, which the uniqueness test has to fit under.
const HEADROOM: f64 = (1 << 16) as f64;

/// Above this degree the first box's coefficients may be huge only because they cancel, as those of a Bezier curve do.
/// No variable is then given much less weight than another.
const CANCELLING_DEGREE: usize = 20;

/// Where a child lies in one variable of its parent.
#[derive(Clone, Copy, Default)]
struct Cut {
    /// The middle and half the length of the part that the children cover together.
    middle: f64,
    reach: f64,
    /// How much the equations' nonlinear terms owe to a unit of this variable, roughly.
    weight: f64,
}

/// When the search hands over to the exact engine: about when it has cost as much as that engine will.
#[derive(Clone, Copy, Default)]
struct Patience {
    splits: u64,
    /// The weighted size below which a box is not split.
    least_size: f64,
    reloads: u64,
}

/// The box and the equations of a search.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub(super) equations: Equations<'a>,
    pub(super) bounds: &'a [Interval],
    pub(super) half_spaces: &'a [HalfSpace],
    /// The search stalls after this many splits, if not before.
    pub(super) most_splits: u64,
    /// Whether it may skip a small box around a place at which it would stall.
    pub(super) may_set_aside: bool,
}

/// The state of a search. It is kept between searches for its memory alone.
#[derive(Default)]
pub(crate) struct Subdivision {
    layout: Layout,
    levels: Vec<Siblings>,
    /// The deepest level in use, if the search is paused.
    paused_at: Option<usize>,
    patience: Patience,
    /// The work since the search began.
    pub(super) work: u64,
    cuts: Vec<Cut>,
    ratios: Vec<f64>,
    monomials: Vec<f64>,
    matrix: Vec<Lanes>,
    newton: Vec<f64>,
}

impl Subdivision {
    /// Makes the next call of [`run`](Self::run) begin a new search.
    #[inline]
    pub(super) fn reset(&mut self) {
        (self.paused_at, self.work) = (None, 0);
    }

    /// Searches until the work reaches `until`. After a pause it must be given the same task and findings.
    pub(super) fn run(&mut self, task: &Task, until: u64, findings: &mut Findings, budget: &Budget) -> Result<Advance> {
        macro_rules! specialised {
            ($n:literal) => {
                vectorized(
                    #[inline(always)]
                    || self.explore::<$n>(task, until, findings, budget),
                )
            };
        }
        let advance = match task.bounds.len() {
            2 => specialised!(2),
            3 => specialised!(3),
            4 => specialised!(4),
            _ => specialised!(0),
        }?;
        findings.stalled |= advance == Advance::Stalled;
        Ok(advance)
    }

    /// Loads the first box. False if the filter cannot hold the system.
    #[inline(always)]
    fn begin(&mut self, task: &Task, n: usize) -> bool {
        if self.levels.is_empty() {
            self.levels.push(Siblings::default());
        }
        if n == 0
            || !self.layout.arrange(task.equations, n)
            || !self.layout.load(task.equations, &task.bounds[..n], &mut self.levels[0])
        {
            return false;
        }
        self.matrix.resize(2 * n * n, Lanes::ZERO);
        self.ratios.resize(n, 0.0);
        self.monomials.resize(self.layout.support.len(), 0.0);
        self.patience = self.weigh(n, task.most_splits);
        (self.levels[0].pending, self.levels[0].depth) = (1, 0);
        true
    }

    /// `N` is the number of variables, or 0 for any.
    #[inline(always)]
    fn explore<const N: usize>(
        &mut self,
        task: &Task,
        until: u64,
        findings: &mut Findings,
        budget: &Budget,
    ) -> Result<Advance> {
        let Task { equations, bounds, half_spaces, .. } = *task;
        let n = if N > 0 { N } else { bounds.len() };
        if self.paused_at.is_none() && !self.begin(task, n) {
            return Ok(Advance::Stalled);
        }
        let (terms, degree) = (self.layout.support.len(), self.layout.support.degree);
        // A split translates each form and preconditions it. A reload does the first in integers of some words.
        let split_work = (80 + terms * n * (degree + 2 * n + 8) / 6 + 2 * n * n * n) as u64;
        let reload_work = (terms * n * (degree + n) * (40 + degree)) as u64;
        let mut top = self.paused_at.take().unwrap_or(0);
        loop {
            while self.levels[top].pending == 0 {
                let Some(below) = top.checked_sub(1) else { return Ok(Advance::Settled) };
                top = below;
            }
            if self.work >= until {
                self.paused_at = Some(top);
                return Ok(Advance::Paused);
            }
            if top + 1 == self.levels.len() {
                budget.reserve((top * terms * n * size_of::<Lanes>()) as f64, "the filter's stack of boxes")?;
                self.levels.push(Siblings::default());
            }
            budget.progress("searching", findings.boxes as usize, 0)?;
            let (parents, children) = self.levels.split_at_mut(top + 1);
            let (parent, child) = (&mut parents[top], &mut children[0]);
            let lane = parent.pending.trailing_zeros() as usize;
            parent.pending &= parent.pending - 1;
            if !half_spaces.is_empty() && is_outside(half_spaces, parent, lane) {
                continue;
            }
            if findings.set_aside.iter().any(|cell| encloses(cell, &live_part(parent, lane, n))) {
                continue;
            }
            if let Equations::Exact(polys) = equations
                && self.patience.reloads > 0
                && is_worn(parent, lane, n, self.layout.rounding.relative)
            {
                self.patience.reloads -= 1;
                self.work += reload_work;
                if !self.layout.reload(polys, (parent, lane), child, budget)? {
                    return Ok(Advance::Stalled);
                }
                (child.pending, child.depth) = (1, parent.depth);
                top += 1;
                continue;
            }
            let Some(axes) = self.plan::<N>(top, lane, findings) else {
                if let Equations::Exact(polys) = equations
                    && task.may_set_aside
                    && self.patience.splits > 0
                    && set_aside::cover(&live_part(&self.levels[top], lane, n), polys, bounds, &mut findings.set_aside)
                {
                    continue;
                }
                return Ok(Advance::Stalled);
            };
            self.patience.splits -= 1;
            self.work += split_work;
            self.restrict::<N>(top, lane, axes);
            top += 1;
            let (Layout { support, rounding, .. }, boxes) = (&self.layout, &mut self.levels[top]);
            assess::<N>(support, rounding, boxes, &mut self.matrix);
            findings.boxes += 4;
            findings.depth = findings.depth.max(boxes.depth);
            if boxes.pending != 0 {
                self.harvest::<N>(top, findings);
                if findings.stalled {
                    return Ok(Advance::Stalled);
                }
            }
        }
    }

    /// Sets the weight of each variable from the first box, and decides how long to persist.
    #[inline(always)]
    fn weigh(&mut self, n: usize, splits: u64) -> Patience {
        let (support, boxes) = (&self.layout.support, &self.levels[0]);
        self.cuts.clear();
        let mut size = 0.0f64;
        for (var, row) in boxes.rows[..n].iter().enumerate() {
            let mut weight = 0.0;
            for step in &support.steps[var] {
                let row = &boxes.coefficients[step.term as usize * n..][..n];
                let share = if step.lower == 0 { 1.0 / 16.0 } else { f64::from(step.power) };
                weight += share * row.iter().map(|c| c.0[0].abs()).sum::<f64>();
            }
            // The root evens the weights out: they describe the first box only.
            let weight = weight.sqrt();
            self.cuts.push(Cut { weight: weight / row.radius, ..Cut::default() });
            size = size.max(weight * (row.hi.0[0] - row.lo.0[0]).max(self.layout.rounding.least_ratio));
        }
        if support.degree > CANCELLING_DEGREE {
            let heaviest =
                self.cuts.iter().zip(&boxes.rows).map(|(cut, row)| cut.weight * row.radius).fold(0.0, f64::max);
            for (cut, row) in self.cuts.iter_mut().zip(&boxes.rows) {
                cut.weight = cut.weight.max(0.125 * heaviest / row.radius);
            }
        }
        let bezout = (0..n).fold(1.0, |product, _| product * support.degree as f64);
        let cheap = bezout < 16.0;
        Patience {
            splits: splits.min(scale(16.0 + bezout * bezout, n as i64) as u64),
            least_size: size * if cheap { 1e-7 } else { 1e-9 },
            reloads: if cheap { 0 } else { (bezout as u64).min(splits / 4) },
        }
    }

    /// Fills `cuts` with the part of a box that may hold roots, and picks the two variables to halve, which may be
    /// the same. `None` means a stall.
    #[inline(always)]
    fn plan<const N: usize>(&mut self, top: usize, lane: usize, findings: &mut Findings) -> Option<[usize; 2]> {
        let n = if N > 0 { N } else { self.cuts.len() };
        let (mut first, mut second, mut contracted) = ((0.0, 0), (0.0, 0), false);
        for (var, (cut, row)) in self.cuts[..n].iter_mut().zip(&self.levels[top].rows[..n]).enumerate() {
            let (lo, hi) = (row.lo.lane(lane), row.hi.lane(lane));
            let least = (4.0 * self.layout.rounding.least_ratio).max(HEADROOM * row.noise.lane(lane));
            let finest = 4.0 * RESOLUTION * row.centre.lane(lane).abs() / row.radius;
            cut.reach = (0.5 * (hi - lo)).max(least).max(finest).min(1.0);
            cut.middle = (0.5 * (lo + hi)).min(1.0 - cut.reach).max(cut.reach - 1.0);
            contracted |= cut.reach < 0.75;
            let size = if finest > 1.0 { 0.0 } else { cut.reach * row.radius * cut.weight };
            if size > first.0 {
                (first, second) = ((size, var), first);
            } else if size > second.0 {
                second = (size, var);
            }
        }
        findings.reductions += u64::from(contracted && top > 0);
        let axes = [first.1, if second.0 < 0.4 * first.0 { first.1 } else { second.1 }];
        (self.patience.splits > 0 && first.0 > self.patience.least_size).then_some(axes)
    }

    /// Fills the level above `top` with four children that cover the planned part of one of its boxes.
    #[inline(always)]
    fn restrict<const N: usize>(&mut self, top: usize, lane: usize, axes: [usize; 2]) {
        let (support, rounding) = (&self.layout.support, &self.layout.rounding);
        let (n, terms) = (if N > 0 { N } else { support.vars }, support.len());
        let (parents, children) = self.levels.split_at_mut(top + 1);
        let (parent, child) = (&parents[top], &mut children[0]);
        child.prepare(n, terms);
        child.depth = parent.depth + 1;
        let (rows, old_rows, ratios) = (&mut child.rows[..n], &parent.rows[..n], &mut self.ratios[..n]);
        for var in 0..n {
            let (row, old, cut) = (&mut rows[var], &old_rows[var], self.cuts[var]);
            let (offsets, share) = match (axes[0] == var, axes[1] == var) {
                (true, true) => (Lanes([-0.75, -0.25, 0.25, 0.75]), 0.25),
                (true, false) => (Lanes([-0.5, -0.5, 0.5, 0.5]), 0.5),
                (false, true) => (Lanes([-0.5, 0.5, -0.5, 0.5]), 0.5),
                (false, false) => (Lanes::ZERO, 1.0),
            };
            let centre = old.centre.lane(lane);
            if share * cut.reach > 0.9 {
                (row.centre, row.radius) = (Lanes::splat(centre), old.radius);
            } else {
                // The radius is padded by all that the rounding of the cut and of the centres can move a child.
                row.centre = (offsets * cut.reach + cut.middle) * old.radius + centre;
                row.radius = (share * cut.reach + 12.0 * UNIT) * old.radius + 2.0 * UNIT * centre.abs();
            }
            ratios[var] = row.radius / old.radius;
            // A padded child may reach into the parent's margin, where errors can be larger by `growth`.
            row.error = (old.error + rounding.relative * old.norm.lane(lane)) * rounding.growth;
        }
        support.monomials(ratios, &mut self.monomials);
        let coefficients = &mut child.coefficients[..n * terms];
        for ((new, old), monomial) in
            coefficients.chunks_exact_mut(n).zip(parent.coefficients.chunks_exact(n)).zip(&self.monomials)
        {
            new.iter_mut().zip(old).for_each(|(new, old)| *new = Lanes::splat(old.lane(lane) * monomial));
        }
        for var in (0..n).filter(|&var| rows[var].radius != old_rows[var].radius) {
            let offset = (rows[var].centre - old_rows[var].centre.lane(lane)) / rows[var].radius;
            support.translate(
                var,
                #[inline(always)]
                |lower, term| {
                    let (before, after) = coefficients.split_at_mut(term * n);
                    before[lower * n..][..n].iter_mut().zip(&after[..n]).for_each(|(sum, &c)| *sum += c * offset);
                },
            );
        }
    }

    /// Settles each pending box of a level that holds at most one root, if that root can be found.
    #[inline(always)]
    fn harvest<const N: usize>(&mut self, top: usize, findings: &mut Findings) {
        let (Layout { support, rounding, .. }, boxes) = (&self.layout, &mut self.levels[top]);
        let n = if N > 0 { N } else { support.vars };
        let steepest = boxes.rows[..n].iter().fold(Lanes::ZERO, |most, row| most.max(row.slope));
        let mut unique = (Lanes::splat(CONTRACTION) - steepest).positive() & boxes.pending;
        while unique != 0 {
            let lane = unique.trailing_zeros() as usize;
            unique &= unique - 1;
            let region = region(boxes, lane, n);
            if !findings.roots.iter().any(|known| encloses(&region, &known.enclosure)) {
                match certify::<N>(support, rounding, (boxes, lane), &self.matrix[..n * n], region, &mut self.newton) {
                    Some(root) => findings.add(root),
                    None => continue,
                }
            }
            boxes.pending &= !(1 << lane);
        }
    }
}

/// Whether rounding blurs a box, and a fresh expansion would sharpen it by many bits.
#[inline(always)]
fn is_worn(boxes: &Siblings, lane: usize, n: usize, relative: f64) -> bool {
    let rows = &boxes.rows[..n];
    rows.iter().any(|row| row.noise.lane(lane) > 1e-3)
        && rows.iter().any(|row| row.error > 1e-50 && row.error > 1e7 * relative * row.norm.lane(lane))
}

/// Encloses the part of a box that may hold roots.
#[cold]
fn live_part(boxes: &Siblings, lane: usize, n: usize) -> Cell {
    boxes.rows[..n].iter().map(|row| row.live_side(lane)).collect()
}

/// Whether the part of a box that may hold roots lies outside one of the half-spaces.
fn is_outside(half_spaces: &[HalfSpace], boxes: &Siblings, lane: usize) -> bool {
    half_spaces.iter().any(|form| {
        let (constant, slopes) = form.split_last().expect("a form has a constant term");
        slopes.iter().zip(&boxes.rows).fold(*constant, |sum, (&slope, row)| sum + slope * row.live_side(lane)).hi < 0.0
    })
}

#[cfg(test)]
mod tests;
