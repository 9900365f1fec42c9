//! Whether a local controller is right, and which operand of a logged `Localize` is the agent.

use tctkit_automata::{Automaton, Event};
use tctkit_synthesis::{self as synthesis, Budget, Coupling, Difference, Error};

/// TCT's menu logs the agent before the supervisor, and MATLAB after it. An agent is part of the
/// plant, so it takes nothing away from it. That may not tell them apart.
pub fn agent_comes_first(
    [plant, second, third]: [&Automaton; 3],
    budget: &Budget,
) -> Result<Option<bool>, Error> {
    let is_part = |part: &Automaton| -> Result<bool, Error> {
        let together = Coupling::Sync.closed_loop(plant, part, budget)?;
        Ok(synthesis::difference(plant, &together, budget)?.is_none())
    };
    let second_is_part = is_part(second)?;
    Ok((second_is_part != is_part(third)?).then_some(second_is_part))
}

/// How `local` fails as the controller that a logged `Localize` of these operands asks for.
pub(super) fn fault(
    operands: [&Automaton; 3],
    local: &Automaton,
    budget: &Budget,
) -> Result<Option<Difference>, Error> {
    let [plant, second, third] = operands;
    let in_matlab_order = || local_difference(plant, second, third, local, budget);
    let in_menu_order = || local_difference(plant, third, second, local, budget);
    match agent_comes_first(operands, budget)? {
        Some(true) => in_menu_order(),
        Some(false) => in_matlab_order(),
        None => {
            let Some(difference) = in_matlab_order()? else { return Ok(None) };
            match in_menu_order() {
                Ok(None) => Ok(None),
                Err(error) if error.is_limit() => Err(error),
                _ => Ok(Some(difference)),
            }
        }
    }
}

/// A local controller is right when it restores the supervisor's control of its agent: run beside
/// a supervisor that lets the agent do as it likes, it gives the same closed loop.
fn local_difference(
    plant: &Automaton,
    supervisor: &Automaton,
    agent: &Automaton,
    local: &Automaton,
    budget: &Budget,
) -> Result<Option<Difference>, Error> {
    let own: Vec<Event> =
        agent.alphabet().iter().copied().filter(|event| event.is_controllable()).collect();
    let others = synthesis::selfloop(supervisor, &own)?;
    let together =
        synthesis::meet(&[&Coupling::Sync.closed_loop(plant, local, budget)?, &others], budget)?;
    synthesis::difference(&synthesis::meet(&[plant, supervisor], budget)?, &together, budget)
}
