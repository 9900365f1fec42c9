//! Phrases about a running model, and its events as people type them.

use serde_json::{Value, json};
use tctkit_automata::{Event, EventNames};
use tctkit_files::words;
use tctkit_models::internal::{Domain, Predicate};
use tctkit_models::{ClosedLoop, Model};
use tctkit_synthesis::{Cause, Why};

/// Each event by its name, or else by its number.
pub fn in_json(events: &[Event], names: &EventNames) -> Value {
    let one = |&event: &Event| names.proper_name(event).map_or(event.label().into(), Value::from);
    events.iter().map(one).collect()
}

/// Events by their names alone, where they have any.
pub fn spelled(events: &[Event], names: &EventNames) -> String {
    Vec::from_iter(
        events
            .iter()
            .map(|&event| names.name(event).map_or_else(|| event.to_string(), String::from)),
    )
    .join(" ")
}

/// [`spelled`], with words for the empty string.
pub fn string(events: &[Event], names: &EventNames) -> String {
    if events.is_empty() { words::string(events, names) } else { spelled(events, names) }
}

/// `at the start`, or `after a b`.
pub fn place(after: &[Event], names: &EventNames) -> String {
    if after.is_empty() {
        "at the start".into()
    } else {
        format!("after {}", spelled(after, names))
    }
}

/// The line that gives a witness. If it needs another `start` than the first, a second line says which.
pub fn witness(system: &ClosedLoop, start: &[u32], events: &[Event]) -> String {
    let model = system.model();
    let string = string(events, model.names());
    match changes(model, system.initial_state(0).as_deref(), start) {
        None => format!("witness: {string}"),
        Some(start) => format!("witness: {string}\nit starts in the initial state with {start}"),
    }
}

/// The components and variables of `state` that differ from `before`, or else all. It is `None` if none do.
pub fn changes(model: &Model, before: Option<&[u32]>, state: &[u32]) -> Option<String> {
    let slots =
        (0..state.len()).filter(|&slot| before.is_none_or(|before| before[slot] != state[slot]));
    let parts = model.parts();
    let shown = slots
        .map(|slot| format!("{} = {}", parts.slot_name(slot), parts.value_name(slot, state[slot])));
    Some(Vec::from_iter(shown).join(", ")).filter(|text| !text.is_empty())
}

/// The state of each component and the value of each variable, by name.
pub fn state_in_json(model: &Model, indices: &[u32]) -> Value {
    let (parts, mut state) = (model.parts(), serde_json::Map::new());
    for (slot, &index) in indices.iter().enumerate() {
        let value = match parts.variable(slot).map(|one| one.domain()) {
            Some(Domain::Bool) => json!(index != 0),
            Some(Domain::Int([least, _])) => json!(least + i64::from(index)),
            None if parts.components[slot].automaton().state_names().is_none() => json!(index),
            _ => json!(parts.value_name(slot, index)),
        };
        // Files of two folders may have one stem.
        let name = parts.slot_name(slot);
        let key = if state.contains_key(name) { format!("{name}#{slot}") } else { name.into() };
        state.insert(key, value);
    }
    state.into()
}

/// The condition on the states of `model` that a person has typed.
pub fn condition(text: &str, model: &Model) -> crate::Result<Predicate> {
    let located = |error: tctkit_cif::Error| format!("{}\n{}", error.message, error.excerpt);
    tctkit_cif::predicate(text, model).map_err(|error| crate::Error::new(located(error)))
}

/// Why an event is not allowed, as a sentence that starts with it.
pub fn why(event: Event, why: &Why, names: &EventNames) -> String {
    let (event, by) = (spelled(&[event], names), words::some(&why.by));
    let then = spelled(why.path.get(1..).unwrap_or_default(), names);
    match why.cause {
        Cause::Enabled => format!("{event} is enabled"),
        Cause::Plant if why.by.is_empty() => format!("{event} is not possible: no plant has it"),
        Cause::Plant => format!("{event} is not possible here for {by}"),
        Cause::Specification => format!("{event} is refused by {by}"),
        Cause::Uncontrollable => format!(
            "{event} is held back: nothing could then stop {then}, which is refused by {by}"
        ),
        _ => {
            let way = if then.is_empty() {
                "after it".into()
            } else {
                format!("nothing could then stop {then}, after which")
            };
            if why.cause == Cause::Reachability {
                return format!(
                    "{event} is held back: {way} no state for the requirement {by} can be reached safely"
                );
            }
            let stuck = if why.by.is_empty() { String::new() } else { format!("; stuck: {by}") };
            format!("{event} is held back: {way} no marker state can be reached safely{stuck}")
        }
    }
}

/// The events in `text`: names, numbers, or a witness as a message or JSON has it.
pub fn events_in(text: &str, model: &Model) -> crate::Result<Vec<Event>> {
    let is_gap = |c: char| c.is_whitespace() || ",[]\"".contains(c);
    let mut spellings = Vec::new();
    for event in model.events() {
        let (name, number) = (model.parts().event_name(event), event.to_string());
        // Of two that are equally long the last is taken, so a name wins over a number.
        spellings.extend(
            [(words::event(event, model.names()), true), (name, true), (number, false)]
                .map(|(text, is_name)| (text, is_name, event)),
        );
    }
    let (mut rest, mut events) = (text.trim(), Vec::new());
    while !rest.is_empty() {
        let fits = |(own, ..): &&(String, bool, Event)| {
            rest.strip_prefix(own.as_str())
                .is_some_and(|more| more.is_empty() || more.starts_with(is_gap))
        };
        if let Some((own, _, event)) =
            spellings.iter().filter(fits).max_by_key(|(own, is_name, _)| (own.len(), *is_name))
        {
            events.push(*event);
            rest = &rest[own.len()..];
            continue;
        }
        let frame = ["witness:", "after ", "the empty string"]
            .into_iter()
            .find_map(|word| rest.strip_prefix(word))
            .filter(|_| events.is_empty());
        rest = rest
            .strip_prefix(is_gap)
            .or(frame)
            .ok_or_else(|| no_event(rest.split(is_gap).next().unwrap_or(rest), model))?;
    }
    Ok(events)
}

/// That `model` has no event with this `name`.
pub fn no_event(name: &str, model: &Model) -> crate::Error {
    let known = model.events().into_iter().map(|event| model.parts().event_name(event));
    let nearest = known.min_by_key(|other| strsim::damerau_levenshtein(other, name));
    let hint = nearest.map_or(String::new(), |nearest| format!("; the nearest is `{nearest}`"));
    crate::Error::new(format_args!("there is no event `{name:.60}`{hint}"))
}
