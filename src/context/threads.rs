//! A context's threads, and the sharing of work among them.

use std::sync::Mutex;
use std::sync::mpsc::{RecvTimeoutError, channel};

use rayon::prelude::*;

use super::budget::REPORT_PERIOD;
use super::{Budget, Context, lock};
use crate::Result;

/// The name of every thread that a context starts.
pub(crate) const WORKER_NAME: &str = "zeroset worker";

/// Threads that have all ended by the time this is dropped: first they are told to, and then they are awaited.
pub(super) struct Pool {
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
    /// Whether this thread is one of the pool's.
    pub(super) fn is_current(&self) -> bool {
        self.threads.current_thread_index().is_some()
    }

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

impl Context {
    /// The pool starts inside a call, so its threads inherit the floating-point state that the C ABI sets at entry.
    /// Where the system refuses threads, the work runs on the caller's.
    fn pool(&self) -> Option<&Pool> {
        if self.extra_threads == 0 {
            return None;
        }
        self.pool.get_or_init(|| Pool::start(self.threads())).as_ref()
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
        let Some(pool) = (items.len() > 1).then(|| self.context.pool()).flatten() else {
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
    fn run_each(&self, pool: &Pool, count: usize, task: &(dyn Fn(usize) + Sync)) {
        // Tasks differ widely in cost, so each can be stolen alone.
        let run = || (0..count).into_par_iter().with_max_len(1).for_each(task);
        if self.context.callback.is_none() || pool.is_current() {
            return pool.threads.install(run);
        }
        // The callback belongs to the caller's thread, which therefore polls while the workers run.
        let (sender, receiver) = channel::<()>();
        pool.threads.in_place_scope(|scope| {
            scope.spawn(move |_| {
                run();
                drop(sender);
            });
            while receiver.recv_timeout(REPORT_PERIOD) == Err(RecvTimeoutError::Timeout) {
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
