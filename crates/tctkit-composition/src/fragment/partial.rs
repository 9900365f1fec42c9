//! A realizable fragment of the target, for when the supremal one is too large to build.
//!
//! # What it computes
//!
//! The fragment has two parts. Its *core* is the set construction with few choices for each request, and
//! few states. The core has cycles, so it serves for ever, but it lacks some request sequences of the
//! supremal fragment. Those are found length by length, and each is added as a *chain*: a branch from the
//! start that offers just that sequence. A chain that ends in the middle of a task goes on until that is
//! finished.
//!
//! # An example
//!
//! Suppose that the core always gives `cut` to the first machine, after which nobody can `drill`, although
//! the second machine could have done both. The search at length 2 finds `cut drill`, and adds a branch
//! from the start that offers `cut` and then only `drill`.
//!
//! # Why it is correct
//!
//! The core is a part of the supremal fragment, so it is realizable. A chain is realizable when the
//! behaviors can serve its sequence knowing all of it beforehand, and that is also when the supremal
//! fragment can have the sequence. The branches share only the start, so the first request tells the
//! controller which of them it is in.
//!
//! # Source
//!
//! The supremal realizable target fragment is a notion of the literature on behavior composition. The
//! split into a core and chains is our own.
//!
//! # Where it is weak
//!
//! The number of sequences grows exponentially with their length, so the result is complete only up to the
//! depth that it reports. A chain also makes the user commit to a whole sequence at its first request.

use super::sequences::{MAX_LENGTH, Search};
use super::sets::{Construction, is_subset, union};
use super::target::{Request, requests};
use crate::lts::Lts;
use crate::{Error, Numbered};
use tctkit_synthesis::Budget;

/// The core stays small enough to be minimized by simulation.
const CORE_STATES: usize = 2_000;
const CORE_CHOICES: usize = 2;

/// A fragment, and the length up to which it has every request sequence of the supremal one.
/// The limits on the core and on the length are at most `room`.
pub(super) fn construct(
    sets: &mut Construction,
    room: usize,
    budget: &Budget,
) -> Result<(Lts, usize), Error> {
    let found = core(sets, room.min(CORE_STATES), budget)?;
    let idle = Lts { tags: vec![0], edges: vec![Vec::new()] };
    let core = found.as_ref().unwrap_or(&idle);
    let mut search = Search::new(sets, core);
    let mut first = search.empty_sequence();
    let mut chains = Vec::new();
    if found.is_none() {
        let what = "states without a way to finish the first task";
        let limit = Error::SetLimit { what, reached: CORE_STATES + 1, limit: CORE_STATES };
        chains.push(search.chain(&first).ok_or(limit)?);
        first.chained = Some(0);
    }
    let (mut level, mut depth) = (vec![first], 0);
    while depth < MAX_LENGTH.min(room) && !level.is_empty() {
        budget.check("the search for request sequences", depth, level.len())?;
        let Some(mut next) = search.extend(&level) else { break };
        let mut missing = Vec::from_iter(next.iter_mut().filter(|one| !one.is_in_core()));
        let longer: Option<Vec<_>> = missing.iter().map(|one| search.chain(one)).collect();
        let Some(longer) = longer else { break };
        for (sequence, chain) in missing.iter_mut().zip(longer) {
            // The longer chain takes the place of the one that it extends.
            if let Some(shorter) = sequence.chained.replace(chains.len()) {
                chains[shorter] = Vec::new();
            }
            chains.push(chain);
        }
        (level, depth) = (next, depth + 1);
    }
    Ok((with_chains(core, &chains), depth))
}

/// It is `None` when the first task cannot be finished within `room` states.
fn core(sets: &mut Construction, room: usize, budget: &Budget) -> Result<Option<Lts>, Error> {
    let model = sets.model.clone();
    let (mut states, mut core) = (Numbered::from_iter([(0, sets.initial_set())]), Lts::new());
    while let Some((target, set)) = states.get_index(core.len()).cloned() {
        let mut edges = Vec::new();
        for (label, to) in requests(&model, target) {
            let mut options = Vec::from_iter(set.iter().map(|&one| sets.options(one, (label, to))));
            options.iter_mut().for_each(|own| own.sort_by_key(Vec::len));
            // A known state serves if it has room for some choice of every configuration.
            let serves = |(tag, known): &(u32, Vec<u32>)| {
                *tag == to
                    && options.iter().all(|own| own.iter().any(|next| is_subset(next, known)))
            };
            let known = (0..).zip(&states).filter(|(_, state)| serves(state));
            let mut targets = Vec::from_iter(known.map(|(at, _)| at).take(CORE_CHOICES));
            for rank in 0..CORE_CHOICES - targets.len() {
                let pick = |next: Vec<u32>, own: &Vec<Vec<u32>>| {
                    Some(union(&next, own.get(rank).or(own.last())?))
                };
                let next = options.iter().try_fold(Vec::new(), pick);
                let next = next.filter(|_| states.len() < room);
                targets.extend(next.map(|next| states.insert_full((to, next)).0 as u32));
            }
            edges.extend(targets.into_iter().map(|state| (label, state)));
        }
        core.push(target, edges);
        budget.check("the set construction", core.len(), states.len())?;
    }
    Ok(sets.finishable(core, &states))
}

/// `core` with a new start, which also offers the `chains`. Equal ends of chains are shared.
fn with_chains(core: &Lts, chains: &[Vec<Request>]) -> Lts {
    let (mut links, mut starts) = (Numbered::default(), core.edges[0].clone());
    for chain in chains {
        let mut edge = None;
        for &(label, to) in chain.iter().rev() {
            edge = Some((label, (core.len() + links.insert_full((to, edge)).0) as u32));
        }
        starts.extend(edge);
    }
    let mut all = core.clone();
    links.into_iter().for_each(|(tag, edge)| all.push(tag, Vec::from_iter(edge)));
    all.push(0, starts);
    all.rebuild(all.len() as u32 - 1, |state| all.edges[state as usize].clone())
}
