//! The event labels of an export.
//!
//! Behavior j, from 1, is delegation 2j − 1. Even labels count up from 0, skipping PiTCT's 1000:
//! the requests, then each behavior's states, then the environment's. In the maximal plant the
//! requests are the odd labels after the delegations, and there are no outcomes.

use super::PlantKind;
use crate::model::{ENVIRONMENT, Model, Request, TARGET};
use crate::{Error, Problem, System};
use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::{Event, EventNames};

#[derive(Clone, Debug)]
pub(super) struct Labels {
    /// The label of each target transition.
    pub requests: BTreeMap<(u32, Request), Event>,
    pub delegations: Vec<Event>,
    /// For each behavior, a label for each state.
    pub outcomes: Vec<Vec<Event>>,
    pub environment: Vec<Event>,
    pub names: EventNames,
}

/// Hands out labels, and goes on counting past the last so that the error can say how many.
pub(super) struct Counter {
    next: [usize; 2],
    highest: usize,
    names: EventNames,
    only_identifiers: bool,
}

impl Counter {
    pub fn new() -> Counter {
        Counter { next: [0, 1], highest: 0, names: EventNames::new(), only_identifiers: false }
    }

    /// Its names are ASCII identifiers, which come back unchanged from every tool.
    pub fn of_identifiers() -> Counter {
        Counter { only_identifiers: true, ..Counter::new() }
    }

    fn spelled(&self, name: String) -> String {
        if !self.only_identifiers {
            return name;
        }
        let word = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
        if word.starts_with(|c: char| c.is_ascii_alphabetic()) { word } else { format!("b{word}") }
    }

    pub fn delegations(&mut self, problem: &Problem) -> Vec<Event> {
        problem.behaviors.iter().map(|b| self.take(true, format!("delegate:{}", b.name))).collect()
    }

    /// The names, unless the labels ran out.
    pub fn finish(&mut self) -> Result<EventNames, Error> {
        if self.highest > Event::MAX_LABEL as usize {
            return Err(Error::Labels { needed: self.highest, limit: Event::MAX_LABEL });
        }
        Ok(std::mem::take(&mut self.names))
    }

    pub fn take(&mut self, controllable: bool, mut name: String) -> Event {
        let next = &mut self.next[usize::from(controllable)];
        let label = *next + if *next == Event::PITCT_SILENT.index() { 2 } else { 0 };
        (*next, self.highest) = (label + 2, self.highest.max(label));
        let Ok(event) = Event::new(label as u64) else { return Event::from(0) };
        name = self.spelled(name);
        while self.names.insert(event, &name).is_err() {
            name = self.spelled(format!("{name}~{label}"));
        }
        event
    }

    fn outcomes(&mut self, system: &System) -> Vec<Event> {
        system
            .states
            .iter()
            .map(|state| self.take(false, format!("{}:{state}", system.name)))
            .collect()
    }
}

impl Labels {
    pub fn new(problem: &Problem, kind: PlantKind) -> Result<Labels, Error> {
        let mut counter = Counter::new();
        let delegations = counter.delegations(problem);

        let (target, maximal) = (&problem.target, kind == PlantKind::Maximal);
        let nondeterministic: BTreeSet<u32> = target.nondeterministic_actions().collect();
        // Transitions share a label unless the supervisor has to tell them apart.
        let mut groups: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for t in &target.transitions {
            let to = (maximal || nondeterministic.contains(&t.action)).then_some(t.to);
            let members = groups.entry((t.action, to, maximal.then_some(t.from))).or_default();
            members.push((t.from, Request { action: t.action, to: t.to }));
        }
        let mut requests = BTreeMap::new();
        for ((action, to, from), members) in groups {
            let from = from.map_or(String::new(), |from| format!("{}:", target.state_name(from)));
            let to = to.map_or(String::new(), |to| format!(":{}", target.state_name(to)));
            let event = counter
                .take(maximal, format!("request:{from}{}{to}", problem.actions[action as usize]));
            requests.extend(members.into_iter().map(|member| (member, event)));
        }

        let outcomes =
            problem.behaviors.iter().filter(|_| !maximal).map(|b| counter.outcomes(b)).collect();
        let environment =
            problem.environment().map_or_else(Vec::new, |system| counter.outcomes(system));
        Ok(Labels { requests, delegations, outcomes, environment, names: counter.finish()? })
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
        let asked = self.requests[&(model.packing.get(key, TARGET), request)];
        let moved = self.outcomes[behavior][model.behavior_state(outcome, behavior) as usize];
        let environment = self.environment.get(model.packing.get(outcome, ENVIRONMENT) as usize);
        [asked, self.delegations[behavior], moved].into_iter().chain(environment.copied()).collect()
    }
}
