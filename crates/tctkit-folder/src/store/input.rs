//! One automaton or table of a file.

use crate::files::paths::stem;
use crate::{Error, Value, words};
use std::path::PathBuf;
use tctkit_automata::{Automaton, EventNames};
use tctkit_formats::Format;

/// One automaton or table of a file, with TCT's labels.
#[derive(Clone)]
pub struct Input {
    pub path: PathBuf,
    /// What TCT would call it.
    pub name: String,
    pub format: Format,
    pub value: Value,
    /// The names of its own events.
    pub names: EventNames,
}

impl Input {
    /// The automaton, which may be nondeterministic.
    pub fn automaton(&self) -> Result<&Automaton, Error> {
        let cause = "holds control data (a DAT), and an automaton is needed here";
        self.value.automaton().ok_or_else(|| self.unfit(cause))
    }

    /// The automaton, as the operand of a procedure that needs it deterministic.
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
