//! Reading problems, models and automata.

use super::any::{Any, MODEL_EXTENSIONS};
use super::texts::{parse_problem, text};
use crate::context::Context;
use crate::error::{Needed, Result};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tctkit_automata::{Automaton, Kind};
use tctkit_composition::Problem;
use tctkit_files::paths::{bytes, extension_of};
use tctkit_files::{Input, Wanted, find, read_document, words};
use tctkit_formats::{Content, Document};
use tctkit_models::Model;

/// An input of a job.
pub enum Given<T> {
    /// The file that holds it.
    File(PathBuf),
    /// The input itself.
    Value(Arc<T>),
}

/// Where a job gets its model.
#[non_exhaustive]
pub enum ModelSource {
    /// One file that says which of its automata are plants.
    File(PathBuf),
    /// The files of the plants, and those of the specifications.
    Parts(Vec<PathBuf>, Vec<PathBuf>),
    /// The model itself.
    Value(Arc<Model>),
}

/// A sentence for each component of `model` that has no initial location or no marked one. It starts with
/// the line of that component, or else with the `file` of the model.
pub(crate) fn gaps(model: &Model, file: Option<&Path>) -> Vec<String> {
    let parts = model.parts();
    let in_words = |(slot, kind): (usize, &str)| {
        let line =
            parts.headers.get(slot).map(|&place| parts.locate(place)).filter(|at| !at.is_empty());
        let place =
            line.or(file.map(|file| format!("{}: ", words::shown(file)))).unwrap_or_default();
        // A text that is no file has a line and no name.
        let (place, name) = (place.trim_start_matches(": "), parts.slot_name(slot));
        format!("{place}{name}: no {kind} location, so the supervisor is empty")
    };
    model.gaps().into_iter().map(in_words).collect()
}

/// `inputs` as the operands of a procedure that needs them deterministic.
pub(crate) fn operands(inputs: &[Input]) -> Result<Vec<&Automaton>> {
    inputs.iter().map(|input| Ok(input.operand()?)).collect()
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
}

impl Context {
    /// `bytes` as text, in whichever encoding they have. Messages say that they are from `path`.
    ///
    /// # Errors
    ///
    /// They are not text.
    pub fn text(&mut self, path: &Path, bytes: &[u8]) -> Result<String> {
        self.read(|store| text(store, path, bytes))
    }

    /// The problem that is `given`.
    ///
    /// # Errors
    ///
    /// Its file is missing or has a mistake.
    pub fn problem(&mut self, given: &Given<Problem>) -> Result<Arc<Problem>> {
        let path = match given {
            Given::File(path) => self.subject.insert(path.clone()),
            Given::Value(problem) => return Ok(Arc::clone(problem)),
        };
        let path = &find(path, Wanted::File)?;
        let (problem, warnings) = self.read(|store| {
            store.note_text(path);
            let parsed = parse_problem(store, path, &bytes(path)?, Problem::parse);
            parsed.map_err(|error| error.perhaps_another_kind(path, Needed::Problem))
        })?;
        warnings.iter().for_each(|warning| self.warn(warning));
        Ok(Arc::new(problem))
    }

    pub(crate) fn model(&mut self, source: &ModelSource) -> Result<Arc<Model>> {
        let model = match source {
            ModelSource::Value(model) => Arc::clone(model),
            ModelSource::File(path) => {
                self.subject = Some(path.clone());
                self.read(|store| store.model(path))?.into()
            }
            ModelSource::Parts(plants, specs) => {
                let paths = Vec::from_iter(plants.iter().chain(specs).map(PathBuf::as_path));
                self.read(|store| store.network(&paths, plants.len()))?.into()
            }
        };
        self.names = model.names().clone();
        self.warn_of_gaps(&model);
        Ok(model)
    }

    /// Warns of the components of `model` that have no initial location or no marked one.
    pub(crate) fn warn_of_gaps(&self, model: &Model) {
        gaps(model, self.subject.as_deref()).into_iter().for_each(|gap| self.warn(gap));
    }

    /// Whether `path` holds a model, and not one plain automaton. A pipe is not looked into.
    pub(crate) fn has_whole_model(&self, path: &Path) -> bool {
        let is_whole = |document: Document| self.is_whole(&document) || self.has_several(&document);
        let may_be = path.is_file() && MODEL_EXTENSIONS.contains(&&*extension_of(path));
        may_be && read_document(path).is_ok_and(is_whole)
    }

    /// Reads automata and control data, with one label for each event. `role` tells their parts.
    pub(crate) fn load<'a>(
        &mut self,
        paths: impl IntoIterator<Item = &'a PathBuf>,
        role: impl Fn(usize) -> Option<Kind>,
    ) -> Result<Vec<Input>> {
        let paths = Vec::from_iter(paths.into_iter().map(PathBuf::as_path));
        let inputs = self.read(|store| store.files(&paths))?;
        self.align(inputs, role)
    }

    /// The second half of [`Context::load`], for files that are read already.
    fn align(
        &mut self,
        mut inputs: Vec<Input>,
        role: impl Fn(usize) -> Option<Kind>,
    ) -> Result<Vec<Input>> {
        self.names = self.read(|store| {
            store.align(&mut inputs, role).inspect(|_| store.warn_of_unstated(&inputs))
        })?;
        Ok(inputs)
    }

    /// The automata of a file, or the one that is selected.
    pub(crate) fn parts(&mut self, path: &Path, document: Document) -> Result<Vec<Input>> {
        if !self.has_several(&document) {
            return Ok(vec![self.only(path, document)?]);
        }
        let inputs = self.read(|store| store.parts(path, document))?;
        self.align(inputs, |_| None)
    }

    /// The one automaton or table of a file.
    pub(crate) fn only(&mut self, path: &Path, document: Document) -> Result<Input> {
        let input = self.read(|store| store.one(path, document))?;
        Ok(self.align(vec![input], |_| None)?.remove(0))
    }

    /// All that `document` holds, as a model. An automaton that has no role is a plant.
    pub(crate) fn whole(&mut self, path: &Path, document: Document) -> Result<Model> {
        self.read(|store| store.model_in(path, document, Some(Kind::Plant)))
    }

    /// Whether `document` has several automata, of which none is selected.
    pub(crate) fn has_several(&self, document: &Document) -> bool {
        self.store.selection.is_none()
            && matches!(&document.content, Content::Named(all) if all.len() > 1)
    }

    /// Whether `document` is more than a list of automata that TCT could have.
    pub(crate) fn is_whole(&self, document: &Document) -> bool {
        match &document.content {
            Content::Named(all) => {
                self.store.selection.is_none() && all.iter().any(|one| one.has_other_starts())
            }
            content => matches!(content, Content::Model(_)),
        }
    }
}
