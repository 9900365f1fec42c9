//! From files to operands with one label for each event.

use super::input::Input;
use super::placing::remember_numbers;
use super::state::FileStore;
use crate::disk::paths::{is_stream, stem};
use crate::disk::read_document;
use crate::{Error, Value, Wanted, Warning, find, words};
use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use tctkit_automata::events::{self, Clash, Operand, Relabelling};
use tctkit_automata::{Automaton, EventNames, Kind};
use tctkit_formats::{Content, Document, NoteKind};

/// Two files of this size are worth reading side by side.
const LARGE_BYTES: u64 = 1 << 20;

impl FileStore {
    /// Finds and reads each of `paths`. Their labels are still their own; see [`FileStore::align`].
    ///
    /// # Errors
    ///
    /// A file is missing or broken, or holds several automata of which none is selected.
    pub fn files(&mut self, paths: &[&Path]) -> Result<Vec<Input>, Error> {
        let documents = FileStore::documents(paths)?;
        documents.into_iter().map(|(path, document)| self.one(&path, document)).collect()
    }

    /// Finds and reads each of `paths`.
    pub(super) fn documents(paths: &[&Path]) -> Result<Vec<(PathBuf, Document)>, Error> {
        if paths.iter().filter(|path| is_stream(path)).count() > 1 {
            return Err(Error::about(Path::new("-"), "it can stand for only one of the files"));
        }
        let found = paths.iter().map(|path| find(path, Wanted::Model));
        let paths = found.collect::<Result<Vec<_>, _>>()?;
        let is_large = |path: &&PathBuf| path.metadata().is_ok_and(|file| file.len() > LARGE_BYTES);
        let documents: Vec<_> = match paths.iter().filter(is_large).count() {
            0 | 1 => paths.iter().map(|path| read_document(path)).collect(),
            _ => tctkit_synthesis::parallel::map(paths.len(), |at| read_document(&paths[at])),
        };
        paths.into_iter().zip(documents).map(|(path, document)| Ok((path, document?))).collect()
    }

    /// The one automaton or table of a file, or the selected one of several.
    ///
    /// # Errors
    ///
    /// The file holds several automata of which none is selected, or more than automata.
    pub fn one(&mut self, path: &Path, mut document: Document) -> Result<Input, Error> {
        if let Content::Named(all) = &document.content {
            remember_numbers(path, all);
        }
        if let Content::Named(all) = &mut document.content
            && all.len() != 1
        {
            let names = all.iter().map(|one| one.name().into()).collect();
            all.retain(|one| self.selection.as_deref() == Some(one.name()));
            let [only] = &all[..] else { return Err(Error::Several { path: path.into(), names }) };
            document.name = Some(only.name().into());
        }
        let name = document.name.clone().unwrap_or_else(|| stem(path));
        Ok(Input { name, ..self.parts(path, document)?.swap_remove(0) })
    }

    /// All that a file holds, each under its own name.
    ///
    /// # Errors
    ///
    /// The file holds more than automata, or its events cannot be given labels.
    pub fn parts(&mut self, path: &Path, document: Document) -> Result<Vec<Input>, Error> {
        self.note_document(path, &document);
        let Document { format, name, content, event_names: own, notes, .. } = document;
        for note in notes.iter().filter(|note| note.kind == NoteKind::Warning) {
            self.warn(path, &note.text);
        }
        self.dialect = self.dialect.or(Some(format).filter(|format| format.is_binary()));
        self.has_own_names |= format.names_events() || !own.is_empty();
        let map = match self.maps.beside(path) {
            Err(error) if !format.names_events() => {
                let warning =
                    Warning::new(format_args!("{error}\n  events are shown without their names"));
                self.warnings.extend((!self.warnings.contains(&warning)).then_some(warning));
                Arc::default()
            }
            map => map?,
        };
        let input = |name, value, names| Input { path: path.into(), name, format, value, names };
        let labelled = |value: Value| {
            let events = value.events();
            let mut names = own.only(&events);
            names.borrow_from(&map.only(&events), |_| true);
            Ok(vec![input(name.unwrap_or_else(|| stem(path)), value, names)])
        };
        match content {
            Content::Automaton(automaton) => labelled(Value::Automaton(automaton)),
            Content::ControlData(data) => labelled(Value::ControlData(data)),
            Content::Named(all) => {
                let mut parts = Vec::new();
                for one in &all {
                    let labelled = one.label_beside(&map);
                    let (automaton, names) =
                        labelled.map_err(|source| Error::Label { path: path.into(), source })?;
                    parts.push(input(one.name().into(), Value::Automaton(automaton), names));
                }
                Ok(parts)
            }
            _ => Err(Error::about(
                path,
                "it is a model with variables, guards or invariants, and plain automata are needed here\n  help: `supcon` and `nonblocking` take it as it is, and `export` lists it as PLANT and SPEC",
            )),
        }
    }

