//! Names for event labels.

use crate::{Error, Event};
use std::collections::BTreeMap;

/// A one-to-one map between event labels and names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EventNames {
    names: BTreeMap<Event, String>,
    labels: BTreeMap<String, Event>,
    /// For the even and for the odd labels, how many of the lowest all have names.
    named_run: [u32; 2],
}

impl EventNames {
    /// A map with no names.
    pub fn new() -> EventNames {
        EventNames::default()
    }

    /// Names `label`. Repeating an entry is allowed; contradicting one is not.
    pub fn insert(&mut self, label: Event, name: &str) -> Result<(), Error> {
        let same_label = self.name(label).map(|known| (label, known));
        let known = same_label.or_else(|| self.label(name).map(|known| (known, name)));
        if let Some((known_label, known_name)) = known.filter(|&entry| entry != (label, name)) {
            let (name, known_name) = (name.to_owned(), known_name.to_owned());
            return Err(Error::NameClash { label, name, known_label, known_name });
        }
        self.names.insert(label, name.to_owned());
        self.labels.insert(name.to_owned(), label);
        let parity = label.label() % 2;
        let run = &mut self.named_run[parity as usize];
        while u16::try_from(2 * *run + parity)
            .is_ok_and(|next| self.names.contains_key(&next.into()))
        {
            *run += 1;
        }
        Ok(())
    }

    /// The labels of one parity that have no name, ascending. TCT's silent event is never one.
    pub fn free_labels(&self, controllable: bool) -> impl Iterator<Item = Event> + '_ {
        let parity = u32::from(controllable);
        let first = 2 * self.named_run[parity as usize] + parity;
        let labels = (first..=Event::MAX_LABEL).step_by(2).map(|label| Event::from(label as u16));
        labels.filter(|label| {
            ![Event::SILENT, Event::PITCT_SILENT].contains(label) && !self.names.contains_key(label)
        })
    }

    /// The name of `label`.
    pub fn name(&self, label: Event) -> Option<&str> {
        self.names.get(&label).map(String::as_str)
    }

    /// The label of `name`.
    pub fn label(&self, name: &str) -> Option<Event> {
        self.labels.get(name).copied()
    }

    /// All entries, by label.
    pub fn iter(&self) -> impl Iterator<Item = (Event, &str)> {
        self.names.iter().map(|(&label, name)| (label, name.as_str()))
    }
}
