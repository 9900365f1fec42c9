//! Files as documents.

use super::lookup::{Wanted, find};
use super::paths::{bytes, extension_of};
use crate::{Error, words};
use std::path::Path;
use tctkit_formats::{Document, Format, Neighbour, Neighbours, read_beside};

/// The content of a model file of any format.
///
/// # Errors
///
/// The file cannot be read, or is broken.
pub fn read_document(path: &Path) -> Result<Document, Error> {
    read_beside(&bytes(path)?, &mut neighbours(path)).map_err(|error| Error::reading(path, error))
}

/// The files that the one at `path` refers to. They are found as Windows would: in any letter case,
/// and with backslashes.
pub fn neighbours(path: &Path) -> Neighbours {
    let identity =
        |path: &Path| path.canonicalize().unwrap_or_else(|_| path.into()).display().to_string();
    let (first, name) = (path.to_owned(), words::shown(path));
    let own = name.clone();
    let load = move |referrer: &str, wanted: &str| {
        let referrer = if referrer == own { &first } else { Path::new(referrer) };
        let wanted = referrer.with_file_name(wanted.replace('\\', "/"));
        let path = find(&wanted, Wanted::File).map_err(|error| error.to_string())?;
        // A pipe or a device could keep the reader waiting for ever.
        if !path.is_file() {
            return Err(format!("{} is not a file", path.display()));
        }
        let bytes = bytes(&path).map_err(|error| error.to_string())?;
        Ok(Neighbour { name: path.display().to_string(), identity: identity(&path), bytes })
    };
    Neighbours { name, identity: identity(path), load: Box::new(load) }
}

/// Whether a file met in a folder claims by its extension to be a model, so that it is a fault and
/// not a stranger if it cannot be read.
pub fn is_model(path: &Path) -> bool {
    let extension = extension_of(path);
    // Many other programs have .json and .xml files. Timed TCT's are refused by name.
    let is_claimed =
        |format: Format| !format.is_picture() && !["json", "xml"].contains(&format.name());
    extension == "tds" || Format::from_extension(&extension).is_some_and(is_claimed)
}
