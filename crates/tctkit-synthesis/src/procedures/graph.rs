//! Searches and renumbering on transition arrays.

use crate::procedures::inherit;
use fixedbitset::FixedBitSet;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event};

/// In an array of state numbers: no state.
pub(crate) const NONE: u32 = u32::MAX;

/// For each state, the sources of the transitions that enter it.
pub(crate) struct Predecessors {
    offsets: Vec<u32>,
    /// The source, doubled, plus one when the event is controllable.
    entries: Vec<u32>,
}

impl Predecessors {
    pub fn new(size: usize, rows: &Rows) -> Predecessors {
        let mut entries = vec![0; rows.targets.len()];
        let offsets = by_target(
            size,
            rows,
            |_| true,
            |at, source, event| {
                entries[at] = source << 1 | u32::from(event.is_controllable());
            },
        );
        Predecessors { offsets, entries }
    }

    /// Each source, and whether its event is controllable.
    #[inline]
    pub fn of(&self, state: u32) -> impl Iterator<Item = (u32, bool)> + '_ {
        let (start, end) = (self.offsets[state as usize], self.offsets[state as usize + 1]);
        self.entries[start as usize..end as usize].iter().map(|entry| (entry >> 1, entry & 1 == 1))
    }

    /// The states that reach `goals` without passing through one of the `avoided`.
    pub fn closure_avoiding(&self, goals: &FixedBitSet, avoided: &FixedBitSet) -> FixedBitSet {
        let mut found = goals.clone();
        found.difference_with(avoided);
        let mut work: Vec<u32> = found.ones().map(|state| state as u32).collect();
        while let Some(state) = work.pop() {
            let sources = self.of(state).map(|(source, _)| source);
            work.extend(sources.filter(|&source| {
                !avoided.contains(source as usize) && !found.put(source as usize)
            }));
        }
        found
    }

    /// The states that reach `goals`, by any events or by uncontrollable ones only.
    pub fn closure(&self, mut goals: FixedBitSet, uncontrollable_only: bool) -> FixedBitSet {
        let mut work: Vec<u32> = goals.ones().map(|state| state as u32).collect();
        while let Some(state) = work.pop() {
            for (source, controllable) in self.of(state) {
                let usable = !(uncontrollable_only && controllable);
                if usable && !goals.put(source as usize) {
                    work.push(source);
                }
            }
        }
        goals
    }
}

/// The states that can reach a marker state.
pub(crate) fn coreachable(automaton: &Automaton) -> FixedBitSet {
    Predecessors::new(automaton.state_count(), internal::rows(automaton))
        .closure(internal::marked(automaton).clone(), false)
}

/// The states reachable from state 0 outside `avoided`, breadth-first with events ascending.
pub(crate) fn breadth_first(size: usize, rows: &Rows, avoided: &FixedBitSet) -> Vec<u32> {
    let mut seen = avoided.clone();
    seen.grow(size);
    let mut order = Vec::new();
    if size > 0 && !seen.put(0) {
        order.push(0);
    }
    let mut next = 0;
    while let Some(&state) = order.get(next) {
        next += 1;
        for &target in rows.row(state).1 {
            if !seen.contains(target as usize) {
                seen.insert(target as usize);
                order.push(target);
            }
        }
    }
    order
}

/// The reachable states of `automaton`, breadth-first.
pub(crate) fn reachable(automaton: &Automaton) -> Vec<u32> {
    breadth_first(automaton.state_count(), internal::rows(automaton), &FixedBitSet::new())
}

/// A shortest string of `usable` events from state 0 to a `goal` state, and that state.
pub(crate) fn shortest_path(
    size: usize,
    rows: &Rows,
    usable: impl Fn(Event) -> bool,
    goal: impl Fn(u32) -> bool,
) -> Option<(Vec<Event>, u32)> {
    let mut arrivals = vec![(NONE, Event::from(0)); size];
    arrivals.first_mut()?.0 = 0;
    let mut queue = std::collections::VecDeque::from([0]);
    while let Some(state) = queue.pop_front() {
        if goal(state) {
            return Some((path_to(&arrivals, state), state));
        }
        for (event, target) in rows.edges(state) {
            if usable(event) && arrivals[target as usize].0 == NONE {
                arrivals[target as usize] = (state, event);
                queue.push_back(target);
            }
        }
    }
    None
}

/// The string that leads to `state`, given the source and event by which each state was found.
pub(crate) fn path_to(arrivals: &[(u32, Event)], mut state: u32) -> Vec<Event> {
    let mut events = Vec::new();
    while state != 0 {
        let (source, event) = arrivals[state as usize];
        events.push(event);
        state = source;
    }
    events.reverse();
    events
}

