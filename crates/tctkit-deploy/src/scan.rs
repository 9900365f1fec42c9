//! One scan under a binding, as the templates need it.

use crate::binding::{Binding, Drive, Input, LONGEST_SCAN_MS, Output, Signal};
use crate::expressions::Language;
use crate::machine::Machine;
use crate::spelling::{aliases, comment};
use serde::Serialize;
use std::collections::{BTreeSet, HashMap};
use tctkit_automata::Event;
use tctkit_models::Model;
use tctkit_models::internal::{Rule, Trigger};

#[derive(Serialize)]
pub(crate) struct ScanInput {
    pub identifier: String,
    pub comment: String,
    #[serde(flatten)]
    pub input: Input,
}

#[derive(Serialize)]
pub(crate) struct ScanOutput {
    pub identifier: String,
    pub comment: String,
    #[serde(flatten)]
    pub signal: Signal,
    /// Its value before the first scan.
    initial: bool,
    safe: bool,
    shows_fault: bool,
    /// The position of its `when` among the machine's tests.
    test: Option<usize>,
}

/// What makes the scan try an event. Inputs are given by their identifiers.
#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Cause {
    Command {
        request: Option<String>,
    },
    Edge {
        input: String,
        on: bool,
        at_start: bool,
    },
    Level {
        input: String,
        on: bool,
    },
    /// The member `field` of the state must get this `value`.
    Sensor {
        input: String,
        on: bool,
        field: String,
        value: u32,
    },
    Delay {
        milliseconds: u32,
    },
}

/// An event that something raises, or a command.
#[derive(Serialize)]
pub(crate) struct ScanEvent {
    pub number: usize,
    #[serde(flatten)]
    pub cause: Cause,
    is_controllable: bool,
    /// It waits while one of these inputs, given by their positions, is bouncing.
    bouncing: Vec<usize>,
    /// It also waits while one of these events of sensors, given by their numbers, is raised.
    behind: Vec<usize>,
    outputs: Vec<(String, bool)>,
    /// The delays that it stops, by the numbers of their events; and those that it then starts, with their times.
    stops: Vec<usize>,
    starts: Vec<(usize, u32)>,
}

#[derive(Serialize)]
pub(crate) struct Scan {
    pub inputs: Vec<ScanInput>,
    pub outputs: Vec<ScanOutput>,
    /// Both in the order in which they are tried.
    pub raised: Vec<ScanEvent>,
    commands: Vec<ScanEvent>,
    commands_per_scan: u16,
    longest_interval_ms: u32,
    halts: bool,
    reset: Option<String>,
    input_aliases: Vec<[String; 2]>,
    output_aliases: Vec<[String; 2]>,
}

impl Scan {
    /// `model` is the normalized one, of which `machine` was made.
    pub fn new(binding: &Binding, model: &Model, machine: &Machine, language: Language) -> Scan {
        let input_names = binding.inputs.iter().map(|one| &*one.signal.name);
        let output_names = binding.outputs.iter().map(|one| &*one.signal.name);
        let named = binding.inputs.iter().zip(language.identifiers(input_names.clone()));
        let inputs = Vec::from_iter(named.map(|(input, identifier)| ScanInput {
            identifier,
            comment: comment(&input.signal.name),
            input: input.clone(),
        }));
        let outputs = outputs(binding, language.identifiers(output_names.clone()), &machine.start);
        let events = Events::new(binding, model, machine, &inputs, &outputs);
        let planned =
            |all: Vec<Event>| all.into_iter().filter_map(|event| events.event(event)).collect();
        Scan {
            raised: planned(binding.schedule.raised()),
            commands: planned(binding.schedule.commands()),
            commands_per_scan: binding.commands_per_scan,
            longest_interval_ms: LONGEST_SCAN_MS,
            halts: binding.halts,
            reset: binding.reset.map(|at| inputs[at].identifier.clone()),
            input_aliases: aliases(input_names),
            output_aliases: aliases(output_names),
            inputs,
            outputs,
        }
    }
}

fn outputs(binding: &Binding, identifiers: Vec<String>, start: &[u32]) -> Vec<ScanOutput> {
    let (followed, mut tests) = (binding.followed_slots(), 0..);
    let output = |(Output { signal, drive, safe }, identifier): (&Output, String)| {
        let (initial, test) = match drive {
            Drive::Events { initial } => (*initial, None),
            Drive::Fault => (false, None),
            // What a sensor says is not known before the first scan.
            Drive::When(when) if when.slots().iter().any(|slot| followed.contains(slot)) => {
                (*safe, tests.next())
            }
            Drive::When(when) => (when.holds(start), tests.next()),
        };
        ScanOutput {
            identifier,
            comment: comment(&signal.name),
            signal: signal.clone(),
            initial,
            safe: *safe,
            shows_fault: matches!(drive, Drive::Fault),
            test,
        }
    };
    binding.outputs.iter().zip(identifiers).map(output).collect()
}

