//! The components of the network.

use super::alphabet::{Alphabet, Moves};
use crate::model::Model;
use crate::{Numbered, Problem, System};
use std::collections::BTreeSet;
use tctkit_automata::{Automaton, Event, Kind, StateNames};

type Step = (u32, Event, u32);

fn automaton(states: &[String], is_marked: impl Fn(u32) -> bool, steps: Vec<Step>) -> Automaton {
    let marked = (0..states.len() as u32).filter(|&state| is_marked(state)).map(u64::from);
    let steps =
        steps.into_iter().map(|(from, event, to)| (from.into(), event.label().into(), to.into()));
    let mut names = StateNames::default();
    states.iter().for_each(|name| names.push(name));
    Automaton::from_triples(states.len() as u64, marked, steps)
        .and_then(|built| built.with_state_names(names.distinct()))
        .expect("the steps join its states")
}

fn steps(moves: &Moves) -> Vec<Step> {
    let of_move = moves
        .values()
        .flat_map(|(event, pairs)| pairs.iter().map(move |&(from, to)| (from, *event, to)));
    of_move.collect()
}

fn states(system: &System) -> std::ops::Range<u32> {
    0..system.states.len() as u32
}

pub(super) fn plants(model: &Model, alphabet: &Alphabet) -> Vec<(String, Automaton)> {
    let problem = &*model.problem;
    let all_marked = |system: &System, steps| automaton(&system.states, |_| true, steps);
    let mut plants = vec![("TURN".to_owned(), turn(model, alphabet))];

    let mut own = steps(&alphabet.requests);
    for state in states(&problem.target).filter(|&state| problem.target.is_final(state as usize)) {
        own.extend(alphabet.unfinished.values().map(|&event| (state, event, state)));
    }
    plants.push(("TARGET".into(), all_marked(&problem.target, own)));

    for (at, behavior) in problem.behaviors.iter().enumerate() {
        let mut own = steps(&alphabet.outcomes[at]);
        for state in states(behavior).filter(|&state| !behavior.may_rest(state)) {
            own.extend(alphabet.unfinished.get(&at).map(|&event| (state, event, state)));
        }
        plants.push((format!("B{}", at + 1), all_marked(behavior, own)));
    }

    if let Some(environment) = problem.environment() {
        let mut own = steps(&alphabet.environment);
        for (request, &(event, _)) in &alphabet.requests {
            let allows = |&state: &u32| {
                request.under.is_none_or(|only| only == state)
                    && model.environment_successors(state, request.action).next().is_some()
            };
            own.extend(states(environment).filter(allows).map(|state| (state, event, state)));
        }
        for (outcome, &(event, _)) in alphabet.outcomes.iter().flatten() {
            own.extend(outcome.under.map(|state| (state, event, state)));
        }
        plants.push(("ENV".into(), all_marked(environment, own)));
    }
    plants.into_iter().map(|(name, one)| (name, one.with_kind(Some(Kind::Plant)))).collect()
}

/// What `TURN` waits for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Phase {
    Idle,
    Delegation {
        action: u32,
    },
    Outcome {
        action: u32,
        behavior: usize,
    },
    Environment {
        action: u32,
    },
    /// A behavior was unfinished while the target rested. Every supervisor avoids this dead end.
    Broken,
}

impl Phase {
    fn name(self, problem: &Problem) -> String {
        let named = |action: u32| &problem.actions[action as usize];
        match self {
            Phase::Idle => "idle".into(),
            Phase::Delegation { action } => format!("asked:{}", named(action)),
            Phase::Outcome { action, behavior } => {
                format!("{}@{}", named(action), problem.behaviors[behavior].name)
            }
            Phase::Environment { action } => format!("done:{}", named(action)),
            Phase::Broken => "broken".into(),
        }
    }
}

fn turn(model: &Model, alphabet: &Alphabet) -> Automaton {
    let (mut phases, mut steps) = (Numbered::from_iter([Phase::Idle]), Vec::new());
    let mut add = |from, event, to| {
        let [from, to] = [from, to].map(|phase| phases.insert_full(phase).0 as u32);
        steps.push((from, event, to));
    };
    for (request, &(event, _)) in &alphabet.requests {
        add(Phase::Idle, event, Phase::Delegation { action: request.action });
    }
    for (behavior, outcomes) in alphabet.outcomes.iter().enumerate() {
        for (outcome, &(event, _)) in outcomes {
            let action = outcome.action;
            let chosen = Phase::Outcome { action, behavior };
            add(Phase::Delegation { action }, alphabet.delegations[behavior], chosen);
            let is_over = alphabet.environment.is_empty();
            add(chosen, event, if is_over { Phase::Idle } else { Phase::Environment { action } });
        }
    }
    for (outcome, &(event, _)) in &alphabet.environment {
        add(Phase::Environment { action: outcome.action }, event, Phase::Idle);
    }
    alphabet.unfinished.values().for_each(|&event| add(Phase::Idle, event, Phase::Broken));
    let names = Vec::from_iter(phases.iter().map(|phase| phase.name(&model.problem)));
    automaton(&names, |state| phases[state as usize] == Phase::Idle, steps)
}

/// What a specification does with a step that its constraint does not allow.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Breach {
    /// It goes to an unmarked dead end. TCT's files cannot hold an event that never occurs.
    DeadEnd,
    /// It has no transition, so that an import can tell a breach from blocking.
    Refused,
}

/// A constraint moves on the outcomes that concern it, which tell the action and the behavior.
pub(super) fn specs(
    problem: &Problem,
    alphabet: &Alphabet,
    breach: Breach,
) -> Vec<(String, Automaton)> {
    let mut specs = Vec::new();
    for (number, constraint) in (1..).zip(&problem.constraints) {
        let system = &constraint.system;
        let broken = system.states.len() as u32;
        let (mut steps, mut events) = (Vec::new(), BTreeSet::new());
        for (behavior, outcomes) in (0..).zip(&alphabet.outcomes) {
            for (outcome, &(event, _)) in outcomes {
                let next = |state| constraint.step(state, outcome.action, behavior);
                if states(system).any(|state| next(state) != Some(state)) {
                    events.insert(event);
                    steps.extend(
                        states(system).map(|state| (state, event, next(state).unwrap_or(broken))),
                    );
                }
            }
        }
        steps.retain(|step| breach == Breach::DeadEnd || step.2 != broken);
        let mut names = system.states.clone();
        names.extend(steps.iter().any(|step| step.2 == broken).then(|| "broken".into()));
        let spec = automaton(&names, |state| state != broken && system.may_rest(state), steps);
        specs.push((
            format!("C{number}"),
            spec.declaring(events).with_kind(Some(Kind::Specification)),
        ));
    }
    specs
}
