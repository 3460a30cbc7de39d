//! The distance from a curve to a spline curve or surface.
//!
//! An upper bound is a witness map into one span. A lower bound must hold for every span that the tree does not rule
//! out, and for each pair of pieces three proofs are tried, the cheapest first: a separating plane, the cone of chords
//! from one foot, and that cone along a witness map. The last follows a curve that runs beside the other object. So the
//! other object is only split until it is nearly flat, whatever the gap.

use std::rc::Rc;

use smallvec::SmallVec;

use super::chords::TangentBounds;
use super::obstacle::{ACCURACY, COVERED, Levels, Obstacle, RIM, Sample, Steps, bisected, check_rounding, within};
use super::piece::{Piece, Viewpoint};
use super::projection::{Approach, approach, project};
use super::vector::Vector;
use super::witness::{Goal, Offsets, WitnessMap, fit};
use crate::Result;
use crate::arith::rounding::SLACK;
use crate::context::Budget;
use crate::geometry::spline::{Bounds, Spline};

/// A piece of the curve that comes near more spans than this is split first, if it is larger than they are.
const CROWD: usize = 12;

/// The widest cone of chords that counts as flat.
const FLAT_OPENING: f64 = 1.06;

/// A patch that is thinner than this is taken for a curve, since rounding hides its tangents across.
const SLIVER: f64 = 1.0 / 256.0;

/// A line of control points is straight if it leaves its chord by less than this fraction of its length.
const STRAIGHT: f64 = 0.01;

pub(super) struct SplineObstacle<'a> {
    spline: &'a Spline,
    viewpoint: Viewpoint,
    /// The span that was used last, which is nearly always the next one too.
    latest: Option<(usize, Rc<Piece>)>,
}

/// A span, and local parameters in it.
#[derive(Clone, Copy, Debug)]
pub(super) struct SplineFoot {
    span: usize,
    at: [f64; 2],
}

/// A piece of the curve and a piece of one span, with their ranges.
#[derive(Clone)]
struct Pair {
    curve: Rc<Piece>,
    range: [f64; 2],
    other: Rc<Piece>,
    span: usize,
    other_ranges: [[f64; 2]; 2],
}

type Seed = Option<Sample<SplineFoot>>;

impl<'a> SplineObstacle<'a> {
    pub(super) fn new(spline: &'a Spline, viewpoint: Viewpoint) -> Self {
        Self { spline, viewpoint, latest: None }
    }

    fn piece(&mut self, span: usize) -> Rc<Piece> {
        match &self.latest {
            Some((latest, piece)) if *latest == span => piece.clone(),
            _ => self.latest.insert((span, Rc::new(Piece::new(&self.spline.span(span), self.viewpoint)))).1.clone(),
        }
    }

    /// The spans that may come within `distance` of a box, or `None` if splitting the box would shed many of them.
    fn spans_near(&self, bounds: &Bounds, distance: f64, budget: &Budget) -> Result<Option<SmallVec<[usize; CROWD]>>> {
        let (tree, reach) = (self.spline.tree(), self.viewpoint.in_model(&bounds.widened(distance)));
        let (mut spans, is_crowded) = (SmallVec::new(), std::cell::Cell::new(false));
        let is_large = |span: usize| {
            bounds.extent() > 4.0 * distance.max(1.0) && reach.extent() > 2.0 * tree.span_bounds(span).extent()
        };
        let keep = |node: &Bounds| !is_crowded.get() && node.meets(&reach);
        tree.visit(budget, keep, |span| {
            spans.push(span);
            is_crowded.set(spans.len() > CROWD && is_large(span));
            Ok(())
        })?;
        spans.retain(|span| !is_crowded.get() && self.spline.span(*span).bounds().meets(&reach));
        Ok((!is_crowded.get()).then_some(spans))
    }

    /// Looks for a seed in each span before anything is proved, since a seed makes the proofs needless.
    fn search_spans(
        &mut self,
        curve: Piece,
        range: [f64; 2],
        spans: &[usize],
        levels: Levels,
        budget: &Budget,
    ) -> Result<Seed> {
        let (curve, mut steps) = (Rc::new(curve), Steps::default());
        let mut whole = Vec::with_capacity(spans.len());
        for &span in spans {
            budget.check()?;
            let pair =
                Pair { curve: curve.clone(), range, other: self.piece(span), span, other_ranges: [[0.0, 1.0]; 2] };
            let nearest = approach(&pair.curve, &pair.other, ACCURACY);
            if nearest.offset.length() <= levels.seed {
                return Ok(Some(pair.sample(&nearest)));
            }
            whole.push((pair, nearest));
        }
        let mut waiting = Vec::new();
        loop {
            steps.take(budget)?;
            let (pair, nearest) = match whole.pop() {
                Some(known) => known,
                None => {
                    let Some(pair): Option<Pair> = waiting.pop() else { return Ok(None) };
                    if pair.curve.bounds().distance(&pair.other.bounds()) > levels.clear {
                        continue;
                    }
                    let nearest = approach(&pair.curve, &pair.other, ACCURACY);
                    (pair, nearest)
                }
            };
            if let Some(seed) = pair.settle(&nearest, levels, &mut waiting)? {
                return Ok(Some(seed));
            }
        }
    }
}

