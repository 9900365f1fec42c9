//! What each thing of a model is called in the file.

use super::aliases::worth_naming;
use super::layout::{Layout, NodeId, ROOT, Thing};
use super::sharing::Written;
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
    pub fn new(parts: &Draft, automata: &[Written], events: &[Event]) -> Names {
        let mut names = Names::default();
        let add_automaton = |names: &mut Names, at: usize| {
            names.layout.add_dotted(automata[at].component.name(), "A", Thing::Automaton(at))
        };
        let own = parts.components.len();
        let mut nodes = Vec::from_iter((0..own).map(|at| add_automaton(&mut names, at)));
        names.add_events_and_inputs(parts, events);
        nodes.extend((own..automata.len()).map(|at| add_automaton(&mut names, at)));
        for (written, node) in automata.iter().zip(nodes) {
            names.add_members(parts, written, node);
        }
        for variable in &parts.variables {
            if let Domain::Enum(literals) = variable.domain() {
                names.add_enumeration(literals);
            }
        }
        for (number, expr) in (1..).zip(worth_naming(parts, automata)) {
            let alias = names.layout.add(ROOT, &format!("term{number}"), "", Thing::Other);
            names.aliases.insert(expr, alias);
        }
        names
    }

    /// In CIF an input changes without an event, so those that change one get no name.
    fn add_events_and_inputs(&mut self, parts: &Draft, events: &[Event]) {
        let changes: IndexSet<&Event> = parts.inputs.iter().flat_map(|(_, own)| own).collect();
        for &event in events.iter().filter(|event| !changes.contains(event)) {
            let prefix = if event.is_controllable() { "c_" } else { "u_" };
            let name = parts.event_name(event);
            self.events.insert(event, self.layout.add_dotted(&name, prefix, Thing::Event(event)));
        }
        for &(slot, _) in &parts.inputs {
            let node = self.layout.add_dotted(parts.slot_name(slot), "v", Thing::Variable(slot));
            self.variables.insert(slot, node);
        }
    }

    /// The locations and the variables of the automaton at `node`.
    fn add_members(&mut self, parts: &Draft, Written { component, owned }: &Written, node: NodeId) {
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
        let group = self.layout.add(ROOT, &name, "", Thing::Other);
        let members =
            literals.iter().map(|one| self.layout.add(group, one, "v", Thing::Other)).collect();
        let kind = self.layout.add(group, "Type", "", Thing::Other);
        self.enumerations.insert(literals.to_vec(), Enumeration { group, kind, members });
    }

    pub fn reference(&self, node: NodeId) -> &str {
        &self.layout.0[node].reference
    }

    pub fn identifier(&self, node: NodeId) -> &str {
        &self.layout.0[node].identifier
    }

    pub fn event(&self, event: Event) -> &str {
        self.reference(self.events[&event])
    }

    /// The names as they are written where the variables in these slots are declared.
    pub fn scope<'a>(&'a self, owned: &'a [usize]) -> Scope<'a> {
        Scope { names: self, owned }
    }
}

/// The names at one place. An automaton must assign its own variables by their bare identifiers.
pub struct Scope<'a> {
    names: &'a Names,
    owned: &'a [usize],
}

impl Naming for Scope<'_> {
    fn variable(&self, slot: usize) -> String {
        let node = self.names.variables[&slot];
        match self.owned.contains(&slot) {
            true => self.names.identifier(node).into(),
            false => self.names.reference(node).into(),
        }
    }

    fn location(&self, slot: usize, state: u32) -> String {
        self.names.reference(self.names.locations[slot][state as usize]).into()
    }

    fn literal(&self, literals: &[String], index: usize) -> String {
        self.names.reference(self.names.enumerations[literals].members[index]).into()
    }

    fn alias(&self, expr: Expr) -> Option<String> {
        self.names.aliases.get(&expr).map(|&node| self.names.reference(node).into())
    }
}
