//! The file as a whole.

use super::layout::ROOT;
use super::names::{Enumeration, Names};
use super::sharing::{self, Written};
use super::writer::Writer;
use crate::lower::comment_for;
use std::fmt::{self, Write};
use tctkit_automata::{Automaton, Kind};
use tctkit_models::internal::{Draft, Edge};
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
    let mut parts = model.parts().clone();
    refuse_watched_inputs(&parts)?;
    let mut automata = sharing::automata(&mut parts).map_err(WriteError)?;
    let is_closed = parts.invariants.iter().any(|one| one.is_guard);
    if is_closed {
        automata.push(Written { component: supervisor(&parts), owned: Vec::new() });
    }
    let names = Names::new(&parts, &automata, &model.events());
    let writer = Writer { parts: &parts, automata, is_closed, names };
    let mut text = String::new();
    writer.file(model, &mut text).expect("a string takes any text");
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

fn supervisor(parts: &Draft) -> Component {
    let guards = parts.invariants.iter().filter(|one| one.is_guard);
    let edges: Vec<Edge> = guards
        .filter_map(|one| Some(Edge { guard: one.holds, ..Edge::plain(0, one.event?, 0) }))
        .collect();
    let states = Automaton::from_triples(1, [0], []).expect("it has that state");
    Component::with_edges(
        "sup",
        Kind::Supervisor,
        &states.declaring(edges.iter().map(|edge| edge.event)),
        edges,
    )
}

impl Writer<'_> {
    fn file(&self, model: &Model, out: &mut String) -> fmt::Result {
        let names = &self.names;
        for (&event, &node) in &names.events {
            let (path, name) = (&names.layout.0[node].path, self.parts.event_name(event));
            if *path != name {
                writeln!(out, "{}", comment_for(path, &name))?;
            }
        }
        for Enumeration { group, kind, members } in names.enumerations.values() {
            let members = Vec::from_iter(members.iter().map(|&node| names.identifier(node)));
            let [group, kind] = [group, kind].map(|&node| names.identifier(node));
            writeln!(out, "group {group}:\n  enum {kind} = {};\nend", members.join(", "))?;
        }
        self.declarations(ROOT, "", out)?;
        self.conditions(out)?;
        // In CIF an event of no plant is free, and here these never occur.
        for event in model.plantless_events() {
            if !model.free_events().contains(&event) {
                writeln!(out, "plant invariant {} needs false;", names.event(event))?;
            }
        }
        Ok(())
    }

    /// What belongs to no automaton.
    fn conditions(&self, out: &mut String) -> fmt::Result {
        let scope = self.names.scope(&[]);
        let printer = self.printer(&scope);
        for (&expr, &node) in &self.names.aliases {
            let (value, is_truth) = printer.definition(expr);
            let kind = if is_truth { "bool" } else { "int" };
            writeln!(out, "alg {kind} {} = {value};", self.names.identifier(node))?;
        }
        for &expr in self.parts.initial.iter().filter(|&&expr| self.start_of(expr).is_none()) {
            writeln!(out, "initial {};", printer.condition(expr))?;
        }
        for &expr in &self.parts.marked {
            writeln!(out, "marked {};", printer.condition(expr))?;
        }
        for invariant in self.parts.invariants.iter().filter(|one| !one.is_guard) {
            let needs = |event| format!("{} needs ", self.names.event(event));
            let event = invariant.event.map_or(String::new(), needs);
            let (role, holds) = (self.keyword(invariant.role), printer.condition(invariant.holds));
            writeln!(out, "{role} invariant {event}{holds};")?;
        }
        for goal in &self.parts.goals {
            writeln!(out, "@@requirement:reachable({})", printer.condition(goal.holds))?;
        }
        Ok(())
    }
}
