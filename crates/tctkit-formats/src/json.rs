//! tctkit's own JSON for an automaton and for control data.

use crate::document::{add_transition, builder_for, plausible_size};
use crate::sink::{Sink, write_numbers};
use crate::{Cause, Content, Document, Format, Place, ReadError};
use serde::Deserialize;
use serde::de::DeserializeOwned;
use std::collections::{BTreeMap, BTreeSet};
use std::io::{self, Write};
use tctkit_automata::events::Basis;
use tctkit_automata::{Automaton, ControlData, Event, EventNames, Kind, StateId};

pub(crate) const GUARDS: &str = "tctkit-guards";
const AUTOMATON: &str = "tctkit-automaton";
const CONTROL_DATA: &str = "tctkit-control-data";
const VERSION: u64 = 1;
const GUARDS_VERSION: u64 = 2;
#[derive(Deserialize)]
struct Header {
    format: Option<String>,
    version: Option<u64>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    format: String,
    #[serde(rename = "version")]
    _version: u64,
    name: Option<String>,
    states: Option<u64>,
    #[serde(default)]
    events: BTreeMap<u16, String>,
    #[serde(default)]
    unstated: BTreeSet<u16>,
    marked: Option<Vec<u64>>,
    vocal: Option<Vec<[u64; 2]>>,
    transitions: Option<Vec<[u64; 3]>>,
    disabled: Option<Vec<[u64; 2]>>,
    alphabet: Option<Vec<u16>>,
    kind: Option<String>,
    #[serde(default)]
    unobservable: Vec<u16>,
    #[serde(default)]
    forbidden: Vec<u64>,
    state_names: Option<Vec<String>>,
}

impl File {
    /// `automaton` with what the optional keys declare.
    fn declare(&self, mut automaton: Automaton) -> Result<Automaton, Cause> {
        let events = |labels: &[u16]| labels.iter().copied().map(Event::from).collect::<Vec<_>>();
        if let Some(alphabet) = &self.alphabet {
            automaton = automaton.declaring(events(alphabet));
        }
        if let Some(names) = &self.state_names {
            automaton = automaton.with_state_names(names.iter().collect())?;
        }
        if let Some(word) = &self.kind {
            let words = "`plant`, `specification` or `supervisor` for `kind`";
            automaton =
                automaton.with_kind(Some(Kind::from_name(word).ok_or(Cause::expected(words))?));
        }
        let unobservable = events(&self.unobservable);
        let is_foreign =
            |event: &&Event| automaton.declared_alphabet().binary_search(event).is_err();
        if let Some(event) = unobservable.iter().find(is_foreign) {
            let cause = format!("the unobservable event {event} is not in the alphabet");
            return Err(Cause::Inconsistent(cause));
        }
        let forbidden: Result<Vec<_>, _> =
            self.forbidden.iter().copied().map(StateId::new).collect();
        Ok(automaton.with_unobservable(unobservable).with_forbidden(forbidden?)?)
    }
}

pub(crate) fn read(text: &str) -> Result<Document, ReadError> {
    let file = parse(text, &[AUTOMATON, CONTROL_DATA])?;
    document(file, text.len()).map_err(|cause| cause.at(Place::File))
}

/// The content of a file in one of these `formats`, and in a version that this release reads.
pub(crate) fn parse<T: DeserializeOwned>(text: &str, formats: &[&str]) -> Result<T, ReadError> {
    let located = |error: serde_json::Error| {
        let start: usize =
            text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        Cause::expected(format!("valid JSON of tctkit: {error}")).at_offset(text, start)
    };
    let header: Header = serde_json::from_str(text).map_err(located)?;
    match header.format.as_deref() {
        Some(format) if formats.contains(&format) => {}
        Some(GUARDS) => {
            let cause = "it holds guards, which mean nothing without their model; a supervisor that is written as SUP.cif has both together";
            return Err(Cause::Unsupported(cause.into()).at(Place::File));
        }
        _ => return Err(Cause::Unrecognized.at(Place::File)),
    }
    let latest = if formats == [GUARDS] { GUARDS_VERSION } else { VERSION };
    if let Some(version) = header.version.filter(|version| !(1..=latest).contains(version)) {
        let read = if latest == 1 { "version" } else { "up to version" };
        let cause =
            format!("version {version} of tctkit's JSON; this release reads {read} {latest}");
        return Err(Cause::Unsupported(cause).at(Place::File));
    }
    serde_json::from_str(text).map_err(located)
}

