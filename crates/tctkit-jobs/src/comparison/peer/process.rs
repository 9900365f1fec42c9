//! How the run of another program can fail.

use crate::error::Error;
use crate::front::Advice;
pub(super) use tctkit_files::Scratch;

pub(super) fn timed_out(name: &str, scratch: &Scratch) -> Error {
    let seconds = scratch.limit.as_secs();
    Error::new(format_args!("{name} timed out: it was stopped at the time limit of {seconds} s"))
        .advise(Advice::MoreTimeForTct)
}

pub(super) fn out_of_memory(name: &str) -> Error {
    Error::new(format_args!("{name} ran out of memory"))
        .help("TCT takes 16 bytes for each pair of plant and specification states")
}
