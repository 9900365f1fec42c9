//! Phrases about a running model, and its events as people type them.

use crate::words;
use tctkit_automata::{Event, EventNames};
use tctkit_models::{Model, Simulator};
use tctkit_synthesis::{Cause, Check, Error, Hazard, Undecided, Why};

/// Events by their names alone, where they have any.
pub fn spelled(events: &[Event], names: &EventNames) -> String {
    Vec::from_iter(
        events
            .iter()
            .map(|&event| names.name(event).map_or_else(|| event.to_string(), String::from)),
    )
    .join(" ")
}

/// `at the start`, or `after a b`.
pub fn place(after: &[Event], names: &EventNames) -> String {
    if after.is_empty() {
        "at the start".into()
    } else {
        format!("after {}", spelled(after, names))
    }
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
            let stuck = if why.by.is_empty() { String::new() } else { format!("; stuck: {by}") };
            format!("{event} is held back: {way} no marker state can be reached safely{stuck}")
        }
    }
}

/// The name of what holds when a system is free of `hazard`.
pub fn check_name(hazard: Hazard) -> &'static str {
    match hazard {
        Hazard::Cycle => "finite-response",
        Hazard::Choice => "confluence",
        Hazard::Blocking => "nonblocking-under-control",
        _ => "input-order",
    }
}

/// Why a check has no verdict, or no witness.
pub fn undecided(reason: &Undecided) -> String {
    match reason {
        Undecided::Work => "the model is too large for the work that a check may take".into(),
        Undecided::Limit(Error::Interrupted) => "it was stopped by the time limit or an interruption".into(),
        Undecided::Limit(error) => error.to_string(),
        Undecided::NoRest => "two runs of commands part and meet again, which proves nothing while commands can repeat for ever".into(),
    }
}

/// The warning that the search for an event with two targets gave up.
pub fn may_be_nondeterministic(reason: &Undecided) -> String {
    format!(
        "it is not known whether an event can have two targets, of which the code would take the first: {}",
        undecided(reason)
    )
}

/// What is wrong, if `check` failed or has no verdict.
pub fn hazard(check: &Check, names: &EventNames) -> Option<String> {
    let name = check_name(check.hazard);
    let place = match (check.holds, &check.undecided) {
        (Some(true), _) => return None,
        (None, Some(reason)) => {
            return Some(format!("{name}: there is no verdict: {}", undecided(reason)));
        }
        (_, Some(_)) => "in a state to which no shortest way was found in time".into(),
        _ => place(&check.after, names),
    };
    let events = Vec::from_iter(check.events.iter().map(|&event| spelled(&[event], names)));
    let pair = events.join(" and ");
    let trouble = match (check.hazard, &events[..]) {
        (Hazard::Cycle, _) => {
            format!("these commands can repeat for ever: {}", spelled(&check.events, names))
        }
        (Hazard::Choice, _) => {
            format!("the commands {pair} lead to different ends; give one of them a priority")
        }
        (Hazard::Blocking, _) => {
            "if commands always fire first, it never comes to rest in a marker state".into()
        }
        (_, [first, second]) if check.disables => {
            format!(
                "{first} disables {second}, so one of them may not be taken if both come within one scan"
            )
        }
        _ => format!(
            "the order of the inputs {pair} matters, and is lost if they come within one scan"
        ),
    };
    Some(format!("{name}: {place}, {trouble}"))
}

/// The events in `text`: names, numbers, or a witness as a message or JSON has it.
pub fn events_in(text: &str, model: &Model) -> Result<Vec<Event>, String> {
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
pub fn no_event(name: &str, model: &Model) -> String {
    let known = model.events().into_iter().map(|event| model.parts().event_name(event));
    let nearest = known.min_by_key(|other| strsim::damerau_levenshtein(other, name));
    format!(
        "there is no event `{name:.60}`{}",
        nearest.map_or(String::new(), |nearest| format!("; the nearest is `{nearest}`"))
    )
}

/// Takes all `events` or none, and then says which cannot occur.
pub fn replay(
    simulator: &mut Simulator,
    events: &[Event],
    budget: &tctkit_synthesis::Budget,
) -> Result<(), String> {
    let known = simulator.trace().len();
    let Err(furthest) = simulator.replay(events) else { return Ok(()) };
    let (taken, names) = (furthest.trace().len() - known, furthest.system().model().names());
    let reason = tctkit_synthesis::why(&furthest, events[taken], budget)
        .map_err(|error| error.to_string())?;
    let place =
        if taken == 0 { String::new() } else { format!("{}, ", place(&events[..taken], names)) };
    Err(format!("{place}{}", why(events[taken], &reason, names)))
}
