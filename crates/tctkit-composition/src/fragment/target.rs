//! The target as a plain transition system.

use crate::System;
use crate::lts::Lts;

/// A target without guards, each state tagged with itself.
pub(super) fn as_lts(target: &System) -> Lts {
    let tags: Vec<u32> = (0..target.states.len() as u32).collect();
    Lts { edges: tags.iter().map(|&state| target.moves(state, 0).collect()).collect(), tags }
}

/// For each state of `target`, whether no task is under way: it is final, or has no final state
/// ahead. A fragment must always be able to reach such a state.
pub(crate) fn finished_states(target: &System) -> Vec<bool> {
    let under_way = as_lts(target).coreachable(|state| target.is_final(state as usize));
    (0..target.states.len()).map(|state| target.is_final(state) || !under_way[state]).collect()
}
