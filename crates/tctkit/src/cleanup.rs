//! What must not outlive the program if it is stopped: temporary files and a child process.

use std::path::PathBuf;
use std::process::Child;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// What a sudden stop has to clear away.
pub struct Leftovers {
    /// Temporary files and scratch folders. Their names are random, so a stale entry is harmless.
    pub paths: Vec<PathBuf>,
    pub child: Option<Child>,
}

static LEFTOVERS: Mutex<Leftovers> = Mutex::new(Leftovers { paths: Vec::new(), child: None });

/// While this guard is held, Ctrl-C waits.
pub fn leftovers() -> MutexGuard<'static, Leftovers> {
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Leftovers {
    fn clear(&mut self) {
        if let Some(child) = &mut self.child {
            let _ = child.kill();
            let _ = child.wait();
        }
        for path in &self.paths {
            let _ = std::fs::remove_file(path).or_else(|_| std::fs::remove_dir_all(path));
        }
    }
}

/// Makes Ctrl-C clear up and exit with the shell's usual code 130.
pub fn on_interrupt() {
    // Without a handler, Ctrl-C still ends the program and replaces no file.
    let _ = ctrlc::set_handler(|| stop(130, || crate::console::remark("interrupted")));
}

/// Waits until no file is being moved into place, clears up, has the last word, and exits.
pub fn stop(code: i32, last_word: impl FnOnce()) -> ! {
    let mut leftovers = leftovers();
    leftovers.clear();
    last_word();
    std::process::exit(code)
}

/// Clears up, unless this very thread is in the middle of that, and exits.
pub fn abandon(code: i32) -> ! {
    if let Ok(mut leftovers) = LEFTOVERS.try_lock() {
        leftovers.clear();
    }
    std::process::exit(code)
}
