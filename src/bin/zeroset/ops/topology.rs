//! The op on plane curves' graphs.

use serde_json::{Value, json};
use zeroset::{DirectedEdge, Edge, Face, Graph, LoopStep, Result, TopologyOptions, Vertex};

use crate::answer;
use crate::request::Request;

pub(super) const OPS: &[(&str, super::Op)] = &[("topology", topology)];

pub fn topology(request: &mut Request) -> Result<Value> {
    let vars = request.vars()?;
    let curves = request.polynomials("polys", &vars)?;
    let (domain, options) = (request.domain(vars.len())?, options(request)?);
    Ok(graph(&request.timed(|ctx| zeroset::topology(&curves, &domain, &options, ctx))?))
}

/// `tol`, `curve_limit` and `degree_limit`.
pub fn options(request: &mut Request) -> Result<TopologyOptions> {
    let mut options = TopologyOptions::new();
    if let Some(tolerance) = request.optional("tol")? {
        options = options.with_tolerance(tolerance);
    }
    let curve_limit = request.optional("curve_limit")?.unwrap_or(options.curve_limit());
    let degree_limit = request.optional("degree_limit")?.unwrap_or(options.degree_limit());
    Ok(options.with_curve_limit(curve_limit).with_degree_limit(degree_limit))
}

pub fn graph(graph: &Graph) -> Value {
    answer::object([
        ("vertices", graph.vertices().iter().map(vertex).collect()),
        ("edges", graph.edges().iter().map(edge).collect()),
        ("faces", graph.faces().iter().map(face).collect()),
    ])
}

fn vertex(vertex: &Vertex) -> Value {
    answer::object([
        ("box", answer::enclosure(vertex.point())),
        ("curves", vertex.curves().into()),
        ("singular", vertex.is_singular().into()),
        ("boundary", vertex.is_on_boundary().into()),
        ("edges", vertex.edges().iter().copied().map(directed).collect()),
    ])
}

fn directed(directed: DirectedEdge) -> Value {
    json!({"edge": directed.edge(), "reversed": directed.is_reversed()})
}

fn edge(edge: &Edge) -> Value {
    let (left, right) = (edge.left_face(), edge.right_face());
    let mut fields =
        json!({"from": edge.from(), "to": edge.to(), "curves": edge.curves(), "left": left, "right": right});
    if !edge.arcs().is_empty() {
        fields["arcs"] = edge.arcs().iter().map(super::curve::arc).collect();
    }
    fields
}

fn face(face: &Face) -> Value {
    let step = |step: &LoopStep| match *step {
        LoopStep::Edge(along) => directed(along),
        LoopStep::Border { side, from, to } => json!({"side": side.name(), "from": from, "to": to}),
    };
    answer::object([
        ("sample", face.sample().iter().map(ToString::to_string).collect()),
        ("signs", face.signs().iter().map(|&sign| sign as i8).collect()),
        ("loops", face.loops().iter().map(|steps| steps.iter().map(step).collect::<Value>()).collect()),
        ("isolated", face.isolated_vertices().into()),
    ])
}
