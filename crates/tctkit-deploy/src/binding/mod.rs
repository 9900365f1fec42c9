//! How the events of a model meet inputs and outputs. It is read from TOML.

mod events;
mod read;
mod reader;
mod sensors;
mod signals;
mod starter;
mod stored;
mod value;
mod warnings;

pub(crate) use read::LONGEST_SCAN_MS;
pub(crate) use starter::starter;
pub use value::Binding;
pub(crate) use value::{Drive, Input, Output, Signal};
