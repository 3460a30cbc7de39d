//! New forms for the cells in which the distance varies by less than its rounding errors.
//!
//! That is so about the centre of an arc whose numbers were rounded. The form N - c V, where c is the ceiling, is
//! computed exactly on such a cell. Its coefficients are all small, so as doubles they show what was blurred before, and
//! the search goes on with them. If none is negative, the cell has no point nearer than one that is already known.

use rug::{Integer, Rational};
use rustc_hash::FxHashMap;

use super::cell::{Minimum, Ranges};
use super::contest::Contest;
use super::form::{Accuracy, Sizes, extremes};
use super::parametric::form_sizes;
use super::search::{Finding, Findings, MOST_CELLS, Seed, Workspace};
use crate::arith::Interval;
use crate::arith::float::{bits, scaled_integer};
use crate::arith::rounding::{relative, safe};
use crate::bernstein::tensor::coefficients;
use crate::context::Budget;
use crate::geometry::net::query::squared_distance;
use crate::geometry::spline::numbers::exactly;
use crate::poly::MPoly;
use crate::{Polynomial, Result};

/// A new form counts as so many cells.
const CELLS_PER_FORM: usize = 50;

/// The exact N and V of a span, and the cells that it has taken.
struct ExactSpan {
    parts: Vec<MPoly>,
    degrees: [usize; 2],
    is_rational: bool,
    cells: usize,
}

struct Sharpening<'a> {
    contest: &'a Contest,
    spans: FxHashMap<usize, ExactSpan>,
    /// Some point is strictly nearer than this, unless `corner` is exactly so near.
    ceiling: Option<Rational>,
    corner: Option<(usize, Minimum)>,
    /// Each has a lower bound and a span.
    findings: Vec<(Rational, usize, Finding)>,
}

impl Contest {
    /// Takes in the findings that may hold a closest point, once none of them is blurred.
    pub(super) fn enter_sharpened(
        &mut self,
        found: Findings,
        workspace: &mut Workspace,
        budget: &Budget,
    ) -> Result<()> {
        let exact = |(span, least, finding): (usize, f64, Finding)| (exactly(least.max(0.0)), span, finding);
        let (ceiling, findings) = (Rational::from_f64(found.ceiling), found.list.into_iter().map(exact).collect());
        let mut work = Sharpening { contest: self, spans: FxHashMap::default(), ceiling, corner: None, findings };
        while work.findings.iter().any(|(.., finding)| matches!(finding, Finding::Blurred(_))) {
            let mut round = std::mem::take(&mut work.findings);
            round.sort_by(|a, b| a.0.cmp(&b.0));
            for (least, span, finding) in round {
                match finding {
                    _ if work.ceiling.as_ref().is_some_and(|ceiling| least > *ceiling) => break,
                    Finding::Blurred(ranges) => work.sharpen(least, span, ranges, workspace, budget)?,
                    _ => work.findings.push((least, span, finding)),
                }
            }
        }
        let Sharpening { ceiling, corner, findings, .. } = work;
        self.minima.extend(corner);
        for (least, span, finding) in findings {
            if ceiling.as_ref().is_none_or(|ceiling| least <= *ceiling) {
                self.enter(span, finding);
            }
        }
        Ok(())
    }
}

impl ExactSpan {
    fn new(contest: &Contest, span: usize, budget: &Budget) -> Result<Self> {
        let net = contest.object.exact_span(span, budget)?;
        let parts = squared_distance::<Polynomial>(&net, &contest.target.to_net(), budget)?;
        let (parts, _) = Polynomial::over_common_denominator(&parts);
        Ok(Self { parts, degrees: net.basis.degrees(), is_rational: net.rational, cells: 0 })
    }

    /// The coefficients of N and of V on a cell, times one positive number, and their sizes.
    fn forms(&self, ranges: Ranges, budget: &Budget) -> Result<([Vec<Integer>; 2], Sizes)> {
        let (all, vars) = (form_sizes(self.degrees), self.parts[0].vars());
        let sizes = [0, 1].map(|k| if ranges[k].width() == 0.0 { 1 } else { all[k] });
        let bounds = ranges.map(|range| (exactly(range.lo), exactly(range.hi)));
        let form = |part: &MPoly| -> Result<Vec<Integer>> {
            let (values, _) = coefficients(part, &all.map(|size| size - 1)[..vars], &bounds[..vars], budget)?;
            Ok(values.chunks(all[1]).take(sizes[0]).flat_map(|row| &row[..sizes[1]]).cloned().collect())
        };
        Ok(([form(&self.parts[0])?, form(&self.parts[1])?], sizes))
    }
}

