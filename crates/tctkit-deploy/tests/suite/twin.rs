//! The scan by its description in the manual, on the simulator.

use crate::rig::{COMMANDS_PER_SCAN, INITIAL, RESET, Rig, SAFE, SWITCHED};
use crate::running::{PERIOD_MS, Scanned};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use tctkit_automata::Event;
use tctkit_models::Simulator;
use tctkit_models::internal::Trigger;

fn is_on(bits: u8, input: usize) -> bool {
    bits >> input & 1 == 1
}

/// All that a reset forgets.
struct Twin<'a> {
    rig: &'a Rig,
    simulator: Simulator,
    outputs: u8,
    impossible: Option<Event>,
    /// When each delay that is running will have passed.
    due: BTreeMap<Event, u32>,
    raised: BTreeSet<Event>,
    /// The debounced inputs of the last scan, unless this one is the first.
    before: Option<u8>,
}

/// One scan's time, its debounced inputs, and those that are bouncing.
#[derive(Clone, Copy)]
struct Sample {
    now: u32,
    inputs: u8,
    bouncing: u8,
}

fn samples(rig: &Rig) -> Vec<Sample> {
    let (mut inputs, mut changed) = (rig.inputs[0], BTreeMap::new());
    let sample = |(now, &pins): (u32, &u8)| {
        for (input, &time) in rig.debounce_ms.iter().enumerate() {
            let differs = is_on(pins ^ inputs, input);
            if differs && now - *changed.entry(input).or_insert(now) >= time {
                inputs ^= 1 << input;
            }
            if !is_on(pins ^ inputs, input) {
                changed.remove(&input);
            }
        }
        Sample { now, inputs, bouncing: pins ^ inputs }
    };
    (0..).step_by(PERIOD_MS as usize).zip(&rig.inputs).map(sample).collect()
}

impl<'a> Twin<'a> {
    fn new(rig: &'a Rig) -> Twin<'a> {
        let (simulator, (due, raised)) =
            (Simulator::new(Arc::clone(&rig.system), 0).unwrap(), Default::default());
        Twin { rig, simulator, outputs: INITIAL, impossible: None, due, raised, before: None }
    }

    fn trigger(&self, event: Event) -> &'a Trigger {
        &self.rig.binding.schedule().0[&event].trigger
    }

    /// The uncontrollable events that an input raises, and that change what `event` depends on.
    fn input_events_affecting(&self, event: Event) -> impl Iterator<Item = Event> {
        let (model, trigger) = (self.rig.system.normalized(), self.trigger(event));
        let read = model.parts().read_by(&model.rules().exprs, model.rules().of(event).unwrap());
        let is_decided = event.is_controllable() || trigger.is_command();
        let affecting = model
            .rules()
            .all
            .iter()
            .filter(move |rule| is_decided && rule.written().any(|slot| read.contains(&slot)));
        affecting
            .map(|rule| rule.event)
            .filter(|&one| !one.is_controllable() && self.trigger(one).input().is_some())
    }

    fn waits_for_a_bounce(&self, event: Event, sample: Sample) -> bool {
        self.input_events_affecting(event)
            .any(|one| is_on(sample.bouncing, self.trigger(one).input().unwrap().0))
    }

    fn take(&mut self, event: Event, sample: Sample) -> bool {
        let is_ahead =
            |one| self.raised.contains(&one) && matches!(self.trigger(one), Trigger::Sensor { .. });
        if self.waits_for_a_bounce(event, sample)
            || self.input_events_affecting(event).any(is_ahead)
            || !self.simulator.step(event, 0)
        {
            return false;
        }
        let [set, clear] = self.rig.changes[&event];
        self.outputs = (self.outputs | 1 << set) & !(1 << clear);
        self.raised.remove(&event);
        for (delayed, trigger) in self.rig.binding.schedule().triggers() {
            let Trigger::Delay { after, milliseconds, cancel } = trigger else { continue };
            if *after == event || cancel.contains(&event) {
                self.raised.remove(&delayed);
                self.due.remove(&delayed);
                self.due.extend((*after == event).then_some((delayed, sample.now + milliseconds)));
            }
        }
        true
    }

    fn is_raised(&mut self, event: Event, Sample { now, inputs, .. }: Sample) -> bool {
        let trigger = self.trigger(event);
        let has_value = trigger.input().is_some_and(|(input, on)| is_on(inputs, input) == on);
        match *trigger {
            Trigger::Sensor { slot, value, .. } => {
                has_value && self.simulator.state()[slot] != value
            }
            _ if is_on(inputs, RESET) => false,
            Trigger::Edge { input, on, at_start } => {
                has_value && self.before.map_or(at_start, |before| is_on(before, input) != on)
            }
            Trigger::Delay { .. } => {
                self.due.get(&event).is_some_and(|&due| now >= due)
                    && self.due.remove(&event).is_some()
            }
            _ => has_value,
        }
    }

    fn is_halted(&self) -> bool {
        self.rig.halts && self.impossible.is_some()
    }

    fn scan(&mut self, sample: Sample) {
        let (schedule, is_held) = (self.rig.binding.schedule(), is_on(sample.inputs, RESET));
        let order = schedule.raised();
        let raised =
            Vec::from_iter(order.iter().copied().filter(|&event| self.is_raised(event, sample)));
        self.raised.extend(raised);
        while order.iter().any(|&event| self.raised.contains(&event) && self.take(event, sample)) {}
        for event in order {
            let (is_left, trigger) = (self.raised.remove(&event), self.trigger(event));
            let is_edge = matches!(trigger, Trigger::Edge { .. });
            if is_left && event.is_controllable() {
                let waits = trigger.is_delay() || is_edge && self.waits_for_a_bounce(event, sample);
                self.raised.extend(waits.then_some(event));
            } else if is_left
                && !matches!(trigger, Trigger::Level { .. })
                && (self.before.is_some() || !is_edge)
            {
                self.impossible = Some(event);
            }
        }
        let mut commands = schedule.commands();
        commands.retain(|&one| !matches!(*self.trigger(one), Trigger::Command { request: Some(input) } if !is_on(sample.inputs, input)));
        for _ in 0..if is_held || self.is_halted() { 0 } else { COMMANDS_PER_SCAN } {
            _ = commands.iter().any(|&command| self.take(command, sample));
        }
        self.before = Some(sample.inputs);
    }
}

/// What each scan of `rig` shows, and the state after it.
pub fn expected(rig: &Rig) -> Vec<(Scanned, Simulator)> {
    let (model, mut twin, mut was_held) = (rig.system.model(), Twin::new(rig), false);
    let scan = |sample: Sample| {
        let is_held = is_on(sample.inputs, RESET);
        if std::mem::replace(&mut was_held, is_held) || is_held {
            twin = Twin::new(rig);
        }
        if !twin.is_halted() {
            twin.scan(sample);
        }
        let watched = u8::from(twin.simulator.state()[Rig::watched(model)] == 0) << SWITCHED;
        let scanned = Scanned {
            outputs: if twin.is_halted() { SAFE } else { twin.outputs | watched },
            fault: twin.impossible.is_some(),
            last_event: twin
                .impossible
                .map_or(-1, |event| model.events().binary_search(&event).unwrap() as i32),
        };
        (scanned, twin.simulator.clone())
    };
    samples(rig).into_iter().map(scan).collect()
}
