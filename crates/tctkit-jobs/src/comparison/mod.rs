//! The jobs that compare: two files, two folders, or our answer with that of a real TCT.

mod automata;
mod crosscheck;
mod diff;
mod folders;
mod loops;
mod peer;

pub use automata::AutomataCompared;
pub use crosscheck::{Crosscheck, Crosschecked};
pub use diff::{Compared, Diff};
pub use loops::LoopsCompared;
pub use peer::Tct;
