//! A walk over the meet of two automata that stores no transitions.

use super::Pair;
use super::explore::Space;
use crate::procedures::graph;
use crate::{Budget, Error};
use tctkit_automata::internal::{self, StateTable};
use tctkit_automata::{Automaton, Event, StateId};

/// Visits the reachable state pairs breadth-first, and can say how the present one was reached.
pub(crate) struct PairWalk<'a> {
    pair: Pair<'a>,
    table: StateTable,
    arrivals: Vec<(u32, Event)>,
    visited: usize,
    depth: usize,
    layer_end: usize,
    /// The events that the first automaton has at the present pair and the second has not.
    pub refused: Vec<Event>,
}

impl<'a> PairWalk<'a> {
    pub fn new(first: &'a Automaton, second: &'a Automaton) -> PairWalk<'a> {
        let pair = Pair::meet(first, second);
        let mut table = pair.table();
        if !first.is_empty() && !second.is_empty() {
            table.intern(&[0]);
        }
        let arrivals = vec![(0, Event::from(0))];
        PairWalk { pair, table, arrivals, visited: 0, depth: 0, layer_end: 1, refused: Vec::new() }
    }

    /// Moves to the next pair.
    pub fn advance(&mut self, budget: &Budget) -> Result<Option<(StateId, StateId)>, Error> {
        if self.visited == self.table.len() {
            return Ok(None);
        }
        if self.visited == self.layer_end {
            (self.depth, self.layer_end) = (self.depth + 1, self.table.len());
        }
        let id = self.visited as u32;
        let key = self.table.key(id)[0];
        self.refused.clear();
        self.pair.offers(key, |event, next| match next {
            Some(next) if self.table.intern(&[next]) as usize == self.arrivals.len() => {
                self.arrivals.push((id, event));
            }
            Some(_) => {}
            None => self.refused.push(event),
        });
        self.visited += 1;
        budget.check("the product", self.visited, self.table.len())?;
        let (first, second) = self.pair.split(key);
        Ok(Some((internal::state(first), internal::state(second))))
    }

    /// The length of [`PairWalk::path`].
    pub fn depth(&self) -> usize {
        self.depth
    }

    /// A shortest string to the present pair.
    pub fn path(&self) -> Vec<Event> {
        graph::path_to(&self.arrivals, self.visited as u32 - 1)
    }

    /// [`PairWalk::path`], and then `event`.
    pub fn path_with(&self, event: Event) -> Vec<Event> {
        let mut events = self.path();
        events.push(event);
        events
    }
}
