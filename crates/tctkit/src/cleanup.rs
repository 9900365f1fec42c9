//! How the program ends when it is stopped: with no temporary file, no child process and no half-made commit.

use crate::answer::INTERRUPTED;
use crate::{console, progress, signals};
use tctkit_files::pending;

/// Makes a signal clear up and exit. Ctrl-C stops only the shell's computation, if there is one.
pub fn prepare() {
    pending::record();
    pending::on_wait(|text| console::remark(text));
    signals::handle(|is_ctrl_c| {
        if !(is_ctrl_c && progress::interrupt()) {
            stop(INTERRUPTED, || {
                console::remark("interrupted");
                console::json_error("interrupted");
            })
        }
    });
}

/// Waits until no file is being moved into place, clears up, has the last word, and exits.
pub fn stop(code: u8, last_word: impl FnOnce()) -> ! {
    pending::clear_up(true);
    last_word();
    std::process::exit(code.into())
}

/// Clears up, unless this very thread is in the middle of that, and exits.
pub fn abandon(code: u8) -> ! {
    pending::clear_up(false);
    std::process::exit(code.into())
}

/// If another thread is stopping the program, leaves the last word and the exit code to it.
pub fn give_way() {
    while pending::is_stopping() {
        std::thread::park();
    }
}
