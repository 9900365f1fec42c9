//! How the events of a model meet inputs and outputs. It is read from TOML.

use crate::Error;
use indexmap::IndexMap;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, HashSet};
use std::ops::Range;
use tctkit_automata::Event;
use tctkit_models::Model;
use toml::Spanned;

const VERSION: u32 = 1;
const USUAL_COMMANDS: u16 = 16;
/// The clock counts milliseconds in 32 bits, and may wrap.
const LONGEST_DELAY: u32 = 1 << 30;

type Name = Spanned<String>;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    version: Option<Spanned<u32>>,
    commands_per_scan: Option<Spanned<u16>>,
    reset: Option<Name>,
    #[serde(default)]
    input: IndexMap<Name, StoredSignal>,
    #[serde(default)]
    output: IndexMap<Name, StoredSignal>,
    #[serde(default)]
    event: IndexMap<Name, StoredEvent>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "a number, or a name such as \"A0\"")]
enum Pin {
    Number(u8),
    Name(String),
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StoredSignal {
    pin: Option<Spanned<Pin>>,
    address: Option<Name>,
    inverted: bool,
    pullup: Option<Spanned<bool>>,
    initial: Option<Spanned<bool>>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct StoredEvent {
    rising: Option<Name>,
    falling: Option<Name>,
    high: Option<Name>,
    low: Option<Name>,
    after: Option<Name>,
    delay_ms: Option<Spanned<u32>>,
    cancel: Vec<Name>,
    command: Option<bool>,
    request: Option<Name>,
    set: Vec<Name>,
    clear: Vec<Name>,
    priority: i32,
}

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
    pub(crate) commands_per_scan: u16,
    pub(crate) reset: Option<usize>,
    pub(crate) inputs: Vec<Signal>,
    pub(crate) outputs: Vec<Signal>,
    pub(crate) events: BTreeMap<Event, Bound>,
}

struct Reader<'a> {
    text: &'a str,
    model: &'a Model,
    stored: &'a Stored,
}

