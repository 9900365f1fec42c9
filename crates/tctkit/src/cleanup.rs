//! What must not outlive the program if it is stopped: temporary files and a child process.

use crate::answer::INTERRUPTED;
use crate::{console, progress};
use std::path::PathBuf;
use tctkit_folder::internal::pending;

/// Their names are random, so a stale entry is harmless.
fn remove(paths: &[PathBuf]) {
    for path in paths {
        let _ = std::fs::remove_file(path).or_else(|_| std::fs::remove_dir_all(path));
    }
}

/// Makes Ctrl-C clear up and exit, unless the shell's computation can be stopped in its place.
pub fn on_interrupt() {
    // Without a handler, Ctrl-C still ends the program and replaces no file.
    let _ = ctrlc::set_handler(|| {
        if !progress::interrupt() {
            stop(INTERRUPTED, || {
                console::remark("interrupted");
                console::json_error("interrupted");
            })
        }
    });
}

/// Waits until no file is being moved into place, clears up, has the last word, and exits.
pub fn stop(code: u8, last_word: impl FnOnce()) -> ! {
    pending::kill_children();
    let paths = pending::paths();
    remove(&paths);
    last_word();
    std::process::exit(code.into())
}

/// Clears up, unless this very thread is in the middle of that, and exits.
pub fn abandon(code: u8) -> ! {
    pending::kill_children();
    if let Some(paths) = pending::try_paths() {
        remove(&paths);
    }
    std::process::exit(code.into())
}
