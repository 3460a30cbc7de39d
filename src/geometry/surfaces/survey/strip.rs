//! Proves that the near points of a cell lie in a thin strip around a guessed curve w = c(t).
//!
//! At the offset d from the curve, the level is f0(t) + f1(t) d + ... plus a term of order k whose factor has a known
//! sign and least size. So beyond some offset on each side the level is too large, or else a wall is passed. What is
//! left of the cell is the strip. Its *live* stretches are those on which neither the level nor a wall rules it out.
//!
//! Where the curve itself is close to both surfaces and within the walls, a live stretch becomes a fragment. Any other
//! live stretch must be a short overhang, which a ball covers.

use smallvec::SmallVec;

use super::super::Vector;
use super::super::fragment::{Course, FIELDS, Fragment, LEVEL, PARAMETERS, POSITION, ball_around, speed};
use super::super::series::{Powers, Range, Ranges, Track, WHOLE};
use super::super::task::Task;
use super::Findings;
use super::cell::{Cell, Wall, WallKind};
use super::guide::steady;
use crate::EdgeContact;
use crate::arith::Interval;
use crate::arith::rounding::safe;

/// The two directions in which w can leave the curve.
const SIDES: [f64; 2] = [-1.0, 1.0];

/// A wall cuts a curve off, and is not followed by it, if the sine of their angle is at least this.
const STEEP: f64 = 0.125;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Failure {
    /// The guess does not hold on this cell.
    Misfit,
    /// The model is too coarse for so flat an angle.
    Blurred,
}

/// How the level grows to one side of the curve: `sign (f - f0)` is at least `rate d^k` less some lower powers of d.
struct Bank {
    sign: f64,
    rate: f64,
    /// For the powers from 1 to k - 1, the most that their factors can oppose the growth.
    opposed: SmallVec<[f64; 5]>,
}

impl Bank {
    /// An offset beyond which the growth is more than `height`, which is positive. It may be infinite.
    fn offset(&self, height: f64) -> f64 {
        if self.opposed.is_empty() {
            return safe(height / self.rate);
        }
        // The growth less the height, over d^k, rises with d. So it is enough to check one offset.
        let is_beyond = |d: f64| {
            let (lower, power) = self.opposed.iter().fold((height, d), |(sum, power), c| (sum + c * power, power * d));
            self.rate * power > safe(lower)
        };
        let (mut short, mut long) = (1e-15f64, 4.0f64);
        if !is_beyond(long) {
            return f64::INFINITY;
        }
        for _ in 0..9 {
            let middle = (short * long).sqrt();
            *(if is_beyond(middle) { &mut long } else { &mut short }) = middle;
        }
        long
    }

    /// The most that the level can turn back before it grows, up to some offset.
    fn dip(&self, extent: f64) -> f64 {
        let turn = self.offset(f64::MIN_POSITIVE).min(extent);
        safe(self.opposed.iter().rev().fold(0.0, |sum, c| (sum + c) * turn))
    }
}

pub(super) struct Strip<'a> {
    pub(super) task: &'a Task<'a>,
    pub(super) cell: &'a Cell,
    pub(super) centre: &'a Powers,
    pub(super) tracks: [Track; FIELDS],
    order: Option<usize>,
    course: Course,
    /// A bound on how far the point moves with one unit of w.
    pub(super) breadth: f64,
}

impl<'a> Strip<'a> {
    /// The level's derivative of the given order is expected to be steady.
    pub(super) fn new(
        task: &'a Task,
        cell: &'a Cell,
        centre: &'a Powers,
        order: Option<usize>,
        course: Course,
    ) -> Self {
        let rates = Vector::from_fn(|axis, _| cell.position()[axis].rate_across(1, centre.reach).magnitude());
        let tracks = cell.fields.each_ref().map(|field| field.along(centre));
        Self { task, cell, centre, tracks, order, course, breadth: safe(rates.norm()) }
    }

