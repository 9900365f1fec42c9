//! The explicit engine's search for a state.

use crate::engines::listed::{ROOT, product, states_where};
use crate::engines::symbolic::{Sought, Trail};
use crate::procedures::graph::{NONE, Predecessors};
use crate::procedures::product::{Expansion, Product, Space, Stepper, Successors, explore};
use crate::{Budget, Error};
use std::sync::atomic::{AtomicBool, Ordering};
use tctkit_automata::internal::StateTable;
use tctkit_models::Model;

/// The states of a model until its goal is met. That state is the only bad one, and after it no state has
/// successors, so the search soon ends.
struct UntilGoal<'a> {
    model: &'a Model,
    stepper: Stepper<'a>,
    is_met: AtomicBool,
}

impl Space for UntilGoal<'_> {
    fn table(&self) -> StateTable {
        self.stepper.table()
    }

    fn state_cost(&self) -> usize {
        if self.is_met.load(Ordering::Relaxed) { 1 } else { self.stepper.state_cost() }
    }

    fn max_degree(&self) -> usize {
        self.stepper.max_degree()
    }

    fn expand(&self, key: &[u64], out: &mut Successors) -> Expansion {
        let (parts, is_root) = (self.model.parts(), key.iter().all(|&word| word == 0));
        if self.is_met.load(Ordering::Relaxed) {
            Expansion::Unmarked
        } else if !is_root && parts.exprs.holds(parts.goals[0].holds, &self.stepper.unpack(key)) {
            self.is_met.store(true, Ordering::Relaxed);
            Expansion::Forbidden
        } else {
            self.stepper.expand(key, out)
        }
    }
}

/// A shortest way to a state that is `sought`, in a model with one goal.
pub(super) fn search(
    model: &Model,
    sought: Sought,
    budget: &Budget,
) -> Result<Option<Trail>, Error> {
    // The states are numbered breadth-first, so the least number is the nearest.
    if sought == Sought::Goal {
        let stepper = Stepper::new(model, false).started(budget)?;
        let product = explore(UntilGoal { model, stepper, is_met: false.into() }, budget)?;
        return Ok(product.bad.first().map(|&(state, _)| trail_to(&product, state)));
    }
    let product = product(model, false, budget)?;
    let goals = states_where(model, &product, model.parts().goals[0].holds);
    let alive = Predecessors::new(product.size(), &product.rows).closure(goals, false);
    let trap = alive.zeroes().find(|&state| state != ROOT as usize);
    Ok(trap.map(|state| trail_to(&product, state as u32)))
}

/// The way by which `product` first came to `state`.
fn trail_to(product: &Product, mut state: u32) -> Trail {
    let mut arrivals = vec![(NONE, 0.into()); product.size()];
    for source in 0..state {
        for (event, target) in product.rows.edges(source) {
            if arrivals[target as usize].0 == NONE {
                arrivals[target as usize] = (source, event);
            }
        }
    }
    let (words, mut trail) =
        (product.keys.len() / product.size(), Trail { events: Vec::new(), keys: Vec::new() });
    while state != ROOT {
        trail.keys.push(product.keys[state as usize * words..][..words].to_vec());
        let (source, event) = arrivals[state as usize];
        trail.events.extend((source != ROOT).then_some(event));
        state = source;
    }
    trail.events.reverse();
    trail.keys.reverse();
    trail
}
