//! The `tctkit` program: arguments, files and messages around the library crates.

mod allocator;
mod args;
mod cleanup;
mod commands;
mod console;
mod context;
mod describe;
mod failure;
mod files;
mod memory;
mod peer;
mod progress;
mod verify;
mod watchdog;

use clap::Parser;
use context::Context;
use std::process::ExitCode;

/// The outcome of a command that did not fail.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Answer {
    /// Done, yes, or the same: exit code 0.
    Yes,
    /// A true "no": exit code 1.
    No,
}

impl From<bool> for Answer {
    fn from(yes: bool) -> Answer {
        if yes { Answer::Yes } else { Answer::No }
    }
}

fn main() -> ExitCode {
    // On Windows the shell leaves wildcards to the program.
    let arguments = args::Arguments::parse_from(wild::args_os());
    cleanup::on_interrupt();
    watchdog::start(arguments.options.time_limit);
    let mut context = Context::new(&arguments.options);
    let outcome = commands::run(arguments.command, &mut context);
    match context.finish(outcome) {
        Ok(Answer::Yes) => ExitCode::SUCCESS,
        Ok(Answer::No) => ExitCode::from(1),
        Err(failure) if failure.is_closed_pipe() => ExitCode::SUCCESS,
        Err(failure) => {
            console::error(&failure);
            ExitCode::from(2)
        }
    }
}
