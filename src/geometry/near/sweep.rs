//! Divides a span of the curve into covers, which are proved to be within the gap, and the rest, which is proved clear.
//!
//! A search of a range either clears it or finds a seed. The seed grows both ways, by guessing where the distance rises to
//! the rim and proving what lies between. What is left on either side is searched again. Growth keeps to one span of a
//! spline, so where the curve passes into the next, a search finds a new seed there.

use smallvec::{SmallVec, smallvec};

use super::obstacle::{Obstacle, RIM, SEARCH_LEVELS, Sample, Steps, bisected, gap_too_small};
use super::piece::Piece;
use crate::Result;
use crate::context::Budget;

/// A range, its nearest sample, and the foot at its end.
type Grown<Foot> = ([f64; 2], Sample<Foot>, Foot);

/// How far from a seed, in gaps, the first sample is taken. Most curves that cross are beyond the rim by then.
const FIRST_STRIDE: f64 = 16.0;

/// A bracket of the rim that is shorter than this in space is not divided again.
const SHORTEST_BRACKET: f64 = 1.0 / 32.0;

/// A range of a span that is within the gap, and the nearest sample in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cover<Foot> {
    pub(super) span: usize,
    pub(super) range: [f64; 2],
    pub(super) nearest: Sample<Foot>,
}

/// A sample with the derivatives of the distance and of the length along the curve.
#[derive(Clone, Copy)]
struct Station<Foot> {
    sample: Sample<Foot>,
    slope: f64,
    speed: f64,
}

impl<Foot> Station<Foot> {
    fn is_inside(&self) -> bool {
        self.sample.distance <= RIM[1]
    }
}

pub(super) struct SpanSweep<'a, O> {
    pub(super) obstacle: &'a mut O,
    pub(super) span: &'a Piece,
    pub(super) budget: &'a Budget<'a>,
}

