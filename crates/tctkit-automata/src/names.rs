//! Names for event labels.

use crate::{Error, Event};
use std::collections::BTreeMap;

/// A one-to-one map between event labels and names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EventNames {
    names: BTreeMap<Event, String>,
    labels: BTreeMap<String, Event>,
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
        Ok(())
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
