//! Classic TCT, through its batch interface.

use super::process::{Scratch, out_of_memory, timed_out};
use crate::error::{Error, Result};
use std::io::{self, ErrorKind};
use std::path::Path;
use std::process::{Command, ExitStatus};
use tctkit_files::paths::extension_of;

const NAME: &str = "classic TCT";
/// The lines of `ctct.prm` for supcon and for condat.
const JOBS: [[&str; 6]; 2] =
    [["0", "1", "5", "PLANT", "SPEC", "SUP"], ["0", "1", "7", "PLANT", "SUP", "SUP"]];

pub(super) fn run(executable: &Path, scratch: &Scratch) -> Result<()> {
    let missing = |why: &dyn std::fmt::Display| {
        Error::new(format_args!("{NAME} is missing: {}: {why}", executable.display()))
    };
    // TCT reads ctct.ini from its own folder, so it runs from a copy and the user's is left alone.
    let copy = scratch.path("TCT.exe");
    std::fs::copy(executable, &copy).map_err(|error| missing(&error))?;
    scratch.write("ctct.ini", b".\nCLOCK 0\n")?;
    for job in JOBS {
        scratch.write("ctct.prm", (job.join("\n") + "\n").as_bytes())?;
        if let Some(stale) = scratch.find("ctct.rst") {
            std::fs::remove_file(&stale).map_err(|error| Error::io(&stale, "remove", error))?;
        }
        let status = start(executable, &copy, scratch).map_err(|error| missing(&error))?;
        let status = status.ok_or_else(|| timed_out(NAME, scratch))?;
        // Its exit code is 0 even when nothing ran, so only ctct.rst tells.
        let report =
            scratch.read("ctct.rst").map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        match report.as_deref().and_then(|report| report.split_whitespace().next()) {
            Some("0") => {}
            Some("3") => return Err(out_of_memory(NAME)),
            Some(code) => {
                return Err(Error::new(format_args!(
                    "{NAME} failed: ctct.rst has the code {code:.20}"
                )));
            }
            None => {
                let last_words = scratch.last_words();
                return Err(Error::new(format_args!(
                    "{NAME} crashed or never ran: it wrote no ctct.rst ({status}){last_words}"
                )));
            }
        }
    }
    Ok(())
}

/// Off Windows, a Windows program runs under Wine. A native build or a wrapper runs as it is.
fn start(original: &Path, copy: &Path, scratch: &Scratch) -> io::Result<Option<ExitStatus>> {
    let is_windows_program = std::fs::read(copy)?.starts_with(b"MZ");
    if cfg!(windows) || !(is_windows_program || extension_of(original) == "exe") {
        return scratch.run(Command::new(copy).arg("-cmdline"));
    }
    let no_wine = || io::Error::other("it needs Wine, and `wine` is not on the PATH");
    match scratch.run(Command::new("wine").arg(copy).arg("-cmdline").env("WINEDEBUG", "-all")) {
        Err(error) if error.kind() == ErrorKind::NotFound && is_windows_program => Err(no_wine()),
        Err(error) if error.kind() == ErrorKind::NotFound => {
            scratch.run(Command::new(copy).arg("-cmdline")).map_err(|_| no_wine())
        }
        ended => ended,
    }
}
