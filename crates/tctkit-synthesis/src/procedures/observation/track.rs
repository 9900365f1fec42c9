//! The strings of one automaton, each with where it stands in a sublanguage.

use crate::procedures::product::explore_pairs;
use crate::procedures::subsets::{Events, Observer};
use crate::{Budget, Error};
use fixedbitset::FixedBitSet;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event, StateId};

/// Stands for the state of the sublanguage after a string that has left it.
const OUTSIDE: u32 = u32::MAX;

/// All of an outer automaton, in step with an inner one for as long as that can follow.
pub(super) struct Track<'a> {
    inner: &'a Automaton,
    pub rows: Rows,
    pairs: Vec<(u32, u32)>,
}

/// The part of a [`Track`] that lies inside, with its states split by what an observer knows.
pub(super) struct Refined {
    pub rows: Rows,
    /// For each state, that of the track and the observer's subset.
    pub pairs: Vec<(u32, u32)>,
}

impl<'a> Track<'a> {
    /// Neither may be empty.
    pub fn new(
        outer: &Automaton,
        inner: &'a Automaton,
        budget: &Budget,
    ) -> Result<Track<'a>, Error> {
        let (rows, pairs) = explore_pairs(budget, |outside, inside, emit| {
            let mut own = internal::rows(inner).edges(inside).peekable();
            for (event, target) in internal::rows(outer).edges(outside) {
                while own.next_if(|&(other, _)| other < event).is_some() {}
                emit(
                    event,
                    target,
                    own.next_if(|&(other, _)| other == event).map_or(OUTSIDE, |edge| edge.1),
                );
            }
        })?;
        Ok(Track { inner, rows, pairs })
    }

    pub fn len(&self) -> usize {
        self.pairs.len()
    }

    #[inline]
    pub fn outer(&self, state: u32) -> StateId {
        internal::state(self.pairs[state as usize].0)
    }

    #[inline]
    pub fn is_inside(&self, state: u32) -> bool {
        self.pairs[state as usize].1 != OUTSIDE
    }

    /// The events that stay inside, ascending.
    pub fn inner_events(&self, state: u32) -> &[Event] {
        internal::rows(self.inner).row(self.pairs[state as usize].1).0
    }

    #[inline]
    pub fn is_marked_inside(&self, state: u32) -> bool {
        self.is_inside(state) && self.inner.is_marked(internal::state(self.pairs[state as usize].1))
    }

    pub fn observer(
        &self,
        null: &Events,
        worth: impl Fn(&[u32]) -> bool,
        budget: &Budget,
    ) -> Result<Observer, Error> {
        Observer::new(&self.rows, self.len(), null, worth, budget)
    }

    /// With only the transitions that are `allowed`, by their subset, event and next subset.
    pub fn refine(
        &self,
        observer: &Observer,
        null: &Events,
        allowed: impl Fn(u32, Event, u32) -> bool,
        budget: &Budget,
    ) -> Result<Refined, Error> {
        let (rows, pairs) = explore_pairs(budget, |state, subset, emit| {
            for (event, target) in
                self.rows.edges(state).filter(|&(_, target)| self.is_inside(target))
            {
                let next =
                    if null.has(event) { Some(subset) } else { observer.rows.step(subset, event) };
                if let Some(next) = next.filter(|&next| allowed(subset, event, next)) {
                    emit(event, target, next);
                }
            }
        })?;
        Ok(Refined { rows, pairs })
    }
}

impl Refined {
    /// A state is marked when it is so in `track`, unless its subset is one of the `unmarked`.
    pub fn into_automaton(self, track: &Track, unmarked: &FixedBitSet) -> Automaton {
        let is_marked = |&(state, subset): &(u32, u32)| {
            track.is_marked_inside(state) && !unmarked.contains(subset as usize)
        };
        let marked = (0..self.pairs.len()).filter(|&at| is_marked(&self.pairs[at]));
        let mut markers = FixedBitSet::with_capacity(self.pairs.len());
        markers.extend(marked);
        internal::assemble(self.pairs.len(), self.rows, markers, Vec::new())
    }
}
