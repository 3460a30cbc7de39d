//! The intersection of two surfaces.
//!
//! The answer is a graph in space, which the functions of the section on graphs read. Each of its edges is also available
//! as the B-splines that a modeller stores.

use std::ffi::c_int;

use super::boundary::{call, free, give, peek, zs_context};
use super::handles::{zs_domain, zs_graph};
use super::object::{zs_curve, zs_surface};
use super::status::zs_status;
use crate::{EdgeCurves, EdgeShape, Error, SurfaceOptions, intersect_surfaces};

/// An edge of an intersection as B-splines on one parameter, in space and on each spline surface.
pub struct zs_edge_curves(EdgeCurves);

handles! { zs_edge_curves: EdgeCurves }

/// The edge follows no simple curve.
pub const ZS_SHAPE_NONE: c_int = 0;
/// The edge follows a segment. The data are its start and its end.
pub const ZS_SHAPE_LINE: c_int = 1;
/// The edge follows the points centre + cos(a) first + sin(a) second, where a rises from 0. The data are the centre and
/// those two radii.
pub const ZS_SHAPE_CIRCLE: c_int = 2;
/// The edge follows an ellipse, given as a circle is, with the longer half axis first. The angle a may start anywhere.
pub const ZS_SHAPE_ELLIPSE: c_int = 3;

/// The number of doubles in the data of a shape: three points or vectors, with zeros for those that it lacks.
pub const ZS_SHAPE_SIZE: usize = 9;

/// The graph of the intersection of two surfaces, within a closed box. `region` may be NULL if a surface is bounded.
///
/// With a gap of 0 it is the graph of the exact intersection. With a positive gap it covers every point at which the
/// surfaces come within half the gap, and surfaces that are tangent or coincident up to much less than the gap get one
/// tangent edge, one touching point or one shared region. Every point of the answer is within the tolerance plus the gap of
/// both surfaces. The tolerance, and a positive gap, must be at least 1e-11 times the largest coordinate.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_surface_intersect(
    ctx: *mut zs_context,
    a: *const zs_surface,
    b: *const zs_surface,
    region: *const zs_domain,
    tolerance: f64,
    gap: f64,
    out: *mut *mut zs_graph,
) -> zs_status {
    give(ctx, out, |ctx| {
        let region = peek(region, |region| Some(region.clone()));
        let options = region.into_iter().fold(SurfaceOptions::new(tolerance).with_gap(gap), SurfaceOptions::with_box);
        intersect_surfaces(arg!(a), arg!(b), &options, ctx)
    })
}

/// Fits B-splines to an edge of a graph that `zs_surface_intersect` made. Their common parameter runs from 0 at the edge's
/// first vertex, and is close to the arc length.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_edge_curves_fit(
    ctx: *mut zs_context,
    graph: *const zs_graph,
    edge: usize,
    out: *mut *mut zs_edge_curves,
) -> zs_status {
    give(ctx, out, |ctx| EdgeCurves::new(arg!(graph), edge, ctx))
}

/// The curve in space. It starts and ends exactly at the places of the edge's vertices.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_edge_curves_space(
    ctx: *mut zs_context,
    curves: *const zs_edge_curves,
    out: *mut *mut zs_curve,
) -> zs_status {
    give(ctx, out, |_| Ok(arg!(curves).space().clone()))
}

/// The curve in the parameters (u, v) of the first surface, for the index 0, or of the second, for 1. The output is NULL if
/// that surface is no spline.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_edge_curves_on_surface(
    ctx: *mut zs_context,
    curves: *const zs_edge_curves,
    index: usize,
    out: *mut *mut zs_curve,
) -> zs_status {
    give(ctx, out, |_| match index {
        0 => Ok(arg!(curves).on_first().cloned()),
        1 => Ok(arg!(curves).on_second().cloned()),
        _ => Err(Error::invalid(format_args!("there is no surface {index} among 2"))),
    })
}

/// A proved bound on the distance of the curve in space from both surfaces, and from a spline surface's point at the
/// parameters that go with it. It is at most the tolerance plus the gap.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_edge_curves_distance(curves: *const zs_edge_curves) -> f64 {
    peek(curves, EdgeCurves::distance)
}

/// The line, circle or ellipse that the edge follows within the tolerance plus the gap: a ZS_SHAPE constant, and
/// ZS_SHAPE_SIZE numbers.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_edge_curves_shape(
    ctx: *mut zs_context,
    curves: *const zs_edge_curves,
    kind: *mut c_int,
    data: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| {
        let (kind, data) = (output!(kind), output!(data, ZS_SHAPE_SIZE, capacity));
        let (code, vectors) = match arg!(curves).shape() {
            None => (ZS_SHAPE_NONE, [[0.0; 3]; 3]),
            Some(EdgeShape::Line { start, end }) => (ZS_SHAPE_LINE, [start, end, [0.0; 3]]),
            Some(EdgeShape::Circle { centre, axes }) => (ZS_SHAPE_CIRCLE, [centre, axes[0], axes[1]]),
            Some(EdgeShape::Ellipse { centre, axes }) => (ZS_SHAPE_ELLIPSE, [centre, axes[0], axes[1]]),
        };
        kind.put(code).and(data.fill(vectors.into_iter().flatten()))
    })
}

/// Frees the curves of an edge.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_edge_curves_free(curves: *mut zs_edge_curves) {
    free(curves);
}
