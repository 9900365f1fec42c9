//! The declarations of groups, automata, events and variables.

use super::layout::{NodeId, Thing};
use super::writer::Writer;
use std::fmt::{self, Write};
use tctkit_automata::Event;
use tctkit_models::Component;
use tctkit_models::internal::{Domain, Edge, Expr, Node, Op, Part, Reads};

impl Writer<'_> {
    /// The variable and the value, if `condition` is the first to give a `disc` variable a constant start.
    pub fn start_of(&self, condition: Expr) -> Option<(usize, Expr)> {
        let start = |condition| match *self.parts.exprs.node(condition) {
            Node::Binary(Op::Eq, [variable, value]) => {
                match (self.parts.exprs.node(variable), self.parts.exprs.as_constant(value)?) {
                    (&Node::Slot(slot, [least, greatest]), number)
                        if (least..=greatest).contains(&number) =>
                    {
                        Some((slot as usize, value))
                    }
                    _ => None,
                }
            }
            _ => None,
        };
        let (slot, value) = start(condition)
            .filter(|&(slot, _)| self.parts.variable(slot).is_some_and(|one| !one.is_input()))?;
        let first = self
            .parts
            .initial
            .iter()
            .filter_map(|&other| start(other))
            .find(|&(other, _)| other == slot);
        Some((slot, value)).filter(|&own| first == Some(own))
    }

    pub fn declarations(&self, parent: NodeId, indent: &str, out: &mut String) -> fmt::Result {
        let children = || {
            self.names.layout.0[parent]
                .children
                .values()
                .map(|&node| (node, self.names.layout.0[node].thing, self.names.identifier(node)))
        };
        for (_, thing, identifier) in children() {
            match thing {
                Thing::Event(event) => {
                    let control =
                        if event.is_controllable() { "controllable" } else { "uncontrollable" };
                    writeln!(out, "{indent}{control} {}{identifier};", self.carried(event))?;
                }
                Thing::Variable(slot) => {
                    self.variable_declaration(slot, identifier, indent, out)?
                }
                _ => {}
            }
        }
        let inner = format!("{indent}  ");
        for (node, thing, identifier) in children() {
            match thing {
                Thing::Group => writeln!(out, "{indent}group {identifier}:")?,
                Thing::Automaton(at) => writeln!(
                    out,
                    "{indent}{} automaton {identifier}:",
                    self.keyword(self.automata[at].component.role())
                )?,
                _ => continue,
            }
            self.declarations(node, &inner, out)?;
            if let Thing::Automaton(at) = thing {
                self.automaton(at, &inner, out)?;
            }
            writeln!(out, "{indent}end")?;
        }
        Ok(())
    }

    /// The type of a channel, with a space after it.
    fn carried(&self, event: Event) -> String {
        if !self.parts.channels.contains(&event) {
            return String::new();
        }
        let exprs = &self.parts.exprs;
        let edges: Vec<Edge> = self
            .parts
            .components
            .iter()
            .flat_map(Component::edges)
            .filter(|edge| edge.event == event)
            .collect();
        let sent = edges
            .iter()
            .filter_map(|edge| if let Part::Send(value) = edge.part { value } else { None });
        let assigned =
            exprs.below(edges.iter().flat_map(|edge| edge.updates.iter().map(|&(_, value)| value)));
        let received =
            assigned.into_iter().filter(|&expr| matches!(exprs.node(expr), Node::Received(_)));
        // The receivers' bounds say what the values can be, and so whether a divisor can be zero.
        let bounds = received
            .chain(sent)
            .map(|expr| exprs.facts(expr).bounds)
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        bounds.map_or("void ".into(), |[least, greatest]| format!("int[{least}..{greatest}] "))
    }

    fn variable_declaration(
        &self,
        slot: usize,
        identifier: &str,
        indent: &str,
        out: &mut String,
    ) -> fmt::Result {
        let variable = self.parts.variable(slot).expect("it is a variable's slot");
        let kind = match variable.domain() {
            Domain::Bool => "bool".into(),
            Domain::Int([least, greatest]) => format!("int[{least}..{greatest}]"),
            Domain::Enum(literals) => {
                self.names.reference(self.names.enumerations[&literals[..]].kind).into()
            }
        };
        if variable.is_input() {
            return writeln!(out, "{indent}input {kind} {identifier};");
        }
        let mentions =
            |&&expr: &&Expr| self.parts.exprs.facts(expr).reads == Reads::One(slot as u32);
        match self.parts.initial.iter().filter(mentions).find_map(|&expr| self.start_of(expr)) {
            Some((_, value)) => writeln!(
                out,
                "{indent}disc {kind} {identifier} = {};",
                self.printer(&self.names.scope(&[])).value(value, variable.domain())
            ),
            None => writeln!(out, "{indent}disc {kind} {identifier} in any;"),
        }
    }
}
