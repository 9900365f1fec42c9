//! A binding whose names are resolved.

use serde::Serialize;
use std::collections::{BTreeMap, BTreeSet};
use tctkit_automata::Event;
use tctkit_models::Model;
use tctkit_models::internal::{Predicate, Schedule, Trigger};

const DEFAULT_COMMANDS_PER_SCAN: u16 = 16;
const DEFAULT_SCAN_MS: u32 = 10;

/// What an input and an output have in common.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Signal {
    pub name: String,
    pub pin: Option<String>,
    pub address: Option<String>,
    pub inverted: bool,
}

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Input {
    #[serde(flatten)]
    pub signal: Signal,
    pub pullup: bool,
    /// How long a change must last to count. With 0, every change counts.
    pub debounce_ms: u32,
}

/// What decides the value of an output.
#[derive(Clone, Debug)]
pub(crate) enum Drive {
    /// Events set and clear it, and it starts with this value.
    Events { initial: bool },
    /// It is on in the states in which this holds.
    When(Predicate),
    /// It is on after a fault.
    Fault,
}

#[derive(Clone, Debug)]
pub(crate) struct Output {
    pub signal: Signal,
    pub drive: Drive,
    /// Its value while the program is halted.
    pub safe: bool,
}

/// What a binding takes for granted of its model.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Signature {
    events: Vec<(Event, String)>,
    /// The name and the bounds of each slot.
    slots: Vec<(String, [i64; 2])>,
}

impl Signature {
    fn of(model: &Model) -> Signature {
        let parts = model.parts();
        let slot = |slot| (parts.slot_name(slot).into(), parts.bounds(slot));
        Signature {
            events: model
                .events()
                .into_iter()
                .map(|event| (event, parts.event_name(event)))
                .collect(),
            slots: (0..parts.slot_count()).map(slot).collect(),
        }
    }
}

/// How the events of one model meet inputs and outputs.
#[derive(Clone, Debug)]
pub struct Binding {
    signature: Signature,
    /// The version of its file, if it was read from one.
    pub(crate) version: Option<u32>,
    pub(crate) commands_per_scan: u16,
    /// The interval of a PLC's task.
    pub(crate) scan_ms: u32,
    /// Whether a fault stops the program until a reset.
    pub(crate) halts: bool,
    pub(crate) reset: Option<usize>,
    pub(crate) inputs: Vec<Input>,
    pub(crate) outputs: Vec<Output>,
    pub(crate) schedule: Schedule,
    /// For each event that its file lists, the outputs that it changes, by their positions, with their new values.
    pub(crate) listed: BTreeMap<Event, Vec<(usize, bool)>>,
    /// What its file has that a later version refuses.
    pub(crate) tolerated: Vec<String>,
}

impl Binding {
    /// One with no inputs and no outputs: each controllable event is a command.
    pub fn empty(model: &Model) -> Binding {
        Binding {
            signature: Signature::of(model),
            version: None,
            commands_per_scan: DEFAULT_COMMANDS_PER_SCAN,
            scan_ms: DEFAULT_SCAN_MS,
            halts: false,
            reset: None,
            inputs: Vec::new(),
            outputs: Vec::new(),
            schedule: Schedule::unbound(model.events(), Event::is_controllable),
            listed: BTreeMap::new(),
            tolerated: Vec::new(),
        }
    }

    /// Whether it was made for `model`, or for one that has all that it refers to in the same place.
    pub(crate) fn fits(&self, model: &Model) -> bool {
        let (own, other) = (&self.signature, Signature::of(model));
        let mut slots = self.followed_slots();
        slots.extend(self.predicates().flat_map(Predicate::slots));
        own.events == other.events
            && slots.iter().all(|&slot| own.slots.get(slot) == other.slots.get(slot))
    }

    /// The `when` of each output that has one, in their order.
    pub(crate) fn predicates(&self) -> impl Iterator<Item = &Predicate> {
        self.outputs.iter().filter_map(|output| match &output.drive {
            Drive::When(predicate) => Some(predicate),
            _ => None,
        })
    }

    /// The slots that follow an input.
    #[doc(hidden)]
    pub fn followed_slots(&self) -> BTreeSet<usize> {
        self.schedule.sensors().map(|(_, slot, _)| slot).collect()
    }

    /// When each event is taken.
    #[doc(hidden)]
    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    pub(crate) fn signals(&self) -> impl Iterator<Item = &Signal> {
        let inputs = self.inputs.iter().map(|input| &input.signal);
        inputs.chain(self.outputs.iter().map(|output| &output.signal))
    }

    /// Whether `event` fires by itself.
    pub fn is_command(&self, event: Event) -> bool {
        self.schedule.0.get(&event).is_some_and(|one| one.trigger.is_command())
    }

    /// The uncontrollable events that nothing raises, ascending.
    pub fn unraised(&self) -> Vec<Event> {
        let unraised = self.schedule.triggers().filter(|(event, trigger)| {
            !event.is_controllable() && matches!(trigger, Trigger::Never | Trigger::Unbound)
        });
        unraised.map(|(event, _)| event).collect()
    }

    /// The names of the inputs and outputs that have no pin.
    pub fn unpinned(&self) -> Vec<&str> {
        self.signals().filter(|one| one.pin.is_none()).map(|one| &*one.name).collect()
    }
}
