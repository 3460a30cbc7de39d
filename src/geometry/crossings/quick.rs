//! Settles a pair of spans in doubles: hands the search its two pieces, and makes exact points of its roots.
//!
//! That succeeds if every root is a clean crossing, well inside both spans. Its point is then the only root of the
//! pair's equations in a small box of the objects' own parameters, and those equations are not built until a question
//! needs them.

use super::composed::Composed;
use super::formulas::PairEquations;
use super::question::{Parametric, Question, SpanPair, Target};
use super::search::{Problem, Source, Workspace};
use crate::algebraic::point::System;
use crate::arith::Interval;
use crate::arith::float::exponent;
use crate::arith::rounding::{UNDERFLOW, power_of_two, relative, safe};
use crate::context::Budget;
use crate::geometry::net::{Basis, DOUBLES_TOLERANCE, Net, WEIGHT, is_within};
use crate::geometry::spline::numbers::LARGEST;
use crate::isolate::filter::{Cell, Certified, Findings};
use crate::{Error, Point, Result, Root, SolveOptions, Stats};

/// Memory that is kept from one pair to the next.
#[derive(Default)]
pub(crate) struct Scratch {
    workspace: Workspace,
    findings: Findings,
    /// The roots of the latest pair that was settled, each in a box of the objects' own parameters that holds no other.
    isolated: Vec<Cell>,
    /// The points of pieces that are not stored as the search needs them.
    points: [Vec<[f64; 4]>; 2],
}

/// How far doubles got with a pair.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Attempt {
    Settled,
    Stalled,
    /// The search does not take these pieces, such as a triangular patch.
    NotMade,
}

/// How a variable of the search, which runs from 0 to 1, gives an object's own parameter. Each kind rises.
#[derive(Clone, Copy)]
enum Chart {
    Identity,
    /// From one number to another, each of which is given as its nearest double.
    Between(f64, f64),
    /// A power of two times x / (1 - x), which reaches all of a ray.
    ToInfinity(f64),
}

impl Chart {
    /// Encloses the parameter at `x`, which is within 1/100 of the unit interval.
    #[inline]
    fn at(self, x: f64) -> Interval {
        match self {
            Self::Identity => Interval::point(x),
            Self::Between(start, end) => {
                // In units of the larger end: the two ends were rounded, their difference and its product count twice
                // each, and then come the sum and the ends of the result.
                let error = safe(relative(8) * start.abs().max(end.abs()));
                let middle = start + (end - start) * x;
                Interval::new(middle - error, middle + error)
            }
            Self::ToInfinity(_) if x >= 1.0 => Interval::point(f64::INFINITY),
            Self::ToInfinity(unit) => {
                Interval::point(x) / (Interval::point(1.0) - Interval::point(x)) * Interval::point(unit)
            }
        }
    }

    /// Encloses a root's parameter in an interval that lies within the region where the root is alone.
    #[inline]
    fn isolating(self, enclosure: Interval, region: Interval) -> Option<Interval> {
        let own = Interval::new(self.at(enclosure.lo).lo, self.at(enclosure.hi).hi);
        (own.is_finite() && self.at(region.lo).hi <= own.lo && own.hi <= self.at(region.hi).lo).then_some(own)
    }
}

impl Question {
    /// Appends the roots of a pair to `roots`, if doubles settle it.
    #[inline]
    pub(super) fn try_in_doubles(
        &self,
        pair: SpanPair,
        scratch: &mut Scratch,
        (roots, stats): (&mut Vec<Root>, &mut Stats),
        budget: &Budget,
    ) -> Result<Attempt> {
        let attempt = self.isolate(pair, scratch, stats, budget)?;
        if attempt == Attempt::Settled && !scratch.isolated.is_empty() {
            let system = System::from_formulas(PairEquations { question: self.clone(), pair });
            let root = |own| Root {
                point: Point::from_regular(system.clone(), own),
                multiplicity: Some(1),
                on_boundary: false,
            };
            roots.extend(scratch.isolated.drain(..).map(root));
        }
        Ok(attempt)
    }

