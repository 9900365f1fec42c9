//! Breadth-first construction of an automaton whose states are any pairs of numbers.

use super::explore::bytes_for;
use crate::error::addressable;
use crate::{Budget, Error};
use tctkit_automata::Event;
use tctkit_automata::internal::{Rows, StateTable};

#[inline]
fn pair(first: u32, second: u32) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

#[inline]
fn halves(key: u64) -> (u32, u32) {
    ((key >> 32) as u32, key as u32)
}

/// Numbers the pairs that `successors` leads to from (0, 0), breadth-first.
pub(crate) fn explore_pairs(
    budget: &Budget,
    mut successors: impl FnMut(u32, u32, &mut dyn FnMut(Event, u32, u32)),
) -> Result<(Rows, Vec<(u32, u32)>), Error> {
    /// So many states are expanded before their successors are looked up, which lets the lookups overlap.
    const BATCH: usize = 256;
    const STAGE: &str = "the product";
    let mut table = StateTable::new(u64::BITS as usize, 0);
    table.intern(&[0]);
    let mut rows = Rows::default();
    let mut keys = Vec::new();
    while rows.len() < table.len() {
        let done = rows.len();
        for state in done..table.len().min(done + BATCH) {
            let (first, second) = halves(table.keys()[state]);
            successors(first, second, &mut |event, first, second| {
                rows.events.push(event);
                keys.push(pair(first, second));
            });
            rows.end_row();
        }
        table.intern_all(&keys, &mut rows.targets);
        keys.clear();
        addressable(rows.events.len())?;
        budget.advance(STAGE, done..rows.len(), table.len())?;
        budget.check_memory(STAGE, table.len(), bytes_for(table.len(), rows.events.len(), 1))?;
    }
    Ok((rows, table.into_keys().into_iter().map(halves).collect()))
}
