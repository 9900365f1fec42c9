//! State minimization.

use crate::Error;
use crate::error::deterministic;
use crate::procedures::graph;
use crate::procedures::partition::Partition;
use fixedbitset::FixedBitSet;
use foldhash::quality::FixedState;
use hashbrown::HashMap;
use std::hash::BuildHasher;
use tctkit_automata::{Automaton, StateId, internal};

/// The smallest automaton with the same closed language, marked language and vocal outputs. It is
/// not trimmed. Each class of states is numbered by its lowest member, as in TCT. O(m log n).
///
/// # Errors
///
/// The automaton is nondeterministic.
pub fn minstate(automaton: &Automaton) -> Result<Automaton, Error> {
    deterministic(&[automaton])?;
    let automaton = graph::reachable_part(automaton, &FixedBitSet::new());
    let classes = by_rounds(&automaton).unwrap_or_else(|| by_halves(&automaton));

    let (renamed, lowest) = graph::by_lowest_member(classes.iter().map(|&class| class as usize));
    if lowest.len() == classes.len() {
        return Ok(automaton);
    }
    Ok(graph::gather(&automaton, &lowest, &renamed))
}

/// What tells states apart before any event.
fn look(automaton: &Automaton, state: u32) -> (bool, Option<u16>, bool) {
    let state: StateId = internal::state(state);
    (automaton.is_marked(state), automaton.output(state), automaton.is_forbidden(state))
}

/// The class of each state by Moore's rounds, on hashes. A round is one pass in memory's order, and
/// short strings tell the states of a product apart, so this is usually the faster way. It gives up
/// unless the classes double every few rounds, which keeps it within O(m log n).
fn by_rounds(automaton: &Automaton) -> Option<Vec<u32>> {
    const ROUNDS_TO_DOUBLE: usize = 2;
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let rows = internal::rows(automaton);
    let states = || 0..automaton.state_count() as u32;
    let hasher = FixedState::default();
    let mut hashes: Vec<u64> =
        states().map(|state| hasher.hash_one(look(automaton, state))).collect();
    let mut firsts = HashMap::with_hasher(hasher.clone());
    let mut round = 0;
    let classes = loop {
        let mix = |hash: u64, (event, target): (tctkit_automata::Event, u32)| {
            (hash.rotate_left(23) ^ hashes[target as usize].wrapping_add(event.label().into()))
                .wrapping_mul(ODD)
        };
        hashes = states()
            .map(|state| hasher.hash_one(rows.edges(state).fold(hashes[state as usize], mix)))
            .collect();
        let before = firsts.len();
        firsts.clear();
        let classes: Vec<u32> =
            states().map(|state| *firsts.entry(hashes[state as usize]).or_insert(state)).collect();
        if firsts.len() == before || firsts.len() == classes.len() {
            break classes;
        }
        if firsts.len() >> (round / ROUNDS_TO_DOUBLE) == 0 {
            return None;
        }
        round += 1;
    };

    // States with different hashes do differ. That those with one hash do not has to be checked.
    let row =
        |state: u32| rows.edges(state).map(|(event, target)| (event, classes[target as usize]));
    let is_like = |(state, &first): (u32, &u32)| {
        state == first
            || look(automaton, state) == look(automaton, first) && row(state).eq(row(first))
    };
    states().zip(&classes).all(is_like).then_some(classes)
}

/// The class of each state. States and transitions are refined against each other, always by the
/// smaller half, so missing transitions cost nothing (Valmari and Lehtinen, 2008).
fn by_halves(automaton: &Automaton) -> Vec<u32> {
    let (size, rows) = (automaton.state_count(), internal::rows(automaton));
    let count = automaton.transition_count();
    let sources: Vec<u32> = automaton.transitions().map(|(s, _, _)| s.index() as u32).collect();
    let mut entering: Vec<u32> = (0..count as u32).collect();
    entering.sort_unstable_by_key(|&transition| rows.targets[transition as usize]);
    let mut first_entering = vec![0; size + 1];
    rows.targets.iter().for_each(|&target| first_entering[target as usize + 1] += 1);
    (0..size).for_each(|state| first_entering[state + 1] += first_entering[state]);

    let mut classes = Partition::by_key(size, |state| look(automaton, state));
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

    (0..size as u32).map(|state| classes.block_of(state) as u32).collect()
}
