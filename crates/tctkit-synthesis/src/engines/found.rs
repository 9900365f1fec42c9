//! What an engine finds.

use super::Engine;
use crate::engines::symbolic::Encoding;
use crate::{Count, Counterexample};
use tctkit_automata::{Automaton, Event};
use tctkit_diagrams::Set;

/// The result of [`nonblocking`](crate::nonblocking).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Nonblocking {
    /// The number of reachable states of the sync.
    pub states: Count,
    /// A shortest string after which no marker state can be reached, or `None` if there is none.
    pub witness: Option<Vec<Event>>,
    /// The engine that answered.
    pub engine: Engine,
}

pub(super) struct Found {
    pub engine: Engine,
    /// The states and the transitions, if they were counted.
    pub counts: Option<[Count; 2]>,
    /// With the packed tuple where it shows, if there is one.
    pub trouble: Option<(Counterexample, Vec<u64>)>,
    pub form: Form,
}

pub(super) enum Form {
    Empty,
    Listed {
        automaton: Box<Automaton>,
        /// The packed tuple of each state, end to end.
        keys: Vec<u64>,
        /// How many of its states, from the first, are initial.
        starts: usize,
    },
    Symbolic {
        /// The supervisor is what the product of these sets reaches.
        pieces: Vec<(Encoding, Set)>,
        /// That, if there are several and it was counted.
        product: Option<Box<(Encoding, Set)>>,
    },
}

impl Found {
    pub fn empty(engine: Engine, trouble: (Counterexample, Vec<u64>)) -> Found {
        Found {
            engine,
            counts: Some(Default::default()),
            trouble: Some(trouble),
            form: Form::Empty,
        }
    }
}
