//! The temporary files that a sudden stop has to clear away.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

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
