//! The supremal realizable target fragment.

mod approximate;
mod completion;
mod loss;
mod partial;
mod retarget;
mod sequences;
mod sets;
mod simulation;
mod target;

pub use loss::Loss;

pub use approximate::{Fragment, approximate, approximate_in_part};
pub(crate) use target::finished_states;
