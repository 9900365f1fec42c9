//! The plain subset of `.wmod`, the module files that Supremica's editor saves.
//!
//! Each element is known in its one place. Any other is refused by name, because skipping a
//! variable or a guard would change the model.

use super::automaton::NamedAutomaton;
use super::draft::Draft;
use super::register::Register;
use super::xml::{self, Visitor, flag, required};
use crate::{Cause, Content, Document, Format, Note, ReadError};
use quick_xml::events::BytesStart;
use std::collections::HashMap;
use tctkit_automata::Kind;

const ACCEPTING: &str = ":accepting";
const FORBIDDEN: &str = ":forbidden";

pub(crate) fn read(text: &str) -> Result<Document, ReadError> {
    let mut reader = Reader::default();
    xml::walk(text, &mut reader)?;
    let document = Document::new(Format::Wmod, Content::Named(reader.automata));
    Ok(Document { notes: reader.notes, ..document })
}

#[derive(Clone, Copy)]
enum Declared {
    Event { controllable: bool, observable: bool },
    Proposition,
}

#[derive(Default)]
struct Edge {
    source: u32,
    target: u32,
    events: Vec<u32>,
    /// Its guard is the constant 0, which is how ESCET declares an event that is blocked.
    never: bool,
}

#[derive(Default)]
struct Reader {
    automata: Vec<NamedAutomaton>,
    notes: Vec<Note>,
    declared: HashMap<String, Declared>,
    /// The open elements, outermost first.
    path: Vec<String>,
    /// How many of the open elements are comments or geometry, or lie inside such.
    skipped: usize,
    draft: Draft,
    nodes: Register,
    edge: Edge,
    /// The components in which no node is accepting.
    unmarked: Vec<String>,
}

fn beyond_subset(what: impl std::fmt::Display) -> Cause {
    Cause::Unsupported(format!(
        "{what}; only plain components are read from a .wmod file, so have Supremica compile the \
         module to automata and save those as .xml"
    ))
}

impl Reader {
    fn declare(&mut self, tag: &BytesStart) -> Result<(), Cause> {
        let observable = flag(tag, "Observable", true)?;
        let declared = match &*required(tag, "Kind")? {
            "CONTROLLABLE" => Declared::Event { controllable: true, observable },
            "UNCONTROLLABLE" => Declared::Event { controllable: false, observable },
            "PROPOSITION" => Declared::Proposition,
            other => return Err(beyond_subset(format_args!("an event of the kind {other}"))),
        };
        let name = required(tag, "Name")?;
        match self.declared.insert(name.to_string(), declared) {
            Some(_) => Err(Cause::Inconsistent(format!("event `{name}` is declared twice"))),
            None => Ok(()),
        }
    }

    fn component(&mut self, tag: &BytesStart) -> Result<(), Cause> {
        self.draft.automaton.name = required(tag, "Name")?.into();
        self.draft.automaton.kind = Some(match &*required(tag, "Kind")? {
            "PLANT" => Kind::Plant,
            "SPEC" => Kind::Specification,
            "SUPERVISOR" => Kind::Supervisor,
            other => return Err(beyond_subset(format_args!("a component of the kind {other}"))),
        });
        Ok(())
    }

    fn node(&mut self, tag: &BytesStart) -> Result<(), Cause> {
        let name = required(tag, "Name")?;
        let state = self.draft.add_state(&name);
        if !self.nodes.insert(&name, state) {
            return Err(Cause::Inconsistent(format!("node `{name}` is declared twice")));
        }
        if flag(tag, "Initial", false)? {
            self.draft.also_start_at(state);
        }
        Ok(())
    }

    fn proposition(&mut self, name: &str) {
        let automaton = &mut self.draft.automaton;
        let state = automaton.size - 1;
        match name {
            ACCEPTING => automaton.marked.push(state),
            FORBIDDEN => automaton.forbidden.push(state),
            _ => Note::warn_once(
                &mut self.notes,
                &format!("the proposition `{name}` is dropped; only {ACCEPTING} marks a state"),
            ),
        }
    }

    fn end_of_edge(&self, tag: &BytesStart, key: &str) -> Result<u32, Cause> {
        let name = required(tag, key)?;
        let unknown = || Cause::Inconsistent(format!("node `{name}` is not declared above"));
        self.nodes.get(&name).ok_or_else(unknown)
    }

