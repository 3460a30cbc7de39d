//! Gathers shared cells into connected regions, and tells the fragments that bound a region from those inside it.

use std::collections::BTreeMap;

use super::super::fragment::{Ball, Course, Fragment, Site};
use super::super::layout::Layout;
use super::super::sets::Sets;
use super::super::survey::{Cell, SharedCells};
use super::super::task::Task;
use super::weld::is_crumb;
use crate::{EdgeContact, Result};

/// Where a fragment is tested. Walls end fragments, so what lies beside one seldom changes along it.
const SAMPLES: [f64; 3] = [-0.83, 0.03, 0.79];

pub(super) struct Regions<'a> {
    task: &'a Task<'a>,
    cells: SharedCells<'a>,
    sets: Sets,
}

impl<'a> Regions<'a> {
    pub(super) fn new(task: &'a Task<'a>, cells: Vec<Cell>) -> Option<Self> {
        SharedCells::new(task, cells).map(|cells| Self { task, sets: Sets::new(cells.len()), cells })
    }

    /// The fragments that are not inside a region. Those that bound one are marked so.
    pub(super) fn outside(&mut self, mut waiting: Vec<Fragment>, crumbs: &mut Vec<Fragment>) -> Result<Vec<Fragment>> {
        let mut kept = Vec::new();
        waiting.reverse();
        while let Some(mut fragment) = waiting.pop() {
            let flanks = SAMPLES.iter().map(|&t| self.cells.flanks(&fragment, t)).collect::<Result<Vec<_>>>()?;
            if flanks.iter().any(|own| own.sides != flanks[0].sides) {
                for half in [[0.0, 1.0], [-1.0, 0.0]].map(|range| fragment.part(range)) {
                    if is_crumb(self.task, &half) { &mut *crumbs } else { &mut waiting }.push(half);
                }
                continue;
            }
            let mut cells = flanks.iter().flat_map(|own| &own.cells).copied();
            if let Some(first) = cells.next() {
                cells.for_each(|cell| self.sets.join(first, cell));
                (fragment.contact, fragment.shared_cell) = (EdgeContact::Overlap, Some(first));
            } else if fragment.course == Course::Outline {
                // It outlines a sliver, which the surfaces share only as they would a curve.
                fragment.course = Course::Side;
            }
            if flanks[0].sides < 2 {
                kept.push(fragment);
            }
        }
        Ok(kept)
    }

    /// Whether a ball reaches a region.
    pub(super) fn touch(&self, ball: &Ball) -> Result<bool> {
        self.cells.reach(&ball.centre, ball.radius + 2.0 * self.task.lengths.gap)
    }

    /// A point of each region, and the paths that bound it. These must form closed loops.
    pub(super) fn bounded_by(mut self, layout: &Layout) -> Result<Vec<(Site, Vec<usize>)>> {
        let mut samples = BTreeMap::<usize, (Site, f64)>::new();
        for cell in 0..self.cells.len() {
            let root = self.sets.root(cell);
            let deepest = samples.get(&root).map_or(0.0, |sample| sample.1);
            samples.extend(self.cells.sample(cell, deepest).map(|sample| (root, sample)));
        }
        let mut regions: BTreeMap<_, _> =
            samples.into_iter().map(|(root, (site, _))| (root, (site, Vec::new()))).collect();
        let open = |corner: usize| {
            self.task.stalled("the boundary of a shared region does not close", layout.corners[corner].site.position)
        };
        for (index, path) in layout.paths.iter().enumerate() {
            if let Some(cell) = path.pieces.iter().find_map(|piece| piece.shared_cell) {
                regions.get_mut(&self.sets.root(cell)).ok_or_else(|| open(path.ends[0]))?.1.push(index);
            }
        }
        for (_, paths) in regions.values() {
            let mut ends: Vec<usize> = paths.iter().flat_map(|&index| layout.paths[index].ends).collect();
            ends.sort_unstable();
            if let Some(pair) = ends.chunks(2).find(|pair| pair[0] != pair[1]) {
                return Err(open(pair[0]));
            }
        }
        // A region without a boundary is a whole closed surface. Any other has shrunk into a vertex, which covers it.
        let is_in_vertex =
            |site: &Site| layout.corners.iter().any(|own| (own.site.position - site.position).norm() <= own.radius);
        Ok(regions.into_values().filter(|(site, paths)| !paths.is_empty() || !is_in_vertex(site)).collect())
    }
}
