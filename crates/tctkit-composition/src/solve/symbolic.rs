//! The symbolic engine: the greatest ND-simulation as a fixpoint on BDDs.
//!
//! The target and the environment are small, so their reachable pairs of states are listed. Each
//! such *place* has a BDD of the behaviors' states that are still held safe there:
//!
//! W(t, e) ← W(t, e) ∧ ⋀ over requests (a, t′) of ⋁ over behaviors j of
//! "j can do a, and all its outcomes lie in ⋀ over e′ of W(t′, e′)".

use super::encoding::{Encoding, Memo, Set};
use super::{Extent, Standing};
use crate::model::{ENVIRONMENT, Model, TARGET};
use crate::{Error, Numbered};
use oxidd::util::AllocResult;
use oxidd::{BooleanFunction, HasWorkers, Manager, ManagerRef, WorkerPool};
use std::collections::HashMap;
use tctkit_synthesis::Budget;

/// For each action and environment state, the sweeps done so far. The sets of successive rounds
/// share most of their nodes, so a round costs only what is new in it.
type Memos = HashMap<(u32, u32), Memo<Set, Set>>;

pub(crate) struct Symbolic {
    /// (target state, environment state)
    pub(super) places: Numbered<(u32, u32)>,
    /// For each place its requests: the action, and the places that may follow.
    pub(super) requests: Vec<Vec<(u32, Vec<usize>)>>,
    /// For each place, each round that shrank its set, with the set after it.
    history: Vec<Vec<(u32, Set)>>,
    pub(super) encoding: Encoding,
}

impl Symbolic {
    pub fn solve(
        model: &Model,
        start: &[u64],
        extent: Extent,
        budget: &Budget,
    ) -> Result<Symbolic, Error> {
        let mut places = Numbered::from_iter([place_of(model, start)]);
        let mut requests = Vec::new();
        while let Some(&(target, environment)) = places.get_index(requests.len()) {
            let asked = model.requests_at(target, environment).map(|request| {
                let next = model.environment_successors(environment, request.action);
                (
                    request.action,
                    next.map(|state| places.insert_full((request.to, state)).0).collect(),
                )
            });
            requests.push(asked.collect());
            budget.check("the product of target and environment", requests.len(), places.len())?;
        }
        let limit = budget.max_nodes();
        let encoding =
            Encoding::new(model, limit).map_err(|_| Error::NodeLimit { limit, round: 0 })?;
        let mut symbolic = Symbolic { places, requests, history: Vec::new(), encoding };
        // OxiDD recurses once for each variable, and its own threads have the stack for that.
        let manager = symbolic.encoding.manager.clone();
        manager.workers().install(|| symbolic.iterate(model, start, extent, budget))?;
        Ok(symbolic)
    }

    fn iterate(
        &mut self,
        model: &Model,
        start: &[u64],
        extent: Extent,
        budget: &Budget,
    ) -> Result<(), Error> {
        let full = |round| Error::NodeLimit { limit: budget.max_nodes(), round };
        let problem = &model.problem;
        let resting = self
            .encoding
            .product(|at, state| !model.alive[at] || problem.behaviors[at].may_rest(state));
        let resting = resting.map_err(|_| full(0))?;
        for &(target, _) in &self.places {
            let set = if problem.target.is_final(target as usize) {
                &resting
            } else {
                &self.encoding.all
            };
            self.history.push(vec![(0, set.clone())]);
        }
        let mut memos = Memos::new();
        // For each place, the requests that may lead to it.
        let mut entering = vec![Vec::new(); self.places.len()];
        for (place, requests) in self.requests.iter().enumerate() {
            for (request, (_, next)) in requests.iter().enumerate() {
                next.iter().for_each(|&next| entering[next].push((place, request)));
            }
        }
        let (mut changed, mut round): (Vec<usize>, u32) = ((0..self.places.len()).collect(), 0);
        while !changed.is_empty()
            && (extent == Extent::Whole || self.standing(model, start) == Standing::Safe)
        {
            round += 1;
            budget.report("rounds of the BDD fixpoint", round as usize, round as usize)?;
            let mut stale: Vec<(usize, usize)> =
                changed.drain(..).flat_map(|place| entering[place].clone()).collect();
            stale.sort_unstable();
            stale.dedup();
            // All places move together, so that a round number is the length of a defeat.
            let mut updates = Vec::new();
            for requests in stale.chunk_by(|a, b| a.0 == b.0) {
                let place = requests[0].0;
                let shrink = |memos: &mut Memos| {
                    let serve = |set: Set, &(_, request)| {
                        set.and(&self.servable(model, place, request, memos)?)
                    };
                    requests.iter().try_fold(self.safe(place).clone(), serve)
                };
                let shrunk = shrink(&mut memos).or_else(|_| {
                    memos.clear();
                    self.encoding.manager.with_manager_exclusive(|manager| manager.gc());
                    shrink(&mut memos)
                });
                updates.push((place, shrunk.map_err(|_| full(round))?));
            }
            for (place, set) in updates {
                if set != *self.safe(place) {
                    self.history[place].push((round, set));
                    changed.push(place);
                }
            }
        }
        Ok(())
    }

    pub(super) fn safe(&self, place: usize) -> &Set {
        &self.history[place].last().expect("every place starts with a set").1
    }

    /// The tuples that are safe after a request, wherever the environment goes.
    pub(super) fn safe_after(&self, place: usize, request: usize) -> AllocResult<Set> {
        self.encoding
            .meet_of_some(self.requests[place][request].1.iter().map(|&next| self.safe(next)))
    }

    /// The tuples in which some behavior can take the request with only safe outcomes.
    fn servable(
        &self,
        model: &Model,
        place: usize,
        request: usize,
        memos: &mut Memos,
    ) -> AllocResult<Set> {
        let encoding = &self.encoding;
        let (action, environment) = (self.requests[place][request].0, self.places[place].1);
        encoding.sweep(
            self.safe_after(place, request)?,
            memos.entry((action, environment)).or_default(),
            |set, behavior| encoding.split(set, behavior),
            |_| encoding.none.clone(),
            |behavior, safe, by_later| {
                let at_state = |(state, by_later): (u32, &&Set)| {
                    let outcomes =
                        model.problem.behaviors[behavior].successors(state, action, environment);
                    let outcomes =
                        outcomes.filter(|_| model.alive[behavior]).map(|next| &safe[next as usize]);
                    by_later.or(&encoding.meet_of_some(outcomes)?)
                };
                encoding
                    .join((0..).zip(by_later).map(at_state).collect::<AllocResult<_>>()?, behavior)
            },
        )
    }

    pub fn standing(&self, model: &Model, key: &[u64]) -> Standing {
        let Some(place) = self.places.get_index_of(&place_of(model, key)) else {
            return Standing::Unknown;
        };
        if self.encoding.contains(self.safe(place), model, key) {
            return Standing::Safe;
        }
        let history = &self.history[place];
        Standing::Lost(
            history[history.partition_point(|(_, set)| self.encoding.contains(set, model, key))].0,
        )
    }
}

fn place_of(model: &Model, key: &[u64]) -> (u32, u32) {
    (model.packing.get(key, TARGET), model.packing.get(key, ENVIRONMENT))
}
