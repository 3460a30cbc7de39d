//! A context's threads, and the sharing of work among them.

use std::cell::Cell;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use rayon::prelude::{IndexedParallelIterator, IntoParallelIterator, ParallelIterator};

use super::budget::REPORT_PERIOD;
use super::fork::Process;
use super::{Budget, Context, free_caches_at_thread_end, lock};
use crate::Result;

thread_local! {
    static IS_WORKER: Cell<bool> = const { Cell::new(false) };
}

/// Whether a context started this thread. Such a thread only ever works for that context.
pub(crate) fn is_on_worker() -> bool {
    IS_WORKER.get()
}

/// A context's threads.
pub(super) struct Pool {
    /// `None` if the system refused them.
    threads: Option<rayon::ThreadPool>,
    ends: Vec<JoinHandle<()>>,
    process: Process,
}

impl Pool {
    fn start(count: usize) -> Self {
        let (process, mut ends) = (Process::current(), Vec::new());
        let spawn = |worker: rayon::ThreadBuilder| {
            let work = || {
                IS_WORKER.set(true);
                free_caches_at_thread_end();
                worker.run();
            };
            std::thread::Builder::new().name("zeroset worker".into()).spawn(work).map(|thread| ends.push(thread))
        };
        let threads = rayon::ThreadPoolBuilder::new().num_threads(count).spawn_handler(spawn).build().ok();
        // A thread takes global locks as it starts and as it first looks for work. The host may fork as soon as this
        // call returns, so every thread has to be past that by then.
        if let Some(threads) = &threads {
            threads.broadcast(|_| rayon::yield_now());
        }
        Self { threads, ends, process }
    }
}

impl Drop for Pool {
    fn drop(&mut self) {
        let (threads, ends) = (self.threads.take(), std::mem::take(&mut self.ends));
        if !self.process.is_current() {
            // The threads are the parent's. They would never answer, and any lock that they held stays locked.
            return std::mem::forget((threads, ends));
        }
        drop(threads);
        // On Windows a thread cannot end while a DLL's destructors run, so waiting for it there could take for ever.
        if !cfg!(windows) {
            ends.into_iter().for_each(|thread| drop(thread.join()));
        }
    }
}

/// The end of some work, to wait for. Waiting on a channel would leave a record of the host's main thread, which Rust
/// never frees.
#[derive(Default)]
struct End {
    has_come: Mutex<bool>,
    change: Condvar,
}

impl End {
    fn comes_within(&self, time: Duration) -> bool {
        let waited = self.change.wait_timeout_while(lock(&self.has_come), time, |has_come| !*has_come);
        *waited.unwrap_or_else(PoisonError::into_inner).0
    }
}

/// Announces the end when it is dropped.
struct Signal<'a>(&'a End);

impl Drop for Signal<'_> {
    fn drop(&mut self) {
        *lock(&self.0.has_come) = true;
        self.0.change.notify_one();
    }
}

impl Context {
    /// The pool starts inside a call, so its threads have the default floating-point state, whether they inherit the
    /// one that the C ABI sets at entry or start afresh. A forked child starts a pool of its own.
    fn pool(&self) -> Arc<Pool> {
        let mut pool = lock(&self.pool);
        pool.take_if(|pool| !pool.process.is_current());
        pool.get_or_insert_with(|| Pool::start(self.threads()).into()).clone()
    }
}

impl Budget<'_> {
    /// Applies `work` to each item, on the context's threads, and keeps the order.
    pub(crate) fn map<T: Send, U: Send>(&self, items: Vec<T>, work: impl Fn(T) -> Result<U> + Sync) -> Result<Vec<U>> {
        let checked = |item| self.check().and_then(|()| work(item));
        if self.threads() == 1 {
            return items.into_iter().map(checked).collect();
        }
        // Collecting every result first makes the reported error the same on any number of threads.
        self.spread(items, checked).into_iter().collect()
    }

    pub(super) fn spread<T: Send, U: Send>(&self, items: Vec<T>, work: impl Fn(T) -> U + Sync) -> Vec<U> {
        let pool = (items.len() > 1 && self.context.threads() > 1).then(|| self.context.pool());
        // Where the system refuses threads, the work runs on the caller's.
        let Some(pool) = pool.as_ref().and_then(|pool| pool.threads.as_ref()) else {
            return items.into_iter().map(work).collect();
        };
        let slots: Vec<Mutex<(Option<T>, Option<U>)>> =
            items.into_iter().map(|item| (Some(item), None).into()).collect();
        self.run_each(pool, slots.len(), &|index| {
            let mut slot = lock(&slots[index]);
            slot.1 = slot.0.take().map(&work);
        });
        slots.iter().map(|slot| lock(slot).1.take().expect("every task has run")).collect()
    }

    /// Not generic, since a copy of rayon's machinery for each caller would be a quarter of the library.
    fn run_each(&self, pool: &rayon::ThreadPool, count: usize, task: &(dyn Fn(usize) + Sync)) {
        // Tasks differ widely in cost, so each can be stolen alone.
        let run = || (0..count).into_par_iter().with_max_len(1).for_each(task);
        if self.context.callback.is_none() || is_on_worker() {
            return pool.install(run);
        }
        // The callback belongs to the caller's thread, which therefore polls while the workers run.
        let end = End::default();
        pool.in_place_scope(|scope| {
            scope.spawn(|_| {
                let _even_after_a_panic = Signal(&end);
                run();
            });
            while !end.comes_within(REPORT_PERIOD) {
                self.report_while_waiting();
            }
        });
    }
}

#[cfg(test)]
mod tests {
    use std::ops::ControlFlow;

    use super::*;
    use crate::ErrorKind;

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
    fn one_of_many_problems_stays_on_its_worker() {
        let mut ctx = Context::new();
        ctx.set_threads(4);
        let stayed = ctx.map_calls(&[0, 1], |_, budget| {
            let own = std::thread::current().id();
            budget.map(vec![(); 8], |()| {
                // Idle workers get the time to steal a task, if they may.
                std::thread::sleep(std::time::Duration::from_millis(2));
                Ok(std::thread::current().id() == own)
            })
        });
        assert!(stayed.into_iter().all(|tasks| tasks.unwrap() == [true; 8]));
    }

    #[test]
    fn parallel_map_keeps_the_order() {
        let mut ctx = Context::new();
        ctx.set_threads(3);
        let squares = ctx.budget().map((0..100).collect(), |i: u32| Ok(i * i)).unwrap();
        assert_eq!(squares, (0..100).map(|i| i * i).collect::<Vec<_>>());
    }
}
