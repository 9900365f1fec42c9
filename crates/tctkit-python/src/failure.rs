//! Our errors as the package's exceptions.

use pyo3::prelude::*;
use std::fmt::Display;
use tctkit::jobs::{Error, ErrorKind};

pub type Result<T> = std::result::Result<T, Failure>;

/// An exception that can be made without the interpreter.
pub struct Failure(pub Error);

impl Failure {
    pub fn model(message: impl Display) -> Failure {
        Failure(Error::new(message))
    }

    pub fn of_kind(kind: ErrorKind, message: impl Display) -> Failure {
        Failure(Error::new(message).of_kind(kind))
    }
}

impl<E: Into<Error>> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure(error.into())
    }
}

impl From<Failure> for PyErr {
    fn from(Failure(error): Failure) -> PyErr {
        let class = match error.kind() {
            ErrorKind::File | ErrorKind::ClosedPipe => "FileError",
            ErrorKind::MissingFile => "MissingFileError",
            ErrorKind::Limit | ErrorKind::Interrupted => "LimitError",
            ErrorKind::Internal => "InternalError",
            _ => "ModelError",
        };
        Python::attach(|py| {
            let errors = py.import("tctkit.errors");
            let made = errors.and_then(|errors| errors.call_method1(class, (error.to_string(),)));
            made.map_or_else(|error| error, PyErr::from_value)
        })
    }
}
