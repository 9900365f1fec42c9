//! The declarations of groups, automata, events and variables.

use super::layout::{NodeId, Thing};
use super::names::{Enumeration, Scope};
use super::ranges::{hull, int_type, static_range};
use super::writer::Writer;
use std::fmt::{self, Write};
use tctkit_automata::Event;
use tctkit_models::internal::{Definition, Domain, Expr, Node, Op, Part, Reads};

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

    /// All that is declared in the scope `parent`.
    pub fn declarations(&self, parent: NodeId, indent: &str, out: &mut String) -> fmt::Result {
        let (scope, nodes) = (self.names.scope(parent), &self.names.layout.0);
        let children = nodes[parent].children.values();
        let children = children.map(|&node| (node, nodes[node].thing, self.names.identifier(node)));
        if parent == self.names.home {
            self.enumerations(indent, out)?;
        }
        for (_, thing, identifier) in children.clone() {
            let declaration = match thing {
                Thing::Event(event) => self.event(event, identifier, &scope),
                Thing::Variable(slot) => self.variable(slot, identifier, &scope),
                Thing::Definition(at) => {
                    self.definition(&self.parts.definitions[at], identifier, &scope)
                }
                _ => continue,
            };
            writeln!(out, "{indent}{declaration};")?;
        }
        let inner = format!("{indent}  ");
        for (node, thing, identifier) in children {
            let kind = match thing {
                Thing::Group => "group".into(),
                Thing::Automaton(at) => {
                    format!("{} automaton", self.keyword(self.automata[at].component.role()))
                }
                _ => continue,
            };
            writeln!(out, "{indent}{kind} {identifier}:")?;
            self.declarations(node, &inner, out)?;
            if let Thing::Automaton(at) = thing {
                self.automaton(at, node, &inner, out)?;
            }
            writeln!(out, "{indent}end")?;
        }
        if parent == self.names.home {
            self.conditions(indent, out)?;
        }
        Ok(())
    }

    fn enumerations(&self, indent: &str, out: &mut String) -> fmt::Result {
        for Enumeration { group, kind, members } in self.names.enumerations.values() {
            let members =
                Vec::from_iter(members.iter().map(|&node| self.names.identifier(node))).join(", ");
            let [group, kind] = [group, kind].map(|&node| self.names.identifier(node));
            writeln!(
                out,
                "{indent}group {group}:\n{indent}  enum {kind} = {members};\n{indent}end"
            )?;
        }
        Ok(())
    }

    fn event(&self, event: Event, identifier: &str, scope: &Scope) -> String {
        let control = if event.is_controllable() { "controllable" } else { "uncontrollable" };
        match self.parts.carried.iter().find(|(own, _)| *own == event) {
            Some((_, kind)) => {
                let edges =
                    self.automata.iter().flat_map(|one| &one.locations).flat_map(|one| &one.edges);
                let sent =
                    edges.filter(|edge| edge.event == event).filter_map(|edge| match edge.part {
                        Part::Send(value) => value,
                        _ => None,
                    });
                format!("{control} {} {identifier}", scope.kind(&self.covering(kind, sent)))
            }
            None if self.parts.channels.contains(&event) => format!("{control} void {identifier}"),
            None => format!("{control} {identifier}"),
        }
    }

    /// The `declared` type, widened if CIF's type checker would find that it does not cover these `values`.
    fn covering(&self, declared: &Domain, values: impl IntoIterator<Item = Expr>) -> Domain {
        let Domain::Int(range) = *declared else { return declared.clone() };
        Domain::Int(
            values
                .into_iter()
                .map(|value| static_range(&self.parts.exprs, value))
                .fold(range, hull),
        )
    }

    fn definition(&self, definition: &Definition, identifier: &str, scope: &Scope) -> String {
        let keyword = if definition.is_constant { "const" } else { "alg" };
        let kind = scope.kind(&self.covering(&definition.declared, [definition.value]));
        format!(
            "{keyword} {kind} {identifier} = {}",
            self.printer(scope).value(definition.value, &definition.declared)
        )
    }

    fn variable(&self, slot: usize, identifier: &str, scope: &Scope) -> String {
        let variable = self.parts.variable(slot).expect("it is a variable's slot");
        let kind = scope.kind(variable.domain());
        if variable.is_input() {
            return format!("input {kind} {identifier}");
        }
        let mentions =
            |&&expr: &&Expr| self.parts.exprs.facts(expr).reads == Reads::One(slot as u32);
        match self.parts.initial.iter().filter(mentions).find_map(|&expr| self.start_of(expr)) {
            Some((_, value)) => {
                format!(
                    "disc {kind} {identifier} = {}",
                    self.printer(scope).value(value, variable.domain())
                )
            }
            None => format!("disc {kind} {identifier} in any"),
        }
    }

    /// What belongs to no automaton.
    fn conditions(&self, indent: &str, out: &mut String) -> fmt::Result {
        let scope = self.names.scope(self.names.home);
        let printer = self.printer(&scope);
        for (&expr, &node) in &self.names.aliases {
            let (value, is_truth) = printer.definition(expr);
            let kind = if is_truth {
                "bool".into()
            } else {
                int_type(static_range(&self.parts.exprs, expr))
            };
            writeln!(out, "{indent}alg {kind} {} = {value};", self.names.identifier(node))?;
        }
        for &expr in self.parts.initial.iter().filter(|&&expr| self.start_of(expr).is_none()) {
            writeln!(out, "{indent}initial {};", printer.condition(expr))?;
        }
        for &expr in &self.parts.marked {
            writeln!(out, "{indent}marked {};", printer.condition(expr))?;
        }
        for invariant in &self.parts.invariants {
            let event = invariant
                .event
                .map_or(String::new(), |event| format!("{} needs ", scope.event(event)));
            let (role, holds) = (self.keyword(invariant.role), printer.condition(invariant.holds));
            writeln!(out, "{indent}{role} invariant {event}{holds};")?;
        }
        Ok(())
    }
}
