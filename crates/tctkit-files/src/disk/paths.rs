//! The parts of a path, and what lies at it.

use crate::Error;
use std::io::Read;
use std::path::{Path, PathBuf};

/// Whether `path` stands for standard input or output.
pub fn is_stream(path: &Path) -> bool {
    path == Path::new("-")
}

/// The folder that holds the file `path`.
pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file's name without its extension, which is TCT's name for its content.
pub fn stem(path: &Path) -> String {
    path.file_stem()
        .filter(|_| !is_stream(path))
        .map_or("DES".into(), |stem| stem.to_string_lossy().into())
}

/// The file's extension in lower case, or nothing.
pub fn extension_of(path: &Path) -> String {
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

/// Whether the file is called `name`, in any letter case.
pub fn is_called(path: &Path, name: &str) -> bool {
    path.file_name().is_some_and(|own| own.eq_ignore_ascii_case(name))
}

/// The files below `root` in a fixed order. Hidden folders and links to folders are not entered.
pub fn walk(root: &Path) -> impl Iterator<Item = Result<PathBuf, Error>> {
    let hidden = |entry: &walkdir::DirEntry| {
        entry.depth() > 0 && entry.file_name().to_string_lossy().starts_with('.')
    };
    let entries = walkdir::WalkDir::new(root)
        .sort_by_file_name()
        .into_iter()
        .filter_entry(move |entry| !hidden(entry));
    entries.filter_map(move |entry| match entry {
        Ok(entry) => entry.path().is_file().then(|| Ok(entry.into_path())),
        Err(error) => {
            let path = error.path().unwrap_or(root).to_owned();
            Some(Err(Error::io(
                &path,
                "read",
                error.into_io_error().unwrap_or(std::io::ErrorKind::Other.into()),
            )))
        }
    })
}

/// The whole of a file, or of standard input.
///
/// # Errors
///
/// It is a folder, or the system refused.
pub fn bytes(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let read = match path {
        _ if is_stream(path) => std::io::stdin().read_to_end(&mut bytes).map(|_| bytes),
        _ if path.is_dir() => return Err(Error::WrongKind { path: path.into(), needed: "a file" }),
        _ => std::fs::read(path),
    };
    read.map_err(|error| Error::io(path, "read", error))
}

/// Whether both exist and are one file or folder.
pub fn is_same(first: &Path, second: &Path) -> bool {
    first
        .canonicalize()
        .is_ok_and(|first| second.canonicalize().is_ok_and(|second| first == second))
}

/// What is the same however an existing file is reached.
pub fn identity(path: &Path) -> Option<PathBuf> {
    if is_stream(path) { None } else { path.canonicalize().ok() }
}

/// `name` as a part of a file's name.
pub fn safe_name(name: &str) -> String {
    name.chars().take(100).map(|c| if c.is_alphanumeric() || c == '-' { c } else { '_' }).collect()
}
