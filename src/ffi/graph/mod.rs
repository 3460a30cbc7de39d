//! The topology of plane curves, and walking a graph.
//!
//! A graph has vertices and edges. One in the plane also has faces, and one in space, which is the intersection of two
//! surfaces, may have overlaps. These parts refer to each other by their indices, which count from 0. An edge is a
//! smooth piece of curve between two vertices. In the plane it runs to the right, or else straight up, and each
//! coordinate is monotone or constant along it.

mod plane;
mod space;

use super::boundary::{call, free, give, item, peek, zs_context};
use super::handles::{zs_domain, zs_enclosure, zs_graph, zs_point, zs_poly};
use super::options::{Options, zs_options};
use super::status::zs_status;
use crate::{BranchEnd, CurveEnclosure, Edge, Error, Graph, Interval, Result, Vertex};

unsafe fn vertex_of<'a>(graph: *const zs_graph, index: usize) -> Result<&'a Vertex> {
    item(arg!(graph).vertices(), index, "vertex")
}

unsafe fn edge_of<'a>(graph: *const zs_graph, index: usize) -> Result<&'a Edge> {
    item(arg!(graph).edges(), index, "edge")
}

unsafe fn put_indices(values: &[usize], indices: *mut usize, capacity: usize) -> Result<()> {
    output!(indices, values.len(), capacity).fill(values.iter().copied())
}

/// The exact graph of the union of plane curves within a closed box. The polynomials are in two variables and are not
/// zero; nothing else is assumed. Each singular point, each strict local extreme of a coordinate, and each point where
/// a curve meets or leaves the boundary of the box is a vertex. With a positive tolerance each edge gets arcs that are
/// no wider than that, and with 0 it gets none. The options hold the limits on the curves' number and degree.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_topology(
    ctx: *mut zs_context,
    polys: *const *const zs_poly,
    count: usize,
    domain: *const zs_domain,
    tolerance: f64,
    options: *const zs_options,
    out: *mut *mut zs_graph,
) -> zs_status {
    give(ctx, out, |ctx| {
        let options = Options::of(options).topology;
        let options = if tolerance == 0.0 { options } else { options.with_tolerance(tolerance) };
        crate::topology(&array!(handles polys, count), arg!(domain), &options, ctx)
    })
}

/// Frees a graph.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_free(graph: *mut zs_graph) {
    free(graph);
}

/// The number of coordinates: 2 or 3.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_dimension(graph: *const zs_graph) -> usize {
    peek(graph, Graph::dimension)
}

/// The number of vertices.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_vertex_count(graph: *const zs_graph) -> usize {
    peek(graph, |graph| graph.vertices().len())
}

/// The number of edges.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_edge_count(graph: *const zs_graph) -> usize {
    peek(graph, |graph| graph.edges().len())
}

/// A vertex: how many edges end there; in the plane, how many of the polynomials vanish there; whether it is singular,
/// as a crossing, a contact, a cusp and an isolated point are; and whether it is on the boundary of the box.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_vertex(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    vertex: usize,
    edge_count: *mut usize,
    curve_count: *mut usize,
    is_singular: *mut bool,
    is_on_boundary: *mut bool,
) -> zs_status {
    call(ctx, |_| {
        let vertex = vertex_of(graph, vertex)?;
        let (edge_count, curve_count) = (output!(edge_count), output!(curve_count));
        let (is_singular, is_on_boundary) = (output!(is_singular), output!(is_on_boundary));
        edge_count
            .put(vertex.edges().len())
            .and(curve_count.put(vertex.curves().len()))
            .and(is_singular.put(vertex.is_singular()))
            .and(is_on_boundary.put(vertex.is_on_boundary()))
    })
}

/// The exact point of a vertex.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_vertex_point(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    vertex: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |_| Ok(vertex_of(graph, vertex)?.point().clone()))
}

/// The edges that end at a vertex. `reversed` says of each whether one who leaves the vertex along it walks from its end
/// to its start. In the plane they are in counterclockwise order, starting from straight down. Both arrays have room for
/// `capacity` items.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_vertex_edges(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    vertex: usize,
    edges: *mut usize,
    reversed: *mut bool,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| {
        let around = vertex_of(graph, vertex)?.edges();
        let (edges, reversed) = (output!(edges, around.len(), capacity), output!(reversed, around.len(), capacity));
        edges
            .fill(around.iter().map(|along| along.edge()))
            .and(reversed.fill(around.iter().map(|along| along.is_reversed())))
    })
}

/// An edge: the vertices at its start and at its end; in the plane, how many of the polynomials vanish on it; and its
/// number of arcs.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_edge(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    edge: usize,
    from: *mut usize,
    to: *mut usize,
    curve_count: *mut usize,
    arc_count: *mut usize,
) -> zs_status {
    call(ctx, |_| {
        let edge = edge_of(graph, edge)?;
        let (from, to, curve_count, arc_count) = (output!(from), output!(to), output!(curve_count), output!(arc_count));
        from.put(edge.from())
            .and(to.put(edge.to()))
            .and(curve_count.put(edge.curves().len()))
            .and(arc_count.put(edge.arcs().len()))
    })
}

/// The arcs of an edge, which hold it and run end to end from its start to its end. They come as an enclosure with one
/// branch, which leads from a box around the one vertex to a box around the other. An edge without arcs is an error.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_edge_arcs(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    edge: usize,
    out: *mut *mut zs_enclosure,
) -> zs_status {
    give(ctx, out, |_| {
        let (edge, graph) = (edge_of(graph, edge)?, arg!(graph));
        if edge.arcs().is_empty() {
            return Err(Error::invalid("the graph has no arcs, since it was made without a tolerance"));
        }
        let around = |vertex: &Vertex| match vertex.place() {
            Some(place) => place.position().map(|x| Interval::around(x, vertex.radius())).to_vec(),
            None => vertex.point().enclosure().to_vec(),
        };
        let boxes = [edge.from(), edge.to()].map(|vertex| around(&graph.vertices()[vertex]));
        let mut curve = CurveEnclosure::with_boxes(graph.dimension(), boxes.into());
        curve.push_branch(edge.arcs().iter().cloned(), Some([0, 1].map(BranchEnd::Singular)));
        Ok(curve)
    })
}
