//! `ctct.ini`, which names the working folder.

use std::path::{MAIN_SEPARATOR_STR, Path, PathBuf};
use tctkit_files::{Error, Listing, Transaction, find_folder, paths};
use tctkit_formats::decode_text;

const SETTINGS: &str = "ctct.ini";
const DEFAULT_FOLDER: &str = "USER";

/// The working folder that the first `ctct.ini` in `homes` or the current folder names.
///
/// As TCT does, it gives that file a second line. With none, it makes one in the current folder.
///
/// # Errors
///
/// The settings cannot be read or written.
pub fn batch_folder(homes: &[&Path]) -> Result<PathBuf, Error> {
    let places = homes.iter().copied().chain([Path::new("")]);
    let found = places.filter_map(|home| Listing::of(home).ok()?.matches(SETTINGS).pop()).next();
    let bytes = found.as_deref().map_or(Ok(Vec::new()), paths::bytes)?;
    let path = found.unwrap_or(SETTINGS.into());
    let text = decode_text(&bytes).map_err(|error| Error::reading(&path, error))?.content;
    let lines: Vec<&str> = text.lines().map(str::trim).filter(|line| !line.is_empty()).collect();
    let name = lines.first().copied().unwrap_or(DEFAULT_FOLDER);

    if lines.len() < 2 && name.is_ascii() {
        // Nothing depends on it, so a folder that is read-only is no fault.
        let mut transaction = Transaction::default();
        let _ = transaction
            .stage_bytes(&path, format!("{name}\r\nCLOCK 0\r\n"))
            .and_then(|()| transaction.commit());
    }
    // The scripts write the folder in upper case and with Windows' separator, on any system.
    let folder = find_folder(Path::new(&name.replace('\\', MAIN_SEPARATOR_STR)));
    if lines.is_empty() && !folder.exists() {
        std::fs::create_dir(&folder)
            .map_err(|error| Error::io(&folder, "make the folder", error))?;
    }
    Ok(folder)
}
