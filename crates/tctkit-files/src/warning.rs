//! What a person should know, although the work went on.

use crate::words::shown;
use std::fmt::{self, Display};
use std::path::{Path, PathBuf};

/// What a person should know, although the work went on.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Warning {
    /// The file that it concerns.
    pub path: Option<PathBuf>,
    /// The line there, from 1.
    pub line: Option<usize>,
    /// The remark.
    pub text: String,
}

impl Warning {
    /// A warning that concerns no one file.
    pub fn new(text: impl Display) -> Warning {
        Warning { path: None, line: None, text: text.to_string() }
    }

    /// A warning about the file at `path`.
    pub fn about(path: &Path, text: impl Display) -> Warning {
        Warning { path: Some(path.to_owned()), ..Warning::new(text) }
    }
}

impl Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(path) = &self.path {
            write!(f, "{}: ", shown(path))?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.text)
    }
}
