//! `MAKEIT.TXT`, TCT's log of a working folder, and scripts in its notation.

mod entry;
mod grammar;
mod lines;

pub use entry::{Entry, Term};
pub use lines::{Stray, read, read_script};
