//! The rules of a model with variables, guards or invariants.

use super::integers::digits::{Digit, Indices, Widths};
use super::integers::narrowing::narrowed;
use super::rules::{Condition, Demand, Rule, Rules, Test};
use tctkit_automata::Kind;
use tctkit_models::Model;
use tctkit_models::internal::{self as models, Action, Domain, Expr, Op, Party};

impl Rules {
    /// For a model none of whose components is empty. Its wide integers keep only the values that they
    /// can reach.
    pub fn of_model(model: &Model, widths: Widths) -> Rules {
        Rules::new(model, widths, true)
    }

    /// The same with all the declared values, for questions about unreachable states.
    pub fn as_declared(model: &Model, widths: Widths) -> Rules {
        Rules::new(model, widths, false)
    }

    fn add_slots(&mut self, model: &Model, narrows: bool) {
        let (parts, slots) = (model.parts(), 0..model.parts().slot_count());
        for slot in slots.clone() {
            self.least.push(parts.bounds(slot)[0]);
            self.declared.push(parts.size(slot) as u32);
            self.is_integer.push(
                parts.variable(slot).is_some_and(|one| matches!(one.domain(), Domain::Int(_))),
            );
        }
        let wide = Vec::from_iter(slots.clone().filter(|&slot| self.is_wide(slot)));
        let narrowed =
            if narrows && !wide.is_empty() { narrowed(model, &wide) } else { Default::default() };
        for slot in slots {
            if self.is_wide(slot) {
                let indices =
                    narrowed.get(&slot).copied().unwrap_or(Indices::all(parts.size(slot)));
                Digit::split(slot, indices, self.widths.level)
                    .into_iter()
                    .for_each(|one| self.add_digit(one));
            } else if parts.size(slot) > 1 || parts.variable(slot).is_some() {
                // A variable of one value can still overflow.
                self.add_variable(slot, parts.size(slot));
            }
        }
        // Digits can spell more codes than their slot has, and no state has those. These conditions also
        // keep the digits of one slot in one block.
        for slot in wide {
            if self.is_split(slot) {
                let value = self.exprs.slot(slot, parts.bounds(slot));
                let last = self.digits[self.variables(slot).start].indices.last();
                let greatest = self.exprs.constant(self.least[slot] + last);
                let exists = self.exprs.binary(Op::Le, value, greatest);
                self.demand_that(Demand::Initial, exists);
                self.demand_that(Demand::Permitted, exists);
            }
        }
    }

    fn new(model: &Model, widths: Widths, narrows: bool) -> Rules {
        let parts = model.parts();
        let mut rules = Rules { exprs: model.rules().exprs.clone(), widths, ..Rules::default() };
        rules.add_slots(model, narrows);
        for (slot, component) in model.components().iter().enumerate() {
            let automaton = component.automaton();
            let marked = automaton.marked_states().map(|state| state.index() as u32);
            let permitted = automaton.states().filter(|&state| !automaton.is_forbidden(state));
            let permitted = permitted.map(|state| state.index() as u32);
            let mut sets =
                vec![(Demand::Marked, marked.collect()), (Demand::Permitted, permitted.collect())];
            if component.initial_condition().is_none() {
                sets.push((Demand::Initial, vec![0]));
            }
            for (demand, states) in sets {
                if let Some(condition) = rules.in_states(slot, states) {
                    rules.demand(demand, condition);
                }
            }
            rules.demand_that(Demand::Marked, component.marker_condition());
        }
        model
            .initial_conditions()
            .into_iter()
            .for_each(|one| rules.demand_that(Demand::Initial, one));
        parts.marked.iter().for_each(|&one| rules.demand_that(Demand::Marked, one));
        for invariant in
            parts.invariants.iter().filter(|one| one.event.is_none() && one.role != Kind::Plant)
        {
            rules.demand_that(Demand::Permitted, invariant.holds);
        }

        // The conjuncts of a goal must hold in one state, so they stay together.
        for (at, goal) in parts.goals.iter().enumerate() {
            rules.demand(Demand::Goal(at), rules.that(goal.holds));
        }

        for rule in &model.rules().all {
            let own = rules.rule(model, rule);
            rules.events.insert(rule.event, own);
        }
        if rules.digits.iter().any(|digit| digit.bit.is_some()) {
            rules.kin = rules.find_kin();
        }
        rules
    }

