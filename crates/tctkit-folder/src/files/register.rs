//! Event names: found beside the inputs, and kept beside the output.
//!
//! Other tools name their events, and TCT numbers them. The event map of the output's folder is the
//! register that gives one name one label across files and runs.

use super::lock::FolderLock;
use super::paths::{self, folder_of, is_called, is_stream};
use super::preferences::{merge, preferences};
use super::transaction::Transaction;
use crate::{Error, Warning};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use tctkit_automata::EventNames;
use tctkit_formats::{Content, Document, event_map};

/// The names of the events of some files, with one label for each name.
#[derive(Default)]
pub struct Register {
    /// The names and their labels.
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
    fn open(folder: &Path) -> Result<MapFile, Error> {
        let usual = folder.join(event_map::FILE_NAME);
        let mut others =
            folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
        let found = Some(usual.clone())
            .filter(|path| path.exists())
            .or_else(|| others.find(|path| is_called(path, event_map::FILE_NAME)));
        let bytes = found.as_deref().map_or(Ok(Vec::new()), paths::bytes)?;
        let path = found.unwrap_or(usual);
        let names = event_map::read(&bytes).map_err(|error| Error::reading(&path, error))?;
        Ok(MapFile { path, bytes, names })
    }

    fn beside(file: &Path) -> Result<EventNames, Error> {
        if is_stream(file) {
            Ok(EventNames::new())
        } else {
            Ok(MapFile::open(folder_of(file))?.names)
        }
    }
}

fn is_named(document: &Document) -> bool {
    matches!(document.content, Content::Named(_))
}

impl Register {
    /// Gives labels to the named automata among `documents`, and collects the names of all. Of a
    /// document with several automata, the first is taken.
    ///
    /// Labels come from the event map of `folder`, where the result is going. If new ones `will_be_saved`
    /// there, no other run can take them until this register is dropped.
    pub fn label(
        documents: &mut [(PathBuf, Document)],
        folder: Option<&Path>,
        will_be_saved: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Register, Error> {
        let any_named = documents.iter().any(|(_, document)| is_named(document));
        let mut register = Register { unsaved: any_named, ..Register::default() };
        if let Some(folder) = folder.filter(|_| any_named) {
            register.lock = will_be_saved.then(|| FolderLock::take(folder));
            register.names = MapFile::open(folder)?.names;
        }
        let stored = register.names.iter().count();
        register.collect_names(documents, any_named, warnings)?;
        register.give_labels(documents, warnings)?;
        // With no new label, a long computation need not keep other runs waiting.
        if register.names.iter().count() == stored {
            register.lock = None;
        }
        Ok(register)
    }

    /// The names in the event map of `folder`, if it has one.
    pub fn of_folder(folder: &Path) -> Result<Register, Error> {
        Ok(Register { names: MapFile::open(folder)?.names, ..Register::default() })
    }

    /// Adds the names in the event map of `folder`.
    pub(crate) fn add_folder(&mut self, folder: &Path) -> Result<(), Error> {
        let MapFile { path, names, .. } = MapFile::open(folder)?;
        merge(&mut self.names, &names).map_err(|source| Error::NameClash { path, source })
    }

    /// Takes in the names of the files that have labels. Unless other labels `depend` on them, a
    /// fault in them is only a warning.
    fn collect_names(
        &mut self,
        documents: &[(PathBuf, Document)],
        depend: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<(), Error> {
        let mut seen = Vec::new();
        for (path, document) in documents.iter().filter(|(_, document)| !is_named(document)) {
            self.unsaved |= document.event_names.iter().next().is_some();
            let mut merged = merge(&mut self.names, &document.event_names);
            if !seen.contains(&folder_of(path)) {
                seen.push(folder_of(path));
                match MapFile::beside(path) {
                    Ok(names) => merged = merged.and(merge(&mut self.names, &names)),
                    Err(error) if depend => return Err(error),
                    Err(error) => warnings.push(Warning::new(format_args!(
                        "{error}\n  events are shown without their names"
                    ))),
                }
            }
            match merged.map_err(|source| Error::NameClash { path: path.clone(), source }) {
                Err(error) if depend => return Err(error),
                Err(error) => warnings.push(Warning::new(error)),
                Ok(()) => {}
            }
        }
        Ok(())
    }

    /// Files that say which events are controllable go first, and the others follow their labels.
    fn give_labels(
        &mut self,
        documents: &mut [(PathBuf, Document)],
        warnings: &mut Vec<Warning>,
    ) -> Result<(), Error> {
        let mut maps = HashMap::new();
        for silent in [false, true] {
            for (path, document) in documents.iter_mut() {
                let Content::Named(automata) = &document.content else { continue };
                let Some(automaton) = automata.first() else { continue };
                if automaton.unstated_events().next().is_some() != silent {
                    continue;
                }
                if !maps.contains_key(folder_of(path)) {
                    maps.insert(folder_of(path).to_owned(), MapFile::beside(path)?);
                }
                let preferred =
                    preferences(path, automaton, &self.names, &maps[folder_of(path)], warnings);
                let labelled = automaton.label(&mut self.names, &preferred);
                let labelled =
                    labelled.map_err(|source| Error::Label { path: path.clone(), source })?;
                document.content = Content::Automaton(labelled);
            }
        }
        Ok(())
    }

    /// Whether the inputs had names inside them, which a file of labels loses.
    pub fn has_own_names(&self) -> bool {
        self.unsaved
    }

    /// Adds the names to the event map of `folder`, if they would be lost otherwise or if `always`.
    pub fn save(
        &self,
        folder: &Path,
        always: bool,
        transaction: &mut Transaction,
    ) -> Result<(), Error> {
        if !self.unsaved && (!always || self.names == EventNames::new()) {
            return Ok(());
        }
        if self.lock.is_none() {
            transaction.lock(folder);
        }
        let MapFile { path, bytes, names: stored } = MapFile::open(folder)?;
        let mut names = stored.clone();
        merge(&mut names, &self.names)
            .map_err(|source| Error::NameClash { path: path.clone(), source })?;
        if names != stored {
            transaction.stage_bytes(&path, event_map::write(&names, &bytes))?;
        }
        Ok(())
    }
}
