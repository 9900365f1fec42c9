//! Which states of its operands the states of a result stand for.

use crate::failure::Failure;
use crate::model::{Model, shared};
use crate::worker::{self, Limits};
use pyo3::prelude::*;
use std::sync::Arc;
use tctkit::automata::{Automaton, StateId};
use tctkit::synthesis;

/// For each state of `result`, the state of each operand after a string that leads there. An operand
/// ignores the events that it lacks. All of `result` must be reachable.
#[pyfunction]
fn origins(
    py: Python<'_>,
    result: &Model,
    operands: Vec<PyRef<Model>>,
) -> PyResult<Vec<Vec<usize>>> {
    let (result, operands) = (Arc::clone(&result.0), shared(&operands));
    worker::run(py, &Limits::default(), move |_| {
        let mut tuples: Vec<Option<Vec<StateId>>> = vec![None; result.state_count()];
        let start = vec![StateId::INITIAL; operands.len()];
        let mut work = Vec::from_iter(result.states().next().map(|initial| (initial, start)));
        while let Some((state, tuple)) = work.pop() {
            if tuples[state.index()].is_some() {
                continue;
            }
            for (event, target) in
                result.outgoing(state).filter(|(_, target)| tuples[target.index()].is_none())
            {
                let next = operands
                    .iter()
                    .zip(&tuple)
                    .map(|(operand, &at)| operand.step(at, event).unwrap_or(at));
                work.push((target, next.collect()));
            }
            tuples[state.index()] = Some(tuple);
        }
        let numbers =
            |tuple: Option<Vec<StateId>>| Some(tuple?.into_iter().map(StateId::index).collect());
        tuples
            .into_iter()
            .map(numbers)
            .collect::<Option<_>>()
            .ok_or_else(|| Failure::model("a state is unreachable"))
    })
}

/// The states that `trim` keeps, in its order. The automaton may be nondeterministic.
#[pyfunction]
fn trim_origins(py: Python<'_>, model: &Model) -> PyResult<Vec<usize>> {
    let automaton = Arc::clone(&model.0);
    worker::run(py, &Limits::default(), move |_| {
        // `trim` keeps names, so each state is named by its number.
        let named = Automaton::clone(&automaton)
            .with_state_names(automaton.states().map(|state| state.to_string()).collect())?;
        let kept = synthesis::trim(&named)?;
        Ok(kept
            .state_names()
            .into_iter()
            .flat_map(|names| names.iter())
            .filter_map(|name| name.parse().ok())
            .collect())
    })
}

pub fn register(module: &Bound<'_, PyModule>) -> PyResult<()> {
    module.add_function(wrap_pyfunction!(origins, module)?)?;
    module.add_function(wrap_pyfunction!(trim_origins, module)?)
}