fn mistake(text: &str, span: Range<usize>, cause: impl Into<String>) -> Error {
    Error::Binding {
        line: 1 + text.bytes().take(span.start).filter(|&byte| byte == b'\n').count(),
        cause: cause.into(),
    }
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
            commands_per_scan: USUAL_COMMANDS,
            reset: None,
            inputs: Vec::new(),
            outputs: Vec::new(),
            events: model.events().into_iter().map(usual).collect(),
        }
    }

    /// The binding of `model` in `text`.
    pub fn parse(text: &str, model: &Model) -> Result<Binding, Error> {
        let stored: Stored = toml::from_str(text)
            .map_err(|error| mistake(text, error.span().unwrap_or_default(), error.message()))?;
        let reader = Reader { text, model, stored: &stored };
        if let Some(version) =
            stored.version.as_ref().filter(|version| *version.get_ref() != VERSION)
        {
            return reader.wrong(
                version,
                format!(
                    "this is version {} of the binding, and this tctkit reads {VERSION}",
                    version.get_ref()
                ),
            );
        }
        let mut binding = Binding::empty(model);
        match &stored.commands_per_scan {
            Some(bound) if !(1..=10_000).contains(bound.get_ref()) => {
                return reader.wrong(bound, "`commands_per_scan` must be from 1 to 10000");
            }
            bound => {
                binding.commands_per_scan =
                    bound.as_ref().map_or(USUAL_COMMANDS, |bound| *bound.get_ref())
            }
        }
        binding.reset = stored.reset.as_ref().map(|name| reader.input(name)).transpose()?;
        let mut taken = HashSet::new();
        binding.inputs = stored
            .input
            .iter()
            .map(|(name, one)| reader.signal(name, one, true, &mut taken))
            .collect::<Result<_, _>>()?;
        binding.outputs = stored
            .output
            .iter()
            .map(|(name, one)| reader.signal(name, one, false, &mut taken))
            .collect::<Result<_, _>>()?;
        let mut met = HashSet::new();
        for (name, one) in &stored.event {
            let event = reader.event(name)?;
            if !met.insert(event) {
                return reader.wrong(name, "this event is bound twice");
            }
            binding.events.insert(event, reader.bound(name, event, one)?);
        }
        Ok(binding)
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

impl Reader<'_> {
    fn wrong<T, U>(&self, at: &Spanned<U>, cause: impl Into<String>) -> Result<T, Error> {
        Err(mistake(self.text, at.span(), cause))
    }

    fn unknown<T>(
        &self,
        name: &Name,
        what: &str,
        known: impl Iterator<Item = String>,
    ) -> Result<T, Error> {
        let nearest = known.min_by_key(|other| strsim::damerau_levenshtein(other, name.get_ref()));
        let hint = nearest.map_or(String::new(), |nearest| format!("; the nearest is `{nearest}`"));
        self.wrong(name, format!("there is no {what} `{}`{hint}", name.get_ref()))
    }

    fn position(
        &self,
        name: &Name,
        what: &str,
        signals: &IndexMap<Name, StoredSignal>,
    ) -> Result<usize, Error> {
        signals.get_index_of(name).map_or_else(
            || self.unknown(name, what, signals.keys().map(|key| key.get_ref().clone())),
            Ok,
        )
    }

    fn input(&self, name: &Name) -> Result<usize, Error> {
        self.position(name, "input", &self.stored.input)
    }

    fn event(&self, name: &Name) -> Result<Event, Error> {
        let known =
            || self.model.events().into_iter().map(|event| self.model.parts().event_name(event));
        self.model
            .event_called(name.get_ref())
            .map_or_else(|| self.unknown(name, "event", known()), Ok)
    }

    /// Pins and addresses go into code as they are, so they must be nothing else. Each is `taken` once.
    fn signal(
        &self,
        name: &Name,
        stored: &StoredSignal,
        is_input: bool,
        taken: &mut HashSet<String>,
    ) -> Result<Signal, Error> {
        let mut signal = Signal {
            name: name.get_ref().clone(),
            pin: None,
            address: None,
            inverted: stored.inverted,
            pullup: false,
            initial: false,
        };
        if let Some(pin) = &stored.pin {
            let text = match pin.get_ref() {
                Pin::Number(number) => number.to_string(),
                Pin::Name(name) => name.clone(),
            };
            if text.is_empty()
                || !text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
            {
                return self.wrong(pin, "a pin is a number, or a name such as \"A0\"");
            }
            if !taken.insert(text.clone()) {
                return self.wrong(pin, format!("pin {text} is used twice"));
            }
            signal.pin = Some(text);
        }
        if let Some(address) = &stored.address {
            let (text, start) =
                (address.get_ref().to_uppercase(), if is_input { "%I" } else { "%Q" });
            let place = text
                .strip_prefix(start)
                .or(text.strip_prefix("%M"))
                .map(|rest| rest.strip_prefix('X').unwrap_or(rest));
            if !place.is_some_and(|place| {
                place
                    .split('.')
                    .all(|part| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit()))
            }) {
                return self.wrong(
                    address,
                    format!("expected the address of a bit, such as \"{start}X0.1\""),
                );
            }
            if !taken.insert(text.clone()) {
                return self.wrong(address, format!("the address {text} is used twice"));
            }
            signal.address = Some(text);
        }
        match (&stored.pullup, &stored.initial) {
            (Some(pullup), _) if !is_input => self.wrong(pullup, "`pullup` is for an input"),
            (_, Some(initial)) if is_input => self.wrong(initial, "`initial` is for an output"),
            (pullup, initial) => {
                let [pullup, initial] =
                    [pullup, initial].map(|flag| flag.as_ref().is_some_and(|flag| *flag.get_ref()));
                Ok(Signal { pullup, initial, ..signal })
            }
        }
    }

    fn bound(&self, name: &Name, event: Event, stored: &StoredEvent) -> Result<Bound, Error> {
        let StoredEvent {
            rising,
            falling,
            high,
            low,
            after,
            delay_ms,
            cancel,
            command,
            request,
            set,
            clear,
            priority,
        } = stored;
        let mut raised = Vec::new();
        for (input, is_edge, on) in
            [(rising, true, true), (falling, true, false), (high, false, true), (low, false, false)]
        {
            let input = input.as_ref().map(|input| self.input(input)).transpose()?;
            raised.extend(input.map(|input| {
                if is_edge { Trigger::Edge(input, on) } else { Trigger::Level(input, on) }
            }));
        }
        match (after, delay_ms) {
            (_, Some(delay)) if *delay.get_ref() > LONGEST_DELAY => {
                return self.wrong(delay, format!("the longest delay is {LONGEST_DELAY} ms"));
            }
            (Some(after), Some(delay)) => {
                let cancel =
                    cancel.iter().map(|name| self.event(name)).collect::<Result<_, _>>()?;
                raised.push(Trigger::Delay {
                    after: self.event(after)?,
                    milliseconds: *delay.get_ref(),
                    cancel,
                });
            }
            (None, None) if cancel.is_empty() => {}
            _ => return self.wrong(name, "a delay needs both `after` and `delay_ms`"),
        }
        let is_command =
            command.unwrap_or(raised.is_empty() && (event.is_controllable() || request.is_some()));
        let trigger =
            match (raised.pop(), request) {
                _ if !raised.is_empty() => return self.wrong(
                    name,
                    "an event has at most one of `rising`, `falling`, `high`, `low` and `after`",
                ),
                (Some(_), _) if is_command => {
                    return self.wrong(
                        name,
                        "a command fires by itself, so nothing raises it; `request` makes it wait",
                    );
                }
                (_, Some(request)) if !is_command => {
                    return self.wrong(request, "only a command waits for a request");
                }
                (None, request) if is_command => {
                    Trigger::Command(request.as_ref().map(|name| self.input(name)).transpose()?)
                }
                (raised, _) => raised.unwrap_or(Trigger::Never),
            };
        if let Some(both) = clear.iter().find(|name| set.contains(name)) {
            return self.wrong(both, format!("`{}` is both set and cleared", both.get_ref()));
        }
        let changes =
            set.iter().map(|name| (name, true)).chain(clear.iter().map(|name| (name, false)));
        let outputs =
            changes.map(|(name, on)| Ok((self.position(name, "output", &self.stored.output)?, on)));
        Ok(Bound { trigger, outputs: outputs.collect::<Result<_, Error>>()?, priority: *priority })
    }
}
