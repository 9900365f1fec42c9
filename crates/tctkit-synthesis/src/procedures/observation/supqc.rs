//! The supremal quasi-congruence.

use crate::procedures::graph;
use crate::procedures::inherit;
use crate::procedures::partition::Partition;
use crate::procedures::subsets::Events;
use crate::{Budget, Error};
use fixedbitset::FixedBitSet;
use tctkit_automata::internal::{self, Rows};
use tctkit_automata::{Automaton, Event, StateId};

/// Which of the two forms of [`supqc`] or of [`observ`](crate::observ) is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strength {
    /// TCT's Supqc and Obs.
    #[default]
    Plain,
    /// TCT's Supsqc and Sobs.
    Strong,
}

/// The result of [`supqc`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Quotient {
    /// It may be nondeterministic, and may have [`Event::SILENT`].
    pub automaton: Automaton,
    /// For each state of the operand, its cell. Cells are numbered by their lowest members.
    pub cells: Vec<StateId>,
}

/// The quotient by the coarsest partition in which cell-mates reach the same cells by null\* σ null\*
/// for each other event σ, and the same cells of marked states by null\* (Wong and Wonham, 2004). With
/// [`Strength::Strong`] they also reach the same cells by null\* alone.
///
/// Unreachable states stay, and a cell is marked when a member is. A null transition between two cells
/// becomes the silent event, and one inside a cell vanishes. The operand may be nondeterministic.
/// The partition is refined by one block at a time, small ones first: O(n·m·|Σ|) at worst.
///
/// # Errors
///
/// A limit of `budget` was reached.
pub fn supqc(
    automaton: &Automaton,
    null: &[Event],
    strength: Strength,
    budget: &Budget,
) -> Result<Quotient, Error> {
    let null = Events::of(null);
    let cells = cells(automaton, &null, strength, budget)?;
    let quotient = quotient(automaton, &null, &cells);
    Ok(Quotient { automaton: quotient, cells: cells.into_iter().map(internal::state).collect() })
}

pub(super) fn quotient(automaton: &Automaton, null: &Events, cells: &[u32]) -> Automaton {
    let size = cells.iter().max().map_or(0, |&last| last as usize + 1);
    let mut edges = vec![Vec::new(); size];
    for (source, event, target) in automaton.transitions() {
        let (from, to) = (cells[source.index()], cells[target.index()]);
        if !null.has(event) || from != to {
            edges[from as usize].push((if null.has(event) { Event::SILENT } else { event }, to));
        }
    }
    let mut rows = Rows::default();
    for row in edges {
        graph::push_row(&mut rows, row);
    }
    let mut marked = FixedBitSet::with_capacity(size);
    marked.extend(automaton.marked_states().map(|state| cells[state.index()] as usize));
    let forbidden =
        automaton.forbidden_states().iter().map(|state| internal::state(cells[state.index()]));
    let result = internal::assemble(size, rows, marked, Vec::new()).with_forbidden(forbidden);
    inherit::mapped_events(result.expect("they are its own states"), &[automaton], |event| {
        (!null.has(event)).then_some(event)
    })
}

/// The cell of each state.
pub(crate) fn cells(
    automaton: &Automaton,
    null: &Events,
    strength: Strength,
    budget: &Budget,
) -> Result<Vec<u32>, Error> {
    let size = automaton.state_count();
    let rows = internal::rows(automaton);
    let seen = graph::reversed(size, rows, |event| !null.has(event));
    let mut refiner = Refiner {
        hidden: graph::reversed(size, rows, |event| null.has(event)),
        partition: Partition::by_key(size, |_| ()),
        in_set: FixedBitSet::with_capacity(size),
        waiting: (0..size.min(1)).collect(),
        is_waiting: vec![true; size.min(1)],
    };
    let mut sources =
        vec![Vec::new(); automaton.alphabet().last().map_or(0, |last| last.index() + 1)];
    let mut events = Vec::new();
    let mut rounds = 0;
    while let Some(block) = refiner.waiting.pop_back() {
        refiner.is_waiting[block] = false;
        let mut members = refiner.partition.members(block).to_vec();
        let mut marked = members
            .iter()
            .copied()
            .filter(|&state| automaton.is_marked(internal::state(state)))
            .collect();
        refiner.close(&mut members);
        for (event, source) in members.iter().flat_map(|&state| seen.edges(state)) {
            let list: &mut Vec<u32> = &mut sources[event.index()];
            events.extend(list.is_empty().then_some(event));
            list.push(source);
        }

        refiner.split(&mut marked);
        if strength == Strength::Strong {
            refiner.split(&mut members);
        }
        for event in events.drain(..) {
            refiner.split(&mut sources[event.index()]);
        }
        rounds += 1;
        budget.check("refining the partition", rounds, refiner.partition.block_count())?;
    }

    let blocks = (0..size as u32).map(|state| refiner.partition.block_of(state));
    Ok(graph::by_lowest_member(blocks).0)
}

struct Refiner {
    /// The null transitions, turned round.
    hidden: Rows,
    partition: Partition,
    in_set: FixedBitSet,
    /// The blocks that others may have to be split by. The last, which is the newest, is next.
    waiting: std::collections::VecDeque<usize>,
    is_waiting: Vec<bool>,
}

impl Refiner {
    /// Adds the states that reach `states` by null events, and drops repeats.
    fn close(&mut self, states: &mut Vec<u32>) {
        states.retain(|&state| !self.in_set.put(state as usize));
        let mut next = 0;
        while let Some(&state) = states.get(next) {
            next += 1;
            states.extend(
                self.hidden
                    .row(state)
                    .1
                    .iter()
                    .filter(|&&source| !self.in_set.put(source as usize)),
            );
        }
        for &state in states.iter() {
            self.in_set.remove(state as usize);
        }
    }

    /// Separates the states that reach `states` by null events from the others, and empties the list.
    fn split(&mut self, states: &mut Vec<u32>) {
        self.close(states);
        for state in states.drain(..) {
            self.partition.touch(state);
        }
        // The larger part waits below the smaller, so that it has often shrunk when its turn comes.
        self.partition.split_with(|larger, smaller| {
            if !std::mem::replace(&mut self.is_waiting[larger], true) {
                self.waiting.push_front(larger);
            }
            self.is_waiting.push(true);
            self.waiting.push_back(smaller);
        });
    }
}
