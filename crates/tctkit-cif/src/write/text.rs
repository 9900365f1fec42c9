//! The text of a model.

use super::layout::{Layout, NodeId, ROOT, Thing};
use super::sharing::{self, Written};
use crate::lower::comment_for;
use indexmap::{IndexMap, IndexSet};
use std::collections::HashMap;
use std::fmt::{self, Write};
use tctkit_automata::{Automaton, Event, Kind, internal};
use tctkit_models::internal::{Domain, Draft, Edge, Expr, Naming, Node, Part, Printer};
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

/// An expression that is used twice gets a name if it is longer than this, and any at such a depth.
const SHORT: u64 = 12;
const DEEP: u32 = 40;

/// `model` as one file that imports nothing. In a closed loop, the requirements are supervisors, and one
/// more supervisor automaton has the guards.
pub fn write(model: &Model) -> Result<String, WriteError> {
    let mut parts = model.parts().clone();
    let mut automata = sharing::automata(&mut parts).map_err(WriteError)?;
    let is_closed = parts.invariants.iter().any(|one| one.is_guard);
    if is_closed {
        automata.push(Written { component: supervisor(&parts), owned: Vec::new() });
    }
    let (locations, aliases, enumerations, variables, events) = Default::default();
    let mut writer = Writer {
        parts: &parts,
        automata,
        is_closed,
        layout: Layout::new(),
        locations,
        aliases,
        enumerations,
        variables,
        events,
    };
    writer.lay_out(model);
    let mut text = String::new();
    writer.file(model, &mut text).expect("a string takes any text");
    Ok(text)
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

struct Writer<'a> {
    parts: &'a Draft,
    /// The first have the slots of the model's components.
    automata: Vec<Written>,
    is_closed: bool,
    layout: Layout,
    /// For each automaton, its locations, or none if its one location has no name.
    locations: Vec<Vec<NodeId>>,
    aliases: IndexMap<Expr, NodeId>,
    /// For each list of literals, its type and its members, in a group of their own.
    enumerations: IndexMap<Vec<String>, [Vec<NodeId>; 2]>,
    variables: HashMap<usize, NodeId>,
    events: IndexMap<Event, NodeId>,
}

impl Naming for Writer<'_> {
    fn variable(&self, slot: usize) -> String {
        self.reference(self.variables[&slot])
    }

    fn location(&self, slot: usize, state: u32) -> String {
        self.reference(self.locations[slot][state as usize])
    }

    fn literal(&self, literals: &[String], index: usize) -> String {
        self.reference(self.enumerations[literals][1][index])
    }

    fn alias(&self, expr: Expr) -> Option<String> {
        self.aliases.get(&expr).map(|&node| self.reference(node))
    }
}

/// The names inside one automaton, where its own variables are assigned by their identifiers.
struct Inside<'a>(&'a Writer<'a>, &'a [usize]);

impl Naming for Inside<'_> {
    fn variable(&self, slot: usize) -> String {
        if self.1.contains(&slot) {
            self.0.identifier(self.0.variables[&slot]).into()
        } else {
            self.0.variable(slot)
        }
    }

    fn location(&self, slot: usize, state: u32) -> String {
        self.0.location(slot, state)
    }

    fn literal(&self, literals: &[String], index: usize) -> String {
        self.0.literal(literals, index)
    }

    fn alias(&self, expr: Expr) -> Option<String> {
        self.0.alias(expr)
    }
}

