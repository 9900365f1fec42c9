//! The engines for models, and the questions that they answer.
//!
//! The explicit engine lists the product of the components, and the [`symbolic`] one holds sets of states as
//! decision diagrams. A [`Plan`] lets them race for one synthesis. The other modules ask further
//! questions of either: whether a model is nonblocking, why an event is held back, who is to blame for an
//! empty supervisor, and which modular supervisors do the same job. The [`questions`] are those that a user
//! asks of a closed loop.

mod blame;
mod dead_states;
mod engine;
mod fallback;
mod found;
mod listed;
mod modular;
mod never;
mod nonblocking;
mod of_model;
mod plan;
pub mod questions;
mod solution;
mod start;
mod story;
mod subject;
pub mod symbolic;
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
pub use story::Attempt;
pub use synthesis::{Synthesis, supervise, synthesize, synthesize_model};
pub use why::{Cause, Why, why};
