//! How two automata or two tables differ, in words.

use tctkit_automata::{Automaton, ControlData, Event, EventNames, StateId};
use tctkit_files::words::{event, label, some, string};
use tctkit_synthesis::{Difference, Isomorphism, Side};

/// A difference between the two `sides`, with its witness.
pub fn difference(found: &Difference, sides: [&str; 2], names: &EventNames) -> String {
    format!("witness: {}\n{}", string(&found.witness, names), who_has_it(found, sides))
}

/// Which of the two `sides` has the witness of a difference.
pub fn who_has_it(found: &Difference, sides: [&str; 2]) -> String {
    let [has, lacks] = if found.side == Side::First { sides } else { [sides[1], sides[0]] };
    let verb = if found.marking { "marks" } else { "accepts" };
    format!("{has} {verb} it, and {lacks} does not")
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
