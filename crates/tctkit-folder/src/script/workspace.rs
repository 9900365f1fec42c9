//! What the names of a folder stand for while steps run. Nothing is written before the end.

use crate::call::{Call, Outcome, Value};
use crate::files::{Listing, Register, Transaction, paths, read_document};
use crate::notation::Name;
use crate::{Error, Warning};
use indexmap::IndexMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use tctkit_automata::Automaton;
use tctkit_formats::{Content, Format, NoteKind, write_automaton, write_control_data};
use tctkit_synthesis::{self as synthesis, Budget};

/// A value that was read from a file.
pub struct Loaded {
    pub value: Rc<Value>,
    /// Whether that file lies outside the folder, or is not yet TCT's kind of file.
    pub is_copy: bool,
}

struct Slot {
    name: Name,
    value: Rc<Value>,
    /// Whether the folder lacks this value.
    is_new: bool,
    /// The file that it is a copy of, and its format.
    original: Option<(PathBuf, Format)>,
}

pub struct Workspace {
    pub folder: Listing,
    /// Where names are looked for first.
    source: Option<Listing>,
    pub register: Register,
    /// That of the first binary file that was read.
    dialect: Option<Format>,
    slots: IndexMap<(String, bool), Slot>,
    pub warnings: Vec<Warning>,
}

impl Workspace {
    pub fn new(folder: &Path, source: Option<&Path>) -> Result<Workspace, Error> {
        let source = source.filter(|source| !paths::is_same(source, folder));
        let mut register = Register::of_folder(folder)?;
        source.map(|source| register.add_folder(source)).transpose()?;
        Ok(Workspace {
            folder: Listing::of(folder)?,
            source: source.map(Listing::of).transpose()?,
            register,
            dialect: None,
            slots: IndexMap::new(),
            warnings: Vec::new(),
        })
    }

    /// The file of `name`, and whether it is in the source.
    pub fn locate(&self, name: &Name) -> Result<(PathBuf, bool), Error> {
        let places = self.source.iter().map(|source| (source, true)).chain([(&self.folder, false)]);
        for (listing, is_source) in places {
            if let Some(path) = listing.find(&name.text, name.extensions())? {
                return Ok((path, is_source));
            }
        }
        Err(self.source.as_ref().unwrap_or(&self.folder).not_found(&name.file(), name.extensions()))
    }

    /// What `name` stands for, if a step defined it or it was read before.
    pub fn get(&self, name: &Name) -> Option<Rc<Value>> {
        self.slots.get(&name.key()).map(|slot| Rc::clone(&slot.value))
    }

    /// The content of the file of `name`, which is not kept.
    pub fn peek(&self, name: &Name) -> Option<Content> {
        Some(read_document(&self.locate(name).ok()?.0).ok()?.content)
    }

    /// Makes `name` stand for its file.
    pub fn load(&mut self, name: &Name) -> Result<Loaded, Error> {
        let (path, is_source) = self.locate(name)?;
        let document = read_document(&path)?;
        let notes = document.notes.iter().filter(|note| note.kind == NoteKind::Warning);
        self.warnings.extend(notes.map(|note| Warning::about(&path, &note.text)));
        let value = Rc::new(match (document.content, name.is_table) {
            // A DES has no place for declarations, and a result must not depend on what the folder forgets.
            (Content::Automaton(automaton), false) => {
                Value::Automaton(synthesis::embody_alphabet(&automaton).without_declarations())
            }
            (Content::ControlData(data), true) => Value::ControlData(data),
            (_, true) => return Err(Error::WrongKind { path, needed: "control data" }),
            (_, false) => {
                return Err(Error::WrongKind { path, needed: "an automaton with TCT's labels" });
            }
        });
        self.dialect = self.dialect.or(Some(document.format).filter(|format| format.is_binary()));

        let is_copy = is_source || paths::extension_of(&path) == "ads";
        // A copy keeps the spelling of its file.
        let name = Name { text: paths::stem(&path), is_table: name.is_table };
        let slot = Slot {
            name,
            value: Rc::clone(&value),
            is_new: is_copy,
            original: Some((path, document.format)),
        };
        self.slots.insert(slot.name.key(), slot);
        Ok(Loaded { value, is_copy })
    }

    pub fn define(&mut self, name: &Name, value: Value) {
        self.slots.insert(
            name.key(),
            Slot { name: name.clone(), value: Rc::new(value), is_new: true, original: None },
        );
    }

    /// Has `work` done on the operands of these names, which must all stand for something.
    pub fn with_operands<T>(&self, names: &[Name], work: impl FnOnce(&[&Automaton]) -> T) -> T {
        let value = |name: &Name| &*self.slots[&name.key()].value;
        let tables: Vec<Option<Automaton>> = names
            .iter()
            .map(|name| name.is_table.then(|| value(name).clone().into_operand()))
            .collect();
        let operands = names
            .iter()
            .zip(&tables)
            .filter_map(|(name, table)| table.as_ref().or(value(name).automaton()));
        work(&operands.collect::<Vec<_>>())
    }

    /// Runs `call`. An error about an operand has its name.
    pub fn run(&self, call: &Call, names: &[Name], budget: &Budget) -> Result<Outcome, Error> {
        self.with_operands(names, |operands| {
            call.run(operands, budget).map_err(|error| {
                match error.unfit_operand(operands, &self.register.names) {
                    Some((at, cause)) => Error::Operand { name: names[at].text.clone(), cause },
                    None => error,
                }
            })
        })
    }

    /// A folder keeps its dialect, since one TCT has to read all of it.
    fn dialect(&self) -> Format {
        let files = self.folder.names().into_iter().map(|name| self.folder.folder().join(name));
        let mut automata: Vec<PathBuf> =
            files.filter(|path| paths::extension_of(path) == "des").collect();
        automata.sort_by_cached_key(|path| path.metadata().map_or(u64::MAX, |file| file.len()));
        let mut formats = automata.iter().filter_map(|path| Some(read_document(path).ok()?.format));
        formats.find(|format| format.is_binary()).or(self.dialect).unwrap_or(Format::Des)
    }

    /// Adds the new values and the event names to `transaction`. Returns the files of the values.
    pub fn stage(
        &mut self,
        dialect: Option<Format>,
        transaction: &mut Transaction,
    ) -> Result<Vec<PathBuf>, Error> {
        let new: Vec<&Slot> = self.slots.values().filter(|slot| slot.is_new).collect();
        if new.is_empty() {
            return Ok(Vec::new());
        }
        let dialect = dialect.unwrap_or_else(|| self.dialect());
        self.register.save(self.folder.folder(), true, transaction)?;
        let mut files = Vec::new();
        for Slot { name, value, original, .. } in new {
            let path = self.folder.place(&name.file());
            if let Some((original, _)) = original.as_ref().filter(|(_, format)| *format == dialect)
            {
                transaction.stage_bytes(&path, paths::bytes(original)?)?;
            } else {
                let names = &self.register.names;
                let notes = transaction.stage(&path, |out| {
                    let written = match &**value {
                        Value::Automaton(automaton) => {
                            write_automaton(automaton, dialect, &name.text, names, out)
                        }
                        Value::ControlData(data) => {
                            write_control_data(data, dialect, &name.text, names, out)
                        }
                    };
                    written.map_err(|source| Error::Write { path: path.clone(), source })
                })?;
                self.warnings.extend(notes.iter().map(|note| Warning::about(&path, &note.text)));
            }
            files.push(path);
        }
        Ok(files)
    }
}
