//! The body of an automaton: its alphabet, its locations and their edges.

use super::layout::NodeId;
use super::names::Scope;
use super::preparation::Written;
use super::writer::Writer;
use indexmap::IndexSet;
use std::fmt::{self, Write};
use tctkit_automata::{Event, Kind, internal};
use tctkit_models::internal::{Edge, Expr, Part, Printer};

impl Writer<'_> {
    /// The automaton at position `at`, which is declared at `node`.
    pub fn automaton(
        &self,
        at: usize,
        node: NodeId,
        indent: &str,
        out: &mut String,
    ) -> fmt::Result {
        let (written, scope) = (&self.automata[at], self.names.scope(node));
        for line in heading(written, &scope) {
            writeln!(out, "{indent}{line};")?;
        }
        if written.locations.is_empty() {
            // CIF wants a location, and one that is not initial leaves no state.
            return writeln!(out, "{indent}location;");
        }
        for (state, location) in (0..).zip(&written.locations) {
            let mut lines = self.properties(written, state, &self.printer(&scope));
            lines.extend(location.edges.iter().map(|edge| self.edge(at, edge, &scope)));
            let end = if lines.is_empty() { ";" } else { ":" };
            writeln!(out, "{indent}location{}{end}", self.location_name(at, state))?;
            lines.iter().try_for_each(|line| writeln!(out, "{indent}  {line};"))?;
        }
        Ok(())
    }

    /// What a location says of itself.
    fn properties(&self, written: &Written, state: u32, printer: &Printer) -> Vec<String> {
        let (location, mut lines) = (&written.locations[state as usize], Vec::new());
        for (keyword, condition) in [("initial", location.initial), ("marked", location.marked)] {
            match condition {
                Expr::FALSE => {}
                Expr::TRUE => lines.push(keyword.into()),
                _ => lines.push(format!("{keyword} {}", printer.condition(condition))),
            }
        }
        // The guards of a closed loop keep it out of the forbidden locations.
        if written.component.automaton().is_forbidden(internal::state(state))
            && !self.parts.is_closed
        {
            lines.push(format!("{} invariant false", self.keyword(Kind::Specification)));
        }
        lines
    }

    fn edge(&self, at: usize, edge: &Edge, scope: &Scope) -> String {
        let carried = self.parts.carried.iter().find(|(event, _)| *event == edge.event);
        let printer =
            Printer { received: carried.map(|(_, kind)| kind.clone()), ..self.printer(scope) };
        let mut line = format!("edge {}{}", scope.event(edge.event), printer.edge(edge));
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

/// What stands before the locations.
fn heading(Written { component, locations, .. }: &Written, scope: &Scope) -> Vec<String> {
    let edges = locations.iter().flat_map(|location| &location.edges);
    let synced = IndexSet::<Event>::from_iter(
        edges.filter(|one| one.part == Part::Sync).map(|one| one.event),
    );
    let idling = component.edges().filter(|edge| edge.part == Part::Idle);
    let monitored = Vec::from_iter(IndexSet::<Event>::from_iter(idling.map(|edge| edge.event)));
    let list =
        |events: &[Event]| Vec::from_iter(events.iter().map(|&one| scope.event(one))).join(", ");
    let (alphabet, mut lines) = (component.automaton().declared_alphabet(), Vec::new());
    if synced.len() < alphabet.len() {
        lines.push(format!("alphabet {}", list(alphabet)));
    }
    if !monitored.is_empty() {
        lines.push(format!("monitor {}", list(&monitored)));
    }
    lines
}
