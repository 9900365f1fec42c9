//! Arguments that are allowed and seldom meant.

use super::projection::{Projection, alphabet};
use super::request::Call;
use indexmap::IndexSet;
use std::collections::BTreeSet;
use tctkit_automata::{Automaton, Event, EventNames, StateId};
use tctkit_files::words;

/// Arguments that are allowed and seldom meant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Caution {
    /// No operand has these events of a list.
    Absent {
        /// Which list: null, image, forcible or preemptible.
        list: &'static str,
        /// The events.
        events: Vec<Event>,
    },
    /// The specification never mentions these events of the plant, so it forbids them.
    Unmentioned(Vec<Event>),
    /// The timeout is uncontrollable, so nothing can be forced.
    EvenTimeout(Event),
    /// The timeout is an event of the operand already.
    UsedTimeout(Event),
    /// Only one operand of Nonconflict has these events, so the meet blocks them.
    Unshared(Vec<Event>),
    /// The supervisor of Condat never mentions these events of the plant, so it disables them.
    Unsupervised(Vec<Event>),
}

impl Caution {
    /// The caution in words.
    pub fn text(&self, names: &EventNames) -> String {
        match self {
            Caution::Absent { list, events } => {
                format!("no operand has these {list} events: {}", words::events(events, names))
            }
            Caution::Unmentioned(events) => format!(
                "the specification never mentions these events of the plant, so as in TCT they are forbidden everywhere: {}",
                words::events(events, names)
            ),
            Caution::Unshared(events) => format!(
                "the alphabets differ, and as in TCT the meet blocks the events that only one has: {}\n  \
                 help: `nonblocking` tests the sync, which is how modular supervisors work together",
                words::events(events, names)
            ),
            Caution::Unsupervised(events) => format!(
                "the alphabets differ, and as in TCT the supervisor disables the events that it never mentions: {}\n  \
                 help: if they should be free, `selfloop` it on them first, or give `condat` its `sync` with the plant",
                words::events(events, names)
            ),
            Caution::EvenTimeout(event) => format!(
                "the timeout {event} is even, so no supervisor can disable it to force an event"
            ),
            Caution::UsedTimeout(event) => format!(
                "the timeout {} is already in use as an event of the operand",
                words::event(*event, names)
            ),
        }
    }
}

impl Call {
    /// What is odd about this call on `operands`. It takes no time to find out.
    pub fn cautions(&self, operands: &[&Automaton]) -> Vec<Caution> {
        let present = alphabet(operands);
        let absent = |list, events: &[Event]| {
            let events = Vec::from_iter(
                BTreeSet::from_iter(events.iter().copied()).difference(&present).copied(),
            );
            (!events.is_empty()).then_some(Caution::Absent { list, events })
        };
        let mut cautions = Vec::new();
        match (self, operands) {
            (Call::Supcon(_), [plant, spec]) if !spec.is_empty() => {
                let events =
                    Vec::from_iter(alphabet(&[plant]).difference(&alphabet(&[spec])).copied());
                cautions.extend((!events.is_empty()).then_some(Caution::Unmentioned(events)));
            }
            (Call::Nonconflict, [a, b]) => {
                let events = Vec::from_iter(&alphabet(&[a]) ^ &alphabet(&[b]));
                let is_odd = !events.is_empty() && !seems_part_of(a, b) && !seems_part_of(b, a);
                cautions.extend(is_odd.then_some(Caution::Unshared(events)));
            }
            (Call::Condat, [plant, supervisor]) => {
                let events = Vec::from_iter(&alphabet(&[plant]) - &alphabet(&[supervisor]));
                let is_odd = !events.is_empty() && !seems_part_of(supervisor, plant);
                cautions.extend(is_odd.then_some(Caution::Unsupervised(events)));
            }
            (&Call::Force { ref forcible, ref preemptible, timeout }, _) => {
                cautions.extend(absent("forcible", forcible));
                cautions.extend(absent("preemptible", preemptible));
                cautions
                    .extend((!timeout.is_controllable()).then_some(Caution::EvenTimeout(timeout)));
                cautions
                    .extend(present.contains(&timeout).then_some(Caution::UsedTimeout(timeout)));
            }
            _ => {}
        }
        match self.projection() {
            Some(Projection::Null(events)) => cautions.extend(absent("null", events)),
            // A projection is often onto the alphabet of a larger system.
            Some(Projection::Image(_)) if matches!(self, Call::Project(_)) => {}
            Some(Projection::Image(events)) => cautions.extend(absent("image", events)),
            _ => {}
        }
        cautions
    }
}

/// Whether the short strings of `part` are all strings of `whole`. A supervisor of TCT's forgets the events
/// that it always disables, and this tells it from one that was made for a smaller alphabet.
fn seems_part_of(part: &Automaton, whole: &Automaton) -> bool {
    const PAIRS_TRIED: usize = 1000;
    let start =
        (!part.is_empty() && !whole.is_empty()).then_some((StateId::INITIAL, StateId::INITIAL));
    let mut pairs = IndexSet::<_>::from_iter(start);
    for next in 0..PAIRS_TRIED {
        let Some(&(own, other)) = pairs.get_index(next) else { break };
        for (event, target) in part.outgoing(own) {
            let Some(partner) = whole.step(other, event) else { return false };
            pairs.insert((target, partner));
        }
    }
    true
}
