//! When a program that runs in scans takes each event.
//!
//! A scan samples its inputs, takes the events that those *raise*, and then fires *commands*. The
//! generated code follows a schedule, and the checks before deploying examine the same one.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use tctkit_automata::Event;

/// What makes an event occur. Inputs are given by their positions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[allow(missing_docs)]
pub enum Trigger {
    /// Nothing does.
    Never,
    /// Something outside will, and it is not yet known what.
    Unbound,
    /// It fires by itself. With a `request`, it does so only while that input is on.
    Command { request: Option<usize> },
    /// The input turns `on`, or else off. If the event counts `at_start`, the first scan raises it too
    /// when the input already has that value.
    Edge { input: usize, on: bool, at_start: bool },
    /// The input is `on`, or else off.
    Level { input: usize, on: bool },
    /// The same, but only while `slot`, which follows the input, lacks the `value` that the event gives it.
    Sensor { input: usize, on: bool, slot: usize, value: u32 },
    /// So many `milliseconds` have passed since the last `after`, with none of `cancel` since.
    Delay { after: Event, milliseconds: u32, cancel: Vec<Event> },
}

impl Trigger {
    /// The input that raises the event, and at which value.
    pub fn input(&self) -> Option<(usize, bool)> {
        match *self {
            Trigger::Edge { input, on, .. }
            | Trigger::Level { input, on }
            | Trigger::Sensor { input, on, .. } => Some((input, on)),
            _ => None,
        }
    }

    /// Whether the event fires by itself.
    pub fn is_command(&self) -> bool {
        matches!(self, Trigger::Command { .. })
    }

    /// Whether the event waits for a delay.
    pub fn is_delay(&self) -> bool {
        matches!(self, Trigger::Delay { .. })
    }

    /// Whether it is a delay that `event` stops, or starts anew.
    pub fn is_withdrawn_by(&self, event: Event) -> bool {
        matches!(self, Trigger::Delay { after, cancel, .. } if *after == event || cancel.contains(&event))
    }
}

/// The trigger of one event, and its rank among the others.
#[derive(Clone, Debug)]
pub struct Scheduled {
    /// What makes it occur.
    pub trigger: Trigger,
    /// The highest is tried first.
    pub priority: i32,
}

/// For each event of a model, when it is taken.
#[derive(Clone, Debug)]
pub struct Schedule(pub BTreeMap<Event, Scheduled>);

impl Schedule {
    /// One with no inputs yet: each of the `events` is a command, or else unbound.
    pub fn unbound(events: Vec<Event>, is_command: impl Fn(Event) -> bool) -> Schedule {
        let scheduled = |event| {
            let trigger = if is_command(event) {
                Trigger::Command { request: None }
            } else {
                Trigger::Unbound
            };
            (event, Scheduled { trigger, priority: 0 })
        };
        Schedule(events.into_iter().map(scheduled).collect())
    }

    /// Each event with its trigger, ascending.
    pub fn triggers(&self) -> impl Iterator<Item = (Event, &Trigger)> {
        self.0.iter().map(|(&event, one)| (event, &one.trigger))
    }

    /// The events that can be raised, in the order in which they are tried.
    ///
    /// The uncontrollable ones come first, so that the state has all of the plant's changes before
    /// anything is decided. At equal priority an input comes before a delay, which it may cancel.
    pub fn raised(&self) -> Vec<Event> {
        let raised =
            self.triggers().filter(|(_, one)| !one.is_command() && **one != Trigger::Never);
        let mut events = Vec::from_iter(raised.map(|(event, _)| event));
        events.sort_by_key(|event| {
            let Scheduled { trigger, priority } = &self.0[event];
            (event.is_controllable(), Reverse(*priority), trigger.is_delay())
        });
        events
    }

    /// The commands, in the order in which they are tried.
    pub fn commands(&self) -> Vec<Event> {
        let commands = self.triggers().filter(|(_, trigger)| trigger.is_command());
        let mut events = Vec::from_iter(commands.map(|(event, _)| event));
        events.sort_by_key(|event| Reverse(self.0[event].priority));
        events
    }

    /// Each input that a slot follows, with that slot and its value while the input is on.
    pub fn sensors(&self) -> impl Iterator<Item = (usize, usize, u32)> {
        self.triggers().filter_map(|(_, trigger)| match *trigger {
            Trigger::Sensor { input, on: true, slot, value } => Some((input, slot, value)),
            _ => None,
        })
    }
}