    pub(super) fn settle(&self) -> Result<Findings, Failure> {
        let (banks, extents) = (self.banks(), self.extents());
        let mut live = self.live_by_level(&banks, extents);
        // The widths need only hold where the walls leave the strip live, and narrower widths let the walls rule out more.
        let mut widths = extents;
        for _ in 0..2 {
            live = self.live_by_walls(live, widths);
            let Some(level) = self.level_on(&live) else { return Ok(Findings::default()) };
            widths = [0, 1].map(|side| self.bank_width(banks[side].as_ref(), level).min(extents[side]));
        }
        let live = self.live_by_walls(live, widths);
        let Some(level) = self.level_on(&live) else { return Ok(Findings::default()) };
        if !(0..2).all(|side| self.is_tight(banks[side].as_ref(), extents[side], level)) {
            return Err(Failure::Misfit);
        }
        // A point of the other surface is within half the gap of one of the carrier.
        let (lengths, model) = (&self.task.lengths, &self.cell.model);
        let radius = safe(self.breadth * widths[0].max(widths[1]) + lengths.near() + model.position_blur());
        let mut found = Findings::default();
        if lengths.is_exact() {
            if radius > 0.5 * lengths.grain {
                return Err(if level.magnitude() < 4.0 * model.threshold { Failure::Blurred } else { Failure::Misfit });
            }
            self.prove_crossings(&live, widths, radius, &mut found)?;
        }
        live.parts().iter().try_for_each(|&range| self.emit(range, radius, &mut found))?;
        Ok(found)
    }

    fn banks(&self) -> [Option<Bank>; 2] {
        let level = &self.cell.fields[LEVEL];
        let steady_order = self.order.and_then(|order| {
            let rate = level.rate_across(order, self.centre.reach);
            rate.sign().filter(|sign| sign.is_ne()).map(|_| (order, if rate.lo > 0.0 { rate.lo } else { rate.hi }))
        });
        let Some((order, rate)) = steady_order else { return [None, None] };
        let lower: SmallVec<[Interval; 5]> =
            (1..order).map(|power| level.across(power).along(self.centre).range()).collect();
        SIDES.map(|side| {
            let turned = |power: usize| if power % 2 == 1 { side } else { 1.0 };
            let sign = rate.signum() * turned(order);
            let opposed = |(factor, power): (&Interval, usize)| {
                if sign * turned(power) > 0.0 { -factor.lo } else { factor.hi }.max(0.0)
            };
            Some(Bank { sign, rate: rate.abs(), opposed: lower.iter().zip(1..).map(opposed).collect() })
        })
    }

    /// On each side, the offset at which the cell ends or a wall has been passed for good.
    fn extents(&self) -> [f64; 2] {
        let centre = self.centre.curve().range();
        let mut extents = [safe((1.0 + centre.hi).max(0.0)), safe((1.0 - centre.lo).max(0.0))];
        for wall in self.cell.model.walls.iter().filter(|wall| wall.kind != WallKind::Rim) {
            if let Some(rate) = steady(self.rate_of(wall)) {
                let margin = wall.margin(self.tracks[wall.field].range()).hi;
                let extent = &mut extents[usize::from(rate < 0.0)];
                *extent = extent.min(safe((margin + wall.depth).max(0.0) / rate.abs()));
            }
        }
        extents
    }

    /// How fast the margin of a wall changes with w.
    pub(super) fn rate_of(&self, wall: &Wall) -> Interval {
        let rate = self.cell.fields[wall.field].rate_across(1, self.centre.reach);
        if wall.sign < 0.0 { -rate } else { rate }
    }

    fn live_by_level(&self, banks: &[Option<Bank>; 2], extents: [f64; 2]) -> Ranges {
        let steepest = self.cell.fields[LEVEL].rate_across(1, self.centre.reach).magnitude();
        [1.0, -1.0].into_iter().fold(Ranges::of(WHOLE), |live, sign| {
            // How far `sign f` can fall below its value on the curve.
            let fall = |side: usize| match &banks[side] {
                Some(bank) if bank.sign == sign => bank.dip(extents[side]).min(steepest * extents[side]),
                _ => steepest * extents[side],
            };
            live.possibly_above(&(self.tracks[LEVEL] * -sign), -safe(self.cell.model.threshold + fall(0).max(fall(1))))
        })
    }

