//! The states of a model, by the model's own step.
//!
//! A product has one initial state and a model may have many. So the key of all zeros is a *root*
//! that is no state, with a controllable transition to each initial one. Every other key has a flag set.

use super::explore::{Expansion, Space, Successors, Tuples, bytes_for};
use crate::{Budget, Error};
use std::ops::ControlFlow;
use tctkit_automata::Event;
use tctkit_automata::internal::{Packing, StateTable};
use tctkit_models::Model;
use tctkit_models::internal::Outcome;

/// About the nanoseconds for each operation of an expression, each slot of a step, and each event.
const OPERATION_COST: usize = 2;
const SLOT_COST: usize = 4;
const EVENT_COST: usize = 40;

pub(crate) struct Stepper<'a> {
    model: &'a Model,
    packing: Packing,
    /// Whether it stops at bad states.
    is_pruned: bool,
    /// The keys that the root leads to, end to end.
    starts: Vec<u64>,
}

impl<'a> Stepper<'a> {
    /// One whose root leads nowhere yet.
    pub fn new(model: &'a Model, is_pruned: bool) -> Stepper<'a> {
        let sizes = (0..model.parts().slot_count()).map(|slot| model.parts().size(slot));
        Stepper { model, packing: Packing::new(sizes.chain([2])), is_pruned, starts: Vec::new() }
    }

    pub fn starting_at(self, starts: Vec<u64>) -> Stepper<'a> {
        Stepper { starts, ..self }
    }

    /// The same, from every initial state.
    pub fn started(mut self, budget: &Budget) -> Result<Stepper<'a>, Error> {
        const STAGE: &str = "the initial states";
        let (mut starts, words, mut tried) = (Vec::new(), self.packing.words(), 0);
        let cost = EVENT_COST + self.flag() * SLOT_COST;
        let search = self.model.each_initial_state(|state| {
            state.into_iter().for_each(|state| self.pack(state, &mut starts));
            tried += 1;
            let count = starts.len() / words;
            let checked = budget.spend(cost).and_then(|()| budget.check(STAGE, tried, count));
            let checked = checked.and_then(|()| {
                budget.check_memory(STAGE, count, bytes_for(count, count, 2 * words))
            });
            checked.err().map_or(ControlFlow::Continue(()), ControlFlow::Break)
        });
        self.starts = starts;
        search.break_value().map_or(Ok(self), Err)
    }

    /// The field of the flag, which comes after the slots.
    fn flag(&self) -> usize {
        self.model.parts().slot_count()
    }

    fn pack(&self, state: &[u32], keys: &mut Vec<u64>) {
        let start = keys.len();
        keys.resize(start + self.packing.words(), 0);
        for (field, &index) in state.iter().chain(&[1]).enumerate() {
            self.packing.set(&mut keys[start..], field, index);
        }
    }

    pub fn key(&self, state: &[u32]) -> Vec<u64> {
        let mut key = Vec::new();
        self.pack(state, &mut key);
        key
    }

    pub fn unpack(&self, key: &[u64]) -> Vec<u32> {
        (0..self.flag()).map(|slot| self.packing.get(key, slot)).collect()
    }
}

impl Tuples for Stepper<'_> {
    fn packing(&self) -> &Packing {
        &self.packing
    }

    fn blank_key(&self) -> Vec<u64> {
        self.key(&vec![0; self.flag()])
    }
}

impl Space for Stepper<'_> {
    fn table(&self) -> StateTable {
        StateTable::new(self.packing.bits(), 0)
    }

    fn state_cost(&self) -> usize {
        let rules = self.model.rules();
        rules.exprs.count() * OPERATION_COST
            + rules.all.len() * (EVENT_COST + self.flag() * SLOT_COST / 4)
            + self.flag() * SLOT_COST
    }

    fn max_degree(&self) -> usize {
        self.model.rules().all.len() + 1
    }

    fn expand(&self, key: &[u64], out: &mut Successors) -> Expansion {
        if self.packing.get(key, self.flag()) == 0 {
            out.events.extend(std::iter::repeat_n(Event::from(1), self.starts.len() / key.len()));
            out.keys.extend(&self.starts);
            return Expansion::Unmarked;
        }
        let state = self.unpack(key);
        if self.is_pruned && self.model.is_forbidden(&state) {
            return Expansion::Forbidden;
        }
        let known = out.events.len();
        let mut targets = Vec::new();
        for rule in self.model.rules().candidates(&state) {
            targets.clear();
            let outcome = self.model.step(rule, &state, &mut targets);
            if self.is_pruned
                && !rule.event.is_controllable()
                && matches!(outcome, Outcome::Refused | Outcome::Overflow(_))
            {
                out.events.truncate(known);
                out.keys.truncate(known * key.len());
                return Expansion::Bad(rule.event);
            }
            let mut distinct: Vec<&[u32]> = targets.chunks_exact(state.len()).collect();
            distinct.sort_unstable();
            distinct.dedup();
            for target in distinct {
                out.events.push(rule.event);
                self.pack(target, &mut out.keys);
            }
        }
        if self.model.is_marked(&state) { Expansion::Marked } else { Expansion::Unmarked }
    }
}
