//! From the inputs of a request to values.

mod any;
mod inputs;

pub(crate) use any::{Any, controller_file, holds_model};
pub(crate) use inputs::operands;
pub use inputs::{Given, ModelSource};
