//! The file as a whole.

use super::layout::ROOT;
use super::names::Names;
use super::preparation::prepared;
use super::writer::Writer;
use crate::lower::comment_for;
use std::fmt::{self, Write};
use tctkit_models::internal::Draft;
use tctkit_models::{Component, Model};

/// Why a model has no form in CIF.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct WriteError(String);

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "it cannot be written in CIF: {}", self.0)
    }
}

impl std::error::Error for WriteError {}

/// `model` as one file that imports nothing. In a closed loop, the requirements are supervisors, and one
/// more supervisor automaton has the guards.
///
/// # Errors
///
/// CIF cannot say something that the model has. The error names it.
pub fn write(model: &Model) -> Result<String, WriteError> {
    text(model, None)
}

/// [`write()`] in the layout that CIF's merger needs. Only the events keep their places, and all else lies in
/// the group `namespace`, where the constants and the algebraic variables keep their names too.
///
/// # Errors
///
/// As for [`write()`], or `namespace` is no name of CIF or already holds events.
pub fn write_in_namespace(model: &Model, namespace: &str) -> Result<String, WriteError> {
    text(model, Some(namespace))
}

fn text(model: &Model, namespace: Option<&str>) -> Result<String, WriteError> {
    refuse_watched_inputs(model.parts())?;
    let (mut parts, automata) = prepared(model).map_err(WriteError)?;
    // Nothing in the file reads them, and some of CIF's tools refuse what they may hold.
    parts.definitions.retain(|_| namespace.is_some());
    let names = Names::new(&parts, &automata, &model.events(), namespace).map_err(WriteError)?;
    let mut text = String::new();
    Writer { parts: &parts, automata, names }
        .file(model, &mut text)
        .expect("a string takes any text");
    Ok(text)
}

/// In CIF an input changes without an event, so no automaton can take part in the change.
fn refuse_watched_inputs(parts: &Draft) -> Result<(), WriteError> {
    for &event in parts.inputs.iter().flat_map(|(_, changes)| changes) {
        let has_it = |one: &&Component| one.automaton().declared_alphabet().contains(&event);
        if let Some(component) = parts.components.iter().find(has_it) {
            let (own, name) = (component.name(), parts.event_name(event));
            return Err(WriteError(format!(
                "{own} has the event `{name}`, which changes an input"
            )));
        }
    }
    Ok(())
}

impl Writer<'_> {
    fn file(&self, model: &Model, out: &mut String) -> fmt::Result {
        for (&event, &node) in &self.names.events {
            let (path, name) = (&self.names.layout.0[node].path, self.parts.event_name(event));
            if *path != name {
                writeln!(out, "{}", comment_for(path, &name))?;
            }
        }
        self.declarations(ROOT, "", out)?;
        let scope = self.names.scope(ROOT);
        for goal in &self.parts.goals {
            writeln!(
                out,
                "@@requirement:reachable({})",
                self.printer(&scope).condition(goal.holds)
            )?;
        }
        // In CIF an event of no plant is free, and here these never occur.
        for event in model.plantless_events() {
            if !model.free_events().contains(&event) {
                writeln!(out, "plant invariant {} needs false;", scope.event(event))?;
            }
        }
        Ok(())
    }
}
