//! From files to a model that is to be run.

use super::input::Input;
use super::network::Branching;
use super::state::FileStore;
use crate::disk::paths::stem;
use crate::disk::read_document;
use crate::{Error, Value, Wanted, find, words};
use std::path::{Path, PathBuf};
use tctkit_automata::Kind;
use tctkit_automata::events::{self, Operand};
use tctkit_formats::{Content, Format};
use tctkit_models::{Component, Model};
use tctkit_synthesis::{Budget, list_model};

/// The files of a system.
#[derive(Default)]
#[non_exhaustive]
pub struct Sources {
    /// One whole model, or plain automata.
    pub files: Vec<PathBuf>,
    /// The components of the plant.
    pub plants: Vec<PathBuf>,
    /// Specifications, each of which constrains only its own events.
    pub specs: Vec<PathBuf>,
    /// Ready supervisors, which take the place of a synthesis.
    pub supervisors: Vec<PathBuf>,
}

impl Sources {
    /// These files, in the order of the fields.
    pub fn new([files, plants, specs, supervisors]: [Vec<PathBuf>; 4]) -> Sources {
        Sources { files, plants, specs, supervisors }
    }

    /// All its files.
    pub fn paths(&self) -> impl Iterator<Item = &PathBuf> {
        [&self.files, &self.plants, &self.specs, &self.supervisors].into_iter().flatten()
    }
}

impl FileStore {
    /// The model of `sources`, and whether it still needs a supervisor. It does not if it has ready ones,
    /// or is only plain files.
    ///
    /// # Errors
    ///
    /// A file is missing or broken, or two files disagree on an event.
    pub fn system(&mut self, sources: &Sources) -> Result<(Model, bool), Error> {
        let Sources { files, plants, specs, supervisors } = sources;
        if files.is_empty() && supervisors.is_empty() {
            return Ok((
                self.network(
                    &Vec::from_iter(plants.iter().chain(specs).map(PathBuf::as_path)),
                    plants.len(),
                )?,
                true,
            ));
        }
        let mut document = None;
        if let ([only], [], []) = (&files[..], &plants[..], &specs[..]) {
            let path = find(only, Wanted::Model)?;
            document = Some((read_document(&path)?, path));
        }
        let model = match document {
            Some((document, path))
                if [Format::Cif, Format::Wmod, Format::Xml].contains(&document.format) =>
            {
                let is_alone = matches!(&document.content, Content::Named(all) if all.len() == 1)
                    && document.format == Format::Xml;
                let model = self.model_in(&path, document, is_alone.then_some(Kind::Plant))?;
                if supervisors.is_empty() {
                    // Automata with no kind, such as those of CIF's explorer, are run as they are.
                    let is_ready =
                        !model.parts().kindless.is_empty() && model.requirements().is_empty();
                    return Ok((model, !is_alone && !is_ready));
                }
                let inputs =
                    self.files(&Vec::from_iter(supervisors.iter().map(PathBuf::as_path)))?;
                under_ready(&model, inputs)?
            }
            _ => {
                let roles = [
                    (files, None),
                    (plants, Some(Kind::Plant)),
                    (specs, Some(Kind::Specification)),
                    (supervisors, Some(Kind::Supervisor)),
                ];
                let given = roles
                    .iter()
                    .flat_map(|(paths, role)| paths.iter().map(|path| (path.as_path(), *role)));
                let combined = self.combine(&Vec::from_iter(given), Branching::Allowed)?;
                // Files with no flag are a plain sync, and supervisors with no plant run by themselves.
                let has_flags = !plants.is_empty() || !specs.is_empty() || !supervisors.is_empty();
                match has_flags && combined.has_plant() {
                    true => self.without_free_events(combined),
                    false => combined.with_free_events(),
                }
            }
        };
        self.warn_of_unsupervised(&model, supervisors);
        Ok((model, false))
    }

    /// The supervisor in a file, as one automaton.
    ///
    /// Other tools save theirs together with the plants: as guards, or as further automata. Of such
    /// a file, the closed loop is listed.
    ///
    /// # Errors
    ///
    /// The file is missing or broken, or its closed loop is too large to list.
    pub fn supervisor(&mut self, path: &Path, budget: &Budget) -> Result<Input, Error> {
        let path = &find(path, Wanted::Model)?;
        let document = read_document(path)?;
        let is_closed_loop = match &document.content {
            Content::Named(all) => all.len() > 1 && self.selection.is_none(),
            content => matches!(content, Content::Model(_)),
        };
        if !is_closed_loop {
            return self.one(path, document);
        }
        let format = document.format;
        let model = self.model_in(path, document, Some(Kind::Plant))?;
        let listed = list_model(&model.as_one_plant(), budget)
            .map_err(|error| Error::from(error).in_model(path))?;
        let (value, names) = (Value::Automaton(listed), model.names().clone());
        Ok(Input { path: path.clone(), name: stem(path), format, value, names })
    }

    /// TCT's files do not tell an event that is never allowed from one that is left alone.
    fn warn_of_unsupervised(&mut self, model: &Model, supervisors: &[PathBuf]) {
        let ready = Vec::from_iter(
            model
                .components()
                .iter()
                .filter(|one| one.role() == Kind::Supervisor)
                .map(Component::automaton),
        );
        let mut free = model.events();
        free.retain(|event| {
            event.is_controllable()
                && ready.iter().all(|one| one.declared_alphabet().binary_search(event).is_err())
        });
        if let Some(first) = supervisors
            .first()
            .filter(|_| !free.is_empty() && ready.iter().any(|one| !one.declares_alphabet()))
        {
            let free = words::events(&free, model.names());
            self.warn(first, format_args!("no supervisor has these controllable events, so none holds them back: {free}\n  help: if one is meant to forbid them, give it a loop on them at an unreachable state"));
        }
    }
}

/// `model` with these automata as its supervisors. Their events are matched with the model's by name.
///
/// # Errors
///
/// One is nondeterministic, or has an event that the model lacks.
pub fn under_ready(model: &Model, inputs: Vec<Input>) -> Result<Model, Error> {
    let own = model.events();
    let mut components = Vec::new();
    for mut input in inputs {
        input.operand()?;
        let alphabet = input.value.events();
        let theirs = Operand { yields: true, ..Operand::new(&alphabet, &input.names) };
        let aligned = events::align(&[Operand::new(&own, model.names()), theirs])
            .map_err(|clash| Error::about(&input.path, clash))?;
        // The model keeps its labels, so the supervisor's are carried back to those.
        let label = |event| {
            own.iter()
                .copied()
                .find(|&one| aligned.changes[0].of(one) == aligned.changes[1].of(event))
        };
        if let Some(&stranger) = alphabet.iter().find(|&&event| label(event).is_none()) {
            return Err(Error::about(
                &input.path,
                format_args!("the model has no event {}", words::event(stranger, &input.names)),
            ));
        }
        input
            .value
            .relabel(&alphabet.iter().filter_map(|&event| Some((event, label(event)?))).collect());
        let Value::Automaton(automaton) = input.value else { unreachable!("it is an operand") };
        components.push(Component::new(&input.name, Kind::Supervisor, automaton));
    }
    Ok(model.with_components(components, model.names().clone()))
}
