//! What a file turned out to hold.

use crate::{Cause, Format, NamedAutomaton};
use tctkit_automata::{Automaton, Builder, ControlData, Error, EventNames};

/// A file, read.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Document {
    /// The format it was in.
    pub format: Format,
    /// The name inside a printout or a JSON file. For other files, TCT goes by the file's name.
    pub name: Option<String>,
    /// What it holds.
    pub content: Content,
    /// The event names inside a JSON file.
    pub event_names: EventNames,
    /// What a person should know about it.
    pub notes: Vec<Note>,
    /// The identities of the other files that were read for it.
    pub imports: Vec<String>,
    /// The whole model, if `content` is a list of automata that leaves something out: definitions, which
    /// a predicate may use, or invariants on events of other files.
    pub whole_model: Option<Box<tctkit_models::Model>>,
}

/// The value in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Content {
    /// An automaton with TCT's labels.
    Automaton(Automaton),
    /// A table of disabled events.
    ControlData(ControlData),
    /// One or more automata of another tool, whose events still need labels.
    Named(Vec<NamedAutomaton>),
    /// A model that is more than automata: it has variables, guards or invariants. Its labels were chosen in reading it.
    Model(Box<tctkit_models::Model>),
}

/// A remark on a file that was read.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Note {
    /// What kind of remark.
    pub kind: NoteKind,
    /// The line it concerns, from 1.
    pub line: Option<usize>,
    /// The remark, for a person.
    pub text: String,
}

/// The kinds of [`Note`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NoteKind {
    /// Something was assumed, or could not be carried over.
    Warning,
    /// TCT refuses the file.
    TctRefuses,
    /// TCT silently reads something else.
    TctMisreads,
    /// The file is not in the one form that TCT is known to read correctly.
    NotTctForm,
}

impl Note {
    pub(crate) fn warning(text: impl Into<String>) -> Note {
        Note { kind: NoteKind::Warning, line: None, text: text.into() }
    }

    /// Adds a warning to `notes` unless it is there.
    pub(crate) fn warn_once(notes: &mut Vec<Note>, text: &str) {
        if !notes.iter().any(|note| note.text == text) {
            notes.push(Note::warning(text));
        }
    }
}

impl Document {
    pub(crate) fn new(format: Format, content: Content) -> Document {
        Document {
            format,
            name: None,
            content,
            event_names: EventNames::new(),
            notes: Vec::new(),
            imports: Vec::new(),
            whole_model: None,
        }
    }
}

/// Any file may declare this many states. Only a file with a byte for each may declare more, so a
/// header alone cannot make a later procedure take much memory.
const FREE_STATES: u64 = 1 << 24;

/// Refuses a number of states that a file of `length` bytes cannot back.
pub(crate) fn plausible_size(declared: u64, length: usize) -> Result<u64, Cause> {
    let limit = FREE_STATES.max(length as u64);
    if declared > limit {
        return Err(
            Error::TooLarge { what: "the declared state size", value: declared, limit }.into()
        );
    }
    Ok(declared)
}

/// A builder for the `declared` states of a file of `length` bytes.
pub(crate) fn builder_for(declared: u64, length: usize) -> Result<Builder, Cause> {
    Ok(Builder::new(plausible_size(declared, length)?)?)
}

/// Adds a transition, or fails naming it.
#[inline]
pub(crate) fn add_transition(builder: &mut Builder, triple: [u64; 3]) -> Result<(), Cause> {
    let [source, event, target] = triple;
    builder.transition(source, event, target).map_err(|error| Cause::Transition { triple, error })
}
