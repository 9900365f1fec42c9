//! One automaton of a model.

use std::sync::Arc;
use tctkit_automata::{Automaton, Kind};

/// One automaton of a model, with its name and its role.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Component {
    pub(crate) name: String,
    pub(crate) role: Kind,
    pub(crate) automaton: Arc<Automaton>,
}

impl Component {
    /// A plain automaton in this `role`. A supervisor counts as one more specification.
    pub fn new(name: &str, role: Kind, automaton: impl Into<Arc<Automaton>>) -> Component {
        Component { name: name.into(), role, automaton: automaton.into() }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its role.
    pub fn role(&self) -> Kind {
        self.role
    }

    /// Whether it says what can happen, and not what may.
    pub fn is_plant(&self) -> bool {
        self.role == Kind::Plant
    }

    #[doc(hidden)]
    pub fn shared_automaton(&self) -> Arc<Automaton> {
        Arc::clone(&self.automaton)
    }

    /// Its states and transitions.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }
}