    fn label(&mut self, name: &str) -> Result<(), Cause> {
        let Some(&Declared::Event { controllable, observable }) = self.declared.get(name) else {
            return Err(Cause::Inconsistent(format!("`{name}` is not declared as an event")));
        };
        let event = self.draft.declare(name, Some(controllable), true)?;
        self.draft.event_mut(event).observable = observable;
        self.edge.events.push(event);
        Ok(())
    }

    /// Declares an event of the list of blocked events. One that is on an edge too is not blocked.
    fn block(&mut self, name: &str) -> Result<(), Cause> {
        if name == ACCEPTING {
            return Err(beyond_subset(format_args!("{ACCEPTING} in a list of blocked events")));
        }
        if !matches!(self.declared.get(name), Some(Declared::Proposition)) {
            self.label(name)?;
            self.edge.events.clear();
        }
        Ok(())
    }

    fn finish_component(&mut self) {
        let mut draft = std::mem::take(&mut self.draft);
        if draft.automaton.marked.is_empty() && draft.automaton.size > 0 {
            draft.automaton.marked.extend(0..draft.automaton.size);
            self.unmarked.push(draft.title());
        }
        self.automata.push(draft.finish(&mut self.notes));
        self.nodes = Register::default();
    }
}

impl Visitor for Reader {
    fn open(&mut self, element: &str, tag: &BytesStart) -> Result<(), Cause> {
        if self.skipped > 0 || element == "Comment" || element.ends_with("Geometry") {
            self.skipped += 1;
            return Ok(());
        }
        let above = |steps: usize| self.path.iter().rev().nth(steps).map_or("", String::as_str);
        match (above(1), above(0), element) {
            (_, "", "Module")
            | (_, "Module", "EventDeclList" | "ComponentList")
            // These are harmless while they are empty.
            | (_, "Module", "ConstantAliasList" | "EventAliasList")
            | (_, "SimpleComponent", "Graph")
            | (_, "Graph", "NodeList" | "EdgeList" | "LabelBlock")
            | (_, "SimpleNode", "EventList")
            | (_, "Edge", "LabelBlock" | "GuardActionBlock")
            | (_, "GuardActionBlock", "Guards" | "Actions") => {}
            (_, "EventDeclList", "EventDecl") => self.declare(tag)?,
            (_, "ComponentList", "SimpleComponent") => self.component(tag)?,
            (_, "NodeList", "SimpleNode") => self.node(tag)?,
            (_, "EventList", "SimpleIdentifier") => self.proposition(&required(tag, "Name")?),
            (_, "EdgeList", "Edge") => {
                self.edge.source = self.end_of_edge(tag, "Source")?;
                self.edge.target = self.end_of_edge(tag, "Target")?;
            }
            ("Edge", "LabelBlock", "SimpleIdentifier") => self.label(&required(tag, "Name")?)?,
            ("Graph", "LabelBlock", "SimpleIdentifier") => self.block(&required(tag, "Name")?)?,
            (_, "Guards", "IntConstant") => {
                self.edge.never |= !xml::truth(&required(tag, "Value")?, "Value")?;
            }
            (_, "Guards", _) => return Err(beyond_subset("a guard (`<Guards>`)")),
            (_, "Actions", _) => return Err(beyond_subset("an action (`<Actions>`)")),
            (.., "VariableComponent") => {
                return Err(beyond_subset("a variable (`<VariableComponent>`)"));
            }
            _ => return Err(beyond_subset(format_args!("the element `<{element}>` here"))),
        }
        self.path.push(element.into());
        Ok(())
    }

    fn close(&mut self, element: &str) -> Result<(), Cause> {
        if self.skipped > 0 {
            self.skipped -= 1;
            return Ok(());
        }
        self.path.pop();
        if element == "Edge" {
            let Edge { source, target, events, never } = std::mem::take(&mut self.edge);
            let transitions = events.into_iter().map(|event| [source, event, target]);
            self.draft.automaton.transitions.extend(transitions.filter(|_| !never));
        } else if element == "SimpleComponent" {
            self.finish_component();
        }
        Ok(())
    }

    fn end(&mut self) -> Result<(), Cause> {
        if self.automata.is_empty() {
            return Err(Cause::Unsupported("the module has no components".into()));
        }
        if !self.unmarked.is_empty() {
            self.notes.push(Note::warning(format!(
                "no node is {ACCEPTING}, so as in Supremica all count as marked, in {}",
                self.unmarked.join(", ")
            )));
        }
        Ok(())
    }
}