    /// That the component in `slot` is in one of `states`, or `None` if it always is.
    fn in_states(&self, slot: usize, states: Vec<u32>) -> Option<Condition> {
        match self.variable(slot) {
            Some(variable) if states.len() < self.sizes[variable] as usize => {
                Some(Condition::among(variable, states))
            }
            _ if states.is_empty() => Some(self.that(Expr::FALSE)),
            _ => None,
        }
    }

    fn that(&self, expr: Expr) -> Condition {
        Condition { variables: self.read_by([expr]), test: Test::Expr(expr) }
    }

    /// Each conjunct is a condition of its own, since it ties fewer variables together.
    fn conjuncts(&self, expr: Expr) -> Vec<Condition> {
        self.exprs.conjuncts(expr).into_iter().map(|part| self.that(part)).collect()
    }

    fn demand_that(&mut self, demand: Demand, expr: Expr) {
        self.conjuncts(expr).into_iter().for_each(|condition| self.demand(demand, condition));
    }

    fn rule(&mut self, model: &Model, rule: &models::Rule) -> Rule {
        let kept = rule.kept.iter().map(|&(_, part)| part).collect();
        let mut own = Rule { in_plant: rule.is_offered, kept, ..Rule::default() };
        let mut conditions = Vec::new();
        for party in &rule.parties {
            conditions.extend(self.ability(party).into_iter().map(|one| (party.is_plant, one)));
            // The pairs of a channel are kept in any case, for the check that only one is ready.
            if party.written.is_empty() && party.members.len() < 2 {
                continue;
            }
            let variable = party.owner.and_then(|owner| self.variable(owner));
            match variable.filter(|_| own.kept.is_empty() && moves_alone(party)) {
                Some(variable) => {
                    let pairs = party.actions.iter().map(|action| (action.source, action.target));
                    own.moves.push((variable, pairs.collect()));
                }
                None => own.joint.push(party.clone()),
            }
        }
        for need in rule.needs.iter().map(|&at| &model.parts().invariants[at]) {
            let parts = self.conjuncts(need.holds).into_iter();
            conditions.extend(parts.map(|one| (need.role == Kind::Plant, one)));
        }
        for (is_plant, condition) in conditions {
            if is_plant { &mut own.offered } else { &mut own.allowed }.push(self.add(condition));
        }
        own
    }

    /// All these hold where `party` has an enabled action.
    fn ability(&mut self, party: &Party) -> Vec<Condition> {
        let from_each = party.actions.chunk_by(|a, b| a.source == b.source);
        let guards = |alike: &[Action]| self.exprs.or(alike.iter().map(|action| action.guard));
        let guards: Vec<Expr> = from_each.clone().map(guards).collect();
        let sources: Vec<u32> = from_each.map(|alike| alike[0].source).collect();
        let owner = party.owner.and_then(|owner| Some((owner, self.sizes[self.variable(owner)?])));
        let Some((owner, size)) = owner else {
            return self.conjuncts(guards.first().copied().unwrap_or(Expr::FALSE));
        };
        let mut conditions = Vec::new();
        for (&source, guard) in sources.iter().zip(guards).filter(|&(_, guard)| guard != Expr::TRUE)
        {
            let is_there = self.exprs.is_at(owner, size as usize, source);
            let needed =
                if sources.len() == 1 { guard } else { self.exprs.implies(is_there, guard) };
            conditions.extend(self.conjuncts(needed));
        }
        conditions.extend(self.in_states(owner, sources));
        conditions
    }
}

/// Whether the state of the party's owner alone says where it goes.
fn moves_alone(party: &Party) -> bool {
    let has_one_target =
        |alike: &[Action]| alike.iter().all(|action| action.target == alike[0].target);
    party.actions.iter().all(|action| action.updates.is_empty())
        && party.actions.chunk_by(|a, b| a.source == b.source).all(has_one_target)
}
