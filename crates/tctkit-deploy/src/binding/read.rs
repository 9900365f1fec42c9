//! From the text of a binding to its value, or to the line of its first mistake.

use super::reader::{FIRST_VERSION, LATEST_VERSION, Reader, mistake};
use super::sensors;
use super::stored::{OnFault, Stored};
use super::value::Binding;
use crate::Error;
use tctkit_automata::internal::HiddenLine;
use tctkit_models::Model;
use tctkit_models::internal::Trigger;

const MOST_COMMANDS: u16 = 10_000;
/// The timers of the Structured Text allow for scans that are up to a minute apart.
pub(crate) const LONGEST_SCAN_MS: u32 = 60_000;

impl Binding {
    /// The binding of `model` in `text`.
    ///
    /// # Errors
    ///
    /// The text has a mistake. The error has its line.
    pub fn parse(text: &str, model: &Model) -> Result<Binding, Error> {
        if let Some(hidden) = HiddenLine::find(text, "#") {
            return Err(mistake(text, hidden.offset..hidden.offset, hidden));
        }
        let stored: Stored = toml::from_str(text)
            .map_err(|error| mistake(text, error.span().unwrap_or_default(), error.message()))?;
        let version = stored.version.as_ref().map_or(FIRST_VERSION, |version| *version.get_ref());
        let reader = Reader { text, model, stored: &stored, version };
        if !(FIRST_VERSION..=LATEST_VERSION).contains(&version) {
            let cause = format!(
                "this is version {version} of the binding, and this tctkit reads {FIRST_VERSION} to {LATEST_VERSION}"
            );
            reader.refuse(&stored.version, cause)?;
        }

        let mut binding = Binding::empty(model);
        // From here on the file says what raises an event, and nothing else does.
        for scheduled in
            binding.schedule.0.values_mut().filter(|one| one.trigger == Trigger::Unbound)
        {
            scheduled.trigger = Trigger::Never;
        }
        reader.settings(&mut binding)?;
        reader.signals(&mut binding)?;
        reader.events(&mut binding)?;
        reader.sensors(&mut binding.schedule)?;
        sensors::recognise(model, &mut binding.schedule);
        Ok(binding)
    }
}

impl Reader<'_> {
    fn settings(&self, binding: &mut Binding) -> Result<(), Error> {
        let stored = self.stored;
        binding.version = Some(self.version);
        if let Some(bound) = &stored.commands_per_scan {
            if !(1..=MOST_COMMANDS).contains(bound.get_ref()) {
                return self.wrong(
                    bound,
                    format_args!("`commands_per_scan` must be from 1 to {MOST_COMMANDS}"),
                );
            }
            binding.commands_per_scan = *bound.get_ref();
        }
        if let Some(interval) = self.since_version_2("scan_ms", &stored.scan_ms)? {
            if !(1..=LONGEST_SCAN_MS).contains(interval.get_ref()) {
                return self.wrong(
                    interval,
                    format_args!("`scan_ms` must be from 1 to {LONGEST_SCAN_MS}"),
                );
            }
            binding.scan_ms = *interval.get_ref();
        }
        let on_fault = self.since_version_2("on_fault", &stored.on_fault)?;
        binding.halts = on_fault
            .map_or(self.version > FIRST_VERSION, |choice| *choice.get_ref() == OnFault::Halt);
        binding.reset = stored.reset.as_ref().map(|name| self.input_called(name)).transpose()?;
        Ok(())
    }
}
