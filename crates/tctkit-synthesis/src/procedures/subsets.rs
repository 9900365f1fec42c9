//! The subset construction: what an observer can know who does not see the null events.

use crate::error::addressable;
use crate::{Budget, Error};
use fixedbitset::FixedBitSet;
use hashbrown::HashTable;
use std::hash::BuildHasher;
use tctkit_automata::Event;
use tctkit_automata::internal::Rows;

const STAGE: &str = "the subset construction";

/// A set of events.
#[derive(Clone, Default)]
pub(crate) struct Events(FixedBitSet);

impl Events {
    pub fn of(events: &[Event]) -> Events {
        Events(events.iter().map(|event| event.index()).collect())
    }

    #[inline]
    pub fn has(&self, event: Event) -> bool {
        self.0.contains(event.index())
    }

    pub fn set(&mut self, event: Event, is_member: bool) {
        self.0.grow(event.index() + 1);
        self.0.set(event.index(), is_member);
    }
}

/// The subsets, numbered breadth-first, and their transitions on the events that are seen.
pub(crate) struct Observer {
    pub rows: Rows,
    /// The members of all subsets, end to end and in no order, and where each subset ends.
    members: Vec<u32>,
    ends: Vec<usize>,
}

impl Observer {
    /// The observer of the `size` states of `source`, of which there is at least one. A subset that
    /// is not `worth` it gets no transitions.
    pub fn new(
        source: &Rows,
        size: usize,
        null: &Events,
        worth: impl Fn(&[u32]) -> bool,
        budget: &Budget,
    ) -> Result<Observer, Error> {
        let mut observer = Observer { rows: Rows::default(), members: Vec::new(), ends: vec![0] };
        let mut interner = Interner::new(source, size, null);
        interner.intern(&[0], &mut observer);
        let mut targets =
            vec![Vec::new(); source.events.iter().max().map_or(0, |last| last.index() + 1)];
        let mut events = Vec::new();
        while observer.rows.len() < observer.len() {
            let subset = observer.subset(observer.rows.len() as u32);
            for &state in if worth(subset) { subset } else { &[] } {
                for (event, target) in source.edges(state).filter(|&(event, _)| !null.has(event)) {
                    let list: &mut Vec<u32> = &mut targets[event.index()];
                    events.extend(list.is_empty().then_some(event));
                    list.push(target);
                }
            }
            events.sort_unstable();
            for event in events.drain(..) {
                let next = interner.intern(&targets[event.index()], &mut observer);
                observer.rows.push(event, next);
                targets[event.index()].clear();
            }
            addressable(observer.rows.events.len())?;
            observer.rows.end_row();

            budget.check(STAGE, observer.rows.len(), observer.len())?;
            let bytes = 2 * size_of_val(&observer.members[..])
                + 32 * observer.len()
                + 8 * observer.rows.events.len();
            budget.check_memory(STAGE, observer.len(), bytes)?;
        }
        Ok(observer)
    }

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    #[inline]
    pub fn subset(&self, number: u32) -> &[u32] {
        &self.members[self.ends[number as usize]..self.ends[number as usize + 1]]
    }

    /// The subsets that have a member with some property.
    pub fn with_member(&self, property: impl Fn(u32) -> bool) -> FixedBitSet {
        let mut found = FixedBitSet::with_capacity(self.len());
        found.extend(
            (0..self.len())
                .filter(|&at| self.subset(at as u32).iter().any(|&state| property(state))),
        );
        found
    }
}

/// Closes sets under the null events, and numbers them. A set's hash is a sum over its members, and
/// two are compared by stamps, so none is ever sorted.
struct Interner {
    hidden: Rows,
    /// For each state, the last set that had it.
    stamps: Vec<u64>,
    stamp: u64,
    /// Each subset's hash and number.
    table: HashTable<(u64, u32)>,
}

impl Interner {
    fn new(source: &Rows, size: usize, null: &Events) -> Interner {
        let mut hidden = Rows::default();
        for state in 0..source.len() as u32 {
            for (event, target) in source.edges(state).filter(|&(event, _)| null.has(event)) {
                hidden.push(event, target);
            }
            hidden.end_row();
        }
        Interner { hidden, stamps: vec![0; size], stamp: 0, table: HashTable::new() }
    }

    fn intern(&mut self, seeds: &[u32], observer: &mut Observer) -> u32 {
        self.stamp += 1;
        let (stamps, stamp) = (&mut self.stamps, self.stamp);
        let mut is_new =
            |state: &&u32| std::mem::replace(&mut stamps[**state as usize], stamp) != stamp;
        let start = observer.members.len();
        observer.members.extend(seeds.iter().filter(&mut is_new));
        let mut hash = 0u64;
        let mut next = start;
        while let Some(&state) = observer.members.get(next) {
            next += 1;
            hash = hash.wrapping_add(foldhash::quality::FixedState::default().hash_one(state));
            observer.members.extend(self.hidden.row(state).1.iter().filter(&mut is_new));
        }

        let is_same = |&(other, number): &(u64, u32)| {
            let subset = || observer.subset(number);
            other == hash
                && subset().len() == next - start
                && subset().iter().all(|&state| stamps[state as usize] == stamp)
        };
        if let Some(&(_, known)) = self.table.find(hash, is_same) {
            observer.members.truncate(start);
            return known;
        }
        let number = observer.len() as u32;
        observer.ends.push(next);
        self.table.insert_unique(hash, (hash, number), |&(hash, _)| hash);
        number
    }
}
