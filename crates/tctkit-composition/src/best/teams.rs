//! Behaviors that are equal, also in their costs and chances.
//!
//! It matters only how many members of a team are in each state. So the members' states are kept in
//! ascending order, and one configuration stands for all its permutations.

use crate::model::{BEHAVIORS, Model};
use crate::{Numbered, System};

pub(super) struct Teams {
    members: Vec<Vec<usize>>,
    /// For each behavior, its team and its position there.
    places: Vec<(usize, usize)>,
}

/// All that a behavior does, without the names.
fn shape(system: &System) -> impl std::hash::Hash + Eq {
    let transitions = system.transitions.iter().map(|t| {
        let numbers = [t.cost.unwrap_or(0.0), t.weight()].map(f64::to_bits);
        (t.from, t.action, t.to, &t.guard, numbers)
    });
    (&system.finals, Vec::from_iter(transitions))
}

impl Teams {
    pub fn new(model: &Model) -> Teams {
        let problem = &model.problem;
        let named: Numbered<u32> =
            problem.constraints.iter().flat_map(|one| one.named_behaviors()).collect();
        let (mut shapes, mut members) = (Numbered::default(), Vec::<Vec<usize>>::new());
        let place = |(at, behavior)| {
            // A constraint can tell a behavior that it names from any other.
            let identity = named.get_index_of(&(at as u32));
            let (team, _) = shapes.insert_full((identity, model.alive[at], shape(behavior)));
            members.resize(shapes.len(), Vec::new());
            members[team].push(at);
            (team, members[team].len() - 1)
        };
        let places = problem.behaviors.iter().enumerate().map(place).collect();
        Teams { members, places }
    }

    /// Whether the member before `behavior` is in the same state, and so has the same outcomes.
    pub fn repeats(&self, model: &Model, key: &[u64], behavior: usize) -> bool {
        let (team, position) = self.places[behavior];
        let state = |member| model.behavior_state(key, member);
        position > 0 && state(self.members[team][position - 1]) == state(behavior)
    }

    pub fn sort(&self, model: &Model, key: &mut [u64]) {
        for team in self.members.iter().filter(|team| team.len() > 1) {
            let mut states = Vec::from_iter(team.iter().map(|&at| model.behavior_state(key, at)));
            states.sort_unstable();
            for (&at, state) in team.iter().zip(states) {
                model.packing.set(key, BEHAVIORS + at, state);
            }
        }
    }

    /// Sorts a `key` in which only `behavior` is out of order.
    pub fn sort_in(&self, model: &Model, key: &mut [u64], behavior: usize) {
        let (team, mut position) = self.places[behavior];
        let (team, own) = (&self.members[team], model.behavior_state(key, behavior));
        let state = |key: &[u64], position: usize| model.behavior_state(key, team[position]);
        while position > 0 && state(key, position - 1) > own {
            model.packing.set(key, BEHAVIORS + team[position], state(key, position - 1));
            position -= 1;
        }
        while position + 1 < team.len() && state(key, position + 1) < own {
            model.packing.set(key, BEHAVIORS + team[position], state(key, position + 1));
            position += 1;
        }
        model.packing.set(key, BEHAVIORS + team[position], own);
    }
}
