//! The clocks that keep the entrants of a race in step.

use crate::Error;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// How far an entrant may be ahead of the slowest, in about nanoseconds.
const LEAD: u64 = 3_000_000;

#[derive(Default)]
pub(crate) struct Standings {
    /// The clock of each entrant that is still running.
    pub clocks: Vec<Option<u64>>,
    /// The best finish so far: the clock, and the entrant.
    pub best: Option<(u64, usize)>,
    /// An entrant whose clock passes this is out.
    pub deadline: u64,
    /// The latest clock of an entrant that has left.
    pub longest: u64,
    pub called_off: bool,
    pub over: bool,
}

#[derive(Default)]
pub(crate) struct Track {
    pub standings: Mutex<Standings>,
    pub changed: Condvar,
}

/// An entrant's place in a race.
#[derive(Clone)]
pub(crate) struct Lane {
    pub track: Arc<Track>,
    pub number: usize,
    pub price: u64,
}

impl Lane {
    pub fn standings(&self) -> MutexGuard<'_, Standings> {
        self.track.standings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn advance(&self, work: u64) -> Result<(), Error> {
        let mut standings = self.standings();
        // The winner's value may keep its budget for later work.
        let Some(clock) = &mut standings.clocks[self.number] else { return Ok(()) };
        let before = *clock;
        *clock = clock.saturating_add(work.saturating_mul(self.price));
        let clock = *clock;
        if clock > standings.deadline {
            return Err(Error::SPENT);
        }
        if before / (LEAD / 4) != clock / (LEAD / 4) {
            self.track.changed.notify_all();
        }
        loop {
            if standings.called_off
                || standings.best.is_some_and(|best| best < (clock, self.number))
            {
                return Err(Error::LOST);
            }
            if standings.clocks.iter().flatten().all(|&other| clock <= other.saturating_add(LEAD)) {
                return Ok(());
            }
            standings = self.track.changed.wait(standings).unwrap_or_else(PoisonError::into_inner);
        }
    }

    /// Only the first entrant still running reports its progress.
    pub fn speaks(&self) -> bool {
        let standings = self.standings();
        standings.over || standings.clocks[..self.number].iter().all(Option::is_none)
    }

    pub fn call_off(&self) {
        self.standings().called_off = true;
        self.track.changed.notify_all();
    }
}
