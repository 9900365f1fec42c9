//! A scratch folder in which other programs run under one time limit.

use crate::Error;
use crate::disk::{paths, pending};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use tempfile::TempDir;

const LOG: &str = "output.log";

/// A scratch folder in which other programs run under one time limit.
pub struct Scratch {
    folder: TempDir,
    started: Instant,
    /// How long all its programs together may take.
    pub limit: Duration,
}

impl Scratch {
    /// Makes the folder. The time counts from now.
    ///
    /// # Errors
    ///
    /// The system refused.
    pub fn new(limit: Duration) -> Result<Scratch, Error> {
        let mut pending = pending::hold();
        let folder = TempDir::with_prefix("tctkit-")
            .map_err(|error| Error::io(&std::env::temp_dir(), "make a scratch folder", error))?;
        pending.add(folder.path());
        Ok(Scratch { folder, started: Instant::now(), limit })
    }

    /// The file with this `name` in it.
    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.folder.path().join(name)
    }

    /// Writes the file with this `name`.
    ///
    /// # Errors
    ///
    /// The system refused.
    pub fn write(&self, name: &str, bytes: &[u8]) -> Result<(), Error> {
        std::fs::write(self.path(name), bytes)
            .map_err(|error| Error::io(&self.path(name), "write", error))
    }

    /// The file called `name` in any letter case, as a Windows program sees it.
    pub fn find(&self, name: &str) -> Option<PathBuf> {
        self.folder
            .path()
            .read_dir()
            .ok()?
            .flatten()
            .map(|entry| entry.path())
            .find(|path| paths::is_called(path, name))
    }

    /// The content of the file that [`Scratch::find`] finds.
    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        std::fs::read(self.find(name)?).ok()
    }

    /// The last line that the last program printed.
    pub fn last_words(&self) -> String {
        let log = self.read(LOG).unwrap_or_default();
        let log = String::from_utf8_lossy(&log);
        log.lines()
            .rev()
            .find(|line| !line.trim().is_empty())
            .map_or(String::new(), |line| format!(": {:.300}", line.trim()))
    }

    /// Runs `command` here, and returns `None` if it had to be stopped. Its output goes to a file,
    /// because a pipe could be held open by a grandchild.
    ///
    /// # Errors
    ///
    /// The program could not be started.
    pub fn run(&self, command: &mut Command) -> io::Result<Option<ExitStatus>> {
        let log = File::create(self.path(LOG))?;
        command
            .current_dir(self.folder.path())
            .stdin(Stdio::null())
            .stdout(log.try_clone()?)
            .stderr(log);
        let child = Arc::new(Mutex::new(command.spawn()?));
        pending::hold().add_child(&child);
        loop {
            std::thread::sleep(Duration::from_millis(5));
            let mut child = child.lock().unwrap_or_else(PoisonError::into_inner);
            let status = child.try_wait()?;
            if status.is_some() || self.started.elapsed() > self.limit {
                let _ = child.kill();
                child.wait()?;
                return Ok(status);
            }
        }
    }
}