impl Sharpening<'_> {
    fn sharpen(
        &mut self,
        least: Rational,
        span: usize,
        ranges: Ranges,
        workspace: &mut Workspace,
        budget: &Budget,
    ) -> Result<()> {
        let mut exact = self.spans.remove(&span).map_or_else(|| ExactSpan::new(self.contest, span, budget), Ok)?;
        if exact.cells > MOST_CELLS {
            self.findings.push((least, span, Finding::Stalled));
        } else {
            exact.cells += CELLS_PER_FORM + self.search(&exact, (&least, span, ranges), workspace, budget)?;
        }
        self.spans.insert(span, exact);
        Ok(())
    }

    /// Searches a cell with new forms, and returns how many cells that took.
    fn search(
        &mut self,
        exact: &ExactSpan,
        (least, span, ranges): (&Rational, usize, Ranges),
        workspace: &mut Workspace,
        budget: &Budget,
    ) -> Result<usize> {
        let ([mut numerator, denominator], sizes) = exact.forms(ranges, budget)?;
        for ends in [[0, 0], [0, 1], [1, 0], [1, 1]].into_iter().filter(|ends| ends[0] < sizes[0] && ends[1] < sizes[1])
        {
            let place = ends[0] * (sizes[0] - 1) * sizes[1] + ends[1] * (sizes[1] - 1);
            let value = Rational::from((&numerator[place], &denominator[place]));
            if self.ceiling.as_ref().is_none_or(|ceiling| value < *ceiling) {
                let at = [0, 1].map(|k| Interval::point([ranges[k].lo, ranges[k].hi][ends[k]]));
                (self.ceiling, self.corner) = (Some(value), Some((span, Minimum::at(at))));
            }
        }
        let level = self.ceiling.clone().expect("a cell has a corner");
        for (top, bottom) in numerator.iter_mut().zip(&denominator) {
            budget.check()?;
            *top *= level.denom();
            *top -= bottom * level.numer();
        }
        if !numerator.iter().any(Integer::is_negative) {
            return Ok(0);
        }

        workspace.values.clear();
        let (accuracy, shift) = append_scaled(&numerator, &mut workspace.values);
        let (weight_accuracy, unit) = if exact.is_rational {
            let (accuracy, shift) = append_scaled(&denominator, &mut workspace.values);
            (accuracy, Rational::from(1) << shift)
        } else {
            (Accuracy::default(), Rational::from(&denominator[0]))
        };
        let unit = (unit * level.denom()).recip() << shift;
        let value = |x: f64| exactly(x) * &unit + &level;

        let (accuracy, is_rational) = ([accuracy, weight_accuracy], exact.is_rational);
        let mut found = Findings { ceiling: 0.0, list: Default::default() };
        let seed = Seed { span, ranges, sizes, is_rational, accuracy, is_sharpest: true };
        let cells = workspace.search(&seed, &mut found, budget)?;
        if found.ceiling < 0.0 {
            (self.ceiling, self.corner) = (Some(value(found.ceiling)), None);
        }
        for &(_, lowest, finding) in found.list.iter().filter(|(_, lowest, _)| *lowest <= found.ceiling) {
            self.findings.push((if lowest.is_finite() { value(lowest) } else { least.clone() }, span, finding));
        }
        Ok(cells)
    }
}

/// Appends integers as doubles, over the power of two that makes them at most 1, and gives that power's exponent.
pub(super) fn append_scaled(integers: &[Integer], out: &mut Vec<f64>) -> (Accuracy, isize) {
    let (start, shift) = (out.len(), integers.iter().map(bits).max().unwrap_or(0));
    out.extend(integers.iter().map(|integer| scaled_integer(integer, -shift)));
    let size = extremes(&out[start..]).magnitude();
    (Accuracy::new(size, safe(relative(2) * size)), shift as isize)
}
