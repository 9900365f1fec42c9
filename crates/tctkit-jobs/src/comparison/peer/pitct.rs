//! PiTCT, through a Python in a child process.

use super::process::{Scratch, out_of_memory, timed_out};
use crate::error::{Error, Result};
use crate::front::Advice;
use std::path::Path;
use std::process::Command;

const DRIVER: &str = include_str!("pitct_driver.py");
/// The driver's exit codes.
const MISSING: i32 = 3;
const OUT_OF_MEMORY: i32 = 4;

pub(super) fn run(python: &Path, scratch: &Scratch) -> Result<()> {
    scratch.write("driver.py", DRIVER.as_bytes())?;
    let missing = |why: &dyn std::fmt::Display| {
        Error::new(format_args!("PiTCT is missing: {}: {why}", python.display()))
            .advise(Advice::OtherPython)
    };
    // The child starts in another folder. A link is not resolved: that would leave a virtual environment.
    let program = if python.components().count() > 1 {
        std::path::absolute(python)
    } else {
        Ok(python.to_owned())
    };
    let ended = program.and_then(|program| scratch.run(Command::new(program).arg("driver.py")));
    let status = ended.map_err(|error| missing(&format_args!("cannot be started: {error}")))?;
    let status = status.ok_or_else(|| timed_out("PiTCT", scratch))?;
    let last_words = scratch.last_words();
    match status.code() {
        Some(0) => Ok(()),
        Some(MISSING) => Err(missing(&format_args!("cannot import pitct{last_words}"))),
        Some(OUT_OF_MEMORY) => Err(out_of_memory("PiTCT")),
        _ if status.to_string().contains("SIGKILL") => Err(Error::new(
            "PiTCT crashed: it was killed, as the system does to a program that runs out of memory",
        )),
        _ => Err(Error::new(format_args!("PiTCT crashed ({status}){last_words}"))),
    }
}
