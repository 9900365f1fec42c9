//! A behavior as the values of one level.
//!
//! It is cut to the states that the target's actions reach, and those are merged by class. The
//! constraints that watch only this behavior are part of its values, so that one for each of many
//! behaviors does not multiply the places.

use crate::Numbered;
use crate::model::Model;
use crate::symmetry::Symmetry;

/// A behavior takes in constraints until it could have this many values.
const MAX_VALUES: usize = 1 << 10;

pub(super) struct Agent {
    pub behavior: usize,
    constraints: Vec<usize>,
    /// The behavior's state, and then those of its constraints. Value 0 is that of the start.
    values: Numbered<Vec<u32>>,
}

/// An agent for each behavior, and the constraints that belong to none.
pub(super) fn all(model: &Model, symmetry: &Symmetry, start: &[u64]) -> (Vec<Agent>, Vec<usize>) {
    let problem = &model.problem;
    let new = |behavior| Agent { behavior, constraints: Vec::new(), values: Numbered::default() };
    let mut agents: Vec<Agent> = (0..problem.behaviors.len()).map(new).collect();
    let mut sizes: Vec<usize> =
        problem.behaviors.iter().map(|behavior| behavior.states.len()).collect();
    let mut shared = Vec::new();
    for (index, constraint) in problem.constraints.iter().enumerate() {
        let grown = |at: usize| sizes[at].saturating_mul(constraint.system.states.len());
        match constraint.only_behavior().map(|at| at as usize).filter(|&at| grown(at) <= MAX_VALUES)
        {
            Some(at) => {
                sizes[at] = grown(at);
                agents[at].constraints.push(index);
            }
            None => shared.push(index),
        }
    }

    let requested: Numbered<u32> = problem.target.transitions.iter().map(|t| t.action).collect();
    let environments = problem.environment().map_or(1, |system| system.states.len() as u32);
    for agent in &mut agents {
        agent.values.insert(agent.tuple(model, symmetry, start));
        let mut value = 0;
        while let Some(tuple) = agent.values.get_index(value).cloned() {
            for environment in 0..environments {
                let moves = problem.behaviors[agent.behavior].moves(tuple[0], environment);
                for (action, _) in moves.filter(|(action, _)| requested.contains(action)) {
                    let next = agent.next_tuples(model, symmetry, &tuple, action, environment);
                    agent.values.extend(next);
                }
            }
            value += 1;
        }
    }
    (agents, shared)
}

impl Agent {
    pub fn size(&self) -> u32 {
        self.values.len() as u32
    }

    fn tuple(&self, model: &Model, symmetry: &Symmetry, key: &[u64]) -> Vec<u32> {
        let state = symmetry.stand_in(self.behavior, model.behavior_state(key, self.behavior));
        let watching = self
            .constraints
            .iter()
            .map(|&index| model.packing.get(key, model.constraint_field(index)));
        [state].into_iter().chain(watching).collect()
    }

    /// Its value in the configuration `key`, unless the start cannot lead there.
    pub fn value(&self, model: &Model, symmetry: &Symmetry, key: &[u64]) -> Option<u32> {
        let found = if self.constraints.is_empty() {
            let state = symmetry.stand_in(self.behavior, model.behavior_state(key, self.behavior));
            self.values.get_index_of(&[state][..])
        } else {
            self.values.get_index_of(&self.tuple(model, symmetry, key))
        };
        found.map(|value| value as u32)
    }

    fn next_tuples(
        &self,
        model: &Model,
        symmetry: &Symmetry,
        tuple: &[u32],
        action: u32,
        environment: u32,
    ) -> Vec<Vec<u32>> {
        let step = |(&index, &state): (&usize, &u32)| {
            model.problem.constraints[index].step(state, action, self.behavior as u32)
        };
        let watching: Option<Vec<u32>> =
            self.constraints.iter().zip(&tuple[1..]).map(step).collect();
        let Some(watching) = watching.filter(|_| model.alive[self.behavior]) else {
            return Vec::new();
        };
        let states =
            model.problem.behaviors[self.behavior].successors(tuple[0], action, environment);
        states
            .map(|state| [&[symmetry.stand_in(self.behavior, state)], &watching[..]].concat())
            .collect()
    }

    /// For each value, those that it may go to if it takes `action`, which the target must have.
    pub fn outcomes(
        &self,
        model: &Model,
        symmetry: &Symmetry,
        action: u32,
        environment: u32,
    ) -> Vec<Vec<u32>> {
        let value = |tuple: &Vec<u32>| {
            self.values.get_index_of(tuple).expect("the values are closed") as u32
        };
        let of_tuple = |tuple: &Vec<u32>| {
            self.next_tuples(model, symmetry, tuple, action, environment)
                .iter()
                .map(value)
                .collect()
        };
        self.values.iter().map(of_tuple).collect()
    }

    /// The values at which the behavior may rest.
    pub fn resting(&self, model: &Model) -> Vec<u32> {
        let behavior = &model.problem.behaviors[self.behavior];
        self.values_with(|tuple| !model.alive[self.behavior] || behavior.may_rest(tuple[0]))
    }

    /// The values at which all its constraints are in final states.
    pub fn finished(&self, model: &Model) -> Vec<u32> {
        let is_final = |(&index, &state): (&usize, &u32)| {
            model.problem.constraints[index].system.may_rest(state)
        };
        self.values_with(|tuple| self.constraints.iter().zip(&tuple[1..]).all(is_final))
    }

    fn values_with(&self, holds: impl Fn(&[u32]) -> bool) -> Vec<u32> {
        (0..).zip(&self.values).filter(|(_, tuple)| holds(tuple)).map(|(value, _)| value).collect()
    }
}
