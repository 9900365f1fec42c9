//! A model as it runs.

use crate::Model;
use crate::draft::Invariant;
use crate::expr::Expr;
use crate::step::Outcome;
use std::hash::Hash;
use std::ops::ControlFlow;
use std::sync::OnceLock;
use tctkit_automata::{Event, Guards, Kind};

/// A model under the guards of its supervisor, or as it is.
///
/// An event is enabled where all who have it agree, its guard holds, and it leads to a state that is
/// within the variables' ranges and breaks no requirement.
///
/// All of that is turned into one *normalized* model, which has only plants: the guards, the forbidden
/// states and the events that no plant has become invariants of it. The simulator, the page and the
/// generated code take their steps from that model alone, so they cannot disagree. The user's model
/// serves only to tell who holds an event back.
#[derive(Clone, Debug)]
pub struct ClosedLoop {
    model: Model,
    guards: Option<Guards>,
    normalized: Model,
    /// For each invariant of the normalized model, the role of whoever asked for it.
    origins: Vec<Kind>,
    /// The first initial state, once it is known.
    start: OnceLock<Option<Vec<u32>>>,
}

impl ClosedLoop {
    /// The sync of all that `model` has.
    pub fn as_is(model: Model) -> ClosedLoop {
        let restricted = model.changed(|parts| {
            parts.invariants.extend(model.impossible_events());
            for (slot, component) in model.components().iter().enumerate() {
                for state in component.automaton.forbidden_states() {
                    let is_there = parts.has(slot, state.index() as u32);
                    parts.invariants.push(Invariant::new(
                        component.name.clone(),
                        Kind::Specification,
                        None,
                        parts.exprs.not(is_there),
                    ));
                }
            }
        });
        ClosedLoop::new(model, None, &restricted)
    }

    /// `model` under the `guards` that synthesis gave for it.
    #[doc(hidden)]
    pub fn guarded(model: Model, guards: Guards, is_empty: bool) -> ClosedLoop {
        let restricted = model.under(&guards).changed(|parts| {
            // The guards already keep the requirements on states.
            parts.invariants.retain(|one| one.event.is_some() || one.role == Kind::Plant);
            parts.initial.extend(is_empty.then_some(Expr::FALSE));
        });
        ClosedLoop::new(model, Some(guards), &restricted)
    }

    fn new(model: Model, guards: Option<Guards>, restricted: &Model) -> ClosedLoop {
        let origins = restricted.parts.invariants.iter().map(|one| one.role).collect();
        let normalized = restricted.as_one_plant();
        ClosedLoop { model, guards, normalized, origins, start: OnceLock::new() }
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
impl ClosedLoop {
    /// The model of plants alone that says all that it does. It has the slots and the events of the
    /// user's model.
    pub fn normalized(&self) -> &Model {
        &self.normalized
    }

    /// The role of whoever asked for the normalized model's invariant at this position.
    pub fn origin(&self, invariant: usize) -> Kind {
        self.origins[invariant]
    }

    /// A value whose hash changes with what it does or what its parts are called, and not with the
    /// layout of its files.
    pub fn behavior(&self) -> impl Hash + '_ {
        let (model, rules) = (&self.normalized, self.normalized.rules());
        let parts = model.parts();
        let slots = (0..parts.slot_count()).map(|slot| (parts.slot_name(slot), parts.bounds(slot)));
        let markers = parts
            .components
            .iter()
            .map(|one| (Vec::from_iter(one.automaton.marked_states()), one.marked));
        let steps = rules.all.iter().map(|rule| {
            let actions = rule.parties.iter().flat_map(|party| {
                party
                    .actions
                    .iter()
                    .map(|one| (party.owner, one.source, one.target, one.guard, &one.updates))
            });
            (parts.event_name(rule.event), rule.event, Vec::from_iter(actions))
        });
        let invariants = parts.invariants.iter().map(|one| (one.event, one.holds));
        let states =
            (Vec::from_iter(slots), self.initial_state(0), Vec::from_iter(markers), &parts.marked);
        (
            states,
            Vec::from_iter(steps),
            Vec::from_iter(invariants),
            Vec::from_iter(rules.exprs.nodes()),
        )
    }

    /// The same, with the first initial state that a quicker search has found.
    pub fn knowing_start(self, start: Option<Vec<u32>>) -> ClosedLoop {
        ClosedLoop { start: start.into(), ..self }
    }

    /// The initial state with this `number`, from 0. The search never gives up, so it takes long where
    /// a condition ties wide variables together.
    pub fn initial_state(&self, number: usize) -> Option<Vec<u32>> {
        let listed = || {
            let mut before = 0..number;
            let search = self.normalized.each_initial_state(|state| match state {
                Some(state) if before.next().is_none() => ControlFlow::Break(state.to_vec()),
                _ => ControlFlow::Continue(()),
            });
            search.break_value()
        };
        if number == 0 { self.start.get_or_init(listed).clone() } else { listed() }
    }

    /// The states that `event` leads to from `state`, ascending.
    pub fn targets(&self, event: Event, state: &[u32]) -> Vec<Vec<u32>> {
        self.normalized.targets(event, state)
    }

    /// The events that can occur in `state`, ascending.
    pub fn enabled(&self, state: &[u32]) -> Vec<Event> {
        let events = self.normalized.rules().candidates(state).map(|rule| rule.event);
        events.filter(|&event| !self.targets(event, state).is_empty()).collect()
    }

    /// The events that the plant could do in `state` but may not, ascending.
    pub fn disabled(&self, state: &[u32]) -> Vec<Event> {
        let rules = self.model.rules().candidates(state);
        let possible = rules
            .filter(|rule| self.model.step(rule, state, &mut Vec::new()) != Outcome::Impossible);
        let events = possible.map(|rule| rule.event);
        events.filter(|&event| self.targets(event, state).is_empty()).collect()
    }
}
