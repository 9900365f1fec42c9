//! The supervisor's states, and the blocking states of a product, as sets.

use super::Encoding;
use crate::error::COUNTING;
use crate::{Count, Error};
use tctkit_diagrams::Set;

/// When a synthesis leaves out the unreachable states. Either way can be far quicker than the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FixpointOrder {
    /// Early: for models whose unreachable tuples behave in complicated ways.
    ReachableFirst,
    /// At the end: for models whose reachable tuples are a complicated set.
    ReachableLast,
    /// At the end too, and first the dead ends go: for games, where a step back costs far less than a closure.
    DeadEndsFirst,
}

impl Encoding {
    /// The states of the supremal controllable and nonblocking supervisor. Unless the set must be
    /// `exact`, it may have unreachable states too.
    pub fn supervised(&mut self, fixpoint_order: FixpointOrder, exact: bool) -> Result<Set, Error> {
        let (viable, mut lost) = (self.viable.clone(), self.bad.clone());
        if !viable.is_all() {
            let beyond = self.forest.complement(&viable)?;
            let uncontrollable_preimage =
                self.forest.image(&beyond, &self.uncontrollable_backward)?;
            lost = self.forest.union(&lost, &uncontrollable_preimage)?;
        }
        let mut safe = self.without(&viable, &lost)?;
        if fixpoint_order == FixpointOrder::DeadEndsFirst {
            safe = self.without_dead_ends(safe)?;
        }
        // Whether every state of `safe` is known to be reachable within it.
        let mut is_reachable = false;
        loop {
            if !self.has_initial(&safe)? {
                return Ok(self.forest.none());
            }
            if fixpoint_order == FixpointOrder::ReachableFirst && !is_reachable {
                safe = self.reachable(&safe)?;
                is_reachable = true;
            }
            let blocking = self.blocking(&safe)?;
            if blocking.is_empty() {
                return if is_reachable || !exact { Ok(safe) } else { self.reachable(&safe) };
            }
            safe = self.without(&safe, &blocking)?;
            is_reachable = false;
        }
    }

    /// `safe` without the states that are not marked and have no step within it, again and again.
    fn without_dead_ends(&mut self, mut safe: Set) -> Result<Set, Error> {
        loop {
            let stuck = self.dead_ends(&safe, &safe)?;
            if stuck.is_empty() {
                return Ok(safe);
            }
            safe = self.without(&safe, &stuck)?;
        }
    }

    /// Those of `states` that are not marked and have no step into `onward`.
    pub(super) fn dead_ends(&mut self, states: &Set, onward: &Set) -> Result<Set, Error> {
        let going = self.forest.image(onward, &self.backward)?;
        let alive = self.forest.union(&going, &self.marked)?;
        Ok(self.forest.difference(states, &alive)?)
    }

    /// `safe` without `lost`, and without the states that get there by uncontrollable events.
    pub(super) fn without(&mut self, safe: &Set, lost: &Set) -> Result<Set, Error> {
        let doomed = self.forest.closure(lost, &self.uncontrollable_backward, safe)?;
        Ok(self.forest.difference(safe, &doomed)?)
    }

    /// The states that paths `within` lead to from the initial states.
    pub fn reachable(&mut self, within: &Set) -> Result<Set, Error> {
        self.counting(|own| Ok(own.forest.closure(&own.initial, &own.forward, within)?))
    }

    /// Reports `work` as a part of the count.
    fn counting<T>(
        &mut self,
        work: impl FnOnce(&mut Encoding) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.budget.watch_as(&mut self.forest, COUNTING);
        let result = work(self);
        self.budget.watch(&mut self.forest);
        result
    }

    /// The states `within` from which no path there leads to a marker state, or none to one of the goals.
    pub fn blocking(&mut self, within: &Set) -> Result<Set, Error> {
        let mut all = Vec::new();
        for (_, aim) in self.aims() {
            all.push(self.cut_off(&aim, within)?);
        }
        Ok(self.forest.union_of(all)?)
    }

    /// The states `within` from which no path there leads to `aim`.
    pub(super) fn cut_off(&mut self, aim: &Set, within: &Set) -> Result<Set, Error> {
        let coreachable = self.forest.closure(aim, &self.backward, within)?;
        Ok(self.forest.difference(within, &coreachable)?)
    }

    pub fn state_count(&self, states: &Set) -> Count {
        Count(self.forest.count(states))
    }

    /// The number of initial states among `states`.
    pub fn start_count(&mut self, states: &Set) -> Result<Count, Error> {
        let starts = self.forest.intersection(&self.initial, states)?;
        Ok(self.state_count(&starts))
    }

    /// It also finds the events that are idle.
    pub fn transition_count(&mut self, states: &Set) -> Result<Count, Error> {
        let counts =
            self.counting(|own| Ok(own.forest.count_each_step(states, &own.forward)?))?;
        self.idle = self
            .scope
            .events
            .iter()
            .zip(&counts)
            .filter(|(_, count)| count.bits() == 0)
            .map(|(&event, _)| event)
            .collect();
        Ok(Count(counts.into_iter().sum()))
    }
}
