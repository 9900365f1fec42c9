//! Files are replaced whole or not at all.

use super::folder_of;
use super::lock::FolderLock;
use super::target::Target;
use crate::cleanup;
use crate::failure::{Failure, Result};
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
    locks: Vec<FolderLock>,
}

impl Transaction {
    pub fn make_folder(&mut self, folder: &Path) -> Result<()> {
        let missing =
            folder.ancestors().take_while(|part| !part.as_os_str().is_empty() && !part.exists());
        let missing: Vec<PathBuf> = missing.map(Path::to_owned).collect();
        fs::create_dir_all(folder)
            .map_err(|error| Failure::io(folder, "make the folder", error))?;
        self.folders.extend(missing.into_iter().rev());
        Ok(())
    }

    /// Keeps other runs from changing the shared files of `folder` until this is committed.
    pub(super) fn lock(&mut self, folder: &Path) {
        self.locks.push(FolderLock::take(folder));
    }

    /// Has `write` produce the content of `path`. Streams and devices are written at once.
    pub fn stage<T>(
        &mut self,
        path: &Path,
        write: impl FnOnce(&mut dyn Write) -> Result<T>,
    ) -> Result<T> {
        let failed = |error| Failure::io(path, "write", error);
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
            Some(old) if old.is_dir() => Some("it is a folder".into()),
            Some(old) if old.permissions().readonly() => Some("it is read-only".into()),
            None if place.is_symlink() => Some("its links go round in a circle".into()),
            None if !folder.is_dir() => {
                Some(format!("the folder {} does not exist", folder.display()))
            }
            _ => None,
        };
        if let Some(obstacle) = obstacle {
            return Err(Failure::about(path, format_args!("cannot write: {obstacle}")));
        }

        let (mut file, temporary) = {
            let mut leftovers = cleanup::leftovers();
            let made = tempfile::Builder::new()
                .prefix(".tctkit-")
                .make_in(folder, |path| File::create_new(path));
            let (file, temporary) = made.map_err(|error| failed(error.kind().into()))?.into_parts();
            leftovers.paths.push(temporary.to_path_buf());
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

    pub fn stage_text(&mut self, path: &Path, text: &str) -> Result<()> {
        self.stage(path, |out| {
            out.write_all(text.as_bytes()).map_err(|error| Failure::io(path, "write", error))
        })
    }

    pub fn commit(mut self) -> Result<()> {
        let _uninterrupted = cleanup::leftovers();
        for (temporary, place) in self.staged.drain(..) {
            temporary.persist(&place).map_err(|error| Failure::io(&place, "write", error.error))?;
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
