//! Components whose state is a function of other components' states.
//!
//! # What it computes
//!
//! For each plain automaton, it looks for a few others, its *determinants*, whose states always tell its
//! own. Such a *dependent* component gets no level in the diagrams. What it allows becomes a condition on
//! its determinants.
//!
//! # An example
//!
//! Tools that have guards export `start needs A.idle and B.idle` as an automaton that tracks both `A` and
//! `B`. It adds no states to the model. But as a level it would pull `A` and `B` towards one place in the
//! order, and hundreds of such automata leave no good order at all.
//!
//! # Why it is correct
//!
//! The sync of a component with its determinants has every tuple of their states that the whole model
//! can reach, since further components only take steps away. If no two states of that sync differ in
//! the component alone, its state is a function of theirs in the whole model too.
//!
//! # Source
//!
//! Symbolic model checkers know these as functionally dependent variables. Here they are found by
//! listing a small product, and need not be declared.
//!
//! # Where it is weak
//!
//! The determinants are chosen greedily from the events that move the component, and only one choice is
//! tried. A component with many determinants, or whose product with them is large, keeps its level.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;
use indexmap::IndexMap;
use std::cmp::Reverse;
use std::collections::BTreeMap;
use tctkit_automata::{Automaton, Event, StateId};

/// A dependent is looked for in a product of at most this many tuples for each of its own states.
const TUPLES_PER_STATE: usize = 16;
const MIN_TUPLES: usize = 1 << 10;
const MAX_TUPLES: usize = 1 << 16;
const MAX_DETERMINANTS: usize = 24;

/// The tuples of the determinants' states that can occur, each with the dependent's state.
pub(crate) struct Dependent {
    pub determinants: Vec<usize>,
    pub states: IndexMap<Vec<StateId>, StateId, foldhash::fast::FixedState>,
}

/// The events on which `automaton` changes its state, ascending.
fn moving_events(automaton: &Automaton) -> Vec<Event> {
    let moves = automaton.transitions().filter(|(source, _, target)| source != target);
    let labels: FixedBitSet = moves.map(|(_, event, _)| event.index()).collect();
    labels.ones().map(|label| Event::from(label as u16)).collect()
}

/// For each component, how it follows others, if it does. No determinant is itself a dependent.
pub(crate) fn find(components: &[&Automaton]) -> Vec<Option<Dependent>> {
    let moving: Vec<Vec<Event>> = components.iter().map(|one| moving_events(one)).collect();
    // The simplest go first and become the determinants. Among equals plants do, since they come first.
    let mut order: Vec<usize> = (0..components.len()).collect();
    order.sort_by_key(|&at| (moving[at].len(), components[at].state_count()));

    let mut dependents: Vec<Option<Dependent>> = components.iter().map(|_| None).collect();
    let mut movers: HashMap<Event, Vec<usize>> = HashMap::new();
    for at in order {
        let determinants = cover(&moving[at], &movers, &moving);
        dependents[at] =
            determinants.and_then(|determinants| follow(components[at], determinants, components));
        if dependents[at].is_none() {
            for &event in &moving[at] {
                movers.entry(event).or_default().push(at);
            }
        }
    }
    dependents
}

/// A few components of which some moves on each of `events`, chosen greedily.
fn cover(
    events: &[Event],
    movers: &HashMap<Event, Vec<usize>>,
    moving: &[Vec<Event>],
) -> Option<Vec<usize>> {
    let mut open = events.to_vec();
    let mut determinants = Vec::new();
    while !open.is_empty() {
        let mut shares: BTreeMap<usize, usize> = BTreeMap::new();
        for event in &open {
            for &mover in movers.get(event)? {
                *shares.entry(mover).or_default() += 1;
            }
        }
        // One whose every move is seen is the likeliest to be what is tracked.
        let merit = |&(at, share): &(usize, usize)| {
            let unseen =
                moving[at].iter().filter(|event| events.binary_search(event).is_err()).count();
            (unseen == 0, share, Reverse(unseen), Reverse(at))
        };
        let (best, _) = shares.into_iter().max_by_key(merit)?;
        open.retain(|event| moving[best].binary_search(event).is_err());
        determinants.push(best);
        if determinants.len() > MAX_DETERMINANTS {
            return None;
        }
    }
    Some(determinants)
}

/// Walks the sync of `candidate` and its `determinants`, which has every tuple that the whole network has,
/// until two of its states differ only in the candidate.
fn follow(
    candidate: &Automaton,
    determinants: Vec<usize>,
    components: &[&Automaton],
) -> Option<Dependent> {
    let mut parts: Vec<&Automaton> = determinants.iter().map(|&at| components[at]).collect();
    parts.push(candidate);
    let mut takers: BTreeMap<Event, Vec<usize>> = BTreeMap::new();
    for (position, part) in parts.iter().enumerate() {
        for &event in part.declared_alphabet() {
            takers.entry(event).or_default().push(position);
        }
    }

    let takers = Vec::from_iter(takers);
    let limit =
        candidate.state_count().saturating_mul(TUPLES_PER_STATE).clamp(MIN_TUPLES, MAX_TUPLES);
    let mut states = IndexMap::<Vec<StateId>, StateId, _>::default();
    states.insert(vec![StateId::INITIAL; determinants.len()], StateId::INITIAL);
    let mut next = Vec::new();
    for visited in 0..=limit {
        let Some((tuple, &own)) = states.get_index(visited) else {
            return Some(Dependent { determinants, states });
        };
        let now = [tuple, &[own][..]].concat();
        for &(event, ref positions) in &takers {
            // Most events are impossible here, and most of those are so for the first that has them.
            if parts[positions[0]].step(now[positions[0]], event).is_none() {
                continue;
            }
            next.clone_from(&now);
            let mut step = |&at: &usize| parts[at].step(now[at], event).map(|to| next[at] = to);
            if positions.iter().try_for_each(&mut step).is_none() {
                continue;
            }
            let (&own, tuple) = next.split_last().expect("the candidate is a part");
            match states.get(tuple) {
                Some(&known) if known != own => return None,
                Some(_) => {}
                None => _ = states.insert(tuple.to_vec(), own),
            }
        }
    }
    None
}
