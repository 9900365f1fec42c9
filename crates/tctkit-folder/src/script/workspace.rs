//! What the names of a folder stand for while steps run. Nothing is written before the end.

use crate::call::{Call, Outcome};
use crate::notation::Name;
use crate::notation::events::Vocabulary;
use indexmap::IndexMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use tctkit_automata::events::{Operand, Relabelling};
use tctkit_automata::{Automaton, Event, EventNames};
use tctkit_files::{Error, FileStore, Listing, Standing, Transaction, Value, paths, read_document};
use tctkit_formats::{Content, Format, NoteKind};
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
    /// Whether it was read from another file, and is no result.
    is_copy: bool,
    /// The file that it is a copy of, and its format.
    original: Option<(PathBuf, Format)>,
}

pub struct Workspace {
    pub folder: Listing,
    /// Where names are looked for first.
    source: Option<Listing>,
    /// The folder's names, with those of the source among them.
    pub names: EventNames,
    /// The labels that change in the folder's files, and in the source's.
    changes: [Relabelling; 2],
    pub store: FileStore,
    /// What is written in the end. While it has new names, other runs wait for it.
    pub transaction: Transaction,
    slots: IndexMap<(String, bool), Slot>,
}

impl Workspace {
    pub fn new(folder: &Path) -> Result<Workspace, Error> {
        let mut store = FileStore::default();
        Ok(Workspace {
            folder: Listing::of(folder)?,
            source: None,
            names: store.names_of(folder)?,
            changes: Default::default(),
            store,
            transaction: Transaction::default(),
            slots: IndexMap::new(),
        })
    }

    /// Looks for names in `source` first. Its events get the labels that their names have here, and new
    /// names keep clear of the `numbers` that the script may use as events.
    pub fn add_source(&mut self, source: &Path, numbers: &[Event]) -> Result<(), Error> {
        let folder = self.folder.folder();
        if paths::is_same(source, folder) {
            return Ok(());
        }
        let names = self.store.names_of(source)?;
        let labels: Vec<Event> = names.iter().map(|(label, _)| label).collect();
        if names.iter().any(|(label, name)| self.names.name(label) != Some(name)) {
            self.transaction.make_folder(folder)?;
            let avoided = [numbers, &FileStore::numbers_of(source)].concat();
            let operand = Operand::new(&labels, &names);
            let placed = self.store.place(operand, folder, &[], &avoided, &mut self.transaction)?;
            self.names = placed.map;
            self.changes = [placed.settled, placed.change];
        }
        self.source = Some(Listing::of(source)?);
        Ok(())
    }

    /// What the words of the script stand for.
    pub fn vocabulary(&self) -> Vocabulary<'_> {
        Vocabulary { names: &self.names, numbers: Some(&self.changes[1]) }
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
        self.store.note_document(&path, &document);
        let notes = document.notes.iter().filter(|note| note.kind == NoteKind::Warning);
        notes.for_each(|note| self.store.warn(&path, &note.text));
        let mut value = match (document.content, name.is_table) {
            // A DES has no place for declarations, and a result must not depend on what the folder forgets.
            (Content::Automaton(automaton), false) => {
                Value::Automaton(synthesis::embody_alphabet(&automaton).without_declarations())
            }
            (Content::ControlData(data), true) => Value::ControlData(data),
            (_, true) => return Err(Error::WrongKind { path, needed: "control data" }),
            (_, false) => {
                return Err(Error::WrongKind { path, needed: "an automaton with TCT's labels" });
            }
        };
        let change = &self.changes[usize::from(is_source)];
        let is_verbatim = !change.touches(&value.events());
        value.relabel(change);
        let value = Rc::new(value);
        self.store.dialect =
            self.store.dialect.or(Some(document.format).filter(|format| format.is_binary()));

        let is_copy = is_source || paths::extension_of(&path) == "ads";
        // A copy keeps the spelling of its file.
        let name = Name { text: paths::stem(&path), is_table: name.is_table };
        let slot = Slot {
            name,
            value: Rc::clone(&value),
            is_new: is_copy,
            is_copy,
            original: is_verbatim.then_some((path, document.format)),
        };
        self.slots.insert(slot.name.key(), slot);
        Ok(Loaded { value, is_copy })
    }

    pub fn define(&mut self, name: &Name, value: Value) {
        self.slots.insert(
            name.key(),
            Slot {
                name: name.clone(),
                value: Rc::new(value),
                is_new: true,
                is_copy: false,
                original: None,
            },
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
                match error.unfit_operand(operands, &self.names) {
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
        formats.find(|format| format.is_binary()).or(self.store.dialect).unwrap_or(Format::Des)
    }

    /// Adds the new values to the transaction, and returns their files. Unless the folder is written
    /// as a whole, which `is_whole` says, the user has named the results but not the copies of operands.
    pub fn stage(
        &mut self,
        dialect: Option<Format>,
        is_whole: bool,
    ) -> Result<Vec<PathBuf>, Error> {
        if self.slots.values().all(|slot| !slot.is_new) {
            return Ok(Vec::new());
        }
        let dialect = dialect.unwrap_or_else(|| self.dialect());
        let Workspace { store, names, transaction, .. } = self;
        let mut files = Vec::new();
        for Slot { name, value, original, is_copy, .. } in
            self.slots.values().filter(|slot| slot.is_new)
        {
            let path = self.folder.place(&name.file());
            match original.as_ref().filter(|(_, format)| *format == dialect) {
                Some((original, _)) => transaction.stage_bytes(&path, paths::bytes(original)?)?,
                None => {
                    store.stage_as(value.item(), &path, dialect, &name.text, names, transaction)?
                }
            }
            if *is_copy && !is_whole {
                transaction.regard(&path, Standing::Rewritten);
            }
            files.push(path);
        }
        Ok(files)
    }
}
