//! The `.fsm` files of DESUMA and UMDES.

use super::draft::Draft;
use super::register::Register;
use super::spelling::{self, Spellings};
use crate::text::is_invisible;
use crate::write::Sink;
use crate::{Cause, Document, Format, ReadError};
use std::io::{self, Write};
use tctkit_automata::{Automaton, EventNames};

fn allowed(c: char) -> bool {
    !c.is_whitespace() && !c.is_control() && !is_invisible(c)
}

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().map(str::trim).filter(|line| !line.is_empty())
}

/// Puts the fields of `line` in `fields`. Where tabs part at least `least`, names may hold spaces.
fn split<'a>(line: &'a str, least: usize, fields: &mut Vec<&'a str>) {
    fields.clear();
    fields.extend(line.split('\t').map(str::trim).filter(|field| !field.is_empty()));
    if fields.len() < least {
        fields.clear();
        fields.extend(line.split_whitespace());
    }
}

/// Whether the lone number that starts `text` is followed by a state, or is 0 and the whole file.
pub(crate) fn recognises(text: &str) -> bool {
    let mut fields = Vec::new();
    split(lines(text).nth(1).unwrap_or_default(), 3, &mut fields);
    text.trim() == "0"
        || matches!(fields[..], [_, "0" | "1", count] if count.parse::<u64>().is_ok())
}

pub(crate) fn read(text: &str) -> Result<Document, ReadError> {
    let mut place = text;
    let draft = parse(text, &mut place).map(|draft| draft.into_document(Format::Fsm));
    draft.map_err(|cause| cause.at_part(text, place))
}

fn parse<'a>(text: &'a str, place: &mut &'a str) -> Result<Draft, Cause> {
    let (mut lines, mut fields) = (lines(text), Vec::new());
    let count: u64 = lines
        .next()
        .and_then(|line| line.parse().ok())
        .ok_or(Cause::expected("the state count"))?;
    let (mut draft, mut states, mut targets) = (Draft::default(), Register::default(), Vec::new());
    for _ in 0..count {
        *place = lines
            .next()
            .ok_or(Cause::Truncated("the last of the states that its first line counts"))?;
        split(place, 3, &mut fields);
        let bad_state = || {
            Cause::expected("a state: its name, 0 or 1 for marked, and its number of transitions")
        };
        let [name, marked @ ("0" | "1"), outgoing] = fields[..] else { return Err(bad_state()) };
        let state = draft.size;
        if !states.insert(name, state) {
            return Err(Cause::Inconsistent(format!("state `{name}` is declared twice")));
        }
        draft.size += 1;
        draft.marked.extend((marked == "1").then_some(state));
        for _ in 0..outgoing.parse::<u64>().map_err(|_| bad_state())? {
            *place = lines.next().ok_or(Cause::Truncated("the last transition of a state"))?;
            split(place, 2, &mut fields);
            let event = event(&fields, &mut draft)?;
            draft.transitions.push([state, event, 0]);
            targets.push(fields[1]);
        }
    }
    if let Some(extra) = lines.next() {
        *place = extra;
        return Err(Cause::expected(format!("the end of the file after its {count} states")));
    }
    for ([_, _, target], name) in draft.transitions.iter_mut().zip(targets) {
        *place = name;
        *target = states
            .get(name)
            .ok_or_else(|| Cause::Inconsistent(format!("state `{name}` is not declared")))?;
    }
    if count > 0 {
        draft.start_at(0)?;
    }
    Ok(draft)
}

fn event(fields: &[&str], draft: &mut Draft) -> Result<u32, Cause> {
    let malformed =
        || Cause::expected("a transition: event, target, then `c` or `uc` and `o` or `uo`");
    let [name, _, flags @ ..] = fields else { return Err(malformed()) };
    let (mut controllable, mut observable) = (None, None);
    for flag in flags.iter().flat_map(|field| field.split_whitespace()) {
        let is = |word: &str| flag.eq_ignore_ascii_case(word);
        let slot = if is("c") || is("uc") {
            &mut controllable
        } else if is("o") || is("uo") {
            &mut observable
        } else {
            return Err(malformed());
        };
        if slot.replace(flag.len() == 1).is_some() {
            return Err(malformed());
        }
    }
    let event = draft.declare(&spelling::decode(name, allowed), controllable, true)?;
    draft.unobservable.extend((observable == Some(false)).then_some(event));
    Ok(event)
}

pub(crate) fn write(automaton: &Automaton, names: &EventNames, out: &mut Sink) -> io::Result<()> {
    let spellings = Spellings::new(automaton, names, |name| spelling::encode(name, allowed));
    writeln!(out, "{}", automaton.state_count())?;
    for state in automaton.states() {
        let row = automaton.outgoing(state);
        writeln!(out, "\n{state}\t{}\t{}", u8::from(automaton.is_marked(state)), row.len())?;
        for (event, target) in row {
            let control = if event.is_controllable() { "c" } else { "uc" };
            writeln!(out, "{}\t{target}\t{control}\to", spellings.of(event))?;
        }
    }
    Ok(())
}
