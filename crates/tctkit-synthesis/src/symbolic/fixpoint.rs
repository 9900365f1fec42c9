//! The supervisor's states, and the blocking states of a product, as sets.

use super::Encoding;
use crate::{Count, Error};
use tctkit_diagrams::Set;

/// When a synthesis leaves out the unreachable states. Either way can be far quicker than the other.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Strategy {
    /// Early: for models whose unreachable tuples behave in complicated ways.
    ReachableFirst,
    /// At the end: for models whose reachable tuples are a complicated set.
    ReachableLast,
}

impl Encoding {
    /// The states of the supremal controllable and nonblocking supervisor.
    pub fn supervised(&mut self, strategy: Strategy) -> Result<Set, Error> {
        let all = self.forest.all();
        let mut safe = self.without(&all, &self.bad.clone())?;
        // Whether every state of `safe` is known to be reachable within it.
        let mut is_reachable = false;
        loop {
            if !self.has_initial(&safe) {
                return Ok(self.forest.none());
            }
            if strategy == Strategy::ReachableFirst && !is_reachable {
                safe = self.reachable(&safe)?;
                is_reachable = true;
            }
            let blocking = self.blocking(&safe)?;
            if blocking.is_empty() {
                return if is_reachable { Ok(safe) } else { self.reachable(&safe) };
            }
            safe = self.without(&safe, &blocking)?;
            is_reachable = false;
        }
    }

    /// `safe` without `lost`, and without the states that get there by uncontrollable events.
    fn without(&mut self, safe: &Set, lost: &Set) -> Result<Set, Error> {
        let doomed = self.forest.closure(lost, &self.slipping, safe)?;
        Ok(self.forest.difference(safe, &doomed)?)
    }

    /// The states that paths `within` lead to from the initial state.
    pub fn reachable(&mut self, within: &Set) -> Result<Set, Error> {
        Ok(self.forest.closure(&self.initial, &self.forward, within)?)
    }

    /// The states `within` from which no path there leads to a marker state.
    pub fn blocking(&mut self, within: &Set) -> Result<Set, Error> {
        let coreachable = self.forest.closure(&self.marked, &self.backward, within)?;
        Ok(self.forest.difference(within, &coreachable)?)
    }

    pub fn state_count(&self, states: &Set) -> Count {
        Count(self.forest.count(states))
    }

    pub fn transition_count(&mut self, states: &Set) -> Result<Count, Error> {
        Ok(Count(self.forest.count_steps(states, &self.forward)?))
    }
}
