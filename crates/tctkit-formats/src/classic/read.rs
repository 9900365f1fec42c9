//! Reads classic DES and DAT files.

use super::layout::{BYTE_ORDER, CLOSING_BLOCK, SIGNATURE, TARGET_BITS};
use crate::binary::binary_content;
use crate::document::{add_transition, builder_for};
use crate::{Cause, Document, Format, Note, Place, ReadError};
use memchr::memmem;
use nom::Parser;
use nom::bytes::complete::take;
use nom::number::complete::{le_i16, le_i32, le_i64, le_u16, le_u32};

/// Whether the file has TCT's signature, or starts as TCT's files do and is cut or of another kind.
pub(crate) fn recognises(bytes: &[u8]) -> bool {
    let title = &bytes[..memchr::memchr(0x1A, bytes).unwrap_or(bytes.len())];
    let one_line = title.len() < 80 && !title.contains(&b'\n') && !title.contains(&b'\r');
    bytes[title.len()..].starts_with(SIGNATURE)
        || (one_line && memmem::find(title, b"TCT ").is_some())
}

pub(crate) fn read(bytes: &[u8]) -> Result<Document, ReadError> {
    let mut reader = Reader { rest: bytes, item: bytes, wide: true };
    reader
        .document(bytes.len())
        .map_err(|cause| cause.at(Place::Byte(bytes.len() - reader.item.len())))
}

struct Reader<'a> {
    rest: &'a [u8],
    /// The input from the start of the item read last, for error messages.
    item: &'a [u8],
    wide: bool,
}

impl<'a> Reader<'a> {
    #[inline]
    fn parse<T>(
        &mut self,
        what: &'static str,
        mut parser: impl Parser<&'a [u8], Output = T, Error = ()>,
    ) -> Result<T, Cause> {
        self.item = self.rest;
        let (rest, value) = parser.parse(self.rest).map_err(|_| Cause::Truncated(what))?;
        self.rest = rest;
        Ok(value)
    }

    #[inline]
    fn word(&mut self, what: &'static str) -> Result<i64, Cause> {
        if self.wide { self.parse(what, le_i64) } else { self.parse(what, le_i32.map(i64::from)) }
    }

    /// The next state of a list, or `None` at its end.
    #[inline]
    fn listed_state(&mut self, what: &'static str) -> Result<Option<u64>, Cause> {
        match self.word(what)? {
            -1 => Ok(None),
            word => natural("a state", word).map(Some),
        }
    }

    fn document(&mut self, length: usize) -> Result<Document, Cause> {
        self.header()?;
        let mut builder =
            builder_for(natural("the state size", self.word("the state size")?)?, length)?;
        let is_dat = match self.word("the initial state")? {
            0 => false,
            -1 => true,
            other => {
                return Err(Cause::expected(format!(
                    "0 for a DES or -1 for a DAT, but found {other}"
                )));
            }
        };
        while let Some(state) = self.listed_state("the end of the marker states")? {
            builder.mark(state)?;
        }
        const TRANSITIONS: &str = "the end of the transitions";
        while let Some(source) = self.listed_state(TRANSITIONS)? {
            for _ in 0..self.parse(TRANSITIONS, le_u16)? {
                let (event, target) = if self.wide {
                    let (target, event, _) =
                        self.parse(TRANSITIONS, (le_i64, le_u16, take(6usize)))?;
                    (event.into(), target)
                } else {
                    let packed = self.parse(TRANSITIONS, le_u32)?;
                    ((packed >> TARGET_BITS).into(), (packed & ((1 << TARGET_BITS) - 1)).into())
                };
                let target = if is_dat { 0 } else { natural("a target state", target)? };
                add_transition(&mut builder, [source, event, target])?;
            }
        }
        const VOCAL: &str = "the end of the vocal states";
        while let Some(state) = self.listed_state(VOCAL)? {
            builder
                .vocalize(state, natural("a vocal output", self.parse(VOCAL, le_i16)?.into())?)?;
        }
        let format = if self.wide { Format::Des } else { Format::Des32 };
        let mut document = Document::new(format, binary_content(builder.finish(), format, is_dat)?);
        // Bytes of no meaning may precede the closing block, so it has to be searched for.
        let closing = memmem::find(self.rest, &CLOSING_BLOCK[..8]);
        if closing.is_none_or(|at| self.rest.len() < at + CLOSING_BLOCK.len()) {
            let note = "the closing block is missing or truncated; the data before it is whole";
            document.notes.push(Note::warning(note));
        }
        Ok(document)
    }

    /// Reads up to the data of block 0.
    fn header(&mut self) -> Result<(), Cause> {
        let end = memchr::memchr(0x1A, self.rest).unwrap_or(self.rest.len());
        let title =
            String::from_utf8_lossy(self.parse("its title", take(end))?).to_ascii_uppercase();
        if title
            .split(|c: char| !c.is_ascii_alphanumeric())
            .any(|word| ["TTCT", "TIMED", "TDS", "TDES"].contains(&word))
        {
            return Err(Cause::timed());
        }
        let signature = self.parse("the end of its header", take(SIGNATURE.len() + 1))?;
        self.wide = match signature.strip_prefix(SIGNATURE) {
            Some(b"1") => false,
            Some(b"2") => true,
            _ => return Err(Cause::Unsupported("a TCT file of an unknown kind or version".into())),
        };
        if self.parse("the end of its header", le_u32)? != BYTE_ORDER {
            return Err(Cause::Unsupported("a TCT file that is not little-endian".into()));
        }
        loop {
            // The length of block 0 is garbage in TCT's own files.
            match self.parse("the automaton's block", (le_i32, le_u32))? {
                (0, _) => return Ok(()),
                (_, length) => {
                    self.parse("the end of a block, going by its length field", take(length))?
                }
            };
        }
    }
}

#[inline]
fn natural(what: &str, word: i64) -> Result<u64, Cause> {
    u64::try_from(word).map_err(|_| Cause::expected(format!("{what} from 0 up, but found {word}")))
}
