//! A rectangle of the carrier's parameters, with a local model of both surfaces on it.
//!
//! The model is a handful of polynomials, the *fields*. The *level* measures the distance from the other surface, with
//! a sign. The others give the point in space and its parameters on both surfaces. *Walls* are the conditions on those
//! that keep a point within both spans and within the box.
//!
//! A model is made on a rectangle slightly larger than its first cell, and smaller cells inherit it. What it leaves out
//! is its *blur*, which holds on all of that rectangle. The fields themselves carry only their rounding.

use std::sync::Arc;

use smallvec::SmallVec;

use super::super::Vector;
use super::super::fragment::{Border, FIELDS, LEVEL, PARAMETERS, POSITION, Site};
use super::super::operand::Rectangle;
use super::super::series::{INNER, Range, Series, TAIL_SLOPE, Track};
use super::super::task::Task;
use crate::arith::Interval;
use crate::arith::rounding::{relative, safe};
use crate::arith::simd::vectorized;

/// A model's rectangle is larger than its first cell by this factor.
pub(super) const INFLATION: f64 = 1.125;

/// The first cell in the model's own variables, rounded outward.
pub(super) const OWN: f64 = (1.0 / INFLATION).next_up();

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum WallKind {
    /// A surface or the box ends there.
    Border,
    /// Another span begins.
    Knot,
    /// Another cell of the same span begins. Points beyond it are on the surface too.
    Cut,
    /// The model ends.
    Rim,
}

/// The condition that `sign (field - bound)` is not negative. Its numbers are in the unit of the field.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wall {
    pub(super) kind: WallKind,
    pub(super) field: usize,
    pub(super) sign: f64,
    pub(super) bound: f64,
    pub(super) blur: f64,
    /// Farther beyond the wall than this, no point of the cell is near the other surface and the box.
    pub(super) depth: f64,
    /// An edge may run this far beyond it.
    pub(super) slack: f64,
    /// An upper bound on the distance in space that one unit of the field makes.
    pub(super) length: f64,
}

impl Wall {
    /// Whether points beyond it must not be output.
    pub(super) fn is_hard(&self) -> bool {
        self.kind != WallKind::Cut
    }

    pub(super) fn border(&self) -> Border {
        (self.field, self.sign < 0.0)
    }

    /// How far inside the wall some values of its field are.
    pub(super) fn margin(&self, values: Interval) -> Interval {
        let offset = values - Interval::point(self.bound);
        if self.sign < 0.0 { -offset } else { offset }
    }

    pub(super) fn margin_along(&self, tracks: &[Track; FIELDS]) -> Track {
        let offset = tracks[self.field] + -self.bound;
        if self.sign < 0.0 { -offset } else { offset }
    }
}

/// What all the cells of one model share.
#[derive(Debug)]
pub(super) struct Model {
    pub(super) spans: [usize; 2],
    /// The piece of the other surface, if that is a spline.
    pub(super) other: Rectangle,
    pub(super) blur: [f64; FIELDS],
    /// Where the level is larger than this, the other surface is not near.
    pub(super) threshold: f64,
    /// The distance from the other surface is at most this times the level.
    pub(super) stretch: f64,
    /// For each parameter of the other surface, a bound on the distance in space that one unit of it makes.
    pub(super) foot_lengths: [f64; 2],
    pub(super) walls: SmallVec<[Wall; 12]>,
}

impl Model {
    /// A bound on the distance from a point of the model to the carrier's true point.
    pub(super) fn position_blur(&self) -> f64 {
        self.blur[POSITION..POSITION + 3].iter().sum()
    }

    /// A bound on the distance from both surfaces and the box of points whose fields are within the given bounds.
    pub(super) fn miss(&self, values: &[Interval; FIELDS]) -> f64 {
        let beyond = |wall: &Wall| (wall.blur - wall.margin(values[wall.field]).lo).max(0.0) * wall.length;
        let outside: f64 = self.walls.iter().filter(|wall| wall.kind < WallKind::Cut).map(beyond).sum();
        let astray: f64 = (0..2).map(|var| self.blur[PARAMETERS[1] + var] * self.foot_lengths[var]).sum();
        safe((values[LEVEL].magnitude() + self.blur[LEVEL]) * self.stretch + outside + astray + self.position_blur())
    }
}

/// How the other surface is seen from a piece of the carrier.
pub(super) struct View {
    pub(super) level: Series,
    /// The level is at most the first of these times the distance, and the distance at most the second times the level.
    pub(super) distortion: [f64; 2],
    pub(super) foot: Option<Foot>,
}

