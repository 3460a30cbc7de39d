//! What a caller controls about a computation: limits, cancellation, progress and threads.

use std::any::Any;
use std::fmt::{self, Display};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use crate::{Error, ErrorKind, Result};

/// The shortest time between two calls of the progress callback.
const REPORT_PERIOD: Duration = Duration::from_millis(10);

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
            variables: 64,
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
    pool: OnceLock<Option<Pool>>,
    scratch: Mutex<Vec<Box<dyn Any + Send>>>,
}

impl Context {
    /// A context with the default limits, no time limit and one thread.
    pub fn new() -> Self {
        Self::default()
    }

    /// For work that is known to be small, and has no caller to fail to.
    pub(crate) fn unlimited() -> Self {
        let most = usize::MAX;
        let limits = Limits {
            variables: most,
            degree: most,
            terms: most,
            digits: most,
            nesting: most,
            file_size: most,
            memory: most,
        };
        Self { limits, ..Self::default() }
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
        self.pool = OnceLock::new();
    }

    /// Starts the clock of one public call.
    #[inline]
    pub(crate) fn budget(&self) -> Budget<'_> {
        Budget {
            context: self,
            deadline: self.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            watched: self.time_limit.is_some() || self.callback.is_some(),
            whole: None,
            stopped: AtomicBool::new(false),
            report: Mutex::new((Progress { stage: "working", done: 0, total: 0 }, None)),
        }
    }

    /// Runs one call for each item, on the context's threads, each with a time limit of its own.
    pub(crate) fn map_calls<T: Sync, U: Send>(
        &self,
        items: &[T],
        call: impl Fn(&T, &Budget) -> Result<U> + Sync,
    ) -> Vec<Result<U>> {
        let (whole, done) = (Budget { deadline: None, ..self.budget() }, AtomicUsize::new(0));
        whole.spread(items.iter().collect(), |item| {
            whole.progress("solving problems", done.fetch_add(1, Relaxed), items.len())?;
            call(item, &Budget { whole: Some(&whole), ..self.budget() })
        })
    }

    /// The pool starts inside a call, so its threads inherit the floating-point state that the C ABI sets at entry.
    /// Where the system refuses threads, the work runs on the caller's.
    fn pool(&self) -> Option<&rayon::ThreadPool> {
        if self.extra_threads == 0 {
            return None;
        }
        self.pool.get_or_init(|| Pool::start(self.threads())).as_ref().map(|pool| &pool.threads)
    }
}

/// The name of every thread that a context starts.
pub(crate) const WORKER_NAME: &str = "zeroset worker";

/// Threads that have all ended by the time this is dropped: first they are told to, and then they are awaited.
struct Pool {
    threads: rayon::ThreadPool,
    _ends: Ends,
}

struct Ends(Vec<std::thread::JoinHandle<()>>);

impl Drop for Ends {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|thread| drop(thread.join()));
    }
}

impl Pool {
    fn start(count: usize) -> Option<Self> {
        let mut ends = Ends(Vec::new());
        let spawn = |worker: rayon::ThreadBuilder| {
            std::thread::Builder::new()
                .name(WORKER_NAME.into())
                .spawn(|| worker.run())
                .map(|thread| ends.0.push(thread))
        };
        let threads = rayon::ThreadPoolBuilder::new().num_threads(count).spawn_handler(spawn).build().ok()?;
        Some(Self { threads, _ends: ends })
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

/// One public call's share of its context: every long loop polls it.
pub(crate) struct Budget<'a> {
    context: &'a Context,
    deadline: Option<Instant>,
    /// Whether polling has to read the clock.
    watched: bool,
    /// For one of many problems in a call, the budget of the call, which does the reporting.
    whole: Option<&'a Budget<'a>>,
    /// Set once the callback has asked to stop, so that worker threads stop too.
    stopped: AtomicBool,
    /// The latest progress, and when the callback last ran.
    report: Mutex<(Progress, Option<Instant>)>,
}

impl Budget<'_> {
    pub(crate) fn limits(&self) -> &Limits {
        &self.context.limits
    }

    pub(crate) fn threads(&self) -> usize {
        self.context.threads()
    }

