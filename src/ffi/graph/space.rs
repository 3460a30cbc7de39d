//! What only a graph in space has: places with parameters on both surfaces, contacts and overlaps.

use std::ffi::c_int;

use super::{edge_of, put_indices, vertex_of};
use crate::ffi::boundary::{call, give, item, peek, zs_context};
use crate::ffi::handles::zs_graph;
use crate::ffi::status::zs_status;
use crate::{EdgeContact, Error, Result, SharedRegion, SurfacePoint};

/// The number of doubles in a place, which is a point of a graph in space: x, y and z, then u and v on the first
/// surface, then u and v on the second. A surface there is within the tolerance plus the gap of the point. One that is
/// no spline has no parameters, and zeros stand for them.
pub const ZS_PLACE_SIZE: usize = 7;

/// The flag of a place that has parameters on the first surface.
pub const ZS_PLACE_ON_FIRST: c_int = 1;
/// The flag of a place that has parameters on the second surface.
pub const ZS_PLACE_ON_SECOND: c_int = 2;

/// The surfaces cross or end at an angle along the edge.
pub const ZS_EDGE_TRANSVERSAL: c_int = 0;
/// Their normals are parallel all along the edge, even if they cross or end there.
pub const ZS_EDGE_TANGENT: c_int = 1;
/// The edge bounds a region that they share.
pub const ZS_EDGE_OVERLAP: c_int = 2;

fn not_in_space() -> Error {
    Error::invalid("the graph is not one in space")
}

unsafe fn overlap_of<'a>(graph: *const zs_graph, index: usize) -> Result<&'a SharedRegion> {
    item(arg!(graph).overlaps(), index, "overlap")
}

unsafe fn put_place(point: &SurfacePoint, place: *mut f64, capacity: usize, flags: *mut c_int) -> Result<()> {
    let (place, flags) = (output!(place, ZS_PLACE_SIZE, capacity), output!(flags));
    let parameters = [point.on_first(), point.on_second()].into_iter().flat_map(Option::unwrap_or_default);
    let known = point.on_first().map_or(0, |_| ZS_PLACE_ON_FIRST) | point.on_second().map_or(0, |_| ZS_PLACE_ON_SECOND);
    place.fill(point.position().into_iter().chain(parameters)).and(flags.put(known))
}

/// The place of a vertex in space, where its edges' arcs start and end, with its ZS_PLACE_ON flags. The vertex lies
/// within `radius` of the place.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_vertex_place(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    vertex: usize,
    place: *mut f64,
    capacity: usize,
    flags: *mut c_int,
    radius: *mut f64,
) -> zs_status {
    call(ctx, |_| {
        let (vertex, radius) = (vertex_of(graph, vertex)?, output!(radius));
        put_place(vertex.place().ok_or_else(not_in_space)?, place, capacity, flags)?;
        radius.put(vertex.radius())
    })
}

/// How the two surfaces meet along an edge in space: a ZS_EDGE constant.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_edge_contact(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    edge: usize,
    out: *mut c_int,
) -> zs_status {
    give(ctx, out, |_| {
        Ok(match edge_of(graph, edge)?.contact().ok_or_else(not_in_space)? {
            EdgeContact::Transversal => ZS_EDGE_TRANSVERSAL,
            EdgeContact::Tangent => ZS_EDGE_TANGENT,
            EdgeContact::Overlap => ZS_EDGE_OVERLAP,
        })
    })
}

/// A place on an edge in space, with its ZS_PLACE_ON flags. Arc i runs from place 2 i through place 2 i + 1 to place
/// 2 i + 2. The parameters jump where the edge crosses a seam or a pole.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_edge_place(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    edge: usize,
    index: usize,
    place: *mut f64,
    capacity: usize,
    flags: *mut c_int,
) -> zs_status {
    call(ctx, |_| put_place(item(edge_of(graph, edge)?.places(), index, "place")?, place, capacity, flags))
}

/// The number of overlaps: the connected two-dimensional regions that two surfaces share.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_overlap_count(graph: *const zs_graph) -> usize {
    peek(graph, |graph| graph.overlaps().len())
}

