//! The `tctkit` program.

use std::process::ExitCode;
use tctkit::program_entry::{Reporting, out_of_memory};

#[global_allocator]
static ALLOCATOR: Reporting = Reporting(out_of_memory);

fn main() -> ExitCode {
    // On Windows the shell leaves wildcards to the program.
    ExitCode::from(tctkit::program_entry::main(wild::args_os().collect()))
}
