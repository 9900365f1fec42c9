//! A model as one file of CIF, in the plainest syntax.

mod aliases;
mod automaton;
mod conditions;
mod declarations;
mod invariants;
mod layout;
mod names;
mod preparation;
mod ranges;
mod sharing;
mod text;
mod writer;

pub use text::{WriteError, write, write_in_namespace};
