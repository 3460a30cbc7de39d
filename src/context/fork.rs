//! Tells a forked child from its parent. The child has a copy of every pool, but none of the pool's threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The forks that led to this process, since they were first watched. A process's id could come round again.
static FORKS: AtomicUsize = AtomicUsize::new(0);

/// The process in which something was made.
pub(super) struct Process(usize);

impl Process {
    pub(super) fn current() -> Self {
        #[cfg(unix)]
        watch_forks();
        Self(FORKS.load(Relaxed))
    }

    pub(super) fn is_current(&self) -> bool {
        self.0 == FORKS.load(Relaxed)
    }
}

#[cfg(unix)]
fn watch_forks() {
    use std::sync::atomic::AtomicBool;

    extern "C" fn in_child() {
        FORKS.fetch_add(1, Relaxed);
    }

    // A lock here could itself be held at a fork. If two threads race, each fork is counted twice, which does no harm.
    static IS_WATCHING: AtomicBool = AtomicBool::new(false);
    if !IS_WATCHING.load(Relaxed) {
        // SAFETY: the handler only changes an atomic, which is allowed in the child of a threaded process.
        IS_WATCHING.store(unsafe { libc::pthread_atfork(None, None, Some(in_child)) } == 0, Relaxed);
    }
}
