//! Seeded models with every feature of the language, as text in CIF and as a naive interpreter.
//!
//! The interpreter works on the sketch's own syntax, and shares no code with the reader or the engines.

mod draw;
mod meaning;
mod syntax;
mod text;

pub use draw::{Shape, sketch};
pub use meaning::{Answer, State, Step};
pub use syntax::{Automaton, Edge, Invariant, Part, Sketch, Term, Type, Variable};
