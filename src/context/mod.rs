//! What a caller controls about a computation: limits, cancellation, progress and threads.

mod budget;
#[allow(unsafe_code)]
mod fork;
#[allow(unsafe_code)]
mod thread_end;
mod threads;

use std::any::Any;
use std::fmt;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

pub(crate) use self::budget::{Budget, Meter};
pub(crate) use self::thread_end::{ThreadSlot, free_caches_at_thread_end};
use self::threads::Pool;
pub(crate) use self::threads::is_on_worker;

/// The largest input and working memory that a context accepts.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Variables in a system.
    pub variables: usize,
    /// Total degree of a polynomial.
    pub degree: usize,
    /// Terms in a polynomial.
    pub terms: usize,
    /// Decimal digits in a number that is read or expanded from text.
    pub digits: usize,
    /// Depth of parentheses in text.
    pub nesting: usize,
    /// Bytes in a file or a line of a batch.
    pub file_size: usize,
    /// Bytes in any one large working structure, such as a matrix.
    pub memory: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            variables: 1_024,
            degree: 10_000,
            terms: 1_000_000,
            digits: 100_000,
            nesting: 1_000,
            file_size: 64 << 20,
            memory: 1 << 30,
        }
    }
}

/// Stops the calls of one [`Context`] from any thread.
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// Makes the running call, and every later one until [`reset`](Self::reset), fail as cancelled.
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    /// Lets calls run again.
    pub fn reset(&self) {
        self.0.store(false, Relaxed);
    }

    /// Whether calls are being cancelled.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// What a running call is doing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// A few words for a person; the wording may change between releases.
    pub stage: &'static str,
    /// Steps finished in this stage.
    pub done: u64,
    /// Steps in this stage, or 0 if that is not known.
    pub total: u64,
}

type Callback = dyn Fn(&Progress) -> ControlFlow<()> + Send + Sync;

/// Limits, cancellation, a progress callback, a thread count and reusable scratch memory.
///
/// A context holds no results: answers do not depend on what it solved before.
#[derive(Default)]
pub struct Context {
    limits: Limits,
    time_limit: Option<Duration>,
    cancel: CancelToken,
    callback: Option<Box<Callback>>,
    extra_threads: usize,
    pool: Mutex<Option<Arc<Pool>>>,
    scratch: Mutex<Vec<Box<dyn Any + Send>>>,
}

impl Context {
    /// A context with the default limits, no time limit and one thread.
    pub fn new() -> Self {
        Self::default()
    }

    /// The size limits.
    pub fn limits(&self) -> &Limits {
        &self.limits
    }

    /// The size limits, to change them.
    pub fn limits_mut(&mut self) -> &mut Limits {
        &mut self.limits
    }

    /// The time that each call may take.
    pub fn time_limit(&self) -> Option<Duration> {
        self.time_limit
    }

    /// Sets the time that each call may take.
    pub fn set_time_limit(&mut self, limit: Option<Duration>) {
        self.time_limit = limit;
    }

    /// A token that cancels this context's calls.
    pub fn cancel_token(&self) -> CancelToken {
        self.cancel.clone()
    }

    /// Makes this context obey `token`, so that one token can stop several contexts.
    pub fn set_cancel_token(&mut self, token: CancelToken) {
        self.cancel = token;
    }

    /// Sets a function that a call runs on the caller's thread when its work starts, and then at most every 10 ms.
    /// Returning `Break` cancels that call.
    pub fn set_progress(&mut self, callback: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static) {
        self.callback = Some(Box::new(callback));
    }

    /// Removes the progress callback.
    pub fn clear_progress(&mut self) {
        self.callback = None;
    }

    /// The number of threads that a call may use.
    pub fn threads(&self) -> usize {
        self.extra_threads + 1
    }

    /// Sets the number of threads that a call may use; 0 means one for each core. Answers do not depend on it.
    pub fn set_threads(&mut self, threads: usize) {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        self.extra_threads = if threads == 0 { cores() } else { threads } - 1;
        self.pool = Mutex::default();
    }
}

impl fmt::Debug for Context {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Context")
            .field("limits", &self.limits)
            .field("time_limit", &self.time_limit)
            .field("threads", &self.threads())
            .finish_non_exhaustive()
    }
}

/// Locks a cache or a pool. Their contents are valid at every instant, so a panic elsewhere does not spoil them.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
