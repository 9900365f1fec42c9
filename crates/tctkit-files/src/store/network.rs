//! From files that were given one by one, as plants, specifications or supervisors, to one model.

use super::input::Input;
use super::model::branching_component;
use super::state::FileStore;
use crate::disk::paths::stem;
use crate::{Error, Value, words};
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, Event, EventNames, Kind};
use tctkit_formats::{Content, Document};
use tctkit_models::Model;
use tctkit_models::internal::{Conflict, Draft, Share, merge};

/// A file, and the role that it was given. Without one, it may say its own.
pub(super) type Given<'a> = (&'a Path, Option<Kind>);

/// Whether a plain automaton may have two targets for one event.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Branching {
    Allowed,
    Refused,
}

/// An automaton of a file, or all of a file that is more than automata.
struct Piece {
    role: Option<Kind>,
    whole: Option<Model>,
    is_alone: bool,
}

/// The merged parts, and the events of each file.
pub(super) struct Combined {
    parts: Draft,
    events: Vec<(PathBuf, Vec<Event>)>,
}

impl Combined {
    pub fn has_plant(&self) -> bool {
        self.parts.components.iter().any(|one| one.is_plant())
    }

    /// The model in which an event that no plant has is free.
    pub fn with_free_events(self) -> Model {
        Model::of_draft(self.parts, true)
    }
}

impl FileStore {
    /// The model of all that these files hold. The first `plants` of them are plants, and the others
    /// specifications.
    ///
    /// # Errors
    ///
    /// A file is missing or broken, or two files disagree on an event.
    pub fn network(&mut self, paths: &[&Path], plants: usize) -> Result<Model, Error> {
        let role = |at| if at < plants { Kind::Plant } else { Kind::Specification };
        let given = paths.iter().enumerate().map(|(at, &path)| (path, Some(role(at))));
        let combined = self.combine(&Vec::from_iter(given), Branching::Refused)?;
        Ok(self.without_free_events(combined))
    }

    /// The model in which an event that no plant has never occurs, as in TCT. It warns of those.
    pub(super) fn without_free_events(&mut self, combined: Combined) -> Model {
        let model = Model::of_draft(combined.parts, false);
        let plantless = model.plantless_events();
        for (path, mut events) in combined.events {
            events.retain(|event| plantless.binary_search(event).is_ok());
            if !events.is_empty() {
                self.warn(&path, words::never_occur(&events, model.names()));
            }
        }
        model
    }

    /// All that the `given` files hold. What a file holds gets the role that the file was given, unless it
    /// has both plants and requirements: then each keeps its own.
    pub(super) fn combine(
        &mut self,
        given: &[Given],
        branching: Branching,
    ) -> Result<Combined, Error> {
        let documents = FileStore::documents(&Vec::from_iter(given.iter().map(|&(path, _)| path)))?;
        let (mut inputs, mut pieces) = (Vec::new(), Vec::new());
        for ((path, document), &(_, role)) in documents.into_iter().zip(given) {
            for (input, piece) in self.pieces(&path, document, role)? {
                inputs.push(input);
                pieces.push(piece);
            }
        }
        let (names, changes) = self.align_and_tell(&mut inputs, |at| pieces[at].role)?;
        self.warn_of_unstated(&inputs);

        let events =
            Vec::from_iter(inputs.iter().map(|input| (input.path.clone(), input.value.events())));
        let mut shares = Vec::new();
        for ((input, piece), change) in inputs.into_iter().zip(pieces).zip(changes) {
            let may_repeat = !piece.is_alone;
            if let Some(model) = piece.whole {
                shares.push(Share { model, change, may_repeat });
                continue;
            }
            let automaton = if branching == Branching::Refused {
                input.operand()?
            } else {
                input.automaton()?
            };
            let role = piece.role.or(automaton.kind()).unwrap_or(Kind::Plant);
            let model = Model::of_parts(vec![branching_component(input, role)], EventNames::new());
            shares.push(Share { model, change: Default::default(), may_repeat });
        }
        let parts = merge(shares, names).map_err(|Conflict { share, name }| {
            let help = "rename one of the two, or have one file import it from the other";
            let cause = format!(
                "its `{name}` differs from the `{name}` of an earlier file\n  help: {help}"
            );
            Error::about(&events[share].0, cause)
        })?;
        Ok(Combined { parts, events })
    }

    fn pieces(
        &mut self,
        path: &Path,
        mut document: Document,
        role: Option<Kind>,
    ) -> Result<Vec<(Input, Piece)>, Error> {
        let takes_all = self.selection.is_none();
        let restricts_others = |model: &Model| !model.parts().unused_invariants.is_empty();
        if let Some(model) =
            document.whole_model.take_if(|model| takes_all && restricts_others(model))
        {
            document.content = Content::Model(model);
        }
        let inputs = match &document.content {
            Content::Model(_) => return Ok(vec![self.whole_piece(path, document, role)?]),
            Content::Named(all) if all.len() > 1 && takes_all => self.parts(path, document)?,
            _ => vec![self.one(path, document)?],
        };
        let own_role = |input: &Input| input.value.automaton().and_then(Automaton::kind);
        let (keeps_roles, is_alone) =
            (is_mixed(inputs.iter().filter_map(own_role)), inputs.len() == 1);
        let piece = |input: Input| {
            let role = own_role(&input).filter(|_| keeps_roles).or(role);
            (input, Piece { role, whole: None, is_alone })
        };
        Ok(inputs.into_iter().map(piece).collect())
    }

    /// A model that is more than automata. For the labels, an automaton with its events stands in for it.
    fn whole_piece(
        &mut self,
        path: &Path,
        document: Document,
        role: Option<Kind>,
    ) -> Result<(Input, Piece), Error> {
        let format = document.format;
        let model = self.model_in(path, document, None)?;
        let role = role.filter(|_| !is_mixed(model.roles()));
        let model = role.map_or_else(|| model.clone(), |role| model.in_one_role(role));
        let value = Value::Automaton(Automaton::empty().declaring(model.events()));
        let input = Input {
            path: path.into(),
            name: stem(path),
            format,
            value,
            names: model.names().clone(),
        };
        Ok((input, Piece { role: role.or(Some(Kind::Plant)), whole: Some(model), is_alone: false }))
    }
}

/// Whether there are both plants and others.
fn is_mixed(roles: impl Iterator<Item = Kind>) -> bool {
    let (plants, others): (Vec<Kind>, Vec<Kind>) = roles.partition(|&role| role == Kind::Plant);
    !plants.is_empty() && !others.is_empty()
}
