//! From results to files that read back the same.

use super::destination::Destination;
use super::drawing::Drawing;
use super::state::FileStore;
use crate::disk::Transaction;
use crate::disk::paths::extension_of;
use crate::{Error, Value, Warning, words};
use std::collections::BTreeSet;
use std::io::Write;
use std::path::Path;
use tctkit_automata::events::{Operand, Placed};
use tctkit_automata::{Automaton, ControlData, Event, EventNames, Kind};
use tctkit_formats::{Feature, Format, Picture, write_automaton, write_control_data};

/// What a file is to hold.
#[derive(Clone, Copy)]
pub enum Item<'a> {
    /// A DES.
    Automaton(&'a Automaton),
    /// A DAT.
    ControlData(&'a ControlData),
}

impl Value {
    /// It as something to write.
    pub fn item(&self) -> Item<'_> {
        match self {
            Value::Automaton(automaton) => Item::Automaton(automaton),
            Value::ControlData(data) => Item::ControlData(data),
        }
    }
}

impl Item<'_> {
    fn events(self) -> Vec<Event> {
        match self {
            Item::Automaton(automaton) => automaton.declared_alphabet().to_vec(),
            Item::ControlData(data) => data.events(),
        }
    }

    /// Whether the plants that are in its folder already decide what is controllable.
    fn yields(self) -> bool {
        matches!(self, Item::Automaton(one) if one.kind().is_some_and(|kind| kind != Kind::Plant))
    }
}

impl FileStore {
    /// The format that `destination` gets.
    pub fn format(&self, destination: &Destination) -> Format {
        destination.format.or(self.dialect).unwrap_or(Format::Des)
    }

    /// Adds `files`, which lie in one folder and have one format, to `transaction`. If that format has
    /// only labels, they get those of the folder, and its event map gets their new `names`.
    ///
    /// # Errors
    ///
    /// An item does not fit the format, its names clash with the folder's, or it cannot be written.
    pub fn stage(
        &mut self,
        files: &[(&Destination, Item)],
        names: &EventNames,
        transaction: &mut Transaction,
    ) -> Result<(), Error> {
        self.stage_sharing_labels(files, &[], names, transaction).map(drop)
    }

    /// [`FileStore::stage`], which gives the folder's labels to the events `others` too. Returns those labels,
    /// if the files took them.
    pub(super) fn stage_sharing_labels(
        &mut self,
        files: &[(&Destination, Item)],
        others: &[Event],
        names: &EventNames,
        transaction: &mut Transaction,
    ) -> Result<Option<Placed>, Error> {
        let Some(&(first, _)) = files.first() else { return Ok(None) };
        let mut alphabet =
            Vec::from_iter(BTreeSet::from_iter(files.iter().flat_map(|(_, item)| item.events())));
        let format = self.format(first);
        if format.names_events() {
            self.check_spellings(&first.path, format, &alphabet, names)?;
        }
        let Some(folder) = first.folder().filter(|_| format.needs_map()) else {
            let has_names = alphabet.iter().any(|&label| names.proper_name(label).is_some());
            if format.needs_map()
                && !format.holds(Feature::EventNames)
                && has_names
                && self.has_own_names
            {
                let text = "the labels given to the named events are not recorded, because the output is not in a folder";
                self.warnings.push(Warning::new(text));
            }
            files
                .iter()
                .try_for_each(|&(to, item)| self.stage_one(to, item, names, transaction))?;
            return Ok(None);
        };

        alphabet.extend(others);
        alphabet.sort_unstable();
        alphabet.dedup();
        let operand = Operand {
            yields: files.iter().all(|(_, item)| item.yields()),
            ..Operand::new(&alphabet, names)
        };
        let paths: Vec<&Path> = files.iter().map(|(destination, _)| &*destination.path).collect();
        let placed = self.place(operand, folder, &paths, &[], transaction)?;
        if !placed.newly_named.is_empty() {
            let events = words::events(&placed.newly_named, &placed.map);
            let text = "in its folder, these numbers are now the same events as the names that the event map has for them";
            self.warn(&first.path, format_args!("{text}: {events}"));
        }
        for &(destination, item) in files {
            match item {
                Item::Automaton(automaton) => {
                    let automaton = placed.change.automaton(automaton);
                    self.stage_one(
                        destination,
                        Item::Automaton(&automaton),
                        &placed.map,
                        transaction,
                    )
                }
                Item::ControlData(data) => {
                    let data = placed.change.control_data(data);
                    self.stage_one(destination, Item::ControlData(&data), &placed.map, transaction)
                }
            }?;
        }
        Ok(Some(placed))
    }

