//! Our errors as the package's exceptions.

use pyo3::prelude::*;
use std::fmt::Display;
use tctkit::{automata, composition, folder, formats, synthesis};

pub type Result<T> = std::result::Result<T, Failure>;

/// A class of `tctkit.errors`.
#[derive(Clone, Copy)]
pub enum Class {
    Model,
    File,
    MissingFile,
    Limit,
    Internal,
}

/// An exception that can be made without the interpreter.
pub struct Failure(pub Class, pub String);

impl Failure {
    pub fn model(message: impl Display) -> Failure {
        Failure(Class::Model, message.to_string())
    }
}

impl From<Failure> for PyErr {
    fn from(Failure(class, message): Failure) -> PyErr {
        let name = match class {
            Class::Model => "ModelError",
            Class::File => "FileError",
            Class::MissingFile => "MissingFileError",
            Class::Limit => "LimitError",
            Class::Internal => "InternalError",
        };
        Python::attach(|py| {
            let made =
                py.import("tctkit.errors").and_then(|errors| errors.call_method1(name, (message,)));
            made.map_or_else(|error| error, PyErr::from_value)
        })
    }
}

fn class_of(error: &synthesis::Error) -> Class {
    use synthesis::Error::*;
    match error {
        _ if error.is_limit() => Class::Limit,
        SelfCheck { .. } | GivenUp(_) => Class::Internal,
        _ => Class::Model,
    }
}

impl From<synthesis::Error> for Failure {
    fn from(error: synthesis::Error) -> Failure {
        Failure(class_of(&error), error.to_string())
    }
}

impl From<composition::Error> for Failure {
    fn from(error: composition::Error) -> Failure {
        use composition::Error::*;
        let class = match &error {
            Synthesis(inner) => class_of(inner),
            NodeLimit { .. } | SetLimit { .. } | Labels { .. } => Class::Limit,
            _ => Class::Model,
        };
        Failure(class, error.to_string())
    }
}

impl From<folder::Error> for Failure {
    fn from(error: folder::Error) -> Failure {
        use folder::Error::*;
        let class = match &error {
            Procedure(inner) => class_of(inner),
            NotFound { .. } => Class::MissingFile,
            Io { source, .. } if source.kind() == std::io::ErrorKind::NotFound => {
                Class::MissingFile
            }
            Io { .. } | Ambiguous { .. } | WrongKind { .. } | Read { .. } | Write { .. } => {
                Class::File
            }
            Blocked { .. } | NameClash { .. } | Label { .. } | Line { .. } => Class::File,
            Unfit { .. } | Several { .. } | NoRole { .. } | Extension { .. } => Class::File,
            _ => Class::Model,
        };
        Failure(class, error.to_string())
    }
}

impl From<tctkit::internal::Failure> for Failure {
    fn from(failure: tctkit::internal::Failure) -> Failure {
        Failure(Class::File, failure.to_string())
    }
}

macro_rules! about_models {
    ($($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Failure {
                Failure::model(error)
            }
        }
    )*};
}

about_models!(
    automata::Error,
    automata::events::Clash,
    composition::Diagnostic,
    composition::RunError,
    folder::Mistake,
    formats::ReadError,
    formats::WriteError
);