    fn live_by_walls(&self, live: Ranges, widths: [f64; 2]) -> Ranges {
        let centre = *self.centre.curve();
        let mut live =
            live.possibly_above(&centre, -safe(1.0 + widths[1])).possibly_above(&-centre, -safe(1.0 + widths[0]));
        for wall in self.cell.model.walls.iter().filter(|wall| wall.kind != WallKind::Rim) {
            let rate = self.rate_of(wall);
            let rise = (rate.hi * widths[1]).max(-rate.lo * widths[0]).max(0.0);
            live = live.possibly_above(&wall.margin_along(&self.tracks), -safe(wall.depth + rise));
        }
        live
    }

    fn level_on(&self, live: &Ranges) -> Option<Interval> {
        live.parts().iter().map(|&range| self.tracks[LEVEL].part(range).range()).reduce(Interval::hull)
    }

    /// The offset beyond which the level is too large, where its values on the curve are within `level`.
    fn bank_width(&self, bank: Option<&Bank>, level: Interval) -> f64 {
        bank.map_or(f64::INFINITY, |bank| {
            let deficit = if bank.sign > 0.0 { -level.lo } else { level.hi };
            bank.offset(safe(self.cell.model.threshold + deficit.max(0.0)))
        })
    }

    /// Whether the strip on one side is not much wider than the near points, so that it hides no second curve.
    fn is_tight(&self, bank: Option<&Bank>, extent: f64, level: Interval) -> bool {
        let lengths = &self.task.lengths;
        let has_bank = self.bank_width(bank, level) <= 1.0;
        if lengths.is_exact() {
            return has_bank;
        }
        let is_flat = || self.cell.fields[LEVEL].range(1.0).magnitude() <= 2.0 * lengths.gap;
        let is_narrow_span = || {
            let spans_across = self.cell.rectangle.half[usize::from(!self.cell.is_transposed)] == 1.0;
            spans_across && 16.0 * self.breadth <= self.cell.extents()[0]
        };
        let is_shallow = level.magnitude() <= 2.0 * lengths.gap;
        extent * self.breadth <= 8.0 * lengths.gap || has_bank && is_shallow || is_flat() && is_narrow_span()
    }

    /// Whether a wall cuts the curve off on a range.
    fn is_steep(&self, wall: &Wall, range: Range) -> bool {
        let slope = self.tracks[wall.field].part(range).derivative().range();
        let position = [0, 1, 2].map(|axis| self.tracks[POSITION + axis].part(range));
        slope.lo.max(-slope.hi) * wall.length >= STEEP * speed(&position) && slope.sign().is_some()
    }

    /// Covers one live stretch by fragments and balls.
    fn emit(&self, live: Range, radius: f64, found: &mut Findings) -> Result<(), Failure> {
        let (lengths, walls, level) = (&self.task.lengths, &self.cell.model.walls, self.tracks[LEVEL]);
        let mut kept = Ranges::of(live).surely_above(&level, -lengths.close()).surely_above(&-level, -lengths.close());
        for wall in walls.iter().filter(|wall| wall.is_hard()) {
            kept = kept.surely_above(&wall.margin_along(&self.tracks), -wall.slack);
        }
        // An edge ends on a border rather than at the end of its slack, unless it would be left with nothing.
        let mut stops = SmallVec::<[&Wall; 2]>::new();
        for wall in walls.iter().filter(|wall| wall.kind == WallKind::Border) {
            let margin = wall.margin_along(&self.tracks);
            if let Some(range) = kept.hull()
                && margin.part(range).range().lo <= wall.slack
                && (lengths.is_exact() || self.is_steep(wall, range))
            {
                stops.push(wall);
                kept = Some(kept.surely_above(&margin, 0.0)).filter(|inside| !inside.is_empty()).unwrap_or(kept);
            }
        }
        if kept.is_empty() {
            return Err(Failure::Misfit);
        }
        for &overhang in Ranges::of(live).without(&kept).parts() {
            let ball = ball_around(&[0, 1, 2].map(|axis| self.tracks[POSITION + axis].part(overhang)), radius);
            if ball.radius > 3.0 * radius + 4.0 * lengths.grain {
                return Err(Failure::Misfit);
            }
            // With a gap of zero, a true point beyond a border is none, and one beyond a knot belongs to another span.
            if !lengths.is_exact() {
                found.balls.push(ball);
            }
        }
        for &range in kept.parts() {
            let mut fragment = self.fragment(range, radius)?;
            let stops_at = |t: f64| stops.iter().any(|wall| wall.margin_along(&self.tracks).at(t) <= wall.slack);
            fragment.is_cut_off = range.map(stops_at);
            found.fragments.push(if self.runs_backward() { fragment.reversed() } else { fragment });
        }
        Ok(())
    }

