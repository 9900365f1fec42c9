//! The names of some files, for a program that reads and writes them by itself.

use super::maps::MapFile;
use super::state::FileStore;
use crate::disk::{FolderLock, Standing, Transaction};
use crate::{Error, Value, Warning};
use std::path::{Path, PathBuf};
use tctkit_automata::EventNames;
use tctkit_automata::events::Operand;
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

impl Register {
    /// Gives the events of `documents` one label for each name, and collects the names of all. Of a
    /// document with several automata, the first is taken.
    ///
    /// Labels come from the event map of `folder`, where the result is going. If new ones `will_be_saved`
    /// there, no other run can take them until this register is dropped.
    ///
    /// # Errors
    ///
    /// An event map is broken, or two files disagree on an event.
    pub fn label(
        documents: &mut [(PathBuf, Document)],
        folder: Option<&Path>,
        will_be_saved: bool,
        warnings: &mut Vec<Warning>,
    ) -> Result<Register, Error> {
        let mut store = FileStore { home: folder.map(Path::to_owned), ..FileStore::default() };
        let mut inputs = Vec::new();
        for (path, document) in documents.iter() {
            let mut document = document.clone();
            document.notes.clear();
            if let Content::Named(all) = &mut document.content {
                all.truncate(1);
            }
            inputs.push(store.one(path, document)?);
        }
        let names = store.align(&mut inputs, |_| None)?;
        store.warn_of_unstated(&inputs);
        let mut register = Register { names, unsaved: store.has_own_names, lock: None };
        if let Some(folder) = folder.filter(|_| will_be_saved && register.unsaved) {
            // Nothing is committed, so this only chooses the labels and takes the lock.
            let mut trial = Transaction::default();
            let labels = inputs.iter().flat_map(|input| input.value.events());
            let labels = Vec::from_iter(std::collections::BTreeSet::from_iter(labels));
            let operand = Operand::new(&labels, &register.names);
            if folder.is_dir() {
                let placed = store.place(operand, folder, &[], &[], &mut trial)?;
                inputs.iter_mut().for_each(|input| input.value.relabel(&placed.change));
                let is_new = placed.map != store.names_of(folder)?;
                register.lock = trial.take_lock().filter(|_| is_new);
                register.names = placed.map;
            }
        }
        for ((_, document), input) in documents.iter_mut().zip(inputs) {
            document.content = match input.value {
                Value::Automaton(automaton) => Content::Automaton(automaton),
                Value::ControlData(data) => Content::ControlData(data),
            };
        }
        warnings.append(&mut store.warnings);
        Ok(register)
    }

    /// The names in the event map of `folder`, if it has one.
    ///
    /// # Errors
    ///
    /// The event map is broken.
    pub fn of_folder(folder: &Path) -> Result<Register, Error> {
        Ok(Register { names: FileStore::default().names_of(folder)?, ..Register::default() })
    }

    /// Whether the inputs had names inside them, which a file of labels loses.
    pub fn has_own_names(&self) -> bool {
        self.unsaved
    }

    /// Adds the names to the event map of `folder`, if they would be lost otherwise or if `always`.
    ///
    /// # Errors
    ///
    /// The names clash with those of the event map, or it cannot be written.
    pub fn save(
        &self,
        folder: &Path,
        always: bool,
        transaction: &mut Transaction,
    ) -> Result<(), Error> {
        if !self.unsaved && (!always || self.names.is_empty()) {
            return Ok(());
        }
        if self.lock.is_none() {
            transaction.lock(folder);
        }
        let MapFile { path, bytes, names: stored } = FileStore::default().maps.open(folder)?;
        let mut names = stored.clone();
        for (label, name, basis) in
            self.names.entries().filter(|&(label, name, _)| stored.name(label) != Some(name))
        {
            let added = names.insert_as(label, name, basis);
            added.map_err(|source| Error::NameClash { path: path.clone(), source })?;
        }
        if names != stored {
            transaction.stage_bytes(&path, event_map::write(&names, &bytes))?;
            transaction.regard(&path, Standing::Extended);
        }
        Ok(())
    }
}
