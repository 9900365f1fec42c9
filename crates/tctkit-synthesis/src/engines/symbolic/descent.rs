//! From a state that the supervisor avoids, to what it fears.

use super::encoder::Encoder;
use super::portfolio::in_some_order;
use super::witness::{By, Path};
use super::{Encoding, FixpointOrder, Rules, Scope, Split, split};
use crate::procedures::product::Tuples;
use crate::{Budget, Error};
use tctkit_automata::Event;
use tctkit_diagrams::{Forest, Limits, Set};

/// A shortest uncontrollable string from the losing state `start` to a bad one. If there is none, it is
/// one to a state that is not marked and has no step to a winning one. In a model with goals, it is one to
/// a state that is cut off from some aim, and the position of that goal comes with it.
pub(crate) fn descent(
    rules: &Rules,
    tuples: &dyn Tuples,
    start: &[u32],
    budget: &Budget,
) -> Result<(Path, Option<usize>), Error> {
    let rules = rules.starting_at(start);
    let descend = |mut encoding: Encoding| {
        encoding.others = start.iter().copied().enumerate().collect();
        if !encoding.has_goals() {
            return Ok((encoding.descend(tuples)?, None));
        }
        let stages = encoding.stages(FixpointOrder::ReachableFirst)?;
        let key = encoding.start(tuples, &encoding.forest.all())?;
        let (stage, path) = encoding.fall(tuples, &stages, key)?;
        Ok((path, stage.aim.as_ref().and_then(|(goal, _)| *goal)))
    };
    if let Split::Empty(cone) = split(&rules, budget)? {
        return descend(*cone);
    }
    in_some_order(
        &rules,
        &Scope::whole(&rules),
        &[FixpointOrder::ReachableFirst],
        budget,
        |scope, _, budget| descend(Encoding::new(&rules, scope, budget)?),
    )
}

impl Encoding {
    fn descend(&mut self, tuples: &dyn Tuples) -> Result<Path, Error> {
        let (all, bad) = (self.forest.all(), self.bad.clone());
        let safe = self.without(&all, &bad)?;
        if !self.has_initial(&safe)? {
            return self.path(tuples, &bad, &all, By::UncontrollableEvents);
        }
        let reached = self.reachable(&safe)?;
        let mut winning = reached.clone();
        loop {
            let blocking = self.blocking(&winning)?;
            if blocking.is_empty() {
                break;
            }
            winning = self.without(&winning, &blocking)?;
        }
        let stranded = self.dead_ends(&reached, &winning)?;
        self.path(tuples, &stranded, &reached, By::UncontrollableEvents)
    }

    /// For each of `events`, those of `states` where the plants offer it.
    pub fn offering(
        &mut self,
        rules: &Rules,
        events: &[Event],
        states: &Set,
        budget: &Budget,
    ) -> Result<Vec<Set>, Error> {
        budget.watch(&mut self.forest);
        let forest = std::mem::replace(&mut self.forest, Forest::new(&[], Limits::default()));
        let mut encoder = Encoder::new(rules, forest, self.scope.levels());
        let offered = |event| {
            let offered = encoder.all_of(rules.events[event].offered.iter().copied())?;
            Ok(encoder.forest.intersection(&offered, states)?)
        };
        let sets = events.iter().map(offered).collect();
        self.forest = encoder.forest;
        sets
    }

    /// A shortest string to one of the `goals`, `within` a set that reaches them.
    pub fn way_to(
        &mut self,
        tuples: &dyn Tuples,
        goals: &Set,
        within: &Set,
        budget: &Budget,
    ) -> Result<Path, Error> {
        budget.watch(&mut self.forest);
        self.path(tuples, goals, within, By::AnyEvents)
    }
}
