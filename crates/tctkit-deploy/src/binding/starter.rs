//! A binding to start from, which has an input for each sensor and an output for each actuator.

use super::sensors::{sensor_events, switching_events};
use crate::spelling::{LONGEST_IN_C, identifiers};
use serde::Serialize;
use std::collections::BTreeSet;
use tctkit_automata::Event;
use tctkit_models::Model;

/// Locations with these names are taken for the one in which a signal is on, or off.
const ON: [&str; 9] =
    ["on", "pushed", "pressed", "high", "active", "running", "open", "opened", "true"];
const OFF: [&str; 9] =
    ["off", "released", "low", "inactive", "idle", "stopped", "closed", "rest", "false"];

/// The texts are keys and values of TOML.
#[derive(Serialize)]
pub(crate) struct Starter {
    /// The name and the `is` of each.
    inputs: Vec<(String, String)>,
    /// The name and the `when` of each.
    outputs: Vec<(String, String)>,
    /// The other events, each with whether it is controllable.
    events: Vec<(String, bool)>,
}

fn quoted(text: &str) -> String {
    // A string of JSON is one of TOML, but for one control character.
    serde_json::json!(text).to_string().replace('\u{7f}', "\\u007f")
}

/// The predicate that a slot with two values is on, if CIF's syntax can say it.
fn is_on(model: &Model, slot: usize) -> Option<String> {
    let parts = model.parts();
    let escaped =
        |path: &str| Vec::from_iter(path.split('.').map(|part| format!("${part}"))).join(".");
    let (name, mut text) = (parts.slot_name(slot), parts.slot_name(slot).to_owned());
    if parts.variable(slot).is_none() {
        let is_among =
            |state, names: &[&str]| names.contains(&&*parts.value_name(slot, state).to_lowercase());
        let on = if is_among(0, &ON) || is_among(1, &OFF) { 0 } else { 1 };
        let state = parts.value_name(slot, on);
        text = if state == on.to_string() {
            format!("{name} = {on}")
        } else {
            format!("{name}.{state}")
        };
    }
    let is_right =
        |text: &String| tctkit_cif::predicate(text, model).is_ok_and(|one| one.slots() == [slot]);
    [text.clone(), escaped(&text)].into_iter().find(is_right)
}

/// An *actuator* is a plant with two locations, between which only controllable events move it.
fn actuator_events(model: &Model, slot: usize) -> Option<Vec<Event>> {
    let both = switching_events(model, slot)
        .filter(|both| both.iter().all(|events| !events.is_empty()))?;
    Some(Vec::from_iter(both.into_iter().flatten()))
        .filter(|events| events.iter().all(|one| one.is_controllable()))
}

pub(crate) fn starter(model: &Model) -> Starter {
    let parts = model.parts();
    let (mut sensors, mut actuators, mut covered) = (Vec::new(), Vec::new(), BTreeSet::new());
    let is_physical = |&slot: &usize| parts.components.get(slot).is_none_or(|one| one.is_plant());
    for slot in (0..parts.slot_count()).filter(is_physical) {
        let (list, events) = match (sensor_events(model, slot), actuator_events(model, slot)) {
            (Some(events), _) => (&mut sensors, events.into()),
            (_, Some(events)) => (&mut actuators, events),
            _ => continue,
        };
        // A second plant with the same events only watches the first.
        if let Some(text) =
            is_on(model, slot).filter(|_| events.iter().all(|event| !covered.contains(event)))
        {
            list.push((parts.slot_name(slot), quoted(&text)));
            covered.extend(events);
        }
    }
    let named = |signals: Vec<(&str, String)>| {
        let names = identifiers(signals.iter().map(|&(name, _)| name), LONGEST_IN_C);
        names.into_iter().zip(signals).map(|(name, (_, text))| (name, text)).collect()
    };
    let others = model.events().into_iter().filter(|event| !covered.contains(event));
    Starter {
        inputs: named(sensors),
        outputs: named(actuators),
        events: others
            .map(|event| (quoted(&parts.event_name(event)), event.is_controllable()))
            .collect(),
    }
}
