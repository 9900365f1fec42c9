//! The clocks that keep the strategies of a race in step.

use crate::Error;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};

/// How far a strategy may be ahead of the slowest, in about nanoseconds.
const LEAD: u64 = 3_000_000;

#[derive(Default)]
pub(crate) struct Readings {
    /// The clock of each strategy that is still running.
    pub clocks: Vec<Option<u64>>,
    /// The best finish so far: the clock, and the strategy.
    pub best: Option<(u64, usize)>,
    /// A strategy whose clock passes this is out.
    pub deadline: u64,
    /// The latest clock of a strategy that has left.
    pub longest: u64,
    pub called_off: bool,
    pub over: bool,
}

#[derive(Default)]
pub(crate) struct Clocks {
    pub readings: Mutex<Readings>,
    pub changed: Condvar,
}

/// A strategy's place in a race.
#[derive(Clone)]
pub(crate) struct WorkClock {
    pub all: Arc<Clocks>,
    pub number: usize,
    pub price: u64,
}

impl WorkClock {
    pub fn readings(&self) -> MutexGuard<'_, Readings> {
        self.all.readings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn advance(&self, work: u64) -> Result<(), Error> {
        let mut readings = self.readings();
        // The winner's value may keep its budget for later work.
        let Some(clock) = &mut readings.clocks[self.number] else { return Ok(()) };
        let before = *clock;
        *clock = clock.saturating_add(work.saturating_mul(self.price));
        let clock = *clock;
        if clock > readings.deadline {
            return Err(Error::SPENT);
        }
        if before / (LEAD / 4) != clock / (LEAD / 4) {
            self.all.changed.notify_all();
        }
        loop {
            if readings.called_off || readings.best.is_some_and(|best| best < (clock, self.number))
            {
                return Err(Error::LOST);
            }
            if readings.clocks.iter().flatten().all(|&other| clock <= other.saturating_add(LEAD)) {
                return Ok(());
            }
            readings = self.all.changed.wait(readings).unwrap_or_else(PoisonError::into_inner);
        }
    }

    /// Only the first strategy still running reports its progress.
    pub fn reports_progress(&self) -> bool {
        let readings = self.readings();
        readings.over || readings.clocks[..self.number].iter().all(Option::is_none)
    }

    pub fn call_off(&self) {
        self.readings().called_off = true;
        self.all.changed.notify_all();
    }
}
