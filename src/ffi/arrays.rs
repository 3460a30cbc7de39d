//! Many Bezier pieces at once, from arrays of doubles to arrays of doubles.
//!
//! These calls are for inner loops, and make no handles. The pieces are polynomial, and follow one another in their
//! array. Problem i takes item i of each array, or the only item of an array whose count is 1. The number of roots is
//! exact, and each parameter is within 1e-12 of the exact one, or within 1e-12 times itself if it exceeds 1. A call
//! keeps to one thread. It does not say where completeness rests on random primes, with a chance of error below 2^-64.

use super::boundary::{call, zs_context};
use super::status::zs_status;
use crate::{CurveArray, PatchArray, Result};

/// The number of roots of a problem that has infinitely many.
pub const ZS_INFINITELY_MANY: isize = -1;

unsafe fn curves<'a>(
    name: &str,
    coordinates: *const f64,
    count: usize,
    degree: usize,
    dimension: usize,
) -> Result<CurveArray<'a>> {
    let length = count.saturating_mul(CurveArray::size(degree, dimension)?);
    CurveArray::new(degree, dimension, super::boundary::slice(coordinates, length, name)?)
}

unsafe fn patches_of<'a>(patches: *const f64, count: usize, m: usize, n: usize) -> Result<PatchArray<'a>> {
    PatchArray::new(m, n, array!(patches, count.saturating_mul(PatchArray::size(m, n)?)))
}

unsafe fn put_roots(
    (numbers, values): (&[Option<usize>], &[f64]),
    counts: *mut isize,
    parameters: *mut f64,
    capacity: usize,
) -> Result<()> {
    let (counts, parameters) =
        (output!(counts, numbers.len(), numbers.len()), output!(parameters, values.len(), capacity));
    counts.fill(numbers.iter().map(|number| number.map_or(ZS_INFINITELY_MANY, |number| number as isize)))?;
    parameters.fill(values.iter().copied())
}

/// Intersects pairs of curves, each of which has `degree + 1` points of `dimension` coordinates. `counts` gets each
/// problem's number of roots, which is at most the product of the degrees. `parameters` gets the (s, t) of all roots,
/// problem after problem and by rising s. Curves that overlap count as ZS_INFINITELY_MANY, and get no roots.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_array_intersect_curves(
    ctx: *mut zs_context,
    dimension: usize,
    a: *const f64,
    a_count: usize,
    a_degree: usize,
    b: *const f64,
    b_count: usize,
    b_degree: usize,
    counts: *mut isize,
    parameters: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| {
        let (a, b) = (curves("a", a, a_count, a_degree, dimension)?, curves("b", b, b_count, b_degree, dimension)?);
        a.intersect_into(&b, ctx, |numbers: &_, values: &_| put_roots((numbers, values), counts, parameters, capacity))
    })
}

/// The same for rays and tensor patches, with the roots (t, u, v). A ray is an origin and then a direction, which make
/// six doubles. A patch has m + 1 rows of n + 1 points, and at most 2 m n roots on a ray.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_array_intersect_rays(
    ctx: *mut zs_context,
    rays: *const f64,
    ray_count: usize,
    patches: *const f64,
    patch_count: usize,
    m: usize,
    n: usize,
    counts: *mut isize,
    parameters: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| {
        let receive = |numbers: &_, values: &_| put_roots((numbers, values), counts, parameters, capacity);
        patches_of(patches, patch_count, m, n)?.intersect_into(array!(rays, ray_count.saturating_mul(6)), ctx, receive)
    })
}

/// For each problem, the parameter of a point of its curve that is closest to its target.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_array_closest_on_curves(
    ctx: *mut zs_context,
    dimension: usize,
    points: *const f64,
    curve_count: usize,
    degree: usize,
    targets: *const f64,
    target_count: usize,
    parameters: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| {
        let receive = |_: &_, values: &_| put_roots((&[], values), std::ptr::null_mut(), parameters, capacity);
        let curves = curves("points", points, curve_count, degree, dimension)?;
        curves.closest_into(array!(targets, target_count.saturating_mul(dimension)), ctx, receive)
    })
}

/// For each problem, the (u, v) of a point of its patch that is closest to its target.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_array_closest_on_patches(
    ctx: *mut zs_context,
    patches: *const f64,
    patch_count: usize,
    m: usize,
    n: usize,
    targets: *const f64,
    target_count: usize,
    parameters: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |ctx| {
        let receive = |_: &_, values: &_| put_roots((&[], values), std::ptr::null_mut(), parameters, capacity);
        let patches = patches_of(patches, patch_count, m, n)?;
        patches.closest_into(array!(targets, target_count.saturating_mul(3)), ctx, receive)
    })
}
