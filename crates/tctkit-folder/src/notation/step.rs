//! A call with the names of its operands and results.

use crate::call::{Call, Edit};
use std::fmt;
use tctkit_automata::{Automaton, Event};
use tctkit_files::{Mistake, Wanted};
use tctkit_formats::makeit::{Entry, Term};
use tctkit_synthesis::NewOutputs;

/// A name in a folder. A DES and a DAT may share one.
#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub is_table: bool,
}

impl Name {
    /// `text` may end in `.DES`, `.ADS` or `.DAT`, which then says whether it is a table.
    pub fn new(text: &str, is_table: bool) -> Result<Name, Mistake> {
        let text = text.trim();
        let ends_in = |extension: &str| {
            text.rsplit_once('.').filter(|(_, end)| end.eq_ignore_ascii_case(extension))
        };
        let (stem, is_table) = match (ends_in("DES").or(ends_in("ADS")), ends_in("DAT")) {
            (Some((stem, _)), _) => (stem, false),
            (_, Some((stem, _))) => (stem, true),
            _ => (text, is_table),
        };
        // These would leave the folder, or be no file on Windows.
        let is_barred = |c: char| c.is_control() || r#"/\:*?"<>|"#.contains(c);
        if stem.is_empty() || stem.starts_with('.') || stem.contains(is_barred) {
            return Err(Mistake::Name(text.into()));
        }
        Ok(Name { text: stem.into(), is_table })
    }

    /// What is the same for all its spellings.
    pub fn key(&self) -> (String, bool) {
        (self.text.to_uppercase(), self.is_table)
    }

    /// The name of the file that TCT keeps it in.
    pub fn file(&self) -> String {
        format!("{}{}", self.text, self.extensions()[0])
    }

    /// The extensions under which it is looked for.
    pub fn extensions(&self) -> &'static [&'static str] {
        if self.is_table { Wanted::ControlData } else { Wanted::Automaton }.extensions()
    }
}

/// As an operand in a log.
impl fmt::Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_table { f.write_str(&self.file()) } else { f.write_str(&self.text) }
    }
}

#[derive(Clone, Debug)]
pub struct Step {
    pub results: Vec<Name>,
    pub operands: Vec<Name>,
    pub call: Call,
    /// The DAT that TCT's `Supreduce` asks for. Ours computes it.
    pub control_data: Option<Name>,
}

impl Step {
    pub const MATLAB_HABIT: &str = "MATLAB's script logs the last marker once for each marker";

    /// Its content, if it is a `Create` whose `entry` shows [that habit](Step::MATLAB_HABIT).
    pub fn matlab_create(&mut self, entry: &Entry) -> Option<&mut Edit> {
        match &mut self.call {
            Call::Create(edit)
                if entry.text.contains("[Tran") && edit.repeated_marker().is_some() =>
            {
                Some(edit)
            }
            _ => None,
        }
    }

    pub const MATLAB_TIMEOUT: &str =
        "MATLAB's script leaves a timeout of 1000 or more out of the log";
    /// What stands for such a timeout until a file gives it.
    pub const UNLOGGED_TIMEOUT: u16 = 1001;

    /// Whether it is a `Force` whose `entry` shows [that habit](Step::MATLAB_TIMEOUT).
    pub fn lacks_timeout(&self, entry: &Entry) -> bool {
        let is_empty = |term: &Term| matches!(term, Term::List(list) if list.is_empty());
        matches!(self.call, Call::Force { .. })
            && entry.arguments.iter().flatten().last().is_some_and(is_empty)
    }

    /// Takes for its timeout the one such label that the `stored` result has and its `operand` has not.
    pub fn restore_timeout(&mut self, operand: &Automaton, stored: &Automaton) -> Option<Event> {
        const FIRST_UNLOGGED: u32 = 1000;
        let is_new =
            |event: &&Event| event.label() >= FIRST_UNLOGGED && !operand.alphabet().contains(event);
        let (Call::Force { timeout, .. }, &[&found]) =
            (&mut self.call, &Vec::from_iter(stored.alphabet().iter().filter(is_new))[..])
        else {
            return None;
        };
        *timeout = found;
        Some(found)
    }

    /// The calls that it may stand for, the likeliest first: TCT does not log the option of Hiconsis.
    pub fn readings(&self) -> Vec<Call> {
        let other = matches!(self.call, Call::Hiconsis(NewOutputs::Single))
            .then_some(Call::Hiconsis(NewOutputs::Multiple));
        [self.call.clone()].into_iter().chain(other).collect()
    }

    pub fn new(results: Vec<Name>, operands: Vec<Name>, call: Call) -> Step {
        Step { results, operands, call, control_data: None }
    }
}
