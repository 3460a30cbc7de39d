//! Proves how far a polynomial curve is from both surfaces.
//!
//! On a spline, the curve's own parameters are put into each span that they may be in, on just the range where they may
//! be. So a curve that crosses a knot, or follows it, needs no special care.

use super::super::Vector;
use super::super::fragment::greatest_length;
use super::super::operand::{Operand, Rectangle};
use super::super::series::{Powers, Range, Ranges, Series, Track, WHOLE};
use super::super::task::Task;
use crate::arith::rounding::safe;
use crate::{Interval, Result};

/// The most parts into which a curve is cut, for one span.
const MOST_PARTS: usize = 200;

/// `tracks` are the position, and the parameters on each surface. The bound is infinite if it would exceed the reach.
pub(super) fn distance_from_surfaces(task: &Task, tracks: &[Track; 7]) -> Result<f64> {
    let (position, reach, mut farthest) = ([tracks[0], tracks[1], tracks[2]], task.lengths.reach(), 0.0f64);
    for (which, operand) in task.operands.iter().enumerate() {
        if let Some(field) = &operand.field {
            let bound = |range: Range| {
                let part = position.map(|track| track.part(range));
                let middle = field.at(part.map(|track| track.terms[0])).abs();
                [middle, field.distance_from_curve(&part.map(|track| Series::of_track(&track)), reach)]
            };
            farthest = farthest.max(by_parts(WHOLE, reach, bound));
            continue;
        }
        let (spline, parameters) =
            (operand.spline().expect("it has no field"), [tracks[3 + 2 * which], tracks[4 + 2 * which]]);
        let [rows, columns] = [0, 1].map(|var| {
            let (knots, values) = (spline.knots(var), parameters[var].range());
            knots.span_at(values.lo.next_down())..=knots.span_at(values.hi.next_up())
        });
        for place in rows.flat_map(|row| columns.clone().map(move |column| [row, column])) {
            task.budget.check()?;
            farthest = farthest.max(from_span(operand, place, &position, &parameters, reach));
        }
    }
    Ok(farthest)
}

/// The greatest bound on the parts of a range. `bound` gives a sample of the distance, and a bound on it.
fn by_parts(range: Range, reach: f64, bound: impl Fn(Range) -> [f64; 2]) -> f64 {
    let (mut waiting, mut farthest) = (vec![range], 0.0f64);
    for _ in 0..MOST_PARTS {
        let Some([from, to]) = waiting.pop() else { return farthest };
        match bound([from, to]) {
            [_, bound] if bound <= reach => farthest = farthest.max(bound),
            [sample, _] if sample <= reach => waiting.extend([[from, 0.5 * (from + to)], [0.5 * (from + to), to]]),
            [sample, _] => return sample.min(f64::MAX),
        }
    }
    f64::INFINITY
}

fn from_span(operand: &Operand, place: [usize; 2], position: &[Track; 3], parameters: &[Track; 2], reach: f64) -> f64 {
    let spline = operand.spline().expect("it has spans");
    let (patch, mut ranges) = (operand.patch(spline.span_index(place)), Ranges::of(WHOLE));
    let is_outer = [0, 1].map(|var| [place[var] == 0, place[var] + 1 == spline.knots(var).span_count()]);
    let local = [0, 1].map(|var| {
        let [from, to] = [0, 1].map(|end| spline.knots(var).breakpoint_enclosure(place[var] + end));
        for (end, margin) in [parameters[var] + -from.lo, -parameters[var] + to.hi].iter().enumerate() {
            if !is_outer[var][end] {
                ranges = ranges.possibly_above(margin, 0.0);
            }
        }
        let constant = |x: Interval| Track { error: x.radius(), ..Track::line(x.midpoint(), 0.0) };
        constant(Interval::point(2.0) / (to - from)) * (parameters[var] - constant(from)) + -1.0
    });
    let bound = |range: Range| {
        let (local, position) = (local.map(|track| track.part(range)), position.map(|track| track.part(range)));
        // The rectangle also holds the nearest parameters in the span.
        let reaching = |side: Interval| Interval::new(side.lo.min(1.0), side.hi.max(-1.0));
        let (sides, middle) =
            (local.map(|track| reaching(track.range())), Vector::from(position.map(|track| track.terms[0])));
        // Only what is in the span or beyond the surface matters, and rounding can be large against a very short span.
        let within = [0, 1].map(|var| {
            let [lo, hi] = [0, 1].map(|end| if is_outer[var][end] { WHOLE[end] * f64::INFINITY } else { WHOLE[end] });
            Interval::new(sides[var].lo.max(lo).min(hi), sides[var].hi.min(hi).max(lo))
        });
        let sample = (patch.jet(local.map(|track| track.terms[0].clamp(-1.0, 1.0)))[0] - middle).norm();
        let around = |sides: [Interval; 2]| Rectangle {
            centre: sides.map(Interval::midpoint),
            half: sides.map(|side| side.radius().max(1e-200)),
        };
        let is_blurred = [0, 1].map(|var| local[var].error > 1e-3);
        let rectangle = around([0, 1].map(|var| if is_blurred[var] { within[var] } else { sides[var] }));
        let Ok(surface) = patch.expand(rectangle) else { return [sample, f64::INFINITY] };
        let unit = |var: usize| match is_blurred[var] {
            true => Track { error: 1.0, ..Track::default() },
            false => (local[var] + -rectangle.centre[var]).over(rectangle.half[var]),
        };
        let powers = [0, 1].map(|var| Powers::new(&unit(var)));
        let apart = greatest_length([0, 1, 2].map(|axis| surface[axis].at_curve(&powers) - position[axis]));
        let beyond = |var: usize| {
            let speed = Vector::from(surface.map(|x| x.variation(1)[var])).norm() / rectangle.half[var];
            let excess = (within[var].magnitude() - 1.0).max(0.0);
            if excess > 0.0 { speed * excess + 2.0 * surface.iter().map(|x| x.error).sum::<f64>() } else { 0.0 }
        };
        [sample, safe(apart + beyond(0) + beyond(1))]
    };
    ranges.parts().iter().map(|&range| by_parts(range, reach, bound)).fold(0.0, f64::max)
}