impl Writer<'_> {
    fn reference(&self, node: NodeId) -> String {
        self.layout.0[node].reference.clone()
    }

    fn identifier(&self, node: NodeId) -> &str {
        &self.layout.0[node].identifier
    }

    /// The model's own names choose first, so that only the writer's give way.
    fn lay_out(&mut self, model: &Model) {
        let (parts, layout) = (self.parts, &mut self.layout);
        let add_automaton = |layout: &mut Layout, (at, one): (usize, &Written)| {
            layout.add_dotted(one.component.name(), "A", Thing::Automaton(at))
        };
        let mut nodes: Vec<NodeId> = self
            .automata
            .iter()
            .enumerate()
            .take(parts.components.len())
            .map(|one| add_automaton(layout, one))
            .collect();
        let changes: IndexSet<Event> =
            parts.inputs.iter().flat_map(|(_, events)| events).copied().collect();
        for event in model.events().into_iter().filter(|event| !changes.contains(event)) {
            let prefix = if event.is_controllable() { "c_" } else { "u_" };
            self.events.insert(
                event,
                layout.add_dotted(&parts.event_name(event), prefix, Thing::Event(event)),
            );
        }
        for &(slot, _) in &parts.inputs {
            self.variables
                .insert(slot, layout.add_dotted(parts.slot_name(slot), "v", Thing::Variable(slot)));
        }
        nodes.extend(
            self.automata
                .iter()
                .enumerate()
                .skip(parts.components.len())
                .map(|one| add_automaton(layout, one)),
        );
        for (Written { component, owned }, &node) in self.automata.iter().zip(&nodes) {
            let automaton = component.automaton();
            let names = automaton.state_names();
            let is_named = names.is_some() || automaton.state_count() > 1;
            let location = |state| {
                layout.add(
                    node,
                    &names
                        .and_then(|names| names.get(state))
                        .map_or(state.to_string(), String::from),
                    "s",
                    Thing::Other,
                )
            };
            self.locations.push(automaton.states().filter(|_| is_named).map(location).collect());
            for &slot in owned {
                let name = parts.slot_name(slot);
                let own = name
                    .strip_prefix(component.name())
                    .and_then(|rest| rest.strip_prefix('.'))
                    .unwrap_or(name);
                self.variables.insert(slot, layout.add(node, own, "v", Thing::Variable(slot)));
            }
        }
        for variable in &parts.variables {
            if let Domain::Enum(literals) = variable.domain()
                && !self.enumerations.contains_key(&literals[..])
            {
                let group = layout.add(
                    ROOT,
                    &format!("enum{}", self.enumerations.len() + 1),
                    "",
                    Thing::Other,
                );
                let members = literals
                    .iter()
                    .map(|literal| layout.add(group, literal, "v", Thing::Other))
                    .collect();
                let kind = layout.add(group, "Type", "", Thing::Other);
                self.enumerations.insert(literals.to_vec(), [vec![group, kind], members]);
            }
        }
        self.name_shared();
    }

    /// Written out, the expressions could be exponentially long.
    fn name_shared(&mut self) {
        let Draft { exprs, initial, marked, invariants, .. } = self.parts;
        let mut roots: Vec<Expr> = initial.iter().chain(marked).copied().collect();
        roots.extend(invariants.iter().filter(|one| !one.is_guard).map(|one| one.holds));
        for Written { component, .. } in &self.automata {
            roots.extend(
                component.initial_condition().into_iter().chain([component.marker_condition()]),
            );
            for edge in component.edges().filter(|edge| edge.part != Part::Idle) {
                roots.extend(edge.updates.iter().map(|&(_, value)| value).chain([edge.guard]));
                if let Part::Send(Some(value)) = edge.part {
                    roots.push(value);
                }
            }
        }
        let all = exprs.below(roots.iter().copied());
        let mut uses = vec![0; exprs.count()];
        roots
            .iter()
            .chain(all.iter().flat_map(|&expr| exprs.node(expr).operands()))
            .for_each(|expr| uses[expr.index()] += 1);
        // A received value means nothing outside its edge.
        let mut receives = vec![false; exprs.count()];
        for expr in all {
            let (node, facts) = (exprs.node(expr), exprs.facts(expr));
            receives[expr.index()] = matches!(node, Node::Received(_))
                || node.operands().iter().any(|one| receives[one.index()]);
            if !receives[expr.index()]
                && (uses[expr.index()] > 1 && facts.cost > SHORT || facts.depth % DEEP == 0)
            {
                let alias = self.layout.add(
                    ROOT,
                    &format!("term{}", self.aliases.len() + 1),
                    "",
                    Thing::Other,
                );
                self.aliases.insert(expr, alias);
            }
        }
    }

    fn printer<'p>(&'p self, naming: &'p dyn Naming) -> Printer<'p> {
        // A channel carries numbers here, whatever it carried in its model.
        Printer { parts: self.parts, naming, received: Some(Domain::Int([0, 0])) }
    }

    fn keyword(&self, role: Kind) -> &'static str {
        match role {
            Kind::Plant => "plant",
            Kind::Specification if !self.is_closed => "requirement",
            _ => "supervisor",
        }
    }

    fn file(&self, model: &Model, out: &mut String) -> fmt::Result {
        for (&event, &node) in &self.events {
            let (path, name) = (&self.layout.0[node].path, self.parts.event_name(event));
            if *path != name {
                writeln!(out, "{}", comment_for(path, &name))?;
            }
        }
        for [kind, members] in self.enumerations.values() {
            let members: Vec<&str> = members.iter().map(|&node| self.identifier(node)).collect();
            let [group, kind] = [0, 1].map(|at| self.identifier(kind[at]));
            writeln!(out, "group {group}:\n  enum {kind} = {};\nend", members.join(", "))?;
        }
        self.declarations(ROOT, "", out)?;
        let printer = self.printer(self);
        for (&expr, &node) in &self.aliases {
            let (value, is_truth) = printer.definition(expr);
            writeln!(
                out,
                "alg {} {} = {value};",
                if is_truth { "bool" } else { "int" },
                self.identifier(node)
            )?;
        }
        for &expr in self.parts.initial.iter().filter(|&&expr| self.start_of(expr).is_none()) {
            writeln!(out, "initial {};", printer.condition(expr))?;
        }
        for &expr in &self.parts.marked {
            writeln!(out, "marked {};", printer.condition(expr))?;
        }
        for invariant in self.parts.invariants.iter().filter(|one| !one.is_guard) {
            let event = invariant.event.map_or(String::new(), |event| {
                format!("{} needs ", self.reference(self.events[&event]))
            });
            writeln!(
                out,
                "{} invariant {event}{};",
                self.keyword(invariant.role),
                printer.condition(invariant.holds)
            )?;
        }
        // In CIF an event of no plant is free, and here these never occur.
        for event in
            model.plantless_events().iter().filter(|event| !model.free_events().contains(event))
        {
            writeln!(out, "plant invariant {} needs false;", self.reference(self.events[event]))?;
        }
        Ok(())
    }

    /// The variable and the value, if `condition` is the first to give a `disc` variable a constant start.
    fn start_of(&self, condition: Expr) -> Option<(usize, Expr)> {
        let start = |condition| match *self.parts.exprs.node(condition) {
            Node::Binary(tctkit_models::internal::Op::Eq, [variable, value]) => {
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

    fn declarations(&self, parent: NodeId, indent: &str, out: &mut String) -> fmt::Result {
        let children = || {
            self.layout.0[parent]
                .children
                .values()
                .map(|&node| (node, self.layout.0[node].thing, self.identifier(node)))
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
            Domain::Enum(literals) => self.reference(self.enumerations[&literals[..]][0][1]),
        };
        if variable.is_input() {
            return writeln!(out, "{indent}input {kind} {identifier};");
        }
        let mentions = |&&expr: &&Expr| {
            self.parts.exprs.facts(expr).reads == tctkit_models::internal::Reads::One(slot as u32)
        };
        match self.parts.initial.iter().filter(mentions).find_map(|&expr| self.start_of(expr)) {
            Some((_, value)) => writeln!(
                out,
                "{indent}disc {kind} {identifier} = {};",
                self.printer(self).value(value, variable.domain())
            ),
            None => writeln!(out, "{indent}disc {kind} {identifier} in any;"),
        }
    }

    fn automaton(&self, at: usize, indent: &str, out: &mut String) -> fmt::Result {
        let Written { component, owned } = &self.automata[at];
        let (automaton, inside) = (component.automaton(), Inside(self, owned));
        let printer = self.printer(&inside);
        let listed = |events: &mut dyn Iterator<Item = Event>| {
            events.map(|event| self.reference(self.events[&event])).collect::<Vec<_>>().join(", ")
        };
        let mut edges = vec![Vec::new(); automaton.state_count()];
        let (mut monitored, mut synced) = (IndexSet::new(), IndexSet::new());
        for mut edge in component.edges() {
            synced.extend((edge.part == Part::Sync).then_some(edge.event));
            if edge.part == Part::Idle {
                monitored.insert(edge.event);
                continue;
            }
            edge.updates = edge
                .updates
                .iter()
                .copied()
                .filter(|&(slot, _)| owned.contains(&(slot as usize)))
                .collect();
            edges[edge.source as usize].push(edge);
        }
        if synced.len() < automaton.declared_alphabet().len() {
            writeln!(
                out,
                "{indent}alphabet {};",
                listed(&mut automaton.declared_alphabet().iter().copied())
            )?;
        }
        if !monitored.is_empty() {
            writeln!(out, "{indent}monitor {};", listed(&mut monitored.into_iter()))?;
        }
        if let Some(initial) = component.initial_condition() {
            writeln!(out, "{indent}initial {};", printer.condition(initial))?;
        }
        if component.marker_condition() != Expr::TRUE {
            writeln!(out, "{indent}marked {};", printer.condition(component.marker_condition()))?;
        }
        if automaton.is_empty() {
            // CIF wants a location, and one that is not initial leaves no state.
            return writeln!(out, "{indent}location;");
        }
        let name = |state: u32| {
            self.locations[at]
                .get(state as usize)
                .map_or(String::new(), |&node| format!(" {}", self.identifier(node)))
        };
        for (state, edges) in (0..).zip(edges) {
            let mut lines = Vec::new();
            lines.extend(
                (state == 0 || component.initial_condition().is_some()).then(|| "initial".into()),
            );
            lines.extend(automaton.is_marked(internal::state(state)).then(|| "marked".into()));
            lines.extend(
                automaton
                    .is_forbidden(internal::state(state))
                    .then(|| format!("{} invariant false", self.keyword(Kind::Specification))),
            );
            for edge in edges {
                let target = if edge.target == state {
                    String::new()
                } else {
                    format!(" goto{}", name(edge.target))
                };
                lines.push(format!(
                    "edge {}{}{target}",
                    self.reference(self.events[&edge.event]),
                    printer.edge(&edge)
                ));
            }
            writeln!(
                out,
                "{indent}location{}{}",
                name(state),
                if lines.is_empty() { ";" } else { ":" }
            )?;
            lines.iter().try_for_each(|line: &String| writeln!(out, "{indent}  {line};"))?;
        }
        Ok(())
    }
}
