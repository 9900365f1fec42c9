//! The search engine: the game solved on the fly (Liu and Smolka, 1998).
//!
//! It takes every configuration for safe until that is refuted, and keeps just one delegation for
//! each request. When those lead to no new configuration, they are a controller. So it may visit a
//! few hundred of 10³⁰ configurations, but to prove that there is no controller it must try them all.

mod graph;
mod options;
mod progress;
mod run;

pub(crate) use run::one_controller;
pub(super) use run::{Proof, strategies};