    /// For two Bezier pieces, appends the parameters of each root in order, and counts the roots unless they are
    /// infinitely many. Each is within [`DOUBLES_TOLERANCE`] of its exact value.
    #[inline]
    pub(crate) fn roots_in_doubles(
        &self,
        scratch: &mut Scratch,
        out: &mut Vec<f64>,
        budget: &Budget,
    ) -> Result<Option<usize>> {
        if self.is_plainly_empty() {
            return Ok(Some(0));
        }
        if self.isolate([0, 0], scratch, &mut Stats::default(), budget)? == Attempt::Settled {
            let roots = &mut scratch.isolated;
            roots.sort_unstable_by(|a, b| a[0].lo.total_cmp(&b[0].lo));
            if roots.iter().all(|root| is_within(root, DOUBLES_TOLERANCE))
                && roots.is_sorted_by(|a, b| a[0].hi < b[0].lo)
            {
                roots.iter().for_each(|root| out.extend(root.iter().map(|side| side.midpoint())));
                return Ok(Some(roots.len()));
            }
        }
        let solution = self.roots(&SolveOptions::new(), budget)?;
        if !solution.is_finite() {
            return Ok(None);
        }
        let mut roots =
            solution.roots().iter().map(|root| root.point.all_rounded(budget)).collect::<Result<Vec<_>>>()?;
        if roots.iter().flatten().any(|x| x.is_infinite()) {
            return Err(Error::too_large("a ray's parameter is beyond the range of doubles"));
        }
        roots.sort_by(|a, b| a.partial_cmp(b).expect("a rounded coordinate is a number"));
        out.extend(roots.iter().flatten());
        Ok(Some(roots.len()))
    }

    /// Leaves the roots of a pair in the scratch, if doubles settle it.
    #[inline]
    fn isolate(&self, pair: SpanPair, scratch: &mut Scratch, stats: &mut Stats, budget: &Budget) -> Result<Attempt> {
        let Scratch { workspace, findings, isolated, points: [first_room, second_room] } = scratch;
        isolated.clear();
        let mut charts = [Chart::Identity; 3];
        let pieces = match self.second() {
            Some(second) => {
                let Some(second) = source(second, pair[1], second_room) else { return Ok(Attempt::NotMade) };
                let first = match &self.first {
                    Parametric::Ray(ray) => match stretch_past(ray, &second) {
                        Some([_, end]) if end < 0.0 => return Ok(Attempt::Settled),
                        Some([start, end]) => {
                            charts[0] = Chart::Between(start.max(0.0), end);
                            segment(ray, [start.max(0.0), end], first_room)
                        }
                        None => None,
                    },
                    first => source(first, pair[0], first_room),
                };
                first.map(|first| (first, second))
            }
            None => self.along_equation(pair[0], [first_room, second_room], &mut charts[0], budget)?,
        };
        let Some((first, second)) = pieces else { return Ok(Attempt::NotMade) };

        let is_one_curve = matches!(self.target, Target::Itself) && pair[1] <= pair[0] + 1;
        let follows_at = is_one_curve.then(|| (pair[1] - pair[0]) as f64);
        let variables = self.variables();
        let problem = Problem { first, second, variables, flat_axis: self.flat_axis(), follows_at };
        findings.roots.clear();
        (findings.stalled, findings.boxes, findings.depth) = (false, stats.boxes, stats.depth);
        workspace.search(&problem, findings, budget)?;
        (stats.boxes, stats.depth) = (findings.boxes, findings.depth);
        if findings.stalled {
            return Ok(Attempt::Stalled);
        }
        findings.roots.retain(|root| root.enclosure.iter().all(|side| side.meets(Interval::new(0.0, 1.0))));
        if findings.roots.is_empty() {
            return Ok(Attempt::Settled);
        }
        for (variable, chart) in charts[..variables].iter_mut().enumerate() {
            if let Some((knots, span)) = self.knot_span(pair, variable) {
                *chart = Chart::Between(knots.breakpoints()[span], knots.breakpoints()[span + 1]);
            }
        }
        if self.target.analytic().is_some_and(|surface| surface.has_side_condition()) {
            return Ok(Attempt::Stalled);
        }
        for Certified { enclosure, region } in &findings.roots {
            let mut own = Cell::new();
            for ((&side, &region), chart) in enclosure.iter().zip(region).zip(charts) {
                let Some(side) = chart.isolating(side, region).filter(|_| 0.0 < side.lo && side.hi < 1.0) else {
                    return Ok(Attempt::Stalled);
                };
                own.push(side);
            }
            isolated.push(own);
        }
        Ok(Attempt::Settled)
    }

