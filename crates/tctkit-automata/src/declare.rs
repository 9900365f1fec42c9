//! Reading and setting what an automaton declares.

use crate::declarations::Declarations;
use crate::{Automaton, Error, Event, Kind, StateId, StateNames};
use std::sync::Arc;

fn ascending<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort();
    items.dedup();
    items
}

impl Automaton {
    /// Whether it has an alphabet of its own, as automata of other tools do. The results of
    /// procedures on it then have one too, where TCT would forget an event with its last transition.
    pub fn declares_alphabet(&self) -> bool {
        self.declarations.alphabet.is_some()
    }

    /// The events on its transitions and those that it declares, ascending. It takes part in all of
    /// them, so it blocks a declared event wherever it has no transition for it.
    pub fn declared_alphabet(&self) -> &[Event] {
        self.declarations.alphabet.as_deref().unwrap_or(&self.alphabet)
    }

    /// The declared events that are on no transition, ascending.
    pub fn blocked_events(&self) -> Vec<Event> {
        let declared = self.declared_alphabet().iter().copied();
        declared.filter(|event| self.alphabet.binary_search(event).is_err()).collect()
    }

    /// The same automaton, declaring `events` besides those that it has.
    pub fn declaring(mut self, events: impl IntoIterator<Item = Event>) -> Automaton {
        let known = self.declared_alphabet().iter().copied();
        self.declarations.alphabet = Some(ascending(known.chain(events)));
        self
    }

    /// The events that it declares unobservable, ascending.
    pub fn unobservable_events(&self) -> &[Event] {
        &self.declarations.unobservable
    }

    /// The same automaton, with those of `events` that are in its alphabet as the unobservable ones.
    pub fn with_unobservable(mut self, events: impl IntoIterator<Item = Event>) -> Automaton {
        let own = |event: &Event| self.declared_alphabet().binary_search(event).is_ok();
        self.declarations.unobservable = ascending(events.into_iter().filter(own));
        self
    }

    /// The states that a supervisor must keep it out of, ascending.
    pub fn forbidden_states(&self) -> &[StateId] {
        &self.declarations.forbidden
    }

    /// Whether `state` is one of the [`Automaton::forbidden_states`].
    #[inline]
    pub fn is_forbidden(&self, state: StateId) -> bool {
        self.declarations.forbidden.binary_search(&state).is_ok()
    }

    /// The same automaton, with `states` as the forbidden ones.
    ///
    /// # Errors
    ///
    /// One of `states` does not exist.
    pub fn with_forbidden(
        mut self,
        states: impl IntoIterator<Item = StateId>,
    ) -> Result<Automaton, Error> {
        let states = ascending(states);
        if let Some(last) = states.last().filter(|last| last.index() >= self.size) {
            return Err(Error::NoSuchState { state: last.index() as u64, size: self.size });
        }
        self.declarations.forbidden = states;
        Ok(self)
    }

    /// Its part in a model, if it says.
    pub fn kind(&self) -> Option<Kind> {
        self.declarations.kind
    }

    /// The same automaton, in another part.
    pub fn with_kind(mut self, kind: Option<Kind>) -> Automaton {
        self.declarations.kind = kind;
        self
    }

    /// The names of its states, if they have any.
    pub fn state_names(&self) -> Option<&StateNames> {
        self.declarations.state_names.as_deref()
    }

    /// The same automaton, with a name for each state.
    ///
    /// # Errors
    ///
    /// The number of names is not the number of states.
    pub fn with_state_names(mut self, names: StateNames) -> Result<Automaton, Error> {
        if names.len() != self.size {
            return Err(Error::NameCount { names: names.len(), size: self.size });
        }
        self.declarations.state_names = Some(Arc::new(names));
        Ok(self)
    }

    /// The automaton as a file of TCT would hold it: with no alphabet of its own, kind,
    /// unobservable events, forbidden states or state names.
    pub fn without_declarations(mut self) -> Automaton {
        *self.declarations = Declarations::default();
        self
    }
}
