//! The `.fm` files of Grail: one start state, final state or transition on each line.

use super::draft::Draft;
use super::register::Register;
use super::spelling::{self, Spellings};
use crate::sink::Sink;
use crate::{Cause, Document, Format, Note, ReadError};
use std::io::{self, Write};
use tctkit_automata::{Automaton, EventNames};

const START: &str = "(START)";
const FINAL: &str = "(FINAL)";

/// Grail has no end mark, and a file with no line at all could be anything. So the empty automaton
/// is written as a final state that nothing starts in.
const EMPTY: &str = "0 -| (FINAL)";

/// `|` would let an event be taken for the arrow of a start or a final state.
fn allowed(c: char) -> bool {
    c.is_ascii_graphic() && c != '|'
}

enum Item<'a> {
    Start(&'a str),
    Final(&'a str),
    Transition(&'a str, &'a str, &'a str),
}

fn item(line: &str) -> Option<Item<'_>> {
    let mut fields = line.split_whitespace();
    let three = (fields.next()?, fields.next()?, fields.next()?);
    let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
    match three {
        _ if fields.next().is_some() => None,
        (first, "|-", state) => is(first, START).then_some(Item::Start(state)),
        (state, "-|", last) => is(last, FINAL).then_some(Item::Final(state)),
        (first, _, last) if is(first, START) || is(last, FINAL) => None,
        (source, event, target) => Some(Item::Transition(source, event, target)),
    }
}

/// Whether some line names a start or a final state.
pub(crate) fn recognises(text: &str) -> bool {
    text.lines().any(|line| matches!(item(line), Some(Item::Start(_) | Item::Final(_))))
}

pub(crate) fn read(text: &str) -> Result<Document, ReadError> {
    let mut draft = Draft::default();
    if text.trim() == EMPTY {
        return Ok(draft.into_document(Format::Fm, Vec::new()));
    }
    let lines = || text.lines().filter(|line| !line.trim().is_empty());
    let mut states = numbered_states(lines().filter_map(item), &mut draft);
    for line in lines() {
        add(line, &mut draft, &mut states).map_err(|cause| cause.at_part(text, line))?;
    }
    Ok(draft.into_document(Format::Fm, Vec::new()))
}

/// Adds the states that are numbers, ascending, so that the order of the lines does not matter.
fn numbered_states<'a>(items: impl Iterator<Item = Item<'a>>, draft: &mut Draft) -> Register {
    let names = items.flat_map(|item| match item {
        Item::Start(state) | Item::Final(state) => [state, state],
        Item::Transition(source, _, target) => [source, target],
    });
    let mut numbers: Vec<u32> = names.filter_map(super::register::as_number).collect();
    numbers.sort_unstable();
    numbers.dedup();

    let mut states = Register::default();
    for number in numbers {
        let mut digits = itoa::Buffer::new();
        let name = digits.format(number);
        states.insert(name, draft.add_state(name));
    }
    states
}

fn add(line: &str, draft: &mut Draft, states: &mut Register) -> Result<(), Cause> {
    let mut state = |name: &str, draft: &mut Draft| {
        states.get(name).unwrap_or_else(|| {
            let state = draft.add_state(name);
            states.insert(name, state);
            state
        })
    };
    let shapes = "`(START) |- state`, `state -| (FINAL)` or `source event target`";
    match item(line).ok_or_else(|| Cause::expected(shapes))? {
        Item::Start(name) => {
            let initial = state(name, draft);
            draft.start_at(initial)?;
        }
        Item::Final(name) => {
            let marked = state(name, draft);
            draft.automaton.marked.push(marked);
        }
        Item::Transition(source, event, target) => {
            let event = draft.declare(&spelling::decode(event, allowed), None, true)?;
            let transition = [state(source, draft), event, state(target, draft)];
            draft.automaton.transitions.push(transition);
        }
    }
    Ok(())
}

pub(crate) fn write(automaton: &Automaton, names: &EventNames, out: &mut Sink) -> io::Result<()> {
    if automaton.is_empty() {
        return writeln!(out, "{EMPTY}");
    }
    let spellings = Spellings::new(automaton, names, |name| spelling::encode(name, allowed));
    writeln!(out, "{START} |- 0")?;
    for (source, event, target) in automaton.transitions() {
        writeln!(out, "{source} {} {target}", spellings.of(event))?;
    }
    for state in automaton.marked_states() {
        writeln!(out, "{state} -| {FINAL}")?;
    }
    Ok(())
}

/// A warning if some states would stand on no line.
pub(crate) fn unwritten_states(automaton: &Automaton) -> Option<Note> {
    let mut mentioned = vec![false; automaton.state_count()];
    let ends = automaton.transitions().flat_map(|(source, _, target)| [source, target]);
    for state in ends.chain(automaton.marked_states()) {
        mentioned[state.index()] = true;
    }
    let count = mentioned.iter().skip(1).filter(|&&mentioned| !mentioned).count();
    let text =
        format!("Grail has no place for unmarked states with no transition; left out: {count}");
    (count > 0).then(|| Note::warning(text))
}
