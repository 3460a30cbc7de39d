//! A surface as the search in doubles sees it: as patches, as a level function, or as both.

mod axes;
mod field;
mod patch;
mod revolution;

use std::sync::OnceLock;

pub(super) use self::field::{Field, Level};
pub(super) use self::patch::{Patch, Rectangle};
use crate::arith::Interval;
use crate::context::Budget;
use crate::geometry::net::WEIGHT;
use crate::geometry::object::{Analytic, SurfaceForm};
use crate::geometry::spline::{Bounds, Spline};
use crate::{Result, Surface};

pub(super) struct Operand<'a> {
    pub(super) surface: &'a Surface,
    /// For every surface that is no spline.
    pub(super) field: Option<Field>,
    /// A spline's are made on first use. An analytic surface has them once it is [`charted`](Self::chart).
    patches: Vec<OnceLock<Box<Patch>>>,
    /// For each parameter, whether the two ends of its range are known to give exactly the same points.
    is_closed: [bool; 2],
}

impl<'a> Operand<'a> {
    pub(super) fn new(surface: &'a Surface) -> Self {
        let (field, count) = match surface.form() {
            SurfaceForm::Spline(spline) => (None, spline.span_count()),
            SurfaceForm::Analytic(analytic) => (Some(Field::analytic(analytic.enclosures())), 0),
            SurfaceForm::Implicit(equation) => (Some(Field::implicit(equation.numerator())), 0),
        };
        Self { surface, field, patches: vec![OnceLock::new(); count], is_closed: [false; 2] }
    }

