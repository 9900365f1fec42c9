//! Why a value is refused.

use crate::{Event, StateId};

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
}
