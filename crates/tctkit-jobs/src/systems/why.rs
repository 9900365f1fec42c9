//! The job that says why an event is not allowed.

use super::reasons;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::report::{Report, Summary};
use serde_json::Value;
use std::sync::Arc;
use tctkit_automata::{Event, EventNames};
use tctkit_models::Simulator;
use tctkit_synthesis::questions::start_for;
use tctkit_synthesis::{self as synthesis, Budget, Cause, initial_state};
use typed_builder::TypedBuilder;

/// A request to know why an event is not allowed in some state.
#[derive(TypedBuilder)]
#[builder(doc, field_defaults(setter(into)))]
#[non_exhaustive]
pub struct Why {
    /// The closed loop, from [`System::start`](crate::System::start).
    pub simulator: Simulator,
    /// The event, by its name or its number.
    pub event: String,
    /// The events that lead to the state, as a person types them or as a witness has them.
    #[builder(default)]
    pub after: String,
}

impl Why {
    /// Answers it.
    ///
    /// # Errors
    ///
    /// An event is unknown, the state cannot be reached that way, or a limit was reached.
    pub fn run(mut self, context: &mut Context) -> Result<Explained> {
        let model = self.simulator.system().model();
        let at_fault = |argument| move |error| Error::in_argument(argument, error);
        let [event] = reasons::events_in(&self.event, model).map_err(at_fault("event"))?[..] else {
            return Err(Error::in_argument("event", "it takes one event"));
        };
        let after = reasons::events_in(&self.after, model).map_err(at_fault("after"))?;
        let remark = replay_witness(&mut self.simulator, &after, &context.budget);
        remark.map_err(at_fault("after"))?.into_iter().for_each(|remark| context.warn(remark));
        Explained::new(&self.simulator, event, &context.budget)
    }
}

/// Takes all `events`, by whichever of their targets let it, or else none.
///
/// # Errors
///
/// One of them cannot occur, and the error says why.
pub fn replay(simulator: &mut Simulator, events: &[Event], budget: &Budget) -> Result<()> {
    let known = simulator.trace().len();
    let Err(furthest) = simulator.replay(events) else { return Ok(()) };
    let taken = &events[..furthest.trace().len() - known];
    let reason = Explained::new(&furthest, events[taken.len()], budget)?;
    Err(Error::new(match taken {
        [] => reason.text(),
        _ => format!("{}, {}", reasons::place(taken, &reason.names), reason.text()),
    }))
}

/// [`replay`] for a witness, which may begin in any initial state. If `simulator` has taken no event and
/// the `events` need another start, it goes there, and the result is a remark that says so.
///
/// # Errors
///
/// They cannot occur from any start, and the error says why not from the present one.
pub fn replay_witness(
    simulator: &mut Simulator,
    events: &[Event],
    budget: &Budget,
) -> Result<Option<String>> {
    let system = Arc::clone(simulator.system());
    if simulator.trace().is_empty()
        && simulator.clone().replay(events).is_err()
        && initial_state(system.normalized(), 1, budget)?.is_some()
        && let Some(start) = start_for(system.normalized(), events, None, budget)?
    {
        let changes = reasons::changes(system.model(), Some(simulator.state()), &start);
        *simulator = Simulator::starting_at(system, start);
        replay(simulator, events, budget)?;
        return Ok(
            changes.map(|changes| format!("these events need the initial state with {changes}"))
        );
    }
    replay(simulator, events, budget).map(|()| None)
}

/// The report of [`Why`].
#[non_exhaustive]
pub struct Explained {
    /// The answer.
    pub why: synthesis::Why,
    event: Event,
    names: EventNames,
}

impl Explained {
    /// Why `event` is not allowed where `simulator` is.
    ///
    /// # Errors
    ///
    /// A limit was reached.
    pub fn new(simulator: &Simulator, event: Event, budget: &Budget) -> Result<Explained> {
        let why = synthesis::why(simulator, event, budget)?;
        Ok(Explained { why, event, names: simulator.system().model().names().clone() })
    }

    pub(super) fn keys(&self) -> [(&'static str, Value); 4] {
        let path = reasons::in_json(&self.why.path, &self.names);
        [
            ("cause", self.why.cause.name().into()),
            ("path", path),
            ("by", self.why.by.clone().into()),
            ("details", self.why.details.clone().into()),
        ]
    }
}

impl Report for Explained {
    fn tell(&self, summary: &mut Summary) {
        summary.say(reasons::why(self.event, &self.why, &self.names));
        let when = if self.why.cause == Cause::Uncontrollable { "by then, " } else { "" };
        self.why.details.iter().for_each(|detail| summary.say(format_args!("  {when}{detail}")));
        self.keys().into_iter().for_each(|(key, value)| summary.set(key, value));
    }

    fn is_yes(&self) -> bool {
        self.why.cause == Cause::Enabled
    }
}
