//! The faces: loops of segments, gathered by the vertical lines that cross them.
//!
//! Turning as far left as possible at each node traces the loops. A vertical line is then laid across every loop that
//! none has crossed yet. Two edges that follow each other on the line have the same face between them. On the way up, the
//! line enters a face through its outer loop before it meets any of its holes, so each loop is given to its face at once.

use std::cmp::Ordering;
use std::ops::Range;
use std::sync::Arc;

use smallvec::SmallVec;

use super::columns::{Columns, Crossing};
use super::components::Component;
use super::rings::Departure;
use super::segments::Segments;
use crate::context::Budget;
use crate::graph::plane::{Level, PlaneCurve, Span, X, Y};
use crate::{BoxSide, DirectedEdge, Error, Face, LoopStep, Result};

/// A closed walk with a face on its left.
struct Loop {
    steps: Vec<LoopStep>,
    /// The gaps that it crosses.
    gaps: Range<usize>,
    face: Option<usize>,
}

/// The faces, and which of them is beside each segment.
pub(super) struct Faces {
    pub(super) all: Vec<Face>,
    loops: Vec<Loop>,
    /// For each segment, the loop that walks it forwards and the one that walks it backwards; `None` outside the box.
    sides: Vec<[Option<usize>; 2]>,
}

/// What the faces are found from.
pub(super) struct Layout<'a> {
    pub(super) curves: &'a [Arc<PlaneCurve>],
    pub(super) components: &'a [Component],
    pub(super) node_count: usize,
    pub(super) segments: &'a Segments,
    pub(super) columns: &'a Columns<'a>,
    pub(super) bounds: &'a [Span; 2],
    pub(super) budget: &'a Budget<'a>,
}

impl Faces {
    pub(super) fn find(layout: &Layout, departures: &[Departure]) -> Result<Self> {
        let mut faces = Self { all: Vec::new(), loops: Vec::new(), sides: vec![[None; 2]; layout.segments.all.len()] };
        faces.trace(layout, departures);
        let (loops, curves) = (faces.loops.len(), layout.curves.len());
        layout.budget.reserve(loops as f64 * curves as f64, format_args!("the signs in {loops} faces"))?;
        faces.all.reserve(loops);

        // A line across a narrow loop is likely to cross wide ones too.
        let mut by_width: SmallVec<[usize; 8]> = (0..loops).collect();
        by_width.sort_unstable_by_key(|&index| (faces.loops[index].gaps.len(), index));
        let mut stack = Vec::new();
        for (done, index) in by_width.into_iter().enumerate() {
            let Loop { gaps, face: None, .. } = &faces.loops[index] else { continue };
            layout.budget.progress("finding faces", done, loops)?;
            let gap = gaps.start.midpoint(gaps.end - 1);
            layout.columns.stack(gap, 0..layout.components.len(), &mut stack)?;
            faces.climb(layout, gap, &stack)?;
        }
        Ok(faces)
    }

    /// The faces on the left and on the right of a segment.
    pub(super) fn beside(&self, segment: usize) -> [Option<usize>; 2] {
        self.sides[segment].map(|side| self.loops[side?].face)
    }

    fn trace(&mut self, layout: &Layout, departures: &[Departure]) {
        let side_of = |directed: DirectedEdge| usize::from(directed.is_reversed());
        let mut successors = vec![[DirectedEdge::new(0, false); 2]; self.sides.len()];
        for ring in departures.chunk_by(|a, b| a.node == b.node) {
            let mut clockwise = ring[ring.len() - 1].directed();
            for leaving in ring.iter().map(Departure::directed) {
                successors[leaving.edge()][side_of(leaving.reversed())] = clockwise;
                clockwise = leaving;
            }
        }
        for mut walk in departures.iter().map(Departure::directed).filter(|&start| !layout.faces_outward(start)) {
            let (mut steps, mut gaps) = (Vec::new(), layout.columns.gaps(walk.edge()));
            while let side @ None = &mut self.sides[walk.edge()][side_of(walk)] {
                *side = Some(self.loops.len());
                steps.push(layout.step(walk));
                let crossed = layout.columns.gaps(walk.edge());
                gaps = gaps.start.min(crossed.start)..gaps.end.max(crossed.end);
                walk = successors[walk.edge()][side_of(walk)];
            }
            if !steps.is_empty() {
                self.loops.push(Loop { steps, gaps, face: None });
            }
        }
    }

