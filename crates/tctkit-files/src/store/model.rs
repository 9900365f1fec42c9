//! From files to a model, and back.

use super::destination::Destination;
use super::drawing::Drawing;
use super::input::Input;
use super::state::FileStore;
use crate::disk::{Transaction, read_document};
use crate::{Error, Value, Wanted, find, words};
use std::path::Path;
use tctkit_automata::{EventNames, Kind};
use tctkit_formats::{Content, Document, Picture};
use tctkit_models::internal::Draft;
use tctkit_models::{Component, Model};

/// In a model, an automaton may be nondeterministic.
pub(super) fn branching_component(input: Input, role: Kind) -> Component {
    let Value::Automaton(automaton) = input.value else { unreachable!("it has a role") };
    let plain = Component::new(&input.name, role, automaton);
    match plain.automaton().nondeterminism() {
        Some(_) => {
            Component::with_edges(&input.name, role, plain.automaton(), plain.edges().collect())
        }
        None => plain,
    }
}

impl FileStore {
    /// All automata of a file, aligned.
    ///
    /// # Errors
    ///
    /// The file is missing or broken, or holds more than automata.
    pub fn all_parts(&mut self, path: &Path) -> Result<(Vec<Input>, EventNames), Error> {
        let path = &find(path, Wanted::Model)?;
        let mut inputs = self.parts(path, read_document(path)?)?;
        let names = self.align(&mut inputs, |_| None)?;
        Ok((inputs, names))
    }

    /// The model in a file that says which of its automata are plants.
    ///
    /// # Errors
    ///
    /// The file is missing or broken, or an automaton has no role.
    pub fn model(&mut self, path: &Path) -> Result<Model, Error> {
        let path = &find(path, Wanted::Model)?;
        self.whole_model(path, read_document(path)?)
    }

    /// [`FileStore::model`] for a file that has been read.
    ///
    /// # Errors
    ///
    /// An automaton has no role, or two disagree on an event.
    pub fn whole_model(&mut self, path: &Path, document: Document) -> Result<Model, Error> {
        let model = self.model_in(path, document, None)?;
        if let free @ [_, ..] = model.free_events() {
            let free = words::events(free, model.names());
            self.warn(
                path,
                format_args!(
                    "no plant declares these events, so they are free in the plant: {free}"
                ),
            );
        }
        Ok(model)
    }

    /// All that `document` holds, as a model. An automaton whose role is not given has that of `usual`.
    ///
    /// # Errors
    ///
    /// An automaton has no role, or two disagree on an event.
    pub fn model_in(
        &mut self,
        path: &Path,
        mut document: Document,
        usual: Option<Kind>,
    ) -> Result<Model, Error> {
        self.note_document(path, &document);
        let starts: Vec<Vec<u32>> = match &mut document.content {
            Content::Named(all) => all.iter_mut().map(|one| one.take_other_starts()).collect(),
            _ => Vec::new(),
        };
        if let Content::Model(model) = document.content {
            document.notes.iter().for_each(|note| self.warn(path, &note.text));
            self.has_own_names = true;
            return Ok(*model);
        }
        let whole = document.whole_model.take();
        let mut inputs = self.parts(path, document)?;
        let names = self.align(&mut inputs, |_| None)?;
        if usual.is_none() {
            self.warn_of_unstated(&inputs);
        }
        let in_role = |input: Input| match input.automaton()?.kind().or(usual) {
            Some(role) => Ok(branching_component(input, role)),
            None => Err(Error::NoRole { path: input.path, name: input.name }),
        };
        let components = inputs.into_iter().map(in_role).collect::<Result<_, _>>()?;
        let mut parts = Draft { components, names, ..Draft::default() };
        if let Some(whole) =
            whole.filter(|whole| whole.components().len() == parts.components.len())
        {
            parts.exprs = whole.parts().exprs.clone();
            parts.definitions = whole.parts().definitions.clone();
            parts.kindless.clone_from(&whole.parts().kindless);
            parts.animation.clone_from(&whole.parts().animation);
            if !whole.gaps().is_empty() {
                (parts.headers, parts.files) =
                    (whole.parts().headers.clone(), whole.parts().files.clone());
            }
        }
        starts.iter().enumerate().for_each(|(slot, others)| parts.also_start_at(slot, others));
        Ok(Model::of_draft(parts, true))
    }

    /// Adds `model` to `transaction` as CIF, or as a picture of its components.
    ///
    /// # Errors
    ///
    /// The destination cannot hold a model, or cannot be written.
    pub fn stage_model(
        &mut self,
        model: &Model,
        to: &Destination,
        transaction: &mut Transaction,
    ) -> Result<(), Error> {
        self.stage_in_namespace(model, None, to, transaction)
    }

    /// [`FileStore::stage_model`]. In CIF, all but the events then lie in the group `namespace`, if one is given.
    ///
    /// # Errors
    ///
    /// The destination cannot hold a model or cannot be written, or the namespace does not suit the model.
    pub fn stage_in_namespace(
        &mut self,
        model: &Model,
        namespace: Option<&str>,
        to: &Destination,
        transaction: &mut Transaction,
    ) -> Result<(), Error> {
        let content = match to.drawing {
            Some(drawing) => {
                Drawing::check_size(&to.path, model.drawn_size(), to.max_drawn)?;
                self.render(&to.path, drawing, &Picture::of_model(model))?
            }
            None if to.holds_models() => {
                let in_group = |name| tctkit_cif::write_in_namespace(model, name);
                let text = namespace.map_or_else(|| tctkit_cif::write(model), in_group);
                text.map_err(|error| Error::about(&to.path, error))?.into()
            }
            None => {
                let cause = "a whole model is written as .cif or as a picture\n  help: `export` lists it as PLANT and SPEC";
                return Err(Error::about(&to.path, cause));
            }
        };
        transaction.stage_bytes(&to.path, content)
    }
}
