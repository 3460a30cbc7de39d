//! Pieces along one given part of a plane curve, on which both coordinates are monotone.
//!
//! The caller can find the points of that part, which are called stations here. The stretch between two stations lies in
//! their bounding box, so nothing else has to be searched. It is halved until one of three proofs gives it a piece:
//!
//! 1. The box is regular, and all of the curve in it lies near the median circle.
//! 2. Other branches cross the box, but two [walls](super::walls) hold the stretch.
//! 3. The box is so thin that its diagonal will do. This ends the halving at a singular point.
//!
//! The arcs join stations and the stretch is connected, so each point of an arc is as near to the curve as the curve is
//! to the arc.

use std::rc::Rc;

use super::circle::{Circle, Piece, Vector};
use super::crossing::middle_crossing;
use super::local_circle::{BoxFinding, CircleFinder, CurveEquations};
use super::path::PiecePath;
use super::precision::Precision;
use super::rounded_domain::Block;
use super::taylor_form::TaylorForm;
use super::walls::WallValues;
use crate::arith::Interval;
use crate::context::Budget;
use crate::poly::MPoly;
use crate::{CurveOptions, Error, Result};

/// A small box around a point of the curve.
pub(crate) type Station = [Interval; 2];

/// Forms are taken on boxes whose sides differ by at most this factor, since a flat box magnifies rounding errors.
const ASPECT: f64 = 4.0;

/// The distances from a parabola at which walls are tried, as shares of a piece's width. Another branch that crosses
/// one pair of walls is unlikely to cross the others.
const WALL_SHARES: [f64; 3] = [0.6, 0.15, 0.04];

fn centre(station: &Station) -> Vector<2> {
    station.map(Interval::midpoint).into()
}

/// The part of the curve between two stations.
#[derive(Clone, Copy)]
pub(super) struct Stretch {
    pub(super) ends: [Station; 2],
}

impl Stretch {
    fn sides(&self) -> [Interval; 2] {
        [0, 1].map(|axis| self.ends[0][axis].hull(self.ends[1][axis]))
    }

    fn corners(&self) -> [Vector<2>; 4] {
        let [x, y] = self.sides();
        [[x.lo, y.lo], [x.lo, y.hi], [x.hi, y.lo], [x.hi, y.hi]].map(Vector::from)
    }

    /// The axis along which the stretch is longer.
    fn axis(&self) -> usize {
        let [x, y] = self.sides();
        usize::from(y.width() > x.width())
    }

    /// A box around the stretch that is not flat. If there is room, it stays inside `outer`.
    fn block(&self, outer: Option<&Block<2>>) -> Block<2> {
        let sides = self.sides();
        let least = sides[self.axis()].radius() / ASPECT;
        let mut block = Block { centre: centre(&sides), radii: sides.map(Interval::radius).into() };
        let short = 1 - self.axis();
        if block.radii[short] < least {
            if let Some(outer) = outer {
                let freedom = (outer.radii[short] - least).max(0.0);
                block.centre[short] =
                    block.centre[short].clamp(outer.centre[short] - freedom, outer.centre[short] + freedom);
            }
            block.radii[short] = least.max((sides[short] - Interval::point(block.centre[short])).magnitude());
        }
        block
    }

    /// The piece along the diagonal of the box.
    pub(super) fn diagonal(&self, slack: f64) -> Piece<2> {
        let Piece { circle, mut range, .. } = Piece::segment(centre(&self.ends[0]), centre(&self.ends[1]), 0.0);
        let mut width = 0.0f64;
        for corner in self.corners() {
            let along = (corner - circle.origin).dot(&circle.tangent);
            range = [range[0].min(along), range[1].max(along)];
            width = width.max(circle.offset(&corner).norm());
        }
        Piece { circle, range, width: width + slack }
    }

    /// The piece on a circle that the stretch is near, all within 60 degrees of the circle's origin.
    ///
    /// It reaches from one station to the other, and beyond either as far as the box reaches across the circle's normal
    /// there. Within 60 degrees, the parameter changes by less than three times that.
    pub(super) fn along(&self, mut circle: Circle<2>, width: f64, limit: f64) -> Piece<2> {
        let (ends, corners) = (self.ends.each_ref().map(centre), self.corners());
        if circle.tangent.dot(&(ends[1] - ends[0])) < 0.0 {
            circle.tangent = -circle.tangent;
        }
        let beyond = |end: usize, sense: f64| {
            let t = circle.parameter(&ends[end]);
            let outward = circle.direction(t) * sense;
            let overhang = corners.iter().map(|corner| (corner - ends[end]).dot(&outward)).fold(0.0, f64::max);
            (t + sense * 3.0 * overhang).clamp(-limit, limit)
        };
        let (from, to) = (beyond(0, -1.0), beyond(1, 1.0));
        Piece { circle, range: [from.min(to), from.max(to)], width }
    }
}

