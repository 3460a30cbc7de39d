//! What every long loop polls: the clock, the token, the callback and the memory limit.

use std::any::Any;
use std::fmt::Display;
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use super::{Context, Limits, Progress, free_caches_at_thread_end, is_on_worker, lock};
use crate::{Error, ErrorKind, Result};

/// The shortest time between two calls of the progress callback.
pub(super) const REPORT_PERIOD: Duration = Duration::from_millis(10);

/// The work that a poll stands for where the loop gives no estimate.
const WORK_OF_A_POLL: u64 = 50;

/// Is told of the work done under a budget, in units of about a nanosecond, and may end that work with an error.
pub(crate) trait Meter: Sync {
    fn count(&self, work: u64) -> Result<()>;

    /// While this holds the work keeps to one thread, so that the count does not depend on the number of threads.
    fn is_counting(&self) -> bool;
}

/// One public call's share of its context: every long loop polls it.
pub(crate) struct Budget<'a> {
    pub(super) context: &'a Context,
    deadline: Option<Instant>,
    /// Whether polling has to read the clock.
    watched: bool,
    /// For one of many problems in a call, the budget of the call, which does the reporting.
    whole: Option<&'a Budget<'a>>,
    /// For a budget whose work is counted, the budget that it stands for, and what counts.
    metered: Option<(&'a Budget<'a>, &'a dyn Meter)>,
    /// Set once the callback has asked to stop, so that worker threads stop too.
    stopped: AtomicBool,
    /// The latest progress, and when the callback last ran.
    report: Mutex<(Progress, Option<Instant>)>,
}

impl Context {
    /// Starts the clock of one public call.
    #[inline]
    pub(crate) fn budget(&self) -> Budget<'_> {
        free_caches_at_thread_end();
        Budget {
            context: self,
            deadline: self.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            watched: self.time_limit.is_some() || self.callback.is_some(),
            whole: None,
            metered: None,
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
}

impl Budget<'_> {
    pub(crate) fn limits(&self) -> &Limits {
        &self.context.limits
    }

    /// The same budget, with the work done under it told to `meter`.
    pub(crate) fn metered<'b>(&'b self, meter: &'b dyn Meter) -> Budget<'b> {
        Budget { metered: Some((self, meter)), watched: true, whole: self.whole, ..self.context.budget() }
    }

    /// One of many problems keeps to the worker that took it. If that worker waited for a task that it had shared, it
    /// could take up another problem meanwhile, on this one's clock.
    pub(crate) fn threads(&self) -> usize {
        if let Some((outer, meter)) = self.metered {
            return if meter.is_counting() { 1 } else { outer.threads() };
        }
        if self.whole.is_some() && is_on_worker() { 1 } else { self.context.threads() }
    }

    /// Fails once the call is cancelled or out of time. It costs one load, or a clock reading if there is a time limit.
    #[inline]
    pub(crate) fn check(&self) -> Result<()> {
        if self.watched || self.context.cancel.is_cancelled() { self.poll() } else { Ok(()) }
    }

    /// Like [`check`](Self::check), before or after a step that takes about `work` nanoseconds. The estimate comes
    /// from sizes, never from a clock.
    #[inline]
    pub(crate) fn spend(&self, work: u64) -> Result<()> {
        match self.metered {
            Some((outer, meter)) => meter.count(work).and_then(|()| outer.spend(work)),
            None => self.check(),
        }
    }

    /// Checks at each multiple of `period`, for a loop whose steps are too short to pay for reading the clock.
    #[inline]
    pub(crate) fn check_every(&self, period: usize, step: usize) -> Result<()> {
        if step.is_multiple_of(period) { self.check() } else { Ok(()) }
    }

    /// Like [`check`](Self::check), and records what to tell the callback; `total` is 0 if unknown.
    #[inline]
    pub(crate) fn progress(&self, stage: &'static str, done: usize, total: usize) -> Result<()> {
        if let Some((outer, meter)) = self.metered {
            return meter.count(WORK_OF_A_POLL).and_then(|()| outer.progress(stage, done, total));
        }
        if self.context.callback.is_some() {
            lock(&self.report).0 = Progress { stage, done: done as u64, total: total as u64 };
        }
        self.check()
    }

    #[cold]
    fn poll(&self) -> Result<()> {
        if self.metered.is_some() {
            return self.spend(WORK_OF_A_POLL);
        }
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
        if is_on_worker() {
            return None;
        }
        let mut report = lock(&self.report);
        report.1.is_none_or(|last| now - last >= REPORT_PERIOD).then(|| {
            report.1 = Some(now);
            report.0
        })
    }

    /// Runs the callback if it is due, for a thread that only waits. Waiting is not work, so no meter hears of it.
    pub(super) fn report_while_waiting(&self) {
        match self.metered {
            Some((outer, _)) => outer.report_while_waiting(),
            None => drop(self.check()),
        }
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
}