    /// Fails once the call is cancelled or out of time. It costs one load, or a clock reading if there is a time limit.
    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.watched || self.context.cancel.is_cancelled() { self.poll() } else { Ok(()) }
    }

    /// Like [`check`](Self::check), and records what to tell the callback; `total` is 0 if unknown.
    #[inline]
    pub(crate) fn progress(&self, stage: &'static str, done: usize, total: usize) -> Result<()> {
        if self.context.callback.is_some() {
            lock(&self.report).0 = Progress { stage, done: done as u64, total: total as u64 };
        }
        self.check()
    }

    #[cold]
    fn poll(&self) -> Result<()> {
        let now = Instant::now();
        if let Some(whole) = self.whole {
            whole.poll()?;
        } else if let Some(callback) = &self.context.callback
            && let Some(progress) = self.due_report(now)
            && callback(&progress).is_break()
        {
            self.stopped.store(true, Relaxed);
        }
        if self.context.cancel.is_cancelled() || self.stopped.load(Relaxed) {
            return Err(Error::new(ErrorKind::Cancelled, "the call was cancelled"));
        }
        match (self.deadline, self.context.time_limit) {
            (Some(deadline), Some(limit)) if now >= deadline => {
                Err(Error::new(ErrorKind::TimeLimit, format_args!("the time limit of {limit:?} ran out")))
            }
            _ => Ok(()),
        }
    }

    fn due_report(&self, now: Instant) -> Option<Progress> {
        let pool = self.context.pool.get().and_then(Option::as_ref);
        if pool.is_some_and(|pool| pool.threads.current_thread_index().is_some()) {
            return None;
        }
        let mut report = lock(&self.report);
        report.1.is_none_or(|last| now - last >= REPORT_PERIOD).then(|| {
            report.1 = Some(now);
            report.0
        })
    }

    /// Refuses a structure of `bytes` that would pass the memory limit. GMP aborts when memory runs out, so this
    /// comes before the allocation; the size is a double so that callers need not fear overflow.
    pub(crate) fn reserve(&self, bytes: f64, what: impl Display) -> Result<()> {
        let limit = self.limits().memory;
        if bytes <= limit as f64 {
            return Ok(());
        }
        Err(Error::too_large(format_args!("{what} needs about {bytes:.1e} bytes; the memory limit is {limit}")))
    }

    /// Applies `work` to each item, on the context's threads, and keeps the order.
    pub(crate) fn map<T: Send, U: Send>(&self, items: Vec<T>, work: impl Fn(T) -> Result<U> + Sync) -> Result<Vec<U>> {
        let checked = |item| self.check().and_then(|()| work(item));
        if self.context.extra_threads == 0 {
            return items.into_iter().map(checked).collect();
        }
        // Collecting every result first makes the reported error the same on any number of threads.
        self.spread(items, checked).into_iter().collect()
    }

    fn spread<T: Send, U: Send>(&self, items: Vec<T>, work: impl Fn(T) -> U + Sync) -> Vec<U> {
        let Some(pool) = (items.len() > 1).then(|| self.context.pool()).flatten() else {
            return items.into_iter().map(work).collect();
        };
        // Items differ widely in cost, so each can be stolen alone.
        let run = || items.into_par_iter().with_max_len(1).map(&work).collect();
        if self.context.callback.is_none() || pool.current_thread_index().is_some() {
            return pool.install(run);
        }
        // The callback belongs to the caller's thread, which therefore polls while the workers run.
        let (sender, receiver) = std::sync::mpsc::channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(run())));
            loop {
                match receiver.recv_timeout(REPORT_PERIOD) {
                    Err(std::sync::mpsc::RecvTimeoutError::Timeout) => drop(self.check()),
                    done => break done.unwrap_or_default(),
                }
            }
        })
    }

    /// Lends `work` the context's scratch value of type `T`, in whatever state its last user left it.
    pub(crate) fn with_scratch<T: Any + Send + Default, U>(&self, work: impl FnOnce(&mut T) -> U) -> U {
        let found = {
            let mut pool = lock(&self.context.scratch);
            pool.iter().rposition(|item| item.is::<T>()).map(|index| pool.swap_remove(index))
        };
        let mut scratch: Box<T> = found.and_then(|item| item.downcast().ok()).unwrap_or_default();
        let result = work(&mut scratch);
        lock(&self.context.scratch).push(scratch);
        result
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cancellation_lasts_until_reset() {
        let ctx = Context::new();
        ctx.cancel_token().cancel();
        assert_eq!(ctx.budget().check().unwrap_err().kind(), ErrorKind::Cancelled);
        ctx.cancel_token().reset();
        assert!(ctx.budget().check().is_ok());
    }

    #[test]
    fn the_callback_stops_workers_from_the_callers_thread() {
        let caller = std::thread::current().id();
        let mut ctx = Context::new();
        ctx.set_threads(2);
        ctx.set_progress(move |_| {
            assert_eq!(std::thread::current().id(), caller);
            ControlFlow::Break(())
        });
        let budget = ctx.budget();
        let endless = budget.map(vec![0, 1], |_| -> Result<()> {
            loop {
                budget.check()?;
            }
        });
        assert_eq!(endless.unwrap_err().kind(), ErrorKind::Cancelled);
    }

    #[test]
    fn parallel_map_keeps_the_order() {
        let mut ctx = Context::new();
        ctx.set_threads(3);
        let squares = ctx.budget().map((0..100).collect(), |i: u32| Ok(i * i)).unwrap();
        assert_eq!(squares, (0..100).map(|i| i * i).collect::<Vec<_>>());
    }
}
