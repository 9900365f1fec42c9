//! Products of automata: `meet`, `sync` and what is built directly on them.

mod branching;
mod explore;
mod pair;
mod pairs;
mod stepper;
mod tuple;
mod walk;

pub(crate) use explore::{
    Expansion, Product, Space, Successors, Tuples, bytes_for, explore, packing,
};
pub(crate) use pair::Pair;
pub(crate) use pairs::explore_pairs;
pub(crate) use stepper::Stepper;
pub(crate) use tuple::Tuple;
pub(crate) use walk::PairWalk;

use crate::error::deterministic;
use crate::procedures::graph::{self, Predecessors};
use crate::procedures::inherit;
use crate::{Budget, Error, survey};
use fixedbitset::FixedBitSet;
use hashbrown::HashSet;
use tctkit_automata::{Automaton, Event, StateId};

/// The product in which every event needs every operand: L = ⋂ Lᵢ and Lm = ⋂ Lmᵢ.
///
/// Reachable states are numbered breadth-first with events ascending. As in TCT, vocal outputs are
/// dropped, and a single operand is returned as it is. O(n + m) for a fixed number of operands.
///
/// # Errors
///
/// A limit of `budget` was reached.
pub fn meet(operands: &[&Automaton], budget: &Budget) -> Result<Automaton, Error> {
    Ok(match operands {
        [only] => (*only).clone(),
        _ if is_void(operands) => inherit::events(Automaton::empty(), operands),
        _ if deterministic(operands).is_err() => branching::product(operands, true, budget)?,
        [a, b] => {
            // A pair's key has the second state in its low bits.
            let packing = packing(&[b, a]);
            explore(Pair::meet(a, b), budget)?.into_automaton(&[b, a], &packing)
        }
        _ => explore(Tuple::meet(operands), budget)?.into_automaton(operands, &packing(operands)),
    })
}

/// The product in which an event needs the operands whose alphabet has it: L = ⋂ Pᵢ⁻¹Lᵢ.
///
/// An event that an operand declares and never does is blocked. Numbering and cost are those of [`meet`].
///
/// # Errors
///
/// A limit of `budget` was reached.
pub fn sync(operands: &[&Automaton], budget: &Budget) -> Result<Automaton, Error> {
    Ok(match operands {
        [only] => (*only).clone(),
        _ if is_void(operands) => inherit::events(Automaton::empty(), operands),
        _ if deterministic(operands).is_err() => branching::product(operands, false, budget)?,
        _ => explore(Tuple::sync(operands), budget)?.into_automaton(operands, &packing(operands)),
    })
}

/// Whether the product of `operands` has no states.
pub(crate) fn is_void(operands: &[&Automaton]) -> bool {
    operands.is_empty() || operands.iter().any(|operand| operand.is_empty())
}

/// A shortest string after which `meet(a, b)` cannot reach a marker state, or `None` when the two
/// are nonconflicting. O(n + m).
///
/// # Errors
///
/// A limit of `budget` was reached.
pub fn nonconflict(
    a: &Automaton,
    b: &Automaton,
    budget: &Budget,
) -> Result<Option<Vec<Event>>, Error> {
    Ok(survey(&meet(&[a, b], budget)?).blocking_witness)
}

/// `sync(a, b)` without the `excluded` state pairs and the states that reach one by uncontrollable
/// events. The result is reachable and controllable, may block, and keeps the order of the
/// product. O(n + m).
///
/// # Errors
///
/// An operand is nondeterministic or lacks an excluded state, or a limit of `budget` was reached.
pub fn mutex(
    a: &Automaton,
    b: &Automaton,
    excluded: &[(StateId, StateId)],
    budget: &Budget,
) -> Result<Automaton, Error> {
    deterministic(&[a, b])?;
    if is_void(&[a, b]) {
        return Ok(inherit::events(Automaton::empty(), &[a, b]));
    }
    for &(first, second) in excluded {
        for (operand, state, size) in [(0, first, a.state_count()), (1, second, b.state_count())] {
            if state.index() >= size {
                return Err(Error::NoSuchState { operand, state, size });
            }
        }
    }
    let space = Tuple::sync(&[a, b]);
    let excluded: HashSet<Vec<u64>> = excluded.iter().map(|&(x, y)| space.key(&[x, y])).collect();
    let product = explore(space, budget)?;
    let mut bad = FixedBitSet::with_capacity(product.size());
    // Two states fit in one word.
    bad.extend(
        (0..product.size()).filter(|&state| excluded.contains(&product.keys[state..=state])),
    );
    let bad = Predecessors::new(product.size(), &product.rows).closure(bad, true);
    Ok(graph::reachable_part(&product.into_automaton(&[a, b], &packing(&[a, b])), &bad))
}
