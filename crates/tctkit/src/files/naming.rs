//! Event names: found beside the inputs, and kept beside the output.
//!
//! Other tools name their events, and TCT numbers them. The event map of the output's folder is the
//! register that gives one name one label across files and runs.

use super::lock::FolderLock;
use super::{Transaction, extension_of, folder_of, is_called, is_stream};
use crate::failure::{Failure, Result};
use crate::{console, describe};
use std::borrow::Cow;
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use tctkit_automata::EventNames;
use tctkit_formats::{Content, Document, LabelError, NamedAutomaton, event_map};

/// The names of one command's events.
#[derive(Default)]
pub struct Naming {
    pub names: EventNames,
    /// Whether the inputs carried names inside them, which a file of labels would lose.
    unsaved: bool,
    /// On the output's folder, from reading its map until the new labels are written to it.
    lock: Option<FolderLock>,
}

/// An event map on disk, which may not exist yet.
struct MapFile {
    path: PathBuf,
    bytes: Vec<u8>,
    names: EventNames,
}

impl MapFile {
    fn open(folder: &Path) -> Result<MapFile> {
        let usual = folder.join(event_map::FILE_NAME);
        let mut others =
            folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let found = Some(usual.clone())
            .filter(|path| path.exists())
            .or_else(|| others.find(|path| is_called(path, event_map::FILE_NAME)));
        let bytes = found.as_deref().map_or(Ok(Vec::new()), super::bytes)?;
        let path = found.unwrap_or(usual);
        let names = event_map::read(&bytes).map_err(|error| Failure::reading(&path, error))?;
        Ok(MapFile { path, bytes, names })
    }

    fn beside(file: &Path) -> Result<EventNames> {
        if is_stream(file) {
            Ok(EventNames::new())
        } else {
            Ok(MapFile::open(folder_of(file))?.names)
        }
    }
}

fn merge(
    into: &mut EventNames,
    names: &EventNames,
) -> std::result::Result<(), tctkit_automata::Error> {
    names
        .iter()
        .map(|(label, name)| into.insert(label, name))
        .fold(Ok(()), std::result::Result::and)
}

/// Gives labels to the named automata among `documents`, and collects the names of all.
/// If new labels are `recorded` in the map of `folder` later, no other run can take them meanwhile.
pub(super) fn label(
    documents: &mut [(PathBuf, Document)],
    folder: Option<&Path>,
    recorded: bool,
) -> Result<Naming> {
    let is_named = |document: &Document| matches!(document.content, Content::Named(_));
    let any_named = documents.iter().any(|(_, document)| is_named(document));
    let mut naming = Naming { names: EventNames::new(), unsaved: any_named, lock: None };
    if let Some(folder) = folder.filter(|_| any_named) {
        naming.lock = recorded.then(|| FolderLock::take(folder));
        naming.names = MapFile::open(folder)?.names;
    }
    let stored = naming.names.iter().count();
    let mut seen = Vec::new();
    for (path, document) in documents.iter().filter(|(_, document)| !is_named(document)) {
        naming.unsaved |= document.event_names.iter().next().is_some();
        let mut merged = merge(&mut naming.names, &document.event_names);
        if !seen.contains(&folder_of(path)) {
            seen.push(folder_of(path));
            match MapFile::beside(path) {
                Ok(names) => merged = merged.and(merge(&mut naming.names, &names)),
                Err(failure) if any_named => return Err(failure),
                Err(failure) => {
                    console::warn(format_args!("{failure}\n  events are shown without their names"))
                }
            }
        }
        match merged.map_err(|clash| {
            Failure::about(
                path,
                format_args!("its event names disagree with another file's: {clash}"),
            )
        }) {
            Err(failure) if any_named => return Err(failure),
            Err(failure) => console::warn(failure),
            Ok(()) => {}
        }
    }
    // Files that say which events are controllable go first, and the others follow their labels.
    let mut maps = HashMap::new();
    for silent in [false, true] {
        for (path, document) in documents.iter_mut() {
            if let Content::Named(automata) = &document.content
                && automata[0].unstated_events().next().is_some() == silent
            {
                if !maps.contains_key(folder_of(path)) {
                    maps.insert(folder_of(path).to_owned(), MapFile::beside(path)?);
                }
                let preferred =
                    preferences(path, &automata[0], &naming.names, &maps[folder_of(path)]);
                let labelled = automata[0].label(&mut naming.names, &preferred);
                document.content =
                    Content::Automaton(labelled.map_err(|error| label_failure(path, error))?);
            }
        }
    }
    // With no new label, a long computation need not keep other runs waiting.
    naming.lock.take_if(|_| naming.names.iter().count() == stored);
    Ok(naming)
}

