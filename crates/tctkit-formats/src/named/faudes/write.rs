//! Writes the token form.

use super::symbols::allowed;
use crate::named::spelling::{self, Spellings};
use crate::sink::Sink;
use quick_xml::escape::escape;
use std::io::{self, Write};
use tctkit_automata::{Automaton, Event, EventNames};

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
    let alphabet = automaton.declared_alphabet();
    let is_stated = |event| names.basis(event).is_stated;
    let is_controllable = |event: Event| event.is_controllable() && is_stated(event);
    // One `+C+` makes a file say that the other events are uncontrollable. Without any, they say it.
    let has_any = alphabet.iter().any(|&event| is_controllable(event));
    for &event in alphabet {
        let hidden = automaton.unobservable_events().binary_search(&event).is_ok();
        let control = match is_stated(event) {
            // Beside a `+C+` nothing can be left unsaid, so such an event keeps its default.
            _ if has_any && event.is_controllable() => "C",
            true if !has_any && names.proper_name(event).is_some() => "c",
            _ => "",
        };
        let observability = if hidden { "o" } else { "" };
        match (control, observability) {
            ("", "") => writeln!(out, "{}", spellings.of(event))?,
            _ => writeln!(out, "{} +{control}{observability}+", spellings.of(event))?,
        }
    }
    writeln!(out, "</Alphabet>\n<States>")?;
    match spelling::states(automaton, spell) {
        _ if automaton.is_empty() => {}
        Some(states) => states.iter().try_for_each(|state| writeln!(out, "{state}"))?,
        None => writeln!(out, "<Consecutive> 1 {} </Consecutive>", automaton.state_count())?,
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
