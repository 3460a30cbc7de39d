//! The exact intersection, for the pairs that doubles cannot settle without a gap.
//!
//! One surface is cut into rational [`chart`]s, and the other gives implicit equations, its [`sheet`]s. In each chart the
//! intersection is then a plane curve, whose graph is [`trimmed`] to the box and to the spans of the other surface. The
//! charts are [`glue`]d along their sides, and each edge is [`trace`]d in doubles, with the graph to say which is which.

mod analytic;
mod chart;
mod dense;
mod glue;
mod membership;
mod paths;
mod sheet;
mod surd;
mod trace;
mod trimmed;

use std::collections::BTreeMap;

use self::chart::Chart;
use self::sheet::Sheets;
use self::trimmed::TrimmedGraph;
use super::layout::Layout;
use super::survey::is_apart;
use super::task::Task;
use crate::Result;

pub(super) fn lay_out(task: &Task) -> Result<Layout> {
    let (charts, mut sheets) = if task.operands[0].spline().is_some() {
        let mut near = BTreeMap::<usize, Vec<usize>>::new();
        for spans in task.span_pairs()? {
            if !is_apart(task, spans)? {
                near.entry(spans[0]).or_default().push(spans[1]);
            }
        }
        let charts = near.into_iter().map(|(span, others)| Ok((Chart::of_span(task, span)?, others)));
        (charts.collect::<Result<Vec<_>>>()?, Sheets::new(task, 1)?)
    } else {
        let (carrier, charts) = analytic::charts(task)?;
        (charts.into_iter().map(|chart| (chart, Vec::new())).collect(), Sheets::new(task, 1 - carrier)?)
    };
    for (chart, others) in &charts {
        sheets.prepare(others, chart)?;
    }
    let (count, mut graphs) = (charts.len(), Vec::new());
    for (chart, others) in charts {
        task.budget.progress("intersecting spans exactly", graphs.len(), count)?;
        graphs.push(TrimmedGraph::new(task, chart, &sheets, others)?);
    }
    paths::lay_out(task, &graphs, glue::glue(task, &graphs)?)
}
