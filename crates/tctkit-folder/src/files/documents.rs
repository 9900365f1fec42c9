//! Files as documents.

use super::paths::{bytes, extension_of};
use crate::Error;
use std::path::{Path, PathBuf};
use tctkit_formats::{Content, Document};

/// The content of a model file of any format.
pub fn read_document(path: &Path) -> Result<Document, Error> {
    tctkit_formats::read(&bytes(path)?).map_err(|error| Error::reading(path, error))
}

/// Whether a file met in a folder claims by its extension to be a model, so that it is a fault and
/// not a stranger if it cannot be read.
pub fn is_model(path: &Path) -> bool {
    ["des", "dat", "ads", "pds", "pdt", "gen", "fsm", "fm", "wmod", "tds"]
        .contains(&&*extension_of(path))
}

/// One document for each automaton of a file that holds several, under the automaton's name.
pub fn split(path: &Path, mut document: Document) -> Vec<(PathBuf, Document)> {
    let Content::Named(automata) = &mut document.content else {
        return vec![(path.to_owned(), document)];
    };
    let (automata, mut notes) = (std::mem::take(automata), std::mem::take(&mut document.notes));
    let part = |automaton: tctkit_formats::NamedAutomaton| {
        let mut part = document.clone();
        (part.name, part.notes) = (Some(automaton.name().into()), std::mem::take(&mut notes));
        part.content = Content::Named(vec![automaton]);
        (path.to_owned(), part)
    };
    automata.into_iter().map(part).collect()
}
