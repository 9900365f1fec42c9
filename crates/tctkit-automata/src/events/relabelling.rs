//! Other labels for the same events.

use crate::internal::{Rows, assemble};
use crate::{Automaton, ControlData, Event};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// The labels that change. No two events of one automaton may get the same one.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Relabelling(BTreeMap<Event, Event>);

impl FromIterator<(Event, Event)> for Relabelling {
    fn from_iter<I: IntoIterator<Item = (Event, Event)>>(pairs: I) -> Relabelling {
        Relabelling(pairs.into_iter().filter(|(old, new)| old != new).collect())
    }
}

impl Relabelling {
    /// What becomes of `label`.
    pub fn of(&self, label: Event) -> Event {
        self.0.get(&label).copied().unwrap_or(label)
    }

    /// Whether any of `labels` changes.
    pub fn touches(&self, labels: &[Event]) -> bool {
        labels.iter().any(|label| self.0.contains_key(label))
    }

    /// Whether no label changes.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// `automaton` with the same states and declarations under the new labels. O(m).
    pub fn automaton<'a>(&self, automaton: &'a Automaton) -> Cow<'a, Automaton> {
        let alphabet = automaton.declared_alphabet();
        let Some(last) = alphabet.last().filter(|_| self.touches(alphabet)) else {
            return Cow::Borrowed(automaton);
        };
        let images: Vec<Event> = (0..=last.0).map(|label| self.of(label.into())).collect();
        let mut rows = Rows::default();
        let mut row = Vec::new();
        for state in 0..automaton.rows.len() as u32 {
            row.extend(automaton.rows.edges(state).map(|(event, to)| (images[event.index()], to)));
            row.sort_unstable();
            row.drain(..).for_each(|(event, target)| rows.push(event, target));
            rows.end_row();
        }
        let mut copy =
            assemble(automaton.size, rows, automaton.marked.clone(), automaton.vocal.clone());
        copy.declarations.clone_from(&automaton.declarations);
        let declarations = &mut *copy.declarations;
        for events in declarations.alphabet.iter_mut().chain([&mut declarations.unobservable]) {
            events.iter_mut().for_each(|event| *event = self.of(*event));
            events.sort_unstable();
        }
        Cow::Owned(copy)
    }

    /// Changes the labels of `automaton`.
    pub fn apply(&self, automaton: &mut Automaton) {
        if let Cow::Owned(changed) = self.automaton(automaton) {
            *automaton = changed;
        }
    }

    /// `data` under the new labels.
    pub fn control_data(&self, data: &ControlData) -> ControlData {
        let pairs = data.disablements().iter().map(|&(state, event)| (state, self.of(event)));
        ControlData::new(data.state_count(), pairs.collect()).expect("its states are the same")
    }
}