fn document(mut file: File, length: usize) -> Result<Document, Cause> {
    let content = match (
        &*file.format,
        file.states,
        file.marked.take(),
        file.vocal.take(),
        file.transitions.take(),
        file.disabled.take(),
    ) {
        (AUTOMATON, Some(size), Some(marked), vocal, Some(transitions), None) => {
            let mut builder = builder_for(size, length)?;
            marked.into_iter().try_for_each(|state| builder.mark(state))?;
            vocal
                .into_iter()
                .flatten()
                .try_for_each(|[state, output]| builder.vocalize(state, output))?;
            transitions.into_iter().try_for_each(|triple| add_transition(&mut builder, triple))?;
            Content::Automaton(file.declare(builder.finish())?)
        }
        (AUTOMATON, ..) => {
            return Err(Cause::expected(
                "the keys `states`, `marked` and `transitions`, and no `disabled`",
            ));
        }
        (_, size, None, None, None, Some(disabled)) => {
            let size = size.map(|size| plausible_size(size, length)).transpose()?;
            let pair = |[state, event]: [u64; 2]| {
                Ok((StateId::new(plausible_size(state, length)?)?, Event::new(event)?))
            };
            let disabled = disabled.into_iter().map(pair).collect::<Result<_, Cause>>()?;
            Content::ControlData(ControlData::new(size.map(|size| size as usize), disabled)?)
        }
        _ => return Err(Cause::expected("the key `disabled`, and no markers or transitions")),
    };
    let mut document = Document { name: file.name, ..Document::new(Format::Json, content) };
    for (label, name) in file.events {
        let basis = Basis { has_number: true, is_stated: !file.unstated.contains(&label) };
        document.event_names.insert_as(label.into(), &name, basis)?;
    }
    Ok(document)
}

fn write_header(
    out: &mut Sink,
    (format, name, size): (&str, &str, Option<usize>),
    events: impl Iterator<Item = Event>,
    names: &EventNames,
) -> io::Result<()> {
    let events: BTreeMap<_, _> = events.filter_map(|e| Some((e.label(), names.name(e)?))).collect();
    let is_unstated = |label: &&u32| !names.basis((**label as u16).into()).is_stated;
    let unstated: Vec<u32> = events.keys().filter(is_unstated).copied().collect();
    let (name, size, events) =
        (serde_json::json!(name), serde_json::json!(size), serde_json::json!(events));
    write!(
        out,
        "{{\n  \"format\": \"{format}\",\n  \"version\": {VERSION},\n  \"name\": {name},\n"
    )?;
    write!(out, "  \"states\": {size},\n  \"events\": {events}")?;
    if !unstated.is_empty() {
        write!(out, ",\n  \"unstated\": {}", serde_json::json!(unstated))?;
    }
    Ok(())
}

/// Writes a list with one tuple on each line.
fn write_tuples<const N: usize>(
    out: &mut Sink,
    key: &str,
    tuples: impl Iterator<Item = [usize; N]>,
) -> io::Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    let mut empty = true;
    for tuple in tuples {
        out.write_all(if std::mem::take(&mut empty) { "\n    [" } else { ",\n    [" }.as_bytes())?;
        write_numbers(out, &tuple, ", ", "]")?;
    }
    out.write_all(if empty { "]" } else { "\n  ]" }.as_bytes())
}

/// Writes each optional key that has something to say.
fn write_declarations(automaton: &Automaton, out: &mut Sink) -> io::Result<()> {
    let mut key = |key: &str, value: serde_json::Value| write!(out, ",\n  \"{key}\": {value}");
    let labels = |events: &[Event]| events.iter().map(|event| event.label()).collect();
    if automaton.declares_alphabet() {
        key("alphabet", labels(automaton.declared_alphabet()))?;
    }
    if let Some(kind) = automaton.kind() {
        key("kind", kind.name().into())?;
    }
    if let events @ [_, ..] = automaton.unobservable_events() {
        key("unobservable", labels(events))?;
    }
    if let states @ [_, ..] = automaton.forbidden_states() {
        key("forbidden", states.iter().map(|state| state.index()).collect())?;
    }
    if let Some(names) = automaton.state_names() {
        key("state_names", names.iter().collect())?;
    }
    Ok(())
}

pub(crate) fn write_automaton(
    automaton: &Automaton,
    name: &str,
    names: &EventNames,
    out: &mut Sink,
) -> io::Result<()> {
    write_header(
        out,
        (AUTOMATON, name, Some(automaton.state_count())),
        automaton.declared_alphabet().iter().copied(),
        names,
    )?;
    write_declarations(automaton, out)?;
    write!(out, ",\n  \"marked\": ")?;
    serde_json::to_writer(
        &mut *out,
        &automaton.marked_states().map(StateId::index).collect::<Vec<_>>(),
    )?;
    write_tuples(
        out,
        "vocal",
        automaton.vocal_states().iter().map(|&(s, output)| [s.index(), output.into()]),
    )?;
    write_tuples(
        out,
        "transitions",
        automaton.transitions().map(|(s, e, t)| [s.index(), e.index(), t.index()]),
    )?;
    writeln!(out, "\n}}")
}

pub(crate) fn write_control_data(
    data: &ControlData,
    name: &str,
    names: &EventNames,
    out: &mut Sink,
) -> io::Result<()> {
    write_header(
        out,
        (CONTROL_DATA, name, data.state_count()),
        data.disablements().iter().map(|&(_, e)| e),
        names,
    )?;
    write_tuples(out, "disabled", data.disablements().iter().map(|(s, e)| [s.index(), e.index()]))?;
    writeln!(out, "\n}}")
}