/// The path of a straight part of a curve.
pub(crate) fn straight_path(ends: [Station; 2], precision: &Precision) -> Result<PiecePath<2>> {
    let [start, end] = ends.each_ref().map(centre);
    let doubt = ends.map(|[x, y]| x.radius() + y.radius());
    let (mut path, piece) =
        (PiecePath::new(start), Piece::segment(start, end, doubt[0].max(doubt[1]) + precision.slack));
    if path.push(piece, end, precision) { Ok(path) } else { Err(too_vague()) }
}

fn too_vague() -> Error {
    Error::internal("the points of an edge are not known well enough for its arcs")
}

/// A plane curve, ready to be followed.
pub(crate) struct MonotoneTracer<'a> {
    curve: CurveEquations<'a, 2>,
    root: TaylorForm<2>,
}

impl<'a> MonotoneTracer<'a> {
    /// `hull` is a box around all that will be followed.
    pub(crate) fn new(
        poly: &'a MPoly,
        hull: [Interval; 2],
        options: &'a CurveOptions,
        precision: Precision,
        budget: &Budget,
    ) -> Result<Self> {
        let curve = CurveEquations::new(std::slice::from_ref(poly), options, precision, budget)?;
        let block = Stretch { ends: [hull; 2] }.block(None);
        let root = Block::around([block.centre - block.radii, block.centre + block.radii], 2, precision.tolerance);
        Ok(Self { root: curve.monomials.expand(root, budget)?, curve })
    }

    /// The path of the monotone part between two stations. `ordinate(axis, value)` encloses the other coordinate of its
    /// point at which one coordinate has a value. No station is wider than [`Precision::point_width`].
    pub(crate) fn follow(
        &self,
        ends: [Station; 2],
        ordinate: impl Fn(usize, f64) -> Result<Interval>,
        budget: &Budget,
    ) -> Result<PiecePath<2>> {
        let CurveEquations { monomials, precision, .. } = &self.curve;
        let (mut path, mut finder) = (PiecePath::new(centre(&ends[0])), CircleFinder::new(&self.curve));
        let mut pending = vec![(Stretch { ends }, Rc::new(self.root.clone()))];
        while let Some((stretch, outer)) = pending.pop() {
            budget.progress("enclosing the curve", path.len(), 0)?;
            path.reserve(1.0, budget)?;
            let (axis, end) = (stretch.axis(), centre(&stretch.ends[1]));
            let (side, diagonal) = (stretch.sides()[axis], stretch.diagonal(precision.slack));
            if side.width() <= precision.speck() {
                path.push(diagonal, end, precision).then_some(()).ok_or_else(too_vague)?;
                continue;
            }
            let mut form = monomials.restrict(&outer, stretch.block(Some(&outer.block)));
            let finding = finder.examine(&mut form, budget)?;
            if let BoxFinding::Near { circle, width, limit } = finding
                && path.push(stretch.along(circle, width, limit), end, precision)
            {
                continue;
            }
            let mut middle = [Interval::point(side.midpoint()); 2];
            let local = middle_crossing(monomials, &form, axis).filter(|at| at.width() <= precision.point_width());
            middle[1 - axis] = local.map_or_else(|| ordinate(axis, side.midpoint()), Ok)?;
            if matches!(finding, BoxFinding::Irregular)
                && let Some(piece) = self.between_walls(&stretch, &middle, &form)
                && path.push(piece, end, precision)
            {
                continue;
            }
            if !path.push(diagonal, end, precision) {
                let (form, [first, last]) = (Rc::new(form), stretch.ends);
                pending.push((Stretch { ends: [middle, last] }, form.clone()));
                pending.push((Stretch { ends: [first, middle] }, form));
            }
        }
        Ok(path)
    }

