//! Why a file could not be read or written.

use crate::Format;
use std::fmt;
use tctkit_automata::{Event, StateId};

/// Why a file could not be read, and where.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{place}{cause}")]
#[non_exhaustive]
pub struct ReadError {
    /// Where.
    pub place: Place,
    /// Why.
    pub cause: Cause,
}

/// A place in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// The file as a whole.
    File,
    /// A line of text.
    Line {
        /// Its number, from 1.
        number: usize,
        /// Its text, cut if long.
        text: String,
    },
    /// An offset in a binary file.
    Byte(usize),
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Place::File => Ok(()),
            Place::Line { number, .. } => write!(f, "line {number}: "),
            Place::Byte(offset) => write!(f, "byte {offset}: "),
        }
    }
}

/// What is wrong with a file.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// It is in none of the formats.
    #[error("unsupported file: not an automaton or control data in any format that tctkit reads")]
    Unrecognized,
    /// It is of a known kind that cannot be read or carried over.
    #[error("unsupported: {0}")]
    Unsupported(String),
    /// It ends where this should come.
    #[error("the file is truncated: it ends before {0}")]
    Truncated(&'static str),
    /// Something else stands where this should come.
    #[error("expected {0}")]
    Expected(String),
    /// It contradicts itself, or could mean several things.
    #[error("{0}")]
    Inconsistent(String),
    /// A number does not fit TCT's model.
    #[error(transparent)]
    Value(#[from] tctkit_automata::Error),
    /// A transition does not fit the automaton.
    #[error("bad transition [{}, {}, {}]: {error}", triple[0], triple[1], triple[2])]
    Transition {
        /// Its source, event and target.
        triple: [u64; 3],
        /// What is wrong with it.
        error: tctkit_automata::Error,
    },
}

impl Cause {
    pub(crate) fn expected(what: impl Into<String>) -> Cause {
        Cause::Expected(what.into())
    }

    pub(crate) fn timed() -> Cause {
        Cause::Unsupported(
            "this is a file of timed TCT (TTCT); only untimed models are read".into(),
        )
    }

    pub(crate) fn at(self, place: Place) -> ReadError {
        ReadError { place, cause: self }
    }

    /// At the line of `text` in which its subslice `part` starts.
    pub(crate) fn at_part(self, text: &str, part: &str) -> ReadError {
        self.at_offset(text, (part.as_ptr() as usize).saturating_sub(text.as_ptr() as usize))
    }

    /// At the line of `text` that holds byte `offset`, or at the last line that is not blank.
    pub(crate) fn at_offset(self, text: &str, offset: usize) -> ReadError {
        const SHOWN: usize = 120;
        let before = &text.as_bytes()[..offset.min(text.trim_end().len())];
        let start = memchr::memrchr(b'\n', before).map_or(0, |newline| newline + 1);
        let line = text[start..].lines().next().unwrap_or_default().trim_end();
        let mut shown: String = line.chars().take(SHOWN).collect();
        if shown.len() < line.len() {
            shown.push_str("...");
        }
        self.at(Place::Line { number: memchr::memchr_iter(b'\n', before).count() + 1, text: shown })
    }
}

/// Why a value could not be written. Only [`WriteError::Io`] comes after the first byte.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// A number does not fit the format.
    #[error("{what} {value} does not fit the {format} format, whose limit is {limit}")]
    TooLarge {
        /// What the number is.
        what: &'static str,
        /// The number.
        value: u64,
        /// The largest that fits.
        limit: u64,
        /// The format.
        format: Format,
    },
    /// The format has no place for this kind of thing.
    #[error("the {format} format cannot hold {what}")]
    NoPlace {
        /// The thing.
        what: &'static str,
        /// The format.
        format: Format,
    },
    /// The format is only read.
    #[error("the {format} format is read, but not written")]
    ReadOnly {
        /// The format.
        format: Format,
    },
    /// The format is for deterministic automata.
    #[error(
        "the {format} format cannot hold a nondeterministic automaton: state {state} has two targets for event {event}"
    )]
    Nondeterministic {
        /// The state.
        state: StateId,
        /// The event.
        event: Event,
        /// The format.
        format: Format,
    },
    /// The destination failed.
    #[error(transparent)]
    Io(#[from] std::io::Error),
}
