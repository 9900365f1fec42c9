//! What every command works with: the limits, the event names, and its report.

use crate::answer::Answer;
use crate::args::{Options, Output};
use crate::failure::{Failure, Result};
use crate::{console, progress};
use indexmap::IndexMap;
use serde_json::Value;
use std::fmt::Display;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::{Duration, Instant};
use tctkit_automata::EventNames;
use tctkit_folder::Transaction;
use tctkit_folder::internal::{Destination, FileStore, Item, Target, memory};
use tctkit_formats::Format;
use tctkit_synthesis::Budget;

pub struct Context {
    pub budget: Budget,
    /// That of each line in the shell. Elsewhere the watchdog sees to it.
    pub time_limit: Option<Duration>,
    /// When the time limit of the present command ends.
    pub deadline: Option<Instant>,
    /// The names of the operands' events.
    pub names: EventNames,
    pub store: FileStore,
    /// Whether a file goes to standard output, which sends the report to standard error.
    stdout_taken: bool,
    pub reading: Duration,
    writing: Duration,
    started: Option<Instant>,
    /// The values are text already, because a count may have more digits than a JSON library keeps.
    json: Option<IndexMap<String, String>>,
    summary: BufWriter<io::Stdout>,
    /// The first failure to print. The command still runs to its answer.
    unprintable: Option<io::Error>,
}

impl Context {
    pub fn new(options: &Options) -> Context {
        let budget = Budget::default()
            .with_max_states(options.max_states)
            .with_max_nodes(options.max_nodes)
            .with_max_memory(memory::usable());
        let mut store = FileStore::default();
        store.selection.clone_from(&options.automaton);
        Context {
            budget: progress::attach(budget, None),
            time_limit: options.time_limit,
            deadline: options.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            names: EventNames::new(),
            store,
            stdout_taken: false,
            reading: Duration::ZERO,
            writing: Duration::ZERO,
            started: options.timings.then(Instant::now),
            json: options.json.then(IndexMap::new),
            summary: BufWriter::new(io::stdout()),
            unprintable: None,
        }
    }

    /// The file that `output` asks for. If that is standard output, the report makes way for it.
    pub fn reserve<'a>(&mut self, output: &'a Output) -> Option<&'a Path> {
        output.path.as_deref().inspect(|path| self.make_way(path))
    }

    /// Sends the report to standard error if `path` is standard output.
    pub fn make_way(&mut self, path: &Path) {
        self.stdout_taken |= Target::of(path) == Target::StandardOutput;
    }

    /// The destination that `-o` and `--format` ask for. A stream gets the format `for_stream`.
    pub fn destination(
        &mut self,
        output: &Output,
        for_stream: Format,
    ) -> Result<Option<Destination>> {
        let Some(path) = self.reserve(output) else { return Ok(None) };
        let mut destination = Destination::new(path, output.format, for_stream)?;
        destination.max_drawn = output.max_drawn;
        self.store.home = destination.folder().map(Path::to_owned);
        Ok(Some(destination))
    }

    /// Prints what the store has to say.
    pub fn pass_on_warnings(&mut self) {
        self.store.warnings.drain(..).for_each(console::warn);
    }

    /// Notes that the command has read the text file at `path` by itself.
    pub fn note_text(&mut self, path: &Path) {
        self.store.note_text(path);
        self.pass_on_warnings();
    }

    /// Has the store read something.
    pub fn read<T>(
        &mut self,
        read: impl FnOnce(&mut FileStore) -> std::result::Result<T, tctkit_folder::Error>,
    ) -> Result<T> {
        let start = Instant::now();
        let outcome = read(&mut self.store);
        self.pass_on_warnings();
        self.reading += start.elapsed();
        Ok(outcome?)
    }

    /// Writes all the files that `stage` produces, or none.
    pub fn write_files(
        &mut self,
        stage: impl FnOnce(&mut Context, &mut Transaction) -> Result<()>,
    ) -> Result<()> {
        let (start, mut transaction) = (Instant::now(), Transaction::default());
        progress::clear();
        let staged = stage(self, &mut transaction);
        self.pass_on_warnings();
        staged?;
        self.store.commit(transaction)?;
        self.pass_on_warnings();
        self.writing += start.elapsed();
        Ok(())
    }

    /// Writes results that lie in one folder.
    pub fn save(&mut self, files: &[(&Destination, Item)]) -> Result<()> {
        self.write_files(|context, transaction| {
            Ok(context.store.stage(files, &context.names, transaction)?)
        })
    }

    /// Whether anybody reads the summary. Long listings ask before they start.
    pub fn is_talking(&self) -> bool {
        self.json.is_none() && self.unprintable.is_none()
    }

    /// Adds a line to the summary.
    pub fn say(&mut self, line: impl Display) {
        if self.is_talking() {
            self.print(&console::harmless(&line.to_string()));
        }
    }

    /// Adds a key to the object that `--json` prints in place of the summary.
    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        if let Some(json) = &mut self.json {
            json.insert(key.into(), value.into().to_string());
        }
    }

    /// [`Context::set`] for a whole number of any length.
    pub fn set_count(&mut self, key: &str, count: impl Display) {
        if let Some(json) = &mut self.json {
            json.insert(key.into(), count.to_string());
        }
    }

    /// Reports the size of a result.
    pub fn size(&mut self, title: impl Display, states: impl Display, transitions: impl Display) {
        self.say(format_args!("{title}: {}", crate::describe::size(&states, &transitions)));
        self.set_count("states", states);
        self.set_count("transitions", transitions);
    }

    /// Gives standard output to a command that prints one document and has no summary.
    pub fn print_document(&mut self, key: &str, text: &str) {
        self.set(key, text);
        self.say(text.trim_end());
    }

    /// Leaves standard output to a dialogue, even under `--json`.
    pub fn drop_report(&mut self) {
        self.json = None;
    }

    /// Shows the summary so far.
    pub fn flush(&mut self) {
        self.unprintable = self.unprintable.take().or(self.summary.flush().err());
    }

    fn print(&mut self, line: &str) {
        progress::clear();
        let printed = if self.stdout_taken {
            writeln!(io::stderr(), "{line}")
        } else {
            writeln!(self.summary, "{line}")
        };
        self.unprintable = printed.err();
    }

    /// Completes the report. A closed pipe does not change the answer.
    pub fn finish(mut self, outcome: Result<Answer>) -> Result<Answer> {
        progress::clear();
        if let Err(failure) = &outcome {
            // A command that goes on past bad files lists them under `failed`, and keeps its report.
            if let Some(json) = self.json.as_mut().filter(|json| !json.contains_key("failed")) {
                json.clear();
            }
            self.set("error", failure.to_string());
        }
        if let Some(json) = self.json.take() {
            let members: Vec<String> =
                json.iter().map(|(key, value)| format!("\"{key}\":{value}")).collect();
            self.print(&format!("{{{}}}", members.join(",")));
        }
        if let Some(total) = self.started.map(|started| started.elapsed()) {
            let [read, compute, write] =
                [self.reading, total - self.reading - self.writing, self.writing]
                    .map(|time| time.as_secs_f64());
            console::remark(format_args!(
                "seconds: read {read:.6}, compute {compute:.6}, write {write:.6}"
            ));
        }
        match self.unprintable.or_else(|| self.summary.flush().err()) {
            Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                outcome.and(Err(Failure::io(Path::new("standard output"), "write", error)))
            }
            _ => outcome,
        }
    }
}