    /// Goes up the line in a gap, making a face for each outer loop that has none, and giving holes to their faces.
    fn climb(&mut self, layout: &Layout, gap: usize, stack: &[Crossing]) -> Result<()> {
        let x = layout.columns.level(gap);
        let [floor, ceiling] = [0, 1].map(|end| {
            let wall = layout.columns.segment_across(&layout.segments.walls[Y][end], gap);
            (wall.expect("a wall crosses every gap"), Span::at(layout.bounds[Y].end(end)))
        });
        // A sign can change only across an edge of its own polynomial.
        let mut signs: SmallVec<[Option<Ordering>; 16]> = SmallVec::from_elem(None, layout.curves.len());
        let mut below = &floor;
        for above in stack.iter().chain([&ceiling]) {
            let (Some(lower), Some(upper)) = (self.sides[below.0][0], self.sides[above.0][1]) else {
                return Err(Error::internal("an edge inside the box has no loop beside it"));
            };
            if self.loops[lower].face.is_none() {
                let sample = [x.clone(), below.1.hi.halfway_to(&above.1.lo)];
                let signs = layout.signs_at(&sample, &mut signs)?;
                self.all.push(Face { sample, signs, loops: Vec::new(), isolated_vertices: Vec::new() });
                self.give(lower, self.all.len() - 1);
            }
            match (self.loops[lower].face, self.loops[upper].face) {
                (Some(face), None) => self.give(upper, face),
                (face, other) if face == other => {}
                _ => return Err(Error::internal("a loop bounds two faces")),
            }
            if let Some(&[component, _]) = layout.segments.branches.get(above.0) {
                layout.components[component].owners.iter().for_each(|&curve| signs[curve] = None);
            }
            below = above;
        }
        Ok(())
    }

    fn give(&mut self, index: usize, face: usize) {
        self.loops[index].face = Some(face);
        self.all[face].loops.push(std::mem::take(&mut self.loops[index].steps));
    }
}

impl Layout<'_> {
    /// Whether a directed segment runs clockwise along a wall, with the outside of the box on its left.
    fn faces_outward(&self, directed: DirectedEdge) -> bool {
        let wall = self.segments.all[directed.edge()].wall;
        wall.is_some_and(|wall| matches!(wall, (Y, 0) | (X, 1)) == directed.is_reversed())
    }

    fn step(&self, directed: DirectedEdge) -> LoopStep {
        let segment = &self.segments.all[directed.edge()];
        let Some((axis, end)) = segment.wall.filter(|_| !self.segments.is_edge(directed.edge())) else {
            return LoopStep::Edge(directed);
        };
        let side = [[BoxSide::Left, BoxSide::Right], [BoxSide::Bottom, BoxSide::Top]][axis][end];
        let [start, end] = segment.ends.map(|node| (node < self.node_count).then_some(node));
        let (from, to) = if directed.is_reversed() { (end, start) } else { (start, end) };
        LoopStep::Border { side, from, to }
    }

    /// The sign of each polynomial at a sample, given those that are known already.
    fn signs_at(&self, sample: &[Level; 2], known: &mut [Option<Ordering>]) -> Result<SmallVec<[Ordering; 16]>> {
        for (curve, sign) in self.curves.iter().zip(&mut *known).filter(|(_, sign)| sign.is_none()) {
            *sign = Some(curve.sign_at(sample, self.budget)?);
        }
        Ok(known.iter().flatten().copied().collect())
    }
}
