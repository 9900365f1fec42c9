//! The greatest ND-simulation, or enough of it, by any engine.

mod choose;
mod counting;
mod explicit;
mod search;
mod solution;
mod standing;
mod symbolic;

pub use choose::Engine;
pub(crate) use choose::solve;
pub(crate) use counting::Argument;
pub(crate) use search::one_controller;
pub(crate) use solution::Solution;
pub(crate) use standing::{Extent, Standing};
pub(crate) use symbolic::check_plant_size;
