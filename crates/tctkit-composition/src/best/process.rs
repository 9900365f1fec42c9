//! A problem as a Markov decision process, with the safe part of it.
//!
//! In a state, chance picks a request, the controller picks one of its choices, and chance picks an
//! outcome of that choice. Each of these levels is one flat list.

use super::teams::Teams;
use crate::model::{ENVIRONMENT, Model, Request, TARGET};
use crate::problem::Transition;
use std::ops::Range;
use tctkit_automata::internal::StateTable;
use tctkit_synthesis::{Budget, Error};

const STAGE: &str = "the search for the best controller";
/// The bytes that an outcome takes, about, with its share of the other lists.
const OUTCOME_BYTES: usize = 64;

/// The next state of an outcome that breaks the final states, which ends the run.
pub(super) const END: u32 = u32::MAX;

/// The items of one level. Those of each owner on the level above follow each other.
pub(super) struct Level<T> {
    pub items: Vec<T>,
    starts: Vec<u32>,
}

impl<T> Level<T> {
    pub fn new() -> Level<T> {
        Level { items: Vec::new(), starts: vec![0] }
    }

    /// The items since the last call belong to the next owner.
    pub fn close(&mut self) {
        self.starts.push(self.items.len() as u32);
    }

    #[inline]
    pub fn of(&self, owner: usize) -> Range<usize> {
        self.starts[owner] as usize..self.starts[owner + 1] as usize
    }

    fn owners(&self) -> usize {
        self.starts.len() - 1
    }

    fn owner_of_each(&self) -> Vec<u32> {
        (0..self.owners()).flat_map(|owner| self.of(owner).map(move |_| owner as u32)).collect()
    }
}

pub(super) struct Process {
    /// The probability of each request.
    pub requests: Level<f64>,
    /// The expected cost of each choice.
    pub choices: Level<f64>,
    /// The probability and the next state of each outcome.
    pub outcomes: Level<(f64, u32)>,
}

/// What a delegation is expected to cost, and the probability of each of its outcomes.
#[derive(Default)]
pub(super) struct Odds {
    pub cost: f64,
    /// In the order of [`Model::delegate`].
    pub probabilities: Vec<f64>,
    of_behavior: Vec<f64>,
    of_environment: Vec<f64>,
}

/// Puts in `shares` the probability of each distinct target of these alternatives. Gives the expected cost.
fn normalize<'a>(all: impl Iterator<Item = &'a Transition> + Clone, shares: &mut Vec<f64>) -> f64 {
    let total: f64 = all.clone().map(Transition::weight).sum();
    let (mut cost, mut previous) = (0.0, None);
    shares.clear();
    for transition in all {
        let share = transition.weight() / total;
        cost += share * transition.cost.unwrap_or(0.0);
        match shares.last_mut() {
            Some(same) if previous == Some(transition.to) => *same += share,
            _ => shares.push(share),
        }
        previous = Some(transition.to);
    }
    cost
}

impl Odds {
    pub fn compute(&mut self, model: &Model, key: &[u64], action: u32, behavior: usize) {
        let (state, environment) =
            (model.behavior_state(key, behavior), model.packing.get(key, ENVIRONMENT));
        let own = model.problem.behaviors[behavior].alternatives(state, action, environment);
        self.cost = normalize(own, &mut self.of_behavior);
        self.probabilities.clear();
        let Some(system) = model.problem.environment() else {
            return self.probabilities.extend(&self.of_behavior);
        };
        normalize(system.alternatives(environment, action, 0), &mut self.of_environment);
        for own in &self.of_behavior {
            self.probabilities.extend(self.of_environment.iter().map(|other| own * other));
        }
    }
}

fn weight(model: &Model, key: &[u64], request: Request) -> f64 {
    let [state, environment] = [TARGET, ENVIRONMENT].map(|field| model.packing.get(key, field));
    let all = model.problem.target.alternatives(state, request.action, environment);
    all.filter(|transition| transition.to == request.to).map(Transition::weight).sum()
}

impl Process {
    pub fn new() -> Process {
        Process { requests: Level::new(), choices: Level::new(), outcomes: Level::new() }
    }

    pub fn states(&self) -> usize {
        self.requests.owners()
    }

