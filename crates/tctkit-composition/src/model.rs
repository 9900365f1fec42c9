//! The rules of one step, on configurations packed into words.

use crate::{Problem, System};
use std::sync::Arc;
use tctkit_automata::internal::{Packing, StateTable};

/// The states of all parts of a problem at one moment, by name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Configuration<'a> {
    /// The target's state.
    pub target: &'a str,
    /// The behaviors' states, in file order.
    pub behaviors: Vec<&'a str>,
    /// The environment's state, if there is one.
    pub environment: Option<&'a str>,
    /// The constraints' states, in file order.
    pub constraints: Vec<&'a str>,
}

/// A transition of the target, which the user may ask for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Request {
    pub action: u32,
    pub to: u32,
}

/// Why a behavior cannot take a request.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Unable,
    /// The constraint at this position does not allow it.
    Constraint(usize),
}

pub(crate) const TARGET: usize = 0;
pub(crate) const ENVIRONMENT: usize = 1;
/// The behaviors' fields start here, and the constraints' follow them.
pub(crate) const BEHAVIORS: usize = 2;

/// A problem as a game. The initial configuration's key is all zeros.
#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub problem: Arc<Problem>,
    pub packing: Packing,
    /// A dead behavior takes no request and need not be in a final state.
    pub alive: Vec<bool>,
    /// For each action, the behaviors that have it somewhere.
    pub servers: Arc<[Vec<usize>]>,
}

/// The number of values of each field of a configuration.
pub(crate) fn field_sizes(problem: &Problem) -> impl Iterator<Item = usize> {
    let environment = problem.environment().map_or(1, |environment| environment.states.len());
    let others =
        problem.behaviors.iter().chain(problem.constraints()).map(|system| system.states.len());
    [problem.target.states.len(), environment].into_iter().chain(others)
}

impl Model {
    pub fn new(problem: &Problem) -> Model {
        let mut servers = vec![Vec::new(); problem.actions.len()];
        for (at, behavior) in problem.behaviors.iter().enumerate() {
            for transition in &behavior.transitions {
                let known: &mut Vec<usize> = &mut servers[transition.action as usize];
                known.extend((known.last() != Some(&at)).then_some(at));
            }
        }
        Model {
            problem: Arc::new(problem.clone()),
            packing: Packing::new(field_sizes(problem)),
            alive: vec![true; problem.behaviors.len()],
            servers: servers.into(),
        }
    }

    /// The number of configurations, reachable or not.
    pub fn size(&self) -> f64 {
        field_sizes(&self.problem).map(|size| size as f64).product()
    }

    pub fn initial(&self) -> Vec<u64> {
        vec![0; self.packing.words()]
    }

    pub fn table(&self) -> StateTable {
        StateTable::new(self.packing.bits(), 0)
    }

    pub fn behavior_state(&self, key: &[u64], behavior: usize) -> u32 {
        self.packing.get(key, BEHAVIORS + behavior)
    }

    /// The field of the constraint at `index`.
    pub fn constraint_field(&self, index: usize) -> usize {
        BEHAVIORS + self.alive.len() + index
    }

    /// The states of the environment. Without one, that is 0 alone.
    pub fn environments(&self) -> std::ops::Range<u32> {
        0..self.problem.environment().map_or(1, |system| system.states.len() as u32)
    }

    /// Where the environment may go on `action`. Without one, its only state 0 allows everything.
    pub fn environment_successors(&self, state: u32, action: u32) -> impl Iterator<Item = u32> {
        let environment = self.problem.environment();
        let moves =
            environment.into_iter().flat_map(move |system| system.successors(state, action, 0));
        moves.chain(environment.is_none().then_some(0))
    }

    /// What the user may ask for in these states of the target and the environment, ascending.
    pub fn requests_at(&self, target: u32, environment: u32) -> impl Iterator<Item = Request> {
        let moves = self.problem.target.moves(target, environment);
        moves
            .filter(move |&(action, _)| {
                self.environment_successors(environment, action).next().is_some()
            })
            .map(|(action, to)| Request { action, to })
    }

