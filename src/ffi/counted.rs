//! The memory of a handle: the value, with the number of its owners in the word before it.
//!
//! The count is at the same place for every type, so one C function can add an owner to any handle.

use std::alloc::{Layout, alloc, dealloc, handle_alloc_error};
use std::ffi::c_void;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The layout of the whole block, and the place of the handle in it.
#[inline(always)]
fn layout<H>() -> (Layout, usize) {
    Layout::new::<AtomicUsize>().extend(Layout::new::<H>()).expect("a handle is small")
}

fn owners(handle: *const c_void) -> *mut AtomicUsize {
    handle.cast::<AtomicUsize>().cast_mut().wrapping_sub(1)
}

/// A handle with one owner.
#[inline]
pub(super) fn allocate<H>(value: H) -> *mut H {
    let (layout, offset) = layout::<H>();
    // SAFETY: the block has room for the handle at `offset`, which is a multiple of the count's size and alignment.
    unsafe {
        let block = alloc(layout);
        if block.is_null() {
            handle_alloc_error(layout);
        }
        let handle = block.add(offset).cast::<H>();
        handle.write(value);
        owners(handle.cast()).write(AtomicUsize::new(1));
        handle
    }
}

pub(super) unsafe fn retain(handle: *const c_void) {
    if !handle.is_null() {
        (*owners(handle)).fetch_add(1, Ordering::Relaxed);
    }
}

/// Removes an owner, and frees the handle if that was the last.
pub(super) unsafe fn free<H>(handle: *mut H) {
    if handle.is_null() {
        return;
    }
    // Only an owner adds owners, so a sole one need not pay for an atomic subtraction.
    let owners = &*owners(handle.cast());
    if owners.load(Ordering::Acquire) == 1 || owners.fetch_sub(1, Ordering::AcqRel) == 1 {
        let (layout, offset) = layout::<H>();
        handle.drop_in_place();
        dealloc(handle.cast::<u8>().sub(offset), layout);
    }
}
