//! The procedures on one automaton that take linear time.

use crate::Error;
use crate::error::{addressable, deterministic};
use crate::procedures::graph;
use crate::procedures::inherit;
use fixedbitset::FixedBitSet;
use std::collections::BTreeSet;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event, StateId};

/// The states that are reachable and can reach a marker state, in their old order. O(n + m).
///
/// # Errors
///
/// It never fails. The result has the type of the other procedures.
pub fn trim(automaton: &Automaton) -> Result<Automaton, Error> {
    let mut blocking = graph::coreachable(automaton);
    blocking.toggle_range(..);
    Ok(graph::reachable_part(automaton, &blocking))
}

/// The reachable states, numbered breadth-first with events ascending. O(n + m).
///
/// # Errors
///
/// It never fails. The result has the type of the other procedures.
pub fn bfs(automaton: &Automaton) -> Result<Automaton, Error> {
    Ok(graph::restrict(automaton, &graph::reachable(automaton)))
}

/// One marked state that loops on the alphabet of `automaton`.
///
/// # Errors
///
/// It never fails. The result has the type of the other procedures.
pub fn allevents(automaton: &Automaton) -> Result<Automaton, Error> {
    let mut rows = Rows::default();
    for &event in automaton.declared_alphabet() {
        rows.push(event, 0);
    }
    rows.end_row();
    let loops = internal::assemble(1, rows, FixedBitSet::from_iter([0]), Vec::new());
    Ok(inherit::events(loops, &[automaton]).with_kind(None))
}

/// Adds a loop on each of `events` wherever that event is undefined. O(m + n·|events|).
///
/// # Errors
///
/// The result has too many transitions.
pub fn selfloop(automaton: &Automaton, events: &[Event]) -> Result<Automaton, Error> {
    let size = automaton.state_count();
    let rows = complete(automaton, size, events.iter().copied().collect(), |state| state)?;
    let marked = internal::marked(automaton).clone();
    let looped = internal::assemble(size, rows, marked, automaton.vocal_states().to_vec());
    Ok(inherit::all(looped, automaton))
}

/// The same automaton for a tool that knows only the events on transitions: its
/// [blocked events](Automaton::blocked_events), if any, loop on one more state, which is unreachable.
/// The empty automaton stays as it is, since it blocks everything anyway. O(n + m).
pub fn embody_alphabet(automaton: &Automaton) -> Automaton {
    let blocked = automaton.blocked_events();
    if blocked.is_empty() || automaton.is_empty() {
        return automaton.clone();
    }
    let extra = automaton.state_count();
    let mut rows = internal::rows(automaton).clone();
    while rows.len() < extra {
        rows.end_row();
    }
    for event in blocked {
        rows.push(event, extra as u32);
    }
    rows.end_row();
    let marked = internal::marked(automaton).clone();
    let embodied = internal::assemble(extra + 1, rows, marked, automaton.vocal_states().to_vec());
    let embodied = inherit::extended(embodied, automaton);
    let Some(mut names) = automaton.state_names().cloned() else { return embodied };
    names.push("unreachable");
    embodied.with_state_names(names).expect("the extra state has its name")
}

/// Marks Σ* − Lm, where Σ is the alphabet and `events`: undefined events lead to a new last state,
/// the marking is flipped, and unreachable states are dropped. O(n·|Σ|).
///
/// # Errors
///
/// The automaton is nondeterministic, or the result is too large.
pub fn complement(automaton: &Automaton, events: &[Event]) -> Result<Automaton, Error> {
    deterministic(&[automaton])?;
    let sink = automaton.state_count();
    let alphabet = automaton.declared_alphabet().iter().chain(events).copied().collect();
    let rows = complete(automaton, sink + 1, alphabet, |_| sink as u32)?;
    let mut marked = internal::marked(automaton).clone();
    marked.grow(sink + 1);
    marked.toggle_range(..);
    let total = internal::assemble(sink + 1, rows, marked, automaton.vocal_states().to_vec());
    Ok(graph::reachable_part(&inherit::extended(total, automaton), &FixedBitSet::new()))
}

/// The rows of states `0..size`, with each undefined one of `events` leading to `fallback(state)`.
fn complete(
    automaton: &Automaton,
    size: usize,
    events: BTreeSet<Event>,
    fallback: impl Fn(u32) -> u32,
) -> Result<Rows, Error> {
    addressable(size.saturating_mul(events.len()))?;
    let mut rows = Rows::default();
    for state in 0..size as u32 {
        let mut wanted = events.iter().copied().peekable();
        for (event, target) in internal::rows(automaton).edges(state) {
            while let Some(missing) = wanted.next_if(|&other| other < event) {
                rows.push(missing, fallback(state));
            }
            wanted.next_if_eq(&event);
            rows.push(event, target);
        }
        wanted.for_each(|missing| rows.push(missing, fallback(state)));
        addressable(rows.events.len())?;
        rows.end_row();
    }
    Ok(rows)
}

/// The states that [`trim`] would remove.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Survey {
    /// The states that no string leads to.
    pub unreachable: Vec<StateId>,
    /// The reachable states from which no string leads to a marker state.
    pub blocking: Vec<StateId>,
    /// A shortest string to a blocking state, if there is one.
    pub blocking_witness: Option<Vec<Event>>,
}

/// Finds the unreachable and the blocking states. Takes nondeterministic automata too. O(n + m).
pub fn survey(automaton: &Automaton) -> Survey {
    let (size, rows) = (automaton.state_count(), internal::rows(automaton));
    let reachable: FixedBitSet = graph::reachable(automaton).iter().map(|&s| s as usize).collect();
    let coreachable = graph::coreachable(automaton);
    let blocks = |s: usize| reachable.contains(s) && !coreachable.contains(s);
    Survey {
        unreachable: automaton.states().filter(|s| !reachable.contains(s.index())).collect(),
        blocking: automaton.states().filter(|s| blocks(s.index())).collect(),
        blocking_witness: graph::shortest_path(size, rows, |_| true, |s| blocks(s as usize))
            .map(|(events, _)| events),
    }
}