    /// Whether the level falls to the left of one who walks along t on the carrier.
    pub(super) fn runs_backward(&self) -> bool {
        (self.cell.fields[LEVEL].get([0, 1]) < 0.0) != self.cell.is_transposed
    }

    pub(super) fn fragment(&self, range: Range, radius: f64) -> Result<Fragment, Failure> {
        let tracks = self.tracks.each_ref().map(|track| track.part(range));
        let mut values = tracks.each_ref().map(Track::range);
        for wall in self.cell.model.walls.iter().filter(|wall| wall.kind < WallKind::Cut) {
            if wall.margin(values[wall.field]).lo < -wall.slack {
                values[wall.field] = tracks[wall.field].close_range();
            }
        }
        // A bent guess has powers that the tracks cannot hold.
        let (model, lengths) = (&self.cell.model, &self.task.lengths);
        let on_other: f64 = (0..2).map(|var| tracks[PARAMETERS[1] + var].error * model.foot_lengths[var]).sum();
        let lost = on_other + tracks[POSITION..POSITION + 3].iter().map(|track| track.error).sum::<f64>();
        let miss = safe(model.miss(&values) + lost);
        if !(miss <= lengths.greatest_miss() && lost <= 0.05 * lengths.reach().min(8.0 * lengths.grain)) {
            return Err(Failure::Misfit);
        }
        Ok(Fragment {
            spans: self.cell.model.spans,
            tracks,
            radius,
            thickness: radius.max(self.task.lengths.grain),
            miss,
            course: self.course,
            contact: self.contact(0.5 * (range[0] + range[1]), radius)?,
            is_cut_off: [false; 2],
            hugs_border: model.walls.iter().any(|wall| {
                wall.kind == WallKind::Border && wall.margin(values[wall.field]).hi * wall.length <= lengths.gap
            }),
            shared_cell: None,
        })
    }

    /// The surfaces are tangent if their angle moves them by less than the gap over their whole size, or if they curve
    /// apart so fast that the floor of the valley is close.
    fn contact(&self, t: f64, radius: f64) -> Result<EdgeContact, Failure> {
        let (lengths, level) = (&self.task.lengths, &self.cell.fields[LEVEL]);
        if lengths.is_exact() {
            return Ok(EdgeContact::Transversal);
        }
        let at = [t, self.centre.curve().at(t)];
        let factor = |power: usize| level.across(power).at(at).abs();
        let (slope, bend) = (factor(1), factor(2));
        if let (Course::Level, Some(order @ 2..)) = (self.course, self.order) {
            // A higher derivative can be steady where a lower one is large but varies too much.
            // It is judged over the valley's own width, of which borders may leave little.
            let rise = |width: f64| (0..order).fold(factor(order), |rise, _| rise * width);
            let mut widths = std::iter::successors(Some(1.0), |width| Some(0.5 * width));
            let least = radius / self.breadth;
            let width = widths.find(|&width| !(width > least && rise(width) > lengths.gap)).unwrap_or(least).max(least);
            let lower = (1..order).rev().fold(0.0, |sum, power| (sum + factor(power)) * width);
            return if lower <= 16.0 * lengths.gap { Ok(EdgeContact::Tangent) } else { Err(Failure::Misfit) };
        }
        let breadth = self.cell.tangents(at)[1].norm();
        // Surfaces that end at a slight angle have their floor beyond a border, where it counts for nothing.
        let has_floor = || {
            let floor = [t, at[1] - 0.5 * level.across(1).at(at) / level.across(2).at(at)];
            let mut borders = self.cell.model.walls.iter().filter(|wall| wall.kind == WallKind::Border);
            borders.all(|wall| self.cell.depth_at(wall, floor) >= -lengths.gap)
        };
        let is_tangent =
            slope * lengths.size <= lengths.gap * breadth || slope * slope <= lengths.gap * bend && has_floor();
        Ok(if is_tangent { EdgeContact::Tangent } else { EdgeContact::Transversal })
    }
}
