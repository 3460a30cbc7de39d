//! The global subdivision: every box is empty, holds one piece, or is left as it is when it is small enough.

use std::collections::VecDeque;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::circle::Piece;
use super::local_circle::{BoxFinding, CircleFinder, CurveEquations};
use super::rounded_domain::{Block, RoundedDomain};
use super::taylor_form::TaylorForm;
use crate::arith::Interval;
use crate::context::Budget;
use crate::{Error, Result};

/// The subtrees that threads share. The number is fixed, so that the answer is the same on any number of threads.
const TASKS: usize = 96;

/// Pieces between two reports of progress.
const REPORT_PERIOD: usize = 256;

/// The smallest box in which a curve is told from the boundary, in multiples of the slack. Halving is exact down to it.
const FINEST_PROBE: f64 = 64.0;

/// Pieces and boxes that together hold the curve.
#[derive(Default)]
pub(super) struct Cover<const N: usize> {
    pub(super) pieces: Vec<Piece<N>>,
    /// For each piece, the box whose part of the curve it holds.
    pub(super) blocks: Vec<Block<N>>,
    pub(super) boxes: Vec<Vec<Interval>>,
}

/// Covers the curve, starting from its form on the region's root.
pub(super) fn cover<const N: usize>(
    curve: &CurveEquations<N>,
    root: TaylorForm<N>,
    region: &RoundedDomain<N>,
    budget: &Budget,
) -> Result<Cover<N>> {
    let job = &CoverJob { curve, region, counts: Default::default(), budget };
    let (mut top, mut open) = (Subdivider::new(job), VecDeque::from([root]));
    while open.len() < TASKS
        && open.front().is_some_and(|form| form.block.diameter() > curve.precision.tolerance)
        && let Some(mut form) = open.pop_front()
    {
        if !top.settle(&mut form)? {
            let mut lower = form.clone();
            curve.monomials.split(&mut form, &mut lower);
            open.extend([lower, form]);
        }
    }
    let (parts, mut found) = (budget.map(open.into(), |form| Subdivider::new(job).explore(form))?, top.found);
    let count = parts.iter().map(|part| part.pieces.len()).sum();
    found.pieces.reserve_exact(count);
    found.blocks.reserve_exact(count);
    for part in parts {
        found.pieces.extend(part.pieces);
        found.blocks.extend(part.blocks);
        found.boxes.extend(part.boxes);
    }
    Ok(found)
}

struct CoverJob<'a, const N: usize> {
    curve: &'a CurveEquations<'a, N>,
    region: &'a RoundedDomain<N>,
    /// The pieces and the boxes so far, on all threads.
    counts: [AtomicUsize; 2],
    budget: &'a Budget<'a>,
}

struct Subdivider<'a, const N: usize> {
    job: &'a CoverJob<'a, N>,
    finder: CircleFinder<'a, N>,
    found: Cover<N>,
}

/// What a box holds of the curve within the domain.
enum BoxContent<const N: usize> {
    Nothing,
    Piece(Piece<N>),
    Unknown,
}

impl<'a, const N: usize> Subdivider<'a, N> {
    fn new(job: &'a CoverJob<'a, N>) -> Self {
        Self { job, finder: CircleFinder::new(job.curve), found: Cover::default() }
    }

    fn explore(mut self, form: TaylorForm<N>) -> Result<Cover<N>> {
        let CurveEquations { monomials, precision, .. } = self.job.curve;
        let (mut stack, mut height) = (vec![form], 1);
        // The first box on the way down that is within the tolerance, with the stack and the pieces before it.
        let mut small: Option<(Block<N>, usize, usize)> = None;
        while height > 0 {
            let form = &mut stack[height - 1];
            small = small.filter(|small| height > small.1);
            if small.is_none() && form.block.diameter() <= precision.tolerance {
                small = Some((form.block, height - 1, self.found.pieces.len()));
            }
            // A box is left only if arcs fail on much smaller parts of it, so that boxes stay near singular points.
            if self.settle(form)? {
                height -= 1;
            } else if let Some((block, below, pieces)) = small.filter(|_| form.block.diameter() <= precision.speck()) {
                self.found.pieces.truncate(pieces);
                self.found.blocks.truncate(pieces);
                self.leave(&block)?;
                height = below;
            } else {
                if height == stack.len() {
                    stack.push(stack[0].clone());
                }
                let (lower, upper) = stack.split_at_mut(height);
                monomials.split(&mut lower[height - 1], &mut upper[0]);
                height += 1;
            }
        }
        Ok(self.found)
    }

