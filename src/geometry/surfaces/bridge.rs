//! Joins two sites by segments that are proved to stay close to both surfaces.
//!
//! Near a singular point, curves end some way from their vertex. The surfaces are almost as close as the gap on all the
//! ground between, so a few segments cross it.

use super::Vector;
use super::fragment::{Course, FIELDS, Fragment, PARAMETERS, POSITION, Site};
use super::operand::Rectangle;
use super::series::Track;
use super::sites::Footing;
use super::task::Task;
use crate::arith::rounding::safe;
use crate::{EdgeContact, Result};

const MOST_SEGMENTS: usize = 4096;

/// A line in the parameters of one span, and a bound on the distance of its image from a segment.
struct Shadow {
    span: usize,
    ends: [[f64; 2]; 2],
    distance: f64,
}

impl Task<'_> {
    /// Appends segments that lead from one site to another.
    pub(super) fn bridge(
        &self,
        mut from: Site,
        to: Site,
        contact: EdgeContact,
        pieces: &mut Vec<Fragment>,
    ) -> Result<()> {
        let mut waiting = vec![to];
        for step in 0..2 * MOST_SEGMENTS {
            self.budget.check_every(16, step)?;
            let Some(&next) = waiting.last() else { return Ok(()) };
            if let Some(segment) = self.segment([from, next], contact) {
                pieces.push(segment);
                (from, _) = (next, waiting.pop());
                continue;
            }
            let length = (next.position - from.position).norm();
            // The way from one branch to another leads round their fork, and so is longer than the segment.
            let is_between = |site: &Site| {
                [from, next].iter().all(|end| (0.05..1.5).contains(&((site.position - end.position).norm() / length)))
            };
            match self.site_near(&(0.5 * (from.position + next.position)), 0.5 * length, &[from, next])? {
                Some(middle) if is_between(&middle) => waiting.push(middle),
                _ => break,
            }
        }
        Err(self.stalled(
            "the surfaces are about as far apart as the gap between two parts of their intersection",
            from.position,
        ))
    }

    fn segment(&self, sites: [Site; 2], contact: EdgeContact) -> Option<Fragment> {
        let (ends, most) =
            (sites.map(|site| site.position), 0.5 * (self.lengths.greatest_miss() + self.lengths.reach()));
        let (mut tracks, mut spans) = ([Track::default(); FIELDS], sites[0].spans);
        (0..3).for_each(|axis| tracks[POSITION + axis] = Track::between(ends[0][axis], ends[1][axis]));
        // The box is convex, so the ends are farthest from it.
        let mut miss = sites[0].miss.max(sites[1].miss);
        for which in 0..2 {
            let shadow = self.shadows(which, &sites).find(|shadow| shadow.distance <= most)?;
            (spans[which], miss) = (shadow.span, miss.max(shadow.distance));
            (0..2).for_each(|var| {
                tracks[PARAMETERS[which] + var] = Track::between(shadow.ends[0][var], shadow.ends[1][var])
            });
        }
        let (course, thickness) = (Course::Level, self.lengths.grain);
        Some(Fragment {
            spans,
            tracks,
            radius: 0.0,
            thickness,
            miss,
            course,
            contact,
            is_cut_off: [false; 2],
            hugs_border: false,
            shared_cell: None,
        })
    }

    /// The ways to follow a segment on one surface. The last stands still, which serves across seams and poles.
    fn shadows(&self, which: usize, sites: &[Site; 2]) -> impl Iterator<Item = Shadow> {
        let (operand, ends) = (&self.operands[which], sites.map(|site| site.position));
        let moving = move |first: usize| {
            let span = sites[first].spans[which];
            if operand.spline().is_none() {
                let distance = operand.field.as_ref()?.distance_from_segment(ends, self.lengths.reach());
                return Some(Shadow { span, ends: [[0.0; 2]; 2], distance });
            }
            let patch = operand.patch(span);
            let footings = ends.map(|end| Footing::in_span(patch, span, sites[first].local[which], &end));
            let position = patch.expand(Rectangle::around(footings[0].local, footings[1].local)).ok()?;
            // Along a diagonal of the rectangle, only the terms from degree 2 on part the surface from its chord.
            let sag = 2.0 * Vector::from(position.map(|x| x.norm_from(2))).norm();
            let off = (footings[0].point - ends[0]).norm().max((footings[1].point - ends[1]).norm());
            Some(Shadow {
                span,
                ends: footings.map(|footing| footing.local),
                distance: safe(off + patch.noise() + sag),
            })
        };
        let distance = safe(sites[0].miss + (ends[1] - ends[0]).norm());
        (0..2).filter_map(moving).chain([Shadow {
            span: sites[0].spans[which],
            ends: [sites[0].local[which]; 2],
            distance,
        }])
    }
}
