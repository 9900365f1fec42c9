//! What each thing of a model is called in the file.

use super::aliases::worth_naming;
use super::layout::{Layout, NodeId, ROOT, Thing, is_identifier};
use super::preparation::Written;
use super::ranges::int_type;
use indexmap::{IndexMap, IndexSet};
use std::collections::HashMap;
use tctkit_automata::Event;
use tctkit_models::internal::{Domain, Draft, Expr, Naming};

/// A type of enumeration. It has a group of its own, since two may share a literal.
pub struct Enumeration {
    pub group: NodeId,
    pub kind: NodeId,
    pub members: Vec<NodeId>,
}

#[derive(Default)]
pub struct Names {
    pub layout: Layout,
    /// The scope of all but the events: the root, or the group of the namespace.
    pub home: NodeId,
    /// For each automaton, its locations, or none if its one location has no name.
    pub locations: Vec<Vec<NodeId>>,
    pub aliases: IndexMap<Expr, NodeId>,
    /// By their literals.
    pub enumerations: IndexMap<Vec<String>, Enumeration>,
    /// By their slots.
    variables: HashMap<usize, NodeId>,
    pub events: IndexMap<Event, NodeId>,
}

impl Names {
    /// The model's own names choose first, so that only the writer's give way.
    ///
    /// With a `namespace`, only the events stay outside that group, in groups of their own.
    pub fn new(
        parts: &Draft,
        automata: &[Written],
        events: &[Event],
        namespace: Option<&str>,
    ) -> Result<Names, String> {
        let mut names = Names::default();
        if let Some(namespace) = namespace {
            names.add_events(parts, events);
            names.add_namespace(namespace)?;
        }
        let add_automaton = |names: &mut Names, at: usize| {
            names.layout.add_dotted(
                names.home,
                automata[at].component.name(),
                "A",
                Thing::Automaton(at),
            )
        };
        let own = parts.components.len();
        let mut nodes = Vec::from_iter((0..own).map(|at| add_automaton(&mut names, at)));
        if namespace.is_none() {
            names.add_events(parts, events);
        }
        for &(slot, _) in &parts.inputs {
            let node = names.layout.add_dotted(
                names.home,
                parts.slot_name(slot),
                "v",
                Thing::Variable(slot),
            );
            names.variables.insert(slot, node);
        }
        nodes.extend((own..automata.len()).map(|at| add_automaton(&mut names, at)));
        for (written, node) in automata.iter().zip(nodes) {
            names.add_members(parts, written, node);
        }
        for (at, definition) in parts.definitions.iter().enumerate() {
            names.layout.add_dotted(names.home, &definition.name, "v", Thing::Definition(at));
        }
        let domains = parts.variables.iter().map(|variable| variable.domain());
        let domains = domains.chain(parts.carried.iter().map(|(_, kind)| kind));
        for domain in domains.chain(parts.definitions.iter().map(|one| &one.declared)) {
            if let Domain::Enum(literals) = domain {
                names.add_enumeration(literals);
            }
        }
        for (number, expr) in (1..).zip(worth_naming(parts, automata)) {
            let alias = names.layout.add(names.home, &format!("term{number}"), "", Thing::Other);
            names.aliases.insert(expr, alias);
        }
        Ok(names)
    }

    fn add_namespace(&mut self, namespace: &str) -> Result<(), String> {
        for part in namespace.split('.') {
            if !is_identifier(part) {
                return Err(format!("the namespace `{namespace}` is not a name of CIF"));
            }
            if self.layout.0[self.home].children.contains_key(part) {
                return Err(format!(
                    "`{part}` already holds events, so the namespace needs another name"
                ));
            }
            self.home = self.layout.add(self.home, part, "", Thing::Group);
        }
        Ok(())
    }

    /// In CIF an input changes without an event, so those that change one get no name.
    fn add_events(&mut self, parts: &Draft, events: &[Event]) {
        let changes: IndexSet<&Event> = parts.inputs.iter().flat_map(|(_, own)| own).collect();
        for &event in events.iter().filter(|event| !changes.contains(event)) {
            let prefix = if event.is_controllable() { "c_" } else { "u_" };
            let name = parts.event_name(event);
            self.events
                .insert(event, self.layout.add_dotted(ROOT, &name, prefix, Thing::Event(event)));
        }
    }

    /// The locations and the variables of the automaton at `node`.
    fn add_members(
        &mut self,
        parts: &Draft,
        Written { component, owned, .. }: &Written,
        node: NodeId,
    ) {
        let automaton = component.automaton();
        let given = automaton.state_names();
        let is_named = given.is_some() || automaton.state_count() > 1;
        let locations = automaton.states().filter(|_| is_named).map(|state| {
            let name = given.and_then(|names| names.get(state));
            self.layout.add(node, &name.map_or(state.to_string(), String::from), "s", Thing::Other)
        });
        self.locations.push(locations.collect());
        for &slot in owned {
            let name = parts.slot_name(slot);
            let inside =
                name.strip_prefix(component.name()).and_then(|rest| rest.strip_prefix('.'));
            let variable =
                self.layout.add(node, inside.unwrap_or(name), "v", Thing::Variable(slot));
            self.variables.insert(slot, variable);
        }
    }

    fn add_enumeration(&mut self, literals: &[String]) {
        if self.enumerations.contains_key(literals) {
            return;
        }
        let name = format!("enum{}", self.enumerations.len() + 1);
        let group = self.layout.add(self.home, &name, "", Thing::Other);
        let members =
            literals.iter().map(|one| self.layout.add(group, one, "v", Thing::Other)).collect();
        let kind = self.layout.add(group, "Type", "", Thing::Other);
        self.enumerations.insert(literals.to_vec(), Enumeration { group, kind, members });
    }

    pub fn identifier(&self, node: NodeId) -> &str {
        &self.layout.0[node].identifier
    }

    /// The names as they are written inside the group or the automaton at `node`.
    pub fn scope(&self, node: NodeId) -> Scope<'_> {
        Scope { names: self, node }
    }
}

/// The names at one place.
pub struct Scope<'a> {
    names: &'a Names,
    node: NodeId,
}

impl Scope<'_> {
    fn reference(&self, target: NodeId) -> String {
        self.names.layout.reference(self.node, target)
    }

    pub fn event(&self, event: Event) -> String {
        self.reference(self.names.events[&event])
    }

    pub fn kind(&self, domain: &Domain) -> String {
        match domain {
            Domain::Bool => "bool".into(),
            Domain::Int(range) => int_type(*range),
            Domain::Enum(literals) => self.reference(self.names.enumerations[&literals[..]].kind),
        }
    }
}

impl Naming for Scope<'_> {
    fn variable(&self, slot: usize) -> String {
        self.reference(self.names.variables[&slot])
    }

    fn location(&self, slot: usize, state: u32) -> String {
        self.reference(self.names.locations[slot][state as usize])
    }

    fn literal(&self, literals: &[String], index: usize) -> String {
        self.reference(self.names.enumerations[literals].members[index])
    }

    fn alias(&self, expr: Expr) -> Option<String> {
        self.names.aliases.get(&expr).map(|&node| self.reference(node))
    }
}
