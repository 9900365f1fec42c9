//! The `tctkit` program.

mod allocator;

use std::process::ExitCode;

fn main() -> ExitCode {
    // On Windows the shell leaves wildcards to the program.
    ExitCode::from(tctkit::internal::main(wild::args_os().collect()))
}
