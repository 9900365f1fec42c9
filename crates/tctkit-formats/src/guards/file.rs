//! What a guards file holds.

use tctkit_automata::{Automaton, EventNames, Guards, StateNames};
use tctkit_models::{Model, Variable};

/// Guards, with the names that make them readable.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct GuardsFile {
    /// The model's automata and then its variables, in the order that the guards count them.
    pub components: Vec<Component>,
    /// The guards.
    pub guards: Guards,
    /// The names of the events that have any.
    pub event_names: EventNames,
    /// Whether the supervisor has no states, so that not even the initial state is safe.
    pub is_empty: bool,
    /// What a person should know about the file that it was read from.
    pub notes: Vec<crate::Note>,
}

/// One automaton of the model, or a variable, whose state names are its values.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Component {
    /// Its name.
    pub name: String,
    /// The names of its states, if they have any.
    pub state_names: Option<StateNames>,
}

impl GuardsFile {
    /// The file for the `guards` of `model`.
    pub fn of_model(model: &Model, guards: Guards, is_empty: bool) -> GuardsFile {
        let components = model.components().iter().map(|one| (one.name(), one.automaton()));
        let mut file = GuardsFile::new(components, guards, model.names().clone(), is_empty);
        let variable = |one: &Variable| Component {
            name: one.name().into(),
            state_names: Some(one.values().collect()),
        };
        file.components.extend(model.variables().iter().map(variable));
        file
    }

    /// The file for `guards` on these named `components`.
    pub fn new<'a>(
        components: impl IntoIterator<Item = (&'a str, &'a Automaton)>,
        guards: Guards,
        event_names: EventNames,
        is_empty: bool,
    ) -> GuardsFile {
        let component = |(name, automaton): (&str, &Automaton)| Component {
            name: name.into(),
            state_names: automaton.state_names().cloned(),
        };
        GuardsFile {
            components: components.into_iter().map(component).collect(),
            guards,
            event_names,
            is_empty,
            notes: Vec::new(),
        }
    }
}
