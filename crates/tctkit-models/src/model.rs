//! The model, and which of its events can occur.

use crate::Component;
use std::collections::BTreeMap;
use tctkit_automata::{Automaton, Event, EventNames};

/// Plants and specifications under one set of labels. Each takes part in the events of its alphabet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    pub(crate) components: Vec<Component>,
    names: EventNames,
    /// For each event, the components that have it.
    pub(crate) takers: BTreeMap<Event, Vec<usize>>,
    /// A plant of one state that loops on the free events, if it is needed.
    pub(crate) free: Option<Automaton>,
}

impl Model {
    /// A model as a file of Supremica or CIF means it: an event that no plant has is *free*, so the
    /// plant can always do it.
    pub fn new(components: Vec<Component>, names: EventNames) -> Model {
        let mut model = Model::of_parts(components, names);
        let free = model.plantless_events();
        if !free.is_empty() || !model.components.iter().any(Component::is_plant) {
            let loops = free.iter().map(|event| (0, event.label().into(), 0));
            let plant = Automaton::from_triples(1, [0], loops).expect("its labels are events");
            model.free = Some(plant.declaring([]));
        }
        model
    }

    /// Components that were given one by one, as in TCT: an event that no plant has never occurs.
    pub fn of_parts(components: Vec<Component>, names: EventNames) -> Model {
        let mut takers: BTreeMap<Event, Vec<usize>> = BTreeMap::new();
        for (at, component) in components.iter().enumerate() {
            for &event in component.automaton.declared_alphabet() {
                takers.entry(event).or_default().push(at);
            }
        }
        Model { components, names, takers, free: None }
    }

    /// Its components, in the order in which they were given.
    pub fn components(&self) -> &[Component] {
        &self.components
    }

    /// The names of its events.
    pub fn names(&self) -> &EventNames {
        &self.names
    }

    /// The events of all components, ascending.
    pub fn events(&self) -> Vec<Event> {
        self.takers.keys().copied().collect()
    }

    /// The events that no plant has and that can always occur, ascending.
    pub fn free_events(&self) -> &[Event] {
        self.free.as_ref().map_or(&[], Automaton::alphabet)
    }
}

#[doc(hidden)]
impl Model {
    /// The events that only specifications have, ascending.
    pub fn plantless_events(&self) -> Vec<Event> {
        let is_plantless =
            |takers: &[usize]| !takers.iter().any(|&at| self.components[at].is_plant());
        self.takers
            .iter()
            .filter(|(_, takers)| is_plantless(takers))
            .map(|(&event, _)| event)
            .collect()
    }

    /// The plants with their positions, and last the one of the free events, which has none.
    pub fn plants(&self) -> impl Iterator<Item = (Option<usize>, &Automaton)> {
        self.parts(true).chain(self.free.iter().map(|plant| (None, plant)))
    }

    /// The specifications and supervisors, with their positions.
    pub fn specs(&self) -> impl Iterator<Item = (Option<usize>, &Automaton)> {
        self.parts(false)
    }

    /// The automata of all components.
    pub fn automata(&self) -> Vec<&Automaton> {
        self.components.iter().map(Component::automaton).collect()
    }

    fn parts(&self, plants: bool) -> impl Iterator<Item = (Option<usize>, &Automaton)> {
        let all = self.components.iter().enumerate();
        all.filter(move |(_, one)| one.is_plant() == plants)
            .map(|(at, one)| (Some(at), one.automaton()))
    }
}
