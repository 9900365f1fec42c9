//! What can go wrong when a closed loop runs in scans: commands fire by themselves, and inputs that
//! come between two scans lose their order.
//!
//! [`program`] restricts the closed loop to what its schedule lets happen. Each check then names its
//! *candidates*, sets of states in which it may fail. The [`explorer`] goes through those, first to get a
//! verdict and then outwards from the start, so that the first failure it meets has a shortest witness.

mod blocking;
mod check;
mod cycles;
mod determinism;
mod explorer;
mod pairs;
mod program;
mod run;

pub use check::{Check, Hazard, Undecided};
pub use determinism::check_determinism;
pub use run::{check_hazards, check_program};
