//! Finds points that are close to both surfaces, from points that are roughly so.
//!
//! The search is plain Newton's method. Only the distances of what it finds are proved.

use super::Vector;
use super::fragment::Site;
use super::operand::{Field, Patch};
use super::task::Task;
use crate::Result;
use crate::arith::rounding::safe;

/// About the point of a surface that is closest to a target.
#[derive(Clone, Copy)]
pub(super) struct Footing {
    pub(super) span: usize,
    pub(super) local: [f64; 2],
    pub(super) point: Vector,
    /// Of unit length, or zero at a pole.
    pub(super) normal: Vector,
}

impl Footing {
    /// Within one span, from given parameters.
    pub(super) fn in_span(patch: &Patch, span: usize, start: [f64; 2], target: &Vector) -> Self {
        let mut local = start.map(|x| x.clamp(-1.0, 1.0));
        let mut jet = patch.jet(local);
        for _ in 0..24 {
            let (tangents, offset) = ([jet[1], jet[2]], target - jet[0]);
            let squares = tangents.map(|tangent| tangent.norm_squared());
            // The damping keeps a parameter still where it moves nothing, as along a pole.
            let squares =
                squares.map(|own| own * (1.0 + 1e-13) + 1e-22 * (squares[0] + squares[1]) + f64::MIN_POSITIVE);
            let (mixed, pulls) = (tangents[0].dot(&tangents[1]), tangents.map(|tangent| tangent.dot(&offset)));
            let alone = |var: usize, other_step: f64| (pulls[var] - mixed * other_step) / squares[var];
            let first = (pulls[0] - mixed * pulls[1] / squares[1]) / (squares[0] - mixed * mixed / squares[1]);
            let mut steps = [first, alone(1, first)];
            let held = |var: usize, step: f64| (local[var] + step).clamp(-1.0, 1.0) - local[var];
            if let Some(var) = (0..2).find(|&var| (local[var] + steps[var]).abs() > 1.0) {
                steps[1 - var] = held(1 - var, alone(1 - var, held(var, steps[var])));
                steps[var] = held(var, alone(var, steps[1 - var]));
            }
            let moved = (tangents[0] * steps[0] + tangents[1] * steps[1]).norm();
            if moved.is_nan() || moved <= 1e-9 * offset.norm() + 4.0 * f64::EPSILON * jet[0].amax() {
                break;
            }
            local = [0, 1].map(|var| (local[var] + steps[var]).clamp(-1.0, 1.0));
            jet = patch.jet(local);
        }
        Self { span, local, point: jet[0], normal: jet[1].cross(&jet[2]).try_normalize(0.0).unwrap_or_default() }
    }

    /// Within one span, from the nearest of a few of its points.
    pub(super) fn anywhere_in_span(patch: &Patch, span: usize, target: &Vector) -> Self {
        let starts = [-0.9, 0.0, 0.9].into_iter().flat_map(|u| [-0.9, 0.0, 0.9].map(|v| [u, v]));
        let starts = starts.map(|at| ((patch.jet(at)[0] - target).norm(), at));
        Self::in_span(patch, span, starts.min_by(|a, b| a.0.total_cmp(&b.0)).expect("there are nine").1, target)
    }

    fn on_field(field: &Field, target: &Vector, step: f64) -> Self {
        let rise = |axis: usize| {
            let offset = Vector::ith(axis, step);
            field.at((target + offset).into()) - field.at((target - offset).into())
        };
        let normal = Vector::from([0, 1, 2].map(rise)).try_normalize(0.0).unwrap_or_default();
        Self { span: 0, local: [0.0; 2], point: target - normal * field.at((*target).into()), normal }
    }
}

