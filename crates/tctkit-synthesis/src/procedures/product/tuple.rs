//! The product of any number of automata, one state at a time.

use super::explore::{Expansion, Space, Successors, Tuples};
use tctkit_automata::internal::{self, Packing, StateTable};
use tctkit_automata::{Automaton, Event, StateId};

/// A component gets tables by state when they have at most this many entries. A larger one is read
/// from its own transitions, so that no table outgrows the input.
const TABLE_ENTRIES: usize = 1 << 16;

/// The product of plants and specifications that are not empty, on packed tuples of their states.
///
/// Each component's state has a bit set of the events that it does not block, with one more bit for
/// its marking. Intersecting these gives the events that occur, and shows at once whether the
/// specifications block an uncontrollable event of the plants.
pub(crate) struct Tuple<'a> {
    components: Vec<Component<'a>>,
    plants: usize,
    packing: Packing,
    /// The events of all components, ascending. Bit sets and `movers` are indexed alike.
    alphabet: Vec<Event>,
    /// The events that some plant has, and the marking.
    possible: Vec<u64>,
    uncontrollable: Vec<u64>,
    /// For each event, the components that it can move.
    movers: Vec<Vec<Mover>>,
    /// The components at whose forbidden states the product stops.
    without_dead_states: Vec<usize>,
}

struct Component<'a> {
    automaton: &'a Automaton,
    /// The events that it takes no part in.
    passive: Vec<u64>,
    /// The bit set of each state, end to end, or nothing for a large component.
    allowed: Vec<u64>,
}

struct Mover {
    component: usize,
    /// The target from each state that has the event, or nothing for a large component.
    targets: Vec<u32>,
}

fn bit_set(bits: usize, member: impl Fn(usize) -> bool) -> Vec<u64> {
    let word = |at: usize| {
        (0..64)
            .filter(|bit| at * 64 + bit < bits && member(at * 64 + bit))
            .fold(0, |word, bit| word | 1 << bit)
    };
    (0..bits.div_ceil(64)).map(word).collect()
}

impl Component<'_> {
    /// Puts the bit set of `state` in `set`.
    fn allowed_at(&self, state: StateId, alphabet: &[Event], set: &mut [u64]) {
        set.copy_from_slice(&self.passive);
        let events = self
            .automaton
            .outgoing(state)
            .map(|(event, _)| alphabet.partition_point(|&other| other < event));
        let marking = self.automaton.is_marked(state).then_some(alphabet.len());
        events.chain(marking).for_each(|bit| set[bit / 64] |= 1 << (bit % 64));
    }
}

