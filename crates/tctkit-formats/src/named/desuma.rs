//! The `.fsm` files of DESUMA and UMDES.

use super::draft::Draft;
use super::register::Register;
use super::spelling::{self, Spellings};
use crate::sink::Sink;
use crate::text::is_invisible;
use crate::{Cause, Document, Format, Note, ReadError};
use std::borrow::Cow;
use std::io::{self, Write};
use tctkit_automata::{Automaton, EventNames, StateId};

const ENCODED_SPACE: &str = "%20";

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
    let mut notes = Vec::new();
    let draft = parse(text, &mut place, &mut notes).map_err(|cause| cause.at_part(text, place))?;
    Ok(draft.into_document(Format::Fsm, notes))
}

fn parse<'a>(text: &'a str, place: &mut &'a str, notes: &mut Vec<Note>) -> Result<Draft, Cause> {
    let (mut lines, mut fields) = (lines(text), Vec::new());
    let count: u64 = lines
        .next()
        .and_then(|line| line.parse().ok())
        .ok_or(Cause::expected("the state count"))?;
    let mut draft = Draft::default();
    let mut states = Register::default();
    let mut targets = Vec::new();
    for _ in 0..count {
        *place = lines
            .next()
            .ok_or(Cause::Truncated("the last of the states that its first line counts"))?;
        split(place, 3, &mut fields);
        let bad_state = || {
            Cause::expected("a state: its name, 0 or 1 for marked, and its number of transitions")
        };
        let [name, marked @ ("0" | "1"), outgoing] = fields[..] else { return Err(bad_state()) };
        let state = draft.add_state(&decode(name));
        if !states.insert(name, state) {
            return Err(Cause::Inconsistent(format!("state `{name}` is declared twice")));
        }
        draft.automaton.marked.extend((marked == "1").then_some(state));
        for _ in 0..outgoing.parse::<u64>().map_err(|_| bad_state())? {
            *place = lines.next().ok_or(Cause::Truncated("the last transition of a state"))?;
            split(place, 2, &mut fields);
            let event = event(&fields, &mut draft, notes)?;
            draft.automaton.transitions.push([state, event, 0]);
            targets.push(fields[1]);
        }
    }
    if let Some(extra) = lines.next() {
        *place = extra;
        if extra.parse::<u64>().is_ok() {
            let cause = "a second automaton seems to begin here, and an .fsm file holds one";
            return Err(Cause::Inconsistent(cause.into()));
        }
        return Err(Cause::expected(format!("the end of the file after its {count} states")));
    }
    for ([_, _, target], name) in draft.automaton.transitions.iter_mut().zip(targets) {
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

fn event(fields: &[&str], draft: &mut Draft, notes: &mut Vec<Note>) -> Result<u32, Cause> {
    let malformed =
        || Cause::expected("a transition: event, target, then `c` or `uc` and `o` or `uo`");
    let [name, _, flags @ ..] = fields else { return Err(malformed()) };
    let mut controllable = None;
    let mut observable = None;
    let mut has_probability = false;
    for flag in flags.iter().flat_map(|field| field.split_whitespace()) {
        let is = |word: &str| flag.eq_ignore_ascii_case(word);
        let repeated = if is("c") || is("uc") {
            controllable.replace(is("c")).is_some()
        } else if is("o") || is("uo") {
            observable.replace(is("o")).is_some()
        } else if is("0") && controllable.is_some() && observable.is_none() {
            Note::warn_once(
                notes,
                "the digit `0` after a transition's `c` or `uc` was taken for `o`",
            );
            observable.replace(true).is_some()
        } else if observable.is_some() && flag.replace(',', ".").parse::<f64>().is_ok() {
            Note::warn_once(notes, "the probabilities of its transitions are dropped");
            std::mem::replace(&mut has_probability, true)
        } else {
            return Err(malformed());
        };
        if repeated {
            return Err(malformed());
        }
    }
    let event = draft.declare(&decode(name), controllable, true)?;
    draft.event_mut(event).observable &= observable != Some(false);
    Ok(event)
}

/// Only tabs part the fields, so a space inside a name stays. One at an end would be trimmed.
fn encode(name: &str) -> String {
    let inner = name.trim_matches(' ');
    let leading = name.len() - name.trim_start_matches(' ').len();
    let trailing = name.len() - leading - inner.len();
    let inner = spelling::encode(inner, allowed).replace(ENCODED_SPACE, " ");
    ENCODED_SPACE.repeat(leading) + &inner + &ENCODED_SPACE.repeat(trailing)
}

/// A space may stand as it is, or encoded.
fn decode(text: &str) -> Cow<'_, str> {
    if !text.contains('%') {
        return text.into();
    }
    let strict = text.replace(' ', ENCODED_SPACE);
    match spelling::decode(&strict, allowed) {
        Cow::Owned(name) => name.into(),
        Cow::Borrowed(_) => text.into(),
    }
}

pub(crate) fn write(automaton: &Automaton, names: &EventNames, out: &mut Sink) -> io::Result<()> {
    let spellings = Spellings::new(automaton, names, encode);
    let states = spelling::states(automaton, encode);
    let write_state = |out: &mut Sink, state: StateId| match &states {
        Some(names) => out.write_all(names[state.index()].as_bytes()),
        None => write!(out, "{state}"),
    };
    writeln!(out, "{}", automaton.state_count())?;
    for state in automaton.states() {
        let row = automaton.outgoing(state);
        writeln!(out)?;
        write_state(out, state)?;
        writeln!(out, "\t{}\t{}", u8::from(automaton.is_marked(state)), row.len())?;
        for (event, target) in row {
            let hidden = automaton.unobservable_events().binary_search(&event).is_ok();
            let flags = match (names.basis(event).is_stated, event.is_controllable(), hidden) {
                (false, _, false) => "",
                (false, _, true) => "\tuo",
                (true, true, false) => "\tc\to",
                (true, true, true) => "\tc\tuo",
                (true, false, false) => "\tuc\to",
                (true, false, true) => "\tuc\tuo",
            };
            write!(out, "{}\t", spellings.of(event))?;
            write_state(out, target)?;
            writeln!(out, "{flags}")?;
        }
    }
    Ok(())
}
