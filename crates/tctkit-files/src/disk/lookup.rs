//! From a name as a TCT user types it to a file.

use super::listing::Listing;
use super::paths::is_stream;
use crate::Error;
use std::path::{Path, PathBuf};

/// What a name is meant to stand for, which decides the extensions that are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Wanted {
    /// `.DES`, then `.ADS`.
    Automaton,
    /// `.DAT`.
    ControlData,
    /// `.DES`, `.ADS`, then `.DAT`.
    Model,
    /// None.
    File,
}

impl Wanted {
    /// The extensions that are tried, in their order.
    pub fn extensions(self) -> &'static [&'static str] {
        match self {
            Wanted::Automaton => &[".DES", ".ADS"],
            Wanted::ControlData => &[".DAT"],
            Wanted::Model => &[".DES", ".ADS", ".DAT"],
            Wanted::File => &[],
        }
    }
}

/// `path` if it exists. Otherwise the file that has its name in another letter case, or with one of
/// the `wanted` extensions. The error names the nearest file.
///
/// # Errors
///
/// No file has that name, or several have it but for letter case.
pub fn find(path: &Path, wanted: Wanted) -> Result<PathBuf, Error> {
    // Whoever reads it tells why it cannot be read.
    let is_absent = matches!(path.try_exists(), Ok(false));
    let name = path.file_name().and_then(|name| name.to_str());
    let Some(name) = name.filter(|_| !is_stream(path) && (is_absent || path.is_dir())) else {
        return Ok(path.to_owned());
    };
    let listing = Listing::of(&find_folder(path.parent().unwrap_or(Path::new(""))))?;
    let extensions = [&[""], wanted.extensions()].concat();
    match listing.find(name, &extensions)? {
        Some(found) => Ok(found),
        None if is_absent => Err(listing.not_found(name, &extensions)),
        None => Ok(path.to_owned()),
    }
}

/// `folder`, with each part that does not exist respelled as one that does in another letter case.
pub fn find_folder(folder: &Path) -> PathBuf {
    if folder.exists() {
        return folder.to_owned();
    }
    let mut found = PathBuf::new();
    for part in folder.components() {
        let others = || Some(Listing::of(&found).ok()?.matches(part.as_os_str().to_str()?));
        let spelled = found.join(part);
        let other = if spelled.exists() { None } else { others() };
        found = other.into_iter().flatten().find(|path| path.is_dir()).unwrap_or(spelled);
    }
    found
}
