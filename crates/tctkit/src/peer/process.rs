//! How the run of another program can fail.

use crate::failure::Failure;
pub(super) use tctkit_folder::internal::Scratch;

pub(super) fn timed_out(name: &str, scratch: &Scratch) -> Failure {
    let seconds = scratch.limit.as_secs();
    Failure::new(format_args!("{name} timed out: it was stopped at the time limit of {seconds} s"))
        .help("raise --timeout")
}

pub(super) fn out_of_memory(name: &str) -> Failure {
    Failure::new(format_args!("{name} ran out of memory"))
        .help("TCT takes 16 bytes for each pair of plant and specification states")
}
