//! The graphs of a module's components.

use super::edges::{Way, ways};
use super::module::{Declared, Member, Module};
use super::terms::Terms;
use super::tree::{Element, Read};
use crate::Note;
use crate::named::automaton::NamedAutomaton;
use crate::named::draft::Draft;
use crate::named::register::Register;
use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;
use tctkit_automata::Kind;

pub(super) const ACCEPTING: &str = ":accepting";
pub(super) const FORBIDDEN: &str = ":forbidden";

pub(super) struct Graph {
    pub automaton: NamedAutomaton,
    /// For each of its transitions, how it is taken and where it is written.
    pub ways: Vec<(Way, Rc<Element>)>,
    /// It does not mention the proposition that marks a state.
    pub is_all_marked: bool,
}

pub(super) fn read_all(module: &mut Module, notes: &mut Vec<Note>) -> Read<Vec<Graph>> {
    let Module { terms, events, components, .. } = module;
    for (slot, member) in components.iter().enumerate() {
        terms.automata.insert(member.name.clone(), (slot, state_names(&member.element)));
    }
    let read = |member| {
        Reader { terms, events, member, notes, draft: Draft::default(), lists_accepting: false }
            .read()
    };
    components.iter().map(read).collect()
}

/// The names of a component's nodes in the order of its states, which starts with the first initial one.
/// A guard may test a component whose graph has not been read yet.
fn state_names(component: &Element) -> Arc<[String]> {
    let lists = component.inside("Graph").filter(|list| list.tag == "NodeList");
    let mut nodes = Vec::from_iter(lists.flat_map(|list| &list.children));
    match nodes.iter().position(|node| matches!(node.flag("Initial", false), Ok(true))) {
        Some(initial) => nodes[..=initial].rotate_right(1),
        None => nodes.clear(),
    }
    nodes.iter().map(|node| node.attribute("Name").unwrap_or_default().to_owned()).collect()
}

pub(super) fn warn_of_proposition(notes: &mut Vec<Note>, name: &str) {
    Note::warn_once(
        notes,
        &format!("the proposition `{name}` is dropped; only {ACCEPTING} marks a state"),
    );
}

struct Reader<'a> {
    terms: &'a mut Terms,
    events: &'a HashMap<String, Declared>,
    member: &'a Member,
    notes: &'a mut Vec<Note>,
    draft: Draft,
    /// Whether its blocked events have the proposition that marks a state.
    lists_accepting: bool,
}

impl Reader<'_> {
    fn read(mut self) -> Read<Graph> {
        let Member { name, element, scope } = self.member;
        self.draft.automaton.name.clone_from(name);
        self.draft.automaton.kind = Some(match element.required("Kind")? {
            "PLANT" => Kind::Plant,
            "SPEC" => Kind::Specification,
            "SUPERVISOR" => Kind::Supervisor,
            other => return element.refuse(format_args!("a component of the kind {other}")),
        });

        let (mut nodes, mut taken) = (Register::default(), Vec::new());
        for list in element.inside("Graph") {
            for item in &list.children {
                match (&*list.tag, &*item.tag) {
                    ("LabelBlock", _) => self.block(item)?,
                    ("NodeList", "SimpleNode") => self.node(item, &mut nodes)?,
                    ("EdgeList", "Edge") => {
                        item.has_only(&["LabelBlock", "GuardActionBlock"])?;
                        let end = |key| {
                            let name = item.required(key)?;
                            nodes.get(name).map_or_else(
                                || item.wrong(format_args!("node `{name}` is not declared above")),
                                Ok,
                            )
                        };
                        let (source, target) = (end("Source")?, end("Target")?);
                        let ways = ways(self.terms, item, scope)?;
                        for label in item.inside("LabelBlock") {
                            let event = self.event(label)?;
                            self.draft
                                .automaton
                                .transitions
                                .extend(ways.iter().map(|_| [source, event, target]));
                            taken.extend(ways.iter().map(|way| (way.clone(), Rc::clone(item))));
                        }
                    }
                    ("NodeList" | "EdgeList", _) => return item.unknown(),
                    _ => return list.unknown(),
                }
            }
        }

        let NamedAutomaton { marked, size, .. } = &mut self.draft.automaton;
        let is_all_marked = marked.is_empty() && *size > 0 && !self.lists_accepting;
        marked.extend(0..if is_all_marked { *size } else { 0 });
        Ok(Graph { automaton: self.draft.finish(self.notes), ways: taken, is_all_marked })
    }

    fn node(&mut self, node: &Element, nodes: &mut Register) -> Read<()> {
        node.has_only(&["EventList"])?;
        let name = node.required("Name")?;
        let state = self.draft.add_state(name);
        if !nodes.insert(name, state) {
            return node.wrong(format_args!("node `{name}` is declared twice"));
        }
        if node.flag("Initial", false)? {
            self.draft.also_start_at(state);
        }
        for proposition in node.inside("EventList") {
            match &*self.terms.name(proposition, &self.member.scope)? {
                ACCEPTING => self.draft.automaton.marked.push(state),
                FORBIDDEN => self.draft.automaton.forbidden.push(state),
                other => warn_of_proposition(self.notes, other),
            }
        }
        Ok(())
    }

    fn full_name(&mut self, label: &Element) -> Read<String> {
        Ok(format!("{}{}", self.member.scope.prefix, self.terms.name(label, &self.member.scope)?))
    }

    fn event(&mut self, label: &Element) -> Read<u32> {
        let name = self.full_name(label)?;
        let Some(&Declared::Event { controllable, observable }) = self.events.get(&name) else {
            return label.wrong(format_args!("`{name}` is not declared as an event"));
        };
        let event = self
            .draft
            .declare(&name, Some(controllable), true)
            .map_err(|cause| label.fail(cause))?;
        self.draft.event_mut(event).observable = observable;
        Ok(event)
    }

    /// Declares an event of the list of blocked events. One that is on an edge too is not blocked.
    fn block(&mut self, label: &Element) -> Read<()> {
        if label.attribute("Name") == Some(ACCEPTING) {
            // This is how Supremica says that no state is marked, as in an empty supervisor.
            self.lists_accepting = true;
            return Ok(());
        }
        match self.events.get(&self.full_name(label)?) {
            Some(Declared::Proposition) => Ok(()),
            _ => self.event(label).map(drop),
        }
    }
}
