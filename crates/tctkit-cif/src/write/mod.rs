//! A model as one file of CIF, in the plainest syntax.

mod aliases;
mod automaton;
mod declarations;
mod layout;
mod names;
mod sharing;
mod text;
mod writer;

pub use text::{WriteError, write};
