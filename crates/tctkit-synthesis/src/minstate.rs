//! State minimization.

use crate::Error;
use crate::error::deterministic;
use crate::graph::{self, NONE};
use crate::partition::Partition;
use fixedbitset::FixedBitSet;
use tctkit_automata::{Automaton, internal};

/// The smallest automaton with the same closed language, marked language and vocal outputs. It is
/// not trimmed. Each class of states is numbered by its lowest member, as in TCT.
///
/// States and transitions are refined against each other, always by the smaller half, so missing
/// transitions cost nothing (Valmari and Lehtinen, 2008). O(m log n).
pub fn minstate(automaton: &Automaton) -> Result<Automaton, Error> {
    deterministic(&[automaton])?;
    let automaton = graph::reachable_part(automaton, &FixedBitSet::new());
    let (size, rows) = (automaton.state_count(), internal::rows(&automaton));
    let count = automaton.transition_count();
    let sources: Vec<u32> = automaton.transitions().map(|(s, _, _)| s.index() as u32).collect();
    let mut entering: Vec<u32> = (0..count as u32).collect();
    entering.sort_unstable_by_key(|&transition| rows.targets[transition as usize]);
    let mut first_entering = vec![0; size + 1];
    rows.targets.iter().for_each(|&target| first_entering[target as usize + 1] += 1);
    (0..size).for_each(|state| first_entering[state + 1] += first_entering[state]);

    let mut classes = Partition::by_key(size, |state| {
        let state = internal::state(state);
        (automaton.is_marked(state), automaton.output(state), automaton.is_forbidden(state))
    });
    // A bundle holds transitions with one event and, in the end, one target class.
    let mut bundles = Partition::by_key(count, |transition| rows.events[transition as usize]);
    let (mut next_bundle, mut next_class) = (0, 1);
    while next_bundle < bundles.block_count() {
        bundles.members(next_bundle).iter().for_each(|&t| classes.touch(sources[t as usize]));
        classes.split();
        next_bundle += 1;
        while next_class < classes.block_count() {
            for state in classes.members(next_class).iter().map(|&state| state as usize) {
                let transitions = &entering[first_entering[state]..first_entering[state + 1]];
                transitions.iter().for_each(|&transition| bundles.touch(transition));
            }
            bundles.split();
            next_class += 1;
        }
    }

    let (mut numbers, mut lowest) = (vec![NONE; classes.block_count()], Vec::new());
    let number_of = |state| {
        let number = &mut numbers[classes.block_of(state)];
        if *number == NONE {
            *number = lowest.len() as u32;
            lowest.push(state);
        }
        *number
    };
    let renamed: Vec<u32> = (0..size as u32).map(number_of).collect();
    Ok(graph::gather(&automaton, &lowest, &renamed))
}
