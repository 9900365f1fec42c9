//! Shortest ways to the states that a user asks about, in a model of plants alone.

use super::portfolio::in_some_order;
use super::rings::Rings;
use super::witness::{By, Trail};
use super::{Encoding, FixpointOrder, Rules, Scope};
use crate::procedures::product::Tuples;
use crate::{Budget, Error};
use tctkit_automata::Event;
use tctkit_diagrams::Set;

/// The work, in about nanoseconds, of the first turn that the rings and the closure each get.
const FIRST_TURN: usize = 10_000_000;

/// Which states are looked for. The model has one goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sought {
    /// Those where the goal holds.
    Goal,
    /// Those from which it cannot be reached.
    Trap,
}

/// How a search begins.
pub(crate) enum Approach {
    /// With these reachable states.
    Within(Set),
    /// From the goal backwards. It looks at no more of the state space than the answer needs.
    FromGoal,
}

impl Encoding {
    /// A shortest way to a state that is `sought`. If one begins at `preferred`, it is such a one.
    pub fn search(
        &mut self,
        tuples: &dyn Tuples,
        sought: Sought,
        approach: Approach,
        preferred: &[u64],
    ) -> Result<Option<Trail>, Error> {
        let (goal, all) = (self.goals[0].1.clone(), self.forest.all());
        let within = if let Approach::Within(reachable) = &approach { reachable } else { &all };
        let goal = if sought == Sought::Trap { self.cut_off(&goal, within)? } else { goal };
        match approach {
            Approach::Within(reachable) if !self.forest.meet(&reachable, &goal)? => Ok(None),
            Approach::Within(_) => self.shortest_way(tuples, goal, Some(preferred)),
            Approach::FromGoal => {
                let layers = self.layers_or_proof(goal)?;
                layers.map(|layers| self.along(tuples, &layers, Some(preferred))).transpose()
            }
        }
    }

    /// A shortest way to `goal`, and of those the first in the order of events.
    pub fn shortest_way(
        &mut self,
        tuples: &dyn Tuples,
        goal: Set,
        preferred: Option<&[u64]>,
    ) -> Result<Option<Trail>, Error> {
        let layers = Rings::new(self, goal).layers(self)?;
        layers.map(|layers| self.along(tuples, &layers, preferred)).transpose()
    }

    /// Rings find a goal that is near, and a closure shows far sooner that there is no way at all. Nobody
    /// knows which is the case, so they take turns of growing length.
    fn layers_or_proof(&mut self, goal: Set) -> Result<Option<Vec<Set>>, Error> {
        let mut rings = Rings::new(self, goal.clone());
        let mut turn = FIRST_TURN;
        loop {
            if let Some(layers) = self.attempt(turn, |own| rings.layers(own))? {
                return Ok(layers);
            }
            let leads_there = |own: &mut Encoding| {
                let sources = own.forest.closure(&goal, &own.backward, &own.forest.all())?;
                own.has_initial(&sources)
            };
            match self.attempt(turn, leads_there)? {
                Some(true) => return rings.layers(self),
                Some(false) => return Ok(None),
                None => turn = turn.saturating_mul(2),
            }
        }
    }

    /// Runs `job` for at most so much `work`.
    pub fn attempt<T>(
        &mut self,
        work: usize,
        job: impl FnOnce(&mut Encoding) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let budget = &self.budget.clone();
        let result = budget.attempt(work, |budget| {
            self.watch(budget);
            job(self)
        });
        self.watch(budget);
        result
    }

    fn along(
        &mut self,
        tuples: &dyn Tuples,
        layers: &[Set],
        preferred: Option<&[u64]>,
    ) -> Result<Trail, Error> {
        let start = match preferred {
            Some(key) if self.has_key(&layers[0], tuples.packing(), key) => key.to_vec(),
            _ => self.start(tuples, &layers[0])?,
        };
        Ok(self.follow(tuples, start, &layers[1..], By::AnyEvents, &self.forest.all()))
    }

    /// For each slot that has one level, whether some of `states` have each of its indices.
    pub fn indices(&self, states: &Set) -> impl Iterator<Item = (usize, Vec<bool>)> {
        let levels = self.digits.iter().zip(self.forest.values(states));
        levels.filter(|(digit, _)| digit.bit.is_none()).map(|(digit, values)| (digit.slot, values))
    }
}

/// An initial state from which the `events` can occur and end in the model's goal, if it has one.
pub(crate) fn start_for(
    rules: &Rules,
    tuples: &dyn Tuples,
    events: &[Event],
    budget: &Budget,
) -> Result<Option<Vec<u64>>, Error> {
    let (mut scope, mut needed) = (Scope::whole(rules), events.to_vec());
    needed.sort_unstable();
    needed.dedup();
    scope.events.retain(|event| needed.binary_search(event).is_ok());
    if scope.events != needed {
        return Ok(None);
    }
    in_some_order(rules, &scope, &[FixpointOrder::ReachableLast], budget, |scope, _, budget| {
        let mut encoding = Encoding::new(rules, scope, budget)?;
        let Encoding { forest, goals, backward, .. } = &mut encoding;
        let mut states = goals.first().map_or(forest.all(), |(_, goal)| goal.clone());
        for event in events.iter().rev() {
            states =
                forest.image_by(&states, backward, needed.partition_point(|own| own < event))?;
        }
        encoding.has_initial(&states)?.then(|| encoding.start(tuples, &states)).transpose()
    })
}
