//! Estimates of roots, without proof.
//!
//! These functions run a published numerical method by itself, for comparison with `zs_solve`.

use std::ffi::c_int;

use super::boundary::{call, free, give, item, peek, put_box, value, zs_context};
use super::handles::{zs_domain, zs_estimates, zs_poly};
use super::options::zs_options;
use super::solve::work;
use super::status::zs_status;

/// Runs the numerical method in `options` as its paper does, on as many polynomials as variables. NOTHING IS PROVED: an
/// estimate may stand for no root or for several, and only fat spheres never miss one.
///
/// Statuses: ZS_INVALID, ZS_TOO_LARGE, ZS_TIME_LIMIT, ZS_CANCELLED, ZS_UNDECIDED.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_approximate_roots(
    ctx: *mut zs_context,
    polys: *const *const zs_poly,
    count: usize,
    domain: *const zs_domain,
    options: *const zs_options,
    out: *mut *mut zs_estimates,
) -> zs_status {
    give(ctx, out, |ctx| {
        crate::approximate_roots(&array!(handles polys, count), arg!(domain), &arg!(options).search()?, ctx)
    })
}

/// Frees estimates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_estimates_free(estimates: *mut zs_estimates) {
    free(estimates);
}

/// The number of estimates.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_estimates_count(estimates: *const zs_estimates) -> usize {
    peek(estimates, |found| found.roots().len())
}

/// The coordinates of an estimate.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_estimates_point(
    ctx: *mut zs_context,
    estimates: *const zs_estimates,
    index: usize,
    out: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| {
        let point = item(arg!(estimates).roots(), index, "estimate")?.point();
        output!(out, point.len(), capacity).fill(point.iter().copied())
    })
}

/// The box of an estimate: the lower and the upper bound of each coordinate in turn.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_estimates_box(
    ctx: *mut zs_context,
    estimates: *const zs_estimates,
    index: usize,
    bounds: *mut f64,
    capacity: usize,
) -> zs_status {
    call(ctx, |_| put_box(item(arg!(estimates).roots(), index, "estimate")?.bounds(), bounds, capacity))
}

/// One of the ZS_WORK counts.
///
/// Statuses: ZS_INVALID.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn zs_estimates_work(
    ctx: *mut zs_context,
    estimates: *const zs_estimates,
    which: c_int,
    out: *mut u64,
) -> zs_status {
    give(ctx, out, |_| {
        value(estimates, "estimates")
            .and_then(|found| work([found.boxes(), found.depth().into(), found.reductions(), 0], which))
    })
}
