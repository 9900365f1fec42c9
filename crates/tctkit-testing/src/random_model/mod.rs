//! Seeded models with every feature of the language, as text in CIF and as a naive interpreter.
//!
//! The interpreter works on the random model's own syntax, and shares no code with the reader or the engines.

mod draw;
mod meaning;
mod syntax;
mod text;

pub use draw::{Shape, random_model};
pub use meaning::{Answer, State, Step};
pub use syntax::{Automaton, Edge, Invariant, Part, RandomModel, Term, Type, Variable};
