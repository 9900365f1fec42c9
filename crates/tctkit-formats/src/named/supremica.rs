//! The `.xml` files of Supremica.

use super::automaton::NamedAutomaton;
use super::draft::Draft;
use super::register::Register;
use super::spelling::{self, Spellings};
use super::xml::{self, Visitor, attribute, flag, required};
use crate::sink::Sink;
use crate::{Cause, Content, Document, Format, Note, ReadError};
use quick_xml::escape::escape;
use quick_xml::events::BytesStart;
use std::io::{self, Write};
use tctkit_automata::{Automaton, EventNames, Kind, StateNames};

const KINDS: [(&str, Kind); 3] = [
    ("Plant", Kind::Plant),
    ("Specification", Kind::Specification),
    ("Supervisor", Kind::Supervisor),
];

/// The format always says whether an event is controllable. An id that starts so tells us, and no
/// other tool, that this is only a default.
const UNSTATED: &str = "unstated-";

fn allowed(c: char) -> bool {
    !c.is_control() && !matches!(c, '\u{2028}' | '\u{2029}' | '\u{fffe}' | '\u{ffff}')
}

pub(crate) fn read(text: &str) -> Result<Document, ReadError> {
    let mut reader = Reader::default();
    xml::walk(text, &mut reader)?;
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

fn automaton(tag: &BytesStart) -> Result<Draft, Cause> {
    let name = attribute(tag, "name")?;
    if name.is_none() && attribute(tag, "Name")?.is_some() {
        let cause = "this is the XML of UltraDES, not of Supremica; export it there as ADS or .fsm";
        return Err(Cause::Unsupported(cause.into()));
    }
    let kind = attribute(tag, "type")?.unwrap_or_default();
    let mut draft = Draft::default();
    draft.automaton.name = spelling::decode(&name.unwrap_or_default(), allowed).into();
    draft.automaton.kind =
        KINDS.iter().find(|(word, _)| word.eq_ignore_ascii_case(&kind)).map(|&(_, kind)| kind);
    Ok(draft)
}

impl Visitor for Reader {
    fn open(&mut self, element: &str, tag: &BytesStart) -> Result<(), Cause> {
        match (element, &mut self.draft) {
            ("Automaton", None) => self.draft = Some(automaton(tag)?),
            ("Event", Some(draft)) => {
                let label = attribute(tag, "label")?.map_or_else(|| required(tag, "id"), Ok)?;
                let controllable = flag(tag, "controllable", true)?;
                let is_stated = !attribute(tag, "id")?.is_some_and(|id| id.starts_with(UNSTATED));
                let said = is_stated.then_some(controllable);
                let event =
                    draft.declare(&spelling::decode(&label, allowed), said, controllable)?;
                draft.event_mut(event).observable &= flag(tag, "observable", true)?;
                register(&mut self.events, tag, "label", event)?;
                if !flag(tag, "prioritized", true)? {
                    let warning = "events with prioritized=\"false\" are synchronized as any other";
                    Note::warn_once(&mut self.notes, warning);
                }
            }
            ("State", Some(draft)) => {
                let name = attribute(tag, "name")?.map_or_else(|| required(tag, "id"), Ok)?;
                let state = draft.add_state(&spelling::decode(&name, allowed));
                register(&mut self.states, tag, "name", state)?;
                draft.automaton.marked.extend(flag(tag, "accepting", false)?.then_some(state));
                draft.automaton.forbidden.extend(flag(tag, "forbidden", false)?.then_some(state));
                if flag(tag, "initial", false)? {
                    draft.also_start_at(state);
                }
            }
            ("Transition", Some(draft)) => draft.automaton.transitions.push([
                look_up(&self.states, tag, "source")?,
                look_up(&self.events, tag, "event")?,
                look_up(&self.states, tag, "dest")?,
            ]),
            ("Automaton" | "Event" | "State" | "Transition", _) => {
                return Err(Cause::Inconsistent(format!("`<{element}>` is out of place")));
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, element: &str) -> Result<(), Cause> {
        if let Some(draft) = self.draft.take_if(|_| element == "Automaton") {
            self.automata.push(draft.finish(&mut self.notes));
            self.events = Register::default();
            self.states = Register::default();
        }
        Ok(())
    }

    fn end(&mut self) -> Result<(), Cause> {
        if self.automata.is_empty() { Err(Cause::expected("an `<Automaton>`")) } else { Ok(()) }
    }
}

pub(crate) fn write(
    automaton: &Automaton,
    name: &str,
    names: &EventNames,
    out: &mut Sink,
) -> io::Result<()> {
    write_all(name, &[(name, automaton)], names, out)
}

/// One Supremica file that is called `title` and holds all these automata.
pub fn write_supremica(
    title: &str,
    automata: &[(&str, &Automaton)],
    names: &EventNames,
) -> Vec<u8> {
    let mut bytes = Vec::new();
    crate::sink::buffered(&mut bytes, |out| Ok(write_all(title, automata, names, out)?))
        .expect("memory takes every write");
    bytes
}

fn spell(name: &str) -> String {
    escape(spelling::encode(name, allowed)).into_owned()
}

fn write_all(
    title: &str,
    automata: &[(&str, &Automaton)],
    names: &EventNames,
    out: &mut Sink,
) -> io::Result<()> {
    writeln!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>")?;
    writeln!(out, "<Automata name=\"{}\" major=\"0\" minor=\"9\">", spell(title))?;
    automata.iter().try_for_each(|(name, automaton)| write_one(automaton, name, names, out))?;
    writeln!(out, "</Automata>")
}

fn write_one(
    automaton: &Automaton,
    name: &str,
    names: &EventNames,
    out: &mut Sink,
) -> io::Result<()> {
    let (spellings, name) = (Spellings::new(automaton, names, spell), spell(name));
    let (kind, _) =
        KINDS.iter().find(|(_, kind)| Some(*kind) == automaton.kind()).unwrap_or(&KINDS[0]);
    writeln!(out, "<Automaton name=\"{name}\" type=\"{kind}\">\n\t<Events>")?;
    let when = |holds: bool, attribute: &'static str| if holds { attribute } else { "" };
    let unstated = |event| when(!names.basis(event).is_stated, UNSTATED);
    for &event in automaton.declared_alphabet() {
        let prefix = unstated(event);
        let label = spellings.of(event);
        let controllable = event.is_controllable();
        let hidden = automaton.unobservable_events().binary_search(&event).is_ok();
        let hidden = when(hidden, " observable=\"false\"");
        writeln!(
            out,
            "\t\t<Event id=\"{prefix}{event}\" label=\"{label}\" controllable=\"{controllable}\"{hidden}/>"
        )?;
    }
    writeln!(out, "\t</Events>\n\t<States>")?;
    let state_names = automaton.state_names().map(StateNames::distinct);
    for state in automaton.states() {
        match state_names.as_ref().and_then(|names| names.get(state)) {
            Some(name) => write!(out, "\t\t<State id=\"{state}\" name=\"{}\"", spell(name))?,
            None => write!(out, "\t\t<State id=\"{state}\" name=\"s{state}\"")?,
        }
        let initial = when(state.index() == 0, " initial=\"true\"");
        let accepting = when(automaton.is_marked(state), " accepting=\"true\"");
        let forbidden = when(automaton.is_forbidden(state), " forbidden=\"true\"");
        writeln!(out, "{initial}{accepting}{forbidden}/>")?;
    }
    writeln!(out, "\t</States>\n\t<Transitions>")?;
    for (source, event, target) in automaton.transitions() {
        let prefix = unstated(event);
        write!(out, "\t\t<Transition source=\"{source}\" dest=\"{target}\"")?;
        writeln!(out, " event=\"{prefix}{event}\"/>")?;
    }
    writeln!(out, "\t</Transitions>\n</Automaton>")
}
