//! The model, and which of its events can occur.

use crate::component::Component;
use crate::draft::Draft;
use crate::rule::Rules;
use crate::variable::Variable;
use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};
use tctkit_automata::{Automaton, Event, EventNames};

/// Plants and specifications under one set of labels. Each takes part in the events of its alphabet.
#[derive(Clone, Debug)]
pub struct Model {
    pub(crate) parts: Draft,
    /// Whether an event that no plant has is free.
    pub(crate) is_whole: bool,
    /// A plant of one state that loops on the free events, if it is needed.
    free: Option<Automaton>,
    rules: OnceLock<Arc<Rules>>,
}

impl PartialEq for Model {
    fn eq(&self, other: &Model) -> bool {
        (&self.parts, self.is_whole) == (&other.parts, other.is_whole)
    }
}

impl Eq for Model {}

impl Model {
    /// A model as a file of Supremica or CIF means it: an event that no plant has is *free*, so the
    /// plant can always do it.
    pub fn new(components: Vec<Component>, names: EventNames) -> Model {
        Model::of_draft(Draft { components, names, ..Draft::default() }, true)
    }

    /// Components that were given one by one, as in TCT: an event that no plant has never occurs.
    pub fn of_parts(components: Vec<Component>, names: EventNames) -> Model {
        Model::of_draft(Draft { components, names, ..Draft::default() }, false)
    }

    /// Its components, in the order in which they were given.
    pub fn components(&self) -> &[Component] {
        &self.parts.components
    }

    /// Its variables.
    pub fn variables(&self) -> &[Variable] {
        &self.parts.variables
    }

    /// The names of its events.
    pub fn names(&self) -> &EventNames {
        &self.parts.names
    }

    /// Its events, ascending.
    pub fn events(&self) -> Vec<Event> {
        Vec::from_iter(self.events_of(|_| true))
    }

    /// The events that no plant has and that can always occur, ascending.
    pub fn free_events(&self) -> &[Event] {
        self.free.as_ref().map_or(&[], Automaton::alphabet)
    }

    /// Whether its automata say all about it: it has no variables, guards, invariants, channels or
    /// reachability requirements, and each has one initial state.
    pub fn is_plain(&self) -> bool {
        let Draft { components, variables, channels, initial, marked, invariants, goals, .. } =
            &self.parts;
        let others =
            variables.len() + channels.len() + initial.len() + marked.len() + invariants.len();
        others == 0 && goals.is_empty() && components.iter().all(Component::is_plain)
    }

    /// Those of the `wanted` components, of the channels and of the inputs.
    fn events_of(&self, wanted: impl Fn(&Component) -> bool) -> BTreeSet<Event> {
        let synced = self
            .components()
            .iter()
            .filter(|one| wanted(one))
            .flat_map(|one| one.automaton.declared_alphabet());
        let changes = self.parts.inputs.iter().flat_map(|(_, events)| events);
        synced.chain(&self.parts.channels).chain(changes).copied().collect()
    }
}

#[doc(hidden)]
impl Model {
    /// In one that `is_whole`, the events of no plant are free.
    pub fn of_draft(parts: Draft, is_whole: bool) -> Model {
        let mut model = Model { parts, is_whole, free: None, rules: OnceLock::new() };
        if is_whole {
            let free = model.plantless_events();
            if !free.is_empty() || !model.components().iter().any(Component::is_plant) {
                let loops = free.iter().map(|event| (0, event.label().into(), 0));
                let plant = Automaton::from_triples(1, [0], loops).expect("its labels are events");
                model.free = Some(plant.declaring([]));
            }
        }
        model
    }

    pub fn parts(&self) -> &Draft {
        &self.parts
    }

    /// A model of the same kind with changed parts.
    pub fn changed(&self, change: impl FnOnce(&mut Draft)) -> Model {
        let mut parts = self.parts.clone();
        change(&mut parts);
        Model::of_draft(parts, self.is_whole)
    }

    pub fn rules(&self) -> &Rules {
        self.rules.get_or_init(|| Arc::new(Rules::new(&self.parts, self.is_whole)))
    }

    /// The events that only specifications have, ascending.
    pub fn plantless_events(&self) -> Vec<Event> {
        Vec::from_iter(
            &self.events_of(|one| !one.is_plant()) - &self.events_of(Component::is_plant),
        )
    }

    /// The plants with their positions, and last the one of the free events, which has none.
    pub fn plants(&self) -> impl Iterator<Item = (Option<usize>, &Automaton)> {
        self.in_role(true).chain(self.free.iter().map(|plant| (None, plant)))
    }

    /// The specifications and supervisors, with their positions.
    pub fn specs(&self) -> impl Iterator<Item = (Option<usize>, &Automaton)> {
        self.in_role(false)
    }

    /// The automata of all components.
    pub fn automata(&self) -> Vec<&Automaton> {
        self.components().iter().map(Component::automaton).collect()
    }

    /// The numbers of the states and of the edges of all its components together.
    pub fn drawn_size(&self) -> (usize, usize) {
        let states = self.components().iter().map(|one| one.automaton().state_count()).sum();
        (states, self.components().iter().map(|one| one.edges().count()).sum())
    }

    /// Its event with this name, or else with this number.
    pub fn event_called(&self, name: &str) -> Option<Event> {
        self.names()
            .label(name)
            .or_else(|| Event::spelled(name))
            .filter(|&event| self.rules().of(event).is_some())
    }

    /// The states and values of `state`, such as `idle,full,3`.
    pub fn state_name(&self, state: &[u32]) -> String {
        let names =
            state.iter().enumerate().map(|(slot, &index)| self.parts.value_name(slot, index));
        names.collect::<Vec<_>>().join(",")
    }

    fn in_role(&self, plants: bool) -> impl Iterator<Item = (Option<usize>, &Automaton)> {
        let all = self.components().iter().enumerate();
        all.filter(move |(_, one)| one.is_plant() == plants)
            .map(|(at, one)| (Some(at), one.automaton()))
    }
}
