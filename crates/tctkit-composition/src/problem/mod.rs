//! A composition problem, with its names resolved to numbers.

mod constraint;
mod diagnostic;
mod look_alike;
mod read;
mod read_constraint;
mod read_system;
mod row;
mod slips;
mod system;
mod tidy;
mod tree;
mod whole;
mod write;

pub(crate) use constraint::Constraint;
pub use diagnostic::{Diagnostic, Mistake};
pub(crate) use diagnostic::{nearest, suggestion};
pub use system::System;
pub(crate) use system::Transition;

pub use whole::Problem;