impl<'a> Tuple<'a> {
    /// Each component takes part in the events of its own alphabet.
    pub fn sync(operands: &[&'a Automaton]) -> Tuple<'a> {
        Tuple::new(operands, &[], false)
    }

    /// The sync of plants and specifications, not expanded past bad states.
    pub fn pruned(plants: &[&'a Automaton], specs: &[&'a Automaton]) -> Tuple<'a> {
        let mut tuple = Tuple::new(plants, specs, false);
        let has_forbidden =
            |&at: &usize| !tuple.components[at].automaton.forbidden_states().is_empty();
        tuple.without_dead_states = (0..tuple.components.len()).filter(has_forbidden).collect();
        tuple
    }

    /// Every operand takes part in every event.
    pub fn meet(operands: &[&'a Automaton]) -> Tuple<'a> {
        Tuple::new(operands, &[], true)
    }

    fn new(plants: &[&'a Automaton], specs: &[&'a Automaton], meet: bool) -> Tuple<'a> {
        let automata = [plants, specs].concat();
        let mut alphabet: Vec<Event> =
            automata.iter().flat_map(|a| a.declared_alphabet()).copied().collect();
        alphabet.sort_unstable();
        alphabet.dedup();
        let (events, bits) = (alphabet.len(), alphabet.len() + 1);
        let bit_of = |event: &Event| alphabet.partition_point(|other| other < event);
        let mut in_plant = vec![false; events];
        for event in plants.iter().flat_map(|plant| plant.declared_alphabet()) {
            in_plant[bit_of(event)] = true;
        }
        let passive_in_all = bit_set(bits, |bit| !meet && bit < events);
        let mut movers: Vec<Vec<Mover>> = alphabet.iter().map(|_| Vec::new()).collect();
        let mut components = Vec::new();
        for (at, &automaton) in automata.iter().enumerate() {
            let mut passive = passive_in_all.clone();
            for bit in automaton.declared_alphabet().iter().map(bit_of) {
                passive[bit / 64] &= !(1 << (bit % 64));
            }
            let (size, words) = (automaton.state_count(), passive.len());
            let mut component = Component { automaton, passive, allowed: Vec::new() };
            let small = size.saturating_mul(words.max(automaton.alphabet().len())) <= TABLE_ENTRIES;
            if small {
                let mut allowed = vec![0; size * words];
                automaton
                    .states()
                    .zip(allowed.chunks_mut(words))
                    .for_each(|(s, set)| component.allowed_at(s, &alphabet, set));
                component.allowed = allowed;
            }
            for &event in automaton.alphabet() {
                let tabled = 0..if small { size as u32 } else { 0 };
                let targets: Vec<u32> = tabled
                    .clone()
                    .map(|s| internal::rows(automaton).step(s, event).unwrap_or(s))
                    .collect();
                if !small || !targets.iter().copied().eq(tabled) {
                    movers[alphabet.partition_point(|&other| other < event)]
                        .push(Mover { component: at, targets });
                }
            }
            components.push(component);
        }
        Tuple {
            packing: Packing::new(automata.iter().map(|automaton| automaton.state_count())),
            possible: bit_set(bits, |bit| bit == events || in_plant[bit]),
            uncontrollable: bit_set(bits, |bit| bit < events && !alphabet[bit].is_controllable()),
            plants: plants.len(),
            components,
            alphabet,
            movers,
            without_dead_states: Vec::new(),
        }
    }

    /// The key of a tuple of states.
    pub fn key(&self, states: &[StateId]) -> Vec<u64> {
        let mut key = vec![0; self.packing.words()];
        for (component, state) in states.iter().enumerate() {
            self.packing.set(&mut key, component, state.index() as u32);
        }
        key
    }

    /// Intersects `set` with the bit sets of these components.
    #[inline(always)]
    fn intersect(
        &self,
        key: &[u64],
        components: std::ops::Range<usize>,
        set: &mut [u64],
        spare: &mut [u64],
    ) {
        for (at, component) in components.clone().zip(&self.components[components]) {
            let state = self.packing.get(key, at);
            let start = state as usize * set.len();
            let allowed = component.allowed.get(start..start + set.len()).unwrap_or_else(|| {
                component.allowed_at(internal::state(state), &self.alphabet, spare);
                spare
            });
            set.iter_mut().zip(allowed).for_each(|(word, allowed)| *word &= allowed);
        }
    }

    /// `sets` is room for three bit sets.
    #[inline(always)]
    fn successors(
        &self,
        key: &[u64],
        [offered, enabled, spare]: [&mut [u64]; 3],
        out: &mut Successors,
    ) -> Expansion {
        offered.copy_from_slice(&self.possible[..offered.len()]);
        self.intersect(key, 0..self.plants, offered, spare);
        enabled.copy_from_slice(offered);
        self.intersect(key, self.plants..self.components.len(), enabled, spare);
        for word in 0..offered.len() {
            let forbidden = offered[word] & !enabled[word] & self.uncontrollable[word];
            if forbidden != 0 {
                return Expansion::Bad(
                    self.alphabet[word * 64 + forbidden.trailing_zeros() as usize],
                );
            }
        }
        for (word, &bits) in enabled.iter().enumerate() {
            let mut bits = bits;
            while bits != 0 {
                let bit = word * 64 + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let Some(&event) = self.alphabet.get(bit) else { return Expansion::Marked };
                let start = out.keys.len();
                out.events.push(event);
                out.keys.extend_from_slice(key);
                for Mover { component, targets } in &self.movers[bit] {
                    let state = self.packing.get(key, *component);
                    let by_search =
                        || internal::rows(self.components[*component].automaton).step(state, event);
                    let target =
                        targets.get(state as usize).copied().or_else(by_search).unwrap_or(state);
                    self.packing.set(&mut out.keys[start..], *component, target);
                }
            }
        }
        Expansion::Unmarked
    }
}

impl Tuples for Tuple<'_> {
    fn packing(&self) -> &Packing {
        &self.packing
    }

    fn blank_key(&self) -> Vec<u64> {
        vec![0; self.packing.words()]
    }
}

impl Space for Tuple<'_> {
    fn table(&self) -> StateTable {
        let largest =
            self.components.iter().map(|component| component.automaton.state_count()).max();
        StateTable::new(self.packing.bits(), largest.unwrap_or(0))
    }

    fn state_cost(&self) -> usize {
        40 + self.components.len() * (3 + self.possible.len())
    }

    fn max_degree(&self) -> usize {
        self.alphabet.len()
    }

    fn expand(&self, key: &[u64], out: &mut Successors) -> Expansion {
        let is_forbidden = |&at: &usize| {
            self.components[at].automaton.is_forbidden(internal::state(self.packing.get(key, at)))
        };
        if self.without_dead_states.iter().any(is_forbidden) {
            return Expansion::Forbidden;
        }
        // The first arm is compiled for one word of each kind, without the loops over words.
        if let (&[key], 1) = (key, self.possible.len()) {
            return self.successors(&[key], [&mut [0], &mut [0], &mut [0]], out);
        }
        let mut room = std::mem::take(&mut out.room);
        room.resize(3 * self.possible.len(), 0);
        let (offered, rest) = room.split_at_mut(self.possible.len());
        let (enabled, spare) = rest.split_at_mut(self.possible.len());
        let expansion = self.successors(key, [offered, enabled, spare], out);
        out.room = room;
        expansion
    }
}
