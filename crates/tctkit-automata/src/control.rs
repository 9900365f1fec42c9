//! Control data: what a supervisor disables, and where.

use crate::{Error, Event, StateId};

/// The contents of a DAT file: for each supervisor state, the events disabled there.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ControlData {
    size: Option<usize>,
    disabled: Vec<(StateId, Event)>,
}

impl ControlData {
    /// A table from (state, event) pairs in any order. `size` is the supervisor's number of
    /// states, which a printout does not give.
    ///
    /// # Errors
    ///
    /// A state is not below `size`.
    pub fn new(size: Option<usize>, mut disabled: Vec<(StateId, Event)>) -> Result<Self, Error> {
        disabled.sort_unstable();
        disabled.dedup();
        match (size, disabled.last()) {
            (Some(size), Some(&(state, _))) if state.index() >= size => {
                Err(Error::NoSuchState { state: state.index() as u64, size })
            }
            _ => Ok(ControlData { size, disabled }),
        }
    }

    /// The supervisor's number of states, when known.
    pub fn state_count(&self) -> Option<usize> {
        self.size
    }

    /// Every disablement, by state and then event.
    pub fn disablements(&self) -> &[(StateId, Event)] {
        &self.disabled
    }

    /// The states that disable something, ascending, each with its events.
    pub fn rows(&self) -> impl Iterator<Item = (StateId, Vec<Event>)> + '_ {
        self.disabled
            .chunk_by(|a, b| a.0 == b.0)
            .map(|row| (row[0].0, row.iter().map(|&(_, event)| event).collect()))
    }

    /// The events that are disabled somewhere, ascending.
    pub fn events(&self) -> Vec<Event> {
        let events = self.disabled.iter().map(|&(_, event)| event);
        std::collections::BTreeSet::from_iter(events).into_iter().collect()
    }

    /// Whether only controllable events are disabled.
    pub fn is_controllable(&self) -> bool {
        self.disabled.iter().all(|(_, event)| event.is_controllable())
    }
}
