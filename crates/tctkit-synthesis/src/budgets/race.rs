//! Several strategies for one answer, run side by side until one has it.
//!
//! # What it computes
//!
//! Nobody can tell beforehand which engine or which order suits a model. So each strategy gets a thread
//! and a clock that counts its *work*, in units of about a nanosecond. None may run
//! far ahead of the slowest. The winner is the one that finishes at the earliest reading of its own clock.
//!
//! # An example
//!
//! The explicit engine finishes at a reading of 40 million, and a little later in real time the symbolic
//! one finishes at 38 million. The symbolic one wins, although its thread came second.
//!
//! # Why the winner is the same on every run
//!
//! A strategy's work does not depend on the machine or on the other threads. A strategy is stopped only
//! when its clock has passed the best finish so far, so the one with the least work is never stopped. Ties
//! go to the one that is listed first.
//!
//! # Source
//!
//! It is a parallel portfolio, as in SAT solvers, made repeatable by a logical clock.
//!
//! # Where it is weak
//!
//! With fewer cores than strategies, the losers slow the winner down. That is why long shots start late or
//! pay a higher price for their work. A strategy that does much work without reporting it gets more than
//! its share, and makes the others wait.

use crate::budgets::work_clock::{Clocks, Readings, WorkClock};
use crate::{Budget, Error};
use std::panic::resume_unwind;
use std::sync::{Arc, Mutex};

const STACK_BYTES: usize = 8 << 20;

type Run<'a, T> = Box<dyn Fn(&Budget) -> Result<T, Error> + Sync + 'a>;

/// One way to the answer.
pub struct Strategy<'a, T> {
    start: u64,
    price: u64,
    run: Run<'a, T>,
}

impl<'a, T> Strategy<'a, T> {
    /// A strategy that starts when the others have each done `start` work.
    pub fn new(start: u64, run: impl Fn(&Budget) -> Result<T, Error> + Sync + 'a) -> Self {
        Strategy { start, price: 1, run: Box::new(run) }
    }

    /// The same with its work counted `price` times, so that a long shot gets a smaller share.
    pub fn at_price(self, price: u64) -> Self {
        Strategy { price, ..self }
    }
}

impl WorkClock {
    fn run<T>(&self, run: &Run<T>, budget: &Budget) -> Result<T, Error> {
        let _leaving = Leaving(self);
        let value = self.advance(0).and_then(|()| run(&budget.clone().with_clock(self.clone())))?;
        let mut readings = self.readings();
        let finish = readings.clocks[self.number].map(|clock| (clock, self.number));
        readings.best = readings.best.into_iter().chain(finish).min();
        Ok(value)
    }
}

/// Takes a strategy out of the race, even by a panic, so that nobody waits for it.
struct Leaving<'a>(&'a WorkClock);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        let mut readings = self.0.readings();
        let clock = readings.clocks[self.0.number].take();
        readings.longest = readings.longest.max(clock.unwrap_or(0));
        drop(readings);
        self.0.all.changed.notify_all();
    }
}

/// The value of the strategy that needs the least work. One that fails drops out, and if all do, the
/// error is the first's.
///
/// They share the memory of `budget` equally. If none succeeds, each that ran out of its share is run
/// again alone, with all of the memory.
///
/// # Errors
///
/// No strategy finished.
pub fn race<T: Send>(strategies: Vec<Strategy<T>>, budget: &Budget) -> Result<T, Error> {
    let mut errors = match side_by_side(&strategies, budget)? {
        Ok(value) => return Ok(value),
        Err(errors) => errors,
    };
    for (strategy, error) in strategies.iter().zip(&mut errors) {
        if strategies.len() > 1 && matches!(error, Error::MemoryLimit { .. }) {
            match (strategy.run)(budget) {
                Err(again) if !again.is_stop() => *error = again,
                outcome => return outcome,
            }
        }
    }
    let first_failure = errors.iter().position(|error| !matches!(error, Error::GivenUp(_)));
    Err(errors.swap_remove(first_failure.unwrap_or(0)))
}

/// The winner's value, or else the error of each strategy. The outer error ends the whole race.
fn side_by_side<T: Send>(
    strategies: &[Strategy<T>],
    budget: &Budget,
) -> Result<Result<T, Vec<Error>>, Error> {
    let clocks = strategies.iter().map(|strategy| Some(strategy.start)).collect();
    let deadline = budget.allowance().map_or(u64::MAX, |work| work as u64);
    let readings = Mutex::new(Readings { clocks, deadline, ..Readings::default() });
    let all = Arc::new(Clocks { readings, ..Clocks::default() });
    let work_clock = |number: usize| WorkClock {
        all: Arc::clone(&all),
        number,
        price: strategies[number].price,
    };
    let share = budget.clone().with_max_memory(budget.max_memory() / strategies.len());

    let mut results: Vec<Result<T, Error>> = std::thread::scope(|scope| {
        let start = |number: usize| {
            let (own, share) = (work_clock(number), &share);
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            let spawned =
                thread.spawn_scoped(scope, move || own.run(&strategies[number].run, share));
            // Without all its strategies, another one might win on another run.
            spawned.inspect_err(|_| work_clock(number).call_off())
        };
        let others = Vec::from_iter((1..strategies.len()).map(start));
        let mut results = vec![work_clock(0).run(&strategies[0].run, &share)];
        let mut unstarted = None;
        for other in others {
            match other.map(|thread| thread.join()) {
                Ok(joined) => results.push(joined.unwrap_or_else(|panic| resume_unwind(panic))),
                Err(error) => unstarted = Some(Error::NoThread { cause: error.to_string() }),
            }
        }
        unstarted.map_or(Ok(results), Err)
    })?;
    let referee = work_clock(0);
    let mut readings = referee.readings();
    readings.over = true;
    if readings.called_off {
        return Err(Error::Interrupted);
    }
    if let Some((clock, winner)) = readings.best {
        // The value is there, even if this was the last of the allowance.
        let _ = budget.spend(clock as usize);
        return results.swap_remove(winner).map(Ok);
    }
    budget.spend(readings.longest.min(deadline) as usize)?;
    Ok(Err(results.into_iter().filter_map(Result::err).collect()))
}

/// For a strategy that has many ways to try: makes an `attempt` at each of those of round 1, 2 and so
/// on, and gives each round twice the work of the last. It ends when a few have outgrown the limits.
///
/// # Errors
///
/// An attempt failed for another reason than its own allowance.
pub fn rounds_of_attempts<W, T>(
    budget: &Budget,
    ways: impl Fn(u64) -> Vec<W>,
    attempt: impl Fn(W, &Budget) -> Result<T, Error>,
) -> Result<T, Error> {
    const FIRST_ALLOWANCE: usize = 100_000_000;
    const MAX_FAILURES: usize = 3;
    let mut failures = 0;
    for round in 1..=u64::from(FIRST_ALLOWANCE.leading_zeros()) {
        // Finding the ways is work too, and a round without any must not hold up the race.
        let allowance = FIRST_ALLOWANCE << (round - 1);
        budget.spend(allowance / 8)?;
        for way in ways(round) {
            match budget.attempt(allowance, |budget| attempt(way, budget)) {
                Ok(Some(value)) => return Ok(value),
                Ok(None) => {}
                Err(error) if error.is_stop() || failures == MAX_FAILURES => {
                    return Err(error);
                }
                Err(_) => failures += 1,
            }
        }
    }
    Err(Error::NO_WAY)
}