    /// A format that names every event writes a number as its digits, so it cannot tell that from a
    /// name of digits.
    fn check_spellings(
        &mut self,
        path: &Path,
        format: Format,
        alphabet: &[Event],
        names: &EventNames,
    ) -> Result<(), Error> {
        for &label in alphabet {
            let Some((name, number)) =
                names.proper_name(label).and_then(|name| Some((name, Event::spelled(name)?)))
            else {
                continue;
            };
            let is_plain = |number| {
                alphabet.binary_search(&number).is_ok() && names.proper_name(number).is_none()
            };
            let reads_as_number = format.holds(Feature::Control)
                && (number.is_controllable() == label.is_controllable()
                    || !names.basis(label).is_stated);
            if reads_as_number || is_plain(number) {
                let cause = format!(
                    "cannot write: the {format} format cannot tell the event named '{name}' from the number {number}"
                );
                return Err(Error::about(
                    path,
                    cause + "\n  help: rename it, or write .json or .DES",
                ));
            }
        }
        Ok(())
    }

    fn stage_one(
        &mut self,
        destination: &Destination,
        item: Item,
        names: &EventNames,
        transaction: &mut Transaction,
    ) -> Result<(), Error> {
        let Destination { path, name, .. } = destination;
        if let (Some(drawing), Item::Automaton(automaton)) = (destination.drawing, item) {
            let size = (automaton.state_count(), automaton.transition_count());
            Drawing::check_size(path, size, destination.max_drawn)?;
            let content = self.render(path, drawing, &Picture::of(automaton, names))?;
            return transaction.stage_bytes(path, content);
        }
        self.stage_as(item, path, self.format(destination), name, names, transaction)?;
        let misplaced = match (item, &*extension_of(path)) {
            (Item::Automaton(_), "dat") => "an automaton",
            (Item::ControlData(_), "des") => "control data",
            _ => return Ok(()),
        };
        self.warn(
            path,
            format_args!("it holds {misplaced}, which TCT will not look for under this extension"),
        );
        Ok(())
    }

    /// Adds `item` to `transaction` with the labels that it has.
    ///
    /// # Errors
    ///
    /// The item does not fit the format, or cannot be written.
    pub fn stage_as(
        &mut self,
        item: Item,
        path: &Path,
        format: Format,
        name: &str,
        names: &EventNames,
        transaction: &mut Transaction,
    ) -> Result<(), Error> {
        transaction.stage(path, |out| self.write_item(item, path, format, name, names, out))
    }

    /// Writes `item` to `out` as the content of the file `path`.
    pub(super) fn write_item(
        &mut self,
        item: Item,
        path: &Path,
        format: Format,
        name: &str,
        names: &EventNames,
        out: &mut dyn Write,
    ) -> Result<(), Error> {
        let written = match item {
            Item::Automaton(automaton) => write_automaton(automaton, format, name, names, out),
            Item::ControlData(data) => write_control_data(data, format, name, names, out),
        };
        let notes = written.map_err(|source| Error::Write { path: path.into(), source })?;
        notes.iter().for_each(|note| self.warn(path, &note.text));
        Ok(())
    }

    /// `automaton` in a form that means the same in `destination`, with warnings where that differs.
    pub fn faithful(
        &mut self,
        automaton: Automaton,
        destination: &Destination,
        names: &EventNames,
    ) -> Automaton {
        let format = self.format(destination);
        if !format.holds(Feature::StateNames)
            && automaton.state_names().is_some_and(|names| names.has_words())
        {
            let keeping =
                Format::list_extensions(|one| one.holds(Feature::StateNames) && one.is_written());
            self.warn(&destination.path, format_args!("its format has no state names, so the states are numbered; these keep them: {keeping}"));
        }
        let blocked = automaton.blocked_events();
        if blocked.is_empty() || automaton.is_empty() || format.holds(Feature::Alphabet) {
            return automaton;
        }
        let text = format!(
            "its format has no alphabet, so the declared events that are on no transition get a loop \
             on the extra unreachable state {}, which keeps them blocked in a product: {}",
            automaton.state_count(),
            words::events(&blocked, names)
        );
        self.warn(&destination.path, text);
        tctkit_synthesis::embody_alphabet(&automaton)
    }

    /// A procedure's result is written as TCT would have it, even where that drops declared events.
    pub fn warn_of_lost_events(
        &mut self,
        result: &Automaton,
        destination: &Destination,
        names: &EventNames,
    ) {
        let blocked = result.blocked_events();
        if !blocked.is_empty()
            && !result.is_empty()
            && !self.format(destination).holds(Feature::Alphabet)
        {
            let text = format!(
                "its format has no alphabet, so in a `sync` with this file, these events that the result \
                 never allows are not blocked: {}\n  help: write .gen, .xml or .json; `convert` from there \
                 to any format keeps them blocked",
                words::events(&blocked, names)
            );
            self.warn(&destination.path, text);
        }
    }
}
