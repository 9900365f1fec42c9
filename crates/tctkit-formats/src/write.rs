//! Sends a value to the writer of its format.

use crate::sink::{Sink, buffered};
use crate::{
    Feature, Format, Note, Picture, WriteError, ads, cif, classic, json, named, pitct, printout,
    silent,
};
use std::io::Write;
use tctkit_automata::{Automaton, ControlData, EventNames};

/// Writes `automaton`, under `name` and with event `names` where the format has a place for them.
///
/// A format without [an alphabet](Format::has_alphabet) gets only the events on transitions.
///
/// Returns warnings about what the receiving tool will not accept. Pictures are drawn whatever
/// their size; see [`Picture`].
///
/// # Errors
///
/// The format cannot hold the value, or writing to the stream failed.
pub fn write_automaton(
    automaton: &Automaton,
    format: Format,
    name: &str,
    names: &EventNames,
    out: &mut dyn Write,
) -> Result<Vec<Note>, WriteError> {
    if !format.holds(Feature::Outputs) && !automaton.vocal_states().is_empty() {
        return Err(WriteError::NoPlace { what: "vocal outputs", format });
    }
    buffered(out, |out| match format {
        Format::Ads => ads::write(automaton, name, names, out),
        Format::Des | Format::Des32 | Format::Pitct => write_binary(automaton, format, false, out),
        Format::Pds => Ok(printout::write_pds(automaton, name, out)?),
        Format::Pdt => Err(WriteError::NoPlace { what: "an automaton", format }),
        Format::Json => Ok(json::write_automaton(automaton, name, names, out)?),
        Format::Dot => Ok(out.write_all(Picture::of(automaton, names).to_dot().as_bytes())?),
        Format::Svg => Ok(out.write_all(Picture::of(automaton, names).to_svg().as_bytes())?),
        Format::Gen => Ok(named::faudes::write(automaton, name, names, out)?),
        Format::Fsm => Ok(named::desuma::write(automaton, names, out)?),
        Format::Xml => Ok(named::supremica::write(automaton, name, names, out)?),
        Format::Fm => Ok(named::grail::write(automaton, names, out)?),
        Format::Cif => cif::write(automaton, name, names, out),
        Format::Wmod | Format::Xmd => Err(WriteError::ReadOnly { format }),
    })?;
    let mut notes = match format {
        Format::Ads => ads::beyond_tct(automaton),
        Format::Fm => Vec::from_iter(named::grail::unwritten_states(automaton)),
        _ => Vec::from_iter(silent::confusion(automaton, format)),
    };
    notes.extend(dropped_declarations(automaton, format));
    Ok(notes)
}

fn write_binary(
    automaton: &Automaton,
    format: Format,
    is_dat: bool,
    out: &mut Sink,
) -> Result<(), WriteError> {
    let stored = silent::for_file(automaton, format)?;
    match format {
        Format::Pitct => pitct::write(&stored, is_dat, out),
        _ => classic::write(&stored, format, is_dat, out),
    }
}

/// Warnings for what `automaton` declares and `format` has no place for.
fn dropped_declarations(automaton: &Automaton, format: Format) -> Vec<Note> {
    let mut notes = Vec::new();
    if !format.holds(Feature::Unobservable) && !automaton.unobservable_events().is_empty() {
        notes.push(Note::warning(format!(
            "the {format} format cannot say that events are unobservable, so all are observable there"
        )));
    }
    if !format.holds(Feature::Forbidden) && !automaton.forbidden_states().is_empty() {
        notes.push(Note::warning(format!(
            "the {format} format has no forbidden states, so they become ordinary ones; .xml and \
             .json keep them"
        )));
    }
    notes
}

/// Writes control data as a DAT in any dialect, a printout or JSON. Returns warnings.
///
/// # Errors
///
/// The format cannot hold the value, or writing to the stream failed.
pub fn write_control_data(
    data: &ControlData,
    format: Format,
    name: &str,
    names: &EventNames,
    out: &mut dyn Write,
) -> Result<Vec<Note>, WriteError> {
    let last_row = data.disablements().last().map_or(0, |(state, _)| state.index() + 1);
    let size = data.state_count().unwrap_or(last_row) as u64;
    let stored = || {
        let triples =
            data.disablements().iter().map(|(s, e)| (s.index() as u64, e.label().into(), 0));
        Automaton::from_triples(size, [], triples).expect("control data lie within their size")
    };
    buffered(out, |out| match format {
        Format::Des | Format::Des32 | Format::Pitct => write_binary(&stored(), format, true, out),
        Format::Pdt => Ok(printout::write_pdt(data, name, out)?),
        Format::Json => Ok(json::write_control_data(data, name, names, out)?),
        _ => Err(WriteError::NoPlace { what: "control data", format }),
    })?;
    let guessed = format.is_binary() && data.state_count().is_none();
    let note = format!(
        "a printout does not give the supervisor's size, so the DAT has {size} states, up to the last row"
    );
    Ok(guessed.then(|| Note::warning(note)).into_iter().collect())
}
