//! Files are replaced whole or not at all.

use super::commit::{self, Move, Permit};
use super::filling::Filling;
use super::lock::FolderLock;
use super::paths::{folder_of, identity, is_called, is_same};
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
    /// By their places.
    steps: IndexMap<PathBuf, Step>,
    filling: Option<Filling>,
    made: usize,
    slots: IndexMap<PathBuf, Slot>,
    /// The folders made for them, outermost first. They go again if nothing is committed.
    folders: Vec<PathBuf>,
    locks: Vec<(PathBuf, Option<FolderLock>)>,
    stop: Arc<AtomicBool>,
}

/// Why a file is written, which decides whether the old one is kept as a copy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// The user named it, or it is the user's from now on. This is the default.
    Named,
    /// It is a part of the folder that is filled. This is the default in such a folder.
    Result,
    /// It is changed on the side, and is no part of the result.
    Rewritten,
    /// The same, but only its labels change, together with the event map. So it needs no copy.
    Renumbered,
    /// All that it said is still in it, as in a log or an event map.
    Extended,
}

/// The replacement or the removal of one file.
struct Step {
    /// Its number among the temporary files.
    number: usize,
    /// The file as it was named, which may be a link to its place.
    path: PathBuf,
    standing: Option<Standing>,
    moving: Move,
}

/// A file that is waiting to be moved into its place.
pub(super) struct Staged {
    pub path: PathBuf,
    pub place: PathBuf,
    pub new: PathBuf,
    pub standing: Option<Standing>,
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
    /// One that fails at its next write, in its wait for a lock, or in its commit, once `stop` is set.
    pub fn until(stop: Arc<AtomicBool>) -> Transaction {
        let mut transaction = Transaction::default();
        transaction.stop = stop;
        transaction
    }

