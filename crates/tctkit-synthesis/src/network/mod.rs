//! Questions about a model or many automata at once, by listing their product or on decision diagrams.

mod blame;
mod dead;
mod engine;
mod found;
mod listed;
mod modular;
mod never;
mod nonblocking;
mod of_model;
mod plan;
mod solution;
mod start;
mod subject;
mod synthesis;
mod why;

pub use blame::{Blame, blame};
pub use engine::Engine;
pub use found::Nonblocking;
pub use listed::list_model;
pub use modular::{Modular, modular};
pub use never::{Never, NeverAllowed};
pub use nonblocking::{nonblocking, nonblocking_model};
pub use of_model::check_model;
pub use plan::Plan;
pub use solution::Solution;
pub use start::{initial_state, simulator, with_start};
pub use synthesis::{Synthesis, supervise, synthesize, synthesize_model};
pub use why::{Cause, Why, why};
