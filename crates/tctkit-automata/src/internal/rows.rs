//! Transitions in compressed sparse rows.

use crate::Event;
use std::ops::Range;

/// The transitions of state `s` lie at `offsets[s]..offsets[s + 1]`, sorted by event and target.
/// States past the last row have none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rows {
    /// Where each row starts, and where the last one ends.
    pub offsets: Vec<u32>,
    /// The event of each transition.
    pub events: Vec<Event>,
    /// The target of each transition.
    pub targets: Vec<u32>,
}

impl Default for Rows {
    fn default() -> Rows {
        Rows { offsets: vec![0], events: Vec::new(), targets: Vec::new() }
    }
}

impl Rows {
    /// The most transitions that the offsets can address.
    pub const LIMIT: usize = u32::MAX as usize;

    /// The number of finished rows.
    #[inline]
    pub fn len(&self) -> usize {
        self.offsets.len() - 1
    }

    /// Whether no row is finished.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The positions of the transitions of `state`.
    #[inline]
    pub fn span(&self, state: u32) -> Range<usize> {
        match self.offsets.get(state as usize..state as usize + 2) {
            Some(&[start, end]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    /// The events and targets of `state`.
    #[inline]
    pub fn row(&self, state: u32) -> (&[Event], &[u32]) {
        let span = self.span(state);
        (&self.events[span.clone()], &self.targets[span])
    }

    /// The transitions of `state`.
    #[inline]
    pub fn edges(&self, state: u32) -> impl ExactSizeIterator<Item = (Event, u32)> + '_ {
        let (events, targets) = self.row(state);
        events.iter().copied().zip(targets.iter().copied())
    }

    /// The first target of `event` at `state`.
    #[inline]
    pub fn step(&self, state: u32, event: Event) -> Option<u32> {
        let (events, targets) = self.row(state);
        let at = events.partition_point(|&other| other < event);
        (events.get(at) == Some(&event)).then(|| targets[at])
    }

    /// Adds a transition to the open row.
    #[inline]
    pub fn push(&mut self, event: Event, target: u32) {
        self.events.push(event);
        self.targets.push(target);
    }

    /// Finishes the open row and opens the next.
    #[inline]
    pub fn end_row(&mut self) {
        self.offsets.push(self.events.len() as u32);
    }

    /// Adds a transition that sorts after all others, leaving its row open.
    #[inline]
    pub(crate) fn append(&mut self, (source, event, target): (u32, Event, u32)) {
        while self.len() < source as usize {
            self.end_row();
        }
        self.push(event, target);
    }

    /// Brings the arrays to the one form that equality relies on.
    pub(super) fn drop_trailing_empty_rows(&mut self) {
        while matches!(self.offsets[..], [.., start, end] if start == end) {
            self.offsets.pop();
        }
    }
}
