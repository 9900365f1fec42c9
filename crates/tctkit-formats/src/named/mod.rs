//! The formats of other tools, whose events have names in place of TCT's labels.

mod automaton;
pub(crate) mod desuma;
mod draft;
pub(crate) mod faudes;
pub(crate) mod grail;
pub(crate) mod ides;
mod register;
mod spelling;
pub(crate) mod supremica;
pub(crate) mod waters;
mod xml;

pub use automaton::{LabelError, NamedAutomaton};
