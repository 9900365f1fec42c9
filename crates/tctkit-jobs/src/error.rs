//! An error, worded for a person: the file, the place, the cause and what can be done.

use crate::front::{Advice, Front, Silent};
use std::fmt::{self, Display};
use std::io;
use std::path::{Path, PathBuf};
use tctkit_composition::{Diagnostic, Error as CompositionError};
use tctkit_files::Error as FileError;
use tctkit_files::words::shown;
use tctkit_formats::{Cause, Format, LabelError, Place, ReadError, WriteError};
use tctkit_synthesis::Error as SynthesisError;

/// The result of a job, or of a step of one.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a job failed.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    /// The field of the request that is at fault.
    argument: Option<&'static str>,
    message: String,
    advice: Vec<Advice>,
    /// A file that could not be read as what was needed, and that may be sound as something else.
    pub(crate) misfit: Option<Box<(PathBuf, Needed)>>,
}

/// What a file was read as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Needed {
    Model,
    Problem,
}

/// What an [`Error`] is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A model or an argument does not suit what is asked of it.
    Unfit,
    /// A file cannot be read or written.
    File,
    /// A file does not exist.
    MissingFile,
    /// Nobody reads the pipe that was being written.
    ClosedPipe,
    /// A limit was reached.
    Limit,
    /// The budget's callback stopped the work.
    Interrupted,
    /// A fault in tctkit.
    Internal,
}

impl Error {
    /// An error of the kind [`ErrorKind::Unfit`].
    pub fn new(message: impl Display) -> Error {
        let message = message.to_string();
        Error { kind: ErrorKind::Unfit, argument: None, message, advice: Vec::new(), misfit: None }
    }

    /// An error in the file at `path`.
    pub fn about(path: &Path, message: impl Display) -> Error {
        Error::new(message).in_file(path).of_kind(ErrorKind::File)
    }

    /// An error in the field of a request that has this name.
    pub fn in_argument(argument: &'static str, message: impl Display) -> Error {
        Error { argument: Some(argument), ..Error::new(message) }
    }

    /// The system refused what was being done to `path`.
    pub fn io(path: &Path, doing: &str, error: io::Error) -> Error {
        let kind = match error.kind() {
            io::ErrorKind::BrokenPipe => ErrorKind::ClosedPipe,
            io::ErrorKind::NotFound => ErrorKind::MissingFile,
            _ => ErrorKind::File,
        };
        Error::new(format_args!("{}: cannot {doing}: {error}", path.display())).of_kind(kind)
    }

    /// The same with a line of help.
    pub fn help(self, help: impl Display) -> Error {
        Error { message: format!("{}\n  help: {help}", self.message), ..self }
    }

    /// The same, of another kind.
    pub fn of_kind(self, kind: ErrorKind) -> Error {
        Error { kind, ..self }
    }

    /// What it is about.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The field of the request that is at fault. The text then starts with that name.
    pub fn argument(&self) -> Option<&'static str> {
        self.argument
    }

    /// Its message, and the advice that `front` has words for.
    pub fn text(&self, front: &dyn Front) -> String {
        let argument = self.argument.map_or(String::new(), |name| format!("{name}: "));
        let advice = self.advice.iter().filter_map(|advice| front.advise(advice));
        advice.fold(argument + &self.message, |text, help| format!("{text}\n  help: {help}"))
    }

    pub(crate) fn advise(mut self, advice: Advice) -> Error {
        self.advice.push(advice);
        self
    }

    pub(crate) fn perhaps_another_kind(self, path: &Path, needed: Needed) -> Error {
        Error { misfit: Some((path.into(), needed).into()), ..self }
    }

    pub(crate) fn in_file(self, path: &Path) -> Error {
        Error { message: format!("{}: {}", shown(path), self.message), ..self }
    }

    fn at_line(path: &Path, number: usize, text: &str, cause: impl Display) -> Error {
        Error::about(path, format_args!("line {number}: {cause}\n  {number} | {text:.160}"))
    }

    pub(crate) fn reading(path: &Path, error: ReadError) -> Error {
        match (&error.place, &error.cause) {
            (Place::Line { number, text }, cause) => Error::at_line(path, *number, text, cause),
            (_, Cause::Unrecognized) => {
                let read = Format::list_extensions(|format| !format.is_picture());
                Error::about(path, error).help(format_args!("it reads the content of {read} files"))
            }
            _ => Error::about(path, error),
        }
    }

    /// A mistake in `text`, the content of a problem file or the like.
    pub(crate) fn mistake(path: &Path, text: &str, diagnostic: &Diagnostic) -> Error {
        let line = text.lines().nth(diagnostic.line - 1).unwrap_or_default();
        Error::at_line(path, diagnostic.line, line.trim_end(), &diagnostic.mistake)
    }

    pub(crate) fn writing(path: &Path, error: WriteError) -> Error {
        let plain = Error::about(path, &error);
        match error {
            WriteError::Io(error) => Error::io(path, "write", error),
            WriteError::TooLarge { format: Format::Des32, .. } => {
                plain.advise(Advice::LargerDialect)
            }
            WriteError::NoPlace { what: "control data", .. } => {
                plain.help("write it as .DAT, .PDT or .json")
            }
            WriteError::ReadOnly { format: Format::Wmod } => {
                plain.help("Supremica opens .xml files too")
            }
            _ => plain.help("a .DES or .json file holds any automaton"),
        }
    }
}

