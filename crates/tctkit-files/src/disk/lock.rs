//! A lock on a folder, so that runs in parallel take turns at the files that they all add to.

use super::lock_file::LockFile;
use super::pending;
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

const FILE_NAME: &str = ".tctkit-lock";
const SILENT_WAIT: Duration = Duration::from_secs(1);
const LONGEST_PAUSE: Duration = Duration::from_millis(20);

/// It is held until it is dropped or the process ends.
pub struct FolderLock {
    _held: LockFile,
}

impl FolderLock {
    /// Waits for the lock, until `is_stopped`.
    pub fn take(folder: &Path, is_stopped: impl Fn() -> bool) -> io::Result<FolderLock> {
        let start = Instant::now();
        let mut is_told = false;
        loop {
            if let Some(held) = LockFile::try_take(&folder.join(FILE_NAME))? {
                return Ok(FolderLock { _held: held });
            }
            if is_stopped() {
                return Err(io::ErrorKind::Interrupted.into());
            }
            if start.elapsed() > SILENT_WAIT && !std::mem::replace(&mut is_told, true) {
                pending::tell_of_wait(folder);
            }
            std::thread::sleep((start.elapsed() / 4).min(LONGEST_PAUSE));
        }
    }
}
