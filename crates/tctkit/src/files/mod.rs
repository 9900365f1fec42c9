//! From paths to values and back.

mod any;
mod atomic;
mod input;
mod lock;
mod naming;
mod output;
mod picture;
mod target;

pub use any::{Any, controller_file};
pub use atomic::Transaction;
pub use input::{Input, Value, automata, bytes, load, model, prepare, problem, split, text};
pub use naming::Naming;
pub use output::{Destination, extension};
pub use picture::{generator_picture, problem_picture, render};
pub use target::Target;

use crate::failure::Failure;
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
pub fn walk(root: &Path) -> impl Iterator<Item = Result<PathBuf, Failure>> {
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
            Some(Err(Failure::io(
                &path,
                "read",
                error.into_io_error().unwrap_or(std::io::ErrorKind::Other.into()),
            )))
        }
    })
}
