//! Bezier curves, patches and splines as lists of spans, and the search in doubles over those that come close.

use std::sync::Arc;

use super::cell::Ranges;
use super::form::{Sizes, most, specialized, squared_distance};
use super::search::{Finding, Findings, Seed, Workspace};
use super::target::Target;
use crate::Result;
use crate::arith::Interval;
use crate::arith::rounding::{amplified_underflow, relative, safe};
use crate::context::Budget;
use crate::geometry::net::{Basis, Net, WEIGHT};
use crate::geometry::spline::{Bounds, Span, Spline};

/// Covers an underflow that is then multiplied by a coordinate or a weight of at most [`LARGEST_FACTOR`].
const WEIGHTED_UNDERFLOW: f64 = amplified_underflow(200);
const LARGEST_FACTOR: f64 = 1e60;

#[derive(Clone)]
pub(super) enum Parametric {
    Bezier(Arc<Net>),
    Spline(Arc<Spline>),
}

/// The sizes of the forms of the squared distance, for a span of these degrees.
#[inline]
pub(super) fn form_sizes(degrees: [usize; 2]) -> Sizes {
    degrees.map(|degree| 2 * degree + 1)
}

/// A whole span. A direction of degree 0 is only its start.
#[inline]
fn whole(degrees: [usize; 2]) -> Ranges {
    degrees.map(|degree| Interval::new(0.0, if degree == 0 { 0.0 } else { 1.0 }))
}

impl Parametric {
    pub(super) fn exact_span(&self, span: usize, budget: &Budget) -> Result<Arc<Net>> {
        match self {
            Self::Bezier(net) => Ok(net.clone()),
            Self::Spline(spline) => spline.exact_span(span, budget).map(Arc::new),
        }
    }

    /// Which span this is in each direction.
    pub(super) fn position(&self, span: usize) -> [usize; 2] {
        if let Self::Spline(spline) = self { spline.span_position(span) } else { [0; 2] }
    }

    /// All that doubles can tell.
    #[inline]
    pub(super) fn search(&self, target: &Target, workspace: &mut Workspace, budget: &Budget) -> Result<Findings> {
        let mut findings = Findings { ceiling: f64::INFINITY, list: Default::default() };
        match self {
            Self::Bezier(net) if matches!(net.basis, Basis::Triangle(_)) => {
                findings.list.push((0, 0.0, Finding::Stalled));
            }
            Self::Bezier(net) => {
                let errors = offsets_of_net(net, target, &mut workspace.points);
                let span = SpanOffsets { index: 0, degrees: net.basis.degrees(), is_rational: net.rational, errors };
                span.search(0.0, workspace, &mut findings, budget)?;
            }
            Self::Spline(spline) => {
                let (around, is_rational) = (target.bounds(), spline.is_rational());
                let least_square = |bounds: &Bounds| Interval::point(bounds.distance(&around)).square().lo;
                for (least, index) in spline.tree().best_first(least_square) {
                    if least > findings.ceiling {
                        break;
                    }
                    budget.check()?;
                    let span = spline.span(index);
                    let least = least_square(&span.bounds());
                    if least <= findings.ceiling {
                        let errors = Some(offsets_of_span(&span, target, &mut workspace.points));
                        let span = SpanOffsets { index, degrees: span.degrees, is_rational, errors };
                        span.search(least, workspace, &mut findings, budget)?;
                    }
                }
            }
        }
        let ceiling = findings.ceiling;
        findings.list.retain(|(_, least, _)| *least <= ceiling);
        Ok(findings)
    }
}

/// A span whose points, less the target times their weights, are in the workspace.
struct SpanOffsets {
    index: usize,
    degrees: [usize; 2],
    is_rational: bool,
    /// As [`squared_distance`] takes them, or `None` if doubles cannot hold the points.
    errors: Option<[f64; 2]>,
}

impl SpanOffsets {
    #[inline]
    fn search(&self, least: f64, workspace: &mut Workspace, findings: &mut Findings, budget: &Budget) -> Result<()> {
        let (&Self { index: span, is_rational, .. }, sizes) = (self, form_sizes(self.degrees));
        let ranges = whole(self.degrees);
        workspace.values.clear();
        let accuracy = self.errors.and_then(|errors| {
            specialized(
                sizes,
                is_rational,
                #[inline(always)]
                |sizes, is_rational| {
                    squared_distance(&mut workspace.points, errors, sizes, is_rational, &mut workspace.values)
                },
            )
        });
        let Some(accuracy) = accuracy else {
            findings.list.push((span, least, Finding::Blurred(ranges)));
            return Ok(());
        };
        let seed = Seed { span, ranges, sizes, is_rational, accuracy, is_sharpest: false };
        workspace.search(&seed, findings, budget).map(drop)
    }
}

/// A number that is no double has two roundings. So an offset has one, and three more in the product with its weight.
#[inline]
pub(super) fn offsets_of_net(net: &Net, target: &Target, points: &mut Vec<[f64; 4]>) -> Option<[f64; 2]> {
    let ([a, b, c], mut largest, mut heaviest) = (target.doubles, 0.0, 0.0);
    points.clear();
    points.extend(net.points.iter().map(|&[x, y, z, w]| {
        (largest, heaviest) = (most(largest, x.abs() + y.abs() + z.abs()), most(heaviest, w.abs()));
        [(x - a) * w, (y - b) * w, (z - c) * w, w]
    }));
    let misplacement = 2.0 * target.error + if net.is_exact() { 0.0 } else { relative(2) * largest };
    let is_tame = largest + heaviest + a.abs() + b.abs() + c.abs() <= LARGEST_FACTOR;
    is_tame.then(|| [safe(heaviest * misplacement) + WEIGHTED_UNDERFLOW, 0.0])
}

/// The weights are at most about 1. The target's product with one has a rounding of its own.
pub(super) fn offsets_of_span(span: &Span, target: &Target, points: &mut Vec<[f64; 4]>) -> [f64; 2] {
    let ([a, b, c], error) = (target.doubles, span.error);
    points.clear();
    points.extend(span.points.iter().map(|&[x, y, z, w]| [x - a * w, y - b * w, z - c * w, w]));
    let weight_error =
        error[WEIGHT] + if span.points.iter().all(|point| point[WEIGHT] == 1.0) { 0.0 } else { relative(1) };
    let from_target = (a.abs() + b.abs() + c.abs()) * weight_error + 2.0 * target.error;
    [safe(error[0] + error[1] + error[2] + from_target), error[WEIGHT]]
}
