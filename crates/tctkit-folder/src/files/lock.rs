//! A lock on a folder, so that runs in parallel take turns at the files that they all add to.

use std::fs::File;
use std::path::Path;

/// Held until it is dropped or the process ends, and leaves no file behind.
pub struct FolderLock {
    _held: Option<File>,
}

impl FolderLock {
    /// Waits for the lock. Where the folder is missing or the file system has no locks, there is
    /// nothing to wait for.
    pub fn take(folder: &Path) -> FolderLock {
        FolderLock { _held: acquire(folder) }
    }
}

#[cfg(not(windows))]
fn acquire(folder: &Path) -> Option<File> {
    File::open(folder).ok().filter(|folder| folder.lock().is_ok())
}

/// Windows cannot lock a folder. A file that nobody else may open, and that goes with its handle,
/// does the same.
#[cfg(windows)]
fn acquire(folder: &Path) -> Option<File> {
    use std::os::windows::fs::OpenOptionsExt;
    const FILE_FLAG_DELETE_ON_CLOSE: u32 = 0x0400_0000;
    const ERROR_ACCESS_DENIED: i32 = 5;
    const ERROR_SHARING_VIOLATION: i32 = 32;
    /// Access is denied for a moment while the last holder's file goes, and for ever in a folder
    /// that is read-only.
    const DENIALS: u32 = 100;

    let mut options = File::options();
    options.write(true).create(true).share_mode(0).custom_flags(FILE_FLAG_DELETE_ON_CLOSE);
    let mut denials = 0;
    loop {
        match options.open(folder.join(".tctkit-lock")).map_err(|error| error.raw_os_error()) {
            Ok(file) => return Some(file),
            Err(Some(ERROR_SHARING_VIOLATION)) => denials = 0,
            Err(Some(ERROR_ACCESS_DENIED)) if denials < DENIALS => denials += 1,
            Err(_) => return None,
        }
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
}
