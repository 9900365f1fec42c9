//! A closed loop without state invariants, which CIF's code generators refuse.

use std::collections::HashMap;
use tctkit_automata::Kind;
use tctkit_models::Model;
use tctkit_models::internal::{Draft, Expr, Exprs, Invariant, Node, Op, Rule};

/// An invariant stays if the edges of one event would need more conditions to keep it.
const MAX_CONDITIONS: usize = 256;

/// The parts of the closed loop `model`, with guards in place of its state invariants where they can be.
///
/// Those of the requirements simply go, since the supervisor's guards keep them. One of the plant says that
/// no step breaks it, and that is a guard for each event unless the event has a choice of targets or
/// changes an input.
pub fn without_state_invariants(model: &Model) -> Draft {
    let mut parts = Draft { exprs: model.rules().exprs.clone(), ..model.parts().clone() };
    let (of_states, others) = parts.invariants.drain(..).partition(|one| one.event.is_none());
    parts.invariants = others;
    let of_states: Vec<Invariant> = of_states;
    for invariant in of_states.into_iter().filter(|one| one.role == Kind::Plant) {
        for holds in parts.exprs.conjuncts(invariant.holds) {
            let rules =
                model.rules().all.iter().filter(|rule| rule.kept.iter().any(|one| one.1 == holds));
            let guard = |rule: &Rule| {
                let holds = keeping(model.parts(), &mut parts.exprs, rule, holds)?;
                Some(Invariant { event: Some(rule.event), holds, ..invariant.clone() })
            };
            match rules.map(guard).collect::<Option<Vec<_>>>() {
                Some(guards) => {
                    parts
                        .invariants
                        .extend(guards.into_iter().filter(|one| one.holds != Expr::TRUE));
                    let at_first = at_the_start(&mut parts, holds);
                    parts.initial.extend((at_first != Expr::TRUE).then_some(at_first));
                }
                None => parts.invariants.push(Invariant { holds, ..invariant.clone() }),
            }
        }
    }
    parts
}

/// That `condition` holds after the event of `rule`, if the present state alone decides that.
fn keeping(parts: &Draft, exprs: &mut Exprs, rule: &Rule, condition: Expr) -> Option<Expr> {
    let read = exprs.slots([condition]);
    // Each way has where it is taken, and the next values of the slots that it changes.
    let mut ways = vec![(Expr::TRUE, HashMap::new())];
    for party in
        rule.parties.iter().filter(|party| party.written.iter().any(|slot| read.contains(slot)))
    {
        let has_choice = party.actions.windows(2).any(|pair| pair[0].source == pair[1].source);
        let is_input = party.members.iter().any(|&slot| parts.variable(slot).is_some());
        if has_choice || is_input || ways.len() * party.actions.len() > MAX_CONDITIONS {
            return None;
        }
        let mut longer = Vec::new();
        for (action, (test, next)) in
            party.actions.iter().flat_map(|one| ways.iter().map(move |way| (one, way)))
        {
            let (mut tests, mut next) = (vec![*test], next.clone());
            next.extend(action.updates.iter().copied());
            if let Some(owner) = party.owner {
                tests.push(exprs.is_at(owner, parts.size(owner), action.source));
                next.insert(owner as u32, exprs.constant(action.target.into()));
            }
            longer.push((exprs.and(tests), next));
        }
        ways = longer;
    }
    let mut all = Vec::new();
    for (test, next) in ways {
        let holds = given(exprs, condition, &next);
        all.push(exprs.implies(test, holds));
    }
    Some(exprs.and(all))
}

/// What is left of `condition` in the initial states, where most slots have one value.
fn at_the_start(parts: &mut Draft, condition: Expr) -> Expr {
    let exprs = &mut parts.exprs;
    let fixed = (0..).zip(&parts.components).filter(|(_, one)| one.initial_condition().is_none());
    let mut values = HashMap::from_iter(fixed.map(|(slot, _)| (slot, exprs.constant(0))));
    for &start in &parts.initial {
        if let Node::Binary(Op::Eq, [variable, value]) = *exprs.node(start)
            && let (Node::Slot(slot, _), Some(_)) = (exprs.node(variable), exprs.as_constant(value))
        {
            values.insert(*slot, value);
        }
    }
    given(exprs, condition, &values)
}

/// `expr` with these `values` for some slots.
pub fn given(exprs: &mut Exprs, expr: Expr, values: &HashMap<u32, Expr>) -> Expr {
    exprs.substitute(expr, |leaf| match leaf {
        Node::Slot(slot, _) => values.get(slot).copied(),
        _ => None,
    })
}