impl Task<'_> {
    /// The footing of a target on one surface. `hints` are sites nearby.
    pub(super) fn footing(&self, which: usize, target: &Vector, hints: &[Site]) -> Result<Footing> {
        let operand = &self.operands[which];
        let Some(spline) = operand.spline() else {
            let field = operand.field.as_ref().expect("it is no spline");
            return Ok(Footing::on_field(field, target, 1e-6 * self.lengths.size.max(1e-3 * target.amax())));
        };
        let distance = |footing: &Footing| (footing.point - target).norm();
        let mut best = None::<Footing>;
        for hint in hints {
            let found =
                Footing::in_span(operand.patch(hint.spans[which]), hint.spans[which], hint.local[which], target);
            let is_inside = found.local.iter().all(|x| x.abs() < 1.0);
            let expected = 0.5 * (target - hint.position).norm() + self.lengths.greatest_miss();
            if distance(&found) <= if is_inside { expected } else { self.lengths.accuracy() } {
                return Ok(found);
            }
            best = best.filter(|best| distance(best) <= distance(&found)).or(Some(found));
        }
        // The point may be across a knot, a seam or a pole.
        for (least, span) in spline.tree().best_first(|bounds| bounds.distance_to((*target).into())) {
            self.budget.check()?;
            if best.is_some_and(|best| distance(&best) <= least.max(self.lengths.accuracy())) {
                break;
            }
            let found = Footing::anywhere_in_span(operand.patch(span), span, target);
            best = best.filter(|best| distance(best) <= distance(&found)).or(Some(found));
        }
        Ok(best.expect("a spline has a span"))
    }

    /// Finds the parameters on the second surface of a site that is on it. `hint` is a site nearby that has them.
    pub(super) fn with_footing(&self, mut site: Site, hint: Option<&Site>) -> Result<Site> {
        if self.operands[1].spline().is_some() {
            let hint = hint.map(|hint| Site { position: site.position, ..*hint });
            let footing = self.footing(1, &site.position, hint.as_slice())?;
            if !(safe((footing.point - site.position).norm() + self.operands[1].patch(footing.span).noise())
                <= self.lengths.reach())
            {
                return Err(self.beyond_algebra("the parameters of a point were not found", site.position));
            }
            (site.spans[1], site.local[1]) = (footing.span, footing.local);
        }
        Ok(site)
    }

    fn footings(&self, target: &Vector, hints: &[Site]) -> Result<[Footing; 2]> {
        let first = self.footing(0, target, hints)?;
        Ok([first, self.footing(1, &first.point, hints)?])
    }

    /// A bound on the distance from a point to the box.
    pub(super) fn distance_from_box(&self, point: &Vector) -> f64 {
        let beyond = |axis: usize, _| {
            let [lo, hi] = self.faces[axis];
            lo.map_or(0.0, |lo| lo.hi - point[axis]).max(hi.map_or(0.0, |hi| point[axis] - hi.lo)).max(0.0)
        };
        safe(Vector::from_fn(beyond).norm())
    }

    /// The point between two footings.
    fn site_between(&self, footings: &[Footing; 2]) -> Site {
        let position = 0.5 * (footings[0].point + footings[1].point);
        let distance = |which: usize| match (&self.operands[which], &footings[which]) {
            (operand, _) if operand.spline().is_none() => operand
                .field
                .as_ref()
                .expect("it is no spline")
                .distance_from_segment([position; 2], self.lengths.reach()),
            (operand, footing) => safe((footing.point - position).norm() + operand.patch(footing.span).noise()),
        };
        let misses = [distance(0), distance(1), self.distance_from_box(&position)];
        let miss = if misses.iter().any(|miss| miss.is_nan()) {
            f64::INFINITY
        } else {
            misses.into_iter().fold(0.0, f64::max)
        };
        Site {
            position,
            spans: footings.map(|footing| footing.span),
            local: footings.map(|footing| footing.local),
            miss,
        }
    }

    /// A site near a target within two spans, from parameters in each.
    pub(super) fn site_in_spans(&self, spans: [usize; 2], starts: [[f64; 2]; 2], target: &Vector) -> Option<Site> {
        let foot = |which: usize, target: &Vector| match &self.operands[which].field {
            Some(field) if which == 1 => Footing::on_field(field, target, self.lengths.grain / 64.0),
            _ => Footing::in_span(self.operands[which].patch(spans[which]), spans[which], starts[which], target),
        };
        let own = foot(0, &foot(1, target).point);
        Some(self.site_between(&[own, foot(1, &own.point)])).filter(|site| site.miss <= self.lengths.close())
    }

    /// A site within about `leash` of a target. The target moves only as far as it must.
    pub(super) fn site_near(&self, target: &Vector, leash: f64, hints: &[Site]) -> Result<Option<Site>> {
        let (mut at, mut best) = (*target, None::<Site>);
        for _ in 0..12 {
            let footings = self.footings(&at, hints)?;
            let site = self.site_between(&footings);
            if site.miss <= best.map_or(self.lengths.greatest_miss(), |best| best.miss) {
                best = Some(site);
            }
            let apart = footings[0].point - footings[1].point;
            if apart.norm() <= self.lengths.close() {
                break;
            }
            // The distance from the second surface grows in this direction along the first.
            let uphill = apart - footings[0].normal * footings[0].normal.dot(&apart);
            let offset = footings[0].point - uphill * (apart.norm_squared() / uphill.norm_squared()) - target;
            at = target + offset * (leash / offset.norm()).min(1.0);
            if !at.iter().all(|x| x.is_finite()) {
                break;
            }
        }
        Ok(best)
    }

    /// The site within `leash` of a given one at which the normals are parallel, if Newton's method finds one.
    pub(super) fn touching_site(&self, start: &Site, leash: f64) -> Result<Option<Site>> {
        let twist = |footings: &[Footing; 2]| footings[0].normal.cross(&footings[1].normal);
        let (mut footings, mut best) = (self.footings(&start.position, &[*start])?, None);
        let mut spacing = leash / 64.0;
        for _ in 0..12 {
            let (here, own, hints) = (footings[0], twist(&footings), [self.site_between(&footings)]);
            let Some(first) = here.normal.cross(&Vector::ith(here.normal.iamin(), 1.0)).try_normalize(0.0) else {
                break;
            };
            let ways = [first, here.normal.cross(&first)];
            let mut rates = [Vector::zeros(); 2];
            for (rate, way) in rates.iter_mut().zip(ways) {
                *rate = (twist(&self.footings(&(here.point + way * spacing), &hints)?) - own) / spacing;
            }
            let [a, b] = super::survey::solve_in_plane(rates, &-own);
            let step = ways[0] * a + ways[1] * b;
            if !(here.point + step - start.position).norm().le(&leash) {
                break;
            }
            footings = self.footings(&(here.point + step), &hints)?;
            let site = self.site_between(&footings);
            if !(twist(&footings).norm() < own.norm() && site.miss <= self.lengths.greatest_miss()) {
                break;
            }
            (best, spacing) = (Some(site), spacing.min(step.norm()));
            if step.norm() <= self.lengths.accuracy() {
                break;
            }
        }
        Ok(best)
    }
}
