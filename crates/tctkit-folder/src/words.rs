//! Phrases that several fronts share.

use std::fmt::Display;
use std::path::Path;
use tctkit_automata::{Automaton, ControlData, Event, EventNames, StateId};
use tctkit_synthesis::{Difference, Isomorphism, Side};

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

/// A string of events.
pub fn string(events: &[Event], names: &EventNames) -> String {
    match events {
        [] => "the empty string".into(),
        _ => events.iter().map(|&one| event(one, names)).collect::<Vec<_>>().join(" "),
    }
}

/// A difference between the two `sides`, with its witness.
pub fn difference(found: &Difference, sides: [&str; 2], names: &EventNames) -> String {
    let [has, lacks] = if found.side == Side::First { sides } else { [sides[1], sides[0]] };
    let verb = if found.marking { "marks" } else { "accepts" };
    format!("witness: {}\n{has} {verb} it, and {lacks} does not", string(&found.witness, names))
}

/// What to add to a verdict whose search was given up.
pub const MAY_BE_ISOMORPHIC: &str =
    "the search for an isomorphism was given up, so they may be isomorphic as well";

/// Why there is no isomorphism, or `None` when there is one.
pub fn non_isomorphism(found: &Isomorphism, names: &EventNames) -> Option<String> {
    Some(match found {
        Isomorphism::Found(_) => return None,
        Isomorphism::Unlike(witness) => {
            format!(
                "witness: {}\nafter it they differ in their events, marking or vocal output",
                string(witness, names)
            )
        }
        Isomorphism::Split(first, second) => {
            let [first, second] = [first, second].map(|witness| string(witness, names));
            format!(
                "witness: {first}\nand: {second}\nthese lead to one state in one automaton and to two in the other"
            )
        }
        Isomorphism::Choices => "no renumbering matches their nondeterministic choices".into(),
        _ => "their reachable parts match, but their unreachable states do not".into(),
    })
}

/// How two automata differ state for state, where they have the same size.
pub fn structural_differences(automata: [&Automaton; 2], sides: [&str; 2]) -> Vec<String> {
    let ([a, b], [first, second]) = (automata, sides);
    let mut lines = Vec::new();
    if a.state_count() != b.state_count() {
        return lines;
    }
    if !a.marked_states().eq(b.marked_states()) {
        let [ours, theirs] = automata.map(|automaton| some(automaton.marked_states()));
        lines.push(format!("marker states: {first} has {ours}; {second} has {theirs}"));
    }
    if a.vocal_states() != b.vocal_states() {
        lines.push("their vocal outputs differ".into());
    }
    for (side, has, other) in [(first, a, b), (second, b, a)] {
        let only =
            has.transitions().filter(|&(s, e, t)| !other.outgoing(s).any(|edge| edge == (e, t)));
        let mut only = only.map(|(s, e, t)| format!("[{s},{},{t}]", label(e))).peekable();
        if only.peek().is_some() {
            lines.push(format!("only {side} has {}", some(only)));
        }
    }
    lines
}

/// A row of control data: `2: 9`.
pub fn control_row(state: StateId, events: &[Event], names: &EventNames) -> String {
    format!("{state}: {}", string(events, names))
}

/// The first disablement that only one table has, and whether that is the first table.
pub fn first_row_difference(a: &ControlData, b: &ControlData) -> Option<(StateId, Event, bool)> {
    let only = |has: &ControlData, other: &ControlData, first| {
        let found = has
            .disablements()
            .iter()
            .find(|pair| other.disablements().binary_search(pair).is_err());
        found.map(|&(state, event)| (state, event, first))
    };
    only(a, b, true).into_iter().chain(only(b, a, false)).min()
}

/// A difference between two tables.
pub fn row_difference(
    (state, disabled, first): (StateId, Event, bool),
    sides: [&str; 2],
    names: &EventNames,
) -> String {
    let [has, lacks] = if first { sides } else { [sides[1], sides[0]] };
    format!("at state {state}, {has} disables {} and {lacks} does not", event(disabled, names))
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

/// Where a sync blocks.
pub fn blocking(witness: &[Event], names: &EventNames) -> String {
    let witness = string(witness, names);
    format!("witness: {witness}\nafter it, no state that all of them mark can be reached")
}
