//! The inputs and the outputs of a binding.
//!
//! Pins and addresses go into the code as they are, so they must be nothing else.

use super::reader::{FIRST_VERSION, Reader, mistake};
use super::stored::{Name, Pin, StoredSignal};
use super::value::{Binding, Drive, Input, Output, Signal};
use crate::Error;
use std::collections::HashMap;
use toml::Spanned;

/// The pins and the addresses that are in use.
#[derive(Default)]
struct Places {
    /// The key is the normal spelling, and the value is the file's own spelling with its place.
    taken: HashMap<String, Spanned<String>>,
    tolerated: Vec<String>,
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The `digits` of a number without leading zeros, which C would take for octal.
fn decimal(digits: &str) -> &str {
    &digits[digits[..digits.len() - 1].bytes().take_while(|&byte| byte == b'0').count()..]
}

fn flag(value: Option<&Spanned<bool>>) -> bool {
    value.is_some_and(|value| *value.get_ref())
}

impl Reader<'_> {
    pub fn signals(&self, binding: &mut Binding) -> Result<(), Error> {
        let mut places = Places::default();
        for (name, stored) in &self.stored.input {
            let signal = self.signal(name, stored, "%I", &mut places)?;
            binding.inputs.push(self.input(signal, stored)?);
        }
        let fault = self.since_version_2("fault", &self.stored.fault)?;
        let fault = fault.map(|name| self.output_called(name)).transpose()?;
        for (at, (name, stored)) in self.stored.output.iter().enumerate() {
            let signal = self.signal(name, stored, "%Q", &mut places)?;
            binding.outputs.push(self.output(signal, stored, fault == Some(at))?);
        }
        binding.tolerated = places.tolerated;
        Ok(())
    }

    fn input(&self, signal: Signal, stored: &StoredSignal) -> Result<Input, Error> {
        self.refuse(&stored.initial, "`initial` is for an output")?;
        self.refuse(&stored.safe, "`safe` is for an output")?;
        self.refuse(&stored.when, "`when` is for an output; an input has `is`")?;
        let debounce = self.since_version_2("debounce_ms", &stored.debounce_ms)?;
        let debounce_ms = debounce.map_or(Ok(0), |time| self.milliseconds(time))?;
        Ok(Input { signal, pullup: flag(stored.pullup.as_ref()), debounce_ms })
    }

    fn output(
        &self,
        signal: Signal,
        stored: &StoredSignal,
        shows_fault: bool,
    ) -> Result<Output, Error> {
        self.refuse(&stored.pullup, "`pullup` is for an input")?;
        self.refuse(&stored.debounce_ms, "`debounce_ms` is for an input")?;
        self.refuse(&stored.is, "`is` is for an input; an output has `when`")?;
        let drive = match self.since_version_2("when", &stored.when)? {
            _ if shows_fault => {
                let cause = |key| format!("this output shows the fault, so it takes no `{key}`");
                self.refuse(&stored.when, cause("when"))?;
                self.refuse(&stored.initial, cause("initial"))?;
                self.refuse(&stored.safe, cause("safe"))?;
                Drive::Fault
            }
            Some(text) => {
                self.refuse(&stored.initial, "`when` also decides the value at the start")?;
                Drive::When(self.predicate(text)?)
            }
            None => Drive::Events { initial: flag(stored.initial.as_ref()) },
        };
        Ok(Output { signal, drive, safe: flag(self.since_version_2("safe", &stored.safe)?) })
    }

    /// Its address must lie in this `area` of a PLC, or among the markers.
    fn signal(
        &self,
        name: &Name,
        stored: &StoredSignal,
        area: &str,
        places: &mut Places,
    ) -> Result<Signal, Error> {
        Ok(Signal {
            name: name.get_ref().clone(),
            pin: stored.pin.as_ref().map(|pin| self.pin(pin, places)).transpose()?,
            address: stored
                .address
                .as_ref()
                .map(|text| self.address(text, area, places))
                .transpose()?,
            inverted: stored.inverted,
        })
    }

    fn pin(&self, pin: &Spanned<Pin>, places: &mut Places) -> Result<String, Error> {
        let written = match pin.get_ref() {
            Pin::Number(number) => number.to_string(),
            Pin::Name(name) => name.clone(),
        };
        if written.is_empty()
            || !written.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        {
            return self.wrong(pin, "a pin is a number, or a name such as \"A0\"");
        }
        let plain = if is_number(&written) { decimal(&written) } else { &written };
        self.claim(pin, format!("pin {plain}"), &written, places)?;
        Ok(plain.into())
    }

    fn address(&self, address: &Name, area: &str, places: &mut Places) -> Result<String, Error> {
        let written = address.get_ref().to_uppercase();
        let own_area = [area, "%M"].into_iter().find(|&one| written.starts_with(one));
        let place = own_area.map_or("", |area| &written[area.len()..]);
        // With a star, the engineering tool assigns the address.
        if place == "*" {
            return Ok(written);
        }
        let parts = place.strip_prefix('X').unwrap_or(place).split('.');
        let Some(own_area) = own_area.filter(|_| parts.clone().all(is_number)) else {
            return self.wrong(
                address,
                format_args!(
                    "expected the address of a bit, such as \"{area}X0.1\", or \"{area}*\""
                ),
            );
        };
        let bit = Vec::from_iter(parts.map(decimal)).join(".");
        self.claim(address, format!("the address {own_area}X{bit}"), &written, places)?;
        Ok(written)
    }

    /// Takes `place`, which the file has `written` in its own way.
    fn claim<T>(
        &self,
        at: &Spanned<T>,
        place: String,
        written: &str,
        places: &mut Places,
    ) -> Result<(), Error> {
        let claim = Spanned::new(at.span(), written.to_owned());
        let Some(other) = places.taken.insert(place.clone(), claim.clone()) else { return Ok(()) };
        // The signals come in the order of their names, and the mistake is the one later in the file.
        let mut both = [claim, other];
        both.sort_by_key(|one| one.span().start);
        let [earlier, later] = both;
        let twice = mistake(self.text, later.span(), format_args!("{place} is used twice"));
        // Files of the first version with two spellings of one place were taken, and must still open.
        if self.version > FIRST_VERSION || earlier.get_ref() == later.get_ref() {
            return Err(twice);
        }
        places.taken.insert(place, earlier);
        places.tolerated.push(twice.to_string());
        Ok(())
    }
}