    /// The value of the target's equation along a span, as a curve on the x axis, and the origin for it to meet.
    fn along_equation<'a>(
        &self,
        span: usize,
        [room, values]: [&'a mut Vec<[f64; 4]>; 2],
        chart: &mut Chart,
        budget: &Budget,
    ) -> Result<Option<(Source<'a>, Source<'a>)>> {
        let curve = match &self.first {
            Parametric::Ray(ray) => whole_ray(ray, chart, room),
            first => source(first, span, room),
        };
        let Some(curve) = curve else { return Ok(None) };
        let composed = match &self.target {
            Target::Implicit(equation) => Composed::implicit(equation.numerator(), &curve, budget)?,
            target => target.analytic().and_then(|surface| Composed::analytic(surface, &curve)),
        };
        values.clear();
        let Some(error) = composed.and_then(|composed| composed.as_points(values)) else { return Ok(None) };
        let origin = Source { degrees: [0; 2], points: &[[0.0, 0.0, 0.0, 1.0]], error: [0.0; 4], is_rational: false };
        Ok(Some((
            Source { degrees: [values.len() - 1, 0], points: values, error: [error, 0.0, 0.0, 0.0], ..origin },
            origin,
        )))
    }
}

/// A span of a curve or a surface.
#[inline]
fn source<'a>(object: &'a Parametric, span: usize, room: &'a mut Vec<[f64; 4]>) -> Option<Source<'a>> {
    match object {
        Parametric::Spline(spline) => {
            let span = spline.span(span);
            Some(Source {
                degrees: span.degrees,
                points: span.points,
                error: span.error,
                is_rational: spline.is_rational(),
            })
        }
        Parametric::Bezier(net) | Parametric::Ray(net) => bezier(net, room),
    }
}

#[inline]
fn bezier<'a>(net: &'a Net, room: &'a mut Vec<[f64; 4]>) -> Option<Source<'a>> {
    const WEIGHTS: std::ops::Range<f64> = 1e-100..1e100;
    if !net.convex || matches!(net.basis, Basis::Triangle(_)) {
        return None;
    }
    let source =
        Source { degrees: net.basis.degrees(), points: &net.points, error: [0.0; 4], is_rational: net.rational };
    if net.is_exact() && !net.rational {
        return Some(source);
    }
    room.clear();
    let mut sizes = [0.0f64; 4];
    for &[x, y, z, w] in &net.points {
        if !WEIGHTS.contains(&w.abs()) || x.abs().max(y.abs()).max(z.abs()) > LARGEST {
            return None;
        }
        let point = [x, y, z, 1.0].map(|lane| lane * w.abs());
        sizes = std::array::from_fn(|lane| sizes[lane].max(point[lane].abs()));
        room.push(point);
    }
    // Cutting a number to a double counts as two roundings, and may underflow before it is multiplied by a weight.
    let roundings = if net.is_exact() { 1 } else { 5 };
    let mut error = sizes.map(|size| safe(relative(roundings) * size + UNDERFLOW * sizes[WEIGHT]));
    if !net.rational {
        error[WEIGHT] = 0.0;
    }
    Some(Source { points: room, error, ..source })
}

