//! The jobs on a closed loop: stepping through it, asking why, and deploying it.

mod binding;
mod deploy;
mod hazards;
mod page;
pub(crate) mod reasons;
mod simulation;
mod start;
mod why;

pub use deploy::{Deploy, Deployed};
pub use page::{Page, Paged};
pub use simulation::Simulation;
pub use start::System;
pub use why::{Explained, Why, replay};
