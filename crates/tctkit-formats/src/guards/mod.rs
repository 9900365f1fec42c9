//! The guards file: a supervisor of any size, as a condition for each controllable event.

mod cover;
mod factored;
mod file;
mod joints;
mod json;
mod numbers;
mod words;

pub use file::{Component, GuardsFile};
