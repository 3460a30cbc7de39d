//! Frees what a thread holds when it ends.
//!
//! Rust's and C++'s thread-local values will not do for this. They are destroyed before the host's static objects and
//! before some of its own thread-local ones, and the destructors of those may still call the library. The system's
//! slots are emptied after all of them, again if they were filled meanwhile, and on POSIX systems not at all when the
//! process exits.

use std::ffi::c_void;
use std::ptr::{self, NonNull};
use std::sync::atomic::{AtomicUsize, Ordering::AcqRel, Ordering::Acquire};

use rug::float::{FreeCache, free_cache};

type Destructor = unsafe extern "C" fn(*mut c_void);

/// A pointer for each thread. When a thread ends, the destructor gets its pointer unless that is null.
pub(crate) struct ThreadSlot {
    key: AtomicUsize,
    destructor: Destructor,
}

const NO_KEY: usize = usize::MAX;

impl ThreadSlot {
    pub(crate) const fn new(destructor: Destructor) -> Self {
        Self { key: AtomicUsize::new(NO_KEY), destructor }
    }

    #[inline]
    pub(crate) fn get(&self) -> *mut c_void {
        match self.key.load(Acquire) {
            NO_KEY => ptr::null_mut(),
            key => system::get(key),
        }
    }

    /// Whether the pointer was stored. It is not if the host has used up the system's slots.
    ///
    /// # Safety
    /// The destructor must be able to take the pointer.
    #[cold]
    pub(crate) unsafe fn set(&self, pointer: *mut c_void) -> bool {
        system::keep_library_loaded();
        self.key().is_some_and(|key| system::set(key, pointer))
    }

    /// Takes no lock, since one could be held at a fork.
    fn key(&self) -> Option<usize> {
        if self.key.load(Acquire) == NO_KEY {
            let key = system::create(self.destructor)?;
            if self.key.compare_exchange(NO_KEY, key, AcqRel, Acquire).is_err() {
                system::delete(key);
            }
        }
        Some(self.key.load(Acquire))
    }
}

/// MPFR keeps constants and spare integers for each thread, and leaves it to the thread to free them.
#[inline]
pub(crate) fn free_caches_at_thread_end() {
    extern "C" fn free_caches(_: *mut c_void) {
        free_cache(FreeCache::Local);
    }

    static HAS_CACHES: ThreadSlot = ThreadSlot::new(free_caches);
    if HAS_CACHES.get().is_null() {
        // SAFETY: the destructor ignores its pointer.
        unsafe { HAS_CACHES.set(NonNull::dangling().as_ptr()) };
    }
}

#[cfg(unix)]
mod system {
    use libc::{c_void, pthread_key_t};

    use super::{Destructor, FreeCache, free_cache};

    pub(super) fn create(destructor: Destructor) -> Option<usize> {
        let mut key = 0;
        // SAFETY: this writes `key`, and `keep_library_loaded` keeps the destructor's code in place.
        (unsafe { libc::pthread_key_create(&mut key, Some(destructor)) } == 0).then_some(key as usize)
    }

    pub(super) fn delete(key: usize) {
        // SAFETY: the key came from `create`, as in the two functions below.
        unsafe { libc::pthread_key_delete(key as pthread_key_t) };
    }

    #[inline]
    pub(super) fn get(key: usize) -> *mut c_void {
        unsafe { libc::pthread_getspecific(key as pthread_key_t) }
    }

    pub(super) fn set(key: usize, pointer: *mut c_void) -> bool {
        unsafe { libc::pthread_setspecific(key as pthread_key_t, pointer) == 0 }
    }

    /// A plug-in may hold the static library and be closed while this thread runs. The loader keeps a module in memory
    /// while a thread has one of its thread-local values to destroy, though not for the sake of a slot.
    pub(super) fn keep_library_loaded() {
        struct Anchor;

        impl Drop for Anchor {
            /// On macOS, MPFR's thread-local variables are gone by the time that the slots are emptied.
            fn drop(&mut self) {
                free_cache(FreeCache::Local);
            }
        }

        thread_local!(static ANCHOR: Anchor = const { Anchor });
        let _is_ending = ANCHOR.try_with(|_| ());
    }
}

#[cfg(windows)]
mod system {
    use std::ffi::c_void;

    use super::Destructor;

    // On the 64-bit processors that are supported, Windows has one calling convention.
    #[link(name = "kernel32")]
    unsafe extern "C" {
        safe fn FlsAlloc(destructor: Destructor) -> u32;
        safe fn FlsFree(key: u32) -> i32;
        safe fn FlsGetValue(key: u32) -> *mut c_void;
        safe fn FlsSetValue(key: u32, pointer: *mut c_void) -> i32;
        fn GetModuleHandleExW(flags: u32, address: *const c_void, module: *mut *mut c_void) -> i32;
    }

    pub(super) fn create(destructor: Destructor) -> Option<usize> {
        Some(FlsAlloc(destructor)).filter(|&key| key != u32::MAX).map(|key| key as usize)
    }

    pub(super) fn delete(key: usize) {
        FlsFree(key as u32);
    }

    pub(super) fn get(key: usize) -> *mut c_void {
        FlsGetValue(key as u32)
    }

    pub(super) fn set(key: usize, pointer: *mut c_void) -> bool {
        FlsSetValue(key as u32, pointer) != 0
    }

    /// Makes `FreeLibrary` leave the DLL in memory, where the destructors and any worker threads are.
    pub(super) fn keep_library_loaded() {
        const PIN: u32 = 1;
        const FROM_ADDRESS: u32 = 4;
        let mut module = std::ptr::null_mut();
        // SAFETY: the address is one in this module, and the call writes `module`.
        unsafe { GetModuleHandleExW(PIN | FROM_ADDRESS, keep_library_loaded as *const c_void, &mut module) };
    }
}
