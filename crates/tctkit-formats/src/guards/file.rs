//! What a guards file holds.

use tctkit_automata::{Automaton, EventNames, Guards, StateNames, internal};
use tctkit_models::internal::Domain;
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
    /// The least and the greatest value of a wide integer. In a file that [needs version
    /// 2](GuardsFile::version), these take the place of its state names.
    pub range: Option<[i64; 2]>,
}

impl Component {
    /// The number of its states, if the file tells it.
    pub(super) fn size(&self) -> Option<usize> {
        let of_range = self.range.map(|range| Domain::Int(range).size());
        of_range.or(self.state_names.as_ref().map(|names| names.iter().count()))
    }

    /// The name of a state, or else its value or its number.
    pub(super) fn state_name(&self, state: u32) -> String {
        let name = self.state_names.as_ref().and_then(|names| names.get(internal::state(state)));
        name.map_or_else(|| self.least().saturating_add(state.into()).to_string(), String::from)
    }

    /// The value of its first state, if it is an integer.
    pub(super) fn least(&self) -> i64 {
        let named = || self.state_names.as_ref()?.iter().next()?.parse().ok();
        self.range.map(|[least, _]| least).or_else(named).unwrap_or(0)
    }
}

/// Version 1 has a name for each value of a variable, and never had to hold more values than this.
const MOST_NAMES: usize = 65_536;

impl GuardsFile {
    /// The file for the `guards` of `model`.
    pub fn of_model(model: &Model, guards: Guards, is_empty: bool) -> GuardsFile {
        let components = model.components().iter().map(|one| (one.name(), one.automaton()));
        let mut file = GuardsFile::new(components, guards, model.names().clone(), is_empty);
        let is_huge = |one: &Variable| one.domain().size() > MOST_NAMES;
        let has_ranges = file.version() > 1 || model.variables().iter().any(is_huge);
        let variable = |one: &Variable| {
            let range = match one.domain() {
                domain @ &Domain::Int(bounds) if domain.is_wide() => Some(bounds),
                _ => None,
            };
            let state_names = (!has_ranges || range.is_none()).then(|| one.values().collect());
            Component { name: one.name().into(), state_names, range }
        };
        file.components.extend(model.variables().iter().map(variable));
        file
    }

    /// The version of the format that it is written in. It is 1 unless that cannot hold it.
    pub fn version(&self) -> u64 {
        let lacks_names = |one: &Component| one.range.is_some() && one.state_names.is_none();
        if self.components.iter().any(lacks_names) || !self.guards.comparisons().is_empty() {
            2
        } else {
            1
        }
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
            range: None,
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
