//! Which states of its operands the states of a product stand for.

use crate::{Budget, Error};
use tctkit_automata::{Automaton, StateId, StateNames};

const STAGE: &str = "naming the states";

/// For each state of `product`, the state of each operand after a string that leads there, end to
/// end. An operand ignores the events that it lacks. A state that is not reachable gets initial ones.
///
/// # Errors
///
/// A limit of the budget was reached.
pub fn origins(
    product: &Automaton,
    operands: &[&Automaton],
    budget: &Budget,
) -> Result<Vec<StateId>, Error> {
    let (size, width) = (product.state_count(), operands.len());
    budget.check_memory(STAGE, size, size.saturating_mul(width * size_of::<StateId>()))?;
    let mut tuples = vec![StateId::INITIAL; size * width];
    let mut is_met = vec![false; size];
    let mut work = Vec::from_iter(product.states().next());
    is_met.iter_mut().take(1).for_each(|initial| *initial = true);
    let mut done = 0;
    while let Some(state) = work.pop() {
        for (event, target) in product.outgoing(state) {
            if std::mem::replace(&mut is_met[target.index()], true) {
                continue;
            }
            for (at, operand) in operands.iter().enumerate() {
                let own = tuples[state.index() * width + at];
                tuples[target.index() * width + at] = operand.step(own, event).unwrap_or(own);
            }
            work.push(target);
        }
        done += 1;
        budget.check(STAGE, done, size)?;
    }
    Ok(tuples)
}

/// `product` with each state named by its [`origins`], such as `idle,full`, if any operand names its
/// states. The others give their numbers.
///
/// # Errors
///
/// A limit of the budget was reached.
pub fn with_tuple_names(
    product: Automaton,
    operands: &[&Automaton],
    budget: &Budget,
) -> Result<Automaton, Error> {
    if operands.iter().all(|operand| operand.state_names().is_none()) {
        return Ok(product);
    }
    let mut names = StateNames::default();
    let mut bytes = 0;
    for tuple in origins(&product, operands, budget)?.chunks(operands.len()) {
        let part = |(operand, &state): (&&Automaton, &StateId)| {
            let name = operand.state_names().and_then(|names| names.get(state));
            name.map_or_else(|| state.to_string(), str::to_owned)
        };
        let name = operands.iter().zip(tuple).map(part).collect::<Vec<_>>().join(",");
        bytes += name.len();
        budget.check_memory(STAGE, names.len(), bytes)?;
        names.push(&name);
    }
    Ok(product.with_state_names(names).expect("each state has a tuple"))
}