/// For each of `size` states, its position in `order`.
pub(crate) fn positions(size: usize, order: &[u32]) -> Vec<u32> {
    let mut position = vec![NONE; size];
    for (new, &old) in order.iter().enumerate() {
        position[old as usize] = new as u32;
    }
    position
}

/// The rows of the states in `order`, with each target `t` changed to `renamed[t]` or dropped.
pub(crate) fn gather_rows(rows: &Rows, order: &[u32], renamed: &[u32]) -> Rows {
    let mut gathered = Rows::default();
    for &state in order {
        for (event, target) in rows.edges(state) {
            if renamed[target as usize] != NONE {
                gathered.push(event, renamed[target as usize]);
            }
        }
        gathered.end_row();
    }
    gathered
}

/// The members of `set`, under the numbering in which `order[i]` becomes `i`.
pub(crate) fn gather_set(set: &FixedBitSet, order: &[u32]) -> FixedBitSet {
    let mut gathered = FixedBitSet::with_capacity(order.len());
    gathered.extend((0..order.len()).filter(|&new| set.contains(order[new] as usize)));
    gathered
}

/// The automaton whose state `i` copies state `order[i]`, with targets `renamed`.
pub(crate) fn gather(automaton: &Automaton, order: &[u32], renamed: &[u32]) -> Automaton {
    let vocal = (0..).zip(order).filter_map(|(new, &old)| {
        Some((internal::state(new), automaton.output(internal::state(old))?))
    });
    let gathered = internal::assemble(
        order.len(),
        gather_rows(internal::rows(automaton), order, renamed),
        gather_set(internal::marked(automaton), order),
        vocal.collect(),
    );
    inherit::events(inherit::states(gathered, automaton, order), &[automaton])
}

/// The subautomaton on the states in `order`, numbered in that order.
pub(crate) fn restrict(automaton: &Automaton, order: &[u32]) -> Automaton {
    gather(automaton, order, &positions(automaton.state_count(), order))
}

/// The reachable subautomaton outside `avoided`, with the states in their old order.
pub(crate) fn reachable_part(automaton: &Automaton, avoided: &FixedBitSet) -> Automaton {
    let mut order = breadth_first(automaton.state_count(), internal::rows(automaton), avoided);
    order.sort_unstable();
    restrict(automaton, &order)
}

/// Finishes a row of `rows` with these transitions, which may be in any order and repeat.
pub(crate) fn push_row(rows: &mut Rows, mut edges: Vec<(Event, u32)>) {
    edges.sort_unstable();
    edges.dedup();
    for (event, target) in edges {
        rows.push(event, target);
    }
    rows.end_row();
}

/// The transitions of `size` states with the events that are `kept`, turned round.
pub(crate) fn reversed(size: usize, rows: &Rows, kept: impl Fn(Event) -> bool) -> Rows {
    let count = rows.events.iter().filter(|&&event| kept(event)).count();
    let (mut events, mut targets) = (vec![Event::from(0); count], vec![0; count]);
    let offsets = by_target(size, rows, kept, |at, source, event| {
        events[at] = event;
        targets[at] = source;
    });
    Rows { offsets, events, targets }
}

/// Sorts the transitions with the events that are `kept` by their targets. `put` is told the position,
/// source and event of each. Returns where those of each of the `size` states start, and the last end.
#[inline]
fn by_target(
    size: usize,
    rows: &Rows,
    kept: impl Fn(Event) -> bool,
    mut put: impl FnMut(usize, u32, Event),
) -> Vec<u32> {
    // The counts stand two places on, so that filling moves each start into its own place.
    let mut offsets = vec![0u32; size + 2];
    for (&event, &target) in rows.events.iter().zip(&rows.targets) {
        offsets[target as usize + 2] += u32::from(kept(event));
    }
    for state in 2..offsets.len() {
        offsets[state] += offsets[state - 1];
    }
    for source in 0..rows.len() as u32 {
        for (event, target) in rows.edges(source).filter(|&(event, _)| kept(event)) {
            let next = &mut offsets[target as usize + 1];
            put(*next as usize, source, event);
            *next += 1;
        }
    }
    offsets.pop();
    offsets
}

/// Numbers the `classes` of the states by their lowest members. Returns the new class of each state,
/// and the lowest member of each class. No class may be beyond the number of states.
pub(crate) fn by_lowest_member(
    classes: impl ExactSizeIterator<Item = usize>,
) -> (Vec<u32>, Vec<u32>) {
    let mut numbers = vec![NONE; classes.len()];
    let mut lowest = Vec::new();
    let renumber = |(state, class): (usize, usize)| {
        if numbers[class] == NONE {
            numbers[class] = lowest.len() as u32;
            lowest.push(state as u32);
        }
        numbers[class]
    };
    (classes.enumerate().map(renumber).collect(), lowest)
}
