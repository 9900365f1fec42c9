//! How the events of a model meet inputs and outputs. It is read from TOML.

mod read;
mod stored;
mod value;

pub use value::Binding;
pub(crate) use value::{Signal, Trigger};
