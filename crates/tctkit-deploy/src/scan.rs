//! One scan under a binding, as the templates need it.

use crate::binding::{Binding, Signal, Trigger};
use crate::spelling::{Identifiers, comment};
use serde::Serialize;

#[derive(Serialize)]
pub(crate) struct Wire {
    pub identifier: String,
    pub comment: String,
    #[serde(flatten)]
    pub signal: Signal,
}

/// An event that something raises, or a command.
#[derive(Default, Serialize)]
pub(crate) struct Cue {
    pub number: usize,
    /// `edge`, `level`, `delay` or `command`.
    pub kind: &'static str,
    /// The identifier of the input that raises or requests it, and at which value.
    input: Option<String>,
    on: bool,
    milliseconds: u32,
    /// Whether it is a fault if it is raised and cannot occur.
    is_certain: bool,
    outputs: Vec<(String, bool)>,
    /// The delays that it stops, by the numbers of their events; and those that it then starts, with their times.
    stops: Vec<usize>,
    starts: Vec<(usize, u32)>,
}

#[derive(Serialize)]
pub(crate) struct Scan {
    pub inputs: Vec<Wire>,
    pub outputs: Vec<Wire>,
    /// Both in the order in which they are tried.
    pub raised: Vec<Cue>,
    commands: Vec<Cue>,
    bound: u16,
    reset: Option<String>,
}

fn wires(signals: &[Signal]) -> Vec<Wire> {
    let mut names = Identifiers::default();
    signals
        .iter()
        .map(|signal| Wire {
            identifier: names.of(&signal.name),
            comment: comment(&signal.name),
            signal: signal.clone(),
        })
        .collect()
}

impl Scan {
    pub fn new(binding: &Binding) -> Scan {
        let (inputs, outputs) = (wires(&binding.inputs), wires(&binding.outputs));
        let input = |at: usize| Some(inputs[at].identifier.clone());
        let delays = Vec::from_iter(
            binding
                .events
                .values()
                .enumerate()
                .filter(|(_, bound)| matches!(bound.trigger, Trigger::Delay { .. })),
        );
        let mut order = Vec::from_iter(binding.events.iter().enumerate());
        order.sort_by_key(|(_, (_, bound))| std::cmp::Reverse(bound.priority));

        let mut cues = Vec::new();
        for (number, (event, bound)) in order {
            let is_certain = !event.is_controllable();
            let mut cue = match bound.trigger {
                Trigger::Never => continue,
                Trigger::Command(request) => {
                    Cue { kind: "command", input: request.and_then(input), ..Cue::default() }
                }
                Trigger::Edge(at, on) => {
                    Cue { kind: "edge", input: input(at), on, is_certain, ..Cue::default() }
                }
                Trigger::Level(at, on) => {
                    Cue { kind: "level", input: input(at), on, ..Cue::default() }
                }
                Trigger::Delay { milliseconds, .. } => {
                    Cue { kind: "delay", milliseconds, is_certain, ..Cue::default() }
                }
            };
            cue.outputs = bound
                .outputs
                .iter()
                .map(|&(at, on)| (outputs[at].identifier.clone(), on))
                .collect();
            for &(delayed, other) in &delays {
                let Trigger::Delay { after, milliseconds, cancel } = &other.trigger else {
                    continue;
                };
                cue.stops.extend(cancel.contains(event).then_some(delayed));
                cue.starts.extend((after == event).then_some((delayed, *milliseconds)));
            }
            cues.push(Cue { number, ..cue });
        }
        let (commands, raised) = cues.into_iter().partition(|cue| cue.kind == "command");
        Scan {
            reset: binding.reset.and_then(input),
            bound: binding.commands_per_scan,
            inputs,
            outputs,
            raised,
            commands,
        }
    }
}
