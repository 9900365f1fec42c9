//! The initial states of a closed loop, by listing while that is quick, and else on decision diagrams.

use crate::engines::symbolic::{Rules, nth_initial_state};
use crate::{Budget, Error};
use std::ops::ControlFlow;
use std::sync::Arc;
use tctkit_models::{ClosedLoop, Model, Simulator};

/// The listing gives way to the diagrams after it has tried so many states, a few milliseconds' work.
const MAX_TRIED: usize = 100_000;

/// A simulator of `system` in its initial state with this `number`, from 0. It is `None` only if there
/// is no such state.
///
/// # Errors
///
/// The search reached a limit of `budget`.
pub fn simulator(
    system: Arc<ClosedLoop>,
    number: usize,
    budget: &Budget,
) -> Result<Option<Simulator>, Error> {
    let start = initial_state(system.normalized(), number, budget)?;
    Ok(start.map(|start| Simulator::starting_at(system, start)))
}

/// `system` with its first initial state found, so that nothing has to list states for it later.
///
/// # Errors
///
/// A limit of the budget was reached.
pub fn with_start(system: ClosedLoop, budget: &Budget) -> Result<ClosedLoop, Error> {
    let start = initial_state(system.normalized(), 0, budget)?;
    Ok(system.knowing_start(start))
}

/// The initial state of `model` with this `number`, from 0, in ascending order.
///
/// # Errors
///
/// A limit of the budget was reached.
pub fn initial_state(
    model: &Model,
    number: usize,
    budget: &Budget,
) -> Result<Option<Vec<u32>>, Error> {
    if model.automata().iter().any(|one| one.is_empty()) {
        return Ok(None);
    }
    let (mut before, mut tries) = (0..number, 0..MAX_TRIED);
    let listing = model.each_initial_state(|state| match state {
        Some(state) if before.next().is_none() => ControlFlow::Break(Some(state.to_vec())),
        _ if tries.next().is_none() => ControlFlow::Break(None),
        _ => ControlFlow::Continue(()),
    });
    match listing {
        ControlFlow::Continue(()) => Ok(None),
        ControlFlow::Break(Some(state)) => Ok(Some(state)),
        ControlFlow::Break(None) => nth_initial_state(
            &Rules::of_model(model, Default::default()),
            model.parts().slot_count(),
            number,
            budget,
        ),
    }
}
