//! From the text of a binding to its value, or to the line of its first mistake.

use super::stored::{Name, Pin, Stored, StoredEvent, StoredSignal};
use super::value::{Binding, Bound, Signal, Trigger};
use crate::Error;
use indexmap::IndexMap;
use std::collections::HashSet;
use std::ops::Range;
use tctkit_automata::Event;
use tctkit_automata::internal::HiddenLine;
use tctkit_models::Model;
use toml::Spanned;

const VERSION: u32 = 1;
const MOST_COMMANDS: u16 = 10_000;
/// The clock counts milliseconds in 32 bits, and may wrap.
const LONGEST_DELAY: u32 = 1 << 30;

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
    /// The binding of `model` in `text`.
    pub fn parse(text: &str, model: &Model) -> Result<Binding, Error> {
        if let Some(hidden) = HiddenLine::find(text, "#") {
            return Err(mistake(text, hidden.offset..hidden.offset, hidden.to_string()));
        }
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
        if let Some(bound) = &stored.commands_per_scan {
            if !(1..=MOST_COMMANDS).contains(bound.get_ref()) {
                let cause = format!("`commands_per_scan` must be from 1 to {MOST_COMMANDS}");
                return reader.wrong(bound, cause);
            }
            binding.commands_per_scan = *bound.get_ref();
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
