//! The body of an automaton: its alphabet, its locations and their edges.

use super::sharing::Written;
use super::writer::Writer;
use indexmap::IndexSet;
use std::fmt::{self, Write};
use tctkit_automata::{Event, Kind, internal};
use tctkit_models::internal::{Edge, Expr, Part, Printer};

/// For each location its edges, with only the updates that are this automaton's to make.
fn edges_by_location(Written { component, owned }: &Written) -> Vec<Vec<Edge>> {
    let mut edges = vec![Vec::new(); component.automaton().state_count()];
    for mut edge in component.edges().filter(|edge| edge.part != Part::Idle) {
        let updates = edge.updates.iter().copied();
        edge.updates = updates.filter(|&(slot, _)| owned.contains(&(slot as usize))).collect();
        edges[edge.source as usize].push(edge);
    }
    edges
}

impl Writer<'_> {
    pub fn automaton(&self, at: usize, indent: &str, out: &mut String) -> fmt::Result {
        let written = &self.automata[at];
        let scope = self.names.scope(&written.owned);
        let printer = self.printer(&scope);
        for line in self.heading(written, &printer) {
            writeln!(out, "{indent}{line};")?;
        }
        if written.component.automaton().is_empty() {
            // CIF wants a location, and one that is not initial leaves no state.
            return writeln!(out, "{indent}location;");
        }
        for (state, edges) in (0..).zip(edges_by_location(written)) {
            let mut lines = self.properties(written, state);
            lines.extend(edges.iter().map(|edge| self.edge(at, edge, &printer)));
            let end = if lines.is_empty() { ";" } else { ":" };
            writeln!(out, "{indent}location{}{end}", self.location_name(at, state))?;
            lines.iter().try_for_each(|line| writeln!(out, "{indent}  {line};"))?;
        }
        Ok(())
    }

    /// What stands before the locations.
    fn heading(&self, Written { component, .. }: &Written, printer: &Printer) -> Vec<String> {
        let events_of = |part: Part| -> IndexSet<Event> {
            component.edges().filter(|edge| edge.part == part).map(|edge| edge.event).collect()
        };
        let alphabet = component.automaton().declared_alphabet();
        let monitored = events_of(Part::Idle);
        let mut lines = Vec::new();
        if events_of(Part::Sync).len() < alphabet.len() {
            lines.push(format!("alphabet {}", self.event_list(alphabet)));
        }
        if !monitored.is_empty() {
            lines.push(format!("monitor {}", self.event_list(&monitored)));
        }
        if let Some(initial) = component.initial_condition() {
            lines.push(format!("initial {}", printer.condition(initial)));
        }
        if component.marker_condition() != Expr::TRUE {
            lines.push(format!("marked {}", printer.condition(component.marker_condition())));
        }
        lines
    }

    fn event_list<'e>(&self, events: impl IntoIterator<Item = &'e Event>) -> String {
        Vec::from_iter(events.into_iter().map(|&event| self.names.event(event))).join(", ")
    }

    /// What a location says of itself.
    fn properties(&self, Written { component, .. }: &Written, state: u32) -> Vec<String> {
        let automaton = component.automaton();
        let mut lines = Vec::new();
        // With an initial condition any location may be the first, and the condition picks.
        if state == 0 || component.initial_condition().is_some() {
            lines.push("initial".into());
        }
        if automaton.is_marked(internal::state(state)) {
            lines.push("marked".into());
        }
        if automaton.is_forbidden(internal::state(state)) {
            lines.push(format!("{} invariant false", self.keyword(Kind::Specification)));
        }
        lines
    }

    fn edge(&self, at: usize, edge: &Edge, printer: &Printer) -> String {
        let mut line = format!("edge {}{}", self.names.event(edge.event), printer.edge(edge));
        if edge.target != edge.source {
            line += &format!(" goto{}", self.location_name(at, edge.target));
        }
        line
    }

    /// With a space before it, or empty if the location has no name.
    fn location_name(&self, at: usize, state: u32) -> String {
        let node = self.names.locations[at].get(state as usize);
        node.map_or(String::new(), |&node| format!(" {}", self.names.identifier(node)))
    }
}