    pub(super) fn spline(&self) -> Option<&'a Spline> {
        self.surface.as_spline().map(|spline| &**spline)
    }

    /// A box around the surface, which may be all of space.
    pub(super) fn bounds(&self) -> Bounds {
        let ball = |centre: [Interval; 3], radius: Interval| Bounds(centre).widened(radius.hi);
        match self.surface.form() {
            SurfaceForm::Spline(spline) => spline.bounds(),
            SurfaceForm::Analytic(analytic) => match analytic.enclosures() {
                Analytic::Sphere { point, radius } => ball(point, radius),
                Analytic::Torus { point, major, minor, .. } => ball(point, major + minor),
                _ => Bounds([Interval::ENTIRE; 3]),
            },
            SurfaceForm::Implicit(_) => Bounds([Interval::ENTIRE; 3]),
        }
    }

    /// How much it gains the search to walk on this surface and measure the distance from the other. Cells follow its
    /// parameters and its poles do no harm then, so the more curved surface is the better one.
    pub(super) fn fitness_as_carrier(&self) -> (u8, f64) {
        match self.surface.form() {
            SurfaceForm::Spline(spline) => {
                let has_pole = [0, spline.span_count() - 1].iter().any(|&span| self.patch(span).has_pole());
                let [p, q] = spline.degrees();
                (6 + u8::from(has_pole), (spline.span_count() * p * q) as f64)
            }
            SurfaceForm::Analytic(analytic) => match analytic.doubles() {
                Analytic::Torus { minor, .. } => (5, -minor),
                Analytic::Cone { .. } => (4, 0.0),
                Analytic::Cylinder { radius, .. } => (3, -radius),
                Analytic::Sphere { radius, .. } => (2, -radius),
                Analytic::Plane { .. } => (1, 0.0),
            },
            SurfaceForm::Implicit(_) => (0, 0.0),
        }
    }

    /// Gives an analytic surface patches that hold its part within a box.
    pub(super) fn chart(&mut self, region: &Bounds) {
        if let SurfaceForm::Analytic(analytic) = self.surface.form() {
            let patches = revolution::patches(&analytic.enclosures(), &region.0);
            self.patches = patches.into_iter().map(|patch| Box::new(patch).into()).collect();
        }
    }

    pub(super) fn patch_count(&self) -> usize {
        self.patches.len()
    }

    pub(super) fn patch(&self, span: usize) -> &Patch {
        self.patches[span].get_or_init(|| Box::new(Patch::of_span(self.spline().expect("others are charted"), span)))
    }

    /// The span beyond the lower side, for the sign -1, or beyond the upper side of a spline's span.
    pub(super) fn neighbour(&self, span: usize, var: usize, sign: f64) -> Option<usize> {
        let spline = self.spline()?;
        let (mut position, count) = (spline.span_position(span), spline.knots(var).span_count());
        let next = position[var] as isize + sign as isize;
        position[var] = next.rem_euclid(count as isize) as usize;
        (self.is_closed[var] || position[var] as isize == next).then(|| spline.span_index(position))
    }

    /// Whether the surface ends at a side of a span, as far as is known. An analytic surface never does.
    pub(super) fn ends_at(&self, span: usize, var: usize, sign: f64) -> bool {
        self.spline().is_some() && self.neighbour(span, var, sign).is_none()
    }

    /// Finds the seams that close exactly. Doubles rule out nearly every surface that has none.
    pub(super) fn find_seams(&mut self, budget: &Budget) -> Result<()> {
        let Some(spline) = self.spline() else { return Ok(()) };
        for var in 0..2 {
            let facing = |row: usize| {
                [0, spline.knots(var).span_count() - 1]
                    .map(|end| spline.span_index(if var == 0 { [end, row] } else { [row, end] }))
            };
            let looks_closed = |row: usize| {
                let [first, last] = facing(row).map(|span| self.patch(span));
                let at = |end: f64| if var == 0 { [end, 0.3] } else { [0.3, end] };
                (first.jet(at(-1.0))[0] - last.jet(at(1.0))[0]).norm() <= first.noise() + last.noise()
            };
            let mut rows = 0..spline.knots(1 - var).span_count();
            self.is_closed[var] = rows.clone().all(looks_closed)
                && rows.try_fold(true, |all, row| Result::Ok(all && share_side(spline, facing(row), var, budget)?))?;
        }
        Ok(())
    }

    /// A spline's own parameters at those of a span, which are moved into the span if they are outside.
    pub(super) fn parameters(&self, span: usize, local: [f64; 2]) -> Option<[f64; 2]> {
        let (ranges, continued) = (self.ranges(span)?, self.continued_parameters(span, local)?);
        Some([0, 1].map(|var| continued[var].clamp(ranges[var][0], ranges[var][1])))
    }

    /// The same without moving them.
    pub(super) fn continued_parameters(&self, span: usize, local: [f64; 2]) -> Option<[f64; 2]> {
        let ranges = self.ranges(span)?;
        Some([0, 1].map(|var| 0.5 * (1.0 - local[var]) * ranges[var][0] + 0.5 * (1.0 + local[var]) * ranges[var][1]))
    }

    fn ranges(&self, span: usize) -> Option<[[f64; 2]; 2]> {
        let spline = self.spline()?;
        Some([0, 1].map(|var| [0, 1].map(|end| spline.knots(var).breakpoints()[spline.span_position(span)[var] + end])))
    }

    /// How many derivatives of a spline are continuous between two of its spans, if they differ.
    pub(super) fn continuity(&self, a: usize, b: usize) -> Option<usize> {
        let spline = self.spline()?;
        let [a, b] = [a, b].map(|span| spline.span_position(span));
        let across = |var: usize| {
            let knots = spline.knots(var);
            (a[var].min(b[var]) + 1..=a[var].max(b[var]))
                .map(|knot| knots.degree().saturating_sub(knots.multiplicity(knot)))
        };
        (0..2).flat_map(across).min()
    }

    /// Whether a spline's parameters jump between two places that are close in space, as at a seam or a pole.
    pub(super) fn jumps(&self, a: (usize, [f64; 2]), b: (usize, [f64; 2])) -> bool {
        let (Some(spline), Some(a), Some(b)) = (self.spline(), self.parameters(a.0, a.1), self.parameters(b.0, b.1))
        else {
            return false;
        };
        (0..2).any(|var| {
            let [from, to] = spline.knots(var).range();
            (a[var] - b[var]).abs() > 0.2 * (to - from)
        })
    }

    /// Whether two places are neighbours in the parameters, which places that are close in space need not be.
    pub(super) fn are_neighbours(&self, a: (usize, [f64; 2]), b: (usize, [f64; 2])) -> bool {
        /// In spans.
        const CLOSE: f64 = 0.01;
        let Some(spline) = self.spline() else { return true };
        (0..2).all(|var| {
            let place = |(span, local): (usize, [f64; 2])| spline.span_position(span)[var] as f64 + 0.5 * local[var];
            let apart = (place(a) - place(b)).abs();
            apart <= CLOSE || self.is_closed[var] && spline.knots(var).span_count() as f64 - apart <= CLOSE
        })
    }
}

/// Whether the lower side of the first span and the upper side of the last have the same control points, and weights
/// in the same proportion.
fn share_side(spline: &Spline, spans: [usize; 2], var: usize, budget: &Budget) -> Result<bool> {
    let (first, last) = (spline.exact_span(spans[0], budget)?, spline.exact_span(spans[1], budget)?);
    let degrees = spline.degrees();
    let place = |end: usize, k: usize| if var == 0 { end * (degrees[1] + 1) + k } else { k * (degrees[1] + 1) + end };
    let places = |k: usize| (place(0, k), place(degrees[var], k));
    let ratio = |(i, j): (usize, usize)| first.value(i, WEIGHT) / last.value(j, WEIGHT);
    let agree = |(i, j): (usize, usize)| {
        (0..3).all(|axis| first.value(i, axis) == last.value(j, axis)) && ratio((i, j)) == ratio(places(0))
    };
    Ok((0..=degrees[1 - var]).map(places).all(agree))
}
