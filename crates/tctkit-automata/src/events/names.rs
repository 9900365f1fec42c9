//! Names for event labels.

use crate::{Error, Event};
use std::collections::BTreeMap;

/// How much of a name's label is meant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Basis {
    /// A file or an event map gave it the label, so that number without a name is the same event.
    pub has_number: bool,
    /// Someone has said whether it is controllable. Otherwise its parity is only a default.
    pub is_stated: bool,
}

impl Basis {
    /// The label is meant, and so is its parity.
    pub const FIRM: Basis = Basis { has_number: true, is_stated: true };
}

/// A one-to-one map between event labels and names.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EventNames {
    names: BTreeMap<Event, (String, Basis)>,
    labels: BTreeMap<String, Event>,
    /// For the even and for the odd labels, how many of the lowest all have names.
    named_run: [u32; 2],
    hides_labels: bool,
}

impl EventNames {
    /// A map with no names.
    pub fn new() -> EventNames {
        EventNames::default()
    }

    /// Names `label`. Repeating an entry is allowed; contradicting one is not.
    pub fn insert(&mut self, label: Event, name: &str) -> Result<(), Error> {
        self.insert_as(label, name, Basis::FIRM)
    }

    /// [`EventNames::insert`] for a label that may be only partly meant.
    #[doc(hidden)]
    pub fn insert_as(&mut self, label: Event, name: &str, basis: Basis) -> Result<(), Error> {
        let same_label = self.name(label).map(|known| (label, known));
        let known = same_label.or_else(|| self.label(name).map(|known| (known, name)));
        if let Some((known_label, known_name)) = known.filter(|&entry| entry != (label, name)) {
            let (name, known_name) = (name.to_owned(), known_name.to_owned());
            return Err(Error::NameClash { label, name, known_label, known_name });
        }
        self.names.insert(label, (name.to_owned(), basis));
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
        labels.filter(|label| !label.is_kept_for_silence() && !self.names.contains_key(label))
    }

    /// The name of `label`.
    pub fn name(&self, label: Event) -> Option<&str> {
        self.names.get(&label).map(|(name, _)| name.as_str())
    }

    /// The label of `name`.
    pub fn label(&self, name: &str) -> Option<Event> {
        self.labels.get(name).copied()
    }

    /// All entries, by label.
    pub fn iter(&self) -> impl Iterator<Item = (Event, &str)> {
        self.entries().map(|(label, name, _)| (label, name))
    }

    /// Whether there are no names.
    pub fn is_empty(&self) -> bool {
        self.names.is_empty()
    }
}

#[doc(hidden)]
impl EventNames {
    /// All entries with their bases, by label.
    pub fn entries(&self) -> impl Iterator<Item = (Event, &str, Basis)> {
        self.names.iter().map(|(&label, (name, basis))| (label, name.as_str(), *basis))
    }

    /// How much of `label` is meant. A plain number is meant wholly.
    pub fn basis(&self, label: Event) -> Basis {
        self.names.get(&label).map_or(Basis::FIRM, |&(_, basis)| basis)
    }

    /// The name of `label`, unless that only spells the label. Tools that name every event write a
    /// number in that way, and it is still the number.
    pub fn proper_name(&self, label: Event) -> Option<&str> {
        self.name(label).filter(|name| Event::spelled(name) != Some(label))
    }

    /// The entries of these `labels`.
    pub fn only(&self, labels: &[Event]) -> EventNames {
        let mut some = EventNames::new();
        for (label, (name, basis)) in labels.iter().filter_map(|l| self.names.get_key_value(l)) {
            some.insert_as(*label, name, *basis).expect("a part of a map has no clash");
        }
        some
    }

    /// Adds the entries of `others` whose label and name are both new, and whose label is `wanted`.
    pub fn borrow_from(&mut self, others: &EventNames, wanted: impl Fn(Event) -> bool) {
        for (label, name, basis) in others.entries().filter(|&(label, ..)| wanted(label)) {
            if self.name(label).is_none() && self.label(name).is_none() {
                self.insert_as(label, name, basis).expect("both are new");
            }
        }
    }

    /// The names among `labels` of which nobody has said whether they are controllable.
    pub fn unstated<'a>(&'a self, labels: &'a [Event]) -> impl Iterator<Item = &'a str> {
        let open = labels.iter().filter(|&&label| !self.basis(label).is_stated);
        open.filter_map(|&label| self.proper_name(label))
    }

    /// The same names for a person who never sees the labels that were chosen for them.
    pub fn hiding_labels(self) -> EventNames {
        EventNames { hides_labels: true, ..self }
    }

    /// Whether a message should give `label` beside its name.
    pub fn shows_label(&self, label: Event) -> bool {
        !self.hides_labels || self.basis(label).has_number
    }
}

#[doc(hidden)]
impl Event {
    /// The label of which `text` is the usual spelling.
    pub fn spelled(text: &str) -> Option<Event> {
        let is_usual = text == "0" || !text.starts_with(['0', '+']);
        text.parse::<u16>().ok().filter(|_| is_usual).map(Event::from)
    }

    /// Whether some dialect of TCT takes it for the silent event, so that no name may get it.
    pub fn is_kept_for_silence(self) -> bool {
        self == Event::SILENT || self == Event::PITCT_SILENT
    }
}
