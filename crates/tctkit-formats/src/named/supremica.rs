//! The `.xml` files of Supremica.

use super::NamedAutomaton;
use super::draft::Draft;
use super::register::Register;
use super::spelling::{self, Spellings};
use crate::write::Sink;
use crate::{Cause, Content, Document, Format, Note, ReadError};
use quick_xml::XmlVersion;
use quick_xml::escape::escape;
use quick_xml::events::{BytesStart, Event as Xml};
use std::borrow::Cow;
use std::io::{self, Write};
use tctkit_automata::{Automaton, EventNames};

/// Supremica's own files are a few elements deep.
const MAX_DEPTH: usize = 32;

fn allowed(c: char) -> bool {
    !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
}

pub(crate) fn read(text: &str) -> Result<Document, ReadError> {
    let mut xml = quick_xml::Reader::from_str(text);
    let (mut reader, mut depth) = (Reader::default(), 0);
    loop {
        let start = xml.buffer_position() as usize;
        let step = match xml.read_event() {
            Err(error) => Err(Cause::expected(format!("well-formed XML: {error}"))),
            Ok(Xml::Eof) if depth > 0 => Err(Cause::Truncated("its last closing tag")),
            Ok(Xml::Eof) if reader.automata.is_empty() => Err(Cause::expected("an `<Automaton>`")),
            Ok(Xml::Eof) => break,
            Ok(Xml::DocType(doctype)) if doctype.contains("<!ENTITY") => {
                Err(Cause::Unsupported("XML that declares its own entities".into()))
            }
            Ok(Xml::Start(_)) if depth == MAX_DEPTH => {
                Err(Cause::Unsupported(format!("XML nested more than {MAX_DEPTH} deep")))
            }
            Ok(Xml::Start(tag)) => {
                depth += 1;
                reader.open(&tag)
            }
            Ok(Xml::Empty(tag)) => reader.open(&tag).map(|()| reader.close(tag.name().as_ref())),
            Ok(Xml::End(tag)) => {
                depth -= 1;
                reader.close(tag.name().as_ref());
                Ok(())
            }
            Ok(_) => Ok(()),
        };
        step.map_err(|cause| cause.at_offset(text, start))?;
    }
    Ok(Document {
        notes: reader.notes,
        ..Document::new(Format::Xml, Content::Named(reader.automata))
    })
}

#[derive(Default)]
struct Reader {
    automata: Vec<NamedAutomaton>,
    notes: Vec<Note>,
    draft: Option<Draft>,
    events: Register,
    states: Register,
    forbidden: bool,
}

fn attribute<'a>(tag: &'a BytesStart, key: &str) -> Result<Option<Cow<'a, str>>, Cause> {
    let malformed =
        |error: &dyn std::error::Error| Cause::expected(format!("well-formed XML: {error}"));
    let found = tag.try_get_attribute(key).map_err(|error| malformed(&error))?;
    found
        .map(|found| {
            found.normalized_value(XmlVersion::Implicit1_0).map_err(|error| malformed(&error))
        })
        .transpose()
}

fn required<'a>(tag: &'a BytesStart, key: &str) -> Result<Cow<'a, str>, Cause> {
    attribute(tag, key)?.ok_or_else(|| Cause::expected(format!("the attribute `{key}`")))
}

fn flag(tag: &BytesStart, key: &str, default: bool) -> Result<bool, Cause> {
    match attribute(tag, key)?.map(|value| value.to_ascii_lowercase()).as_deref() {
        None => Ok(default),
        Some("true" | "1") => Ok(true),
        Some("false" | "0") => Ok(false),
        Some(_) => Err(Cause::expected(format!("`true` or `false` for `{key}`"))),
    }
}

/// Records the element's `id`, for which its `name_key` attribute stands in.
fn register(ids: &mut Register, tag: &BytesStart, name_key: &str, value: u32) -> Result<(), Cause> {
    let id = attribute(tag, "id")?.map_or_else(|| required(tag, name_key), Ok)?;
    match ids.insert(&id, value) {
        false => Err(Cause::Inconsistent(format!("the id `{id}` is used twice"))),
        true => Ok(()),
    }
}

