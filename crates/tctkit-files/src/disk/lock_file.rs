//! A file that one run holds at a time, and that goes when it lets go.

use super::pending;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

/// A locked file. The system drops the lock if the process is killed, and then the file stays.
pub struct LockFile {
    pub file: File,
    path: PathBuf,
}

impl LockFile {
    /// Takes `path`, which is made if it is missing, unless another run holds it.
    ///
    /// It is opened for writing, because NFS locks no other file, and no folder.
    pub fn try_take(path: &Path) -> io::Result<Option<LockFile>> {
        let mut pending = pending::hold();
        let file = match open(path) {
            Err(error) if is_held_open(&error) => return Ok(None),
            opened => opened?,
        };
        match file.try_lock() {
            // Its last holder may have removed it between the opening and the lock.
            Ok(()) if !is_still_at(&file, path) => return Ok(None),
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => return Ok(None),
            Err(TryLockError::Error(error)) => {
                let _ = fs::remove_file(path);
                return Err(io::Error::new(io::ErrorKind::Unsupported, error));
            }
        }
        pending.add(path);
        Ok(Some(LockFile { file, path: path.into() }))
    }
}

impl Drop for LockFile {
    fn drop(&mut self) {
        let mut pending = pending::hold();
        let _ = fs::remove_file(&self.path);
        pending.forget(&self.path);
        // Closing would not do: a forked child has the file open too, and would keep the lock.
        let _ = self.file.unlock();
    }
}

#[cfg(unix)]
fn open(path: &Path) -> io::Result<File> {
    use std::os::unix::fs::PermissionsExt;
    const FOR_EVERYONE: u32 = 0o666;
    let mut options = File::options();
    options.read(true).write(true);
    match options.clone().create_new(true).open(path) {
        // In a shared folder, the next run may be another user's.
        Ok(file) => {
            let _ = file.set_permissions(fs::Permissions::from_mode(FOR_EVERYONE));
            Ok(file)
        }
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists && !path.is_symlink() => {
            options.open(path).map_err(|error| match error.kind() {
                io::ErrorKind::NotFound => io::ErrorKind::WouldBlock.into(),
                _ => error,
            })
        }
        Err(error) => Err(error),
    }
}

#[cfg(unix)]
fn is_held_open(error: &io::Error) -> bool {
    error.kind() == io::ErrorKind::WouldBlock
}

#[cfg(unix)]
fn is_still_at(file: &File, path: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let identity =
        |found: io::Result<fs::Metadata>| found.ok().map(|found| (found.dev(), found.ino()));
    identity(file.metadata()) == identity(path.metadata())
}

/// Nobody else can open it, so it cannot be removed under us.
#[cfg(windows)]
fn open(path: &Path) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;
    const FILE_SHARE_DELETE: u32 = 4;
    /// Access is denied for a moment while the last holder's file goes, and for ever in a folder
    /// that is read-only.
    const DENIALS: u32 = 100;
    let mut options = File::options();
    options.read(true).write(true).create(true).truncate(false).share_mode(FILE_SHARE_DELETE);
    for _ in 0..DENIALS {
        match options.open(path) {
            Err(error) if error.kind() == io::ErrorKind::PermissionDenied => {
                std::thread::sleep(std::time::Duration::from_millis(10));
            }
            opened => return opened,
        }
    }
    options.open(path)
}

#[cfg(windows)]
fn is_held_open(error: &io::Error) -> bool {
    const ERROR_SHARING_VIOLATION: i32 = 32;
    error.raw_os_error() == Some(ERROR_SHARING_VIOLATION)
}

#[cfg(windows)]
fn is_still_at(_: &File, _: &Path) -> bool {
    true
}
