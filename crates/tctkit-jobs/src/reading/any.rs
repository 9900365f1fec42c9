//! Any file that tctkit knows, for the jobs that take them all.

use super::inputs::{MODEL_EXTENSIONS, parse_problem, text};
use crate::context::Context;
use crate::error::{Error, Result};
use std::io::Read;
use std::path::Path;
use tctkit_composition::{Export, Generator, Problem};
use tctkit_files::paths::{self, is_called};
use tctkit_files::{FileStore, Wanted, find, neighbours};
use tctkit_formats::guards::GuardsFile;
use tctkit_formats::{Cause, Document, decode_text, event_map, makeit, read_beside};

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
    /// [`Any::open`] for a file that the job works on.
    pub fn read(context: &mut Context, path: &Path) -> Result<Any> {
        context.read(|store| {
            let any = Any::open(store, path);
            match &any {
                Ok(Any::Model(document)) => store.note_document(path, document),
                _ => store.note_text(path),
            }
            any
        })
    }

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

fn is_controller(text: &str) -> bool {
    text.trim_start().starts_with('{') && text.contains("\"tctkit-controller\"")
}

fn generator(store: &mut FileStore, path: &Path, bytes: &[u8]) -> Result<Generator> {
    let text = text(store, path, bytes)?;
    Generator::from_json(&text).map_err(|mistake| Error::mistake(path, &text, &mistake))
}

impl Context {
    /// The generator in a controller file.
    ///
    /// # Errors
    ///
    /// The file is missing or has a mistake.
    pub fn generator(&mut self, path: &Path) -> Result<Generator> {
        let path = &find(path, Wanted::File)?;
        self.store.note_text(path);
        self.read(|store| generator(store, path, &paths::bytes(path)?))
    }
}

/// The controller in `path`, if it is a controller file. Only the start of any other file is read.
pub fn controller_file(context: &mut Context, path: &Path) -> Result<Option<Generator>> {
    const SAMPLE: u64 = 256;
    let mut start = Vec::new();
    // A pipe can be read only once, and whoever needs the file reports why it cannot be read.
    let file = path.is_file().then(|| std::fs::File::open(path).ok()).flatten();
    let is_read = file.is_some_and(|file| file.take(SAMPLE).read_to_end(&mut start).is_ok());
    if !is_read || start.iter().find(|byte| byte.is_ascii_graphic()) != Some(&b'{') {
        return Ok(None);
    }
    context.store.note_text(path);
    context.pass_on_warnings();
    let bytes = paths::bytes(path)?;
    let is_controller = decode_text(&bytes).is_ok_and(|text| is_controller(&text.content));
    is_controller.then(|| context.read(|store| generator(store, path, &bytes))).transpose()
}

fn is_log(bytes: &[u8], as_model: &Cause) -> bool {
    *as_model == Cause::Unrecognized
        && makeit::read(bytes).is_ok_and(|entries| entries.iter().any(|entry| entry.size.is_some()))
}
