//! An automaton, for a person to read.

use crate::report::{Summary, labels, size};
use tctkit_automata::{Automaton, Event, EventNames, Kind};
use tctkit_files::words;

pub fn tell(summary: &mut Summary, title: &str, automaton: &Automaton, names: &EventNames) {
    summary.set("kind", "automaton");
    summary.size(title, size(automaton));
    summary.set("marked", automaton.marked_states().count());
    summary.set("vocal", automaton.vocal_states().len());
    summary.set("events", labels(automaton.declared_alphabet()));
    summary.set("blocked", labels(&automaton.blocked_events()));
    summary.set("unobservable", labels(automaton.unobservable_events()));
    summary.set("forbidden", automaton.forbidden_states().len());
    summary.set("role", automaton.kind().map(Kind::name));
    summary.set("deterministic", automaton.nondeterminism().is_none());
    if !summary.is_talking() {
        return;
    }
    tell_lists(summary, automaton, names);
    if let Some((state, event)) = automaton.nondeterminism() {
        let event = words::label(event);
        summary.say(format_args!(
            "nondeterministic: state {state} has several targets for event {event}"
        ));
    }
    for state in automaton.states().filter(|&state| automaton.outgoing(state).len() > 0) {
        if !summary.is_talking() {
            break;
        }
        let edge = |(event, to)| format!("{} -> {to}", words::event(event, names));
        let edges = Vec::from_iter(automaton.outgoing(state).map(edge));
        summary.say(format_args!("{state}: {}", edges.join(", ")));
    }
}

/// Its events and its special states. What only some automata have is left out where it is empty.
fn tell_lists(summary: &mut Summary, automaton: &Automaton, names: &EventNames) {
    let events =
        |events: &[Event]| Vec::from_iter(events.iter().map(|&one| words::event(one, names)));
    let (odd, even): (Vec<_>, Vec<_>) =
        automaton.declared_alphabet().iter().partition(|event| event.is_controllable());
    let always = [
        ("controllable events", events(&odd)),
        ("uncontrollable events", events(&even)),
        ("marker states", automaton.marked_states().map(|state| state.to_string()).collect()),
    ];
    for (title, items) in always {
        let items = if items.is_empty() { "none".into() } else { items.join(" ") };
        summary.say(format_args!("{title}: {items}"));
    }
    let state_names =
        automaton.state_names().into_iter().flat_map(|names| names.iter()).enumerate();
    let vocal = automaton.vocal_states().iter();
    let sometimes = [
        ("kind", Vec::from_iter(automaton.kind().map(|kind| kind.name().to_owned()))),
        ("declared and always blocked", events(&automaton.blocked_events())),
        ("unobservable events", events(automaton.unobservable_events())),
        (
            "forbidden states",
            automaton.forbidden_states().iter().map(ToString::to_string).collect(),
        ),
        ("state names", state_names.map(|(at, name)| format!("{at}({name})")).collect()),
        ("vocal states", vocal.map(|(state, output)| format!("{state}/{output}")).collect()),
    ];
    for (title, items) in sometimes.iter().filter(|(_, items)| !items.is_empty()) {
        summary.say(format_args!("{title}: {}", items.join(" ")));
    }
}
