//! Sends a value to the writer of its format.

use crate::{Format, Note, Picture, WriteError, ads, classic, json, named, pitct, printout};
use std::io::{BufWriter, Write};
use tctkit_automata::{Automaton, ControlData, Event, EventNames};

/// A buffered destination. The writers make many small writes.
pub(crate) type Sink<'a> = BufWriter<&'a mut dyn Write>;

fn buffered(
    out: &mut dyn Write,
    write: impl FnOnce(&mut Sink) -> Result<(), WriteError>,
) -> Result<(), WriteError> {
    let mut sink = BufWriter::with_capacity(1 << 16, out);
    write(&mut sink)?;
    Ok(sink.flush()?)
}

/// Writes `automaton`, under `name` and with event `names` where the format has a place for them.
///
/// Returns warnings about what the receiving tool will not accept. Pictures are drawn whatever
/// their size; see [`Picture`].
pub fn write_automaton(
    automaton: &Automaton,
    format: Format,
    name: &str,
    names: &EventNames,
    out: &mut dyn Write,
) -> Result<Vec<Note>, WriteError> {
    if matches!(format, Format::Gen | Format::Fsm | Format::Xml)
        && !automaton.vocal_states().is_empty()
    {
        return Err(WriteError::NoPlace { what: "vocal outputs", format });
    }
    buffered(out, |out| match format {
        Format::Ads => ads::write(automaton, name, names, out),
        Format::Des | Format::Des32 => classic::write(automaton, format, false, out),
        Format::Pitct => pitct::write(automaton, false, out),
        Format::Pds => Ok(printout::write_pds(automaton, name, out)?),
        Format::Pdt => Err(WriteError::NoPlace { what: "an automaton", format }),
        Format::Json => Ok(json::write_automaton(automaton, name, names, out)?),
        Format::Dot => Ok(out.write_all(Picture::of(automaton, names).to_dot().as_bytes())?),
        Format::Svg => Ok(out.write_all(Picture::of(automaton, names).to_svg().as_bytes())?),
        Format::Gen => Ok(named::faudes::write(automaton, name, names, out)?),
        Format::Fsm => Ok(named::desuma::write(automaton, names, out)?),
        Format::Xml => Ok(named::supremica::write(automaton, name, names, out)?),
    })?;
    Ok(match format {
        Format::Ads => ads::beyond_tct(automaton),
        Format::Pitct if automaton.alphabet().contains(&Event::PITCT_SILENT) => {
            vec![Note::warning(format!("{}; give it another label with `relabel`", pitct::SILENT))]
        }
        _ => Vec::new(),
    })
}

/// Writes control data as a DAT in any dialect, a printout or JSON. Returns warnings.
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
        Format::Des | Format::Des32 => classic::write(&stored(), format, true, out),
        Format::Pitct => pitct::write(&stored(), true, out),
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

/// Writes `numbers` with `separator` between them, then `end`. Several times faster than `write!`.
#[inline]
pub(crate) fn write_numbers(
    out: &mut Sink,
    numbers: &[usize],
    separator: &str,
    end: &str,
) -> std::io::Result<()> {
    for (at, &number) in numbers.iter().enumerate() {
        out.write_all(itoa::Buffer::new().format(number).as_bytes())?;
        out.write_all(if at + 1 < numbers.len() { separator } else { end }.as_bytes())?;
    }
    Ok(())
}
