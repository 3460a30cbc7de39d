//! Pictures, and files of graphs.
//!
//! A drawing collects curves, graphs and points, and gives them as SVG. A graph can also be written for CAD programs
//! and 3D viewers. It must have arcs, so in the plane it must have been made with a tolerance.

use std::ffi::c_char;

use super::boundary::{call, free, give, mutable, text, zs_context};
use super::handles::{zs_domain, zs_drawing, zs_enclosure, zs_graph};
use super::status::zs_status;
use crate::Drawing;

/// An empty picture of a bounded domain; in space, a projection.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_drawing_new(
    ctx: *mut zs_context,
    domain: *const zs_domain,
    out: *mut *mut zs_drawing,
) -> zs_status {
    give(ctx, out, |_| Drawing::new(arg!(domain)))
}

/// Frees a picture.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_drawing_free(drawing: *mut zs_drawing) {
    free(drawing);
}

/// Adds the arcs of a curve in the next colour. With `tubes`, also their widths, their joints and the boxes.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_drawing_add_curve(
    ctx: *mut zs_context,
    drawing: *mut zs_drawing,
    enclosure: *const zs_enclosure,
    tubes: bool,
) -> zs_status {
    call(ctx, |_| mutable(drawing, "drawing")?.0.add_curve(arg!(enclosure), tubes))
}

/// Adds a graph. In the plane each polynomial takes the next colour. In space, transversal edges, tangent edges and the
/// edges of overlaps take the next three. Singular points are red dots. With `tubes`, the arcs' widths and joints are
/// drawn too.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_drawing_add_graph(
    ctx: *mut zs_context,
    drawing: *mut zs_drawing,
    graph: *const zs_graph,
    tubes: bool,
) -> zs_status {
    call(ctx, |_| mutable(drawing, "drawing")?.0.add_graph(arg!(graph), tubes))
}

/// Adds a dot, with a label that shows when it is pointed at.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_drawing_add_point(
    ctx: *mut zs_context,
    drawing: *mut zs_drawing,
    point: *const f64,
    dimension: usize,
    label: *const c_char,
) -> zs_status {
    call(ctx, |_| mutable(drawing, "drawing")?.0.add_point(array!(point, dimension), text(label, "label")?))
}

/// Writes a name and its range beside an axis.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_drawing_label_axis(
    ctx: *mut zs_context,
    drawing: *mut zs_drawing,
    axis: usize,
    name: *const c_char,
) -> zs_status {
    call(ctx, |_| mutable(drawing, "drawing")?.0.label_axis(axis, text(name, "name")?))
}

/// Sets the heading.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_drawing_set_title(
    ctx: *mut zs_context,
    drawing: *mut zs_drawing,
    title: *const c_char,
) -> zs_status {
    call(ctx, |_| {
        mutable(drawing, "drawing").and_then(|drawing| text(title, "title").map(|title| drawing.0.set_title(title)))
    })
}

/// The picture as an SVG file.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_drawing_to_svg(
    ctx: *mut zs_context,
    drawing: *const zs_drawing,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(drawing).to_svg()))
}

/// A graph as a DXF file. The edge with index k is on the layer `EDGE_k`. Singular points are red points on the layer
/// `SINGULAR`, other vertices are on `VERTICES`, and a point of each overlap is on `OVERLAPS`.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_to_dxf(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |_| arg!(graph).to_dxf())
}

/// A graph as a Wavefront OBJ file, whose objects are named as the layers of the DXF file are. Each edge is a polyline
/// that keeps within `deviation` of its arcs.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_graph_to_obj(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    deviation: f64,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |_| arg!(graph).to_obj(deviation))
}
