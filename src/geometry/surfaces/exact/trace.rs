//! Follows an edge of a chart's graph by polynomial fragments.
//!
//! The graph gives the edge's point at any value of a coordinate; these points are called stations. The edge is monotone,
//! so between two stations it lies in their bounding box. If that box is not thin enough, a polynomial is guessed from
//! three stations, and the edge is proved to lie between two *walls* on either side of it: its own polynomial has no zero on
//! either wall, so it cannot cross them. Other branches may run between the walls too, however close.

use super::super::Vector;
use super::super::fragment::{Course, FIELDS, Fragment, PARAMETERS, POSITION};
use super::super::operand::Rectangle;
use super::super::series::{NODES, Powers, Ranges, Series, Track, WHOLE};
use super::super::task::Task;
use super::chart::exactly;
use super::dense::DensePoly;
use super::glue::Strand;
use super::trimmed::TrimmedGraph;
use crate::arith::rounding::{relative, safe};
use crate::{Interval, Result};

/// A small box around a point of an edge.
pub(super) type Station = [Interval; 2];

/// The share of the tolerance that a fragment's radius may take.
const SHARE: f64 = 0.25;

const MOST_STRETCHES: usize = 100_000;

struct Tracer<'a> {
    task: &'a Task<'a>,
    own: &'a TrimmedGraph<'a>,
    strand: &'a Strand,
    /// The edge's polynomial, unless the edge is parallel to an axis.
    poly: Option<DensePoly>,
}

/// The fragments of a strand, from its start to its end.
pub(super) fn trace(task: &Task, own: &TrimmedGraph, strand: &Strand) -> Result<Vec<Fragment>> {
    let (graph, edge) = (&own.graph, strand.edge.1);
    let is_straight = graph.edge_direction(edge)?.iter().any(|direction| direction.is_eq());
    let tracer = Tracer {
        task,
        own,
        strand,
        poly: if is_straight { None } else { Some(DensePoly::new(graph.edge_polynomial(edge)?)) },
    };
    let is_singular = graph.edges[edge].ends.map(|end| !is_straight && graph.vertices[end].is_singular);
    let (mut waiting, mut pieces) = (vec![(strand.stations, is_singular)], Vec::new());
    for _ in 0..MOST_STRETCHES {
        task.budget.check()?;
        let Some((ends, is_singular)) = waiting.pop() else { return Ok(pieces) };
        let sides = [0, 1].map(|var| ends[0][var].hull(ends[1][var]));
        let axis = usize::from(sides[1].width() > sides[0].width());
        if let Some(piece) = tracer.fragment(ends, sides, axis)? {
            pieces.push(piece);
            continue;
        }
        // Another branch crosses every pair of walls at a singular point, so the stretches shrink quickly towards it.
        let fraction = match is_singular {
            [true, false] => 1.0 / 32.0,
            [false, true] => 31.0 / 32.0,
            _ => 0.5,
        };
        let [from, to] = ends.map(|end| end[axis].midpoint());
        let value = from + fraction * (to - from);
        if ends.iter().any(|end| end[axis].contains(value)) {
            break;
        }
        let middle = tracer.station(axis, value)?;
        waiting.extend([([middle, ends[1]], [false, is_singular[1]]), ([ends[0], middle], [is_singular[0], false])]);
    }
    Err(task
        .stalled("doubles cannot follow an edge within the tolerance", own.chart.site(&strand.stations[0])?.position))
}

/// A curve that has the given values at -1, 0 and 1, and follows the zeros of a polynomial between them if it can.
fn guess(poly: &Series, [first, middle, last]: [f64; 3]) -> Track {
    Track::through(NODES.map(|t| {
        let (mut w, slice) =
            (middle + 0.5 * t * (last - first) + t * t * (0.5 * (first + last) - middle), poly.slice(t));
        for _ in 0..if t == 0.0 || t.abs() == 1.0 { 0 } else { 8 } {
            let (value, slope) =
                slice.iter().rev().fold((0.0, 0.0), |(value, slope), c| (value * w + c, slope * w + value));
            w -= value / slope;
        }
        w
    }))
}

