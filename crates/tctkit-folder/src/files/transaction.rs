//! Files are replaced whole or not at all.

use super::commit::{self, Move, Permit};
use super::lock::FolderLock;
use super::paths::{folder_of, is_called};
use super::pending;
use super::slot::Slot;
use super::target::Target;
use crate::{Error, Obstacle, Warning};
use indexmap::IndexMap;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use tctkit_formats::event_map;

/// Some files, each written beside its place, and moved there only when all are complete. If one
/// cannot be moved, the others go back.
#[derive(Default)]
pub struct Transaction {
    /// Each with its number among the temporary files.
    staged: Vec<(usize, Move)>,
    made: usize,
    slots: IndexMap<PathBuf, Slot>,
    /// The folders made for them, outermost first. They go again if nothing is committed.
    folders: Vec<PathBuf>,
    locks: Vec<(PathBuf, Option<FolderLock>)>,
    stop: Arc<AtomicBool>,
}

/// A file whose writing fails once `stop` is set.
struct Stoppable<'a>(File, &'a AtomicBool);

impl Write for Stoppable<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.1.load(Ordering::Relaxed) {
            Err(io::Error::other("interrupted"))
        } else {
            self.0.write(bytes)
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

impl Transaction {
    /// One that fails at its next write, or in its wait for a lock, once `stop` is set.
    #[doc(hidden)]
    pub fn until(stop: Arc<AtomicBool>) -> Transaction {
        let mut transaction = Transaction::default();
        transaction.stop = stop;
        transaction
    }

    /// Makes `folder` and those above it. They go again unless something is committed.
    pub fn make_folder(&mut self, folder: &Path) -> Result<(), Error> {
        let missing =
            folder.ancestors().take_while(|part| !part.as_os_str().is_empty() && !part.exists());
        let missing: Vec<PathBuf> = missing.map(Path::to_owned).collect();
        fs::create_dir_all(folder).map_err(|error| Error::io(folder, "make the folder", error))?;
        self.folders.extend(missing.into_iter().rev());
        Ok(())
    }

    /// Keeps other runs from changing the shared files of `folder` until this is committed. Gives a
    /// warning if that cannot be done.
    pub(crate) fn lock(&mut self, folder: &Path) -> Option<Warning> {
        // A second lock on one folder would wait for the first.
        if self.locks.iter().any(|(locked, _)| locked == folder) {
            return None;
        }
        let taken = FolderLock::take(folder, || self.stop.load(Ordering::Relaxed));
        // Taking a slot finishes a killed run's commit, which must come before reading its files. Where
        // there is none to be had, writing fails and says why.
        let can_write = self.slot(folder).is_ok();
        let warning = taken.as_ref().err().filter(|_| can_write).map(|error| {
            let risk = "runs in parallel may give two names one label, or lose entries of the log";
            Warning::about(folder, format_args!("it cannot be locked ({error}), so {risk}"))
        });
        self.locks.push((folder.to_owned(), taken.ok()));
        warning
    }

    /// Hands over the last lock that it took.
    pub(crate) fn take_lock(&mut self) -> Option<FolderLock> {
        self.locks.pop()?.1
    }

    fn slot(&mut self, folder: &Path) -> io::Result<&Slot> {
        if !self.slots.contains_key(folder) {
            self.slots.insert(folder.into(), Slot::take(folder)?);
        }
        Ok(&self.slots[folder])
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

        let number = self.made;
        self.made += 1;
        let slot = self.slot(folder).map_err(|error| failed(error.kind().into()))?;
        let waiting = Move { new: slot.new_file(number), old: slot.old_file(number), place };
        let file = {
            let mut pending = pending::hold();
            pending.add(&waiting.new);
            // One that is there already is a killed run's, since the slot is ours.
            let _ = fs::remove_file(&waiting.new);
            File::create_new(&waiting.new).map_err(failed)?
        };
        let mut file = Stoppable(file, &self.stop);
        let written = write(&mut file).and_then(|value| {
            // The old content may go only when the new one would survive a power cut.
            let keep = |old: fs::Metadata| {
                file.0.set_permissions(old.permissions()).and_then(|()| file.0.sync_all())
            };
            existing.map_or(Ok(()), keep).map(|()| value).map_err(failed)
        });
        drop(file);
        match written {
            Ok(_) => self.staged.push((number, waiting)),
            Err(_) => discard(&waiting),
        }
        written
    }

    /// Makes `content` the content of `path`.
    pub fn stage_bytes(&mut self, path: &Path, content: impl AsRef<[u8]>) -> Result<(), Error> {
        self.stage(path, |out| {
            out.write_all(content.as_ref()).map_err(|error| Error::io(path, "write", error))
        })
    }

    /// Moves all the files into their places. Without this, or if it fails, none is.
    pub fn commit(self) -> Result<(), Error> {
        self.commit_if(&mut || Ok(()))
    }

    /// [`Transaction::commit`] that asks `permit` before each step, so that a test can fail any.
    #[doc(hidden)]
    pub fn commit_if(mut self, permit: Permit) -> Result<(), Error> {
        // The last file is replaced in one step, and a run that only reads must never miss the map.
        self.staged.sort_by_key(|(_, one)| is_called(&one.place, event_map::FILE_NAME));
        let mut pending = pending::hold();
        let mut permit =
            || if pending::is_stopping() { Err(io::Error::other("interrupted")) } else { permit() };
        for (folder, slot) in self.slots.iter_mut().filter(|_| self.staged.len() > 1) {
            let own = self.staged.iter().filter(|(_, one)| folder_of(&one.place) == folder);
            let announced = permit()
                .and_then(|()| slot.announce(own.map(|(number, one)| (*number, &*one.place))));
            announced.map_err(|error| Error::io(folder, "write", error))?;
        }
        let (numbers, moves): (Vec<usize>, Vec<Move>) = self.staged.drain(..).unzip();
        let outcome = commit::all_or_none(&moves, &mut permit)
            .map_err(|(place, error)| Error::io(place, "write", error));
        if moves.len() > 1 {
            self.slots.values_mut().for_each(Slot::retract);
        }
        if outcome.is_ok() {
            moves.iter().for_each(|one| pending.forget(&one.new));
            self.folders.clear();
        } else {
            self.staged = numbers.into_iter().zip(moves).collect();
        }
        outcome
    }
}

fn discard(waiting: &Move) {
    let mut pending = pending::hold();
    let _ = fs::remove_file(&waiting.new);
    pending.forget(&waiting.new);
}

impl Drop for Transaction {
    fn drop(&mut self) {
        self.staged.iter().for_each(|(_, waiting)| discard(waiting));
        self.slots.clear();
        self.locks.clear();
        for folder in self.folders.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}
