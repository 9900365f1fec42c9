//! Reads printouts by their words and numbers, never by their columns.

use crate::document::{add_transition, builder_for, plausible_size};
use crate::text::after_phrase;
use crate::{Cause, Content, Document, Format, ReadError, silent};
use nom::character::complete::{char, multispace0, one_of, u64 as number};
use nom::combinator::opt;
use nom::sequence::{delimited, preceded, terminated};
use nom::{IResult, Parser};
use tctkit_automata::{ControlData, Event, StateId};

/// How the sentence under a PDT's name begins.
pub(crate) const PDT_PREAMBLE: &str = "control data are displayed";

/// The name on the first line of a PDS, and what follows `# states:`.
fn pds_title(line: &str) -> Option<(&str, &str)> {
    line.rmatch_indices('#')
        .find_map(|(at, _)| Some((line[..at].trim(), after_phrase(&line[at..], "# states :")?)))
}

pub(crate) fn is_pds_title(line: &str) -> bool {
    let after_size = pds_title(line)
        .map(|(_, rest)| rest.trim_start().trim_start_matches(|c: char| c.is_ascii_digit()));
    after_size.is_some_and(|rest| after_phrase(rest, "state set").is_some())
}

/// A label, or the silent event's letter.
#[inline]
fn event(text: &str) -> IResult<&str, u64, ()> {
    match text.strip_prefix(silent::LETTER) {
        Some(rest) => Ok((rest, Event::SILENT.label().into())),
        None => number(text),
    }
}

/// The unread part of a printout.
struct Reader<'a> {
    rest: &'a str,
    /// The input from the start of the item read last, for error messages.
    item: &'a str,
}

impl<'a> Reader<'a> {
    #[inline]
    fn accept<T>(&mut self, mut parser: impl Parser<&'a str, Output = T, Error = ()>) -> Option<T> {
        self.item = self.rest.trim_ascii_start();
        let (rest, value) = parser.parse(self.item).ok()?;
        self.rest = rest;
        Some(value)
    }

    fn phrase(&mut self, phrase: &str) -> bool {
        self.accept(|text| {
            after_phrase(text, phrase).map(|rest| (rest, ())).ok_or(nom::Err::Error(()))
        })
        .is_some()
    }

    fn require<T>(&self, found: Option<T>, what: &'static str) -> Result<T, Cause> {
        found.ok_or_else(|| {
            if self.item.is_empty() { Cause::Truncated(what) } else { Cause::expected(what) }
        })
    }

    fn require_phrase(&mut self, phrase: &str, what: &'static str) -> Result<(), Cause> {
        let found = self.phrase(phrase).then_some(());
        self.require(found, what)
    }

    /// `[state, output]` or `[source, event, target]`.
    #[inline]
    fn tuple<const N: usize>(&mut self) -> Option<[u64; N]> {
        let mut numbers = [0; N];
        let mut elements = |text: &'a str| {
            let mut rest = text;
            for (at, slot) in numbers.iter_mut().enumerate() {
                let element = |text| if N == 3 && at == 1 { event(text) } else { number(text) };
                let gap = (multispace0, opt(one_of(",;")));
                (rest, *slot) = delimited(multispace0, element, gap).parse(rest)?;
            }
            Ok((rest, ()))
        };
        self.accept(delimited(one_of("[("), &mut elements, (one_of("])"), opt(char(',')))))?;
        Some(numbers)
    }

    fn end(&mut self, what: &'static str) -> Result<(), Cause> {
        self.item = self.rest.trim_ascii_start();
        if self.item.is_empty() { Ok(()) } else { Err(Cause::expected(what)) }
    }
}

pub(crate) fn read_pds(text: &str) -> Result<Document, ReadError> {
    let title = text.lines().find(|line| is_pds_title(line)).and_then(pds_title);
    let (name, rest) = title.ok_or_else(|| Cause::Unrecognized.at_offset(text, 0))?;
    let start = &text[rest.as_ptr() as usize - text.as_ptr() as usize..];
    let mut reader = Reader { rest: start, item: start };
    let content = pds(&mut reader, text.len()).map_err(|cause| cause.at_part(text, reader.item))?;
    Ok(Document { name: Some(name.into()), ..Document::new(Format::Pds, content) })
}

