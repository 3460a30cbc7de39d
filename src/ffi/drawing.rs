//! Pictures.

use std::ffi::c_char;

use super::boundary::{call, free, give, mutable, text, zs_context};
use super::handles::{zs_domain, zs_drawing, zs_enclosure};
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
