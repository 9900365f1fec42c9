//! The symbolic engine: sets of states as decision diagrams.
//!
//! [`rules`] turns a model into variables, and into conditions and moves for each event. [`encoding`] puts
//! those on the levels of a forest, in an order that [`portfolio`] chooses. [`fixpoint`] computes the
//! supervisor's states there, and [`guards`] turns them into a condition for each event. The
//! [`reductions`] make that work smaller, and [`hazards`] has the checks before deploying. [`search`] finds
//! shortest strings for a user's questions, and [`story`] explains an empty supervisor.

mod choices;
mod descent;
mod encoder;
mod encoding;
mod fixpoint;
mod guard_finder;
mod guards;
mod hazards;
mod initial;
mod integers;
mod joint;
mod listing;
mod of_automata;
mod of_model;
mod portfolio;
mod reductions;
mod rings;
mod rules;
mod scope;
mod search;
mod story;
mod witness;

pub(crate) use choices::refuse_choices;
pub(crate) use descent::descent;
pub(crate) use encoding::Encoding;
pub(crate) use fixpoint::FixpointOrder;
pub(crate) use guards::{GuardForm, guards};
pub use hazards::{Check, Hazard, Undecided, check_determinism, check_hazards, check_program};
pub(crate) use initial::nth_initial_state;
pub use integers::digits::Widths;
pub(crate) use portfolio::{Shortcut, first_encoding, strategies};
pub(crate) use reductions::{Split, game_encoding, reachable_by_blocks, split};
pub(crate) use rules::Rules;
use scope::Scope;
pub(crate) use search::{Approach, Sought, start_for};
pub(crate) use story::{Told, story};
pub(crate) use witness::Trail;
