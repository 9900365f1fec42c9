//! The events of the network.
//!
//! Behavior j, from 1, is delegation 2j − 1. The even labels are the requests, each behavior's
//! outcomes, the environment's, and then the breaches of final states. An event exists only if the
//! target can request its action, so that every component that should hold it back has it.

use crate::model::{ENVIRONMENT, Model, Request};
use crate::tct::labels::Counter;
use crate::{Error, System};
use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::{Event, EventNames};

/// The transitions of one system that share an event.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Move {
    pub action: u32,
    /// The next state, unless the action tells it.
    pub to: Option<u32>,
    /// The environment's state, if the system has a guard on this action.
    pub under: Option<u32>,
}

/// For each move, its event and its (source, target) pairs.
pub(super) type Moves = BTreeMap<Move, (Event, Vec<(u32, u32)>)>;

#[derive(Clone, Debug)]
pub(crate) struct Alphabet {
    pub(super) requests: Moves,
    pub(super) delegations: Vec<Event>,
    /// For each behavior.
    pub(super) outcomes: Vec<Moves>,
    pub(super) environment: Moves,
    /// For each behavior that can be found unfinished while the target rests, the event of that.
    pub(super) unfinished: BTreeMap<usize, Event>,
    pub names: EventNames,
}

/// Labels the transitions of `system` that `exist`, by action and guard, and by next state if `tells_to`.
fn label(
    model: &Model,
    system: &System,
    prefix: &str,
    exists: impl Fn(u32, Option<u32>) -> bool,
    tells_to: impl Fn(u32) -> bool,
    counter: &mut Counter,
) -> Moves {
    let (actions, environment) = (&model.problem.actions, model.problem.environment());
    let guarded = system.transitions.iter().filter(|t| t.guard.is_some());
    let guarded = BTreeSet::from_iter(guarded.map(|t| t.action));
    let mut groups: BTreeMap<Move, Vec<(u32, u32)>> = BTreeMap::new();
    for t in &system.transitions {
        let cases: Vec<Option<u32>> = match &t.guard {
            Some(guard) => guard.iter().copied().map(Some).collect(),
            None if guarded.contains(&t.action) => model.environments().map(Some).collect(),
            None => vec![None],
        };
        for under in cases.into_iter().filter(|&under| exists(t.action, under)) {
            let to = tells_to(t.action).then_some(t.to);
            groups.entry(Move { action: t.action, to, under }).or_default().push((t.from, t.to));
        }
    }
    let labelled = groups.into_iter().map(|(one, pairs)| {
        let mut name = format!("{prefix}:{}", actions[one.action as usize]);
        name.extend(one.to.map(|to| format!(":{}", system.state_name(to))));
        let under = environment.zip(one.under);
        name.extend(under.map(|(system, state)| format!(":in:{}", system.state_name(state))));
        (one, (counter.take(false, name), pairs))
    });
    labelled.collect()
}

/// The event of the move that covers this transition in this state of the environment.
fn event_of(moves: &Moves, action: u32, to: u32, under: u32) -> Option<Event> {
    let forms = [Some(to), None].into_iter().flat_map(|to| [(to, None), (to, Some(under))]);
    forms.filter_map(|(to, under)| moves.get(&Move { action, to, under })).map(|one| one.0).next()
}

impl Alphabet {
    pub fn new(model: &Model) -> Result<Alphabet, Error> {
        let (problem, counter) = (&*model.problem, &mut Counter::of_identifiers());
        let delegations = counter.delegations(problem);

        let is_possible = |action, under: Option<u32>| {
            let mut states = model.environments().filter(|&e| under.is_none_or(|only| only == e));
            states.any(|state| model.environment_successors(state, action).next().is_some())
        };
        let ambiguous = BTreeSet::from_iter(problem.target.nondeterministic_actions());
        let is_ambiguous = |action| ambiguous.contains(&action);
        let requests = label(model, &problem.target, "request", is_possible, is_ambiguous, counter);

        let requested = BTreeSet::from_iter(requests.keys().map(|one| one.action));
        let mut outcomes_of = |system: &System| {
            let is_requested = |action, _| requested.contains(&action);
            label(model, system, &system.name, is_requested, |_| true, counter)
        };
        let outcomes = problem.behaviors.iter().map(&mut outcomes_of).collect();
        let environment = problem.environment().map(outcomes_of).unwrap_or_default();

        let can_rest = (0..problem.target.states.len()).any(|state| problem.target.is_final(state));
        let mut unfinished = BTreeMap::new();
        for (at, behavior) in problem.behaviors.iter().enumerate() {
            if can_rest && !(0..behavior.states.len() as u32).all(|state| behavior.may_rest(state))
            {
                unfinished.insert(at, counter.take(false, format!("unfinished:{}", behavior.name)));
            }
        }
        let names = counter.finish()?;
        Ok(Alphabet { requests, delegations, outcomes, environment, unfinished, names })
    }

    /// The events by which `behavior` serves `request` and leads from `key` to `outcome`.
    pub fn path(
        &self,
        model: &Model,
        key: &[u64],
        request: Request,
        behavior: usize,
        outcome: &[u64],
    ) -> Vec<Event> {
        let [before, after] = [key, outcome].map(|key| model.packing.get(key, ENVIRONMENT));
        let state = model.behavior_state(outcome, behavior);
        let events = [
            event_of(&self.requests, request.action, request.to, before),
            Some(self.delegations[behavior]),
            event_of(&self.outcomes[behavior], request.action, state, before),
            event_of(&self.environment, request.action, after, before),
        ];
        events.into_iter().flatten().collect()
    }
}