    pub fn requests(&self, key: &[u64]) -> impl Iterator<Item = Request> + use<'_> {
        self.requests_at(self.packing.get(key, TARGET), self.packing.get(key, ENVIRONMENT))
    }

    /// The names of the action and of the target's next state.
    pub fn request_names(&self, request: Request) -> (&str, &str) {
        (&self.problem.actions[request.action as usize], self.problem.target.state_name(request.to))
    }

    /// Where `behavior` may end if it does `action`.
    pub fn successors(
        &self,
        key: &[u64],
        action: u32,
        behavior: usize,
    ) -> impl Iterator<Item = u32> + use<'_> {
        let (state, environment) =
            (self.behavior_state(key, behavior), self.packing.get(key, ENVIRONMENT));
        self.problem.behaviors[behavior].successors(state, action, environment)
    }

    /// Puts in `outcomes` the keys that may follow when `behavior` takes `request`, end to end.
    pub fn delegate(
        &self,
        key: &[u64],
        request: Request,
        behavior: usize,
        outcomes: &mut Vec<u64>,
    ) -> Result<(), Refusal> {
        outcomes.clear();
        if !self.alive[behavior] {
            return Err(Refusal::Unable);
        }
        for state in self.successors(key, request.action, behavior) {
            for environment in
                self.environment_successors(self.packing.get(key, ENVIRONMENT), request.action)
            {
                let start = outcomes.len();
                outcomes.extend_from_slice(key);
                for (field, value) in [
                    (TARGET, request.to),
                    (ENVIRONMENT, environment),
                    (BEHAVIORS + behavior, state),
                ] {
                    self.packing.set(&mut outcomes[start..], field, value);
                }
            }
        }
        if outcomes.is_empty() {
            return Err(Refusal::Unable);
        }
        for (index, constraint) in self.problem.constraints.iter().enumerate() {
            let field = self.constraint_field(index);
            let next =
                constraint.step(self.packing.get(key, field), request.action, behavior as u32);
            let next = next.ok_or(Refusal::Constraint(index))?;
            outcomes
                .chunks_exact_mut(key.len())
                .for_each(|outcome| self.packing.set(outcome, field, next));
        }
        Ok(())
    }

    /// A behavior that is not in a final state although the target is.
    pub fn unfinished_behavior(&self, key: &[u64]) -> Option<usize> {
        let unfinished = |&at: &usize| {
            self.alive[at] && !self.problem.behaviors[at].may_rest(self.behavior_state(key, at))
        };
        let at_rest = self.problem.target.is_final(self.packing.get(key, TARGET) as usize);
        if at_rest { (0..self.alive.len()).find(unfinished) } else { None }
    }

    /// The constraints that list final states and are in none.
    pub fn unfinished_constraints(&self, key: &[u64]) -> impl Iterator<Item = usize> {
        let states = self.problem.constraints().enumerate();
        states
            .filter(|&(at, system)| {
                !system.may_rest(self.packing.get(key, self.constraint_field(at)))
            })
            .map(|(at, _)| at)
    }

    pub fn describe(&self, key: &[u64]) -> Configuration<'_> {
        fn name<'a>(model: &Model, key: &[u64], field: usize, system: &'a System) -> &'a str {
            system.state_name(model.packing.get(key, field))
        }
        let problem = &self.problem;
        let (behaviors, constraints) = (
            (BEHAVIORS..).zip(&problem.behaviors),
            (self.constraint_field(0)..).zip(problem.constraints()),
        );
        Configuration {
            target: name(self, key, TARGET, &problem.target),
            behaviors: behaviors.map(|(field, system)| name(self, key, field, system)).collect(),
            environment: problem.environment().map(|system| name(self, key, ENVIRONMENT, system)),
            constraints: constraints
                .map(|(field, system)| name(self, key, field, system))
                .collect(),
        }
    }
}
