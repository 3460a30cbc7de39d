//! Spans that coincide within the gap, and the outlines of what they share.
//!
//! Two spans are analytic, so they coincide either on all that they have in common or nowhere. A flat valley is
//! therefore no shared region, however wide it is. Every side of every shared cell is outlined here. [`SharedCells`]
//! then tells the outlines that bound a region from those that lie between two of its cells.

use smallvec::SmallVec;

use super::super::Vector;
use super::super::fragment::{Course, Fragment, LEVEL, PARAMETERS, Site, around};
use super::super::series::{Powers, Ranges, WHOLE};
use super::super::task::Task;
use super::Survey;
use super::cell::{Cell, Wall, WallKind};
use super::guide::{entered, steady, zero_of};
use super::piece::greater;
use super::strip::Strip;
use crate::arith::rounding::safe;
use crate::geometry::spline::{Bounds, BoxTree};
use crate::{Interval, Result};

/// A region is two-dimensional if some point is this many gaps inside all its walls.
const LEAST_DEPTH: f64 = 4.0;

/// Values of each variable at which a cell is sampled.
const SAMPLES: [f64; 5] = [0.0, -0.45, 0.45, -0.9, 0.9];

fn samples() -> impl Iterator<Item = [f64; 2]> {
    SAMPLES.into_iter().flat_map(|t| SAMPLES.map(|w| [t, w]))
}

impl Cell {
    fn limiting_walls(&self) -> impl Iterator<Item = &Wall> {
        self.model.walls.iter().filter(|wall| wall.kind != WallKind::Rim)
    }

    /// About the distance of a point from a wall, which is negative beyond it.
    pub(super) fn depth_at(&self, wall: &Wall, at: [f64; 2]) -> f64 {
        wall.sign * (self.fields[wall.field].at(at) - wall.bound) * wall.length
    }

    /// A point of the cell that is at least `depth` inside every wall, looked for from a given one.
    fn point_inside(&self, mut at: [f64; 2], depth: f64) -> Option<[f64; 2]> {
        for _ in 0..8 {
            let depths = self.limiting_walls().map(|wall| (self.depth_at(wall, at), wall));
            let Some((own, wall)) = depths.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|(own, _)| *own < depth) else {
                return Some(at);
            };
            let gradient = self.fields[wall.field].gradient(at).map(|slope| wall.sign * slope * wall.length);
            let step = (1.5 * depth - own) / (gradient[0] * gradient[0] + gradient[1] * gradient[1]);
            at = [0, 1].map(|var| (at[var] + step * gradient[var]).clamp(-1.0, 1.0));
        }
        None
    }

    fn is_close(&self, task: &Task) -> bool {
        self.fields[LEVEL].range(1.0).magnitude() <= task.lengths.close()
    }

    /// The variables of about the closest point to a target.
    fn nearest(&self, target: &Vector) -> [f64; 2] {
        let mut at = [0.0; 2];
        for _ in 0..8 {
            let step = solve_in_plane(self.tangents(at), &(target - self.point(at)));
            at = [0, 1].map(|var| (at[var] + step[var]).clamp(-1.5, 1.5));
            if step[0].abs() + step[1].abs() < 1e-7 {
                break;
            }
        }
        at
    }

    /// Whether a point is beyond no side of the cell and no wall by more than a distance.
    fn holds(&self, at: [f64; 2], distance: f64) -> bool {
        let tangents = self.tangents(at);
        (0..2).all(|var| (at[var].abs() - 1.0) * tangents[var].norm() <= distance)
            && self.limiting_walls().all(|wall| self.depth_at(wall, at) >= -distance)
    }
}

/// The factors of two vectors whose sum is closest to a third.
pub(crate) fn solve_in_plane([a, b]: [Vector; 2], target: &Vector) -> [f64; 2] {
    let normal = a.cross(&b);
    [target.cross(&b).dot(&normal), a.cross(target).dot(&normal)].map(|x| x / normal.norm_squared())
}

