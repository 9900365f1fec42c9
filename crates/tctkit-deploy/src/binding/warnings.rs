//! What a binding allows, and its author may not have meant.

use super::reader::FIRST_VERSION;
use super::value::{Binding, Drive};
use std::collections::BTreeSet;
use tctkit_automata::Event;
use tctkit_models::internal::{Predicate, Rule};
use tctkit_models::{ClosedLoop, Model};

/// On an Uno and a Nano, the analog pin `A0` has this number, and the others follow it.
const FIRST_ANALOG_PIN: u32 = 14;

/// Whether the event of `rule` can change what some part of `predicate` says.
fn affects(rule: &Rule, predicate: &Predicate) -> bool {
    let read = predicate.slots();
    rule.parties.iter().any(|party| {
        let owner = party.owner.filter(|owner| read.contains(owner));
        party.actions.iter().any(|action| {
            owner
                .is_some_and(|owner| predicate.distinguishes(owner, [action.source, action.target]))
                || action.updates.iter().any(|&(slot, _)| read.contains(&(slot as usize)))
        })
    })
}

impl Binding {
    /// The commands that its file neither names nor ties to an output by `when`, ascending.
    pub fn unmentioned(&self, model: &Model) -> Vec<Event> {
        let is_mentioned = |rule: &Rule| {
            self.listed.contains_key(&rule.event)
                || self.schedule.triggers().any(|(_, trigger)| trigger.is_withdrawn_by(rule.event))
                || self.predicates().any(|predicate| affects(rule, predicate))
        };
        let commands =
            model.rules().all.iter().filter(|rule| rule.is_offered && self.is_command(rule.event));
        commands.filter(|rule| !is_mentioned(rule)).map(|rule| rule.event).collect()
    }

    /// What else should be said of it for any target.
    pub fn warnings(&self, system: &ClosedLoop) -> Vec<String> {
        let mut warnings = self.tolerated.clone();
        if self.version == Some(FIRST_VERSION) {
            warnings.push("in version 1 of the binding, the program runs on after a fault; write `version = 2` to have it halt with safe outputs".into());
        }
        let start = system.initial_state(0).unwrap_or_default();
        warnings.extend(
            (0..self.outputs.len())
                .filter_map(|output| self.wrong_start(output, system.model(), &start)),
        );
        warnings
    }

    /// A warning if the output starts unlike a plant: the events that enter the plant's initial location
    /// give the output the opposite of its initial value.
    fn wrong_start(&self, output: usize, model: &Model, start: &[u32]) -> Option<String> {
        let Drive::Events { initial } = self.outputs[output].drive else { return None };
        let giving = |value: bool| {
            let events =
                self.listed.iter().filter(move |(_, changes)| changes.contains(&(output, value)));
            BTreeSet::from_iter(events.map(|(&event, _)| event))
        };
        let (agreeing, opposing) = (giving(initial), giving(!initial));
        let plants =
            model.components().iter().zip(start).enumerate().filter(|(_, (one, _))| one.is_plant());
        for (slot, (plant, &location)) in plants {
            let entering =
                plant.edges().filter(|edge| edge.target == location && edge.source != location);
            let entering = BTreeSet::from_iter(entering.map(|edge| edge.event));
            let leaves_by_agreeing =
                plant.edges().any(|edge| edge.source == location && agreeing.contains(&edge.event));
            if leaves_by_agreeing
                && !entering.is_disjoint(&opposing)
                && entering.is_disjoint(&agreeing)
            {
                let (name, location) =
                    (&self.outputs[output].signal.name, model.parts().value_name(slot, location));
                let [own, other] = [initial, !initial].map(|on| if on { "on" } else { "off" });
                return Some(format!(
                    "the output `{name}` starts {own}, but {} starts in {location}, where the events leave it {other}; give it `initial = {}`, or a `when`",
                    plant.name(),
                    !initial
                ));
            }
        }
        None
    }

    /// A warning for each analog pin that it also has by its number.
    pub fn pins_with_two_names(&self) -> Vec<String> {
        let pins = BTreeSet::from_iter(self.signals().filter_map(|signal| signal.pin.as_deref()));
        let twin = |name: &&str| {
            let number =
                name.strip_prefix('A')?.parse::<u32>().ok()?.checked_add(FIRST_ANALOG_PIN)?;
            let warning =
                || format!("the pins {name} and {number} are one pin on an Uno or a Nano");
            pins.contains(&*number.to_string()).then(warning)
        };
        pins.iter().filter_map(twin).collect()
    }
}
