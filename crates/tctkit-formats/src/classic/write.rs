//! Writes classic DES and DAT files.

use super::layout::{BYTE_ORDER, CLOSING_BLOCK, SIGNATURE, TARGET_BITS};
use crate::sink::Sink;
use crate::{Format, WriteError};
use std::io::Write;
use tctkit_automata::Automaton;

pub(crate) fn write(
    automaton: &Automaton,
    format: Format,
    is_dat: bool,
    out: &mut Sink,
) -> Result<(), WriteError> {
    let wide = format == Format::Des;
    let length = block_length(automaton, format)?;
    let word = |out: &mut Sink, value: i64| match wide {
        true => out.write_all(&value.to_le_bytes()),
        false => out.write_all(&(value as i32).to_le_bytes()),
    };
    out.write_all(b"TCT DES file. Version 1.0")?;
    out.write_all(SIGNATURE)?;
    out.write_all(if wide { b"2" } else { b"1" })?;
    out.write_all([BYTE_ORDER, 0, length].map(u32::to_le_bytes).as_flattened())?;
    word(out, automaton.state_count() as i64)?;
    word(out, if is_dat { -1 } else { 0 })?;
    for state in automaton.marked_states() {
        word(out, state.index() as i64)?;
    }
    word(out, -1)?;
    for state in automaton.states() {
        let row = automaton.outgoing(state);
        if row.len() > 0 {
            word(out, state.index() as i64)?;
            out.write_all(&(row.len() as u16).to_le_bytes())?;
        }
        for (event, target) in row {
            let (event, target) = (event.label(), target.index() as u32);
            if wide {
                out.write_all(&(u128::from(event) << 64 | u128::from(target)).to_le_bytes())?;
            } else {
                out.write_all(&(event << TARGET_BITS | target).to_le_bytes())?;
            }
        }
    }
    word(out, -1)?;
    for (state, output) in automaton.vocal_states() {
        word(out, state.index() as i64)?;
        out.write_all(&output.to_le_bytes())?;
    }
    word(out, -1)?;
    Ok(out.write_all(&CLOSING_BLOCK)?)
}

/// The length of block 0, once every value is known to fit.
fn block_length(automaton: &Automaton, format: Format) -> Result<u32, WriteError> {
    let fits = |what, value: usize, limit: usize| match value <= limit {
        true => Ok(()),
        false => {
            Err(WriteError::TooLarge { what, value: value as u64, limit: limit as u64, format })
        }
    };
    let (word, transition) = if format == Format::Des { (8, 16) } else { (4, 4) };
    if format == Format::Des32 {
        let label = automaton.alphabet().last().map_or(0, |event| event.index());
        fits("event label", label, (1 << (32 - TARGET_BITS)) - 1)?;
        fits("state size", automaton.state_count(), 1 << TARGET_BITS)?;
    }
    let mut records = automaton.vocal_states().len() as u64;
    for state in automaton.states() {
        let count = automaton.outgoing(state).len();
        fits("a state's transition count", count, u16::MAX.into())?;
        records += u64::from(count > 0);
    }
    let words = 5 + automaton.marked_states().count() as u64;
    let length =
        words * word + records * (word + 2) + automaton.transition_count() as u64 * transition;
    // No reader uses this field, so a block of over 2 GB is not refused for its sake.
    Ok(length.min(i32::MAX as u64) as u32)
}