impl Tracer<'_> {
    fn station(&self, axis: usize, value: f64) -> Result<Station> {
        let mut station = self.strand.stations[0];
        station[axis] = Interval::point(value);
        if self.poly.is_some() {
            station[1 - axis] = self.own.graph.edge_ordinate(self.strand.edge.1, axis, value, self.task.budget)?;
        }
        Ok(station)
    }

    /// The stretch between two stations as one fragment, if it can be. `axis` is the longer of its `sides`.
    fn fragment(&self, ends: [Station; 2], sides: [Interval; 2], axis: usize) -> Result<Option<Fragment>> {
        let (patch, other, allowed) = (&self.own.chart.patch, 1 - axis, SHARE * self.task.lengths.tolerance);
        // Adding 1 rounds the centre so that the patch's parameters there are exact.
        let centre = sides.map(|side| (side.midpoint() + 1.0) - 1.0);
        let mut half = [0, 1].map(|var| (sides[var] - Interval::point(centre[var])).magnitude());
        let speed = 2.0 * patch.jet(centre.map(|x| 2.0 * x - 1.0))[1 + other].norm();
        let offset = (0.25 * allowed / speed).min(0.125 * half[axis]);
        let is_thin = self.poly.is_none() || 4.0 * half[other] * speed <= allowed;
        if !is_thin {
            half[other] = 1.5 * half[other] + 2.0 * offset;
        }
        let rectangle = Rectangle { centre: centre.map(|x| 2.0 * x - 1.0), half: half.map(|x| 2.0 * x) };
        let oriented = |series: Series| if axis == 0 { series } else { series.transposed() };
        let Ok(position) = patch.expand(rectangle).map(|position| position.map(oriented)) else { return Ok(None) };
        let blur: f64 = position.iter().map(|x| x.error).sum();
        if blur > 0.125 * allowed {
            return Ok(None);
        }
        let is_rising = ends[0][axis].midpoint() < ends[1][axis].midpoint();
        let local = |station: Station| (station[other].midpoint() - centre[other]) / half[other];
        let [first, last] = (if is_rising { ends } else { [ends[1], ends[0]] }).map(|end| local(end).clamp(-1.0, 1.0));
        let (curve, width) = if is_thin {
            (Track::line(0.5 * (first + last), 0.5 * (last - first)), 2.0)
        } else {
            let [origin, unit] = [centre.map(exactly), half.map(exactly)];
            let middle = self.station(axis, centre[axis])?;
            let poly = self.poly.clone().expect("the edge is not straight");
            let poly = oriented(poly.moved(origin.each_ref(), unit.each_ref()).to_series());
            let (curve, width) = (guess(&poly, [first, local(middle), last]), offset / half[other]);
            // The middle station shows that the edge is between the walls somewhere, and so everywhere.
            let doubt = (middle[other].radius() + relative(4)) / half[other];
            if !((curve.terms[0] - local(middle)).abs() + doubt < 0.5 * width
                && curve.range().magnitude() + width < 0.999)
            {
                return Ok(None);
            }
            let is_wall = |shift: f64| {
                let values = poly.along(&Powers::new(&(curve + shift)));
                Ranges::of(WHOLE).possibly_above(&(values * -values.terms[0].signum()), 0.0).is_empty()
            };
            if !(is_wall(width) && is_wall(-width)) {
                return Ok(None);
            }
            (curve, width)
        };
        let (powers, mut tracks) = (Powers::new(&curve), [Track::default(); FIELDS]);
        (0..3).for_each(|k| tracks[POSITION + k] = position[k].along(&powers));
        tracks[PARAMETERS[0] + axis] = Track::line(rectangle.centre[axis], rectangle.half[axis]);
        tracks[PARAMETERS[0] + other] = curve * rectangle.half[other] + rectangle.centre[other];
        let [length, breadth] = [0, 1].map(|var| Vector::from(position.map(|x| x.variation(1)[var])).norm());
        // The edge may end anywhere in its two stations.
        let overhang =
            length * (ends[0][axis].width().max(ends[1][axis].width()) + relative(4)) / half[axis].max(relative(4));
        let errors: f64 = tracks[POSITION..POSITION + 3].iter().map(|track| track.error).sum();
        let radius = safe(breadth * width + overhang + blur + errors);
        let (spans, contact) = ([self.own.chart.index, 0], self.strand.contact);
        let fragment = Fragment {
            spans,
            tracks,
            radius,
            thickness: radius,
            miss: radius,
            course: Course::Level,
            contact,
            is_cut_off: [false; 2],
            hugs_border: false,
            shared_cell: None,
        };
        Ok((radius <= allowed).then(|| if is_rising { fragment } else { fragment.reversed() }))
    }
}
