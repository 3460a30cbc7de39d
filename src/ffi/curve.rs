//! Enclosures of curves.
//!
//! An enclosure is a list of circular arcs, each with a width, and of small boxes. Every point of the true curve lies
//! within the width of an arc or in a box. A branch is a chain of arcs, each of which starts where the last one ends.

use std::ffi::c_char;

use super::boundary::{call, free, give, item, peek, put_box, zs_context};
use super::handles::{zs_domain, zs_enclosure, zs_poly, zs_rational};
use super::options::{Options, zs_options};
use super::status::zs_status;
use crate::{BranchEnd, CurveEnclosure, Error, FatArc, Result};

/// The end of a branch that leaves the domain. An end that is not negative is the index of a box.
pub const ZS_BRANCH_BOUNDARY: isize = -1;
/// Both ends of a closed branch.
pub const ZS_BRANCH_CLOSED: isize = -2;

unsafe fn arc<'a>(enclosure: *const zs_enclosure, index: usize) -> Result<&'a FatArc> {
    item(arg!(enclosure).arcs(), index, "arc")
}

/// Arcs and boxes that provably hold the curve of n - 1 polynomials in a bounded domain of n variables. No arc is wider
/// than the tolerance, and no box has a larger diameter.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclose_curve(
    ctx: *mut zs_context,
    polys: *const *const zs_poly,
    count: usize,
    domain: *const zs_domain,
    tolerance: f64,
    options: *const zs_options,
    out: *mut *mut zs_enclosure,
) -> zs_status {
    give(ctx, out, |ctx| {
        crate::enclose_curve(&array!(handles polys, count), arg!(domain), &Options::of(options).curve(tolerance)?, ctx)
    })
}

/// Encloses the curve on a surface along which its normal makes the angle with the given cosine, or its supplement,
/// with the direction whose three coordinates are in `light`.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_isophote(
    ctx: *mut zs_context,
    surface: *const zs_poly,
    light: *const *const zs_rational,
    cosine: *const zs_rational,
    domain: *const zs_domain,
    tolerance: f64,
    options: *const zs_options,
    out: *mut *mut zs_enclosure,
) -> zs_status {
    give(ctx, out, |ctx| {
        let light = array!(handles light, 3).try_into().expect("there are three");
        crate::isophote(arg!(surface), &light, arg!(cosine), arg!(domain), &Options::of(options).curve(tolerance)?, ctx)
    })
}

/// Frees an enclosure.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_free(enclosure: *mut zs_enclosure) {
    free(enclosure);
}

/// The number of coordinates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_dimension(enclosure: *const zs_enclosure) -> usize {
    peek(enclosure, CurveEnclosure::dimension)
}

/// The number of arcs. They are listed branch after branch.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_arc_count(enclosure: *const zs_enclosure) -> usize {
    peek(enclosure, |curve| curve.arcs().len())
}

/// An arc of at most 150 degrees: the coordinates of its start, its middle and its end; its width; and whether it is
/// straight.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_arc(
    ctx: *mut zs_context,
    enclosure: *const zs_enclosure,
    index: usize,
    points: *mut f64,
    capacity: usize,
    width: *mut f64,
    is_segment: *mut bool,
) -> zs_status {
    call(ctx, |_| {
        let arc = arc(enclosure, index)?;
        let (points, width, is_segment) =
            (output!(points, 3 * arc.start().len(), capacity), output!(width), output!(is_segment));
        points
            .fill([arc.start(), arc.mid(), arc.end()].concat())
            .and(width.put(arc.width()))
            .and(is_segment.put(arc.is_segment()))
    })
}

/// The same arc as centre + radius (cos(a) u + sin(a) v), for a from 0 to `angle`. `frame` gets the coordinates of the
/// centre, of u and of v. A segment is an error.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_arc_circle(
    ctx: *mut zs_context,
    enclosure: *const zs_enclosure,
    index: usize,
    frame: *mut f64,
    capacity: usize,
    radius: *mut f64,
    angle: *mut f64,
) -> zs_status {
    call(ctx, |_| {
        let circle =
            arc(enclosure, index)?.circle().ok_or_else(|| Error::invalid(format_args!("arc {index} is a segment")))?;
        let (frame, radius, angle) =
            (output!(frame, 3 * circle.centre.len(), capacity), output!(radius), output!(angle));
        frame
            .fill([circle.centre, circle.axes.concat()].concat())
            .and(radius.put(circle.radius))
            .and(angle.put(circle.angle))
    })
}

/// The same arc as a rational quadratic Bezier curve: its three control points, and the weight of the middle one.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_arc_bezier(
    ctx: *mut zs_context,
    enclosure: *const zs_enclosure,
    index: usize,
    points: *mut f64,
    capacity: usize,
    weight: *mut f64,
) -> zs_status {
    call(ctx, |_| {
        let arc = arc(enclosure, index)?;
        let (points, weight, middle) =
            (output!(points, 3 * arc.start().len(), capacity), output!(weight), arc.bezier());
        points.fill([arc.start(), &middle.0, arc.end()].concat()).and(weight.put(middle.1))
    })
}

/// The number of branches.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_branch_count(enclosure: *const zs_enclosure) -> usize {
    peek(enclosure, |curve| curve.branches().len())
}

/// Whether the branches and their ends come from the exact graph of the curve, as they do in the plane up to degree 48.
/// Otherwise the arcs still hold the curve, but branches that come within the tolerance may be confused.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_has_exact_branches(enclosure: *const zs_enclosure) -> bool {
    peek(enclosure, CurveEnclosure::has_exact_branches)
}

/// A branch: its first arc, its number of arcs, and at each end a box's index or a ZS_BRANCH constant.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_branch(
    ctx: *mut zs_context,
    enclosure: *const zs_enclosure,
    index: usize,
    first: *mut usize,
    count: *mut usize,
    start: *mut isize,
    end: *mut isize,
) -> zs_status {
    call(ctx, |_| {
        let branch = item(arg!(enclosure).branches(), index, "branch")?;
        let (first, count, start, end) = (output!(first), output!(count), output!(start), output!(end));
        let code = |end| if let BranchEnd::Singular(index) = end { index as isize } else { ZS_BRANCH_BOUNDARY };
        let ends = branch.ends().map_or([ZS_BRANCH_CLOSED; 2], |ends| ends.map(code));
        first.put(branch.arcs().start).and(count.put(branch.arcs().len())).and(start.put(ends[0])).and(end.put(ends[1]))
    })
}

/// The number of boxes, which stand where no arc serves.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_box_count(enclosure: *const zs_enclosure) -> usize {
    peek(enclosure, |curve| curve.boxes().len())
}

/// A box: the lower and the upper bound of each coordinate in turn.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_box(
    ctx: *mut zs_context,
    enclosure: *const zs_enclosure,
    index: usize,
    bounds: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| put_box(item(arg!(enclosure).boxes(), index, "box")?, bounds, capacity))
}

/// The arcs as a DXF file, for a curve in the plane or in space.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_to_dxf(
    ctx: *mut zs_context,
    enclosure: *const zs_enclosure,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |_| arg!(enclosure).to_dxf())
}

/// The branches as polylines in a Wavefront OBJ file, which 3D viewers open, for a curve in the plane or in space. The
/// polylines keep within `deviation` of the arcs.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_enclosure_to_obj(
    ctx: *mut zs_context,
    enclosure: *const zs_enclosure,
    deviation: f64,
    out: *mut *mut c_char,
) -> zs_status {
    give(ctx, out, |_| arg!(enclosure).to_obj(deviation))
}
