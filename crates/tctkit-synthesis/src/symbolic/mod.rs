//! Networks of automata on decision diagrams.
//!
//! [`rules`] turns the automata into variables and conditions, without the components that only
//! [follow](followers) others. [`encoding`] puts those on the levels of a forest, in an order that
//! [`portfolio`] chooses. The rest compute on that.

mod encoding;
mod fixpoint;
mod followers;
mod guards;
mod listing;
mod portfolio;
mod rules;
mod witness;

pub(crate) use encoding::Encoding;
pub(crate) use fixpoint::Strategy;
pub(crate) use portfolio::{entrants, first_encoding};
pub(crate) use rules::Rules;
