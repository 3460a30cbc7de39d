//! The order of the segments around each node.
//!
//! Most of it follows from the segments' directions, and from the order of the branches of one component. Edges of
//! different components that leave a node into the same quadrant are compared by their slopes. If they may be
//! tangent, they are compared on a vertical line that they all cross.

use std::cmp::Ordering::{Equal, Greater, Less};

use smallvec::SmallVec;

use super::columns::Columns;
use super::components::Component;
use super::nodes::Node;
use super::segments::{Segment, Segments};
use crate::arith::Interval;
use crate::graph::plane::slope_within;
use crate::{DirectedEdge, Result};

/// A segment as it leaves a node. The fields sort in counterclockwise order around each node.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Departure {
    pub(super) node: usize,
    heading: u8,
    /// Among those with the same heading: rising with the height on the right, and falling with it on the left.
    rank: isize,
    segment: usize,
    is_reversed: bool,
}

impl Departure {
    fn new(index: usize, segment: &Segment, is_reversed: bool) -> Self {
        // Counted from straight down. An edge may be tangent to a wall, but cannot head out of the box.
        let forward = match segment.direction {
            [Equal, _] => 4,
            [_, Less] => 1,
            [_, Equal] => 2,
            [_, Greater] => 3,
        };
        let heading = if is_reversed { (forward + 4) % 8 } else { forward };
        let node = segment.ends[usize::from(is_reversed)];
        Self { node, heading, rank: 0, segment: index, is_reversed }.ranked(index)
    }

    fn ranked(self, height: usize) -> Self {
        Self { rank: if self.is_reversed { -(height as isize) } else { height as isize }, ..self }
    }

    pub(super) fn directed(&self) -> DirectedEdge {
        DirectedEdge::new(self.segment, self.is_reversed)
    }
}

/// Puts departures into one quadrant in the order of their slopes, which is counterclockwise, if the bounds tell it.
fn sort_by_slope(bundle: &mut [Departure], slope: impl Fn(&Departure) -> Interval) -> bool {
    let mut slopes: SmallVec<[(Interval, Departure); 4]> = bundle.iter().map(|one| (slope(one), *one)).collect();
    slopes.sort_unstable_by(|a, b| a.0.lo.total_cmp(&b.0.lo));
    let is_clear = slopes.windows(2).all(|pair| pair[0].0.hi < pair[1].0.lo);
    if is_clear {
        bundle.iter_mut().zip(&slopes).for_each(|(place, sorted)| *place = sorted.1);
    }
    is_clear
}

/// Both directions of every segment, by the node that they leave, and counterclockwise around it from straight down.
pub(super) fn departures(
    components: &[Component],
    nodes: &[Node],
    segments: &Segments,
    columns: &Columns,
) -> Result<Vec<Departure>> {
    let mut all = Vec::with_capacity(2 * segments.all.len());
    for (index, segment) in segments.all.iter().enumerate() {
        all.extend([false, true].map(|is_reversed| Departure::new(index, segment, is_reversed)));
    }
    all.sort_unstable();
    let mut stack = Vec::new();
    for bundle in all.chunk_by_mut(|a, b| (a.node, a.heading) == (b.node, b.heading)).filter(|bundle| bundle.len() > 1)
    {
        let component_of = |one: &Departure| segments.branches[one.segment][0];
        let cell = nodes[bundle[0].node].point.enclosure();
        if component_of(&bundle[0]) == component_of(&bundle[bundle.len() - 1])
            || sort_by_slope(bundle, |one| slope_within(&components[component_of(one)].carrier.curve, cell))
        {
            continue;
        }
        let mut components: SmallVec<[usize; 4]> = bundle.iter().map(component_of).collect();
        components.dedup();
        let ranges = bundle.iter().map(|one| columns.gaps(one.segment));
        let shared = ranges.reduce(|a, b| a.start.max(b.start)..a.end.min(b.end)).expect("a bundle has edges");
        columns.stack(shared.start.midpoint(shared.end - 1), components.into_iter(), &mut stack)?;
        for one in &mut *bundle {
            *one = one.ranked(stack.iter().position(|crossing| crossing.0 == one.segment).expect("it crosses the gap"));
        }
        bundle.sort_unstable();
    }
    Ok(all)
}
