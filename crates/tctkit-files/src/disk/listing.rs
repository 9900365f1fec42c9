//! The files of a folder, found as TCT finds them: in any letter case.

use super::paths::stem;
use crate::Error;
use crate::mistake::nearest;
use std::collections::HashMap;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

/// The files of a folder.
pub struct Listing {
    folder: PathBuf,
    /// By name in upper case. Off Windows, several files may share one.
    files: HashMap<String, Vec<String>>,
}

impl Listing {
    /// A folder that does not exist has no files.
    ///
    /// # Errors
    ///
    /// The folder cannot be read.
    pub fn of(folder: &Path) -> Result<Listing, Error> {
        let mut files: HashMap<_, Vec<_>> = HashMap::new();
        let entries = match Path::new(".").join(folder).read_dir() {
            Err(error) if error.kind() == ErrorKind::NotFound => None,
            listed => Some(listed.map_err(|error| Error::io(folder, "read", error))?),
        };
        for entry in entries.into_iter().flatten().flatten() {
            if let Ok(name) = entry.file_name().into_string() {
                files.entry(name.to_uppercase()).or_default().push(name);
            }
        }
        for names in files.values_mut() {
            names.sort();
        }
        Ok(Listing { folder: folder.to_owned(), files })
    }

    /// The folder, as it was named.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// What is called `file` in any letter case, or else what is spelled like it up to its extension.
    pub fn matches(&self, file: &str) -> Vec<PathBuf> {
        let all = self.files.get(&file.to_uppercase()).map_or(&[][..], Vec::as_slice);
        let exact = all.iter().find(|name| *name == file);
        let closest = exact
            .or_else(|| all.iter().find(|name| stem(Path::new(name)) == stem(Path::new(file))));
        closest
            .map_or(all, std::slice::from_ref)
            .iter()
            .map(|name| self.folder.join(name))
            .collect()
    }

    /// The file that is `name` with the first of `extensions` that any has.
    ///
    /// # Errors
    ///
    /// Several files have that name but for letter case.
    pub fn find(&self, name: &str, extensions: &[&str]) -> Result<Option<PathBuf>, Error> {
        for extension in extensions {
            let mut found = self.matches(&format!("{name}{extension}"));
            found.retain(|path| !path.is_dir());
            match &found[..] {
                [] => {}
                [only] => return Ok(Some(only.clone())),
                [first, second, ..] => {
                    let candidates = Box::new([first.clone(), second.clone()]);
                    return Err(Error::Ambiguous { path: self.folder.join(name), candidates });
                }
            }
        }
        Ok(None)
    }

    /// Where `file` is written: over the one that has its name in another letter case, if any does.
    pub fn place(&self, file: &str) -> PathBuf {
        self.matches(file).into_iter().next().unwrap_or_else(|| self.folder.join(file))
    }

    /// The names of its files and folders, sorted.
    pub fn names(&self) -> Vec<&str> {
        let mut names: Vec<&str> = self.files.values().flatten().map(String::as_str).collect();
        names.sort_unstable();
        names
    }

    /// The error for a `name` that [`Listing::find`] does not find.
    pub fn not_found(&self, name: &str, extensions: &[&str]) -> Error {
        let names = self.names();
        let key = |file: &str| stem(Path::new(file)).to_uppercase();
        let keys: Vec<String> = names.iter().map(|file| key(file)).collect();
        let near = nearest(&key(name), keys.iter().map(String::as_str));
        // Of the files with that stem, one of the wanted kind is the likeliest.
        let rank = |file: &&&str| {
            let upper = file.to_uppercase();
            extensions
                .iter()
                .position(|end| !end.is_empty() && upper.ends_with(end))
                .unwrap_or(usize::MAX)
        };
        let file = names.iter().filter(|file| Some(key(file)) == near).min_by_key(rank);
        Error::NotFound {
            path: self.folder.join(name),
            nearest: file.map(|file| self.folder.join(file)),
        }
    }
}
