//! An error, worded for a person: the file, the place, the cause and the way out.

use std::fmt::{self, Display};
use std::io;
use std::path::Path;
use tctkit_composition::{Diagnostic, Error as CompositionError};
use tctkit_folder::Error as FolderError;
pub use tctkit_folder::internal::words::shown;
use tctkit_formats::{Cause, Format, LabelError, Place, ReadError, WriteError};
use tctkit_synthesis::Error as SynthesisError;

pub type Result<T> = std::result::Result<T, Failure>;

/// An error, worded for a person.
#[derive(Debug)]
pub struct Failure {
    message: String,
    closed_pipe: bool,
}

impl Failure {
    pub(crate) fn new(message: impl Display) -> Failure {
        Failure { message: message.to_string(), closed_pipe: false }
    }

    pub(crate) fn about(path: &Path, message: impl Display) -> Failure {
        Failure::new(format_args!("{}: {message}", shown(path)))
    }

    pub(crate) fn help(self, help: impl Display) -> Failure {
        Failure { message: format!("{}\n  help: {help}", self.message), ..self }
    }

    pub(crate) fn io(path: &Path, doing: &str, error: io::Error) -> Failure {
        let closed_pipe = error.kind() == io::ErrorKind::BrokenPipe;
        Failure {
            closed_pipe,
            ..Failure::new(format_args!("{}: cannot {doing}: {error}", path.display()))
        }
    }

    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.closed_pipe
    }

    fn at_line(path: &Path, number: usize, text: &str, cause: impl Display) -> Failure {
        Failure::about(path, format_args!("line {number}: {cause}\n  {number} | {text:.160}"))
    }

    pub(crate) fn reading(path: &Path, error: ReadError) -> Failure {
        match (&error.place, &error.cause) {
            (Place::Line { number, text }, cause) => Failure::at_line(path, *number, text, cause),
            (_, Cause::Unrecognized) => {
                let read = Format::list_extensions(|format| !format.is_picture());
                Failure::about(path, error)
                    .help(format_args!("it reads the content of {read} files"))
            }
            _ => Failure::about(path, error),
        }
    }

    /// A mistake in `text`, the content of a problem file or the like.
    pub(crate) fn mistake(path: &Path, text: &str, diagnostic: &Diagnostic) -> Failure {
        let line = text.lines().nth(diagnostic.line - 1).unwrap_or_default();
        Failure::at_line(path, diagnostic.line, line.trim_end(), &diagnostic.mistake)
    }

    /// A failure of work on the model in `path`. What is wrong with that names its file.
    pub(crate) fn of_model(path: Option<&Path>, error: impl Into<FolderError>) -> Failure {
        match path {
            Some(path) => error.into().in_model(path).into(),
            None => error.into().into(),
        }
    }

    pub(crate) fn writing(path: &Path, error: WriteError) -> Failure {
        let help = match error {
            WriteError::Io(error) => return Failure::io(path, "write", error),
            WriteError::TooLarge { format: Format::Des32, .. } => {
                "the 64-bit dialect (--format des) and PiTCT's (--format pitct) hold more"
            }
            WriteError::NoPlace { what: "control data", .. } => "write it as .DAT, .PDT or .json",
            WriteError::ReadOnly { format: Format::Wmod } => "Supremica opens .xml files too",
            _ => "a .DES or .json file holds any automaton",
        };
        Failure::about(path, error).help(help)
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl From<SynthesisError> for Failure {
    fn from(error: SynthesisError) -> Failure {
        let failure = Failure::new(&error);
        match error {
            SynthesisError::StateLimit { stage, .. } if stage.contains("numbering") => {
                failure.help("--numbering bfs does without it; or raise --max-states")
            }
            SynthesisError::StateLimit { .. } => {
                failure.help("raise --max-states, if the memory allows")
            }
            SynthesisError::NodeLimit { .. } => {
                failure.help("raise --max-nodes, if the memory allows")
            }
            SynthesisError::TooLargeToList { .. } => failure.help(
                "--guards FILE writes it at any size, as a condition for each controllable event",
            ),
            _ => failure,
        }
    }
}

impl From<CompositionError> for Failure {
    fn from(error: CompositionError) -> Failure {
        let help = match error {
            CompositionError::Synthesis(error) => return error.into(),
            CompositionError::NodeLimit { .. } => "raise --max-nodes, or try another --engine",
            CompositionError::Labels { .. } => "`tctkit compose` solves the problem without labels",
            CompositionError::MaximalPlant { .. } => {
                "`tctkit approximate` computes this fragment natively"
            }
            CompositionError::SetLimit { .. } => {
                "the fragment is too large to write; drop some behaviors or shorten the target, or for deterministic ones raise --max-states"
            }
            _ => return Failure::new(error),
        };
        Failure::new(error).help(help)
    }
}

impl From<FolderError> for Failure {
    fn from(error: FolderError) -> Failure {
        let help = match error {
            FolderError::Io { path, doing, source } => return Failure::io(&path, doing, source),
            FolderError::Read { path, source } => return Failure::reading(&path, *source),
            FolderError::Write { path, source } => return Failure::writing(&path, source),
            FolderError::Procedure(error) => return error.into(),
            FolderError::Line { path, line, text, source } => {
                let inner = Failure::from(*source).message;
                let (cause, rest) = inner.split_at(inner.find('\n').unwrap_or(inner.len()));
                return Failure::new(format_args!(
                    "{}{rest}",
                    Failure::at_line(&path, line, &text, cause)
                ));
            }
            FolderError::WrongKind { path, needed: "a file" } => {
                return Failure::about(&path, "it is a folder, and a file is needed here");
            }
            FolderError::Label { source: LabelError::Parity { .. }, .. } => {
                "the folder's tct-event-map.txt has it from an earlier file; correct the flag that is wrong, or \
                 give both original files to `supcon`, where the plant's flags decide"
            }
            FolderError::Several { .. } => {
                "pick one with --automaton NAME, or split it: tctkit convert FILE -o FOLDER/ --format des"
            }
            FolderError::NoRole { .. } => {
                "one file must be a whole model; otherwise give PLANT and SPEC, or --plant and --spec"
            }
            FolderError::Extension { .. } => "end it in one of those, or give --format",
            FolderError::TooLargeToDraw { .. } => {
                "make it smaller with `minstate`, `project` or `supreduce`, read it with `show`, or raise --max-drawn"
            }
            FolderError::NoSight => "give --null or --image",
            _ => return Failure::new(error),
        };
        Failure::new(error).help(help)
    }
}

impl From<tctkit_folder::Mistake> for Failure {
    fn from(mistake: tctkit_folder::Mistake) -> Failure {
        Failure::new(mistake)
    }
}
