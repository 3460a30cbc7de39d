//! Joins the events of one curve by branches, in a sweep from left to right.
//!
//! Between two events the curve is a stack of branches, which are counted on a vertical line. On the vertical line
//! through an event, the other roots are the branches that pass it by, and counting those above and those below leaves
//! the number that end at the event on either side.
//!
//! Events are never proved to have the same x. Those whose bounds overlap form a cluster, which horizontal segments that
//! the curve does not meet divide into bands of one event each. The argument above then holds within each band. If no
//! such segments are found, the bounds are tightened, until either they are or the cluster falls apart.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::events::Event;
use crate::arith::rounding::power_of_two;
use crate::context::Budget;
use crate::graph::plane::{Branch, DOUBLES, Level, Line, PlaneCurve, Span, X, Y, finer};
use crate::{Error, Result};

/// The sides of a cluster, and the heights that part its events.
type Dividers = ([Option<Level>; 2], Vec<Level>);

/// How often a cluster's segments are shortened before its bounds are tightened.
const ATTEMPTS: u32 = 10;

/// Its multiples have fractional parts that never repeat, so a segment that must meet the curve is not tried twice.
const GOLDEN_RATIO: f64 = 1.618_033_988_749_895;

type Members = SmallVec<[usize; 4]>;

/// Events between two vertical lines, on and between which there are no others. A missing line stands for a wall.
struct Cluster {
    members: Members,
    sides: [Option<Level>; 2],
    precision: u32,
}

/// The part of a cluster between two heights, which has one event, and which the curve enters only from the sides.
struct Band {
    event: usize,
    heights: Span,
    /// How many branches cross its left and its right side.
    crossings: [usize; 2],
}

type Bands = SmallVec<[Band; 2]>;

struct Sweep<'a> {
    curve: &'a PlaneCurve,
    events: &'a [Event],
    bounds: &'a [Span; 2],
    budget: &'a Budget<'a>,
    /// The events at the ends of each branch so far.
    ends: Vec<[usize; 2]>,
    /// Those branches, in an order in which the lower of two that a vertical line crosses comes first.
    order: Vec<usize>,
    /// The branches that the sweep is crossing, from the bottom up.
    open: SmallVec<[usize; 8]>,
}

/// The branches between the events of a curve, in the order that a carrier needs.
pub(super) fn connect(
    curve: &PlaneCurve,
    events: &[Event],
    bounds: &[Span; 2],
    budget: &Budget,
) -> Result<Vec<Branch>> {
    if events.is_empty() {
        return Ok(Vec::new());
    }
    let (ends, order) = (Vec::with_capacity(events.len()), Vec::with_capacity(events.len()));
    let mut sweep = Sweep { curve, events, bounds, budget, ends, order, open: SmallVec::new() };
    let mut pending = Vec::with_capacity(events.len());
    sweep.divide(
        Cluster { members: (0..events.len()).collect(), sides: [None, None], precision: DOUBLES },
        &mut pending,
    )?;
    while let Some(cluster) = pending.pop() {
        budget.check()?;
        match sweep.bands(&cluster)? {
            Some(bands) => sweep.cross(&bands)?,
            None => sweep.divide(Cluster { precision: finer(cluster.precision), ..cluster }, &mut pending)?,
        }
    }
    let branch = |&index: &usize| {
        let ends = sweep.ends[index];
        let rise = events[ends[1]].point.order(Y, &events[ends[0]].point, Y, budget)?;
        Ok(Branch { ends, direction: [Ordering::Greater, rise] })
    };
    sweep.order.iter().map(branch).collect()
}

fn miscount() -> Error {
    Error::internal("the branches of a curve do not add up")
}

