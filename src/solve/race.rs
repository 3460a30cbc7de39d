//! Lets the searches and the exact engine take turns, so that none can cost much more than the quickest.
//!
//! The exact engine cannot pause, but a search can. So the exact engine runs under a meter, and whenever it has done
//! some work, the meter lets each search catch up. If a search finishes there, the meter ends the exact engine with an
//! error. Work is counted from sizes and never read from a clock, so the same engine wins on every run, on every
//! machine.

use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::context::{Budget, Meter, lock};
use crate::isolate::{Advance, Resumable};
use crate::{Error, ErrorKind, Result};

/// The exact engine does at least this much work between two turns of the searches.
const SHORTEST_TURN: u64 = 10_000;

/// Work stops being counted here, far beyond any real run and short of overflow.
const MOST_WORK: u64 = u64::MAX / 4;

/// A search in a race.
pub(super) struct Entrant<'a> {
    pub(super) search: &'a mut dyn Resumable,
    /// It may do one part in so many of the exact engine's work.
    pub(super) handicap: u64,
    /// It does not start until it may do this much, since its first step cannot be divided.
    pub(super) first_step: u64,
}

/// The engine that finished first.
pub(super) enum Winner<T> {
    /// The place of the search that has settled.
    Entrant(usize),
    Exact(T),
}

struct Contest<'a, 'b> {
    entrants: &'a mut [Entrant<'b>],
    /// The places of those that have not stalled.
    running: Vec<usize>,
    /// The first to settle, or the error that ended a search.
    verdict: Option<Result<usize>>,
}

impl Contest<'_, '_> {
    fn is_open(&self) -> bool {
        self.verdict.is_none() && !self.running.is_empty()
    }

    /// Lets each search catch up with so much work of the exact engine.
    fn catch_up(&mut self, work: u64, budget: &Budget) {
        self.running.retain(|&place| {
            let Entrant { search, handicap, first_step } = &mut self.entrants[place];
            let until = work / *handicap;
            if self.verdict.is_some() || until < *first_step || until <= search.work() {
                return true;
            }
            match search.advance(until, budget) {
                Ok(Advance::Paused) => {}
                Ok(Advance::Settled) => self.verdict = Some(Ok(place)),
                Ok(Advance::Stalled) => return false,
                // What is too large for one engine need not be so for another.
                Err(error) if error.kind() == ErrorKind::TooLarge => return false,
                Err(error) => self.verdict = Some(Err(error)),
            }
            true
        });
    }

    /// Runs the searches against each other, as if the exact engine's work went from one amount to another.
    fn run_alone(&mut self, mut work: u64, until: u64, budget: &Budget) {
        while work < until && self.is_open() {
            work = next_turn(work).min(until);
            self.catch_up(work, budget);
        }
    }
}

fn next_turn(work: u64) -> u64 {
    work + SHORTEST_TURN.max(work / 16)
}

struct Referee<'a, 'b> {
    contest: Mutex<Contest<'a, 'b>>,
    budget: &'a Budget<'a>,
    /// The exact engine's work so far. Only one thread adds to it while a search is running.
    work: AtomicU64,
    /// The work at which the searches have their next turn; the largest number once all have stalled.
    next_turn: AtomicU64,
}

impl Meter for Referee<'_, '_> {
    fn count(&self, work: u64) -> Result<()> {
        if !self.is_counting() {
            return Ok(());
        }
        let total = self.work.load(Relaxed).saturating_add(work).min(MOST_WORK);
        self.work.store(total, Relaxed);
        if total < self.next_turn.load(Relaxed) {
            return Ok(());
        }
        let mut contest = lock(&self.contest);
        contest.catch_up(total, self.budget);
        if contest.verdict.is_some() {
            return Err(Error::new(ErrorKind::Cancelled, "a search has ended the race"));
        }
        self.next_turn.store(if contest.running.is_empty() { u64::MAX } else { next_turn(total) }, Relaxed);
        Ok(())
    }

    fn is_counting(&self) -> bool {
        self.next_turn.load(Relaxed) != u64::MAX
    }
}

