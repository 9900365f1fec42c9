//! Collects another tool's automaton as its file goes by.

use super::automaton::{NamedAutomaton, NamedEvent};
use crate::{Cause, Content, Document, Format, Note};
use std::collections::HashMap;
use tctkit_automata::{StateNames, internal};

#[derive(Default)]
pub(super) struct Draft {
    /// Its states are still in the order of the file.
    pub automaton: NamedAutomaton,
    initial: Option<u32>,
    positions: HashMap<String, u32>,
}

impl Draft {
    pub fn event(&self, name: &str) -> Option<u32> {
        self.positions.get(name).copied()
    }

    /// The position of the event `name`, which is added if new. `controllable` is what the file
    /// says, if anything.
    pub fn declare(
        &mut self,
        name: &str,
        controllable: Option<bool>,
        default: bool,
    ) -> Result<u32, Cause> {
        if name.is_empty() {
            return Err(Cause::expected("an event name that is not empty"));
        }
        let position = self.event(name).unwrap_or_else(|| {
            let events = &mut self.automaton.events;
            self.positions.insert(name.into(), events.len() as u32);
            events.push(NamedEvent {
                name: name.into(),
                controllable: default,
                stated: false,
                observable: true,
            });
            events.len() as u32 - 1
        });
        let event = self.event_mut(position);
        if let Some(controllable) = controllable {
            if event.stated && event.controllable != controllable {
                return Err(Cause::Inconsistent(format!(
                    "event `{name}` is both controllable and uncontrollable"
                )));
            }
            event.controllable = controllable;
            event.stated = true;
        }
        Ok(position)
    }

    pub fn event_mut(&mut self, position: u32) -> &mut NamedEvent {
        &mut self.automaton.events[position as usize]
    }

    /// Adds a state and returns its number. Names are stored from the first that is not that number.
    pub fn add_state(&mut self, name: &str) -> u32 {
        let NamedAutomaton { size, state_names, .. } = &mut self.automaton;
        let state = *size;
        *size += 1;
        if !state_names.is_empty() || name != itoa::Buffer::new().format(state) {
            for earlier in state_names.len() as u32..state {
                state_names.push(itoa::Buffer::new().format(earlier));
            }
            state_names.push(name);
        }
        state
    }

    /// Makes `state` the initial state.
    pub fn start_at(&mut self, state: u32) -> Result<(), Cause> {
        if *self.initial.get_or_insert(state) != state {
            let cause =
                "several initial states, where TCT has one; determinize it in its own tool first";
            return Err(Cause::Unsupported(cause.into()));
        }
        Ok(())
    }

    /// [`Draft::start_at`] in a model, where only using this component is an error.
    pub fn also_start_at(&mut self, state: u32) {
        if *self.initial.get_or_insert(state) != state {
            self.automaton.also_initial.push(state);
        }
    }

    /// How warnings name it.
    pub fn title(&self) -> String {
        match self.automaton.name.as_str() {
            "" => "the automaton".into(),
            name => format!("`{name}`"),
        }
    }

    pub fn finish(self, notes: &mut Vec<Note>) -> NamedAutomaton {
        match self.initial {
            Some(initial) => start_first(self.automaton, initial),
            None if self.automaton.size == 0 => self.automaton,
            None => {
                notes.push(Note::warning(format!(
                    "{} has no initial state, so it is read as the empty automaton",
                    self.title()
                )));
                let NamedAutomaton { name, kind, events, .. } = self.automaton;
                NamedAutomaton { name, kind, events, ..NamedAutomaton::default() }
            }
        }
    }

    pub fn into_document(self, format: Format, mut notes: Vec<Note>) -> Document {
        let automaton = self.finish(&mut notes);
        Document { notes, ..Document::new(format, Content::Named(vec![automaton])) }
    }
}

/// Moves the `initial` state to 0, keeping the order of the others.
fn start_first(mut automaton: NamedAutomaton, initial: u32) -> NamedAutomaton {
    if initial == 0 {
        return automaton;
    }
    let NamedAutomaton { size, marked, forbidden, also_initial, transitions, state_names, .. } =
        &mut automaton;
    let ends = transitions.iter_mut().flat_map(|[source, _, target]| [source, target]);
    for state in ends.chain(marked).chain(forbidden).chain(also_initial) {
        *state = if *state == initial { 0 } else { *state + u32::from(*state < initial) };
    }
    if !state_names.is_empty() {
        let order = [initial].into_iter().chain((0..*size).filter(|&state| state != initial));
        let names = order.filter_map(|state| state_names.get(internal::state(state)));
        *state_names = names.collect::<StateNames>();
    }
    automaton
}