impl Sweep<'_> {
    /// The members of a cluster with bounds on one coordinate, by rising lower bound.
    fn sorted(&self, cluster: &Cluster, axis: usize) -> Result<SmallVec<[(usize, Span); 8]>> {
        let mut spans = SmallVec::<[(usize, Span); 8]>::with_capacity(cluster.members.len());
        for &event in &cluster.members {
            spans.push((event, Span::around(&self.events[event].point, axis, cluster.precision, self.budget)?));
        }
        spans.sort_by(|a, b| a.1.lo.order(&b.1.lo));
        Ok(spans)
    }

    /// Splits a cluster wherever the bounds on x leave a gap, and stacks the parts with the leftmost on top.
    fn divide(&self, cluster: Cluster, pending: &mut Vec<Cluster>) -> Result<()> {
        let (spans, first) = (self.sorted(&cluster, X)?, pending.len());
        let Cluster { sides: [mut left, right], precision, .. } = cluster;
        let (mut members, mut reach) = (Members::new(), spans[0].1.clone());
        for (event, span) in &spans {
            if reach.is_below(span) {
                let between = Some(reach.hi.halfway_to(&span.lo));
                let sides = [std::mem::replace(&mut left, between.clone()), between];
                pending.push(Cluster { members: std::mem::take(&mut members), sides, precision });
            }
            members.push(*event);
            reach.include(span);
        }
        pending.push(Cluster { members, sides: [left, right], precision });
        pending[first..].reverse();
        Ok(())
    }

    /// How many branches cross a side of a cluster between two heights.
    fn crossings(&self, side: &Option<Level>, heights: &Span) -> Result<usize> {
        side.as_ref().map_or(Ok(0), |x| self.curve.count_roots(Line::vertical(x), heights, self.budget))
    }

    /// The bands of a cluster from the bottom up, if its precision is enough to find them.
    fn bands(&self, cluster: &Cluster) -> Result<Option<Bands>> {
        let whole = &self.bounds[Y];
        if let [event] = cluster.members[..] {
            let Event { contact, walls, .. } = self.events[event];
            let right = match (contact, walls) {
                (1, [None, None]) => self.open.len(),
                (1, [Some(0), None]) => 1,
                _ => self.crossings(&cluster.sides[1], whole)?,
            };
            let band = Band { event, heights: whole.clone(), crossings: [self.open.len(), right] };
            return Ok(Some([band].into_iter().collect()));
        }
        let stack = self.sorted(cluster, Y)?;
        if !stack.windows(2).all(|pair| pair[0].1.is_below(&pair[1].1)) {
            return Ok(None);
        }
        // One branch ends at each simple root on a vertical wall, and none passes it.
        for (end, crossings) in [[0, 1], [1, 0]].into_iter().enumerate() {
            let is_plain = |event: &Event| event.contact == 1 && event.walls == [Some(end), None];
            if cluster.members.iter().all(|&event| is_plain(&self.events[event])) {
                return Ok(Some(
                    stack.into_iter().map(|(event, heights)| Band { event, heights, crossings }).collect(),
                ));
            }
        }
        let Some((sides, dividers)) = self.dividers(cluster, &stack)? else { return Ok(None) };
        let mut bands = Bands::new();
        for (index, &(event, _)) in stack.iter().enumerate() {
            let lo = index.checked_sub(1).map_or(&whole.lo, |below| &dividers[below]).clone();
            let heights = Span { lo, hi: dividers.get(index).unwrap_or(&whole.hi).clone() };
            let crossings = [self.crossings(&sides[0], &heights)?, self.crossings(&sides[1], &heights)?];
            bands.push(Band { event, heights, crossings });
        }
        Ok(Some(bands))
    }

    /// New sides for a cluster, and a height between each two of its events at which the curve does not pass between those
    /// sides.
    fn dividers(&self, cluster: &Cluster, stack: &[(usize, Span)]) -> Result<Option<Dividers>> {
        let spans = self.sorted(cluster, X)?;
        let mut core = spans[0].1.clone();
        spans.iter().for_each(|(_, span)| core.include(span));
        let shrink = power_of_two(-i64::from((cluster.precision / 16).clamp(3, 900)));
        let mut sides = cluster.sides.clone();
        let mut reach = Span::at(sides[0].as_ref().unwrap_or(&self.bounds[X].lo));
        reach.hi = sides[1].as_ref().unwrap_or(&self.bounds[X].hi).clone();
        for attempt in 0..ATTEMPTS {
            let fraction = 0.25 + 0.5 * (GOLDEN_RATIO * f64::from(cluster.precision + attempt + 1)).fract();
            let mut dividers = Vec::with_capacity(stack.len());
            for pair in stack.windows(2) {
                let divider = pair[0].1.hi.towards(&pair[1].1.lo, fraction);
                if self.curve.count_roots(Line::horizontal(&divider), &reach, self.budget)? > 0 {
                    break;
                }
                dividers.push(divider);
            }
            if dividers.len() + 1 == stack.len() {
                return Ok(Some((sides, dividers)));
            }
            // A wall stays a side as long as an event may be on it. Otherwise no branch is between it and the events.
            if reach.lo.order(&core.lo).is_lt() {
                reach.lo = core.lo.towards(&reach.lo, shrink);
                sides[0] = sides[0].take().map(|_| reach.lo.clone());
            }
            if reach.hi.order(&core.hi).is_gt() {
                reach.hi = core.hi.towards(&reach.hi, shrink);
                sides[1] = sides[1].take().map(|_| reach.hi.clone());
            }
        }
        Ok(None)
    }

    /// How many branches of a band pass below its event, and how many above.
    fn passing(&self, band: &Band) -> Result<[usize; 2]> {
        let (event, [left, right]) = (&self.events[band.event], band.crossings);
        let count = |end| self.curve.count_beside(&event.point, event.contact, band.heights.end(end), self.budget);
        // At a regular point inside the box two branches end, both on one side or one on each.
        let total = match event.walls[Y] {
            _ if left == 0 || right == 0 => 0,
            Some(0) => return Ok([0, count(1)?]),
            Some(_) => return Ok([count(0)?, 0]),
            None if event.is_singular => return Ok([count(0)?, count(1)?]),
            None => (left + right) / 2 - 1,
        };
        let below = if total == 0 { 0 } else { count(0)? };
        Ok([below, total.checked_sub(below).ok_or_else(miscount)?])
    }

    /// Moves the sweep past the bands of a cluster.
    fn cross(&mut self, bands: &[Band]) -> Result<()> {
        if bands.iter().map(|band| band.crossings[0]).sum::<usize>() != self.open.len() {
            return Err(miscount());
        }
        let mut floor = 0;
        for band in bands {
            let [below, above] = self.passing(band)?;
            let [Some(ending), Some(starting)] = band.crossings.map(|all| all.checked_sub(below + above)) else {
                return Err(miscount());
            };
            let first = floor + below;
            for branch in self.open.drain(first..first + ending) {
                self.ends[branch][1] = band.event;
            }
            // Just below the next open branch, the new ones are above all that have ended beneath it.
            let next = self.open.get(first).and_then(|next| self.order.iter().position(|branch| branch == next));
            let (place, new) = (next.unwrap_or(self.order.len()), self.ends.len()..self.ends.len() + starting);
            self.ends.resize(new.end, [band.event; 2]);
            self.order.splice(place..place, new.clone());
            self.open.insert_many(first, new);
            floor += band.crossings[1];
        }
        Ok(())
    }
}