impl<O: Obstacle> SpanSweep<'_, O> {
    /// Adds the span's covers in order. `entry` is the foot at the end of the span before, if a cover reached that; the
    /// same is returned for the next.
    pub(super) fn run(
        &mut self,
        index: usize,
        entry: Option<O::Foot>,
        covers: &mut Vec<Cover<O::Foot>>,
    ) -> Result<Option<O::Foot>> {
        let (first, mut exit, mut steps) = (covers.len(), None, Steps::default());
        let mut carried = entry.map(|foot| self.station(0.0, foot).sample).filter(|s| s.distance <= SEARCH_LEVELS.seed);
        let mut waiting: SmallVec<[[f64; 2]; 4]> = smallvec![[0.0, 1.0]];
        while let Some([start, end]) = waiting.pop() {
            steps.take(self.budget)?;
            let seed = match carried.take() {
                None => self.obstacle.search(self.span, [start, end], SEARCH_LEVELS, self.budget)?,
                carried => carried,
            };
            let Some(seed) = seed else { continue };
            let (range, nearest, last_foot) = self.grow(seed, [start, end])?;
            if range[0] == range[1] {
                return Err(gap_too_small());
            }
            exit = if range[1] == 1.0 { Some(last_foot) } else { exit };
            self.budget.reserve((covers.len() * size_of::<Cover<O::Foot>>()) as f64, "the list of stretches")?;
            covers.push(Cover { span: index, range, nearest });
            waiting.extend([[range[1], end], [start, range[0]]].into_iter().filter(|rest| rest[0] < rest[1]));
        }
        covers[first..].sort_by(|a, b| a.range[0].total_cmp(&b.range[0]));
        Ok(exit)
    }

    fn station(&mut self, t: f64, start: O::Foot) -> Station<O::Foot> {
        let here = self.span.evaluate([t, 0.0]);
        let (foot, offset) = self.obstacle.project(here.point, start);
        let (distance, tangent) = (offset.length(), here.tangents[0]);
        Station { sample: Sample { t, distance, foot }, slope: offset.dot(tangent) / distance, speed: tangent.length() }
    }

    /// The proved range about a seed, its nearest sample, and the foot at its end.
    fn grow(&mut self, seed: Sample<O::Foot>, [start, end]: [f64; 2]) -> Result<Grown<O::Foot>> {
        let (mut nearest, mut steps) = (seed, Steps::default());
        let stride = FIRST_STRIDE / self.span.evaluate([seed.t, 0.0]).tangents[0].length();
        // The pieces that are still to be proved lie between neighbours on these lists. Each runs from its end inward.
        let mut after = self.outline(seed, end, (seed.t + stride).min(end));
        let mut before = self.outline(seed, start, (seed.t - stride).max(start));
        let (from, to) = (before.last().copied().unwrap_or(seed), after.last().copied().unwrap_or(seed));
        // One proof often serves both sides, and needs no foot at the seed, which may be a pole.
        let reached = if from.t < seed.t && seed.t < to.t && self.is_covered(from, to)? {
            before.pop();
            after.pop();
            [from, to]
        } else {
            [seed; 2]
        };
        let first = self.advance(reached[0], before, &mut nearest, &mut steps)?;
        let last = self.advance(reached[1], after, &mut nearest, &mut steps)?;
        Ok(([first.t, last.t], nearest, last.foot))
    }

    /// The samples up to which to prove, the farthest first, from a seed toward a limit.
    fn outline(&mut self, seed: Sample<O::Foot>, limit: f64, probe: f64) -> Goals<O::Foot> {
        if seed.t == limit {
            return Goals::new();
        }
        let close = self.station(probe, seed.foot);
        if !close.is_inside() {
            return self.rim(seed, seed, close);
        }
        let far = if probe == limit { close } else { self.station(limit, close.sample.foot) };
        if far.is_inside() { smallvec![far.sample] } else { self.rim(seed, close.sample, far) }
    }

    /// Proves as far toward the goals as the curve stays inside the rim, and returns where that is.
    fn advance(
        &mut self,
        mut reached: Sample<O::Foot>,
        mut goals: Goals<O::Foot>,
        nearest: &mut Sample<O::Foot>,
        steps: &mut Steps,
    ) -> Result<Sample<O::Foot>> {
        while let Some(&goal) = goals.last() {
            steps.take(self.budget)?;
            if goal.t == reached.t || self.is_covered(reached, goal)? {
                goals.pop();
                reached = goal;
                *nearest = if goal.distance < nearest.distance { goal } else { *nearest };
                continue;
            }
            let [[_, t], _] = bisected([reached.t.min(goal.t), reached.t.max(goal.t)])?;
            let mut middle = self.station(t, reached.foot);
            // Feet that meet at a pole or a seam may be reached only from one side.
            if !middle.is_inside() && self.station(t, goal.foot).is_inside() && goal.distance < reached.distance {
                middle = self.station(t, goal.foot);
            }
            if middle.is_inside() {
                goals.push(middle.sample);
            } else {
                goals = self.rim(reached, reached, middle);
            }
        }
        Ok(reached)
    }

    fn is_covered(&mut self, a: Sample<O::Foot>, b: Sample<O::Foot>) -> Result<bool> {
        let (from, to) = if a.t < b.t { (a, b) } else { (b, a) };
        self.obstacle.covers(&self.span.part([from.t, to.t]), [from.foot, to.foot])
    }

    /// The goals that lead from `reached` to a point on the rim, which lies between a sample inside and one outside.
    fn rim(
        &mut self,
        reached: Sample<O::Foot>,
        mut inside: Sample<O::Foot>,
        mut outside: Station<O::Foot>,
    ) -> Goals<O::Foot> {
        let (level, mut fraction) = (0.5 * (RIM[0] + RIM[1]), 0.0f64);
        let found = loop {
            let width = outside.sample.t - inside.t;
            let newton = outside.sample.t - (outside.sample.distance - level) / outside.slope;
            // Newton's step from outside may overshoot into the flat part. It misses by about the bracket's square.
            let t = if fraction == 0.0 && (0.0..1.0).contains(&((newton - inside.t) / width)) && newton != inside.t {
                newton
            } else {
                fraction = (4.0 * fraction.max(width.abs().min(1.0 / 64.0))).min(0.5);
                inside.t + fraction * width
            };
            let length = width.abs() * outside.speed;
            if t == inside.t || t == outside.sample.t || length <= SHORTEST_BRACKET && outside.sample.distance > 1.0 {
                return smallvec![inside];
            }
            let is_near_outside = (outside.sample.t - t).abs() < 0.5 * width.abs() && length > 4.0 * FIRST_STRIDE;
            let next = self.station(t, if is_near_outside { outside.sample.foot } else { inside.foot });
            match next.is_inside() {
                true if next.sample.distance >= RIM[0] => break next,
                true => inside = next.sample,
                false => (outside, fraction) = (next, 0.0),
            }
        };
        // Where the curve runs off a side, its feet have a kink. That is left to a short piece of its own.
        let foothill = found.sample.t - 2.0 * found.sample.distance / found.slope;
        let mut goals: Goals<O::Foot> = smallvec![found.sample];
        if (0.9..1.0).contains(&((foothill - reached.t) / (found.sample.t - reached.t))) {
            goals.extend(Some(self.station(foothill, found.sample.foot)).filter(Station::is_inside).map(|s| s.sample));
        }
        goals
    }
}

type Goals<Foot> = SmallVec<[Sample<Foot>; 4]>;
