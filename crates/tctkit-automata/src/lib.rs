//! Automata and control data in the model of Wonham's TCT.
//!
//! States are `0..size` and state 0 is initial. Odd events are controllable. The alphabet of an
//! automaton is the set of events on its transitions, unless it [declares](Automaton::declaring)
//! more, as those of other tools may.
//!
//! ```
//! use tctkit_automata::{Automaton, Event, StateId};
//!
//! // A machine that is started (1) and finishes (0).
//! let machine = Automaton::from_triples(2, [0], [(0, 1, 1), (1, 0, 0)])?;
//! let start = Event::new(1)?;
//! assert!(start.is_controllable());
//! assert_eq!(machine.step(StateId::INITIAL, start), Some(StateId::new(1)?));
//! # Ok::<(), tctkit_automata::Error>(())
//! ```

mod automaton;
mod builder;
mod control;
mod declarations;
mod guards;
mod ids;
#[doc(hidden)]
pub mod internal;
mod names;
mod state_names;

pub use automaton::Automaton;
pub use builder::Builder;
pub use control::ControlData;
pub use declarations::Kind;
pub use guards::{Guard, GuardNode, Guards};
pub use ids::{Event, StateId};
pub use names::EventNames;
pub use state_names::StateNames;

/// A value that does not fit TCT's model.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A number is above the largest of its kind.
    #[error("{what} {value} is too large: the limit is {limit}")]
    TooLarge {
        /// What the number is.
        what: &'static str,
        /// The number.
        value: u64,
        /// The largest allowed.
        limit: u64,
    },
    /// A state lies outside the state set.
    #[error("state {state} is outside the state set, which has {size} states (numbered from 0)")]
    NoSuchState {
        /// The state.
        state: u64,
        /// The number of states.
        size: usize,
    },
    /// A state was given two vocal outputs.
    #[error("state {state} has two vocal outputs, {first} and {second}")]
    TwoOutputs {
        /// The state.
        state: StateId,
        /// The output it had.
        first: u16,
        /// The other one.
        second: u16,
    },
    /// The states and their names differ in number.
    #[error("there are {names} state names for {size} states")]
    NameCount {
        /// The number of names.
        names: usize,
        /// The number of states.
        size: usize,
    },
    /// An event was given two guards.
    #[error("event {event} has two guards")]
    TwoGuards {
        /// The event.
        event: Event,
    },
    /// A node of some guards leads to no answer.
    #[error("node {node} {fault}")]
    GuardNode {
        /// Its position.
        node: usize,
        /// What is wrong with it.
        fault: &'static str,
    },
    /// A label was given two names, or a name two labels.
    #[error("{label}={name} clashes with {known_label}={known_name}")]
    NameClash {
        /// The new label.
        label: Event,
        /// The new name.
        name: String,
        /// The label of the earlier entry.
        known_label: Event,
        /// The name of the earlier entry.
        known_name: String,
    },
}
