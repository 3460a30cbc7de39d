//! Whether a point of a span's implicit surface is a point of the span itself.

use super::super::Vector;
use super::super::fragment::{Site, around};
use super::super::operand::{Patch, Rectangle};
use super::super::sites::Footing;
use super::super::survey::foot_of;
use super::chart::{Chart, Sides};
use super::sheet::Sheets;
use crate::geometry::spline::Bounds;
use crate::{Domain, Point, Result};

/// The most rectangles that doubles may try before the question goes to algebra.
const MOST_RECTANGLES: usize = 400;

impl Sheets<'_> {
    /// Whether the point with some parameters on a chart lies in a span, or just beyond one of its `inner` sides. The
    /// span's equation vanishes there.
    pub(super) fn holds(&self, span: usize, inner: Sides<bool>, chart: &Chart, parameters: &Point) -> Result<bool> {
        let (budget, patch) = (self.task.budget, self.task.operands[self.operand].patch(span));
        let site = chart.site(parameters.enclosure())?;
        if !patch.bounds().meets(&around(&site.position, site.miss)) {
            return Ok(false);
        }
        let footing = Footing::anywhere_in_span(patch, span, &site.position);
        if (footing.point - site.position).norm() > 64.0 * (site.miss + patch.noise()) {
            if is_apart(patch, &site) {
                return Ok(false);
            }
        } else if self.is_proved_inside(&footing, inner, chart, parameters, &site) {
            return Ok(true);
        }
        let preimages = self.spans[&span].map.preimages(&chart.lift(parameters)?, &Domain::unit_box(2), budget)?;
        Ok(!(preimages.roots().is_empty() && preimages.witnesses().is_empty()))
    }

    /// The point is projected onto the span. Both it and its foot are zeros of the equation, so they are the same point if
    /// the equation is monotone on the line between them.
    fn is_proved_inside(
        &self,
        footing: &Footing,
        inner: Sides<bool>,
        chart: &Chart,
        parameters: &Point,
        site: &Site,
    ) -> bool {
        let patches = [&chart.patch, self.task.operands[self.operand].patch(footing.span)];
        let rectangles =
            [Chart::rectangle(parameters.enclosure()), Rectangle { centre: footing.local, half: [1e-6; 2] }];
        let Some((distance, direction, foot)) = foot_of(patches, rectangles) else { return false };
        let passed = [(0, 0), (0, 1), (1, 0), (1, 1)].into_iter().filter(|&(var, side)| match side {
            0 => !(foot[var].lo > -1.0),
            _ => !(foot[var].hi < 1.0),
        });
        let is_inside = match passed.collect::<Vec<_>>()[..] {
            [] => true,
            [(var, side)] => inner[var][side] && foot[var].magnitude() < 1.0 + 1e-9,
            _ => false,
        };
        let field = self.equations[self.spans[&footing.span].equation].field();
        is_inside && field.is_monotone(&around(&site.position, site.miss + distance).0, &direction)
    }
}

/// Whether halving a span shows that it misses the ball around a site.
fn is_apart(patch: &Patch, site: &Site) -> bool {
    let (ball, mut waiting) = (around(&site.position, site.miss), vec![Rectangle::SPAN]);
    for _ in 0..MOST_RECTANGLES {
        let Some(rectangle) = waiting.pop() else { return true };
        let sizes = match patch.expand(rectangle) {
            Ok(position) if !Bounds(position.map(|x| x.range(1.0))).meets(&ball) => continue,
            Ok(position) => [0, 1].map(|var| Vector::from(position.map(|x| x.variation(1)[var])).norm()),
            Err(blame) => blame,
        };
        waiting.extend([false, true].map(|is_upper| rectangle.halved(usize::from(sizes[1] > sizes[0]), is_upper)));
    }
    false
}
