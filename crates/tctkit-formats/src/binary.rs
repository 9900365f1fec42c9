//! What the three binary dialects share.

use crate::{Cause, Content, Format, silent};
use tctkit_automata::{Automaton, ControlData};

/// The content of a binary file. A DAT is stored as an automaton with a transition for each
/// disabled event.
pub(crate) fn binary_content(
    stored: Automaton,
    format: Format,
    is_dat: bool,
) -> Result<Content, Cause> {
    let stored = silent::from_file(stored, format)?;
    if !is_dat {
        return Ok(Content::Automaton(stored));
    }
    let disabled = stored.transitions().map(|(state, event, _)| (state, event)).collect();
    Ok(Content::ControlData(ControlData::new(Some(stored.state_count()), disabled)?))
}
