//! What a result declares, given what its operands do.
//!
//! Operands that declare nothing give a result that declares nothing, so a chain of procedures on
//! TCT's automata gives exactly what it gives in TCT.

use tctkit_automata::{Automaton, Event, Kind, StateId, StateNames, internal};

/// `result` with the alphabets and unobservable events of `operands`, and the kind they share.
pub(crate) fn events(result: Automaton, operands: &[&Automaton]) -> Automaton {
    mapped_events(result, operands, Some)
}

/// [`events`] for a procedure that renames an event to its `image`, or erases it.
pub(crate) fn mapped_events(
    mut result: Automaton,
    operands: &[&Automaton],
    image: impl Fn(Event) -> Option<Event>,
) -> Automaton {
    if operands.iter().any(|operand| operand.declares_alphabet()) {
        let declared = operands.iter().flat_map(|operand| operand.declared_alphabet());
        result = result.declaring(declared.filter_map(|&event| image(event)));
    }
    let unobservable = operands.iter().flat_map(|operand| operand.unobservable_events());
    let kind = operands.first().and_then(|first| first.kind());
    let shared = operands.iter().all(|operand| operand.kind() == kind);
    result
        .with_unobservable(unobservable.filter_map(|&event| image(event)))
        .with_kind(kind.filter(|_| shared))
}

/// `result` as a supervisor of `operands`: the plants, and any specifications.
pub(crate) fn supervisor(result: Automaton, operands: &[&Automaton]) -> Automaton {
    let result = events(result, operands);
    let kind = result.declares_alphabet().then_some(Kind::Supervisor);
    result.with_kind(kind)
}

/// `result` with the forbidden states and the state names of `source`, where its state `i` is a
/// copy of state `order[i]`.
pub(crate) fn states(result: Automaton, source: &Automaton, order: &[u32]) -> Automaton {
    let copied = |new: StateId| internal::state(order[new.index()]);
    let result = forbid(result, &[source], |new, _| copied(new));
    let Some(old) = source.state_names() else { return result };
    let names: StateNames = result.states().filter_map(|new| old.get(copied(new))).collect();
    result.with_state_names(names).expect("each state copies a named one")
}

/// [`events`] and [`states`] for a procedure that keeps the states of `source` and their numbers.
pub(crate) fn all(result: Automaton, source: &Automaton) -> Automaton {
    events(same_states(result, source), &[source])
}

/// [`events`] and the forbidden states, for a procedure that adds states after those of `source`.
pub(crate) fn extended(result: Automaton, source: &Automaton) -> Automaton {
    let forbidden = source.forbidden_states().iter().copied();
    events(result.with_forbidden(forbidden).expect("the old states keep their numbers"), &[source])
}

/// [`states`] for a procedure that keeps the states of `source` and their numbers.
pub(crate) fn same_states(result: Automaton, source: &Automaton) -> Automaton {
    let order: Vec<u32> = (0..source.state_count() as u32).collect();
    states(result, source, &order)
}

/// `product` with each state forbidden of which some `part`, by state and operand, is forbidden.
pub(crate) fn forbid(
    product: Automaton,
    operands: &[&Automaton],
    part: impl Fn(StateId, usize) -> StateId,
) -> Automaton {
    let without_dead_states: Vec<usize> =
        (0..operands.len()).filter(|&at| !operands[at].forbidden_states().is_empty()).collect();
    if without_dead_states.is_empty() {
        return product;
    }
    let is_forbidden = |&state: &StateId| {
        without_dead_states.iter().any(|&at| operands[at].is_forbidden(part(state, at)))
    };
    let forbidden = product.states().filter(is_forbidden);
    product.with_forbidden(forbidden).expect("they are its own states")
}
