//! Standard output, which gets the report of a command in words or as JSON.

use crate::answer::Answer;
use crate::console::{self, Console};
use crate::{args, progress};
use serde_json::Value;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use tctkit_files::{Target, words};
use tctkit_jobs::{Error, Output, Report, Result, Summary};

pub struct Printer {
    /// The keys so far, under `--json`.
    json: Option<Summary<'static>>,
    /// Whether a file goes to standard output, which sends the report to standard error.
    stdout_taken: bool,
    /// Whether the command went past bad files. It then keeps its report, although it fails.
    has_failures: bool,
    out: BufWriter<io::Stdout>,
    /// The first failure to print. The command still runs to its answer.
    unprintable: Option<io::Error>,
}

impl Printer {
    pub fn new(is_json: bool) -> Printer {
        let (json, out) =
            (is_json.then(|| Summary::in_json(&Console)), BufWriter::new(io::stdout()));
        Printer { json, stdout_taken: false, has_failures: false, out, unprintable: None }
    }

    /// The file that `-o` asks for. If that is standard output, the report makes way for it.
    pub fn output(&mut self, flags: &args::Output) -> Option<Output> {
        let mut output = Output::new(flags.path.as_ref()?, flags.format);
        output.max_drawn = flags.max_drawn;
        self.make_way(&output.path);
        Some(output)
    }

    /// Sends the report to standard error if `path` is standard output.
    pub fn make_way(&mut self, path: &Path) {
        self.stdout_taken |= Target::of(path) == Target::StandardOutput;
    }

    pub fn is_json(&self) -> bool {
        self.json.is_some()
    }

    /// Leaves standard output to a dialogue, even under `--json`.
    pub fn drop_json(&mut self) {
        self.json = None;
    }

    /// Prints `report`. If its job went past bad files, this prints their errors and fails.
    pub fn report(&mut self, report: impl Report) -> Result<Answer> {
        match &mut self.json {
            Some(keys) => report.tell(keys),
            None => report.tell(&mut Summary::in_words(&Console, &mut |line| {
                self.say(line);
                self.unprintable.is_none()
            })),
        }
        let (failures, done) = report.failures();
        if failures.is_empty() {
            return Ok(report.is_yes().into());
        }
        self.has_failures = true;
        failures.iter().for_each(console::error);
        let files = words::count(failures.len(), "file");
        Err(Error::new(format_args!("{files} could not be {done}")))
    }

    /// Prints a line, unless JSON is asked for.
    pub fn say(&mut self, line: impl Display) {
        if self.json.is_none() && self.unprintable.is_none() {
            self.print(&console::harmless(&line.to_string()));
        }
    }

    /// Adds a key to the object that `--json` prints.
    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        if let Some(json) = &mut self.json {
            json.set(key, value);
        }
    }

    /// Shows the lines so far.
    pub fn flush(&mut self) {
        self.unprintable = self.unprintable.take().or(self.out.flush().err());
    }

    fn print(&mut self, line: &str) {
        progress::clear();
        let out: &mut dyn Write = if self.stdout_taken { &mut io::stderr() } else { &mut self.out };
        self.unprintable = writeln!(out, "{line}").err();
    }

    /// Completes the report. A closed pipe does not change the answer.
    pub fn finish(mut self, outcome: Result<Answer>) -> Result<Answer> {
        progress::clear();
        if let Some(mut keys) = self.json.take() {
            if let Err(error) = &outcome {
                keys = if self.has_failures { keys } else { Summary::in_json(&Console) };
                keys.set("error", console::in_words(error));
            }
            self.print(&keys.json());
        }
        self.flush();
        match self.unprintable {
            Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                outcome.and(Err(Error::io(Path::new("standard output"), "write", error)))
            }
            _ => outcome,
        }
    }
}
