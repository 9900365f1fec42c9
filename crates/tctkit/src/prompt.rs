//! A prompt with line editing, history and completion.

use crate::console::Console;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{CompletionType, Config, Editor, Helper};
use std::collections::VecDeque;
use std::io::{BufRead, Read};
use std::path::Path;
use std::sync::Arc;
use tctkit_jobs::{Context, Error, Result};

/// The words that Tab completes, in any letter case.
#[derive(Default)]
struct Words(Vec<String>);

impl Helper for Words {}
impl rustyline::highlight::Highlighter for Words {}
impl rustyline::validate::Validator for Words {}
impl rustyline::hint::Hinter for Words {
    type Hint = String;
}

impl Completer for Words {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        end: usize,
        _: &rustyline::Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = line[..end]
            .rsplit(|c: char| c.is_whitespace() || "=,;()[]".contains(c))
            .next()
            .unwrap_or_default();
        let starting = |fold: fn(&str) -> String| -> Vec<String> {
            self.0.iter().filter(|word| fold(word).starts_with(&fold(typed))).cloned().collect()
        };
        // `Supc` is a procedure and `SUP` a name, so the typed case decides where it can.
        let exact = starting(str::to_owned);
        Ok((end - typed.len(), if exact.is_empty() { starting(str::to_lowercase) } else { exact }))
    }
}

pub struct Prompt(Editor<Words, MemHistory>);

/// What came of asking for a line.
pub enum Typed {
    Line(String),
    /// Ctrl-C.
    Cancelled,
    End,
}

fn failure(error: ReadlineError) -> Error {
    Error::new(format_args!("standard input: cannot read: {error}"))
}

impl Prompt {
    pub fn new() -> Result<Prompt> {
        const HISTORY: usize = 10_000;
        let config = Config::builder()
            .completion_type(CompletionType::List)
            .max_history_size(HISTORY)
            .map_err(failure)?
            .build();
        let history = MemHistory::with_config(&config);
        Editor::with_history(config, history).map(Prompt).map_err(failure)
    }

    pub fn remember(&mut self, line: &str) {
        // The history is in memory, so this cannot fail.
        let _ = self.0.add_history_entry(line);
    }

    /// Asks for a line, in which Tab completes `words`.
    pub fn read(&mut self, sign: &str, mut words: Vec<String>) -> Result<Typed> {
        crate::progress::clear();
        words.retain(|word| !word.contains(char::is_control));
        words.sort();
        words.dedup();
        self.0.set_helper(Some(Words(words)));
        match self.0.readline(sign) {
            Ok(line) => {
                self.remember(&line);
                Ok(Typed::Line(line))
            }
            Err(ReadlineError::Interrupted) => Ok(Typed::Cancelled),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(error) => Err(failure(error)),
        }
    }
}

/// The lines of a pipe, each as soon as it has come, in any encoding that a file may have.
#[derive(Default)]
pub struct Piped(VecDeque<String>);

impl Piped {
    pub fn read(&mut self) -> Result<Typed> {
        let stream = Path::new("-");
        if self.0.is_empty() {
            let failed = |error| Error::io(Path::new("standard input"), "read", error);
            let (mut input, mut bytes) = (std::io::stdin().lock(), Vec::new());
            if input.read_until(b'\n', &mut bytes).map_err(failed)? == 0 {
                return Ok(Typed::End);
            }
            // The lines of UTF-16 do not end at that byte.
            if bytes.contains(&0) || bytes.starts_with(&[0xFF, 0xFE]) {
                input.read_to_end(&mut bytes).map_err(failed)?;
            }
            let mut context = Context::new(Default::default(), Arc::new(Console));
            self.0.extend(context.text(stream, &bytes)?.lines().map(String::from));
        }
        Ok(Typed::Line(self.0.pop_front().unwrap_or_default()))
    }
}
