//! The phrases from which messages are made.

use std::fmt::Display;
use std::path::Path;
use tctkit_automata::{Automaton, Event, EventNames};

/// How messages name an input.
pub fn shown(path: &Path) -> String {
    if path == Path::new("-") { "standard input".into() } else { path.display().to_string() }
}

/// `1 state`, `2 states`.
pub fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// `2 states, 1 transition`.
pub fn size(states: impl Display, transitions: impl Display) -> String {
    format!("{}, {}", count(states, "state"), count(transitions, "transition"))
}

/// The first few of `items`, with commas.
pub fn some<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    const SHOWN: usize = 20;
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    match items.count() {
        _ if shown.is_empty() => "none".into(),
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// An event as TCT's text has it: its number, or `e` for the silent one.
pub fn label(event: Event) -> String {
    if event == Event::SILENT { "e".into() } else { event.to_string() }
}

/// `11`, or `11(start)` when it has a name.
pub fn event(event: Event, names: &EventNames) -> String {
    match names.name(event) {
        Some(name) if !names.shows_label(event) => name.into(),
        Some(name) if name != event.to_string() => format!("{}({name})", label(event)),
        _ => label(event),
    }
}

/// The first few of a set of events.
pub fn events(events: &[Event], names: &EventNames) -> String {
    some(events.iter().map(|&one| event(one, names)))
}

/// A string of events. One that has no number in its file is given by its name alone, so that the string
/// can be pasted into a shell.
pub fn string(events: &[Event], names: &EventNames) -> String {
    let spelled = |&one: &Event| match names.name(one) {
        Some(name) if !names.basis(one).has_number => name.into(),
        _ => event(one, names),
    };
    match events {
        [] => "the empty string".into(),
        _ => events.iter().map(spelled).collect::<Vec<_>>().join(" "),
    }
}

/// Where `automaton` has a choice, as the rest of a sentence about it.
pub fn nondeterminism(automaton: &Automaton, names: &EventNames) -> Option<String> {
    let (state, event) = automaton.nondeterminism()?;
    let targets = some(automaton.outgoing(state).filter(|edge| edge.0 == event).map(|edge| edge.1));
    Some(format!(
        "is nondeterministic: at state {state}, event {} leads to {targets}",
        self::event(event, names)
    ))
}

/// That a specification was overruled on the control of these events.
pub fn overruled(names: &[String]) -> String {
    let text = "it disagrees with the plant on whether these events are controllable, and the plant decides";
    format!("{text}: {}", some(names))
}

/// That only specifications have these events.
pub fn never_occur(plantless: &[Event], names: &EventNames) -> String {
    format!("no plant has these events, so they never occur: {}", events(plantless, names))
}
