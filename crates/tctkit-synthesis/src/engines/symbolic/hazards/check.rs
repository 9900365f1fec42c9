//! The checks before deploying, and their results.

use crate::{Budget, Error};
use tctkit_automata::Event;

/// Something to know before deploying.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Hazard {
    /// Commands can follow each other for ever.
    Cycle,
    /// Two commands are enabled, and the commands come to rest in different states after them.
    Choice,
    /// If an input can come only while no command is enabled, no marker state at rest can be reached.
    Blocking,
    /// Two inputs can come within one scan, and one disables the other or their order changes the state.
    Order,
}

/// Why a check has no verdict, or no witness.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Undecided {
    /// The check has used up the work that it is allowed.
    Work,
    /// It reached a limit of the caller's budget, or was interrupted.
    Limit(Error),
    /// Two runs of commands part and meet again. That proves nothing while commands may never come to rest.
    NoRest,
}

/// Whether a system is free of a hazard.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Check {
    /// Which one.
    pub hazard: Hazard,
    /// `None` if the check has no verdict.
    pub holds: Option<bool>,
    /// If it fails, a shortest string to where it does.
    pub after: Vec<Event>,
    /// And there a shortest cycle, or the two events.
    pub events: Vec<Event>,
    /// Whether the first of the two events disables the second.
    pub disables: bool,
    /// Why it has no verdict. For a check that fails, why `after` could not be found.
    pub undecided: Option<Undecided>,
}

impl Check {
    pub(super) fn holding(hazard: Hazard) -> Check {
        let (after, events) = (Vec::new(), Vec::new());
        Check { hazard, holds: Some(true), after, events, disables: false, undecided: None }
    }

    pub(super) fn without_verdict(hazard: Hazard, reason: Undecided) -> Check {
        Check { holds: None, undecided: Some(reason), ..Check::holding(hazard) }
    }

    /// If it fails, the events that lead to the failure and show it.
    pub fn witness(&self) -> Option<Vec<Event>> {
        let has_one = self.holds == Some(false) && self.undecided.is_none();
        has_one.then(|| [&self.after[..], &self.events].concat())
    }
}

/// Runs `job` for at most so much `work`, in about nanoseconds. No limit makes a check fail.
pub(super) fn bounded<T>(
    budget: &Budget,
    work: usize,
    job: impl FnOnce(&Budget) -> Result<T, Error>,
) -> Result<T, Undecided> {
    budget.attempt(work, job).map_err(Undecided::Limit)?.ok_or(Undecided::Work)
}
