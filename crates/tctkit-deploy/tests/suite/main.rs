//! Generated code is run, and must follow the library's simulator.
//!
//! Tests marked `ignore` need compilers, simulators or a browser. `scripts/test` installs and runs them.

mod bindings;
mod browser;
mod rig;
mod targets;

use std::path::Path;
use std::process::Command;

/// Runs a `line` of words in `folder`, and returns all that it printed.
#[track_caller]
fn run(folder: &Path, line: &str) -> String {
    let mut words = line.split_whitespace();
    let program = words.next().unwrap();
    let program = if program.starts_with("./") { folder.join(program) } else { program.into() };
    let output = Command::new(program)
        .args(words)
        .current_dir(folder)
        .output()
        .unwrap_or_else(|error| panic!("{line}: {error}"));
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{line}\n{printed:.3000}");
    printed
}
