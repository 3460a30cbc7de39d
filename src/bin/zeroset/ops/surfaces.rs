//! The op on pairs of surfaces.

use serde_json::{Value, json};
use zeroset::{
    Context, Edge, EdgeCurves, EdgeShape, FatArc, Graph, Result, SharedRegion, SurfaceOptions, SurfacePoint, Vertex,
};

use super::objects::SurfaceInput;
use crate::answer;
use crate::request::Request;

pub(super) const OPS: &[(&str, super::Op)] = &[("intersect_surfaces", intersect_surfaces)];

/// What a request asks about two surfaces.
pub struct SurfacePair {
    surfaces: [SurfaceInput; 2],
    pub options: SurfaceOptions,
    wants_curves: bool,
}

impl SurfacePair {
    pub fn read(request: &mut Request) -> Result<Self> {
        let surfaces = [SurfaceInput::read(request, "a", "a_weights")?, SurfaceInput::read(request, "b", "b_weights")?];
        Ok(Self { surfaces, options: options(request)?, wants_curves: request.flag("splines")? })
    }

    /// The graph, and the curves of each edge if they are wanted.
    pub fn intersect(&self, ctx: &Context) -> Result<(Graph, Vec<EdgeCurves>)> {
        let [a, b] = &self.surfaces;
        let found = zeroset::intersect_surfaces(&a.build(ctx)?, &b.build(ctx)?, &self.options, ctx)?;
        let edges = 0..if self.wants_curves { found.edges().len() } else { 0 };
        let curves = edges.map(|edge| EdgeCurves::new(&found, edge, ctx)).collect::<Result<_>>()?;
        Ok((found, curves))
    }
}

fn intersect_surfaces(request: &mut Request) -> Result<Value> {
    let pair = SurfacePair::read(request)?;
    request.timed(|ctx| pair.intersect(ctx)).map(|(found, curves)| graph(&found, &curves))
}

/// `tol`, `gap` and `box`.
fn options(request: &mut Request) -> Result<SurfaceOptions> {
    let options = SurfaceOptions::new(request.required("tol")?).with_gap(request.optional("gap")?.unwrap_or(0.0));
    Ok(if request.has("box") { options.with_box(request.domain(3)?) } else { options })
}

/// `curves` is empty, or has those of each edge.
pub fn graph(graph: &Graph, curves: &[EdgeCurves]) -> Value {
    let mut edges: Vec<Value> = graph.edges().iter().map(edge).collect();
    for (edge, curves) in edges.iter_mut().zip(curves) {
        (edge["spline"], edge["shape"]) = (spline(curves), curves.shape().map_or(Value::Null, shape));
    }
    answer::object([
        ("vertices", graph.vertices().iter().map(vertex).collect()),
        ("edges", edges.into()),
        ("overlaps", graph.overlaps().iter().map(overlap).collect()),
    ])
}

/// Adds `on_a` and `on_b` for each surface that is a spline. `write` gives the field from a way to read a place.
fn with_parameters(mut fields: Value, write: impl Fn(fn(&SurfacePoint) -> Option<[f64; 2]>) -> Option<Value>) -> Value {
    for (name, value) in [("on_a", write(SurfacePoint::on_first)), ("on_b", write(SurfacePoint::on_second))] {
        if let Some(value) = value {
            fields[name] = value;
        }
    }
    fields
}

fn place(place: &SurfacePoint) -> Value {
    with_parameters(json!({"point": place.position()}), |read| read(place).map(|at| json!(at)))
}

fn vertex(vertex: &Vertex) -> Value {
    let mut fields = place(vertex.place().expect("the graph is in space"));
    fields["radius"] = vertex.radius().into();
    fields
}

fn edge(edge: &Edge) -> Value {
    let arc = |(arc, places): (&FatArc, &[SurfacePoint])| {
        let fields = json!({"start": arc.start(), "mid": arc.mid(), "end": arc.end(), "width": arc.width()});
        with_parameters(fields, |read| places.iter().map(|place| read(place).map(|at| json!(at))).collect())
    };
    answer::object([
        ("from", edge.from().into()),
        ("to", edge.to().into()),
        ("contact", edge.contact().map(|contact| contact.name()).into()),
        ("arcs", edge.arcs().iter().zip(edge.places().windows(3).step_by(2)).map(arc).collect()),
    ])
}

fn spline(curves: &EdgeCurves) -> Value {
    let space = curves.space();
    let mut fields = json!({"degree": space.degree(), "knots": space.knots(), "points": space.control_points()});
    for (name, curve) in [("on_a", curves.on_first()), ("on_b", curves.on_second())] {
        if let Some(curve) = curve {
            fields[name] = curve.control_points().iter().map(|point| json!(point[..2])).collect();
        }
    }
    fields["distance"] = curves.distance().into();
    fields
}

fn shape(shape: EdgeShape) -> Value {
    match shape {
        EdgeShape::Line { start, end } => json!({"type": "line", "start": start, "end": end}),
        EdgeShape::Circle { centre, axes } => json!({"type": "circle", "centre": centre, "axes": axes}),
        EdgeShape::Ellipse { centre, axes } => json!({"type": "ellipse", "centre": centre, "axes": axes}),
        _ => Value::Null,
    }
}

fn overlap(region: &SharedRegion) -> Value {
    let mut fields = place(region.sample());
    fields["edges"] = region.edges().into();
    fields
}
