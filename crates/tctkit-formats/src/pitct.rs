//! PiTCT's DES and DAT, which are MessagePack.
//!
//! The shape is fixed, so the reader never recurses and never skips an unknown value.

use crate::binary::binary_content;
use crate::document::{add_transition, builder_for};
use crate::sink::Sink;
use crate::{Cause, Document, Format, Place, ReadError, WriteError};
use rmp::{decode, encode};
use std::io;
use tctkit_automata::{Automaton, Builder};

const KEYS: [&[u8]; 5] = [b"\xa4name", b"\xa7version", b"\xa4size", b"\xa4init", b"\xa6states"];

pub(crate) fn recognises(mut bytes: &[u8]) -> bool {
    decode::read_map_len(&mut bytes).is_ok() && KEYS.iter().any(|key| bytes.starts_with(key))
}

pub(crate) fn read(bytes: &[u8]) -> Result<Document, ReadError> {
    let mut reader = Reader { rest: bytes, item: bytes };
    reader.document().map_err(|cause| cause.at(Place::Byte(bytes.len() - reader.item.len())))
}

struct Reader<'a> {
    rest: &'a [u8],
    /// The input from the start of the item read last, for error messages.
    item: &'a [u8],
}

impl<'a> Reader<'a> {
    #[inline]
    fn item<T, E>(
        &mut self,
        what: &'static str,
        read: impl FnOnce(&mut &'a [u8]) -> Result<T, E>,
    ) -> Result<T, Cause> {
        self.item = self.rest;
        read(&mut self.rest).map_err(|_| match self.rest {
            [] => Cause::Truncated(what),
            _ => Cause::expected(what),
        })
    }

    #[inline]
    fn string(&mut self, what: &'static str) -> Result<&'a [u8], Cause> {
        let length = self.item(what, decode::read_str_len)?;
        self.rest.split_off(..length as usize).ok_or(Cause::Truncated(what))
    }

    /// The length of a map or an array, which may be nil. Each element takes a byte at least.
    #[inline]
    fn length<E>(
        &mut self,
        what: &'static str,
        read: fn(&mut &'a [u8]) -> Result<u32, E>,
    ) -> Result<u32, Cause> {
        if let [0xC0, rest @ ..] = self.rest {
            self.rest = rest;
            return Ok(0);
        }
        match self.item(what, read)? {
            length if length as usize > self.rest.len() => {
                Err(Cause::Truncated("the end that a length field gives"))
            }
            length => Ok(length),
        }
    }

    fn document(&mut self) -> Result<Document, Cause> {
        let (mut size, mut init, mut states) = (None, None, None);
        for _ in 0..self.length("a map", decode::read_map_len)? {
            match self.string("a key")? {
                b"name" if self.string("a name")? == b"libtct" => {}
                b"version" if self.string("a version")? == b"2.0" => {}
                b"size" if size.is_none() => {
                    size = Some(self.item("the state size", decode::read_int::<u64, _>)?)
                }
                b"init" if init.is_none() => {
                    init = Some(self.item("the initial state", decode::read_int::<i64, _>)?)
                }
                b"states" if states.is_none() => states = Some(self.states()?),
                _ => {
                    return Err(Cause::Unsupported(
                        "MessagePack that is not a DES or DAT of libtct 2.0".into(),
                    ));
                }
            }
        }
        self.item = self.rest;
        let (Some(size), Some(init @ (0 | -1)), Some(stored), []) = (size, init, states, self.rest)
        else {
            return Err(Cause::expected("one map with `size`, `states` and an `init` of 0 or -1"));
        };
        if size != stored.state_count() as u64 {
            let listed = stored.state_count();
            return Err(Cause::Inconsistent(format!(
                "the size is {size}, but {listed} states are listed"
            )));
        }
        Ok(Document::new(Format::Pitct, binary_content(stored, Format::Pitct, init == -1)?))
    }

    fn states(&mut self) -> Result<Automaton, Cause> {
        let count = self.length("the map of states", decode::read_map_len)?;
        let mut builder = builder_for(count.into(), self.rest.len())?;
        let mut listed = vec![false; count as usize];
        for _ in 0..count {
            let state: u64 = self.item("a state number", decode::read_int)?;
            if listed.get_mut(state as usize).is_none_or(|seen| std::mem::replace(seen, true)) {
                return Err(Cause::expected(format!(
                    "each state below {count} once, but found {state}"
                )));
            }
            self.state(state, &mut builder)?;
        }
        Ok(builder.finish())
    }

    fn state(&mut self, state: u64, builder: &mut Builder) -> Result<(), Cause> {
        for _ in 0..self.length("a state's map", decode::read_map_len)? {
            match self.string("a key")? {
                b"marked" => {
                    if self.item("true or false", decode::read_bool)? {
                        builder.mark(state)?;
                    }
                }
                b"vocal" => {
                    builder.vocalize(state, self.item("a vocal output", decode::read_int)?)?
                }
                b"next" => {
                    for _ in 0..self.length("a list of transitions", decode::read_array_len)? {
                        const PAIR: &str = "a pair [event, target]";
                        if self.item(PAIR, decode::read_array_len)? != 2 {
                            return Err(Cause::expected(PAIR));
                        }
                        let event = self.item("an event label", decode::read_int)?;
                        let target = self.item("a target state", decode::read_int)?;
                        add_transition(builder, [state, event, target])?;
                    }
                }
                _ => return Err(Cause::expected("the key `marked`, `next` or `vocal`")),
            }
        }
        Ok(())
    }
}

pub(crate) fn write(automaton: &Automaton, is_dat: bool, out: &mut Sink) -> Result<(), WriteError> {
    Ok(encode(automaton, is_dat, out)?)
}

fn encode(automaton: &Automaton, is_dat: bool, out: &mut Sink) -> io::Result<()> {
    encode::write_map_len(out, 5)?;
    for text in ["name", "libtct", "version", "2.0", "size"] {
        encode::write_str(out, text)?;
    }
    encode::write_uint(out, automaton.state_count() as u64)?;
    encode::write_str(out, "init")?;
    encode::write_sint(out, if is_dat { -1 } else { 0 })?;
    encode::write_str(out, "states")?;
    encode::write_map_len(out, automaton.state_count() as u32)?;
    for state in automaton.states() {
        encode::write_uint(out, state.index() as u64)?;
        encode::write_map_len(out, 3)?;
        encode::write_str(out, "marked")?;
        encode::write_bool(out, automaton.is_marked(state))?;
        encode::write_str(out, "next")?;
        let row = automaton.outgoing(state);
        if row.len() == 0 {
            encode::write_nil(out)?;
        } else {
            encode::write_array_len(out, row.len() as u32)?;
        }
        for (event, target) in row {
            encode::write_array_len(out, 2)?;
            encode::write_uint(out, event.label().into())?;
            encode::write_uint(out, target.index() as u64)?;
        }
        encode::write_str(out, "vocal")?;
        encode::write_uint(out, automaton.output(state).unwrap_or(0).into())?;
    }
    Ok(())
}
