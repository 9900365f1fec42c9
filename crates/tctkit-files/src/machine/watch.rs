//! The watch on time and memory. It runs beside the work, so it also sees what reports no progress,
//! such as a huge file being read.

use super::memory;
use std::time::{Duration, Instant};

/// No program fills the memory's reserve in this time.
const PAUSE: Duration = Duration::from_millis(25);

/// Why work has to stop.
#[derive(Clone, Copy, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Overrun {
    /// Its time is up.
    #[error("stopped at the time limit of {} s", .0.as_secs_f64())]
    Time(Duration),
    /// The machine's memory is nearly gone.
    #[error("stopped before running out of memory")]
    Memory,
}

/// Watches one piece of work.
pub struct Watch {
    started: Instant,
    limit: Option<Duration>,
    /// On a machine that is short of memory already, a small job is not the one to blame.
    was_spare: bool,
}

impl Watch {
    /// The time counts from now.
    pub fn start(limit: Option<Duration>) -> Watch {
        Watch { started: Instant::now(), limit, was_spare: false }
    }

    /// How long to wait before the next check.
    pub fn pause(&self) -> Duration {
        self.limit.map_or(PAUSE, |limit| limit.saturating_sub(self.started.elapsed()).min(PAUSE))
    }

    /// Whether there is time left. It costs next to nothing.
    ///
    /// # Errors
    ///
    /// The time is up.
    pub fn check_time(&self) -> Result<(), Overrun> {
        let passed = self.limit.filter(|&limit| self.started.elapsed() >= limit);
        passed.map_or(Ok(()), |limit| Err(Overrun::Time(limit)))
    }

    /// Whether the work may go on.
    ///
    /// # Errors
    ///
    /// The time is up, or the memory is nearly gone.
    pub fn check(&mut self) -> Result<(), Overrun> {
        self.check_time()?;
        match memory::spare() {
            Some(0) if self.was_spare => return Err(Overrun::Memory),
            spare => self.was_spare |= spare.is_some_and(|bytes| bytes > 0),
        }
        Ok(())
    }
}
