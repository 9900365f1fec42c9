//! What is remembered from reading to writing.

use super::maps::Maps;
use crate::Warning;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use tctkit_formats::Format;

/// Reads the inputs of one job, and writes its results.
#[derive(Default)]
pub struct Desk {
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
}

impl Desk {
    pub(crate) fn warn(&mut self, path: &Path, text: impl Display) {
        self.warnings.push(Warning::about(path, text));
    }
}
