//! Targets as plain transition systems, with their guards in the labels.
//!
//! A *label* stands for an action in one state of the environment. Without an environment it is
//! the action itself.

use crate::lts::Lts;
use crate::model::Model;
use crate::{Numbered, System};

/// A label, and the target's next state.
pub(super) type Request = (u32, u32);

pub(super) fn label(model: &Model, action: u32, environment: u32) -> u32 {
    action * model.environments().end + environment
}

/// The action and the environment's state of a `label`.
pub(super) fn split(model: &Model, label: u32) -> (u32, u32) {
    (label / model.environments().end, label % model.environments().end)
}

/// The (label, next state) pairs of a state of the target.
pub(super) fn requests(model: &Model, state: u32) -> impl Iterator<Item = Request> {
    model.environments().flat_map(move |environment| {
        let requests = model.requests_at(state, environment);
        requests.map(move |request| (label(model, request.action, environment), request.to))
    })
}

/// The target, each state tagged with itself.
pub(super) fn as_lts(model: &Model) -> Lts {
    let tags: Vec<u32> = (0..model.problem.target.states.len() as u32).collect();
    Lts { edges: tags.iter().map(|&state| requests(model, state).collect()).collect(), tags }
}

/// For each state of `target`, whether no task is under way: it is final, or has no final state
/// ahead. A fragment must always be able to reach such a state. This is without an environment.
pub(crate) fn finished_states(target: &System) -> Vec<bool> {
    let tags: Vec<u32> = (0..target.states.len() as u32).collect();
    let edges = tags.iter().map(|&state| target.moves(state, 0).collect()).collect();
    let under_way = Lts { edges, tags }.coreachable(|state| target.is_final(state as usize));
    (0..target.states.len()).map(|state| target.is_final(state) || !under_way[state]).collect()
}

/// A system run with the environment. Its states are the reachable pairs of their states.
pub(super) struct Paired {
    pub pairs: Numbered<(u32, u32)>,
    /// Its tags are the positions in `pairs`, and its labels the positions of the system's edges.
    pub lts: Lts,
}

impl Paired {
    pub fn new(model: &Model, system: &Lts) -> Paired {
        let (mut pairs, mut lts) = (Numbered::from_iter([(0, 0)]), Lts::new());
        while let Some(&(state, environment)) = pairs.get_index(lts.len()) {
            let mut edges = Vec::new();
            for (position, &(label, to)) in (0..).zip(&system.edges[state as usize]) {
                let (action, guard) = split(model, label);
                for next in
                    model.environment_successors(guard, action).filter(|_| guard == environment)
                {
                    edges.push((position, pairs.insert_full((to, next)).0 as u32));
                }
            }
            lts.push(lts.len() as u32, edges);
        }
        Paired { pairs, lts }
    }

    /// `system` without the edges that never fire, and without those that may lead to a `bad` pair.
    pub fn prune(&self, system: &Lts, is_bad: impl Fn(u32) -> bool) -> Lts {
        let mut fires = Vec::from_iter(system.edges.iter().map(|edges| vec![false; edges.len()]));
        for (&(state, _), edges) in self.pairs.iter().zip(&self.lts.edges) {
            for outcomes in edges.chunk_by(|a, b| a.0 == b.0) {
                let is_good = !outcomes.iter().any(|&(_, pair)| is_bad(pair));
                fires[state as usize][outcomes[0].0 as usize] = is_good;
            }
        }
        system.rebuild(0, |state| {
            let edges = system.edges[state as usize].iter().zip(&fires[state as usize]);
            edges.filter(|&(_, &fires)| fires).map(|(&edge, _)| edge).collect()
        })
    }
}

/// The part of `fragment` in which every task can be finished, or `None` if the first cannot.
/// A task ends only in a state that `may_rest`, which is how the constraints have their say.
pub(super) fn finishable(
    model: &Model,
    fragment: Lts,
    may_rest: impl Fn(u32) -> bool,
) -> Option<Lts> {
    let is_final = |state: u32| model.problem.target.is_final(state as usize);
    let whole = Paired::new(model, &as_lts(model));
    let under_way = whole.lts.coreachable(|pair| is_final(whole.pairs[pair as usize].0));
    let is_finished = |pair: (u32, u32)| {
        is_final(pair.0) || whole.pairs.get_index_of(&pair).is_none_or(|at| !under_way[at])
    };
    // Pruning renumbers the states, so meanwhile each is tagged with its first number.
    let Lts { tags: targets, edges } = fragment;
    let mut part = Lts { tags: (0..targets.len() as u32).collect(), edges };
    // An edge goes if any outcome of the environment is bad, and that may cut off other ways.
    loop {
        let paired = Paired::new(model, &part);
        let finishes = paired.lts.coreachable(|pair| {
            let (state, environment) = paired.pairs[pair as usize];
            let state = part.tags[state as usize];
            is_finished((targets[state as usize], environment)) && may_rest(state)
        });
        if !finishes[0] {
            return None;
        }
        part = paired.prune(&part, |pair| !finishes[pair as usize]);
        if finishes.iter().all(|&finishes| finishes) {
            part.tags.iter_mut().for_each(|tag| *tag = targets[*tag as usize]);
            return Some(part);
        }
    }
}

/// `system` in a form on which plain simulation is simulation under the environment: a request is
/// matched first, and then the environment moves. So requests alternate with its next states.
pub(super) fn unfold(model: &Model, system: &Lts) -> Lts {
    if model.problem.environment().is_none() {
        return system.clone();
    }
    // A node is a state, the environment's state, and the action that the environment is to answer.
    let (mut nodes, mut unfolded) = (Numbered::from_iter([(0, 0, None)]), Lts::new());
    while let Some(&(state, environment, pending)) = nodes.get_index(unfolded.len()) {
        let moves: Vec<_> = match pending {
            Some(action) => {
                let outcomes = model.environment_successors(environment, action);
                outcomes.map(|next| (next, (state, next, None))).collect()
            }
            None => {
                let edges = system.edges[state as usize].iter();
                let edges = edges.map(|&(label, to)| (split(model, label), to));
                let here = edges.filter(|&((_, guard), _)| guard == environment);
                here.map(|((action, _), to)| (action, (to, environment, Some(action)))).collect()
            }
        };
        let edges =
            moves.into_iter().map(|(label, node)| (label, nodes.insert_full(node).0 as u32));
        unfolded.push(system.tags[state as usize], edges.collect());
    }
    unfolded
}
