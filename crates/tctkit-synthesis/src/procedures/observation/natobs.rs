//! Growing a set of events until its projection is a natural observer.

use super::supqc::{Strength, cells, quotient};
use crate::error::deterministic;
use crate::procedures::subsets::Events;
use crate::{Budget, Error};
use hashbrown::HashMap;
use std::collections::BTreeSet;
use tctkit_automata::{Automaton, Event, internal};

/// The result of [`natobs`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct NaturalObserver {
    /// The quotient of [`supqc`](crate::supqc), which is deterministic and has no silent event.
    pub automaton: Automaton,
    /// The grown set, ascending.
    pub image: Vec<Event>,
}

/// A cell that has one event into several cells: its states with that event, and their next cells.
type Fork = Vec<(u32, u32)>;

/// Adds events to `seed` until the projection on them is a natural observer of `automaton` (Feng and
/// Wonham, 2010). The least such set is NP-hard to find, and this one is only small.
///
/// Each round adds every null event that joins two cells of the quasi-congruence. Of the null events
/// inside cells that fork, it adds those that have to be seen to tell the branches apart. There are at
/// most |Σ| rounds, each with the cost of `supqc`.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn natobs(
    automaton: &Automaton,
    seed: &[Event],
    budget: &Budget,
) -> Result<NaturalObserver, Error> {
    deterministic(&[automaton])?;
    let mut image: BTreeSet<Event> = seed.iter().copied().collect();
    loop {
        let others: Vec<Event> = automaton
            .declared_alphabet()
            .iter()
            .copied()
            .filter(|event| !image.contains(event))
            .collect();
        let null = Events::of(&others);
        let cells = cells(automaton, &null, Strength::Plain, budget)?;
        let added = needed_events(automaton, null.clone(), &cells);
        if added.is_empty() {
            return Ok(NaturalObserver {
                automaton: quotient(automaton, &null, &cells),
                image: image.into_iter().collect(),
            });
        }
        image.extend(added);
    }
}

fn needed_events(automaton: &Automaton, mut hidden: Events, cells: &[u32]) -> BTreeSet<Event> {
    let mut joining = BTreeSet::new();
    let mut steps = Vec::new();
    for (source, event, target) in automaton.transitions() {
        let (from, to) = (cells[source.index()], cells[target.index()]);
        if !hidden.has(event) {
            steps.push((from, event, source.index() as u32, to));
        } else if from != to {
            joining.insert(event);
        }
    }
    steps.sort_unstable();
    let by_event = steps.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1));
    let forking = by_event.filter(|steps| steps.iter().any(|step| step.3 != steps[0].3));
    let forks: Vec<Fork> =
        forking.map(|steps| steps.iter().map(|&(_, _, state, to)| (state, to)).collect()).collect();

    let forked: BTreeSet<u32> = forks.iter().map(|fork| cells[fork[0].0 as usize]).collect();
    let inside = automaton
        .transitions()
        .filter(|&(source, event, _)| hidden.has(event) && forked.contains(&cells[source.index()]));
    let candidates: BTreeSet<Event> =
        inside.map(|(_, event, _)| event).filter(|event| !joining.contains(event)).collect();
    for &event in joining.iter().chain(&candidates) {
        hidden.set(event, false);
    }
    let mut needed = joining;
    for event in candidates {
        hidden.set(event, true);
        if forks.iter().any(|fork| is_blurred(automaton, fork, &hidden)) {
            hidden.set(event, false);
            needed.insert(event);
        }
    }
    needed
}

/// Whether a path of `hidden` events, none of which leaves a cell, leads from a state of `fork` to
/// one that goes to another cell.
fn is_blurred(automaton: &Automaton, fork: &Fork, hidden: &Events) -> bool {
    // For each state, the next cell of a state that leads to it; or `None`, if there are several.
    let mut heard: HashMap<u32, Option<u32>> =
        fork.iter().map(|&(state, to)| (state, Some(to))).collect();
    let mut work: Vec<u32> = fork.iter().map(|&(state, _)| state).collect();
    while let Some(state) = work.pop() {
        let news = heard[&state];
        for (_, target) in
            internal::rows(automaton).edges(state).filter(|&(event, _)| hidden.has(event))
        {
            let old = heard.get(&target).copied();
            let new = old.map_or(news, |old| old.filter(|_| old == news));
            if old != Some(new) {
                heard.insert(target, new);
                work.push(target);
            }
        }
    }
    fork.iter().any(|(state, _)| heard[state].is_none())
}
