//! Why work in a folder failed.

use crate::Mistake;
use crate::words::{self, shown};
use std::io;
use std::path::{Path, PathBuf};
use tctkit_automata::{Automaton, Event, EventNames};
use tctkit_formats::{Format, LabelError, ReadError, WriteError};

/// Why work in a folder failed. No file is then changed.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The system refused.
    #[error("{}: cannot {doing}: {source}", path.display())]
    Io {
        /// The file or folder.
        path: PathBuf,
        /// What was tried, as a verb.
        doing: &'static str,
        /// The system's answer.
        source: io::Error,
    },
    /// No file has this name, in any letter case or with TCT's extensions.
    #[error("{}: cannot read: no such file{}", path.display(), nearest.as_ref().map_or(String::new(), |file| format!("; the nearest is {}", file.display())))]
    NotFound {
        /// What was asked for.
        path: PathBuf,
        /// The file with the nearest name.
        nearest: Option<PathBuf>,
    },
    /// Several files have this name but for letter case.
    #[error("{}: it may mean {} or {}", path.display(), candidates[0].display(), candidates[1].display())]
    Ambiguous {
        /// What was asked for.
        path: PathBuf,
        /// Two of the files.
        candidates: Box<[PathBuf; 2]>,
    },
    /// A file or folder is not the kind of thing that is needed.
    #[error("{}: it is not {needed}, which is needed here", shown(path))]
    WrongKind {
        /// The file or folder.
        path: PathBuf,
        /// What is needed, such as "an automaton".
        needed: &'static str,
    },
    /// A file is broken.
    #[error("{}: {source}", shown(path))]
    Read {
        /// The file.
        path: PathBuf,
        /// The place and the cause.
        source: Box<ReadError>,
    },
    /// A value does not fit its file's format.
    #[error("{}: {source}", shown(path))]
    Write {
        /// The file.
        path: PathBuf,
        /// The cause.
        source: WriteError,
    },
    /// A file cannot be put in its place.
    #[error("{}: cannot write: {obstacle}", path.display())]
    Blocked {
        /// The file.
        path: PathBuf,
        /// What is in the way.
        obstacle: Obstacle,
    },
    /// Two files give one event two names, or one name two labels.
    #[error("{}: its event names disagree with another file's: {source}", shown(path))]
    NameClash {
        /// One of the files.
        path: PathBuf,
        /// The name and the labels.
        source: tctkit_automata::Error,
    },
    /// A named event cannot get a label.
    #[error("{}: {source}", shown(path))]
    Label {
        /// The file that names it.
        path: PathBuf,
        /// The event and the cause.
        source: LabelError,
    },
    /// A line of a script failed.
    #[error("{}: line {line}: {source}\n  {line} | {text:.160}", shown(path))]
    Line {
        /// The script.
        path: PathBuf,
        /// The line, from 1.
        line: usize,
        /// Its text.
        text: String,
        /// How it failed.
        source: Box<Error>,
    },
    /// A request is not a call.
    #[error(transparent)]
    Mistake(#[from] Mistake),
    /// A call was given the wrong number of operands.
    #[error("{procedure} does not take {given} operands")]
    Operands {
        /// The procedure.
        procedure: &'static str,
        /// How many it was given.
        given: usize,
    },
    /// A call names no null or image events, and its operands declare no unobservable ones.
    #[error("no null or image events are given, and no operand declares unobservable events")]
    NoSight,
    /// A relabelling sends one event to two.
    #[error("the map sends {old} to both {} and {}", new[0], new[1])]
    TwoImages {
        /// The event.
        old: Event,
        /// Its images.
        new: [Event; 2],
    },
    /// An `Edit` states fewer states than its operand has.
    #[error("it drops states, and the log does not say which")]
    DropsStates,
    /// An operand that has a name does not suit its procedure.
    #[error("{name} {cause}")]
    Operand {
        /// Its name.
        name: String,
        /// What is wrong, as the rest of a sentence.
        cause: String,
    },
    /// A procedure gave no result.
    #[error(transparent)]
    Procedure(#[from] tctkit_synthesis::Error),
    /// A file does not suit what is asked of it.
    #[error("{}: {cause}", shown(path))]
    Unfit {
        /// The file.
        path: PathBuf,
        /// What is wrong, and perhaps a line of help.
        cause: String,
    },
    /// One automaton is needed, and a file has several.
    #[error("{}: it holds {} automata: {}", shown(path), names.len(), words::some(names))]
    Several {
        /// The file.
        path: PathBuf,
        /// Their names.
        names: Vec<String>,
    },
    /// A file is not a whole model.
    #[error("{}: it does not say whether `{name}` is a plant or a specification", shown(path))]
    NoRole {
        /// The file.
        path: PathBuf,
        /// The automaton.
        name: String,
    },
    /// A file is to be written, and its name does not say how.
    #[error(
        "{}: its extension names no format; those that do are {}, .png, .pdf",
        shown(path),
        Format::list_extensions(Format::is_written)
    )]
    Extension {
        /// The file.
        path: PathBuf,
    },
    /// A picture could not be read.
    #[error("{}: too large to read as a picture: {}, where the limit is {}", shown(path), words::size(size.0, size.1), words::size(limit.0, limit.1))]
    TooLargeToDraw {
        /// The file.
        path: PathBuf,
        /// Its states and transitions.
        size: (usize, usize),
        /// The most of each.
        limit: (usize, usize),
    },
}

