//! Files are replaced whole or not at all.

use super::lock::FolderLock;
use super::paths::folder_of;
use super::pending;
use super::target::Target;
use crate::{Error, Obstacle};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

/// Some files, each written beside its place, and moved there only when all are complete.
#[derive(Default)]
pub struct Transaction {
    staged: Vec<(TempPath, PathBuf)>,
    /// The folders made for them, outermost first. They go again if nothing is committed.
    folders: Vec<PathBuf>,
    locks: Vec<(PathBuf, FolderLock)>,
}

impl Transaction {
    /// Makes `folder` and those above it. They go again unless something is committed.
    pub fn make_folder(&mut self, folder: &Path) -> Result<(), Error> {
        let missing =
            folder.ancestors().take_while(|part| !part.as_os_str().is_empty() && !part.exists());
        let missing: Vec<PathBuf> = missing.map(Path::to_owned).collect();
        fs::create_dir_all(folder).map_err(|error| Error::io(folder, "make the folder", error))?;
        self.folders.extend(missing.into_iter().rev());
        Ok(())
    }

    /// Keeps other runs from changing the shared files of `folder` until this is committed.
    pub(crate) fn lock(&mut self, folder: &Path) -> Option<crate::Warning> {
        // A second lock on one folder would wait for the first.
        if self.locks.iter().all(|(locked, _)| locked != folder) {
            self.locks.push((folder.to_owned(), FolderLock::take(folder)));
        }
        None
    }

    /// Hands over the last lock that it took.
    pub(crate) fn take_lock(&mut self) -> Option<FolderLock> {
        self.locks.pop().map(|(_, lock)| lock)
    }

    /// Has `write` produce the content of `path`. Devices, and `-` for standard output, are written at once.
    pub fn stage<T, E: From<Error>>(
        &mut self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> Result<T, E>,
    ) -> Result<T, E> {
        let failed = |error| E::from(Error::io(path, "write", error));
        // A link stays a link, and the file behind it is replaced.
        let place = match Target::of(path) {
            Target::File(place) => place,
            Target::StandardOutput => {
                let mut out = io::stdout().lock();
                return write(&mut out)
                    .and_then(|value| out.flush().map(|()| value).map_err(failed));
            }
            // Behind a descriptor there may be a log, which must not be cut.
            Target::Stream => {
                return write(&mut File::options().append(true).open(path).map_err(failed)?);
            }
        };
        let existing = fs::metadata(&place).ok();
        let folder = folder_of(&place);
        let obstacle = match &existing {
            Some(old) if old.is_dir() => Some(Obstacle::Folder),
            Some(old) if old.permissions().readonly() => Some(Obstacle::ReadOnly),
            None if place.is_symlink() => Some(Obstacle::Circle),
            None if !folder.is_dir() => Some(Obstacle::NoFolder(folder.to_owned())),
            _ => None,
        };
        if let Some(obstacle) = obstacle {
            return Err(Error::Blocked { path: path.to_owned(), obstacle }.into());
        }

        let (mut file, temporary) = {
            let mut pending = pending::paths();
            let made = tempfile::Builder::new()
                .prefix(".tctkit-")
                .make_in(folder, |path| File::create_new(path));
            let (file, temporary) = made.map_err(|error| failed(error.kind().into()))?.into_parts();
            pending.push(temporary.to_path_buf());
            (file, temporary)
        };
        let value = write(&mut file)?;
        if let Some(old) = existing {
            // The old content may go only when the new one would survive a power cut.
            file.set_permissions(old.permissions())
                .and_then(|()| file.sync_all())
                .map_err(failed)?;
        }
        self.staged.push((temporary, place));
        Ok(value)
    }

    /// Makes `content` the content of `path`.
    pub fn stage_bytes(&mut self, path: &Path, content: impl AsRef<[u8]>) -> Result<(), Error> {
        self.stage(path, |out| {
            out.write_all(content.as_ref()).map_err(|error| Error::io(path, "write", error))
        })
    }

    /// Moves all the files into their places. Without this, none is.
    pub fn commit(mut self) -> Result<(), Error> {
        let mut pending = pending::paths();
        for (temporary, place) in self.staged.drain(..) {
            if let Some(at) = pending.iter().position(|path| **path == *temporary) {
                pending.swap_remove(at);
            }
            temporary.persist(&place).map_err(|error| Error::io(&place, "write", error.error))?;
        }
        self.folders.clear();
        Ok(())
    }
}

impl Drop for Transaction {
    fn drop(&mut self) {
        self.staged.clear();
        self.locks.clear();
        for folder in self.folders.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}
