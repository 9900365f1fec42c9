//! What a sudden stop of the program has to clear away, and who is told of a wait.
//!
//! Nothing is recorded until the program asks for it. So a library's user pays nothing, and a process
//! that forks cannot inherit one of these locks from a thread that it lacks.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::process::Child;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError, Weak};

#[derive(Default)]
struct Pending {
    paths: HashSet<PathBuf>,
    children: Vec<Weak<Mutex<Child>>>,
}

static PENDING: OnceLock<Mutex<Pending>> = OnceLock::new();
static IS_STOPPING: AtomicBool = AtomicBool::new(false);
static ON_WAIT: OnceLock<fn(&str)> = OnceLock::new();

/// Starts recording, for [`clear_up`].
pub fn record() {
    PENDING.get_or_init(Mutex::default);
}

/// Has `tell` called with a sentence when a run has to wait for another.
pub fn on_wait(tell: fn(&str)) {
    ON_WAIT.get_or_init(|| tell);
}

pub(crate) fn tell_of_wait(folder: &Path) {
    if let Some(tell) = ON_WAIT.get() {
        tell(&format!("waiting for another run that is writing to {}", folder.display()));
    }
}

/// While this is held, a stop waits.
pub(crate) struct Hold(Option<MutexGuard<'static, Pending>>);

pub(crate) fn hold() -> Hold {
    Hold(PENDING.get().map(|pending| pending.lock().unwrap_or_else(PoisonError::into_inner)))
}

impl Hold {
    /// Has a stop remove the file or folder `path`.
    pub fn add(&mut self, path: &Path) {
        self.0.iter_mut().for_each(|pending| _ = pending.paths.insert(path.into()));
    }

    pub fn forget(&mut self, path: &Path) {
        self.0.iter_mut().for_each(|pending| _ = pending.paths.remove(path));
    }

    /// Has a stop kill `child`, for as long as it lives.
    pub fn add_child(&mut self, child: &Arc<Mutex<Child>>) {
        if let Some(pending) = &mut self.0 {
            pending.children.retain(|known| known.strong_count() > 0);
            pending.children.push(Arc::downgrade(child));
        }
    }
}

/// Whether the program is about to end. A commit then turns back.
pub fn is_stopping() -> bool {
    IS_STOPPING.load(Ordering::SeqCst)
}

/// Kills the child processes and removes the temporary files, for a program that exits next. No file
/// is made or moved after this. Unless it `can_wait` for a commit to turn back, because this very
/// thread may be in it, it leaves those files to the next run.
pub fn clear_up(can_wait: bool) {
    IS_STOPPING.store(true, Ordering::SeqCst);
    let held =
        if can_wait { hold().0 } else { PENDING.get().and_then(|pending| pending.try_lock().ok()) };
    let Some(pending) = held else { return };
    for child in pending.children.iter().filter_map(Weak::upgrade) {
        let mut child = child.lock().unwrap_or_else(PoisonError::into_inner);
        let _ = child.kill();
        let _ = child.wait();
    }
    for path in &pending.paths {
        let _ = std::fs::remove_file(path).or_else(|_| std::fs::remove_dir_all(path));
    }
    std::mem::forget(pending);
}
