//! The meet of two automata, one state at a time.

use super::explore::{Expansion, Space, Successors};
use crate::procedures::graph::NONE;
use tctkit_automata::internal::{self, Rows, StateTable, bits_for};
use tctkit_automata::{Automaton, Event};

/// The meet of two automata that are not empty. A key has the second state in its low bits.
pub(crate) struct Pair<'a> {
    first: &'a Automaton,
    second: &'a Automaton,
    shift: u32,
    /// The second automaton's target for each state and label, when that table is small.
    dense: Vec<u32>,
    labels: usize,
    /// Whether to stop where the second automaton refuses an uncontrollable event of the first,
    /// and at forbidden states.
    prune: bool,
}

impl<'a> Pair<'a> {
    pub fn meet(first: &'a Automaton, second: &'a Automaton) -> Pair<'a> {
        let last = first.alphabet().last().max(second.alphabet().last());
        let labels = last.map_or(0, |event| event.index() + 1);
        let cells = labels.saturating_mul(second.state_count());
        let mut dense = Vec::new();
        if cells <= 2 * (first.transition_count() + second.transition_count()) + (1 << 12) {
            dense = vec![NONE; cells];
            for (source, event, target) in second.transitions() {
                dense[source.index() * labels + event.index()] = target.index() as u32;
            }
        }
        Pair { first, second, shift: bits_for(second.state_count()), dense, labels, prune: false }
    }

    /// The meet of a plant and a specification, not expanded past bad states.
    pub fn pruned(plant: &'a Automaton, spec: &'a Automaton) -> Pair<'a> {
        Pair { prune: true, ..Pair::meet(plant, spec) }
    }

    /// The bits in a key.
    pub fn bits(&self) -> usize {
        (self.shift + bits_for(self.first.state_count())) as usize
    }

    #[inline]
    pub fn split(&self, key: u64) -> (u32, u32) {
        ((key >> self.shift) as u32, (key & ((1 << self.shift) - 1)) as u32)
    }

    /// Calls `visit` for each event of the first state, with the next key if the second agrees.
    #[inline]
    pub fn offers(&self, key: u64, mut visit: impl FnMut(Event, Option<u64>)) {
        let (first, second) = self.split(key);
        let join = |a: u32, b: u32| u64::from(a) << self.shift | u64::from(b);
        let edges = internal::rows(self.first).edges(first);
        if self.dense.is_empty() {
            let rows: &Rows = internal::rows(self.second);
            edges.for_each(|(event, a)| visit(event, rows.step(second, event).map(|b| join(a, b))));
        } else {
            let row = &self.dense[second as usize * self.labels..][..self.labels];
            for (event, a) in edges {
                let b = row[event.index()];
                visit(event, (b != NONE).then(|| join(a, b)));
            }
        }
    }
}

impl Space for Pair<'_> {
    fn table(&self) -> StateTable {
        StateTable::new(self.bits(), self.first.state_count().max(self.second.state_count()))
    }

    fn state_cost(&self) -> usize {
        20
    }

    fn max_degree(&self) -> usize {
        self.first.alphabet().len()
    }

    #[inline]
    fn expand(&self, key: &[u64], Successors { events, keys, .. }: &mut Successors) -> Expansion {
        let (first, second) = self.split(key[0]);
        let (first, second) = (internal::state(first), internal::state(second));
        if self.prune && (self.first.is_forbidden(first) || self.second.is_forbidden(second)) {
            return Expansion::Forbidden;
        }

        let before = (events.len(), keys.len());
        let mut forbidden = None;
        self.offers(key[0], |event, next| match next {
            Some(next) => {
                events.push(event);
                keys.push(next);
            }
            None if self.prune && !event.is_controllable() => forbidden = forbidden.or(Some(event)),
            None => {}
        });
        if let Some(event) = forbidden {
            events.truncate(before.0);
            keys.truncate(before.1);
            return Expansion::Bad(event);
        }
        let marked = self.first.is_marked(first) && self.second.is_marked(second);
        if marked { Expansion::Marked } else { Expansion::Unmarked }
    }
}
