//! A model as it runs.

use crate::Model;
use crate::draft::Invariant;
use crate::expr::Expr;
use crate::rule::Rule;
use crate::step::Outcome;
use std::ops::ControlFlow;
use tctkit_automata::{Guards, Kind};

/// The search for an initial state gives up after so many dead ends.
const MAX_DEAD_ENDS: usize = 10_000_000;

/// A closed loop: a model under the guards of its supervisor, or as it is.
///
/// An event is enabled where all who have it agree, its guard holds, and it leads to a state that is
/// within the variables' ranges and breaks no requirement.
#[derive(Clone, Debug)]
pub struct System {
    model: Model,
    guards: Option<Guards>,
    running: Model,
}

impl System {
    /// The sync of all that `model` has.
    pub fn as_is(model: Model) -> System {
        let running = model.changed(|parts| {
            for slot in 0..parts.components.len() {
                for state in parts.components[slot].automaton.forbidden_states().to_vec() {
                    let is_there = parts.has(slot, state.index() as u32);
                    let (name, holds) = (parts.slot_name(slot).into(), parts.exprs.not(is_there));
                    parts.invariants.push(Invariant {
                        name,
                        role: Kind::Plant,
                        event: None,
                        holds,
                        is_guard: false,
                    });
                }
            }
        });
        System { running: running.as_one_plant(), model, guards: None }
    }

    /// `model` under the `guards` that synthesis gave for it.
    #[doc(hidden)]
    pub fn guarded(model: Model, guards: Guards, is_empty: bool) -> System {
        let running = model.under(&guards).changed(|parts| {
            // The guards see to these.
            parts.invariants.retain(|one| one.event.is_some() || one.role == Kind::Plant);
            parts.initial.extend(is_empty.then_some(Expr::FALSE));
        });
        System { running: running.as_one_plant(), model, guards: Some(guards) }
    }

    /// Its model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The guards, if its supervisor was synthesized.
    pub fn guards(&self) -> Option<&Guards> {
        self.guards.as_ref()
    }
}

#[doc(hidden)]
impl System {
    /// A model of plants alone that does the same.
    pub fn running(&self) -> &Model {
        &self.running
    }

    /// The initial state with this `number`, from 0.
    pub fn initial_state(&self, number: usize) -> Option<Vec<u32>> {
        let (mut found, mut dead_ends) = (0, 0);
        let search = self.running.each_initial_state(|state| {
            *if state.is_some() { &mut found } else { &mut dead_ends } += 1;
            match state {
                Some(state) if found > number => ControlFlow::Break(Some(state.to_vec())),
                _ if dead_ends.max(found) > MAX_DEAD_ENDS => ControlFlow::Break(None),
                _ => ControlFlow::Continue(()),
            }
        });
        search.break_value().flatten()
    }

    /// The states that `rule` leads to, ascending. `None` if the plant cannot do it.
    pub fn targets(&self, rule: &Rule, state: &[u32]) -> Option<Vec<Vec<u32>>> {
        let mut flat = Vec::new();
        if self.model.step(rule, state, &mut flat) == Outcome::Impossible {
            return None;
        }
        let mut targets = Vec::from_iter(flat.chunks(state.len().max(1)).map(<[u32]>::to_vec));
        match &self.guards {
            Some(guards) => {
                let passes = guards.enables_where(rule.event, |slot| Some(state[slot] as usize));
                if !passes.expect("the guards are those of its model") {
                    targets.clear();
                }
            }
            None => targets.retain(|target| !self.model.is_forbidden(target)),
        }
        targets.sort_unstable();
        targets.dedup();
        Some(targets)
    }
}
