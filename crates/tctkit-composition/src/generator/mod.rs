//! The controller generator: every safe delegation, for every request, in every configuration.

mod compare;
mod json;
mod table;

pub use compare::GeneratorComparison;

pub use table::{Delegation, Generator};
pub(crate) use table::{Risk, list};
