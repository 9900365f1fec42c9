//! From the inputs of a request to values.

mod any;
mod inputs;
mod misfit;

pub(crate) use any::{Any, controller_file, holds_model};
pub(crate) use inputs::gaps;
pub(crate) use inputs::operands;
pub use inputs::{Given, ModelSource};
pub(crate) use misfit::named_for_its_kind;
