//! From the arguments to the exit code.

use crate::answer::FAILED;
use crate::args::{Arguments, Command, respelled};
use crate::printer::Printer;
use crate::{cleanup, commands, console, watchdog};
use clap::Parser;
use std::cell::Cell;
use std::ffi::OsString;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;
use tctkit_jobs::ErrorKind;

/// Runs the program, and returns its exit code. It may also exit by itself, on Ctrl-C or at a limit.
pub fn main(typed: Vec<OsString>) -> u8 {
    console::report_errors_in_json(typed.iter().any(|word| word == "--json"));
    let program = typed.first().cloned().unwrap_or_default();
    let arguments = match Arguments::try_parse_from(respelled(typed)) {
        Ok(arguments) => arguments,
        Err(error) => return refuse(&error),
    };
    cleanup::prepare();
    // The shell gives each of its lines the whole time limit.
    watchdog::start(
        arguments
            .options
            .time_limit
            .filter(|_| !matches!(arguments.command, Command::Shell { .. })),
    );

    let (start, options) = (Instant::now(), arguments.options);
    let (mut context, mut printer) = (commands::context(&options), Printer::new(options.json));
    let outcome = match arguments.command {
        Command::Shell { folder } => commands::shell(&folder, &options, &mut printer),
        Command::Cmdline => commands::cmdline(&context, program.as_ref()),
        command => commands::run(command, &mut context, &mut printer),
    };
    cleanup::give_way();
    if options.timings {
        let [reading, writing] = context.file_times();
        let times = [reading, start.elapsed().saturating_sub(reading + writing), writing];
        let [read, compute, write] = times.map(|time| time.as_secs_f64());
        console::remark(format_args!(
            "seconds: read {read:.6}, compute {compute:.6}, write {write:.6}"
        ));
    }
    match printer.finish(outcome) {
        Ok(answer) => answer as u8,
        Err(error) if error.kind() == ErrorKind::ClosedPipe => 0,
        Err(error) => {
            console::error(&error);
            FAILED
        }
    }
}

/// Prints help, the version or a mistake in the arguments.
fn refuse(error: &clap::Error) -> u8 {
    let _ = error.print();
    if !error.use_stderr() {
        return 0;
    }
    let text = error.to_string();
    let message = text.trim_start_matches("error: ").split("\n\n").next();
    console::json_error(message.unwrap_or_default());
    FAILED
}

/// Reports that `size` more bytes cannot be had, clears up and exits.
pub fn out_of_memory(size: usize) {
    static IS_REPORTING: AtomicBool = AtomicBool::new(false);
    thread_local!(static IS_REPORTER: Cell<bool> = const { Cell::new(false) });
    // If the report itself runs out of memory, there is nothing more to say.
    if IS_REPORTER.replace(true) {
        std::process::exit(FAILED.into());
    }
    while IS_REPORTING.swap(true, Ordering::SeqCst) {
        std::thread::sleep(std::time::Duration::MAX);
    }
    let advice = "--max-states stops a construction sooner, and says how far it got";
    let _ = writeln!(
        std::io::stderr(),
        "error: out of memory, asking for {size} more bytes\n  help: {advice}"
    );
    console::json_error("out of memory");
    cleanup::abandon(FAILED)
}
