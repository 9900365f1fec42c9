//! The names of one run's temporary files in a folder, and the clearing of what a killed run left.
//!
//! A run holds the file `.tctkit-K` for the least K that is free, and its files are `.tctkit-K-0` and
//! so on. Just before it moves several into place, it writes their places into the held file. So a
//! file `.tctkit-K` that nobody holds is a killed run's, and says whether that run was committing.

use super::lock_file::LockFile;
use crate::{Warning, words};
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

const PREFIX: &str = ".tctkit-";
/// Killed runs are looked for among so many slots.
const SLOTS_CLEARED: usize = 8;
/// No name of a file has it.
const SEPARATOR: char = '\0';
/// In an announcement, this stands in place of the number of a file that is removed.
const REMOVAL: &str = "-";

/// One run's share of a folder.
pub struct Slot {
    /// `None` where files cannot be locked. Then nothing is recovered either.
    held: Option<LockFile>,
    folder: PathBuf,
    name: String,
}

impl Slot {
    pub fn take(folder: &Path) -> io::Result<Slot> {
        let mut taken = None;
        for number in 0.. {
            let name = format!("{PREFIX}{number}");
            let is_left = folder.join(&name).symlink_metadata().is_ok();
            if taken.is_some() && !is_left {
                if number >= SLOTS_CLEARED {
                    break;
                }
                continue;
            }
            match LockFile::try_take(&folder.join(&name)) {
                Ok(Some(held)) => {
                    let mut slot = Slot { held: Some(held), folder: folder.into(), name };
                    if !is_left || slot.recover() {
                        taken.get_or_insert(slot);
                    }
                }
                Err(error) if error.kind() == io::ErrorKind::Unsupported => {
                    return Ok(Slot::unlocked(folder));
                }
                Err(error) if !is_left => return Err(error),
                // It is in use, or another user's.
                _ => {}
            }
        }
        Ok(taken.expect("the search ends only after one was taken"))
    }

    fn unlocked(folder: &Path) -> Slot {
        use std::hash::{BuildHasher, RandomState};
        let name = format!("{PREFIX}{:x}", RandomState::new().hash_one(std::process::id()));
        Slot { held: None, folder: folder.into(), name }
    }

    /// Where the new content of the file with this `number` waits.
    pub fn new_file(&self, number: usize) -> PathBuf {
        self.folder.join(format!("{}-{number}", self.name))
    }

    /// Where its old content is kept until all are in place.
    pub fn old_file(&self, number: usize) -> PathBuf {
        self.folder.join(format!("{}-{number}.old", self.name))
    }

    /// Records that each of these numbered files is about to go to its place, and that each place
    /// without a number is about to be emptied.
    pub fn announce<'a>(
        &mut self,
        places: impl Iterator<Item = (Option<usize>, &'a Path)>,
    ) -> io::Result<()> {
        let entry = |(number, place): (Option<usize>, &Path)| {
            let number = number.map_or(REMOVAL.into(), |number| number.to_string());
            format!(
                "{number} {}{SEPARATOR}",
                place.file_name().unwrap_or_default().to_string_lossy()
            )
        };
        // An empty entry marks the end, so that half a list is not taken for the whole.
        let list: String = places.map(entry).chain([SEPARATOR.into()]).collect();
        self.held.as_mut().map_or(Ok(()), |held| held.file.write_all(list.as_bytes()))
    }

    /// Takes back the announcement, once the files are all in place or all back.
    pub fn retract(&mut self) {
        let _ = self.held.as_ref().map(|held| held.file.set_len(0));
    }

    /// Finishes the commit of a killed run, if it had begun, and removes that run's files. Tells whether
    /// they are all gone.
    fn recover(&mut self) -> bool {
        let Some(LockFile { file, .. }) = &mut self.held else { return true };
        let mut list = String::new();
        let _ = file.read_to_string(&mut list);
        let announced = file.metadata().and_then(|file| file.modified()).ok();
        let _ = io::Seek::rewind(file);
        for (number, name) in announced_files(&list) {
            let place = self.folder.join(name);
            // A file that was changed since is newer than the killed run's.
            let changed = place.metadata().and_then(|file| file.modified()).ok();
            if place.file_name().is_none_or(|own| own != name) || changed > announced {
                continue;
            }
            if number == REMOVAL {
                let _ = fs::remove_file(place);
            } else if let Ok(number) = number.parse() {
                let _ = fs::rename(self.new_file(number), place);
            }
        }
        self.retract();
        let own = format!("{}-", self.name);
        let files = self.folder.read_dir().into_iter().flatten().flatten();
        let left = files.filter(|file| file.file_name().to_string_lossy().starts_with(&own));
        left.filter(|file| fs::remove_file(file.path()).is_err()).count() == 0
    }
}

/// The number and the name of each file in the content of a held file. Half a list has none.
fn announced_files(list: &str) -> impl Iterator<Item = (&str, &str)> {
    let whole = list.strip_suffix([SEPARATOR]).filter(|list| list.ends_with(SEPARATOR));
    let entries = whole.into_iter().flat_map(|list| list.split(SEPARATOR));
    entries.filter_map(|entry| entry.split_once(' '))
}

/// A warning, if a run was killed while it was moving its files into `folder`. It changes nothing, so
/// it also serves for a folder that cannot be written.
pub fn unfinished_write(folder: &Path) -> Option<Warning> {
    let slots = (0..).map(|number| (number, folder.join(format!("{PREFIX}{number}"))));
    let slots = slots.take_while(|(number, path)| *number < SLOTS_CLEARED || path.exists());
    for (_, path) in slots.filter(|(_, path)| path.is_file()) {
        let Ok(mut file) = fs::File::open(&path) else { continue };
        let mut list = String::new();
        let is_announced =
            file.read_to_string(&mut list).is_ok() && announced_files(&list).next().is_some();
        // A living run holds its lock, and empties the file before it lets go.
        if is_announced
            && file.try_lock_shared().is_ok()
            && file.metadata().is_ok_and(|now| now.len() > 0)
        {
            let names = words::some(
                announced_files(&list).map(|(_, name)| name).filter(|name| !name.starts_with('.')),
            );
            return Some(Warning::about(
                folder,
                format_args!(
                    "the last write into this folder did not finish, so some of these files may be old and others new: {names}\n  \
                 help: run that command again; any write into the folder also finishes it"
                ),
            ));
        }
    }
    None
}
