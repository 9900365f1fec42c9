//! Unchecked building blocks shared by the tctkit crates.
//!
//! This module is outside the compatibility promise and may change in any release.

mod comments;
mod packing;
mod rows;
mod table;
mod word_map;

pub use comments::HiddenLine;
pub use packing::{Packing, bits_for};
pub use rows::Rows;
pub use table::StateTable;

use crate::{Automaton, Event, StateId};
use fixedbitset::FixedBitSet;

/// A state id from a number known to be in range.
#[inline]
pub fn state(number: u32) -> StateId {
    StateId(number)
}

/// The transition arrays of `automaton`.
#[inline]
pub fn rows(automaton: &Automaton) -> &Rows {
    &automaton.rows
}

/// The marker set of `automaton`.
#[inline]
pub fn marked(automaton: &Automaton) -> &FixedBitSet {
    &automaton.marked
}

/// An automaton from sorted rows, markers and sorted vocal states that all lie in `0..size`.
pub fn assemble(
    size: usize,
    mut rows: Rows,
    mut marked: FixedBitSet,
    vocal: Vec<(StateId, u16)>,
) -> Automaton {
    rows.drop_trailing_empty_rows();
    marked.grow(size);
    debug_assert_eq!(marked.len(), size);
    let mut nondeterminism = None;
    let mut seen = vec![false; rows.events.iter().max().map_or(0, |last| last.index() + 1)];
    for source in 0..rows.len() as u32 {
        let mut previous = None;
        for &event in rows.row(source).0 {
            seen[event.index()] = true;
            if previous.replace(event) == Some(event) {
                nondeterminism.get_or_insert((StateId(source), event));
            }
        }
    }
    let alphabet = (0..seen.len()).filter(|&e| seen[e]).map(|e| Event::from(e as u16)).collect();
    Automaton {
        size,
        rows,
        marked,
        vocal,
        alphabet,
        nondeterminism,
        declarations: Default::default(),
    }
}
