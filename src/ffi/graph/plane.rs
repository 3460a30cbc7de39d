//! What only a graph in the plane has: curves, faces and their loops, and the places of exact points.

use std::ffi::c_int;

use super::{edge_of, put_indices, vertex_of};
use crate::ffi::boundary::{call, give, item, peek, zs_context};
use crate::ffi::handles::{zs_graph, zs_point, zs_rational};
use crate::ffi::status::zs_status;
use crate::{BoxSide, Face, Location, LoopStep, Result};

/// Stands where there is no face, edge or vertex.
pub const ZS_NO_INDEX: isize = -1;

/// A step of a loop along an edge, from its start to its end.
pub const ZS_STEP_FORWARD: c_int = 0;
/// A step along an edge, from its end to its start.
pub const ZS_STEP_BACKWARD: c_int = 1;
/// A step to the right along the bottom of the box, where no curve runs.
pub const ZS_STEP_BOTTOM: c_int = 2;
/// A step up its right side.
pub const ZS_STEP_RIGHT: c_int = 3;
/// A step to the left along its top.
pub const ZS_STEP_TOP: c_int = 4;
/// A step down its left side.
pub const ZS_STEP_LEFT: c_int = 5;

/// The point is outside the closed box.
pub const ZS_LOCATION_OUTSIDE: c_int = 0;
/// The point is a vertex.
pub const ZS_LOCATION_VERTEX: c_int = 1;
/// The point is on an edge, between its ends.
pub const ZS_LOCATION_EDGE: c_int = 2;
/// The point is in a face, or on a side of the box beside it.
pub const ZS_LOCATION_FACE: c_int = 3;

fn index_or_none(index: Option<usize>) -> isize {
    index.map_or(ZS_NO_INDEX, |index| index as isize)
}

unsafe fn face_of<'a>(graph: *const zs_graph, index: usize) -> Result<&'a Face> {
    item(arg!(graph).faces(), index, "face")
}

/// The number of polynomials that a graph in the plane was made from.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_curve_count(graph: *const zs_graph) -> usize {
    peek(graph, |graph| graph.faces().first().map_or(0, |face| face.signs().len()))
}

/// The indices of the polynomials that vanish at a vertex, in rising order.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_vertex_curves(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    vertex: usize,
    indices: *mut usize,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| put_indices(vertex_of(graph, vertex)?.curves(), indices, capacity))
}

/// The indices of the polynomials that vanish on an edge, in rising order.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_edge_curves(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    edge: usize,
    indices: *mut usize,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| put_indices(edge_of(graph, edge)?.curves(), indices, capacity))
}

/// The faces on the left and on the right of one who walks an edge from its start to its end. Outside the box, and in
/// space, there is ZS_NO_INDEX.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_edge_faces(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    edge: usize,
    left: *mut isize,
    right: *mut isize,
) -> zs_status {
    call(ctx, |_| {
        let (edge, left, right) = (edge_of(graph, edge)?, output!(left), output!(right));
        left.put(index_or_none(edge.left_face())).and(right.put(index_or_none(edge.right_face())))
    })
}

/// An exact point of an edge in the plane, between its ends.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_edge_sample(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    edge: usize,
    out: *mut *mut zs_point,
) -> zs_status {
    give(ctx, out, |ctx| arg!(graph).edge_sample(edge, ctx))
}

/// The number of faces: the connected parts of the open box that the curves leave. A graph in space has none.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_face_count(graph: *const zs_graph) -> usize {
    peek(graph, |graph| graph.faces().len())
}

/// A face: the number of loops that bound it, and of the vertices without edges that it surrounds.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_face(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    face: usize,
    loop_count: *mut usize,
    isolated_count: *mut usize,
) -> zs_status {
    call(ctx, |_| {
        let (face, loop_count, isolated_count) = (face_of(graph, face)?, output!(loop_count), output!(isolated_count));
        loop_count.put(face.loops().len()).and(isolated_count.put(face.isolated_vertices().len()))
    })
}

