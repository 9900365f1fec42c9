//! Breadth-first construction of a reachable product.

use crate::error::addressable;
use crate::{Budget, Error, graph};
use fixedbitset::FixedBitSet;
use tctkit_automata::internal::{self, Rows, StateTable};
use tctkit_automata::{Automaton, Event};

/// States are expanded this many at a time. Their successors are then looked up in one tight loop,
/// which lets the processor wait for many cache misses at once.
const BATCH: usize = 256;

/// What a product state turned out to be.
pub(crate) enum Expansion {
    Marked,
    Unmarked,
    /// The plant can do this uncontrollable event and the specification cannot.
    Bad(Event),
}

/// A product, given by the successors of its packed states. The initial key is all zeros.
pub(crate) trait Space {
    /// An empty table for its keys.
    fn table(&self) -> StateTable;

    /// Appends the events of `key`, ascending, and the keys they lead to. A bad state adds nothing.
    fn expand(&mut self, key: &[u64], events: &mut Vec<Event>, keys: &mut Vec<u64>) -> Expansion;
}

/// The explored part of a product. Bad states are in it, but have no transitions.
pub(crate) struct Product {
    pub rows: Rows,
    pub marked: FixedBitSet,
    /// The bad states, ascending, each with its forbidden event.
    pub bad: Vec<(u32, Event)>,
    /// The key of each state, end to end.
    pub keys: Vec<u64>,
}

pub(crate) fn explore(mut space: impl Space, budget: &Budget) -> Result<Product, Error> {
    let mut table = space.table();
    let words = table.words();
    table.intern(&vec![0; words]);
    let (mut rows, mut bad, mut successors) = (Rows::default(), Vec::new(), Vec::new());
    let mut marked = Vec::new();
    while rows.len() < table.len() {
        let end = table.len().min((rows.len() / BATCH + 1) * BATCH);
        successors.clear();
        for state in rows.len() as u32..end as u32 {
            match space.expand(table.key(state), &mut rows.events, &mut successors) {
                Expansion::Marked => marked.push(state),
                Expansion::Unmarked => {}
                Expansion::Bad(event) => bad.push((state, event)),
            }
            rows.end_row();
        }
        addressable(rows.events.len())?;
        rows.targets.extend(successors.chunks_exact(words).map(|key| table.intern(key)));
        budget.check("the product", rows.len(), table.len())?;
    }
    let mut set = FixedBitSet::with_capacity(rows.len());
    set.extend(marked.into_iter().map(|state| state as usize));
    Ok(Product { rows, marked: set, bad, keys: table.into_keys() })
}

impl Product {
    pub fn size(&self) -> usize {
        self.rows.len()
    }

    pub fn into_automaton(self) -> Automaton {
        internal::assemble(self.size(), self.rows, self.marked, Vec::new())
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
