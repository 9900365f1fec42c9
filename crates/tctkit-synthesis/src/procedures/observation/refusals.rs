//! The meet of a plant and a specification, with what each of its states refuses.

use crate::procedures::product::explore_pairs;
use crate::{Budget, Error};
use std::ops::ControlFlow;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event};

/// An event, or the mark. The mark sorts last.
pub(super) type Demand = u32;
pub(super) const MARK: Demand = u32::MAX;

pub(super) fn event_of(demand: Demand) -> Option<Event> {
    u16::try_from(demand).ok().map(Event::from)
}

/// The meet, with what each state refuses.
pub(super) struct Meet<'a> {
    pub operands: [&'a Automaton; 2],
    pub rows: Rows,
    pub pairs: Vec<(u32, u32)>,
    pub refusals: Vec<Demand>,
    ends: Vec<usize>,
}

impl<'a> Meet<'a> {
    pub fn new(
        operands @ [plant, spec]: [&'a Automaton; 2],
        budget: &Budget,
    ) -> Result<Meet<'a>, Error> {
        let (mut refusals, mut ends) = (Vec::new(), vec![0]);
        let (rows, pairs) = explore_pairs(budget, |first, second, emit| {
            for (event, target) in internal::rows(plant).edges(first) {
                match internal::rows(spec).step(second, event) {
                    Some(next) => emit(event, target, next),
                    None => refusals.push(event.label()),
                }
            }
            let is_refused =
                plant.is_marked(internal::state(first)) && !spec.is_marked(internal::state(second));
            refusals.extend(is_refused.then_some(MARK));
            ends.push(refusals.len());
        })?;
        Ok(Meet { operands, rows, pairs, refusals, ends })
    }

    #[inline]
    pub fn refused(&self, state: u32) -> &[Demand] {
        &self.refusals[self.ends[state as usize]..self.ends[state as usize + 1]]
    }

    pub fn grants(&self, state: u32, demand: Demand) -> bool {
        let (first, second) = self.pairs[state as usize];
        match event_of(demand) {
            Some(event) => self.rows.step(state, event).is_some(),
            None => {
                self.operands[0].is_marked(internal::state(first))
                    && self.operands[1].is_marked(internal::state(second))
            }
        }
    }
}

/// Is told of a state, what it refuses, and how to get the two strings.
pub(super) type Found<'a> =
    dyn FnMut(u32, Demand, &dyn Fn() -> [Vec<Event>; 2]) -> ControlFlow<()> + 'a;
