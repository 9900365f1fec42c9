//! The supremal realizable target fragment.

mod approximate;
mod loss;
mod retarget;
mod sets;
mod simulation;
mod target;

pub use loss::Loss;

pub use approximate::{Fragment, approximate};
pub(crate) use target::finished_states;
