//! One label for each event of some automata.

use crate::des::Des;
use crate::failure::Failure;
use crate::names::{Given, Names, labelled};
use pyo3::prelude::*;
use std::collections::BTreeSet;
use tctkit::automata::events::{self, Operand};
use tctkit::automata::{Event, Kind};
use tctkit::files::words;
use tctkit::folder::internal::Procedure;

/// The `operands` with one label for each of their events and of the `given` ones, all names, and
/// warnings. The first `plants` operands are plants; without that, `procedure` tells their parts.
#[pyfunction]
pub fn align(
    py: Python<'_>,
    procedure: Option<&str>,
    operands: Vec<PyRef<Des>>,
    given: Vec<Given>,
    plants: Option<usize>,
) -> PyResult<(Vec<Des>, Names, Vec<String>)> {
    let procedure = procedure.map(Procedure::named).transpose().map_err(Failure::from)?;
    let role = |at: usize| match plants {
        Some(plants) => Some(if at < plants { Kind::Plant } else { Kind::Specification }),
        None => procedure?.role(at),
    };
    let (given_names, labels) = labelled(&given)?;
    let labels = Vec::from_iter(BTreeSet::from_iter(labels));
    let all = operands.iter().enumerate().map(|(at, one)| Operand::of(&one.0, &one.1.0, role(at)));
    let all = Vec::from_iter(all.chain([Operand::new(&labels, &given_names)]));
    let aligned = events::align(&all).map_err(Failure::from)?;

    let overruled = |(at, names): (&usize, &Vec<String>)| {
        format!("operand {}: {}", at + 1, words::overruled(names))
    };
    let mut warnings: Vec<String> = aligned.overruled.iter().map(overruled).collect();
    let named: Vec<Event> = aligned.names.iter().map(|(label, _)| label).collect();
    let unstated: Vec<&str> = aligned.names.unstated(&named).collect();
    if !unstated.is_empty() && procedure.is_some_and(Procedure::needs_control) {
        let advice = "give the plant `controllable=[...]`";
        warnings.push(format!(
            "nothing says which of these events are controllable: {}; {advice}",
            words::some(unstated)
        ));
    }
    let (names, changes) = (Names::from(aligned.names), aligned.changes);
    let operands = operands
        .iter()
        .zip(changes)
        .map(|(one, change)| Ok(one.relabelled(py, change)?.named(&names)));
    Ok((operands.collect::<PyResult<_>>()?, names, warnings))
}
