//! A problem's agents and places, and the agents on the levels of a forest.

use super::agents::{self, Agent};
use super::places::{Places, Way};
use crate::model::Model;
use crate::symmetry::Symmetry;
use std::sync::Arc;
use tctkit_diagrams::{Choices, Effort, Forest, Set, orders};
use tctkit_synthesis::{Budget, Error};

/// What does not depend on the order of levels.
pub(super) struct Layout {
    pub symmetry: Arc<Symmetry>,
    pub agents: Vec<Agent>,
    pub places: Places,
}

impl Layout {
    pub fn new(
        model: &Model,
        symmetry: &Arc<Symmetry>,
        start: &[u64],
        budget: &Budget,
    ) -> Result<Layout, Error> {
        let (agents, shared) = agents::all(model, symmetry, start);
        Ok(Layout {
            symmetry: Arc::clone(symmetry),
            agents,
            places: Places::new(model, shared, start, budget)?,
        })
    }

    /// An order of the agents in which those that can take the same requests are close together.
    pub fn order(&self, effort: Effort) -> Vec<usize> {
        let has_state = |&behavior: &usize| self.agents[behavior].size() > 1;
        let teams = self
            .places
            .teams
            .iter()
            .map(|team| team.behaviors.iter().copied().filter(has_state).collect());
        orders(self.agents.len(), &teams.collect::<Vec<_>>(), effort).swap_remove(0)
    }
}

pub(super) struct Board {
    pub layout: Arc<Layout>,
    pub forest: Forest,
    /// The agent at each level.
    order: Vec<usize>,
    /// For each team.
    choices: Vec<Choices>,
}

impl Board {
    pub fn new(model: &Model, layout: &Arc<Layout>, order: Vec<usize>, budget: &Budget) -> Board {
        let sizes: Vec<u32> = order.iter().map(|&at| layout.agents[at].size()).collect();
        let mut forest = budget.forest(&sizes);
        let mut choices = Vec::new();
        for team in &layout.places.teams {
            let of_level = |at: &usize| match team.behaviors.binary_search(at) {
                Ok(_) => layout.agents[*at].outcomes(
                    model,
                    &layout.symmetry,
                    team.action,
                    team.environment,
                ),
                Err(_) => Vec::new(),
            };
            choices.push(forest.choices(order.iter().map(of_level).collect()));
        }
        Board { layout: Arc::clone(layout), forest, order, choices }
    }

    /// The tuples in which each agent has one of the values that `allowed` gives for it.
    pub fn product(&mut self, allowed: impl Fn(&Agent) -> Vec<u32>) -> Result<Set, Error> {
        let mut conditions = Vec::new();
        for (level, &at) in self.order.iter().enumerate() {
            let values = allowed(&self.layout.agents[at]);
            conditions.push(self.forest.table(&[level], values.len(), |row, _| values[row])?);
        }
        Ok(self.forest.intersection_of(conditions)?)
    }

    /// For each place, the tuples that keep the rule of final states.
    pub fn resting(&mut self, model: &Model) -> Result<Vec<Set>, Error> {
        let resting = self.product(|agent| agent.resting(model))?;
        let is_final = self
            .layout
            .places
            .places
            .iter()
            .map(|place| model.problem.target.is_final(place.target as usize));
        Ok(is_final
            .map(|is_final| if is_final { resting.clone() } else { self.forest.all() })
            .collect())
    }

    /// The value at each level in the configuration `key`, unless the start cannot lead there.
    pub fn tuple(&self, model: &Model, key: &[u64]) -> Option<Vec<u32>> {
        self.order
            .iter()
            .map(|&at| self.layout.agents[at].value(model, &self.layout.symmetry, key))
            .collect()
    }

    /// The tuples that are in `sets` at every place that may follow `way`.
    fn wherever(&mut self, way: &Way, sets: &[Set]) -> Result<Set, Error> {
        Ok(self
            .forest
            .intersection_of(way.next.iter().map(|&next| sets[next].clone()).collect())?)
    }

    /// The tuples at which one of `ways` has only `safe` outcomes and, if given, one that is `wanted`.
    pub fn before(
        &mut self,
        ways: &[Way],
        safe: &[Set],
        wanted: Option<&[Set]>,
    ) -> Result<Set, Error> {
        let mut by_way = Vec::new();
        for way in ways {
            let every = self.wherever(way, safe)?;
            let some = match wanted {
                Some(sets) => self
                    .forest
                    .union_of(way.next.iter().map(|&next| sets[next].clone()).collect())?,
                None => every.clone(),
            };
            by_way.push(self.forest.before_choice(&self.choices[way.team], &every, &some)?);
        }
        Ok(self.forest.union_of(by_way)?)
    }

    /// Grows the set of each place from the start, by steps from `live` tuples with only `safe` outcomes,
    /// and has them `checked` after each sweep.
    pub fn spread(
        &mut self,
        [live, safe]: [&[Set]; 2],
        mut checked: impl FnMut(&mut Board, &[Set]) -> Result<(), Error>,
    ) -> Result<Vec<Set>, Error> {
        let layout = Arc::clone(&self.layout);
        let mut reached = vec![self.forest.none(); layout.places.len()];
        reached[0] = self.product(|_| vec![0])?;
        let mut grown = vec![0];
        while !grown.is_empty() {
            for place in std::mem::take(&mut grown) {
                let from = self.forest.intersection(&reached[place], &live[place])?;
                for way in layout.places.requests[place].iter().flat_map(|(_, ways)| ways) {
                    let image = self.after(way, &from, safe)?;
                    for &next in &way.next {
                        let wider = self.forest.union(&reached[next], &image)?;
                        grown.extend(
                            (std::mem::replace(&mut reached[next], wider) != reached[next])
                                .then_some(next),
                        );
                    }
                }
            }
            grown.sort_unstable();
            grown.dedup();
            checked(self, &reached)?;
        }
        Ok(reached)
    }

    /// The outcomes of `way` from the tuples `from`, where all of them are `safe`.
    fn after(&mut self, way: &Way, from: &Set, safe: &[Set]) -> Result<Set, Error> {
        let every = self.wherever(way, safe)?;
        Ok(self.forest.after_choice(&self.choices[way.team], from, &every)?)
    }
}
