//! The states of one component that no supervisor enters, whatever the others do.

use crate::graph::Predecessors;
use tctkit_automata::{Automaton, Event, StateId, internal};

/// Each round costs a pass over the component, and the search is right wherever it stops.
const MAX_ROUNDS: usize = 4;

/// `automaton` with those states forbidden too that reach none of its marker states, and those from
/// which an event that `is_certain` leads to such. `None` if that adds nothing.
pub(super) fn forbidding_dead_states(
    automaton: &Automaton,
    is_certain: impl Fn(Event) -> bool,
) -> Option<Automaton> {
    let predecessors = Predecessors::new(automaton.state_count(), internal::rows(automaton));
    let mut dead = fixedbitset::FixedBitSet::with_capacity(automaton.state_count());
    dead.extend(automaton.forbidden_states().iter().map(|state| state.index()));
    for _ in 0..MAX_ROUNDS {
        let mut lost = predecessors.closure_avoiding(internal::marked(automaton), &dead);
        lost.toggle_range(..);
        if lost == dead {
            break;
        }
        let slips = automaton
            .transitions()
            .filter(|&(_, event, target)| lost.contains(target.index()) && is_certain(event));
        dead.extend(slips.map(|(source, _, _)| source.index()));
        dead.union_with(&lost);
    }
    let states: Vec<StateId> = dead.ones().map(|state| internal::state(state as u32)).collect();
    let is_more = states.len() > automaton.forbidden_states().len();
    is_more.then(|| automaton.clone().with_forbidden(states).expect("they are its states"))
}
