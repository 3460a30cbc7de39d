//! With a gap of zero, proves that the true curve in a strip is one arc, which passes every border at an angle.
//!
//! A model's blur bounds the error of its slopes too. If the true level's slope in w has no zero on the cell, there is
//! at most one true point for each t, and the strip's banks have opposite signs, so there is one. A wall's margin is
//! monotone along that arc if the determinant of the two gradients has no zero.

use super::super::fragment::{Crossing, LEVEL, POSITION, ball_around};
use super::super::series::{Ranges, Series};
use super::Findings;
use super::cell::WallKind;
use super::strip::{Failure, Strip};
use crate::arith::Interval;
use crate::arith::rounding::safe;

impl Strip<'_> {
    pub(super) fn prove_crossings(
        &self,
        live: &Ranges,
        widths: [f64; 2],
        radius: f64,
        found: &mut Findings,
    ) -> Result<(), Failure> {
        let (cell, width) = (self.cell, widths[0].max(widths[1]));
        let rate = cell.fields[LEVEL].rate_across(1, self.centre.reach);
        if (rate + Interval::around(0.0, cell.slope_blur(LEVEL, 1))).contains(0.0) {
            return Err(Failure::Blurred);
        }
        for wall in cell.model.walls.iter().filter(|wall| wall.kind == WallKind::Border) {
            let (margin, doubt) =
                (wall.margin_along(&self.tracks), safe(wall.blur + self.rate_of(wall).magnitude() * width));
            let Some(range) = live.possibly_above(&-margin, -2.0 * doubt - 4.0 * margin.error).hull() else { continue };
            let ([level_along, level_across], [wall_along, wall_across]) =
                (self.gradient(LEVEL), self.gradient(wall.field));
            let turn = (&(&wall_along * &level_across) - &(&wall_across * &level_along)).range(1.0);
            if turn.contains(0.0) || !turn.is_finite() {
                return Err(Failure::Misfit);
            }
            let ball = ball_around(&[0, 1, 2].map(|axis| self.tracks[POSITION + axis].part(range)), radius);
            if ball.radius > 2.0 * self.task.lengths.grain {
                return Err(Failure::Blurred);
            }
            // Along t the margin changes like the determinant over the level's slope in w.
            let falls_with_t = (turn.lo > 0.0) != ((wall.sign > 0.0) == (rate.lo > 0.0));
            let site = self.fragment(range, radius)?.site(0.0);
            let radius = safe(ball.radius + (site.position - ball.centre).norm());
            found.crossings.push(Crossing {
                site,
                radius,
                border: wall.border(),
                is_exit: falls_with_t != self.runs_backward(),
            });
        }
        Ok(())
    }

    /// The slopes of a true field, with errors that bound their values only.
    fn gradient(&self, field: usize) -> [Series; 2] {
        let own = &self.cell.fields[field];
        let mut slopes = [own.transposed().across(1).transposed(), own.across(1)];
        (0..2).for_each(|var| slopes[var].error = safe(slopes[var].error + self.cell.slope_blur(field, var)));
        slopes
    }
}
