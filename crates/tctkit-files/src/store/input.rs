//! One automaton or table of a file.

use crate::disk::paths::stem;
use crate::{Error, Value, words};
use std::path::PathBuf;
use tctkit_automata::{Automaton, EventNames};
use tctkit_formats::Format;

/// One automaton or table of a file, with TCT's labels.
#[derive(Clone)]
#[non_exhaustive]
pub struct Input {
    /// The file that it was read from.
    pub path: PathBuf,
    /// What TCT would call it.
    pub name: String,
    /// The format of that file.
    pub format: Format,
    /// The automaton or the table.
    pub value: Value,
    /// The names of its own events.
    pub names: EventNames,
}

impl Input {
    /// An `automaton` that comes from no file. Messages call it `name`.
    pub fn in_memory(name: &str, automaton: Automaton, names: EventNames) -> Input {
        let value = Value::Automaton(automaton);
        Input { path: name.into(), name: name.into(), format: Format::Des, value, names }
    }

    /// The automaton, which may be nondeterministic.
    ///
    /// # Errors
    ///
    /// It is a table.
    pub fn automaton(&self) -> Result<&Automaton, Error> {
        let cause = "holds control data (a DAT), and an automaton is needed here";
        self.value.automaton().ok_or_else(|| self.unfit(cause))
    }

    /// The automaton, as the operand of a procedure that needs it deterministic.
    ///
    /// # Errors
    ///
    /// It is a table, or nondeterministic.
    pub fn operand(&self) -> Result<&Automaton, Error> {
        let automaton = self.automaton()?;
        words::nondeterminism(automaton, &self.names)
            .map_or(Ok(automaton), |cause| Err(self.unfit(&cause)))
    }

    /// The error of a procedure that it does not suit. `cause` is the rest of a sentence about it.
    pub fn unfit(&self, cause: &str) -> Error {
        let is_part = self.format.names_events() && self.name != stem(&self.path);
        let subject = if is_part { format!("`{}`", self.name) } else { "it".into() };
        let is_nondeterministic =
            self.value.automaton().is_some_and(|one| one.nondeterminism().is_some());
        let help = "\n  help: this procedure needs deterministic automata; `project` makes one";
        let help = if is_nondeterministic { help } else { "" };
        Error::about(&self.path, format_args!("{subject} {cause}{help}"))
    }

    /// How a message about another file names it.
    pub(super) fn title(&self) -> String {
        match self.format.names_events() && self.name != stem(&self.path) {
            true => format!("`{}` of {}", self.name, words::shown(&self.path)),
            false => words::shown(&self.path),
        }
    }
}
