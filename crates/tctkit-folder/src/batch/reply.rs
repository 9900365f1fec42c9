//! What `ctct.rst` says after the status.

use crate::call::{Finding, Outcome};
use std::collections::HashMap;
use std::fmt::Display;
use tctkit_automata::{Automaton, Event, StateId};
use tctkit_files::Value;
use tctkit_synthesis::Isomorphism;

/// The name under which Observ leaves its failures.
pub(super) const FAILURES: &str = "$$$";
/// There, this event stands for the mark.
const MARK: u64 = 10001;

fn lines<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| format!("{item}\r\n")).collect()
}

/// TCT puts a space after each line of a list of states.
fn states(items: impl IntoIterator<Item = usize>) -> String {
    items.into_iter().map(|item| format!("{item}\r\n ")).collect()
}

pub(super) fn after_step(operands: &[&Automaton], outcome: &Outcome, with_bound: bool) -> String {
    let verdict = u8::from(outcome.finding.verdict() == Some(true));
    let result = outcome.values.first().and_then(Value::automaton);
    match &outcome.finding {
        Finding::LowerBound(bound) => {
            let ratio = operands[1].state_count() as f64
                / result.map_or(1, Automaton::state_count).max(1) as f64;
            lines([format!("{} {ratio:.6}", if with_bound { *bound } else { 0 })])
        }
        // When every event is null, TCT lists no cells.
        Finding::Cells(_)
            if result.is_some_and(|quotient| {
                quotient.alphabet().iter().all(|&event| event == Event::SILENT)
            }) =>
        {
            String::new()
        }
        Finding::Cells(cells) => {
            let mut least = HashMap::new();
            states(
                cells.iter().enumerate().map(|(state, cell)| *least.entry(cell).or_insert(state)),
            )
        }
        Finding::Isomorphism(Isomorphism::Found(partners)) => {
            let partners = || partners.iter().map(|partner| partner.index());
            if partners().eq(0..partners().len()) {
                lines([1, 1])
            } else {
                lines([1, 0]) + &states(partners())
            }
        }
        Finding::Isomorphism(_) => lines([0, 0]),
        Finding::Conflict(_) => lines([verdict]) + "\r\n",
        Finding::Observability(_) => lines([verdict]) + &lines([FAILURES]),
        _ => String::new(),
    }
}

/// The failures of Observ as TCT stores them: transitions to state 0, among the states of `spec`.
pub(super) fn failures(
    spec: &Automaton,
    failures: &[(StateId, Option<Event>)],
) -> Result<Automaton, tctkit_automata::Error> {
    let triples = failures.iter().map(|(state, event)| {
        (state.index() as u64, event.map_or(MARK, |event| event.label().into()), 0)
    });
    Automaton::from_triples(spec.state_count() as u64, [], triples)
}

/// The size, the count, two flags, the transitions and the markers. A DAT has a transition to state 0
/// for each disablement.
pub(super) fn parameters(value: &Value) -> String {
    let (head, triples, markers): ([usize; 4], Vec<[usize; 3]>, Vec<StateId>) = match value {
        Value::Automaton(automaton) => (
            [
                automaton.state_count(),
                automaton.transition_count(),
                automaton.nondeterminism().is_none().into(),
                0,
            ],
            automaton
                .transitions()
                .map(|(source, event, target)| [source.index(), event.index(), target.index()])
                .collect(),
            automaton.marked_states().collect(),
        ),
        Value::ControlData(data) => (
            [
                data.state_count().unwrap_or(0),
                data.disablements().len(),
                1,
                data.is_controllable().into(),
            ],
            data.disablements()
                .iter()
                .map(|(state, event)| [state.index(), event.index(), 0])
                .collect(),
            Vec::new(),
        ),
    };
    [lines(head), lines(triples.as_flattened()), lines([-1]), lines(markers), lines([""])].concat()
}
