//! A supervisor as an automaton, by a walk that never leaves its set of states.

use super::Encoding;
use crate::procedures::product::{Expansion, Product, Space, Successors, Tuples, explore};
use crate::{Budget, Error};
use tctkit_automata::internal::StateTable;
use tctkit_diagrams::Set;

struct Supervised<'a> {
    tuple: &'a dyn Tuples,
    encoding: &'a Encoding,
    states: &'a Set,
    count: usize,
}

impl Space for Supervised<'_> {
    fn table(&self) -> StateTable {
        StateTable::new(self.tuple.packing().bits(), self.count)
    }

    fn state_cost(&self) -> usize {
        self.tuple.state_cost()
    }

    fn max_degree(&self) -> usize {
        self.tuple.max_degree()
    }

    fn expand(&self, key: &[u64], out: &mut Successors) -> Expansion {
        let first = out.events.len();
        let expansion = self.tuple.expand(key, out);
        let words = key.len();
        let mut kept = first;
        for at in first..out.events.len() {
            let event = out.events[at];
            let target = at * words..(at + 1) * words;
            // No uncontrollable event leaves a supervisor.
            if !event.is_controllable()
                || self.encoding.has_key(
                    self.states,
                    self.tuple.packing(),
                    &out.keys[target.clone()],
                )
            {
                out.events[kept] = event;
                out.keys.copy_within(target, kept * words);
                kept += 1;
            }
        }
        out.events.truncate(kept);
        out.keys.truncate(kept * words);
        expansion
    }
}

impl Encoding {
    /// The part of `tuple` on the `count` `states` of a supervisor, numbered breadth-first.
    pub fn list(
        &self,
        tuple: &dyn Tuples,
        states: &Set,
        count: usize,
        budget: &Budget,
    ) -> Result<Product, Error> {
        explore(Supervised { tuple, encoding: self, states, count }, budget)
    }
}
