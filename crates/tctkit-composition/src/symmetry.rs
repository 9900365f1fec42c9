//! Which states of which behaviors are as good as each other.
//!
//! Only the target's actions are ever requested. So two states are in one *class* when they are
//! bisimilar on those actions, whether they belong to one behavior or to two alike ones. A configuration's fate
//! then depends only on how many behaviors are in each class.

use crate::Numbered;
use crate::lts::Lts;
use crate::model::{BEHAVIORS, Model};
use std::collections::{BTreeMap, BTreeSet};

pub(crate) struct Symmetry {
    /// For each behavior and state, its class.
    classes: Vec<Vec<u32>>,
    /// For each behavior, its classes ascending, each with its lowest state.
    stand_ins: Vec<Vec<(u32, u32)>>,
    /// The behaviors that have the same classes, and so can swap places.
    teams: Vec<Vec<usize>>,
    in_teams: usize,
}

impl Symmetry {
    pub fn new(model: &Model) -> Symmetry {
        let problem = &model.problem;
        let requested: Numbered<u32> =
            problem.target.transitions.iter().map(|t| t.action).collect();

        let named: Numbered<u32> =
            problem.constraints.iter().flat_map(|one| one.named_behaviors()).collect();

        let mut all = Lts::new();
        let mut colours = Numbered::default();
        let mut firsts = Vec::new();
        for (at, behavior) in problem.behaviors.iter().enumerate() {
            let first = all.len() as u32;
            firsts.push(first as usize);
            // A constraint can tell a behavior that it names from any other.
            let identity = named.get_index_of(&(at as u32));
            for state in 0..behavior.states.len() as u32 {
                let mut edges = Vec::new();
                for environment in model.environments().filter(|_| model.alive[at]) {
                    let moves = behavior
                        .moves(state, environment)
                        .filter(|(action, _)| requested.contains(action));
                    edges.extend(moves.map(|(action, to)| ((action, environment), first + to)));
                }
                let rests = !model.alive[at] || behavior.may_rest(state);
                all.push(colours.insert_full((identity, rests)).0 as u32, edges);
            }
        }

        let lowest = all.bisimulation(|colour| colour);
        // Two behaviors can swap places only if they have all their classes in common.
        let (mut teams, mut classes) = (Numbered::default(), Numbered::default());
        let own = |(behavior, &first): (&crate::System, &usize)| {
            let lowest = &lowest[first..][..behavior.states.len()];
            let team = teams.insert_full(BTreeSet::from_iter(lowest)).0;
            lowest.iter().map(|&state| classes.insert_full((team, state)).0 as u32).collect()
        };
        Symmetry::of(problem.behaviors.iter().zip(&firsts).map(own).collect())
    }

    /// Every state of every behavior in a class of its own.
    pub fn none(model: &Model) -> Symmetry {
        let mut classes = 0..;
        let own = |behavior: &crate::System| classes.by_ref().take(behavior.states.len()).collect();
        Symmetry::of(model.problem.behaviors.iter().map(own).collect())
    }

    fn of(classes: Vec<Vec<u32>>) -> Symmetry {
        let mut stand_ins = Vec::new();
        let mut teams: BTreeMap<Vec<u32>, Vec<usize>> = BTreeMap::new();
        for (behavior, own) in classes.iter().enumerate() {
            let mut pairs: Vec<(u32, u32)> = own.iter().copied().zip(0..).collect();
            pairs.sort_unstable();
            pairs.dedup_by_key(|&mut (class, _)| class);
            teams
                .entry(pairs.iter().map(|&(class, _)| class).collect())
                .or_default()
                .push(behavior);
            stand_ins.push(pairs);
        }
        let has_choice =
            |team: &Vec<usize>| team.len() > 1 || stand_ins[team[0]].len() < classes[team[0]].len();
        let teams: Vec<Vec<usize>> = teams.into_values().filter(has_choice).collect();
        Symmetry { classes, stand_ins, in_teams: teams.iter().map(Vec::len).sum(), teams }
    }

    /// Every class is below this.
    pub fn class_bound(&self) -> usize {
        self.classes.iter().map(Vec::len).sum()
    }

    #[inline]
    pub fn class(&self, behavior: usize, state: u32) -> u32 {
        self.classes[behavior][state as usize]
    }

    fn state_in(&self, behavior: usize, class: u32) -> u32 {
        let pairs = &self.stand_ins[behavior];
        pairs[pairs.partition_point(|&(other, _)| other < class)].1
    }

    /// The lowest state of `behavior` that is as good as `state`.
    pub fn stand_in(&self, behavior: usize, state: u32) -> u32 {
        self.state_in(behavior, self.class(behavior, state))
    }

    /// About the nanoseconds that [`Symmetry::normalize`] takes.
    pub fn normalizing_cost(&self) -> usize {
        12 * self.in_teams
    }

    /// Turns `key` into the one configuration that stands for all that have its fate.
    pub fn normalize(&self, model: &Model, key: &mut [u64]) {
        let mut classes = Vec::new();
        for team in &self.teams {
            classes.clear();
            classes.extend(team.iter().map(|&at| self.class(at, model.behavior_state(key, at))));
            // All but one are in order already, which a merge sort turns to account.
            classes.sort();
            for (&at, &class) in team.iter().zip(&classes) {
                model.packing.set(key, BEHAVIORS + at, self.state_in(at, class));
            }
        }
    }
}
