//! Models on decision diagrams.
//!
//! [`rules`] has a model as variables and conditions, without the components that only
//! [follow](followers) others. [`encoding`] puts those on the levels of a forest, in an order that
//! [`portfolio`] chooses. [`parts`] does so for each of the model's [`blocks`]. The rest compute on that.

mod bench;
mod blocks;
mod choices;
mod descent;
mod duel;
mod encoding;
mod finder;
mod fixpoint;
mod followers;
mod game;
mod guards;
mod hazards;
mod hub;
mod initial;
mod joint;
mod listing;
mod of_automata;
mod of_model;
mod part;
mod parts;
mod portfolio;
mod rules;
mod scope;
mod witness;

pub(crate) use choices::refuse_choices;
pub(crate) use descent::descent;
pub(crate) use encoding::Encoding;
pub(crate) use fixpoint::Strategy;
pub(crate) use game::game_encoding;
pub(crate) use guards::guards;
pub use hazards::{Check, Hazard, Undecided, check_determinism, check_hazards, check_program};
pub(crate) use initial::nth_initial_state;
pub(crate) use parts::{Split, split};
pub(crate) use portfolio::{Shortcut, entrants, first_encoding};
pub(crate) use rules::Rules;
use scope::Scope;
