//! The supremal controllable sublanguage.

mod fixpoint;
mod order;
mod trouble;

pub use trouble::Counterexample;
pub(crate) use trouble::find as find_trouble;

use crate::error::deterministic;
use crate::procedures::graph;
use crate::procedures::inherit;
use crate::procedures::product::{Pair, Product, Tuple, explore, is_void};
use crate::{Budget, Error};
use fixedbitset::FixedBitSet;
use tctkit_automata::Automaton;

/// About the nanoseconds for each transition that the removal of states takes.
pub(crate) const FIXPOINT_COST: usize = 25;

/// How [`supcon`] numbers the supervisor's states.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Numbering {
    /// In the breadth-first order of the whole meet, as TCT does. This walks states of the meet
    /// that synthesis itself never needs.
    #[default]
    Tct,
    /// In the breadth-first order of the supervisor.
    BreadthFirst,
}

/// The result of a synthesis.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Supervisor {
    /// The supervisor, which may be empty.
    pub automaton: Automaton,
    /// Why it is empty, when it is.
    pub trouble: Option<Counterexample>,
}

/// A trim automaton for the supremal sublanguage of Lm(plant) ∩ Lm(spec) that is controllable with
/// respect to the plant (Wonham and Ramadge, 1987).
///
/// As in TCT the operands are combined by `meet`, so a plant event that `spec` never mentions is
/// forbidden everywhere. The supervisor enters no forbidden state of either operand.
///
/// Usually O(n + m). The worst case is O(n·m), when each removal strands a
/// large part of the product that then finds another way to a marker state.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn supcon(
    plant: &Automaton,
    spec: &Automaton,
    numbering: Numbering,
    budget: &Budget,
) -> Result<Supervisor, Error> {
    deterministic(&[plant, spec])?;
    if is_void(&[plant, spec]) {
        return Ok(Supervisor::empty(Counterexample::EmptyOperand).declaring(&[plant, spec]));
    }
    let product = explore(Pair::pruned(plant, spec), budget)?;
    let mut order = survivors(&product, budget)?;
    if numbering == Numbering::Tct {
        if product.bad.is_empty() {
            // Nothing was pruned, so the product is the whole meet, in its order.
            order.sort_unstable();
        } else {
            order = order::in_meet(&Pair::meet(plant, spec), &product.keys, &order, budget)?;
        }
    }
    Ok(Supervisor::of(product, &order).declaring(&[plant, spec]))
}

/// [`supcon`] for the plant `sync(plants)` and specifications that each constrain only the events
/// of their own alphabet, without building either product. An event that no plant has never
/// occurs. States are numbered breadth-first. It lists the product; [`crate::synthesize`] need not.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn supcon_components(
    plants: &[&Automaton],
    specs: &[&Automaton],
    budget: &Budget,
) -> Result<Supervisor, Error> {
    Ok(listed(plants, specs, false, budget)?.0)
}

/// [`supcon_components`] and, if `with_keys`, the packed tuple of each of its states, end to end.
pub(crate) fn listed(
    plants: &[&Automaton],
    specs: &[&Automaton],
    with_keys: bool,
    budget: &Budget,
) -> Result<(Supervisor, Vec<u64>), Error> {
    let operands = [plants, specs].concat();
    deterministic(&operands)?;
    if plants.is_empty() || is_void(&operands) {
        return Ok((
            Supervisor::empty(Counterexample::EmptyOperand).declaring(&operands),
            Vec::new(),
        ));
    }
    let mut product = explore(Tuple::pruned(plants, specs), budget)?;
    let words = product.keys.len() / product.size();
    if !with_keys {
        product.keys = Vec::new();
    }
    budget.spend(product.rows.events.len() * FIXPOINT_COST)?;
    let order = survivors(&product, budget)?;
    let kept = order.iter().filter(|_| with_keys);
    let keys =
        kept.flat_map(|&state| &product.keys[state as usize * words..][..words]).copied().collect();
    Ok((Supervisor::of(product, &order).declaring(&operands), keys))
}

/// The supervisor's states, breadth-first.
pub(crate) fn survivors(product: &Product, budget: &Budget) -> Result<Vec<u32>, Error> {
    let removed = fixpoint::removed_states(product, budget)?;
    Ok(graph::breadth_first(product.size(), &product.rows, &removed))
}

/// [`survivors`] from each of which every one of the `goals` can be reached too. The states that cannot
/// reach one are added to the product's bad states.
pub(crate) fn survivors_reaching(
    product: &mut Product,
    goals: &[FixedBitSet],
    budget: &Budget,
) -> Result<Vec<u32>, Error> {
    if goals.is_empty() {
        return survivors(product, budget);
    }
    let predecessors = graph::Predecessors::new(product.size(), &product.rows);
    loop {
        budget.spend(product.rows.events.len() * FIXPOINT_COST * goals.len())?;
        let removed = fixpoint::removed_states(product, budget)?;
        let mut cut_off = FixedBitSet::with_capacity(product.size());
        for goal in goals {
            cut_off.extend(predecessors.closure_avoiding(goal, &removed).zeroes());
        }
        cut_off.difference_with(&removed);
        if cut_off.is_clear() || removed.contains(0) {
            return Ok(graph::breadth_first(product.size(), &product.rows, &removed));
        }
        product.bad.extend(cut_off.ones().map(|state| (state as u32, None)));
    }
}

impl Supervisor {
    fn empty(trouble: Counterexample) -> Supervisor {
        Supervisor { automaton: Automaton::empty(), trouble: Some(trouble) }
    }

    fn declaring(self, operands: &[&Automaton]) -> Supervisor {
        Supervisor { automaton: inherit::supervisor(self.automaton, operands), ..self }
    }

    fn of(product: Product, order: &[u32]) -> Supervisor {
        if order.is_empty() {
            return Supervisor::empty(trouble::find(&product).0);
        }
        Supervisor { automaton: product.into_restriction(order), trouble: None }
    }
}
