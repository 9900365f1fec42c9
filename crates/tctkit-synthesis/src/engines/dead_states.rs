//! The states of one component that no supervisor enters, whatever the other components do.
//!
//! # What it computes
//!
//! A state is *dead* if its own automaton cannot reach a marker state from it without passing a dead or a
//! forbidden one. So is a state from which an event that nothing can stop leads to a dead one. The dead
//! states are forbidden before synthesis, so that no engine explores what lies beyond them.
//!
//! # An example
//!
//! A requirement often has an error state with no way out, and leaves the other components free there.
//! Without this step, the engines build every combination of their states behind that error, and only
//! then find all of them blocking.
//!
//! # Why it is correct
//!
//! A path of the product is also a path of each component, and a marker state of the product is marked in
//! each. So a state of the product with a dead part is blocking, or leads uncontrollably to one that is,
//! and the supervisor would lose it anyway.
//!
//! # Source
//!
//! Compositional synthesis does the same to each component, and calls it half-way synthesis.
//!
//! # Where it is weak
//!
//! It ignores guards and variables. An event counts as unstoppable only if it is uncontrollable and a
//! single plant has it. If the supervisor turns out empty, the synthesis is repeated without this step,
//! so that the explanation is about the user's own model.

use crate::procedures::graph::Predecessors;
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
        let uncontrollable = automaton
            .transitions()
            .filter(|&(_, event, target)| lost.contains(target.index()) && is_certain(event));
        dead.extend(uncontrollable.map(|(source, _, _)| source.index()));
        dead.union_with(&lost);
    }
    let states: Vec<StateId> = dead.ones().map(|state| internal::state(state as u32)).collect();
    let is_more = states.len() > automaton.forbidden_states().len();
    is_more.then(|| automaton.clone().with_forbidden(states).expect("they are its states"))
}
