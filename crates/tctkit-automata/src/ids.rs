//! State and event identifiers.

use std::fmt;

/// The number of a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub(crate) u32);

impl StateId {
    /// The initial state of every automaton that is not empty.
    pub const INITIAL: StateId = StateId(0);

    /// The most states an automaton can have. Algorithms keep a flag in the remaining bit.
    pub const LIMIT: usize = (1 << 31) - 1;

    /// The number, as an index.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for StateId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// An event label: odd ones are controllable, even ones are not.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Event(pub(crate) u16);

impl Event {
    /// The largest label, which is the largest that TCT's 64-bit files hold.
    pub const MAX_LABEL: u32 = u16::MAX as u32;

    /// TCT's silent event, which its text calls `e`. Procedures treat it as any other.
    pub const SILENT: Event = Event(10000);

    /// The label under which PiTCT's files and 32-bit ones hold [`Event::SILENT`].
    pub const PITCT_SILENT: Event = Event(1000);

    /// The label.
    #[inline]
    pub fn label(self) -> u32 {
        self.0.into()
    }

    /// The label, as an index.
    #[inline]
    pub fn index(self) -> usize {
        self.0.into()
    }

    /// Whether a supervisor may disable this event.
    #[inline]
    pub fn is_controllable(self) -> bool {
        self.0 % 2 == 1
    }
}

impl From<u16> for Event {
    fn from(label: u16) -> Event {
        Event(label)
    }
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
