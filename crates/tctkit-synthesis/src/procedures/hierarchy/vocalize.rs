//! Giving outputs to transitions.

use crate::error::deterministic;
use crate::procedures::graph;
use crate::procedures::inherit;
use crate::procedures::product::explore_pairs;
use crate::{Budget, Error};
use std::collections::BTreeMap;
use tctkit_automata::{Automaton, Event, StateId, internal};

/// An output for some transitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Vocalization {
    /// The state that the transition leaves, or `None` for all that have the event.
    pub source: Option<StateId>,
    /// Its event.
    pub event: Event,
    /// The output, or 0 for silence.
    pub output: u16,
}

/// Makes each named transition enter a copy of its target that has the output. There is one copy for
/// each target and output, and a later entry overrides an earlier one. The result is the reachable
/// part, numbered breadth-first and not minimized. O(n + m) in the result.
///
/// # Errors
///
/// The automaton is nondeterministic or lacks a named transition, or the result is too large.
pub fn vocalize(
    automaton: &Automaton,
    outputs: &[Vocalization],
    budget: &Budget,
) -> Result<Automaton, Error> {
    deterministic(&[automaton])?;
    if automaton.is_empty() {
        return Ok(automaton.clone());
    }
    let mut given = BTreeMap::new();
    for (at, &Vocalization { source, event, output }) in outputs.iter().enumerate() {
        let exists = match source {
            Some(state) => automaton.step(state, event).is_some(),
            None => automaton.alphabet().contains(&event),
        };
        if !exists {
            return Err(Error::NoSuchTransition { state: source, event });
        }
        given.insert((source, event), (at, output));
    }

    // A pair is a state and its copy: 0 for the original, and else one more than the output.
    let (rows, copies) = explore_pairs(budget, |state, _, emit| {
        for (event, target) in internal::rows(automaton).edges(state) {
            let entries =
                [Some(internal::state(state)), None].map(|source| given.get(&(source, event)));
            let latest = entries.into_iter().max().flatten();
            emit(event, target, latest.map_or(0, |&(_, output)| u32::from(output) + 1));
        }
    })?;
    let order: Vec<u32> = copies.iter().map(|&(state, _)| state).collect();
    let outputs = copies.iter().map(|&(state, copy)| match copy.checked_sub(1) {
        Some(output) => output as u16,
        None => automaton.output(internal::state(state)).unwrap_or(0),
    });
    let vocal =
        (0..).map(internal::state).zip(outputs).filter(|&(_, output)| output != 0).collect();
    let result = internal::assemble(
        order.len(),
        rows,
        graph::gather_set(internal::marked(automaton), &order),
        vocal,
    );
    Ok(inherit::events(inherit::states(result, automaton, &order), &[automaton]))
}
