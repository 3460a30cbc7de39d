//! An edge as a modelling kernel stores it: B-splines in space and on each surface, and the conic that it may be.
//!
//! The edge's fragments give [`samples`] by arc length, a [`fit`] by least squares gives the splines, and their
//! [`distance`] from both surfaces is then proved from the surfaces themselves. Knots are added where it is too large.

mod band;
mod distance;
mod fit;
mod samples;
mod shape;

use self::fit::Fit;
use self::samples::Samples;
pub use self::shape::EdgeShape;
use super::SurfaceOptions;
use super::fragment::Fragment;
use super::task::Task;
use crate::{Context, Curve, Error, Graph, Result, Surface};

/// What a graph in space keeps of its making, so that its edges can be fitted later.
pub(super) struct Traces {
    pub(super) surfaces: [Surface; 2],
    pub(super) options: SurfaceOptions,
    /// The fragments of each edge, end to end.
    pub(super) edges: Vec<Vec<Fragment>>,
    /// Whether the fragments lack the parameters on the second surface.
    pub(super) needs_footing: bool,
}

/// One edge of an intersection of surfaces, as B-spline curves on a common parameter.
///
/// The parameter runs from 0 at the edge's first vertex, and is close to the arc length.
///
/// ```
/// use zeroset::{Context, EdgeCurves, EdgeShape, Surface, SurfaceOptions, intersect_surfaces};
///
/// let ctx = Context::new();
/// let pipe = Surface::cylinder([0.0, 0.0, 0.0], [0.0, 0.0, 1.0], 1.0)?;
/// let ball = Surface::sphere([0.0, 0.0, 0.0], 2.0)?;
/// let graph = intersect_surfaces(&pipe, &ball, &SurfaceOptions::new(1e-7), &ctx)?;
/// let curves = EdgeCurves::new(&graph, 0, &ctx)?;
/// assert!(curves.distance() <= 1e-7 && curves.space().control_points().len() < 40);
/// assert!(matches!(curves.shape(), Some(EdgeShape::Circle { .. })));
/// # Ok::<(), zeroset::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct EdgeCurves {
    space: Curve,
    parameters: [Option<Curve>; 2],
    distance: f64,
    shape: Option<EdgeShape>,
}

impl EdgeCurves {
    /// Fits the edge with this index in a graph that [`intersect_surfaces`](crate::intersect_surfaces()) made.
    pub fn new(graph: &Graph, edge: usize, ctx: &Context) -> Result<Self> {
        let traces = graph.traces.as_deref().and_then(|traces| traces.downcast_ref::<Traces>());
        let (budget, count) = (&ctx.budget(), graph.edges.len());
        if edge >= count {
            return Err(Error::invalid(format_args!("there is no edge {edge} among {count}; they count from 0")));
        }
        let traces = traces.ok_or_else(|| Error::invalid("the graph is not an intersection of surfaces"))?;
        let task = Task::new(traces.surfaces.each_ref(), &traces.options, budget)?.expect("it had an edge");
        let ends = graph.edges[edge].ends.map(|vertex| graph.vertices[vertex].place.expect("it is in space").position);
        let samples = Samples::new(&task, &traces.edges[edge], ends, traces.needs_footing)?;
        let shape = EdgeShape::of(&task, &samples);
        let (fit, distance) = Fit::within_reach(&task, &samples, matches!(shape, Some(EdgeShape::Line { .. })))?;
        let on_surface =
            |which: usize| task.operands[which].spline().map(|_| fit.curve(3 + 2 * which, 2, budget)).transpose();
        let mut parameters = [on_surface(0)?, on_surface(1)?];
        if task.is_swapped {
            parameters.reverse();
        }
        Ok(Self { space: fit.curve(0, 3, budget)?, parameters, distance, shape })
    }

    /// The curve in space. It starts and ends exactly at the places of the edge's vertices.
    pub fn space(&self) -> &Curve {
        &self.space
    }

    /// The curve in the parameters (u, v) of the first surface, if that is a spline. It has the same knots.
    pub fn on_first(&self) -> Option<&Curve> {
        self.parameters[0].as_ref()
    }

    /// The same on the second surface.
    pub fn on_second(&self) -> Option<&Curve> {
        self.parameters[1].as_ref()
    }

    /// A proved bound, which is at most the tolerance plus the gap. No point of the curve in space is farther from either
    /// surface, or from a spline surface's point at the parameters that go with it. Where those leave the surface's range,
    /// which they do by less than the bound, it holds for the nearest parameters in the range.
    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The line, circle or ellipse that the edge follows, if there is one. Between the edge's ends, it is proved to be
    /// within the tolerance plus the gap of the edge and of both surfaces.
    pub fn shape(&self) -> Option<EdgeShape> {
        self.shape
    }
}