    fn leave(&mut self, block: &Block<N>) -> Result<()> {
        let CoverJob { curve, region, counts, .. } = self.job;
        if counts[1].fetch_add(1, Relaxed) >= curve.options.box_limit() {
            return Err(Error::too_large(format_args!(
                "more than {} boxes hold no arc: the solutions are a surface, or the equations touch along a curve",
                curve.options.box_limit()
            )));
        }
        let [lo, hi] = region.part(block);
        self.found.boxes.push((0..region.dimension).map(|var| Interval::new(lo[var], hi[var])).collect());
        Ok(())
    }

    /// Whether the box is empty or has got its piece.
    fn settle(&mut self, form: &mut TaylorForm<N>) -> Result<bool> {
        let CoverJob { budget, counts, .. } = self.job;
        let piece = match self.content(form)? {
            BoxContent::Piece(piece) if self.seems_inside(&piece) || !self.passes_outside(form)? => piece,
            BoxContent::Unknown => return Ok(false),
            _ => return Ok(true),
        };
        self.found.pieces.push(piece);
        self.found.blocks.push(form.block);
        if self.found.pieces.len().is_multiple_of(REPORT_PERIOD) {
            let count = counts[0].fetch_add(REPORT_PERIOD, Relaxed);
            budget.reserve(count as f64 * 4.0 * size_of::<Piece<N>>() as f64, "the pieces of a curve")?;
            budget.progress("enclosing the curve", count, 0)?;
        }
        Ok(true)
    }

    #[inline]
    fn content(&mut self, form: &mut TaylorForm<N>) -> Result<BoxContent<N>> {
        let CoverJob { curve, region, budget, .. } = self.job;
        budget.check()?;
        if curve.monomials.excludes(form) || region.misses(&form.block) {
            return Ok(BoxContent::Nothing);
        }
        Ok(match self.finder.examine(form, budget)? {
            BoxFinding::Empty => BoxContent::Nothing,
            BoxFinding::Coarse | BoxFinding::Irregular => BoxContent::Unknown,
            BoxFinding::Near { circle, width, limit } => region
                .clip(&circle, &form.block, width, [-limit, limit])
                .map_or(BoxContent::Nothing, |range| BoxContent::Piece(Piece { circle, range, width })),
        })
    }

    fn seems_inside(&self, piece: &Piece<N>) -> bool {
        self.job.region.depth(&piece.middle()) > piece.width
    }

    /// Whether thinner pieces prove that the curve in a box stays outside the domain, though within a width of it.
    fn passes_outside(&mut self, form: &TaylorForm<N>) -> Result<bool> {
        let CurveEquations { monomials, precision, .. } = self.job.curve;
        let mut pending = vec![form.clone()];
        while let Some(mut form) = pending.pop() {
            match self.content(&mut form)? {
                BoxContent::Nothing => continue,
                BoxContent::Piece(piece) if self.seems_inside(&piece) || piece.width <= 2.0 * precision.slack => {
                    return Ok(false);
                }
                _ if form.block.diameter() <= FINEST_PROBE * precision.slack => return Ok(false),
                _ => {}
            }
            // Old errors would soon be all of the width.
            if monomials.is_worn(&form) {
                form = monomials.expand(form.block, self.job.budget)?;
            }
            let mut lower = form.clone();
            monomials.split(&mut form, &mut lower);
            pending.extend([lower, form]);
        }
        Ok(true)
    }
}
