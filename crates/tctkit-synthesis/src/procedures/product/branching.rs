//! The product of automata that may be nondeterministic.

use super::explore::{Expansion, Space, Successors, explore, packing, sort_targets};
use crate::{Budget, Error};
use std::collections::BTreeMap;
use tctkit_automata::internal::{self, Packing, StateTable};
use tctkit_automata::{Automaton, Event};

struct Branching<'a> {
    operands: &'a [&'a Automaton],
    packing: Packing,
    /// For each event, the operands that take part in it.
    takers: BTreeMap<Event, Vec<usize>>,
}

/// The sync, or else the meet, of `operands` that are not empty. An event leads to every combination of
/// their targets.
pub(super) fn product(
    operands: &[&Automaton],
    is_meet: bool,
    budget: &Budget,
) -> Result<Automaton, Error> {
    let takes = |at: &usize, event| {
        is_meet || operands[*at].declared_alphabet().binary_search(&event).is_ok()
    };
    let events = operands.iter().flat_map(|operand| operand.alphabet());
    let takers =
        events.map(|&event| (event, (0..operands.len()).filter(|at| takes(at, event)).collect()));
    let mut product = explore(
        Branching { operands, packing: packing(operands), takers: takers.collect() },
        budget,
    )?;
    sort_targets(&mut product.rows);
    Ok(product.into_automaton(operands, &packing(operands)))
}

impl Space for Branching<'_> {
    fn table(&self) -> StateTable {
        StateTable::new(self.packing.bits(), self.operands[0].state_count())
    }

    fn state_cost(&self) -> usize {
        50 * self.takers.len()
    }

    fn max_degree(&self) -> usize {
        self.takers.len() << self.operands.len().min(16)
    }

    fn expand(&self, key: &[u64], out: &mut Successors) -> Expansion {
        let state = |at: usize| internal::state(self.packing.get(key, at));
        for (&event, takers) in &self.takers {
            let mut keys = vec![key.to_vec()];
            for &at in takers {
                let targets =
                    || self.operands[at].outgoing(state(at)).filter(|&(own, _)| own == event);
                let moved = |key: &Vec<u64>, target: usize| {
                    let mut key = key.clone();
                    self.packing.set(&mut key, at, target as u32);
                    key
                };
                keys = keys
                    .iter()
                    .flat_map(|key| targets().map(|(_, target)| moved(key, target.index())))
                    .collect();
            }
            out.events.extend(keys.iter().map(|_| event));
            out.keys.extend(keys.concat());
        }
        let is_marked = (0..self.operands.len()).all(|at| self.operands[at].is_marked(state(at)));
        if is_marked { Expansion::Marked } else { Expansion::Unmarked }
    }
}
