//! Compilers and simulators, run on generated code.

use std::path::Path;
use std::process::Command;

/// Runs a `line` of words in `folder`, and returns all that it printed.
#[track_caller]
pub fn run(folder: &Path, line: &str) -> String {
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

/// Builds the `sketch` in `folder` for an Arduino Uno. The builder fails on one that is too large for it.
#[track_caller]
pub fn assert_fits_an_uno(folder: &Path, sketch: &str) {
    const BOARD: &str = "-hardware /usr/share/arduino/hardware -hardware /usr/share/arduino-builder -tools /usr/bin -fqbn arduino:avr:uno";
    // Debian's Arduino core uses a macro that its avr-gcc does not define.
    const FLAGS: &str = "-prefs compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__";
    let build = folder.join("build");
    std::fs::create_dir(&build).unwrap();
    let line = format!("arduino-builder {BOARD} {FLAGS} -build-path {} {sketch}", build.display());
    let printed = run(folder, &line);
    assert!(printed.contains("Sketch uses"), "{printed}");
}
