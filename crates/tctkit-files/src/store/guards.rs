//! A guards file numbers its events as the other files of its folder do.

use super::destination::Destination;
use super::state::FileStore;
use super::writing::Item;
use crate::Error;
use crate::disk::paths::{folder_of, is_same};
use crate::disk::{Target, Transaction};
use std::path::Path;
use tctkit_automata::events::{Operand, Placed};
use tctkit_automata::{Automaton, Event};
use tctkit_formats::guards::GuardsFile;

impl FileStore {
    /// Adds `file` to `transaction` at `path`, and with it the `listed` supervisor if there is one. If
    /// the folder has an event map, or gets one for the listed supervisor, the guards have its labels.
    ///
    /// # Errors
    ///
    /// The names clash with the folder's, or a file cannot be written.
    pub fn stage_guards(
        &mut self,
        file: &GuardsFile,
        path: &Path,
        listed: Option<(&Destination, &Automaton)>,
        transaction: &mut Transaction,
    ) -> Result<(), Error> {
        let (names, folder) =
            (&file.event_names, Target::of(path).is_file().then(|| folder_of(path)));
        let events = Vec::from_iter(file.guards.guards().iter().map(|&(event, _)| event));
        let mut placed = None;
        if let Some((to, automaton)) = listed {
            let is_beside = to.folder().zip(folder).is_some_and(|(own, other)| is_same(own, other));
            let shared = if is_beside { &events[..] } else { &[] };
            let files = [(to, Item::Automaton(automaton))];
            placed = self
                .stage_sharing_labels(&files, shared, names, transaction)?
                .filter(|_| is_beside);
        }
        let has_map =
            |store: &mut FileStore, folder| store.names_of(folder).is_ok_and(|map| !map.is_empty());
        if let Some(folder) = folder.filter(|&folder| placed.is_none() && has_map(self, folder)) {
            let operand = Operand { yields: true, ..Operand::new(&events, names) };
            placed = Some(self.place(operand, folder, &[path], &[], transaction)?);
        }
        let relabelled = placed.map(|placed| relabelled(file, &placed, &events));
        let file = relabelled
            .transpose()
            .map_err(|cause| Error::about(path, cause))?
            .unwrap_or_else(|| file.clone());
        transaction
            .stage(path, |out| file.write(out).map_err(|error| Error::io(path, "write", error)))
    }
}

/// `file` with the folder's labels for its `events`.
fn relabelled(file: &GuardsFile, placed: &Placed, events: &[Event]) -> Result<GuardsFile, String> {
    if let Some(&event) = events.iter().find(|&&event| !placed.change.of(event).is_controllable()) {
        let name = file.event_names.name(event).unwrap_or_default();
        return Err(format!(
            "cannot write: `{name}` has a guard, and the folder's event map says that it is uncontrollable\n  help: write it into another folder"
        ));
    }
    let guards = file.guards.clone().relabelled(|event| placed.change.of(event));
    let mut relabelled = file.clone();
    relabelled.guards = guards.map_err(|error| error.to_string())?;
    relabelled.event_names = placed.map.clone();
    Ok(relabelled)
}
