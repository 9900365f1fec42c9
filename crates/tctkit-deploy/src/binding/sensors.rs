//! The parts of a model that follow an input.
//!
//! A *sensor* is a slot with two values, which one uncontrollable event changes in each direction. An
//! event that is bound to a sensor is raised whenever the model and the input disagree, so the model
//! cannot miss a change, at the start or later.

use super::reader::Reader;
use super::stored::Name;
use crate::Error;
use std::collections::{BTreeSet, HashMap};
use tctkit_automata::Event;
use tctkit_models::Model;
use tctkit_models::internal::{Domain, Schedule, Trigger};

/// For a slot with two values, the events that can change it to 0 and those that can change it to 1.
/// Of the variables, only a boolean input counts as such a slot.
pub fn switching_events(model: &Model, slot: usize) -> Option<[BTreeSet<Event>; 2]> {
    let parts = model.parts();
    if let Some(variable) = parts.variable(slot) {
        let (_, changes) = parts.inputs.iter().find(|(own, _)| *own == slot)?;
        return (*variable.domain() == Domain::Bool)
            .then(|| [0, 1].map(|value| BTreeSet::from([changes[value]])));
    }
    let component = &parts.components[slot];
    let entering = |value| {
        let moving = component.edges().filter(|edge| edge.target == value && edge.source != value);
        moving.map(|edge| edge.event).collect()
    };
    (parts.size(slot) == 2).then(|| [0, 1].map(entering))
}

/// If `slot` is a sensor, its event to 0 and its event to 1.
pub fn sensor_events(model: &Model, slot: usize) -> Option<[Event; 2]> {
    let sole = |events: BTreeSet<Event>| {
        events.first().copied().filter(|one| events.len() == 1 && !one.is_controllable())
    };
    let [down, up] = switching_events(model, slot)?.map(sole);
    Some([down?, up?]).filter(|[down, up]| down != up)
}

/// Lets the sensor in `slot`, which has these `events`, have the value `when_on` while `input` is on.
fn follow(schedule: &mut Schedule, input: usize, slot: usize, events: [Event; 2], when_on: u32) {
    for (value, event) in (0..).zip(events) {
        let scheduled = schedule.0.get_mut(&event).expect("it is an event of the model");
        scheduled.trigger = Trigger::Sensor { input, on: value == when_on, slot, value };
    }
}

impl Reader<'_> {
    /// Binds the sensor of each input that has `is`.
    pub fn sensors(&self, schedule: &mut Schedule) -> Result<(), Error> {
        for (input, stored) in self.stored.input.values().enumerate() {
            let Some(text) = self.since_version_2("is", &stored.is)? else { continue };
            let (slot, when_on) = self.sensed(text)?;
            let name = self.model.parts().slot_name(slot);
            let Some(events) = sensor_events(self.model, slot) else {
                return self.wrong(text, format_args!("`{name}` cannot follow an input: that takes a bool input variable, or two locations with one uncontrollable event each way; bind its events with `high` and `low`"));
            };
            if let Some(&event) =
                events.iter().find(|event| schedule.0[event].trigger != Trigger::Never)
            {
                let event = self.model.parts().event_name(event);
                return self.wrong(
                    text,
                    format_args!("`is` raises `{event}`, which something else raises too"),
                );
            }
            follow(schedule, input, slot, events, when_on);
        }
        Ok(())
    }

    /// The slot that `text` tests, and its first value that passes.
    fn sensed(&self, text: &Name) -> Result<(usize, u32), Error> {
        let predicate = self.predicate(text)?;
        let [slot] = predicate.slots()[..] else {
            return self.wrong(
                text,
                "`is` takes one bool input variable, or one location such as `Front.On`",
            );
        };
        let holds_at = |index: u32| predicate.exprs.value(predicate.root, &|_| index.into()) != 0;
        if self.model.parts().size(slot) == 2 && holds_at(0) == holds_at(1) {
            return self.wrong(text, "this is the same in every state");
        }
        Ok((slot, holds_at(1).into()))
    }
}

/// Finds what the listed events say of the state at the start.
///
/// The two events of a sensor that are bound to the two values of one input mean the same as `is`. Some
/// other edges tell the state too, and so are raised by the first scan if their input has that value.
pub fn recognise(model: &Model, schedule: &mut Schedule) {
    let parts = model.parts();
    for slot in 0..parts.slot_count() {
        let Some(events) = sensor_events(model, slot) else { continue };
        let unclaimed = |event| {
            Some(&schedule.0[&event].trigger)
                .filter(|one| !matches!(one, Trigger::Sensor { .. }))?
                .input()
        };
        if let [Some((input, down_on)), Some((other, up_on))] = events.map(unclaimed)
            && input == other
            && down_on != up_on
        {
            follow(schedule, input, slot, events, up_on.into());
        }
    }

    let mut raised = HashMap::<_, Vec<Event>>::new();
    for (event, trigger) in schedule.triggers() {
        trigger.input().into_iter().for_each(|value| raised.entry(value).or_default().push(event));
    }
    for (&event, scheduled) in schedule.0.iter_mut().filter(|(event, _)| !event.is_controllable()) {
        let Trigger::Edge { input, on, at_start } = &mut scheduled.trigger else { continue };
        let mut opposites = raised.get(&(*input, !*on)).into_iter().flatten();
        *at_start = parts.inputs.iter().any(|(_, changes)| changes.contains(&event))
            || opposites.any(|&opposite| are_kept_apart(model, [event, opposite]));
    }
}

/// Whether some plant has both `events`, and never in the same location. Its location then says which
/// of the two comes next, and so which value the input has.
fn are_kept_apart(model: &Model, events: [Event; 2]) -> bool {
    let [Some(first), Some(second)] = events.map(|event| model.rules().of(event)) else {
        return false;
    };
    let mut plants = first.parties.iter().filter(|party| party.is_plant && party.owner.is_some());
    plants.any(|one| {
        let is_apart = |source| one.actions.iter().all(|action| action.source != source);
        let mut same = second.parties.iter().filter(|other| other.owner == one.owner);
        same.any(|other| other.actions.iter().all(|action| is_apart(action.source)))
    })
}
