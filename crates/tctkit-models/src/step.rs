//! One step of a model. A state is the state of each component.

use crate::Model;
use tctkit_automata::{Event, internal};

/// What comes of an event in a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// The plant cannot do it.
    Impossible,
    /// The plant can, and this specification refuses.
    Refused(usize),
    /// It leads to this state.
    Occurs(Vec<u32>),
}

#[doc(hidden)]
impl Model {
    /// What comes of `event` in `state`.
    pub fn step(&self, state: &[u32], event: Event) -> Outcome {
        let mut next = state.to_vec();
        let mut is_offered = self.free_events().binary_search(&event).is_ok();
        let mut refuser = None;
        for &at in self.takers.get(&event).into_iter().flatten() {
            let component = &self.components[at];
            is_offered |= component.is_plant();
            match internal::rows(&component.automaton).step(state[at], event) {
                Some(target) => next[at] = target,
                None if component.is_plant() => return Outcome::Impossible,
                None => refuser = refuser.or(Some(at)),
            }
        }
        match refuser {
            _ if !is_offered => Outcome::Impossible,
            Some(at) => Outcome::Refused(at),
            None => Outcome::Occurs(next),
        }
    }
}
