//! Who is responsible for what cannot or must not happen.

use crate::Model;
use crate::rule::Rule;
use tctkit_automata::{Kind, internal};

/// A part of a model that can be named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Culprit {
    /// A component or a variable.
    Slot(usize),
    /// An invariant, by its position.
    Invariant(usize),
}

#[doc(hidden)]
impl Model {
    /// The names of `culprits`, each once.
    pub fn culprit_names(&self, culprits: impl IntoIterator<Item = Culprit>) -> Vec<String> {
        let name = |culprit| match culprit {
            Culprit::Slot(slot) => self.parts.slot_name(slot).to_owned(),
            Culprit::Invariant(at) => self.parts.invariants[at].name.clone(),
        };
        Vec::from_iter(indexmap::IndexSet::<String>::from_iter(culprits.into_iter().map(name)))
    }

    /// The components that are in forbidden states, and the requirements' invariants that are broken.
    pub fn breaches<'a>(&'a self, state: &'a [u32]) -> impl Iterator<Item = Culprit> + 'a {
        let components = self.components().iter().zip(state).enumerate();
        let forbidden =
            components.filter(|(_, (one, own))| one.automaton.is_forbidden(internal::state(**own)));
        let broken = self.parts.invariants.iter().enumerate().filter(|(_, one)| {
            one.event.is_none()
                && one.role != Kind::Plant
                && !self.parts.exprs.holds(one.holds, state)
        });
        forbidden
            .map(|(slot, _)| Culprit::Slot(slot))
            .chain(broken.map(|(at, _)| Culprit::Invariant(at)))
    }

    /// The plants that cannot do `rule` in `state`, or else the specifications that refuse it.
    pub fn objectors(&self, rule: &Rule, state: &[u32], plants: bool) -> Vec<Culprit> {
        let exprs = &self.rules().exprs;
        let parties = rule.parties.iter().filter(|party| party.is_plant == plants);
        let unable = parties.filter(|party| party.enabled(exprs, state).next().is_none());
        let mut culprits: Vec<Culprit> =
            unable.flat_map(|party| &party.members).map(|&slot| Culprit::Slot(slot)).collect();
        for &at in &rule.needs {
            let need = &self.parts.invariants[at];
            if (need.role == Kind::Plant) == plants && !exprs.holds(need.holds, state) {
                culprits.push(Culprit::Invariant(at));
            }
        }
        if plants && culprits.is_empty() {
            self.each_way(&rule.parties, state, |next| {
                let broken = rule
                    .kept
                    .iter()
                    .filter(|&&(_, part)| exprs.value(part, &|slot| next[slot as usize]) == 0);
                culprits.extend(broken.map(|&(at, _)| Culprit::Invariant(at)));
            });
        }
        culprits
    }
}
