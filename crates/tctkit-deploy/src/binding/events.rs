//! The events that a binding lists: what raises each, and which outputs it changes.

use super::reader::Reader;
use super::stored::{Name, StoredEvent};
use super::value::{Binding, Drive, Output};
use crate::Error;
use tctkit_automata::Event;
use tctkit_models::internal::{Scheduled, Trigger};

impl Reader<'_> {
    pub fn events(&self, binding: &mut Binding) -> Result<(), Error> {
        for (name, stored) in &self.stored.event {
            let event = self.event_called(name)?;
            let trigger = self.trigger(name, event, stored)?;
            binding.schedule.0.insert(event, Scheduled { trigger, priority: stored.priority });
            if binding.listed.insert(event, self.changes(stored, &binding.outputs)?).is_some() {
                return self.wrong(name, "this event is bound twice");
            }
        }
        Ok(())
    }

    fn trigger(&self, name: &Name, event: Event, stored: &StoredEvent) -> Result<Trigger, Error> {
        let mut triggers = self.triggers(name, stored)?;
        if triggers.len() > 1 {
            return self.wrong(
                name,
                "an event has at most one of `rising`, `falling`, `high`, `low` and `after`",
            );
        }
        let is_usually_command =
            triggers.is_empty() && (event.is_controllable() || stored.request.is_some());
        if !stored.command.unwrap_or(is_usually_command) {
            self.refuse(&stored.request, "only a command waits for a request")?;
            return Ok(triggers.pop().unwrap_or(Trigger::Never));
        }
        if !triggers.is_empty() {
            return self.wrong(
                name,
                "a command fires by itself, so nothing raises it; `request` makes it wait",
            );
        }
        let request = stored.request.as_ref().map(|name| self.input_called(name));
        Ok(Trigger::Command { request: request.transpose()? })
    }

    /// The edges, levels and delays that the file gives for the event.
    fn triggers(&self, name: &Name, stored: &StoredEvent) -> Result<Vec<Trigger>, Error> {
        let mut triggers = Vec::new();
        for (edge, level, on) in
            [(&stored.rising, &stored.high, true), (&stored.falling, &stored.low, false)]
        {
            if let Some(name) = edge {
                triggers.push(Trigger::Edge {
                    input: self.input_called(name)?,
                    on,
                    at_start: false,
                });
            }
            if let Some(name) = level {
                triggers.push(Trigger::Level { input: self.input_called(name)?, on });
            }
        }
        match (&stored.after, &stored.delay_ms) {
            (Some(after), Some(delay)) => triggers.push(Trigger::Delay {
                after: self.event_called(after)?,
                milliseconds: self.milliseconds(delay)?,
                cancel: stored
                    .cancel
                    .iter()
                    .map(|name| self.event_called(name))
                    .collect::<Result<_, _>>()?,
            }),
            (None, None) if stored.cancel.is_empty() => {}
            _ => return self.wrong(name, "a delay needs both `after` and `delay_ms`"),
        }
        Ok(triggers)
    }

    /// The positions of the `outputs` that the event changes, with their new values.
    fn changes(
        &self,
        stored: &StoredEvent,
        outputs: &[Output],
    ) -> Result<Vec<(usize, bool)>, Error> {
        if let Some(both) = stored.clear.iter().find(|name| stored.set.contains(name)) {
            return self.wrong(both, format_args!("`{}` is both set and cleared", both.get_ref()));
        }
        let change = |(name, on): (&Name, bool)| {
            let position = self.output_called(name)?;
            let reason = match outputs[position].drive {
                Drive::Events { .. } => return Ok((position, on)),
                Drive::When(_) => "has a `when`",
                Drive::Fault => "shows the fault",
            };
            self.wrong(
                name,
                format_args!("`{}` {reason}, so no event sets or clears it", name.get_ref()),
            )
        };
        let set = stored.set.iter().map(|name| (name, true));
        set.chain(stored.clear.iter().map(|name| (name, false))).map(change).collect()
    }
}
