//! Stops work at a deadline or at Ctrl-C, by cancelling it from another thread.
//!
//! A context's own time limit covers one call, while `--timeout` covers a whole problem. Cancelling also spares the
//! solver from reading the clock in its inner loops.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use zeroset::{CancelToken, Error, ErrorKind};

use crate::failure::Failure;

const TICK: Duration = Duration::from_millis(5);
/// How long cancelled work has to stop by itself. A wait for input never does.
const GRACE: Duration = Duration::from_millis(250);

/// What a lock here protects is valid at every instant, so a panic elsewhere does not spoil it.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[derive(Default)]
struct Alarms {
    interrupted: bool,
    /// The token of each alarm, and when to cancel it.
    deadlines: Vec<(CancelToken, Option<Instant>)>,
}

pub struct Watch {
    timeout: Option<Duration>,
    state: Arc<Mutex<Alarms>>,
}

/// The time limit of one thread's current problem.
pub struct Alarm<'a> {
    watch: &'a Watch,
    index: usize,
}

impl Watch {
    pub fn start(timeout: Option<Duration>) -> Self {
        let state = Arc::new(Mutex::new(Alarms::default()));
        let (for_signal, for_clock) = (Arc::clone(&state), Arc::clone(&state));
        // Where no handler can be installed, Ctrl-C still ends the process.
        let _ = ctrlc::set_handler(move || {
            let mut state = lock(&for_signal);
            state.interrupted = true;
            state.deadlines.iter().for_each(|(token, _)| token.cancel());
            drop(state);
            thread::sleep(GRACE);
            Failure::from(Error::new(ErrorKind::Cancelled, "interrupted")).exit()
        });
        if timeout.is_some() {
            thread::spawn(move || {
                loop {
                    thread::sleep(TICK);
                    let (state, now) = (lock(&for_clock), Instant::now());
                    let due = state.deadlines.iter().filter(|(_, deadline)| deadline.is_some_and(|end| end <= now));
                    due.for_each(|(token, _)| token.cancel());
                }
            });
        }
        Self { timeout, state }
    }

    pub fn alarm(&self, token: CancelToken) -> Alarm<'_> {
        let mut state = lock(&self.state);
        if state.interrupted {
            token.cancel();
        }
        state.deadlines.push((token, None));
        Alarm { watch: self, index: state.deadlines.len() - 1 }
    }
}

impl Alarm<'_> {
    /// Starts the clock for a new problem.
    pub fn wind(&self) {
        let Some(timeout) = self.watch.timeout else { return };
        let state = &mut *lock(&self.watch.state);
        let (token, deadline) = &mut state.deadlines[self.index];
        *deadline = Instant::now().checked_add(timeout);
        if !state.interrupted {
            token.reset();
        }
    }

    /// Turns a cancellation that the clock caused into a time limit.
    pub fn explain(&self, error: Error) -> Error {
        match self.watch.timeout {
            Some(limit) if error.kind() == ErrorKind::Cancelled && !lock(&self.watch.state).interrupted => {
                Error::new(ErrorKind::TimeLimit, format_args!("the time limit of {limit:?} ran out"))
            }
            _ => error,
        }
    }
}
