//! The jobs that take a file of any kind: showing it, checking it and converting it.

mod check;
mod convert;
mod convert_tree;
mod show;
mod show_automaton;
mod show_model;

pub use check::{Check, Checked};
pub use convert::{Convert, Converted};
pub use show::{Show, Shown};
