//! Phrases that several commands share.

pub use tctkit_folder::internal::words::*;

use tctkit_automata::Event;

/// Events as JSON numbers.
pub fn labels(events: &[Event]) -> serde_json::Value {
    events.iter().map(|event| event.label()).collect()
}
