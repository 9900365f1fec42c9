//! The answers of a solved problem, which is solved again when its behaviors fail.

use super::error::{RunError, position};
use super::source::{Asked, Candidate, Change, Key, Source};
use crate::compose::{choose_preferences, settle};
use crate::model::{BEHAVIORS, ENVIRONMENT, Model, Request};
use crate::solve::{Extent, Solution, Standing, solve};
use crate::{
    Best, Composition, Configuration, Engine, Error, Preferences, Problem, System, explain,
};
use std::sync::Arc;
use tctkit_synthesis::Budget;

#[derive(Clone)]
pub(super) struct Solved {
    /// As it was given. The model has the kept preferences as constraints.
    problem: Arc<Problem>,
    preferences: Preferences,
    model: Model,
    solution: Arc<Solution>,
    /// If the behaviors are ranked: the discount, and the values.
    ranking: Option<(f64, Arc<Best>)>,
    engine: Engine,
    budget: Budget,
}

impl Solved {
    /// With its initial configuration. It ranks the behaviors if there is a `discount`.
    pub fn new(
        problem: &Problem,
        engine: Engine,
        discount: Option<f64>,
        budget: &Budget,
    ) -> Result<(Solved, Key), Error> {
        // A preference that is dropped now may be taken up later, so all of them are checked.
        discount.map_or(Ok(()), |discount| Best::check(problem, discount))?;
        let (settled, preferences) = settle(problem, engine, budget)?;
        let model = Model::new(&settled);
        let key = model.initial();
        let solution = solve(&model, &key, engine, Extent::Running, budget)?.into();
        let (problem, budget) = (Arc::new(problem.clone()), budget.clone());
        let mut solved =
            Solved { problem, preferences, model, solution, ranking: None, engine, budget };
        discount.map_or(Ok(()), |discount| solved.rank(&key, discount))?;
        Ok((solved, key))
    }

    fn rank(&mut self, key: &Key, discount: f64) -> Result<(), Error> {
        self.ranking =
            Some((discount, Best::new(&self.model, key, discount, &self.budget)?.into()));
        Ok(())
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

    fn find(&self, key: &Key, asked: Asked) -> Option<Request> {
        self.model.requests(key).find(|&request| self.model.request_names(request) == asked)
    }

    fn candidate(&self, key: &Key, request: Request, behavior: usize) -> Option<Candidate> {
        let mut outcomes = Vec::new();
        self.model.delegate(key, request, behavior, &mut outcomes).ok()?;
        let outcomes = outcomes.chunks_exact(key.len()).map(Vec::from).collect();
        Some(Candidate { behavior, outcomes, expected: None })
    }

    /// Puts the `system` that has this `field` of `key` in `state`.
    fn put(
        &self,
        key: &mut Key,
        field: usize,
        system: &System,
        state: &str,
    ) -> Result<(), RunError> {
        let state = position("state", state, system.states.iter().map(String::as_str))?;
        self.model.packing.set(key, field, state as u32);
        Ok(())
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
        self.solution.is_complete() || self.ranking.is_some()
    }

    fn is_ranking(&self) -> bool {
        self.ranking.is_some()
    }

    fn is_alive(&self, behavior: usize) -> bool {
        self.model.alive[behavior]
    }

    fn preferences(&self) -> &Preferences {
        &self.preferences
    }

    fn requests(&self, key: &Key) -> Vec<Asked<'_>> {
        self.model.requests(key).map(|request| self.model.request_names(request)).collect()
    }

    fn offered(&self, key: &Key, asked: Asked) -> Vec<Candidate> {
        if let (Some((_, best)), Some(request)) = (&self.ranking, self.find(key, asked)) {
            let ranked = best.rank(key, request).into_iter().filter_map(|ranked| {
                let candidate = self.candidate(key, request, ranked.behavior)?;
                Some(Candidate { expected: Some(ranked.expected), ..candidate })
            });
            return ranked.collect();
        }
        let mut able = self.able(key, asked);
        able.retain(|candidate| candidate.outcomes.iter().all(|outcome| self.is_safe(outcome)));
        able
    }

    fn able(&self, key: &Key, asked: Asked) -> Vec<Candidate> {
        let Some(request) = self.find(key, asked) else { return Vec::new() };
        let servers = self.model.servers[request.action as usize].iter();
        servers.filter_map(|&behavior| self.candidate(key, request, behavior)).collect()
    }

    fn danger(&self, key: &Key) -> String {
        match self.solution.standing(&self.model, key) {
            Standing::Lost(_) => explain::in_one_line(&self.model, &self.solution, key, "Now"),
            _ => "The living behaviors cannot serve every request from here.".into(),
        }
    }

    fn objection(&self, key: &Key, asked: Asked, behavior: usize) -> Option<String> {
        explain::objection(&self.model, &self.solution, key, self.find(key, asked)?, behavior)
    }

    fn after(
        self: Arc<Self>,
        mut key: Key,
        change: Change,
    ) -> Result<(Arc<dyn Source>, Key), RunError> {
        let mut alive = self.model.alive.clone();
        match (change, self.problem.environment()) {
            (Change::Behavior { at, alive: lives, state }, _) => {
                alive[at] = lives;
                if let Some(state) = state {
                    self.put(&mut key, BEHAVIORS + at, &self.problem.behaviors[at], state)?;
                }
            }
            (Change::Environment(state), Some(system)) => {
                self.put(&mut key, ENVIRONMENT, system, state)?;
            }
            (Change::Environment(_) | Change::Reached, _) => {}
        }
        let (mut next, has_same_behaviors) = (Solved::clone(&self), alive == self.model.alive);
        if !has_same_behaviors {
            let chosen =
                choose_preferences(&self.problem, |problem| self.resume(problem, &alive, &key))?;
            (next.model, next.preferences) = (chosen.model, chosen.preferences);
            (next.solution, key) = (chosen.solution.into(), chosen.start);
        } else if !self.solution.covers(&self.model, &key) {
            next.solution =
                solve(&self.model, &key, self.engine, Extent::Running, &self.budget)?.into();
        }
        if let Some((discount, best)) = &self.ranking
            && !(has_same_behaviors && best.covers(&key))
        {
            next.rank(&key, *discount)?;
        }
        Ok((Arc::new(next), key))
    }
}
