//! Writes the one form of ADS that TCT reads correctly.

use super::limits::{FD_LABEL, FD_OUTPUTS, FD_STATES};
use crate::silent::InText;
use crate::sink::{Sink, write_numbers};
use crate::text::printable;
use crate::{Format, Note, WriteError};
use std::io::Write;
use tctkit_automata::{Automaton, Event, EventNames};

pub(crate) fn write(
    automaton: &Automaton,
    name: &str,
    names: &EventNames,
    out: &mut Sink,
) -> Result<(), WriteError> {
    if let Some((state, event)) = automaton.nondeterminism() {
        return Err(WriteError::Nondeterministic { state, event, format: Format::Ads });
    }
    for &event in automaton.alphabet() {
        if let Some(name) = names.name(event) {
            writeln!(out, "# event {event}: {:.200}", printable(name))?;
        }
    }
    let plain = |c: char| if c.is_ascii_alphanumeric() || "-'.".contains(c) { c } else { '_' };
    let name: String = name.chars().take(200).map(plain).collect();
    let name = if name.is_empty() { "DES" } else { &name };
    writeln!(out, "{name}\n\nState size:\n{}\n\nMarker states:", automaton.state_count())?;
    for state in automaton.marked_states() {
        write_numbers(out, &[state.index()], "", "\n")?;
    }
    writeln!(out, "\nVocal states:")?;
    for (state, output) in automaton.vocal_states() {
        writeln!(out, "{state} {output}")?;
    }
    writeln!(out, "\nTransitions:")?;
    for (source, event, target) in automaton.transitions() {
        if event == Event::SILENT {
            writeln!(out, "{source} {} {target}", InText(event))?;
        } else {
            write_numbers(out, &[source.index(), event.index(), target.index()], " ", "\n")?;
        }
    }
    Ok(())
}

/// Warnings for the values that an ADS file holds but TCT's FD command refuses.
pub(crate) fn beyond_tct(automaton: &Automaton) -> Vec<Note> {
    let size = automaton.state_count() as u64;
    let mut labels = automaton.alphabet().iter().filter(|&&event| event != Event::SILENT);
    let label = labels.next_back().map_or(0, |event| event.label().into());
    let mut outputs = automaton.vocal_states().iter().map(|&(_, output)| u64::from(output));
    let reasons = [
        (size > FD_STATES).then(|| format!("it has {size} states, above {FD_STATES}")),
        (label > FD_LABEL).then(|| format!("it has the label {label}, above {FD_LABEL}")),
        outputs
            .find(|o| !FD_OUTPUTS.contains(o))
            .map(|o| format!("it has the vocal output {o}, outside 10 to 99")),
    ];
    let note = |reason| {
        format!("TCT's FD will refuse this ADS file: {reason}; give TCT a .DES file instead")
    };
    let silent = automaton.alphabet().contains(&Event::SILENT).then(|| {
        "TCT's FD is not known to read the silent event `e`; give TCT a .DES file instead".into()
    });
    reasons.into_iter().flatten().map(note).chain(silent).map(Note::warning).collect()
}
