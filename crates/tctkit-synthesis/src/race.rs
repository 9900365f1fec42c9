//! Several ways to one answer, run side by side until one has it.
//!
//! Nobody can tell beforehand which engine or which order suits a model. So each entrant gets a
//! thread and a clock that counts its *work*, and none may run far ahead of the others. The winner is
//! the one that finishes at the earliest reading of its own clock, whichever thread got there first.
//! That makes the winner the same on every run and with any number of cores.

use crate::lane::{Lane, Standings, Track};
use crate::{Budget, Error};
use std::panic::resume_unwind;
use std::sync::{Arc, Mutex};

const STACK_BYTES: usize = 8 << 20;

type Run<'a, T> = Box<dyn Fn(&Budget) -> Result<T, Error> + Sync + 'a>;

/// One way to the answer.
pub struct Entrant<'a, T> {
    start: u64,
    price: u64,
    run: Run<'a, T>,
}

impl<'a, T> Entrant<'a, T> {
    /// An entrant that starts when the others have each done `start` work.
    pub fn new(start: u64, run: impl Fn(&Budget) -> Result<T, Error> + Sync + 'a) -> Self {
        Entrant { start, price: 1, run: Box::new(run) }
    }

    /// The same with its work counted `price` times, so that a long shot gets a smaller share.
    pub fn at_price(self, price: u64) -> Self {
        Entrant { price, ..self }
    }
}

impl Lane {
    fn run<T>(&self, run: &Run<T>, budget: &Budget) -> Result<T, Error> {
        let _leaving = Leaving(self);
        let value = self.advance(0).and_then(|()| run(&budget.clone().in_lane(self.clone())))?;
        let mut standings = self.standings();
        let finish = standings.clocks[self.number].map(|clock| (clock, self.number));
        standings.best = standings.best.into_iter().chain(finish).min();
        Ok(value)
    }
}

/// Takes an entrant off the track, even by a panic, so that nobody waits for it.
struct Leaving<'a>(&'a Lane);

impl Drop for Leaving<'_> {
    fn drop(&mut self) {
        let mut standings = self.0.standings();
        let clock = standings.clocks[self.0.number].take();
        standings.longest = standings.longest.max(clock.unwrap_or(0));
        drop(standings);
        self.0.track.changed.notify_all();
    }
}

/// The value of the entrant that needs the least work. One that fails drops out, and if all do, the
/// error is the first's.
///
/// They share the memory of `budget` equally. If none succeeds, each that ran out of its share is run
/// again alone, with all of the memory.
pub fn race<T: Send>(entrants: Vec<Entrant<T>>, budget: &Budget) -> Result<T, Error> {
    let mut errors = match side_by_side(&entrants, budget)? {
        Ok(value) => return Ok(value),
        Err(errors) => errors,
    };
    for (entrant, error) in entrants.iter().zip(&mut errors) {
        if entrants.len() > 1 && matches!(error, Error::MemoryLimit { .. }) {
            match (entrant.run)(budget) {
                Err(again) if !again.is_stop() => *error = again,
                outcome => return outcome,
            }
        }
    }
    let first_failure = errors.iter().position(|error| !matches!(error, Error::GivenUp(_)));
    Err(errors.swap_remove(first_failure.unwrap_or(0)))
}

/// The winner's value, or else the error of each entrant. The outer error ends the whole race.
fn side_by_side<T: Send>(
    entrants: &[Entrant<T>],
    budget: &Budget,
) -> Result<Result<T, Vec<Error>>, Error> {
    let clocks = entrants.iter().map(|entrant| Some(entrant.start)).collect();
    let deadline = budget.allowance().map_or(u64::MAX, |work| work as u64);
    let standings = Mutex::new(Standings { clocks, deadline, ..Standings::default() });
    let track = Arc::new(Track { standings, ..Track::default() });
    let lane =
        |number: usize| Lane { track: Arc::clone(&track), number, price: entrants[number].price };
    let share = budget.clone().with_max_memory(budget.max_memory() / entrants.len());

    let mut results: Vec<Result<T, Error>> = std::thread::scope(|scope| {
        let start = |number: usize| {
            let (own, share) = (lane(number), &share);
            let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
            let spawned = thread.spawn_scoped(scope, move || own.run(&entrants[number].run, share));
            // Without all its entrants, another one might win on another run.
            spawned.inspect_err(|_| lane(number).call_off())
        };
        let others = Vec::from_iter((1..entrants.len()).map(start));
        let mut results = vec![lane(0).run(&entrants[0].run, &share)];
        let mut unstarted = None;
        for other in others {
            match other.map(|thread| thread.join()) {
                Ok(joined) => results.push(joined.unwrap_or_else(|panic| resume_unwind(panic))),
                Err(error) => unstarted = Some(Error::NoThread { cause: error.to_string() }),
            }
        }
        unstarted.map_or(Ok(results), Err)
    })?;
    let referee = lane(0);
    let mut standings = referee.standings();
    standings.over = true;
    if standings.called_off {
        return Err(Error::Interrupted);
    }
    if let Some((clock, winner)) = standings.best {
        // The value is there, even if this was the last of the allowance.
        let _ = budget.spend(clock as usize);
        return results.swap_remove(winner).map(Ok);
    }
    budget.spend(standings.longest.min(deadline) as usize)?;
    Ok(Err(results.into_iter().filter_map(Result::err).collect()))
}

/// For an entrant that has many ways to try: makes an `attempt` at each of those of round 1, 2 and so
/// on, and gives each round twice the work of the last. It ends when a few have outgrown the limits.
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
