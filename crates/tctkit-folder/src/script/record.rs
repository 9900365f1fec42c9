//! What a run has to log.

use crate::notation::{self, Name};
use std::collections::HashSet;
use std::rc::Rc;
use tctkit_automata::Automaton;
use tctkit_files::Value;

/// An automaton with more transitions is not spelled out in the log unless a script does that.
const SPELLED_OUT: usize = 100_000;

/// One entry of the log.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Logged {
    /// The entry, not wrapped.
    pub text: String,
    /// Why its verdict is no, or its result empty.
    pub explanation: Option<String>,
}

pub(super) enum Record {
    Entry(Logged),
    /// A name was read from its file. What to log is known only at the end.
    Input {
        name: Name,
        value: Rc<Value>,
        is_logged: bool,
        is_overwritten: bool,
    },
}

impl Record {
    /// An input that is overwritten is spelled out, because no file will be left to verify against.
    pub fn into_entry(self, defined: &HashSet<(String, bool)>) -> Option<Logged> {
        let (name, value, is_logged, is_overwritten) = match self {
            Record::Entry(entry) => return Some(entry),
            Record::Input { name, value, is_logged, is_overwritten } => {
                (name, value, is_logged, is_overwritten)
            }
        };
        let automaton: &Automaton = value.automaton()?;
        let is_lost = is_overwritten && (is_logged || !defined.contains(&name.key()));
        let text = match is_lost && automaton.transition_count() <= SPELLED_OUT {
            true => notation::created(&name, automaton),
            false => Some(notation::copied(&name, automaton)).filter(|_| is_logged)?,
        };
        Some(Logged { text, explanation: None })
    }
}
