//! The labels that a result gets in its folder, which are chosen under that folder's lock.

use super::maps::MapFile;
use super::state::FileStore;
use crate::disk::paths::{extension_of, folder_of, identity, is_same, stem};
use crate::disk::{Standing, Transaction, read_document};
use crate::{Error, Value, words};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;
use tctkit_automata::events::{self, Clash, Operand, Placed};
use tctkit_automata::{Event, EventNames};
use tctkit_formats::{Content, Feature, Format, LabelError, NamedAutomaton, event_map};

/// A file's length and time of change.
type Stamp = (u64, SystemTime);

/// The numbers that files use, so that writing many files into a folder parses each only once. Nobody
/// waits for this lock, since in a forked process its holder may not exist.
static NUMBERS: Mutex<BTreeMap<PathBuf, (Stamp, Vec<Event>)>> = Mutex::new(BTreeMap::new());

fn identify(path: &Path) -> Option<(PathBuf, Stamp)> {
    let file = path.metadata().ok().filter(|file| file.is_file())?;
    Some((std::path::absolute(path).ok()?, (file.len(), file.modified().ok()?)))
}

fn remember(path: &Path, numbers: Vec<Event>) {
    if let Some(((path, stamp), mut known)) = identify(path).zip(NUMBERS.try_lock().ok()) {
        known.insert(path, (stamp, numbers));
    }
}

/// Notes the numbers that `all` automata of a file spell, which saves parsing it again.
pub(super) fn remember_numbers(path: &Path, all: &[NamedAutomaton]) {
    remember(path, all.iter().flat_map(NamedAutomaton::numbers).collect());
}

/// The labels that a file has, or the numbers that it spells. One that cannot be read has none.
fn numbers_in(path: &Path) -> Vec<Event> {
    let known = identify(path).zip(NUMBERS.try_lock().ok()).and_then(|((path, stamp), known)| {
        known.get(&path).filter(|(then, _)| *then == stamp).map(|(_, numbers)| numbers.clone())
    });
    known.unwrap_or_else(|| {
        let numbers = match read_document(path).map(|document| document.content) {
            Ok(Content::Automaton(automaton)) => automaton.declared_alphabet().to_vec(),
            Ok(Content::ControlData(data)) => data.events(),
            Ok(Content::Named(all)) => all.iter().flat_map(|one| one.numbers()).collect(),
            _ => Vec::new(),
        };
        remember(path, numbers.clone());
        numbers
    })
}

/// The files of `folder` that may hold automata or control data, but for those to be `replaced`.
fn model_files(folder: &Path, replaced: &[&Path]) -> Vec<PathBuf> {
    let is_model = |path: &PathBuf| {
        Format::from_extension(&extension_of(path)).is_some_and(|format| !format.is_picture())
    };
    let is_replaced = |path: &PathBuf| {
        replaced.iter().any(|other| other.file_name() == path.file_name() && is_same(other, path))
    };
    let files = folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path());
    let mut files: Vec<PathBuf> =
        files.filter(|path| is_model(path) && !is_replaced(path) && path.is_file()).collect();
    files.sort();
    files
}

impl FileStore {
    /// The names in the event map of `folder`, if it has one.
    ///
    /// # Errors
    ///
    /// The event map is broken.
    pub fn names_of(&mut self, folder: &Path) -> Result<EventNames, Error> {
        Ok(self.maps.open(folder)?.names)
    }

    /// The files of `folder` that have a label to which `names` gives another name than its event map does.
    pub fn renamed_files(&mut self, folder: &Path, names: &EventNames) -> Vec<PathBuf> {
        let stored = self.names_of(folder).unwrap_or_default();
        let is_renamed = |&label: &Event| stored.name(label) != names.name(label);
        let mut files = if stored == *names { Vec::new() } else { model_files(folder, &[]) };
        files.retain(|file| numbers_in(file).iter().any(is_renamed));
        files
    }

    /// The numbers that the files of `folder` use.
    pub fn numbers_of(folder: &Path) -> Vec<Event> {
        model_files(folder, &[]).iter().flat_map(|file| numbers_in(file)).collect()
    }