/// What is needed to make each [`ScanEvent`].
struct Events<'a> {
    binding: &'a Binding,
    model: &'a Model,
    machine: &'a Machine,
    inputs: &'a [ScanInput],
    outputs: &'a [ScanOutput],
    /// For each slot, the uncontrollable events that change it and that an input raises.
    changed_by: HashMap<usize, Vec<Event>>,
    delays: Vec<Event>,
}

impl<'a> Events<'a> {
    fn new(
        binding: &'a Binding,
        model: &'a Model,
        machine: &'a Machine,
        inputs: &'a [ScanInput],
        outputs: &'a [ScanOutput],
    ) -> Events<'a> {
        let (mut changed_by, mut delays) = (HashMap::<_, Vec<_>>::new(), Vec::new());
        for (rule, (event, trigger)) in model.rules().all.iter().zip(binding.schedule.triggers()) {
            if !event.is_controllable() && trigger.input().is_some() {
                rule.written().for_each(|slot| changed_by.entry(slot).or_default().push(event));
            }
            delays.extend(trigger.is_delay().then_some(event));
        }
        Events { binding, model, machine, inputs, outputs, changed_by, delays }
    }

    fn trigger(&self, event: Event) -> &Trigger {
        &self.binding.schedule.0[&event].trigger
    }

    /// The number that the code has for `event`.
    fn number(&self, event: Event) -> usize {
        self.model.rules().all.partition_point(|rule| rule.event < event)
    }

    fn cause(&self, trigger: &Trigger) -> Option<Cause> {
        let name = |input: usize| self.inputs[input].identifier.clone();
        Some(match *trigger {
            Trigger::Never | Trigger::Unbound => return None,
            Trigger::Command { request } => Cause::Command { request: request.map(name) },
            Trigger::Edge { input, on, at_start } => {
                Cause::Edge { input: name(input), on, at_start }
            }
            Trigger::Level { input, on } => Cause::Level { input: name(input), on },
            Trigger::Sensor { input, on, slot, value } => {
                let field = self.machine.slots[slot].clone().expect("a sensor has two values");
                Cause::Sensor { input: name(input), on, field, value }
            }
            Trigger::Delay { milliseconds, .. } => Cause::Delay { milliseconds },
        })
    }

    /// The events from the plant that can change whether the event of `rule` may occur.
    fn input_events_affecting(&self, rule: &Rule) -> BTreeSet<Event> {
        let read = self.model.parts().read_by(&self.model.rules().exprs, rule);
        read.iter().filter_map(|slot| self.changed_by.get(slot)).flatten().copied().collect()
    }

    fn event(&self, event: Event) -> Option<ScanEvent> {
        let (number, trigger) = (self.number(event), self.trigger(event));
        // What the program decides must not rest on a part of the state that may be out of date.
        let is_decided = event.is_controllable() || trigger.is_command();
        let affecting = if is_decided {
            self.input_events_affecting(&self.model.rules().all[number])
        } else {
            BTreeSet::new()
        };
        let inputs = affecting.iter().filter_map(|&one| Some(self.trigger(one).input()?.0));
        let bouncing =
            BTreeSet::from_iter(inputs.filter(|&at| self.inputs[at].input.debounce_ms > 0));
        // The commands come after all raised events, and so need not wait for any.
        let is_ahead = |&one: &Event| {
            !trigger.is_command() && matches!(self.trigger(one), Trigger::Sensor { .. })
        };
        let changes = self.binding.listed.get(&event).into_iter().flatten();
        let (mut stops, mut starts) = (Vec::new(), Vec::new());
        for &delayed in &self.delays {
            match self.trigger(delayed) {
                &Trigger::Delay { after, milliseconds, .. } if after == event => {
                    starts.push((self.number(delayed), milliseconds))
                }
                delay => stops.extend(delay.is_withdrawn_by(event).then(|| self.number(delayed))),
            }
        }
        Some(ScanEvent {
            number,
            cause: self.cause(trigger)?,
            is_controllable: event.is_controllable(),
            bouncing: Vec::from_iter(bouncing),
            behind: affecting.into_iter().filter(is_ahead).map(|one| self.number(one)).collect(),
            outputs: changes.map(|&(at, on)| (self.outputs[at].identifier.clone(), on)).collect(),
            stops,
            starts,
        })
    }
}
