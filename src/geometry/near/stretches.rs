//! Joins covers into stretches, bounds the least distance in each, and states them in the curve's own parameter.
//!
//! Every point between two runs of covers is farther than the clear level. A run is kept only if its least distance may be
//! at most half the gap, and then it has a point that is proved nearer than the clear level. So the distance rises and
//! falls again between two stretches, and a slope never holds a second one.

use rug::Rational;
use rug::float::Round;

use super::Stretch;
use super::obstacle::{ACCURACY, Levels, Obstacle, Sample, gap_too_small};
use super::piece::{Piece, Viewpoint};
use super::sweep::{Cover, SpanSweep};
use crate::Result;
use crate::arith::Interval;
use crate::arith::float::round_rational;
use crate::context::Budget;
use crate::geometry::spline::Spline;
use crate::geometry::spline::numbers::exactly;

/// How far apart the bounds on a least distance are, at most.
const BOUNDS_WIDTH: f64 = 0.14;

/// A sample is of use if it lowers the upper bound by this much.
const IMPROVEMENT: f64 = 0.06;

/// A run whose points are all beyond this is dropped. It exceeds 1/2 by more than the rounding of the unit of length.
const DROPPED: f64 = 0.501;

/// The end of a stretch may be rounded inward by this much in space without losing a point within half the gap.
const END_ALLOWANCE: f64 = 0.1;

pub(super) struct Survey<'a, O> {
    pub(super) curve: &'a Spline,
    pub(super) obstacle: O,
    pub(super) viewpoint: Viewpoint,
    pub(super) budget: &'a Budget<'a>,
}

/// A parameter of the curve, and a proved upper bound on the distance there.
#[derive(Clone, Copy)]
struct Witness {
    parameter: f64,
    distance: f64,
}

impl<O: Obstacle> Survey<'_, O> {
    pub(super) fn stretches(mut self) -> Result<Vec<Stretch>> {
        let (mut covers, mut entry, count) = (Vec::new(), None, self.curve.span_count());
        for index in 0..count {
            self.budget.progress("following the curve", index, count)?;
            let span = self.piece(index);
            let mut sweep = SpanSweep { obstacle: &mut self.obstacle, span: &span, budget: self.budget };
            entry = sweep.run(index, entry, &mut covers)?;
        }
        let are_joined = |a: &Cover<O::Foot>, b: &Cover<O::Foot>| match b.span - a.span {
            0 => a.range[1] == b.range[0],
            later => later == 1 && a.range[1] == 1.0 && b.range[0] == 0.0,
        };
        let mut stretches: Vec<Stretch> = Vec::new();
        for run in covers.chunk_by(are_joined) {
            let Some(stretch) = self.stretch(run)? else { continue };
            // A span that is one ulp long can part two runs whose ends are then the same double.
            if stretches.last().is_some_and(|last| last.range[1] >= stretch.range[0]) {
                return Err(gap_too_small());
            }
            stretches.push(stretch);
        }
        Ok(stretches)
    }

    fn piece(&self, span: usize) -> Piece {
        Piece::new(&self.curve.span(span), self.viewpoint)
    }

    fn stretch(&mut self, run: &[Cover<O::Foot>]) -> Result<Option<Stretch>> {
        let (least, witness) = self.least_distance(run)?;
        if least >= DROPPED {
            return Ok(None);
        }
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let range = [self.end(first.span, first.range[0], Round::Up), self.end(last.span, last.range[1], Round::Down)];
        if !(range[0]..=range[1]).contains(&witness.parameter) {
            return Err(gap_too_small());
        }
        let distance = Interval::new(least, witness.distance) / Interval::point(self.viewpoint.scale);
        Ok(Some(Stretch {
            range,
            distance: Interval::new(distance.lo.max(0.0), distance.hi),
            closest: witness.parameter,
        }))
    }

    /// A lower bound on the distance in a run, and a witness that is at most [`BOUNDS_WIDTH`] above it, unless the bound
    /// is [`DROPPED`]. Each better witness lowers the bound that has to be proved, so earlier proofs stay good.
    fn least_distance(&mut self, run: &[Cover<O::Foot>]) -> Result<(f64, Witness)> {
        let nearest = run.iter().min_by(|a, b| a.nearest.distance.total_cmp(&b.nearest.distance));
        let mut best = Witness { parameter: f64::NAN, distance: f64::INFINITY };
        for cover in nearest.into_iter().chain(run) {
            best = self.witness(cover.span, cover.nearest).filter(|new| new.distance < best.distance).unwrap_or(best);
            if best.distance <= cover.nearest.distance + IMPROVEMENT {
                break;
            }
        }
        let bound = |best: Witness| (best.distance - BOUNDS_WIDTH).clamp(0.0, DROPPED);
        for cover in run {
            while bound(best) > 0.0 {
                let levels = Levels { clear: bound(best), seed: bound(best) + BOUNDS_WIDTH - IMPROVEMENT };
                let span = self.piece(cover.span);
                let Some(seed) = self.obstacle.search(&span, cover.range, levels, self.budget)? else { break };
                let better = self.witness(cover.span, seed).filter(|new| new.distance < best.distance - ACCURACY);
                best = better.ok_or_else(gap_too_small)?;
            }
        }
        Ok((bound(best), best))
    }

    fn breakpoints(&self, span: usize) -> [Interval; 2] {
        [span, span + 1].map(|index| self.curve.knots(0).breakpoint_enclosure(index))
    }

    /// Encloses the local parameter of a parameter that lies in a span.
    fn local(&self, span: usize, parameter: f64) -> [f64; 2] {
        let ([start, end], at) = (self.breakpoints(span), Interval::point(parameter));
        if at == start || at == end {
            return [f64::from(at == end); 2];
        }
        let local = (at - start) / (end - start);
        [local.lo.max(0.0), local.hi.min(1.0)]
    }

    /// The double nearest to a sample within its span, if the span holds one.
    fn witness(&mut self, span: usize, sample: Sample<O::Foot>) -> Option<Witness> {
        let [start, end] = self.breakpoints(span);
        let parameter = (start.hi <= end.lo).then(|| super::obstacle::within([start.hi, end.lo], sample.t))?;
        let piece = self.piece(span).part(self.local(span, parameter));
        let (foot, _) = self.obstacle.project(piece.evaluate([0.5, 0.0]).point, sample.foot);
        Some(Witness { parameter, distance: self.obstacle.farthest(&piece, foot) })
    }

    /// The end of a stretch as a double, rounded inward. Where a few ulps matter, it is the very next double.
    fn end(&self, span: usize, t: f64, inward: Round) -> f64 {
        let ([start, end], is_start) = (self.breakpoints(span), inward == Round::Up);
        let enclosure = match t {
            0.0 => start,
            1.0 => end,
            _ => start + (end - start) * Interval::point(t),
        };
        let parameter = if is_start { enclosure.hi } else { enclosure.lo };
        if enclosure.lo == enclosure.hi {
            return parameter;
        }
        if (start.hi..=end.lo).contains(&parameter) {
            let [lo, hi] = self.local(span, parameter);
            if 2.0 * self.piece(span).part([lo.min(t), hi.max(t)]).bounds().extent() <= END_ALLOWANCE {
                return parameter;
            }
        }
        let [start, end] = [span, span + 1].map(|index| self.curve.knots(0).exact_breakpoint(index));
        let length: Rational = end - &start;
        round_rational(&(length * exactly(t) + start), inward)
    }
}
