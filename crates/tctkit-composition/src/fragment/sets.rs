//! The set construction, for behaviors that are nondeterministic or many.
//!
//! A fragment state is a target state and the set of configurations that the behaviors may be in.
//! A configuration in the ND-simulation can follow the target for ever, so it is left out of the
//! sets; the empty set then stands for the target itself. Configurations that differ only by
//! symmetry are one. A request under a guard concerns only the configurations with that state of the
//! environment.

use super::target::{finishable, requests, split};
use crate::lts::Lts;
use crate::model::{ENVIRONMENT, Model, Request};
use crate::solve::{Extent, Solution, solve};
use crate::symmetry::Symmetry;
use crate::{Engine, Error, Numbered};
use tctkit_automata::internal::StateTable;
use tctkit_synthesis::Budget;

/// The most fragment states.
const MAX_SETS: usize = 200_000;
/// The most fragment transitions, for each state that is allowed.
const TRANSITIONS_PER_SET: usize = 25;
/// The most successor sets of one state and request, none of which contains another.
const MAX_CHOICES: usize = 5_000;
/// The work for the ND-simulation, a second or two. Where it takes more, what lies outside it is
/// seldom small enough to list.
const SIMULATION_WORK: usize = 700_000_000;

/// The states of a fragment: each is a state of the target and a set of configurations.
pub(super) type States = Numbered<(u32, Vec<u32>)>;

pub(super) struct Construction {
    pub model: Model,
    symmetry: Symmetry,
    solution: Option<Solution>,
    configurations: StateTable,
    /// For each of them, whether it is in the ND-simulation. Asking the solution is slow.
    is_safe: Vec<bool>,
}

/// The number of `state` among `states`. Most sets have one member, which also tells the target's state.
/// So `lone` keeps their numbers by that member, which spares the hashing.
fn number(states: &mut States, lone: &mut Vec<Option<u32>>, state: (u32, Vec<u32>)) -> u32 {
    let [member] = state.1[..] else { return states.insert_full(state).0 as u32 };
    lone.resize(lone.len().max(member as usize + 1), None);
    *lone[member as usize].get_or_insert_with(|| states.insert_full(state).0 as u32)
}

fn within(what: &'static str, reached: usize, limit: usize) -> Result<(), Error> {
    if reached > limit { Err(Error::SetLimit { what, reached, limit }) } else { Ok(()) }
}

/// The result of a `shortcut`, unless that takes more `work` or outgrows the limits.
pub(super) fn if_soon<T>(
    work: usize,
    budget: &Budget,
    shortcut: impl FnOnce(&Budget) -> Result<T, Error>,
) -> Result<Option<T>, Error> {
    let attempt = budget.attempt(work, |budget| match shortcut(budget) {
        Err(Error::Synthesis(error)) if error.is_stop() => Err(error),
        outcome => Ok(outcome.ok()),
    });
    Ok(attempt?.flatten())
}

impl Construction {
    /// It is `None` when the initial configuration breaks the final states.
    pub fn new(model: &Model, budget: &Budget) -> Result<Option<Construction>, Error> {
        let start = model.initial();
        if model.unfinished_behavior(&start).is_some() {
            return Ok(None);
        }
        // The symbolic engine knows every configuration, also those beyond a lost one.
        let whole = |budget: &Budget| solve(model, &start, Engine::Symbolic, Extent::Whole, budget);
        // Whether the constraints can rest is read off the sets, so then nothing is left out of them.
        let solution = if model.problem.demands_progress() {
            None
        } else {
            if_soon(SIMULATION_WORK, budget, whole)?
        };
        let (symmetry, configurations) = (Symmetry::new(model), model.table());
        Ok(Some(Construction {
            model: model.clone(),
            symmetry,
            solution,
            configurations,
            is_safe: Vec::new(),
        }))
    }

    pub fn initial_set(&mut self) -> Vec<u32> {
        self.unsafe_ones(&mut self.model.initial())
    }