    /// The labels of `operand` in `folder`, where the files `replaced` are being written. New ones are
    /// added to its map in `transaction`, which keeps other runs waiting until it ends. No new name gets
    /// one of the labels `avoided`.
    ///
    /// # Errors
    ///
    /// The event map is broken, or its names clash with the operand's.
    pub fn place(
        &mut self,
        operand: Operand,
        folder: &Path,
        replaced: &[&Path],
        avoided: &[Event],
        transaction: &mut Transaction,
    ) -> Result<Placed, Error> {
        let subject = replaced.first().copied().unwrap_or(folder);
        let has_names = self.copies_maps && !operand.names.is_empty()
            || operand.alphabet.iter().any(|&label| operand.names.proper_name(label).is_some());
        if has_names {
            self.warnings.extend(transaction.lock(folder));
        }
        let MapFile { path, bytes, names: stored } = match self.maps.open(folder) {
            // A broken map is no reason to refuse a file that needs none.
            Err(_) if !has_names => return Ok(Placed::default()),
            opened => opened?,
        };
        let in_use = || {
            let files = model_files(folder, replaced);
            files
                .iter()
                .flat_map(|file| numbers_in(file))
                .chain(avoided.iter().copied())
                .collect::<BTreeSet<_>>()
        };
        let mut placed = events::place(operand, &stored, in_use).map_err(|clash| match clash {
            Clash::Parity { name, label } => {
                Error::Label { path: subject.into(), source: LabelError::Parity { name, label } }
            }
            _ => Error::about(
                subject,
                format_args!("cannot write: {clash}\n  help: write it into another folder"),
            ),
        })?;
        if self.copies_maps {
            let is_unused = |label| operand.alphabet.binary_search(&label).is_err();
            placed.map.borrow_from(operand.names, |label| {
                is_unused(label) && operand.names.basis(label).has_number
            });
        }
        if !placed.overruled.is_empty() {
            self.warn(subject, words::overruled(&placed.overruled));
        }
        if placed.map != stored {
            transaction.stage_bytes(&path, event_map::write(&placed.map, &bytes))?;
            transaction.regard(&path, Standing::Extended);
        }
        if !placed.settled.is_empty() {
            self.settle(folder, replaced, &placed, transaction)?;
        }
        Ok(placed)
    }

    /// Rewrites the files whose labels were chosen before anyone had said what is controllable. With the
    /// old ones, TCT would take one event for two.
    fn settle(
        &mut self,
        folder: &Path,
        replaced: &[&Path],
        placed: &Placed,
        transaction: &mut Transaction,
    ) -> Result<(), Error> {
        for path in model_files(folder, replaced) {
            if !placed.settled.touches(&numbers_in(&path)) {
                continue;
            }
            // A link to a file of this folder is relabelled with that file.
            let linked = identity(&path).filter(|_| path.is_symlink());
            if linked.as_ref().is_some_and(|file| is_same(folder_of(file), folder)) {
                continue;
            }
            let document = read_document(&path)?;
            let mut value = match document.content {
                _ if document.format.holds(Feature::EventNames) => continue,
                Content::Automaton(automaton) => Value::Automaton(automaton),
                Content::ControlData(data) => Value::ControlData(data),
                _ => continue,
            };
            let name = document.name.unwrap_or_else(|| stem(&path));
            let (old_map, mut content) = (self.names_of(folder)?, Vec::new());
            // A file that is exactly what we would write has no comment or layout to lose.
            let trial = FileStore::default().write_item(
                value.item(),
                &path,
                document.format,
                &name,
                &old_map,
                &mut content,
            );
            let is_as_we_write =
                trial.is_ok() && std::fs::read(&path).is_ok_and(|old| old == content);
            value.relabel(&placed.settled);
            content.clear();
            self.write_item(
                value.item(),
                &path,
                document.format,
                &name,
                &placed.map,
                &mut content,
            )?;
            // The labels of another folder's file go with the map there, so that file must not change.
            transaction.stage_over_link(&path, &content)?;
            let standing = if is_as_we_write { Standing::Renumbered } else { Standing::Rewritten };
            transaction.regard(&path, standing);
            let done = linked.map_or("it was rewritten".into(), |file| {
                format!("this link to {} was replaced by a copy", file.display())
            });
            self.warn(&path, format_args!("it is now known which of its events are controllable, so {done} with their new labels"));
        }
        Ok(())
    }
}
