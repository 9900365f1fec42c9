//! The constraints as one specification over the plant's events.

use super::labels::Labels;
use crate::{Error, Numbered, Problem};
use fixedbitset::FixedBitSet;
use std::collections::HashMap;
use tctkit_automata::Automaton;
use tctkit_automata::internal::{self, Rows};
use tctkit_synthesis::{Budget, allevents};

/// A state holds the constraints' states and, between a request and its delegation, the action.
/// The constraints move on the delegation, which is controllable. Outcomes only loop.
pub(super) fn build(
    problem: &Problem,
    labels: &Labels,
    plant: &Automaton,
    budget: &Budget,
) -> Result<Automaton, Error> {
    if problem.constraints.is_empty() {
        return Ok(allevents(plant)?);
    }
    let actions: HashMap<_, _> =
        labels.requests.iter().map(|((_, request), &event)| (event, request.action)).collect();
    let mut states = Numbered::from_iter([(vec![0; problem.constraints.len()], None)]);
    let (mut rows, mut marked) = (Rows::default(), FixedBitSet::new());
    while let Some((watching, pending)) = states.get_index(rows.len()).cloned() {
        let constraints = || problem.constraints.iter().zip(&watching);
        if pending.is_none()
            && constraints().all(|(constraint, &state)| constraint.system.may_rest(state))
        {
            marked.grow_and_insert(rows.len());
        }
        for &event in plant.alphabet() {
            let next = match (pending, labels.delegations.binary_search(&event).ok()) {
                (None, None) => Some((watching.clone(), actions.get(&event).copied())),
                (Some(action), Some(behavior)) => {
                    let moved: Option<Vec<u32>> = constraints()
                        .map(|(c, &state)| c.step(state, action, behavior as u32))
                        .collect();
                    moved.map(|moved| (moved, None))
                }
                _ => None,
            };
            if let Some(next) = next {
                rows.push(event, states.insert_full(next).0 as u32);
            }
        }
        rows.end_row();
        budget.check("the specification", rows.len(), states.len())?;
    }
    Ok(internal::assemble(states.len(), rows, marked, Vec::new()))
}