impl Obstacle for SplineObstacle<'_> {
    type Foot = SplineFoot;

    fn project(&mut self, point: Vector, start: SplineFoot) -> (SplineFoot, Vector) {
        let found = project(&self.piece(start.span), point, start.at, ACCURACY);
        (SplineFoot { at: found.parameters, ..start }, found.offset)
    }

    fn search(&mut self, span: &Piece, range: [f64; 2], levels: Levels, budget: &Budget) -> Result<Seed> {
        let (mut waiting, mut steps) = (SmallVec::<[[f64; 2]; 8]>::from_elem(range, 1), Steps::default());
        while let Some(range) = waiting.pop() {
            steps.take(budget)?;
            let curve = span.part(range);
            match self.spans_near(&curve.bounds(), levels.clear, budget)? {
                None => {
                    check_rounding(curve.blur())?;
                    waiting.extend(bisected(range)?.into_iter().rev());
                }
                Some(spans) if spans.is_empty() => {}
                Some(spans) => {
                    if let Some(seed) = self.search_spans(curve, range, &spans, levels, budget)? {
                        return Ok(Some(seed));
                    }
                }
            }
        }
        Ok(None)
    }

    fn covers(&mut self, piece: &Piece, feet: [SplineFoot; 2]) -> Result<bool> {
        let other = self.piece(feet[0].span);
        if fit(piece, &other, feet.map(|foot| foot.at), ACCURACY, &mut Covering) {
            return Ok(true);
        }
        check_rounding(piece.blur() + other.blur()).map(|()| false)
    }

    fn farthest(&mut self, piece: &Piece, foot: SplineFoot) -> f64 {
        Offsets::from_foot(piece, &self.piece(foot.span), foot.at).longest()
    }
}

/// The goal of a witness map that bounds the distance from above.
struct Covering;

impl Goal for Covering {
    fn allows(&mut self, _: f64, _: [f64; 2], offset: Vector) -> bool {
        offset.length() <= RIM[1] + 4.0 * ACCURACY
    }

    fn could_pass(&self, _: &WitnessMap, offset: Vector) -> bool {
        offset.length() <= COVERED
    }

    fn passes(&self, _: &WitnessMap, offsets: &Offsets) -> bool {
        offsets.longest() <= COVERED
    }
}

/// The goal of a witness map that bounds the distance from below. It may come upon a seed instead.
struct Clearing<'a> {
    tangents: &'a TangentBounds,
    levels: Levels,
    /// The sides on which every foot so far lies.
    constants: [Option<f64>; 2],
    seed: Option<Approach<3>>,
}

impl Goal for Clearing<'_> {
    fn allows(&mut self, t: f64, [u, v]: [f64; 2], offset: Vector) -> bool {
        if offset.length() <= self.levels.seed {
            self.seed = Some(Approach { parameters: [u, v, t], offset });
            return false;
        }
        let before = self.constants;
        self.constants = [before[0].filter(|&side| side == u), before[1].filter(|&side| side == v)];
        // Feet that run into a side have a kink there, which no polynomial follows.
        let is_on_side = |x: f64| x == 0.0 || x == 1.0;
        let is_smooth = [u, v].iter().zip(self.constants).all(|(&x, side)| side.is_some() || !is_on_side(x));
        (is_smooth || t == 0.0 || t == 1.0) && self.tangents.cone(self.constants).clearance(offset) > self.levels.clear
    }

    fn could_pass(&self, map: &WitnessMap, offset: Vector) -> bool {
        self.tangents.cone(map.constants()).clearance(offset) > self.levels.clear
    }

    fn passes(&self, map: &WitnessMap, offsets: &Offsets) -> bool {
        self.tangents.cone(map.constants()).least_clearance(offsets) > self.levels.clear
    }
}

