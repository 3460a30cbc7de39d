//! The intersection of two surfaces, as a graph in space.
//!
//! A [`survey`] in doubles covers all the points where the surfaces are near each other, and the [`assembly`] joins what
//! it found into a [`layout`] of vertices and edges. With a gap that is all. Without one, the assembly must also prove
//! that the layout is that of the exact intersection, and where it cannot, [`exact`] algebra makes the layout instead.
//! Analytic surfaces that meet in [`conics`] need neither.

#![expect(clippy::neg_cmp_op_on_partial_ord, reason = "a bound must fail its test when it is NaN")]

mod arcs;
mod assembly;
mod bridge;
mod conics;
mod curves;
mod exact;
mod fragment;
mod layout;
mod operand;
mod options;
mod section;
mod series;
mod sets;
mod sites;
mod survey;
mod task;
mod vertex;

pub use self::curves::{EdgeCurves, EdgeShape};
pub use self::options::SurfaceOptions;
pub(crate) use self::section::enclose_section;
use self::task::Task;
use crate::context::Budget;
use crate::{Context, ErrorKind, Graph, Result, Surface};

type Vector = nalgebra::Vector3<f64>;

/// The intersection of two surfaces: its vertices, its edges and the regions that the surfaces share.
///
/// Without a gap, it is the graph of the exact intersection. With one, it covers every point at which the surfaces come
/// within half the gap of each other, and surfaces that are tangent or coincident up to much less than the gap get one
/// tangent edge, one touching point or one shared region. Either way, every point of the answer is within the tolerance
/// plus the gap of both surfaces.
///
/// ```
/// use zeroset::{Context, EdgeContact, Surface, SurfaceOptions, intersect_surfaces};
///
/// let ball = Surface::sphere([0.0, 0.0, 0.1], 0.3)?;
/// let pipe = Surface::cylinder([0.0, 0.0, 0.0], [0.0, 0.0, 1.0], 0.1 + 0.2)?;
/// let graph = intersect_surfaces(&ball, &pipe, &SurfaceOptions::new(1e-6).with_gap(1e-6), &Context::new())?;
/// assert_eq!(graph.edges().len(), 1);
/// assert_eq!(graph.edges()[0].contact(), Some(EdgeContact::Tangent));
/// # Ok::<(), zeroset::Error>(())
/// ```
pub fn intersect_surfaces(first: &Surface, second: &Surface, options: &SurfaceOptions, ctx: &Context) -> Result<Graph> {
    intersect_within([first, second], options, &ctx.budget())
}

pub(crate) fn intersect_within(surfaces: [&Surface; 2], options: &SurfaceOptions, budget: &Budget) -> Result<Graph> {
    options.check()?;
    let Some(mut task) = Task::new(surfaces, options, budget)? else {
        return Ok(Graph::in_space(Vec::new(), Vec::new(), Vec::new()));
    };
    if let Some(layout) = conics::lay_out(&task) {
        return layout.into_graph(&task);
    }
    task.prepare()?;
    let in_doubles = || assembly::assemble(&task, survey::survey(&task)?)?.into_graph(&task);
    match in_doubles() {
        Err(error) if error.kind() == ErrorKind::Undecided && task.lengths.is_exact() => {
            exact::lay_out(&task)?.into_graph(&task)
        }
        result => result,
    }
}
