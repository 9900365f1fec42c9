//! The `.xmd` files of IDES, which Nadzoru saves too.

use super::draft::Draft;
use super::register::Register;
use super::xml::{self, Visitor, attribute, required};
use crate::{Cause, Document, Format, ReadError};
use quick_xml::events::BytesStart;
use tctkit_automata::Event;

pub(crate) fn read(text: &str) -> Result<Document, ReadError> {
    let mut reader = Reader::default();
    xml::walk(text, &mut reader)?;
    Ok(reader.draft.into_document(Format::Xmd, Vec::new()))
}

/// A state or an event. Its properties are empty elements that are there when they hold.
#[derive(Default)]
struct Item {
    id: String,
    name: String,
    properties: Vec<String>,
}

impl Item {
    fn has(&self, property: &str) -> bool {
        self.properties.iter().any(|own| own == property)
    }

    fn name(&self) -> &str {
        if self.name.is_empty() { &self.id } else { &self.name }
    }
}

#[derive(Default)]
struct Reader {
    draft: Draft,
    /// The open elements, outermost first.
    path: Vec<String>,
    item: Item,
    states: Register,
    events: Register,
    /// The ids of source, event and target. They may be declared after the transition.
    transitions: Vec<(String, Option<String>, String)>,
}

impl Reader {
    /// The open elements inside `<data>`. The layout, which comes after it, has states too.
    fn inside(&self) -> Vec<&str> {
        let is_data = self.path.get(1).is_some_and(|element| element == "data");
        self.path.iter().skip(2).map(String::as_str).filter(|_| is_data).collect()
    }

    fn add_state(&mut self, item: &Item) -> Result<bool, Cause> {
        let state = self.draft.add_state(item.name());
        self.draft.automaton.marked.extend(item.has("marked").then_some(state));
        if item.has("initial") {
            self.draft.start_at(state)?;
        }
        Ok(self.states.insert(&item.id, state))
    }

    fn add_event(&mut self, item: &Item) -> Result<bool, Cause> {
        let event = self.draft.declare(item.name(), Some(item.has("controllable")), false)?;
        self.draft.event_mut(event).observable = item.has("observable");
        Ok(self.events.insert(&item.id, event))
    }
}

impl Visitor for Reader {
    fn open(&mut self, element: &str, tag: &BytesStart) -> Result<(), Cause> {
        if self.path.is_empty() {
            if let Some(kind) = attribute(tag, "type")?.filter(|kind| kind != "FSA") {
                let cause = format!("an IDES model of the type {kind}; only FSA is an automaton");
                return Err(Cause::Unsupported(cause));
            }
            self.draft.automaton.name = attribute(tag, "id")?.unwrap_or_default().into();
        }
        self.path.push(element.into());
        match self.inside()[..] {
            ["state" | "event"] => {
                self.item = Item { id: required(tag, "id")?.into(), ..Item::default() };
            }
            ["state" | "event", "properties", _] => self.item.properties.push(element.into()),
            ["transition"] => self.transitions.push((
                required(tag, "source")?.into(),
                attribute(tag, "event")?.map(Into::into),
                required(tag, "target")?.into(),
            )),
            _ => {}
        }
        Ok(())
    }

    fn text(&mut self, text: &str) {
        if matches!(self.inside()[..], ["state" | "event", "name"]) {
            self.item.name += text;
        }
    }

    fn close(&mut self, element: &str) -> Result<(), Cause> {
        if matches!(self.inside()[..], ["state" | "event"]) {
            let mut item = std::mem::take(&mut self.item);
            item.name = item.name.trim().into();
            let add = if element == "state" { Reader::add_state } else { Reader::add_event };
            if !add(self, &item)? {
                return Err(Cause::Inconsistent(format!("the id `{}` is used twice", item.id)));
            }
        }
        self.path.pop();
        Ok(())
    }

    fn end(&mut self) -> Result<(), Cause> {
        let look_up = |ids: &Register, what: &str, id: &str| {
            let cause = || format!("a transition has the {what} `{id}`, which is not declared");
            ids.get(id).ok_or_else(|| Cause::Inconsistent(cause()))
        };
        for (source, event, target) in std::mem::take(&mut self.transitions) {
            let event = match event {
                Some(id) => look_up(&self.events, "event", &id)?,
                None => self.draft.declare(&Event::SILENT.to_string(), Some(false), false)?,
            };
            self.draft.automaton.transitions.push([
                look_up(&self.states, "source", &source)?,
                event,
                look_up(&self.states, "target", &target)?,
            ]);
        }
        Ok(())
    }
}