/// What keeps a file from its place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Obstacle {
    /// A folder has its name.
    #[error("it is a folder")]
    Folder,
    /// The old file may not be changed.
    #[error("it is read-only")]
    ReadOnly,
    /// It is a link that leads nowhere.
    #[error("its links go round in a circle")]
    Circle,
    /// Its folder is missing.
    #[error("the folder {} does not exist", .0.display())]
    NoFolder(PathBuf),
}

impl Error {
    /// Which of a call's `operands` is at fault, and how, as the rest of a sentence about it.
    pub fn unfit_operand(
        &self,
        operands: &[&Automaton],
        names: &EventNames,
    ) -> Option<(usize, String)> {
        use tctkit_synthesis::Error::{NoSuchState, Nondeterministic};
        let Error::Procedure(error) = self else { return None };
        match *error {
            Nondeterministic { .. } => operands
                .iter()
                .enumerate()
                .find_map(|(at, operand)| Some((at, words::nondeterminism(operand, names)?))),
            NoSuchState { operand, state, size } => Some((
                operand,
                format!("has {}, so it has no state {state}", words::count(size, "state")),
            )),
            _ => None,
        }
    }

    /// Whether a procedure ended at a limit, which says nothing about its operands.
    pub fn is_limit(&self) -> bool {
        matches!(self, Error::Procedure(error) if error.is_limit())
    }

    /// The same error, naming the file at `path` if it is about that model and names no place yet.
    pub fn in_model(self, path: &Path) -> Error {
        match self {
            Error::Procedure(tctkit_synthesis::Error::Unfit { cause })
                if !cause.contains(": line ") =>
            {
                Error::about(path, cause)
            }
            error => error,
        }
    }

    /// The file at `path` does not suit what is asked of it.
    pub fn about(path: &Path, cause: impl std::fmt::Display) -> Error {
        Error::Unfit { path: path.to_owned(), cause: cause.to_string() }
    }

    /// The system refused what was being done to `path`.
    pub fn io(path: &Path, doing: &'static str, source: io::Error) -> Error {
        Error::Io { path: path.to_owned(), doing, source }
    }

    /// The file at `path` is broken.
    pub fn reading(path: &Path, source: ReadError) -> Error {
        Error::Read { path: path.to_owned(), source: Box::new(source) }
    }

    /// The same error, at this `line` of the script `path`.
    pub fn at_line(self, path: &Path, line: usize, text: &str) -> Error {
        Error::Line { path: path.to_owned(), line, text: text.into(), source: Box::new(self) }
    }
}

impl From<tctkit_automata::Error> for Error {
    fn from(error: tctkit_automata::Error) -> Error {
        Error::Mistake(error.into())
    }
}
