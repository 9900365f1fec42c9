//! Where a running controller gets its answers from: a solved problem, or a controller file.

use super::error::{RunError, position};
use crate::compose::{choose_preferences, settle};
use crate::model::{BEHAVIORS, Model, Request};
use crate::solve::{Extent, Solution, solve};
use crate::{Composition, Configuration, Engine, Error, Generator, Preferences, Problem};
use tctkit_synthesis::Budget;

/// An action, and the target's next state.
pub(super) type Asked<'a> = (&'a str, &'a str);

/// A configuration, as its source knows it.
pub(super) type Key = Vec<u64>;

pub(super) trait Source: Send + Sync {
    fn behaviors(&self) -> Vec<&str>;
    fn describe(&self, key: &Key) -> Configuration<'_>;
    fn is_safe(&self, key: &Key) -> bool;
    /// Whether it offers every safe behavior.
    fn is_complete(&self) -> bool;
    fn is_alive(&self, behavior: usize) -> bool;
    fn preferences(&self) -> &Preferences;
    fn requests(&self, key: &Key) -> Vec<Asked<'_>>;
    /// The behaviors that may take a request, ascending, each with its outcomes.
    fn delegations(&self, key: &Key, asked: Asked) -> Vec<(usize, Vec<Key>)>;
    /// The configuration after `behavior` has died or is found `alive`, perhaps in another `state`.
    fn change(
        &mut self,
        key: &Key,
        behavior: usize,
        alive: bool,
        state: Option<&str>,
    ) -> Result<Key, RunError>;
}

pub(super) struct Solved {
    /// As it was given. The model has the kept preferences as constraints.
    problem: Problem,
    preferences: Preferences,
    model: Model,
    solution: Solution,
    engine: Engine,
    budget: Budget,
}

impl Solved {
    /// With its initial configuration.
    pub fn new(problem: &Problem, engine: Engine, budget: &Budget) -> Result<(Solved, Key), Error> {
        let (settled, preferences) = settle(problem, engine, budget)?;
        let model = Model::new(&settled);
        let key = model.initial();
        let solution = solve(&model, &key, engine, Extent::Running, budget)?;
        let problem = problem.clone();
        Ok((Solved { problem, preferences, model, solution, engine, budget: budget.clone() }, key))
    }

    /// Solves `problem`, which differs from the present one only in its preferences, from `key`.
    /// A preference that is not in force now starts in its initial state.
    fn resume(&self, problem: &Problem, alive: &[bool], key: &Key) -> Result<Composition, Error> {
        let (old, model) = (&self.model, Model { alive: alive.into(), ..Model::new(problem) });
        let mut start = model.initial();
        let fixed = self.problem.constraints.len();
        for field in 0..model.constraint_field(fixed) {
            model.packing.set(&mut start, field, old.packing.get(key, field));
        }
        for (at, preference) in problem.constraints().enumerate().skip(fixed) {
            if let Some(was) =
                self.preferences.kept.iter().position(|name| *name == preference.name)
            {
                let state = old.packing.get(key, old.constraint_field(fixed + was));
                model.packing.set(&mut start, model.constraint_field(at), state);
            }
        }
        let solution = solve(&model, &start, self.engine, Extent::Running, &self.budget)?;
        Ok(Composition { model, start, solution, preferences: Preferences::default() })
    }

    fn named(&self, request: Request) -> Asked<'_> {
        let problem = &self.model.problem;
        (&problem.actions[request.action as usize], problem.target.state_name(request.to))
    }
}

impl Source for Solved {
    fn behaviors(&self) -> Vec<&str> {
        self.model.problem.behaviors.iter().map(|behavior| behavior.name()).collect()
    }