    /// Gives `inputs` one label for each event, and returns all names. Those in the maps beside them
    /// are among them where they fit, so that arguments can name events that no operand has.
    ///
    /// `role` tells the part that the job gives to the input at a position. Otherwise its file may say.
    ///
    /// # Errors
    ///
    /// Two inputs disagree on an event, or an event map is broken.
    pub fn align(
        &mut self,
        inputs: &mut [Input],
        role: impl Fn(usize) -> Option<Kind>,
    ) -> Result<EventNames, Error> {
        Ok(self.align_and_tell(inputs, role)?.0)
    }

    /// [`FileStore::align`], which also tells how the labels of each input changed.
    pub(super) fn align_and_tell(
        &mut self,
        inputs: &mut [Input],
        role: impl Fn(usize) -> Option<Kind>,
    ) -> Result<(EventNames, Vec<Relabelling>), Error> {
        let home =
            self.home.as_ref().filter(|_| inputs.iter().any(|one| one.format.names_events()));
        let home = home.map(|folder| self.maps.names(folder)).transpose()?;
        let alphabets: Vec<_> = inputs.iter().map(|input| input.value.events()).collect();
        let operands = inputs.iter().zip(&alphabets).enumerate().map(|(at, (input, alphabet))| {
            let own = match &input.value {
                Value::Automaton(automaton) => Operand::of(automaton, &input.names, role(at)),
                Value::ControlData(_) => Operand::new(alphabet, &input.names),
            };
            Operand { preferred: home.as_deref().filter(|_| input.format.names_events()), ..own }
        });
        let aligned =
            events::align(&Vec::from_iter(operands)).map_err(|clash| located(clash, inputs))?;
        for (&at, names) in &aligned.overruled {
            self.warn(&inputs[at].path, words::overruled(names));
        }

        let mut used = HashSet::new();
        for (input, change) in inputs.iter_mut().zip(&aligned.changes) {
            input.value.relabel(change);
            let events = input.value.events();
            input.names = aligned.names.only(&events);
            used.extend(events);
        }
        let mut names = aligned.names;
        let folders: indexmap::IndexSet<&Path> = inputs.iter().map(|input| &*input.path).collect();
        let mut maps: Vec<Arc<EventNames>> = Vec::from_iter(home);
        for map in folders.into_iter().filter_map(|path| self.maps.beside(path).ok()) {
            maps.extend((!maps.iter().any(|known| Arc::ptr_eq(known, &map))).then_some(map));
        }
        maps.iter().for_each(|map| names.borrow_from(map, |label| !used.contains(&label)));
        Ok((names, aligned.changes))
    }

    /// Gives `supervisor` the labels of a `plant` with these `names`.
    ///
    /// # Errors
    ///
    /// The two disagree on an event.
    pub fn align_with(
        &mut self,
        supervisor: &mut Input,
        plant: &Automaton,
        names: &EventNames,
    ) -> Result<(), Error> {
        let events = supervisor.value.events();
        let own = Operand { yields: true, ..Operand::new(&events, &supervisor.names) };
        let aligned = events::align(&[Operand::new(plant.declared_alphabet(), names), own]);
        let aligned = aligned.map_err(|clash| Error::about(&supervisor.path, clash))?;
        aligned
            .overruled
            .values()
            .for_each(|names| self.warn(&supervisor.path, words::overruled(names)));
        supervisor.value.relabel(&aligned.changes[1]);
        Ok(())
    }

    /// Warns of the events of aligned `inputs` of which nothing says whether they are controllable.
    pub fn warn_of_unstated(&mut self, inputs: &[Input]) {
        let mut told = HashSet::new();
        for input in inputs {
            let events = input.value.events();
            let open: Vec<&str> = input
                .names
                .unstated(&events)
                .filter(|&name| told.insert(name.to_owned()))
                .collect();
            if !open.is_empty() {
                let text = "it does not say whether these events are controllable, so its tool's default is taken";
                self.warn(&input.path, format_args!("{text}: {}", words::some(open)));
            }
        }
    }
}

/// `clash` with the file that it concerns.
fn located(clash: Clash, inputs: &[Input]) -> Error {
    match clash {
        Clash::Control { name, operands: [yes, no] } => Error::about(
            &inputs[yes].path,
            format_args!(
                "event `{name}` is controllable in {}, and uncontrollable in {}\n  help: plants must \
                 agree on that; only a specification follows its plant, as in `supcon`",
                inputs[yes].title(),
                inputs[no].title()
            ),
        ),
        Clash::Ambiguous { operand, .. } | Clash::Merged { operand, .. } => {
            Error::about(&inputs[operand].path, clash)
        }
        _ => Error::about(&inputs[inputs.len() - 1].path, clash),
    }
}
