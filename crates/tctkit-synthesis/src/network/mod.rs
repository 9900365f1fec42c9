//! Questions about a model or many automata at once, by listing their product or on decision diagrams.

mod dead;
mod engine;
mod found;
mod listed;
mod nonblocking;
mod plan;
mod subject;
mod synthesis;

pub use engine::Engine;
pub use found::Nonblocking;
pub use listed::list_model;
pub use nonblocking::{nonblocking, nonblocking_model};
pub use plan::Plan;
pub use synthesis::{Synthesis, check_model, synthesize, synthesize_model};
