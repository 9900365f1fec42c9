//! Whether a program can always tell where an event leads.

use super::check::{Undecided, bounded};
use super::explorer::reach;
use crate::engines::symbolic::Rules;
use crate::engines::symbolic::choices::{refuse_choices, refuse_choices_where};
use crate::engines::symbolic::joint::Joint;
use crate::{Budget, Error};
use tctkit_diagrams::Set;
use tctkit_models::{ClosedLoop, Model};

/// The work, in about nanoseconds, to find the states with a choice.
const SEARCHING: usize = 500_000_000;

/// Refuses `system` if an event has two targets in a state that can be reached from its start. If that
/// could not be found out within bounded work, the result says why not.
///
/// # Errors
///
/// An event has two targets in a reachable state.
pub fn check_determinism(system: &ClosedLoop, budget: &Budget) -> Result<Option<Undecided>, Error> {
    let Some(start) = system.initial_state(0) else { return Ok(None) };
    let model = system.normalized();
    // The code takes the first enabled edge before it tests the invariants on states. So two edges count
    // as a choice even if an invariant excludes one of them.
    let unfiltered = model.changed(|parts| parts.invariants.retain(|one| one.event.is_some()));
    let choosing = Rules::as_declared(&unfiltered, Default::default());
    let anywhere =
        bounded(budget, SEARCHING, |budget| refuse_choices(model, &choosing, |_| true, budget));
    let outcome = match anywhere {
        Err(Undecided::Limit(Error::Unfit { .. })) => {
            refuse_reachable_choices(model, &choosing, &start, budget)
        }
        outcome => outcome,
    };
    match outcome {
        Err(Undecided::Limit(error)) if !error.is_limit() => Err(error),
        outcome => Ok(outcome.err()),
    }
}

/// Refuses `model` if an event of the rules `choosing` has two targets in a state that `start` reaches.
fn refuse_reachable_choices(
    model: &Model,
    choosing: &Rules,
    start: &[u32],
    budget: &Budget,
) -> Result<(), Undecided> {
    let (mut encoding, reached) =
        reach(&Rules::as_declared(model, Default::default()).starting_at(start), budget)?;
    let levels = encoding.scope.levels();
    bounded(budget, SEARCHING, |budget| {
        encoding.watch(budget);
        let is_reached = |joint: &Joint, states: &Set| {
            let level = |column: usize| levels[&joint.columns[column].0];
            let states = encoding.forest.copy(&joint.encoder.forest, states, level)?;
            Ok(encoding.forest.meet(&states, &reached)?)
        };
        refuse_choices_where(
            model,
            choosing,
            |_| true,
            |variable| levels[&variable],
            budget,
            is_reached,
        )
    })
}
