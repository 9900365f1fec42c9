//! Moves several files into their places, or puts all back.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

/// One file of a commit.
pub struct Move {
    /// Where its new content waits. A file that has none is removed.
    pub new: Option<PathBuf>,
    /// Where the file that it replaces is kept meanwhile.
    pub old: PathBuf,
    pub place: PathBuf,
}

/// Is asked before each step whether it may be taken.
pub type Permit<'a> = &'a mut dyn FnMut() -> io::Result<()>;

/// How far a move has come.
#[derive(Default)]
struct Progress {
    is_kept: bool,
    is_placed: bool,
}

/// Makes all the `moves`. On a failure none is made, and the error comes with the place at fault.
pub fn all_or_none<'a>(moves: &[&'a Move], permit: Permit) -> Result<(), (&'a Path, io::Error)> {
    let mut begun = Vec::new();
    for (at, one) in moves.iter().enumerate() {
        let mut progress = Progress::default();
        // Nothing can fail after the last, so that one needs no way back.
        let outcome = one.make(at + 1 < moves.len(), &mut progress, permit);
        begun.push(progress);
        if let Err(error) = outcome {
            moves.iter().zip(&begun).rev().for_each(|(one, progress)| one.undo(progress));
            return Err((&one.place, error));
        }
    }
    for (one, _) in moves.iter().zip(&begun).filter(|(_, progress)| progress.is_kept) {
        let _ = fs::remove_file(&one.old);
    }
    Ok(())
}

impl Move {
    fn make(
        &self,
        needs_way_back: bool,
        progress: &mut Progress,
        permit: Permit,
    ) -> io::Result<()> {
        let Some(new) = &self.new else {
            permit()?;
            rename(&self.place, &self.old)?;
            progress.is_kept = true;
            return Ok(());
        };
        if needs_way_back && self.place.exists() {
            permit()?;
            // With a second name, the place is never empty for whoever reads it meanwhile.
            if !(self.may_link(new) && fs::hard_link(&self.place, &self.old).is_ok()) {
                rename(&self.place, &self.old)?;
            }
            progress.is_kept = true;
        }
        permit()?;
        rename(new, &self.place)?;
        progress.is_placed = true;
        Ok(())
    }

    /// The new file goes back to where it waited, so that if this run is killed now, the next one can
    /// still finish its commit.
    fn undo(&self, progress: &Progress) {
        if let Some(new) = self.new.as_ref().filter(|_| progress.is_placed) {
            let _ = rename(&self.place, new);
        }
        // Renaming a file to its own second name leaves both.
        if progress.is_kept && rename(&self.old, &self.place).is_ok() {
            let _ = fs::remove_file(&self.old);
        }
    }

    /// In a sticky folder, a second name for another user's file could not be removed again.
    #[cfg(unix)]
    fn may_link(&self, new: &Path) -> bool {
        use std::os::unix::fs::MetadataExt;
        let owner = |path: &Path| path.metadata().ok().map(|file| file.uid());
        owner(&self.place) == owner(new)
    }

    /// Nor could one for a file that is held open.
    #[cfg(not(unix))]
    fn may_link(&self, _: &Path) -> bool {
        false
    }
}

/// On Windows a virus scanner or a syncing program may hold a file open for a moment.
fn rename(from: &Path, to: &Path) -> io::Result<()> {
    const PAUSE: Duration = Duration::from_millis(50);
    const RETRIES: usize = if cfg!(windows) { 20 } else { 0 };
    let mut retries = 0..RETRIES;
    loop {
        match fs::rename(from, to) {
            Err(error) if error.kind() != io::ErrorKind::NotFound && retries.next().is_some() => {
                std::thread::sleep(PAUSE)
            }
            outcome => return outcome,
        }
    }
}
