//! Vertical lines that pass between the nodes, and the order in which the edges cross them.
//!
//! Nodes whose bounds on x overlap form a column, and gap g lies between the columns g and g + 1. The bounds are
//! tightened only until the two ends of each segment that is not vertical are in different columns. No two edges meet in
//! a gap, so the roots of all components on a line there are distinct, and refining them sorts them.

use std::ops::Range;

use smallvec::SmallVec;

use super::components::Component;
use super::nodes::Node;
use super::segments::Segments;
use crate::context::Budget;
use crate::graph::plane::{DOUBLES, Level, Line, Span, X, Y, finer};
use crate::{Error, Result};

/// An edge, with bounds on the height at which it crosses a vertical line.
pub(super) type Crossing = (usize, Span);

pub(super) struct Columns<'a> {
    components: &'a [Component],
    segments: &'a Segments,
    bounds: &'a [Span; 2],
    budget: &'a Budget<'a>,
    /// The column of each node, and of each corner that is no node.
    places: Vec<usize>,
    /// Bounds on x in each column.
    reaches: Vec<Span>,
}

impl<'a> Columns<'a> {
    pub(super) fn new(
        components: &'a [Component],
        nodes: &[Node],
        segments: &'a Segments,
        bounds: &'a [Span; 2],
        budget: &'a Budget<'a>,
    ) -> Result<Self> {
        let count = nodes.len() + segments.corners.len();
        let bound = |node: usize, precision| match nodes.get(node) {
            Some(Node { point, walls: [None, _], .. }) => Span::around(point, X, precision, budget),
            Some(Node { walls: [Some(end), _], .. }) => Ok(Span::at(bounds[X].end(*end))),
            None => Ok(Span::at(bounds[X].end(segments.corners[node - nodes.len()]))),
        };
        let mut spans = Vec::with_capacity(count);
        for node in 0..count {
            spans.push((node, bound(node, DOUBLES)?));
        }
        let (places, reaches) = (vec![0; count], Vec::with_capacity(count));
        let (mut columns, mut precision) = (Self { components, segments, bounds, budget, places, reaches }, DOUBLES);
        loop {
            columns.group(&mut spans);
            let slanted = (0..segments.all.len()).filter(|&segment| segments.all[segment].direction[X].is_ne());
            let mut crowded: Vec<usize> =
                slanted.map(|segment| columns.gaps(segment)).filter(Range::is_empty).map(|gaps| gaps.start).collect();
            if crowded.is_empty() {
                return Ok(columns);
            }
            crowded.sort_unstable();
            precision = finer(precision);
            for (node, span) in &mut spans {
                if crowded.binary_search(&columns.places[*node]).is_ok() {
                    *span = bound(*node, precision)?;
                }
            }
        }
    }

    fn group(&mut self, spans: &mut [(usize, Span)]) {
        spans.sort_unstable_by(|a, b| a.1.lo.order(&b.1.lo));
        self.reaches.clear();
        for (node, span) in &*spans {
            match self.reaches.last_mut() {
                Some(reach) if !reach.is_below(span) => reach.include(span),
                _ => self.reaches.push(span.clone()),
            }
            self.places[*node] = self.reaches.len() - 1;
        }
    }

    /// The gaps that a segment crosses.
    pub(super) fn gaps(&self, segment: usize) -> Range<usize> {
        let [from, to] = self.segments.all[segment].ends;
        self.places[from]..self.places[to]
    }

    /// The x of the line in a gap.
    pub(super) fn level(&self, gap: usize) -> Level {
        self.reaches[gap].hi.halfway_to(&self.reaches[gap + 1].lo)
    }

    /// The segment of a chain that crosses a gap, if one does.
    pub(super) fn segment_across(&self, chain: &Range<usize>, gap: usize) -> Option<usize> {
        let segments = &self.segments.all[chain.clone()];
        let passed = segments.partition_point(|segment| self.places[segment.ends[1]] <= gap);
        (self.places[segments.get(passed)?.ends[0]] <= gap).then_some(chain.start + passed)
    }

    /// Fills `stack` with the edges of some components that cross a gap inside the box, from the bottom up. The bounds on
    /// their heights are apart from each other and from the walls.
    pub(super) fn stack(
        &self,
        gap: usize,
        components: impl Iterator<Item = usize>,
        stack: &mut Vec<Crossing>,
    ) -> Result<()> {
        let (x, whole, mut precision) = (self.level(gap), &self.bounds[Y], DOUBLES);
        stack.clear();
        for component in components.filter(|&component| self.components[component].wall.is_none()) {
            self.add_crossings(component, gap, &x, precision, stack)?;
        }
        loop {
            stack.sort_unstable_by(|a, b| a.1.lo.order(&b.1.lo));
            let component_of = |crossing: &Crossing| self.segments.branches[crossing.0][0];
            let close = stack.windows(2).filter(|pair| !pair[0].1.is_below(&pair[1].1)).flatten();
            let low = stack.first().filter(|crossing| crossing.1.lo.order(&whole.lo).is_le());
            let high = stack.last().filter(|crossing| crossing.1.hi.order(&whole.hi).is_ge());
            let mut unclear: Vec<usize> = close.chain(low).chain(high).map(component_of).collect();
            if unclear.is_empty() {
                return Ok(());
            }
            unclear.sort_unstable();
            unclear.dedup();
            stack.retain(|crossing| unclear.binary_search(&component_of(crossing)).is_err());
            precision = finer(precision);
            for component in unclear {
                self.add_crossings(component, gap, &x, precision, stack)?;
            }
        }
    }

    fn add_crossings(
        &self,
        component: usize,
        gap: usize,
        x: &Level,
        precision: u32,
        stack: &mut Vec<Crossing>,
    ) -> Result<()> {
        let chains = &self.segments.chains[component];
        let edges: SmallVec<[usize; 8]> = chains.iter().filter_map(|chain| self.segment_across(chain, gap)).collect();
        if edges.is_empty() {
            return Ok(());
        }
        self.budget.check()?;
        let curve = &self.components[component].carrier.curve;
        let roots = curve.roots(Line::vertical(x), &self.bounds[Y], precision, self.budget)?;
        if roots.len() != edges.len() {
            return Err(Error::internal("the edges of a curve do not match its roots on a line"));
        }
        stack.extend(edges.into_iter().zip(&roots).map(|(edge, root)| (edge, root.span())));
        Ok(())
    }
}
