//! Hands out labels to names.

use super::{Basis, Clash, EventNames};
use crate::Event;
use std::collections::HashSet;

/// Hands out labels to names. No name gets a label that stands for something else.
#[derive(Default)]
pub struct Labeller {
    names: EventNames,
    reserved: HashSet<Event>,
    /// For the even and for the odd labels, how many of the lowest are known not to be free.
    passed: [u32; 2],
}

impl Labeller {
    /// Goes on from `names`.
    pub fn after(names: EventNames) -> Labeller {
        Labeller { names, ..Labeller::default() }
    }

    /// Keeps `labels` from the names that could as well have others.
    pub fn reserve(&mut self, labels: impl IntoIterator<Item = Event>) {
        self.reserved.extend(labels);
    }

    /// The label that `name` has got.
    pub fn label(&self, name: &str) -> Option<Event> {
        self.names.label(name)
    }

    /// Gives `name` this `label` even if it is reserved, and tells whether both were still to be had.
    pub fn claim(&mut self, name: &str, label: Event, basis: Basis) -> bool {
        self.names.insert_as(label, name, basis).is_ok()
    }

    /// The label of `name`: the one that it has, or `wish`, or the lowest free one of that parity.
    pub fn give(&mut self, name: &str, wish: Event, is_stated: bool) -> Result<Event, Clash> {
        if let Some(known) = self.label(name) {
            return Ok(known);
        }
        let label = if self.is_free(wish, name) { wish } else { self.lowest_free(wish, name)? };
        self.claim(name, label, Basis { has_number: false, is_stated });
        Ok(label)
    }

    /// [`Labeller::give`] with no wish but the parity.
    pub fn give_any(
        &mut self,
        name: &str,
        is_controllable: bool,
        is_stated: bool,
    ) -> Result<Event, Clash> {
        self.give(name, u16::from(is_controllable).into(), is_stated)
    }

    /// A name that is given the label which it spells would be read back as a plain number.
    fn is_free(&self, label: Event, name: &str) -> bool {
        self.names.name(label).is_none()
            && !self.reserved.contains(&label)
            && !label.is_kept_for_silence()
            && Event::spelled(name) != Some(label)
    }

    fn lowest_free(&mut self, like: Event, name: &str) -> Result<Event, Clash> {
        let parity = like.label() % 2;
        loop {
            let next = 2 * self.passed[parity as usize] + parity;
            let label = u16::try_from(next).map_err(|_| Clash::Exhausted { name: name.into() })?;
            self.passed[parity as usize] += 1;
            if self.is_free(label.into(), name) {
                return Ok(label.into());
            }
        }
    }

    /// All names with their labels.
    pub fn into_names(self) -> EventNames {
        self.names
    }
}
