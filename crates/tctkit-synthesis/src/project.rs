//! The procedures that may need the subset construction.

use crate::error::{addressable, deterministic};
use crate::{Budget, Error, inherit, minstate};
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use std::collections::BTreeMap;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event};

/// The minimal automaton for the natural projection that erases the `null` events from the closed
/// and the marked language. Exponential in the worst case.
///
/// A nondeterministic operand is determinized. As in TCT, vocal outputs are dropped unless there is
/// nothing to erase or determinize. A state is forbidden when it stands for one that is.
pub fn project(automaton: &Automaton, null: &[Event], budget: &Budget) -> Result<Automaton, Error> {
    let null: FixedBitSet = null.iter().map(|event| event.index()).collect();
    let is_null = |event: &Event| null.contains(event.index());
    let needs_subsets =
        automaton.alphabet().iter().any(is_null) || automaton.nondeterminism().is_some();
    let minimal = if needs_subsets {
        minstate(&determinize(automaton, &null, budget)?)?
    } else {
        // The declared alphabet may lose events, so it is not taken over here.
        let bare = automaton.clone().without_declarations();
        minstate(&inherit::same_states(bare, automaton))?
    };
    Ok(inherit::mapped_events(minimal, &[automaton], |event| Some(event).filter(|e| !is_null(e))))
}

/// Replaces each event in `map` by its image, all at once. States keep their numbers unless two
/// events of a state fall together; then the result is determinized and minimized, as in TCT.
pub fn relabel(
    automaton: &Automaton,
    map: &BTreeMap<Event, Event>,
    budget: &Budget,
) -> Result<Automaton, Error> {
    deterministic(&[automaton])?;
    let (mut rows, mut row) = (Rows::default(), Vec::new());
    for state in automaton.states() {
        row.extend(automaton.outgoing(state).map(|(e, t)| (*map.get(&e).unwrap_or(&e), t)));
        row.sort_unstable();
        row.dedup();
        row.drain(..).for_each(|(event, target)| rows.push(event, target.index() as u32));
        rows.end_row();
    }
    let (marked, vocal) = (internal::marked(automaton).clone(), automaton.vocal_states().to_vec());
    let relabelled = internal::assemble(automaton.state_count(), rows, marked, vocal);
    let mut relabelled = inherit::same_states(relabelled, automaton);
    if relabelled.nondeterminism().is_some() {
        relabelled = minstate(&determinize(&relabelled, &FixedBitSet::new(), budget)?)?;
    }
    Ok(inherit::mapped_events(relabelled, &[automaton], |e| Some(*map.get(&e).unwrap_or(&e))))
}

/// The subset construction, breadth-first, with the `null` events silent.
fn determinize(
    source: &Automaton,
    null: &FixedBitSet,
    budget: &Budget,
) -> Result<Automaton, Error> {
    let edges = internal::rows(source);
    let mut member = FixedBitSet::with_capacity(source.state_count());
    let mut closure = |mut states: Vec<u32>| -> Box<[u32]> {
        states.iter().for_each(|&state| member.insert(state as usize));
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            next += 1;
            let silent = edges.edges(state).filter(|(event, _)| null.contains(event.index()));
            states.extend(silent.map(|(_, t)| t).filter(|&t| !member.put(t as usize)));
        }
        states.iter().for_each(|&state| member.remove(state as usize));
        states.sort_unstable();
        states.into()
    };
    let mut subsets = IndexSet::<_, foldhash::fast::FixedState>::default();
    subsets.insert(closure(vec![0]));
    let (mut rows, mut marked, mut moves) = (Rows::default(), FixedBitSet::new(), Vec::new());
    while let Some(subset) = subsets.get_index(rows.len()) {
        if subset.iter().any(|&state| source.is_marked(internal::state(state))) {
            marked.grow_and_insert(rows.len());
        }
        moves.clear();
        moves.extend(subset.iter().flat_map(|&state| edges.edges(state)));
        moves.retain(|(event, _)| !null.contains(event.index()));
        moves.sort_unstable();
        moves.dedup();
        for same_event in moves.chunk_by(|a, b| a.0 == b.0) {
            let targets = closure(same_event.iter().map(|&(_, target)| target).collect());
            rows.push(same_event[0].0, subsets.insert_full(targets).0 as u32);
        }
        addressable(rows.events.len())?;
        rows.end_row();
        budget.check("the subset construction", rows.len(), subsets.len())?;
    }
    let result = internal::assemble(subsets.len(), rows, marked, Vec::new());
    let forbidden = result.states().filter(|subset| {
        subsets[subset.index()].iter().any(|&state| source.is_forbidden(internal::state(state)))
    });
    Ok(result.with_forbidden(forbidden).expect("they are its own states"))
}
