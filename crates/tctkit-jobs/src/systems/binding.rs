//! Reading the binding of a deployment, and what may be odd about it.

use crate::error::{Error, Result};
use std::path::Path;
use tctkit_automata::Event;
use tctkit_deploy::{Binding, Target};
use tctkit_files::paths::bytes;
use tctkit_files::words;
use tctkit_formats::decode_text;
use tctkit_models::ClosedLoop;
use tctkit_synthesis::{Budget, initial_state};

/// The binding in the file at `path`. Quotes and spaces that a word processor put there count as plain.
pub fn read(path: &Path, system: &ClosedLoop) -> Result<Binding> {
    let bytes = bytes(path)?;
    let text = decode_text(&bytes).map_err(|error| Error::reading(path, error))?.content;
    let text = text.replace(['\u{201c}', '\u{201d}'], "\"").replace('\u{a0}', " ");
    Binding::parse(&text, system.model()).map_err(|error| match &error {
        tctkit_deploy::Error::Binding { line, .. } => {
            let excerpt = text.lines().nth(line - 1).unwrap_or_default();
            Error::about(path, format_args!("{error}\n  {line} | {excerpt:.160}"))
        }
        _ => Error::about(path, error),
    })
}

/// What is allowed in `binding`, and seldom meant.
pub fn warnings(binding: &Binding, system: &ClosedLoop, target: Target) -> Vec<String> {
    let (model, mut warnings) = (system.model(), binding.warnings(system));
    let names = |events: Vec<Event>| {
        Vec::from_iter(events.into_iter().map(|event| model.parts().event_name(event)))
    };
    let mut lists = vec![
        (
            "nothing raises these uncontrollable events, so they never occur",
            names(binding.unraised()),
        ),
        (
            "it does not mention these controllable events, so they fire whenever they are enabled",
            names(binding.unmentioned(model)),
        ),
    ];
    if target.has_pins() {
        warnings.extend(binding.pins_with_two_names());
        let unpinned = binding.unpinned().into_iter().map(String::from).collect();
        lists.push(("these have no pin, so they are left to user.cpp", unpinned));
    }
    lists.retain(|(_, names)| !names.is_empty());
    warnings
        .extend(lists.into_iter().map(|(text, names)| format!("{text}: {}", words::some(names))));
    warnings
}

/// A warning if the program could have started in another state, which no input would correct.
pub fn other_starts(
    system: &ClosedLoop,
    binding: &Binding,
    budget: &Budget,
) -> Result<Option<String>> {
    let Some(start) = system.initial_state(0) else { return Ok(None) };
    let with_known_sensors = system.normalized().changed(|parts| {
        for slot in binding.followed_slots() {
            let is_as_at_start = parts.has(slot, start[slot]);
            parts.initial.push(is_as_at_start);
        }
    });
    let there_are = match initial_state(&with_known_sensors, 1, budget) {
        Ok(None) => return Ok(None),
        Ok(Some(_)) => "there are",
        Err(error) if error.is_limit() => "there may be",
        Err(error) => return Err(error.into()),
    };
    let state = system.model().state_name(&start);
    Ok(Some(format!(
        "{there_are} several initial states, and the code starts in the first: {state:.200}"
    )))
}