/// An overlap: a place inside it with its ZS_PLACE_ON flags, and the number of edges that bound it. A whole closed
/// surface has none.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_overlap(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    overlap: usize,
    place: *mut f64,
    capacity: usize,
    flags: *mut c_int,
    edge_count: *mut usize,
) -> zs_status {
    call(ctx, |_| {
        let (overlap, edge_count) = (overlap_of(graph, overlap)?, output!(edge_count));
        put_place(overlap.sample(), place, capacity, flags)?;
        edge_count.put(overlap.edges().len())
    })
}

/// The edges that bound an overlap, which form closed loops.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_overlap_edges(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    overlap: usize,
    indices: *mut usize,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| put_indices(overlap_of(graph, overlap)?.edges(), indices, capacity))
}

#[cfg(test)]
mod tests {
    use std::ptr::null_mut;

    use super::*;
    use crate::ffi::boundary::{IntoC, free, value};
    use crate::ffi::graph::{zs_graph_edge_arcs, zs_graph_free};
    use crate::ffi::status::{ZS_INVALID, ZS_OK};
    use crate::{Edge, Graph, Point, Vertex};

    #[test]
    fn a_graph_in_space_is_read_as_it_was_made() {
        let at =
            |x: f64, y: f64| SurfacePoint { position: [x, y, 3.0], parameters: [None, Some([x + 10.0, y + 20.0])] };
        let vertices = [-1, 1].map(|x| Vertex::in_space(Point::from_rationals([x, 0, 3]), at(x.into(), 0.0), 0.25));
        let edge =
            Edge::in_space([0, 1], EdgeContact::Overlap, vec![at(-1.0, 0.0), at(0.0, 0.5), at(1.0, 0.0)], &[0.125]);
        let region = SharedRegion { sample: at(0.0, 0.25), edges: vec![0] };
        let graph: *mut zs_graph = Graph::in_space(vertices.into(), vec![edge], vec![region]).into_c();
        let ctx = &mut zs_context::new();
        let (mut place, mut code, mut radius, mut count, mut arcs) = ([9.0; 7], 0, 0.0, 9, null_mut());
        unsafe {
            assert_eq!(zs_graph_vertex_place(ctx, graph, 1, place.as_mut_ptr(), 6, &mut code, &mut radius), ZS_INVALID);
            assert_eq!((place, code, radius), ([9.0; 7], 0, 0.0));
            assert_eq!(zs_graph_vertex_place(ctx, graph, 1, place.as_mut_ptr(), 7, &mut code, &mut radius), ZS_OK);
            assert_eq!((place, code, radius), ([1.0, 0.0, 3.0, 0.0, 0.0, 11.0, 20.0], ZS_PLACE_ON_SECOND, 0.25));
            assert_eq!(zs_graph_edge_place(ctx, graph, 0, 1, place.as_mut_ptr(), 7, &mut code), ZS_OK);
            assert_eq!(place, [0.0, 0.5, 3.0, 0.0, 0.0, 10.0, 20.5]);
            assert_eq!(zs_graph_overlap(ctx, graph, 0, place.as_mut_ptr(), 7, &mut code, &mut count), ZS_OK);
            assert_eq!((place[1], count, zs_graph_overlap_count(graph)), (0.25, 1, 1));
            assert_eq!((zs_graph_overlap_edges(ctx, graph, 0, &mut count, 1), count), (ZS_OK, 0));
            assert_eq!((zs_graph_edge_contact(ctx, graph, 0, &mut code), code), (ZS_OK, ZS_EDGE_OVERLAP));
            assert_eq!(zs_graph_edge_arcs(ctx, graph, 0, &mut arcs), ZS_OK);
            let curve = value(arcs, "arcs").unwrap();
            assert!(curve.arcs()[0].mid() == [0.0, 0.5, 3.0] && curve.boxes()[1][0].contains(1.25));
            free(arcs);
            zs_graph_free(graph);
        }
    }
}
