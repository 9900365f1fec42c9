//! From the inputs of a request to values.

mod any;
mod controllers;
mod inputs;
mod misfit;
mod texts;

pub(crate) use any::{Any, holds_model};
pub(crate) use controllers::controller_file;
pub(crate) use inputs::gaps;
pub(crate) use inputs::operands;
pub use inputs::{Given, ModelSource};
pub(crate) use misfit::named_for_its_kind;