/// The two coordinates of a point inside a face.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_face_sample(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    face: usize,
    coordinates: *mut *mut zs_rational,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| output!(coordinates, 2, capacity).fill(face_of(graph, face)?.sample()))
}

/// The sign of each polynomial throughout a face: -1 or 1.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_face_signs(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    face: usize,
    signs: *mut c_int,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| {
        let values = face_of(graph, face)?.signs();
        output!(signs, values.len(), capacity).fill(values.iter().copied())
    })
}

/// The vertices without edges that a face surrounds.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_face_isolated_vertices(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    face: usize,
    indices: *mut usize,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| put_indices(face_of(graph, face)?.isolated_vertices(), indices, capacity))
}

/// The number of steps in a loop of a face. Each loop has the face on its left. Loop 0 is the outer one, which runs
/// counterclockwise, and the others go clockwise around holes.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_loop(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    face: usize,
    loop_index: usize,
    step_count: *mut usize,
) -> zs_status {
    give(ctx, step_count, |_| Ok(item(face_of(graph, face)?.loops(), loop_index, "loop")?.len()))
}

/// A step of a loop: its ZS_STEP constant, its edge, and the vertices at which the step starts and ends. ZS_NO_INDEX
/// stands for the edge of a step along a side of the box, and for a corner of the box that is no vertex.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_loop_step(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    face: usize,
    loop_index: usize,
    step: usize,
    kind: *mut c_int,
    edge: *mut isize,
    from: *mut isize,
    to: *mut isize,
) -> zs_status {
    call(ctx, |_| {
        let steps = item(face_of(graph, face)?.loops(), loop_index, "loop")?;
        let (code, indices) = match *item(steps, step, "step")? {
            LoopStep::Edge(along) => {
                let [start, end] = edge_of(graph, along.edge())?.ends;
                if along.is_reversed() {
                    (ZS_STEP_BACKWARD, [along.edge(), end, start].map(Some))
                } else {
                    (ZS_STEP_FORWARD, [along.edge(), start, end].map(Some))
                }
            }
            LoopStep::Border { side, from, to } => {
                let code = match side {
                    BoxSide::Bottom => ZS_STEP_BOTTOM,
                    BoxSide::Right => ZS_STEP_RIGHT,
                    BoxSide::Top => ZS_STEP_TOP,
                    BoxSide::Left => ZS_STEP_LEFT,
                };
                (code, [None, from, to])
            }
        };
        let (kind, edge, from, to) = (output!(kind), output!(edge), output!(from), output!(to));
        let indices = indices.map(index_or_none);
        kind.put(code).and(edge.put(indices[0])).and(from.put(indices[1])).and(to.put(indices[2]))
    })
}

/// Where an exact point lies in a graph in the plane: a ZS_LOCATION constant, and the index of that vertex, edge or
/// face, or ZS_NO_INDEX outside the box.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_locate(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    point: *const zs_point,
    kind: *mut c_int,
    index: *mut isize,
) -> zs_status {
    call(ctx, |ctx| {
        let (kind, index) = (output!(kind), output!(index));
        let (code, part) = match arg!(graph).locate(arg!(point), ctx)? {
            Location::Outside => (ZS_LOCATION_OUTSIDE, None),
            Location::Vertex(vertex) => (ZS_LOCATION_VERTEX, Some(vertex)),
            Location::Edge(edge) => (ZS_LOCATION_EDGE, Some(edge)),
            Location::Face(face) => (ZS_LOCATION_FACE, Some(face)),
        };
        kind.put(code).and(index.put(index_or_none(part)))
    })
}

/// How two exact points of an edge in the plane are ordered on the way from its start to its end: -1 if `a` comes first,
/// 0 if they are the same point, and otherwise 1. Either may be an end, but a point that is off the edge is an error.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_compare_along(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    edge: usize,
    a: *const zs_point,
    b: *const zs_point,
    out: *mut c_int,
) -> zs_status {
    give(ctx, out, |ctx| arg!(graph).compare_along(edge, arg!(a), arg!(b), ctx))
}
