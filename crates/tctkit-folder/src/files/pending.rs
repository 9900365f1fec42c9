//! The temporary files that a sudden stop has to clear away.

use std::path::PathBuf;
use std::process::Child;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, TryLockError, Weak};

static PATHS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Temporary files and scratch folders. While the guard is held, none is made or moved into place.
pub fn paths() -> MutexGuard<'static, Vec<PathBuf>> {
    PATHS.lock().unwrap_or_else(PoisonError::into_inner)
}

/// [`paths`], unless some thread holds the guard. That may be this one.
pub fn try_paths() -> Option<MutexGuard<'static, Vec<PathBuf>>> {
    match PATHS.try_lock() {
        Ok(paths) => Some(paths),
        Err(TryLockError::Poisoned(paths)) => Some(paths.into_inner()),
        Err(TryLockError::WouldBlock) => None,
    }
}

static CHILDREN: Mutex<Vec<Weak<Mutex<Child>>>> = Mutex::new(Vec::new());

/// Has `child` killed by a sudden stop, for as long as it lives.
pub(crate) fn watch_child(child: &Arc<Mutex<Child>>) {
    let mut children = CHILDREN.lock().unwrap_or_else(PoisonError::into_inner);
    children.retain(|known| known.strong_count() > 0);
    children.push(Arc::downgrade(child));
}

/// Kills the programs that are running for this one.
pub fn kill_children() {
    let Ok(children) = CHILDREN.try_lock() else { return };
    for child in children.iter().filter_map(Weak::upgrade) {
        let mut child = child.lock().unwrap_or_else(PoisonError::into_inner);
        let _ = child.kill();
        let _ = child.wait();
    }
}
