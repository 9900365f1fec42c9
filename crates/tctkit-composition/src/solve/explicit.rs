//! The explicit engine: a worklist over the reachable configurations.
//!
//! Each request counts the delegations that are still safe. A lost configuration spoils the
//! delegations that can lead to it, and a request with none left loses its own configuration.
//! O(size of the game), and once more for each round in which constraints' final states remove
//! something.

use super::standing::{Standing, UNFINISHED, UNSERVED};
use crate::model::{Model, Request};
use fixedbitset::FixedBitSet;
use std::collections::VecDeque;
use tctkit_automata::internal::StateTable;
use tctkit_synthesis::{Budget, Error};

const SAFE: u32 = u32::MAX;
const STAGE: &str = "the search for safe configurations";
/// About the nanoseconds and the bytes that an outcome takes, with its share of the other tables.
const EDGE_COST: usize = 250;
const EDGE_BYTES: usize = 24;

pub(crate) struct Explicit {
    table: StateTable,
    /// For each configuration the round in which it was lost, or `SAFE`.
    rounds: Vec<u32>,
}

#[derive(Default)]
struct Game {
    /// For each request, its configuration and its number of safe delegations.
    requests: Vec<(u32, u32)>,
    /// For each delegation, its request.
    delegations: Vec<u32>,
    /// (outcome, delegation), sorted once the game is built.
    edges: Vec<(u32, u32)>,
    first_edge: Vec<u32>,
    spoiled: FixedBitSet,
    rounds: Vec<u32>,
}

impl Explicit {
    pub fn solve(model: &Model, start: &[u64], budget: &Budget) -> Result<Explicit, Error> {
        let (mut table, mut game) = (model.table(), Game::default());
        table.intern(start);
        let (mut key, mut outcomes) = (Vec::new(), Vec::new());
        while game.rounds.len() < table.len() {
            key.clear();
            key.extend_from_slice(table.key(game.rounds.len() as u32));
            let known_edges = game.edges.len();
            game.expand(model, &key, &mut table, &mut outcomes);
            budget.check(STAGE, game.rounds.len(), table.len())?;
            budget.check_memory(
                STAGE,
                table.len(),
                size_of_val(table.keys()) + game.edges.len() * EDGE_BYTES,
            )?;
            budget.spend((1 + game.edges.len() - known_edges) * EDGE_COST)?;
            let (reached, limit) = (game.edges.len(), u32::MAX as usize);
            if reached > limit {
                return Err(Error::TransitionLimit { reached, limit });
            }
        }
        game.index_edges();
        let lost_in = |round| {
            (0..table.len() as u32)
                .filter(|&id| game.rounds[id as usize] == round)
                .collect::<Vec<_>>()
        };
        let mut round = game.spread([lost_in(UNFINISHED), lost_in(UNSERVED)].concat().into());
        while model.problem.demands_progress() {
            let stuck =
                game.stuck(|id| model.unfinished_constraints(table.key(id)).next().is_none());
            if stuck.is_empty() {
                break;
            }
            stuck.iter().for_each(|&id| game.rounds[id as usize] = round + 1);
            round = game.spread(stuck);
            budget.report(
                "removing configurations that cannot finish",
                round as usize,
                table.len(),
            )?;
        }
        Ok(Explicit { table, rounds: game.rounds })
    }

    pub fn standing(&self, key: &[u64]) -> Standing {
        match self.table.find(key).map(|id| self.rounds[id as usize]) {
            None => Standing::Unknown,
            Some(SAFE) => Standing::Safe,
            Some(round) => Standing::Lost(round),
        }
    }
}

impl Game {
    /// Adds the next configuration. One that is lost on the spot is not followed further, except
    /// for the start: at run time, some of its requests may still be served safely.
    fn expand(
        &mut self,
        model: &Model,
        key: &[u64],
        table: &mut StateTable,
        outcomes: &mut Vec<u64>,
    ) {
        let id = self.rounds.len() as u32;
        let servers = |request: Request| model.servers[request.action as usize].iter().copied();
        let mut unserved = |request| {
            servers(request).all(|at| model.delegate(key, request, at, outcomes).is_err())
        };
        let round = match model.unfinished_behavior(key) {
            Some(_) => UNFINISHED,
            None if model.requests(key).any(&mut unserved) => UNSERVED,
            None => SAFE,
        };
        self.rounds.push(round);
        if round != SAFE && id != 0 {
            return;
        }
        for request in model.requests(key) {
            let first = self.delegations.len();
            for behavior in servers(request) {
                if model.delegate(key, request, behavior, outcomes).is_ok() {
                    let delegation = self.delegations.len() as u32;
                    self.edges.extend(
                        outcomes
                            .chunks_exact(key.len())
                            .map(|next| (table.intern(next), delegation)),
                    );
                    self.delegations.push(self.requests.len() as u32);
                }
            }
            self.requests.push((id, (self.delegations.len() - first) as u32));
        }
    }

    fn index_edges(&mut self) {
        self.edges.sort_unstable();
        self.first_edge = vec![0; self.rounds.len() + 1];
        self.edges.iter().for_each(|&(outcome, _)| self.first_edge[outcome as usize + 1] += 1);
        (0..self.rounds.len()).for_each(|id| self.first_edge[id + 1] += self.first_edge[id]);
        self.spoiled = FixedBitSet::with_capacity(self.delegations.len());
    }

    /// The positions in `edges` of the delegations that can lead to `id`.
    fn entering(&self, id: u32) -> std::ops::Range<usize> {
        self.first_edge[id as usize] as usize..self.first_edge[id as usize + 1] as usize
    }

    /// Follows the consequences of the `lost` configurations. Returns the last round.
    fn spread(&mut self, mut lost: VecDeque<u32>) -> u32 {
        let mut round = 0;
        while let Some(id) = lost.pop_front() {
            round = self.rounds[id as usize];
            for edge in self.entering(id) {
                let delegation = self.edges[edge].1 as usize;
                if !self.spoiled.put(delegation) {
                    let (owner, safe) = &mut self.requests[self.delegations[delegation] as usize];
                    *safe -= 1;
                    if *safe == 0 && self.rounds[*owner as usize] == SAFE {
                        self.rounds[*owner as usize] = round + 1;
                        lost.push_back(*owner);
                    }
                }
            }
        }
        round
    }

    /// The safe configurations from which no safe run leads to a `goal`.
    fn stuck(&self, goal: impl Fn(u32) -> bool) -> VecDeque<u32> {
        let safe = (0..self.rounds.len() as u32).filter(|&id| self.rounds[id as usize] == SAFE);
        let mut work: Vec<u32> = safe.clone().filter(|&id| goal(id)).collect();
        let mut finishes = FixedBitSet::with_capacity(self.rounds.len());
        finishes.extend(work.iter().map(|&id| id as usize));
        while let Some(id) = work.pop() {
            for &(_, delegation) in &self.edges[self.entering(id)] {
                let owner = self.requests[self.delegations[delegation as usize] as usize].0;
                let usable = !self.spoiled.contains(delegation as usize)
                    && self.rounds[owner as usize] == SAFE;
                if usable && !finishes.put(owner as usize) {
                    work.push(owner);
                }
            }
        }
        safe.filter(|&id| !finishes.contains(id as usize)).collect()
    }
}
