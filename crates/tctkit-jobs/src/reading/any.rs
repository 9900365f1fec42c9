//! Any file that tctkit knows, for the jobs that take them all.

use super::texts::{generator, is_controller, parse_problem};
use crate::error::{Error, Result};
use std::path::Path;
use tctkit_composition::{Export, Generator, Problem};
use tctkit_files::paths::{self, is_called};
use tctkit_files::{FileStore, neighbours};
use tctkit_formats::guards::GuardsFile;
use tctkit_formats::{Cause, Document, decode_text, event_map, makeit, read_beside};

/// The endings of the files that can hold a whole model.
pub(super) const MODEL_EXTENSIONS: [&str; 3] = ["cif", "wmod", "xml"];

pub enum Any {
    Model(Document),
    /// A problem file or an export's manifest, and the warnings about it.
    Problem(Problem, Vec<Error>),
    Generator(Generator),
    Guards(GuardsFile),
    /// An event map, a log or a picture: sound, but nothing to compute with.
    Companion(&'static str),
    /// None of these, and the error for whoever needed it.
    Foreign(Error),
}

impl Any {
    /// Recognises a file by its content. It fails when the file is of a known kind and broken.
    pub fn open(store: &mut FileStore, path: &Path) -> Result<Any> {
        let bytes = paths::bytes(path)?;
        if is_called(path, event_map::FILE_NAME) {
            event_map::read(&bytes).map_err(|error| Error::reading(path, error))?;
            return Ok(Any::Companion("an event map"));
        }
        let error = match read_beside(&bytes, &mut neighbours(path)) {
            Ok(document) => return Ok(Any::Model(document)),
            Err(error) => error,
        };
        let decoded = decode_text(&bytes).map(|text| text.content);
        let lower = decoded.as_deref().unwrap_or_default().to_ascii_lowercase();
        let is_json = lower.trim_start().starts_with('{');
        let has_line = |start: &str| {
            lower
                .lines()
                .any(|line| line.trim_start().trim_start_matches(['[', ' ']).starts_with(start))
        };
        let mut parse = |parse: fn(&str) -> _| {
            parse_problem(store, path, &bytes, parse)
                .map(|(problem, warnings)| Any::Problem(problem, warnings))
        };
        if is_controller(&lower) {
            generator(store, path, &bytes).map(Any::Generator)
        } else if is_json && lower.contains("\"tctkit-guards\"") {
            GuardsFile::read(&bytes).map(Any::Guards).map_err(|error| Error::reading(path, error))
        } else if is_json && lower.contains("\"tctkit-composition\"") {
            parse(|text| Ok(Export::read_manifest(text)?.0))
        } else if is_json && lower.contains("\"tctkit-") {
            Err(Error::reading(path, error))
        } else if (is_json && lower.contains("\"target\"") && lower.contains("\"behavio"))
            || has_line("target]")
            || has_line("behavior]]")
        {
            parse(Problem::parse)
        } else if decoded.is_ok() && (is_called(path, "MAKEIT.TXT") || is_log(&bytes, &error.cause))
        {
            Ok(Any::Companion("a TCT log"))
        } else if has_line("digraph") || has_line("<svg") {
            Ok(Any::Companion("a picture"))
        } else if error.cause == Cause::Unrecognized
            || is_json
            || lower.trim().is_empty() && decoded.is_ok()
        {
            Ok(Any::Foreign(Error::reading(path, error)))
        } else {
            Err(Error::reading(path, error))
        }
    }
}

/// Whether `path` is meant to be a model and not a composition problem. A pipe is not looked into.
pub fn holds_model(path: &Path) -> bool {
    MODEL_EXTENSIONS.contains(&&*paths::extension_of(path))
        || path.is_file() && matches!(Any::open(&mut FileStore::default(), path), Ok(Any::Model(_)))
}

fn is_log(bytes: &[u8], as_model: &Cause) -> bool {
    *as_model == Cause::Unrecognized
        && makeit::read(bytes).is_ok_and(|entries| entries.iter().any(|entry| entry.size.is_some()))
}
