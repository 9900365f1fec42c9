//! The text files that this process has read.
//!
//! A command knows its inputs when it writes. In Python, one call reads a file and a later one writes
//! the result, so the inputs are remembered here.

use pyo3::prelude::*;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};
use tctkit::folder::internal::FileStore;

static SOURCES: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// It is locked only while the interpreter's lock is held, which a fork needs too. So a child process
/// never inherits it in a locked state.
fn sources(_: Python<'_>) -> MutexGuard<'static, BTreeSet<PathBuf>> {
    SOURCES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Remembers what `store` has read, and returns its warnings.
pub fn finish(py: Python<'_>, store: FileStore) -> Vec<String> {
    sources(py).extend(store.safeguards.text_sources().map(PathBuf::from));
    store.warnings.iter().map(ToString::to_string).collect()
}

/// Tells `store` which of the `replaced` files were read earlier.
pub fn hand_over(py: Python<'_>, replaced: &[PathBuf], store: &mut FileStore) {
    let sources = sources(py);
    for file in replaced.iter().filter(|&file| sources.contains(file)) {
        store.safeguards.note_source(file, true);
    }
}

/// Forgets the `replaced` files, so that writing one again and again keeps only the user's own text.
pub fn forget(py: Python<'_>, replaced: &[PathBuf]) {
    let mut sources = sources(py);
    replaced.iter().for_each(|file| _ = sources.remove(file));
}
