//! Halves a pair of spans until each pair of pieces is apart, or has a model that is accurate enough.

use std::rc::Rc;

use super::super::fragment::{Ball, Site};
use super::super::operand::{Level, Rectangle};
use super::super::series::{DEGREE, Series};
use super::Survey;
use super::cell::{Cell, OWN, View};
use super::piece::{Expansion, Piece, greater};
use super::projection::{Obstacle, Projection};
use crate::Result;
use crate::arith::rounding::safe;

/// A piece whose parameter lines turn by more than about four times this is not worth projecting.
const FLAT_ENOUGH: f64 = 0.12;

/// Each is a piece of the carrier, and one of the other surface if that is a spline.
pub(super) type Pairs = Vec<(Rc<Piece>, Option<Rc<Piece>>)>;

/// What to do with a pair of pieces.
enum Step {
    Drop,
    Keep(Box<Cell>),
    /// The surface, and its parameter.
    Halve(usize, usize),
}

impl Survey<'_> {
    pub(super) fn first_pair(&self, rectangles: [Rectangle; 2]) -> Pairs {
        let first = |which: usize| Piece::new(self.task.operands[which].patch(self.spans[which]), rectangles[which]);
        vec![(first(0), self.task.operands[1].field.is_none().then(|| first(1)))]
    }

    /// Turns waiting pairs into up to `most` cells, which hold all their near points apart from those that balls cover.
    pub(super) fn next_models(&mut self, waiting: &mut Pairs, accuracy: f64, most: usize) -> Result<Vec<Cell>> {
        let (task, spans, mut cells) = (self.task, self.spans, Vec::new());
        let patch = |which: usize| task.operands[which].patch(spans[which]);
        while cells.len() < most
            && let Some((own, other)) = waiting.pop()
        {
            self.spend(&own.rectangle)?;
            match (self.step(&own, other.as_deref(), accuracy)?, other) {
                (Step::Drop, _) => {}
                (Step::Keep(cell), _) => cells.push(*cell),
                (Step::Halve(1, var), Some(other)) => {
                    self.spend(&other.rectangle)?;
                    waiting.extend(
                        other.halves(patch(1), var).into_iter().rev().map(|half| (Rc::clone(&own), Some(half))),
                    );
                }
                (Step::Halve(_, var), other) => {
                    waiting.extend(own.halves(patch(0), var).into_iter().rev().map(|half| (half, other.clone())));
                }
            }
        }
        Ok(cells)
    }

    fn step(&mut self, own: &Piece, other: Option<&Piece>, accuracy: f64) -> Result<Step> {
        let shape = match &own.shape {
            Ok(shape) if shape.bounds.meets(&self.task.region) => shape,
            Ok(_) => return Ok(Step::Drop),
            Err(var) => return Ok(Step::Halve(0, *var)),
        };
        if own.is_covered.get() || self.cover_if_tiny(own, shape, other) {
            return Ok(Step::Drop);
        }
        let view = match other {
            Some(other) => self.view_of_spline(own, shape, other)?,
            None => self.view_of_field(own, shape)?,
        };
        let view = match view {
            Ok(view) => view,
            Err(step) => return Ok(step),
        };
        let (level, threshold) = (view.level.range(OWN), safe(self.task.lengths.near() * view.distortion[0]));
        if level.lo > threshold || level.hi < -threshold {
            return Ok(Step::Drop);
        }
        let mut parts: Vec<(&Series, f64)> = shape.position.iter().chain([&view.level]).map(|x| (x, 1.0)).collect();
        parts.extend(view.foot.iter().flat_map(|foot| foot.parameters.iter().zip(foot.lengths)));
        if parts.iter().all(|(series, length)| series.error * length <= accuracy) {
            let cell = Cell::new(self.task, self.spans, own.rectangle, &shape.position, view);
            return Ok(if cell.is_clear() { Step::Drop } else { Step::Keep(Box::new(cell)) });
        }
        // The last terms show which parameter the missing ones come from.
        let blame = |from: usize| {
            parts.iter().fold([0.0; 2], |sum, (series, length)| {
                [0, 1].map(|var| sum[var] + length * series.variation(from)[var])
            })
        };
        let last = blame(DEGREE - 1);
        Ok(Step::Halve(0, greater(if last[0] + last[1] > 1e-3 * accuracy { last } else { shape.extents })))
    }

    fn view_of_field(&mut self, own: &Piece, shape: &Expansion) -> Result<std::result::Result<View, Step>> {
        let (lengths, field) = (&self.task.lengths, self.task.operands[1].field.as_ref().expect("it is no spline"));
        Ok(match field.level(&shape.position, self.spans[1], lengths.grain) {
            Ok(Some(Level { values, distortion })) => {
                Ok(View { level: values, distortion: [distortion; 2], foot: None })
            }
            Ok(None) => Err(Step::Drop),
            Err(_) if self.is_speck(shape) => {
                Err(self.speck(own, shape, [0.0; 2], field.distance_from(shape.centre.into()), shape.radius)?)
            }
            Err(blame) => Err(Step::Halve(0, greater(blame))),
        })
    }

    fn view_of_spline(
        &mut self,
        own: &Piece,
        shape: &Expansion,
        other: &Piece,
    ) -> Result<std::result::Result<View, Step>> {
        let near = self.task.lengths.near();
        let shapes = match &other.shape {
            Ok(second) if shape.is_apart_from(second, near) => return Ok(Err(Step::Drop)),
            Ok(second) => [shape, second],
            Err(var) => return Ok(Err(Step::Halve(1, *var))),
        };
        if shapes.iter().all(|shape| self.is_speck(shape)) {
            let noise = shapes[1].position.iter().map(|x| x.error).sum::<f64>();
            let distance = safe((shape.centre - shapes[1].centre).norm() + noise);
            return Ok(Err(self.speck(
                own,
                shape,
                other.rectangle.centre,
                distance,
                shape.radius + shapes[1].radius,
            )?));
        }
        let patch = self.task.operands[1].patch(self.spans[1]);
        if let Some(known) = own.projection.get().filter(|known| known.serves(patch, &other.rectangle)) {
            return Ok(Ok(known.view(other.rectangle)));
        }
        // A bent piece is halved first, unless it is much the smaller: beside a pole, pieces never become flat.
        let bent = (0..2).find(|&which| {
            shapes[which].bends().iter().any(|&bend| bend > FLAT_ENOUGH)
                && 4.0 * shapes[which].radius > shapes[1 - which].radius
        });
        if let Some(which) = bent {
            return Ok(Err(Step::Halve(which, greater(shapes[which].bends()))));
        }
        let which = match Projection::new(shape, patch, other.rectangle, near) {
            Ok(found) => {
                let view = found.view(other.rectangle);
                own.projection.get_or_init(|| found);
                return Ok(Ok(view));
            }
            Err(Obstacle::Other) => 1,
            Err(Obstacle::Either) => greater(shapes.map(|shape| shape.radius)),
        };
        Ok(Err(Step::Halve(which, greater(shapes[which].extents))))
    }

    /// Covers a piece by a ball if it is hardly larger than the gap, and the surfaces meet beside it. Only beside a pole or
    /// an apex does a piece get so small, and there it would meet thousands of the other surface's.
    fn cover_if_tiny(&mut self, own: &Piece, shape: &Expansion, other: Option<&Piece>) -> bool {
        let (task, gap) = (self.task, self.task.lengths.gap);
        if !(shape.radius <= 2.0 * gap) {
            return false;
        }
        let starts = [own.rectangle.centre, other.map_or([0.0; 2], |other| other.rectangle.centre)];
        let Some(site) = task.site_in_spans(self.spans, starts, &shape.centre) else { return false };
        let apart = (site.position - shape.centre).norm();
        if apart <= shape.radius + gap {
            let radius = safe(apart.max(shape.radius + task.lengths.near()));
            self.found.balls.push(Ball { centre: shape.centre, radius, site: Some(site) });
            own.is_covered.set(true);
        }
        own.is_covered.get()
    }

    fn is_speck(&self, shape: &Expansion) -> bool {
        shape.radius <= self.task.lengths.grain / 16.0
    }

    /// Settles a piece that is much smaller than the gap and still has no model, as at a pole or an apex. Its centre is
    /// at most `distance` from the other surface, and no two points of the pieces are closer than that less `spread`.
    fn speck(&mut self, own: &Piece, shape: &Expansion, foot: [f64; 2], distance: f64, spread: f64) -> Result<Step> {
        let (task, lengths) = (self.task, &self.task.lengths);
        if distance.is_finite() && distance > safe(lengths.near() + 2.0 * spread) && task.operands[1].field.is_none() {
            return Ok(Step::Drop);
        }
        let outside = task.distance_from_box(&shape.centre);
        let miss = safe(distance.max(outside) + shape.position.iter().map(|x| x.error).sum::<f64>());
        if lengths.is_exact() || !miss.is_finite() {
            return Err(task.stalled("a surface is singular", shape.centre));
        }
        let site = Site { position: shape.centre, spans: self.spans, local: [own.rectangle.centre, foot], miss };
        let radius = safe(shape.radius + lengths.near());
        self.found.balls.push(Ball {
            centre: shape.centre,
            radius,
            site: (miss <= lengths.greatest_miss()).then_some(site),
        });
        Ok(Step::Drop)
    }
}
