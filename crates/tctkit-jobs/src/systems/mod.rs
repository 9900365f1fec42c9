//! The jobs on a closed loop: stepping through it, asking about it, and deploying it.

mod ask;
mod binding;
mod deploy;
mod hazards;
mod inspection;
mod page;
pub(crate) mod reasons;
mod simulation;
mod start;
mod why;

pub use ask::{Answered, Ask, Question};
pub use deploy::{Deploy, Deployed};
pub(crate) use inspection::refusal_in_words;
pub use page::{Page, Paged};
pub use simulation::{Simulation, go_to};
pub use start::{Control, System};
pub use why::{Explained, Why, replay, replay_witness};
