//! Where a result goes.

use crate::error::Result;
use std::path::PathBuf;
use tctkit_files::{Destination, MAX_DRAWN};
use tctkit_formats::Format;

/// A file or a folder to write.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Output {
    /// Its path, or `-` for standard output.
    pub path: PathBuf,
    /// The format, whatever the extension says.
    pub format: Option<Format>,
    /// The most states in a picture.
    pub max_drawn: usize,
}

impl Output {
    /// `path` in `format`, or else in that of its extension.
    pub fn new(path: impl Into<PathBuf>, format: Option<Format>) -> Output {
        Output { path: path.into(), format, max_drawn: MAX_DRAWN }
    }

    /// Whether it is a file of CIF.
    pub fn is_cif(&self) -> bool {
        self.file(Format::Ads).is_ok_and(|file| file.is_cif())
    }

    /// This file. A stream gets the format `for_stream`.
    pub(crate) fn file(&self, for_stream: Format) -> Result<Destination> {
        let mut destination = Destination::new(&self.path, self.format, for_stream)?;
        destination.max_drawn = self.max_drawn;
        Ok(destination)
    }

    /// The file in this folder for the automaton called `stem`.
    pub(crate) fn file_in_folder(&self, stem: &str) -> Result<Destination> {
        let format = self.format.unwrap_or(Format::Des);
        let lack = || crate::error::Error::in_argument("format", "it holds no automaton");
        let name = format!("{stem}.{}", format.extension(false).ok_or_else(lack)?);
        Output { path: self.path.join(name), ..*self }.file(Format::Ads)
    }
}
