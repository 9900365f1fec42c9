//! Who is responsible for what cannot or must not happen.

use crate::rule::{Party, Rule};
use crate::{Component, Model};
use tctkit_automata::{Kind, internal};

/// A part of a model that can be named.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Culprit {
    /// A component or a variable.
    Slot(usize),
    /// An invariant, by its position.
    Invariant(usize),
    /// A reachability requirement, by its position.
    Goal(usize),
}

#[doc(hidden)]
impl Model {
    /// The names of `culprits`, each once.
    pub fn culprit_names(&self, culprits: impl IntoIterator<Item = Culprit>) -> Vec<String> {
        let name = |culprit| match culprit {
            Culprit::Slot(slot) => self.parts.slot_name(slot).to_owned(),
            Culprit::Invariant(at) => self.parts.invariants[at].name.clone(),
            Culprit::Goal(at) => self.parts.goals[at].name.clone(),
        };
        Vec::from_iter(indexmap::IndexSet::<String>::from_iter(culprits.into_iter().map(name)))
    }

    /// The components that leave the supervisor empty by themselves, each with the kind of location that it
    /// lacks: `initial` or `marked`.
    pub fn gaps(&self) -> Vec<(usize, &'static str)> {
        let mut gaps = Vec::new();
        for (slot, component) in self.components().iter().enumerate() {
            let automaton = component.automaton();
            if !automaton.states().any(|state| self.may_start_at(slot, state.index() as u32)) {
                gaps.push((slot, "initial"));
            }
            if automaton.marked_states().next().is_none() {
                gaps.push((slot, "marked"));
            }
        }
        gaps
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

    /// The components that will never be in a marker state again, as far as each shows it by itself or
    /// by waiting for others that never move.
    pub fn stuck(&self, state: &[u32]) -> Vec<Culprit> {
        let rules = self.rules();
        let mut is_frozen = vec![true; state.len()];
        loop {
            let blocks = |party: &Party| {
                let is_settled = || {
                    rules
                        .exprs
                        .slots(party.expressions())
                        .into_iter()
                        .chain(party.owner)
                        .all(|slot| is_frozen[slot])
                };
                let lacks_edges = party.owner.is_some_and(|owner| {
                    is_frozen[owner] && party.actions.iter().all(|one| one.source != state[owner])
                });
                lacks_edges || party.enabled(&rules.exprs, state).next().is_none() && is_settled()
            };
            let is_missed = |&at: &usize| {
                let holds = self.parts.invariants[at].holds;
                !rules.exprs.holds(holds, state)
                    && rules.exprs.slots([holds]).iter().all(|&slot| is_frozen[slot])
            };
            let possible = rules.all.iter().filter(|rule| {
                rule.is_offered
                    && !rule.parties.iter().any(blocks)
                    && !rule.needs.iter().any(is_missed)
            });
            let thawed =
                Vec::from_iter(possible.flat_map(Rule::written).filter(|&slot| is_frozen[slot]));
            if thawed.is_empty() {
                break;
            }
            thawed.into_iter().for_each(|slot| is_frozen[slot] = false);
        }
        let is_stuck = |&(slot, component): &(usize, &Component)| {
            let mut reached = indexmap::IndexSet::from([state[slot]]);
            let mut edges = Vec::from_iter(
                component
                    .edges()
                    .filter(|_| !is_frozen[slot])
                    .map(|edge| (edge.source, edge.target)),
            );
            edges.sort_unstable();
            let mut next = 0;
            while let Some(&own) = reached.get_index(next) {
                let leaving = edges[edges.partition_point(|edge| edge.0 < own)..]
                    .iter()
                    .take_while(|edge| edge.0 == own);
                reached.extend(leaving.map(|edge| edge.1));
                next += 1;
            }
            !reached.iter().any(|&own| component.automaton.is_marked(internal::state(own)))
        };
        self.components()
            .iter()
            .enumerate()
            .filter(is_stuck)
            .map(|(slot, _)| Culprit::Slot(slot))
            .collect()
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
