//! TCT's silent event, which each kind of file holds in its own way.
//!
//! In memory it is [`Event::SILENT`], as in 64-bit files. PiTCT's files and 32-bit ones have the
//! label 1000 for it, and text has the letter `e`.

use crate::{Cause, Format, Note, WriteError};
use std::borrow::Cow;
use std::fmt;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event};

pub(crate) const LETTER: char = 'e';

/// Shows an event as TCT's text does.
pub(crate) struct InText(pub Event);

impl fmt::Display for InText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            // In a column it stands on the right, as numbers do.
            Event::SILENT => write!(f, "{LETTER:>0$}", f.width().unwrap_or(0)),
            event => event.fmt(f),
        }
    }
}

fn is_narrow(format: Format) -> bool {
    matches!(format, Format::Pitct | Format::Des32)
}

fn has(automaton: &Automaton, event: Event) -> bool {
    automaton.alphabet().binary_search(&event).is_ok()
}

/// `automaton` with `new`, which it lacks, in place of `old`.
fn replaced(automaton: &Automaton, old: Event, new: Event) -> Automaton {
    let mut rows = Rows::default();
    for state in automaton.states() {
        let edges = automaton.outgoing(state);
        let mut row: Vec<_> = edges.map(|(e, to)| (if e == old { new } else { e }, to)).collect();
        row.sort_unstable();
        for (event, target) in row {
            rows.push(event, target.index() as u32);
        }
        rows.end_row();
    }
    let marked = internal::marked(automaton).clone();
    internal::assemble(automaton.state_count(), rows, marked, automaton.vocal_states().to_vec())
}

/// What a binary file in `format` means by `stored`.
pub(crate) fn from_file(stored: Automaton, format: Format) -> Result<Automaton, Cause> {
    if !is_narrow(format) || !has(&stored, Event::PITCT_SILENT) {
        return Ok(stored);
    }
    if has(&stored, Event::SILENT) {
        let cause = "it has both 1000 and 10000, the two labels of TCT's silent event";
        return Err(Cause::Inconsistent(cause.into()));
    }
    Ok(replaced(&stored, Event::PITCT_SILENT, Event::SILENT))
}

/// What a binary file in `format` has to store for `automaton`.
pub(crate) fn for_file(
    automaton: &Automaton,
    format: Format,
) -> Result<Cow<'_, Automaton>, WriteError> {
    if !is_narrow(format) || !has(automaton, Event::SILENT) {
        return Ok(Cow::Borrowed(automaton));
    }
    if has(automaton, Event::PITCT_SILENT) {
        return Err(WriteError::NoPlace { what: "both the silent event and event 1000", format });
    }
    Ok(Cow::Owned(replaced(automaton, Event::SILENT, Event::PITCT_SILENT)))
}

/// A warning if an ordinary event would be read back as the silent one.
pub(crate) fn confusion(automaton: &Automaton, format: Format) -> Option<Note> {
    let reader = if format == Format::Pitct { "PiTCT" } else { "the 32-bit dialect" };
    (is_narrow(format) && has(automaton, Event::PITCT_SILENT)).then(|| {
        Note::warning(format!(
            "{reader} takes the label 1000 for its silent event; give it another label with `relabel`"
        ))
    })
}
