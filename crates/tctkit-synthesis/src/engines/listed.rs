//! The explicit engine on a model with variables. State 0 of its products is the stepper's root.

use super::Engine;
use super::found::{Form, Found, Nonblocking};
use crate::procedures::graph::{Predecessors, shortest_path};
use crate::procedures::product::{Product, Stepper, explore};
use crate::procedures::supcon::{FIXPOINT_COST, find_trouble, survivors_reaching};
use crate::{Budget, Counterexample, Error};
use fixedbitset::FixedBitSet;
use tctkit_automata::{Automaton, Event, internal};
use tctkit_models::Model;
use tctkit_models::internal::Expr;

pub(super) const ROOT: u32 = 0;

pub(super) fn product(model: &Model, is_pruned: bool, budget: &Budget) -> Result<Product, Error> {
    explore(Stepper::new(model, is_pruned).started(budget)?, budget)
}

/// The states of a `product` of `model` in which `condition` holds.
pub(super) fn states_where(model: &Model, product: &Product, condition: Expr) -> FixedBitSet {
    let (stepper, mut states) =
        (Stepper::new(model, false), FixedBitSet::with_capacity(product.size()));
    let keys = product.keys.chunks_exact(product.keys.len() / product.size()).enumerate().skip(1);
    let holds =
        |(_, key): &(usize, &[u64])| model.parts().exprs.holds(condition, &stepper.unpack(key));
    states.extend(keys.filter(holds).map(|(state, _)| state));
    states
}

/// The refusal to make an automaton of `what`, which has `count` initial states.
pub(super) fn several_starts(what: &str, count: impl std::fmt::Display) -> Error {
    Error::Unfit {
        cause: format!("{what} has {count} initial states, and an automaton of TCT has one"),
    }
}

/// The supervisor. It is `None` if that is empty and the model has goals, since only a story explains that.
pub(super) fn supervisor(model: &Model, budget: &Budget) -> Result<Option<Found>, Error> {
    let mut product = product(model, true, budget)?;
    let words = product.keys.len() / product.size();
    budget.spend(product.rows.events.len() * FIXPOINT_COST)?;
    let goals = model.parts().goals.iter().map(|goal| states_where(model, &product, goal.holds));
    let goals = Vec::from_iter(goals);
    let order = survivors_reaching(&mut product, &goals, budget)?;
    let Some((_, order)) = order.split_first() else {
        let starts = product.rows.span(ROOT);
        if starts.is_empty() {
            let trouble = (Counterexample::NoInitialState, Vec::new());
            return Ok(Some(Found::empty(Engine::Explicit, trouble)));
        }
        if !goals.is_empty() {
            return Ok(None);
        }
        // Nobody chooses the initial state.
        product.rows.events[starts].fill(Event::from(0));
        let (mut trouble, state) = find_trouble(&product);
        if let Counterexample::Forbidden { after, .. }
        | Counterexample::ForbiddenState { after }
        | Counterexample::Blocking { after } = &mut trouble
        {
            after.drain(..after.len().min(1));
        }
        let key = product.keys[state.max(1) as usize * words..][..words].to_vec();
        return Ok(Some(Found::empty(Engine::Explicit, (trouble, key))));
    };
    // The initial states have the first numbers after the root's.
    let starts =
        order.iter().take_while(|&&state| state as usize <= product.rows.span(ROOT).len()).count();
    let keys = order
        .iter()
        .flat_map(|&state| &product.keys[state as usize * words..][..words])
        .copied()
        .collect();
    let automaton = Box::new(product.into_branching_restriction(order));
    let counts = Some([automaton.state_count().into(), automaton.transition_count().into()]);
    let form = Form::Listed { automaton, keys, starts };
    Ok(Some(Found { engine: Engine::Explicit, counts, trouble: None, form }))
}

pub(super) fn nonblocking(model: &Model, budget: &Budget) -> Result<Nonblocking, Error> {
    let product = product(model, false, budget)?;
    let alive =
        Predecessors::new(product.size(), &product.rows).closure(product.marked.clone(), false);
    let path = shortest_path(
        product.size(),
        &product.rows,
        |_| true,
        |state| state != ROOT && !alive.contains(state as usize),
    );
    let witness = path.map(|(events, _)| events[1..].to_vec());
    Ok(Nonblocking { states: (product.size() - 1).into(), witness, engine: Engine::Explicit })
}

/// All that the plants and the specifications of `model` do together, breadth-first. A state that
/// breaks a specification is forbidden, and has no transitions.
///
/// # Errors
///
/// There are several initial states, or a limit of `budget` was reached.
pub fn list_model(model: &Model, budget: &Budget) -> Result<Automaton, Error> {
    as_automaton(product(model, true, budget)?)
}

/// The same, without a stop at any state.
pub(super) fn list_sync(model: &Model, budget: &Budget) -> Result<Automaton, Error> {
    as_automaton(product(model, false, budget)?)
}

fn as_automaton(product: Product) -> Result<Automaton, Error> {
    let starts = product.rows.span(ROOT).len();
    if starts > 1 {
        return Err(several_starts("the model", starts));
    }
    let bad: Vec<_> = product.bad.iter().map(|&(state, _)| internal::state(state - 1)).collect();
    let order = Vec::from_iter(1..product.size() as u32);
    Ok(product.into_branching_restriction(&order).with_forbidden(bad).expect("they are its states"))
}
