//! The files beside a log, found as TCT finds them: in any letter case.

use crate::failure::{Failure, Result};
use std::collections::HashMap;
use std::path::{Path, PathBuf};
use tctkit_formats::Content;

pub(super) struct Folder {
    /// By name in upper case. Off Windows, several files may share one.
    files: HashMap<String, Vec<PathBuf>>,
}

/// A file of the folder: its name, and its content or why that cannot be had.
pub(super) struct Stored {
    pub name: String,
    pub content: std::result::Result<Content, String>,
}

impl Folder {
    pub fn open(folder: &Path) -> Result<Folder> {
        let mut files: HashMap<_, Vec<_>> = HashMap::new();
        for entry in
            folder.read_dir().map_err(|error| Failure::io(folder, "read", error))?.flatten()
        {
            files
                .entry(entry.file_name().to_string_lossy().to_uppercase())
                .or_default()
                .push(entry.path());
        }
        files.values_mut().for_each(|paths| paths.sort());
        Ok(Folder { files })
    }

    /// `name.DES` or `name.DAT`, if it exists.
    pub fn read(&self, name: &str, is_dat: bool) -> Option<Stored> {
        let paths = self.files.get(&format!(
            "{}.{}",
            name.to_uppercase(),
            if is_dat { "DAT" } else { "DES" }
        ))?;
        let path = paths.iter().find(|path| crate::files::stem(path) == name).unwrap_or(&paths[0]);
        let bytes = std::fs::read(path).map_err(|error| error.to_string());
        let content =
            bytes.and_then(|bytes| tctkit_formats::read(&bytes).map_err(|error| error.to_string()));
        Some(Stored {
            name: path.file_name()?.to_string_lossy().into(),
            content: content.map(|document| document.content),
        })
    }
}
