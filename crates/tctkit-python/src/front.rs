//! Python as the jobs see it, and what it remembers from one job to the next.

use pyo3::prelude::*;
use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, PoisonError};
use tctkit::files::pending;
use tctkit::jobs::{Context, Front};
use tctkit::synthesis::Budget;

/// The text files that this process has read.
///
/// A command knows its inputs when it writes. In Python, one call reads a file and a later one writes
/// the result, so the inputs are remembered here.
static TEXTS: LazyLock<Mutex<Arc<BTreeSet<PathBuf>>>> = LazyLock::new(Mutex::default);

/// They are locked only while the interpreter's lock is held, which a fork needs too. So a child process
/// never inherits them in a locked state.
fn texts(_: Python<'_>) -> MutexGuard<'static, Arc<BTreeSet<PathBuf>>> {
    TEXTS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Keeps the warnings of a job until its caller has the interpreter again.
#[derive(Default)]
pub struct Listener {
    warnings: Mutex<Vec<String>>,
    pub has_begun_writing: AtomicBool,
}

impl Front for Listener {
    fn warn(&self, text: &str) {
        self.warnings.lock().unwrap_or_else(PoisonError::into_inner).push(text.into());
    }

    fn before_writing(&self) {
        pending::on_wait(|text| eprintln!("tctkit: {text}"));
        self.has_begun_writing.store(true, Ordering::SeqCst);
    }
}

impl Listener {
    pub fn context(self: &Arc<Listener>, py: Python<'_>, budget: Budget) -> Context {
        let mut context = Context::new(budget, self.clone());
        context.store.safeguards.earlier_texts = Arc::clone(&texts(py));
        context
    }

    /// Remembers what a job has read, and raises its warnings. A file that it replaced is forgotten, so
    /// that writing one again and again keeps only the user's own text.
    pub fn finish(&self, py: Python<'_>, mut context: Context) -> PyResult<()> {
        let safeguards = &mut context.store.safeguards;
        // Without this second reference, the set is changed in place and not copied.
        safeguards.earlier_texts = Arc::default();
        {
            let mut texts = texts(py);
            let texts = Arc::make_mut(&mut texts);
            texts.extend(safeguards.text_sources().map(PathBuf::from));
            safeguards.replaced.iter().for_each(|file| _ = texts.remove(file));
        }
        let warnings =
            std::mem::take(&mut *self.warnings.lock().unwrap_or_else(PoisonError::into_inner));
        if !warnings.is_empty() {
            py.import("tctkit.errors")?.call_method1("warn", (warnings,))?;
        }
        Ok(())
    }
}
