//! Questions about many automata at once, by listing their product or on decision diagrams.

mod engine;
mod nonblocking;
mod synthesis;

pub use engine::Engine;
pub use nonblocking::{Nonblocking, nonblocking};
pub use synthesis::{Synthesis, synthesize, synthesize_model};
