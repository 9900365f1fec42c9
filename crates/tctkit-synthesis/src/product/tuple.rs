//! The product of any number of automata, one state at a time.

use super::explore::{Expansion, Space};
use tctkit_automata::internal::{self, Packing, StateTable};
use tctkit_automata::{Automaton, Event, StateId};

/// A specification's vote. Plants vote 1, so one sum counts both kinds.
const SPEC_VOTE: u64 = 1 << 32;

/// The product of plants and specifications that are not empty, on packed tuples of their states.
///
/// At a state, each component votes for the events it can do. An event with all the votes it needs
/// occurs. An uncontrollable one with only the plants' votes makes the state bad. The work is in
/// proportion to the components' transitions at that state, and no table grows with their size.
pub(crate) struct Tuple<'a> {
    components: Vec<&'a Automaton>,
    plants: usize,
    packing: Packing,
    /// The events of all components, ascending. Other arrays are indexed alike.
    alphabet: Vec<Event>,
    /// For each label, its index in `alphabet`.
    index: Vec<u16>,
    needed: Vec<u64>,
    votes: Vec<u64>,
    /// For each event, the bits that it flips in the key.
    flips: Vec<u64>,
    /// The events that got a vote, as a bit set.
    voted: Vec<u64>,
}

impl<'a> Tuple<'a> {
    /// Each component takes part in the events of its own alphabet.
    pub fn sync(plants: &[&'a Automaton], specs: &[&'a Automaton]) -> Tuple<'a> {
        let components = [plants, specs].concat();
        let mut alphabet: Vec<Event> =
            components.iter().flat_map(|component| component.alphabet()).copied().collect();
        alphabet.sort_unstable();
        alphabet.dedup();
        let mut index = vec![0; alphabet.last().map_or(0, |last| last.index() + 1)];
        for (at, event) in alphabet.iter().enumerate() {
            index[event.index()] = at as u16;
        }
        let mut needed = vec![0; alphabet.len()];
        for (at, component) in components.iter().enumerate() {
            let vote = if at < plants.len() { 1 } else { SPEC_VOTE };
            component.alphabet().iter().for_each(|e| needed[usize::from(index[e.index()])] += vote);
        }
        // An event that no plant has needs a plant's vote all the same, and so never occurs.
        needed.iter_mut().filter(|votes| **votes % SPEC_VOTE == 0).for_each(|votes| *votes += 1);
        let packing = Packing::new(components.iter().map(|component| component.state_count()));
        Tuple {
            votes: vec![0; alphabet.len()],
            flips: vec![0; alphabet.len() * packing.words()],
            voted: vec![0; alphabet.len().div_ceil(64)],
            plants: plants.len(),
            components,
            packing,
            alphabet,
            index,
            needed,
        }
    }

    /// Every operand takes part in every event.
    pub fn meet(operands: &[&'a Automaton]) -> Tuple<'a> {
        let mut tuple = Tuple::sync(operands, &[]);
        tuple.needed.fill(operands.len() as u64);
        tuple
    }

    /// The key of a tuple of states.
    pub fn key(&self, states: &[StateId]) -> Vec<u64> {
        let mut key = vec![0; self.packing.words()];
        for (component, state) in states.iter().enumerate() {
            self.packing.set(&mut key, component, state.index() as u32);
        }
        key
    }

    /// Collects the votes at `key`, and tells whether all its states are marked.
    #[inline(always)]
    fn vote(&mut self, key: &[u64]) -> bool {
        let mut marked = true;
        for (at, component) in self.components.iter().enumerate() {
            let state = self.packing.get(key, at);
            let (word, shift) = self.packing.place(at);
            let vote = if at < self.plants { 1 } else { SPEC_VOTE };
            marked = marked && component.is_marked(internal::state(state));
            for (event, target) in internal::rows(component).edges(state) {
                let event = usize::from(self.index[event.index()]);
                self.votes[event] += vote;
                self.flips[event * key.len() + word] |= u64::from(state ^ target) << shift;
                self.voted[event / 64] |= 1 << (event % 64);
            }
        }
        marked
    }

    #[inline(always)]
    fn successors(
        &mut self,
        key: &[u64],
        events: &mut Vec<Event>,
        keys: &mut Vec<u64>,
    ) -> Expansion {
        let marked = self.vote(key);
        let before = (events.len(), keys.len());
        let mut forbidden = None;
        for (block, voted) in self.voted.iter_mut().enumerate() {
            while *voted != 0 {
                let at = block * 64 + voted.trailing_zeros() as usize;
                *voted &= *voted - 1;
                let (event, votes) = (self.alphabet[at], std::mem::take(&mut self.votes[at]));
                let flips = &mut self.flips[at * key.len()..][..key.len()];
                if votes == self.needed[at] {
                    events.push(event);
                    keys.extend(key.iter().zip(&*flips).map(|(word, flip)| word ^ flip));
                } else if votes % SPEC_VOTE == self.needed[at] % SPEC_VOTE
                    && !event.is_controllable()
                {
                    forbidden = forbidden.or(Some(event));
                }
                flips.fill(0);
            }
        }
        if let Some(event) = forbidden {
            events.truncate(before.0);
            keys.truncate(before.1);
            return Expansion::Bad(event);
        }
        if marked { Expansion::Marked } else { Expansion::Unmarked }
    }
}

impl Space for Tuple<'_> {
    fn table(&self) -> StateTable {
        let largest = self.components.iter().map(|component| component.state_count()).max();
        StateTable::new(self.packing.bits(), largest.unwrap_or(0))
    }

    fn expand(&mut self, key: &[u64], events: &mut Vec<Event>, keys: &mut Vec<u64>) -> Expansion {
        // The first arm is compiled for one-word keys, without the loops over words.
        match key {
            &[word] => self.successors(&[word], events, keys),
            _ => self.successors(key, events, keys),
        }
    }
}
