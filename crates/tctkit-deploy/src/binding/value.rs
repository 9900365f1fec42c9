//! A binding whose names are resolved.

use serde::Serialize;
use std::collections::BTreeMap;
use tctkit_automata::Event;
use tctkit_models::Model;

const USUAL_COMMANDS: u16 = 16;

#[derive(Clone, Debug, Serialize)]
pub(crate) struct Signal {
    pub name: String,
    pub pin: Option<String>,
    pub address: Option<String>,
    pub inverted: bool,
    pub pullup: bool,
    pub initial: bool,
}

/// What makes an event occur. Inputs are given by their positions.
#[derive(Clone, Debug)]
pub(crate) enum Trigger {
    /// Nothing does.
    Never,
    /// It fires by itself, perhaps only while this input is on.
    Command(Option<usize>),
    /// The input turns on, or else off.
    Edge(usize, bool),
    /// The input is on, or else off.
    Level(usize, bool),
    Delay {
        after: Event,
        milliseconds: u32,
        cancel: Vec<Event>,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Bound {
    pub trigger: Trigger,
    /// Outputs by their positions, with their new values.
    pub outputs: Vec<(usize, bool)>,
    pub priority: i32,
}

/// How the events of one model meet inputs and outputs.
#[derive(Clone, Debug)]
pub struct Binding {
    /// The names of its model's events, in their order.
    event_names: Vec<String>,
    pub(crate) commands_per_scan: u16,
    pub(crate) reset: Option<usize>,
    pub(crate) inputs: Vec<Signal>,
    pub(crate) outputs: Vec<Signal>,
    pub(crate) events: BTreeMap<Event, Bound>,
}

fn event_names(model: &Model) -> Vec<String> {
    model.events().into_iter().map(|event| model.parts().event_name(event)).collect()
}

impl Binding {
    /// One with no inputs and no outputs: each controllable event is a command.
    pub fn empty(model: &Model) -> Binding {
        let usual = |event: Event| {
            let trigger =
                if event.is_controllable() { Trigger::Command(None) } else { Trigger::Never };
            (event, Bound { trigger, outputs: Vec::new(), priority: 0 })
        };
        Binding {
            event_names: event_names(model),
            commands_per_scan: USUAL_COMMANDS,
            reset: None,
            inputs: Vec::new(),
            outputs: Vec::new(),
            events: model.events().into_iter().map(usual).collect(),
        }
    }

    /// Whether it was made for `model`, or for one with the same events.
    pub(crate) fn fits(&self, model: &Model) -> bool {
        self.events.keys().eq(&model.events()) && self.event_names == event_names(model)
    }

    /// Whether `event` fires by itself.
    pub fn is_command(&self, event: Event) -> bool {
        self.events.get(&event).is_some_and(|bound| matches!(bound.trigger, Trigger::Command(_)))
    }

    /// The uncontrollable events that nothing raises, ascending.
    pub fn unraised(&self) -> Vec<Event> {
        let never = self.events.iter().filter(|(event, bound)| {
            !event.is_controllable() && matches!(bound.trigger, Trigger::Never)
        });
        never.map(|(&event, _)| event).collect()
    }

    /// The names of the inputs and outputs that have no pin.
    pub fn unpinned(&self) -> Vec<&str> {
        self.inputs
            .iter()
            .chain(&self.outputs)
            .filter(|one| one.pin.is_none())
            .map(|one| &*one.name)
            .collect()
    }
}