    /// The piece of a stretch that walls hold near the parabola through its ends and its middle. The middle is at the
    /// centre of the form's box along the stretch's axis.
    fn between_walls(&self, stretch: &Stretch, middle: &Station, form: &TaylorForm<2>) -> Option<Piece<2>> {
        let CurveEquations { monomials, precision, .. } = &self.curve;
        let (axis, Block { centre: origin, radii }) = (stretch.axis(), form.block);
        let (other, via, [mut low, mut high]) = (1 - axis, centre(middle), stretch.ends.each_ref().map(centre));
        if low[axis] > high[axis] {
            (low, high) = (high, low);
        }
        let (mut slope, mut bulge) = ((high - low) * 0.5, (low + high) * 0.5 - via);
        (slope[axis], bulge[axis]) = (radii[axis], 0.0);
        let (circle, distance) = Circle::along_parabola(via, slope, bulge)?;
        let is_wall = |shift: f64| {
            let wall = [via[other] - origin[other] + shift, slope[other], bulge[other]].map(|c| c / radii[other]);
            WallValues::on_wall(monomials, form, axis, wall).has_no_zero()
        };
        // The middle station is on the parabola's axis, so it is between the walls if they clear its own width.
        let gaps = WALL_SHARES.map(|share| share * precision.piece_width().min(radii[axis] / 8.0));
        let gap = gaps
            .into_iter()
            .filter(|&gap| gap > middle[other].radius() + 0.25 * precision.slack)
            .filter(|&gap| distance + gap + precision.slack <= precision.piece_width())
            .find(|&gap| is_wall(gap) && is_wall(-gap))?;
        Some(stretch.along(circle, distance + gap + precision.slack, f64::MAX))
    }
}

#[cfg(test)]
mod tests {
    use rug::Rational;

    use super::super::exact::{Shares, distance_to_piece, exact_point, parsed, spaced};
    use super::*;
    use crate::Context;
    use crate::arith::rounding::exact;

    fn stretch(ends: [[f64; 2]; 2]) -> Stretch {
        Stretch { ends: ends.map(|end| end.map(Interval::point)) }
    }

    #[test]
    fn a_diagonal_holds_the_corners_of_its_box() {
        let (stretch, mut shares) = (stretch([[0.1, 0.7], [0.4, 0.6]]), Shares::default());
        let piece = stretch.diagonal(Precision::new(1.0, 2, 1.0).unwrap().slack);
        for corner in stretch.corners() {
            shares.check(distance_to_piece(&piece, &exact_point(corner.as_slice())), piece.width);
        }
        shares.reached(0.999);
    }

    #[test]
    fn a_piece_reaches_as_far_as_its_stretch_can_overhang() {
        // The line falls while the stretch rises, so the other two corners lie beyond the stations.
        let (stretch, mut shares) = (stretch([[0.0, 0.0], [1.0, 0.25]]), Shares::default());
        let line = Circle { origin: [0.5, 0.125].into(), tangent: [0.8, -0.6].into(), bend: Vector::zeros() };
        let piece = stretch.along(line, 0.21, f64::MAX);
        for corner in [[0.0, 0.25], [1.0, 0.0]] {
            shares.check(distance_to_piece(&piece, &exact_point(&corner)), piece.width);
        }
        shares.reached(0.9);
    }

    #[test]
    fn walls_hold_a_curve_that_has_another_beside_it() {
        let (polys, ctx) = (parsed(2, &["(y - x^3)*(y - x^3 - 1/2^60)"]), Context::new());
        let (options, budget, mut shares) = (CurveOptions::new(1e-5), &ctx.budget(), Shares::default());
        let precision = Precision::new(1.0, 2, 1e-5).unwrap();
        let tracer = MonotoneTracer::new(&polys[0], [Interval::new(0.0, 1.0); 2], &options, precision, budget).unwrap();
        let point = |x: f64| -> [Rational; 2] { [exact(x), exact(x).square() * exact(x)] };
        let station = |x: f64| point(x).each_ref().map(Interval::from_rational);
        for half in (4..32).map(|k| f64::from(k) / 2048.0) {
            let stretch = Stretch { ends: [station(0.0625 - half), station(0.0625 + half)] };
            let form = tracer.curve.monomials.expand(stretch.block(None), budget).unwrap();
            let Some(piece) = tracer.between_walls(&stretch, &station(0.0625), &form) else { continue };
            for x in spaced(0.0625 - half, 0.0625 + half, 10) {
                shares.check(distance_to_piece(&piece, &point(x)), piece.width);
            }
        }
        shares.reached(0.5);
    }
}
