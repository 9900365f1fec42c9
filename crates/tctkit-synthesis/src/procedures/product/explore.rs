//! Breadth-first construction of a reachable product.

use crate::budgets::parallel;
use crate::error::addressable;
use crate::procedures::graph;
use crate::procedures::inherit;
use crate::{Budget, Error};
use fixedbitset::FixedBitSet;
use tctkit_automata::internal::{self, Packing, Rows, StateTable};
use tctkit_automata::{Automaton, Event, StateId};

/// States are expanded at most this many at a time. While whole batches are waiting, one core
/// expands the next as another numbers the successors of the last. The order is the same either way.
const BATCH: usize = 4096;

/// A batch is smaller where it could otherwise have more words of keys than this, or cost more.
const BATCH_EFFORT: usize = 1 << 22;

/// About the nanoseconds that a transition takes, and that each word of its key adds.
const TRANSITION_COST: usize = 30;
const WORD_COST: usize = 10;

/// The bytes of a state besides its key, and of a transition, with what a later search over them needs.
const STATE_BYTES: usize = 48;
const TRANSITION_BYTES: usize = 11;

/// What a product state turned out to be.
#[derive(Clone, Copy)]
pub(crate) enum Expansion {
    Marked,
    Unmarked,
    /// The plant can do this uncontrollable event and the specification cannot.
    Bad(Event),
    /// A component is in a forbidden state.
    Forbidden,
}

/// A product, given by the successors of its packed states. The initial key is all zeros.
pub(crate) trait Space: Sync {
    /// An empty table for its keys.
    fn table(&self) -> StateTable;

    /// About the nanoseconds that one state takes, apart from its transitions.
    fn state_cost(&self) -> usize;

    /// The most transitions that a state can have.
    fn max_degree(&self) -> usize;

    /// Appends the events of `key`, ascending, and the keys they lead to. A bad state adds nothing.
    fn expand(&self, key: &[u64], out: &mut Successors) -> Expansion;
}

/// A space whose keys are tuples with a slot for each component and variable.
pub(crate) trait Tuples: Space {
    fn packing(&self) -> &Packing;
    /// The key of the state that has 0 in every slot.
    fn blank_key(&self) -> Vec<u64>;
}

/// The transitions of some states.
#[derive(Default)]
pub(crate) struct Successors {
    pub events: Vec<Event>,
    /// The key that each event leads to, end to end.
    pub keys: Vec<u64>,
    /// Scratch space for [`Space::expand`].
    pub room: Vec<u64>,
}

/// Some consecutive states, expanded. Aligned so that two cores never write to one cache line.
#[derive(Default)]
#[repr(align(128))]
struct Batch {
    /// The states' own keys, end to end.
    keys: Vec<u64>,
    /// For each state, what it is and where its transitions end.
    states: Vec<(Expansion, usize)>,
    successors: Successors,
}

impl Batch {
    fn expand(&mut self, space: &impl Space, words: usize) {
        let Batch { keys, states, successors } = self;
        states.extend(
            keys.chunks_exact(words)
                .map(|key| (space.expand(key, successors), successors.events.len())),
        );
    }

    /// Numbers the successors, appends the states to `product`, and leaves the batch empty.
    fn record(&mut self, table: &mut StateTable, product: &mut Product) {
        let Product { rows, marked, bad, .. } = product;
        let start = rows.events.len();
        marked.grow(rows.len() + self.states.len());
        for (expansion, end) in self.states.drain(..) {
            match expansion {
                Expansion::Marked => marked.insert(rows.len()),
                Expansion::Unmarked => {}
                Expansion::Bad(event) => bad.push((rows.len() as u32, Some(event))),
                Expansion::Forbidden => bad.push((rows.len() as u32, None)),
            }
            rows.offsets.push((start + end) as u32);
        }
        rows.events.append(&mut self.successors.events);
        table.intern_all(&self.successors.keys, &mut rows.targets);
        self.successors.keys.clear();
    }
}

/// The explored part of a product. Bad states are in it, but have no transitions.
#[derive(Default)]
pub(crate) struct Product {
    pub rows: Rows,
    pub marked: FixedBitSet,
    /// The bad states, ascending, each with its forbidden event unless it is itself forbidden.
    pub bad: Vec<(u32, Option<Event>)>,
    /// The key of each state, end to end.
    pub keys: Vec<u64>,
}

/// Where the states of `operands` lie in the key of a tuple.
pub(crate) fn packing(operands: &[&Automaton]) -> Packing {
    Packing::new(operands.iter().map(|operand| operand.state_count()))
}