/// The parameters of the other surface, if that is a spline, at the point from which the level is measured.
pub(super) struct Foot {
    pub(super) piece: Rectangle,
    pub(super) parameters: [Series; 2],
    /// For each parameter, how far it can be from that of a near point, and the length of its unit.
    pub(super) depths: [f64; 2],
    pub(super) lengths: [f64; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Cell {
    pub(super) model: Arc<Model>,
    pub(super) rectangle: Rectangle,
    pub(super) fields: [Series; FIELDS],
    /// The size of each variable's range, as a fraction of the model's.
    pub(super) scale: [f64; 2],
    /// Whether the variables are exchanged. The rectangle never is.
    pub(super) is_transposed: bool,
}

impl Cell {
    /// The first cell of a model. The series are on the inflated rectangle.
    pub(super) fn new(
        task: &Task,
        spans: [usize; 2],
        rectangle: Rectangle,
        position: &[Series; 3],
        view: View,
    ) -> Self {
        let own = |var: usize| {
            let slopes = std::array::from_fn(|k| if k == var { INFLATION * rectangle.half[var] } else { 0.0 });
            Series::linear(rectangle.centre[var], slopes)
        };
        let [s, t] = view.foot.as_ref().map_or([Series::ZERO; 2], |foot| foot.parameters);
        let mut fields = [view.level, position[0], position[1], position[2], own(0), own(1), s, t];
        let mut walls = walls(task, spans, rectangle, position, view.foot.as_ref());
        walls
            .retain(|wall| wall.kind == WallKind::Rim || wall.margin(whole_range(&fields[wall.field])).lo <= wall.blur);
        walls.sort_by_key(|wall| wall.kind);
        let blur = fields.each_mut().map(|field| std::mem::take(&mut field.error));
        let model = Model {
            spans,
            foot_lengths: view.foot.as_ref().map_or([0.0; 2], |foot| foot.lengths),
            other: view.foot.map_or(Rectangle::SPAN, |foot| foot.piece),
            blur,
            threshold: safe(task.lengths.near() * view.distortion[0] + blur[LEVEL]),
            stretch: view.distortion[1],
            walls,
        };
        for field in &mut fields {
            *field = field.part(0, [-OWN, OWN]).part(1, [-OWN, OWN]);
        }
        Self { model: Arc::new(model), rectangle, fields, scale: [OWN; 2], is_transposed: false }
    }

    /// The cell on a part of one variable's range. Its rectangle stays that of the whole.
    pub(super) fn part(&self, var: usize, range: Range) -> Self {
        let mut scale = self.scale;
        scale[var] *= 0.5 * (range[1] - range[0]);
        Self {
            fields: self.fields.each_ref().map(|field| field.part(var, range)),
            scale,
            model: self.model.clone(),
            ..*self
        }
    }

    pub(super) fn halves(&self, var: usize) -> [Self; 2] {
        [false, true].map(|is_upper| Self {
            rectangle: self.rectangle.halved(var, is_upper),
            ..self.part(var, if is_upper { [0.0, 1.0] } else { [-1.0, 0.0] })
        })
    }

    /// The cell with the given variable as its second one.
    pub(super) fn with_across(&self, var: usize) -> Self {
        if var == 1 {
            return self.clone();
        }
        let fields = self.fields.each_ref().map(Series::transposed);
        Self { fields, scale: [self.scale[1], self.scale[0]], is_transposed: true, model: self.model.clone(), ..*self }
    }

    /// The error that the blur of a field makes in its slope.
    pub(super) fn slope_blur(&self, field: usize, var: usize) -> f64 {
        safe(TAIL_SLOPE * self.model.blur[field] * self.scale[var])
    }

    pub(super) fn position(&self) -> &[Series] {
        &self.fields[POSITION..POSITION + 3]
    }

    pub(super) fn point(&self, at: [f64; 2]) -> Vector {
        Vector::from_fn(|axis, _| self.position()[axis].at(at))
    }

    pub(super) fn tangents(&self, at: [f64; 2]) -> [Vector; 2] {
        let gradients = [0, 1, 2].map(|axis| self.position()[axis].gradient(at));
        [0, 1].map(|var| Vector::from(gradients.map(|gradient| gradient[var])))
    }

    /// Bounds on how far the point moves with one unit of each variable.
    pub(super) fn extents(&self) -> [f64; 2] {
        extents(self.position())
    }

    /// A bound on the distance of every point of the cell from the one at its centre.
    pub(super) fn radius(&self) -> f64 {
        safe(Vector::from_fn(|axis, _| self.position()[axis].norm_from(1)).norm() + self.model.position_blur())
    }

    /// Whether the level or a wall shows that no point of the cell is near the other surface.
    pub(super) fn is_clear(&self) -> bool {
        let level = whole_range(&self.fields[LEVEL]);
        level.lo > self.model.threshold || level.hi < -self.model.threshold || self.is_beyond_wall()
    }

    pub(super) fn is_beyond_wall(&self) -> bool {
        self.model.walls.iter().any(|wall| self.margin(wall).hi < -wall.depth)
    }

    pub(super) fn margin(&self, wall: &Wall) -> Interval {
        wall.margin(whole_range(&self.fields[wall.field]))
    }

    /// The point of the cell with these variables, if an edge may pass there.
    pub(super) fn site(&self, task: &Task, at: [f64; 2]) -> Option<Site> {
        let values = self
            .fields
            .each_ref()
            .map(|field| Interval::around(field.at(at), safe(field.error + relative(32) * field.norm())));
        let is_inside = |wall: &Wall| !wall.is_hard() || wall.margin(values[wall.field]).lo >= -wall.slack;
        let position = &values[POSITION..POSITION + 3];
        let miss = safe(self.model.miss(&values) + position.iter().map(|x| x.radius()).sum::<f64>());
        let is_close = values[LEVEL].magnitude() <= task.lengths.close() && miss <= task.lengths.greatest_miss();
        (is_close && self.model.walls.iter().all(is_inside)).then(|| Site {
            position: Vector::from_fn(|axis, _| position[axis].midpoint()),
            spans: self.model.spans,
            local: PARAMETERS.map(|first| [first, first + 1].map(|field| values[field].midpoint())),
            miss,
        })
    }
}

fn whole_range(field: &Series) -> Interval {
    vectorized(
        #[inline(always)]
        || field.range(1.0),
    )
}

/// Bounds on how far a point moves with one unit of each variable.
pub(super) fn extents(position: &[Series]) -> [f64; 2] {
    let slopes = [0, 1, 2].map(|axis| position[axis].variation(1));
    [0, 1].map(|var| safe(Vector::from(slopes.map(|slope| slope[var])).norm()))
}

fn walls(
    task: &Task,
    spans: [usize; 2],
    own: Rectangle,
    position: &[Series; 3],
    foot: Option<&Foot>,
) -> SmallVec<[Wall; 12]> {
    let (lengths, mut walls) = (&task.lengths, SmallVec::new());
    let kind = |which: usize, piece: &Rectangle, var: usize, side: f64| match piece.side(var, side) == side {
        true if task.operands[which].ends_at(spans[which], var, side) => WallKind::Border,
        true => WallKind::Knot,
        false => WallKind::Cut,
    };
    let (extents, position_blur) = (extents(position), position.iter().map(|x| x.error).sum::<f64>());
    for (var, side) in [(0, -1.0), (0, 1.0), (1, -1.0), (1, 1.0)] {
        let length = safe((extents[var] + TAIL_SLOPE * position_blur) / (INFLATION * own.half[var]));
        let (field, sign, bound, slack) = (PARAMETERS[0] + var, -side, own.side(var, side), lengths.slack() / length);
        let wall = Wall { kind: kind(0, &own, var, side), field, sign, bound, blur: 0.0, depth: 0.0, slack, length };
        let rim = own.centre[var] + side * own.half[var] * (INFLATION * INNER - 0.001);
        walls.extend([wall, Wall { kind: WallKind::Rim, bound: rim, depth: f64::INFINITY, slack: 0.0, ..wall }]);
        if let Some(Foot { piece, parameters, depths, lengths: units }) = foot {
            let (blur, length) = (parameters[var].error, units[var]);
            let depth = safe(depths[var] + blur);
            let (field, bound, slack) =
                (PARAMETERS[1] + var, piece.side(var, side), 1.1 * depth + lengths.slack() / length);
            walls.push(Wall { kind: kind(1, piece, var, side), field, sign, bound, blur, depth, slack, length });
        }
    }
    for (axis, faces) in task.faces.iter().enumerate() {
        for (face, sign) in faces.iter().zip([1.0, -1.0]).filter_map(|(face, sign)| Some(((*face)?, sign))) {
            // A point of the other surface that is in the box may be near one of the carrier that is not.
            let (field, bound, blur) = (POSITION + axis, face.midpoint(), safe(position[axis].error + face.radius()));
            let depth = safe(lengths.near() + blur);
            walls.push(Wall {
                kind: WallKind::Border,
                field,
                sign,
                bound,
                blur,
                depth,
                slack: depth + lengths.slack(),
                length: 1.0,
            });
        }
    }
    walls
}