fn label_failure(path: &Path, error: LabelError) -> Failure {
    let help = "files that share an event must agree on it; if a specification was converted before its plant, \
                convert both again into a folder without tct-event-map.txt, the plant first";
    let failure = Failure::about(path, &error);
    if matches!(error, LabelError::Parity { .. }) { failure.help(help) } else { failure }
}

/// The labels that new names should get: those of the map beside the file and, where the file does
/// not say what is controllable, those of a neighbour that does.
fn preferences<'a>(
    path: &Path,
    automaton: &NamedAutomaton,
    known: &EventNames,
    beside: &'a EventNames,
) -> Cow<'a, EventNames> {
    const LARGEST_NEIGHBOUR: u64 = 16 << 20;
    let open = |preferred: &EventNames| -> Vec<&str> {
        let is_open = |name: &&str| {
            known.label(name).or(preferred.label(name)).is_none() && name.parse::<u16>().is_err()
        };
        automaton.unstated_events().filter(is_open).collect()
    };
    if open(beside).is_empty() {
        return Cow::Borrowed(beside);
    }
    let mut preferred = beside.clone();
    // What is taken where the result goes is not on offer to a neighbour.
    let _ = merge(&mut preferred, known);
    let listing =
        folder_of(path).read_dir().into_iter().flatten().flatten().filter(|_| !is_stream(path));
    let mut neighbours: Vec<PathBuf> = listing.map(|entry| entry.path()).collect();
    neighbours.retain(|file| {
        ["gen", "fsm", "xml", "wmod"].contains(&&*extension_of(file))
            && file.metadata().is_ok_and(|m| m.len() < LARGEST_NEIGHBOUR)
    });
    neighbours.sort();
    for file in neighbours {
        let before = open(&preferred);
        let document = std::fs::read(&file)
            .ok()
            .filter(|_| !before.is_empty())
            .and_then(|bytes| tctkit_formats::read(&bytes).ok());
        let Some(Content::Named(others)) = document.map(|document| document.content) else {
            continue;
        };
        let mut trial = preferred.clone();
        for other in others.iter().filter(|other| other.unstated_events().next().is_none()) {
            let _ = other.label(&mut trial, &EventNames::new());
        }
        if open(&trial) != before {
            let taken = format!(
                "it does not say which events are controllable, so that was taken from {}",
                file.display()
            );
            console::warn(Failure::about(path, taken));
            preferred = trial;
        }
    }
    if let open @ [_, ..] = &open(&preferred)[..] {
        let assumed = format!(
            "it does not say whether these events are controllable, so its tool's default is taken: {}",
            describe::some(open)
        );
        console::warn(
            Failure::about(path, assumed)
                .help("if this is a specification, convert its plant into the same folder first"),
        );
    }
    Cow::Owned(preferred)
}

impl Naming {
    /// Adds the names to the event map of `folder`, if they would be lost otherwise or if `always`.
    pub fn save(
        &self,
        folder: Option<&Path>,
        always: bool,
        transaction: &mut Transaction,
    ) -> Result<()> {
        let Some(folder) = folder else {
            if self.unsaved {
                console::warn(
                    "the labels given to the named events are not recorded, because the output is not in a folder",
                );
            }
            return Ok(());
        };
        if !self.unsaved && (!always || self.names == EventNames::new()) {
            return Ok(());
        }
        if self.lock.is_none() {
            transaction.lock(folder);
        }
        let MapFile { path, bytes, names: stored } = MapFile::open(folder)?;
        let mut names = stored.clone();
        merge(&mut names, &self.names)
            .map_err(|clash| Failure::about(&path, clash).help("write into another folder"))?;
        if names != stored {
            transaction.stage_text(&path, &event_map::write(&names, &bytes))?;
        }
        Ok(())
    }
}
