//! Files as documents.

use super::paths::{bytes, extension_of};
use crate::Error;
use std::path::Path;
use tctkit_formats::{Document, Format};

/// The content of a model file of any format.
pub fn read_document(path: &Path) -> Result<Document, Error> {
    tctkit_formats::read(&bytes(path)?).map_err(|error| Error::reading(path, error))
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