impl Pair {
    fn sample(&self, &Approach { parameters: [u, v, t], offset }: &Approach<3>) -> Sample<SplineFoot> {
        let at = [within(self.other_ranges[0], u), within(self.other_ranges[1], v)];
        Sample { t: within(self.range, t), distance: offset.length(), foot: SplineFoot { span: self.span, at } }
    }

    /// Gives a seed, proves the pieces apart, or puts smaller pairs on the list.
    fn settle(&self, nearest: &Approach<3>, levels: Levels, waiting: &mut Vec<Self>) -> Result<Seed> {
        let (distance, normal) = (nearest.offset.length(), nearest.offset.direction());
        if distance <= levels.seed {
            return Ok(Some(self.sample(nearest)));
        }
        if -self.curve.support(-normal) - self.other.support(normal) > levels.clear * SLACK {
            return Ok(None);
        }
        check_rounding(self.curve.blur() + self.other.blur())?;
        let foot = [nearest.parameters[0], nearest.parameters[1]];
        if let Some(tangents) = TangentBounds::new(&self.other, normal) {
            let cone = tangents.cone(foot.map(Some));
            if cone.least_clearance(&Offsets::from_foot(&self.curve, &self.other, foot)) > levels.clear {
                return Ok(None);
            }
            if cone.opening <= FLAT_OPENING && cone.clearance(nearest.offset) >= 0.5 * (distance + levels.clear) {
                let mut goal = Clearing { tangents: &tangents, levels, constants: [None; 2], seed: None };
                if !self.is_clear_along_witness(foot, &mut goal) && goal.seed.is_none() {
                    waiting.extend(self.with_halves_of_curve()?);
                }
                return Ok(goal.seed.map(|seed| self.sample(&seed)));
            }
        }
        if self.curve.bounds().extent() > self.other.bounds().extent() {
            waiting.extend(self.with_halves_of_curve()?);
        } else {
            self.split_other(waiting);
        }
        Ok(None)
    }

    fn is_clear_along_witness(&self, foot: [f64; 2], goal: &mut Clearing) -> bool {
        let ends = [0.0, 1.0].map(|t| project(&self.other, self.curve.evaluate([t, 0.0]).point, foot, ACCURACY));
        goal.constants = ends[0].parameters.map(Some);
        goal.constants = [0, 1].map(|k| goal.constants[k].filter(|&side| side == ends[1].parameters[k]));
        goal.allows(0.0, ends[0].parameters, ends[0].offset)
            && goal.allows(1.0, ends[1].parameters, ends[1].offset)
            && fit(&self.curve, &self.other, ends.map(|end| end.parameters), ACCURACY, goal)
    }

    fn with_halves_of_curve(&self) -> Result<[Self; 2]> {
        let ([lower, upper], ranges) = (self.curve.halves(0), bisected(self.range)?);
        Ok([(upper, ranges[1]), (lower, ranges[0])].map(|(half, range)| Self {
            curve: Rc::new(half),
            range,
            ..self.clone()
        }))
    }

    fn split_other(&self, waiting: &mut Vec<Self>) {
        let thinned = (0..2).filter(|&k| self.other.degrees[k] > 0).find_map(|k| self.other.flattened(k, SLIVER));
        if let Some(thinned) = thinned {
            return waiting.push(Self { other: Rc::new(thinned), ..self.clone() });
        }
        let direction = direction_to_split(&self.other);
        let [start, end] = self.other_ranges[direction];
        let middle = 0.5 * (start + end);
        for (half, range) in self.other.halves(direction).into_iter().zip([[start, middle], [middle, end]]) {
            let mut pair = Self { other: Rc::new(half), ..self.clone() };
            pair.other_ranges[direction] = range;
            waiting.push(pair);
        }
    }
}

/// The direction in which the patch turns more, or the longer one if both are straight.
fn direction_to_split(piece: &Piece) -> usize {
    if piece.degrees.contains(&0) {
        return usize::from(piece.degrees[0] == 0);
    }
    let positions: SmallVec<[Vector; 16]> = piece.positions().collect();
    let [first, second] = [0, 1].map(|direction| {
        let (degree, mut length, mut bend) = (piece.degrees[direction], 0.0f64, 0.0f64);
        for (start, step) in piece.lines(direction) {
            let along = (positions[start + degree * step] - positions[start]).direction();
            for offset in (1..=degree).map(|i| positions[start + i * step] - positions[start]) {
                length = length.max(offset.length());
                bend = bend.max((offset - along * offset.dot(along)).length());
            }
        }
        (if bend > SLIVER && bend > STRAIGHT * length { bend / length } else { 0.0 }, length)
    });
    usize::from(second > first)
}