/// The memory that a product needs whose keys have so many `words`.
pub(crate) fn bytes_for(states: usize, transitions: usize, words: usize) -> usize {
    states
        .saturating_mul(STATE_BYTES + words * size_of::<u64>())
        .saturating_add(transitions.saturating_mul(TRANSITION_BYTES))
}

pub(crate) fn explore(space: impl Space, budget: &Budget) -> Result<Product, Error> {
    const STAGE: &str = "the product";
    let mut table = space.table();
    let words = table.words();
    table.intern(&vec![0; words]);
    let (mut product, mut batches) = (Product::default(), <[Batch; 2]>::default());
    let [mut last, mut next] = batches.each_mut();
    let batch = (BATCH_EFFORT / (space.state_cost() + space.max_degree() * words)).clamp(1, BATCH);
    let mut taken = 0;
    while product.size() < table.len() {
        let (done, count) = (product.size(), batch.min(table.len() - taken));
        let recorded = product.rows.events.len();
        next.keys.clear();
        next.keys.extend_from_slice(&table.keys()[taken * words..][..count * words]);
        taken += count;
        let (mut expand, mut record) =
            (|| next.expand(&space, words), || last.record(&mut table, &mut product));
        if count == batch {
            parallel::both(expand, record);
        } else {
            expand();
            record();
        }
        std::mem::swap(&mut last, &mut next);
        addressable(product.rows.events.len())?;
        budget.advance(STAGE, done..product.size(), table.len())?;

        let transitions = product.rows.events.len();
        budget.check_memory(STAGE, table.len(), bytes_for(table.len(), transitions, words))?;
        let transition_cost = TRANSITION_COST + words * WORD_COST;
        budget.spend(count * space.state_cost() + (transitions - recorded) * transition_cost)?;
    }
    Ok(Product { keys: table.into_keys(), ..product })
}

impl Product {
    pub fn size(&self) -> usize {
        self.rows.len()
    }

    /// [`Product::into_restriction`], where an event may have several targets.
    pub fn into_branching_restriction(self, order: &[u32]) -> Automaton {
        let mut rows = graph::gather_rows(&self.rows, order, &graph::positions(self.size(), order));
        sort_targets(&mut rows);
        internal::assemble(order.len(), rows, graph::gather_set(&self.marked, order), Vec::new())
    }

    /// The product of `operands`, with what it inherits from them. Its keys follow `packing`.
    pub fn into_automaton(self, operands: &[&Automaton], packing: &Packing) -> Automaton {
        let automaton = internal::assemble(self.size(), self.rows, self.marked, Vec::new());
        let words = packing.words();
        let part = |state: StateId, operand: usize| {
            internal::state(packing.get(&self.keys[state.index() * words..], operand))
        };
        inherit::events(inherit::forbid(automaton, operands, part), operands)
    }

    /// The subautomaton on the states in `order`, numbered in that order.
    pub fn into_restriction(self, order: &[u32]) -> Automaton {
        let Product { mut rows, marked, keys, bad } = self;
        drop((keys, bad));
        let renamed = graph::positions(rows.len(), order);
        if order.is_sorted() {
            compact(&mut rows, order, &renamed);
        } else {
            rows = graph::gather_rows(&rows, order, &renamed);
        }
        internal::assemble(order.len(), rows, graph::gather_set(&marked, order), Vec::new())
    }
}

/// [`graph::gather_rows`] in place, which an ascending `order` allows.
fn compact(rows: &mut Rows, order: &[u32], renamed: &[u32]) {
    let mut kept = 0;
    for (new, &old) in order.iter().enumerate() {
        let span = rows.span(old);
        rows.offsets[new] = kept as u32;
        for at in span {
            let target = renamed[rows.targets[at] as usize];
            (rows.events[kept], rows.targets[kept]) = (rows.events[at], target);
            kept += usize::from(target != graph::NONE);
        }
    }
    rows.offsets.truncate(order.len());
    rows.events.truncate(kept);
    rows.targets.truncate(kept);
    rows.end_row();
}

/// Sorts the targets of each event of a state, where there may be several.
pub(super) fn sort_targets(rows: &mut Rows) {
    for state in 0..rows.len() as u32 {
        let span = rows.span(state);
        let mut start = span.start;
        for alike in rows.events[span].chunk_by(|a, b| a == b) {
            rows.targets[start..start + alike.len()].sort_unstable();
            start += alike.len();
        }
    }
}
