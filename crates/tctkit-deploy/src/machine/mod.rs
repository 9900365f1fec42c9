//! The state of a system and the step of each event, as the templates need them.

mod field;
mod step;
mod whole;

pub(crate) use whole::Machine;
