//! Forcing an event by disabling a timeout.

use crate::Error;
use crate::error::{addressable, deterministic};
use crate::procedures::graph;
use crate::procedures::inherit;
use crate::procedures::subsets::Events;
use fixedbitset::FixedBitSet;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event};

/// Lets a supervisor force the `forcible` events ahead of the `preemptible` ones, by disabling
/// `timeout`. That should be controllable, and new to `automaton`.
///
/// At each state q that has events of both kinds, `timeout` leads to a new state q′, unmarked and
/// silent, and q loses its preemptible events. q′ has all of q's events but the forcible ones, with
/// the same targets, except that a loop on an event of neither kind stays at q′. An event of both kinds
/// is only forcible. New states come last, and unreachable ones are dropped. O(n + m).
///
/// # Errors
///
/// The automaton is nondeterministic, or the result is too large.
pub fn force(
    automaton: &Automaton,
    forcible: &[Event],
    preemptible: &[Event],
    timeout: Event,
) -> Result<Automaton, Error> {
    deterministic(&[automaton])?;
    let (forcible, preemptible) = (Events::of(forcible), Events::of(preemptible));
    let is_preempted = |event: Event| preemptible.has(event) && !forcible.has(event);
    let old = internal::rows(automaton);
    let size = automaton.state_count() as u32;
    addressable(2 * old.events.len() + size as usize)?;

    let mut rows = Rows::default();
    let mut contested = Vec::new();
    for state in 0..size {
        let events = old.row(state).0;
        let mut edges: Vec<_> = old.edges(state).collect();
        if events.iter().any(|&event| forcible.has(event))
            && events.iter().any(|&event| is_preempted(event))
        {
            edges.retain(|&(event, _)| !is_preempted(event));
            edges.push((timeout, size + contested.len() as u32));
            contested.push(state);
        }
        graph::push_row(&mut rows, edges);
    }
    for (late, &state) in (size..).zip(&contested) {
        for (event, target) in old.edges(state).filter(|&(event, _)| !forcible.has(event)) {
            rows.push(event, if target == state && !is_preempted(event) { late } else { target });
        }
        rows.end_row();
    }

    let marked = internal::marked(automaton).clone();
    let whole = internal::assemble(rows.len(), rows, marked, automaton.vocal_states().to_vec());
    Ok(graph::reachable_part(&inherit::extended(whole, automaton), &FixedBitSet::new()))
}