/// The axis along which a ray moves fastest, if its numbers are moderate.
#[inline]
fn main_axis(ray: &Net) -> Option<usize> {
    let [origin, direction] = [ray.points[0], ray.points[1]].map(|point| point.map(f64::abs));
    let axis = (1..3).fold(0, |best, axis| if direction[axis] > direction[best] { axis } else { best });
    ((1.0 / LARGEST..LARGEST).contains(&direction[axis]) && origin.iter().all(|&x| x < LARGEST)).then_some(axis)
}

/// A range of t outside which the line of a ray is clear of a piece, with room to spare at both ends.
#[inline]
fn stretch_past(ray: &Net, piece: &Source) -> Option<[f64; 2]> {
    let axis = main_axis(ray)?;
    let (origin, speed) = (ray.points[0][axis], ray.points[1][axis]);
    let (mut least, mut most, mut lightest) = ([f64::INFINITY; 3], [f64::NEG_INFINITY; 3], f64::INFINITY);
    for point in piece.points {
        let at = [0, 1, 2].map(|i| if piece.is_rational { point[i] / point[WEIGHT] } else { point[i] });
        least = [0, 1, 2].map(|i| if at[i] < least[i] { at[i] } else { least[i] });
        most = [0, 1, 2].map(|i| if at[i] > most[i] { at[i] } else { most[i] });
        lightest = if point[WEIGHT] < lightest { point[WEIGHT] } else { lightest };
    }
    let (size, extent) = (most[axis].max(-least[axis]), (0..3).map(|i| most[i] - least[i]).fold(0.0, f64::max));
    // The true weights are at least half the lightest. Sixteen roundings cover those of the ray and of the next lines.
    let misplacement = 2.0 * (piece.error[axis] + size * piece.error[WEIGHT]) / lightest;
    let room = safe(0.125 * extent + misplacement + relative(16) * (size + origin.abs()));
    let (a, b) = ((least[axis] - room - origin) / speed, (most[axis] + room - origin) / speed);
    let is_sound = lightest > 2.0 * piece.error[WEIGHT] && (power_of_two(-900)..f64::MAX).contains(&(a - b).abs());
    is_sound.then_some([a.min(b), a.max(b)])
}

/// The part of a ray between two parameters that are not negative.
#[inline]
fn segment<'a>(ray: &Net, ends: [f64; 2], room: &'a mut Vec<[f64; 4]>) -> Option<Source<'a>> {
    let [origin, direction] = [ray.points[0], ray.points[1]];
    let point = |t: f64| std::array::from_fn(|i| if i == WEIGHT { 1.0 } else { origin[i] + t * direction[i] });
    let bound = |i: usize| safe(relative(4) * (origin[i].abs() + ends[1] * direction[i].abs()) + UNDERFLOW * ends[1]);
    room.clear();
    room.extend(ends.map(point));
    let source =
        Source { degrees: [1, 0], points: room, error: [bound(0), bound(1), bound(2), 0.0], is_rational: false };
    (ends[0] < ends[1] && source.error.iter().all(|&error| error < LARGEST)).then_some(source)
}

/// A ray as the curve from its origin to the point at infinity, which has the weight 0.
fn whole_ray<'a>(ray: &Net, chart: &mut Chart, room: &'a mut Vec<[f64; 4]>) -> Option<Source<'a>> {
    let (origin, direction) = (ray.points[0], ray.points[1]);
    let reach = origin.iter().fold(0.0, |most, x| x.abs().max(most));
    let unit = power_of_two(exponent(reach) - exponent(direction[main_axis(ray)?]));
    *chart = Chart::ToInfinity(unit);
    room.clear();
    room.extend([origin, [direction[0] * unit, direction[1] * unit, direction[2] * unit, 0.0]]);
    let bound = |i: usize| safe(relative(2) * origin[i].abs().max(room[1][i].abs()) + UNDERFLOW * unit);
    let error = [bound(0), bound(1), bound(2), 0.0];
    Some(Source { degrees: [1, 0], points: room, error, is_rational: true })
}
