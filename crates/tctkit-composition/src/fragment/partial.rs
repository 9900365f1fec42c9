//! A realizable fragment, for when the supremal one is too large.
//!
//! Its *core* is the set construction with few choices for each request, and few states. The core
//! has cycles, so it serves for ever, but it lacks some sequences of the supremal fragment. Those are
//! found length by length, and each is added as a *chain*: a branch from the start that offers just
//! that sequence. A chain is realizable when the behaviors can serve its sequence knowing all of it
//! beforehand, and that is also when the supremal fragment can have the sequence.

use super::sets::{Construction, is_subset, union};
use super::target::{finished_states, requests, split};
use crate::lts::Lts;
use crate::{Error, Numbered};
use std::collections::HashSet;
use tctkit_synthesis::Budget;

/// The core stays small enough to be minimized by simulation.
const CORE_STATES: usize = 2_000;
const CORE_CHOICES: usize = 2;
/// The most sequences of one length. With their ends shared, the chains have some ten states each.
const MAX_SEQUENCES: usize = 20_000;
/// How often the search may ask what a configuration can do. That is about two seconds.
const MAX_WORK: usize = 1_000_000;
/// The search for a way to serve a sequence recurses this deep.
const MAX_DEPTH: usize = 1_000;

/// A label, and the target's next state.
type Request = (u32, u32);

/// A fragment, and the length up to which it has every request sequence of the supremal one.
/// The limits on the core and on the length are at most `room`.
pub(super) fn construct(
    sets: &mut Construction,
    room: usize,
    budget: &Budget,
) -> Result<(Lts, usize), Error> {
    let model = sets.model.clone();
    let core = core(sets, room.min(CORE_STATES), budget)?.ok_or(Error::SetLimit {
        what: "states without a way to finish the first task",
        reached: CORE_STATES + 1,
        limit: CORE_STATES,
    })?;
    let target = &model.problem.target;
    // A chain must not leave a task unfinished.
    let has_tasks = target.finals.is_some() || model.problem.demands_progress();
    let may_end = if has_tasks && model.problem.environment().is_some() {
        vec![false; target.states.len()]
    } else {
        finished_states(target)
    };
    let start = sets.initial_set();
    let first = Sequence { requests: Vec::new(), in_core: vec![0], served: None, chained: None };
    let mut search = Search { sets, core: &core, start, work: 0 };
    let (mut level, mut chains, mut depth) = (vec![first], Vec::new(), 0);
    while depth < MAX_DEPTH.min(room) && !level.is_empty() {
        budget.check("the search for request sequences", depth, level.len())?;
        let Some(mut next) = search.extend(&level) else { break };
        let mut missing = next.iter().filter(|one| one.in_core.is_empty());
        if !missing.all(|one| may_end[one.target() as usize]) {
            break;
        }
        for sequence in next.iter_mut().filter(|one| one.in_core.is_empty()) {
            // The longer chain takes the place of the one that it extends.
            if let Some(shorter) = sequence.chained.replace(chains.len()) {
                chains[shorter] = Vec::new();
            }
            chains.push(sequence.requests.clone());
        }
        (level, depth) = (next, depth + 1);
    }
    Ok((with_chains(&core, &chains), depth))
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

/// A request sequence that the behaviors can serve.
struct Sequence {
    requests: Vec<Request>,
    /// Where it may lead in the core.
    in_core: Vec<u32>,
    /// If the core lacks it: the configurations after one way to serve it.
    served: Option<Vec<u32>>,
    /// The position of its chain.
    chained: Option<usize>,
}

impl Sequence {
    fn target(&self) -> u32 {
        self.requests.last().map_or(0, |&(_, to)| to)
    }
}

struct Search<'a> {
    sets: &'a mut Construction,
    core: &'a Lts,
    start: Vec<u32>,
    work: usize,
}

impl Search<'_> {
    /// All sequences that are one longer, or `None` at a limit.
    fn extend(&mut self, level: &[Sequence]) -> Option<Vec<Sequence>> {
        let (model, core, mut longer) = (self.sets.model.clone(), self.core, Vec::new());
        for sequence in level {
            let environments: Vec<u32> =
                match sequence.requests.last().map(|last| split(&model, last.0)) {
                    Some((action, before)) => {
                        model.environment_successors(before, action).collect()
                    }
                    None => vec![0],
                };
            let is_possible =
                |request: &Request| environments.contains(&split(&model, request.0).1);
            for request in requests(&model, sequence.target()).filter(is_possible) {
                let edges = sequence.in_core.iter().flat_map(|&state| &core.edges[state as usize]);
                let in_core = edges.filter(|edge| edge.0 == request.0).map(|edge| edge.1);
                let in_core = union(&Vec::from_iter(in_core), &[]);
                let requests = [&sequence.requests[..], &[request]].concat();
                let served =
                    in_core.is_empty().then(|| self.serve_longer(sequence, &requests)).flatten();
                if !in_core.is_empty() || served.is_some() {
                    longer.push(Sequence { requests, in_core, served, chained: sequence.chained });
                }
                if longer.len() > MAX_SEQUENCES || self.work > MAX_WORK {
                    return None;
                }
            }
        }
        Some(longer)
    }

    /// Goes on from the way that served `shorter`, and starts over only if that fails.
    fn serve_longer(&mut self, shorter: &Sequence, requests: &[Request]) -> Option<Vec<u32>> {
        let last = &requests[shorter.requests.len()..];
        let continued =
            shorter.served.as_ref().and_then(|set| self.serve(set, last, &mut HashSet::new()));
        continued.or_else(|| self.serve(&self.start.clone(), requests, &mut HashSet::new()))
    }

    /// The configurations after some way to serve `requests` from all of `set`. The `hopeless`
    /// configurations are kept with the number of requests that they had left.
    fn serve(
        &mut self,
        set: &[u32],
        requests: &[Request],
        hopeless: &mut HashSet<(u32, usize)>,
    ) -> Option<Vec<u32>> {
        let Some((&request, rest)) = requests.split_first() else { return Some(set.to_vec()) };
        let mut ends = Vec::new();
        for &configuration in set {
            if self.work > MAX_WORK || hopeless.contains(&(configuration, rest.len())) {
                return None;
            }
            self.work += 1;
            let options = self.sets.options(configuration, request);
            let Some(own) = options.iter().find_map(|next| self.serve(next, rest, hopeless)) else {
                hopeless.insert((configuration, rest.len()));
                return None;
            };
            ends = union(&ends, &own);
        }
        Some(ends)
    }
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
