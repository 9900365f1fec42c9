//! What the closed loop demands of each supervisor state.

use crate::procedures::graph::{self, NONE};
use crate::procedures::product::PairWalk;
use crate::{Budget, Error};
use fixedbitset::FixedBitSet;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event};

/// For each supervisor state that the closed loop reaches, what it must allow and must refuse.
///
/// Both are bit sets over the plant's alphabet. Marking counts as one more event, after the last:
/// where the plant is marked, the state must allow or refuse it like any other.
#[derive(Clone)]
pub(super) struct Demands {
    pub alphabet: Vec<Event>,
    /// The words in one bit set.
    pub words: usize,
    /// For each state, the set it must allow and then the set it must refuse.
    pub sets: Vec<u64>,
    /// For each state and each event that it must allow, the target.
    pub next: Vec<u32>,
}

/// The positions of the one bits in `words`.
pub(super) fn ones(words: impl IntoIterator<Item = u64>) -> impl Iterator<Item = usize> {
    words.into_iter().enumerate().flat_map(|(at, mut word)| {
        std::iter::from_fn(move || {
            let bit = (word != 0).then(|| at * 64 + word.trailing_zeros() as usize);
            word &= word.wrapping_sub(1);
            bit
        })
    })
}

impl Demands {
    /// Only the disablements of `guarded` events count.
    pub fn new(
        plant: &Automaton,
        supervisor: &Automaton,
        guarded: impl Fn(Event) -> bool,
        budget: &Budget,
    ) -> Result<Demands, Error> {
        let (alphabet, size) = (plant.alphabet().to_vec(), supervisor.state_count());
        let (marking, words) = (alphabet.len(), (alphabet.len() + 1).div_ceil(64));
        let (mut sets, mut next) = (vec![0; size * 2 * words], vec![NONE; size * marking]);
        let mut reached = FixedBitSet::with_capacity(size);
        let mut walk = PairWalk::new(plant, supervisor);
        while let Some((at_plant, state)) = walk.advance(budget)? {
            reached.insert(state.index());
            let mut demand = |bit: usize, allow: bool| {
                sets[(state.index() * 2 + usize::from(!allow)) * words + bit / 64] |=
                    1 << (bit % 64);
            };
            for (event, _) in plant.outgoing(at_plant) {
                let bit = alphabet.partition_point(|&other| other < event);
                if let Some(target) = supervisor.step(state, event) {
                    demand(bit, true);
                    next[state.index() * marking + bit] = target.index() as u32;
                } else if guarded(event) {
                    demand(bit, false);
                }
            }
            if plant.is_marked(at_plant) {
                demand(marking, supervisor.is_marked(state));
            }
        }
        let order: Vec<u32> = reached.ones().map(|state| state as u32).collect();
        Ok(Demands { alphabet, words, sets, next }.reordered(&order))
    }

    /// The same demands with state `order[i]` as state `i`.
    pub fn reordered(&self, order: &[u32]) -> Demands {
        let renamed = graph::positions(self.size(), order);
        let events = self.alphabet.len();
        let targets =
            order.iter().flat_map(|&state| &self.next[state as usize * events..][..events]);
        Demands {
            alphabet: self.alphabet.clone(),
            words: self.words,
            sets: order.iter().flat_map(|&state| self.sets_of(state)).copied().collect(),
            next: targets.map(|&t| if t == NONE { NONE } else { renamed[t as usize] }).collect(),
        }
    }

    pub fn size(&self) -> usize {
        self.sets.len() / (2 * self.words)
    }

    #[inline]
    pub fn sets_of(&self, state: u32) -> &[u64] {
        &self.sets[state as usize * 2 * self.words..][..2 * self.words]
    }

    /// Whether one of the states must allow what the other must refuse.
    #[inline]
    pub fn conflict(&self, x: u32, y: u32) -> bool {
        match (self.sets_of(x), self.sets_of(y)) {
            (&[x_allows, x_refuses], &[y_allows, y_refuses]) => {
                x_allows & y_refuses | y_allows & x_refuses != 0
            }
            (x, y) => {
                (0..self.words).any(|w| x[w] & y[self.words + w] | y[w] & x[self.words + w] != 0)
            }
        }
    }

    /// The events that `state` must allow, as positions in the alphabet.
    #[inline]
    pub fn allowed(&self, state: u32) -> impl Iterator<Item = usize> + '_ {
        let bits = ones(self.sets_of(state)[..self.words].iter().copied());
        bits.filter(|&bit| bit < self.alphabet.len())
    }

    #[inline]
    pub fn allows(&self, state: u32, bit: usize) -> bool {
        self.sets_of(state)[bit / 64] >> (bit % 64) & 1 == 1
    }

    #[inline]
    pub fn target(&self, state: u32, bit: usize) -> u32 {
        self.next[state as usize * self.alphabet.len() + bit]
    }

    /// The events that `state` must refuse.
    pub fn disabled(&self, state: u32) -> impl Iterator<Item = Event> + '_ {
        let bits = ones(self.sets_of(state)[self.words..].iter().copied());
        bits.filter_map(|bit| self.alphabet.get(bit).copied())
    }

    /// The automaton on the `cells` of a congruence, given for each state.
    pub fn quotient(&self, cells: &[u32]) -> Automaton {
        let size = cells.iter().max().map_or(0, |&last| last as usize + 1);
        let mut edges = vec![Vec::new(); size];
        let mut marked = FixedBitSet::with_capacity(size);
        for (state, cell) in (0..).zip(cells.iter().map(|&cell| cell as usize)) {
            let edge = |bit| (self.alphabet[bit], cells[self.target(state, bit) as usize]);
            edges[cell].extend(self.allowed(state).map(edge));
            if self.allows(state, self.alphabet.len()) {
                marked.insert(cell);
            }
        }
        let mut rows = Rows::default();
        for mut row in edges {
            row.sort_unstable();
            row.dedup();
            row.into_iter().for_each(|(event, target)| rows.push(event, target));
            rows.end_row();
        }
        internal::assemble(size, rows, marked, Vec::new())
    }
}
