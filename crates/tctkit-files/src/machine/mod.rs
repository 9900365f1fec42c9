//! The machine's limits, and other programs on it.

mod graphviz;
pub mod memory;
mod scratch;
mod watch;

pub use graphviz::Graphviz;
pub use scratch::Scratch;
pub use watch::{Overrun, Watch};