    /// The supremal fragment, or [`Error::SetLimit`].
    pub fn supremal(&mut self, budget: &Budget) -> Result<Option<Lts>, Error> {
        let model = &self.model.clone();
        // With deterministic behaviors a set has one member, so there is room for more of them.
        let is_deterministic = model.problem.nondeterministic_behavior().is_none();
        let max_sets =
            if is_deterministic { MAX_SETS.max(budget.max_states() / 100) } else { MAX_SETS };
        let mut states = Numbered::from_iter([(0, self.initial_set())]);
        let (mut fragment, mut transitions) = (Lts::new(), 0);
        let mut lone = Vec::new();
        while let Some((target, set)) = states.get_index(fragment.len()).cloned() {
            let mut edges = Vec::new();
            for (label, to) in requests(model, target) {
                for next in self.successor_sets(&set, (label, to))? {
                    edges.push((label, number(&mut states, &mut lone, (to, next))));
                }
            }
            transitions += edges.len();
            fragment.push(target, edges);
            within("transitions", transitions, max_sets * TRANSITIONS_PER_SET)?;
            within("sets of configurations", states.len(), max_sets)?;
            // Past half the limit with most sets still to expand, it is not worth the seconds to go on.
            if is_deterministic && states.len() > 2 * fragment.len() {
                within("sets of configurations", states.len(), max_sets / 2)?;
            }
            budget.check("the set construction", fragment.len(), states.len())?;
        }
        Ok(self.finishable(fragment, &states))
    }

    /// The part of `fragment`, whose states are `states`, in which every task can be finished.
    pub fn finishable(&self, fragment: Lts, states: &States) -> Option<Lts> {
        // Constraints come only with deterministic behaviors. The members of a set then differ in
        // the environment alone, so they agree on this.
        let rests = |&member: &u32| {
            self.model.unfinished_constraints(self.configurations.key(member)).next().is_none()
        };
        let matters = self.model.problem.demands_progress();
        finishable(&self.model, fragment, |state| {
            !matters || states[state as usize].1.iter().all(rests)
        })
    }

    /// For each behavior that can take the request `(label, to)` in `configuration`, the set of its
    /// outcomes. A request under another guard asks nothing of it.
    pub fn options(&mut self, configuration: u32, (label, to): (u32, u32)) -> Vec<Vec<u32>> {
        let key = self.configurations.key(configuration).to_vec();
        let (action, guard) = split(&self.model, label);
        if self.model.packing.get(&key, ENVIRONMENT) != guard {
            return vec![Vec::new()];
        }
        let (mut options, mut outcomes) = (Vec::new(), Vec::new());
        for &behavior in &self.model.servers.clone()[action as usize] {
            let is_able =
                self.model.delegate(&key, Request { action, to }, behavior, &mut outcomes).is_ok();
            let mut next = outcomes.chunks_exact(key.len());
            if is_able && next.all(|next| self.model.unfinished_behavior(next).is_none()) {
                options.push(self.unsafe_ones(&mut outcomes));
            }
        }
        options
    }

    /// The numbers of those of `keys` that lie outside the ND-simulation, ascending.
    fn unsafe_ones(&mut self, keys: &mut [u64]) -> Vec<u32> {
        let mut set = Vec::new();
        for key in keys.chunks_exact_mut(self.model.packing.words()) {
            self.symmetry.normalize(&self.model, key);
            let number = self.configurations.intern(key);
            if number as usize == self.is_safe.len() {
                let solution = self.solution.as_ref();
                self.is_safe
                    .push(solution.is_some_and(|solution| solution.is_safe(&self.model, key)));
            }
            if !self.is_safe[number as usize] {
                set.push(number);
            }
        }
        set.sort_unstable();
        set.dedup();
        set
    }

    /// The minimal sets that result from choosing a behavior for each configuration of `set`.
    fn successor_sets(&mut self, set: &[u32], request: (u32, u32)) -> Result<Vec<Vec<u32>>, Error> {
        let mut choices: Vec<Vec<u32>> = vec![Vec::new()];
        for &configuration in set {
            let mut grown = self.options(configuration, request);
            let adds_to_nothing = matches!(&choices[..], [only] if only.is_empty());
            if !adds_to_nothing {
                let with =
                    |added: &Vec<u32>| Vec::from_iter(choices.iter().map(|one| union(one, added)));
                grown = grown.iter().flat_map(with).collect();
            }
            grown.sort_by(|a, b| (a.len(), a).cmp(&(b.len(), b)));
            choices.clear();
            for candidate in grown {
                if !choices.iter().any(|kept| is_subset(kept, &candidate)) {
                    choices.push(candidate);
                    within("choices for one request", choices.len(), MAX_CHOICES)?;
                }
            }
        }
        Ok(choices)
    }
}

pub(super) fn is_subset(part: &[u32], whole: &[u32]) -> bool {
    part.iter().all(|member| whole.binary_search(member).is_ok())
}

pub(super) fn union(a: &[u32], b: &[u32]) -> Vec<u32> {
    let mut union = [a, b].concat();
    union.sort_unstable();
    union.dedup();
    union
}
