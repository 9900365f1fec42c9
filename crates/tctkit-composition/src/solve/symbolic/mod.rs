//! The symbolic engine: the greatest ND-simulation as a fixpoint on decision diagrams.
//!
//! Each behavior is a level. The target, the environment and the shared constraints are small, so
//! their reachable tuples are listed, and each such *place* has a set of the levels' values.

mod agents;
mod board;
mod fixpoint;
mod places;
mod portfolio;
mod size;

pub(crate) use fixpoint::Symbolic;
pub(super) use portfolio::Game;
pub(crate) use size::check_plant_size;
