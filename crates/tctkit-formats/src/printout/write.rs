//! Writes printouts as classic TCT does, byte for byte.

use crate::silent::InText;
use crate::sink::Sink;
use std::io::{self, Write};
use tctkit_automata::{Automaton, ControlData};

fn one_line(name: &str) -> String {
    name.replace(|c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}'), " ")
}

/// Writes `items`, ending a line after every `per_line` of them and once more after all.
fn table<T>(
    out: &mut Sink,
    items: impl Iterator<Item = T>,
    per_line: usize,
    write: impl Fn(&mut Sink, T) -> io::Result<()>,
) -> io::Result<()> {
    for (count, item) in (1..).zip(items) {
        write(out, item)?;
        if count % per_line == 0 {
            out.write_all(b"\r\n")?;
        }
    }
    out.write_all(b"\r\n")
}

pub(crate) fn write_pds(automaton: &Automaton, name: &str, out: &mut Sink) -> io::Result<()> {
    write!(out, "{}    # states: {}    ", one_line(name), automaton.state_count())?;
    match automaton.state_count() {
        0 => write!(out, "state set: empty     initial state: none\r\n\r\n")?,
        size => write!(out, "state set: 0 ... {}    initial state: 0\r\n\r\n", size - 1)?,
    }
    if automaton.marked_states().next().is_none() {
        write!(out, "marker states: none\r\n\r\n")?;
    } else {
        write!(out, "marker states:       \r\n\r\n")?;
        table(out, automaton.marked_states(), 8, |out, state| write!(out, "{state:7} "))?;
    }
    if automaton.vocal_states().is_empty() {
        write!(out, "\r\nvocal states: none\r\n\r\n")?;
    } else {
        write!(out, "\r\nvocal states:       \r\n")?;
        table(out, automaton.vocal_states().iter(), 5, |out, (s, o)| {
            write!(out, "[{s:5},{o:4}]   ")
        })?;
    }
    if automaton.transition_count() == 0 {
        return write!(out, "transition table : empty\r\n");
    }
    write!(
        out,
        "\r\n# transitions: {}\r\n\r\ntransitions: \r\n\r\n",
        automaton.transition_count()
    )?;
    table(out, automaton.transitions(), 4, |out, (s, e, t)| {
        write!(out, "[{s:5},{:3},{t:5}]  ", InText(e))
    })
}

pub(crate) fn write_pdt(data: &ControlData, name: &str, out: &mut Sink) -> io::Result<()> {
    /// A row with at most this many events takes half a line.
    const SHORT: usize = 6;
    let name = one_line(name);
    let verdict = if data.is_controllable() { "CONTROLLABLE" } else { "NOT CONTROLLABLE" };
    write!(
        out,
        "{name}\r\n\r\n\r\nControl data are displayed as a list of supervisor states\r\n\
         where disabling occurs, together with the events that must\r\nbe disabled there.\r\n\r\n\
         {name} is {verdict}\r\n\r\ncontrol data:\r\n"
    )?;
    if data.disablements().is_empty() {
        return write!(out, "empty.\r\n");
    }
    write!(out, "\r\n")?;
    // The number of events in the left half of this line, while its right half is free.
    let mut left = None;
    for (state, events) in data.rows() {
        match left.take().filter(|_| events.len() <= SHORT) {
            Some(count) => write!(out, "{:1$}", "", 1 + 5 * (SHORT - count))?,
            None => {
                write!(out, "\r\n")?;
                left = Some(events.len()).filter(|&count| count <= SHORT);
            }
        }
        write!(out, "{state:8}:")?;
        for (at, event) in events.iter().enumerate() {
            if at > 1 && at % 12 == 1 {
                write!(out, "\r\n{:9}", "")?;
            }
            write!(out, "{:4} ", InText(*event))?;
        }
    }
    write!(out, "\r\n\r\n")
}
