//! Writes the token form.

use super::symbols::allowed;
use crate::named::spelling::{self, Spellings};
use crate::sink::Sink;
use quick_xml::escape::escape;
use std::io::{self, Write};
use tctkit_automata::{Automaton, EventNames};

/// State s has the index s + 1, since libFAUDES counts from 1.
pub(crate) fn write(
    automaton: &Automaton,
    name: &str,
    names: &EventNames,
    out: &mut Sink,
) -> io::Result<()> {
    let spell = |name: &str| {
        format!("\"{}\"", escape(spelling::encode(name, allowed)).replace("&apos;", "'"))
    };
    let spellings = Spellings::new(automaton, names, spell);
    writeln!(out, "<Generator name={} ftype=\"System\">\n<Alphabet>", spell(name))?;
    for &event in automaton.declared_alphabet() {
        let hidden = automaton.unobservable_events().binary_search(&event).is_ok();
        let flags = match (event.is_controllable(), hidden) {
            (true, true) => " +Co+",
            (true, false) => " +C+",
            (false, true) => " +o+",
            (false, false) => "",
        };
        writeln!(out, "{}{flags}", spellings.of(event))?;
    }
    writeln!(out, "</Alphabet>\n<States>")?;
    if !automaton.is_empty() {
        writeln!(out, "<Consecutive> 1 {} </Consecutive>", automaton.state_count())?;
    }
    writeln!(out, "</States>\n<TransRel>")?;
    for (source, event, target) in automaton.transitions() {
        writeln!(out, "{} {} {}", source.index() + 1, spellings.of(event), target.index() + 1)?;
    }
    let initial = if automaton.is_empty() { "" } else { "1\n" };
    writeln!(out, "</TransRel>\n<InitStates>\n{initial}</InitStates>\n<MarkedStates>")?;
    for state in automaton.marked_states() {
        writeln!(out, "{}", state.index() + 1)?;
    }
    writeln!(out, "</MarkedStates>\n</Generator>")
}