    /// Lists all that can follow `start`, which becomes state 0. The table has each state's sorted key.
    pub fn explore(
        model: &Model,
        teams: &Teams,
        start: &[u64],
        budget: &Budget,
    ) -> Result<(Process, StateTable), Error> {
        let (mut process, mut table) = (Process::new(), model.table());
        let (mut key, mut keys, mut odds) = (start.to_vec(), Vec::new(), Odds::default());
        teams.sort(model, &mut key);
        table.intern(&key);
        while process.states() < table.len() {
            key.copy_from_slice(table.key(process.states() as u32));
            let total: f64 = model.requests(&key).map(|one| weight(model, &key, one)).sum();
            for request in model.requests(&key) {
                for &behavior in &model.servers[request.action as usize] {
                    if teams.repeats(model, &key, behavior)
                        || model.delegate(&key, request, behavior, &mut keys).is_err()
                    {
                        continue;
                    }
                    odds.compute(model, &key, request.action, behavior);
                    for (next, &share) in keys.chunks_exact_mut(key.len()).zip(&odds.probabilities)
                    {
                        teams.sort_in(model, next, behavior);
                        let is_broken = model.unfinished_behavior(next).is_some();
                        let next = if is_broken { END } else { table.intern(next) };
                        process.outcomes.items.push((share, next));
                    }
                    process.outcomes.close();
                    process.choices.items.push(odds.cost);
                }
                process.choices.close();
                process.requests.items.push(weight(model, &key, request) / total);
            }
            process.requests.close();
            process.check(&table, budget)?;
        }
        Ok((process, table))
    }

    fn check(&self, table: &StateTable, budget: &Budget) -> Result<(), Error> {
        let reached = self.outcomes.items.len() + self.requests.items.len();
        let limit = END as usize / 2;
        if reached > limit {
            return Err(Error::TransitionLimit { reached, limit });
        }
        let bytes = 2 * size_of_val(table.keys()) + self.outcomes.items.len() * OUTCOME_BYTES;
        budget.check_memory(STAGE, table.len(), bytes)?;
        budget.check(STAGE, self.states(), table.len())
    }

    pub fn next_states(&self, choice: usize) -> impl Iterator<Item = u32> {
        self.outcomes.items[self.outcomes.of(choice)].iter().map(|&(_, next)| next)
    }

    /// For each choice, whether it is safe: whatever its outcome, every later request has a safe choice too.
    pub fn safe_choices(&self) -> Vec<bool> {
        let (request_of, state_of) = (self.choices.owner_of_each(), self.requests.owner_of_each());
        let choices = 0..request_of.len();
        let mut is_safe =
            Vec::from_iter(choices.map(|one| self.next_states(one).all(|to| to != END)));
        let count =
            |request| self.choices.of(request).filter(|&choice| is_safe[choice]).count() as u32;
        let mut left = Vec::from_iter((0..state_of.len()).map(count));
        let mut lost = Vec::from_iter(
            state_of.iter().zip(&left).filter(|(_, left)| **left == 0).map(|(&state, _)| state),
        );
        if lost.is_empty() {
            return is_safe;
        }
        let (entering, mut is_lost) = (self.entering(), vec![false; self.states()]);
        while let Some(state) = lost.pop() {
            if std::mem::replace(&mut is_lost[state as usize], true) {
                continue;
            }
            for &choice in &entering.items[entering.of(state as usize)] {
                if std::mem::take(&mut is_safe[choice as usize]) {
                    let request = request_of[choice as usize] as usize;
                    left[request] -= 1;
                    lost.extend((left[request] == 0).then_some(state_of[request]));
                }
            }
        }
        is_safe
    }

    /// For each state, the choices that can lead to it. This is a counting sort.
    fn entering(&self) -> Level<u32> {
        let mut starts = vec![0; self.states() + 1];
        for &(_, next) in self.outcomes.items.iter().filter(|(_, next)| *next != END) {
            starts[next as usize] += 1;
        }
        (1..starts.len()).for_each(|state| starts[state] += starts[state - 1]);
        let mut items = vec![0; starts[self.states()] as usize];
        for choice in 0..self.choices.items.len() {
            for next in self.next_states(choice).filter(|&next| next != END) {
                starts[next as usize] -= 1;
                items[starts[next as usize] as usize] = choice as u32;
            }
        }
        Level { items, starts }
    }
}
