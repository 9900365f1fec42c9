//! A network as variables, and as conditions and moves for each event. It knows no order of levels.

use indexmap::IndexSet;
use std::collections::BTreeMap;
use tctkit_automata::Event;
use tctkit_models::internal::{Expr, Exprs, Party};

/// Something that holds for some values of some variables.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Condition {
    pub variables: Vec<usize>,
    pub test: Test,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Test {
    /// The tuples of values at which it holds.
    Rows(Vec<Vec<u32>>),
    Expr(Expr),
}

impl Condition {
    pub fn among(variable: usize, values: impl IntoIterator<Item = u32>) -> Condition {
        let rows = values.into_iter().map(|value| vec![value]).collect();
        Condition { variables: vec![variable], test: Test::Rows(rows) }
    }
}

/// Where a condition on states must hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Demand {
    Initial,
    Marked,
    /// In every state of the supervisor.
    Permitted,
}

/// What the network does on one event. Its conditions are positions in [`Rules::conditions`].
#[derive(Clone, Default)]
pub(super) struct Rule {
    /// Whether some plant has it. If none does, it never occurs.
    pub in_plant: bool,
    /// All these hold where the plants offer it.
    pub offered: Vec<usize>,
    /// All these hold where the specifications allow it.
    pub allowed: Vec<usize>,
    /// Each variable that moves by its own value, with the pairs of a value and the next.
    pub moves: Vec<(usize, Vec<(u32, u32)>)>,
    /// The parties that have updates, or whose guards choose where they go.
    pub joint: Vec<Party>,
    /// The plant's invariants that must hold afterwards. If there are any, there are no `moves`.
    pub kept: Vec<Expr>,
}

#[derive(Clone, Default)]
pub(crate) struct Rules {
    /// For each variable, its slot in a tuple. Ascending.
    pub(super) slots: Vec<usize>,
    pub(super) sizes: Vec<u32>,
    /// For each slot of a model, the value of its index 0.
    pub(super) least: Vec<i64>,
    pub(super) exprs: Exprs,
    pub(super) conditions: IndexSet<Condition, foldhash::fast::FixedState>,
    pub(super) events: BTreeMap<Event, Rule>,
    pub(super) demands: Vec<(Demand, usize)>,
}

impl Rules {
    pub(super) fn add_variable(&mut self, slot: usize, size: usize) -> usize {
        self.slots.push(slot);
        self.sizes.push(size as u32);
        self.slots.len() - 1
    }

    pub(super) fn add(&mut self, condition: Condition) -> usize {
        self.conditions.insert_full(condition).0
    }

    pub(super) fn demand(&mut self, demand: Demand, condition: Condition) {
        let condition = self.add(condition);
        self.demands.push((demand, condition));
    }

    /// The same from one state, which has a value for each slot.
    pub fn starting_at(&self, state: &[u32]) -> Rules {
        let mut rules = self.clone();
        rules.demands.retain(|&(demand, _)| demand != Demand::Initial);
        for (variable, &slot) in self.slots.iter().enumerate() {
            rules.demand(Demand::Initial, Condition::among(variable, [state[slot]]));
        }
        rules
    }

    /// The variable of a slot. One that has a single value has none.
    pub(super) fn variable(&self, slot: usize) -> Option<usize> {
        self.slots.binary_search(&slot).ok()
    }

    pub(super) fn read_by(&self, exprs: impl IntoIterator<Item = Expr>) -> Vec<usize> {
        self.exprs.slots(exprs).into_iter().filter_map(|slot| self.variable(slot)).collect()
    }

    /// The variables that `rule` may change.
    pub(super) fn written<'a>(&'a self, rule: &'a Rule) -> impl Iterator<Item = usize> + 'a {
        let slots = rule.joint.iter().flat_map(|party| &party.written);
        let moved = rule.moves.iter().map(|&(variable, _)| variable);
        moved.chain(slots.filter_map(|&slot| self.variable(slot)))
    }

    /// The variables that decide where `rule` leads, if it is enabled. Some may repeat.
    pub(super) fn deciding<'a>(&'a self, rule: &'a Rule) -> impl Iterator<Item = usize> + 'a {
        let owners = rule.joint.iter().filter_map(|party| self.variable(party.owner?));
        let read = self.read_by(rule.joint.iter().flat_map(Party::expressions));
        self.written(rule).chain(owners).chain(read)
    }

    /// The variables that `rule` tests or changes, ascending.
    pub(super) fn support(&self, rule: &Rule) -> Vec<usize> {
        let conditions = rule.offered.iter().chain(&rule.allowed);
        let tested = conditions.flat_map(|&at| &self.conditions[at].variables).copied();
        let kept = self.read_by(rule.kept.iter().copied());
        let mut support = Vec::from_iter(tested.chain(self.deciding(rule)).chain(kept));
        support.sort_unstable();
        support.dedup();
        support
    }
}
