//! What is remembered from reading to writing.

use super::maps::Maps;
use crate::disk::paths::{folder_of, is_stream};
use crate::disk::{Safeguards, Transaction, unfinished_write};
use crate::{Error, Warning};
use std::collections::HashSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use tctkit_formats::{Document, Format};

/// Reads the inputs of one job, and writes its results.
#[derive(Default)]
pub struct FileStore {
    /// Which automaton to take from a file that holds several.
    pub selection: Option<String>,
    /// Where the result is going. Events that have only names are computed with the labels there.
    pub home: Option<PathBuf>,
    /// That of the first binary input.
    pub dialect: Option<Format>,
    /// Whether a result's folder also gets the names that its files do not use.
    pub copies_maps: bool,
    /// What a person should know. The front takes them away.
    pub warnings: Vec<Warning>,
    /// Whether some input had names inside it.
    pub(super) has_own_names: bool,
    pub(super) maps: Maps,
    /// What its commits must take care of.
    pub safeguards: Safeguards,
    /// The folders that it has read from.
    pub(super) folders: HashSet<PathBuf>,
}

impl FileStore {
    /// Commits `transaction` so that no file of the user's is lost, and warns of the copies it kept.
    ///
    /// # Errors
    ///
    /// A file could not be moved into its place, or a copy could not be kept.
    pub fn commit(&mut self, transaction: Transaction) -> Result<(), Error> {
        let warnings = self.safeguards.commit(transaction)?;
        self.warnings.extend(warnings);
        Ok(())
    }

    /// Notes that the job has read the text file at `path`.
    pub fn note_text(&mut self, path: &Path) {
        self.safeguards.note_source(path, true);
        self.note_folder_of(path);
    }

    /// Notes that the job has read `document` from `path`, and from the files that it imports.
    pub fn note_document(&mut self, path: &Path, document: &Document) {
        self.safeguards.note_source(path, !document.format.is_binary());
        self.note_folder_of(path);
        document.imports.iter().for_each(|import| self.note_text(Path::new(import)));
    }

    /// Warns, once for each folder, if the last write beside `file` did not finish.
    pub fn note_folder_of(&mut self, file: &Path) {
        let folder = folder_of(file);
        let own = folder.canonicalize().unwrap_or_else(|_| folder.into());
        if !is_stream(file) && self.folders.insert(own) {
            self.warnings.extend(unfinished_write(folder));
        }
    }

    /// Adds a warning about the file at `path`.
    pub fn warn(&mut self, path: &Path, text: impl Display) {
        self.warnings.push(Warning::about(path, text));
    }
}