impl Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(&Silent))
    }
}

impl std::error::Error for Error {}

impl From<SynthesisError> for Error {
    fn from(error: SynthesisError) -> Error {
        use SynthesisError::*;
        let plain = Error::new(&error).of_kind(match error {
            Interrupted => ErrorKind::Interrupted,
            _ if error.is_limit() => ErrorKind::Limit,
            SelfCheck { .. } | GivenUp(_) => ErrorKind::Internal,
            _ => ErrorKind::Unfit,
        });
        let advice = match error {
            StateLimit { stage, .. } if stage.contains("numbering") => Advice::OtherNumbering,
            StateLimit { .. } => Advice::MoreStates,
            NodeLimit { .. } => Advice::MoreNodes,
            TooLargeToList { .. } => Advice::Guards,
            _ => return plain,
        };
        plain.advise(advice)
    }
}

impl From<CompositionError> for Error {
    fn from(error: CompositionError) -> Error {
        let limit = Error::new(&error).of_kind(ErrorKind::Limit);
        match error {
            CompositionError::Synthesis(error) => error.into(),
            CompositionError::NodeLimit { .. } => limit.advise(Advice::OtherEngine),
            CompositionError::SetLimit { .. } => limit.advise(Advice::SmallerProblem),
            CompositionError::Labels { .. } => {
                limit.help("`tctkit compose` solves the problem without labels")
            }
            CompositionError::MaximalPlant { .. } => {
                Error::new(error).help("`tctkit approximate` computes this fragment natively")
            }
            _ => Error::new(error),
        }
    }
}

impl From<FileError> for Error {
    fn from(error: FileError) -> Error {
        use FileError::*;
        let plain = Error::new(&error).of_kind(ErrorKind::File);
        match error {
            Io { path, doing, source } => Error::io(&path, doing, source),
            Read { path, source } => Error::reading(&path, *source).perhaps_another_kind(&path, Needed::Model),
            Write { path, source } => Error::writing(&path, source),
            Procedure(error) => error.into(),
            Line { path, line, text, source } => {
                let Error { message, advice, .. } = Error::from(*source);
                let (cause, rest) = message.split_at(message.find('\n').unwrap_or(message.len()));
                let message = Error::at_line(&path, line, &text, cause).message + rest;
                Error { message, advice, ..plain }
            }
            WrongKind { path, needed: "a file" } => {
                Error::about(&path, "it is a folder, and a file is needed here")
            }
            Label { source: LabelError::Parity { .. }, .. } => plain.help(
                "the folder's tct-event-map.txt has it from an earlier file; correct the flag that is wrong, or \
                 give both original files to `supcon`, where the plant's flags decide",
            ),
            NotFound { .. } => plain.of_kind(ErrorKind::MissingFile),
            Several { .. } => plain.advise(Advice::PickAutomaton),
            NoRole { .. } => plain.advise(Advice::GiveRoles),
            Extension { .. } => plain.advise(Advice::NameFormat),
            Ambiguous { .. } | WrongKind { .. } | Blocked { .. } | NameClash { .. } => plain,
            Label { .. } | Unfit { .. } => plain,
            TooLargeToDraw { .. } => Error::new(error).advise(Advice::LargerPictures),
            NoSight => Error::new(error).advise(Advice::GiveProjection),
            _ => Error::new(error),
        }
    }
}

/// These errors are about values, and say all that there is to say.
macro_rules! unfit {
    ($($error:ty),*) => {$(
        impl From<$error> for Error {
            fn from(error: $error) -> Error {
                Error::new(error)
            }
        }
    )*};
}

unfit!(
    tctkit_automata::Error,
    tctkit_automata::events::Clash,
    tctkit_composition::RunError,
    tctkit_deploy::Error,
    tctkit_files::Mistake,
    Diagnostic,
    ReadError,
    WriteError
);
