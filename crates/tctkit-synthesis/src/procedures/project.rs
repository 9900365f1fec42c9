//! The procedures that may need the subset construction.

use crate::error::{addressable, deterministic};
use crate::procedures::graph;
use crate::procedures::inherit;
use crate::procedures::subsets::{Events, Observer};
use crate::{Budget, Error, minstate};
use std::collections::BTreeMap;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event};

/// The minimal automaton for the natural projection that erases the `null` events from the closed
/// and the marked language. Exponential in the worst case.
///
/// A nondeterministic operand is determinized. As in TCT, vocal outputs are dropped unless there is
/// nothing to erase or determinize. A state is forbidden when it stands for one that is.
///
/// # Errors
///
/// A limit of `budget` was reached.
pub fn project(automaton: &Automaton, null: &[Event], budget: &Budget) -> Result<Automaton, Error> {
    let null = Events::of(null);
    let is_null = |&event: &Event| null.has(event);
    let needs_subsets =
        automaton.alphabet().iter().any(is_null) || automaton.nondeterminism().is_some();
    let minimal = if needs_subsets {
        minstate(&determinize(automaton, &null, budget)?)?
    } else {
        // The declared alphabet may lose events, so it is not taken over here.
        let bare = automaton.clone().without_declarations();
        minstate(&inherit::same_states(bare, automaton))?
    };
    Ok(inherit::mapped_events(minimal, &[automaton], |event| Some(event).filter(|e| !is_null(e))))
}

/// Replaces each event in `map` by its image, all at once. States keep their numbers unless two
/// events of a state fall together; then the result is determinized and minimized, as in TCT. An
/// operand that is nondeterministic already keeps its states.
///
/// # Errors
///
/// A limit of `budget` was reached.
pub fn relabel(
    automaton: &Automaton,
    map: &BTreeMap<Event, Event>,
    budget: &Budget,
) -> Result<Automaton, Error> {
    let (mut rows, mut row) = (Rows::default(), Vec::new());
    for state in automaton.states() {
        row.extend(automaton.outgoing(state).map(|(e, t)| (*map.get(&e).unwrap_or(&e), t)));
        row.sort_unstable();
        row.dedup();
        row.drain(..).for_each(|(event, target)| rows.push(event, target.index() as u32));
        rows.end_row();
    }
    let (marked, vocal) = (internal::marked(automaton).clone(), automaton.vocal_states().to_vec());
    let relabelled = internal::assemble(automaton.state_count(), rows, marked, vocal);
    let mut relabelled = inherit::same_states(relabelled, automaton);
    if relabelled.nondeterminism().is_some() && automaton.nondeterminism().is_none() {
        relabelled = minstate(&determinize(&relabelled, &Events::default(), budget)?)?;
    }
    Ok(inherit::mapped_events(relabelled, &[automaton], |e| Some(*map.get(&e).unwrap_or(&e))))
}

/// The subset construction of [`project`], breadth-first and not minimized, with a null event looping
/// at each subset in which some state has it. Exponential in the worst case.
///
/// As in TCT, an automaton that has none of the `null` events is returned as it is.
///
/// # Errors
///
/// An operand is nondeterministic, or a limit of `budget` was reached.
pub fn uncertmod(
    automaton: &Automaton,
    null: &[Event],
    budget: &Budget,
) -> Result<Automaton, Error> {
    deterministic(&[automaton])?;
    let null = Events::of(null);
    if !automaton.alphabet().iter().any(|&event| null.has(event)) {
        return Ok(automaton.clone());
    }
    let source = internal::rows(automaton);
    let observer = Observer::new(source, automaton.state_count(), &null, |_| true, budget)?;
    let mut rows = Rows::default();
    for subset in 0..observer.len() as u32 {
        let events = observer.subset(subset).iter().flat_map(|&state| source.row(state).0);
        let loops = events.filter(|&&event| null.has(event)).map(|&event| (event, subset));
        graph::push_row(&mut rows, observer.rows.edges(subset).chain(loops).collect());
        addressable(rows.events.len())?;
    }
    Ok(inherit::events(of_subsets(automaton, &observer, rows), &[automaton]))
}

/// The subset construction of an automaton that is not empty, breadth-first.
pub(crate) fn determinize(
    source: &Automaton,
    null: &Events,
    budget: &Budget,
) -> Result<Automaton, Error> {
    let mut observer =
        Observer::new(internal::rows(source), source.state_count(), null, |_| true, budget)?;
    let rows = std::mem::take(&mut observer.rows);
    Ok(of_subsets(source, &observer, rows))
}

/// A subset is marked, or forbidden, when a member is.
fn of_subsets(source: &Automaton, observer: &Observer, rows: Rows) -> Automaton {
    let marked = observer.with_member(|state| source.is_marked(internal::state(state)));
    let forbidden = observer.with_member(|state| source.is_forbidden(internal::state(state)));
    let forbidden = forbidden.ones().map(|subset| internal::state(subset as u32));
    internal::assemble(observer.len(), rows, marked, Vec::new())
        .with_forbidden(forbidden)
        .expect("they are its own states")
}
