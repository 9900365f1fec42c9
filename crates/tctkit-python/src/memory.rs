//! What becomes of an allocation that fails although the estimates allowed it.
//!
//! It cannot be turned into an error where it happens. So the thread that asked is put to sleep for
//! good, with what it holds, and the calls that are waiting raise an exception. Python lives on.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use tctkit::program_entry::{Reporting, out_of_memory};

#[global_allocator]
static ALLOCATOR: Reporting = Reporting(give_up);

/// Set when this process is the `tctkit` command, which ends with a message.
pub static IS_COMMAND: AtomicBool = AtomicBool::new(false);
/// How many threads have gone to sleep.
pub static FAILURES: AtomicUsize = AtomicUsize::new(0);

fn give_up(size: usize) {
    if IS_COMMAND.load(Ordering::Relaxed) {
        out_of_memory(size);
    }
    // SAFETY: it only reads a thread-local of the interpreter, and needs no lock.
    #[allow(unsafe_code)]
    let is_pythons = unsafe { !pyo3::ffi::PyGILState_GetThisThreadState().is_null() };
    // One of Python's own threads may hold the interpreter's lock. Large work is never done on those.
    if !is_pythons {
        FAILURES.fetch_add(1, Ordering::SeqCst);
        loop {
            std::thread::sleep(std::time::Duration::MAX);
        }
    }
}