    fn describe(&self, key: &Key) -> Configuration<'_> {
        self.model.describe(key)
    }

    fn is_safe(&self, key: &Key) -> bool {
        self.solution.is_safe(&self.model, key)
    }

    fn is_complete(&self) -> bool {
        self.solution.is_complete()
    }

    fn is_alive(&self, behavior: usize) -> bool {
        self.model.alive[behavior]
    }

    fn preferences(&self) -> &Preferences {
        &self.preferences
    }

    fn requests(&self, key: &Key) -> Vec<Asked<'_>> {
        self.model.requests(key).map(|request| self.named(request)).collect()
    }

    fn delegations(&self, key: &Key, asked: Asked) -> Vec<(usize, Vec<Key>)> {
        let mut delegations = Vec::new();
        let mut outcomes = Vec::new();
        for request in self.model.requests(key).filter(|&request| self.named(request) == asked) {
            for &behavior in &self.model.servers[request.action as usize] {
                if self.solution.allows(&self.model, key, request, behavior, &mut outcomes) {
                    delegations.push((
                        behavior,
                        outcomes.chunks_exact(key.len()).map(Vec::from).collect(),
                    ));
                }
            }
        }
        delegations
    }

    fn change(
        &mut self,
        key: &Key,
        behavior: usize,
        alive: bool,
        state: Option<&str>,
    ) -> Result<Key, RunError> {
        let mut model = self.model.clone();
        let mut key = key.clone();
        if let Some(state) = state {
            let states = model.problem.behaviors[behavior].states.iter().map(String::as_str);
            model.packing.set(
                &mut key,
                BEHAVIORS + behavior,
                position("state", state, states)? as u32,
            );
        }
        model.alive[behavior] = alive;
        if model.alive != self.model.alive {
            let chosen = choose_preferences(&self.problem, |problem| {
                self.resume(problem, &model.alive, &key)
            })?;
            (self.model, self.solution, self.preferences) =
                (chosen.model, chosen.solution, chosen.preferences);
            return Ok(chosen.start);
        }
        if !self.solution.covers(&model, &key) {
            self.solution = solve(&model, &key, self.engine, Extent::Running, &self.budget)?;
        }
        Ok(key)
    }
}

/// The key of a state of a controller file is its number.
impl Source for Generator {
    fn behaviors(&self) -> Vec<&str> {
        self.behaviors().iter().map(String::as_str).collect()
    }

    fn describe(&self, key: &Key) -> Configuration<'_> {
        self.state(key[0] as usize)
    }

    fn is_safe(&self, _: &Key) -> bool {
        true
    }

    fn is_complete(&self) -> bool {
        self.is_complete()
    }

    fn preferences(&self) -> &Preferences {
        static NONE: Preferences = Preferences { kept: Vec::new(), dropped: Vec::new() };
        &NONE
    }

    fn is_alive(&self, _: usize) -> bool {
        true
    }

    fn requests(&self, key: &Key) -> Vec<Asked<'_>> {
        let asked =
            self.leaving(key[0] as usize).map(|(action, _, to)| (action, self.state(to).target));
        asked.collect::<crate::Numbered<_>>().into_iter().collect()
    }

    fn delegations(&self, key: &Key, asked: Asked) -> Vec<(usize, Vec<Key>)> {
        let mut delegations = std::collections::BTreeMap::<usize, Vec<Key>>::new();
        for (action, behavior, to) in self.leaving(key[0] as usize) {
            if action == asked.0 && self.state(to).target == asked.1 {
                delegations.entry(behavior).or_default().push(vec![to as u64]);
            }
        }
        delegations.into_iter().collect()
    }

    fn change(
        &mut self,
        key: &Key,
        behavior: usize,
        alive: bool,
        state: Option<&str>,
    ) -> Result<Key, RunError> {
        let state = state
            .filter(|_| alive)
            .ok_or(RunError::NotInFile("a controller file cannot do without a behavior"))?;
        let mut wanted = self.describe(key);
        wanted.behaviors[behavior] = state;
        let found = self.states().position(|other| other == wanted);
        found
            .map(|at| vec![at as u64])
            .ok_or(RunError::NotInFile("the file has no state for that configuration"))
    }
}
