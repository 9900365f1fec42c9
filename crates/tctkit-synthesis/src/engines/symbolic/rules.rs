//! A network as variables, and as conditions and moves for each event. It knows no order of levels.

use super::integers::digits::{Digit, Indices, Widths};
use indexmap::IndexSet;
use std::collections::BTreeMap;
use std::ops::Range;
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
pub(crate) enum Demand {
    Initial,
    Marked,
    /// In every state of the supervisor.
    Permitted,
    /// In some state that each state of the supervisor can reach. It has the position of the model's goal.
    Goal(usize),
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
    /// For each variable, what it holds of which slot. They ascend by slot.
    pub(super) digits: Vec<Digit>,
    pub(super) sizes: Vec<u32>,
    /// For each slot of a model, the value of its index 0.
    pub(super) least: Vec<i64>,
    /// For each slot of a model, the number of its indices, and whether they stand for integers.
    pub(super) declared: Vec<u32>,
    pub(super) is_integer: Vec<bool>,
    /// If some slot is split into digits, what [`Rules::find_kin`] gives.
    pub(super) kin: Vec<usize>,
    pub(super) widths: Widths,
    pub(super) exprs: Exprs,
    pub(super) conditions: IndexSet<Condition, foldhash::fast::FixedState>,
    pub(super) events: BTreeMap<Event, Rule>,
    pub(super) demands: Vec<(Demand, usize)>,
}

impl Rules {
    /// Adds one variable for all of a slot, and returns it.
    pub(super) fn add_variable(&mut self, slot: usize, size: usize) -> usize {
        self.add_digit(Digit { slot, indices: Indices::all(size), bit: None });
        self.digits.len() - 1
    }

    pub(super) fn add_digit(&mut self, digit: Digit) {
        self.digits.push(digit);
        self.sizes.push(digit.size());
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
        for (variable, digit) in self.digits.iter().enumerate() {
            rules
                .demand(Demand::Initial, Condition::among(variable, [digit.of(state[digit.slot])]));
        }
        rules
    }

    /// Whether its variables can hold `state`. They can hold all the reachable ones.
    pub fn can_hold(&self, state: &[u32]) -> bool {
        self.digits.iter().all(|digit| digit.indices.contains(state[digit.slot]))
    }

    /// Whether its variables hold fewer values than some slot is declared with.
    pub fn is_narrowed(&self) -> bool {
        let is_fewer = |digit: &Digit| {
            self.is_wide(digit.slot) && digit.indices.count < self.declared[digit.slot]
        };
        self.digits.iter().any(is_fewer)
    }

    /// Whether a slot is a variable of the model that is declared with too many values for one level.
    pub(super) fn is_wide(&self, slot: usize) -> bool {
        self.is_integer.get(slot) == Some(&true) && self.declared[slot] as usize > self.widths.level
    }

    /// Whether a slot is held as digits.
    pub(super) fn is_split(&self, slot: usize) -> bool {
        self.variable(slot).is_some_and(|first| self.digits[first].bit.is_some())
    }

    /// The variables of a slot, the most significant first. A component with one state has none.
    pub(super) fn variables(&self, slot: usize) -> Range<usize> {
        let before = |slot| self.digits.partition_point(|digit| digit.slot < slot);
        before(slot)..before(slot + 1)
    }

    /// The first variable of a slot.
    pub(super) fn variable(&self, slot: usize) -> Option<usize> {
        self.variables(slot).next()
    }

    pub(super) fn read_by(&self, exprs: impl IntoIterator<Item = Expr>) -> Vec<usize> {
        self.exprs.slots(exprs).into_iter().flat_map(|slot| self.variables(slot)).collect()
    }

    /// The variables that `rule` may change.
    pub(super) fn written<'a>(&'a self, rule: &'a Rule) -> impl Iterator<Item = usize> + 'a {
        let slots = rule.joint.iter().flat_map(|party| &party.written);
        let moved = rule.moves.iter().map(|&(variable, _)| variable);
        moved.chain(slots.flat_map(|&slot| self.variables(slot)))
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