fn look_up(ids: &Register, tag: &BytesStart, key: &str) -> Result<u32, Cause> {
    let id = required(tag, key)?;
    ids.get(&id)
        .ok_or_else(|| Cause::Inconsistent(format!("the {key} `{id}` is not declared above")))
}

impl Reader {
    fn open(&mut self, tag: &BytesStart) -> Result<(), Cause> {
        match (tag.name().as_ref(), &mut self.draft) {
            ("Automaton", None) => {
                self.draft.insert(Draft::default()).name =
                    attribute(tag, "name")?.unwrap_or_default().into()
            }
            ("Event", Some(draft)) => {
                let label = attribute(tag, "label")?.map_or_else(|| required(tag, "id"), Ok)?;
                let controllable = flag(tag, "controllable", true)?;
                let event =
                    draft.declare(&spelling::decode(&label, allowed), Some(controllable), true)?;
                draft.unobservable.extend((!flag(tag, "observable", true)?).then_some(event));
                register(&mut self.events, tag, "label", event)?;
            }
            ("State", Some(draft)) => {
                let state = draft.size;
                draft.size += 1;
                register(&mut self.states, tag, "name", state)?;
                draft.marked.extend(flag(tag, "accepting", false)?.then_some(state));
                self.forbidden |= flag(tag, "forbidden", false)?;
                if flag(tag, "initial", false)? {
                    draft.start_at(state)?;
                }
            }
            ("Transition", Some(draft)) => draft.transitions.push([
                look_up(&self.states, tag, "source")?,
                look_up(&self.events, tag, "event")?,
                look_up(&self.states, tag, "dest")?,
            ]),
            (name @ ("Automaton" | "Event" | "State" | "Transition"), _) => {
                return Err(Cause::Inconsistent(format!("`<{name}>` is out of place")));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, element: &str) {
        if let Some(draft) = self.draft.take_if(|_| element == "Automaton") {
            if std::mem::take(&mut self.forbidden) {
                let name = &draft.name;
                self.notes.push(Note::warning(format!(
                    "`{name}` has forbidden states, which become ordinary ones"
                )));
            }
            self.automata.push(draft.finish(&mut self.notes));
            (self.events, self.states) = Default::default();
        }
    }
}

pub(crate) fn write(
    automaton: &Automaton,
    name: &str,
    names: &EventNames,
    out: &mut Sink,
) -> io::Result<()> {
    let spell = |name: &str| escape(spelling::encode(name, allowed)).into_owned();
    let (spellings, name) = (Spellings::new(automaton, names, spell), spell(name));
    writeln!(
        out,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Automata name=\"{name}\" major=\"0\" minor=\"9\">"
    )?;
    writeln!(out, "<Automaton name=\"{name}\" type=\"Plant\">\n\t<Events>")?;
    for &event in automaton.alphabet() {
        let (label, controllable) = (spellings.of(event), event.is_controllable());
        writeln!(
            out,
            "\t\t<Event id=\"{event}\" label=\"{label}\" controllable=\"{controllable}\"/>"
        )?;
    }
    writeln!(out, "\t</Events>\n\t<States>")?;
    for state in automaton.states() {
        let initial = if state.index() == 0 { " initial=\"true\"" } else { "" };
        let accepting = if automaton.is_marked(state) { " accepting=\"true\"" } else { "" };
        writeln!(out, "\t\t<State id=\"{state}\" name=\"s{state}\"{initial}{accepting}/>")?;
    }
    writeln!(out, "\t</States>\n\t<Transitions>")?;
    for (source, event, target) in automaton.transitions() {
        writeln!(out, "\t\t<Transition source=\"{source}\" dest=\"{target}\" event=\"{event}\"/>")?;
    }
    writeln!(out, "\t</Transitions>\n</Automaton>\n</Automata>")
}
