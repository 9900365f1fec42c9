//! A guards file as JSON.

use super::file::{Component, GuardsFile};
use crate::json::GUARDS;
use crate::{Cause, Place, ReadError, decode_text, json};
use serde::{Deserialize, Serialize};
use std::io::{self, BufWriter, Write};
use tctkit_automata::{EventNames, Guard, GuardNode, Guards};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "format")]
    _format: String,
    #[serde(rename = "version")]
    _version: u64,
    #[serde(default)]
    empty: bool,
    components: Vec<String>,
    state_names: Option<Vec<Option<Vec<String>>>>,
    initial: Option<Next>,
    guards: Vec<Entry>,
    nodes: Vec<Node>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Entry {
    event: u16,
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    guard: Next,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Node {
    component: usize,
    next: Vec<Next>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
#[serde(untagged, expecting = "true, false or a position in `nodes`")]
enum Next {
    Constant(bool),
    Node(usize),
}

impl From<Next> for Guard {
    fn from(next: Next) -> Guard {
        match next {
            Next::Constant(answer) => Guard::Constant(answer),
            Next::Node(at) => Guard::Node(at),
        }
    }
}

impl From<Guard> for Next {
    fn from(guard: Guard) -> Next {
        match guard {
            Guard::Constant(answer) => Next::Constant(answer),
            Guard::Node(at) => Next::Node(at),
        }
    }
}

impl GuardsFile {
    /// Reads a guards file. Any other file is [`Cause::Unrecognized`].
    ///
    /// # Errors
    ///
    /// The bytes are no guards file, or a broken one.
    pub fn read(bytes: &[u8]) -> Result<GuardsFile, ReadError> {
        let text = decode_text(bytes)?;
        let file = checked(json::parse(&text.content, &[GUARDS])?);
        let file = file.map_err(|cause| cause.at(Place::File))?;
        Ok(GuardsFile { notes: Vec::from_iter(text.guess_note()), ..file })
    }

    /// Writes it, with one guard or node on each line.
    ///
    /// # Errors
    ///
    /// Writing to the stream failed.
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut out = BufWriter::new(out);
        write!(out, "{{\n  \"format\": \"{GUARDS}\",\n  \"version\": {},", json::VERSION)?;
        if self.is_empty {
            write!(out, "\n  \"empty\": true,")?;
        }
        let names: Vec<&str> = self.components.iter().map(|component| &*component.name).collect();
        write!(out, "\n  \"components\": {}", serde_json::json!(names))?;
        if self.components.iter().any(|component| component.state_names.is_some()) {
            let lists = self.components.iter().map(|component| component.state_names.as_ref());
            write_list(
                &mut out,
                "state_names",
                lists.map(|names| Some(names?.iter().collect::<Vec<_>>())),
            )?;
        }

        // A reader that does not know this key refuses the file, as it must.
        if self.guards.initial() != Guard::Constant(true) {
            write!(
                out,
                ",\n  \"initial\": {}",
                serde_json::json!(Next::from(self.guards.initial()))
            )?;
        }
        let entries = self.guards.guards().iter().map(|&(event, guard)| Entry {
            event: event.label() as u16,
            name: self.event_names.name(event).map(String::from),
            guard: guard.into(),
        });
        write_list(&mut out, "guards", entries)?;
        let nodes = self.guards.nodes().iter().map(|node| Node {
            component: node.component,
            next: node.next.iter().map(|&guard| guard.into()).collect(),
        });
        write_list(&mut out, "nodes", nodes)?;
        writeln!(out, "\n}}")?;
        out.flush()
    }
}

fn write_list(
    out: &mut impl Write,
    key: &str,
    items: impl Iterator<Item: Serialize>,
) -> io::Result<()> {
    write!(out, ",\n  \"{key}\": [")?;
    let mut separator = "";
    for item in items {
        write!(out, "{}\n    ", std::mem::replace(&mut separator, ","))?;
        serde_json::to_writer(&mut *out, &item)?;
    }
    write!(out, "{}]", if separator.is_empty() { "" } else { "\n  " })
}

fn checked(file: File) -> Result<GuardsFile, Cause> {
    let count = file.components.len();
    let lists = file.state_names.unwrap_or_else(|| vec![None; count]);
    if lists.len() != count {
        return Err(Cause::expected("one entry of `state_names` for each component"));
    }
    let mut sizes: Vec<Option<usize>> =
        lists.iter().map(|names| names.as_ref().map(Vec::len)).collect();
    for (at, Node { component, next }) in file.nodes.iter().enumerate() {
        let fault = |fault: String| Cause::Inconsistent(format!("node {at} {fault}"));
        let size = sizes
            .get_mut(*component)
            .ok_or_else(|| fault(format!("tests component {component} of {count}")))?;
        let size = *size.get_or_insert(next.len());
        if size != next.len() {
            return Err(fault(format!("has {} members of `next` for {size} states", next.len())));
        }
    }

    let mut event_names = EventNames::new();
    for entry in &file.guards {
        if let Some(name) = &entry.name {
            event_names.insert(entry.event.into(), name)?;
        }
    }
    let guards = file.guards.iter().map(|entry| (entry.event.into(), entry.guard.into()));
    let nodes = file.nodes.into_iter().map(|node| GuardNode {
        component: node.component,
        next: node.next.into_iter().map(Guard::from).collect(),
    });
    let components = file.components.into_iter().zip(lists).map(|(name, states)| Component {
        name,
        state_names: states.map(|names| names.into_iter().collect()),
    });
    Ok(GuardsFile {
        components: components.collect(),
        guards: Guards::new(guards.collect(), nodes.collect())?
            .starting_where(file.initial.map_or(Guard::Constant(true), Guard::from))?,
        event_names,
        is_empty: file.empty,
        notes: Vec::new(),
    })
}
