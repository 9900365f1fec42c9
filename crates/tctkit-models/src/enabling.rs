//! Where an event is enabled, as an expression, and which slots that depends on.

use crate::draft::Draft;
use crate::expr::{Expr, Exprs, Node};
use crate::rule::{Action, Party, Rule};
use std::collections::HashMap;

/// In these methods, `exprs` has the expressions of the model's rules.
impl Draft {
    /// That `action` of `party` is enabled, and keeps its variables in range.
    pub fn can_take(&self, exprs: &mut Exprs, party: &Party, action: &Action) -> Expr {
        let is_there = party.owner.map(|owner| exprs.is_at(owner, self.size(owner), action.source));
        let mut all = Vec::from_iter(is_there.into_iter().chain([action.guard]));
        for &(slot, value) in &action.updates {
            all.push(exprs.between(value, self.bounds(slot as usize)));
        }
        exprs.and(all)
    }

    /// That the event of `rule` can occur. A party with several enabled actions takes the first.
    pub fn enabling(&self, exprs: &mut Exprs, rule: &Rule) -> Expr {
        let mut all = Vec::from_iter(rule.needs.iter().map(|&at| self.invariants[at].holds));
        let mut next_values = HashMap::new();
        for party in &rule.parties {
            let tests = Vec::from_iter(
                party.actions.iter().map(|action| self.can_take(exprs, party, action)),
            );
            for &slot in party.written.iter().filter(|_| !rule.kept.is_empty()) {
                next_values.insert(slot as u32, self.next_value(exprs, party, &tests, slot));
            }
            all.push(exprs.or(tests));
        }
        for &(_, invariant) in &rule.kept {
            all.push(exprs.substitute(invariant, |leaf| match leaf {
                Node::Slot(slot, _) => next_values.get(slot).copied(),
                _ => None,
            }));
        }
        exprs.and(all)
    }

    /// The value in `slot` after the first action of `party` whose test holds.
    fn next_value(&self, exprs: &mut Exprs, party: &Party, tests: &[Expr], slot: usize) -> Expr {
        let present = exprs.slot(slot, self.bounds(slot));
        party.actions.iter().zip(tests).rfold(present, |otherwise, (action, &test)| {
            let value = match action.updates.iter().find(|update| update.0 as usize == slot) {
                Some(&(_, value)) => value,
                None if party.owner == Some(slot) => exprs.constant(action.target.into()),
                None => present,
            };
            exprs.choose(test, value, otherwise)
        })
    }

    /// The slots that decide whether the event of `rule` can occur, and where it leads. Some may repeat.
    pub fn read_by(&self, exprs: &Exprs, rule: &Rule) -> Vec<usize> {
        let needs = rule.needs.iter().map(|&at| self.invariants[at].holds);
        let kept = rule.kept.iter().map(|&(_, invariant)| invariant);
        let of_parties = rule.parties.iter().flat_map(Party::expressions);
        let mut slots = exprs.slots(needs.chain(kept).chain(of_parties));
        slots.extend(rule.parties.iter().filter_map(|party| party.owner));
        slots
    }
}