/// Runs the searches and the exact engine in turns until one has the answer.
///
/// The searches first take the turns that `head_start` of the exact engine's work would give them. If that engine needs
/// at least so much, the head start changes only the order of the work, and a search that is quick runs undisturbed.
pub(super) fn race<T>(
    entrants: &mut [Entrant],
    head_start: u64,
    exact: impl FnOnce(&Budget) -> Result<T>,
    budget: &Budget,
) -> Result<Winner<T>> {
    let head_start = head_start.min(MOST_WORK);
    let mut contest = Contest { running: (0..entrants.len()).collect(), entrants, verdict: None };
    contest.run_alone(0, head_start, budget);
    if let Some(verdict) = contest.verdict {
        return verdict.map(Winner::Entrant);
    }
    if contest.running.is_empty() {
        return exact(budget).map(Winner::Exact);
    }
    let referee = Referee { contest: contest.into(), budget, work: 0.into(), next_turn: next_turn(head_start).into() };
    let answer = exact(&budget.metered(&referee));
    let mut contest = lock(&referee.contest);
    // A search may yet settle what the exact engine had to give up. Infinitely many complex solutions make that unlikely,
    // so then it gets only some seconds.
    let work = referee.work.load(Relaxed);
    match answer.as_ref().map_err(Error::kind) {
        Err(ErrorKind::TooLarge) => contest.run_alone(work, MOST_WORK, budget),
        Err(ErrorKind::Undecided) => contest.run_alone(work, work.saturating_mul(16).clamp(1 << 31, MOST_WORK), budget),
        _ => {}
    }
    match contest.verdict.take() {
        Some(verdict) => verdict.map(Winner::Entrant),
        None => answer.map(Winner::Exact),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Context;
    use crate::isolate::filter::Findings;

    /// A search that ends in a given way after so much work.
    struct Scripted {
        work: u64,
        needs: u64,
        end: Advance,
    }

    impl Resumable for Scripted {
        fn work(&self) -> u64 {
            self.work
        }

        fn advance(&mut self, until: u64, _: &Budget) -> Result<Advance> {
            self.work = until.min(self.needs);
            Ok(if self.work == self.needs { self.end } else { Advance::Paused })
        }

        fn take_findings(&mut self) -> Findings {
            Findings::default()
        }
    }

    /// Whether the search wins, and the work of both. The exact engine gives `answer` after its work.
    fn play(needs: u64, end: Advance, exact_needs: u64, answer: Result<()>) -> Result<(bool, u64)> {
        let (ctx, mut search, mut done) = (Context::new(), Scripted { work: 0, needs, end }, 0);
        let exact = |budget: &Budget| {
            while done < exact_needs {
                budget.spend(1000)?;
                done += 1000;
            }
            answer
        };
        let entrants = &mut [Entrant { search: &mut search, handicap: 1, first_step: 0 }];
        let winner = race(entrants, 100_000, exact, &ctx.budget())?;
        Ok((matches!(winner, Winner::Entrant(0)), search.work + done))
    }

    #[test]
    fn the_race_costs_about_twice_the_quicker_engine_and_nothing_within_the_head_start() {
        assert_eq!(play(90_000, Advance::Settled, 1 << 40, Ok(())).unwrap(), (true, 90_000));
        for quick in [200_000, 3_000_000, 50_000_000] {
            for (search, exact) in [(quick, 1 << 40), (1 << 40, quick)] {
                let (search_wins, work) = play(search, Advance::Settled, exact, Ok(())).unwrap();
                assert!(search_wins == (search == quick) && work <= quick * 21 / 10);
            }
        }
    }

    #[test]
    fn an_engine_that_gives_up_leaves_the_field_to_the_other() {
        let refusal = || Err(Error::too_large("a matrix"));
        assert_eq!(play(500_000, Advance::Stalled, 9_000_000, Ok(())).unwrap(), (false, 9_500_000));
        assert_eq!(play(9_000_000, Advance::Settled, 500_000, refusal()).unwrap(), (true, 9_500_000));
        assert_eq!(play(9_000_000, Advance::Stalled, 500_000, refusal()).unwrap_err().kind(), ErrorKind::TooLarge);
    }
}
