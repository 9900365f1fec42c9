//! The report on a closed loop that `ask` gives when there is no question.

use super::reasons;
use crate::report::Summary;
use serde_json::json;
use tctkit_automata::Event;
use tctkit_files::words;
use tctkit_models::ClosedLoop;
use tctkit_synthesis::questions::{Census, Refusal, Search, Witness, census};
use tctkit_synthesis::{Budget, Error};

pub(super) struct Inspection {
    refusal: Option<Refusal>,
    /// A run after which no marker state can be reached.
    blocking: Option<Witness>,
    census: Census,
}

impl Inspection {
    pub fn of(system: &ClosedLoop, search: Search, budget: &Budget) -> Result<Inspection, Error> {
        let model = system.normalized();
        let census = census(model, search.engine, budget)?;
        // A supervisor that was synthesized is controllable and nonblocking by its definition.
        if system.guards().is_some() {
            return Ok(Inspection { refusal: None, blocking: None, census });
        }
        let blocking = search.way_to_trap(model, &model.marking(), budget)?;
        Ok(Inspection { refusal: search.refusal(system, budget)?, blocking, census })
    }

    /// Whether it is controllable and nonblocking.
    pub fn is_sound(&self) -> bool {
        self.refusal.is_none() && self.blocking.is_none()
    }

    pub fn tell(&self, summary: &mut Summary, system: &ClosedLoop) {
        let (parts, Census { states, never, unreached }) = (system.model().parts(), &self.census);
        summary.say(words::count(states, "reachable state"));
        summary.say(match &self.refusal {
            None => "controllable: yes".into(),
            Some(refusal) => format!("controllable: no, {}", refusal_in_words(refusal, system)),
        });
        summary.say(match &self.blocking {
            None => "nonblocking: yes".into(),
            Some(run) => format!(
                "nonblocking: no, since no marker state can be reached after the witness\n{}",
                reasons::witness(system, &run.states[0], &run.events)
            ),
        });
        let location = |&(slot, state): &(usize, u32)| {
            format!("{}.{}", parts.slot_name(slot), parts.value_name(slot, state))
        };
        let unreached = Vec::from_iter(unreached.iter().map(location));
        let events = words::some(never.iter().map(|&event| parts.event_name(event)));
        summary.say(format_args!("events that never occur: {events}"));
        summary.say(format_args!("locations that are never reached: {}", words::some(&unreached)));

        let in_json = |events: &[Event]| reasons::in_json(events, &parts.names);
        let witnesses = json!({
            "controllable": self.refusal.as_ref().map(|refusal| in_json(&with_refused(refusal))),
            "nonblocking": self.blocking.as_ref().map(|run| in_json(&run.events)),
        });
        summary.set("controllable", self.refusal.is_none());
        summary.set("nonblocking", self.blocking.is_none());
        summary.set("witnesses", witnesses);
        summary.set("never", in_json(never));
        summary.set("unreached", unreached);
        summary.set_number("states", states);
    }
}

/// The events that lead to a refusal, and last the one that is refused.
fn with_refused(refusal: &Refusal) -> Vec<Event> {
    [&refusal.before.events[..], &[refusal.event]].concat()
}

/// Who refuses which uncontrollable event, and a line with the witness.
pub(crate) fn refusal_in_words(refusal: &Refusal, system: &ClosedLoop) -> String {
    let (event, by) = (system.model().parts().event_name(refusal.event), words::some(&refusal.by));
    let witness = reasons::witness(system, &refusal.before.states[0], &with_refused(refusal));
    format!("the uncontrollable event {event} is refused by {by}\n{witness}")
}
