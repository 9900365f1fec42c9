//! Why an event is not allowed in a state.

use super::subject::Subject;
use crate::engines::symbolic::descent;
use crate::{Budget, Error};
use std::borrow::Cow;
use tctkit_automata::Event;
use tctkit_models::internal::{Culprit, Outcome};
use tctkit_models::{Model, Simulator};

/// What holds an event back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// Nothing does.
    Enabled,
    /// The plant cannot do it.
    Plant,
    /// A specification refuses it, or it leads straight to a forbidden state or out of a variable's range.
    Specification,
    /// Uncontrollable events can follow, the last of which is refused, overflows or enters a forbidden state.
    Uncontrollable,
    /// After it and perhaps some uncontrollable events, no marker state can be reached safely.
    Blocking,
    /// Likewise, no state that a reachability requirement asks for can be reached safely.
    Reachability,
}

impl Cause {
    /// `enabled`, `plant`, `specification`, `uncontrollable`, `blocking` or `reachability`.
    pub fn name(self) -> &'static str {
        match self {
            Cause::Enabled => "enabled",
            Cause::Plant => "plant",
            Cause::Specification => "specification",
            Cause::Uncontrollable => "uncontrollable",
            Cause::Blocking => "blocking",
            Cause::Reachability => "reachability",
        }
    }
}

/// The result of [`why`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Why {
    /// What holds the event back.
    pub cause: Cause,
    /// The event, and then a shortest uncontrollable way to the trouble. It is empty if it is enabled.
    pub path: Vec<Event>,
    /// The names of those who cannot, who refuse, or who are stuck in the end.
    pub by: Vec<String>,
    /// What the plants or the specifications have against the last event of the path, a sentence for each.
    /// It says which guard is false, or which value would be out of range.
    pub details: Vec<String>,
}

/// Why `event` is not allowed where `simulator` is. If it is the supervisor's doing, this costs about
/// one synthesis from the state that the event leads to, on decision diagrams.
///
/// # Errors
///
/// A limit of `budget` was reached.
pub fn why(simulator: &Simulator, event: Event, budget: &Budget) -> Result<Why, Error> {
    if !simulator.targets(event).is_empty() {
        return Ok(Why {
            cause: Cause::Enabled,
            path: Vec::new(),
            by: Vec::new(),
            details: Vec::new(),
        });
    }
    why_not(simulator.system().model(), simulator.state(), event, budget)
}

/// For an event that the supervisor of `model` does not allow in its `state`.
pub(super) fn why_not(
    model: &Model,
    state: &[u32],
    event: Event,
    budget: &Budget,
) -> Result<Why, Error> {
    let answer = |cause, path: Vec<Event>, by: Vec<Culprit>, state: &[u32]| {
        let last = path.last().copied().filter(|_| cause != Cause::Blocking);
        let details = last.map(|last| model.objections(&by, last, state)).unwrap_or_default();
        Ok(Why { cause, path, by: model.culprit_names(by), details })
    };
    let Some(rule) = model.rules().of(event) else {
        return answer(Cause::Plant, vec![event], Vec::new(), state);
    };
    let mut targets = Vec::new();
    match model.step(rule, state, &mut targets) {
        Outcome::Impossible => {
            return answer(Cause::Plant, vec![event], model.objectors(rule, state, true), state);
        }
        Outcome::Refused => {
            let by = model.objectors(rule, state, false);
            return answer(Cause::Specification, vec![event], by, state);
        }
        Outcome::Overflow(slot) => {
            return answer(Cause::Specification, vec![event], vec![Culprit::Slot(slot)], state);
        }
        Outcome::Occurs => {}
    }
    let target = &targets[..state.len()];
    if model.is_forbidden(target) {
        return answer(Cause::Specification, vec![event], model.breaches(target).collect(), target);
    }

    let (subject, positions) = Subject::of(model);
    let start = Vec::from_iter(positions.iter().map(|slot| slot.map_or(0, |slot| target[slot])));
    let is_held = subject.rules().can_hold(&start);
    let rules = if is_held { Cow::Borrowed(subject.rules()) } else { subject.declared_rules() };
    let ((way, key), goal) = descent(&rules, &*subject.tuples(true), &start, budget)?;
    let (mut path, end) = ([&[event][..], &way].concat(), subject.unpacker(&positions)(&key));
    match (breach(model, &end), goal) {
        (Some((last, by)), _) => {
            path.extend(last);
            answer(Cause::Uncontrollable, path, by, &end)
        }
        (None, Some(goal)) => answer(Cause::Reachability, path, vec![Culprit::Goal(goal)], &end),
        (None, None) => answer(Cause::Blocking, path, model.stuck(&end), &end),
    }
}

/// If `state` is bad: the uncontrollable event that makes it so, unless it is forbidden itself, and who objects.
pub(super) fn breach(model: &Model, state: &[u32]) -> Option<(Option<Event>, Vec<Culprit>)> {
    if model.is_forbidden(state) {
        return Some((None, model.breaches(state).collect()));
    }
    let mut rules = model.rules().candidates(state).filter(|rule| !rule.event.is_controllable());
    rules.find_map(|rule| match model.step(rule, state, &mut Vec::new()) {
        Outcome::Refused => Some((Some(rule.event), model.objectors(rule, state, false))),
        Outcome::Overflow(slot) => Some((Some(rule.event), vec![Culprit::Slot(slot)])),
        Outcome::Impossible | Outcome::Occurs => None,
    })
}
