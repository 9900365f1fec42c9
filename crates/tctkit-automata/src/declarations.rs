//! What other tools say about an automaton and TCT's model has no place for.

use crate::{Event, StateId, StateNames};
use std::sync::Arc;

/// The part that an automaton plays in a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// It says what can happen.
    Plant,
    /// It says what may happen.
    Specification,
    /// It is the result of a synthesis.
    Supervisor,
}

impl Kind {
    /// `plant`, `specification` or `supervisor`.
    pub fn name(self) -> &'static str {
        match self {
            Kind::Plant => "plant",
            Kind::Specification => "specification",
            Kind::Supervisor => "supervisor",
        }
    }

    /// The kind with this [name](Kind::name).
    pub fn from_name(name: &str) -> Option<Kind> {
        let all = [Kind::Plant, Kind::Specification, Kind::Supervisor];
        all.into_iter().find(|kind| kind.name() == name)
    }
}

/// All are empty for an automaton of TCT. The lists are ascending.
#[derive(Clone, Debug, Default)]
pub(crate) struct Declarations {
    /// The whole alphabet, with the events on transitions.
    pub alphabet: Option<Vec<Event>>,
    pub unobservable: Vec<Event>,
    pub forbidden: Vec<StateId>,
    pub kind: Option<Kind>,
    pub state_names: Option<Arc<StateNames>>,
}
