//! Where a result goes, and in which format.

use super::drawing::{Drawing, MAX_DRAWN};
use crate::Error;
use crate::disk::Target;
use crate::disk::paths::{extension_of, folder_of, stem};
use std::path::{Path, PathBuf};
use tctkit_formats::Format;

/// A file to be written.
#[derive(Clone)]
pub struct Destination {
    /// The file, or `-` for standard output.
    pub path: PathBuf,
    /// What to call the content, where the format has a name inside.
    pub name: String,
    /// The most states in a picture.
    pub max_drawn: usize,
    /// `None` for a DES or DAT in the dialect of the first binary input.
    pub(super) format: Option<Format>,
    pub(super) drawing: Option<Drawing>,
}

impl Destination {
    /// `path` in `format`, or else in that of its extension. A stream gets the format `for_stream`.
    ///
    /// # Errors
    ///
    /// No format is given, and the extension names none.
    pub fn new(
        path: &Path,
        format: Option<Format>,
        for_stream: Format,
    ) -> Result<Destination, Error> {
        let is_file = Target::of(path).is_file();
        let drawing = Drawing::of(path, format);
        let extension = extension_of(path);
        let by_extension = Format::from_extension(&extension).or(Format::from_name(&extension));
        let format = match (format, by_extension) {
            (Some(format), _) => Some(format),
            (None, Some(Format::Des)) => None,
            (None, Some(format)) => Some(format),
            // The other pictures are made from DOT.
            (None, None) if drawing.is_some() => Some(Format::Dot),
            (None, None) if extension.is_empty() && !is_file => Some(for_stream),
            (None, None) => return Err(Error::Extension { path: path.into() }),
        };
        let name = stem(if is_file { path } else { Path::new("-") });
        Ok(Destination { path: path.into(), name, max_drawn: MAX_DRAWN, format, drawing })
    }

    /// Whether it is CIF.
    pub fn is_cif(&self) -> bool {
        self.format == Some(Format::Cif)
    }

    /// Whether it can take a whole model.
    pub fn holds_models(&self) -> bool {
        self.is_cif() || self.drawing.is_some()
    }

    /// The folder whose event map goes with this file.
    pub fn folder(&self) -> Option<&Path> {
        Target::of(&self.path).is_file().then(|| folder_of(&self.path))
    }
}