impl Survey<'_> {
    /// Whether the two spans have a region in common, and are close at every sample of what they have in common.
    pub(super) fn coincide(&self, cells: &[Cell]) -> bool {
        let (lengths, mut has_region) = (&self.task.lengths, false);
        let depth = LEAST_DEPTH * lengths.gap;
        for cell in cells {
            if cell.is_close(self.task) {
                has_region = has_region || samples().take(5).any(|at| cell.point_inside(at, depth).is_some());
                continue;
            }
            for start in samples() {
                let Some(at) = cell.point_inside(start, depth) else { continue };
                if cell.fields[LEVEL].at(at).abs() > lengths.close() {
                    return false;
                }
                has_region |= at == start;
            }
        }
        has_region
    }

    /// Keeps the cells on which the surfaces are close, with their outlines, and returns those on which they are not.
    pub(super) fn share(&mut self, mut cells: Vec<Cell>) -> Result<Vec<Cell>> {
        /// A cell that is not close after it has shrunk to this part of its model is left to the strips.
        const SMALLEST: f64 = 1.0 / 32.0;
        let mut rest = Vec::new();
        while let Some(cell) = cells.pop() {
            self.spend(&cell.rectangle)?;
            if cell.is_beyond_wall() {
                continue;
            }
            if cell.is_close(self.task) {
                self.outline(&cell)?;
                self.found.shared.push(cell);
            } else if cell.scale[0] * cell.scale[1] > SMALLEST * SMALLEST {
                cells.extend(cell.halves(greater(cell.fields[LEVEL].variation(1))));
            } else {
                rest.push(cell);
            }
        }
        Ok(rest)
    }

    fn outline(&mut self, cell: &Cell) -> Result<()> {
        for var in 0..2 {
            let view = cell.with_across(var);
            for side in [-1.0, 1.0] {
                self.outline_along(&view, &Powers::constant(side), None);
            }
        }
        let is_own = |wall: &&Wall| (PARAMETERS[0]..PARAMETERS[1]).contains(&wall.field);
        for wall in cell.limiting_walls().filter(|wall| !is_own(wall)) {
            let mut waiting = vec![cell.clone()];
            while let Some(part) = waiting.pop() {
                self.spend(&part.rectangle)?;
                let is_missed = part.margin(wall).lo > 0.0 || part.is_beyond_wall();
                if !is_missed && !self.outline_wall(&part, wall) && part.radius() > self.task.lengths.gap {
                    waiting.extend(part.halves(greater(part.extents())));
                }
            }
        }
        Ok(())
    }

    /// Outlines a wall within a cell, if it is one simple curve there or the cell lies in it.
    fn outline_wall(&mut self, cell: &Cell, wall: &Wall) -> bool {
        if cell.margin(wall).lo >= -wall.slack {
            // It runs along a side of the cell at most, or is a face of the box that the surfaces lie in.
            return true;
        }
        let view = cell.with_across(greater(cell.fields[wall.field].variation(1)));
        let offset = &view.fields[wall.field] + Interval::point(-wall.bound);
        let Some(rate) = steady(offset.rate_across(1, 1.0)) else { return false };
        let Some(range) = entered(&offset, 1, rate, 0.0) else { return true };
        let view = view.part(0, range);
        zero_of(&view.fields[wall.field], wall.bound).is_some_and(|curve| self.outline_along(&view, &curve, Some(wall)))
    }

    /// Adds the parts of a curve that are within the walls. False if it strays from the wall that it is to follow.
    fn outline_along(&mut self, cell: &Cell, curve: &Powers, followed: Option<&Wall>) -> bool {
        let (lengths, strip) = (&self.task.lengths, Strip::new(self.task, cell, curve, None, Course::Outline));
        if followed
            .is_some_and(|wall| wall.margin_along(&strip.tracks).range().magnitude() * wall.length > lengths.slack())
        {
            return false;
        }
        let beyond = -1.0 - lengths.slack() / strip.breadth;
        let mut kept = Ranges::of(WHOLE).surely_above(curve.curve(), beyond).surely_above(&-*curve.curve(), beyond);
        for wall in &cell.model.walls {
            kept = kept.surely_above(&wall.margin_along(&strip.tracks), -wall.slack);
        }
        // The tube holds the near points that are just beyond the wall.
        let radius = safe(2.0 * lengths.gap + cell.model.position_blur());
        let fragments: std::result::Result<Vec<_>, _> =
            kept.parts().iter().map(|&range| strip.fragment(range, radius)).collect();
        fragments.map(|mut fragments| self.found.fragments.append(&mut fragments)).is_ok()
    }
}

