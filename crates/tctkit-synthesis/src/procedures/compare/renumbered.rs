//! Isomorphism of nondeterministic automata, where no two states are bisimilar.

use crate::procedures::graph;
use crate::procedures::observation::cells;
use crate::procedures::subsets::Events;
use crate::{Budget, Error, Strength};
use tctkit_automata::{Automaton, StateId, internal};

pub(super) enum Partners {
    /// For each state of the first, its partner in the second.
    Found(Vec<StateId>),
    None,
    /// Some states are bisimilar, so only a search could tell.
    Unknown,
}

/// Pairs the states of `a` and `b` off by bisimilarity, state 0 with state 0. That finds every
/// isomorphism between the quotients that `supqc` gives.
pub(super) fn partners(a: &Automaton, b: &Automaton, budget: &Budget) -> Result<Partners, Error> {
    let size = a.state_count();
    if a == b {
        return Ok(Partners::Found(a.states().collect()));
    }
    if (size, a.transition_count()) != (b.state_count(), b.transition_count()) {
        return Ok(Partners::None);
    }
    let mut rows = internal::Rows::default();
    let mut marked = fixedbitset::FixedBitSet::with_capacity(2 * size);
    for (automaton, first) in [(a, 0), (b, size)] {
        for state in automaton.states() {
            graph::push_row(
                &mut rows,
                automaton
                    .outgoing(state)
                    .map(|(event, to)| (event, (first + to.index()) as u32))
                    .collect(),
            );
        }
        marked.extend(automaton.marked_states().map(|state| first + state.index()));
    }
    let both = internal::assemble(2 * size, rows, marked, Vec::new());

    // Cells are numbered by their lowest members, so those of `a` are its states if all are apart.
    let cells = cells(&both, &Events::default(), Strength::Plain, budget)?;
    let (own, partners) = cells.split_at(size);
    let mut sorted = partners.to_vec();
    sorted.sort_unstable();
    let same_output =
        |(state, &partner): (_, &u32)| b.output(state) == a.output(internal::state(partner));
    if !own.iter().copied().eq(0..size as u32) {
        return Ok(Partners::Unknown);
    }
    if sorted != own || partners[0] != 0 || !b.states().zip(partners).all(same_output) {
        return Ok(Partners::None);
    }
    Ok(Partners::Found(graph::positions(size, partners).into_iter().map(internal::state).collect()))
}