    /// Makes `folder` and those above it. They go again unless something is committed.
    ///
    /// # Errors
    ///
    /// The system refused.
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
    pub fn lock(&mut self, folder: &Path) -> Option<Warning> {
        // A second lock on one folder would wait for the first.
        if self.locks.iter().any(|(locked, _)| locked == folder || is_same(locked, folder)) {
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
    ///
    /// # Errors
    ///
    /// Something is in the way of `path`, the system refused, or `write` failed.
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
        self.stage_at(path, place, write).map(|(value, _)| value)
    }

    /// Has `write` produce the file at `place`, which was named as `path`. Also returns the open file.
    fn stage_at<T, E: From<Error>>(
        &mut self,
        path: &Path,
        place: PathBuf,
        write: impl FnOnce(&mut dyn Write) -> Result<T, E>,
    ) -> Result<(T, File), E> {
        let failed = |error| E::from(Error::io(path, "write", error));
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

        let (number, new, old) = self.temporary_files(folder).map_err(failed)?;
        let file = {
            let mut pending = pending::hold();
            pending.add(&new);
            // One that is there already is a killed run's, since the slot is ours.
            let _ = fs::remove_file(&new);
            File::create_new(&new).map_err(failed)?
        };
        let mut file = Stoppable(file, &self.stop);
        let written = write(&mut file).and_then(|value| {
            // The old content may go only when the new one would survive a power cut.
            let keep = |old: fs::Metadata| {
                file.0.set_permissions(old.permissions()).and_then(|()| file.0.sync_all())
            };
            existing.map_or(Ok(()), keep).map_err(failed)?;
            Ok((value, file.0))
        });
        let moving = Move { new: Some(new), old, place };
        match written {
            Ok(_) => self.add(Step { number, path: path.into(), standing: None, moving }),
            Err(_) => discard(&moving),
        }
        written
    }

    /// The next number, and the temporary names of the new and the old file with that number.
    fn temporary_files(&mut self, folder: &Path) -> io::Result<(usize, PathBuf, PathBuf)> {
        let number = self.made;
        self.made += 1;
        let slot = self.slot(folder).map_err(|error| error.kind())?;
        Ok((number, slot.new_file(number), slot.old_file(number)))
    }

    /// Of two steps for one place, the later one counts.
    fn add(&mut self, step: Step) {
        if let Some(earlier) = self.steps.insert(step.moving.place.clone(), step) {
            discard(&earlier.moving);
        }
    }

    /// Makes `content` the content of a file at `path`, in place of any link that is there.
    pub(crate) fn stage_over_link(&mut self, path: &Path, content: &[u8]) -> Result<(), Error> {
        let failed = |error| Error::io(path, "write", error);
        self.stage_at(path, path.into(), |out| out.write_all(content).map_err(failed)).map(drop)
    }

    /// Makes `path` a copy of `original`. It goes into its place before any other file is replaced.
    pub(super) fn stage_copy(&mut self, path: &Path, mut original: File) -> Result<(), Error> {
        let failed = |error| Error::io(path, "write", error);
        let (_, copy) =
            self.stage_at(path, path.into(), |out| io::copy(&mut original, out).map_err(failed))?;
        let facts = original.metadata().map_err(failed)?;
        copy.set_permissions(facts.permissions()).and_then(|()| copy.sync_all()).map_err(failed)?;
        self.steps.move_index(self.steps.len() - 1, 0);
        Ok(())
    }

    /// Removes the file at `path`.
    pub(super) fn remove(&mut self, path: &Path) -> Result<(), Error> {
        let temporary = self.temporary_files(folder_of(path));
        let (number, _, old) = temporary.map_err(|error| Error::io(path, "remove", error))?;
        let moving = Move { new: None, old, place: path.into() };
        self.add(Step { number, path: path.into(), standing: None, moving });
        Ok(())
    }

    /// Says why the file that was staged as `path` is written.
    pub fn regard(&mut self, path: &Path, standing: Standing) {
        let step = self.steps.values_mut().rfind(|step| step.path == path);
        step.into_iter().for_each(|step| step.standing = Some(standing));
    }

    /// Makes its files the whole new result in the folder of `filling`.
    pub fn fill(&mut self, filling: Filling) {
        self.filling = Some(filling);
    }

    pub(super) fn take_filling(&mut self) -> Option<Filling> {
        self.filling.take()
    }

    /// Whether it writes or removes the file at `place`.
    pub(super) fn has(&self, place: &Path) -> bool {
        self.steps.contains_key(place)
    }

    /// The identities of the existing files that it replaces.
    pub(super) fn replaced(&self) -> Vec<PathBuf> {
        self.steps.keys().filter_map(|place| identity(place)).collect()
    }

    /// The files that it writes.
    pub(super) fn files(&self) -> Vec<Staged> {
        let staged = |Step { path, standing, moving, .. }: &Step| {
            let (path, place, new) = (path.clone(), moving.place.clone(), moving.new.clone()?);
            Some(Staged { path, place, new, standing: *standing })
        };
        self.steps.values().filter_map(staged).collect()
    }

    /// Makes `content` the content of `path`.
    ///
    /// # Errors
    ///
    /// Something is in the way of `path`, or the system refused.
    pub fn stage_bytes(&mut self, path: &Path, content: impl AsRef<[u8]>) -> Result<(), Error> {
        self.stage(path, |out| {
            out.write_all(content.as_ref()).map_err(|error| Error::io(path, "write", error))
        })
    }

    /// Takes the steps as they are, and asks `permit` before each, so that a test can fail any.
    #[doc(hidden)]
    pub fn commit_if(mut self, permit: Permit) -> Result<(), Error> {
        // The last file is replaced in one step, and a run that only reads must never miss the map.
        self.steps.sort_by_key(|place, _| is_called(place, event_map::FILE_NAME));
        let mut pending = pending::hold();
        let stop = Arc::clone(&self.stop);
        let mut permit = || {
            if pending::is_stopping() || stop.load(Ordering::Relaxed) {
                Err(io::Error::other("interrupted"))
            } else {
                permit()
            }
        };
        let is_announced = self.steps.len() > 1;
        for (folder, slot) in self.slots.iter_mut().filter(|_| is_announced) {
            let own = self.steps.iter().filter(|(place, _)| folder_of(place) == folder);
            let entries =
                own.map(|(place, step)| (step.moving.new.as_ref().map(|_| step.number), &**place));
            let announced = permit().and_then(|()| slot.announce(entries));
            announced.map_err(|error| Error::io(folder, "write", error))?;
        }
        let moves = Vec::from_iter(self.steps.values().map(|step| &step.moving));
        let outcome = commit::all_or_none(&moves, &mut permit)
            .map_err(|(place, error)| Error::io(place, "write", error));
        if is_announced {
            self.slots.values_mut().for_each(Slot::retract);
        }
        if outcome.is_ok() {
            moves.iter().flat_map(|one| &one.new).for_each(|new| pending.forget(new));
            self.steps.clear();
            self.folders.clear();
        }
        outcome
    }
}

fn discard(waiting: &Move) {
    let Some(new) = &waiting.new else { return };
    let mut pending = pending::hold();
    let _ = fs::remove_file(new);
    pending.forget(new);
}

impl Drop for Transaction {
    fn drop(&mut self) {
        self.steps.values().for_each(|step| discard(&step.moving));
        self.slots.clear();
        self.locks.clear();
        for folder in self.folders.iter().rev() {
            let _ = fs::remove_dir(folder);
        }
    }
}