/// All the shared cells of an intersection, with a tree to find them by.
pub(crate) struct SharedCells<'a> {
    task: &'a Task<'a>,
    cells: Vec<Cell>,
    tree: BoxTree,
}

/// The shared cells that lie beside a fragment.
pub(crate) struct Flanks {
    pub(crate) cells: SmallVec<[usize; 4]>,
    /// How many sides of the fragment they are on.
    pub(crate) sides: usize,
}

impl<'a> SharedCells<'a> {
    pub(crate) fn new(task: &'a Task<'a>, cells: Vec<Cell>) -> Option<Self> {
        let bounds = |cell: &Cell| Bounds([0, 1, 2].map(|axis| cell.position()[axis].range(1.0)));
        let boxes: Vec<Bounds> = cells.iter().map(bounds).collect();
        (!cells.is_empty()).then(|| Self { task, tree: BoxTree::new(boxes, 1), cells })
    }

    pub(crate) fn len(&self) -> usize {
        self.cells.len()
    }

    /// Calls `found` with each cell that holds a point within a distance, and the point's variables there.
    fn holding(&self, point: &Vector, distance: f64, mut found: impl FnMut(usize, [f64; 2])) -> Result<()> {
        let around = around(point, distance);
        self.tree.visit(
            self.task.budget,
            |bounds| bounds.meets(&around),
            |index| {
                let (cell, at) = (&self.cells[index], self.cells[index].nearest(point));
                if (cell.point(at) - point).norm() <= distance && cell.holds(at, distance) {
                    found(index, at);
                }
                Ok(())
            },
        )
    }

    /// Whether a point is within a distance of a shared cell.
    pub(crate) fn reach(&self, point: &Vector, distance: f64) -> Result<bool> {
        let mut is_held = false;
        self.holding(point, distance, |_, _| is_held = true).map(|()| is_held)
    }

    /// Steps from a point of a fragment to both sides, within each cell there. The surface may have a crease.
    pub(crate) fn flanks(&self, fragment: &Fragment, t: f64) -> Result<Flanks> {
        let (gap, [point, velocity]) = (self.task.lengths.gap, fragment.jet(t));
        let (mut cells, mut ways) = (SmallVec::new(), SmallVec::<[Vector; 4]>::new());
        self.holding(&point, 1.5 * gap, |index, at| {
            let (cell, tangents) = (&self.cells[index], self.cells[index].tangents(at));
            let Some(across) = tangents[0].cross(&tangents[1]).cross(&velocity).try_normalize(0.0) else { return };
            for way in [across, -across] {
                let step = solve_in_plane(tangents, &(way * (LEAST_DEPTH * gap)));
                if cell.holds([at[0] + step[0], at[1] + step[1]], 0.5 * gap) {
                    cells.push(index);
                    ways.push(way);
                }
            }
        })?;
        Ok(Flanks { cells, sides: ways.len().min(1) + usize::from(ways.iter().any(|way| way.dot(&ways[0]) < 0.9)) })
    }

    /// A point inside a cell, and about how far inside, if that is more than `depth`.
    pub(crate) fn sample(&self, index: usize, depth: f64) -> Option<(Site, f64)> {
        let (cell, least) = (&self.cells[index], LEAST_DEPTH * self.task.lengths.gap);
        let extent = cell.extents()[0].min(cell.extents()[1]);
        let inside = |depth: f64| {
            Some((cell.site(self.task, samples().take(5).find_map(|at| cell.point_inside(at, depth))?)?, depth))
        };
        [(0.25 * extent).max(least), least].into_iter().filter(|&own| own > depth).find_map(inside)
    }
}