fn pds(reader: &mut Reader, length: usize) -> Result<Content, Cause> {
    let size = reader.accept(number);
    let size = reader.require(size, "the number of states")?;
    let mut builder = builder_for(size, length)?;
    if size == 0 {
        reader.require_phrase("state set : empty initial state : none", "an empty state set")?;
    } else {
        reader.require_phrase("state set : 0", "`state set: 0 ...`")?;
        let _ = reader.phrase("...") || reader.phrase("…");
        if reader.accept(number) != Some(size - 1) {
            return Err(Cause::expected(format!("a state set that ends at {}", size - 1)));
        }
        reader.require_phrase("initial state : 0", "`initial state: 0`")?;
    }
    reader.require_phrase("marker states :", "`marker states:`")?;
    if !reader.phrase("none") {
        while let Some(state) = reader.accept(terminated(number, opt(char(',')))) {
            builder.mark(state)?;
        }
    }
    reader.require_phrase("vocal states :", "a marker state or `vocal states:`")?;
    if !reader.phrase("none") {
        while let Some([state, output]) = reader.tuple() {
            builder.vocalize(state, output)?;
        }
    }
    if ["forcible", "time"].iter().any(|word| reader.phrase(word)) {
        return Err(Cause::timed());
    }
    let (mut declared, mut listed) = (0, 0);
    if !reader.phrase("transition table : empty") {
        reader.require_phrase("# transitions :", "`# transitions:`")?;
        let count = reader.accept(number);
        declared = reader.require(count, "the number of transitions")?;
        reader.require_phrase("transitions :", "`transitions:`")?;
        while let Some(triple) = reader.tuple() {
            add_transition(&mut builder, triple)?;
            listed += 1;
        }
    }
    reader.end("a transition such as [0, 1, 2], or the end of the printout")?;
    let automaton = builder.finish();
    if declared != listed && declared != automaton.transition_count() as u64 {
        let cause = format!(
            "the printout declares {declared} transitions but lists {listed}: it is truncated or edited"
        );
        return Err(Cause::Inconsistent(cause));
    }
    Ok(Content::Automaton(automaton))
}

pub(crate) fn read_pdt(text: &str) -> Result<Document, ReadError> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    let titled =
        lines.clone().nth(1).is_some_and(|line| after_phrase(line, PDT_PREAMBLE).is_some());
    let name = lines.clone().next().filter(|_| titled);
    let (mut controllable, mut start) = (None, text.len());
    for line in lines.skip(titled.into()) {
        let words = line.to_ascii_lowercase().split_whitespace().collect::<Vec<_>>().join(" ");
        if words.ends_with("is controllable") || words.ends_with("is not controllable") {
            controllable = Some(words.ends_with("is controllable"));
        } else if let Some(rest) = after_phrase(line, "control data :") {
            start = rest.as_ptr() as usize - text.as_ptr() as usize;
            break;
        }
    }
    let mut reader = Reader { rest: &text[start..], item: &text[start..] };
    let data = pdt(&mut reader, controllable, text.len())
        .map_err(|cause| cause.at_part(text, reader.item))?;
    Ok(Document {
        name: name.map(Into::into),
        ..Document::new(Format::Pdt, Content::ControlData(data))
    })
}

fn pdt(
    reader: &mut Reader,
    controllable: Option<bool>,
    length: usize,
) -> Result<ControlData, Cause> {
    const ROW: &str = "a row of control data such as `2: 9`";
    let mut disabled = Vec::new();
    if reader.phrase("empty") {
        reader.phrase(".");
    } else {
        let mut state = None;
        let row_mark = || opt(preceded(multispace0, one_of(":,")));
        while let Some((value, mark)) = reader.accept((event, row_mark())) {
            match (state, mark == Some(':')) {
                (None, false) => return Err(Cause::expected(ROW)),
                (Some(state), false) => disabled.push((state, Event::new(value)?)),
                (_, true) if reader.item.starts_with(silent::LETTER) => {
                    return Err(Cause::expected(ROW));
                }
                (_, true) if state != disabled.last().map(|&(last, _)| last) => break,
                (_, true) => state = Some(StateId::new(plausible_size(value, length)?)?),
            }
        }
        let whole = state.is_some() && state == disabled.last().map(|&(last, _)| last);
        reader.require(whole.then_some(()), ROW)?;
    }
    reader.end(ROW)?;
    let data = ControlData::new(None, disabled)?;
    if controllable.is_some_and(|stated| stated != data.is_controllable()) {
        let cause = "the rows contradict the printout's verdict on controllability: it is truncated or edited";
        return Err(Cause::Inconsistent(cause.into()));
    }
    Ok(data)
}
