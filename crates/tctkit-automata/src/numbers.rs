//! Ids from numbers that may be too large.

use crate::{Error, Event, StateId};

impl StateId {
    /// The state with this number, which must be below [`StateId::LIMIT`].
    ///
    /// # Errors
    ///
    /// The number is too large.
    pub fn new(number: u64) -> Result<StateId, Error> {
        let limit = Self::LIMIT as u64 - 1;
        if number > limit {
            return Err(Error::TooLarge { what: "state", value: number, limit });
        }
        Ok(StateId(number as u32))
    }
}

impl Event {
    /// The event with this label, which must not exceed [`Event::MAX_LABEL`].
    ///
    /// # Errors
    ///
    /// The label is too large.
    #[inline]
    pub fn new(label: u64) -> Result<Event, Error> {
        let limit = Self::MAX_LABEL.into();
        u16::try_from(label).map(Event).map_err(|_| Error::TooLarge {
            what: "event label",
            value: label,
            limit,
        })
    }
}
